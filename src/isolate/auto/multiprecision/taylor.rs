//! Taylor expansions of the exact polynomial about a positive point h, in fixed point, with proved errors.
//!
//! They describe F = P(x)/(x/h)ᶜ for some power c, which has P's signs and roots. With the *weights* wᵢ = aᵢhⁱ,
//! F = Σ wᵢ·(x/h)^(i − c). Only the terms that can reach one unit of the fixed point are kept. With k such terms,
//! m coefficients cost O(k) products and O(km) sums at the working precision.

use std::borrow::Cow;

use num_bigint::BigInt;

use crate::arith::bigfloat::BigFloat;
use crate::arith::dyadic::Dyadic;
use crate::bigint::radix52::{self, Sum};
use crate::context::Context;
use crate::error::Result;
use crate::float::{self, ceil_log2, pow2_or_zero};
use crate::poly::IntPoly;
use crate::poly::shift::fixed_poly::ScaledTerm;
use crate::poly::shift::word;

/// The terms of F, for x within 2⁻ˢ·h of h, s ≥ 1. Every other term of F stays under 1 unit.
pub(super) struct Weights<'a> {
    /// The i and aᵢ, ascending.
    kept: Vec<(usize, &'a BigInt)>,
    /// c.
    lowest: usize,
    h: &'a Dyadic,
    /// Each |wᵢ| is under 2^`bits` units.
    bits: i64,
    /// A unit is 2^`unit`.
    pub unit: i64,
}

/// About log₂ of the largest term at `h`.
pub(super) fn largest_term_bits(poly: &IntPoly, h: &Dyadic) -> i64 {
    let log = h.log2();
    poly.terms().fold(f64::MIN, |top, (power, c)| top.max(c.bits() as f64 + power as f64 * log)) as i64
}

/// Upper bounds on −log₂(1 − 2⁻ˢ) and on log₂(1 + 2⁻ˢ): the bits by which one power of x/h can lower or raise a term.
///
/// With y = 2⁻ˢ, ln(1 + y) ≤ y, and −ln(1 − y) ≤ y·(1 + y) for y ≤ 1/2. And 1/ln 2 < 1.45.
pub(super) fn drifts(s: i64) -> [f64; 2] {
    let up = 1.45 * pow2_or_zero(-s.min(60));
    [if s == 1 { 1.001 } else { up * (1.0 + up) }, up]
}

impl<'a> Weights<'a> {
    /// Keeps `precision` bits of the largest term, for x/h from 2^−`drifts[0]` to 2^`drifts[1]`.
    pub fn new(
        ctx: &Context,
        poly: &'a IntPoly,
        h: &'a Dyadic,
        drifts: [f64; 2],
        precision: i64,
    ) -> Result<Self> {
        let (log, unit) = (poly.log_for_terms(h)?, largest_term_bits(poly, h) - precision);
        // Two spare bits cover the rounding of the logarithms.
        let size = |(power, c): (usize, &BigInt)| c.bits() as f64 + power as f64 * log - unit as f64 + 2.0;
        // `lowest` is c: the largest power such that every lower term stays under 1 unit.
        let (mut lowest, mut dropped) = (0, f64::MIN);
        for term in poly.terms() {
            if dropped + term.0 as f64 * drifts[0] > 0.0 {
                break;
            }
            (lowest, dropped) = (term.0, dropped.max(size(term) - term.0 as f64 * drifts[0]));
        }
        let kept = poly
            .terms()
            .filter(|&term| term.0 >= lowest && size(term) + (term.0 - lowest) as f64 * drifts[1] > 0.0);
        ctx.reserve_number("a local model", precision as f64)?;
        ctx.reserve("a local model", 32.0 * kept.clone().count() as f64)?;
        let kept: Vec<_> = kept.collect();
        let bits = kept.iter().fold(0.0, |most: f64, &term| most.max(size(term))).ceil() as i64;
        Ok(Self { kept, lowest, h, bits, unit })
    }

    pub fn degree(&self) -> usize {
        self.kept.last().map_or(0, |(power, _)| power - self.lowest)
    }

