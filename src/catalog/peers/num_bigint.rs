//! The num-bigint crate.

use num_bigint::BigUint;

use super::library;
use crate::contestant::conditions::Condition;
use crate::contestant::elements::Elements;
use crate::contestant::probed::{Method, Workload};
use crate::contestant::trial::{Contestant, Prepared, Setup};
use crate::families::integer::check::{Operation, Residues};
use crate::families::integer::trial::operands;
use crate::math::algorithms::big::{from_words, to_words};
use crate::math::algorithms::context::Context;
use crate::math::arith::digit::Word;
use crate::math::arith::interrupt::Interrupt;
use crate::math::arith::probe::Probe;

/// As in the lock file, which a test holds it to.
const VERSION: &str = "0.5.1";

pub struct NumBigint;

impl Contestant for NumBigint {
    fn build(&self) -> Option<String> {
        Some(format!("num-bigint {VERSION}"))
    }

    fn heeds(&self, _: Condition) -> bool {
        false
    }

    fn bytes(&self, setup: &Setup) -> f64 {
        library::bytes(setup)
    }

    fn prepare(&self, setup: &Setup, interrupt: &Interrupt) -> Prepared {
        let operands = operands::<Word>(&library::in_words(setup), interrupt)?;
        let (a, b) = operands.get();
        Peer { a: from_words(a), b: from_words(b), product: BigUint::ZERO }
            .into_trial(Box::new(Self), setup)
    }
}

struct Peer {
    a: BigUint,
    b: BigUint,
    product: BigUint,
}

impl Method<Peer> for NumBigint {
    fn multiply<P: Probe>(&self, trial: &mut Peer, cx: &mut Context<P>) {
        cx.interrupt.check();
        trial.product = &trial.a * &trial.b;
    }
}

impl Workload for Peer {
    /// By residues at every size, since num-bigint cannot be its own witness.
    fn check(&mut self, interrupt: &Interrupt) -> bool {
        let product = std::mem::take(&mut self.product);
        let residues = |number: &BigUint| Residues::of(number.iter_u64_digits().rev(), interrupt);
        let expected = residues(&self.a).zip(residues(&self.b));
        expected.map(|(a, b)| a.combine(Operation::Product, b)) == residues(&product)
    }

    fn product(&self) -> Elements {
        Elements::Words(to_words(&self.product))
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_version_is_the_locked_one() {
        let entry = format!("name = \"num-bigint\"\nversion = \"{}\"", super::VERSION);
        assert!(include_str!("../../../Cargo.lock").replace('\r', "").contains(&entry));
    }
}
