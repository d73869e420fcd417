//! Answers mulscope's requests, which `harness.rs` lists. It is a module of the copy of a user's file.

use std::cell::RefCell;
use std::io::{BufRead, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

const STACK_BYTES: usize = 64 << 20;
const MOST_EVENTS: usize = 400_000;

static CUTOFF: AtomicU64 = AtomicU64::new(0);
static SIZE: AtomicU64 = AtomicU64::new(0);

/// A value of the type of the constant that it stands for.
pub fn like<T: Cell>(_: &T, value: u64) -> T {
    T::from_number(value.into())
}

pub fn cutoff() -> u64 {
    CUTOFF.load(Ordering::Relaxed)
}

pub fn size() -> u64 {
    SIZE.load(Ordering::Relaxed)
}

pub struct Argument {
    pub rows: usize,
    pub columns: usize,
    cells: Vec<i128>,
    text: String,
}

impl Argument {
    fn read(line: &str) -> Option<Self> {
        let words: Vec<_> = line.split(' ').collect();
        let number = |word: &&str| match word.replace("0x", "") {
            hex if hex.len() < word.len() => i128::from_str_radix(&hex, 16).unwrap_or(0),
            plain => plain.parse().unwrap_or((plain == "True").into()),
        };
        let text = words.get(2).and_then(|word| word.strip_prefix('\'')).unwrap_or("").into();
        let cells = words.get(2..)?.iter().map(number).collect();
        Some(Self { rows: words[0].parse().ok()?, columns: words[1].parse().ok()?, cells, text })
    }

    pub fn make<T: Value>(&self) -> T {
        T::from_cells(&self.cells, self)
    }
}

pub trait Cell {
    fn from_number(number: i128) -> Self;
}

/// What can be passed to a user's function, and be its result.
pub trait Value: Sized {
    /// How many lists deep it is.
    const DEPTH: usize = 0;
    fn from_cells(cells: &[i128], argument: &Argument) -> Self;
    /// Adds its cells to the last row, or its rows.
    fn write(&self, rows: &mut Vec<Vec<String>>);
}

macro_rules! numbers {
    ($($number:ty)*) => {$(
        impl Cell for $number {
            fn from_number(number: i128) -> Self {
                number as $number
            }
        }

        impl Value for $number {
            fn from_cells(cells: &[i128], _: &Argument) -> Self {
                Self::from_number(cells[0])
            }

            fn write(&self, rows: &mut Vec<Vec<String>>) {
                push(rows, self.to_string());
            }
        }
    )*};
}
numbers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize f32 f64);

fn push(rows: &mut Vec<Vec<String>>, word: String) {
    match rows.last_mut() {
        Some(row) => row.push(word),
        None => rows.push(vec![word]),
    }
}

impl Value for bool {
    fn from_cells(cells: &[i128], _: &Argument) -> Self {
        cells[0] != 0
    }

    fn write(&self, rows: &mut Vec<Vec<String>>) {
        push(rows, self.to_string());
    }
}

impl Value for String {
    fn from_cells(_: &[i128], argument: &Argument) -> Self {
        argument.text.clone()
    }

    fn write(&self, rows: &mut Vec<Vec<String>>) {
        push(rows, format!("'{}", self.split_whitespace().collect::<Vec<_>>().join("_")));
    }
}

fn write_items<T: Value>(items: &[T], rows: &mut Vec<Vec<String>>) {
    rows.extend((T::DEPTH == 0).then(Vec::new));
    items.iter().for_each(|item| item.write(rows));
}

impl<T: Value> Value for Vec<T> {
    const DEPTH: usize = T::DEPTH + 1;

    fn from_cells(cells: &[i128], argument: &Argument) -> Self {
        let step = if T::DEPTH == 0 { 1 } else { argument.columns.max(1) };
        cells.chunks(step).map(|cells| T::from_cells(cells, argument)).collect()
    }

    fn write(&self, rows: &mut Vec<Vec<String>>) {
        write_items(self, rows);
    }
}

impl<T: Value, const N: usize> Value for [T; N] {
    const DEPTH: usize = T::DEPTH + 1;

    fn from_cells(cells: &[i128], argument: &Argument) -> Self {
        let step = if T::DEPTH == 0 { 1 } else { argument.columns.max(1) };
        std::array::from_fn(|at| T::from_cells(cells.chunks(step).nth(at).unwrap_or(&[0]), argument))
    }

    fn write(&self, rows: &mut Vec<Vec<String>>) {
        write_items(self, rows);
    }
}

/// What one call is given, and what it leaves.
#[derive(Default)]
pub struct Call {
    pub arguments: Vec<Argument>,
    pub is_last: bool,
    pub counter: Option<u64>,
    seconds: f64,
    started: Option<Instant>,
    outputs: Vec<(usize, Vec<Vec<String>>)>,
}

impl Call {
    pub fn start(&mut self) {
        self.started = Some(Instant::now());
    }

    pub fn stop(&mut self) {
        self.seconds += self.started.map_or(0.0, |start| start.elapsed().as_secs_f64());
    }

    /// `place` is 0 for the result, and counts the arguments from 1.
    pub fn output<T: Value>(&mut self, place: usize, value: &T) {
        let mut rows = Vec::new();
        value.write(&mut rows);
        self.outputs.push((place, rows));
    }