    /// The wᵢ at the powers i − c, each within 2 units once it is cut to whole units.
    ///
    /// A weight suffers under 4(n + 1) roundings of a [`BigFloat`], counting those that its powers repeat. `len` is such
    /// that they come to under half a unit. The last product is held to two digits under the unit, and then rounded down.
    pub fn terms(&self, ctx: &Context) -> Result<Vec<ScaledTerm<'a>>> {
        const DIGIT: i64 = radix52::BITS as i64;
        ctx.reserve("a local model", self.kept.len() as f64 * (64.0 + self.bits as f64 / 8.0))?;
        if self.h.mantissa().bits() == 1 {
            let shift = |power: usize| self.h.exponent() * power as i64 - self.unit;
            let term = |&(power, c)| ScaledTerm {
                power: power - self.lowest,
                value: Cow::Borrowed(c),
                shift: shift(power),
            };
            return Ok(self.kept.iter().map(term).collect());
        }
        let (mut terms, mut scratch) = (Vec::with_capacity(self.kept.len()), Vec::new());

        // A rounding's error has a factor of len + 1, which is under 2³².
        let loss_bits = ceil_log2(self.lowest + self.degree() + 1) + 3 + 32;
        let len = ((self.bits + loss_bits) / DIGIT) as usize + 4;
        let _held = ctx.hold("a local model", 64.0 * len as f64)?;
        let (base, mut scaled) = (BigFloat::new(self.h, len), BigFloat::new(&Dyadic::pow2(-self.unit), len));
        let [mut factor, mut next] = [(); 2].map(|()| BigFloat::default());
        let (mut sum, mut reached) = (Sum::default(), 0);
        for &(power, c) in &self.kept {
            if len > 32 { ctx.check() } else { ctx.tick() }?;
            if power > reached {
                if power - reached > 1 {
                    factor.set_power(ctx, &base, power - reached, len, &mut sum)?;
                }
                next.set_product(
                    ctx,
                    &scaled,
                    if power - reached > 1 { &factor } else { &base },
                    len,
                    &mut sum,
                )?;
                std::mem::swap(&mut scaled, &mut next);
                reached = power;
            }
            factor.set_integer(c, len);
            let place = factor.exponent + scaled.exponent + 2;
            sum.reset(radix52::len_for(self.bits as u64) + 2);
            let weight = sum.add_product_at(ctx, place, &factor.digits, &scaled.digits)?.digits();
            let value = Cow::Owned(radix52::to_integer(c.sign(), &weight[2..], &mut scratch));
            terms.push(ScaledTerm { power: power - self.lowest, value, shift: 0 });
        }
        Ok(terms)
    }

    /// A length m at which Σ|wᵢ|·C(n, m)·2⁻ˢᵐ is under 2^`tolerance` units, or else the whole length. Here n is F's
    /// degree, and we use C(n, m) ≤ (en/m)ᵐ.
    pub fn length_for(&self, s: i64, tolerance: f64) -> usize {
        let n = self.degree();
        let norm = self.bits + ceil_log2(n + 1);
        let suffices = |m: usize| {
            norm as f64 + 1.0 + m as f64 * (float::log2(2.72 * n as f64 / m as f64) - s as f64) <= tolerance
        };
        let (mut short, mut long) = (0, n + 1);
        while long - short > 1 {
            let middle = (short + long) / 2;
            *if suffices(middle) { &mut long } else { &mut short } = middle;
        }
        long
    }

    /// The first `len` coefficients in t of Σ wᵢ·(1 + 2⁻ˢt)^(i − c), each rounded down to a unit.
    pub fn taylor(&self, ctx: &Context, s: i64, len: usize) -> Result<Vec<BigInt>> {
        /// A product and a quotient by a word cost about this many steps of a dense shift.
        const SPARSE_COST: usize = 25;
        let (n, terms) = (self.degree(), self.terms(ctx)?);
        // A sum has n + 1 terms, and its binomials are at most (n + 1)^len and at most 2ⁿ.
        let bits = self.bits + (len as i64 * ceil_log2(n + 1)).min(n as i64) + ceil_log2(n + 1);
        let _held = ctx.hold("a local model", (bits / 8 + 32) as f64 * (2 * len + terms.len()) as f64)?;
        let mut sums = if terms.len() * SPARSE_COST < n {
            binomial_sums(ctx, terms, len)?
        } else {
            let mut weights = vec![BigInt::ZERO; n + 1];
            for term in terms {
                ctx.check()?;
                let power = term.power;
                weights[power] = term.into_units();
            }
            word::shift(ctx, &IntPoly::new(weights), 1, len)?.into_coeffs()
        };
        sums.resize(len, BigInt::ZERO);
        Ok(sums.into_iter().zip(0..).map(|(sum, j)| sum >> (s * j)).collect())
    }
}

