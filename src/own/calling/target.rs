//! What a harness is built or started for. The forms and the roles only change what it is sent.

use serde::Serialize;
use serde_json::Value;

use super::names::{CUTOFF, WHOLE_SIZE};
use super::outline::{Outline, Parameter, Signature};
use super::types::Type;
use super::wrapper::Wrapper;
use super::{roles, typed};

/// Each takes a build of its own.
const MOST_WRAPPERS: usize = 2;
/// For a cutoff that the file gives no value.
pub const USUAL_CUTOFF: usize = 16;

/// The object that a method is called on.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Receiver {
    /// There is none, or it is the first argument.
    Unneeded,
    /// From its constructor, with these arguments. A null is the cutoff.
    New(Vec<Value>),
    /// Made without its constructor, whose arguments are not known.
    Blank,
}

/// The values that mulscope sets in the user's code.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    /// The name that follows the cutoff.
    pub knob: Option<String>,
    /// Other knobs, which are held at these values.
    pub held: Vec<(String, usize)>,
    /// The global in which the code counts its own products.
    pub counter: Option<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Target {
    pub function: Signature,
    pub receiver: Receiver,
    pub settings: Settings,
    /// Where types are declared, how its operands' class is made.
    pub wrapper: Option<Wrapper>,
    /// The globals that `main` would have set to the size.
    pub size_globals: Vec<String>,
}

pub fn is_receiver_an_argument(
    outline: &Outline,
    function: &Signature,
    knob: Option<&str>,
) -> bool {
    if outline.is_typed {
        typed::is_receiver_an_argument(function)
    } else {
        roles::is_receiver_an_operand(function, knob)
    }
}

fn helper_object(outline: &Outline, class: &str, knob: Option<&str>) -> Receiver {
    let argument = |parameter: &Parameter| match &parameter.declared {
        _ if knob == Some(&parameter.name) => Some(Value::Null),
        Type::Unknown => parameter.passed.clone(),
        Type::Word { .. } if CUTOFF.suits(&parameter.name) => {
            Some(parameter.passed.clone().unwrap_or(USUAL_CUTOFF.into()))
        }
        Type::Word { .. } => Some(parameter.passed.clone().unwrap_or(1.into())),
        _ => None,
    };
    let calls = outline
        .constructors(class)
        .map(|it| it.required().map(argument).collect::<Option<Vec<_>>>());
    match calls.collect::<Vec<_>>() {
        calls if calls.is_empty() => Receiver::New(Vec::new()),
        calls => {
            calls.into_iter().flatten().min_by_key(Vec::len).map_or(Receiver::Blank, Receiver::New)
        }
    }
}

/// The names such as `n` that the function reads from outside, with the value of each that has one.
pub fn outer_sizes<'a>(
    outline: &'a Outline,
    function: &'a Signature,
) -> Vec<(&'a str, Option<usize>)> {
    let own_fields = outline.class(function.owner.as_deref().unwrap_or_default()).filter(|_| {
        function.parameters.iter().any(|it| it.declared == function.receiver().declared)
    });
    let is_field = |name: &str| {
        let classes = outline
            .types
            .iter()
            .filter(|class| Some(&class.name) != function.owner.as_ref())
            .chain(own_fields);
        classes.flat_map(|class| &class.fields).any(|field| field.name == name)
    };
    let mentions =
        outline.reach(function).into_iter().flat_map(|it| &it.mentions).filter(|it| it.is_outer);
    let names = crate::compact::distinct(mentions.map(|mention| mention.name.as_str()));
    let sizes = names.into_iter().filter(|name| WHOLE_SIZE.suits(name) && !is_field(name));
    let value = |name| {
        outline
            .constant(name)?
            .value
            .and_then(|value| usize::try_from(value).ok())
            .filter(|&it| it > 0)
    };
    sizes.map(|name| (name, value(name))).collect()
}

impl Target {
    /// One for each way of making its operands' class, where that takes a build of its own.
    pub fn all(outline: &Outline, function: &Signature, settings: &Settings) -> Vec<Self> {
        let knob = settings.knob.as_deref();
        let is_needed = function.has_receiver && !is_receiver_an_argument(outline, function, knob);
        let receiver = match function.owner.as_ref().filter(|_| is_needed) {
            Some(owner) => helper_object(outline, owner, knob),
            None => Receiver::Unneeded,
        };
        let unset = outer_sizes(outline, function)
            .into_iter()
            .filter(|&(name, value)| value.is_none() && Some(name) != knob);
        let size_globals = unset.map(|(name, _)| name.into()).collect();
        let plain = Self {
            function: function.clone(),
            receiver,
            settings: settings.clone(),
            wrapper: None,
            size_globals,
        };
        let types = function.required().map(|it| &it.declared).chain([&function.returns]);
        let class = types
            .filter_map(|it| if let Type::Own(name) = it { outline.class(name) } else { None })
            .next();
        match class.filter(|_| outline.is_typed) {
            Some(class) => {
                let wrappers = Wrapper::all(outline, class).into_iter().take(MOST_WRAPPERS);
                wrappers.map(|wrapper| Self { wrapper: Some(wrapper), ..plain.clone() }).collect()
            }
            None => vec![plain],
        }
    }

    pub fn has_receiver_as_argument(&self) -> bool {
        self.function.has_receiver && self.receiver == Receiver::Unneeded
    }

    /// What the arguments go to: its own object, if that is one, and then its parameters.
    pub fn slots(&self) -> Vec<Parameter> {
        let receiver = self.has_receiver_as_argument().then(|| self.function.receiver());
        receiver.into_iter().chain(self.function.parameters.iter().cloned()).collect()
    }

    /// Whether the knob is passed as an argument, and so needs no change to the code.
    pub fn is_knob_an_argument(&self) -> bool {
        self.function.required().any(|it| Some(&it.name) == self.settings.knob.as_ref())
    }

    /// The type in which the numbers of such a value are kept.
    pub fn numbers_type<'a>(&'a self, declared: &'a Type) -> &'a Type {
        match (declared, &self.wrapper) {
            (Type::Own(name), Some(wrapper)) if *name == wrapper.class.name => {
                wrapper.numbers_type().unwrap_or(declared)
            }
            _ => declared,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::outline::sketch;
    use super::*;

    #[test]
    fn a_helper_object_gets_the_cutoff_or_is_left_blank() {
        let outline = sketch("K.mul(self, x, y); K.__init__(self, leaf)");
        let receiver = |knob: Option<&str>| {
            let settings = Settings { knob: knob.map(String::from), ..Settings::default() };
            Target::all(&outline, &outline.functions[0], &settings).remove(0).receiver
        };
        assert_eq!(receiver(Some("leaf")), Receiver::New(vec![Value::Null]));
        assert_eq!(receiver(None), Receiver::Blank);
    }
}
