//! A Taylor model: a polynomial in fixed point that stands for P on one interval, with a proved error.
//!
//! On half the interval P's high Taylor terms are smaller, and its values cancel less. So each halving drops terms
//! and limbs, until the model fits doubles. Halving m terms of l limbs costs O(m²l) operations on lanes.
//!
//! Only `error`, the upper bound from `norm` and the margins are proved. The sizes that are marked "about" decide how many bits to keep, and
//! a wrong guess leaves an interval undecided.

use std::borrow::Cow;

use super::taylor::{TaylorExpansion, Weights, drifts};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float::{self, pow2, pow2_or_zero, two_sum};
use crate::isolate::auto::double::subdivision::{self, MOST_TERMS};
use crate::isolate::auto::endpoint::DyadicEndpoint;
use crate::isolate::auto::subinterval::Subinterval;
use crate::poly::IntPoly;
use crate::poly::shift::fixed_poly::{FRACTION_BITS, FixedPoly, LIMB_BITS, ScaledTerm};
use crate::refine::LocalModel;

/// A sign that is certain at t holds within 2^−`MARGIN_BITS` of t.
const MARGIN_BITS: i64 = 48;
/// A model fits doubles if its values differ by at most this many bits, which leaves enough to tell roots apart,
const FLOAT_RANGE: f64 = 26.0;
/// and if the terms past [`MOST_TERMS`] stay this many bits under its values.
const FLOAT_TAIL: f64 = 8.0;

/// With x = `centre` + `radius`·t, P(x) times a positive function differs from `fixed` by e(t). For |t| ≤ 1 we have
/// |e| ≤ `error` and |e′| ≤ n·`error`, where n is P's degree.
///
/// The second holds because e has two kinds of part, each with its own share of `error`.
/// - Polynomials in t of degree at most n, whose share is the sum of their coefficients' absolute values.
///   Differentiation multiplies that sum by at most n, and halving the interval does not raise it.
/// - Dropped terms w·(x/h)ᵏ with |k| ≤ n. The derivative of one is k·`radius`/x times its value, and `radius` < x.
///
/// Up to |t| = 1 + 2⁻³² a part grows by at most (1 + 2⁻³²)ⁿ, so twice these bounds hold there for n < 2³¹.
pub(super) struct TaylorModel {
    fixed: FixedPoly,
    error: f64,
    /// P's degree.
    degree: usize,
    pub centre: Dyadic,
    pub radius: Dyadic,
    /// About log₂, in units, of the sum of the coefficients' sizes. Each is under 2^(`norm` + 2) + 2 units.
    norm: f64,
    /// The same for the values beside t = −1, 0 and 1, and for the Taylor coefficients there.
    samples: [f64; 3],
    taylor_sizes: [TaylorSizes; 3],
}

/// About log₂, in units, of the first Taylor coefficients at a point. If roots lie at the point itself, the later
/// coefficients give the size of the values beside it.
#[derive(Clone, Copy)]
struct TaylorSizes([f32; 8]);

impl TaylorSizes {
    const UNKNOWN: Self = Self([f32::MIN; 8]);

    /// In units of 2^`unit`, and for a radius that is 2^`halvings` times less.
    fn scaled(self, unit: i64, halvings: f32) -> Self {
        Self(std::array::from_fn(|j| self.0[j] - unit as f32 - halvings * j as f32))
    }

    /// About log₂ of the value at a distance of 2^−`beside`.
    fn size(self, beside: f32) -> f64 {
        self.scaled(0, beside).0.into_iter().fold(0.0, f32::max).into()
    }
}

/// A model in doubles.
pub(super) struct FloatModel {
    high: Vec<f64>,
    low: Vec<f64>,
    error: f64,
    /// Whether dropping the terms past [`MOST_TERMS`] loses more than rounding does.
    pub is_truncated: bool,
}

