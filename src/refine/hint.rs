//! What isolation leaves for refinement: a form of the polynomial that doubles can evaluate near the root,
//! where the polynomial itself would cancel. `float_newton` solves that form, and the result is mapped back to
//! x here.

use std::sync::Arc;

use super::AffineImage;
use super::ball::{DoubleDoubleBall, nth_root};
use super::float_newton::{DoubleDoublePoly, power_over, solve_int_poly};
use crate::arith::dyadic::Dyadic;
use crate::float::{self, U, pow2, two_sum};
use crate::poly::IntPoly;
use crate::simd::kernel;

/// A [`LocalModel`] is valid for |t| up to this.
const MODEL_RADIUS: f64 = 1.0 + pow2(-33);

/// Which polynomial `float_newton` should solve for a root. It changes no answer.
#[derive(Clone, Debug)]
pub(crate) enum Hint {
    Plain,
    /// The polynomial is a power of x times `poly`(x^`stride`).
    Core {
        poly: Arc<IntPoly>,
        stride: usize,
    },
    /// The polynomial cancels too much for doubles near this root, so they are not tried.
    Cancelling,
    /// An approximation near the root that does not cancel.
    Model(Arc<LocalModel>),
    /// An exact Taylor shift to a point near the root.
    Shifted(Arc<ShiftedPoly>),
    /// The root's image under an affine map, which every method refines in its place.
    Affine(Arc<AffineImage>),
}

/// An approximation of a polynomial P near some of its roots.
///
/// Let |x|^`stride` = (`centre` + `radius`·t)·2^`scale`. There is a continuous g without roots such that
/// |g(t)·P(x) − Σ (`high[j]` + `low[j]`)·tʲ| ≤ `error` for |t| ≤ [`MODEL_RADIUS`].
#[derive(Debug)]
pub(crate) struct LocalModel {
    high: Vec<f64>,
    low: Vec<f64>,
    error: f64,
    /// The centre and the radius are each the sum of two doubles, to within 2⁻¹⁰⁵.
    centre: [f64; 2],
    radius: [f64; 2],
    scale: i64,
    stride: usize,
}

impl LocalModel {
    /// The radius is positive, and under half the centre. `None` if it is under about 2⁻⁴⁸ of the centre, where
    /// a double could not locate t.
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

kernel! {
    /// Encloses |x| for a root x of the modelled polynomial, most likely the one between `ends`.
    pub(super) fn solve_model(model: &'a LocalModel, ends: [&'a Dyadic; 2]) -> Option<DoubleDoubleBall> {
        let range = ends.map(|end| {
            let y = power_over(end, model.stride, model.scale);
            ((y - model.centre[0]) / model.radius[0]).clamp(-1.0 - pow2(-34), 1.0 + pow2(-34))
        });
        let series =
            DoubleDoublePoly { high: &model.high, low: &model.low, relative: 0.0, absolute: model.error };
        let (t, step, radius) = series.enclose(series.guess(range, false), pow2(-24))?;
        if (t + step).abs() + radius > MODEL_RADIUS {
            return None;
        }
        let ([centre, centre_low], [width, width_low]) = (model.centre, model.radius);
        let offset = width * t;
        let (high, lost) = two_sum(centre, offset);
        let low = width.mul_add(step, width_low.mul_add(t, width.mul_add(t, -offset)) + (lost + centre_low));
        // Let h = `high`, so the centre is at most 2h and the width at most h. Their parts err by 6U²h
        // together.
        // The inner sums in `low` are at most 5Uh, 6Uh and 8Uh, so their roundings add 19U²h, and the last
        // U·|low|.
        // The omitted width_low·step is at most 2U·(|low| + 8Uh). The total is 41U²h + 3U·|low|.
        let radius = 1.01 * width * radius + 4.0 * U * (12.0 * U * high + low.abs());
        DoubleDoubleBall { high, low, radius, scale: model.scale }.root(model.stride)
    }
}

/// A polynomial in t whose roots are those of P(x), where |x|^`stride` = `centre` + 2^`scale`·t.
/// The centre is positive.
#[derive(Debug)]
pub(crate) struct ShiftedPoly {
    pub poly: IntPoly,
    pub centre: Dyadic,
    pub scale: i64,
    pub stride: usize,
}

impl ShiftedPoly {
    /// Encloses |x| for a root x, most likely the one between `ends`. As for [`solve_int_poly`], the ball is
    /// proved only if it lies between them.
    ///
    /// The centre is scaled to [1/2, 1), and its two parts hold it to within 2⁻¹⁰⁵. Each of the two additions
    /// in `low` errs by U times its result. A term that underflows is under 2⁻¹⁰⁰⁰.
    pub(super) fn ball(&self, ends: [&Dyadic; 2]) -> Option<DoubleDoubleBall> {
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
        let t = solve_int_poly(&self.poly, ends, negative, 1)?;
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
        let ball = DoubleDoubleBall { high, low, radius, scale };
        (low.abs() + radius < pow2(-20) * high).then(|| nth_root(ball, self.stride))?
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::*;
    use crate::testing::{integer, trials};

    /// The root's distance from the centre ranges from 2⁻⁴ to 2⁻¹²³, which two doubles cannot resolve.
    #[test]
    fn enclosures_about_a_centre_hold_the_root() {
        let mut proved = 0;
        trials(2, 300, |_, rng| {
            let centre = Dyadic::new(integer(rng, 200).abs(), -200);
            let (t, scale) =
                (rng.i64(1 << 60..1 << 61) * if rng.bool() { 1 } else { -1 }, -64 - rng.i64(0..120));
            let root = &centre + &Dyadic::small(t, scale);
            let ends = [-1, 1].map(|side| &root + &Dyadic::small(side, scale + 50));
            let shifted = ShiftedPoly { poly: IntPoly::from_i64(&[-t, 1]), centre, scale, stride: 1 };
            let Some(DoubleDoubleBall { high, low, radius, scale }) = shifted.ball(ends.each_ref()) else {
                return;
            };
            let error = &(&Dyadic::from_f64(high) + &Dyadic::from_f64(low)) - &root.scaled(-scale);
            assert!(error.abs() <= Dyadic::from_f64(radius), "{shifted:?}");
            proved += 1;
        });
        assert!(proved > 200);
    }
}
