//! JavaScript, by Node.js. Only the definitions run, with the statements that set what the function uses.

mod describe;

use super::build::{self, FOLDER, Recipe, Unbuilt};
use super::language::{Language, Limits, Subject, Traits, wrapped_call};
use super::rewrite::{self, Rewriter, Setting};
use crate::contestant::family::Written;
use crate::error::BadInput;
use crate::own::calling::outline::{Outline, Signature};
use crate::own::calling::watched::Watched;
use crate::own::connection::Launch;
use crate::own::request::{Function, Purpose};

pub struct JavaScript;

fn node(function: &Function) -> Vec<String> {
    let program = function.compiler.iter().map(|it| it.to_string_lossy().into_owned());
    program.chain(function.flags.iter().flatten().cloned()).collect()
}

/// The statement at the end of the copy, which hands the harness what it calls.
fn handover(Subject { outline, target, .. }: &Subject) -> String {
    let Signature { name, owner, has_receiver, .. } = &target.function;
    let product = match owner {
        Some(owner) if *has_receiver => format!("{owner}.prototype.{name}"),
        Some(owner) => format!("{owner}.{name}"),
        None => name.clone(),
    };
    let classes: Vec<_> = outline.types.iter().map(|class| class.name.as_str()).collect();
    // In a browser's script, `this.helper` is a function of the top level.
    let top_level = outline
        .functions
        .iter()
        .filter(|it| it.is_callable && it.owner.is_none() && !it.name.contains('.'));
    let getters: Vec<_> =
        top_level.map(|it| format!("get {0}() {{ return {0}; }}", it.name)).collect();
    let this = owner.clone().unwrap_or(format!("{{ {} }}", getters.join(", ")));
    let counter = target.settings.counter.as_ref();
    let (reset, read) = counter.map_or((String::new(), "undefined".into()), |it| {
        (format!("{it} = 0"), format!("Number({it})"))
    });
    format!(
        "\n;return {{ product: {product}, owner: {this}, classes: {{ {} }}, resetCounter() {{ {reset} }}, counter: () => {read} }};\n",
        classes.join(", ")
    )
}

impl Rewriter for JavaScript {
    fn setting(&self, original: &str, setting: Setting) -> String {
        let value = match setting {
            Setting::Cutoff => "__mulscope.cutoff".into(),
            Setting::Size => "__mulscope.size".into(),
            Setting::Held(value) => value.to_string(),
        };
        format!("(typeof {original} === 'bigint' ? BigInt({value}) : {value})")
    }

    fn watch(&self, nth: usize, watched: &Watched) -> [String; 2] {
        let operands: Vec<_> = watched
            .operands
            .iter()
            .map(|name| if name.is_empty() { "this" } else { name })
            .collect();
        let size = watched.size.as_deref().unwrap_or("NaN");
        [
            format!(" __mulscope.enter({nth}, {size}, [{}]); try {{ ", operands.join(", ")),
            format!(" ; }} finally {{ __mulscope.leave({nth}); }} "),
        ]
    }
}

impl Language for JavaScript {
    fn traits(&self) -> Traits {
        Traits {
            name: "JavaScript",
            endings: &["js", "mjs", "cjs"],
            counts_operations: false,
            needs_warming: true,
            float_slips: "a Number where a BigInt is needed",
        }
    }

    fn outline(&self, function: &mut Function, _: Limits) -> Result<Outline, BadInput> {
        function.compiler = Some(build::find_tool(
            function.compiler.as_deref(),
            &["node", "nodejs"],
            "install Node.js",
        )?);
        describe::describe(&function.file)
    }

    fn build(
        &self,
        subject: &Subject,
        purpose: Purpose,
        limits: Limits,
    ) -> Result<Launch, BadInput> {
        let Subject { function, outline, target, .. } = subject;
        let (text, product) = (&outline.texts[0], &target.function);
        let classes = outline.types.iter().map(|class| &class.name);
        let roots: Vec<_> = classes
            .chain([&product.name])
            .chain(&product.owner)
            .chain(&target.settings.counter)
            .map(String::as_str)
            .collect();
        let edits = describe::selection(text, &roots, &product.name)
            .into_iter()
            .chain(rewrite::edits(subject, 0, purpose, self));
        let copy = rewrite::edited(text, edits.collect()) + &handover(subject);
        let files = vec![
            ("user.js".into(), copy),
            ("harness.cjs".into(), include_str!("harness.js").into()),
        ];
        let folder = Recipe { files, words: Vec::new() }.build(limits)?;
        let settings = serde_json::json!({ "receiver": target.receiver, "is_on_an_argument": target.has_receiver_as_argument() });
        let paths = [folder.join("harness.cjs"), folder.join("user.js"), outline.files[0].clone()];
        let mut words = node(function);
        words.extend(
            paths
                .iter()
                .map(|path| path.to_string_lossy().into_owned())
                .chain([settings.to_string()]),
        );
        Ok(Launch { words, input: String::new() })
    }

    fn complaint(
        &self,
        function: &Function,
        outline: &Outline,
        limits: Limits,
    ) -> Option<BadInput> {
        // It may be a script or a module, and Node.js goes by the ending.
        let checked = |ending: &str| {
            let name = format!("user.{ending}");
            let words =
                [node(function), vec!["--check".into(), format!("{FOLDER}/{name}")]].concat();
            Recipe { files: vec![(name.into(), outline.texts[0].clone())], words }
                .build(limits)
                .err()
        };
        let (Unbuilt::Rejected(printed), _) = checked("cjs").zip(checked("mjs"))? else {
            return None;
        };
        let (_, from_the_line) = printed.split_once("user.cjs")?;
        let message: Vec<_> = from_the_line
            .lines()
            .take_while(|line| !line.trim_start().starts_with("at "))
            .collect();
        Some(build::first_lines(
            build::REJECTED,
            &format!(
                "{}{} error\n{}",
                function.file.display(),
                message.first()?,
                message[1..].join("\n")
            ),
        ))
    }

    fn toolchain(&self, function: &Function, limits: Limits) -> Option<String> {
        let version = build::version(
            function.compiler.as_ref()?,
            function.flags.as_deref().unwrap_or_default(),
            limits,
        )?;
        Some(format!("Node.js {version}"))
    }

    fn wrapper(&self, function: &Signature, _: Written) -> String {
        format!("function product(a, b) {{\n  return {};\n}}", wrapped_call(function))
    }
}
