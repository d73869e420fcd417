package mulscope;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.StringJoiner;

/** Answers mulscope's requests, which harness.rs lists. Its arguments are KEY=VALUE. */
public final class Harness {
    private static final long STACK_BYTES = 32 << 20;
    private static final int MOST_EVENTS = 400_000;
    private static final Properties TARGET = new Properties();

    /** What the rewritten code reads in place of a knob, and of a global size. */
    public static int cutoff, size;

    private static Method method;
    private static Object helper;
    private static Argument[] arguments = {};
    /** What the last call returned, and then its arguments. */
    private static Object[] outputs = {};
    private static double readingSeconds;

    private Harness() {}

    private static String[] list(String key) {
        String text = TARGET.getProperty(key, "");
        return text.isEmpty() ? new String[0] : text.split(",");
    }

    /** ROWS COLUMNS WORD..., where a word is a number, or text after a quote. */
    private static final class Argument {
        final int rows, columns;
        final Object[] cells;

        Argument(String line) {
            String[] words = line.split(" ");
            rows = Integer.parseInt(words[0]);
            columns = Integer.parseInt(words[1]);
            cells = Arrays.stream(words).skip(2).map(Argument::cell).toArray();
        }

        static Object cell(String word) {
            if (word.startsWith("'")) return word.substring(1);
            if (word.equalsIgnoreCase("true")) return 1L;
            if (word.equalsIgnoreCase("false")) return 0L;
            if (word.contains("0x")) return new BigInteger(word.replace("0x", ""), 16);
            return word.length() < 19 ? (Object) Long.valueOf(word) : new BigInteger(word);
        }
    }

    // Making the arguments

    private static Class<?> raw(Type type) {
        if (type instanceof ParameterizedType) return raw(((ParameterizedType) type).getRawType());
        return type instanceof Class ? (Class<?>) type : Long.class;
    }

    /** Null unless it is an array or a list. */
    private static Type elementOf(Type type) {
        if (raw(type).isArray()) return raw(type).getComponentType();
        if (!List.class.isAssignableFrom(raw(type))) return null;
        boolean isGeneric = type instanceof ParameterizedType;
        return isGeneric ? ((ParameterizedType) type).getActualTypeArguments()[0] : Integer.class;
    }

    private static boolean isOwn(Class<?> type) {
        return !type.isArray() && type.getClassLoader() == Harness.class.getClassLoader();
    }

    private static Object scalar(Class<?> type, Object cell) {
        if (type == String.class) return cell.toString();
        if (type == StringBuilder.class) return new StringBuilder(cell.toString());
        Number number = (Number) cell;
        if (type == int.class || type == Integer.class) return number.intValue();
        if (type == double.class || type == Double.class) return number.doubleValue();
        if (type == float.class || type == Float.class) return number.floatValue();
        if (type == short.class || type == Short.class) return number.shortValue();
        if (type == byte.class || type == Byte.class) return number.byteValue();
        if (type == boolean.class || type == Boolean.class) return number.intValue() != 0;
        if (type != BigInteger.class) return number.longValue();
        return cell instanceof BigInteger ? cell : BigInteger.valueOf(number.longValue());
    }

    /** A value of this type from these many cells, which start at `first`. */
    private static Object made(Type type, Argument from, int first, int count) throws ReflectiveOperationException {
        Type element = elementOf(type);
        if (element == null) return isOwn(raw(type)) ? ownObject(raw(type), from) : scalar(raw(type), from.cells[first]);
        int step = elementOf(element) == null ? 1 : Math.max(from.columns, 1);
        Object[] items = new Object[count / step];
        for (int at = 0; at < items.length; at++) items[at] = made(element, from, first + at * step, step);
        if (raw(type).isArray()) {
            Object array = Array.newInstance(raw(element), items.length);
            for (int at = 0; at < items.length; at++) Array.set(array, at, items[at]);
            return array;
        }
        if (raw(type).isInterface()) return new ArrayList<>(Arrays.asList(items));
        return raw(type).getConstructor(java.util.Collection.class).newInstance(Arrays.asList(items));
    }

