//! The roles of parameters whose types are declared. Types find the operands, and names do the rest.

use super::form::Form;
use super::names::{RESULT, SIZE};
use super::outline::{Outline, Parameter, Signature};
use super::roles::{Given, Meant, Role, Roles, expand, meant, operand_places};
use super::types::Type;
use crate::contestant::family::Written;

/// A pointer through which the length of the result comes back.
pub fn is_length_out(parameter: &Parameter) -> bool {
    matches!(&parameter.declared, Type::Pointer(cell, None) if cell.is_word())
        && SIZE.suits(&parameter.name)
}

/// Whether it can hold an operand or a product, and is more than one machine number.
pub fn is_container(parameter: &Parameter) -> bool {
    let declared = &parameter.declared;
    (declared.depth() > 0
        || matches!(declared, Type::Text | Type::Chars | Type::Number | Type::Own(_)))
        && !is_length_out(parameter)
}

fn containers(function: &Signature) -> Vec<usize> {
    let is_passed = |&at: &usize| {
        is_container(&function.parameters[at]) && !function.parameters[at].has_default
    };
    (0..function.parameters.len()).filter(is_passed).collect()
}

/// Whether a method's own object is an operand, or takes the product.
pub fn is_receiver_an_argument(function: &Signature) -> bool {
    let own = function.owner.clone().map(Type::Own);
    let others: Vec<_> =
        containers(function).into_iter().map(|at| &function.parameters[at].declared).collect();
    let are_its_like = others.iter().all(|&declared| Some(declared) == own.as_ref());
    function.has_receiver
        && are_its_like
        && (others.len() == 1 || others.len() == 2 && function.returns == Type::Nothing)
}

/// Among three or more containers, the places that may be the two operands, the likeliest first.
fn operands_beside_a_result(all: &[&Parameter]) -> Vec<[usize; 2]> {
    let pair = |is_operand: &dyn Fn(&Parameter) -> bool| -> Option<[usize; 2]> {
        (0..all.len()).filter(|&at| is_operand(all[at])).collect::<Vec<_>>().try_into().ok()
    };
    let by_constness = pair(&|it| it.is_const);
    let by_name = pair(&|it| !RESULT.suits(&it.name));
    by_constness.or(by_name).map_or(vec![[0, 1], [1, 2]], |known| vec![known])
}

/// The ways to call the function, the likeliest first. `forms` gives those that a type can have.
pub fn assign(
    function: &Signature,
    kind: Written,
    given: Given,
    forms: &dyn Fn(&Type) -> Vec<Form>,
) -> Vec<Roles> {
    let receiver = is_receiver_an_argument(function).then(|| function.receiver());
    let passed: Vec<Parameter> = receiver.into_iter().chain(function.required().cloned()).collect();
    let holders: Vec<_> = (0..passed.len()).filter(|&at| is_container(&passed[at])).collect();
    let pairs: Vec<[usize; 2]> = match holders[..] {
        [] => operand_places(&passed, given, 2)
            .into_iter()
            .map(|places| [places[0], places[1]])
            .collect(),
        [_] => Vec::new(),
        [first, second] => vec![[first, second]],
        _ => {
            let all: Vec<_> = holders.iter().map(|&at| &passed[at]).collect();
            operands_beside_a_result(&all)
                .into_iter()
                .map(|pair| pair.map(|at| holders[at]))
                .collect()
        }
    };
    let mut ways = Vec::new();
    for pair in pairs {
        let [a, b] = pair.map(|at| forms(&passed[at].declared));
        let meaning =
            |(at, parameter): (usize, &Parameter)| match pair.iter().position(|&place| place == at)
            {
                Some(which) => Some(Meant::Known(Role::Operand(which))),
                None => other_meaning(parameter, kind, given, forms),
            };
        // Text beside objects may be the same operands again, and no room for a result.
        let is_own = |at: &usize| matches!(passed[*at].declared, Type::Own(_));
        if holders.iter().any(|at| is_own(at) != is_own(&pair[0])) {
            continue;
        }
        let meanings: Option<Vec<_>> = passed.iter().enumerate().map(meaning).collect();
        if let Some(meanings) = meanings.filter(|_| !a.is_empty() && a.first() == b.first()) {
            ways.extend(expand(&passed, &meanings, kind));
        }
    }
    ways
}

