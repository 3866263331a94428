//! Polynomials over the Gaussian integers.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::number::{IM, Point, RE};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{IntPoly, Poly};

/// `re` + i·`im`. It stands for its roots, so a constant factor means nothing.
#[derive(Clone, Debug)]
pub(super) struct GaussianPoly {
    pub re: Arc<IntPoly>,
    /// `None` in place of zero.
    im: Option<Arc<IntPoly>>,
}

impl From<Arc<IntPoly>> for GaussianPoly {
    fn from(re: Arc<IntPoly>) -> Self {
        Self { re, im: None }
    }
}

impl GaussianPoly {
    pub fn new(re: IntPoly, im: IntPoly) -> Self {
        Self { re: Arc::new(re), im: (!im.is_zero()).then(|| Arc::new(im)) }
    }

    /// A multiple of `re` + i·`im`.
    pub fn from_parts(ctx: &Context, re: &Poly, im: &Poly) -> Result<Self> {
        if re.is_zero() || im.is_zero() {
            return Ok(if im.is_zero() { re } else { im }.numer().clone().into());
        }
        let ratio = crate::bigint::ratio(ctx, re.denom(), im.denom())?;
        Ok(Self::new(re.numer().scaled(ctx, ratio.denom())?, im.numer().scaled(ctx, ratio.numer())?))
    }

    pub fn is_real(&self) -> bool {
        self.im.is_none()
    }

    pub fn is_zero(&self) -> bool {
        self.is_real() && self.re.is_zero()
    }

    pub fn im(&self) -> &IntPoly {
        static ZERO: IntPoly = IntPoly::ZERO;
        self.im.as_deref().unwrap_or(&ZERO)
    }

    pub fn degree(&self) -> usize {
        self.re.degree().max(self.im().degree())
    }

    #[inline]
    pub fn coeff(&self, power: usize) -> [&BigInt; 2] {
        [self.re.coeff(power), self.im().coeff(power)]
    }

    pub fn coeff_point(&self, power: usize) -> Point {
        Point(self.coeff(power).map(|part| part.clone().into()))
    }

    /// The bit length of the longer part of a coefficient.
    #[inline]
    pub fn bits_at(&self, power: usize) -> u64 {
        let coeff = self.coeff(power);
        coeff[RE].bits().max(coeff[IM].bits())
    }

    /// The multiplicity of the root 0.
    pub fn valuation(&self) -> usize {
        (0..self.degree()).take_while(|&power| self.bits_at(power) == 0).count()
    }

    pub fn bytes(&self) -> f64 {
        self.re.bytes() + self.im().bytes()
    }

    /// Applies a map that is linear over the reals.
    pub fn map(&self, change: impl Fn(&IntPoly) -> Result<IntPoly>) -> Result<Self> {
        Ok(Self::new(change(&self.re)?, self.im.as_deref().map_or(Ok(IntPoly::ZERO), &change)?))
    }

    pub fn derivative(&self, ctx: &Context) -> Result<Self> {
        ctx.reserve("a derivative", self.bytes())?;
        self.map(|part| part.derivative(ctx))
    }

    /// The polynomial without its root 0.
    pub fn without_zero(&self, ctx: &Context) -> Result<Self> {
        match self.valuation() {
            0 => Ok(self.clone()),
            valuation => self.map(|part| part.deflated(ctx, valuation, 1)),
        }
    }

    pub fn mul(&self, ctx: &Context, other: &Self) -> Result<Self> {
        let _held = ctx.hold("a product", 2.0 * (self.bytes() + other.bytes()))?;
        let re = self.re.mul(ctx, &other.re)?.minus(self.im().mul(ctx, other.im())?);
        Ok(Self::new(re, self.re.mul(ctx, other.im())?.plus(self.im().mul(ctx, &other.re)?)))
    }

    /// The multiple by the conjugate of a Gaussian integer.
    pub fn times_conj(&self, ctx: &Context, [re, im]: [&BigInt; 2]) -> Result<Self> {
        self.mul(ctx, &Self::new(IntPoly::constant(re.clone()), IntPoly::constant(-im)))
    }

    /// A real polynomial whose roots are these and their conjugates.
    pub fn real_multiple(&self, ctx: &Context) -> Result<Arc<IntPoly>> {
        if self.is_real() || self.re.is_zero() {
            return Ok(self.im.as_ref().unwrap_or(&self.re).clone());
        }
        Ok(Arc::new(self.re.mul(ctx, &self.re)?.plus(self.im().mul(ctx, self.im())?)))
    }

    /// P(iz). Its roots are these times −i, so their real parts are the imaginary parts of these.
    pub fn turned(&self, ctx: &Context) -> Result<Self> {
        ctx.reserve("a turned polynomial", 2.0 * self.bytes())?;
        let part = |part: usize| {
            let term = |power: usize| {
                let c = self.coeff(power)[(part + power) % 2];
                if (power + 1 - part) % 4 < 2 { c.clone() } else { -c }
            };
            IntPoly::gather(ctx, (0..self.degree() + 1).map(term))
        };
        Ok(Self::new(part(RE)?, part(IM)?))
    }

    /// A multiple of P(z + `by`).
    pub fn shifted(&self, ctx: &Context, by: &BigRational) -> Result<Self> {
        let re = Poly::from(self.re.clone()).shift(ctx, by)?;
        let _held = ctx.hold("a Taylor shift", 2.0 * re.bytes())?;
        Self::from_parts(ctx, &re, &Poly::from(self.im.clone().unwrap_or_default()).shift(ctx, by)?)
    }
}