    fn value(&self, place: usize) -> String {
        let Some((_, rows)) = self.outputs.iter().find(|(own, _)| *own == place) else { return "none".into() };
        let columns = rows.first().map_or(0, Vec::len);
        if rows.iter().any(|row| row.len() != columns) {
            return "0 0 rows of unequal lengths".into();
        }
        format!("{} {columns} {}", rows.len().max(1), rows.concat().join(" "))
    }
}

/// For each depth its calls and their largest size, and for each call its depth and size.
#[derive(Default)]
struct Log {
    function: usize,
    depth: usize,
    levels: Vec<[usize; 2]>,
    calls: Vec<[usize; 2]>,
}

thread_local! {
    /// In the order of their first calls, or `None` while nothing is traced.
    static LOGS: RefCell<Option<Vec<Log>>> = const { RefCell::new(None) };
    static LAST_PANIC: RefCell<String> = const { RefCell::new(String::new()) };
}

fn with_log(function: usize, change: impl FnOnce(&mut Log)) {
    LOGS.with_borrow_mut(|logs| {
        let Some(logs) = logs else { return };
        if logs.iter().all(|log| log.function != function) {
            logs.push(Log { function, ..Log::default() });
        }
        logs.iter_mut().find(|log| log.function == function).map(change);
    });
}

/// A call that lasts until this is dropped.
pub struct Watch(usize);

pub fn enter(function: usize, size: usize) -> Watch {
    with_log(function, |log| {
        log.levels.resize(log.levels.len().max(log.depth + 1), [0, 0]);
        let [count, largest] = log.levels[log.depth];
        log.levels[log.depth] = [count + 1, largest.max(size)];
        log.calls.extend((log.calls.len() < MOST_EVENTS).then_some([log.depth, size]));
        log.depth += 1;
    });
    Watch(function)
}

impl Drop for Watch {
    fn drop(&mut self) {
        with_log(self.0, |log| log.depth -= 1);
    }
}

pub fn digits(number: i128) -> usize {
    number.unsigned_abs().checked_ilog10().unwrap_or(0) as usize + 1
}

/// Gives the seconds, or the words of a panic.
fn run(multiply: fn(&mut Call), call: &mut Call, repeats: u64) -> Result<f64, String> {
    let reading = |_| {
        let mut idle = Call::default();
        idle.start();
        idle.stop();
        idle.seconds
    };
    let reading = (0..100).map(reading).fold(1.0, f64::min);
    (call.seconds, call.outputs) = (0.0, Vec::new());
    let all = std::panic::AssertUnwindSafe(|| {
        for nth in 1..=repeats {
            call.is_last = nth == repeats;
            multiply(call);
        }
    });
    std::panic::catch_unwind(all).map_err(|_| LAST_PANIC.take())?;
    Ok((call.seconds - reading * (repeats + 1) as f64).max(0.0))
}

fn trace(multiply: fn(&mut Call), call: &mut Call) -> Result<String, String> {
    LOGS.set(Some(Vec::new()));
    let ran = run(multiply, call, 1);
    let told = |log: &Log| {
        let calls = if log.calls.len() < MOST_EVENTS { &log.calls[..] } else { &[] };
        format!("{{\"levels\":{:?},\"calls\":{calls:?}}}", log.levels)
    };
    let logs: Vec<_> = LOGS.take().iter().flatten().map(told).collect();
    let counter = call.counter.map_or("null".into(), |count| count.to_string());
    ran.map(|_| format!("trace {{\"logs\":[{}],\"counter\":{counter}}}", logs.join(",")))
}

fn answer_all(multiply: fn(&mut Call)) -> Option<()> {
    let reply = |text: &str| writeln!(std::io::stdout(), "\nmulscope {}", text.replace('\n', " ")).ok();
    let (mut lines, mut call) = (std::io::stdin().lock().lines().map_while(Result::ok), Call::default());
    reply("protocol 1")?;
    loop {
        let line = lines.next()?;
        let words: Vec<_> = line.splitn(8, ' ').collect();
        let number = |at: usize| words.get(at)?.parse::<u64>().ok();
        let answer = match words[0] {
            "arguments" => {
                CUTOFF.store(number(1)?, Ordering::Relaxed);
                SIZE.store(number(5)?, Ordering::Relaxed);
                call.arguments = (0..number(2)?).map(|_| Argument::read(&lines.next()?)).collect::<Option<_>>()?;
                Ok("ready".into())
            }
            "run" => run(multiply, &mut call, number(1)?).map(|seconds| format!("seconds {seconds}")),
            "value" => Ok(format!("value {}", call.value(number(1)? as usize))),
            "trace" => trace(multiply, &mut call),
            other => Ok(format!("{other} null")),
        };
        reply(&answer.unwrap_or_else(|why| format!("error {why}")))?;
    }
}

pub fn serve(multiply: fn(&mut Call)) {
    std::panic::set_hook(Box::new(|panic| {
        let payload = panic.payload();
        let words = payload.downcast_ref::<&str>().copied().or(payload.downcast_ref::<String>().map(String::as_str));
        let own = panic.location().filter(|place| place.file().ends_with("user.rs"));
        let line = own.map_or(String::new(), |place| format!(" (in its code, line {})", place.line()));
        LAST_PANIC.set(format!("panic: {}{line}", words.unwrap_or("")));
    }));
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || answer_all(multiply));
    drop(thread.map(std::thread::JoinHandle::join));
}
