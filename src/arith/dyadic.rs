//! Numbers m·2^e: the points at which isolation and refinement work, since their sums need no gcd.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::context::Context;
use crate::error::Result;
use crate::sign::sign_of;
use crate::{bigint, float};

/// `mantissa`·2^`exponent`. The mantissa is odd, or both are zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Dyadic {
    mantissa: BigInt,
    exponent: i64,
}

impl Dyadic {
    pub const ZERO: Self = Self { mantissa: BigInt::ZERO, exponent: 0 };

    pub fn new(mantissa: BigInt, exponent: i64) -> Self {
        match mantissa.trailing_zeros() {
            None => Self::ZERO,
            Some(0) => Self { mantissa, exponent },
            Some(zeros) => Self { mantissa: mantissa >> zeros, exponent: exponent + zeros as i64 },
        }
    }

    #[inline]
    pub fn small(mantissa: i64, exponent: i64) -> Self {
        if mantissa == 0 {
            return Self::ZERO;
        }
        let zeros = mantissa.trailing_zeros();
        Self { mantissa: BigInt::from(mantissa >> zeros), exponent: exponent + i64::from(zeros) }
    }

    #[inline]
    pub fn from_i128(mantissa: i128, exponent: i64) -> Self {
        let zeros = mantissa.trailing_zeros() % i128::BITS;
        let (mantissa, exponent) = (mantissa >> zeros, exponent + i64::from(zeros));
        i64::try_from(mantissa).map_or_else(
            |_| Self { mantissa: mantissa.into(), exponent },
            |short| Self::small(short, exponent),
        )
    }

    pub fn pow2(exponent: i64) -> Self {
        Self::small(1, exponent)
    }

    /// The exact value of a finite double.
    #[inline]
    pub fn from_f64(x: f64) -> Self {
        let (mantissa, exponent) = float::decode(x);
        Self::small(mantissa, exponent)
    }

    /// The greatest multiple of 2^`unit` that is at most `numer`/`denom`, and whether it is equal.
    pub fn floor_of_ratio(ctx: &Context, numer: &BigInt, denom: &BigInt, unit: i64) -> Result<(Self, bool)> {
        if let (Some(numer), Some(denom @ 1..), -126..=0) = (numer.to_i128(), denom.to_u64(), unit)
            && i64::from(numer.unsigned_abs().leading_zeros()) > -unit
        {
            let (numer, denom) = (numer << -unit, i128::from(denom));
            let quotient = numer.div_euclid(denom);
            return Ok((Self::from_i128(quotient, unit), numer == quotient.wrapping_mul(denom)));
        }
        ctx.reserve_number("a quotient", numer.bits().max(denom.bits()) as f64 + unit.unsigned_abs() as f64)?;
        let (quotient, rest) = if unit <= 0 {
            bigint::div_floor(ctx, &(numer << unit.unsigned_abs()), denom)?
        } else {
            bigint::div_floor(ctx, numer, &(denom << unit))?
        };
        Ok((Self::new(quotient, unit), rest.is_zero()))
    }

    /// The same number, if the fraction's denominator is a power of two.
    pub fn from_rational(x: &BigRational) -> Option<Self> {
        let zeros = x.denom().trailing_zeros()?;
        (x.denom().bits() == zeros + 1).then(|| Self::new(x.numer().clone(), -(zeros as i64)))
    }

    pub fn to_rational(&self) -> BigRational {
        let (up, down) = (self.exponent.max(0), (-self.exponent).max(0));
        BigRational::new_raw(&self.mantissa << up, BigInt::one() << down)
    }

    pub fn mantissa(&self) -> &BigInt {
        &self.mantissa
    }

    pub fn exponent(&self) -> i64 {
        self.exponent
    }

    #[inline]
    pub fn sign(&self) -> i8 {
        sign_of(&self.mantissa)
    }

    pub fn is_zero(&self) -> bool {
        self.sign() == 0
    }

    /// The least e with |self| < 2^e; far below every real exponent for zero.
    #[inline]
    pub fn magnitude(&self) -> i64 {
        if self.is_zero() { i64::MIN / 4 } else { self.mantissa.bits() as i64 + self.exponent }
    }

    /// log₂|self| for a nonzero number, with an error under 2⁻³⁹ + U·|result|.
    pub fn log2(&self) -> f64 {
        let (fraction, bits) = float::split(&self.mantissa);
        float::log2(fraction.abs()) + (bits + self.exponent) as f64
    }

    pub fn abs(&self) -> Self {
        Self { mantissa: self.mantissa.abs(), exponent: self.exponent }
    }

