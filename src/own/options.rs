//! The options that name a user's programs. The command line and the dashboard's prompt share them.

use std::path::PathBuf;

use regex_lite::Regex;

use super::calling::form::Pass;
use super::calling::knobs::Wanted;
use super::feed::Layout;
use super::languages;
use super::process::memory::MemoryLimit;
use super::request::{Command, FamilyChoice, Function, Purpose, Request, Way};
use super::template::split;
use crate::contestant::arithmetic::Base;
use crate::contestant::family::Family;
use crate::error::{BadInput, bad_input};
use crate::families;
use crate::text::escape::quoted;
use crate::text::suggest::unknown;

/// Each one's name, what it takes, and its help.
#[rustfmt::skip]
pub const OPTIONS: [[&str; 3]; 15] = [
    ["function", "FILE[:NAME]", "A function of two operands in C, C++, Java, JavaScript, Python or Rust; NAME is needed only if the file has several products"],
    ["command", "TEMPLATE", "Any program, run once for each product. {a} {b}, {file} or {a-file} {b-file} are the operands, which otherwise go to its input; also {n} and {cutoff}"],
    ["server", "COMMAND", "A program that times its own calls; `mulscope starter` prints one"],
    ["family", "FAMILY", "What it multiplies: int, poly or mat [default: that of --algos, or else found out]"],
    ["label", "NAME", "A name for the program before it"],
    ["knob", "NAME", "The function's parameter or constant that is its cutoff; tune takes several in turn [default: one named cutoff]"],
    ["pass", "FORM", "How the function takes operands: int, word, str, digits, digits-low, bits, limbs, lists, flat or numpy, and ,size if the size follows [default: found out]"],
    ["python", "PATH", "The interpreter [default: python3]"],
    ["compiler", "PATH", "What builds or runs the function's file [default: c++, cc, javac, node or rustc]"],
    ["flags", "FLAGS", "For that compiler, such as '-O3 -march=native' [default: -O2, or -O for Rust]"],
    ["counter", "NAME", "A global in which the function counts its own products"],
    ["layout", "LAYOUT", "How a command gets matrices and polynomials: rows, sized (n first) or flat (an entry to a line) [default: found out]"],
    ["answer", "REGEX", "Where the product is in what a command prints [default: its last numbers]"],
    ["time", "REGEX", "Where a command prints the time of its product, as in 'took (.*)' [default: the whole process is timed]"],
    ["memory", "SIZE", "The most that a program and its children may hold, such as 500M [default: half of what is free]"],
];

const LAYOUTS: [(&str, Layout); 3] =
    [("rows", Layout::Rows), ("sized", Layout::Sized), ("flat", Layout::Flat)];

/// One option with its value.
#[derive(Clone, Debug)]
pub enum Given {
    Way(Way),
    Family(&'static Family),
    Label(String),
    Knob(String),
    Pass(Pass),
    Python(PathBuf),
    Layout(Layout),
    Answer(Regex),
    Time(Regex),
    Compiler(PathBuf),
    Flags(Vec<String>),
    Counter(String),
    Memory(MemoryLimit),
}

pub fn parse_family(text: &str) -> Result<&'static Family, BadInput> {
    let open = || families::all().filter(|family| family.written.is_some());
    let names: Vec<_> = open().map(|family| family.prefix).collect();
    open()
        .find(|family| family.prefix.eq_ignore_ascii_case(text))
        .ok_or_else(|| unknown("family", text, &names))
}

fn pattern(text: &str) -> Result<Regex, BadInput> {
    Regex::new(text)
        .map_err(|why| bad_input!("{} is not a regular expression: {why}", quoted(text)))
}

impl Given {
    pub fn parse(option: &str, text: &str) -> Result<Self, BadInput> {
        Ok(match option {
            _ if text.trim().is_empty() => return Err(bad_input!("--{option} is empty")),
            "function" => Self::Way(Way::Function(text.parse()?)),
            "command" => Self::Way(Way::Command(Command {
                template: text.parse()?,
                layout: None,
                answer: None,
                time: None,
            })),
            "server" => Self::Way(Way::Server(text.parse()?)),
            "family" => Self::Family(parse_family(text)?),
            "label" => Self::Label(text.trim().into()),
            "knob" => Self::Knob(text.into()),
            "pass" => Self::Pass(text.parse()?),
            "memory" => Self::Memory(text.parse()?),
            "python" => Self::Python(text.into()),
            "layout" => {
                let found = LAYOUTS.into_iter().find(|&(name, _)| name == text);
                Self::Layout(
                    found.ok_or_else(|| unknown("layout", text, &LAYOUTS.map(|(name, _)| name)))?.1,
                )
            }
            "compiler" => Self::Compiler(text.into()),
            "flags" => Self::Flags(split(text)?),
            "counter" => Self::Counter(text.into()),
            "time" => Self::Time(pattern(text)?),
            _ => Self::Answer(pattern(text)?),
        })
    }

    pub fn is_program(&self) -> bool {
        matches!(self, Self::Way(_))
    }

