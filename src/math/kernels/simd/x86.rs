//! AVX2 and AVX-512 vectors.
//!
//! A token is made only by `detect`, and a vector only from a token or other vectors. So any
//! function here that holds either may use the instructions.

use std::arch::is_x86_feature_detected as has;
use std::arch::x86_64::*;
use std::ops::{Add, Mul, Sub};

use super::vector::{Crossed, Floats, Fused, Halves, Simd, Vector, Words};

/// With FMA, BMI2 and ADX.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Avx2(());

/// The F, DQ and VL parts, on top of all that `Avx2` has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Avx512(Option<Ifma>);

/// AVX-512's 52-bit multiply-adds, and its BW and VBMI parts, which come with them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ifma(());

impl Avx2 {
    pub fn detect() -> Option<Self> {
        (has!("avx2") && has!("fma") && has!("bmi2") && has!("adx")).then_some(Self(()))
    }
}

impl Avx512 {
    pub fn detect() -> Option<Self> {
        let ifma =
            (has!("avx512ifma") && has!("avx512bw") && has!("avx512vbmi")).then_some(Ifma(()));
        (Avx2::detect().is_some() && has!("avx512f") && has!("avx512dq") && has!("avx512vl"))
            .then_some(Self(ifma))
    }

    #[inline(always)]
    pub fn ifma(self) -> Option<Ifma> {
        self.0
    }
}

impl From<Avx512> for Avx2 {
    fn from(_: Avx512) -> Self {
        Self(())
    }
}

/// Methods whose bodies are instructions.
macro_rules! methods {
    ($(fn $name:ident($($parameters:tt)*) $(-> $output:ty)? $body:block)*) => {$(
        #[inline(always)]
        fn $name($($parameters)*) $(-> $output)? {
            // SAFETY: see the module's comment. Memory is reached only through checked slices.
            unsafe { $body }
        }
    )*};
}

macro_rules! token {
    ($token:ident: $features:literal, $lanes:literal, $floats:ident, $words:ident) => {
        impl Simd for $token {
            const LANES: usize = $lanes;
            type Floats = $floats;
            type Words = $words;

            #[inline(always)]
            fn run<T>(self, work: impl FnOnce() -> T) -> T {
                #[target_feature(enable = $features)]
                fn compiled_for_it<T>(work: impl FnOnce() -> T) -> T {
                    work()
                }
                // SAFETY: `self` is the proof.
                unsafe { compiled_for_it(work) }
            }
        }
    };
}

token!(Avx2: "avx2,fma,bmi2,adx", 4, F64x4, U64x4);
token!(Avx512: "avx2,fma,bmi2,adx,avx512f,avx512dq,avx512vl", 8, F64x8, U64x8);

macro_rules! vector {
    (
        $name:ident($register:ty) of $elem:ty, by $token:ident: $splat:ident, $load:ident, $store:ident;
        $($operator:ident $method:ident $op:ident),*
    ) => {
        #[derive(Clone, Copy)]
        pub struct $name($register);

        $(impl $operator for $name {
            type Output = Self;
            methods! { fn $method(self, other: Self) -> Self { Self($op(self.0, other.0)) } }
        })*

        impl Vector<$token> for $name {
            type Elem = $elem;
            methods! {
                fn splat(_: $token, value: $elem) -> Self { Self($splat(value as _)) }
                fn load(_: $token, from: &[$elem]) -> Self { Self($load(from[..$token::LANES].as_ptr().cast())) }
                fn store(self, to: &mut [$elem]) { $store(to[..$token::LANES].as_mut_ptr().cast(), self.0) }
            }
        }
    };
}

vector!(F64x4(__m256d) of f64, by Avx2: _mm256_set1_pd, _mm256_loadu_pd, _mm256_storeu_pd;
    Add add _mm256_add_pd, Sub sub _mm256_sub_pd, Mul mul _mm256_mul_pd);
vector!(F64x8(__m512d) of f64, by Avx512: _mm512_set1_pd, _mm512_loadu_pd, _mm512_storeu_pd;
    Add add _mm512_add_pd, Sub sub _mm512_sub_pd, Mul mul _mm512_mul_pd);
