//! Rational functions of one root, and their arithmetic modulo the root's polynomial.
//!
//! That polynomial need not be irreducible, so equal values may have different functions. A remainder has longer
//! coefficients than its dividend, and a far longer norm. So results are always reduced only if the
//! modulus has a low degree.

use std::sync::Arc;

use num_rational::BigRational;
use num_traits::{One, Zero};

use super::norm;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{IntPoly, Poly};
use crate::power::power;
use crate::real::arithmetic::Operation;
use crate::real::minimal::root_of_linear;
use crate::real::number::{Origin, Real};

/// Up to this degree of the modulus, each result is a remainder, and has no denominator where that can be inverted.
const SHORT_DEGREE: usize = 8;

/// A longer modulus divides a polynomial of more than this many times its degree.
const REDUCED_MULTIPLE: usize = 16;

/// A quotient of polynomials. The denominator is not constant, and is not zero at the root.
#[derive(Clone)]
pub(crate) struct Function {
    pub numer: Poly,
    pub denom: Option<Poly>,
}

impl From<Poly> for Function {
    fn from(numer: Poly) -> Self {
        Self { numer, denom: None }
    }
}

impl Function {
    pub fn zero() -> Self {
        Poly::from(IntPoly::ZERO).into()
    }

    fn parts(&self) -> impl Iterator<Item = &Poly> {
        [&self.numer].into_iter().chain(&self.denom)
    }

    pub fn bytes(&self) -> f64 {
        self.parts().map(Poly::bytes).sum()
    }

    pub fn degree(&self) -> usize {
        self.parts().map(|part| part.numer().degree()).fold(0, usize::max)
    }

    /// The bits of its longest coefficient.
    pub fn bits(&self) -> f64 {
        self.parts().map(|part| part.numer().bits() + part.denom().bits()).sum::<u64>() as f64
    }

    pub fn as_constant(&self, ctx: &Context) -> Result<Option<BigRational>> {
        (self.degree() == 0 || self.numer.is_zero()).then(|| self.numer.coeff(ctx, 0)).transpose()
    }

    pub fn plus(self, ctx: &Context, constant: &BigRational) -> Result<Self> {
        if constant.is_zero() {
            return Ok(self);
        }
        let addend = self.denom.clone().unwrap_or_else(one).scale(ctx, constant)?;
        Ok(Self { numer: self.numer.add(ctx, &addend)?, ..self })
    }

    /// The sign at the root `x`.
    pub fn sign_at(&self, ctx: &Context, x: &Real) -> Result<i8> {
        self.parts().map(|part| part.sign_at(ctx, x)).product()
    }

    /// The value at an explicit number, as one. At a number of degree d it costs a norm of degree d.
    pub fn at(&self, ctx: &Context, x: &Real) -> Result<Real> {
        let coeff = |poly: &Poly, power| poly.coeff(ctx, power).map(Real::fraction);
        // c·xⁿ + d, and a quotient of linear polynomials, take cheaper steps than a norm.
        let binomial = |poly: &Poly| {
            let n = poly.numer().degree().max(1);
            let term = Operation::Mul.explicitly(ctx, &x.explicit_pow(ctx, n as u64)?, &coeff(poly, n)?)?;
            Operation::Add.explicitly(ctx, &term, &coeff(poly, 0)?)
        };
        match &self.denom {
            None if self.numer.numer().terms().filter(|term| term.0 > 0).count() <= 1 => {
                binomial(&self.numer)
            }
            Some(denom) if self.degree() == 1 => {
                let (whole, rest) = self.numer.div_rem(ctx, denom)?;
                let part = Operation::Div.explicitly(ctx, &coeff(&rest, 0)?, &binomial(denom)?)?;
                Operation::Add.explicitly(ctx, &part, &coeff(&whole, 0)?)
            }
            denom => self.by_norm(ctx, &denom.clone().unwrap_or_else(one), x),
        }
    }

