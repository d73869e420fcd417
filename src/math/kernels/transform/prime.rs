//! A modulus with roots of unity, and the arithmetic that suits it on each instruction set.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock, Mutex, OnceLock, PoisonError};

use bytemuck::Pod;

use super::doubles::{self, Doubles};
use super::field::{Field, LEAF};
use super::montgomery::{NARROW_LIMIT, Narrow, Wide};
use super::passes::{InField, Passes};
use crate::math::arith::heap::unmetered;
use crate::math::arith::modulus::Modulus;
use crate::math::kernels::isa::Isa;

/// One for each instruction set of a processor, and the same again for a test that counts.
type Slots<T> = [[OnceLock<Box<dyn Passes<T>>>; 3]; 2];

pub struct Prime {
    pub ring: Modulus,
    /// log₂ of the longest transform.
    pub longest: u32,
    root: u64,
    wide: Slots<f64>,
    narrow: Slots<u32>,
}

/// What a transform's buffers hold.
pub trait Residue: Pod + Send + Sync {
    /// The whole number of the same size, which a finished coefficient is.
    type Digit: Pod;

    /// They are made when they are first needed.
    fn passes(prime: &Prime, isa: Isa) -> &dyn Passes<Self>;
}

impl Residue for f64 {
    type Digit = u64;

    fn passes(prime: &Prime, isa: Isa) -> &dyn Passes<f64> {
        match isa {
            Isa::Portable(_) => prime.in_field(&prime.wide, 0, || Wide::new(&prime.ring)),
            #[cfg(target_arch = "x86_64")]
            Isa::Avx2(simd) => prime.in_field(&prime.wide, 1, || Doubles::new(simd, prime.value())),
            #[cfg(target_arch = "x86_64")]
            Isa::Avx512(simd) => {
                prime.in_field(&prime.wide, 2, || Doubles::new(simd, prime.value()))
            }
            #[cfg(target_arch = "aarch64")]
            Isa::Neon(simd) => prime.in_field(&prime.wide, 1, || Doubles::new(simd, prime.value())),
        }
    }
}

impl Residue for u32 {
    type Digit = u32;

    fn passes(prime: &Prime, isa: Isa) -> &dyn Passes<u32> {
        assert!(prime.is_narrow(isa));
        #[cfg(target_arch = "x86_64")]
        if let Some(simd) = isa.avx2() {
            return prime.in_field(&prime.narrow, 0, || Narrow::new(simd, prime.value()));
        }
        #[cfg(target_arch = "aarch64")]
        if let Isa::Neon(simd) = isa {
            return prime.in_field(&prime.narrow, 0, || Narrow::new(simd, prime.value()));
        }
        unreachable!("every set of vectors has halves")
    }
}

impl Prime {
    /// `None` for a modulus that is too large, or has too few roots of unity for a leaf.
    ///
    /// A root whose half power is −1 is all that a transform needs, so primality is never tested.
    fn new(ring: Modulus) -> Option<Self> {
        let minus_one = ring.value() - 1;
        let longest = minus_one.trailing_zeros();
        if ring.value() >= doubles::LIMIT || longest < LEAF.ilog2() {
            return None;
        }
        let mut candidates =
            (2..100).map(|base| ring.power(base % ring.value(), minus_one >> longest));
        let root = candidates.find(|&root| ring.power(root, 1 << (longest - 1)) == minus_one)?;
        Some(Self { ring, longest, root, wide: Default::default(), narrow: Default::default() })
    }

    /// As `new`, but made once for each modulus.
    pub(super) fn shared(ring: Modulus) -> Option<Arc<Self>> {
        static MADE: LazyLock<Mutex<HashMap<Modulus, Option<Arc<Prime>>>>> =
            LazyLock::new(Mutex::default);
        let mut made = MADE.lock().unwrap_or_else(PoisonError::into_inner);
        made.entry(ring).or_insert_with(|| Self::new(ring).map(Arc::new)).clone()
    }

    fn in_field<'a, F: Field>(
        &self,
        slots: &'a Slots<F::Elem>,
        slot: usize,
        field: impl FnOnce() -> F,
    ) -> &'a dyn Passes<F::Elem> {
        #[cfg(test)]
        if super::tally::is_watching() {
            let counting = || super::tally::Tally::new(field(), &self.ring);
            return &**slots[1][slot].get_or_init(|| {
                Box::new(InField::new(counting(), self.ring, self.root, self.longest))
            });
        }
        // The tables belong to no one product.
        &**slots[0][slot].get_or_init(|| {
            unmetered(|| Box::new(InField::new(field(), self.ring, self.root, self.longest)))
        })
    }

    /// Whether its residues are held in halves of words, which gains only with vectors.
    pub fn is_narrow(&self, isa: Isa) -> bool {
        self.value() < NARROW_LIMIT && isa != Isa::PORTABLE
    }

    #[inline(always)]
    pub fn value(&self) -> u64 {
        self.ring.value()
    }
}
