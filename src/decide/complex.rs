//! Complex roots counted by the argument principle.
//!
//! Along a line, write P = A + iB with A and B real. The real roots of gcd(A, B) are the roots of P on the line,
//! and away from them the argument of P turns by −π times the Cauchy index of B/A, plus a term from each end.

use num_bigint::BigInt;
use num_traits::One;

use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly};

/// How many complex roots, with multiplicity, lie on each side of the imaginary axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct AxisCounts {
    /// With a negative real part.
    pub left: usize,
    /// With the real part 0.
    pub axis: usize,
    /// With a positive real part.
    pub right: usize,
}

/// How many complex roots, with multiplicity, lie on each side of the unit circle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CircleCounts {
    /// With a modulus under 1.
    pub inside: usize,
    /// With the modulus 1.
    pub circle: usize,
    /// With a modulus over 1.
    pub outside: usize,
}

impl Poly {
    /// The complex roots left of, on and right of the imaginary axis. The polynomial is Hurwitz stable if all
    /// are on the left.
    ///
    /// ```
    /// use sturm::{Context, Poly};
    ///
    /// let ctx = Context::new();
    /// let counts = Poly::from_i64(&ctx, &[1, 1, 1, 1])?.count_by_axis(&ctx)?;
    /// assert_eq!((counts.left, counts.axis, counts.right), (1, 2, 0));
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn count_by_axis(&self, ctx: &Context) -> Result<AxisCounts> {
        ctx.call(|| {
            let degree = self.degree().ok_or_else(Error::zero_polynomial)?;
            let [real, imaginary] = on_imaginary_axis(self.numer()).map(Self::from);
            let axis = real.gcd(ctx, &imaginary)?.count_roots_with_multiplicity(ctx, ..)?;
            // The argument turns by π·(left − right). The ends add nothing when the quotient tends to 0.
            let excess = match degree % 2 {
                0 => -imaginary.cauchy_index(ctx, &real, ..)?,
                _ => real.cauchy_index(ctx, &imaginary, ..)?,
            };
            let left = ((degree - axis) as i64 + excess) as usize / 2;
            Ok(AxisCounts { left, axis, right: degree - axis - left })
        })
    }

    /// The complex roots inside, on and outside the unit circle. The polynomial is Schur stable if all are
    /// inside.
    pub fn count_by_unit_circle(&self, ctx: &Context) -> Result<CircleCounts> {
        ctx.call(|| {
            let degree = self.degree().ok_or_else(Error::zero_polynomial)?;
            // z = 1 + 2/(w − 1) takes the left half-plane to the disc. Roots at z = 1 go to infinity.
            let one = BigInt::one();
            let about_one = self.numer().as_ref().clone().shifted(ctx, &one)?;
            let mapped = about_one.stretched(ctx, &2.into(), &one)?.reversed().shifted(ctx, &-one)?;
            let AxisCounts { left, right, .. } = Self::from(mapped.primitive(ctx)?).count_by_axis(ctx)?;
            Ok(CircleCounts { inside: left, circle: degree - left - right, outside: right })
        })
    }
}

/// The real and imaginary parts of P(it).
pub(super) fn on_imaginary_axis(poly: &IntPoly) -> [IntPoly; 2] {
    [0, 1].map(|parity| {
        let part = |(power, c): (usize, &BigInt)| match power % 4 {
            turn if turn % 2 != parity => BigInt::ZERO,
            0 | 1 => c.clone(),
            _ => -c,
        };
        poly.coeffs().iter().enumerate().map(part).collect()
    })
}
