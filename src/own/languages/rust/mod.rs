//! Rust: one file that needs only the standard library. Its copy gets a new `main` at the end.

mod describe;

use super::build::{self, FOLDER, Recipe, Unbuilt};
use super::language::{Language, Limits, Subject, Traits, wrapped_call};
use super::rewrite::{self, Edit, Rewriter, Setting};
use crate::contestant::family::Written;
use crate::error::BadInput;
use crate::own::calling::outline::{Class, Outline, Parameter, Signature};
use crate::own::calling::target::Receiver;
use crate::own::calling::types::Type;
use crate::own::calling::watched::Watched;
use crate::own::calling::wrapper::{Part, Wrapper};
use crate::own::connection::Launch;
use crate::own::request::{Function, Purpose};

pub struct Rust;

fn flags(function: &Function) -> Vec<String> {
    function.flags.clone().unwrap_or(vec!["-O".into()])
}

fn rustc(function: &Function) -> Vec<String> {
    let mut words: Vec<String> =
        function.compiler.iter().map(|it| it.to_string_lossy().into()).collect();
    words.extend(["--cap-lints", "allow", "--crate-name", "user"].map(String::from));
    if !flags(function).iter().any(|flag| flag.starts_with("--edition")) {
        words.push("--edition=2021".into());
    }
    [words, flags(function)].concat()
}

/// The generated function that makes the arguments, calls the user's function and writes its result.
struct Glue<'a>(&'a Subject);

fn path_of(class: &Class) -> String {
    let arguments = vec![describe::GENERIC_TYPE; class.generics.len()].join(", ");
    format!("{}::<{arguments}>", class.name)
}

fn object(wrapper: &Wrapper, argument: &str) -> String {
    let value = |part: &Part, slot: &Parameter| match part {
        Part::Numbers => format!(
            "{}{argument}.make::<{}>()",
            if slot.is_by_address { "&" } else { "" },
            slot.spelling
        ),
        Part::Rows => format!("{argument}.rows as _"),
        Part::Columns => format!("{argument}.columns as _"),
        Part::Degree => format!("({argument}.columns - 1) as _"),
        Part::Constant(_) => "Default::default()".into(),
    };
    let field = |field: &Parameter| {
        let size = wrapper
            .sizes
            .iter()
            .find(|(name, _)| *name == field.name)
            .map(|(_, part)| part.clone());
        let part = (wrapper.field.as_ref() == Some(field))
            .then_some(Part::Numbers)
            .or(size)
            .unwrap_or(Part::Constant(0.into()));
        format!("{}: {}", field.name, value(&part, field))
    };
    let class = path_of(&wrapper.class);
    let Some(constructor) = &wrapper.constructor else {
        return format!(
            "{class} {{ {} }}",
            wrapper.class.fields.iter().map(field).collect::<Vec<_>>().join(", ")
        );
    };
    let arguments: Vec<_> = wrapper
        .parts
        .iter()
        .zip(&constructor.parameters)
        .map(|(part, slot)| value(part, slot))
        .collect();
    let stored = wrapper
        .field
        .iter()
        .filter(|_| !wrapper.takes_numbers())
        .map(|it| format!("made.{} = {argument}.make();", it.name));
    format!(
        "{{ let mut made = {class}::{}({}); {} made }}",
        constructor.name,
        arguments.join(", "),
        stored.collect::<String>()
    )
}

