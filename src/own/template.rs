//! A command line with blanks. It is split into words once, so no value can become a second word.

use std::path::{Path, PathBuf};
use std::str::FromStr;

use crate::error::{BadInput, bad_input};
use crate::text::escape::quoted;

pub const BLANKS: [&str; 7] = ["{a}", "{b}", "{file}", "{a-file}", "{b-file}", "{n}", "{cutoff}"];
/// The files that an interpreter is given to run.
const SCRIPTS: [&str; 11] = ["py", "js", "mjs", "ts", "rb", "pl", "jl", "lua", "sh", "jar", "java"];
const LAUNCHERS: [&str; 8] = ["java", "sh", "bash", "env", "node", "ruby", "perl", "timeout"];

#[derive(Clone, Debug)]
pub struct Template {
    pub text: String,
    /// At least one.
    words: Vec<String>,
}

/// Splits as a shell would, and undoes `~/`.
pub fn split(text: &str) -> Result<Vec<String>, BadInput> {
    // There a backslash parts folders, and escapes nothing.
    let escaped = if cfg!(windows) { text.replace('\\', "\\\\") } else { text.into() };
    let words = shell_words::split(&escaped)
        .map_err(|_| bad_input!("{} has a quote that is never closed", quoted(text)))?;
    let at_home = |word: String| match word.strip_prefix("~/").zip(std::env::home_dir()) {
        Some((rest, home)) => home.join(rest).to_string_lossy().into(),
        None => word,
    };
    Ok(words.into_iter().map(at_home).collect())
}

impl FromStr for Template {
    type Err = BadInput;

    fn from_str(text: &str) -> Result<Self, BadInput> {
        let template = Self { text: text.into(), words: split(text)? };
        let [has_a, has_b] = [["{a}", "{a-file}"], ["{b}", "{b-file}"]]
            .map(|blanks| blanks.iter().any(|blank| template.has(blank)));
        if template.words.first().is_none_or(String::is_empty) {
            return Err("the command is empty".into());
        } else if has_a != has_b {
            return Err(bad_input!("{} names one operand and not the other", quoted(text)));
        }
        Ok(template)
    }
}

impl Template {
    pub fn has(&self, blank: &str) -> bool {
        self.words.iter().any(|word| word.contains(blank))
    }

    /// The words, with `value` for each blank that it knows. A value is not searched for blanks.
    pub fn filled(&self, value: &dyn Fn(&str) -> Option<String>) -> Vec<String> {
        let fill = |word: &String| {
            let (mut filled, mut rest) = (String::new(), word.as_str());
            while let Some(first) = rest.chars().next() {
                let blank = BLANKS.into_iter().find(|blank| rest.starts_with(blank));
                let (len, text) = blank
                    .and_then(|blank| Some((blank.len(), value(blank)?)))
                    .unwrap_or((first.len_utf8(), first.into()));
                filled += &text;
                rest = &rest[len..];
            }
            filled
        };
        self.words.iter().map(fill).collect()
    }

    /// A word that only a shell would act on.
    pub fn shell_word(&self) -> Option<&str> {
        let mut words = self.words.iter().map(String::as_str);
        words.find(|word| ["<", ">", "|", "&&", ";", "2>&1"].contains(word))
    }

    fn script(&self) -> Option<&Path> {
        let is_script = |path: &&Path| {
            let is_plain = !path.to_string_lossy().contains(['{', ' ', '=']) || path.is_file();
            is_plain
                && path.extension().is_some_and(|own| SCRIPTS.iter().any(|known| own == *known))
        };
        self.words.iter().map(Path::new).find(is_script)
    }

    pub fn missing_script(&self) -> Option<&Path> {
        self.script().filter(|path| !path.exists() && *path != Path::new(&self.words[0]))
    }

    /// That of the program's file, and not of what runs it.
    pub fn name(&self) -> String {
        let stem =
            |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let first = stem(Path::new(&self.words[0]));
        let launched = self.words[1..].iter().map(Path::new).find(|path| {
            LAUNCHERS.contains(&&*first)
                && (path.is_file() || path.with_extension("class").is_file())
        });
        self.script()
            .map(stem)
            .or(self.java_class().filter(|_| first == "java"))
            .or(launched.map(stem))
            .unwrap_or(first)
    }

    /// The first word that is no option of `java` or a value of one, without its package.
    fn java_class(&self) -> Option<String> {
        let is_class = |pair: &&[String]| {
            !pair[1].starts_with('-')
                && !["-cp", "-classpath", "--class-path", "-p", "--module-path"]
                    .contains(&&*pair[0])
        };
        self.words.windows(2).find(is_class)?[1].rsplit(['.', '/']).next().map(String::from)
    }

    /// The files among its words, which may change.
    pub fn files(&self) -> Vec<PathBuf> {
        let paths = self.words.iter().map(PathBuf::from);
        let built =
            |path: PathBuf| [path.with_extension("class"), path.with_extension("exe"), path];
        paths.flat_map(built).filter(|path| path.is_file()).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_never_a_second_word_or_a_blank() {
        let template: Template = "awk 'BEGIN {print}' x={a} {b}{n}".parse().unwrap();
        let words = template.filled(&|blank| (blank != "{n}").then(|| "1 {b}; rm".into()));
        assert_eq!(words, ["awk", "BEGIN {print}", "x=1 {b}; rm", "1 {b}; rm{n}"]);
    }

    #[test]
    fn it_is_named_after_the_program_and_not_its_interpreter() {
        let name = |text: &str| text.parse::<Template>().unwrap().name();
        assert_eq!(
            ["python3 -O src/fast.py {a} {b}", "./strassen 0 {n} {file}", "java -cp out a.b.Toom"]
                .map(name),
            ["fast", "strassen", "Toom"]
        );
        assert!("./mine {a}".parse::<Template>().unwrap_err().contains("not the other"));
    }
}