/// `None` for a type that cannot be made.
fn other_meaning(
    parameter: &Parameter,
    kind: Written,
    given: Given,
    forms: &dyn Fn(&Type) -> Vec<Form>,
) -> Option<Meant> {
    Some(match &parameter.declared {
        _ if is_length_out(parameter) => Meant::Known(Role::Constant(0.into())),
        // Some code fills a result of the right size, and some appends to an empty one.
        Type::Sequence(_) if !forms(&parameter.declared).is_empty() => {
            Meant::Either(vec![Role::Result, Role::EmptyResult])
        }
        declared if is_container(parameter) => {
            (!forms(declared).is_empty()).then_some(Meant::Known(Role::Result))?
        }
        Type::Flag => {
            Meant::Either(vec![Role::Constant(false.into()), Role::Constant(true.into())])
        }
        // As BLAS's alpha and beta.
        Type::Float { .. } => {
            Meant::Known(Role::Constant(u8::from(parameter.name != "beta").into()))
        }
        Type::Word { .. } => match meant(parameter, given, kind) {
            Meant::Known(Role::Result) => Meant::Size,
            Meant::Either(guesses) => {
                Meant::Either(guesses.into_iter().filter(|it| *it != Role::Result).collect())
            }
            other => other,
        },
        _ => return None,
    })
}

/// Whether a value of this type can be the product.
pub fn is_result(declared: &Type, outline: &Outline, kind: Written) -> bool {
    matches!(declared, Type::Own(_) | Type::Unknown)
        || !Form::all_for(kind, declared, outline).is_empty()
}

#[cfg(test)]
mod tests {
    use super::super::outline::sketch;
    use super::*;
    use Role::*;

    const A: Role = Operand(0);
    const B: Role = Operand(1);

    fn ways(function: &str, kind: Written) -> Vec<Vec<Role>> {
        let outline = sketch(function);
        let forms = |declared: &Type| match declared {
            Type::Own(_) => vec![Form::Lists],
            _ => Form::all_for(kind, declared, &outline),
        };
        assign(&outline.functions[0], kind, Given::default(), &forms)
            .into_iter()
            .map(|it| it.all)
            .collect()
    }

    #[test]
    fn gmps_convention_is_read_from_its_types_and_names() {
        let all = ways("mul(rp *u64, ap *u64, an i64, bp *u64, bn i64) !", Written::Integer);
        assert_eq!(all[0], [Result, A, Columns(0), B, Columns(1)]);
    }

    #[test]
    fn an_unnamed_result_is_tried_last_and_then_first() {
        let all = ways("mul(p **i32, q **i32, s **i32, tam i32) !", Written::Matrix);
        assert_eq!(all[0], [A, B, Result, Size]);
        assert!(all.contains(&vec![Result, A, B, Size]));
    }

    #[test]
    fn words_are_operands_only_where_nothing_larger_is_passed() {
        assert_eq!(ways("mul(x i64, y i64, n i32) i64", Written::Integer)[0], [A, B, Size]);
        assert!(ways("scale(v [i32], k i32, n i32) !", Written::Integer).is_empty());
        assert!(ways("mul(x i64, y i64) i64", Written::Matrix).is_empty());
    }

    #[test]
    fn a_methods_own_object_is_an_operand_or_the_result() {
        assert_eq!(ways("M.times(self, other M) M", Written::Matrix), [[A, B]]);
        assert!(
            ways("M.set_product(self, p M, q M) !", Written::Matrix).contains(&vec![Result, A, B])
        );
    }
}
