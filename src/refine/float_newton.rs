//! A root to about twice the precision of a double, in machine arithmetic. Newton's method in doubles makes a
//! guess. One compensated Horner evaluation there, with a bound on the second derivative, proves a sign change
//! across a tiny interval. The cost is a few passes over the coefficients.

use smallvec::SmallVec;

use super::ball::DoubleDoubleBall;
use super::hint::solve_model;
use super::{Hint, Root};
use crate::arith::dyadic::Dyadic;
use crate::float::{self, CompensatedHorner, U, pow2, pow2_or_zero};
use crate::poly::IntPoly;
use crate::simd::kernel;

/// Added to the modulus of each coefficient in an error bound, so that the bound covers underflow.
const LEAST_SIZE: f64 = pow2(-800);
/// Nothing here checks the context, so higher degrees are left to the methods that do.
const MOST_UNCHECKED_DEGREE: usize = 1 << 20;

impl Root {
    /// The nearest double, where machine arithmetic can prove it.
    #[inline]
    pub fn quick_f64(&self) -> Option<f64> {
        let (lo, hi) = (self.bracket.lo.to_f64(), self.bracket.hi.to_f64());
        if lo == hi {
            return (lo != 0.0).then_some(lo);
        }
        if let Some(whole) = self.integer_root([lo, hi]) {
            return Some(whole);
        }
        let nearest = self.ball()?.nearest()?.copysign(hi);
        // Rounding is monotone, so every number that rounds to `nearest` is in the bracket. The ball is then
        // inside the bracket, and its root is this one.
        (lo < nearest && nearest < hi).then_some(nearest)
    }

    /// Narrows the bracket as far as machine arithmetic can prove, or to ends of `bits` bits. Returns whether
    /// it did.
    pub(crate) fn tighten_in_doubles(&mut self, bits: i64) -> bool {
        let Some([near, far]) = self.ball().map(|ball| ball.ends(bits.min(110))) else {
            return false;
        };
        let (lo, hi) = if self.bracket.hi.sign() < 0 { (-far, -near) } else { (near, far) };
        let inside = self.bracket.lo <= lo && hi <= self.bracket.hi;
        if inside {
            (self.bracket.lo, self.bracket.hi) = (lo, hi);
        }
        inside
    }

    /// Encloses |x| for a root x on the bracket's side of 0. It is proved, and x is this root, only if the ball
    /// lies within the bracket.
    #[inline]
    fn ball(&self) -> Option<DoubleDoubleBall> {
        let (lo, hi) = (&self.bracket.lo, &self.bracket.hi);
        if self.bracket.is_point() || lo.sign() * hi.sign() <= 0 {
            return None;
        }
        let (ends, negative) = if lo.sign() > 0 { ([lo, hi], false) } else { ([hi, lo], true) };
        let solve = |poly: &IntPoly, stride: usize| {
            let negative = negative && stride % 2 == 1;
            (poly.degree() <= MOST_UNCHECKED_DEGREE).then(|| solve_int_poly(poly, ends, negative, stride))?
        };
        match &self.hint {
            Hint::Plain => solve(&self.poly, 1),
            Hint::Core { poly, stride } => solve(poly, *stride),
            Hint::Cancelling | Hint::Affine(_) => None,
            Hint::Model(model) => solve_model(model, ends),
            Hint::Shifted(shifted) => shifted.ball(ends),
        }
    }
}

/// About |`x`|^`stride`/2^`scale`, for a guess.
#[inline(always)]
pub(super) fn power_over(x: &Dyadic, stride: usize, scale: i64) -> f64 {
    match stride {
        1 => x.to_f64_over(scale).abs(),
        2 => x.to_f64_over(scale >> 1).powi(2) * pow2(-(scale & 1)),
        _ => {
            let whole = (x.magnitude() * stride as i64 - scale) as f64;
            let fraction = x.to_f64_over(x.magnitude()).abs().log2();
            float::exp2(fraction.mul_add(stride as f64, whole).clamp(-1000.0, 1000.0))
        }
    }
}

