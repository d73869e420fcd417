//! Python. Its own parser describes the file, and one interpreter serves the function.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::language::Language;
use crate::error::{BadInput, bad_input};
use crate::own::calling::convention::Target;
use crate::own::calling::outline::Outline;
use crate::own::connection::{Connection, Launch};
use crate::own::process::clock::Deadline;
use crate::own::process::memory::MemoryLimit;
use crate::own::request::Function;
use crate::own::runner::NoAnswer;
use crate::text::escape::shown_path;

const INTERPRETERS: [&str; 3] = ["python3", "python", "py"];

/// Each follows those that it imports.
const HARNESS: [(&str, &str); 8] = [
    ("source", include_str!("harness/source.py")),
    ("script", include_str!("harness/script.py")),
    ("outline", include_str!("harness/outline.py")),
    ("loading", include_str!("harness/loading.py")),
    ("values", include_str!("harness/values.py")),
    ("counting", include_str!("harness/counting.py")),
    ("tracing", include_str!("harness/tracing.py")),
    ("serving", include_str!("harness/serving.py")),
];

/// The harness comes on standard input, since a command line on Windows is too short for it. The
/// current folder leaves the path, so that a user's `ast.py` is not taken for Python's.
const BOOTSTRAP: &str = "import sys; \
    sys.version_info < (3, 8) and sys.exit('mulscope needs Python 3.8 or later'); \
    sys.path[:] = filter(None, sys.path); \
    exec(sys.stdin.buffer.read(int(sys.argv.pop(1))))";

const INSTALLER: &str = "
import types
package = sys.modules['_mulscope'] = types.ModuleType('_mulscope')
for name, text in MODULES:
    module = sys.modules['_mulscope.' + name] = types.ModuleType('_mulscope.' + name)
    module.__package__ = '_mulscope'
    setattr(package, name, module)
    exec(compile(text, name, 'exec'), vars(module))
package.serving.main()
";

pub struct Python;

fn launch(interpreter: &Path, arguments: &[&str]) -> Launch {
    // JSON's strings and lists are Python's too.
    let input = format!("MODULES = {}{INSTALLER}", json!(HARNESS));
    let fixed = [&interpreter.to_string_lossy(), "-B", "-c", BOOTSTRAP, &input.len().to_string()];
    Launch { words: fixed.iter().chain(arguments).map(|&word| word.into()).collect(), input }
}

impl Language for Python {
    fn name(&self) -> &'static str {
        "Python"
    }

    fn endings(&self) -> &'static [&'static str] {
        &["py", "pyw", "ipynb"]
    }

    fn counts_operations(&self) -> bool {
        true
    }

    fn float_slips(&self) -> &'static str {
        "/ for //, or math.pow for **"
    }

    fn outline(
        &self,
        function: &mut Function,
        memory: MemoryLimit,
        deadline: Deadline,
    ) -> Result<Outline, BadInput> {
        let interpreters = match &function.python {
            Some(own) => vec![own.clone()],
            None => INTERPRETERS.map(PathBuf::from).into(),
        };
        for interpreter in &interpreters {
            let launch = launch(interpreter, &["outline", &function.file.to_string_lossy()]);
            let mut connection = match Connection::open(&launch, memory) {
                Err(NoAnswer::Unstarted(why)) if why.starts_with("there is no program") => continue,
                opened => opened?,
            };
            function.python = Some(interpreter.clone());
            let reply = connection.expect("outline", deadline)?;
            return serde_json::from_str(&reply)
                .map_err(|why| bad_input!("it is unreadable: {why}"));
        }
        Err(match &function.python {
            Some(own) => bad_input!("there is no Python at {}", shown_path(own)),
            None => "--function needs Python 3.8 or later, and there is no python3 on the PATH; \
                     install it, or give --python PATH"
                .into(),
        })
    }

    fn launch(&self, function: &Function, outline: &Outline, target: &Target) -> Launch {
        let target = json!({
            "name": target.function.name,
            "owner": target.function.owner,
            "receiver": target.receiver,
            "knob": target.knob,
            "types": outline.types,
        });
        let interpreter = function.python.as_deref().unwrap_or(Path::new(INTERPRETERS[0]));
        launch(interpreter, &["serve", &function.file.to_string_lossy(), &target.to_string()])
    }
}
