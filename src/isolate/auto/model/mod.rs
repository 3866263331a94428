//! A polynomial in fixed point that stands for P on one interval, and sheds length and precision as the
//! interval is halved.

use std::borrow::Cow;

use super::bernstein::{self, MOST_TERMS};
use super::doubt::Mark;
use super::expand::{Expansion, Weights, drifts};
use super::tiling::Piece;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float::{self, pow2, pow2_or_zero, two_sum};
use crate::poly::IntPoly;
use crate::poly::shift::fixed_poly::{FRACTION_BITS, LIMB_BITS, Planes, Term};
use crate::refine::LocalModel;

/// A certain sign in a leaf holds within 2 to minus this of its point in t.
const MARGIN_BITS: i64 = 48;
/// A leaf's values may differ by this many bits, which leaves doubles enough to tell roots apart.
const LEAF_RANGE: f64 = 26.0;
/// The terms that a leaf drops stay this many bits under its values.
const LEAF_TAIL: f64 = 8.0;

/// With x = `centre` + `radius`·t, a positive multiple of P(x) differs from the planes' polynomial by e, where
/// |e| ≤ `error` and |e′| ≤ `degree`·`error` for |t| ≤ 1. A little beyond, up to 1 + 2⁻³², twice those hold.
pub(super) struct Model {
    planes: Planes,
    error: f64,
    /// P's degree.
    degree: usize,
    pub centre: Dyadic,
    pub radius: Dyadic,
    /// About log₂, in units, of the sum of the coefficients' sizes, and of the values beside −1, 0 and 1.
    norm: f64,
    samples: [f64; 3],
    profiles: [Profile; 3],
}

/// About log₂, in units, of the first Taylor coefficients at a point. Where a few roots lie at the point, the later
/// ones give the size beside it.
#[derive(Clone, Copy)]
struct Profile([f32; 8]);

impl Profile {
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
pub(super) struct Leaf {
    high: Vec<f64>,
    low: Vec<f64>,
    error: f64,
    /// Whether its first [`MOST_TERMS`] terms lose more than rounding does.
    pub is_cut_short: bool,
}

impl Model {
    /// The model of [h − 2^(1−s)·h, h], s ≥ 2, with `precision` bits of P's largest term at h.
    pub fn new(ctx: &Context, poly: &IntPoly, h: &Dyadic, s: i64, precision: i64) -> Result<Self> {
        let degree = poly.degree();
        let radius = h.clone().scaled(-s);
        let (planes, error) = if s <= FRACTION_BITS {
            let weights = Weights::new(ctx, poly, h, [drifts(s - 1)[0], 0.0], precision)?;
            // Term i gives the powers from m on a share of at most C(i, m)·2⁻ˢᵐ.
            let len = weights.length_for(s, 0.0);
            let planes = Planes::new(ctx, &weights.terms(ctx)?)?;
            let (planes, rounding) = planes.shifted(ctx, false, s, [len, planes.depth()])?;
            (planes, rounding + 2.0 * (degree + 2) as f64)
        } else {
            let about_h = Expansion::new(ctx, poly, h, s - 1, [precision; 2], 1)?;
            let in_errors = |(power, c)| Term { power, value: Cow::Borrowed(c), shift: -about_h.error };
            let planes =
                Planes::new(ctx, &about_h.coeffs.iter().enumerate().map(in_errors).collect::<Vec<_>>())?;
            let (left, rounding) = planes.shifted(ctx, true, 1, [planes.len(), planes.depth()])?;
            (left, rounding + 2.0 + planes.len() as f64)
        };
        let (centre, profiles) = (h - &radius, [Profile::UNKNOWN; 3]);
        let mut model =
            Self { planes, error, degree, centre, radius, norm: 0.0, samples: [0.0; 3], profiles };
        model.measure();
        model.measure_ends();
        Ok(model)
    }