impl Glue<'_> {
    fn output(&self, place: usize, value: &str, declared: &Type) -> String {
        match (declared, &self.0.target.wrapper) {
            (Type::Own(_), Some(wrapper)) if wrapper.is_printed() => {
                format!("call.output({place}, &{value}.to_string());")
            }
            (Type::Own(_), Some(Wrapper { field: Some(field), .. })) => {
                format!("call.output({place}, &{value}.{});", field.name)
            }
            _ if declared.cell().is_scalar() || *declared == Type::Text => {
                format!("call.output({place}, &{value});")
            }
            _ => String::new(),
        }
    }

    fn call(&self, slots: &[Parameter]) -> String {
        let Subject { target, outline, .. } = self.0;
        let Signature { name, owner, is_operator, is_on_a_reference, .. } = &target.function;
        let passed = |(nth, slot): (usize, &Parameter)| match (slot.is_by_address, slot.is_const) {
            (true, true) => format!("&a{nth}"),
            (true, false) => format!("&mut a{nth}"),
            (false, _) => format!("a{nth}"),
        };
        let mut arguments: Vec<_> = slots.iter().enumerate().map(passed).collect();
        let class =
            owner.as_ref().and_then(|it| outline.class(it)).map(path_of).unwrap_or_default();
        let callee = match &target.receiver {
            _ if *is_operator => {
                return format!(
                    "{}a0 * {}",
                    if *is_on_a_reference { "&" } else { "" },
                    arguments[1]
                );
            }
            _ if target.has_receiver_as_argument() => format!("{}.{name}", arguments.remove(0)),
            Receiver::Unneeded if owner.is_some() => format!("{class}::{name}"),
            Receiver::Unneeded => name.clone(),
            _ => format!("{class}::default().{name}"),
        };
        format!("{callee}({})", arguments.join(", "))
    }

    fn definition(&self) -> String {
        let target = &self.0.target;
        let (slots, mut making, mut outputs) =
            (target.slots(), String::new(), self.output(0, "result", &target.function.returns));
        for (nth, slot) in slots.iter().enumerate() {
            let argument = format!("call.arguments[{nth}]");
            let value = match &target.wrapper {
                Some(wrapper) if matches!(slot.declared, Type::Own(_)) => {
                    object(wrapper, &argument)
                }
                _ => format!("{argument}.make::<{}>()", slot.spelling),
            };
            making += &format!("let mut a{nth} = std::hint::black_box({value});\n");
            let is_changed_receiver = nth == 0
                && target.has_receiver_as_argument()
                && target.function.returns == Type::Nothing;
            if slot.is_by_address && !slot.is_const || is_changed_receiver {
                outputs += &self.output(nth + 1, &format!("a{nth}"), &slot.declared);
            }
        }
        if let Some(counter) = &target.settings.counter {
            making += &format!("unsafe {{ {counter} = 0 }};\n");
            outputs += &format!("call.counter = Some(unsafe {{ {counter} }} as u64);");
        }
        format!(
            "\nmod mulscope;\nfn main() {{ mulscope::serve(|call| {{\n{making}call.start();\n\
             {{ let result = std::hint::black_box({});\nif call.is_last {{ call.stop(); {outputs} call.start(); }} }}\ncall.stop();\n}}) }}\n",
            self.call(&slots)
        )
    }

    fn length(&self, value: &str, declared: &Type) -> String {
        match (declared, &self.0.target.wrapper) {
            (Type::Sequence(_) | Type::Text | Type::Block(..), _) => format!("{value}.len()"),
            (Type::Own(_), Some(Wrapper { sizes, .. })) if !sizes.is_empty() => {
                format!("({value}.{} as usize)", sizes[0].0)
            }
            (Type::Own(_), Some(Wrapper { field: Some(field), .. })) => {
                format!("{value}.{}.len()", field.name)
            }
            _ => "0usize".into(),
        }
    }
}

impl Rewriter for Glue<'_> {
    fn setting(&self, original: &str, setting: Setting) -> String {
        let value = match setting {
            Setting::Cutoff => "crate::mulscope::cutoff()".into(),
            Setting::Size => "crate::mulscope::size()".into(),
            Setting::Held(value) => value.to_string(),
        };
        format!("crate::mulscope::like(&{original}, {value})")
    }

    fn watch(&self, nth: usize, watched: &Watched) -> [String; 2] {
        let function = &watched.function;
        // A generic number cannot be converted.
        let is_generic = !function.generics.is_empty();
        let length = |name: &String| match function.parameters.iter().find(|it| it.name == *name) {
            Some(it) if it.declared.is_word() && !it.is_by_address && !is_generic => {
                format!("crate::mulscope::digits({name} as i128)")
            }
            Some(it) => self.length(name, &it.declared),
            None => self.length("self", &function.receiver().declared),
        };
        let longer = watched
            .operands
            .iter()
            .fold("0usize".into(), |all: String, name| format!("{all}.max({})", length(name)));
        let size = watched.size.as_ref().map_or(longer, |size| format!("{size} as usize"));
        [format!(" let _mulscope = crate::mulscope::enter({nth}, {size}); "), String::new()]
    }
}

