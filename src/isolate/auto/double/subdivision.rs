//! Descartes' rule on Bernstein coefficients in doubles, with de Casteljau's bisection (Lane and Riesenfeld, 1981).
//! Its verdicts are proved here. A bisection costs O(m²) operations at degree m.
//!
//! Let f = p + e on [0, 1], where p has the Bernstein coefficients b₀ … bₘ, |e| ≤ ε₀ and |e′| ≤ ε₁. A
//! coefficient's sign is *certain* if its size is known to pass δ = ε₀ + ε₁.
//!
//! - If all signs are certain and equal, f has no root, since p is a weighted mean of the bᵢ.
//! - If those before some bₖ are certainly negative and those after it certainly positive, f has at most one
//!   root, and that is simple. To see it, let I be a binomial variable with m trials of probability x, so that
//!   p = E[b_I]. Then x(1 − x)p′ − (k − mx)p = E[(I − k)·b_I], which exceeds δ·E|I − k|. At a root of f we have
//!   |p| ≤ ε₀. Also |k − mx| ≤ E|I − k|, and x(1 − x) ≤ P(I ≠ k) ≤ E|I − k|. So p′ > ε₁ there. A root at 0 needs
//!   k = 0, and then p′(0) = m(b₁ − b₀) > ε₁; likewise at 1. So f rises through each of its roots.

use smallvec::SmallVec;

use crate::float::{U, pow2};
use crate::isolate::auto::subinterval::{Subinterval, Verdict};
use crate::simd::{self, Block, Kernel, LANES, Lanes};

/// The most coefficients of a Bernstein form.
pub(crate) const MOST_TERMS: usize = 4 * LANES;
/// A narrower interval is left to a stage with more precision.
const LEAST_WIDTH: f64 = pow2(-28);
/// A form whose coefficients are all within this factor of their error bounds is not worth splitting.
const NOISE_FACTOR: f64 = 32.0;

/// Entry j, i is C(i, j)/2ⁱ, exactly: the weight of bⱼ in coefficient i of the half that starts at b₀.
static HALVING: [[f64; MOST_TERMS]; MOST_TERMS] = {
    let mut table = [[0.0; MOST_TERMS]; MOST_TERMS];
    let mut k = 0;
    while k < MOST_TERMS * MOST_TERMS {
        let (j, i) = (k / MOST_TERMS, k % MOST_TERMS);
        table[j][i] = BINOMIALS[i][j] as f64 * pow2(-(i as i64));
        k += 1;
    }
    table
};

/// Entry n, k is C(n, k).
pub(super) static BINOMIALS: [[i32; MOST_TERMS]; MOST_TERMS] = {
    let mut table = [[0; MOST_TERMS]; MOST_TERMS];
    let mut index = 0;
    while index < MOST_TERMS * MOST_TERMS {
        let (n, k) = (index / MOST_TERMS, index % MOST_TERMS);
        table[n][k] = match (n, k) {
            (_, 0) => 1,
            (0, _) => 0,
            _ => table[n - 1][k - 1] + table[n - 1][k],
        };
        index += 1;
    }
    table
};

/// Entry j, i is Bernstein coefficient i of tʲ on [−1, 1] in degree N − 1, rounded once: the mean product of
/// j out of N − 1 signs, i of them positive. Its size is at most 1.
const fn powers_in_bernstein_form<const N: usize>() -> [[f64; N]; N] {
    let mut table = [[0.0; N]; N];
    let mut index = 0;
    while index < N * N {
        let (j, i) = (index / N, index % N);
        let (mut sum, mut minuses) = (0, 0);
        while minuses <= j {
            let ways = BINOMIALS[N - 1 - i][minuses] as i64 * BINOMIALS[i][j - minuses] as i64;
            sum += if minuses % 2 == 0 { ways } else { -ways };
            minuses += 1;
        }
        table[j][i] = sum as f64 / BINOMIALS[N - 1][j] as f64;
        index += 1;
    }
    table
}
static POWERS_24: [[f64; 24]; 24] = powers_in_bernstein_form();
static POWERS_32: [[f64; 32]; 32] = powers_in_bernstein_form();

