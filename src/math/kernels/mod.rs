//! The leaves of every recursion. Speed lives here, so that the algorithms can stay plain.
#![allow(unsafe_code)]

pub mod combination;
pub mod digits;
pub mod fermat;
#[cfg(target_arch = "x86_64")]
mod fused_x86;
#[cfg(target_arch = "x86_64")]
mod ifma;
pub mod isa;
pub mod matrix;
pub mod opaque;
pub mod parallel;
pub mod polynomial;
#[cfg(target_arch = "x86_64")]
mod radix_x86;
pub mod rows;
mod simd;
#[cfg(target_arch = "x86_64")]
mod strips_x86;
mod tiles;
pub mod transform;
#[cfg(target_arch = "x86_64")]
mod unrolled_x86;
pub mod view;
#[cfg(target_arch = "x86_64")]
mod words_x86;
