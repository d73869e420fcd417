//! One whole way to call a function, and the list of those that are worth trying.

use num_bigint::BigInt;

use super::argument::Argument;
use super::domain::{Domain, Lengths, Widths};
use super::form::{Form, Pass};
use super::outline::{Outline, Parameter};
use super::radix::Radix;
use super::roles::{self, Given, Role, Roles};
use super::target::{Target, outer_sizes};
use super::typed;
use super::types::Type;
use super::wrapper::Wrapper;
use crate::contestant::family::Written;
use crate::own::case::{Case, Numbers};

/// Code that is given a bare pointer often keeps its scratch space behind the product.
const ROOM_FOR_SCRATCH: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub struct Convention {
    pub kind: Written,
    pub roles: Roles,
    pub form: Form,
    pub wrapper: Option<Wrapper>,
    pub domain: Domain,
    /// Where the product may be, in turn: 0 is what the call returns, and its arguments count from 1.
    pub outputs: Vec<usize>,
    /// Whether it knows one size for both operands, so that the shorter is padded.
    pub has_one_size: bool,
    /// Whether the operands are bare pointers.
    is_by_pointer: bool,
}

/// What is needed to list a target's conventions.
struct Lister<'a> {
    target: &'a Target,
    outline: &'a Outline,
    kind: Written,
    slots: Vec<Parameter>,
}

/// The ways to call the target, the likeliest first.
pub fn conventions(
    target: &Target,
    outline: &Outline,
    kind: Written,
    pass: Option<Pass>,
) -> Vec<Convention> {
    let lister = Lister { target, outline, kind, slots: target.slots() };
    let given = Given {
        knob: target.settings.knob.as_deref(),
        is_sized: pass.is_some_and(|pass| pass.is_sized),
    };
    let all_roles = match outline.is_typed {
        true => typed::assign(&target.function, kind, given, &|declared| lister.forms(declared)),
        false => roles::assign(&target.function, kind, given),
    };
    let mut all = Vec::new();
    for roles in &all_roles {
        let declared = &lister.slot(roles, &Role::Operand(1)).unwrap_or(&lister.slots[0]).declared;
        let mut forms = lister.forms(declared);
        forms.retain(|form| pass.is_none_or(|pass| pass.form.name() == form.name()));
        for wrapper in lister.wrappers(declared) {
            all.extend(forms.iter().flat_map(|&form| lister.completed(roles, form, &wrapper)));
        }
    }
    all
}