/// Bernstein coefficients in `B` blocks. Each bound is at least δ plus the coefficient's own error, with 1% to
/// spare for the rounding of the bounds themselves. It is far above the least normal double, so underflow is harmless.
#[derive(Clone, Copy)]
pub(super) struct BernsteinForm<const B: usize> {
    pub coeffs: [Block; B],
    pub bounds: [Block; B],
}

/// The interval of a form. Coefficient 0 belongs to `start` and the last to `end`, which may be the smaller.
#[derive(Clone, Copy)]
struct Orientation {
    start: f64,
    end: f64,
}

impl<const B: usize> BernsteinForm<B> {
    /// The verdict and the signs at the first and last coefficient.
    #[inline(always)]
    fn verdict<V: Lanes>(&self, degree: usize) -> (Verdict, [i8; 2]) {
        let all = u64::MAX >> (63 - degree);
        let (mut plus, mut minus) = (0, 0);
        for block in 0..B {
            let (c, bound) = (V::from_array(self.coeffs[block].0), V::from_array(self.bounds[block].0));
            plus |= u64::from(c.greater(bound)) << (LANES * block) & all;
            minus |= u64::from((V::splat(0.0) - c).greater(bound)) << (LANES * block) & all;
        }
        let unsure = all & !(plus | minus);
        let is_prefix = |mask: u64| mask & (mask + 1) == 0;
        let leads = |mask: u64| is_prefix(mask) && is_prefix(mask | unsure);
        let verdict = if plus == all || minus == all {
            Verdict::NoRoot
        } else if unsure.count_ones() <= 1 && (leads(plus) || leads(minus)) {
            Verdict::AtMostOne
        } else {
            Verdict::Undecided
        };
        (verdict, [0, degree].map(|i| (plus >> i & 1) as i8 - (minus >> i & 1) as i8))
    }

    #[inline(always)]
    fn is_noise<V: Lanes>(&self, degree: usize) -> bool {
        let mut significant = 0;
        for block in 0..B {
            let noise = V::from_array(self.bounds[block].0) * V::splat(NOISE_FACTOR);
            significant |=
                u64::from(V::from_array(self.coeffs[block].0).abs().greater(noise)) << (LANES * block);
        }
        significant << (63 - degree) == 0
    }

    /// Whether an end of unknown sign is also flat, as beside a cluster. The interval would merge with an undecided one
    /// there, and hide how narrow that is.
    #[inline(always)]
    fn has_flat_end(&self, degree: usize, signs: [i8; 2]) -> bool {
        const FLAT: f64 = pow2(-10);
        let size = |i: usize| Block::flatten(&self.coeffs)[i].abs();
        degree >= 2
            && (signs[0] == 0 && size(1) < FLAT * size(2)
                || signs[1] == 0 && size(degree - 1) < FLAT * size(degree - 2))
    }

    /// The two halves, each with its outer end first. A new coefficient is a weighted mean of old ones, summed
    /// with at most `degree` + 1 roundings. So the same mean of the bounds, each padded for those, covers its error.
    #[inline(always)]
    fn split<V: Lanes>(mut self, degree: usize) -> [Self; 2] {
        let rounding = V::splat((degree + 2) as f64 * U);
        for block in 0..B {
            let size = V::from_array(self.coeffs[block].0).abs();
            self.bounds[block].0 = size.mul_add(rounding, V::from_array(self.bounds[block].0)).to_array();
        }
        let (coeffs, bounds) = (Block::flatten(&self.coeffs), Block::flatten(&self.bounds));
        let mut sums = [[V::splat(0.0); 4]; B];
        for first in 0..B {
            for j in LANES * first..(LANES * first + LANES).min(degree + 1) {
                let inputs = [coeffs[j], bounds[j], coeffs[degree - j], bounds[degree - j]];
                for (block, sums) in sums.iter_mut().enumerate().skip(first) {
                    let shares = V::load(&HALVING[j][LANES * block..]);
                    for (sum, input) in sums.iter_mut().zip(inputs) {
                        *sum = shares.mul_add(V::splat(input), *sum);
                    }
                }
            }
        }
        let mut halves = [self; 2];
        for (block, sums) in sums.into_iter().enumerate() {
            for (side, half) in halves.iter_mut().enumerate() {
                half.coeffs[block].0 = sums[2 * side].to_array();
                half.bounds[block].0 = sums[2 * side + 1].to_array();
            }
        }
        halves
    }