    /// The norm of N(x) − t·D(x) is a power of the value's minimal polynomial.
    fn by_norm(&self, ctx: &Context, denom: &Poly, x: &Real) -> Result<Real> {
        let minimal = x.minimal(ctx)?;
        if let Some(x) = root_of_linear(&minimal) {
            let [numer, denom] = [&self.numer, denom].map(|part| part.eval_rational(ctx, &x));
            return Operation::Div.on_fractions(ctx, &numer?, &denom?).map(Real::fraction);
        }
        let numer = self.numer.numer().scaled(ctx, denom.denom())?;
        let parts = [numer, denom.numer().scaled(ctx, &-self.numer.denom())?];
        let _held = ctx.hold("an algebraic number", parts[0].bytes() + parts[1].bytes())?;
        let norm = norm::of_values(ctx, &minimal, &parts)?.squarefree_part(ctx)?;
        Real::enclosed_root(ctx, norm, Origin::Minimal, |bits| {
            let x = x.enclose(ctx, bits)?;
            let Some(scale) = x.image(ctx, &parts[1], bits)?.recip(ctx, bits)? else { return Ok(None) };
            Ok(Some(x.image(ctx, &parts[0], bits)?.mul(ctx, &scale, bits)?.neg()))
        })
    }
}

fn one() -> Poly {
    IntPoly::constant(1).into()
}

/// Arithmetic at a root of `modulus`. An operation gives `None` where its result would have more than `budget` bits.
pub(crate) struct Field<'a> {
    pub ctx: &'a Context,
    pub modulus: &'a Arc<IntPoly>,
    pub budget: f64,
}

