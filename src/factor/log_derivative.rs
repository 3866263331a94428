//! The coefficients of logarithmic derivatives (CLDs), which tell which lifted factors make up a true one
//! (Belabas, van Hoeij, Klüners and Steel, 2009).
//!
//! For a factor h of f, f·h′/h is a polynomial over Z with bounded coefficients. Modulo the lifting's modulus
//! P, it is the sum of f·g′/g over the lifted factors g of h. So if c(g) is one coefficient of f·g′/g, the sum
//! of the c(g)/P is nearly an integer. Each further coefficient costs up to deg g products modulo P for each g.

use num_bigint::BigInt;
use num_traits::Zero;

use super::hensel::HenselLifting;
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
    let bounds = hull.array_windows().flat_map(|&[(t0, b0), (t1, b1)]| {
        (t0..t1).map(move |m| ((b0 * (t1 - m) + b1 * (m - t0)) as u64).div_ceil((t1 - t0) as u64) + terms)
    });
    bounds.collect()
}

/// One coefficient c of f·g′/g, summed over each group of lifted factors g.
pub(super) struct CldColumn {
    /// ⌊2^`bits`·c/P⌋ for each group, with 0 ≤ c < P. Over the m groups of a true factor, the c sum to less
    /// than P/2^`bits` in modulus, modulo P. So for k ≤ `bits`, the leading k bits of these m numbers sum to
    /// less than m + 1 in modulus, modulo 2ᵏ.
    fractions: Vec<BigInt>,
    pub bits: u64,
}

impl CldColumn {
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
pub(super) struct CldColumns<'a> {
    poly: &'a IntPoly,
    bounds: &'a [u64],
    lifting: &'a HenselLifting<'a>,
    groups: &'a [Vec<usize>],
    /// For each lifted factor in use, the coefficients so far.
    series: Vec<Vec<BigInt>>,
    done: usize,
}

impl<'a> CldColumns<'a> {
    /// `poly` has a constant term.
    pub fn new(
        poly: &'a IntPoly,
        bounds: &'a [u64],
        lifting: &'a HenselLifting<'a>,
        groups: &'a [Vec<usize>],
    ) -> Self {
        Self { poly, bounds, lifting, groups, series: vec![Vec::new(); lifting.factors.len()], done: 0 }
    }

    /// The next column that has at least `fewest` bits, among the first `end` coefficients. It is cut to `most`
    /// bits.
    pub fn next(&mut self, ctx: &Context, fewest: u64, most: u64, end: usize) -> Result<Option<CldColumn>> {
        let modulus = &self.lifting.modulus;
        let bits_at = |m: usize| (modulus.bits() - 1).saturating_sub(self.bounds[m]).min(most);
        // The leading coefficient gives only the degrees.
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
        Ok(Some(CldColumn { fractions, bits }))
    }

    /// About how many bytes the series and the last column take.
    pub fn bytes(&self) -> f64 {
        ((self.done + 1) * self.series.len()) as f64 * (64.0 + self.lifting.modulus.bits() as f64 / 8.0)
    }

    /// The next coefficient of C = f·g′/g for lifted factor i, from C·g = f·g′ by descending powers.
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
