//! Everything but the size that a measurement depends on. Labels, columns, readers, presets and
//! prompts all go by `Condition::ALL`.

use std::fmt;

use super::arithmetic::{Arithmetic, Base, RingChoice};
use super::operands::{Pattern, Ratio};
use super::sizes::parse_size;
use crate::error::{BadInput, bad_input};
use crate::math::algorithms::context::Odd;
use crate::math::kernels::isa::{Isa, Kernel};
use crate::math::kernels::parallel::MOST_THREADS;
use crate::text::escape::quoted;
use crate::text::quantity::counted;
use crate::text::suggest::unknown;

/// `None` stands for what the contestant does not heed, or what a file does not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Conditions {
    pub cutoff: Option<usize>,
    pub arithmetic: Arithmetic,
    pub pattern: Pattern,
    pub ratio: Ratio,
    pub seed: u64,
    pub kernel: Option<Kernel>,
    pub threads: Option<usize>,
    pub odd: Odd,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Condition {
    Cutoff,
    Base,
    Ring,
    Pattern,
    Ratio,
    Seed,
    Kernel,
    Threads,
    Odd,
}

/// One condition's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Setting {
    Cutoff(usize),
    Base(Base),
    Ring(RingChoice),
    Pattern(Pattern),
    Ratio(Ratio),
    Seed(u64),
    Kernel(Kernel),
    Threads(usize),
    Odd(Odd),
}

impl Conditions {
    pub const fn usual(arithmetic: Arithmetic) -> Self {
        Self {
            cutoff: None,
            arithmetic,
            pattern: Pattern::Random,
            ratio: Ratio::EVEN,
            seed: 1,
            kernel: None,
            threads: None,
            odd: Odd::Peel,
        }
    }

    pub fn get(&self, condition: Condition) -> Option<Setting> {
        match condition {
            Condition::Cutoff => self.cutoff.map(Setting::Cutoff),
            Condition::Base => self.arithmetic.base().map(Setting::Base),
            Condition::Ring => self.arithmetic.ring().map(Setting::Ring),
            Condition::Pattern => Some(Setting::Pattern(self.pattern)),
            Condition::Ratio => Some(Setting::Ratio(self.ratio)),
            Condition::Seed => Some(Setting::Seed(self.seed)),
            Condition::Kernel => self.kernel.map(Setting::Kernel),
            Condition::Threads => self.threads.map(Setting::Threads),
            Condition::Odd => Some(Setting::Odd(self.odd)),
        }
    }

    pub fn with(mut self, setting: Setting) -> Self {
        match setting {
            Setting::Cutoff(cutoff) => self.cutoff = Some(cutoff),
            Setting::Base(base) => self.arithmetic = Arithmetic::Digits(base),
            Setting::Ring(ring) => self.arithmetic = Arithmetic::Ring(ring),
            Setting::Pattern(pattern) => self.pattern = pattern,
            Setting::Ratio(ratio) => self.ratio = ratio,
            Setting::Seed(seed) => self.seed = seed,
            Setting::Kernel(kernel) => self.kernel = Some(kernel),
            Setting::Threads(threads) => self.threads = Some(threads),
            Setting::Odd(odd) => self.odd = odd,
        }
        self
    }

    pub fn settings(self) -> impl Iterator<Item = Setting> {
        Condition::ALL.into_iter().filter_map(move |condition| self.get(condition))
    }

    /// Whether `other` has every setting that these have.
    pub fn are_among(self, other: Self) -> bool {
        self.settings().all(|setting| other.get(setting.condition()) == Some(setting))
    }

    /// Whether the two are the same wherever both have a setting.
    pub fn agree_with(self, other: Self) -> bool {
        self.settings()
            .all(|setting| other.get(setting.condition()).is_none_or(|own| own == setting))
    }

    /// A square's operands are of one length.
    pub fn are_possible(self) -> bool {
        self.pattern != Pattern::Square || self.ratio == Ratio::EVEN
    }
}

impl Condition {
    /// In the order in which a label names them.
    pub const ALL: [Self; 9] = [
        Self::Cutoff,
        Self::Base,
        Self::Ring,
        Self::Pattern,
        Self::Ratio,
        Self::Seed,
        Self::Kernel,
        Self::Threads,
        Self::Odd,
    ];

