//! A root to about twice the precision of a double, in machine arithmetic: Newton's method guesses, and one
//! compensated evaluation proves.

use smallvec::SmallVec;

use super::enclosure::Enclosure;
use super::{Hint, Root};
use crate::arith::dyadic::Dyadic;
use crate::float::{self, CompensatedHorner, U, pow2, pow2_or_zero, two_sum};
use crate::poly::IntPoly;
use crate::simd::{self, Kernel, Lanes};

/// Coefficients count as at least this large in bounds, which then cover every underflow.
const LEAST_SIZE: f64 = pow2(-800);
/// A model holds this far from its centre.
const MODEL_REACH: f64 = 1.0 + pow2(-33);
/// The passes over a whole polynomial never check the context, so longer ones are left to slower methods.
const MOST_UNCHECKED_DEGREE: usize = 1 << 20;

/// A model of a polynomial near some of its roots: where |x|^`stride` = (`centre` + `radius`·t)·2^`scale` and
/// |t| ≤ [`MODEL_REACH`], a multiple of it by a continuous function without roots is within `error` of
/// Σ (`high[j]` + `low[j]`)·tʲ.
#[derive(Debug)]
pub(crate) struct LocalModel {
    high: Vec<f64>,
    low: Vec<f64>,
    error: f64,
    /// These two are each the sum of their parts, to within 2⁻¹⁰⁵.
    centre: [f64; 2],
    radius: [f64; 2],
    scale: i64,
    stride: usize,
}

impl LocalModel {
    /// `None` if it would be of no use. The radius is positive, and under half the centre.
    pub fn new(
        high: Vec<f64>,
        low: Vec<f64>,
        error: f64,
        centre: &Dyadic,
        radius: &Dyadic,
        stride: usize,
    ) -> Option<Self> {
        let scale = centre.magnitude();
        let parts =
            |x: &Dyadic| float::split_in_two(x.mantissa()).0.map(|part| part * pow2(x.magnitude() - scale));
        (radius.magnitude() > scale - 48).then(|| Self {
            high,
            low,
            error,
            centre: parts(centre),
            radius: parts(radius),
            scale,
            stride,
        })
    }
}

/// Where |x|^`stride` = `centre` + 2^`scale`·t, `poly`(t) has the roots of some polynomial. The centre is
/// positive.
#[derive(Debug)]
pub(crate) struct ShiftedPoly {
    pub poly: IntPoly,
    pub centre: Dyadic,
    pub scale: i64,
    pub stride: usize,
}

impl ShiftedPoly {
    /// An enclosure of the size of some root, most likely the one between these ends. It is proved only if
    /// it lies between them, where the dropped terms are bounded, so callers check that.
    ///
    /// The centre's parts lose 2⁻¹⁰⁵ of it, and the two sums of low parts U of their sizes each. A part that
    /// underflows is under 2⁻¹⁰⁰⁰ of the centre.
    fn enclosure(&self, ends: [&Dyadic; 2]) -> Option<Enclosure> {
        /// Higher or longer exact powers of the ends cost more than secants would.
        const MOST_STRIDE: usize = 8;
        const MOST_BITS: u64 = 1 << 14;
        let is_long = |end: &&Dyadic| (self.stride as u64 - 1) * end.mantissa().bits() > MOST_BITS;
        if self.stride > MOST_STRIDE || ends.iter().any(is_long) {
            return None;
        }
        let [lo, hi] = ends.map(|end| {
            let power = (1..self.stride).fold(end.abs(), |power, _| &power * &end.abs());
            (&power - &self.centre).scaled(-self.scale)
        });
        if lo.sign() * hi.sign() <= 0 {
            return None;
        }
        let (ends, negative) = if lo.sign() > 0 { ([&lo, &hi], false) } else { ([&hi, &lo], true) };
        let t = simd::run(InWhole { poly: &self.poly, ends, negative, stride: 1 })?;
        let scale = self.centre.magnitude();
        let shift = t.scale + self.scale - scale;
        if !(-500..=64).contains(&shift) {
            return None;
        }
        let factor = if negative { -pow2(shift) } else { pow2(shift) };
        let [centre, centre_low] = float::split_in_two(self.centre.mantissa()).0;
        let (high, lost) = two_sum(centre, factor * t.high);
        let low = factor * t.low + (lost + centre_low);
        let radius = 1.01 * (pow2(shift) * t.radius + pow2(-104) + 2.0 * U * (low.abs() + lost.abs() + U));
        let enclosure = Enclosure { high, low, radius, scale };
        (low.abs() + radius < pow2(-20) * high).then(|| enclosure.dispatched_root(self.stride))?
    }
}