    /// self·2^`shift`.
    pub fn scaled(mut self, shift: i64) -> Self {
        if !self.is_zero() {
            self.exponent += shift;
        }
        self
    }

    pub fn midpoint(&self, other: &Self) -> Self {
        (self + other).scaled(-1)
    }

    /// ⌊self/2^`unit`⌋.
    pub fn floor_units(&self, unit: i64) -> BigInt {
        let shift = self.exponent - unit;
        if shift >= 0 { &self.mantissa << shift } else { &self.mantissa >> shift.unsigned_abs() }
    }

    /// The greatest multiple of 2^`unit` that is at most this number.
    pub fn floor_to(&self, unit: i64) -> Self {
        if self.exponent >= unit { self.clone() } else { Self::new(self.floor_units(unit), unit) }
    }

    /// The least multiple of 2^`unit` that is at least this number.
    pub fn ceil_to(&self, unit: i64) -> Self {
        if self.exponent >= unit { self.clone() } else { Self::new(self.floor_units(unit) + 1, unit) }
    }

    /// Rounds down to `bits` significant bits, with a relative error under 2^(1 − `bits`).
    pub fn truncated(self, bits: i64) -> Self {
        match self.mantissa.bits() as i64 - bits {
            ..=0 => self,
            excess => Self::new(self.mantissa >> excess, self.exponent + excess),
        }
    }

    /// The exact product. Unlike `*`, it checks the context's limits and cancellation.
    #[inline]
    pub fn product(&self, ctx: &Context, other: &Self) -> Result<Self> {
        let mantissa = bigint::mul(ctx, &self.mantissa, &other.mantissa)?;
        let exponent = if mantissa.is_zero() { 0 } else { self.exponent + other.exponent };
        Ok(Self { mantissa, exponent })
    }

    /// The product, [truncated](Self::truncated).
    pub fn times(&self, ctx: &Context, other: &Self, bits: i64) -> Result<Self> {
        Ok(self.product(ctx, other)?.truncated(bits))
    }

    /// A power, with each product truncated to `bits` bits. For a positive number, the result is too small by
    /// at most `exponent` such truncations.
    pub fn power(&self, ctx: &Context, exponent: usize, bits: i64) -> Result<Self> {
        match exponent {
            0 => Ok(Self::pow2(0)),
            _ => crate::power::power(self, exponent as u64, |a, b| a.times(ctx, b, bits)),
        }
    }

    /// The greatest multiple of 2^`unit` that is at most the quotient by a nonzero number.
    pub fn over(&self, ctx: &Context, divisor: &Self, unit: i64) -> Result<Self> {
        if self.is_zero() {
            return Ok(Self::ZERO);
        }
        let shift = self.exponent - divisor.exponent;
        Ok(Self::floor_of_ratio(ctx, &self.mantissa, &divisor.mantissa, unit - shift)?.0.scaled(shift))
    }

    /// The nearest double, ties to even, with IEEE overflow and underflow.
    #[inline]
    pub fn to_f64(&self) -> f64 {
        self.to_f64_over(0)
    }

    /// The double nearest to self/2^`scale`.
    #[inline]
    pub fn to_f64_over(&self, scale: i64) -> f64 {
        let (bits, len) = float::leading_bits(&self.mantissa);
        let top = len + self.exponent - scale;
        let magnitude = if len == 0 || top < -1074 {
            0.0
        } else if top > 1024 {
            f64::INFINITY
        } else {
            let kept = (top + 1074).min(53) as u32;
            let head = (bits >> 64 >> (63 - kept)) as u64;
            // The mantissa is odd, so some bit below the rounding bit is set exactly when there is one.
            let sticky = len > i64::from(kept) + 1;
            let rounded = (head >> 1) + u64::from(head & 1 == 1 && (sticky || head & 2 == 2));
            // A carry out of the fraction steps the exponent field, up to infinity.
            f64::from_bits(((top + 1021).max(0) as u64 * (1 << 52)) + rounded)
        };
        if self.sign() < 0 { -magnitude } else { magnitude }
    }

    /// The double nearest to a fraction, ties to even.
    pub fn rational_to_f64(ctx: &Context, x: &BigRational) -> Result<f64> {
        let unit = x.numer().bits() as i64 - x.denom().bits() as i64 - 60;
        let (floor, exact) = Self::floor_of_ratio(ctx, x.numer(), x.denom(), unit)?;
        // Doubles and their midpoints are multiples of 2^unit, so all of (floor, floor + 2^unit) rounds alike.
        Ok(if exact { floor } else { &floor + &Self::pow2(unit - 1) }.to_f64())
    }

