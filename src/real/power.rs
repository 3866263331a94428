//! Powers and n-th roots.
//!
//! Radicals of fractions stay binomials xⁿ − r, which cost only integer powers and roots. For any other number with
//! a minimal polynomial P of degree d, a power costs a norm of degree d, and an n-th root the isolation of P(xⁿ).

use std::sync::Arc;

use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};

use super::minimal::root_of_linear;
use super::number::{Origin, Real, Repr};
use super::number_field::expression::PostfixStep;
use super::number_field::norm;
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::isolate::{self, Method, SearchRange};
use crate::poly::IntPoly;

impl Real {
    /// An integer power, where 0⁰ is 1. A negative power of zero is [`Error::Domain`].
    pub fn pow(&self, ctx: &Context, exponent: i64) -> Result<Self> {
        let raised = |base: &Self| {
            let exponent = exponent.unsigned_abs();
            Ok(base.natural_power(ctx, exponent)?.with_expression(&[base], PostfixStep::Power(exponent)))
        };
        ctx.call(|| if exponent < 0 { raised(&Self::from(1).div(ctx, self)?) } else { raised(self) })
    }

    /// The non-negative square root. That of a negative number is [`Error::Domain`].
    pub fn sqrt(&self, ctx: &Context) -> Result<Self> {
        self.nth_root(ctx, 2)
    }

    /// The real `n`-th root, which has the number's sign. An even root of a negative number is
    /// [`Error::Domain`].
    pub fn nth_root(&self, ctx: &Context, n: u64) -> Result<Self> {
        ctx.call(|| match (n, self.sign(ctx)?) {
            (0, _) => Err(Error::argument("there is no 0th root: n must be at least 1")),
            (1, _) | (_, 0) => Ok(self.clone()),
            (_, 1) => self.positive_root(ctx, n),
            _ if n.is_multiple_of(2) => Err(even_root()),
            _ => self.neg(ctx)?.positive_root(ctx, n)?.neg(ctx),
        })
    }

    /// The power p/q in lowest terms: the real q-th root of the p-th power.
    pub(crate) fn pow_ratio(&self, ctx: &Context, exponent: &BigRational) -> Result<Self> {
        let (p, q) = (exponent.numer(), exponent.denom());
        if q.is_even() && self.sign(ctx)? < 0 {
            return Err(even_root());
        }
        if let (Some(p), Some(q)) = (p.to_i64(), q.to_u64()) {
            return self.pow(ctx, p)?.nth_root(ctx, q);
        }
        match self.to_rational(ctx)? {
            // Powers of 0 and ±1 depend only on the exponent's sign and parity.
            Some(x) if x.is_integer() && x.numer().bits() <= 1 => {
                self.pow(ctx, if p.is_even() { 2 } else { 1 } * if p.is_negative() { -1 } else { 1 })
            }
            _ => Err(Error::Limit("the exponent is past the limit of 64 bits".into())),
        }
    }

    fn natural_power(&self, ctx: &Context, exponent: u64) -> Result<Self> {
        match exponent {
            0 => return Ok(1.into()),
            1 => return Ok(self.clone()),
            _ => {}
        }
        let minimal = self.minimal(ctx)?;
        if let Some(x) = root_of_linear(&minimal) {
            return Ok(Real::fraction(bigint::pow_ratio(ctx, &x, exponent)?));
        }
        if let Some(radical) = Radical::of(&minimal) {
            let size = radical.pow(ctx, exponent)?.value(ctx)?;
            return if exponent % 2 == 1 && self.sign(ctx)? < 0 { size.neg(ctx) } else { Ok(size) };
        }
        let poly = norm::of_power(ctx, &minimal, exponent)?.squarefree_part(ctx)?;
        Self::enclosed_root(ctx, poly, Origin::Minimal, |bits| {
            self.enclose(ctx, bits)?.pow(ctx, exponent, bits).map(Some)
        })
    }

    /// The positive roots of P(xⁿ) are the n-th roots of P's, in the same order.
    fn positive_root(&self, ctx: &Context, n: u64) -> Result<Self> {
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
            (None, Repr::Rational(_)) => Err(Error::Internal("a positive fraction is a radical".into())),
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

fn even_root() -> Error {
    Error::domain("an even root of a negative number is not real")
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
