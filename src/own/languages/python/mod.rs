//! Starting an interpreter with the adapter, which serves a user's function.

use crate::contestant::family::Family;
use crate::own::process::clock::Deadline;
use crate::own::request::{Form, Function};
use crate::own::runner::NoAnswer;
use crate::own::server::{Greeting, Launch, Server};
use crate::text::escape::shown_path;

const ADAPTER: &str = include_str!("adapter.py");
const INTERPRETERS: [&str; 3] = ["python3", "python", "py"];

/// The adapter comes on standard input, since a command line on Windows is too short for it. The
/// current folder leaves the path, so that a user's `ast.py` is not taken for Python's.
fn bootstrap() -> String {
    format!(
        "import sys; sys.version_info < (3, 8) and sys.exit('mulscope needs Python 3.8 or later'); \
         sys.path[:] = filter(None, sys.path); exec(sys.stdin.buffer.read({}))",
        ADAPTER.len()
    )
}

pub fn launch(function: &Function, family: &Family) -> Launch {
    let python = function
        .python
        .as_ref()
        .map_or(INTERPRETERS[0].into(), |path| path.to_string_lossy().into());
    let form =
        |Form { name, is_sized, .. }| if is_sized { format!("{name},size") } else { name.into() };
    let words = vec![
        python,
        "-B".into(),
        "-c".into(),
        bootstrap(),
        function.file.to_string_lossy().into(),
        function.name.clone().unwrap_or_default(),
        family.prefix.into(),
        function.form.map(form).unwrap_or_default(),
        function.knob.clone().unwrap_or_default() + if function.may_lack_knob { "?" } else { "" },
    ];
    Launch::Adapter(words, ADAPTER)
}

/// Starts the function's server, and fills in all that was found out, so that a later start repeats it.
pub fn start(
    function: &mut Function,
    family: &Family,
    memory: crate::own::process::memory::MemoryLimit,
    deadline: Deadline,
) -> Result<(Server, Greeting), NoAnswer> {
    let pythons =
        function.python.clone().map_or(INTERPRETERS.map(Into::into).into(), |own| vec![own]);
    for python in &pythons {
        function.python = Some(python.clone());
        let mut server = Server::new(launch(function, family), memory);
        let greeting = match server.start(deadline) {
            Err(NoAnswer::Unstarted(why)) if why.starts_with("there is no program") => continue,
            greeting => greeting?,
        };
        let about = |key| greeting.about(key).first().map(|value| value.to_string());
        let is_sized = function.form.is_some_and(|form| form.is_sized);
        function.form =
            about("form").and_then(|name| Some(Form { is_sized, ..name.parse().ok()? }));
        (function.name, function.knob) = (about("name"), about("knob"));
        server.relaunch_as(launch(function, family));
        return Ok((server, greeting));
    }
    Err(NoAnswer::Unstarted(match &pythons[..] {
        [own] => format!("there is no Python at {}", shown_path(own)),
        _ => "--function needs Python 3.8 or later, and there is no python3 on the PATH; install it, or give --python PATH".into(),
    }))
}
