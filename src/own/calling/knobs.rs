//! Which parameter or constant is a function's cutoff.

use super::names::{CUTOFF, WHOLE_SIZE};
use super::outline::{Bound, Outline, Signature};
use crate::compact::distinct;
use crate::error::{BadInput, bad_input};

/// The knob that the user named.
#[derive(Clone, Debug)]
pub struct Wanted {
    pub name: String,
    /// Whether it was named for several functions at once, so that one may lack it.
    pub is_optional: bool,
}

/// The function, what it calls, and what makes the object that it is called on.
fn scopes<'a>(outline: &'a Outline, function: &'a Signature) -> Vec<&'a Signature> {
    let mut scopes = outline.reach(function);
    scopes.extend(function.owner.iter().flat_map(|owner| outline.constructors(owner)));
    scopes
}

fn tunables<'a>(outline: &'a Outline, function: &'a Signature) -> Vec<&'a str> {
    let inner = scopes(outline, function).into_iter().flat_map(|scope| &scope.tunables);
    let parameters = function.parameters.iter().map(|parameter| &parameter.name);
    distinct(inner.chain(parameters).map(String::as_str))
}

/// One that needs no asking: it is called `cutoff`, or the function cannot be called without it.
fn obvious(outline: &Outline, function: &Signature) -> Option<String> {
    let has_spare = function.required().count() + usize::from(function.has_receiver) > 2;
    let required = function.required().find(|it| has_spare && CUTOFF.suits(&it.name));
    let by_name =
        tunables(outline, function).into_iter().find(|it| it.eq_ignore_ascii_case("cutoff"));
    let is_unset = |name: &&str| outline.constant(name).is_some_and(|it| it.value.is_none());
    let left_to_main = likely(outline, function)
        .into_iter()
        .find(|name| is_unset(name) && !WHOLE_SIZE.suits(name));
    required.map(|parameter| parameter.name.as_str()).or(by_name).or(left_to_main).map(String::from)
}

pub fn find(
    outline: &Outline,
    function: &Signature,
    wanted: Option<&Wanted>,
) -> Result<Option<String>, BadInput> {
    match wanted {
        Some(Wanted { name, .. }) if tunables(outline, function).contains(&name.as_str()) => {
            Ok(Some(name.clone()))
        }
        Some(Wanted { name, .. }) if outline.constant(name).is_some_and(|it| it.is_built_on) => {
            Err(bad_input!(
                "a type or another constant is made from {name}, so it cannot vary; give the cutoff a constant of its own"
            ))
        }
        Some(Wanted { name, is_optional: false }) => Err(bad_input!(
            "{} uses no parameter or constant called {name}; {}",
            function.full_name(),
            advice(outline, function)
        )),
        _ => Ok(obvious(outline, function)),
    }
}

fn bounds<'a>(outline: &'a Outline, function: &'a Signature) -> Vec<&'a Bound> {
    let recursions = outline.reach(function).into_iter().filter(|it| outline.recurses(it));
    recursions.flat_map(|it| &it.bounds).collect()
}

/// The names that are called a cutoff, or that a recursion compares with.
fn likely<'a>(outline: &'a Outline, function: &'a Signature) -> Vec<&'a str> {
    let bounds = bounds(outline, function);
    let is_operand = |name: &str| function.required().any(|it| it.name == name);
    let is_field =
        |name: &str| outline.types.iter().flat_map(|it| &it.fields).any(|it| it.name == name);
    let is_bound = |name: &str| {
        bounds.iter().any(|bound| bound.text == name) && !is_operand(name) && !is_field(name)
    };
    let mut likely = tunables(outline, function);
    likely.retain(|name| CUTOFF.suits(name) || is_bound(name));
    likely
}

/// The value that the file gives a knob, or else passes for it.
pub fn usual_value(outline: &Outline, function: &Signature, knob: &str) -> Option<usize> {
    let parameters = scopes(outline, function).into_iter().flat_map(|scope| &scope.parameters);
    let passed =
        parameters.filter(|it| it.name == knob).find_map(|it| it.passed.as_ref()?.as_i64());
    let value = outline.constant(knob).and_then(|constant| constant.value).or(passed)?;
    usize::try_from(value).ok().filter(|&value| value > 0)
}

/// What to do for a function that has no knob yet.
pub fn advice(outline: &Outline, function: &Signature) -> String {
    let (bounds, likely) = (bounds(outline, function), likely(outline, function));
    let number = bounds.iter().find(|bound| bound.text.parse::<u64>().is_ok_and(|value| value > 0));
    match (&likely[..], number) {
        ([], None) => "name its parameter or constant with --knob NAME".into(),
        ([], Some(Bound { text, line })) => format!(
            "its base case on line {line} has the number {text} written in. Test the length \
             against a constant there, and give that with --knob NAME"
        ),
        (names, _) => format!("try --knob {}", names.join(" or --knob ")),
    }
}

#[cfg(test)]
mod tests {
    use super::super::outline::sketch;
    use super::*;

    fn outline(parameters: &str, tunables: &[&str], bound: &str) -> Outline {
        let mut outline = sketch(&format!("mul({parameters}): split; split(a, b): split"));
        outline.functions[1].tunables = tunables.iter().map(|&name| name.into()).collect();
        outline.functions[1].bounds = vec![Bound { text: bound.into(), line: 7 }];
        outline
    }

    #[test]
    fn only_a_cutoff_by_name_or_by_need_is_taken_unasked() {
        let found = |outline: Outline| find(&outline, &outline.functions[0], None).unwrap();
        assert_eq!(found(outline("a, b", &["CUTOFF"], "")).unwrap(), "CUTOFF");
        assert_eq!(found(outline("a, b, threshold", &[], "")).unwrap(), "threshold");
        assert_eq!(found(outline("a, b, threshold=", &["LEAF"], "")), None);
    }

    #[test]
    fn the_advice_names_the_likely_knobs_or_the_line() {
        let told = |outline: Outline| advice(&outline, &outline.functions[0]);
        assert_eq!(
            told(outline("a, b", &["K", "MOD", "LEAF"], "K")),
            "try --knob K or --knob LEAF"
        );
        assert!(told(outline("a, b", &["MOD"], "64")).contains("line 7 has the number 64"));
    }

    #[test]
    fn a_knob_for_several_functions_may_be_missing_from_one() {
        let outline = outline("a, b", &["LEAF"], "");
        let found = |is_optional| {
            find(&outline, &outline.functions[0], Some(&Wanted { name: "N".into(), is_optional }))
        };
        assert_eq!(found(true), Ok(None));
        assert!(found(false).unwrap_err().ends_with("called N; try --knob LEAF"));
    }
}
