//! Guesses at the one root in an interval, in each lane: Laguerre's method (1880), safeguarded by bisection. It
//! converges cubically, and a step costs three Horner evaluations. No proof depends on a guess.

use super::derivative::{Coeff, Derivative};
use crate::float::pow2;
use crate::simd::Lanes;

/// The search stops after a step under this share of the distance over which q′ changes. The relative error
/// left is then about the cube of that share.
const CONVERGED: f64 = pow2(-10);

#[cfg(test)]
thread_local!(pub(super) static STEP_LIMIT: std::cell::Cell<usize> = const { std::cell::Cell::new(usize::MAX) });

/// The steps that a search may take. Tests cut them short, to show that no answer rests on a good guess.
#[inline(always)]
pub(super) fn allowed_steps(most: usize) -> usize {
    #[cfg(test)]
    let most = most.min(STEP_LIMIT.get());
    most
}

/// An interval on which a derivative q is strictly monotone, and the state of the search for its root there.
#[derive(Clone, Copy)]
pub(super) struct MonotoneInterval<V> {
    pub left: V,
    pub right: V,
    /// The sign of q at `right`, as ±1.
    pub sign: V,
    /// Positive where q has the opposite sign at `left`.
    pub crosses: V,
    pub guess: V,
    /// How far the last step moved the guess.
    pub moved: V,
    lo: V,
    hi: V,
}

impl<V: Lanes> MonotoneInterval<V> {
    /// From the ends, and the values of q there.
    #[inline(always)]
    pub fn new(left: V, right: V, at_left: V, at_right: V) -> Self {
        let zero = V::splat(0.0);
        let sign = at_right.if_greater(zero, V::splat(1.0), V::splat(-1.0));
        let guess = at_left.abs().if_greater(at_right.abs(), right, left);
        Self { left, right, sign, crosses: zero - at_left * sign, guess, moved: zero, lo: left, hi: right }
    }

    /// Guesses by formula, at degree 1 or 2.
    #[inline(always)]
    pub fn solve_directly<C: Coeff>(&mut self, derivative: &Derivative<'_, C>) {
        let zero = V::splat(0.0);
        let (c, b): (V, V) = (derivative.coeff(0), derivative.coeff(1));
        if derivative.degree() == 1 {
            self.guess = (zero - c) / b;
            return;
        }
        let twice_a = derivative.coeff::<V>(2) * V::splat(2.0);
        // The slope at the root, then whichever form of the root has no cancellation.
        let slope = b.mul_add(b, twice_a * c * V::splat(-2.0)).abs().sqrt() * self.sign;
        let agree = b * self.sign;
        self.guess = agree.if_greater(zero, c * V::splat(-2.0), slope - b)
            / agree.if_greater(zero, slope + b, twice_a);
    }

    /// One step of Laguerre's method, or of bisection where that would leave [`lo`, `hi`]. Returns the lanes
    /// that have converged.
    #[inline(always)]
    pub fn improve<C: Coeff>(&mut self, derivative: &Derivative<'_, C>) -> u8 {
        let (zero, x, n) = (V::splat(0.0), self.guess, derivative.degree() as f64);
        let [value, slope, second] = derivative.taylor(x);
        let beyond = value * self.sign;
        (self.lo, self.hi) = (beyond.if_greater(zero, self.lo, x), beyond.if_greater(zero, x, self.hi));

        let scaled = slope * V::splat(n - 1.0);
        let radicand = scaled.mul_add(scaled, value * (second * V::splat(-2.0 * n * (n - 1.0))));
        let next = x - value * V::splat(n) / radicand.abs().sqrt().mul_add(self.sign, slope);
        // Bisects on NaN too. An end of [lo, hi] is accepted, since a guess that has converged is one.
        let outside = (self.lo - next).max(next - self.hi);
        self.guess =
            V::splat(f64::MIN_POSITIVE).if_greater(outside, next, (self.lo + self.hi) * V::splat(0.5));

        self.moved = (self.guess - x).abs();
        let room = (x - self.left).min(self.right - x);
        (slope.abs() * room * V::splat(CONVERGED))
            .greater(self.moved * second.abs().mul_add(room, slope.abs()))
    }
}
