//! Running a compiler, and keeping what it built by the content that went in.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{fs, io};

use etcetera::BaseStrategy;

use super::language::Limits;
use crate::error::{BadInput, bad_input};
use crate::own::connection::unstartable;
use crate::own::process::clock::Deadline;
use crate::own::process::group::in_own_group;
use crate::own::process::warden::{self, Charge};
use crate::own::process::{Process, Waited};
use crate::text::escape::{abridged, printable, shown_path, uncoloured};
use crate::text::progress::Stage;

/// In a recipe's words, the folder that it is built in.
pub const FOLDER: &str = "{folder}";
pub const REJECTED: &str = "it does not compile";
const COMPILING: f64 = 120.0;
const MOST_KEPT: usize = 100;
const FIRST_LINES: usize = 8;
const WIDEST_LINE: usize = 200;

#[derive(Default, Hash)]
pub struct Recipe {
    /// By their paths within the folder.
    pub files: Vec<(PathBuf, String)>,
    /// A compiler and its arguments. With none, the files are all that is needed.
    pub words: Vec<String>,
}

/// Why a tool gave no result.
pub enum Unbuilt {
    /// With all that it printed.
    Rejected(String),
    Failed(BadInput),
}

impl From<Unbuilt> for BadInput {
    fn from(unbuilt: Unbuilt) -> Self {
        match unbuilt {
            Unbuilt::Rejected(printed) => first_lines(REJECTED, &printed),
            Unbuilt::Failed(why) => why,
        }
    }
}

/// A compiler's own words, from its first error on.
pub fn first_lines(trouble: &str, printed: &str) -> BadInput {
    let text = uncoloured(printed);
    let lines: Vec<_> = text.lines().filter(|line| !line.trim().is_empty()).collect();
    let is_error = |line: &&str| line.contains("error") || line.contains("undefined reference");
    let first = lines.iter().position(is_error).unwrap_or(0);
    let shown = |line: &&str| {
        format!("\n  {}", printable(&abridged(&line.replace('\t', " "), WIDEST_LINE)))
    };
    bad_input!(
        "{trouble}:{}",
        lines[first..].iter().take(FIRST_LINES).map(shown).collect::<String>()
    )
}

/// The one that the user chose, or else the first of these that is on the PATH.
pub fn find_tool(chosen: Option<&Path>, usual: &[&str], advice: &str) -> Result<PathBuf, BadInput> {
    match chosen {
        Some(path) => {
            which::which(path).map_err(|_| bad_input!("there is no program {}", shown_path(path)))
        }
        None => usual.iter().find_map(|name| which::which(name).ok()).ok_or_else(|| {
            bad_input!("there is no {} on the PATH; {advice}, or give --compiler PATH", usual[0])
        }),
    }
}

/// Runs a tool to its end, and gives what it printed. Its temporary files go into `scratch`.
pub fn run(words: &[String], scratch: Option<&Path>, limits: Limits) -> Result<String, Unbuilt> {
    let mut command = in_own_group(&words[0]);
    command.args(&words[1..]).envs(scratch.map(|folder| ("TMPDIR", folder)));
    let started = Process::spawn(command, limits.memory);
    let mut process =
        started.map_err(|error| Unbuilt::Failed(unstartable(&words[0], &error).into()))?;
    process.close_input();
    let (deadline, mut output) = (Deadline::after(COMPILING, limits.interrupt), Vec::new());
    let failed =
        |why: String| Err(Unbuilt::Failed(bad_input!("{} was ended: {why}", printable(&words[0]))));
    loop {
        match process.wait(deadline) {
            Waited::Output(bytes) if output.len() < 1 << 20 => output.extend(bytes),
            Waited::Output(_) => {}
            Waited::Ended(_) => break,
            Waited::TimedOut => return failed(format!("it took over {COMPILING} s")),
            Waited::OverMemory(why) => return failed(why),
        }
    }
    let printed = process.first_errors() + &String::from_utf8_lossy(&output);
    if process.has_succeeded() { Ok(printed) } else { Err(Unbuilt::Rejected(printed)) }
}

/// The first line of a tool's answer to `--version`, and then the flags.
pub fn version(tool: &Path, flags: &[String], limits: Limits) -> Option<String> {
    let printed = run(&[tool.to_string_lossy().into(), "--version".into()], None, limits).ok()?;
    let words = [printed.lines().next()?, &shell_words::join(flags)].join(" ");
    Some(printable(words.trim()))
}

/// `~/.cache/mulscope/builds`, or its like on Windows.
fn cache() -> io::Result<PathBuf> {
    let base = etcetera::choose_base_strategy().map_err(io::Error::other)?;
    let folder = base.cache_dir().join("mulscope").join("builds");
    fs::create_dir_all(&folder)?;
    Ok(folder)
}

/// Removes all but the builds that were last used.
fn prune(cache: &Path) -> io::Result<()> {
    let used = |item: io::Result<fs::DirEntry>| {
        let item = item.ok()?;
        Some((item.metadata().ok()?.modified().ok()?, item.path()))
    };
    let mut builds: Vec<_> = cache.read_dir()?.filter_map(used).collect();
    crate::compact::sort_by_key(&mut builds, |(used, _)| std::cmp::Reverse(*used));
    builds.iter().skip(MOST_KEPT).try_for_each(|(_, folder)| fs::remove_dir_all(folder))
}

/// A folder that is being built in. It is removed unless it has been renamed.
struct Site(tempfile::TempDir);

impl Drop for Site {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(self.0.path());
        warden::release(Charge::Folder(self.0.path().into()));
    }
}

impl Recipe {
    fn key(&self) -> String {
        let mut hasher = DefaultHasher::new();
        self.hash(&mut hasher);
        // A new version of the compiler is a new file.
        let tool = self.words.first().and_then(|tool| fs::metadata(tool).ok());
        tool.map(|tool| (tool.len(), tool.modified().ok())).hash(&mut hasher);
        format!("{:016x}", hasher.finish())
    }

    fn lay_out(&self, cache: &Path) -> io::Result<Site> {
        let site = Site(tempfile::Builder::new().prefix("building-").tempdir_in(cache)?);
        warden::entrust(Charge::Folder(site.0.path().into()));
        for (path, text) in &self.files {
            let path = site.0.path().join(path);
            fs::create_dir_all(path.parent().unwrap_or(&path))?;
            fs::write(path, text)?;
        }
        Ok(site)
    }

    /// Gives the folder with what was built.
    pub fn build(&self, limits: Limits) -> Result<PathBuf, Unbuilt> {
        let unwritable = |error: io::Error| {
            Unbuilt::Failed(bad_input!(
                "cannot write to the cache folder: {error}; XDG_CACHE_HOME names another"
            ))
        };
        let cache = cache().map_err(unwritable)?;
        let folder = cache.join(self.key());
        if folder.is_dir() {
            let _ = fs::File::open(&folder).and_then(|used| used.set_modified(SystemTime::now()));
            return Ok(folder);
        }
        let _stage = Stage::begin("building your code", 0);
        let _ = prune(&cache);
        let site = self.lay_out(&cache).map_err(unwritable)?;
        let place = site.0.path();
        let words: Vec<_> =
            self.words.iter().map(|word| word.replace(FOLDER, &place.to_string_lossy())).collect();
        if !words.is_empty() {
            run(&words, Some(place), limits)?;
        }
        // Another mulscope may have finished the same build first.
        fs::rename(place, &folder)
            .or_else(|error| if folder.is_dir() { Ok(()) } else { Err(unwritable(error)) })?;
        Ok(folder)
    }
}
