//! What a language must provide. The choices are made in `calling`, alike for all of them.

use crate::contestant::family::Written;
use crate::error::BadInput;
use crate::math::arith::interrupt::Interrupt;
use crate::own::calling::outline::{Outline, Signature};
use crate::own::calling::target::Target;
use crate::own::calling::watched::Watched;
use crate::own::connection::Launch;
use crate::own::process::memory::MemoryLimit;
use crate::own::request::{Function, Purpose};

pub struct Traits {
    pub name: &'static str,
    pub endings: &'static [&'static str],
    /// Whether its numbers can be replaced by some that count their operations.
    pub counts_operations: bool,
    /// Whether it is compiled as it runs, so that its first times are not its true ones.
    pub needs_warming: bool,
    /// Its slips that put a float among whole numbers.
    pub float_slips: &'static str,
}

/// The limits on a compiler or an interpreter.
#[derive(Clone, Copy)]
pub struct Limits<'a> {
    pub memory: MemoryLimit,
    pub interrupt: &'a Interrupt,
}

/// One function, with all that a harness for it needs.
#[derive(Clone)]
pub struct Subject {
    pub function: Function,
    pub outline: Outline,
    pub target: Target,
    pub watched: Vec<Watched>,
}

pub trait Language: Sync {
    fn traits(&self) -> Traits;

    /// Describes the file's functions, and runs none. It notes in `function` the tools that it found.
    fn outline(&self, function: &mut Function, limits: Limits) -> Result<Outline, BadInput>;

    /// Builds a harness that calls the target and answers the requests of `harness.rs`, and says how to start it.
    fn build(
        &self,
        subject: &Subject,
        purpose: Purpose,
        limits: Limits,
    ) -> Result<Launch, BadInput>;

    /// The compiler's own first lines, if it rejects the file as it stands.
    fn complaint(&self, _: &Function, _: &Outline, _: Limits) -> Option<BadInput> {
        None
    }

    /// The compiler with its version and flags, for a capture to record.
    fn toolchain(&self, _: &Function, _: Limits) -> Option<String> {
        None
    }

    /// A function that the user could add, through which this one can be called.
    fn wrapper(&self, function: &Signature, kind: Written) -> String;
}

/// What a wrapper passes: its own operands, and the names of the other parameters to fill in.
pub fn wrapped_call(function: &Signature) -> String {
    let mut operands = ["a", "b"]
        .into_iter()
        .skip(usize::from(function.has_receiver && function.parameters.len() == 1));
    let argument = |parameter: &crate::own::calling::outline::Parameter| {
        let operand = (!parameter.declared.is_word()).then(|| operands.next()).flatten();
        operand.map_or(parameter.name.clone(), |operand| {
            format!("/* {} from {operand} */", parameter.name)
        })
    };
    let arguments: Vec<_> = function.required().map(argument).collect();
    format!("{}({})", function.name, arguments.join(", "))
}