impl Lister<'_> {
    fn forms(&self, declared: &Type) -> Vec<Form> {
        Form::all_for(self.kind, self.target.numbers_type(declared), self.outline)
    }

    fn slot(&self, roles: &Roles, role: &Role) -> Option<&Parameter> {
        self.slots.get(roles.all.iter().position(|own| own == role)?)
    }

    /// The ways to put an operand into a class, with `None` for none.
    fn wrappers(&self, declared: &Type) -> Vec<Option<Wrapper>> {
        let of = |name: &str| {
            self.outline.class(name).map_or(Vec::new(), |class| Wrapper::all(self.outline, class))
        };
        match (declared, &self.target.function.owner) {
            (Type::Own(_), _) if self.outline.is_typed => vec![self.target.wrapper.clone()],
            _ if self.outline.is_typed => vec![None],
            (_, Some(owner)) if self.target.has_receiver_as_argument() => {
                of(owner).into_iter().map(Some).collect()
            }
            (Type::Own(class), _) => of(class).into_iter().map(Some).collect(),
            _ => {
                let of_any = self.outline.types.iter().flat_map(|class| of(&class.name));
                [None].into_iter().chain(of_any.map(Some)).collect()
            }
        }
    }

    /// What it returns, or else its result, or else the operand that it overwrites.
    fn outputs(&self, roles: &Roles) -> Vec<usize> {
        let place = |wanted: &[Role]| {
            roles.all.iter().position(|role| wanted.contains(role)).map(|at| at + 1)
        };
        let result = place(&[Role::Result, Role::EmptyResult]);
        let returns = &self.target.function.returns;
        if !self.outline.is_typed {
            return [0].into_iter().chain(result).collect();
        }
        // A number beside a result is its length, its last carry or a status.
        let is_aside = result.is_some() && returns.magnitude_bits().is_some();
        if typed::is_result(returns, self.outline, self.kind) && !is_aside {
            return [0].into_iter().chain(result).collect();
        }
        let may_change =
            |it: &Parameter| typed::is_container(it) && !it.is_const && *returns == Type::Nothing;
        let overwritten = self
            .slot(roles, &Role::Operand(0))
            .filter(|it| may_change(it))
            .and(place(&[Role::Operand(0)]));
        Vec::from_iter(result.or(overwritten))
    }

    fn widths(&self, form: Form, operand: &Type, outputs: &[usize]) -> Option<Widths> {
        let of_a_double = (form == Form::Word && !self.outline.is_typed).then_some(&Type::DOUBLE);
        let returns = Some(&self.target.function.returns).filter(|_| outputs.first() == Some(&0));
        let operand =
            of_a_double.unwrap_or(operand).magnitude_bits().filter(|_| form == Form::Word);
        // One bit is spare, since a doubling may come after the last use.
        let product =
            of_a_double.or(returns).and_then(Type::magnitude_bits).map(|bits| bits.min(127) - 1);
        let product = product.or(operand.map(|bits| 2 * bits))?;
        (self.kind == Written::Integer)
            .then(|| Widths { operand: operand.unwrap_or(product).min(126), product })
    }

    /// The longest operand for an array of this many cells, in the unit of its length. The product
    /// of two sequences may have to fit an array of the same size.
    fn room_for_operand(&self, form: Form, cells: usize) -> usize {
        match (self.kind, form.radix()) {
            (Written::Matrix, _) => cells,
            (Written::Integer, Radix::Binary(bits @ 32..)) => (cells * bits as usize / 128).max(1),
            _ => (cells / 2).max(1),
        }
    }

    /// With each range of lengths that it may be written for.
    fn completed(&self, roles: &Roles, form: Form, wrapper: &Option<Wrapper>) -> Vec<Convention> {
        let outputs = self.outputs(roles);
        let Some(slot) = self.slot(roles, &Role::Operand(0)).filter(|_| !outputs.is_empty()) else {
            return Vec::new();
        };
        let operand = self.target.numbers_type(&slot.declared);
        let is_told_size = |role: &Role| {
            matches!(role, Role::Size | Role::Degree | Role::Rows(_) | Role::Columns(_))
        };
        let has_size_fields = wrapper.as_ref().is_some_and(|it| !it.sizes.is_empty());
        // Beside polynomials that hold their own lengths, `m` is as likely to be a modulus.
        let size = self.slot(roles, &Role::Size).or(self.slot(roles, &Role::Degree));
        if self.kind == Written::Polynomial
            && has_size_fields
            && size.is_some_and(|it| it.name == "m")
        {
            return Vec::new();
        }
        let is_told = roles.all.iter().any(is_told_size)
            || has_size_fields
            || !self.target.size_globals.is_empty();
        let constant = outer_sizes(self.outline, &self.target.function)
            .into_iter()
            .find_map(|(_, value)| value);
        let is_blind = !operand.knows_length() || form == Form::Flat && !self.outline.is_typed;
        let room = operand.capacity().map(|cells| self.room_for_operand(form, cells));
        let is_integer = self.kind == Written::Integer;
        let lengths = match (room, constant) {
            // An integer's unused cells are leading zeros, so it needs to be told no length.
            (Some(room), _) if (is_told || is_integer) && form != Form::Flat => {
                vec![Lengths::UpTo(room)]
            }
            _ if is_told => vec![Lengths::Any],
            (Some(_), _) if form != Form::Flat => {
                Vec::from_iter(operand.capacity().map(Lengths::Only))
            }
            (_, Some(size)) if is_blind => vec![Lengths::Only(size)],
            (_, None) if is_blind => Vec::new(),
            (_, Some(size)) if !is_integer => {
                vec![Lengths::Any, Lengths::Only(size)]
            }
            _ => vec![Lengths::Any],
        };
        let cell = if self.outline.has_doubles { &Type::DOUBLE } else { operand.cell() };
        let domain = Domain {
            widths: self.widths(form, operand, &outputs),
            entry_bits: cell.magnitude_bits().filter(|_| self.kind != Written::Integer),
            is_unsigned: matches!(cell, Type::Word { is_signed: false, .. }),
            ..Domain::default()
        };
        let has_one_size = roles.all.iter().any(|role| matches!(role, Role::Size | Role::Degree))
            || !self.target.size_globals.is_empty();
        let convention = |lengths| Convention {
            kind: self.kind,
            roles: roles.clone(),
            form,
            wrapper: wrapper.clone(),
            domain: Domain { lengths, ..domain },
            outputs: outputs.clone(),
            has_one_size,
            is_by_pointer: matches!(operand, Type::Pointer(..)) && wrapper.is_none(),
        };
        lengths.into_iter().map(convention).collect()
    }
}