    /// The model of the left or the right half, with `guard` bits under the values at its ends.
    pub fn half(&self, ctx: &Context, left: bool, guard: f64) -> Result<Self> {
        let [floor, top] = [f64::min, f64::max].map(|pick| pick(self.samples[1], self.end_size(left)));
        let spare_bits =
            floor - guard - (top - floor) / 4.0 - 2.0 * float::exponent(self.planes.len() as f64) as f64;
        let dropped = ((spare_bits.max(0.0) as i64 / LIMB_BITS) as usize).min(self.planes.depth() - 1);
        let (planes, rounding) =
            self.planes.shifted(ctx, left, 1, [self.planes.len(), self.planes.depth() - dropped])?;
        let error = self.error * pow2(-(LIMB_BITS * dropped as i64).min(900)) + rounding;
        let radius = self.radius.clone().scaled(-1);
        let centre = if left { &self.centre - &radius } else { &self.centre + &radius };
        let [lo, hi] = if left { [0, 1] } else { [1, 2] };
        let profiles = [lo, 1, hi].map(|i| self.profiles[i].scaled(LIMB_BITS * dropped as i64, 1.0));
        let mut half = Self { planes, error, centre, radius, profiles, ..*self };
        half.measure();
        Ok(half)
    }

    /// Measures the middle. The ends of a half were measured before it.
    fn measure(&mut self) {
        self.norm = self.planes.compact();
        self.profiles[1] = Profile::UNKNOWN;
        for (j, size) in self.profiles[1].0.iter_mut().enumerate().take(self.planes.len()) {
            let (c, exponent) = self.planes.coefficient(j);
            *size = (float::exponent(c.abs().max(1.0)) + exponent) as f32;
        }
        self.samples = self.profiles.map(|profile| self.size(profile));
    }

    /// Derivatives take sums over all the planes, so they are left out unless an end is far under the middle.
    fn measure_ends(&mut self) {
        const DIP: f64 = 20.0;
        // Sums of limbs times binomials stay within 127 bits.
        let orders = self.planes.len().min(if self.planes.len() < 1 << 14 { 5 } else { 2 });
        for order in 0..orders {
            let [left, middle, right] = self.samples;
            for (end, odd, size, other) in [(0, -1, left, right), (2, 1, right, left)] {
                if order == 0 || size <= self.noise().max(middle.min(2.0 * middle - other) - DIP) {
                    self.profiles[end].0[order] =
                        self.planes.log_of(|plane| binomial_sum(plane, order, odd)) as f32;
                    self.samples[end] = self.size(self.profiles[end]);
                }
            }
        }
    }

    fn size(&self, profile: Profile) -> f64 {
        profile.size(float::exponent(self.planes.len() as f64) as f32 + 1.0).min(self.norm)
    }

    fn floor(&self) -> f64 {
        self.samples[0].min(self.samples[1]).min(self.samples[2])
    }

    /// About log₂ of the value at one end, in units.
    pub fn end_size(&self, left: bool) -> f64 {
        self.samples[if left { 0 } else { 2 }]
    }

