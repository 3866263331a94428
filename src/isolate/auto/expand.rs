//! Taylor expansions of the exact polynomial about a positive point h, in fixed point.
//!
//! They describe F = P(x)/(x/h)ᶜ for some power c, which has P's signs and roots. With wᵢ = aᵢhⁱ,
//! F = Σ wᵢ·(x/h)^(i − c), and only the terms that reach one unit are kept.

use num_bigint::BigInt;
use num_traits::Zero;

use crate::arith::big;
use crate::arith::dyadic::Dyadic;
use crate::arith::float::{self, ceil_log2, pow2_or_zero};
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// The terms of F, for x within 2⁻ˢ·h of h, s ≥ 1.
pub(super) struct Weights {
    /// (i − c, wᵢ in units), ascending, each within 2 units. Every other term of F stays under 1 unit.
    pub terms: Vec<(usize, BigInt)>,
    pub unit: i64,
}

/// About log₂ of the largest term at `h`.
pub(super) fn top_size(poly: &IntPoly, h: &Dyadic) -> i64 {
    let log = h.log2();
    poly.terms().fold(f64::MIN, |top, (power, c)| top.max(c.bits() as f64 + power as f64 * log)) as i64
}

/// Bounds on log₂ of 1/(1 − 2⁻ˢ) and of 1 + 2⁻ˢ: how far one power of x/h can move a term.
pub(super) fn drifts(s: i64) -> [f64; 2] {
    let up = 1.45 * pow2_or_zero(-s.min(60));
    [if s == 1 { 1.001 } else { up * (1.0 + up) }, up]
}

impl Weights {
    /// Keeps `precision` bits of the largest term, for x/h from 2^−`drifts[0]` to 2^`drifts[1]`.
    pub fn new(ctx: &Context, poly: &IntPoly, h: &Dyadic, drifts: [f64; 2], precision: i64) -> Result<Self> {
        let (log, unit) = (h.log2(), top_size(poly, h) - precision);
        // Two spare bits cover the logarithms.
        let size = |(power, c): (usize, &BigInt)| c.bits() as f64 + power as f64 * log - unit as f64 + 2.0;
        // `lowest` is c: the largest power for which every lower term may go.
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
        let count = kept.clone().count();
        ctx.reserve("a local model", count as f64 * (40.0 + precision as f64 / 8.0))?;

        // A power has lost at most 2n parts in 2^(bits − 1), and a weight is under 2^(precision + 2) units.
        let bits = precision + ceil_log2(poly.degree() + 1) + 6;
        let is_power_of_two = h.mantissa().bits() == 1;
        let (mut power_of_h, mut reached) = (Dyadic::pow2(0), 0);
        let mut terms = Vec::with_capacity(count);
        for (power, c) in kept {
            let shifted = |c: &BigInt, shift: i64| if shift >= 0 { c << shift } else { c >> -shift };
            let weight = if is_power_of_two {
                shifted(c, h.exponent() * power as i64 - unit)
            } else {
                ctx.check()?;
                power_of_h = power_of_h.times(ctx, &h.power(ctx, power - reached, bits)?, bits)?;
                reached = power;
                let cut = (c.bits() as i64 - bits).max(0);
                let product = big::mul(ctx, &(c >> cut), power_of_h.mantissa())?;
                shifted(&product, power_of_h.exponent() + cut - unit)
            };
            terms.push((power - lowest, weight));
        }
        Ok(Self { terms, unit })
    }

    pub fn degree(&self) -> usize {
        self.terms.last().map_or(0, |(power, _)| *power)
    }

    /// A length m at which Σ|wᵢ|·C(degree, m)·2⁻ˢᵐ is under 2^`tolerance` units, or else the whole length.
    /// C(n, m) ≤ (en/m)ᵐ.
    pub fn length_for(&self, s: i64, tolerance: f64) -> usize {
        let n = self.degree();
        let norm = self.terms.iter().map(|(_, w)| w.bits()).max().unwrap_or(0) as i64 + ceil_log2(n + 1);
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

    /// The first `len` coefficients in t of Σ wᵢ·(1 + 2⁻ˢt)ⁱ, each rounded down to a unit.
    pub fn taylor(mut self, ctx: &Context, s: i64, len: usize) -> Result<Vec<BigInt>> {
        /// A product and a quotient by a word cost about this many additions.
        const SPARSE_COST: usize = 8;
        let n = self.degree();
        let mut sums = Vec::with_capacity(len);
        let growth = (len as i64 * ceil_log2(n + 1)).min(n as i64) as f64 / 8.0;
        if self.terms.len() * SPARSE_COST < n {
            ctx.reserve("a local model", self.terms.len() as f64 * growth)?;
            for j in 0..len {
                sums.push(self.terms.iter().map(|(_, w)| w).sum::<BigInt>());
                for (power, w) in self.terms.iter_mut().filter(|_| j + 1 < len) {
                    ctx.check()?;
                    *w = std::mem::take(w) * power.saturating_sub(j) / (j + 1);
                }
            }
        } else {
            // Horner's rule in 1 + u.
            sums.resize(len, BigInt::ZERO);
            for power in (0..=n).rev() {
                ctx.check()?;
                for j in (1..len.min(n - power + 1)).rev() {
                    let (low, high) = sums.split_at_mut(j);
                    high[0] += &low[j - 1];
                }
                if let Some((_, w)) = self.terms.pop_if(|(at, _)| *at == power).filter(|(_, w)| !w.is_zero())
                {
                    sums[0] += w;
                }
            }
        }
        Ok(sums.into_iter().zip(0..).map(|(sum, j)| sum >> (s * j)).collect())
    }
}

/// F at x = h·(1 + 2⁻ˢt), |t| ≤ 1, as Σ `coeffs[j]`·tʲ units.
pub(super) struct Expansion {
    pub coeffs: Vec<BigInt>,
    /// F is within 2^`error` + 2^`tail`·|t|^len units of that.
    pub error: i64,
    pub tail: i64,
    pub unit: i64,
}

impl Expansion {
    /// The error is about `precision[0]` bits under the largest term and the tail `precision[1]` bits, and
    /// there are at least `least_len` coefficients.
    ///
    /// An error in a weight, and the tail's bound C(n, m)·2⁻ˢᵐ, grow by at most (1 + 2⁻ˢ)ⁿ.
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
