//! One whole way to call a function, and the list of those that are worth trying.

use num_bigint::BigInt;
use serde::Serialize;
use serde_json::Value;

use super::argument::Argument;
use super::form::{Form, Pass};
use super::outline::{Outline, Signature, Type};
use super::roles::{Given, Role, Roles, assign, is_receiver_an_operand};
use super::wrapper::Wrapper;
use crate::contestant::arithmetic::Base;
use crate::contestant::family::Written;
use crate::own::case::{Case, Numbers};

/// The object that a method is called on.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Receiver {
    /// There is none, or it is the first operand.
    Unneeded,
    /// From its constructor, with these arguments. A null is the cutoff.
    New(Vec<Value>),
    /// Made without its constructor, whose arguments are not known.
    Blank,
}

/// What a harness is built or started for. The forms and the roles only change what it is sent.
#[derive(Clone, Debug, PartialEq)]
pub struct Target {
    pub function: Signature,
    pub receiver: Receiver,
    pub knob: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Convention {
    pub kind: Written,
    pub roles: Roles,
    pub form: Form,
    pub wrapper: Option<Wrapper>,
}

impl Target {
    pub fn new(outline: &Outline, function: &Signature, knob: Option<String>) -> Self {
        let is_needed = function.has_receiver && !is_receiver_an_operand(function, knob.as_deref());
        let receiver = match function.owner.as_ref().filter(|_| is_needed) {
            Some(owner) => helper_object(outline, owner, knob.as_deref()),
            None => Receiver::Unneeded,
        };
        Self { function: function.clone(), receiver, knob }
    }

    fn is_on_an_operand(&self) -> bool {
        self.function.has_receiver && self.receiver == Receiver::Unneeded
    }

    /// The declared type of the second operand, which is a parameter whatever the first is.
    fn operand_type(&self, roles: &Roles) -> &Type {
        let place = roles.all.iter().position(|role| *role == Role::Operand(1)).unwrap_or(1);
        &self.function.parameters[place - usize::from(self.is_on_an_operand())].declared
    }

    /// The classes in which the operands may have to be, with `None` for none.
    fn classes<'a>(&'a self, outline: &'a Outline, declared: &'a Type) -> Vec<Option<&'a str>> {
        match declared {
            _ if self.is_on_an_operand() => vec![self.function.owner.as_deref()],
            Type::Own(class) => vec![Some(class)],
            _ => [None].into_iter().chain(outline.types.iter().map(|it| Some(&**it))).collect(),
        }
    }

    /// The ways to call it, the likeliest first.
    pub fn conventions(
        &self,
        outline: &Outline,
        kind: Written,
        pass: Option<Pass>,
    ) -> Vec<Convention> {
        let is_sized = pass.is_some_and(|pass| pass.is_sized);
        let mut all = Vec::new();
        for roles in assign(&self.function, kind, Given { knob: self.knob.as_deref(), is_sized }) {
            let declared = self.operand_type(&roles);
            let mut forms = Form::all_for(kind, declared);
            forms.retain(|&form| pass.is_none_or(|pass| pass.form == form));
            for class in self.classes(outline, declared) {
                let wrappers = match class {
                    Some(class) => Wrapper::all(outline, class).into_iter().map(Some).collect(),
                    None => vec![None],
                };
                for (wrapper, &form) in
                    wrappers.iter().flat_map(|it| forms.iter().map(move |form| (it, form)))
                {
                    all.push(Convention {
                        kind,
                        roles: roles.clone(),
                        form,
                        wrapper: wrapper.clone(),
                    });
                }
            }
        }
        all
    }
}

fn helper_object(outline: &Outline, class: &str, knob: Option<&str>) -> Receiver {
    let Some(constructor) = outline.constructors(class).next() else {
        return Receiver::New(Vec::new());
    };
    let arguments = constructor.required().map(|parameter| match knob {
        Some(knob) if knob == parameter.name => Some(Value::Null),
        _ => parameter.passed.clone(),
    });
    arguments.collect::<Option<_>>().map_or(Receiver::Blank, Receiver::New)
}

impl Convention {
    fn has(&self, role: &Role) -> bool {
        self.roles.all.contains(role)
    }

    /// Whether it is told one size for both operands.
    pub fn has_one_size(&self) -> bool {
        self.has(&Role::Size) || self.has(&Role::Degree)
    }

