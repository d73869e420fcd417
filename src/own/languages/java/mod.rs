//! Java. One harness calls any method by reflection, so only the user's files are compiled anew.

mod describe;

use std::path::{Path, PathBuf};

use super::build::{self, FOLDER, Recipe, Unbuilt};
use super::language::{Language, Limits, Subject, Traits, wrapped_call};
use super::rewrite::{self, Rewriter, Setting};
use crate::contestant::family::Written;
use crate::error::BadInput;
use crate::own::calling::outline::{Outline, Parameter, Signature};
use crate::own::calling::target::{Receiver, Target};
use crate::own::calling::watched::Watched;
use crate::own::calling::wrapper::{Part, Wrapper};
use crate::own::connection::Launch;
use crate::own::request::{Function, Purpose};

/// The compiler runs for a second, which is too short for the optimising one to pay.
const QUICK_COMPILER: [&str; 6] = [
    "-J-XX:TieredStopAtLevel=1",
    "-J-XX:+UseSerialGC",
    "-J-XX:-UsePerfData",
    "-proc:none",
    "-encoding",
    "UTF-8",
];
/// Without these it would leave a file behind, and stop saying where an exception comes from.
const RUNTIME: [&str; 3] =
    ["-XX:-UsePerfData", "-XX:-OmitStackTraceInFastThrow", "-Dsun.reflect.noInflation=true"];
const THREADS: [&str; 6] =
    ["Thread", "ForkJoinPool", "Executors", "parallel", "parallelStream", "fork"];

pub struct Java;

fn text(path: &Path) -> String {
    path.to_string_lossy().into()
}

fn javac(function: &Function) -> Vec<String> {
    function.compiler.iter().map(|it| text(it)).chain(QUICK_COMPILER.map(String::from)).collect()
}

/// The `java` of the same kit as the compiler.
fn runtime(function: &Function) -> PathBuf {
    let beside = function
        .compiler
        .as_ref()
        .and_then(|it| which::which(it.canonicalize().ok()?.with_file_name("java")).ok());
    beside.unwrap_or("java".into())
}

fn build_harness(function: &Function, limits: Limits) -> Result<PathBuf, Unbuilt> {
    let words =
        [javac(function), vec!["-d".into(), FOLDER.into(), format!("{FOLDER}/Harness.java")]]
            .concat();
    Recipe { files: vec![("Harness.java".into(), include_str!("Harness.java").into())], words }
        .build(limits)
}

/// Compiles these texts, which stand for the outline's files.
fn compile(
    function: &Function,
    outline: &Outline,
    texts: Vec<String>,
    limits: Limits,
) -> Result<[PathBuf; 2], Unbuilt> {
    let harness = build_harness(function, limits)?;
    let root = describe::source_root(&outline.files[0], &outline.texts[0]);
    let mut words = javac(function);
    words.extend(
        ["-nowarn", "-d", FOLDER, "-cp", &text(&harness), "-sourcepath", &text(&root)]
            .map(String::from),
    );
    words.extend(function.flags.iter().flatten().cloned());
    let mut files = Vec::new();
    for (nth, source) in texts.into_iter().enumerate() {
        let own_name =
            || outline.files[nth].file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let name = format!(
            "source-{nth}/{}.java",
            describe::public_class(&source).unwrap_or_else(own_name)
        );
        words.push(format!("{FOLDER}/{name}"));
        files.push((name.into(), source));
    }
    Ok([harness, Recipe { files, words }.build(limits)?])
}

/// With the user's file in place of its copy.
fn in_users_terms(printed: &str, function: &Function, outline: &Outline) -> String {
    let line = |line: &str| {
        let (nth, rest) = line.split_once("/source-")?.1.split_once('/')?;
        let file = outline
            .files
            .get(nth.parse::<usize>().ok()?)
            .filter(|_| nth != "0")
            .unwrap_or(&function.file);
        Some(format!("{}:{}", file.display(), rest.split_once(':')?.1))
    };
    printed.lines().map(|own| line(own).unwrap_or(own.into()) + "\n").collect()
}

fn part_name(part: &Part) -> String {
    match part {
        Part::Numbers => "numbers".into(),
        Part::Rows => "rows".into(),
        Part::Columns => "columns".into(),
        Part::Degree => "degree".into(),
        Part::Constant(value) => value.to_string(),
    }
}

fn type_names(parameters: &[Parameter]) -> String {
    parameters.iter().map(|it| it.spelling.as_str()).collect::<Vec<_>>().join(",")
}

fn wrapper_settings(wrapper: &Wrapper) -> Vec<String> {
    let mut stores = Vec::new();
    if let Some(field) = wrapper.field.as_ref().filter(|_| !wrapper.takes_numbers()) {
        stores.push(format!("{}:numbers", field.name));
        let unset = wrapper.sizes.iter().filter(|_| wrapper.parts.is_empty());
        stores.extend(unset.map(|(name, part)| format!("{name}:{}", part_name(part))));
    }
    let mut settings = vec![
        format!(
            "constructor={}",
            wrapper.constructor.as_ref().map_or(String::new(), |it| type_names(&it.parameters))
        ),
        format!("parts={}", wrapper.parts.iter().map(part_name).collect::<Vec<_>>().join(",")),
        format!("stores={}", stores.join(",")),
    ];
    settings.extend(
        wrapper
            .field
            .iter()
            .filter(|_| !wrapper.is_printed())
            .map(|field| format!("field={}", field.name)),
    );
    settings
}

