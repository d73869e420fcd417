//! The generated function that makes the arguments, calls the user's function and writes its result.
//!
//! It follows the user's file, so it sees the same macros and aliases. Its own names start with `ms_`.

use super::declared::{GENERIC_LENGTH, GENERIC_TYPE};
use crate::own::calling::outline::{Class, Generic, Parameter, Signature};
use crate::own::calling::target::Receiver;
use crate::own::calling::types::Type;
use crate::own::calling::watched::Watched;
use crate::own::calling::wrapper::{Part, Wrapper};
use crate::own::languages::language::Subject;
use crate::own::languages::rewrite::{Rewriter, Setting};

/// If the function uses one of these, it may have freed its arguments.
const FREERS: [&str; 2] = ["free", "realloc"];

pub struct Glue<'a> {
    pub subject: &'a Subject,
    pub is_cpp: bool,
}

fn each(index: &str, count: &str, body: &str) -> String {
    format!("for (ms_count {index} = 0; {index} < (ms_count)({count}); {index}++) {{ {body} }}")
}

/// Makes `place` hold `count` elements. With `is_made`, a constructor has allocated it.
fn allocate(place: &str, declared: &Type, count: &str, is_made: bool) -> String {
    match declared {
        Type::Sequence(_) => {
            format!("if ((ms_count){place}.size() < {count}) {place}.resize({count});")
        }
        Type::Pointer(_, capacity) => {
            let least = capacity.unwrap_or(0);
            let test = if is_made { format!("if (!{place}) ") } else { String::new() };
            format!(
                "{test}{place} = (__typeof__({place}))ms_allocate(({count} > {least} ? {count} : {least}) * sizeof *{place});"
            )
        }
        _ => String::new(),
    }
}

/// Gives `place` the numbers of argument `nth`.
fn store(place: &str, declared: &Type, nth: usize, is_made: bool) -> String {
    let (rows, columns) = (format!("ms_rows({nth})"), format!("ms_columns({nth})"));
    match declared.element() {
        None if matches!(declared, Type::Text | Type::Chars) => {
            format!("{place} = ms_text({nth});")
        }
        None => format!("{place} = ms_cell({nth}, 0);"),
        Some(row) if row.depth() > 0 => {
            let cell = format!("{place}[ms_i][ms_j] = ms_cell({nth}, ms_i * {columns} + ms_j);");
            let row = allocate(&format!("{place}[ms_i]"), row, &columns, is_made)
                + &each("ms_j", &columns, &cell);
            allocate(place, declared, &rows, is_made) + &each("ms_i", &rows, &row)
        }
        Some(_) => {
            let cells = format!("{rows} * {columns}");
            allocate(place, declared, &cells, is_made)
                + &each("ms_i", &cells, &format!("{place}[ms_i] = ms_cell({nth}, ms_i);"))
        }
    }
}

fn put(cell: &str, declared: &Type) -> String {
    match declared {
        Type::Float { .. } => format!("ms_put_real({cell});"),
        Type::Text => format!("ms_put_text({cell}.c_str());"),
        Type::Chars => format!("ms_put_text({cell});"),
        _ => format!("ms_put((ms_number){cell});"),
    }
}

/// Writes the value at `place`. What does not know its length has the product's.
fn write(place: &str, declared: &Type, is_cropped: &str) -> String {
    let length = |place: &str, declared: &Type, expected: &str| match declared {
        Type::Sequence(_) => format!(
            "{is_cropped} && (ms_count){place}.size() > {expected} ? {expected} : (ms_count){place}.size()"
        ),
        _ => expected.into(),
    };
    let text = match declared.element() {
        None => put(place, declared) + " ms_end_row();",
        Some(row) if row.depth() > 0 => {
            let columns = length(&format!("{place}[ms_i]"), row, "ms_product_columns");
            let cells = each("ms_j", &columns, &put(&format!("{place}[ms_i][ms_j]"), row.cell()));
            each("ms_i", &length(place, declared, "ms_product_rows"), &(cells + " ms_end_row();"))
        }
        Some(cell) => {
            let count = length(place, declared, "ms_product_rows * ms_product_columns");
            each("ms_i", &count, &put(&format!("{place}[ms_i]"), cell)) + " ms_end_row();"
        }
    };
    if matches!(declared, Type::Pointer(..) | Type::Chars) {
        format!("if ({place}) {{ {text} }}")
    } else {
        text
    }
}

fn part_value(part: &Part, nth: usize) -> String {
    match part {
        Part::Numbers => format!("ms_numbers{nth}"),
        Part::Rows => format!("ms_rows({nth})"),
        Part::Columns => format!("ms_columns({nth})"),
        Part::Degree => format!("ms_columns({nth}) - 1"),
        Part::Constant(value) => value.to_string(),
    }
}

