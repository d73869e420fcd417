//! A user's server, which speaks the line protocol in `docs/own-code.md`.

use super::answer::Answer;
use super::case::Case;
use super::connection::{Launch, Session, broken};
use super::probe::{self, Score};
use super::process::clock::Deadline;
use super::process::memory::MemoryLimit;
use super::profile::{Found, Profile};
use super::request::Request;
use super::runner::{NoAnswer, Runner, USUAL_CUTOFF};
use super::template::{BLANKS, Template};
use crate::contestant::family::Written;
use crate::error::{BadInput, bad_input};
use crate::math::arith::interrupt::Interrupt;
use crate::text::escape::printable;

/// The seconds in which a server must say that it is ready.
const GREETING: f64 = 8.0;

struct Server {
    template: Template,
    session: Session,
    cutoff: usize,
}

impl Server {
    fn new(template: &Template, memory: MemoryLimit) -> Self {
        Self { template: template.clone(), session: Session::new(memory), cutoff: 0 }
    }

    fn start(&mut self, deadline: Deadline) -> Result<(), NoAnswer> {
        let cutoff = if self.cutoff == 0 { USUAL_CUTOFF } else { self.cutoff };
        let words =
            self.template.filled(&|blank| (blank == "{cutoff}").then(|| cutoff.to_string()));
        self.session.start(&Launch { words, input: String::new() }, deadline)
    }
}

impl Runner for Server {
    fn take(&mut self, case: &Case, cutoff: usize, deadline: Deadline) -> Result<(), NoAnswer> {
        self.cutoff = cutoff;
        self.start(deadline)?;
        let mut request = String::from(match case.kind {
            Written::Integer => "operands int",
            Written::Polynomial => "operands poly",
            Written::Matrix => "operands mat",
        });
        for operand in &case.operands {
            let [rows, columns] = operand.shape();
            request += &format!("\n{rows} {columns} {}", operand.joined(" ", " "));
        }
        self.session.exchange(|open| open.ask(request, "ready", deadline)).map(drop)
    }

    fn run(&mut self, repeats: u64, deadline: Deadline) -> Result<f64, NoAnswer> {
        let request = format!("run {repeats} {}", self.cutoff);
        self.session.exchange(|open| open.ask_seconds(request, deadline))
    }

    fn answer(&mut self, case: &Case, deadline: Deadline) -> Result<Answer, NoAnswer> {
        let read = |words: &[&str], columns| Answer::of(words, columns, case);
        let answer = self
            .session
            .exchange(|open| open.ask_answer("product".into(), case, deadline, &read))?;
        answer.ok_or_else(|| broken("product ROWS COLUMNS NUMBERS", "product none"))
    }
}

fn never_greeted(trouble: NoAnswer) -> BadInput {
    let why = match trouble {
        NoAnswer::Unstarted(why) => return why.into(),
        NoAnswer::Timeout(last_words) => bad_input!("it was silent for {GREETING} s{last_words}"),
        other => other.into(),
    };
    bad_input!(
        "it never said 'mulscope protocol 1' ({why}); mulscope starter prints a server, and --command runs any program"
    )
}

pub fn find(
    template: &Template,
    request: &Request,
    interrupt: &Interrupt,
) -> Result<Found, BadInput> {
    if let Some(blank) = BLANKS[..6].iter().find(|blank| template.has(blank)) {
        return Err(bad_input!("a server is sent its operands, so {blank} is for --command"));
    }
    let mut server = Server::new(template, request.memory);
    server.start(Deadline::after(GREETING, interrupt)).map_err(never_greeted)?;
    let cutoff = server.session.usual_cutoff.or(template.has("{cutoff}").then_some(USUAL_CUTOFF));

    let families = request.family.candidates();
    let mut is_right =
        |kind| Score::of(&mut server, &[probe::case(kind, 2)], 0, interrupt).is_perfect();
    let found = families.iter().find(|&&(_, kind)| families.len() > 1 && is_right(kind));
    let &(family, kind) = found.unwrap_or(&families[0]);

    let profile = Profile {
        description: format!(
            "{} is a server, which times its own calls",
            printable(&template.text)
        ),
        cutoff,
        files: template.files(),
        cutoff_advice: "put {cutoff} in its command, or have it greet with one".into(),
        call_advice: "--family says what it multiplies, and the manual has the protocol".into(),
        options: vec!["--server".into(), "YOUR_SERVER".into()],
        ..Profile::new(family, kind, template.name())
    };
    let (template, memory) = (template.clone(), request.memory);
    let new_runner = Box::new(move || Box::new(Server::new(&template, memory)) as Box<dyn Runner>);
    Ok(Found { profile, new_runner, running: Some(Box::new(server)) })
}