/// What a harness is sent for one product.
pub struct Call {
    pub arguments: Vec<Argument>,
    /// The rows and columns to read where a result does not know its own.
    pub product_shape: [usize; 2],
    /// The length of the longer operand.
    pub size: usize,
}

impl Convention {
    /// Whether the types leave no doubt of how the numbers are laid out, so that a product of single
    /// entries shows that the call suits it.
    pub fn is_layout_certain(&self) -> bool {
        !self.is_by_pointer
            && self.wrapper.is_none()
            && !matches!(self.form, Form::Flat | Form::Digits { .. })
    }

    /// Whether it can be told of matrices that are not square.
    pub fn sees_shapes(&self) -> bool {
        let is_told = self.roles.all.iter().any(|role| matches!(role, Role::Rows(_)))
            || self.wrapper.is_some();
        !self.has_one_size && (is_told || self.form != Form::Flat && !self.is_by_pointer)
    }

    fn is_of_limbs(&self) -> bool {
        matches!(self.form, Form::Digits { radix: Radix::Binary(32..), .. })
    }

    /// The operands with their rows and columns, as the function gets them.
    fn shaped<'a>(&self, case: &'a Case) -> [(&'a Numbers, [usize; 2]); 2] {
        let [a, b] = &case.operands;
        if self.kind == Written::Matrix {
            return [(a, a.shape()), (b, b.shape())];
        }
        let [m, n] = [a, b].map(|operand| self.form.length(operand));
        match self.has_one_size {
            true => [(a, [1, m.max(n)]), (b, [1, m.max(n)])],
            // GMP's convention has the longer first.
            false if self.is_of_limbs() && self.is_by_pointer && m < n => {
                [(b, [1, n]), (a, [1, m])]
            }
            false => [(a, [1, m]), (b, [1, n])],
        }
    }

    fn value(&self, numbers: &Numbers, shape: [usize; 2]) -> Argument {
        let own = self.wrapper.as_ref().map(|wrapper| wrapper.object(shape));
        Argument { own, ..self.form.write(numbers, self.kind, shape[1]) }
    }

    /// Zeros, for the product to be written over.
    fn room(&self, [rows, columns]: [usize; 2]) -> Argument {
        let zero = Numbers::row(vec![BigInt::ZERO]);
        match self.kind {
            Written::Matrix => self.value(
                &Numbers::from_fn([rows, columns], &mut |_, _| BigInt::ZERO),
                [rows, columns],
            ),
            _ if matches!(self.form, Form::Text | Form::Bits) => {
                Argument { own: self.value(&zero, [1, 1]).own, ..Argument::scalar("'") }
            }
            _ if self.is_by_pointer && !self.is_of_limbs() => {
                self.value(&zero, [1, ROOM_FOR_SCRATCH * (columns + 1)])
            }
            Written::Polynomial => self.value(&zero, [1, columns + 1]),
            Written::Integer => self.value(&zero, [1, columns]),
        }
    }

    /// `cutoff` is the one in force.
    pub fn call(&self, case: &Case, cutoff: usize) -> Call {
        let operands @ [(_, a), (_, b)] = self.shaped(case);
        let size = a[0].max(a[1]).max(b[1]);
        let product_shape = match self.kind {
            Written::Matrix => [a[0], b[1]],
            Written::Polynomial => [1, a[1] + b[1] - 1],
            Written::Integer => [1, a[1] + b[1]],
        };
        let argument = |role: &Role| match role {
            &Role::Operand(which) => {
                Argument { is_operand: true, ..self.value(operands[which].0, operands[which].1) }
            }
            Role::Result => self.room(product_shape),
            Role::EmptyResult => Argument { line: "0 0".into(), ..self.room([1, 1]) },
            Role::Size => Argument::scalar(size),
            Role::Degree => Argument::scalar(size - 1),
            &Role::Rows(which) => Argument::scalar(operands[which].1[0]),
            &Role::Columns(which) => Argument::scalar(operands[which].1[1]),
            &Role::DegreeOf(which) => Argument::scalar(operands[which].1[1] - 1),
            Role::Base => Argument::scalar(self.form.radix().value()),
            Role::Cutoff => Argument::scalar(cutoff),
            Role::Constant(value) => Argument::constant(value),
        };
        Call { arguments: self.roles.all.iter().map(argument).collect(), product_shape, size }
    }

    /// `lists in its class Grid, and the size`
    pub fn words(&self, outline: &Outline, language: &str) -> String {
        let mut words = self.form.words(outline, language);
        if let Some(wrapper) = &self.wrapper {
            words += &format!(" in its class {}", wrapper.class.name);
        }
        if let Lengths::Only(size) = self.domain.lengths {
            words += &format!(" of size {size} alone");
        }
        let mut extras = Vec::new();
        for role in &self.roles.all {
            let extra = match role {
                Role::Operand(_) | Role::Cutoff => continue,
                Role::Result | Role::EmptyResult => "the result".into(),
                Role::Size => "the size".into(),
                Role::Degree => "the degree".into(),
                Role::DegreeOf(_) => "the degrees".into(),
                Role::Rows(_) | Role::Columns(_) => "the sizes".into(),
                Role::Base => "the base".into(),
                Role::Constant(value) => format!("the constant {value}"),
            };
            if !extras.contains(&extra) {
                extras.push(extra);
            }
        }
        extras.iter().fold(words, |words, extra| words + ", and " + extra)
    }
}