    /// The sign on the left and on the right half, or 0 unless the constant term outweighs all those that
    /// oppose it there. That clears steep growth, which would otherwise take many leaves.
    ///
    /// The opposing terms come to under half of the constant, and the error to an eighth. Over a margin on the
    /// other side of 0, term j is under 2⁻⁸ʲ of it.
    pub fn steady_signs(&self) -> [i8; 2] {
        let (constant, unit) = self.planes.coefficient(0);
        if constant == 0.0 || (float::exponent(constant) + unit) as f64 <= self.noise() + 4.0 {
            return [0; 2];
        }
        let mut opposed = [0.0; 2];
        for j in 1..self.planes.len() {
            let (c, exponent) = self.planes.coefficient(j);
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

    /// The point t, where a certain sign holds over a margin.
    pub fn mark(&self, t: f64) -> Mark {
        let at = &self.centre + &(&self.radius * &Dyadic::from_f64(t));
        Mark { at, margin: self.radius.magnitude() - MARGIN_BITS - 2 }
    }

    /// log₂ of the error as a leaf counts it.
    fn noise(&self) -> f64 {
        float::exponent(self.error * (2 * self.degree + 1) as f64) as f64 + 1.0
    }

    /// The bits by which the least sampled value passes the error.
    pub fn least_spare(&self) -> f64 {
        self.floor() - self.noise()
    }

    /// The bits by which the coefficients pass the error.
    pub fn most_spare(&self) -> f64 {
        self.norm - self.noise()
    }

    /// About what halving costs, in operations on limbs.
    pub fn cost(&self) -> usize {
        self.planes.len().pow(2) * self.planes.depth()
    }

    /// Drops the planes and terms that stay `guard` bits under the sampled values. Where those range widely,
    /// the values between them may be lower still.
    pub fn trim(&mut self, guard: f64) {
        let guard = guard + (self.norm - self.floor() - LEAF_RANGE).max(0.0) / 4.0;
        let len = self.planes.len() as f64;
        let plane_bits = LIMB_BITS as f64 + float::exponent(len) as f64;
        while self.planes.depth() > 1
            && (self.floor() - guard).max(float::exponent(self.error) as f64) > plane_bits
        {
            self.planes.drop_plane();
            self.error = self.error * pow2(-LIMB_BITS) + 1.02 * len;
            self.norm -= LIMB_BITS as f64;
            self.samples = self.samples.map(|size| size - LIMB_BITS as f64);
            self.profiles = self.profiles.map(|profile| profile.scaled(LIMB_BITS, 0.0));
        }
        let most = pow2((self.floor() - guard).clamp(0.0, 100.0) as i64).max(self.error / 4.0);
        while let Some(size) = self.planes.drop_last_if_under(most) {
            self.error += 1.02 * size;
        }
    }

    /// The model in doubles, if they can hold its range and a leaf its length.
    ///
    /// In units of plane 0, the planes after the fourth and the roundings lose under 2⁻⁹⁴ + U²·|c| of a
    /// coefficient c.
    pub fn leaf(&self) -> Option<Leaf> {
        if self.norm - self.floor() > LEAF_RANGE {
            return None;
        }
        let (planes, len) = (&self.planes, self.planes.len());
        let top_unit = LIMB_BITS * (planes.depth() as i64 - 1);
        let limb = |plane: usize, j: usize| {
            if plane < planes.depth() {
                planes.plane(plane)[j] * pow2(-LIMB_BITS * plane as i64)
            } else {
                0.0
            }
        };
        let tail: f64 = (MOST_TERMS..len)
            .map(|j| (2 * j + 1) as f64 * (limb(0, j) + limb(1, j) + limb(2, j)).abs())
            .sum();
        let share_of = |log: f64| pow2_or_zero(log as i64 - top_unit);
        if tail > share_of(self.floor() - LEAF_TAIL) {
            return None;
        }
        let (high, low): (Vec<f64>, Vec<f64>) = (0..len)
            .map(|j| {
                let (sum, lost) = two_sum(limb(0, j), limb(1, j));
                two_sum(sum, lost + (limb(2, j) + limb(3, j)))
            })
            .unzip();
        let conversion = len as f64 * (pow2(-94) + share_of(self.norm - 100.0));
        let error = 2.0 * (self.error * pow2(-top_unit.min(900)) + conversion);
        Some(Leaf { high, low, error, is_cut_short: tail > share_of(self.norm - 44.0) })
    }

    /// Replaces `pieces` by a cover of [−1, 1]. The error includes the most that the value moves over a margin.
    pub fn cover(&self, leaf: &Leaf, pieces: &mut Vec<Piece<f64>>) {
        let mut error = leaf.error * (2 * self.degree + 1) as f64;
        for (j, (high, low)) in leaf.high.iter().zip(&leaf.low).enumerate() {
            let dropped = if j < MOST_TERMS { low.abs() } else { (2 * j + 1) as f64 * high.abs() };
            error += dropped + j as f64 * pow2(-MARGIN_BITS) * high.abs();
        }
        bernstein::cover(&leaf.high[..leaf.high.len().min(MOST_TERMS)], error, pieces);
    }

    /// What later rounds this leaf's roots, if they need it.
    pub fn local(&self, leaf: Leaf, stride: usize) -> Option<LocalModel> {
        LocalModel::new(leaf.high, leaf.low, leaf.error, &self.centre, &self.radius, stride)
    }
}

/// The sum of limb j times C(j, `order`), and times `odd` at odd places, for an order up to 4.
fn binomial_sum(plane: &[f64], order: usize, odd: i64) -> i128 {
    let (mut binomials, mut total) = ([1_i64, 0, 0, 0, 0], 0);
    for (j, &limb) in plane.iter().enumerate() {
        total += i128::from(limb as i64 * if j % 2 == 1 { odd } else { 1 }) * i128::from(binomials[order]);
        (1..=order).rev().for_each(|k| binomials[k] += binomials[k - 1]);
    }
    total
}

#[cfg(test)]
mod tests;
