//! Where a report goes, and in which format.

use std::borrow::Cow;
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::contestant::entry::Entry;
use crate::error::{BadInput, Failure, Outcome, bad_input};
use crate::export::Format;
use crate::export::file::Replacement;
use crate::export::report::Report;
use crate::text::ascii;
use crate::text::escape::{quoted, shown_path};

#[derive(clap::Args)]
#[command(next_help_heading = "Output options")]
pub struct OutputOptions {
    /// [default: table on a terminal, csv in a pipe, or by the extension of --out]
    #[arg(long)]
    format: Option<Format>,
    /// Write to FILE (.csv, .json, .md or .txt) instead of standard output
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
}

/// Standard output, or a file that is known to be writable.
pub struct Destination(Option<(PathBuf, Replacement)>);

pub struct Output {
    pub format: Format,
    /// Whether the format is only what suits a terminal.
    pub is_default: bool,
    pub destination: Destination,
}

impl OutputOptions {
    pub fn is_given(&self) -> bool {
        self.format.is_some() || self.out.is_some()
    }

    /// Call this before the work, so that a bad path wastes none.
    pub fn open(&self) -> Result<Output, Failure> {
        self.open_beside(&[])
    }

    /// Refuses to write over a user's own program.
    pub fn keep_apart_from(&self, own: &[Arc<Entry>]) -> Outcome {
        let files = own.iter().flat_map(|entry| entry.contestant.files());
        refuse_inputs(self.out.as_deref(), &files.map(PathBuf::as_path).collect::<Vec<_>>())
    }

    /// For a command that reads `inputs`, and must not replace one.
    pub fn open_beside(&self, inputs: &[&Path]) -> Result<Output, Failure> {
        let destination = Destination::open(self.out.as_deref(), inputs)?;
        let format =
            destination.format(self.format, Format::from_extension, ".csv, .json, .md or .txt")?;
        let usual = if destination.is_terminal() { Format::Table } else { Format::Csv };
        Ok(Output { format: format.unwrap_or(usual), is_default: format.is_none(), destination })
    }
}

fn unwritable(path: &Path, error: &io::Error) -> String {
    format!("cannot write {}: {error}", shown_path(path))
}

fn refuse_inputs(out: Option<&Path>, inputs: &[&Path]) -> Outcome {
    let real = out.and_then(|path| path.canonicalize().ok()).filter(|real| real.is_file());
    match inputs.iter().find(|input| real.is_some() && input.canonicalize().ok() == real) {
        Some(input) => {
            Err(bad_input!("--out would replace the input, {}", shown_path(input)).into())
        }
        None => Ok(()),
    }
}

impl Destination {
    pub fn open(out: Option<&Path>, inputs: &[&Path]) -> Result<Self, Failure> {
        let Some(path) = out.filter(|&path| path != Path::new("-")) else { return Ok(Self(None)) };
        refuse_inputs(out, inputs)?;
        Ok(Self(Some((
            path.into(),
            Replacement::prepare(path).map_err(|error| BadInput::from(unwritable(path, &error)))?,
        ))))
    }

    /// The stated format, or else the one that goes with the file's extension, if it has one.
    pub fn format<F>(
        &self,
        stated: Option<F>,
        by_extension: impl Fn(&str) -> Option<F>,
        choices: &str,
    ) -> Result<Option<F>, BadInput> {
        let extension =
            self.0.as_ref().and_then(|(path, _)| path.extension()).filter(|_| stated.is_none());
        let Some(extension) = extension.map(|extension| extension.to_string_lossy()) else {
            return Ok(stated);
        };
        by_extension(&extension).map(Some).ok_or_else(|| {
            bad_input!(
                "no format goes with {}; use {choices}, or give --format",
                quoted(&format!(".{extension}"))
            )
        })
    }

    pub fn is_file(&self) -> bool {
        self.0.is_some()
    }

    /// Whether it is a file that each write replaces whole.
    pub fn is_replaced(&self) -> bool {
        self.0.as_ref().is_some_and(|(_, replacement)| !replacement.is_stream())
    }

    fn is_terminal(&self) -> bool {
        !self.is_file() && io::stdout().is_terminal()
    }

    /// For a result too large to hold as text, or one that is no text.
    pub fn stream(&self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
        match &self.0 {
            Some((path, replacement)) => {
                replacement.write_with(fill).map_err(|error| Failure::Run(unwritable(path, &error)))
            }
            None => print_with(fill),
        }
    }

    /// The same, saying which file it wrote.
    pub fn deliver(&self, fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
        self.stream(fill).inspect(|()| self.announce())
    }

    fn announce(&self) {
        if let Some((path, _)) = self.0.as_ref().filter(|_| self.is_replaced()) {
            tell(&format!("wrote {}", shown_path(path)));
        }
    }

    pub fn draw(&self, picture: &[u8]) -> Outcome {
        if self.is_terminal() {
            return Err(bad_input!(
                "a picture needs a file; give --out chart.svg or --out chart.png"
            )
            .into());
        }
        self.deliver(|file| file.write_all(picture))
    }

    pub fn write(&self, text: &str) -> Outcome {
        let Some((path, replacement)) = &self.0 else { return print(text) };
        if let Err(error) = replacement.write(text.as_bytes()) {
            print(text)?;
            return Err(Failure::Run(format!(
                "{}; the results went to standard output instead",
                unwritable(path, &error)
            )));
        }
        self.announce();
        Ok(())
    }
}

impl Output {
    /// Whether the report's remarks will be seen without being told apart.
    pub fn shows_remarks(&self) -> bool {
        !self.destination.is_file() && matches!(self.format, Format::Table | Format::Markdown)
    }

    pub fn preferring_csv(self) -> Self {
        if self.is_default { Self { format: Format::Csv, ..self } } else { self }
    }

    /// The terminal's, if that is where it goes.
    pub fn width(&self) -> Option<usize> {
        let size = crossterm::terminal::size().ok().filter(|_| self.destination.is_terminal());
        size.map(|(width, _)| width.into()).filter(|&width| width > 0)
    }

    pub fn rendered(&self, report: &Report) -> String {
        self.format.render(report, self.width())
    }

    pub fn write(&self, report: &Report) -> Outcome {
        self.destination.write(&self.rendered(report))
    }
}

/// Writes to standard output. A reader that has seen enough and left is no failure.
pub fn print(text: &str) -> Outcome {
    print_with(|stdout| stdout.write_all(for_people(text).as_bytes()))
}

pub fn print_with(fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Outcome {
    let mut stdout = io::stdout().lock();
    let _hidden = stdout.is_terminal().then(super::progress::hide);
    match fill(&mut stdout).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Run(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

fn for_people(text: &str) -> Cow<'_, str> {
    if ascii::is_wanted() { ascii::spelt(text).into() } else { text.into() }
}

/// Writes a line to standard error. If that is closed, there is nobody left to tell.
pub fn tell(message: &str) {
    let _hidden = super::progress::hide();
    let _ = writeln!(std::io::stderr(), "{}", for_people(message));
}

pub fn warn(warning: &str) {
    tell(&format!("warning: {warning}"));
}
