//! What each parameter of a function is for.

use serde_json::Value;

use super::names::{BASE, MODULUS, OPERAND, RESULT, SIZE, START};
use super::outline::{Parameter, Signature};
use crate::contestant::family::Written;

/// The usual prime of programming contests, which is above every coefficient that is tried.
const PRIME: u64 = 998_244_353;

#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    /// The first or the second.
    Operand(usize),
    /// Room for the product, filled with zeros.
    Result,
    /// An empty list, for the product to be added to.
    EmptyResult,
    /// The length of the longer operand, to which the other is padded.
    Size,
    /// One less.
    Degree,
    /// An operand's number of rows.
    Rows(usize),
    /// Its length, or its number of columns.
    Columns(usize),
    /// One less than its length.
    DegreeOf(usize),
    Base,
    Cutoff,
    Constant(Value),
}

/// A role for the object that the function is called on, if that is an operand, and then one for
/// each parameter that is passed.
#[derive(Clone, Debug, PartialEq)]
pub struct Roles {
    pub all: Vec<Role>,
    /// Whether a parameter's name said nothing, so that only a right product can confirm it.
    pub is_guess: bool,
}

/// What the user has said of the call.
#[derive(Clone, Copy, Default)]
pub struct Given<'a> {
    pub knob: Option<&'a str>,
    /// Whether the size follows the operands, even if that parameter has a default.
    pub is_sized: bool,
}

/// Whether a method multiplies its own object by another.
pub fn is_receiver_an_operand(function: &Signature, knob: Option<&str>) -> bool {
    let may_be_operand = |it: &&Parameter| Some(it.name.as_str()) != knob && !SIZE.suits(&it.name);
    let is_short = function.required().count() == 1 || function.parameters.len() == 1;
    function.has_receiver
        && (is_short || function.parameters.iter().filter(may_be_operand).count() == 1)
}

/// Those without a default, and as many more as it takes to pass the operands and the size.
fn passed<'a>(function: &'a Signature, given: Given, operands: usize) -> &'a [Parameter] {
    let has_knob = function.required().any(|it| Some(it.name.as_str()) == given.knob);
    let least = operands + usize::from(given.is_sized) + usize::from(has_knob);
    let count = least.max(function.required().count());
    &function.parameters[..count.min(function.parameters.len())]
}

/// The places of the operands: the first that are named so, or else are not named as a size.
pub fn operand_places(parameters: &[Parameter], given: Given, count: usize) -> Option<Vec<usize>> {
    let name = |at: usize| parameters[at].name.as_str();
    let free: Vec<_> = (0..parameters.len()).filter(|&at| Some(name(at)) != given.knob).collect();
    let sizeless: Vec<_> = free.iter().copied().filter(|&at| !SIZE.suits(name(at))).collect();
    let is_operand = |&at: &usize| OPERAND.suits(name(at)) && !RESULT.suits(name(at));
    let named: Vec<_> = sizeless.iter().copied().filter(is_operand).collect();
    let found = [named, sizeless, free].into_iter().find(|places| places.len() >= count)?;
    Some(found[..count].into())
}

/// The ways to fill this many parameters that are sizes, the likeliest first.
fn size_lists(count: usize, kind: Written) -> Vec<Vec<Role>> {
    use Role::{Columns, Degree, DegreeOf, Rows, Size};
    match (count, kind) {
        (1, Written::Polynomial) => vec![vec![Size], vec![Degree]],
        (2, Written::Polynomial) => {
            vec![vec![Columns(0), Columns(1)], vec![DegreeOf(0), DegreeOf(1)]]
        }
        (2, Written::Integer) => vec![vec![Columns(0), Columns(1)]],
        (3, Written::Matrix) => vec![vec![Rows(0), Columns(0), Columns(1)]],
        (4, Written::Matrix) => vec![vec![Rows(0), Columns(0), Rows(1), Columns(1)]],
        _ => vec![vec![Size; count]],
    }
}

/// What a parameter's name says that it is for.
pub enum Meant {
    Known(Role),
    Size,
    /// Each is tried in turn.
    Either(Vec<Role>),
}

pub fn meant(parameter: &Parameter, given: Given, kind: Written) -> Meant {
    let name = parameter.name.as_str();
    if Some(name) == given.knob {
        Meant::Known(Role::Cutoff)
    } else if RESULT.suits(name) && kind != Written::Integer {
        Meant::Known(Role::Result)
    } else if SIZE.suits(name) || given.is_sized {
        Meant::Size
    } else if BASE.suits(name) {
        Meant::Known(Role::Base)
    } else if MODULUS.suits(name) {
        Meant::Known(Role::Constant(PRIME.into()))
    } else {
        Meant::Either(guesses(parameter).into())
    }
}

/// What a parameter of no known meaning gets, at each attempt.
fn guesses(parameter: &Parameter) -> [Role; 4] {
    let zero = Role::Constant(0.into());
    let [by_name, otherwise] =
        if START.suits(&parameter.name) { [zero, Role::Size] } else { [Role::Size, zero] };
    let as_in_file = parameter.passed.clone().map_or(by_name.clone(), Role::Constant);
    // What the file passes for a size is only its example's, so a number is tried after the size.
    match parameter.passed.as_ref().and_then(Value::as_u64) {
        Some(2..) => [by_name, as_in_file, otherwise, Role::Result],
        _ => [as_in_file, by_name, otherwise, Role::Result],
    }
}

