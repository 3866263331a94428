//! Changes of scale and composition over Z.
//!
//! A composition joins neighbouring terms in pairs and squares the inner polynomial, so it takes log n rounds of
//! long products (Hart and Novocin, 2011).

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::IntPoly;
use crate::bigint::{self, times_power};
use crate::context::Context;
use crate::error::Result;

impl IntPoly {
    /// A positive multiple of P(2^`shift`·x) with integer coefficients, not all even.
    pub fn dilated(&self, ctx: &Context, shift: i64) -> Result<Self> {
        let n = self.degree() as f64;
        ctx.reserve_poly("a change of scale", n, n, self.bits() as f64 + n * shift.abs() as f64)?;
        let twos =
            |(power, c): (usize, &BigInt)| c.trailing_zeros().unwrap_or(0) as i64 + shift * power as i64;
        let common = self.terms().map(twos).min().unwrap_or(0);
        let term = |(power, c): (usize, &BigInt)| match shift * power as i64 - common {
            twos @ 0.. => c << twos,
            twos => c >> -twos,
        };
        Self::gather(ctx, self.coeffs().iter().enumerate().map(term))
    }

    /// `denom`ⁿ·P(`numer`·x/`denom`).
    pub fn stretched(&self, ctx: &Context, numer: &BigInt, denom: &BigInt) -> Result<Self> {
        let n = self.degree();
        let bits = self.bits() as f64 + n as f64 * (numer.bits().max(denom.bits()) as f64 - 1.0);
        ctx.reserve_poly("a change of scale", n as f64, self.terms().count() as f64, bits)?;
        let mut coeffs = self.copy(ctx)?.into_coeffs();
        for (base, descending) in
            [(numer, false), (denom, true)].into_iter().filter(|(base, _)| !base.is_one())
        {
            let (mut power, mut reached) = (BigInt::one(), 0);
            for step in 1..coeffs.len() {
                let c = &mut coeffs[if descending { n - step } else { step }];
                if !c.is_zero() {
                    ctx.check()?;
                    (power, reached) = (times_power(ctx, &power, base, step - reached)?, step);
                    *c = bigint::mul(ctx, c, &power)?;
                }
            }
        }
        Ok(Self::new(coeffs))
    }

    /// P(`inner`(x)).
    pub fn compose(&self, ctx: &Context, inner: &Self) -> Result<Self> {
        let n = self.degree() as f64;
        ctx.reserve_poly("a composition", n * inner.degree() as f64, 1.0, n * (inner.bits() as f64 - 1.0))?;
        if inner.degree() == 1 && self.terms().nth(self.degree() / 4).is_some() {
            return self.copy(ctx)?.shifted(ctx, inner.coeff(0))?.stretched(
                ctx,
                inner.lead(),
                &BigInt::one(),
            );
        }
        let term = |(power, c): (usize, &BigInt)| {
            ctx.pass_over(c.bits()).map(|()| (power, Self::constant(c.clone())))
        };
        sum_of_powers(ctx, self.terms().map(term).collect::<Result<_>>()?, inner.copy(ctx)?)
    }
}

/// Σ Bᵢ·`base`ⁱ over pairs (i, Bᵢ) by ascending i. Each round joins neighbours and squares the base.
pub(super) fn sum_of_powers(
    ctx: &Context,
    mut terms: Vec<(usize, IntPoly)>,
    mut base: IntPoly,
) -> Result<IntPoly> {
    while let Some(&(top, _)) = terms.last().filter(|(top, _)| *top > 0) {
        let mut joined: Vec<(usize, IntPoly)> = Vec::new();
        let bytes: f64 = terms.iter().map(|(_, term)| term.bytes()).sum();
        let mut held = ctx.hold("a composition", base.bytes() + bytes)?;
        for (i, term) in terms {
            let before = term.bytes();
            let term = if i % 2 == 1 { term.mul(ctx, &base)? } else { term };
            held.add(term.bytes() - before)?;
            let even = joined.pop_if(|(last, _)| *last == i / 2).unwrap_or_default().1;
            joined.push((i / 2, even.plus(term)));
        }
        terms = joined;
        if top > 1 {
            base = base.mul(ctx, &base)?;
        }
    }
    Ok(terms.pop().unwrap_or_default().1)
}