#[cfg(test)]
mod tests {
    use super::super::outline::sketch;
    use super::super::target::Settings;
    use super::*;

    fn listed(outline: &Outline, kind: Written) -> Vec<Convention> {
        conventions(
            &Target::all(outline, &outline.functions[0], &Settings::default())[0],
            outline,
            kind,
            None,
        )
    }

    fn lines(convention: &Convention, case: &Case) -> Vec<String> {
        convention.call(case, 0).arguments.into_iter().map(|it| it.line).collect()
    }

    #[test]
    fn plain_lists_come_before_arrays_and_the_files_own_class() {
        let outline = sketch("mul(p, q); Grid.__init__(self, rows)");
        let words: Vec<_> = listed(&outline, Written::Matrix)
            .iter()
            .map(|it| it.words(&outline, "Python"))
            .collect();
        assert_eq!(words[..3], ["lists", "NumPy arrays", "lists in its class Grid"]);
    }

    #[test]
    fn one_size_pads_the_shorter_operand_and_two_do_not() {
        let as_text = |function: &str| {
            lines(&listed(&sketch(function), Written::Integer)[1], &Case::integers(5, 123))
        };
        assert_eq!(as_text("mul(x, y, n)"), ["1 1 '005", "1 1 '123", "1 1 3"]);
        assert_eq!(as_text("mul(x, y, n, m)"), ["1 1 '5", "1 1 '123", "1 1 1", "1 1 3"]);
    }

    #[test]
    fn limbs_go_longer_first_into_a_result_of_just_their_length() {
        let gmp =
            listed(&sketch("mul(r *u64, a *u64, an i64, b *u64, bn i64) u64"), Written::Integer)
                .remove(0);
        assert_eq!(
            lines(&gmp, &Case::integers(7, 3 << 64)),
            ["1 3 0 0 0", "1 2 0 3", "1 1 2", "1 1 7", "1 1 1"]
        );
        assert_eq!(gmp.outputs, [1]);
    }

    #[test]
    fn the_types_bound_the_operands() {
        let domain = |function: &str| listed(&sketch(function), Written::Integer)[0].domain.widths;
        assert_eq!(domain("mul(x i32, y i32) i64"), Some(Widths { operand: 31, product: 62 }));
        assert_eq!(domain("mul(x str, y str) i32"), Some(Widths { operand: 30, product: 30 }));
        assert_eq!(domain("mul(x str, y str) str"), None);
        assert!(listed(&sketch("mul(a **i32, b **i32) **i32"), Written::Matrix).is_empty());
    }
}
