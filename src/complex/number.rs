//! Complex numbers: exact ones, rough ones of any size, and vectors of doubles.

use std::ops::{Add, Sub};

use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float::{self, exponent, pow2, pow2_or_zero};
use crate::simd::{LANES, Lanes};

/// The indices of the two parts of a complex number.
pub(super) const RE: usize = 0;
pub(super) const IM: usize = 1;

/// An exponent below that of every number, with room to add a few.
pub(super) const NO_EXPONENT: i64 = i64::MIN / 16;

/// A complex number with dyadic parts.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Point(pub [Dyadic; 2]);

impl Point {
    pub const ZERO: Self = Self([Dyadic::ZERO; 2]);

    /// Two doubles times 2^`scale`.
    pub fn from_f64(parts: [f64; 2], scale: i64) -> Self {
        Self(parts.map(|x| Dyadic::from_f64(x).scaled(scale)))
    }

    pub fn is_zero(&self) -> bool {
        self.0.iter().all(Dyadic::is_zero)
    }

    /// The least e for which both parts are under 2^e in size. So 2^(e − 1) ≤ |z| < 2^(e + 1/2).
    pub fn magnitude(&self) -> i64 {
        self.0[RE].magnitude().max(self.0[IM].magnitude()).max(NO_EXPONENT)
    }

    /// The greatest e for which both parts are multiples of 2^e. The number is not zero.
    pub fn last_place(&self) -> i64 {
        self.0.iter().filter(|x| !x.is_zero()).map(Dyadic::exponent).min().unwrap_or(0)
    }

    pub fn bytes(&self) -> f64 {
        (self.0[RE].mantissa().bits() + self.0[IM].mantissa().bits()) as f64 / 8.0
    }

    pub fn conj(&self) -> Self {
        Self([self.0[RE].clone(), -self.0[IM].clone()])
    }

    /// Rounds both parts down to multiples of 2^`unit`, which moves it by under 2^(`unit` + 1/2).
    pub fn floor_to(&self, unit: i64) -> Self {
        Self([RE, IM].map(|part| self.0[part].floor_to(unit)))
    }

    /// With a relative error under 2^(3/2 − `bits`).
    pub fn truncated(&self, bits: i64) -> Self {
        self.floor_to(self.magnitude() - bits)
    }

    pub fn product(&self, ctx: &Context, other: &Self) -> Result<Self> {
        let ([a, b], [c, d]) = (&self.0, &other.0);
        Ok(Self([&a.product(ctx, c)? - &b.product(ctx, d)?, &a.product(ctx, d)? + &b.product(ctx, c)?]))
    }

    /// |z|².
    pub fn norm(&self, ctx: &Context) -> Result<Dyadic> {
        let [a, b] = &self.0;
        Ok(&a.product(ctx, a)? + &b.product(ctx, b)?)
    }

    /// The quotient by a nonzero number, [rounded down](Self::floor_to).
    pub fn over(&self, ctx: &Context, divisor: &Self, unit: i64) -> Result<Self> {
        let (Self([re, im]), norm) = (self.product(ctx, &divisor.conj())?, divisor.norm(ctx)?);
        Ok(Self([re.over(ctx, &norm, unit)?, im.over(ctx, &norm, unit)?]))
    }

    /// With a relative error of about U at most.
    pub fn rough(&self) -> Rough {
        let scale = self.magnitude();
        Rough::new([RE, IM].map(|part| self.0[part].to_f64_over(scale)), scale)
    }
}

impl Add for &Point {
    type Output = Point;
    fn add(self, other: Self) -> Point {
        Point([RE, IM].map(|part| &self.0[part] + &other.0[part]))
    }
}

impl Sub for &Point {
    type Output = Point;
    fn sub(self, other: Self) -> Point {
        Point([RE, IM].map(|part| &self.0[part] - &other.0[part]))
    }
}

/// `parts`·2^`exponent`, where the larger part is from 1 to 2 in size. So 2^`exponent` ≤ |z| < 2^(`exponent` + 3/2).
/// Each operation has a relative error under 8U.
#[derive(Clone, Copy, Debug)]
pub(super) struct Rough {
    parts: [f64; 2],
    pub exponent: i64,
}

impl Rough {
    pub const ZERO: Self = Self { parts: [0.0; 2], exponent: NO_EXPONENT };
    pub const ONE: Self = Self { parts: [1.0, 0.0], exponent: 0 };

    /// The parts are under 2¹⁰²² in size. If neither is normal, the number is zero.
    #[inline]
    pub fn new([re, im]: [f64; 2], scale: i64) -> Self {
        match exponent(re).max(exponent(im)) {
            -1023 => Self::ZERO,
            own => Self { parts: [re * pow2(-own), im * pow2(-own)], exponent: scale + own },
        }
    }

    pub fn is_zero(self) -> bool {
        self.exponent == NO_EXPONENT
    }

