//! The options that name a user's own code. They are apart from the sweep's, which a settings file
//! may give too, so that nothing but the command line starts a program.

use std::sync::Arc;

use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint};

use super::measure::interruptibly;
use super::output::tell;
use super::request::SweepRequest;
use crate::catalog::Catalog;
use crate::compact::sort_by_key;
use crate::contestant::arithmetic::Base;
use crate::contestant::conditions::{Condition, Setting};
use crate::contestant::entry::Entry;
use crate::contestant::family::Family;
use crate::error::{Failure, bad_input};
use crate::own::entry::load;
use crate::own::options::{self, Given, OPTIONS};
use crate::own::request::{FamilyChoice, Purpose, Request};

/// In the order of the command line, which says whose each one is.
#[derive(Default)]
pub struct OwnOptions(Vec<Given>);

/// clap takes `{n}` for a line break, unless a change of style that shows as nothing parts it.
pub fn with_blanks(help: &str) -> String {
    help.replace("{n}", "{\x1b[0mn}")
}

impl clap::Args for OwnOptions {
    fn augment_args(command: Command) -> Command {
        command.args(OPTIONS.map(|[name, value, help]| {
            Arg::new(name)
                .long(name)
                .value_name(value)
                .help(with_blanks(help))
                .help_heading("Your own code")
                .value_hint(
                    if ["function", "python", "compiler", "command", "server"].contains(&name) {
                        ValueHint::FilePath
                    } else {
                        ValueHint::Other
                    },
                )
                .allow_hyphen_values(name == "flags")
                .action(ArgAction::Append)
                .value_parser(move |text: &str| Given::parse(name, text))
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for OwnOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut placed = Vec::new();
        for [name, ..] in OPTIONS {
            if let Some((places, values)) =
                matches.indices_of(name).zip(matches.get_many::<Given>(name))
            {
                placed.extend(places.zip(values.cloned()));
            }
        }
        sort_by_key(&mut placed, |&(place, _)| place);
        Ok(Self(placed.into_iter().map(|(_, given)| given).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|options| *self = options)
    }
}

/// Builds and starts these programs, with a line that shows a long build.
pub fn start(requests: &[Request]) -> Result<Vec<Arc<Entry>>, Failure> {
    if requests.is_empty() {
        return Ok(Vec::new());
    }
    let _watch = super::progress::watch_for_now();
    Ok(interruptibly(|interrupt| load(requests, interrupt))??)
}

impl OwnOptions {
    pub fn family(&self) -> Option<&'static Family> {
        options::family(&self.0)
    }

    pub fn names_program(&self) -> bool {
        self.0.iter().any(Given::is_program)
    }

    /// Starts the programs.
    pub fn load(
        &self,
        family: FamilyChoice,
        base: Option<Base>,
        purpose: Purpose,
    ) -> Result<Vec<Arc<Entry>>, Failure> {
        let mut requests = options::requests(&self.0, family, base)?;
        requests.iter_mut().for_each(|request| request.purpose = purpose);
        start(&requests)
    }

    /// The request with these programs in it. Each is described on standard error.
    pub fn join(&self, request: SweepRequest, catalog: &Catalog) -> Result<SweepRequest, Failure> {
        let request = SweepRequest { family: self.family(), ..request };
        let family = if self.names_program() && request.names_algorithms() {
            FamilyChoice::Given(request.sweeps(catalog)?[0].family)
        } else {
            FamilyChoice::UNKNOWN
        };
        let base = request.choices.of(Condition::Base).iter().find_map(Setting::base);
        let own = self.load(family, base, Purpose::Tracing)?;
        if let Some(other) = own.iter().find(|entry| entry.family != own[0].family) {
            let [first, second] = [&own[0], other].map(|entry| entry.full_name());
            return Err(bad_input!(
                "{first} and {second} are of two families; name one with --family"
            )
            .into());
        }
        own.iter().for_each(|entry| tell(&format!("{}: {}", entry.name, entry.summary)));
        let family = own.first().map(|entry| entry.family).or(request.family);
        Ok(SweepRequest { own, family, ..request })
    }
}
