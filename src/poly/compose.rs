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
            // The twos of the base are applied as shifts.
            let twos = base.trailing_zeros().unwrap_or(0);
            let (odd, mut power, mut reached) = (base >> twos, BigInt::one(), 0);
            for step in 1..coeffs.len() {
                let c = &mut coeffs[if descending { n - step } else { step }];
                if !c.is_zero() {
                    ctx.check()?;
                    if !odd.is_one() {
                        (power, reached) = (times_power(ctx, &power, &odd, step - reached)?, step);
                        *c = bigint::mul(ctx, c, &power)?;
                    }
                    *c <<= twos * step as u64;
                }
            }
        }
        Ok(Self::new(coeffs))
    }

    /// P(`inner`(x)).
    pub fn compose(&self, ctx: &Context, inner: &Self) -> Result<Self> {
        self.compose_over(ctx, inner, &BigInt::one())
    }

    /// `denom`ⁿ·P(`inner`(x)/`denom`).
    pub fn compose_over(&self, ctx: &Context, inner: &Self, denom: &BigInt) -> Result<Self> {
        let (n, bits) = (self.degree() as f64, inner.bits().max(denom.bits()) as f64);
        ctx.reserve_poly("a composition", n * inner.degree() as f64, 1.0, n * (bits - 1.0))?;
        if inner.degree() == 0 {
            return self.eval_homogeneous(ctx, inner.lead(), denom).map(Self::constant);
        }
        // For a linear polynomial in xᵈ, a shift and a change of scale are enough.
        let is_binomial = inner.terms().rev().nth(1).is_none_or(|(power, _)| power == 0);
        if is_binomial && (inner.coeff(0).is_zero() || self.terms().nth(self.degree() / 4).is_some()) {
            let shifted = self.shifted_over(ctx, inner.coeff(0), denom)?;
            let _held = ctx.hold("a composition", shifted.bytes())?;
            return shifted.stretched(ctx, inner.lead(), &BigInt::one())?.inflated(ctx, 0, inner.degree());
        }
        let terms = self.constant_terms(ctx)?;
        sum_of_powers(ctx, terms, inner.copy(ctx)?, denom, [1, self.coeffs().len()], &|a, b| a.mul(ctx, b))
    }

    /// `denom`ⁿ·P(x/`denom`) modulo a monic polynomial of degree 2 or more. No quotient is made, so the cost is nearly
    /// linear in n.
    pub(super) fn remainder_over(&self, ctx: &Context, monic: &Self, denom: &BigInt) -> Result<Self> {
        let mul = |a: &Self, b: &Self| Ok(a.mul(ctx, b)?.pseudo_div_rem(ctx, monic)?.2);
        sum_of_powers(
            ctx,
            self.constant_terms(ctx)?,
            Self::from_i64(&[0, 1]),
            denom,
            [1, self.coeffs().len()],
            &mul,
        )
    }

    fn constant_terms(&self, ctx: &Context) -> Result<Vec<(usize, Self)>> {
        ctx.reserve("a composition", 2.0 * self.bytes())?;
        let term = |(power, c): (usize, &BigInt)| {
            ctx.pass_over(c.bits()).map(|()| (power, Self::constant(c.clone())))
        };
        self.terms().map(term).collect()
    }
}

/// Σ Bᵢ·`base`ⁱ·`denom`ᵏ over pairs (i, Bᵢ) by ascending i. Block i stands for the coefficients from i·`len` on, among
/// `total`, and k counts those above it. Each round joins neighbours and squares the base.
pub(super) fn sum_of_powers(
    ctx: &Context,
    mut terms: Vec<(usize, IntPoly)>,
    mut base: IntPoly,
    denom: &BigInt,
    [mut len, total]: [usize; 2],
    mul: &dyn Fn(&IntPoly, &IntPoly) -> Result<IntPoly>,
) -> Result<IntPoly> {
    while len < total {
        let mut joined: Vec<(usize, IntPoly)> = Vec::new();
        let bytes: f64 = terms.iter().map(|(_, term)| term.bytes()).sum();
        let mut held = ctx.hold("a composition", base.bytes() + bytes)?;
        let power = bigint::pow(ctx, denom, len.min(total - len) as u64)?;
        for (i, term) in terms {
            let before = term.bytes();
            let term = match total.saturating_sub((i + 1) * len) {
                _ if i % 2 == 1 => mul(&term, &base)?,
                above if above == 0 || denom.is_one() => term,
                above if above >= len || i == 0 => term.scaled(ctx, &power)?,
                above => term.scaled(ctx, &bigint::pow(ctx, denom, above as u64)?)?,
            };
            held.add(term.bytes() - before)?;
            let even = joined.pop_if(|(last, _)| *last == i / 2).unwrap_or_default().1;
            joined.push((i / 2, even.plus(term)));
        }
        (terms, len) = (joined, 2 * len);
        if len < total {
            base = mul(&base, &base)?;
        }
    }
    Ok(terms.pop().unwrap_or_default().1)
}