kernel! {
    /// Encloses |x| for a root of `poly`(±|x|^`stride`), with the minus sign if `negative`. The `ends` ascend in
    /// modulus. Terms that are negligible between them are dropped, so the caller must check that the ball lies
    /// there.
    ///
    /// Two doubles hold a coefficient to within 2⁻¹⁰⁴ of itself. A dropped term is under 2⁻¹¹⁰ of a kept one at
    /// one end, and so on the whole bracket, since their ratio is monotone.
    pub(super) fn solve_int_poly(
        poly: &'a IntPoly,
        ends: [&'a Dyadic; 2],
        negative: bool,
        stride: usize,
    ) -> Option<DoubleDoubleBall> {
        let log = |end: &Dyadic| end.log2() * stride as f64;
        let sizes =
            ends.map(|end| if stride <= 2 { end.magnitude() * stride as i64 } else { log(end) as i64 });
        if sizes[1] - sizes[0] > 900 || sizes[0].abs() > (1 << 40) / (poly.degree() as i64 + 1024) {
            return None;
        }
        let middle = (sizes[0] + sizes[1]) >> 1;
        let range = ends.map(|end| power_over(end, stride, middle));
        // The nearest power of two keeps the powers of y in range longest.
        let shift = (float::exponent(range[0] * range[1]) + 1) >> 1;
        let (scale, range) = (middle + shift, range.map(|y| y * pow2(-shift)));
        let [first, last] =
            if poly.degree() < 32 { [0, poly.degree()] } else { significant_terms(poly, ends.map(log)) };
        let coeffs = &poly.coeffs()[first..=last];
        let sizes =
            coeffs.iter().zip(0..).filter(|(c, _)| c.bits() > 0).map(|(c, i)| c.bits() as i64 + scale * i);
        let top = sizes.max()?;
        let mut parts = SmallVec::<[f64; 64]>::from_elem(0.0, 2 * coeffs.len());
        let (high, low) = parts.split_at_mut(coeffs.len());
        let odd = if negative { -1.0 } else { 1.0 };
        for (i, c) in coeffs.iter().enumerate() {
            let (parts, bits) = float::split_in_two(c);
            let factor = pow2_or_zero((bits + scale * i as i64 - top).min(0));
            let factor = if i % 2 == 1 { factor * odd } else { factor };
            (high[i], low[i]) = (parts[0] * factor, parts[1] * factor);
        }
        let dropped = (poly.degree() + 1 - coeffs.len()) as f64;
        let series =
            DoubleDoublePoly { high, low, relative: pow2(-104) + dropped * pow2(-109), absolute: 0.0 };
        let guess = series.guess(range, true);
        let (high, low, radius) = series.enclose(guess, pow2(-24) * guess)?;
        DoubleDoubleBall { high, low, radius, scale }.root(stride)
    }
}

/// The lowest power whose term is within 2⁻¹¹⁰ of the largest at the near end of a bracket, and the highest
/// such power at the far end. `logs` holds log₂ of the two ends.
fn significant_terms(poly: &IntPoly, logs: [f64; 2]) -> [usize; 2] {
    let size =
        |(power, c): (usize, &num_bigint::BigInt), end: usize| c.bits() as f64 + power as f64 * logs[end];
    let tops = poly.terms().fold([f64::MIN; 2], |tops, term| {
        [0, 1].map(|end| if size(term, end) > tops[end] { size(term, end) } else { tops[end] })
    });
    let first = poly.terms().find(|&term| size(term, 0) > tops[0] - 112.0);
    let last = poly.terms().rfind(|&term| size(term, 1) > tops[1] - 112.0);
    [first.map_or(0, |term| term.0), last.map_or(poly.degree(), |term| term.0)]
}

/// s(t) = Σ (`high[j]` + `low[j]`)·tʲ, with |`low[j]`| ≤ 2U·|`high[j]`|. It approximates a continuous function
/// f: |f(t) − s(t)| ≤ `absolute` + `relative`·s̃(|t|), where s̃(t) = Σ |`high[j]`|·tʲ.
pub(super) struct DoubleDoublePoly<'a> {
    pub high: &'a [f64],
    pub low: &'a [f64],
    pub relative: f64,
    pub absolute: f64,
}