    /// That of its option, its column and its key in a preset.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cutoff => "cutoff",
            Self::Base => "base",
            Self::Ring => "ring",
            Self::Pattern => "pattern",
            Self::Ratio => "ratio",
            Self::Seed => "seed",
            Self::Kernel => "kernel",
            Self::Threads => "threads",
            Self::Odd => "odd",
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|condition| condition.name() == name)
    }

    /// Whether it says how the machine is used, and not what is multiplied.
    pub fn is_of_machine(self) -> bool {
        matches!(self, Self::Kernel | Self::Threads)
    }

    /// A value as a file has it.
    pub fn read(self, text: &str) -> Result<Setting, BadInput> {
        let word = text.trim();
        Ok(match self {
            Self::Cutoff => Setting::Cutoff(parse_size(text)?),
            Self::Base => Setting::Base(text.parse()?),
            Self::Ring => Setting::Ring(text.parse()?),
            Self::Pattern => Setting::Pattern(text.parse()?),
            Self::Ratio => Setting::Ratio(text.parse()?),
            Self::Seed => Setting::Seed(
                word.parse()
                    .map_err(|_| bad_input!("{} is not a whole number below 2^64", quoted(text)))?,
            ),
            Self::Kernel => {
                let known =
                    Kernel::ALL.into_iter().find(|kernel| kernel.name().eq_ignore_ascii_case(word));
                Setting::Kernel(known.ok_or_else(|| {
                    unknown("kernel", text, &["auto", "portable", "neon", "avx2", "avx512"])
                })?)
            }
            Self::Odd => {
                let known = Odd::ALL.into_iter().find(|odd| odd.name().eq_ignore_ascii_case(word));
                Setting::Odd(
                    known.ok_or_else(|| {
                        unknown("way with odd sizes", text, &Odd::ALL.map(Odd::name))
                    })?,
                )
            }
            Self::Threads => {
                let count = word.parse().ok().filter(|count| (1..=MOST_THREADS).contains(count));
                Setting::Threads(count.ok_or_else(|| {
                    bad_input!(
                        "{} is not a number of threads from 1 to {MOST_THREADS}",
                        quoted(text)
                    )
                })?)
            }
        })
    }

    /// A value as a user asks for it, to be run on this processor.
    pub fn parse(self, text: &str) -> Result<Setting, BadInput> {
        if self == Self::Kernel && text.trim().eq_ignore_ascii_case("auto") {
            return Ok(Setting::Kernel(Kernel::best()));
        }
        Ok(match self.read(text)? {
            Setting::Kernel(Kernel::Avx512) if Kernel::Avx512Ifma.isa().is_some() => {
                Setting::Kernel(Kernel::Avx512Ifma)
            }
            setting => setting,
        })
    }
}

impl Setting {
    pub fn base(&self) -> Option<Base> {
        if let Self::Base(base) = self { Some(*base) } else { None }
    }

    pub fn condition(self) -> Condition {
        match self {
            Self::Cutoff(_) => Condition::Cutoff,
            Self::Base(_) => Condition::Base,
            Self::Ring(_) => Condition::Ring,
            Self::Pattern(_) => Condition::Pattern,
            Self::Ratio(_) => Condition::Ratio,
            Self::Seed(_) => Condition::Seed,
            Self::Kernel(_) => Condition::Kernel,
            Self::Threads(_) => Condition::Threads,
            Self::Odd(_) => Condition::Odd,
        }
    }

    /// What follows an algorithm's name in a legend.
    pub fn suffix(self) -> String {
        match self {
            Self::Cutoff(_) => format!("@{self}"),
            Self::Ratio(_) => format!(" 1:{self}"),
            Self::Base(_) | Self::Seed(_) => format!(" {} {self}", self.condition().name()),
            Self::Threads(threads) => format!(" {}", counted(threads, "thread")),
            Self::Ring(_) | Self::Pattern(_) | Self::Kernel(_) | Self::Odd(_) => format!(" {self}"),
        }
    }

    /// Why nothing can run with it on this machine.
    pub fn obstacle(self) -> Option<BadInput> {
        let Self::Kernel(kernel) = self else { return None };
        kernel.isa().is_none().then(|| {
            let names: Vec<_> = Isa::each().map(|isa| isa.kernel().name()).collect();
            bad_input!("this processor has no {self}; choose from {}", names.join(", "))
        })
    }
}

/// As `Condition::read` takes it.
impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Cutoff(count) | Self::Threads(count) => count.fmt(f),
            Self::Base(base) => base.fmt(f),
            Self::Ring(ring) => ring.fmt(f),
            Self::Pattern(pattern) => f.write_str(pattern.name()),
            Self::Ratio(ratio) => ratio.fmt(f),
            Self::Seed(seed) => seed.fmt(f),
            Self::Kernel(kernel) => f.write_str(kernel.name()),
            Self::Odd(odd) => f.write_str(odd.name()),
        }
    }
}