/// The sums Σ wᵢ·C(i, j) for j under `len`, term by term.
fn binomial_sums(ctx: &Context, terms: Vec<ScaledTerm<'_>>, len: usize) -> Result<Vec<BigInt>> {
    let mut sums = vec![BigInt::ZERO; len];
    for term in terms {
        let (power, mut part) = (term.power, term.into_units());
        for (j, sum) in sums.iter_mut().enumerate().take(power + 1) {
            ctx.check()?;
            if j > 0 {
                part = part * (power + 1 - j) / j;
            }
            *sum += &part;
        }
    }
    Ok(sums)
}

/// F at x = h·(1 + 2⁻ˢt), |t| ≤ 1, as Σ `coeffs[j]`·tʲ units.
pub(super) struct TaylorExpansion {
    pub coeffs: Vec<BigInt>,
    /// F differs from that sum by at most 2^`error` + 2^`tail`·|t|^len units.
    pub error: i64,
    pub tail: i64,
    pub unit: i64,
}

impl TaylorExpansion {
    /// An expansion with at least `least_len` coefficients. Its error lies about `precision[0]` bits under P's largest
    /// term, and its tail `precision[1]` bits under it.
    ///
    /// An error in a weight, and the tail's bound C(n, m)·2⁻ˢᵐ, grow by at most (1 + 2⁻ˢ)ⁿ < 2^`growth`. Each of P's
    /// n + 1 terms errs by 2 units if it is kept and by 1 if not, and each of up to n + 1 coefficients is rounded by 1.
    /// That is under 4(n + 1) ≤ 2^`spare` units before the growth.
    pub fn new(
        ctx: &Context,
        poly: &IntPoly,
        h: &Dyadic,
        s: i64,
        precision: [i64; 2],
        least_len: usize,
    ) -> Result<Self> {
        let drifts = drifts(s);
        let growth_of = |degree: usize| (degree as f64 * drifts[1]) as i64 + 1;
        let spare = ceil_log2(poly.degree() + 1) + 2;
        let weights = Weights::new(ctx, poly, h, drifts, precision[0] + spare)?;
        let (growth, unit) = (growth_of(weights.degree()), weights.unit);
        let tail = spare + growth + precision[0] - precision[1];
        let len = weights.length_for(s, (tail - growth) as f64).max(least_len);
        Ok(Self { coeffs: weights.taylor(ctx, s, len)?, error: spare + growth, tail, unit })
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::*;
    use crate::testing::{integer, trials};

    #[test]
    fn weights_are_within_two_units() {
        trials(1, 200, |ctx, rng| {
            let (bits, point_bits) = (rng.u64(1..900), rng.u64(2..600));
            let coefficient = |i| if i == 0 || rng.u8(..3) > 0 { integer(rng, bits) } else { BigInt::ZERO };
            let poly: IntPoly = (0..bits % 40 + 1).map(coefficient).collect();
            let h = Dyadic::new(integer(rng, point_bits).abs(), rng.i64(-3..3) - point_bits as i64);
            let weights = Weights::new(ctx, &poly, &h, drifts(4), rng.i64(10..500)).unwrap();
            for term in weights.terms(ctx).unwrap() {
                let power = term.power + weights.lowest;
                let exact = (0..power).fold(Dyadic::from(poly.coeff(power).clone()), |w, _| &w * &h);
                let error = &exact.scaled(-weights.unit) - &term.into_units().into();
                assert!(error.abs() < Dyadic::pow2(1), "power {power} of {poly:?} at {h:?}");
            }
        });
    }
}