    /// Why it has no effect, if no program took it.
    fn misuse(&self) -> Option<&'static str> {
        match self {
            Self::Way(_) | Self::Family(_) => None,
            Self::Label(_) => {
                Some("--label follows the --function, --command or --server that it names")
            }
            Self::Knob(_) | Self::Pass(_) | Self::Python(_) => {
                Some("--knob, --pass and --python follow a --function; a command takes {cutoff}")
            }
            Self::Memory(_) => Some("--memory limits a --function, --command or --server"),
            Self::Compiler(_) | Self::Flags(_) | Self::Counter(_) => {
                Some("--compiler, --flags and --counter follow a --function")
            }
            Self::Layout(_) | Self::Answer(_) | Self::Time(_) => {
                Some("--layout, --answer and --time follow a --command")
            }
        }
    }

    /// Gives whether it suits the request. One that `is_shared` need not be this function's knob.
    fn apply(&self, request: &mut Request, is_shared: bool) -> bool {
        match (self.clone(), &mut request.way) {
            (Self::Label(label), _) if !is_shared => request.label = Some(label),
            (Self::Memory(limit), _) => request.memory = limit,
            (Self::Knob(name), Way::Function(function)) => {
                function.knobs.push(Wanted { name, is_optional: is_shared })
            }
            (Self::Pass(pass), Way::Function(function)) => function.pass = Some(pass),
            (Self::Python(python), Way::Function(function)) => function.python = Some(python),
            (Self::Layout(layout), Way::Command(command)) => command.layout = Some(layout),
            (Self::Answer(answer), Way::Command(command)) => command.answer = Some(answer),
            (Self::Time(time), Way::Command(command)) => command.time = Some(time),
            (Self::Compiler(compiler), Way::Function(function)) => {
                function.compiler = Some(compiler)
            }
            (Self::Flags(flags), Way::Function(function)) => function.flags = Some(flags),
            (Self::Counter(counter), Way::Function(function)) => function.counter = Some(counter),
            _ => return false,
        }
        true
    }
}

pub fn family(all: &[Given]) -> Option<&'static Family> {
    all.iter()
        .rev()
        .find_map(|given| if let Given::Family(family) = given { Some(*family) } else { None })
}

/// An option is for the program before it. If it is given only once, before or after them all, it
/// is for every program that can use it.
pub fn requests(
    all: &[Given],
    family: FamilyChoice,
    base: Option<Base>,
) -> Result<Vec<Request>, BadInput> {
    let family = self::family(all).map_or(family, FamilyChoice::Given);
    if matches!(family, FamilyChoice::Given(given) if given.written.is_none())
        && all.iter().any(Given::is_program)
    {
        return Err("your own code can multiply integers, polynomials or matrices".into());
    }
    let (mut requests, mut modifiers) = (Vec::new(), Vec::new());
    for given in all {
        match given {
            Given::Way(way) => requests.push(Request {
                way: way.clone(),
                family,
                base,
                purpose: Purpose::Tracing,
                label: None,
                memory: MemoryLimit::usual(),
            }),
            _ => modifiers.push((requests.len(), given)),
        }
    }
    let count = requests.len();
    for &(before, given) in &modifiers {
        let is_like = |(_, other): &&(usize, &Given)| {
            std::mem::discriminant(*other) == std::mem::discriminant(given)
        };
        let is_for_all =
            [0, count].contains(&before) && modifiers.iter().filter(is_like).count() == 1;
        let mut is_taken = false;
        for (index, request) in requests.iter_mut().enumerate() {
            let is_own = index + 1 == before || count == 1;
            is_taken |= (is_own || is_for_all) && given.apply(request, !is_own);
        }
        if let Some(why) = given.misuse()
            && !is_taken
        {
            return Err(why.into());
        }
    }
    Ok(requests)
}

/// `FILE` or `FILE:NAME`, in a language whose functions can be called.
fn is_source(word: &str) -> bool {
    let dotted = word.replace("::", ".");
    let file = dotted.rsplit_once(':').map_or(word, |(file, _)| file);
    [word, file].iter().any(|file| languages::of(file.as_ref()).is_some())
}

/// A line typed in the dashboard: a source file or a command, and then any options.
pub fn typed(line: &str) -> Result<Vec<Given>, BadInput> {
    let words = split(line)?;
    let option = |word: &str| {
        OPTIONS.iter().map(|[name, ..]| *name).find(|&name| word.strip_prefix("--") == Some(name))
    };
    let (head, rest) =
        words.split_at(words.iter().position(|word| option(word).is_some()).unwrap_or(words.len()));
    let mut all = match head {
        [] => Vec::new(),
        [file] if is_source(file) => {
            vec![Given::Way(Way::Function(file.parse::<Function>()?))]
        }
        _ => vec![Given::parse("command", &shell_words::join(head))?],
    };
    for pair in rest.chunks(2) {
        match (option(&pair[0]), pair.get(1)) {
            (Some(name), Some(value)) => all.push(Given::parse(name, value)?),
            (Some(name), None) => return Err(bad_input!("--{name} needs a value")),
            (None, _) => {
                return Err(bad_input!(
                    "{} is no option; put a value of several words in quotes",
                    quoted(&pair[0])
                ));
            }
        }
    }
    Ok(all)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn commands(line: &str) -> Result<Vec<(Layout, Option<String>)>, BadInput> {
        let described = |request: Request| match request.way {
            Way::Command(command) => (command.layout.unwrap_or_default(), request.label),
            other => panic!("{other:?}"),
        };
        Ok(requests(&typed(line)?, FamilyChoice::UNKNOWN, None)?
            .into_iter()
            .map(described)
            .collect())
    }

    #[test]
    fn an_option_is_for_the_program_before_it_or_for_all() {
        use Layout::{Flat, Rows};
        assert_eq!(
            commands("./a 0 {n} --layout flat --command ./b").unwrap(),
            [(Flat, None), (Rows, None)]
        );
        assert_eq!(
            commands("./a --command ./b --layout flat --label x").unwrap(),
            [(Flat, None), (Flat, Some("x".into()))]
        );
        assert!(commands("./a --knob N").unwrap_err().contains("follow a --function"));
        assert!(commands("--server ./a 0").unwrap_err().contains("in quotes"));
    }
}
