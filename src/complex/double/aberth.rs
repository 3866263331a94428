//! One step of the iteration of Ehrlich (1967) and Aberth (1973), for eight points. All of this is guesswork.
//!
//! The step is Newton's for P over the product of (z − w), where w runs over the other points. It converges cubically
//! to simple roots, and the points repel each other, so that they find different ones.

use super::terms::{RANGE, Term};
use crate::complex::number::{Complex, IM, RE, minus};
use crate::float::{U, pow2};
use crate::simd::{LANES, Lanes};

/// Added to squared distances, so that a point's term for itself is 0.
const TINY: f64 = pow2(-400);

/// Horner's rule takes this many steps between tests for overflow. Each gains at most [`RANGE`] bits.
pub(super) const STEPS_UNSCALED: usize = 4;
pub(super) const RESCALE_BITS: i64 = 500;

/// P, P′ and the sum of the sizes of P's terms, all times one factor.
#[derive(Clone, Copy)]
pub(super) struct Values<V> {
    pub value: Complex<V>,
    pub slope: Complex<V>,
    pub size: V,
}

impl<V: Lanes> Values<V> {
    #[inline(always)]
    pub fn zero() -> Self {
        Self { value: Complex::splat([0.0; 2]), slope: Complex::splat([0.0; 2]), size: V::splat(0.0) }
    }

    #[inline(always)]
    fn step(&mut self, z: Complex<V>, radius: V, coeff: Complex<V>, size: V) {
        self.slope = self.slope.mul_add(z, self.value);
        self.value = self.value.mul_add(z, coeff);
        self.size = self.size.mul_add(radius, size);
    }

    #[inline(always)]
    pub fn scaled(self, factor: V) -> Self {
        Self { value: self.value.scaled(factor), slope: self.slope.scaled(factor), size: self.size * factor }
    }

    /// By Horner's rule, which may overflow.
    #[inline(always)]
    pub fn plain(terms: &[Term], z: Complex<V>) -> Self {
        let (lead, lower) = terms.split_last().expect("a term");
        let mut all = Self { value: Complex::splat(lead.high), size: V::splat(lead.size), ..Self::zero() };
        let radius = z.norm().sqrt();
        for term in lower.iter().rev() {
            all.step(z, radius, Complex::splat(term.high), V::splat(term.size));
        }
        all
    }

    /// By Horner's rule, with each lane scaled down as it grows.
    #[inline(always)]
    pub fn rescaled(terms: &[Term], z: Complex<V>) -> Self {
        let (mut all, mut weight, radius) = (Self::zero(), V::splat(1.0), z.norm().sqrt());
        for run in terms.rchunks(STEPS_UNSCALED) {
            for term in run.iter().rev() {
                all.step(z, radius, Complex::splat(term.high).scaled(weight), V::splat(term.size) * weight);
            }
            if let Some(factor) = reduction(all.size) {
                (all, weight) = (all.scaled(factor), weight * factor);
            }
        }
        all
    }
}

/// P and P′ at one point, over the sum of the sizes of P's terms.
#[derive(Clone, Copy, Default)]
pub(super) struct Sample {
    pub value: [f64; 2],
    pub slope: [f64; 2],
}

impl Sample {
    #[inline(always)]
    pub fn split<V: Lanes>(value: Complex<V>, slope: Complex<V>, size: V) -> [Self; LANES] {
        let over = V::splat(1.0) / size;
        let (value, slope) = (value.scaled(over).to_octet(), slope.scaled(over).to_octet());
        std::array::from_fn(|i| Self {
            value: [value[RE][i], value[IM][i]],
            slope: [slope[RE][i], slope[IM][i]],
        })
    }
}

/// The power of two that brings each lane back under 2^[`RESCALE_BITS`], if any lane needs one.
#[inline(always)]
pub(super) fn reduction<V: Lanes>(size: V) -> Option<V> {
    let most = V::splat(pow2(RESCALE_BITS));
    if size.greater(most) == 0 {
        return None;
    }
    Some(size.if_greater(most, V::splat(pow2(-RESCALE_BITS)), V::splat(1.0)))
}

/// Σ 1/(z − w) over the points other than z.
#[inline(always)]
pub(super) fn repulsion<V: Lanes>(z: Complex<V>, points: &[[f64; 2]]) -> Complex<V> {
    let mut sum = Complex::splat([0.0; 2]);
    let (pairs, last) = points.as_chunks();
    for &[a, b] in pairs {
        let (a, b) = (z.minus(Complex::splat(a)), z.minus(Complex::splat(b)));
        let [over_a, over_b] = reciprocals(padded_norm(a), padded_norm(b));
        sum.re = sum.re + a.re.mul_add(over_a, b.re * over_b);
        sum.im = sum.im - a.im.mul_add(over_a, b.im * over_b);
    }
    for &a in last {
        let a = z.minus(Complex::splat(a));
        sum = sum.plus(a.conj().scaled(V::splat(1.0) / padded_norm(a)));
    }
    sum
}

/// [`repulsion`] by the points and their conjugates.
#[inline(always)]
pub(super) fn mirrored_repulsion<V: Lanes>(z: Complex<V>, points: &[[f64; 2]]) -> Complex<V> {
    let mut sum = Complex::<V>::splat([0.0; 2]);
    for &[re, im] in points {
        let (across, above, below) = (z.re - V::splat(re), z.im - V::splat(im), z.im + V::splat(im));
        let shared = across.mul_add(across, V::splat(TINY));
        let [over_above, over_below] =
            reciprocals(above.mul_add(above, shared), below.mul_add(below, shared));
        sum.re = across.mul_add(over_above + over_below, sum.re);
        sum.im = sum.im - above.mul_add(over_above, below * over_below);
    }
    sum
}

#[inline(always)]
pub(in crate::complex) fn padded_norm<V: Lanes>(z: Complex<V>) -> V {
    z.re.mul_add(z.re, z.im.mul_add(z.im, V::splat(TINY)))
}

/// For the price of one division.
#[inline(always)]
pub(in crate::complex) fn reciprocals<V: Lanes>(a: V, b: V) -> [V; 2] {
    let both = V::splat(1.0) / (a * b);
    [both * b, both * a]
}

/// The next points, and a mask of those that need more steps. The others have converged, or their values are lost
/// in rounding errors.
#[inline(always)]
pub(super) fn step<V: Lanes>(
    z: Complex<V>,
    values: Values<V>,
    repulsion: Complex<V>,
    degree: usize,
) -> (Complex<V>, u8) {
    let Values { value, slope, size } = values;
    let denominator = value.mul_add(Complex { re: minus(repulsion.re), im: minus(repulsion.im) }, slope);
    let over = V::splat(1.0) / size;
    let (value, denominator) = (value.scaled(over), denominator.scaled(over));
    let change = value.over(denominator);
    let next = z.minus(change);
    // A step that leaves the range, or is not a number, is not taken.
    let size = next.taxicab();
    let room = (V::splat(pow2(RANGE - 1)) - size).min(size - V::splat(pow2(1 - RANGE)));
    let zero = V::splat(0.0);
    let next = Complex { re: room.if_greater(zero, next.re, z.re), im: room.if_greater(zero, next.im, z.im) };
    let is_moving = change.taxicab().greater(size * V::splat(pow2(-18) / degree as f64));
    (next, is_moving & value.taxicab().greater(V::splat(2.0 * U)))
}