    private static Object part(String name, Type type, Argument from) throws ReflectiveOperationException {
        switch (name) {
            case "numbers": return made(type, from, 0, from.cells.length);
            case "rows": return scalar(raw(type), from.rows);
            case "columns": return scalar(raw(type), from.columns);
            case "degree": return scalar(raw(type), from.columns - 1);
            case "cutoff": return scalar(raw(type), cutoff);
            default: return scalar(raw(type), Argument.cell(name));
        }
    }

    /** The one with these types of parameter, or failing that with as many. */
    private static <T extends Executable> T chosen(T[] all, String name, String[] types) throws NoSuchMethodException {
        T found = null;
        for (T one : all) {
            Object[] own = Arrays.stream(one.getParameterTypes()).map(Class::getSimpleName).toArray();
            boolean fits = (name == null || one.getName().equals(name)) && own.length == types.length;
            if (fits && (found == null || Arrays.equals(own, types))) found = one;
        }
        if (found == null) throw new NoSuchMethodException(name == null ? "a constructor" : name);
        found.setAccessible(true);
        return found;
    }

    private static Object constructed(Class<?> type, String[] types, String[] parts, Argument from)
            throws ReflectiveOperationException {
        Constructor<?> constructor = chosen(type.getDeclaredConstructors(), null, types);
        Object[] values = new Object[parts.length];
        for (int at = 0; at < parts.length; at++) values[at] = part(parts[at], constructor.getGenericParameterTypes()[at], from);
        return constructor.newInstance(values);
    }

    /** It may be in a class that this one extends, or is within. */
    private static Field field(Class<?> type, String name) throws NoSuchFieldException {
        for (Class<?> outer = type; outer != null; outer = outer.getEnclosingClass()) {
            for (Class<?> owner = outer; owner != null; owner = owner.getSuperclass()) {
                for (Field field : owner.getDeclaredFields()) {
                    if (!field.getName().equals(name)) continue;
                    field.setAccessible(true);
                    return field;
                }
            }
        }
        throw new NoSuchFieldException(name);
    }

    private static Object ownObject(Class<?> type, Argument from) throws ReflectiveOperationException {
        Object object = constructed(type, list("constructor"), list("parts"), from);
        for (String setting : list("stores")) {
            Field field = field(type, setting.split(":")[0]);
            field.set(object, part(setting.split(":")[1], field.getGenericType(), from));
        }
        return object;
    }

    // Writing a result

    private static Object unwrapped(Object value) throws ReflectiveOperationException {
        if (value == null || !isOwn(value.getClass())) return value;
        return TARGET.containsKey("field") ? field(value.getClass(), TARGET.getProperty("field")).get(value) : value.toString();
    }

    /** Null unless it is an array or a list. */
    private static List<?> itemsOf(Object value) {
        if (value instanceof List) return (List<?>) value;
        if (value == null || !value.getClass().isArray()) return null;
        List<Object> items = new ArrayList<>();
        for (int at = 0; at < Array.getLength(value); at++) items.add(Array.get(value, at));
        return items;
    }

    private static String word(Object cell) {
        if (cell instanceof CharSequence) return "'" + cell.toString().trim().replaceAll("\\s+", "_");
        if (!(cell instanceof BigInteger)) return String.valueOf(cell);
        BigInteger number = (BigInteger) cell;
        StringBuilder hex = new StringBuilder(number.signum() < 0 ? "-0x" : "0x");
        // BigInteger's own toString is slower than linear, even in hexadecimal.
        for (byte one : number.abs().toByteArray()) hex.append(Character.forDigit(one >> 4 & 15, 16)).append(Character.forDigit(one & 15, 16));
        return hex.toString();
    }