impl TaylorModel {
    /// The model of [h − 2^(1−s)·h, h], s ≥ 2, with `precision` bits of P's largest term at h.
    pub fn new(ctx: &Context, poly: &IntPoly, h: &Dyadic, s: i64, precision: i64) -> Result<Self> {
        let degree = poly.degree();
        let radius = h.clone().scaled(-s);
        let (fixed, error) = if s <= FRACTION_BITS {
            let weights = Weights::new(ctx, poly, h, [drifts(s - 1)[0], 0.0], precision)?;
            // The powers of t from m on get at most C(i, m)·2⁻ˢᵐ times weight i, so those past `len` sum to under 1 unit.
            let len = weights.length_for(s, 0.0);
            let fixed = FixedPoly::new(ctx, &weights.terms(ctx)?)?;
            let (fixed, rounding) = fixed.shifted(ctx, false, s, [len, fixed.depth()])?;
            // Each of P's terms errs by 2 units if it is kept and by 1 if not, and the shift does not raise that.
            (fixed, rounding + 2.0 * (degree + 2) as f64)
        } else {
            // The shift above cannot take so small a radius. Expand about h first, and take the left half of that.
            let about_h = TaylorExpansion::new(ctx, poly, h, s - 1, [precision; 2], 1)?;
            let in_errors = |(power, c)| ScaledTerm { power, value: Cow::Borrowed(c), shift: -about_h.error };
            let fixed =
                FixedPoly::new(ctx, &about_h.coeffs.iter().enumerate().map(in_errors).collect::<Vec<_>>())?;
            let (left, rounding) = fixed.shifted(ctx, true, 1, [fixed.len(), fixed.depth()])?;
            // The new unit is the expansion's error. That error and the equal tail make 2, and cutting each
            // coefficient to whole units adds 1.
            (left, rounding + 2.0 + fixed.len() as f64)
        };
        let (centre, taylor_sizes) = (h - &radius, [TaylorSizes::UNKNOWN; 3]);
        let mut model =
            Self { fixed, error, degree, centre, radius, norm: 0.0, samples: [0.0; 3], taylor_sizes };
        model.measure();
        model.measure_ends();
        Ok(model)
    }

    /// The model of the left or the right half, which keeps `guard` bits of the values at its ends.
    pub fn half(&self, ctx: &Context, left: bool, guard: f64) -> Result<Self> {
        let [least_sample, top] = [f64::min, f64::max].map(|pick| pick(self.samples[1], self.end_size(left)));
        let spare_bits = least_sample
            - guard
            - (top - least_sample) / 4.0
            - 2.0 * float::exponent(self.fixed.len() as f64) as f64;
        let dropped = ((spare_bits.max(0.0) as i64 / LIMB_BITS) as usize).min(self.fixed.depth() - 1);
        let (fixed, rounding) =
            self.fixed.shifted(ctx, left, 1, [self.fixed.len(), self.fixed.depth() - dropped])?;
        let error = self.error * pow2(-(LIMB_BITS * dropped as i64).min(900)) + rounding;
        let radius = self.radius.clone().scaled(-1);
        let centre = if left { &self.centre - &radius } else { &self.centre + &radius };
        let [lo, hi] = if left { [0, 1] } else { [1, 2] };
        let taylor_sizes = [lo, 1, hi].map(|i| self.taylor_sizes[i].scaled(LIMB_BITS * dropped as i64, 1.0));
        let mut half = Self { fixed, error, centre, radius, taylor_sizes, ..*self };
        half.measure();
        Ok(half)
    }

    /// Estimates the norm and the sizes at t = 0. A half inherits those at its ends.
    fn measure(&mut self) {
        self.norm = self.fixed.compact();
        self.taylor_sizes[1] = TaylorSizes::UNKNOWN;
        for (j, size) in self.taylor_sizes[1].0.iter_mut().enumerate().take(self.fixed.len()) {
            let (c, exponent) = self.fixed.coefficient(j);
            *size = (float::exponent(c.abs().max(1.0)) + exponent) as f32;
        }
        self.samples = self.taylor_sizes.map(|sizes| self.size(sizes));
    }

