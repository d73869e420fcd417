//! C and C++, by GCC or Clang. The user's file is included in a generated one, with its `main` renamed.

mod declared;
mod describe;
mod glue;

use std::path::{Path, PathBuf};

use super::build::{self, FOLDER, Recipe, Unbuilt};
use super::language::{Language, Limits, Subject, Traits, wrapped_call};
use super::rewrite;
use crate::contestant::family::Written;
use crate::error::BadInput;
use crate::own::calling::outline::{Outline, Signature};
use crate::own::connection::Launch;
use crate::own::request::{Function, Purpose};
use glue::Glue;

pub struct CFamily {
    is_cpp: bool,
}

pub const C: CFamily = CFamily { is_cpp: false };
pub const CPP: CFamily = CFamily { is_cpp: true };

/// A length of 0, a null pointer with a length of 0, and a shift into the sign do what everyone expects.
const SANITISERS: [&str; 4] = [
    "-fsanitize=address,undefined",
    "-fno-sanitize=vla-bound,nonnull-attribute,shift-base,vptr",
    "-fno-sanitize-recover=all",
    "-g1",
];
/// A header, and the flags that it needs.
const LIBRARIES: [(&str, &[&str]); 5] = [
    ("omp.h", &["-fopenmp"]),
    ("immintrin.h", &["-march=native"]),
    ("x86intrin.h", &["-march=native"]),
    ("gmpxx.h", &["-lgmpxx", "-lgmp"]),
    ("gmp.h", &["-lgmp"]),
];
const THREADS: [&str; 4] = ["pthread_create", "thread", "async", "omp_set_num_threads"];

fn text(path: &Path) -> String {
    path.to_string_lossy().into()
}