impl Root {
    /// The nearest double, where machine arithmetic can prove it.
    #[inline]
    pub fn quick_f64(&self) -> Option<f64> {
        let (lo, hi) = (self.bracket.lo.to_f64(), self.bracket.hi.to_f64());
        if lo == hi {
            return (lo != 0.0).then_some(lo);
        }
        if let Some(whole) = self.whole_root([lo, hi]) {
            return Some(whole);
        }
        let nearest = self.enclosure()?.nearest()?.copysign(hi);
        // Rounding keeps order, so what rounds to this lies in the bracket, and its root is this one.
        (lo < nearest && nearest < hi).then_some(nearest)
    }

    /// Narrows the bracket as far as machine arithmetic can prove, or to ends of `bits` bits. Returns whether
    /// it did.
    pub(crate) fn tighten_in_doubles(&mut self, bits: i64) -> bool {
        let Some([near, far]) = self.enclosure().map(|enclosure| enclosure.ends(bits.min(110))) else {
            return false;
        };
        let (lo, hi) = if self.bracket.hi.sign() < 0 { (-far, -near) } else { (near, far) };
        let inside = self.bracket.lo <= lo && hi <= self.bracket.hi;
        if inside {
            (self.bracket.lo, self.bracket.hi) = (lo, hi);
        }
        inside
    }

    /// An enclosure of the size of some root on the bracket's side of 0, most likely this one.
    #[inline]
    fn enclosure(&self) -> Option<Enclosure> {
        let (lo, hi) = (&self.bracket.lo, &self.bracket.hi);
        if self.bracket.is_point() || lo.sign() * hi.sign() <= 0 {
            return None;
        }
        let (ends, negative) = if lo.sign() > 0 { ([lo, hi], false) } else { ([hi, lo], true) };
        let in_whole = |poly: &IntPoly, stride: usize| {
            let negative = negative && stride % 2 == 1;
            (poly.degree() <= MOST_UNCHECKED_DEGREE)
                .then(|| simd::run(InWhole { poly, ends, negative, stride }))?
        };
        match &self.guide {
            Hint::Plain => in_whole(&self.poly, 1),
            Hint::Core { poly, stride } => in_whole(poly, *stride),
            Hint::Cancelling => None,
            Hint::Model(local) => simd::run(InModel { local, ends }),
            Hint::Shifted(frame) => frame.enclosure(ends),
        }
    }
}

/// About |`x`|^`stride`/2^`scale`, for a guess.
#[inline(always)]
fn power_over(x: &Dyadic, stride: usize, scale: i64) -> f64 {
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

/// The roots of `poly`(±|x|^`stride`).
struct InWhole<'a> {
    poly: &'a IntPoly,
    ends: [&'a Dyadic; 2],
    negative: bool,
    stride: usize,
}

impl Kernel for InWhole<'_> {
    type Output = Option<Enclosure>;

    /// A coefficient's two parts hold it to within 2⁻¹⁰⁴. A dropped term is under 2⁻¹¹⁰ of a kept one, on the
    /// whole bracket, since their ratio is monotone.
    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<Enclosure> {
        let Self { poly, ends, negative, stride } = self;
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
        let series = Series { high, low, relative: pow2(-104) + dropped * pow2(-109), absolute: 0.0 };
        let guess = series.guess(range, true);
        let (high, low, radius) = series.enclose(guess, pow2(-24) * guess)?;
        Enclosure { high, low, radius, scale }.root(stride)
    }
}

/// The first and last powers whose terms come within 2⁻¹¹⁰ of the largest, at either end of a bracket.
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

struct InModel<'a> {
    local: &'a LocalModel,
    ends: [&'a Dyadic; 2],
}

