//! The command line: one module per command, and the options that they share.

mod check;
mod closure;
mod compare;
mod dashboard;
mod depth;
mod explain;
mod fit;
mod linear;
mod list;
mod manual;
mod measure;
mod mul;
mod options;
mod output;
mod own;
mod plot;
mod progress;
mod reading;
mod recurrence;
mod report;
pub mod request;
mod scheme;
pub mod session;
mod sweep;
mod tune;
pub mod values;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::catalog::peers::remote;
use crate::error::{Failure, Outcome};
use crate::own::process::warden;
use linear::Wanted;

use output::{OutputOptions, tell, warn};
use session::{Engine, Session};

const EXAMPLES: &str = "\
Examples:
  mulscope                                  open the dashboard
  mulscope --preset strassen                open it on matrices
  mulscope check int --function mine.py     see whether your own code is right
  mulscope --function mine.py               watch how it grows
  mulscope sweep --algos schoolbook,karatsuba --sizes 16..4096 --out run.json
  mulscope plot run.json --out time.png
  mulscope report run.json --out report.html
  mulscope fit my-timings.csv
  mulscope depth --algos strassen --sizes 256 --cutoff 16
  mulscope mul int 2^607-1 1,234,567";

/// Explore fast multiplication: live timings, operation counts and recursion depths.
///
/// Without a command, opens the dashboard and starts measuring.
#[derive(Parser)]
#[command(version, args_conflicts_with_subcommands = true, after_help = EXAMPLES, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    dashboard: dashboard::Options,
    #[command(flatten)]
    engine: Engine,
}

#[derive(Subcommand)]
enum Command {
    /// Find a small input on which your own code is wrong, if there is one
    #[command(after_help = own::with_blanks(check::EXAMPLES))]
    Check(check::Options),
    /// Print a program for --server, with a plain product to replace by your own
    Starter { language: check::Language },
    /// Time and count algorithms over a range of sizes, without a screen
    Sweep(sweep::Options),
    /// Show the work at each depth of the recursion
    Depth(depth::Options),
    /// List the algorithms
    List(OutputOptions),
    /// Show saved runs or your own tables, overlaid, without measuring
    Open(dashboard::OpenOptions),
    /// Fit growth exponents to a saved run, or to any table of sizes and times
    Fit(fit::Options),
    /// Say which points of a run are faster, slower or the same as another's
    Compare(compare::Options),
    /// Draw a chart of saved runs as SVG or PNG
    Plot(plot::Options),
    /// Write up saved runs as one HTML file, or as Markdown with pictures
    Report(report::Options),
    /// Print the exact product of two integers, polynomials or matrices
    #[command(after_help = mul::EXAMPLES)]
    Mul(mul::Options),
    /// Find the best cutoffs and the crossovers of this machine
    Tune(tune::TuneOptions),
    /// Find the largest product that each algorithm finishes in a second
    Reach(tune::ReachOptions),
    /// Show one product step by step
    #[command(after_help = explain::EXAMPLES)]
    Explain(explain::Options),
    /// Solve a recurrence, and show the working
    #[command(after_help = recurrence::EXAMPLES)]
    Recurrence(recurrence::Options),
    /// List the records for matrices and integers, by year
    Records(OutputOptions),
    /// Prove a bilinear scheme for matrices, and describe it
    Scheme(scheme::Options),
    /// Print the pairs of a graph's nodes that a path joins
    Closure(closure::Options),
    /// Print the inverse of a matrix
    Inverse(linear::Options),
    /// Print the determinant of a matrix
    Det(linear::Options),
    /// Print the X for which A·X = B
    Solve(linear::SolveOptions),
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
    #[command(name = remote::COMMAND, hide = true)]
    ServePeer,
    #[command(name = warden::COMMAND, hide = true)]
    WatchPrograms { mulscope: u32 },
}

fn dispatch(cli: Cli) -> Outcome {
    let session = Session::start(&cli.engine)?;
    session.warnings.iter().for_each(|warning| warn(warning));
    let catalog = &session.catalog;
    // The others keep the terminal, or have a bar of their own.
    if let Some(
        Command::Fit(_)
        | Command::Compare(_)
        | Command::Plot(_)
        | Command::Report(_)
        | Command::Mul(_)
        | Command::Closure(_)
        | Command::Inverse(_)
        | Command::Det(_)
        | Command::Solve(_)
        | Command::Recurrence(_)
        | Command::Scheme(_),
    ) = cli.command
    {
        progress::watch();
    }
    match cli.command {
        None => dashboard::run(&cli.dashboard, &session),
        Some(Command::Open(options)) => dashboard::open(&options, &session),
        Some(Command::Sweep(options)) => sweep::run(&options, &session),
        Some(Command::Depth(options)) => depth::run(&options, &session),
        Some(Command::Check(options)) => check::run(&options),
        Some(Command::Starter { language }) => check::starter(language),
        Some(Command::Compare(options)) => compare::run(&options, catalog),
        Some(Command::Plot(options)) => plot::run(&options, catalog),
        Some(Command::Report(options)) => report::run(&options, catalog),
        Some(Command::Completions { shell }) => {
            manual::completions(shell, &Cli::command(), catalog)
        }
        Some(Command::Man) => manual::man(Cli::command()),
        Some(Command::List(output)) => list::run(&output, &session),
        Some(Command::Fit(options)) => fit::run(&options, catalog),
        Some(Command::Mul(options)) => mul::run(&options, &session),
        Some(Command::Tune(options)) => tune::tune(&options, &session),
        Some(Command::Reach(options)) => tune::reach(&options, &session),
        Some(Command::Recurrence(options)) => recurrence::run(&options, catalog),
        Some(Command::Records(output)) => list::records(&output),
        Some(Command::Explain(options)) => explain::run(&options, catalog),
        Some(Command::Scheme(options)) => scheme::run(&options),
        Some(Command::Closure(options)) => closure::run(&options, &session),
        Some(Command::Inverse(options)) => linear::run(&options, &session, Wanted::Inverse),
        Some(Command::Det(options)) => linear::run(&options, &session, Wanted::Determinant),
        Some(Command::Solve(options)) => {
            linear::run(&options.matrix, &session, Wanted::Solution(&options.b))
        }
        Some(Command::ServePeer) => crate::catalog::peers::serve()
            .ok_or(Failure::Run("this command is only for mulscope's own use".into())),
        Some(Command::WatchPrograms { mulscope }) => {
            warden::serve(mulscope);
            Ok(())
        }
    }
}

/// The help, the version or a slip in the options. clap's own exit overlooks a failed write.
fn answer(reply: clap::Error) -> Outcome {
    if reply.use_stderr() {
        reply.exit()
    }
    output::print_with(|_| reply.print())
}

pub fn run() -> ExitCode {
    crate::lab::run::worker::silence_caught_panics();
    let outcome = Cli::try_parse().map_or_else(answer, dispatch);
    drop(progress::hide());
    let (status, message) = match outcome {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Failure::Interrupted(number)) => return ExitCode::from(128 + number as u8),
        Err(Failure::Reported) => return ExitCode::FAILURE,
        Err(Failure::Undecided) => return ExitCode::from(3),
        Err(Failure::Run(message)) => (1, message),
        Err(Failure::BadInput(message)) => (2, message.into()),
    };
    tell(&format!("error: {message}"));
    ExitCode::from(status)
}