impl DoubleDoublePoly<'_> {
    /// Estimates of s(t) and s′(t). The even and odd terms are summed separately, which halves the latency.
    #[inline(always)]
    fn value_and_slope(&self, t: f64) -> (f64, f64) {
        let square = t * t;
        let (pairs, rest) = self.high.as_chunks::<2>();
        let (mut values, mut slopes) = ([rest.first().copied().unwrap_or(0.0), 0.0], [0.0_f64; 2]);
        for pair in pairs.iter().rev() {
            for k in 0..2 {
                slopes[k] = slopes[k].mul_add(square, values[k]);
                values[k] = values[k].mul_add(square, pair[k]);
            }
        }
        (values[1].mul_add(t, values[0]), (2.0 * t).mul_add(slopes[1].mul_add(t, slopes[0]), values[1]))
    }

    /// A guess at the root in [`lo`, `hi`], by Newton's method safeguarded by bisection. If the range is
    /// `positive`, the bisection and the tolerance are relative.
    #[inline(always)]
    pub fn guess(&self, [mut lo, mut hi]: [f64; 2], positive: bool) -> f64 {
        let rises = self.value_and_slope(lo).0 < 0.0;
        // The mean of the bit patterns of two positive doubles is about their geometric mean.
        let middle = |lo: f64, hi: f64| {
            if positive { f64::from_bits(lo.to_bits().midpoint(hi.to_bits())) } else { 0.5 * (lo + hi) }
        };
        let (mut t, mut last_step) = (middle(lo, hi), hi - lo);
        let tolerance = if positive { pow2(-22) / self.high.len() as f64 } else { pow2(-26) };
        for _ in 0..40 {
            let (value, slope) = self.value_and_slope(t);
            let step = value / slope;
            let next = t - step;
            if step.abs() <= tolerance * if positive { t } else { 1.0 } && lo <= next && next <= hi {
                return next;
            }
            (lo, hi) = if (value < 0.0) == rises { (t, hi) } else { (lo, t) };
            if lo < next && next < hi && step.abs() < 0.5 * last_step {
                (t, last_step) = (next, step.abs());
            } else if hi - lo > 4.0 * U * t.abs() {
                (t, last_step) = (middle(lo, hi), hi - lo);
            } else {
                break;
            }
        }
        t
    }

    /// From a guess, (t, δ, r) such that f changes sign between t + δ − r and t + δ + r, with |δ| + r ≤
    /// `reach`.
    ///
    /// Let n be the degree, and take s̃ and its derivatives at |t| + `reach`; `sizes` holds s̃, s̃′ and s̃″/2.
    /// The compensated value v errs by under 2(n + 2)U·`corrections`, the sum of the moduli of its error terms.
    /// With the error of s itself, that makes `error`. The computed slope d errs by under 4(n + 2)U·s̃′. So for
    /// |h| ≤ Δ = `spread`,
    ///
    /// |f(t + h) − (v + d·h)| ≤ `error` + 4(n + 2)U·s̃′·Δ + Δ²·s̃″/2 = `total_error`.
    ///
    /// With δ = −v/d, the line v + d·h is ±d·r at h = δ ± r. So f changes sign if |d|·r exceeds that bound and
    /// |δ| + r ≤ Δ. The term 4U·|δ| in r covers the roundings of v and δ.
    #[inline(always)]
    pub fn enclose(&self, mut t: f64, reach: f64) -> Option<(f64, f64, f64)> {
        let roundings = 2.0 * (self.high.len() + 1) as f64 * U;
        let mut best = None;
        for _ in 0..3 {
            let far = t.abs() + reach;
            let mut horner = CompensatedHorner::new(0.0, 0.0);
            let (mut corrections, mut sizes) = (0.0_f64, [0.0_f64; 3]);
            for (&high, &low) in self.high.iter().zip(self.low).rev() {
                let [product_error, sum_error] = horner.step(t, high, Some(low));
                corrections = corrections.mul_add(far, product_error.abs() + sum_error.abs() + low.abs());
                sizes = [
                    sizes[0].mul_add(far, high.abs() + LEAST_SIZE),
                    sizes[1].mul_add(far, sizes[0]),
                    sizes[2].mul_add(far, sizes[1]),
                ];
            }
            let error = roundings * corrections + (self.relative + pow2(-200)) * sizes[0] + self.absolute;
            let inverse = 1.0 / horner.slope;
            let step = -horner.corrected() * inverse;
            let spread = 2.0 * step.abs() + 4.0 * error * inverse.abs();
            let total_error = (sizes[2].mul_add(spread, 2.0 * roundings * sizes[1])).mul_add(spread, error);
            let radius = 1.01 * total_error * inverse.abs() + 4.0 * U * step.abs();
            // A NaN or an infinity fails these.
            if step.abs() + radius <= spread && spread <= reach {
                best = Some((t, step, radius));
                if radius < pow2(-42) * reach || total_error < 4.0 * error {
                    break;
                }
            }
            if !(pow2(-30) * reach..=64.0 * reach).contains(&step.abs()) {
                break;
            }
            t += step;
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::isolate::{Method, SearchRange, isolate};
    use crate::real::Real;
    use crate::testing::families::{self, exact_value};
    use crate::testing::trials;

    #[test]
    fn enclosures_from_rough_guesses_hold_the_root() {
        let mut proved = 0;
        trials(1, 100, |ctx, rng| {
            let poly = std::sync::Arc::new(families::random(rng));
            let high: Vec<_> = poly.coeffs().iter().map(|c| Dyadic::from(c.clone()).to_f64()).collect();
            let series =
                DoubleDoublePoly { high: &high, low: &vec![0.0; high.len()], relative: 0.0, absolute: 0.0 };
            for each in isolate(ctx, &poly, &SearchRange::LINE, Method::Auto).unwrap() {
                let root = Real::from_root(each.root, None).to_f64(ctx).unwrap();
                let guess = root * (1.0 + rng.f64() * pow2(-rng.i64(26..54)));
                let Some((t, step, radius)) = series.enclose(guess, pow2(-24) * root.abs()) else { continue };
                let centre = &Dyadic::from_f64(t) + &Dyadic::from_f64(step);
                let ends = [-radius, radius]
                    .map(|offset| exact_value(&poly, &(&centre + &Dyadic::from_f64(offset))));
                assert_eq!(ends[0].sign() * ends[1].sign(), -1, "{poly:?} near {root}");
                proved += 1;
            }
        });
        assert!(proved > 100);
    }
}