    /// Subdivides the part of [`from`, `to`] that meets `wanted`, and emits the subintervals from left to right.
    /// Gives up, and returns false, at an undecided interval that `is_suspect`.
    #[inline(always)]
    pub fn subdivide<V: Lanes>(
        self,
        degree: usize,
        [from, to]: [f64; 2],
        wanted: [f64; 2],
        is_suspect: impl Fn(f64, f64) -> bool,
        mut emit: impl FnMut(Subinterval<f64>),
    ) -> bool {
        let mut pending = SmallVec::<[(Self, Orientation); 8]>::new();
        let (mut form, mut orientation) = (self, Orientation { start: from, end: to });
        loop {
            let Orientation { start, end } = orientation;
            let forward = start < end;
            let (lo, hi) = if forward { (start, end) } else { (end, start) };
            if hi >= wanted[0] && lo <= wanted[1] {
                let (verdict, signs) = form.verdict::<V>(degree);
                let is_open = verdict == Verdict::Undecided || form.has_flat_end(degree, signs);
                if is_open && hi - lo > LEAST_WIDTH && !form.is_noise::<V>(degree) {
                    if is_suspect(lo, hi) {
                        return false;
                    }
                    let middle = 0.5 * (lo + hi);
                    let [near, far] = form.split::<V>(degree);
                    pending.push((if forward { far } else { near }, Orientation { start: hi, end: middle }));
                    (form, orientation) =
                        (if forward { near } else { far }, Orientation { start: lo, end: middle });
                    continue;
                }
                let [sign_lo, sign_hi] = if forward { signs } else { [signs[1], signs[0]] };
                emit(Subinterval { lo, hi, sign_lo, sign_hi, verdict });
            }
            match pending.pop() {
                Some(next) => (form, orientation) = next,
                None => return true,
            }
        }
    }
}

/// Replaces `subintervals` by a subdivision of [−1, 1], for the function Σ `coeffs[j]`·tʲ + e(t).
///
/// It needs max|e| + 2·max|e′| ≤ `error`, where 2 is the length of the interval. An error in one of `coeffs` adds only
/// its own size to `error`, since it moves no Bernstein coefficient by more. There are at most [`MOST_TERMS`]
/// coefficients, and `error` is above 2⁻⁹⁰⁰.
pub(crate) fn of_monomials(coeffs: &[f64], error: f64, subintervals: &mut Vec<Subinterval<f64>>) {
    subintervals.clear();
    let norm: f64 = coeffs.iter().map(|c| c.abs()).sum();
    // The change of basis has entries up to 1 in size, rounded once, and adds a rounding for each term.
    let bound = 1.02 * (error + (coeffs.len() + 2) as f64 * U * norm);
    if 2.0 * coeffs[0].abs() > norm + 2.0 * bound {
        let sign = if coeffs[0] > 0.0 { 1 } else { -1 };
        subintervals.push(Subinterval {
            lo: -1.0,
            hi: 1.0,
            sign_lo: sign,
            sign_hi: sign,
            verdict: Verdict::NoRoot,
        });
    } else if coeffs.len() <= 24 {
        simd::run(FromMonomials::<3, 24> { coeffs, bound, powers: &POWERS_24, subintervals });
    } else {
        simd::run(FromMonomials::<4, 32> { coeffs, bound, powers: &POWERS_32, subintervals });
    }
}

struct FromMonomials<'a, const B: usize, const N: usize> {
    coeffs: &'a [f64],
    bound: f64,
    powers: &'a [[f64; N]; N],
    subintervals: &'a mut Vec<Subinterval<f64>>,
}

