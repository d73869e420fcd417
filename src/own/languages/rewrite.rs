//! The copy of a user's file that is built: its knobs vary, and its recursions report their calls.
//!
//! The user's own files are never changed. No edit adds a line, so a message has the user's numbers.

use std::ops::Range;

use super::language::Subject;
use crate::own::calling::outline::Signature;
use crate::own::calling::watched::Watched;
use crate::own::request::Purpose;

/// What takes the place of a name.
#[derive(Clone, Copy)]
pub enum Setting {
    Cutoff,
    /// The operands' size.
    Size,
    Held(usize),
}

/// How a language writes the edits.
pub trait Rewriter {
    /// An expression of the type of `original`, with the setting's value.
    fn setting(&self, original: &str, setting: Setting) -> String;

    /// What goes at the start of a watched function's body, and at its end. `nth` is its number.
    fn watch(&self, nth: usize, watched: &Watched) -> [String; 2];
}

pub struct Edit {
    pub bytes: Range<usize>,
    pub text: String,
}

/// Of edits that overlap, the first stands.
pub fn edited(text: &str, mut edits: Vec<Edit>) -> String {
    crate::compact::sort_by_key(&mut edits, |edit| (edit.bytes.start, edit.bytes.end));
    let (mut result, mut done) = (String::new(), 0);
    for Edit { bytes, text: new } in edits {
        if bytes.start >= done {
            result += &text[done..bytes.start];
            result += &new;
            done = bytes.end;
        }
    }
    result + &text[done..]
}

fn setting_for(subject: &Subject, name: &str, is_outer: bool) -> Option<Setting> {
    let (target, settings) = (&subject.target, &subject.target.settings);
    let held =
        settings.held.iter().find(|(own, _)| own == name).map(|&(_, value)| Setting::Held(value));
    let is_knob = settings.knob.as_deref() == Some(name) && !target.is_knob_an_argument();
    let is_size = is_outer && target.size_globals.iter().any(|own| own == name);
    held.or(is_knob.then_some(Setting::Cutoff)).or(is_size.then_some(Setting::Size))
}

/// Those of the outline's file with this number.
pub fn edits(
    subject: &Subject,
    file: usize,
    purpose: Purpose,
    rewriter: &dyn Rewriter,
) -> Vec<Edit> {
    let (text, mut edits) = (&subject.outline.texts[file], Vec::new());
    let is_here = |function: &&Signature| function.file == file;
    // A method of the operands' class may be reached by an operator, and so by no name.
    for mention in subject
        .outline
        .functions
        .iter()
        .filter(is_here)
        .filter(|it| it.name != "main")
        .flat_map(|it| &it.mentions)
    {
        if let Some(setting) = setting_for(subject, &mention.name, mention.is_outer) {
            let text = rewriter.setting(&text[mention.bytes.clone()], setting);
            edits.push(Edit { bytes: mention.bytes.clone(), text });
        }
    }
    for (nth, watched) in subject.watched.iter().enumerate().filter(|_| purpose != Purpose::Timing)
    {
        let Signature { body, .. } = &watched.function;
        if is_here(&&watched.function) && !body.is_empty() {
            let [start, end] = rewriter.watch(nth, watched);
            // A JavaScript arrow may have a bare expression for its body.
            let (inside, start, end) = match text[body.clone()].starts_with('{') {
                true => (body.start + 1..body.end - 1, start, end),
                false => (body.clone(), format!("{{{start} return "), format!("; {end}}}")),
            };
            edits.push(Edit { bytes: inside.start..inside.start, text: start });
            edits.push(Edit { bytes: inside.end..inside.end, text: end });
        }
    }
    edits
}

/// Whether its calls would be made in threads that a trace cannot follow.
pub fn is_parallel(subject: &Subject, signs: &[&str]) -> bool {
    let reach = subject.outline.reach(&subject.target.function);
    reach.iter().flat_map(|function| &function.uses).any(|name| signs.contains(&name.as_str()))
}