    /// Each operand's rows and columns, as the function gets it.
    fn shapes(&self, case: &Case) -> [[usize; 2]; 2] {
        if self.kind == Written::Matrix {
            return case.operands.each_ref().map(Numbers::shape);
        }
        let [a, b] = case.sizes_in(self.form.base());
        if self.has_one_size() { [[1, a.max(b)]; 2] } else { [[1, a], [1, b]] }
    }

    fn value(&self, numbers: &Numbers, shape: [usize; 2]) -> Argument {
        let own = self.wrapper.as_ref().map(|wrapper| wrapper.object(shape));
        Argument { own, ..self.form.write(numbers, self.kind, shape[1]) }
    }

    /// `cutoff` is the one in force.
    pub fn arguments(&self, case: &Case, cutoff: usize) -> Vec<Argument> {
        let shapes @ [a, b] = self.shapes(case);
        let size = a[0].max(a[1]).max(b[1]);
        let argument = |role: &Role| match role {
            &Role::Operand(which) => {
                Argument { is_operand: true, ..self.value(&case.operands[which], shapes[which]) }
            }
            Role::Result if self.kind == Written::Matrix => {
                let shape = case.product_shape();
                self.value(&Numbers::from_fn(shape, &mut |_, _| BigInt::ZERO), shape)
            }
            Role::Result => self.value(&Numbers::row(vec![BigInt::ZERO]), [1, a[1] + b[1]]),
            Role::Size => Argument::scalar(size),
            Role::Degree => Argument::scalar(size - 1),
            &Role::Rows(which) => Argument::scalar(shapes[which][0]),
            &Role::Columns(which) => Argument::scalar(shapes[which][1]),
            Role::Base => Argument::scalar(if self.form.base() == Base::Two { 2 } else { 10 }),
            Role::Cutoff => Argument::scalar(cutoff),
            Role::Constant(value) => Argument::constant(value),
        };
        self.roles.all.iter().map(argument).collect()
    }

    /// Where the product may be, in turn: 0 is what the call returns, and its arguments count from 1.
    pub fn outputs(&self) -> Vec<usize> {
        let result = self.roles.all.iter().position(|role| *role == Role::Result);
        [0].into_iter().chain(result.map(|place| place + 1)).collect()
    }

    /// `lists in a Grid, and the size`
    pub fn words(&self, language: &str) -> String {
        let mut words = match self.form {
            Form::Number => format!("{language} integers"),
            form => form.words().into(),
        };
        if let Some(wrapper) = &self.wrapper {
            words += &format!(" in its class {}", wrapper.class);
        }
        let mut extras = Vec::new();
        for role in &self.roles.all {
            let extra = match role {
                Role::Operand(_) | Role::Cutoff => continue,
                Role::Result => "the result".into(),
                Role::Size => "the size".into(),
                Role::Degree => "the degree".into(),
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
    use super::*;

    fn conventions(functions: &str, kind: Written) -> Vec<Convention> {
        let outline = sketch(functions);
        Target::new(&outline, &outline.functions[0], None).conventions(&outline, kind, None)
    }

    #[test]
    fn plain_lists_come_before_arrays_and_the_files_own_class() {
        let all = conventions("mul(p, q); Grid.__init__(self, rows)", Written::Matrix);
        let words: Vec<_> = all.iter().map(|it| it.words("Python")).collect();
        assert_eq!(words[..3], ["lists", "NumPy arrays", "lists in its class Grid"]);
    }

    #[test]
    fn one_size_pads_the_shorter_operand_and_two_do_not() {
        let lines = |function: &str| -> Vec<String> {
            let text = conventions(function, Written::Integer).remove(1);
            text.arguments(&Case::integers(5, 123), 0).into_iter().map(|it| it.line).collect()
        };
        assert_eq!(lines("mul(x, y, n)"), ["1 1 '005", "1 1 '123", "1 1 3"]);
        assert_eq!(lines("mul(x, y, n, m)"), ["1 1 '5", "1 1 '123", "1 1 1", "1 1 3"]);
    }

    #[test]
    fn a_helper_object_gets_the_cutoff_or_is_left_blank() {
        let outline = sketch("K.mul(self, x, y); K.__init__(self, leaf)");
        let receiver = |knob: Option<&str>| {
            Target::new(&outline, &outline.functions[0], knob.map(String::from)).receiver
        };
        assert_eq!(receiver(Some("leaf")), Receiver::New(vec![Value::Null]));
        assert_eq!(receiver(None), Receiver::Blank);
    }
}
