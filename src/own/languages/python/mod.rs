//! Python. Its own parser describes the file, and one interpreter serves the function.

use std::path::{Path, PathBuf};

use serde_json::json;

use super::language::{Language, Limits, Subject, Traits};
use crate::contestant::family::Written;
use crate::error::{BadInput, bad_input};
use crate::own::calling::outline::{Outline, Signature};
use crate::own::connection::{Connection, Launch};
use crate::own::process::clock::Deadline;
use crate::own::request::{Function, Purpose};
use crate::own::runner::{LOADING, NoAnswer};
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
    fn traits(&self) -> Traits {
        Traits {
            name: "Python",
            endings: &["py", "pyw", "ipynb"],
            counts_operations: true,
            needs_warming: false,
            float_slips: "/ for //, or math.pow for **",
        }
    }

    fn outline(&self, function: &mut Function, limits: Limits) -> Result<Outline, BadInput> {
        let (memory, deadline) = (limits.memory, Deadline::after(LOADING, limits.interrupt));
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

    fn build(&self, subject: &Subject, _: Purpose, _: Limits) -> Result<Launch, BadInput> {
        let Subject { function, outline, target, .. } = subject;
        let target = json!({
            "name": target.function.name,
            "owner": target.function.owner,
            "receiver": target.receiver,
            "knob": target.settings.knob,
            "held": target.settings.held,
            "types": outline.types.iter().map(|class| &class.name).collect::<Vec<_>>(),
        });
        let interpreter = function.python.as_deref().unwrap_or(Path::new(INTERPRETERS[0]));
        Ok(launch(interpreter, &["serve", &function.file.to_string_lossy(), &target.to_string()]))
    }

    fn wrapper(&self, function: &Signature, _: Written) -> String {
        let names: Vec<_> = function.required().map(|parameter| parameter.name.as_str()).collect();
        format!(
            "def product(a, b):\n    return {}({})  # with a, b and what else it needs",
            function.full_name(),
            names.join(", ")
        )
    }
}