/// The ways to call the function, the likeliest first.
pub fn assign(function: &Signature, kind: Written, given: Given) -> Vec<Roles> {
    let on_receiver = usize::from(is_receiver_an_operand(function, given.knob));
    let parameters = passed(function, given, 2 - on_receiver);
    let Some(places) = operand_places(parameters, given, 2 - on_receiver) else {
        return Vec::new();
    };
    let meaning = |(at, parameter)| match places.iter().position(|&place| place == at) {
        Some(nth) => Meant::Known(Role::Operand(on_receiver + nth)),
        None => meant(parameter, given, kind),
    };
    let meanings: Vec<_> = parameters.iter().enumerate().map(meaning).collect();
    let own_object =
        (on_receiver == 1).then(|| (function.receiver(), Meant::Known(Role::Operand(0))));
    let (parameters, meanings): (Vec<_>, Vec<_>) =
        own_object.into_iter().chain(parameters.iter().cloned().zip(meanings)).unzip();
    expand(&parameters, &meanings, kind)
}

/// Every way to fill in the sizes and the guesses, the likeliest first.
pub fn expand(parameters: &[Parameter], meanings: &[Meant], kind: Written) -> Vec<Roles> {
    let choices = |meaning: &Meant| if let Meant::Either(all) = meaning { all.len() } else { 1 };
    let size_count = meanings.iter().filter(|it| matches!(it, Meant::Size)).count();
    let is_unknown =
        |(it, meaning): (&Parameter, &Meant)| choices(meaning) > 1 && it.declared.depth() == 0;
    let is_guess = parameters.iter().zip(meanings).any(is_unknown);
    // An empty result is tried with every guess for the other parameters.
    let attempts =
        (0..meanings.iter().map(choices).max().unwrap_or(1)).flat_map(|nth| [(nth, 0), (nth, 1)]);

    let mut ways = Vec::new();
    for (nth_guess, nth_result) in attempts {
        for sizes in size_lists(size_count, kind) {
            let mut sizes = sizes.into_iter();
            let role = |meaning: &Meant| match meaning {
                Meant::Known(role) => Some(role.clone()),
                Meant::Size => sizes.next(),
                Meant::Either(all) if all.contains(&Role::EmptyResult) => {
                    all.get(nth_result).cloned()
                }
                Meant::Either(all) => all.get(nth_guess).or(all.last()).cloned(),
            };
            let roles = Roles { all: meanings.iter().filter_map(role).collect(), is_guess };
            if !ways.contains(&roles) {
                ways.push(roles);
            }
        }
    }
    ways
}

#[cfg(test)]
mod tests {
    use super::super::outline::sketch;
    use super::*;
    use Role::*;

    const A: Role = Operand(0);
    const B: Role = Operand(1);

    fn ways(function: &str, kind: Written, given: Given) -> Vec<Vec<Role>> {
        let all = assign(&sketch(function).functions[0], kind, given);
        all.into_iter().map(|roles| roles.all).collect()
    }

    fn first(function: &str, kind: Written) -> Vec<Role> {
        ways(function, kind, Given::default()).remove(0)
    }

    #[test]
    fn names_give_the_roles_in_any_order() {
        assert_eq!(first("f(n, p, q)", Written::Matrix), [Size, A, B]);
        assert_eq!(first("f(C, A, B, size)", Written::Matrix), [Result, A, B, Size]);
        assert_eq!(first("f(m, n)", Written::Integer), [A, B]);
        assert_eq!(first("f(x, y, base, verbose=)", Written::Integer), [A, B, Base]);
        assert_eq!(first("f(a, b, m, n)", Written::Polynomial), [A, B, Columns(0), Columns(1)]);
        let zero = || Constant(0.into());
        assert_eq!(first("f(A, B, row, col, n)", Written::Matrix), [A, B, zero(), zero(), Size]);
    }

    #[test]
    fn a_method_of_one_operand_multiplies_its_own_object() {
        assert_eq!(first("M.times(self, other)", Written::Matrix), [A, B]);
        assert_eq!(first("M.times(self, other, n)", Written::Matrix), [A, B, Size]);
        let helper = sketch("M.times(self, a, b)");
        assert!(!is_receiver_an_operand(&helper.functions[0], None));
    }

    #[test]
    fn the_user_can_add_a_size_or_name_a_cutoff() {
        let given = Given { knob: Some("k"), is_sized: true };
        assert_eq!(ways("f(k, a, b, w=)", Written::Matrix, given), [[Cutoff, A, B, Size]]);
    }

    #[test]
    fn an_unknown_parameter_first_gets_what_the_file_passes() {
        let mut function = sketch("f(x, y, unit)").functions.remove(0);
        function.parameters[2].passed = Some(1.into());
        let all = assign(&function, Written::Integer, Given::default());
        let thirds: Vec<_> = all.iter().map(|roles| roles.all[2].clone()).collect();
        assert_eq!(thirds, [Constant(1.into()), Size, Constant(0.into()), Result]);
        assert!(all[0].is_guess);
    }
}