impl<const B: usize, const N: usize> Kernel for FromMonomials<'_, B, N> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let mut sums = [V::splat(0.0); B];
        for (&c, power) in self.coeffs.iter().zip(self.powers) {
            for (block, sum) in sums.iter_mut().enumerate() {
                *sum = V::load(&power[LANES * block..]).mul_add(V::splat(c), *sum);
            }
        }
        let mut form = BernsteinForm { coeffs: [Block::ZERO; B], bounds: [Block([self.bound; LANES]); B] };
        for (block, sum) in form.coeffs.iter_mut().zip(sums) {
            block.0 = sum.to_array();
        }
        form.subdivide::<V>(
            N - 1,
            [-1.0, 1.0],
            [-1.0, 1.0],
            |_, _| false,
            |subinterval| self.subintervals.push(subinterval),
        );
    }
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;
    use crate::arith::dyadic::Dyadic;
    use crate::isolate::auto::tests::assert_subintervals;
    use crate::poly::IntPoly;
    use crate::testing::families::product;
    use crate::testing::trials;

    struct Subdivide(BernsteinForm<1>, usize);

    impl Kernel for Subdivide {
        type Output = Vec<Subinterval<Dyadic>>;
        #[inline(always)]
        fn run<V: Lanes>(self) -> Self::Output {
            let mut subintervals = Vec::new();
            self.0.subdivide::<V>(
                self.1,
                [0.0, 1.0],
                [0.0, 1.0],
                |_, _| false,
                |subinterval| subintervals.push(subinterval.map(Dyadic::from_f64)),
            );
            subintervals
        }
    }

    fn assert_subdivision(exact: &[i64], coeffs: [f64; LANES], bounds: [f64; LANES]) {
        let n = exact.len() - 1;
        let poly = exact.iter().enumerate().fold(IntPoly::ZERO, |sum, (i, &b)| {
            let factors = (0..n).map(|k| IntPoly::from_i64(if k < i { &[0, 1] } else { &[1, -1] }));
            &sum + &product(factors.chain([IntPoly::constant(BigInt::from(b) * BINOMIALS[n][i])]))
        });
        assert_subintervals(
            &poly,
            &simd::run(Subdivide(BernsteinForm { coeffs: [Block(coeffs)], bounds: [Block(bounds)] }, n)),
        );
    }

    #[test]
    fn verdicts_hold_for_any_coefficients_within_their_bounds() {
        trials(1, 300, |_, rng| {
            let coeffs: [i64; LANES] = std::array::from_fn(|_| rng.i64(-999..999));
            let bounds: [i64; LANES] = std::array::from_fn(|_| 1 + (rng.i64(0..9999) >> (12 * rng.u32(..2))));
            let exact: Vec<_> =
                (0..rng.usize(2..6)).map(|i| coeffs[i] + bounds[i] * rng.i64(-1..=1)).collect();
            assert_subdivision(&exact, coeffs.map(|c| c as f64), bounds.map(|bound| 1.02 * bound as f64));
        });
    }

    #[test]
    fn splits_cover_their_own_rounding() {
        trials(2, 300, |_, rng| {
            // The value at 1/2 is within a few units of 0, and the sums for it are inexact.
            let mut exact: Vec<_> = (0..6).map(|_| rng.i64(-(1 << 52)..1 << 52)).collect();
            let rest: i64 = [0, 1, 3, 4, 5].map(|i| exact[i] * i64::from(BINOMIALS[5][i])).iter().sum();
            exact[2] = (-rest / 10) as f64 as i64;
            let coeffs = std::array::from_fn(|i| exact.get(i).map_or(0.0, |&b| b as f64));
            assert_subdivision(&exact, coeffs, [pow2(-800); LANES]);
        });
    }

    #[test]
    fn the_change_of_basis_covers_its_rounding() {
        trials(3, 100, |_, rng| {
            let mut exact: Vec<_> = (0..rng.usize(2..9)).map(|_| rng.i64(-(1 << 53)..1 << 53)).collect();
            exact[0] = -exact[1..].iter().sum::<i64>() as f64 as i64;
            let mut subintervals = Vec::new();
            of_monomials(&exact.iter().map(|&c| c as f64).collect::<Vec<_>>(), pow2(-800), &mut subintervals);
            let subintervals: Vec<_> =
                subintervals.iter().map(|subinterval| subinterval.map(Dyadic::from_f64)).collect();
            assert_subintervals(&IntPoly::from_i64(&exact), &subintervals);
        });
    }
}