    /// A multiple of 2^`unit` in those units, if it is under 2¹²⁶ of them.
    #[inline(always)]
    fn short_units(&self, unit: i64) -> Option<i128> {
        let shift = (self.exponent - unit).max(0);
        if self.mantissa.bits() as i64 + shift > 126 {
            return None;
        }
        let mut words = self.mantissa.iter_u64_digits().map(i128::from);
        let size = (words.next().unwrap_or(0) | words.next().unwrap_or(0) << 64) << shift;
        Some(if self.mantissa.is_negative() { -size } else { size })
    }

    #[inline]
    fn plus(&self, other: &Self, subtract: bool) -> Self {
        let unit = match (self.is_zero(), other.is_zero()) {
            (true, _) => other.exponent,
            (_, true) => self.exponent,
            _ => self.exponent.min(other.exponent),
        };
        if let (Some(a), Some(b)) = (self.short_units(unit), other.short_units(unit)) {
            return Self::from_i128(if subtract { a - b } else { a + b }, unit);
        }
        let sum = match (other.exponent == unit, subtract) {
            (true, false) => self.floor_units(unit) + &other.mantissa,
            (true, true) => self.floor_units(unit) - &other.mantissa,
            (false, false) => &self.mantissa + other.floor_units(unit),
            (false, true) => &self.mantissa - other.floor_units(unit),
        };
        Self::new(sum, unit)
    }
}

impl From<BigInt> for Dyadic {
    fn from(n: BigInt) -> Self {
        Self::new(n, 0)
    }
}

impl Add for &Dyadic {
    type Output = Dyadic;
    fn add(self, other: Self) -> Dyadic {
        self.plus(other, false)
    }
}

impl Sub for &Dyadic {
    type Output = Dyadic;
    fn sub(self, other: Self) -> Dyadic {
        self.plus(other, true)
    }
}

/// Only for a short factor, since it never checks the context. [`Dyadic::product`] does.
impl Mul for &Dyadic {
    type Output = Dyadic;
    fn mul(self, other: Self) -> Dyadic {
        Dyadic::new(&self.mantissa * &other.mantissa, self.exponent + other.exponent)
    }
}

impl Neg for Dyadic {
    type Output = Self;
    fn neg(self) -> Self {
        Self { mantissa: -self.mantissa, exponent: self.exponent }
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        self.sign().cmp(&other.sign()).then_with(|| {
            let ((a, a_len), (b, b_len)) =
                (float::leading_bits(&self.mantissa), float::leading_bits(&other.mantissa));
            let by_size = (a_len + self.exponent, a).cmp(&(b_len + other.exponent, b));
            match by_size {
                Ordering::Equal if a_len.max(b_len) > 128 => (self - other).sign().cmp(&0),
                _ if self.sign() < 0 => by_size.reverse(),
                _ => by_size,
            }
        })
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounds_as_the_hardware_does() {
        let (ctx, mut rng) = (Context::new(), fastrand::Rng::with_seed(2));
        let mut double = || f64::from_bits(rng.u64(..) & !((1 << rng.u32(0..52)) - 1));
        for _ in 0..20_000 {
            let (a, b) = (double(), double());
            if a.is_finite() && b.is_finite() && a != 0.0 && b != 0.0 {
                let (x, y) = (Dyadic::from_f64(a), Dyadic::from_f64(b));
                assert_eq!((&x * &y).to_f64().to_bits(), (a * b).to_bits());
                assert_eq!((&x - &y).to_f64(), a - b);
                assert_eq!(x.partial_cmp(&y), a.partial_cmp(&b));
                let quotient = x.to_rational() / y.to_rational();
                assert_eq!(Dyadic::rational_to_f64(&ctx, &quotient).unwrap().to_bits(), (a / b).to_bits());
            }
        }
    }

    #[test]
    fn ties_at_the_ends_of_the_range_go_to_even() {
        assert_eq!(Dyadic::pow2(-1075).to_f64(), 0.0);
        assert_eq!(Dyadic::small(3, -1075).to_f64(), 1e-323);
        assert_eq!(Dyadic::small(1025, -1085).to_f64(), 5e-324);
        assert_eq!(Dyadic::small((1 << 54) - 1, 970).to_f64(), f64::INFINITY);
        assert_eq!(Dyadic::small((1 << 55) - 3, 969).to_f64(), f64::MAX);
    }
}