/// The flat list of a matrix may be in any order, which its own indexing knows.
fn is_indexed(wrapper: &Wrapper) -> bool {
    wrapper.class.is_indexed_by_call
        && wrapper.field.as_ref().is_some_and(|it| it.declared.depth() == 1)
}

impl Glue<'_> {
    fn function(&self) -> &Signature {
        &self.subject.target.function
    }

    /// A variable that starts as zero, or as its class's default.
    fn declare(&self, spelling: &str, name: &str, declared: &Type) -> String {
        let declaration = spelling.replace('@', name);
        match declared {
            // Too large for the stack, perhaps. Every cell that is used is set before each call.
            Type::Block(..) => format!("static {declaration};"),
            _ if self.is_cpp => format!("{declaration}{{}};"),
            _ => format!("{declaration}; __builtin_memset(&{name}, 0, sizeof {name});"),
        }
    }

    fn make_object(&self, slot: &Parameter, name: &str, wrapper: &Wrapper, nth: usize) -> String {
        let mut code = String::new();
        if let Some(numbers) = wrapper.numbers_parameter() {
            let variable = part_value(&Part::Numbers, nth);
            code += &self.declare(&numbers.spelling, &variable, &numbers.declared);
            code += &store(&variable, &numbers.declared, nth, false);
        }
        // Each argument has its parameter's own type, so that the overload is the one that was meant.
        let parameters = wrapper.constructor.iter().flat_map(|it| &it.parameters);
        let argument = |(part, parameter): (&Part, &Parameter)| match part {
            Part::Numbers => format!(
                "{}{}",
                if parameter.is_by_address { "&" } else { "" },
                part_value(part, nth)
            ),
            _ => format!("({})({})", parameter.spelling.replace('@', ""), part_value(part, nth)),
        };
        let arguments: Vec<_> = wrapper.parts.iter().zip(parameters).map(argument).collect();
        code += &match arguments.is_empty() {
            true => self.declare(&slot.spelling, name, &slot.declared),
            false => format!(
                "{} = {}({});",
                slot.spelling.replace('@', name),
                self.class_name(&wrapper.class),
                arguments.join(", ")
            ),
        };
        let Some(field) = wrapper.field.as_ref().filter(|_| !wrapper.takes_numbers()) else {
            return code;
        };
        let is_sized = !arguments.is_empty();
        for (size, part) in wrapper.sizes.iter().filter(|_| !is_sized) {
            code += &format!("{name}.{size} = {};", part_value(part, nth));
        }
        if is_sized && is_indexed(wrapper) {
            let cell =
                format!("{name}(ms_i, ms_j) = ms_cell({nth}, ms_i * ms_columns({nth}) + ms_j);");
            return code
                + &each(
                    "ms_i",
                    &format!("ms_rows({nth})"),
                    &each("ms_j", &format!("ms_columns({nth})"), &cell),
                );
        }
        code + &store(&format!("{name}.{}", field.name), &field.declared, nth, is_sized)
    }

    /// A size keeps its parameter's name as well, since an array's length may be written with it.
    fn make(&self, slot: &Parameter, nth: usize) -> String {
        let name = format!("ms_a{nth}");
        let code = match (&slot.declared, &self.subject.target.wrapper) {
            (Type::Own(_), Some(wrapper)) => self.make_object(slot, &name, wrapper, nth),
            (declared, _) => {
                self.declare(&slot.spelling, &name, declared) + &store(&name, declared, nth, false)
            }
        };
        let is_a_length = |it: &Parameter| it.spelling.contains(&format!("[{}]", slot.name));
        let alias = (slot.declared.is_word() && self.function().parameters.iter().any(is_a_length))
            .then(|| format!(" ms_count {} = {name};", slot.name));
        format!("{code} ms_keep(&{name});{}\n", alias.unwrap_or_default())
    }

    fn write_object(&self, place: &str, wrapper: &Wrapper) -> String {
        match (wrapper.class.printer.as_deref().filter(|_| wrapper.is_printed()), &wrapper.field) {
            (Some("operator<<"), _) => format!(
                "std::ostringstream ms_out; ms_out << {place}; ms_put_text(ms_out.str().c_str()); ms_end_row();"
            ),
            (Some(printer), _) => {
                format!("ms_put_text(std::string({place}.{printer}()).c_str()); ms_end_row();")
            }
            (None, Some(field)) if is_indexed(wrapper) && !wrapper.parts.is_empty() => {
                let cell = put(&format!("{place}(ms_i, ms_j)"), field.declared.cell());
                each(
                    "ms_i",
                    "ms_product_rows",
                    &(each("ms_j", "ms_product_columns", &cell) + " ms_end_row();"),
                )
            }
            (None, Some(field)) => {
                // A class may keep more room than its own sizes say that it uses.
                let size = wrapper.sizes.iter().find(|(_, part)| *part == Part::Columns);
                let is_cropped = size.map_or("0".into(), |(size, _)| {
                    format!("(ms_count){place}.{size} == ms_product_columns")
                });
                write(&format!("{place}.{}", field.name), &field.declared, &is_cropped)
            }
            (None, None) => String::new(),
        }
    }

    /// `nth` is 0 for the result, and counts the arguments from 1.
    fn write_if_wanted(&self, place: &str, declared: &Type, nth: usize) -> String {
        let code = match (declared, &self.subject.target.wrapper) {
            (Type::Own(name), Some(wrapper)) if *name == wrapper.class.name => {
                self.write_object(place, wrapper)
            }
            _ if declared.cell().is_scalar() || matches!(declared, Type::Text | Type::Chars) => {
                write(place, declared, "0")
            }
            _ => return String::new(),
        };
        format!("if (ms_begin({nth})) {{ {code} }}\n")
    }

    fn class_name(&self, class: &Class) -> String {
        let argument = |generic: &Generic| match generic {
            Generic::Type(_) => GENERIC_TYPE.into(),
            Generic::Length(_) => GENERIC_LENGTH.to_string(),
        };
        let arguments: Vec<_> = class.generics.iter().map(argument).collect();
        if arguments.is_empty() {
            class.name.clone()
        } else {
            format!("{}<{}>", class.name, arguments.join(", "))
        }
    }

    fn owner(&self) -> Option<String> {
        Some(self.class_name(self.subject.outline.class(self.function().owner.as_ref()?)?))
    }

    /// The statement that makes the object that a method is called on, and the call.
    fn call(&self, slots: &[Parameter]) -> (String, String) {
        let (function, target) = (self.function(), &self.subject.target);
        let argument = |(nth, slot): (usize, &Parameter)| match slot.declared {
            _ if slot.is_by_address => format!("&ms_a{nth}"),
            Type::Pointer(..) if !self.is_cpp => format!("(void *)ms_a{nth}"),
            _ => format!("ms_a{nth}"),
        };
        let mut arguments: Vec<_> = slots.iter().enumerate().map(argument).collect();
        let (name, owner) = (&function.name, self.owner().unwrap_or_default());
        let helper = match &target.receiver {
            Receiver::New(values) if values.is_empty() => format!("{owner} ms_helper{{}};"),
            Receiver::New(values) => {
                let values: Vec<_> = values
                    .iter()
                    .map(|it| if it.is_null() { "ms_cutoff".into() } else { it.to_string() })
                    .collect();
                format!("{owner} ms_helper({});", values.join(", "))
            }
            Receiver::Blank => {
                format!("{owner} &ms_helper = *({owner} *)ms_allocate(sizeof({owner}));")
            }
            Receiver::Unneeded => String::new(),
        };
        let callee = match name.strip_prefix("operator") {
            Some(symbol) if arguments.len() == 2 => return (helper, arguments.join(symbol)),
            _ if target.has_receiver_as_argument() => format!("{}.{name}", arguments.remove(0)),
            _ if function.has_receiver => format!("ms_helper.{name}"),
            _ if function.owner.is_some() => format!("{owner}::{name}"),
            // A library may have a function of the same name.
            _ if self.is_cpp && function.scope.is_empty() && target.wrapper.is_none() => {
                format!("::{name}")
            }
            _ => name.clone(),
        };
        (helper, format!("{callee}({})", arguments.join(", ")))
    }

    fn may_free_its_arguments(&self) -> bool {
        let Subject { outline, target, .. } = self.subject;
        let frees = |it: &&Signature| it.uses.iter().any(|name| FREERS.contains(&name.as_str()));
        let deletes = |it: &&Signature| {
            self.is_cpp && outline.texts[it.file][it.body.clone()].contains("delete")
        };
        target.wrapper.is_some()
            || outline.reach(&target.function).iter().any(|it| frees(it) || deletes(it))
    }

    fn body(&self) -> String {
        let (function, target) = (self.function(), &self.subject.target);
        let mut slots = target.slots();
        slots.retain(|slot| !slot.has_default);
        let mut code = String::new();
        for is_size_first in [true, false] {
            let own = slots
                .iter()
                .enumerate()
                .filter(|(_, slot)| slot.declared.is_word() == is_size_first);
            code.extend(own.map(|(nth, slot)| self.make(slot, nth)));
        }
        let (helper, call) = self.call(&slots);
        let counter = target.settings.counter.as_ref();
        code += &helper;
        code += if self.may_free_its_arguments() { " ms_disown();" } else { "" };
        code.extend(counter.map(|counter| format!(" {counter} = 0;")));

        let mut results = String::from_iter(
            counter.map(|counter| format!("ms_counter = (ms_count){counter};\n")),
        );
        let kept = match &function.returns {
            Type::Nothing => format!("{call};"),
            _ if self.is_cpp => format!("auto &&ms_result = {call}; ms_keep(&ms_result);"),
            _ => format!("__typeof__({call}) ms_result = {call}; ms_keep(&ms_result);"),
        };
        results += &match function.returns_by_address {
            true => format!(
                "if (ms_result) {{ {} }}",
                self.write_if_wanted("(*ms_result)", &function.returns, 0)
            ),
            false => self.write_if_wanted("ms_result", &function.returns, 0),
        };
        for (nth, slot) in slots.iter().enumerate().filter(|(_, slot)| !slot.declared.is_scalar()) {
            results += &self.write_if_wanted(&format!("ms_a{nth}"), &slot.declared, nth + 1);
        }
        // As in a plain loop, the clock covers the freeing of the result.
        format!(
            "{code}\nms_start();\n{{ {kept}\nif (ms_is_last) {{ ms_stop();\n{results} ms_start(); }} }}\nms_stop();\n"
        )
    }

    /// The definition of `ms_call`.
    pub fn definition(&self) -> String {
        if !self.is_cpp {
            return format!("void ms_call(ms_count ms_is_last) {{\n{}}}\n", self.body());
        }
        let function = self.function();
        let generic = |generic: &Generic| match generic {
            Generic::Type(name) => format!("typedef {GENERIC_TYPE} {name};\n"),
            Generic::Length(name) => format!("enum {{ {name} = {GENERIC_LENGTH} }};\n"),
        };
        let generics: String = function.generics.iter().map(generic).collect();
        let opening: String =
            function.scope.iter().map(|name| format!("namespace {name} {{ ")).collect();
        let path: String = function.scope.iter().map(|name| format!("{name}::")).collect();
        // As a part of the class, it sees the names that the method's own signature does.
        let base = self.owner().map_or(String::new(), |owner| format!(" : {owner}"));
        format!(
            "{opening}struct ms_glue{base} {{ static void ms_run(ms_count ms_is_last) {{\n{generics}{}}} }};{}\n\
             void ms_call(ms_count ms_is_last) {{ {path}ms_glue::ms_run(ms_is_last); }}\n",
            self.body(),
            "}".repeat(function.scope.len())
        )
    }

    /// An expression for the length of a value.
    fn length(&self, place: &str, declared: &Type) -> String {
        let wrapper = self
            .subject
            .target
            .wrapper
            .as_ref()
            .filter(|it| *declared == Type::Own(it.class.name.clone()));
        match (declared, wrapper) {
            (Type::Sequence(_) | Type::Text, _) => format!("{place}.size()"),
            (Type::Chars, _) => format!("ms_length({place})"),
            (Type::Word { .. } | Type::Float { .. }, _) => format!("ms_digits((ms_number){place})"),
            (_, Some(Wrapper { sizes, .. })) if !sizes.is_empty() => {
                format!("{place}.{} + {}", sizes[0].0, u8::from(sizes[0].1 == Part::Degree))
            }
            (_, Some(Wrapper { field: Some(field), .. })) => {
                self.length(&format!("{place}.{}", field.name), &field.declared)
            }
            _ => "0".into(),
        }
    }
}