    /// Estimates the sizes at t = ±1. A derivative takes a sum over every limb, so it is found only where the value is
    /// far under that at 0.
    fn measure_ends(&mut self) {
        const DIP: f64 = 20.0;
        // Sums of limbs times binomials stay within 127 bits.
        let orders = self.fixed.len().min(if self.fixed.len() < 1 << 14 { 5 } else { 2 });
        for order in 0..orders {
            let [left, middle, right] = self.samples;
            for (end, odd, size, other) in [(0, -1, left, right), (2, 1, right, left)] {
                if order == 0 || size <= self.error_bits().max(middle.min(2.0 * middle - other) - DIP) {
                    self.taylor_sizes[end].0[order] =
                        self.fixed.log_of(|row| binomial_sum(row, order, odd)) as f32;
                    self.samples[end] = self.size(self.taylor_sizes[end]);
                }
            }
        }
    }

    fn size(&self, sizes: TaylorSizes) -> f64 {
        sizes.size(float::exponent(self.fixed.len() as f64) as f32 + 1.0).min(self.norm)
    }

    fn least_sample(&self) -> f64 {
        self.samples[0].min(self.samples[1]).min(self.samples[2])
    }

    /// About log₂ of the value at one end, in units.
    pub fn end_size(&self, left: bool) -> f64 {
        self.samples[if left { 0 } else { 2 }]
    }

    /// The sign on the left and on the right half, or 0 unless the constant term outweighs all the terms of the other
    /// sign there. That clears a stretch of steep growth, which would take many halvings to fit doubles.
    ///
    /// The opposing terms sum to under half of the constant, and the error to under an eighth. The margin of t = 0
    /// reaches into the other half, and there term j is under 2⁻⁸ʲ times the constant.
    pub fn dominant_signs(&self) -> [i8; 2] {
        let (constant, unit) = self.fixed.coefficient(0);
        if constant == 0.0 || (float::exponent(constant) + unit) as f64 <= self.error_bits() + 4.0 {
            return [0; 2];
        }
        let mut opposed = [0.0; 2];
        for j in 1..self.fixed.len() {
            let (c, exponent) = self.fixed.coefficient(j);
            let ratio = c / constant * pow2((exponent - unit).clamp(-200, 200));
            let is_steep =
                c != 0.0 && float::exponent(c / constant) + exponent - unit >= (MARGIN_BITS - 8) * j as i64;
            opposed[0] += (if j % 2 == 1 { ratio } else { -ratio }).max(0.0);
            opposed[1] += (-ratio).max(0.0);
            if is_steep || opposed[0].min(opposed[1]) >= 0.5 {
                return [0; 2];
            }
        }
        opposed.map(|sum| if sum < 0.5 { constant.signum() as i8 } else { 0 })
    }

    /// The point x at `t`, for a sign that [`Self::subdivide`] or [`Self::dominant_signs`] gave.
    pub fn endpoint(&self, t: f64) -> DyadicEndpoint {
        let at = &self.centre + &(&self.radius * &Dyadic::from_f64(t));
        DyadicEndpoint { at, margin: self.radius.magnitude() - MARGIN_BITS - 2 }
    }

    /// log₂ of the error that subdivision sees, |e| + 2|e′|.
    fn error_bits(&self) -> f64 {
        float::exponent(self.error * (2 * self.degree + 1) as f64) as f64 + 1.0
    }

    /// The significant bits of the least sampled value.
    pub fn bits_of_values(&self) -> f64 {
        self.least_sample() - self.error_bits()
    }

    /// The significant bits of the largest coefficients.
    pub fn bits_of_coefficients(&self) -> f64 {
        self.norm - self.error_bits()
    }

    /// About what halving costs, in operations on limbs.
    pub fn cost(&self) -> usize {
        self.fixed.len().pow(2) * self.fixed.depth()
    }

