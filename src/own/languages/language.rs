//! What a language must provide. The choices are made in `calling`, alike for all of them.

use crate::error::BadInput;
use crate::own::calling::convention::Target;
use crate::own::calling::outline::Outline;
use crate::own::connection::Launch;
use crate::own::process::clock::Deadline;
use crate::own::process::memory::MemoryLimit;
use crate::own::request::Function;

pub trait Language: Sync {
    fn name(&self) -> &'static str;

    fn endings(&self) -> &'static [&'static str];

    /// Whether its numbers can be replaced by some that count their operations.
    fn counts_operations(&self) -> bool;

    /// The slips in this language that put a float among whole numbers.
    fn float_slips(&self) -> &'static str;

    /// Describes the file's functions, and runs none. It notes in `function` the tools that it found.
    fn outline(
        &self,
        function: &mut Function,
        memory: MemoryLimit,
        deadline: Deadline,
    ) -> Result<Outline, BadInput>;

    /// How to start a harness that calls the target, and answers the requests of `harness.rs`.
    fn launch(&self, function: &Function, outline: &Outline, target: &Target) -> Launch;
}
