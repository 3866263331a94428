//! Doubles with a radius: a ball holds the exact result of each operation on any numbers in its operands.
//!
//! A midpoint errs by at most U of itself. A radius is a sum of products of non-negative numbers, with at most eight
//! roundings in a row, and [`SLACK`] covers those. Underflow loses far less than [`TINY`]. An overflow leaves a radius
//! that is infinite or NaN, and such a ball has no sign.

use std::ops::{Add, Mul, Sub};

use super::Rounded;
use crate::float::{U, pow2};

const SLACK: f64 = 1.0 + 16.0 * U;
const TINY: f64 = pow2(-500);

/// Numbers beyond 2 to this power get an infinite radius.
const MOST_EXPONENT: i64 = 490;

/// A ball has a reciprocal only if its radius is under 2 to minus this of its midpoint's size.
const SHARP_BITS: i64 = 12;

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
        Self { mid, radius: spread * SLACK + (U * SLACK * mid.abs() + TINY) }
    }

    #[inline]
    pub fn sign(self) -> Option<i8> {
        (self.mid.abs() > self.radius).then_some(self.likely_sign())
    }

    /// The sign of the midpoint, which is the ball's if that has a reciprocal.
    #[inline]
    pub fn likely_sign(self) -> i8 {
        1 - 2 * i8::from(self.mid.is_sign_negative())
    }

    /// Whether the radius is under 2^−`bits` of the midpoint's size.
    #[inline]
    pub fn is_good_to(self, bits: i64) -> bool {
        self.mid.abs() > self.radius * pow2(bits)
    }

    /// With ρ = radius/|mid| < 2^−[`SHARP_BITS`], the reciprocal moves by ρ/(1 − ρ) of itself. The factor for that has
    /// room for the roundings. An underflow of `square` is harmless, since the result is then 2⁻⁵¹¹ or less in size.
    #[inline]
    pub fn recip(self) -> Option<Self> {
        let mid = 1.0 / self.mid;
        let square = mid * mid * (1.0 + pow2(1 - SHARP_BITS));
        self.is_good_to(SHARP_BITS)
            .then_some(Self { mid, radius: self.radius * square + (2.0 * U * mid.abs() + TINY) })
    }

    /// self·`factor` + `term`. Few of its steps wait for this ball's radius.
    #[inline]
    pub fn mul_add(self, factor: Self, term: Self) -> Self {
        let product = self.mid * factor.mid;
        let mid = product + term.mid;
        let others = self.mid.abs() * factor.radius + term.radius + U * (product.abs() + mid.abs());
        Self {
            mid,
            radius: self.radius * ((factor.mid.abs() + factor.radius) * SLACK) + (others * SLACK + TINY),
        }
    }
}

/// For a number with a relative error under 4U.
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