/// As a string in the language.
fn quoted(path: &Path) -> String {
    format!("\"{}\"", text(path).replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

/// Where a file's copy goes. The copies lie to each other as the files do, so their includes find each other.
fn copy_of(file: &Path) -> PathBuf {
    let names = file.components().filter(|part| matches!(part, std::path::Component::Normal(_)));
    Path::new("user").join(names.collect::<PathBuf>())
}

/// If not, linking or generating the user's own code failed, which a check of its syntax cannot show.
fn is_fault_of_the_glue(printed: &str) -> bool {
    printed
        .lines()
        .find(|line| line.contains("error:"))
        .is_some_and(|line| line.contains("/building-"))
}

impl CFamily {
    fn compiler(&self, function: &Function) -> String {
        function.compiler.as_deref().map(text).unwrap_or_default()
    }

    fn ending(&self) -> &'static str {
        if self.is_cpp { "cpp" } else { "c" }
    }

    fn flags(&self, function: &Function) -> Vec<String> {
        function.flags.clone().unwrap_or(vec!["-O2".into()])
    }

    /// The compiler with what every build of these files needs. The user's flags follow, and so prevail.
    fn command(&self, function: &Function, outline: &Outline) -> Vec<String> {
        let standard = if self.is_cpp { "-std=gnu++17" } else { "-std=gnu17" };
        let mut words =
            vec![self.compiler(function), standard.into(), "-w".into(), "-pthread".into()];
        let folders =
            crate::compact::distinct(outline.files.iter().filter_map(|file| file.parent()));
        for folder in folders {
            words.extend([
                "-iquote".into(),
                format!("{FOLDER}/{}", text(&copy_of(folder))),
                "-iquote".into(),
                text(folder),
            ]);
        }
        words
    }

    fn libraries(&self, outline: &Outline) -> Vec<String> {
        let used = LIBRARIES
            .iter()
            .filter(|(header, _)| outline.libraries.iter().any(|own| own == header));
        used.flat_map(|(_, flags)| *flags).chain(&["-lm"]).map(|&flag| flag.into()).collect()
    }

    /// Whether the compiler has the sanitisers, and a program that has them runs on this system.
    fn has_sanitisers(&self, function: &Function, limits: Limits) -> bool {
        let mut words =
            vec![self.compiler(function), "-x".into(), "c".into(), format!("{FOLDER}/empty.c")];
        words.extend(["-o".into(), format!("{FOLDER}/empty")].into_iter().chain(self.sanitisers()));
        let source = "const char *__asan_default_options(void) { return \"detect_leaks=0\"; }\nint main(void) { return 0; }\n";
        let recipe = Recipe { files: vec![("empty.c".into(), source.into())], words };
        recipe
            .build(limits)
            .and_then(|folder| build::run(&[text(&folder.join("empty"))], None, limits))
            .is_ok()
    }

    fn sanitisers(&self) -> Vec<String> {
        // Older sanitisers crash at random in a position-independent program under a newer Linux.
        let fixed = cfg!(target_os = "linux").then_some("-no-pie");
        SANITISERS.into_iter().chain(fixed).map(String::from).collect()
    }

    /// The copies of the user's files, and one generated file for each that is compiled by itself.
    fn sources(
        &self,
        subject: &Subject,
        purpose: Purpose,
    ) -> (Vec<(PathBuf, String)>, Vec<PathBuf>) {
        let Subject { outline, target, .. } = subject;
        let glue = Glue { subject, is_cpp: self.is_cpp };
        let is_parallel = rewrite::is_parallel(subject, &THREADS)
            || outline.libraries.iter().any(|it| it == "omp.h");
        let purpose = if is_parallel { Purpose::Timing } else { purpose };
        let mut files = Vec::new();
        for (nth, path) in outline.files.iter().enumerate() {
            let edited =
                rewrite::edited(&outline.texts[nth], rewrite::edits(subject, nth, purpose, &glue));
            files.push((copy_of(path), format!("#line 1 {}\n{edited}\n", quoted(path))));
        }
        // A function that is defined in a header is reached through the file that the user named.
        let home =
            Some(target.function.file).filter(|file| outline.units.contains(file)).unwrap_or(0);
        let is_printed = target.wrapper.as_ref().is_some_and(|wrapper| wrapper.is_printed());
        let mut units = Vec::new();
        for &nth in &outline.units {
            let headers = if is_printed && nth == home { "#include <sstream>\n" } else { "" };
            let included = quoted(&copy_of(&outline.files[nth]));
            let call = if nth == home { glue.definition() } else { String::new() };
            let unit = format!(
                "{headers}#include \"runtime.h\"\n#define main ms_main{nth}\n#include {included}\n#undef main\n{call}"
            );
            units.push(PathBuf::from(format!("mulscope{nth}.{}", self.ending())));
            files.push((units[units.len() - 1].clone(), unit));
        }
        units.push(format!("runtime.{}", self.ending()).into());
        files.push((units[units.len() - 1].clone(), include_str!("runtime.c").into()));
        files.push(("runtime.h".into(), include_str!("runtime.h").into()));
        (files, units)
    }
}

impl Language for CFamily {
    fn traits(&self) -> Traits {
        Traits {
            name: if self.is_cpp { "C++" } else { "C" },
            endings: if self.is_cpp {
                &["cpp", "cc", "cxx", "c++", "hpp", "hh", "hxx", "h"]
            } else {
                &["c"]
            },
            counts_operations: false,
            needs_warming: false,
            float_slips: "pow, which gives a double",
        }
    }

    fn outline(&self, function: &mut Function, _: Limits) -> Result<Outline, BadInput> {
        let (usual, grammar) = match self.is_cpp {
            true => (["c++", "g++", "clang++"], tree_sitter_cpp::LANGUAGE),
            false => (["cc", "gcc", "clang"], tree_sitter_c::LANGUAGE),
        };
        function.compiler =
            Some(build::find_tool(function.compiler.as_deref(), &usual, "install GCC or Clang")?);
        describe::describe(&grammar.into(), &function.file)
    }

    fn build(
        &self,
        subject: &Subject,
        purpose: Purpose,
        limits: Limits,
    ) -> Result<Launch, BadInput> {
        let Subject { function, outline, .. } = subject;
        let (files, units) = self.sources(subject, purpose);
        let mut words = self.command(function, outline);
        words.extend(self.is_cpp.then(|| "-fno-access-control".into()));
        let is_sanitised = purpose == Purpose::Checking && self.has_sanitisers(function, limits);
        // Sanitised code takes far longer to optimise, and is not timed.
        let quick = (is_sanitised && function.flags.is_none()).then(|| vec!["-O1".into()]);
        words.extend(quick.unwrap_or(self.flags(function)));
        words.extend(self.sanitisers().into_iter().filter(|_| is_sanitised));
        words.extend(units.iter().map(|unit| format!("{FOLDER}/{}", text(unit))));
        // A library must follow what uses it.
        words.extend(
            self.flags(function)
                .into_iter()
                .filter(|flag| flag.starts_with("-l") || flag.ends_with(".a")),
        );
        words.extend(self.libraries(outline));
        words.extend(["-o".into(), format!("{FOLDER}/harness")]);
        let folder = Recipe { files, words }.build(limits).map_err(|unbuilt| match unbuilt {
            Unbuilt::Rejected(printed) if !is_fault_of_the_glue(&printed) => {
                build::first_lines("it cannot be built", &printed)
            }
            other => other.into(),
        })?;
        Ok(Launch { words: vec![text(&folder.join("harness"))], input: String::new() })
    }

    fn complaint(
        &self,
        function: &Function,
        outline: &Outline,
        limits: Limits,
    ) -> Option<BadInput> {
        let mut words = self.command(function, outline);
        words.extend(self.flags(function).into_iter().chain(self.libraries(outline)));
        words.extend(
            ["-fsyntax-only", "-x", if self.is_cpp { "c++" } else { "c" }].map(String::from),
        );
        let helpers = outline.units.iter().skip(1).map(|&nth| &outline.files[nth]);
        // A name such as -x.c must not be taken for a flag.
        let named =
            if text(&function.file).starts_with('-') { &outline.files[0] } else { &function.file };
        words.extend([named].into_iter().chain(helpers).map(|file| text(file)));
        build::run(&words, None, limits)
            .err()
            .filter(|it| matches!(it, Unbuilt::Rejected(_)))
            .map(BadInput::from)
    }

    fn toolchain(&self, function: &Function, limits: Limits) -> Option<String> {
        build::version(function.compiler.as_ref()?, &self.flags(function), limits)
    }

    fn wrapper(&self, function: &Signature, kind: Written) -> String {
        let head = match (self.is_cpp, kind) {
            (true, Written::Integer) => "std::string product(std::string a, std::string b)",
            (true, Written::Polynomial) => {
                "std::vector<long long> product(std::vector<long long> a, std::vector<long long> b)"
            }
            (true, Written::Matrix) => {
                "using Rows = std::vector<std::vector<long long>>;\nRows product(Rows a, Rows b)"
            }
            (false, Written::Integer) => "void product(const char *a, const char *b, char *result)",
            (false, Written::Polynomial) => {
                "void product(const long *a, int an, const long *b, int bn, long *result)"
            }
            (false, Written::Matrix) => "void product(int n, long **a, long **b, long **result)",
        };
        let last = if self.is_cpp {
            "return /* its product */;"
        } else {
            "/* copy its product into result */"
        };
        format!("{head} {{\n    {};\n    {last}\n}}", wrapped_call(function))
    }
}