    /// Drops the limbs and terms that stay `guard` bits under the sampled values, and adds them to the error. Where
    /// the samples differ widely the values between them may be lower still, so the guard grows.
    pub fn trim(&mut self, guard: f64) {
        let guard = guard + (self.norm - self.least_sample() - FLOAT_RANGE).max(0.0) / 4.0;
        let len = self.fixed.len() as f64;
        let limb_bits = LIMB_BITS as f64 + float::exponent(len) as f64;
        while self.fixed.depth() > 1
            && (self.least_sample() - guard).max(float::exponent(self.error) as f64) > limb_bits
        {
            self.fixed.drop_row();
            self.error = self.error * pow2(-LIMB_BITS) + 1.02 * len;
            self.norm -= LIMB_BITS as f64;
            self.samples = self.samples.map(|size| size - LIMB_BITS as f64);
            self.taylor_sizes = self.taylor_sizes.map(|sizes| sizes.scaled(LIMB_BITS, 0.0));
        }
        let most = pow2((self.least_sample() - guard).clamp(0.0, 100.0) as i64).max(self.error / 4.0);
        while let Some(size) = self.fixed.drop_last_if_under(most) {
            self.error += 1.02 * size;
        }
    }

    /// The model in pairs of doubles, if it fits them.
    ///
    /// In units of the top limb, the limbs after the fourth and the roundings lose under 2⁻⁹⁴ + U²·|c| of a
    /// coefficient c. By the bound on `norm`, 2^(`norm` − 100) units cover the second part.
    pub fn to_float(&self) -> Option<FloatModel> {
        if self.norm - self.least_sample() > FLOAT_RANGE {
            return None;
        }
        let (fixed, len) = (&self.fixed, self.fixed.len());
        let top_unit = LIMB_BITS * (fixed.depth() as i64 - 1);
        let limb = |row: usize, j: usize| {
            if row < fixed.depth() { fixed.row(row)[j] * pow2(-LIMB_BITS * row as i64) } else { 0.0 }
        };
        let tail: f64 = (MOST_TERMS..len)
            .map(|j| (2 * j + 1) as f64 * (limb(0, j) + limb(1, j) + limb(2, j)).abs())
            .sum();
        let in_top_limbs = |log: f64| pow2_or_zero(log as i64 - top_unit);
        if tail > in_top_limbs(self.least_sample() - FLOAT_TAIL) {
            return None;
        }
        let (high, low): (Vec<f64>, Vec<f64>) = (0..len)
            .map(|j| {
                let (sum, lost) = two_sum(limb(0, j), limb(1, j));
                two_sum(sum, lost + (limb(2, j) + limb(3, j)))
            })
            .unzip();
        let conversion = len as f64 * (pow2(-94) + in_top_limbs(self.norm - 100.0));
        let error = 2.0 * (self.error * pow2(-top_unit.min(900)) + conversion);
        Some(FloatModel { high, low, error, is_truncated: tail > in_top_limbs(self.norm - 44.0) })
    }

    /// Replaces `subintervals` by a subdivision of [−1, 1]. The error includes the most that the value moves over
    /// a margin.
    pub fn subdivide(&self, float_model: &FloatModel, subintervals: &mut Vec<Subinterval<f64>>) {
        let mut error = float_model.error * (2 * self.degree + 1) as f64;
        for (j, (high, low)) in float_model.high.iter().zip(&float_model.low).enumerate() {
            let dropped = if j < MOST_TERMS { low.abs() } else { (2 * j + 1) as f64 * high.abs() };
            error += dropped + j as f64 * pow2(-MARGIN_BITS) * high.abs();
        }
        subdivision::of_monomials(
            &float_model.high[..float_model.high.len().min(MOST_TERMS)],
            error,
            subintervals,
        );
    }

    /// What refinement needs to round this model's roots.
    pub fn to_local(&self, float_model: FloatModel, stride: usize) -> Option<LocalModel> {
        LocalModel::new(
            float_model.high,
            float_model.low,
            float_model.error,
            &self.centre,
            &self.radius,
            stride,
        )
    }
}

/// The sum of limb j times C(j, `order`), and times `odd` at odd places, for an order up to 4.
fn binomial_sum(row: &[f64], order: usize, odd: i64) -> i128 {
    let (mut binomials, mut total) = ([1_i64, 0, 0, 0, 0], 0);
    for (j, &limb) in row.iter().enumerate() {
        total += i128::from(limb as i64 * if j % 2 == 1 { odd } else { 1 }) * i128::from(binomials[order]);
        (1..=order).rev().for_each(|k| binomials[k] += binomials[k - 1]);
    }
    total
}

#[cfg(test)]
mod tests;
