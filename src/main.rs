//! A terminal explorer of fast multiplication. `docs/architecture.md` maps the modules.

mod catalog;
mod chart;
mod cli;
mod compact;
mod contestant;
mod error;
mod explain;
mod export;
mod families;
mod input;
mod lab;
mod math;
mod own;
mod solve;
mod text;
mod tui;

fn main() -> std::process::ExitCode {
    cli::run()
}
