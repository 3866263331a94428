//! A proof that a root lies near a point, from one compensated value and one plain derivative.
//!
//! **The root.** Let |P′(z)| ≥ δ and |P(z)| ≤ δN, and let M bound |P″|/2 within g of z, where g ≤ δ/4M. On a circle
//! |t| = ρ with 2N ≤ ρ ≤ g, P(z + t) differs from P′(z)·t by at most δN + Mρ² ≤ 3δρ/4. By Rouché's theorem exactly
//! one root z + t lies within g, and |t| < 2N. So it is within M·(2N)²/δ ≤ N²/g of Newton's point z − P(z)/P′(z).

use super::aberth::{STEPS_UNSCALED, Values, reduction};
use super::terms::{RANGE, Term, Terms};
use crate::complex::number::{Complex, IM, Octet, RE, minus};
use crate::float::{U, pow2, two_product, two_sum};
use crate::simd::{LANES, Lanes};

/// Covers the roundings in a bound itself.
const SAFETY: f64 = 1.0 + pow2(-20);

/// A simple root within `radius` of `high` + `low`. No other root is within `gap` of it, and `gap` is at least
/// 512·n·`radius`. All of these are to be multiplied by 2^`scale`.
#[derive(Clone, Copy, Debug, Default)]
pub(in crate::complex) struct Ball {
    pub high: [f64; 2],
    pub low: [f64; 2],
    pub radius: f64,
    pub gap: f64,
    pub scale: i16,
    /// For each part, whether it is exactly 0.
    pub is_zero: [bool; 2],
}

impl Ball {
    /// The double nearest to a part, if the whole ball agrees. Rounding keeps order, so the two ends decide.
    #[inline(always)]
    pub fn nearest(&self, part: usize) -> Option<f64> {
        let (high, low) = (self.high[part], self.low[part]);
        let reach = self.radius * SAFETY + low.abs() * (4.0 * U);
        (self.is_zero[part] || high + (low + reach) == high && high + (low - reach) == high)
            .then(|| high * pow2(i64::from(self.scale)))
    }

    #[inline(always)]
    pub fn conj(mut self) -> Self {
        (self.high[IM], self.low[IM]) = (0.0 - self.high[IM], 0.0 - self.low[IM]);
        self
    }
}

/// What is known of P at eight points, all times one positive factor in each lane.
pub(super) struct Enclosure<V> {
    pub value: Complex<V>,
    pub value_error: V,
    pub slope: Complex<V>,
    pub slope_error: V,
    /// A bound on |P″|/2 within |z|/4n of the point.
    pub curvature: V,
}

struct Compensated<V> {
    plain: Values<V>,
    correction: Complex<V>,
}

impl<V: Lanes> Compensated<V> {
    #[inline(always)]
    fn step(&mut self, z: Complex<V>, radius: V, term: &Term, weight: V, is_real: bool) {
        let Values { value, slope, size } = self.plain;
        let (high, low) = (Complex::splat(term.high).scaled(weight), Complex::splat(term.low).scaled(weight));
        let (re, re_error) = sum_of_products(value.re, z.re, minus(value.im), z.im);
        let (mut im, mut im_error) = sum_of_products(value.re, z.im, value.im, z.re);
        let (re, last) = two_sum(re, high.re);
        if !is_real {
            let (sum, last) = two_sum(im, high.im);
            (im, im_error) = (sum, im_error + (last + low.im));
        }
        self.correction =
            self.correction.mul_add(z, Complex { re: re_error + (last + low.re), im: im_error });
        self.plain = Values {
            value: Complex { re, im },
            slope: slope.mul_add(z, value),
            size: size.mul_add(radius, V::splat(term.size) * weight),
        };
    }
}

/// ab + cd, and its error, which is the rounded sum of three exact ones.
#[inline(always)]
pub(super) fn sum_of_products<V: Lanes>(a: V, b: V, c: V, d: V) -> (V, V) {
    let ((first, first_error), (second, second_error)) = (two_product(a, b), two_product(c, d));
    let (sum, error) = two_sum(first, second);
    (sum, (first_error + second_error) + error)
}

