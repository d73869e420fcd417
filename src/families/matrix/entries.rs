//! The matrix algorithms. Each follows the ones that it is meant to overtake.

use super::schemes::built_in;
use super::trial::{InAnyRing, Plain};
use super::{FAMILY, block_cutoff, trace};
use crate::contestant::entry::Entry;
use crate::contestant::step_through::{Board, Split};
use crate::math::algorithms::matrix::MatrixMethod;
use crate::math::algorithms::matrix::auto::Auto;
use crate::math::algorithms::matrix::blocked::Blocked;
use crate::math::algorithms::matrix::naive::Naive;
use crate::math::algorithms::matrix::pan::Pan;
use crate::math::algorithms::matrix::split8::Split8;
use crate::math::algorithms::matrix::strassen::Strassen;
use crate::math::algorithms::matrix::via_inverse::ViaInverse;
use crate::math::algorithms::matrix::winograd::Winograd;
use crate::math::theory::cost::{self, Cost};
use crate::math::theory::growth::Growth;

fn method<M: MatrixMethod + Default + Sync + 'static>(name: &str, summary: &str) -> Entry {
    Entry::new(&FAMILY, name, summary, Box::new(InAnyRing(Plain(M::default()))))
}

fn explained<M: MatrixMethod + Default + Sync + 'static>(
    name: &str,
    summary: &str,
    split: Split,
) -> Entry {
    method::<M>(name, summary).explained(Board::Blocks(split), trace::method::<M>)
}

#[rustfmt::skip]
pub fn all() -> Vec<Entry> {
    let sevenfold = Growth::Split { a: 7, b: 2 };
    vec![
        explained::<Naive>("naive", "Rows times columns, by the definition", Split::Never),
        method::<Blocked>("blocked", "The same products, in cache-sized blocks"),
        explained::<Split8>("split8", "Eight half-size products, and no gain", Split::Eight)
            .splitting("T(n) = 8T(n/2) + 4(n/2)^2", (8, 2), 1.0, 0.0).cut(block_cutoff).padding(),
        explained::<Strassen>("strassen", "Seven half-size products, 18 block sums", Split::Strassen)
            .splitting("T(n) = 7T(n/2) + 18(n/2)^2", (7, 2), 18.0 / 4.0, 0.0).cut(block_cutoff).padding(),
        explained::<Winograd>("winograd", "Seven half-size products, 15 block sums", Split::Winograd)
            .splitting("T(n) = 7T(n/2) + 15(n/2)^2", (7, 2), 15.0 / 4.0, 0.0).cut(block_cutoff).padding(),
        built_in("strassen-alt", "Strassen's seven in another taught form",
            include_str!("../../../assets/schemes/strassen-alt.txt")),
        built_in("laderman", "23 products of thirds instead of 27",
            include_str!("../../../assets/schemes/laderman.txt")),
        method::<Pan>("pan", "Three wanted terms in every product").costing(Cost::Formula(cost::pan)),
        method::<ViaInverse>("via-inverse", "A product read off a triangular inverse")
            .growing(sevenfold).by("T(n) = 2T(n/2) + n^log2(7)").cut(block_cutoff),
        method::<Auto>("auto", "Winograd's form above, Strassen's below")
            .growing(sevenfold).cut(block_cutoff).splitting_like("strassen").padding(),
    ]
}