impl Kernel for InModel<'_> {
    type Output = Option<Enclosure>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<Enclosure> {
        let Self { local, ends } = self;
        let range = ends.map(|end| {
            let y = power_over(end, local.stride, local.scale);
            ((y - local.centre[0]) / local.radius[0]).clamp(-1.0 - pow2(-34), 1.0 + pow2(-34))
        });
        let series = Series { high: &local.high, low: &local.low, relative: 0.0, absolute: local.error };
        let (t, step, radius) = series.enclose(series.guess(range, false), pow2(-24))?;
        if (t + step).abs() + radius > MODEL_REACH {
            return None;
        }
        let ([centre, centre_low], [width, width_low]) = (local.centre, local.radius);
        let offset = width * t;
        let (high, lost) = two_sum(centre, offset);
        let low = width.mul_add(step, width_low.mul_add(t, width.mul_add(t, -offset)) + (lost + centre_low));
        // The parts lose 8U²·high, and the sums and the missing product less than the rest.
        let radius = 1.01 * width * radius + 4.0 * U * (6.0 * U * high + low.abs());
        Enclosure { high, low, radius, scale: local.scale }.root(local.stride)
    }
}

/// Σ (`high[j]` + `low[j]`)·tʲ, which stands for a function to within `absolute`, plus `relative` times the
/// sum of the terms' sizes. Each low part is under 2U times the high one.
struct Series<'a> {
    high: &'a [f64],
    low: &'a [f64],
    relative: f64,
    absolute: f64,
}

impl Series<'_> {
    /// The value and the slope, with the even and odd terms summed side by side.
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

    /// A guess at the root in a range, by Newton's method within bisection.
    #[inline(always)]
    fn guess(&self, [mut lo, mut hi]: [f64; 2], positive: bool) -> f64 {
        let rises = self.value_and_slope(lo).0 < 0.0;
        // Halving the bits of positive doubles halves the exponent too.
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

    /// (t, δ, r) such that the function changes sign between t + δ − r and t + δ + r. Steps are at most `reach`.
    ///
    /// The compensated value (Graillat, Langlois and Louvet) errs by under 2(n + 2)U times the sum of the
    /// sizes of its corrections. The slope errs by under 4(n + 2)U times that of the sum of sizes. With Δ at
    /// least |δ| + r, the function at t + δ ± r is then ± slope·r, give or take those errors and Δ² times half
    /// the second derivative of the sum of sizes.
    #[inline(always)]
    fn enclose(&self, mut t: f64, reach: f64) -> Option<(f64, f64, f64)> {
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
            let doubt = (sizes[2].mul_add(spread, 2.0 * roundings * sizes[1])).mul_add(spread, error);
            let radius = 1.01 * doubt * inverse.abs() + 4.0 * U * step.abs();
            // A NaN or an infinity fails these.
            if step.abs() + radius <= spread && spread <= reach {
                best = Some((t, step, radius));
                if radius < pow2(-42) * reach || doubt < 4.0 * error {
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
    use num_traits::Signed;

    use super::*;
    use crate::isolate::{Method, SearchRange, isolate};
    use crate::real::Real;
    use crate::testing::families::{self, exact_value};
    use crate::testing::{integer, trials};

    /// The root is far nearer the centre than the centre's parts can tell, or it is as far as they are large.
    #[test]
    fn enclosures_about_a_centre_hold_the_root() {
        let mut proved = 0;
        trials(2, 300, |_, rng| {
            let centre = Dyadic::new(integer(rng, 200).abs(), -200);
            let (t, scale) =
                (rng.i64(1 << 60..1 << 61) * if rng.bool() { 1 } else { -1 }, -64 - rng.i64(0..120));
            let root = &centre + &Dyadic::small(t, scale);
            let ends = [-1, 1].map(|side| &root + &Dyadic::small(side, scale + 50));
            let frame = ShiftedPoly { poly: IntPoly::from_i64(&[-t, 1]), centre, scale, stride: 1 };
            let Some(Enclosure { high, low, radius, scale }) = frame.enclosure(ends.each_ref()) else {
                return;
            };
            let error = &(&Dyadic::from_f64(high) + &Dyadic::from_f64(low)) - &root.scaled(-scale);
            assert!(error.abs() <= Dyadic::from_f64(radius), "{frame:?}");
            proved += 1;
        });
        assert!(proved > 200);
    }

    #[test]
    fn enclosures_from_rough_guesses_hold_the_root() {
        let mut proved = 0;
        trials(1, 100, |ctx, rng| {
            let poly = std::sync::Arc::new(families::random(rng));
            let high: Vec<_> = poly.coeffs().iter().map(|c| Dyadic::from(c.clone()).to_f64()).collect();
            let series = Series { high: &high, low: &vec![0.0; high.len()], relative: 0.0, absolute: 0.0 };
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