vector!(U64x4(__m256i) of u64, by Avx2: _mm256_set1_epi64x, _mm256_loadu_si256, _mm256_storeu_si256;
    Add add _mm256_add_epi64, Sub sub _mm256_sub_epi64);
vector!(U64x8(__m512i) of u64, by Avx512: _mm512_set1_epi64, _mm512_loadu_si512, _mm512_storeu_si512;
    Add add _mm512_add_epi64, Sub sub _mm512_sub_epi64, Mul mul _mm512_mullo_epi64);

impl Mul for U64x4 {
    type Output = Self;
    methods! {
        fn mul(self, other: Self) -> Self {
            // AVX2 multiplies only halves. The product of the high ones wraps away.
            let cross = self.mul_halves(other.high_halves()) + self.high_halves().mul_halves(other);
            self.mul_halves(other) + Self(_mm256_slli_epi64::<32>(cross.0))
        }
    }
}

macro_rules! fused {
    ($mul_add:ident, $mul_sub:ident, $neg_mul_add:ident) => {
        methods! {

            fn mul_add(self, b: Self, c: Self) -> Self { Self($mul_add(self.0, b.0, c.0)) }
            fn mul_sub(self, b: Self, c: Self) -> Self { Self($mul_sub(self.0, b.0, c.0)) }
            fn neg_mul_add(self, b: Self, c: Self) -> Self { Self($neg_mul_add(self.0, b.0, c.0)) }
        }
    };
}

/// Replaces each listed pair of rows by two shuffles of it.
macro_rules! shuffle {
    ($rows:ident, [$(($i:literal, $j:literal)),*], $first:expr, $second:expr) => {$(
        let (x, y) = ($rows[$i].0, $rows[$j].0);
        ($rows[$i].0, $rows[$j].0) = ($first(x, y), $second(x, y));
    )*};
}

impl Floats<Avx2> for F64x4 {
    #[inline(always)]
    fn quick_mul_add(self, b: Self, c: Self) -> Self {
        self.mul_add(b, c)
    }
}

impl Fused<Avx2> for F64x4 {
    fused!(_mm256_fmadd_pd, _mm256_fmsub_pd, _mm256_fnmadd_pd);
    methods! {
        fn transpose(rows: &mut [Self; 8]) {
            shuffle!(rows, [(0, 1), (2, 3)], _mm256_unpacklo_pd, _mm256_unpackhi_pd);
            shuffle!(rows, [(0, 2), (1, 3)], _mm256_permute2f128_pd::<0x20>, _mm256_permute2f128_pd::<0x31>);
        }
    }
}

impl Floats<Avx512> for F64x8 {
    #[inline(always)]
    fn quick_mul_add(self, b: Self, c: Self) -> Self {
        self.mul_add(b, c)
    }
}

impl Fused<Avx512> for F64x8 {
    fused!(_mm512_fmadd_pd, _mm512_fmsub_pd, _mm512_fnmadd_pd);
    methods! {
        fn transpose(rows: &mut [Self; 8]) {
            shuffle!(rows, [(0, 1), (2, 3), (4, 5), (6, 7)], _mm512_unpacklo_pd, _mm512_unpackhi_pd);
            // Twice taking the even and the odd quarters transposes a 4×4 grid of them.
            shuffle!(rows, [(0, 2), (1, 3), (4, 6), (5, 7)], _mm512_shuffle_f64x2::<0x88>, _mm512_shuffle_f64x2::<0xdd>);
            shuffle!(rows, [(0, 4), (1, 5), (2, 6), (3, 7)], _mm512_shuffle_f64x2::<0x88>, _mm512_shuffle_f64x2::<0xdd>);
        }
    }
}