impl Language for Rust {
    fn traits(&self) -> Traits {
        Traits {
            name: "Rust",
            endings: &["rs"],
            counts_operations: false,
            needs_warming: false,
            float_slips: "a cast to f64",
        }
    }

    fn outline(&self, function: &mut Function, _: Limits) -> Result<Outline, BadInput> {
        function.compiler =
            Some(build::find_tool(function.compiler.as_deref(), &["rustc"], "install Rust")?);
        describe::describe(&function.file)
    }

    fn build(
        &self,
        subject: &Subject,
        purpose: Purpose,
        limits: Limits,
    ) -> Result<Launch, BadInput> {
        let (glue, text) = (Glue(subject), &subject.outline.texts[0]);
        let is_parallel = rewrite::is_parallel(subject, &["spawn"]);
        let mut edits =
            rewrite::edits(subject, 0, if is_parallel { Purpose::Timing } else { purpose }, &glue);
        edits.extend(
            describe::main_name(text).map(|bytes| Edit { bytes, text: "users_main".into() }),
        );
        let copy = rewrite::edited(text, edits) + &glue.definition();
        let harness = format!("harness{}", std::env::consts::EXE_SUFFIX);
        let mut words = rustc(&subject.function);
        words.extend((purpose == Purpose::Checking).then(|| "-Cdebug-assertions".into()));
        words.extend([format!("{FOLDER}/user.rs"), "-o".into(), format!("{FOLDER}/{harness}")]);
        let files = vec![
            ("user.rs".into(), copy),
            ("mulscope.rs".into(), include_str!("runtime.rs").into()),
        ];
        let folder = Recipe { files, words }.build(limits)?;
        Ok(Launch {
            words: vec![folder.join(harness).to_string_lossy().into()],
            input: String::new(),
        })
    }

    fn complaint(
        &self,
        function: &Function,
        outline: &Outline,
        limits: Limits,
    ) -> Option<BadInput> {
        let mut words = rustc(function);
        words.extend(
            [
                "--crate-type=lib",
                "--emit=metadata",
                "--out-dir",
                FOLDER,
                &format!("{FOLDER}/user.rs"),
            ]
            .map(String::from),
        );
        let recipe = Recipe { files: vec![("user.rs".into(), outline.texts[0].clone())], words };
        let Err(Unbuilt::Rejected(printed)) = recipe.build(limits) else { return None };
        let line = |line: &str| match line.split_once("user.rs:") {
            Some((_, place)) => format!(" --> {}:{place}\n", function.file.display()),
            None => format!("{line}\n"),
        };
        Some(build::first_lines(build::REJECTED, &printed.lines().map(line).collect::<String>()))
    }

    fn toolchain(&self, function: &Function, limits: Limits) -> Option<String> {
        build::version(function.compiler.as_ref()?, &flags(function), limits)
    }

    fn wrapper(&self, function: &Signature, kind: Written) -> String {
        let (operand, result) = match kind {
            Written::Integer => ("&str", "String"),
            Written::Polynomial => ("&[i64]", "Vec<i64>"),
            Written::Matrix => ("&[Vec<i64>]", "Vec<Vec<i64>>"),
        };
        format!(
            "fn product(a: {operand}, b: {operand}) -> {result} {{\n    {}\n}}",
            wrapped_call(function)
        )
    }
}
