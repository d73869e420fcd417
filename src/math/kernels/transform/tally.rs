//! A field that counts the operations done on residues, to audit what a transform reports in bulk.
//!
//! A vector holds residues if it came from the watched buffer. Work on twiddles alone is not the
//! transform's, and nor are the steps inside a reduction.

use std::cell::Cell;

use super::field::Field;
use crate::math::arith::modulus::Modulus;

thread_local! {
    /// The addresses of the watched buffer.
    static WATCHED: Cell<(usize, usize)> = const { Cell::new((0, 0)) };
    static SEEN: Cell<(u64, u64)> = const { Cell::new((0, 0)) };
    static SERIAL: Cell<u64> = const { Cell::new(0) };
}

pub fn is_watching() -> bool {
    WATCHED.get().1 > 0
}

/// The modular products and additions that `work` does on the residues in `buffer`.
pub fn observe<T>(buffer: &mut [T], work: impl FnOnce(&mut [T])) -> (u64, u64) {
    let range = buffer.as_ptr_range();
    WATCHED.set((range.start.addr(), range.end.addr()));
    work(buffer);
    WATCHED.take();
    SEEN.take()
}

#[derive(Clone, Copy)]
pub struct Tally<F: Field> {
    field: F,
    half: F::Elem,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// With a number of its own, which tells doubling from adding.
    Residue(u64),
    /// Halving, like doubling, is a multiple by a small constant.
    Half,
    Other,
}

impl Kind {
    fn residue_if(is_residue: bool) -> Self {
        SERIAL.set(SERIAL.get() + 1);
        if is_residue { Self::Residue(SERIAL.get()) } else { Self::Other }
    }

    fn at<T>(from: &[T]) -> Self {
        Self::residue_if((WATCHED.get().0..WATCHED.get().1).contains(&from.as_ptr().addr()))
    }

    fn is_residue(self) -> bool {
        matches!(self, Self::Residue(_))
    }
}

impl<F: Field> Tally<F> {
    pub fn new(field: F, ring: &Modulus) -> Self {
        Self { field, half: field.factor(ring, ring.value().div_ceil(2)) }
    }

    fn sum(x: Kind, y: Kind) -> Kind {
        let is_counted = x.is_residue() && y.is_residue() && x != y;
        SEEN.set((SEEN.get().0, SEEN.get().1 + u64::from(is_counted) * F::LANES as u64));
        Kind::residue_if(x.is_residue() || y.is_residue())
    }
}

impl<F: Field> Field for Tally<F> {
    type Elem = F::Elem;
    type Vector = (F::Vector, Kind);
    const LANES: usize = F::LANES;
    const PAIRS_LEAVES: bool = F::PAIRS_LEAVES;

    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        work()
    }

    fn radix(self, ring: &Modulus) -> u64 {
        self.field.radix(ring)
    }

    fn factor(self, ring: &Modulus, residue: u64) -> F::Elem {
        self.field.factor(ring, residue)
    }

    #[inline(never)]
    fn splat(self, value: F::Elem) -> Self::Vector {
        let is_half = bytemuck::bytes_of(&value) == bytemuck::bytes_of(&self.half);
        (self.field.splat(value), if is_half { Kind::Half } else { Kind::Other })
    }

    #[inline(never)]
    fn load(self, from: &[F::Elem]) -> Self::Vector {
        (self.field.load(from), Kind::at(from))
    }

    #[inline(never)]
    fn store(self, x: Self::Vector, to: &mut [F::Elem]) {
        self.field.store(x.0, to);
    }

    fn load_words(self, from: &[u64]) -> Self::Vector {
        (self.field.load_words(from), Kind::Other)
    }

    fn store_digits(self, x: Self::Vector, to: &mut [F::Elem]) {
        self.field.store_digits(x.0, to);
    }

    fn load_digits(self, from: &[F::Elem]) -> Self::Vector {
        (self.field.load_digits(from), Kind::at(from))
    }

    fn transpose(self, rows: &mut [Self::Vector; 8]) {
        let mut vectors = rows.map(|row| row.0);
        self.field.transpose(&mut vectors);
        rows.iter_mut().zip(vectors).for_each(|(row, vector)| row.0 = vector);
    }

    #[inline(never)]
    fn add(self, x: Self::Vector, y: Self::Vector) -> Self::Vector {
        (self.field.add(x.0, y.0), Self::sum(x.1, y.1))
    }

    #[inline(never)]
    fn sub(self, x: Self::Vector, y: Self::Vector) -> Self::Vector {
        (self.field.sub(x.0, y.0), Self::sum(x.1, y.1))
    }

    #[inline(never)]
    fn mul(self, x: Self::Vector, w: Self::Vector) -> Self::Vector {
        let is_counted = x.1.is_residue() && w.1 != Kind::Half;
        SEEN.set((SEEN.get().0 + u64::from(is_counted) * F::LANES as u64, SEEN.get().1));
        (self.field.mul(x.0, w.0), Kind::residue_if(x.1.is_residue()))
    }

    #[inline(never)]
    fn reduce(self, x: Self::Vector) -> Self::Vector {
        (self.field.reduce(x.0), x.1)
    }
}