impl Field<'_> {
    /// The root itself.
    pub fn generator(&self) -> Result<Option<Function>> {
        self.quotient(IntPoly::from_i64(&[0, 1]).into(), None)
    }

    pub fn add(&self, a: &Function, b: &Function) -> Result<Option<Function>> {
        if a.denom == b.denom {
            return self.quotient(a.numer.add(self.ctx, &b.numer)?, a.denom.clone());
        }
        if !self.fits_product(a, b) {
            return Ok(None);
        }
        let numer = self.times(&a.numer, &b.denom)?.add(self.ctx, &self.times(&b.numer, &a.denom)?)?;
        self.quotient(numer, self.denom_of_product(a, b)?)
    }

    pub fn scale(&self, a: &Function, factor: &BigRational) -> Result<Option<Function>> {
        let scaled = Function { numer: a.numer.scale(self.ctx, factor)?, denom: a.denom.clone() };
        Ok(self.fits(scaled.degree() as f64, scaled.bits()).then_some(scaled))
    }

    pub fn mul(&self, a: &Function, b: &Function) -> Result<Option<Function>> {
        if !self.fits_product(a, b) {
            return Ok(None);
        }
        self.quotient(a.numer.mul(self.ctx, &b.numer)?, self.denom_of_product(a, b)?)
    }

    /// The divisor is not zero at the root.
    pub fn div(&self, a: &Function, b: &Function) -> Result<Option<Function>> {
        self.mul(a, &Function { numer: b.denom.clone().unwrap_or_else(one), denom: Some(b.numer.clone()) })
    }

    pub fn pow(&self, base: &Function, exponent: u64) -> Result<Option<Function>> {
        let growth = base.bits() + base.degree() as f64 * self.growth();
        if exponent as f64 * growth > self.budget {
            return Ok(None);
        }
        power(&Some(base.clone()), exponent, |a, b| {
            a.as_ref().zip(b.as_ref()).map_or(Ok(None), |(a, b)| self.mul(a, b))
        })
    }

    pub fn compose(&self, outer: &Poly, inner: &Function) -> Result<Option<Function>> {
        let ctx = self.ctx;
        if inner.denom.is_none() && inner.degree() == 1 {
            let is_identity =
                inner.numer.denom().is_one() && **inner.numer.numer() == IntPoly::from_i64(&[0, 1]);
            let (n, bits) = (outer.numer().degree() as f64, outer.numer().bits() as f64);
            return match is_identity {
                true => self.quotient(outer.clone(), None),
                false if self.fits(n, bits + n * inner.bits()) => {
                    self.quotient(outer.compose(ctx, &inner.numer)?, None)
                }
                false => Ok(None),
            };
        }
        let mut value = Function::zero();
        for power in (0..=outer.numer().degree()).rev() {
            let Some(product) = self.mul(&value, inner)? else { return Ok(None) };
            value = product.plus(ctx, &outer.coeff(ctx, power)?)?;
        }
        Ok(Some(value))
    }

    fn times(&self, poly: &Poly, factor: &Option<Poly>) -> Result<Poly> {
        factor.as_ref().map_or_else(|| Ok(poly.clone()), |factor| poly.mul(self.ctx, factor))
    }

    fn denom_of_product(&self, a: &Function, b: &Function) -> Result<Option<Poly>> {
        a.denom.as_ref().map_or_else(|| Ok(b.denom.clone()), |denom| self.times(denom, &b.denom).map(Some))
    }

    fn fits(&self, degree: f64, bits: f64) -> bool {
        degree <= self.ctx.limits().degree as f64 && (degree + 1.0) * bits <= self.budget
    }

    fn fits_product(&self, a: &Function, b: &Function) -> bool {
        self.fits((a.degree() + b.degree()) as f64, a.bits() + b.bits())
    }

    /// About how many bits a remainder gains for each degree that the dividend loses.
    fn growth(&self) -> f64 {
        (self.modulus.lead().bits() as i64 + self.modulus.root_bound().max(0)) as f64
    }

    /// `numer`/`denom`, brought to the shape that results have.
    fn quotient(&self, numer: Poly, denom: Option<Poly>) -> Result<Option<Function>> {
        let ctx = self.ctx;
        let Some(numer) = self.reduced(numer)? else { return Ok(None) };
        let function = match denom.map(|denom| self.reduced(denom)).transpose()? {
            None => numer.into(),
            Some(None) => return Ok(None),
            Some(Some(denom)) if denom.degree() == Some(0) => {
                numer.scale(ctx, &denom.coeff(ctx, 0)?.recip())?.into()
            }
            Some(Some(denom)) => match self.inverse(&denom)? {
                Some(inverse) => return self.quotient(numer.mul(ctx, &inverse)?, None),
                None => Function { numer, denom: Some(denom) },
            },
        };
        Ok(self.fits(function.degree() as f64, function.bits()).then_some(function))
    }

    fn reduced(&self, poly: Poly) -> Result<Option<Poly>> {
        let (degree, n) = (poly.numer().degree(), self.modulus.degree());
        if degree < n || n > SHORT_DEGREE && degree <= REDUCED_MULTIPLE * n {
            return Ok(Some(poly));
        }
        let steps = (degree - n) as f64;
        if !self.fits(steps, poly.numer().bits() as f64 + steps * self.growth()) {
            return Ok(None);
        }
        Ok(Some(poly.div_rem(self.ctx, &self.modulus.clone().into())?.1))
    }

    /// The inverse modulo a short modulus, by Euclid's algorithm, unless they share a factor.
    fn inverse(&self, poly: &Poly) -> Result<Option<Poly>> {
        let (ctx, n) = (self.ctx, self.modulus.degree());
        if n > SHORT_DEGREE || !self.fits(n as f64, (n as u64 * self.modulus.bits()) as f64) {
            return Ok(None);
        }
        // Each remainder is its cofactor times `poly`, modulo the modulus.
        let (mut earlier, mut last) =
            ((self.modulus.clone().into(), IntPoly::ZERO.into()), (poly.clone(), one()));
        while last.0.degree() > Some(0) {
            let (quotient, remainder) = Poly::div_rem(&earlier.0, ctx, &last.0)?;
            let cofactor = Poly::sub(&earlier.1, ctx, &quotient.mul(ctx, &last.1)?)?;
            earlier = std::mem::replace(&mut last, (remainder, cofactor));
        }
        (!last.0.is_zero()).then(|| last.1.scale(ctx, &last.0.coeff(ctx, 0)?.recip())).transpose()
    }
}
