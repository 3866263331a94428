//! A root in a bracket, and how to narrow it. The cheapest method that can prove its result is used:
//! - `float_newton` reaches about 100 bits in machine arithmetic, on the polynomial or on a `hint`.
//! - `fixed_secant` reaches 64 bits where the polynomial cancels too much for that.
//! - `quadratic` and then `newton` reach any precision, in long arithmetic.
//!
//! `affine` applies them to a root's image, where that has a sparse polynomial.

mod affine;
mod ball;
mod fixed_secant;
mod float_newton;
mod hint;
mod newton;
mod quadratic;
mod rational;
#[cfg(test)]
mod tests;

use std::cmp::Ordering;
use std::sync::Arc;

pub(crate) use self::affine::{AffineImage, AffineMap};
pub(crate) use self::ball::root_in_doubles;
pub(crate) use self::hint::{Hint, LocalModel, ShiftedPoly};
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// A closed interval with exactly one root of some polynomial. Either it is a single point, or the root is
/// simple and lies strictly inside.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bracket {
    pub lo: Dyadic,
    pub hi: Dyadic,
    /// The polynomial's sign at `lo`: 0 exactly for a single point.
    pub sign_lo: i8,
}

impl Bracket {
    pub fn point(x: Dyadic) -> Self {
        Self { lo: x.clone(), hi: x, sign_lo: 0 }
    }

    pub fn is_point(&self) -> bool {
        self.sign_lo == 0
    }

    /// About how many bytes the ends' digits take.
    #[inline]
    pub fn bytes(&self) -> f64 {
        (self.lo.mantissa().bits() + self.hi.mantissa().bits()) as f64 / 8.0
    }

    pub fn width(&self) -> Dyadic {
        &self.hi - &self.lo
    }

    /// Intersects the bracket with an interval that has the root strictly inside.
    fn meet(&mut self, lo: Dyadic, hi: Dyadic) {
        if lo > self.lo {
            self.lo = lo;
        }
        if hi < self.hi {
            self.hi = hi;
        }
    }

    /// Keeps the part with the root, given the polynomial's sign at a point inside. Returns how the root
    /// compares with that point.
    pub fn cut(&mut self, at: Dyadic, sign: i8) -> Ordering {
        if sign == 0 {
            *self = Self::point(at);
            Ordering::Equal
        } else if sign == self.sign_lo {
            self.lo = at;
            Ordering::Greater
        } else {
            self.hi = at;
            Ordering::Less
        }
    }
}

/// The one root that a polynomial has in a bracket. The polynomial need not be square-free.
#[derive(Clone, Debug)]
pub(crate) struct Root {
    pub poly: Arc<IntPoly>,
    pub bracket: Bracket,
    hint: Hint,
}

impl Root {
    pub fn new(poly: Arc<IntPoly>, bracket: Bracket) -> Self {
        Self::with_hint(poly, bracket, Hint::Plain)
    }

    #[inline]
    pub fn with_hint(poly: Arc<IntPoly>, bracket: Bracket, hint: Hint) -> Self {
        Self { poly, bracket, hint }
    }

    /// Compares the root with `x`, and cuts the bracket there.
    pub fn compare(&mut self, ctx: &Context, x: &Dyadic) -> Result<Ordering> {
        Ok(if self.bracket.is_point() {
            self.bracket.lo.cmp(x)
        } else if *x <= self.bracket.lo {
            Ordering::Greater
        } else if *x >= self.bracket.hi {
            Ordering::Less
        } else if let Hint::Affine(image) = &self.hint {
            self.bracket.cut(x.clone(), image.compare(ctx, x)? as i8 * self.bracket.sign_lo)
        } else {
            self.bracket.cut(x.clone(), self.poly.sign_at(ctx, x)?)
        })
    }
}
