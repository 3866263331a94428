//! Complex roots counted by the argument principle.
//!
//! Along a line, write P = A + iB with A and B real. The real roots of gcd(A, B) are the roots of P on the line,
//! and away from them the argument of P turns by −π times the Cauchy index of B/A, plus a term from each end.
//!
//! For the imaginary axis this is the Routh–Hurwitz theorem. It costs one gcd and one Cauchy index; the unit circle
//! costs two Taylor shifts more.

use num_bigint::BigInt;
use num_traits::One;

use super::schur::to_half_plane;
use crate::chain::index_from_roots;
use crate::complex;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly};
use crate::real::{AlgebraicPoly, Interval, Real};

/// From this degree on, the roots themselves are cheaper than the long coefficients that the map to a half-plane makes.
const BY_ROOTS_DEGREE: usize = 3;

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

impl AxisCounts {
    /// `excess` is left − right.
    fn new(degree: usize, axis: usize, excess: i64) -> Self {
        let left = ((degree - axis) as i64 + excess) as usize / 2;
        Self { left, axis, right: degree - axis - left }
    }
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
            let [real, imaginary] = on_imaginary_axis(ctx, self.numer())?.map(Self::from);
            let _held = ctx.hold("the real and imaginary parts", real.bytes() + imaginary.bytes())?;
            let axis = real.gcd(ctx, &imaginary)?.count_roots_with_multiplicity(ctx, ..)?;
            // The argument turns by π·(left − right). The ends add nothing when the quotient tends to 0.
            let excess = match degree % 2 {
                0 => -imaginary.cauchy_index(ctx, &real, ..)?,
                _ => real.cauchy_index(ctx, &imaginary, ..)?,
            };
            Ok(AxisCounts::new(degree, axis, excess))
        })
    }

    /// The complex roots inside, on and outside the unit circle. The polynomial is Schur stable if all are
    /// inside.
    pub fn count_by_unit_circle(&self, ctx: &Context) -> Result<CircleCounts> {
        ctx.call(|| {
            let degree = self.degree().ok_or_else(Error::zero_polynomial)?;
            if degree >= BY_ROOTS_DEGREE {
                let [inside, circle, outside] = complex::count_by_unit_circle(ctx, self.numer())?;
                return Ok(CircleCounts { inside, circle, outside });
            }
            // Roots at z = 1 go to infinity.
            let mapped = to_half_plane(ctx, self.numer().copy(ctx)?, degree + 1)?;
            let _held = ctx.hold_copies("the mapped polynomial", mapped.bytes())?;
            let AxisCounts { left, right, .. } = Self::from(mapped.primitive(ctx)?).count_by_axis(ctx)?;
            Ok(CircleCounts { inside: left, circle: degree - left - right, outside: right })
        })
    }
}

impl AlgebraicPoly {
    /// [`Poly::count_by_axis`] for algebraic coefficients.
    pub fn count_by_axis(&self, ctx: &Context) -> Result<AxisCounts> {
        match self.as_rational() {
            Some(poly) => poly.count_by_axis(ctx),
            None => ctx.call(|| by_axis(ctx, &self.coeffs(ctx)?)),
        }
    }

    /// [`Poly::count_by_unit_circle`] for algebraic coefficients.
    pub fn count_by_unit_circle(&self, ctx: &Context) -> Result<CircleCounts> {
        if let Some(poly) = self.as_rational() {
            return poly.count_by_unit_circle(ctx);
        }
        ctx.call(|| {
            // The same map gives Σ cᵢ·(w + 1)ⁱ·(w − 1)ⁿ⁻ⁱ.
            let coeffs = self.coeffs(ctx)?;
            let (degree, one) = (coeffs.len() - 1, BigInt::one());
            let [plus, minus] = [1, -1].map(|c| IntPoly::new(vec![c.into(), one.clone()]));
            let mut mapped = vec![Real::from(0); degree + 1];
            for (i, c) in coeffs.iter().enumerate() {
                let weights = plus.pow(ctx, i as u64)?.mul(ctx, &minus.pow(ctx, (degree - i) as u64)?)?;
                let mut held = ctx.hold("the mapped polynomial", mapped.iter().map(Real::bytes).sum())?;
                for (power, weight) in weights.terms() {
                    let sum = mapped[power].add(ctx, &c.mul(ctx, &weight.clone().into())?)?;
                    held.add((sum.bytes() - mapped[power].bytes()).max(0.0))?;
                    mapped[power] = sum;
                }
            }
            let AxisCounts { left, right, .. } = Self::new(ctx, mapped)?.count_by_axis(ctx)?;
            Ok(CircleCounts { inside: left, circle: degree - left - right, outside: right })
        })
    }

    fn coeffs(&self, ctx: &Context) -> Result<Vec<Real>> {
        let mut held = ctx.hold("the coefficients", 0.0)?;
        let coeff = |power| {
            let c = self.coeff(ctx, power)?;
            ctx.tick().and(held.add(c.bytes())).map(|()| c)
        };
        self.degree().into_iter().flat_map(|degree| 0..=degree).map(coeff).collect()
    }
}

/// The gcd and the Cauchy index are both read from the real roots of the two parts.
fn by_axis(ctx: &Context, coeffs: &[Real]) -> Result<AxisCounts> {
    let degree = coeffs.len().checked_sub(1).ok_or_else(Error::zero_polynomial)?;
    let part = |parity: usize| {
        let term = |(power, c): (usize, &Real)| match power % 4 {
            turn if turn % 2 != parity => Ok(0.into()),
            0 | 1 => Ok(c.clone()),
            _ => c.neg(ctx),
        };
        AlgebraicPoly::new(ctx, coeffs.iter().enumerate().map(term).collect::<Result<_>>()?)
    };
    let (denom, numer) = (part(degree % 2)?, part(1 - degree % 2)?);
    if numer.degree().is_none() {
        return Ok(AxisCounts::new(degree, denom.count_roots_with_multiplicity(ctx, ..)?, 0));
    }
    let sign = numer.lead_sign(ctx)? * denom.lead_sign(ctx)?;
    let (zeros, poles) = (numer.roots(ctx, ..)?, denom.roots(ctx, ..)?);
    let (index, axis) = index_from_roots(ctx, zeros.iter(), poles.iter(), sign, Interval::new(ctx, &..)?)?;
    Ok(AxisCounts::new(degree, axis, if degree % 2 == 1 { index } else { -index }))
}

/// The real and imaginary parts of P(it).
pub(super) fn on_imaginary_axis(ctx: &Context, poly: &IntPoly) -> Result<[IntPoly; 2]> {
    let [real, imaginary] = [0, 1].map(|parity| {
        let part = |(power, c): (usize, &BigInt)| match power % 4 {
            turn if turn % 2 != parity => BigInt::ZERO,
            0 | 1 => c.clone(),
            _ => -c,
        };
        IntPoly::gather(ctx, poly.coeffs().iter().enumerate().map(part))
    });
    Ok([real?, imaginary?])
}