/// What `Harness.java` is told of the target.
fn settings(target: &Target) -> Result<Vec<String>, BadInput> {
    let Signature { name, owner, scope, parameters, .. } = &target.function;
    let class = scope[1..].iter().chain(owner).cloned().collect::<Vec<_>>().join("$");
    let class = if scope[0].is_empty() { class } else { format!("{}.{class}", scope[0]) };
    let mut settings = vec![
        format!("class={class}"),
        format!("method={name}"),
        format!("types={}", type_names(parameters)),
    ];
    match &target.receiver {
        Receiver::New(values) => {
            let values: Vec<_> = values
                .iter()
                .map(|it| if it.is_null() { "cutoff".into() } else { it.to_string() })
                .collect();
            settings.extend(["receiver=new".into(), format!("helper={}", values.join(","))]);
        }
        Receiver::Blank => return Err(format!("cannot tell how to make a {class}").into()),
        Receiver::Unneeded if target.has_receiver_as_argument() => {
            settings.push("receiver=argument".into())
        }
        Receiver::Unneeded => settings.push("receiver=none".into()),
    }
    settings.extend(target.wrapper.iter().flat_map(wrapper_settings));
    settings.extend(target.settings.counter.iter().map(|counter| format!("counter={counter}")));
    Ok(settings)
}

impl Rewriter for Java {
    fn setting(&self, _: &str, setting: Setting) -> String {
        match setting {
            Setting::Cutoff => "mulscope.Harness.cutoff".into(),
            Setting::Size => "mulscope.Harness.size".into(),
            Setting::Held(value) => value.to_string(),
        }
    }

    fn watch(&self, nth: usize, watched: &Watched) -> [String; 2] {
        let operand =
            |name: &String| format!(", (Object) {}", if name.is_empty() { "this" } else { name });
        let (size, operands) = (
            watched.size.as_deref().unwrap_or("-1"),
            watched.operands.iter().map(operand).collect::<String>(),
        );
        [
            format!(" mulscope.Harness.enter({nth}, (long) {size}{operands}); try {{ "),
            format!(" }} finally {{ mulscope.Harness.leave({nth}); }} "),
        ]
    }
}

impl Language for Java {
    fn traits(&self) -> Traits {
        Traits {
            name: "Java",
            endings: &["java"],
            counts_operations: false,
            needs_warming: true,
            float_slips: "Math.pow, which gives a double",
        }
    }

    fn outline(&self, function: &mut Function, _: Limits) -> Result<Outline, BadInput> {
        function.compiler =
            Some(build::find_tool(function.compiler.as_deref(), &["javac"], "install a JDK")?);
        describe::describe(&function.file)
    }

    fn build(
        &self,
        subject: &Subject,
        purpose: Purpose,
        limits: Limits,
    ) -> Result<Launch, BadInput> {
        let Subject { function, outline, target, .. } = subject;
        let purpose =
            if rewrite::is_parallel(subject, &THREADS) { Purpose::Timing } else { purpose };
        let edited = |(nth, text): (usize, &String)| {
            rewrite::edited(text, rewrite::edits(subject, nth, purpose, self))
        };
        let folders = compile(
            function,
            outline,
            outline.texts.iter().enumerate().map(edited).collect(),
            limits,
        )?;
        let path = std::env::join_paths(folders).map_err(|why| why.to_string())?;
        let mut words = vec![text(&runtime(function))];
        words.extend(
            RUNTIME
                .into_iter()
                .chain(["-cp", &path.to_string_lossy(), "mulscope.Harness"])
                .map(String::from),
        );
        words.extend(settings(target)?);
        Ok(Launch { words, input: String::new() })
    }

    fn complaint(
        &self,
        function: &Function,
        outline: &Outline,
        limits: Limits,
    ) -> Option<BadInput> {
        let Err(Unbuilt::Rejected(printed)) =
            compile(function, outline, outline.texts.clone(), limits)
        else {
            return None;
        };
        Some(build::first_lines(build::REJECTED, &in_users_terms(&printed, function, outline)))
    }

    fn toolchain(&self, function: &Function, limits: Limits) -> Option<String> {
        build::version(
            function.compiler.as_ref()?,
            function.flags.as_deref().unwrap_or_default(),
            limits,
        )
    }

    fn wrapper(&self, function: &Signature, kind: Written) -> String {
        let operand = match kind {
            Written::Integer => "String",
            Written::Polynomial => "long[]",
            Written::Matrix => "long[][]",
        };
        format!(
            "static {operand} product({operand} a, {operand} b) {{\n    {};\n    return /* its product */;\n}}",
            wrapped_call(function)
        )
    }
}
