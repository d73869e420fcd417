//! The classes and sizes that a check covers, and those that a verdict of "right" must rest on.

use super::cases::{Band, Class};
use super::terms::Terms;
use crate::contestant::arithmetic::Base;
use crate::contestant::family::Written;
use crate::error::{BadInput, bad_input};
use crate::own::calling::domain::{Domain, Lengths};
use crate::own::profile::Profile;
use crate::text::quantity::{counted, grouped};

#[derive(Clone, Debug)]
pub struct Scope {
    pub kind: Written,
    pub base: Base,
    pub classes: Vec<Class>,
    /// The lengths that `--sizes` or its types hold it to.
    pub held: Option<Vec<usize>>,
    pub needs_rectangles: bool,
    pub domain: Domain,
    /// Whether `--sizes` named the lengths, and not its types.
    pub is_named: bool,
}

/// A class that must have been tried at this size, or in a free search at a larger one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Requirement {
    pub class: Class,
    pub size: usize,
}

fn large(kind: Written, base: Base) -> usize {
    match (kind, base) {
        (Written::Matrix, _) => 16,
        (Written::Integer, Base::Two) => 128,
        _ => 32,
    }
}

impl Scope {
    pub fn new(profile: &Profile, terms: &Terms) -> Result<Self, BadInput> {
        let (kind, domain, is_named) = (profile.kind, profile.domain, terms.sizes.is_some());
        let base = terms.base.unwrap_or(profile.base);
        let largest = domain.largest(base);
        let allowed = match (domain.lengths, largest) {
            (Lengths::Only(size), _) => Some(vec![size]),
            (_, Some(largest)) if largest < 2 * large(kind, base) => Some((1..=largest).collect()),
            _ => None,
        };
        let mut held = terms.sizes.clone().or(allowed.clone());
        let is_allowed = |size: &usize| {
            allowed.as_ref().map_or(largest.is_none_or(|it| *size <= it), |all| all.contains(size))
        };
        held.iter_mut().for_each(|sizes| sizes.retain(is_allowed));
        if let Some(limit) = domain.limit().filter(|_| held.as_ref().is_some_and(Vec::is_empty)) {
            return Err(bad_input!(
                "it makes only products that {limit}, and there are none at these sizes"
            ));
        } else if terms.is_signed && domain.is_unsigned {
            return Err("its numbers are unsigned, so --signed cannot apply".into());
        }
        let applies = |class: &Class| match (class, &held) {
            (Class::Uneven, _) => {
                kind != Written::Matrix && (held.is_none() || !is_named && domain.widths.is_some())
            }
            (Class::BitRuns, _) => kind == Written::Integer,
            (Class::Negatives, _) => terms.is_signed,
            (Class::Rectangles, _) => {
                kind == Written::Matrix
                    && profile.sees_shapes
                    && (held.is_none() || terms.needs_rectangles)
            }
            (Class::PowerOfTwo | Class::Equal | Class::Odd, Some(sizes)) => {
                sizes.iter().any(|&size| Class::of_size(size) == *class)
            }
            _ => true,
        };
        let classes: Vec<_> = Class::ALL.into_iter().filter(applies).collect();
        let scope = Self {
            kind,
            base,
            classes,
            held,
            needs_rectangles: terms.needs_rectangles,
            domain,
            is_named,
        };
        if terms.needs_rectangles && !scope.classes.contains(&Class::Rectangles) {
            return Err("--rectangles is for matrices, and for code that is not told one size for all their sides".into());
        } else if terms.base.is_some() && kind != Written::Integer {
            return Err("--base is for integers".into());
        } else if let Lengths::Only(size) = domain.lengths
            && size > scope.limit()
        {
            return Err(bad_input!(
                "it is written for n = {} alone, and check goes up to {}; make its size smaller, or a parameter",
                grouped(size),
                grouped(scope.limit())
            ));
        } else if scope.held.iter().flatten().any(|&size| size > scope.limit()) {
            return Err(bad_input!(
                "check goes up to n = {} here; sweep checks larger products",
                grouped(scope.limit())
            ));
        }
        Ok(scope)
    }

    /// The size that every class must reach, from which a case also counts as large.
    pub fn large(&self) -> usize {
        large(self.kind, self.base)
            .min(self.domain.largest(self.base).map_or(usize::MAX, |it| 1 << it.max(1).ilog2()))
    }

    /// The largest size that is tried unasked. A product then stays below the 4,300 digits that Python prints.
    pub fn usual_largest(&self) -> usize {
        let usual = match (self.kind, self.base) {
            (Written::Matrix, _) => 256,
            (Written::Polynomial, _) => 1024,
            (Written::Integer, Base::Two) => 4096,
            (Written::Integer, Base::Ten) => 2048,
            (Written::Integer, Base::Word) => 128,
        };
        self.domain.largest(self.base).unwrap_or(usual).min(usual)
    }

    /// Past this, working out the right product for a report would take too long.
    fn limit(&self) -> usize {
        match (self.kind, self.base) {
            (Written::Matrix, _) => 1 << 10,
            (Written::Polynomial, _) => 1 << 15,
            (Written::Integer, Base::Word) => 1 << 16,
            (Written::Integer, _) => 1 << 20,
        }
    }

    /// Whether its failures make the verdict.
    pub fn counts(&self, class: Class) -> bool {
        class != Class::Rectangles || self.needs_rectangles
    }

    /// In ascending order.
    pub fn bands(&self) -> Vec<Band> {
        match &self.held {
            Some(sizes) => sizes.iter().copied().map(Band::Only).collect(),
            None => {
                (0..=self.usual_largest().ilog2()).map(|power| Band::UpTo(1 << power)).collect()
            }
        }
    }

    /// The smallest sizes first.
    pub fn requirements(&self) -> Vec<Requirement> {
        let classes =
            self.classes.iter().filter(|&&class| class != Class::Size && self.counts(class));
        let Some(sizes) = &self.held else {
            return classes.map(|&class| Requirement { class, size: self.large() }).collect();
        };
        let largest = sizes[sizes.len() - 1];
        let by_size = sizes.iter().map(|&size| Requirement { class: Class::of_size(size), size });
        let others = classes
            .filter(|class| !class.is_of_a_shape())
            .map(|&class| Requirement { class, size: largest });
        by_size
            .chain(
                others.filter(|it| {
                    !matches!(it.class, Class::Rectangles | Class::Uneven) || largest > 1
                }),
            )
            .collect()
    }

    /// Where a case that meets the requirement is found.
    pub fn band_for(&self, Requirement { class, size }: Requirement) -> Band {
        match class {
            _ if self.held.is_some() => Band::Only(size),
            Class::Equal | Class::Odd | Class::Uneven | Class::BitRuns => Band::UpTo(2 * size),
            _ => Band::UpTo(size),
        }
    }

    /// `3 digits`, `1 term`, `4×4`
    pub fn size_words(&self, size: usize) -> String {
        match (self.kind, self.base) {
            (Written::Matrix, _) => format!("{size}×{size}"),
            (Written::Polynomial, _) => counted(size, "term"),
            (Written::Integer, Base::Two) => counted(size, "bit"),
            (Written::Integer, Base::Ten) => counted(size, "digit"),
            (Written::Integer, Base::Word) => counted(size, "word"),
        }
    }
}