    private static String written(Object value) {
        if (value == null) return "none";
        List<?> items = itemsOf(value) == null ? Arrays.asList(value) : itemsOf(value);
        List<?> rows = !items.isEmpty() && itemsOf(items.get(0)) != null ? items : Arrays.asList(items);
        int columns = itemsOf(rows.get(0)).size();
        StringBuilder text = new StringBuilder(rows.size() + " " + columns);
        for (Object row : rows) {
            List<?> cells = itemsOf(row);
            if (cells == null || cells.size() != columns) return "0 0 rows of unequal lengths";
            for (Object cell : cells) text.append(' ').append(word(cell));
        }
        return text.toString();
    }

    // Running

    private static double run(long repeats) throws ReflectiveOperationException {
        boolean isOnAnArgument = TARGET.getProperty("receiver").equals("argument");
        int skipped = isOnAnArgument ? 1 : 0;
        Type[] types = method.getGenericParameterTypes();
        long nanoseconds = 0;
        for (long nth = 0; nth < repeats; nth++) {
            outputs = new Object[arguments.length + 1];
            for (int at = 0; at < arguments.length; at++) {
                Type type = at < skipped ? method.getDeclaringClass() : types[at - skipped];
                outputs[at + 1] = made(type, arguments[at], 0, arguments[at].cells.length);
            }
            Object receiver = isOnAnArgument ? outputs[1] : helper;
            Object[] passed = Arrays.copyOfRange(outputs, skipped + 1, outputs.length);
            long start = System.nanoTime();
            Object result = method.invoke(receiver, passed);
            nanoseconds += System.nanoTime() - start;
            outputs[0] = result;
        }
        return Math.max(0, 1e-9 * nanoseconds - repeats * readingSeconds);
    }

    private static double timeAReading() {
        long least = Long.MAX_VALUE;
        for (int round = 0; round < 20_000; round++) least = Math.min(least, -System.nanoTime() + System.nanoTime());
        return 1e-9 * least;
    }

    // Tracing

    /** For each depth its calls and their largest size, and for each call its depth and size. */
    private static final class Log {
        int function, depth, calls;
        final List<long[]> levels = new ArrayList<>();
        final StringJoiner events = new StringJoiner(",");
    }

    /** In the order of their first calls, or null while nothing is traced. */
    private static List<Log> logs;
    private static double bitsOfADigit;

    private static long lengthOf(Object operand) {
        Object value = operand;
        try {
            value = unwrapped(operand);
        } catch (ReflectiveOperationException another) {
            return 0;
        }
        if (value instanceof CharSequence) return ((CharSequence) value).length();
        if (value instanceof List) return ((List<?>) value).size();
        if (value != null && value.getClass().isArray()) return Array.getLength(value);
        if (!(value instanceof Number)) return 0;
        BigInteger number = ((BigInteger) scalar(BigInteger.class, value)).abs();
        if (bitsOfADigit % 1 != 0 && number.bitLength() < 256) return number.toString().length();
        return (long) (Math.max(number.bitLength() - 1, 0) / bitsOfADigit) + 1;
    }

    private static Log logOf(int function) {
        for (Log log : logs) if (log.function == function) return log;
        Log log = new Log();
        log.function = function;
        logs.add(log);
        return log;
    }

    /** A size below 0 is that of the longer operand. */
    public static void enter(int function, long givenSize, Object... operands) {
        if (logs == null) return;
        long length = Math.max(givenSize, 0);
        for (int at = 0; givenSize < 0 && at < operands.length; at++) length = Math.max(length, lengthOf(operands[at]));
        Log log = logOf(function);
        if (log.levels.size() == log.depth) log.levels.add(new long[2]);
        long[] level = log.levels.get(log.depth);
        level[0]++;
        level[1] = Math.max(level[1], length);
        if (log.calls < MOST_EVENTS) log.events.add("[" + log.depth + "," + length + "]");
        log.calls = Math.min(log.calls + 1, MOST_EVENTS);
        log.depth++;
    }

    public static void leave(int function) {
        if (logs != null) logOf(function).depth--;
    }

