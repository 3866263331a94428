//! Taylor expansions of the exact polynomial about a positive point h, in fixed point.
//!
//! They describe F = P(x)/(x/h)ᶜ for some power c, which has P's signs and roots. With wᵢ = aᵢhⁱ,
//! F = Σ wᵢ·(x/h)^(i − c), and only the terms that reach one unit are kept.

use std::borrow::Cow;

use num_bigint::BigInt;

use crate::arith::big;
use crate::arith::dyadic::Dyadic;
use crate::arith::float::{self, ceil_log2, pow2_or_zero};
use crate::arith::planes::Term;
use crate::arith::words;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// The terms of F, for x within 2⁻ˢ·h of h, s ≥ 1.
pub(super) struct Weights<'a> {
    /// The wᵢ at the powers i − c, ascending, each within 2 units once it is cut to whole units. Every other term of F stays under 1 unit.
    pub terms: Vec<Term<'a>>,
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

impl<'a> Weights<'a> {
    /// Keeps `precision` bits of the largest term, for x/h from 2^−`drifts[0]` to 2^`drifts[1]`.
    pub fn new(
        ctx: &Context,
        poly: &'a IntPoly,
        h: &Dyadic,
        drifts: [f64; 2],
        precision: i64,
    ) -> Result<Self> {
        let (log, unit) = (poly.log_for_terms(h)?, top_size(poly, h) - precision);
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
        let (mut mantissa, mut exponent, mut reached) = (BigInt::from(1), 0, 0);
        let mut terms = Vec::with_capacity(count);
        for (power, c) in kept {
            if h.mantissa().bits() == 1 {
                terms.push(Term {
                    power: power - lowest,
                    value: Cow::Borrowed(c),
                    shift: h.exponent() * power as i64 - unit,
                });
                continue;
            }
            ctx.check()?;
            let factor = if power - reached == 1 {
                Cow::Borrowed(h)
            } else {
                Cow::Owned(h.power(ctx, power - reached, bits)?)
            };
            if factor.mantissa().bits() <= 64 {
                mantissa *= factor.mantissa();
            } else {
                mantissa = big::mul(ctx, &mantissa, factor.mantissa())?;
            }
            let excess = (mantissa.bits() as i64 - bits).max(0) / 64 * 64;
            mantissa >>= excess;
            (exponent, reached) = (exponent + factor.exponent() + excess, power);
            let cut = (c.bits() as i64 - bits).max(0) / 64 * 64;
            let value =
                if cut == 0 { big::mul(ctx, c, &mantissa)? } else { big::mul(ctx, &(c >> cut), &mantissa)? };
            terms.push(Term {
                power: power - lowest,
                value: Cow::Owned(value),
                shift: exponent + cut - unit,
            });
        }
        Ok(Self { terms, unit })
    }

    pub fn degree(&self) -> usize {
        self.terms.last().map_or(0, |term| term.power)
    }

    /// A length m at which Σ|wᵢ|·C(degree, m)·2⁻ˢᵐ is under 2^`tolerance` units, or else the whole length.
    /// C(n, m) ≤ (en/m)ᵐ.
    pub fn length_for(&self, s: i64, tolerance: f64) -> usize {
        let n = self.degree();
        let norm = self.terms.iter().map(Term::bits).max().unwrap_or(0) + ceil_log2(n + 1);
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
    pub fn taylor(self, ctx: &Context, s: i64, len: usize) -> Result<Vec<BigInt>> {
        /// A product and a quotient by a word cost about this many additions.
        const SPARSE_COST: usize = 16;
        let n = self.degree();
        let growth = (len as i64 * ceil_log2(n + 1)).min(n as i64) + ceil_log2(n + 1);
        let words = (self.terms.iter().map(Term::bits).max().unwrap_or(0) + growth) as usize / 64 + 1;
        let is_sparse = self.terms.len() * SPARSE_COST < n;
        ctx.reserve(
            "a local model",
            8.0 * words as f64 * (2 * len + if is_sparse { self.terms.len() } else { 0 }) as f64,
        )?;
        let sums = if is_sparse {
            binomial_sums(ctx, self.terms, len)?
        } else {
            shifted_by_one(ctx, self.terms, len, words)?
        };
        Ok(sums.into_iter().zip(0..).map(|(sum, j)| sum >> (s * j)).collect())
    }
}

/// The sums Σ wᵢ·C(i, j) for j under `len`, term by term.
fn binomial_sums(ctx: &Context, terms: Vec<Term<'_>>, len: usize) -> Result<Vec<BigInt>> {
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

/// The same by Horner's rule in 1 + u, in two's complement of so many `words`.
fn shifted_by_one(ctx: &Context, mut terms: Vec<Term<'_>>, len: usize, words: usize) -> Result<Vec<BigInt>> {
    let n = terms.last().map_or(0, |term| term.power);
    // The first row is the next weight.
    let mut rows = vec![0; (len + 1) * words];
    for power in (0..=n).rev() {
        ctx.check()?;
        match terms.pop_if(|term| term.power == power) {
            Some(term) => words::write(&term.value, term.shift, &mut rows[..words]),
            None => rows[..words].fill(0),
        }
        for j in (1..=len.min(n - power + 1)).rev() {
            let (lower, row) = rows[(j - 1) * words..(j + 1) * words].split_at_mut(words);
            let mut carry = false;
            row.iter_mut().zip(lower).for_each(|(sum, part)| (*sum, carry) = sum.carrying_add(*part, carry));
        }
    }
    Ok(rows.chunks_exact_mut(words).skip(1).map(words::read).collect())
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