impl Words<Avx2> for U64x4 {
    type Floats = F64x4;
    methods! {
        // The doubles from 2^52 to 2^53 hold whole numbers in their low bits.
        fn to_floats(self) -> F64x4 {
            let offset = _mm256_set1_pd((1u64 << 52) as f64);
            F64x4(_mm256_sub_pd(_mm256_or_pd(_mm256_castsi256_pd(self.0), offset), offset))
        }
        fn from_floats(floats: F64x4) -> Self {
            let offset = _mm256_set1_pd((1u64 << 52) as f64);
            Self(_mm256_castpd_si256(_mm256_xor_pd(_mm256_add_pd(floats.0, offset), offset)))
        }
        fn mul_halves(self, other: Self) -> Self { Self(_mm256_mul_epu32(self.0, other.0)) }
        fn low_halves(self) -> Self { Self(_mm256_and_si256(self.0, _mm256_set1_epi64x(0xffff_ffff))) }
        fn high_halves(self) -> Self { Self(_mm256_srli_epi64::<32>(self.0)) }
    }
}

impl Crossed<Avx2> for U64x4 {
    methods! {
        fn swap_halves(self) -> Self { Self(_mm256_shuffle_epi32::<0xb1>(self.0)) }
        fn mul_add_each_half(self, x: Self, y: Self) -> Self { Self(_mm256_add_epi32(self.0, _mm256_mullo_epi32(x.0, y.0))) }
    }
}

/// `_mm256_mul_epu32`. Given a chain of those, the compiler regroups them into whole products of
/// words, which take three times the instructions.
#[target_feature(enable = "avx2")]
#[inline]
fn mul_even_halves(x: __m256i, y: __m256i) -> __m256i {
    let product;
    // SAFETY: one instruction of the enabled set, on registers.
    unsafe {
        std::arch::asm!("vpmuludq {}, {}, {}", lateout(ymm_reg) product, in(ymm_reg) x, in(ymm_reg) y, options(pure, nomem, nostack, preserves_flags))
    };
    product
}

impl Halves for Avx2 {
    type Eight = __m256i;

    methods! {
        fn add(self, x: __m256i, y: __m256i) -> __m256i { _mm256_add_epi32(x, y) }
        fn sub(self, x: __m256i, y: __m256i) -> __m256i { _mm256_sub_epi32(x, y) }
        fn min(self, x: __m256i, y: __m256i) -> __m256i { _mm256_min_epu32(x, y) }

        fn montgomery(self, x: __m256i, w: __m256i, prime: __m256i, inverse: __m256i) -> __m256i {
            let even = mul_even_halves(x, w);
            let odd = mul_even_halves(_mm256_shuffle_epi32::<0xf5>(x), _mm256_shuffle_epi32::<0xf5>(w));
            let even = _mm256_sub_epi32(even, mul_even_halves(mul_even_halves(even, inverse), prime));
            let odd = _mm256_sub_epi32(odd, mul_even_halves(mul_even_halves(odd, inverse), prime));
            _mm256_blend_epi32::<0xaa>(_mm256_shuffle_epi32::<0xf5>(even), odd)
        }

        fn transpose(self, rows: &mut [__m256i; 8]) {
            let mut x = rows.map(U64x4);
            shuffle!(x, [(0, 1), (2, 3), (4, 5), (6, 7)], _mm256_unpacklo_epi32, _mm256_unpackhi_epi32);
            shuffle!(x, [(0, 2), (1, 3), (4, 6), (5, 7)], _mm256_unpacklo_epi64, _mm256_unpackhi_epi64);
            shuffle!(x, [(0, 4), (1, 5), (2, 6), (3, 7)], _mm256_permute2x128_si256::<0x20>, _mm256_permute2x128_si256::<0x31>);
            *rows = [x[0].0, x[2].0, x[1].0, x[3].0, x[4].0, x[6].0, x[5].0, x[7].0];
        }
    }
}

impl Words<Avx512> for U64x8 {
    type Floats = F64x8;
    methods! {
        fn to_floats(self) -> F64x8 { F64x8(_mm512_cvtepi64_pd(self.0)) }
        fn from_floats(floats: F64x8) -> Self { Self(_mm512_cvtpd_epi64(floats.0)) }
        fn mul_halves(self, other: Self) -> Self { Self(_mm512_mul_epu32(self.0, other.0)) }
        fn low_halves(self) -> Self { Self(_mm512_and_si512(self.0, _mm512_set1_epi64(0xffff_ffff))) }
        fn high_halves(self) -> Self { Self(_mm512_srli_epi64::<32>(self.0)) }
    }
}
