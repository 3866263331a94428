//! Powers and n-th roots, as roots of polynomials.
//!
//! Radicals of fractions stay binomials xⁿ − r, which cost only integer powers and roots. For any other number with
//! a minimal polynomial P of degree d, a power costs a norm of degree d, and an n-th root the isolation of P(xⁿ).

use std::sync::Arc;

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed};

use super::expression::PostfixStep;
use super::norm;
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::isolate::{self, Method, SearchRange};
use crate::poly::IntPoly;
use crate::real::minimal::root_of_linear;
use crate::real::number::{Origin, Real, Repr};

impl Real {
    /// A power of an explicit number, as one.
    pub(in crate::real) fn explicit_pow(&self, ctx: &Context, exponent: u64) -> Result<Self> {
        if exponent == 1 {
            return Ok(self.clone());
        }
        Ok(self.power_of_minimal(ctx, exponent)?.with_expression(&[self], PostfixStep::Power(exponent)))
    }

    fn power_of_minimal(&self, ctx: &Context, exponent: u64) -> Result<Self> {
        let minimal = self.minimal(ctx)?;
        if let Some(x) = root_of_linear(&minimal) {
            return Ok(Real::fraction(bigint::pow_ratio(ctx, &x, exponent)?));
        }
        if let Some(radical) = Radical::of(&minimal) {
            let size = radical.pow(ctx, exponent)?.value(ctx)?;
            return if exponent % 2 == 1 && self.sign(ctx)? < 0 { size.explicit_neg(ctx) } else { Ok(size) };
        }
        let poly = norm::of_power(ctx, &minimal, exponent)?.squarefree_part(ctx)?;
        Self::enclosed_root(ctx, poly, Origin::Minimal, |bits| {
            self.enclose(ctx, bits)?.pow(ctx, exponent, bits).map(Some)
        })
    }

    /// The positive n-th root of a positive explicit number, as one. The positive roots of P(xⁿ) are the n-th roots
    /// of P's, in the same order.
    pub(in crate::real) fn explicit_root(&self, ctx: &Context, n: u64) -> Result<Self> {
        let minimal = self.minimal(ctx)?;
        let _held = ctx.hold("an n-th root", 2.0 * minimal.bytes())?;
        match (Radical::of(&minimal), &self.0) {
            (Some(Radical { radicand, index }), _) => {
                Radical { radicand, index: index.checked_mul(n).ok_or_else(index_too_large)? }.value(ctx)
            }
            (None, Repr::Algebraic(number)) => {
                let inflated = inflated(ctx, &minimal, n)?;
                let up_to = SearchRange { lo: Some(Dyadic::ZERO), hi: Some(number.root.bracket.hi.clone()) };
                let rank = isolate::isolate(ctx, &minimal, &up_to, Method::Auto)?.len();
                positive_root_of(ctx, inflated, rank, Origin::Derived)
            }
            (None, _) => Err(Error::Internal("a positive fraction is a radical".into())),
        }
    }
}

/// The positive `index`-th root of a positive fraction. Products and powers of these need no elimination.
pub(super) struct Radical {
    radicand: BigRational,
    index: u64,
}

impl Radical {
    /// The absolute value of the roots of a minimal polynomial, if it has two terms.
    pub fn of(minimal: &IntPoly) -> Option<Self> {
        (minimal.terms().count() == 2).then(|| Self {
            radicand: BigRational::new_raw(minimal.coeff(0).abs(), minimal.lead().clone()),
            index: minimal.degree() as u64,
        })
    }

    pub fn recip(self) -> Self {
        Self { radicand: self.radicand.recip(), ..self }
    }

    pub fn mul(&self, ctx: &Context, other: &Self) -> Result<Self> {
        let common = self.index.gcd(&other.index);
        let index = (self.index / common).checked_mul(other.index).ok_or_else(index_too_large)?;
        let ours = bigint::pow_ratio(ctx, &self.radicand, other.index / common)?;
        let theirs = bigint::pow_ratio(ctx, &other.radicand, self.index / common)?;
        Ok(Self { radicand: bigint::mul_ratios(ctx, &ours, &theirs)?, index })
    }

    fn pow(&self, ctx: &Context, exponent: u64) -> Result<Self> {
        let common = self.index.gcd(&exponent);
        Ok(Self {
            radicand: bigint::pow_ratio(ctx, &self.radicand, exponent / common)?,
            index: self.index / common,
        })
    }

    /// For r > 0, xⁿ − r is irreducible unless r is a q-th power for a prime q that divides n (Capelli).
    pub fn value(self, ctx: &Context) -> Result<Real> {
        let Self { mut radicand, mut index } = self;
        if radicand.is_one() {
            return Ok(Real::fraction(radicand));
        }
        let bits = radicand.numer().bits().max(radicand.denom().bits());
        for q in 2..=bits.min(index) {
            ctx.tick()?;
            while index.is_multiple_of(q) {
                ctx.check()?;
                let Some(numer) = bigint::exact_root(ctx, radicand.numer(), q)? else { break };
                let Some(denom) = bigint::exact_root(ctx, radicand.denom(), q)? else { break };
                (radicand, index) = (BigRational::new_raw(numer, denom), index / q);
            }
        }
        if index == 1 {
            return Ok(Real::fraction(radicand));
        }
        let poly = inflated(ctx, &IntPoly::with_root(&radicand), index)?;
        positive_root_of(ctx, poly, 1, Origin::Minimal)
    }
}

fn index_too_large() -> Error {
    Error::Limit("the root's degree is past the degree limit".into())
}

/// P(xⁿ).
fn inflated(ctx: &Context, poly: &IntPoly, n: u64) -> Result<IntPoly> {
    let terms = poly.terms().count() as f64;
    ctx.reserve_poly("an n-th root", poly.degree() as f64 * n as f64, terms, poly.bits() as f64)?;
    poly.copy(ctx)?.inflated(ctx, 0, n as usize)
}

/// The `rank`-th positive root, from 1, of a square-free polynomial that does not vanish at 0.
fn positive_root_of(ctx: &Context, poly: IntPoly, rank: usize, origin: Origin) -> Result<Real> {
    let positive = SearchRange { lo: Some(Dyadic::ZERO), hi: None };
    let _held = ctx.hold("an n-th root", 3.0 * poly.bytes())?;
    let poly = Arc::new(poly);
    let mut found = isolate::isolate(ctx, &poly, &positive, Method::Auto)?;
    let root = found.swap_remove(rank - 1).root;
    // Isolation may hand back a factor or a multiple of the polynomial.
    let origin = if root.poly == poly { origin } else { Origin::Derived };
    Ok(Real::with_origin(root, None, origin))
}