    private static String trace(String base) throws ReflectiveOperationException {
        bitsOfADigit = base.equals("2") ? 1 : base.equals("word") ? 64 : Math.log(10) / Math.log(2);
        Field counter = TARGET.containsKey("counter") ? field(method.getDeclaringClass(), TARGET.getProperty("counter")) : null;
        if (counter != null) counter.set(helper, scalar(counter.getType(), 0));
        StringJoiner told = new StringJoiner(",", "{\"logs\":[", "]");
        logs = new ArrayList<>();
        try {
            run(1);
            for (Log log : logs) {
                String calls = log.calls < MOST_EVENTS ? log.events.toString() : "";
                told.add("{\"levels\":" + Arrays.deepToString(log.levels.toArray()) + ",\"calls\":[" + calls + "]}");
            }
        } finally {
            logs = null;
        }
        return told + (counter == null ? "" : ",\"counter\":" + ((Number) counter.get(helper)).longValue()) + "}";
    }

    // Serving

    private static String blame(Throwable error) {
        Throwable cause = error.getCause() == null ? error : error.getCause();
        String message = cause.getMessage() == null ? "" : ": " + cause.getMessage().replaceAll("\\s+", " ");
        for (StackTraceElement frame : cause.getStackTrace()) {
            if (!frame.getClassName().matches("(java|jdk|sun|mulscope)\\..*")) {
                message += " (in " + frame.getMethodName() + ", line " + frame.getLineNumber() + ")";
                break;
            }
        }
        return cause.getClass().getSimpleName() + message;
    }

    private static void take(String[] words, BufferedReader requests) throws IOException, ReflectiveOperationException {
        cutoff = Integer.parseInt(words[1]);
        size = Integer.parseInt(words[5]);
        arguments = new Argument[Integer.parseInt(words[2])];
        for (int at = 0; at < arguments.length; at++) arguments[at] = new Argument(requests.readLine());
        if (!Modifier.isStatic(method.getModifiers()) && TARGET.getProperty("receiver").equals("new")) {
            helper = constructed(method.getDeclaringClass(), list("helper"), list("helper"), null);
        }
    }

    private static String answer(String[] words, BufferedReader requests) throws IOException, ReflectiveOperationException {
        switch (words[0]) {
            case "arguments":
                take(words, requests);
                return "ready";
            case "run": return "seconds " + run(Long.parseLong(words[1]));
            case "value": return "value " + written(unwrapped(outputs[Integer.parseInt(words[1])]));
            case "trace": return "trace " + trace(words[1]);
            default: return words[0] + " null";
        }
    }

    private static void serve(BufferedReader requests, PrintStream replies) throws IOException {
        try {
            method = chosen(Class.forName(TARGET.getProperty("class")).getDeclaredMethods(), TARGET.getProperty("method"), list("types"));
            readingSeconds = timeAReading();
            replies.println("mulscope protocol 1");
        } catch (ReflectiveOperationException | LinkageError error) {
            replies.println("mulscope error loading its class failed with " + blame(error));
        }
        for (String line; (line = requests.readLine()) != null; ) {
            try {
                replies.println("mulscope " + answer(line.split(" ", 8), requests));
            } catch (InvocationTargetException | OutOfMemoryError error) {
                replies.println("mulscope error " + blame(error));
            } catch (ReflectiveOperationException | RuntimeException error) {
                replies.println("mulscope refusal its arguments cannot be made: " + blame(error));
            }
        }
    }

    public static void main(String[] settings) {
        for (String setting : settings) TARGET.setProperty(setting.split("=", 2)[0], setting.split("=", 2)[1]);
        // The protocol gets the real streams, so that the user's code can neither read nor garble them.
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in));
        PrintStream replies = new PrintStream(new FileOutputStream(FileDescriptor.out), true);
        System.setIn(new ByteArrayInputStream(new byte[0]));
        System.setOut(new PrintStream(new OutputStream() {
            @Override public void write(int one) {}
            @Override public void write(byte[] many, int first, int count) {}
        }));
        new Thread(null, () -> {
            try {
                serve(requests, replies);
            } catch (IOException ended) {
                replies.close();
            }
            System.exit(0);
        }, "harness", STACK_BYTES).start();
    }
}
