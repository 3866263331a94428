//! Sums of products in doubles with an exponent of their own, so that no size overflows.
//!
//! Beside the value goes the same sum of the terms' sizes. If each term has a relative error under kU, counting the
//! roundings that it passes through, the value errs by under kU times that sum. The sum is kept from 2⁻¹⁰¹ to 2¹⁰², so
//! a part that underflows or is scaled away is under 2⁻⁸⁰⁰ of it.

use num_bigint::BigInt;

use crate::float::{self, U, pow2, pow2_or_zero};

/// The exponent of zero. Every other stays far above it: see [`Rounded::fits_power`].
const NO_EXPONENT: i64 = i64::MIN / 4;

/// The number `mantissa`·2^`exponent`. The mantissa is 0 or from 1/2 to 2 in size.
#[derive(Clone, Copy)]
pub(crate) struct Rounded {
    pub mantissa: f64,
    pub exponent: i64,
}

impl Rounded {
    /// With a relative error under 4U, for a nonzero denominator. Each part errs by 1.01U, and the quotient by U.
    #[inline]
    pub fn ratio(numer: &BigInt, denom: &BigInt) -> Self {
        let ((up, up_bits), (down, down_bits)) = (float::split(numer), float::split(denom));
        Self { mantissa: up / down, exponent: if up == 0.0 { 0 } else { up_bits - down_bits } }
    }

    /// Exactly x·2^`exponent`, for a normal x.
    #[inline]
    pub fn scaled(x: f64, exponent: i64) -> Self {
        let (mantissa, own) = float::decode(x);
        Self { mantissa: mantissa as f64 * pow2(-53), exponent: exponent + own + 53 }
    }

    /// Whether the exponents of its powers up to this degree are far from overflowing.
    #[inline]
    pub fn fits_power(self, degree: usize) -> bool {
        (self.exponent.abs() + 64).checked_mul(degree as i64 + 1).is_some_and(|most| most < 1 << 58)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Estimate {
    pub value: f64,
    pub size: f64,
    pub exponent: i64,
}

impl Estimate {
    pub const ZERO: Self = Self { value: 0.0, size: 0.0, exponent: NO_EXPONENT };

    /// With a relative error under 1.01U.
    #[inline]
    pub fn of(n: &BigInt) -> Self {
        let (value, exponent) = float::split(n);
        Self { value, size: value.abs(), exponent: if exponent == 0 { NO_EXPONENT } else { exponent } }
    }

    /// It rounds once.
    #[inline]
    pub fn times(self, x: Rounded) -> Self {
        let (value, size) = (self.value * x.mantissa, self.size * x.mantissa.abs());
        let exponent = self.exponent + x.exponent;
        if (pow2(-100)..pow2(100)).contains(&size) {
            return Self { value, size, exponent };
        } else if size == 0.0 {
            return Self::ZERO;
        }
        let drift = float::exponent(size);
        Self { value: value * pow2(-drift), size: size * pow2(-drift), exponent: exponent + drift }
    }

    /// It rounds once.
    #[inline]
    pub fn plus(self, other: Self) -> Self {
        if other.size == 0.0 {
            return self;
        }
        let exponent = self.exponent.max(other.exponent);
        let (ours, theirs) =
            (pow2_or_zero(self.exponent - exponent), pow2_or_zero(other.exponent - exponent));
        let (value, size) =
            (self.value * ours + other.value * theirs, self.size * ours + other.size * theirs);
        Self { value, size, exponent }
    }

    /// The sign, if it is certain when each term errs by under `units` times U. The caller rounds that number up by an
    /// eighth or more, which covers the errors of second order and those of the size.
    #[inline]
    pub fn sign(self, units: usize) -> Option<i8> {
        let sign = i8::from(self.value > 0.0) - i8::from(self.value < 0.0);
        (self.value.abs() > units as f64 * U * self.size || self.size == 0.0).then_some(sign)
    }
}
