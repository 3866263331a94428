//! Whether a part of a root is exactly some number.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::disc::{Disc, Refiner};
use super::eval::{Evaluator, log_above};
use super::number::{IM, Point, RE};
use super::poly::GaussianPoly;
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::float::ceil_log2;
use crate::poly::IntPoly;
use crate::real::{Composition, Real};

/// The line on which one part is a fraction t.
pub(super) struct Line {
    part: usize,
    at: BigRational,
    /// A polynomial whose real roots are the other parts of the roots on the line. They are simple.
    roots: IntPoly,
}

impl Refiner {
    /// The polynomial whose roots have a part of these roots as their real part.
    fn facing(&self, ctx: &Context, part: usize) -> Result<GaussianPoly> {
        if part == RE { Ok(self.poly.clone()) } else { self.poly.turned(ctx) }
    }

    /// A polynomial whose real roots are the other parts of the roots at which this part is `at`: the gcd of the real
    /// and imaginary parts of P along the line.
    pub fn roots_on_line(&mut self, ctx: &Context, part: usize, at: &BigRational) -> Result<&IntPoly> {
        let is_same = |line: &Line| line.part == part && bigint::same_ratio(&line.at, at);
        if let Some(index) = self.lines.iter().position(is_same) {
            return Ok(&self.lines[index].roots);
        }
        let facing = self.facing(ctx, part)?;
        let along = if at.is_zero() { facing } else { facing.shifted(ctx, at)? }.turned(ctx)?;
        let _held = ctx.hold_copies("the polynomial along a line", along.bytes())?;
        let roots = along.re.gcd(ctx, along.im())?;
        let roots = if part == RE { roots } else { roots.reflected(ctx)? };
        // The axes and the sides of a rectangle come again, and a rounding tie seldom does.
        self.lines.truncate(5);
        Ok(&self.lines.push_mut(Line { part, at: at.clone(), roots }).roots)
    }

    /// Whether a part is exactly `at`, which lies in its interval.
    ///
    /// Points of the line beside the disc are far within the gap, so only this root can be among them. If the gcd has
    /// the full degree, the roots are symmetric about the line, and this one is its own mirror image.
    pub fn is_on_line(&mut self, ctx: &Context, disc: &Disc, part: usize, at: &BigRational) -> Result<bool> {
        let degree = self.poly.degree();
        let roots = self.roots_on_line(ctx, part, at)?;
        if roots.degree() == 0 || roots.degree() == degree {
            return Ok(roots.degree() > 0);
        }
        let [lo, hi] = disc.widened(1 - part, 1);
        Ok(roots.sign_at(ctx, &lo)? != roots.sign_at(ctx, &hi)?)
    }
}

/// The line on which one part is an irrational number α. Here that part is the real one.
///
/// A root ζ is on the line exactly if it is its mirror image 2α − ζ̄. Both are roots of a square-free polynomial W of
/// degree about n times α's. So they are equal if W is one-to-one on a disc that holds both.
pub(super) struct IrrationalLine {
    part: usize,
    slope: Evaluator,
}

impl IrrationalLine {
    pub fn new(ctx: &Context, refiner: &Refiner, part: usize, at: &Real) -> Result<Self> {
        const WHAT: &str = "a root on an irrational line";
        let own = refiner.facing(ctx, part)?.real_multiple(ctx)?.squarefree_part(ctx)?;
        let doubled = at.minimal_polynomial(ctx)?.numer().stretched(ctx, &BigInt::one(), &2.into())?;
        let images = Composition::Sum.of(ctx, &doubled, &own.reflected(ctx)?)?;
        let _held = ctx.hold_copies(WHAT, 2.0 * images.bytes())?;
        let both = images.mul(ctx, &own)?.squarefree_part(ctx)?;
        Ok(Self { part, slope: Evaluator::new(GaussianPoly::new(both.derivative(ctx)?, IntPoly::ZERO)) })
    }

    pub fn bytes(&self) -> f64 {
        3.0 * self.slope.poly.bytes()
    }

    /// Whether the root is proved to be on the line, which is within twice the radius of the centre. If it is on the
    /// line, a small enough disc proves it.
    ///
    /// The root and its image are within ρ = 8 radii of the centre c. If W′ has degree m and ρ ≤ |c|/2m, then |W″| is
    /// under 2m·(m + 1)·T/|c| there, where T is the largest term of W′ at c. W is one-to-one if |W′(c)| exceeds ρ
    /// times that.
    pub fn holds(&self, ctx: &Context, disc: &Disc) -> Result<bool> {
        let [re, im] = disc.centre.0.clone();
        let centre = Point(if self.part == IM { [im, -re] } else { [re, im] });
        let degree_bits = ceil_log2(self.slope.poly.degree() + 1);
        let share = disc.radius + 3 - (centre.magnitude() - 1);
        if share + degree_bits + 1 > 0 {
            return Ok(false);
        }
        let change = share + 1 + 2 * degree_bits + self.slope.largest_term(log_above(&centre));
        Ok(self.slope.value(ctx, &centre, change)?.magnitude() - 1 > change + 1)
    }
}

/// Whether two closed intervals share a point.
pub(super) fn meet([a, b]: &[Dyadic; 2], [c, d]: &[Dyadic; 2]) -> bool {
    a <= d && c <= b
}