/// The compensated value and the plain derivative, with their errors.
///
/// Let r ≥ |z|, Sₖ = Σ |aⱼ|·r^(j − k) over j ≥ k, and S = S₀. The exact errors of step k and the coefficient's low part
/// sum in size to at most 7U·Sₖ: 2 from the four products, √2 from each of two sums, and 2. They are rounded at most
/// three times as they are added, and the coefficient itself errs by 2U²·Sₖ, which makes 23U²·Sₖ. The correction is
/// at most 7U(n + 1)·Sₖ, and each of its steps errs by 4U of that. As Sₖ·rᵏ ≤ S, the value errs by under
/// (n + 1)(28(n + 1) + 23)·U²·S ≤ 40(n + 1)²·U²·S, and by U of itself in the last sum.
///
/// The derivative takes in plain values, which err by 7U(n + 1)·Sₖ₊₁, and its own step k errs by 4U·n·Sₖ/r. That
/// makes 11(n + 1)²·U·S/r. Within r/4n of z, |P″|/2 is at most (n²/2)·e^(1/4)·S/r² < n²·S/r².
#[inline(always)]
pub(super) fn enclose<V: Lanes>(terms: &Terms<'_>, z: Complex<V>) -> Enclosure<V> {
    let radius = z.norm().sqrt() * V::splat(1.0 + 4.0 * U);
    let mut state = Compensated { plain: Values::zero(), correction: Complex::splat([0.0; 2]) };
    let mut weight = V::splat(1.0);
    for run in terms.ascending.rchunks(STEPS_UNSCALED) {
        for term in run.iter().rev() {
            state.step(z, radius, term, weight, terms.symmetric[IM]);
        }
        // Sizes pass 2⁵⁰⁰ only where r > 1. They stay over 1 from then on, so what underflows is negligible.
        if let Some(factor) = reduction(state.plain.size) {
            state = Compensated {
                plain: state.plain.scaled(factor),
                correction: state.correction.scaled(factor),
            };
            weight = weight * factor;
        }
    }
    let (over, over_radius) = (V::splat(1.0) / state.plain.size, V::splat(1.0) / radius);
    let (value, slope) =
        (state.plain.value.plus(state.correction).scaled(over), state.plain.slope.scaled(over));
    let square = (terms.ascending.len() as f64).powi(2);
    Enclosure {
        value,
        value_error: value.taxicab().mul_add(V::splat(3.0 * U), V::splat(41.0 * U * U * square)),
        slope,
        slope_error: V::splat(12.0 * U * square) * over_radius,
        curvature: V::splat(square) * over_radius * over_radius,
    }
}

/// The outcome for eight points.
pub(super) struct Certificates {
    /// Newton's points are `high` + `low`.
    pub high: Octet,
    low: Octet,
    radius: [f64; LANES],
    gap: [f64; LANES],
    proved: u8,
}

/// Applies the theorem above. A lane that overflowed fails its comparisons.
#[inline(always)]
pub(super) fn certify<V: Lanes>(z: Complex<V>, known: &Enclosure<V>, degree: usize) -> Certificates {
    let (n, safety) = (degree as f64, V::splat(SAFETY));
    let (size, slope_size) = (z.norm().sqrt(), known.slope.norm().sqrt());
    let least_slope = slope_size * V::splat(1.0 - 4.0 * U) - known.slope_error;
    let (over_slope, change) = (safety / least_slope, known.value.over(known.slope));
    let reach = (known.value.taxicab() + known.value_error) * over_slope;
    let gap = (size * V::splat(0.2 / n)).min(least_slope * V::splat(0.2) / known.curvature);
    // The computed quotient differs from P/P′ by the errors of both, and by its own rounding.
    let quotient_error = change.taxicab().mul_add(known.slope_error, known.value_error) * over_slope;
    let radius = (reach * reach / gap + change.taxicab().mul_add(V::splat(8.0 * U), quotient_error)) * safety;
    let radius = radius + size * V::splat(U * U);
    let proved = slope_size.greater(known.slope_error + known.slope_error)
        & gap.greater(reach * V::splat(4.0))
        & gap.greater(radius * V::splat(1024.0 * n))
        & size.greater(radius * V::splat(pow2(58)))
        & size.greater(V::splat(pow2(-RANGE)))
        & V::splat(pow2(RANGE)).greater(size);
    let (re, im) = (two_sum(z.re, minus(change.re)), two_sum(z.im, minus(change.im)));
    Certificates {
        high: Complex { re: re.0, im: im.0 }.to_octet(),
        low: Complex { re: re.1, im: im.1 }.to_octet(),
        radius: radius.to_array(),
        // The root is within half the gap of z.
        gap: (gap * V::splat(0.5)).to_array(),
        proved,
    }
}

impl Certificates {
    /// The ball for the point `z` in a lane, if it is proved. Its radius is under 2⁻⁵⁸·|z|.
    ///
    /// If z is on an axis of symmetry, the one root near it is its own mirror image, and so on the axis too.
    #[inline(always)]
    pub fn ball(&self, terms: &Terms<'_>, lane: usize, z: [f64; 2]) -> Option<Ball> {
        let is_zero = [terms.symmetric[RE] && z[RE] == 0.0, terms.symmetric[IM] && z[IM] == 0.0];
        let pick = |parts: &Octet| [RE, IM].map(|part| if is_zero[part] { 0.0 } else { parts[part][lane] });
        (self.proved >> lane & 1 == 1).then(|| Ball {
            high: pick(&self.high),
            low: pick(&self.low),
            radius: self.radius[lane],
            gap: self.gap[lane],
            scale: terms.scale as i16,
            is_zero,
        })
    }
}