    pub fn conj(self) -> Self {
        Self { parts: [self.parts[RE], -self.parts[IM]], ..self }
    }

    /// The parts over 2^`scale`. What is under 2⁻¹⁰²² is lost, and what is over 2¹⁰⁰⁰ stays about that large.
    #[inline]
    pub fn over_pow2(self, scale: i64) -> [f64; 2] {
        let factor = pow2_or_zero((self.exponent - scale).min(1000));
        [self.parts[RE] * factor, self.parts[IM] * factor]
    }

    /// |z| over 2^`scale`, with the limits of [`Rough::over_pow2`].
    #[inline]
    pub fn size_over_pow2(self, scale: i64) -> f64 {
        let [re, im] = self.parts;
        (re * re + im * im).sqrt() * pow2_or_zero((self.exponent - scale).min(1000))
    }

    /// log₂|z| for a nonzero number, with an error under 2⁻³⁹ + U·|result|.
    pub fn log2(self) -> f64 {
        float::log2(self.size_over_pow2(self.exponent)) + self.exponent as f64
    }

    #[inline]
    pub fn minus(self, other: Self) -> Self {
        let scale = self.exponent.max(other.exponent);
        let ([a, b], [c, d]) = (self.over_pow2(scale), other.over_pow2(scale));
        Self::new([a - c, b - d], scale)
    }

    #[inline]
    pub fn times(self, other: Self) -> Self {
        let ([a, b], [c, d]) = (self.parts, other.parts);
        Self::new([a * c - b * d, a * d + b * c], self.exponent + other.exponent)
    }

    /// The quotient by a nonzero number.
    #[inline]
    pub fn over(self, divisor: Self) -> Self {
        let ([a, b], [c, d]) = (self.parts, divisor.parts);
        let norm = c * c + d * d;
        Self::new([(a * c + b * d) / norm, (b * c - a * d) / norm], self.exponent - divisor.exponent)
    }

    pub fn to_point(self) -> Point {
        Point::from_f64(self.parts, self.exponent)
    }
}

/// −x, in a form that the compiler folds into a fused multiply-add.
#[inline(always)]
pub(super) fn minus<V: Lanes>(x: V) -> V {
    V::splat(-0.0) - x
}

/// Eight complex numbers in registers.
#[derive(Clone, Copy)]
pub(super) struct Complex<V> {
    pub re: V,
    pub im: V,
}

/// Eight complex numbers in memory: the real parts, then the imaginary ones.
pub(super) type Octet = [[f64; LANES]; 2];

/// Up to eight numbers. The last fills the lanes that are left.
#[inline(always)]
pub(super) fn octet(numbers: &[[f64; 2]]) -> Octet {
    let mut parts = [[0.0; LANES]; 2];
    for lane in 0..LANES {
        [parts[RE][lane], parts[IM][lane]] = numbers[lane.min(numbers.len() - 1)];
    }
    parts
}

impl<V: Lanes> Complex<V> {
    #[inline(always)]
    pub fn splat([re, im]: [f64; 2]) -> Self {
        Self { re: V::splat(re), im: V::splat(im) }
    }

    #[inline(always)]
    pub fn load([re, im]: Octet) -> Self {
        Self { re: V::from_array(re), im: V::from_array(im) }
    }

    #[inline(always)]
    pub fn to_octet(self) -> Octet {
        [self.re.to_array(), self.im.to_array()]
    }

    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }

    #[inline(always)]
    pub fn minus(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }

    #[inline(always)]
    pub fn scaled(self, factor: V) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    #[inline(always)]
    pub fn conj(self) -> Self {
        Self { re: self.re, im: minus(self.im) }
    }

    /// With a relative error under 3U.
    #[inline(always)]
    pub fn times(self, other: Self) -> Self {
        Self {
            re: self.re.mul_add(other.re, minus(self.im * other.im)),
            im: self.re.mul_add(other.im, self.im * other.re),
        }
    }

    /// self·`factor` + `term`, with an error under 4U·(|self·`factor`| + |`term`|).
    #[inline(always)]
    pub fn mul_add(self, factor: Self, term: Self) -> Self {
        Self {
            re: self.re.mul_add(factor.re, minus(self.im).mul_add(factor.im, term.re)),
            im: self.re.mul_add(factor.im, self.im.mul_add(factor.re, term.im)),
        }
    }

    /// |z|².
    #[inline(always)]
    pub fn norm(self) -> V {
        self.re.mul_add(self.re, self.im * self.im)
    }

    /// |re| + |im|, which is from |z| to √2·|z|.
    #[inline(always)]
    pub fn taxicab(self) -> V {
        self.re.abs() + self.im.abs()
    }

    /// With a relative error under 8U.
    #[inline(always)]
    pub fn over(self, divisor: Self) -> Self {
        self.times(divisor.conj()).scaled(V::splat(1.0) / divisor.norm())
    }
}