impl Rewriter for Glue<'_> {
    fn setting(&self, original: &str, setting: Setting) -> String {
        let value = match setting {
            Setting::Cutoff => "ms_cutoff".into(),
            Setting::Size => "ms_size".into(),
            Setting::Held(value) => value.to_string(),
        };
        format!("((__typeof__(+{original})){value})")
    }

    fn watch(&self, nth: usize, watched: &Watched) -> [String; 2] {
        let function = &watched.function;
        let length = |name: &String| match function
            .parameters
            .iter()
            .find(|it| it.name == *name && !name.is_empty())
        {
            Some(it) if it.is_by_address => self.length(&format!("(*{name})"), &it.declared),
            Some(it) => self.length(name, &it.declared),
            None if function.has_receiver => self.length("(*this)", &function.receiver().declared),
            None => "0".into(),
        };
        let lengths: Vec<_> =
            watched.operands.iter().map(|name| format!("(ms_count)({})", length(name))).collect();
        let size = match (&watched.size, &lengths[..]) {
            (Some(size), _) => format!("(ms_count){size}"),
            (None, [a, b]) => format!("{a} > {b} ? {a} : {b}"),
            (None, lengths) => lengths.first().cloned().unwrap_or("0".into()),
        };
        [
            format!(
                " const ms_count ms_watch __attribute__((cleanup(ms_leave))) = ms_enter({nth}, {size}); "
            ),
            String::new(),
        ]
    }
}
