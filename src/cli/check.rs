//! `mulscope check` and `mulscope starter`

use super::measure::interruptibly;
use super::output::{OutputOptions, print};
use super::own::OwnOptions;
use crate::contestant::arithmetic::Base;
use crate::contestant::family::Family;
use crate::contestant::sizes::{Sizes, parse_size};
use crate::error::{BadInput, Failure, Outcome, bad_input};
use crate::export::{Format, check as report};
use crate::lab::plan::sweep::parse_budget;
use crate::own::check::outcome::{Checked, Verdict};
use crate::own::check::search::check;
use crate::own::check::terms::Terms;
use crate::own::options::parse_family;
use crate::own::request::{FamilyChoice, Purpose};

pub const EXAMPLES: &str = "\
Examples:
  mulscope check int --function karatsuba.py
  mulscope check mat --function strassen.py:multiply --knob LEAF --cutoff 2
  mulscope check mat --function strassen.py --sizes 2..64
  mulscope check int --command './karatsuba {a} {b}' --signed
  mulscope check mat --command './strassen 0 {n} {file}' --layout flat

The exit status is 0 if it is right, 1 if it is wrong, 2 if it could not be loaded or called,
and 3 if too little could be tried.";

#[derive(clap::Args)]
pub struct Options {
    /// What it multiplies: int, poly or mat [default: found out]
    #[arg(value_name = "FAMILY", value_parser = parse_family)]
    kind: Option<&'static Family>,
    /// Try negative numbers too
    #[arg(long)]
    signed: bool,
    /// Hold it to matrices that are not square
    #[arg(long)]
    rectangles: bool,
    /// The cutoff to check it with [default: its own]
    #[arg(long, value_name = "N", value_parser = parse_size)]
    cutoff: Option<usize>,
    /// Hold it to these lengths alone: 2..64 for powers of two, 1..40:+1, or 5000 to go further
    #[arg(long, value_name = "SIZES")]
    sizes: Option<Sizes>,
    /// What a length counts, and how a command's operands are written: 2, 10 or word [default: found out]
    #[arg(long)]
    base: Option<Base>,
    /// The seed of the random operands
    #[arg(long, value_name = "N", default_value = "1")]
    seed: u64,
    /// Allow this many times the usual time, for slow code or a busy machine
    #[arg(long, value_name = "TIMES", default_value = "1", value_parser = parse_patience)]
    patience: f64,
    #[command(flatten)]
    own: OwnOptions,
    #[command(flatten)]
    output: OutputOptions,
}

fn parse_patience(text: &str) -> Result<f64, BadInput> {
    parse_budget(text).map_err(|_| "it is a number above 0 and up to 1e6, such as 3".into())
}

pub fn run(options: &Options) -> Outcome {
    if !options.own.names_program() {
        return Err(bad_input!(
            "name your code with --function FILE, --command 'TEMPLATE' or --server 'COMMAND'"
        )
        .into());
    } else if options.kind.zip(options.own.family()).is_some_and(|(own, other)| own != other) {
        return Err(bad_input!("check is given two families").into());
    }
    let output = options.output.open()?;
    let family = options.kind.map_or(FamilyChoice::UNKNOWN, FamilyChoice::Given);
    let entries = options.own.load(family, options.base, Purpose::Checking)?;
    options.output.keep_apart_from(&entries)?;
    if options.cutoff.is_some() && entries.iter().all(|entry| entry.default_cutoff.is_none()) {
        return Err(entries[0].no_cutoff().into());
    }
    let terms = Terms {
        is_signed: options.signed,
        needs_rectangles: options.rectangles,
        cutoff: options.cutoff,
        sizes: options.sizes.as_ref().map(|sizes| sizes.values().into()),
        base: options.base,
        seed: options.seed,
        patience: options.patience,
        suspect: None,
    };
    let all: Vec<_> = interruptibly(|interrupt| {
        entries.iter().map(|entry| check(entry, &terms, interrupt)).collect::<Result<_, _>>()
    })??;
    let in_words = |checked: &Checked| report::lines(checked, false).join("\n") + "\n";
    output.destination.write(&match output.format {
        Format::Json => report::json(&all),
        format if format == Format::Table || output.is_default => {
            all.iter().map(in_words).collect::<Vec<_>>().join("\n")
        }
        _ => output.rendered(&report::classes(&all)),
    })?;
    match all.iter().map(Checked::verdict).max() {
        Some(Verdict::Wrong) => Err(Failure::Reported),
        Some(Verdict::Inconclusive) => Err(Failure::Undecided),
        _ => Ok(()),
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Language {
    C,
    #[value(alias = "c++")]
    Cpp,
    Java,
    Rust,
}

pub fn starter(language: Language) -> Outcome {
    print(match language {
        Language::C => include_str!("../../assets/starters/mine.c"),
        Language::Cpp => include_str!("../../assets/starters/mine.cpp"),
        Language::Java => include_str!("../../assets/starters/Mine.java"),
        Language::Rust => include_str!("../../assets/starters/mine.rs"),
    })
}
