//! Numbers that add up to nearly an integer over the lifted factors of a true factor.
//!
//! For a factor h of f, f·h′/h is a polynomial over Z with bounded coefficients. Modulo P it is the sum of
//! f·g′/g over the lifted factors g of h. So each coefficient of those, over P, is such a number.

use num_bigint::BigInt;
use num_traits::Zero;

use super::lift::Lifting;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::{bigint, float};

/// For each m < n, a b such that the coefficient of xⁿ⁻¹⁻ᵐ in f·h′/h is below 2ᵇ for every factor h.
///
/// That coefficient is a sum over at most n roots α of S = Σ fₙ₋ₜ·αᵐ⁻ᵗ over t ≤ m, and S is also minus the same sum
/// over t > m. Let H be the least concave function above the bit lengths of the fₙ₋ₜ, and λ a slope of it at m.
/// Then each term of the first form is below 2^H(m) if |α| ≤ 2^λ, and each of the second is otherwise.
pub(super) fn bounds(poly: &IntPoly) -> Vec<u64> {
    let n = poly.degree();
    let mut hull: Vec<(i64, i64)> = Vec::new();
    for (t, bits) in poly.terms().rev().map(|(power, c)| ((n - power) as i64, c.bits() as i64)) {
        while let [.., (t0, b0), (t1, b1)] = hull[..]
            && (b1 - b0) * (t - t0) <= (bits - b0) * (t1 - t0)
        {
            hull.pop();
        }
        hull.push((t, bits));
    }
    let terms = 2 * float::ceil_log2(n) as u64;
    let heights = hull.array_windows().flat_map(|&[(t0, b0), (t1, b1)]| {
        (t0..t1).map(move |m| ((b0 * (t1 - m) + b1 * (m - t0)) as u64).div_ceil((t1 - t0) as u64) + terms)
    });
    heights.collect()
}

/// One coefficient, for each group of lifted factors.
pub(super) struct Column {
    /// ⌊2^`bits`·c/P⌋ for each group's coefficient c, from 0 to P. Over a true factor the c sum to less than
    /// P/2^`bits` modulo P. So the leading k ≤ `bits` bits of these sum, modulo 2ᵏ, to less than one more than their
    /// number, in size.
    fractions: Vec<BigInt>,
    pub bits: u64,
}

impl Column {
    /// For each group, the `count` ≤ 64 bits that follow the leading `skipped`.
    pub fn window(&self, skipped: u64, count: u64) -> impl Iterator<Item = u64> {
        let (low, mask) = (self.bits - skipped - count, u64::MAX >> (64 - count));
        self.fractions.iter().map(move |fraction| {
            let mut limbs = fraction.iter_u64_digits().skip((low / 64) as usize).map(u128::from);
            ((limbs.next().unwrap_or(0) | limbs.next().unwrap_or(0) << 64) >> (low % 64)) as u64 & mask
        })
    }
}

/// The columns from the highest power down, at one precision.
pub(super) struct Columns<'a> {
    poly: &'a IntPoly,
    bounds: &'a [u64],
    lifting: &'a Lifting,
    groups: &'a [Vec<usize>],
    /// For each lifted factor in use, the coefficients so far.
    series: Vec<Vec<BigInt>>,
    done: usize,
}

impl<'a> Columns<'a> {
    /// `poly` has a constant term.
    pub fn new(poly: &'a IntPoly, bounds: &'a [u64], lifting: &'a Lifting, groups: &'a [Vec<usize>]) -> Self {
        Self { poly, bounds, lifting, groups, series: vec![Vec::new(); lifting.factors.len()], done: 0 }
    }

    /// The next column with at least `fewest` bits, before place `end`. It has at most `most` bits.
    pub fn next(&mut self, ctx: &Context, fewest: u64, most: u64, end: usize) -> Result<Option<Column>> {
        let modulus = &self.lifting.modulus;
        let bits_at = |m: usize| (modulus.bits() - 1).saturating_sub(self.bounds[m]).min(most);
        // Place 0 holds only the degrees.
        let Some(place) = (self.done.max(1)..end.min(self.bounds.len())).find(|&m| bits_at(m) >= fewest)
        else {
            return Ok(None);
        };
        self.done = place + 1;
        ctx.reserve("recombining factors", self.bytes())?;
        let (bits, mut fractions) = (bits_at(place), Vec::with_capacity(self.groups.len()));
        for group in self.groups {
            let mut sum = BigInt::ZERO;
            for &i in group {
                while self.series[i].len() <= place {
                    let next = self.next_coefficient(ctx, i)?;
                    self.series[i].push(next);
                }
                sum += &self.series[i][place];
                if sum >= *modulus {
                    sum -= modulus;
                }
            }
            fractions.push(bigint::div_floor(ctx, &(sum << bits), modulus)?.0);
        }
        Ok(Some(Column { fractions, bits }))
    }

    /// About how many bytes the series and the last column take.
    pub fn bytes(&self) -> f64 {
        ((self.done + 1) * self.series.len()) as f64 * (64.0 + self.lifting.modulus.bits() as f64 / 8.0)
    }

    /// From C·g = f·g′, by descending powers.
    fn next_coefficient(&self, ctx: &Context, i: usize) -> Result<BigInt> {
        let (factor, series) = (&self.lifting.factors[i], &self.series[i]);
        let (n, d, m) = (self.poly.degree(), factor.degree(), series.len());
        let mut sum = self.poly.coeff(n - m) * d;
        for k in 1..=m.min(d) {
            let g = factor.coeff(d - k);
            if !g.is_zero() {
                sum += bigint::mul(ctx, g, &(self.poly.coeff(n - m + k) * (d - k) - &series[m - k]))?;
            }
            if k % 64 == 0 {
                ctx.check()?;
            }
        }
        Ok(bigint::div_floor(ctx, &sum, &self.lifting.modulus)?.1)
    }
}
