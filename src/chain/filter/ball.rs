//! Doubles with a radius: a ball holds the exact result of each operation on any numbers in its operands.
//!
//! A midpoint errs by at most U of itself. A radius is a sum of products of non-negative numbers, with at most eight
//! roundings in a row, and [`SLACK`] covers those. Underflow loses far less than [`TINY`]. An overflow leaves a radius
//! that is infinite or NaN, and such a ball has no sign.

use std::ops::{Add, Mul, Sub};

use num_bigint::BigInt;

use crate::float::{self, U, pow2};

const SLACK: f64 = 1.0 + 16.0 * U;
const TINY: f64 = pow2(-500);

/// Numbers beyond 2 to this power get an infinite radius.
const MOST_EXPONENT: i64 = 490;

/// The number `mantissa`·2^`exponent`, with a relative error under 4U. The mantissa is 0 or from 1/2 to 2 in size.
#[derive(Clone, Copy)]
pub(crate) struct Rounded {
    pub mantissa: f64,
    pub exponent: i64,
}

impl Rounded {
    /// For a nonzero denominator. Each part errs by 1.01U, and the quotient by U.
    #[inline]
    pub fn ratio(numer: &BigInt, denom: &BigInt) -> Self {
        let ((up, up_bits), (down, down_bits)) = (float::split(numer), float::split(denom));
        Self { mantissa: up / down, exponent: if up == 0.0 { 0 } else { up_bits - down_bits } }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Ball {
    mid: f64,
    radius: f64,
}

impl Ball {
    pub const fn exact(mid: f64) -> Self {
        Self { mid, radius: 0.0 }
    }

    /// About a rounded `mid`, for operands whose own radii move it by `spread`.
    #[inline]
    fn rounded(mid: f64, spread: f64) -> Self {
        Self { mid, radius: (spread + U * mid.abs()) * SLACK + TINY }
    }

    #[inline]
    pub fn sign(self) -> Option<i8> {
        (self.mid.abs() > self.radius).then_some(if self.mid > 0.0 { 1 } else { -1 })
    }

    /// Whether the radius is under 2^−`bits` of the midpoint's size.
    #[inline]
    pub fn is_good_to(self, bits: i64) -> bool {
        self.mid.abs() > self.radius * pow2(bits)
    }

    /// The reciprocal of the size, and the sign, if the ball is good to two bits.
    ///
    /// With ρ = radius/|mid| < 1/4, the reciprocal moves by ρ/(1 − ρ) ≤ ρ·(1 + 2ρ) of itself.
    #[inline]
    pub fn inverse_size(self) -> Option<(Self, Self)> {
        self.is_good_to(2).then(|| {
            let inverse = 1.0 / self.mid.abs();
            let rho = self.radius * inverse;
            (Self::rounded(inverse, inverse * rho * (1.0 + 2.0 * rho)), Self::exact(self.mid.signum()))
        })
    }
}

impl From<Rounded> for Ball {
    #[inline]
    fn from(x: Rounded) -> Self {
        match x.exponent {
            e if e > MOST_EXPONENT => Self { mid: 0.0, radius: f64::INFINITY },
            e if e < -MOST_EXPONENT => Self { mid: 0.0, radius: pow2(2 - MOST_EXPONENT) },
            e => Self::rounded(x.mantissa * pow2(e), 4.0 * U * x.mantissa.abs() * pow2(e)),
        }
    }
}

impl Add for Ball {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::rounded(self.mid + other.mid, self.radius + other.radius)
    }
}

impl Sub for Ball {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::rounded(self.mid - other.mid, self.radius + other.radius)
    }
}

impl Mul for Ball {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        let spread = self.mid.abs() * other.radius + self.radius * (other.mid.abs() + other.radius);
        Self::rounded(self.mid * other.mid, spread)
    }
}
