//! [`Lanes`] on AVX2 and on AVX-512.

use std::arch::x86_64::*;
use std::mem::transmute;
use std::ops::{Add, Div, Mul, Sub};

use super::{Kernel, LANES, Lanes};

#[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn run_avx2<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx2>()
}

#[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt,avx512f,avx512dq,avx512vl")]
pub(super) fn run_avx512<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx512>()
}

#[derive(Clone, Copy)]
struct Avx2([__m256d; 2]);

#[derive(Clone, Copy)]
struct Avx512(__m512d);

/// Defines methods whose bodies are register intrinsics, or casts between 64 bytes of doubles.
macro_rules! methods {
    ($(fn $name:ident($($arguments:tt)*) -> $output:ty $body:block)*) => {$(
        #[inline(always)]
        fn $name($($arguments)*) -> $output {
            // SAFETY: only the two functions above name these types, and they run only where their features
            // are present. No intrinsic here touches memory, and every bit pattern is a valid double.
            unsafe { $body }
        }
    )*};
}

macro_rules! operators {
    ($($name:ident $method:ident $narrow:ident $wide:ident),*) => {$(
        impl $name for Avx2 {
            type Output = Self;
            methods! {
                fn $method(self, other: Self) -> Self {
                    Self([$narrow(self.0[0], other.0[0]), $narrow(self.0[1], other.0[1])])
                }
            }
        }
        impl $name for Avx512 {
            type Output = Self;
            methods! {
                fn $method(self, other: Self) -> Self { Self($wide(self.0, other.0)) }
            }
        }
    )*};
}
operators!(
    Add add _mm256_add_pd _mm512_add_pd,
    Sub sub _mm256_sub_pd _mm512_sub_pd,
    Mul mul _mm256_mul_pd _mm512_mul_pd,
    Div div _mm256_div_pd _mm512_div_pd
);

impl Lanes for Avx2 {
    methods! {
        fn splat(x: f64) -> Self { Self([_mm256_set1_pd(x); 2]) }
        fn from_array(lanes: [f64; LANES]) -> Self { Self(transmute::<[f64; LANES], [__m256d; 2]>(lanes)) }
        fn to_array(self) -> [f64; LANES] { transmute::<[__m256d; 2], [f64; LANES]>(self.0) }
        fn mul_add(self, a: Self, b: Self) -> Self {
            Self([_mm256_fmadd_pd(self.0[0], a.0[0], b.0[0]), _mm256_fmadd_pd(self.0[1], a.0[1], b.0[1])])
        }
        fn abs(self) -> Self {
            let sign = _mm256_set1_pd(-0.0);
            Self([_mm256_andnot_pd(sign, self.0[0]), _mm256_andnot_pd(sign, self.0[1])])
        }
        fn max(self, other: Self) -> Self {
            Self([_mm256_max_pd(self.0[0], other.0[0]), _mm256_max_pd(self.0[1], other.0[1])])
        }
        fn min(self, other: Self) -> Self {
            Self([_mm256_min_pd(self.0[0], other.0[0]), _mm256_min_pd(self.0[1], other.0[1])])
        }
        fn sqrt(self) -> Self { Self([_mm256_sqrt_pd(self.0[0]), _mm256_sqrt_pd(self.0[1])]) }
        fn if_greater(self, other: Self, then: Self, otherwise: Self) -> Self {
            let low = _mm256_cmp_pd::<_CMP_GT_OQ>(self.0[0], other.0[0]);
            let high = _mm256_cmp_pd::<_CMP_GT_OQ>(self.0[1], other.0[1]);
            Self([_mm256_blendv_pd(otherwise.0[0], then.0[0], low), _mm256_blendv_pd(otherwise.0[1], then.0[1], high)])
        }
        fn greater(self, other: Self) -> u8 {
            let low = _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_GT_OQ>(self.0[0], other.0[0]));
            let high = _mm256_movemask_pd(_mm256_cmp_pd::<_CMP_GT_OQ>(self.0[1], other.0[1]));
            (low | high << 4) as u8
        }
        fn shift_up(self, previous: Self) -> Self {
            let [b, c] = self.0;
            let (ab, bc) = (_mm256_permute2f128_pd::<0x21>(previous.0[1], b), _mm256_permute2f128_pd::<0x21>(b, c));
            Self([_mm256_shuffle_pd::<5>(ab, b), _mm256_shuffle_pd::<5>(bc, c)])
        }
    }
}

impl Lanes for Avx512 {
    methods! {
        fn splat(x: f64) -> Self { Self(_mm512_set1_pd(x)) }
        fn from_array(lanes: [f64; LANES]) -> Self { Self(transmute::<[f64; LANES], __m512d>(lanes)) }
        fn to_array(self) -> [f64; LANES] { transmute::<__m512d, [f64; LANES]>(self.0) }
        fn mul_add(self, a: Self, b: Self) -> Self { Self(_mm512_fmadd_pd(self.0, a.0, b.0)) }
        fn abs(self) -> Self { Self(_mm512_abs_pd(self.0)) }
        fn max(self, other: Self) -> Self { Self(_mm512_max_pd(self.0, other.0)) }
        fn min(self, other: Self) -> Self { Self(_mm512_min_pd(self.0, other.0)) }
        fn sqrt(self) -> Self { Self(_mm512_sqrt_pd(self.0)) }
        fn if_greater(self, other: Self, then: Self, otherwise: Self) -> Self {
            Self(_mm512_mask_blend_pd(self.greater(other), otherwise.0, then.0))
        }
        fn greater(self, other: Self) -> u8 { _mm512_cmp_pd_mask::<_CMP_GT_OQ>(self.0, other.0) }
        fn shift_up(self, previous: Self) -> Self {
            let (low, high) = (_mm512_castpd_si512(previous.0), _mm512_castpd_si512(self.0));
            Self(_mm512_castsi512_pd(_mm512_alignr_epi64::<7>(high, low)))
        }
    }
}
