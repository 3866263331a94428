//! Complex roots in a rectangle.
//!
//! Around the boundary, the argument of P turns by 2π for each root inside and by π for each root on an edge,
//! leaving out its jumps at those roots. Roots at corners are divided out first.
//!
//! Each edge costs a gcd and a Cauchy index (Wilf 1978). An irrational side is replaced by nearby fractions, and
//! a root very near such a side costs a composed sum of degree n².

use std::ops::{Bound, RangeBounds};

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::complex::on_imaginary_axis;
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::{Context, Held};
use crate::error::{Error, Result};
use crate::poly::{IntPoly, Poly};
use crate::real::{Composition, Interval, Real, rational_beside};

/// The precisions in bits at which an irrational side is tried before algebra settles it.
const TRIAL_BITS: [i64; 2] = [16, 80];

const WHAT: &str = "counting in a rectangle";

impl Poly {
    /// The number of complex roots, with multiplicity, whose real and imaginary parts lie in two ranges. Each
    /// side of the rectangle may be open, closed or infinitely far.
    ///
    /// ```
    /// use sturm::{Context, Poly, Real};
    ///
    /// let ctx = Context::new();
    /// let p = Poly::from_i64(&ctx, &[-1, 0, 0, 0, 1])?;
    /// let (zero, one) = (Real::from(0), Real::from(1));
    /// assert_eq!(p.count_in_rectangle(&ctx, &zero..=&one, &zero..=&one)?, 2);
    /// assert_eq!(p.count_in_rectangle(&ctx, &zero..&one, ..)?, 2);
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn count_in_rectangle(
        &self,
        ctx: &Context,
        real: impl RangeBounds<Real>,
        imaginary: impl RangeBounds<Real>,
    ) -> Result<usize> {
        ctx.call(|| {
            let ranges = [Interval::new(ctx, &real)?, Interval::new(ctx, &imaginary)?];
            if self.is_zero() {
                return Err(Error::zero_polynomial());
            }
            let count = |place: &mut EndRounding<'_>| {
                let [real, imaginary] =
                    [0, 1].map(|axis| RationalInterval::new(ctx, self, ranges[axis], axis, place));
                count_in(ctx, self, &real?, &imaginary?)
            };
            for bits in TRIAL_BITS {
                let mut moved = false;
                let mut trial = |outward: bool| {
                    count(&mut |side, _, end| {
                        moved = true;
                        let (below, above) = end.enclosure(ctx, bits)?;
                        Ok(if side.upper == outward { above } else { below })
                    })
                    .map(|count| (count, moved))
                };
                match trial(true)? {
                    (outer, moved) if !moved || outer == trial(false)?.0 => return Ok(outer),
                    _ => {}
                }
            }
            // A closed side moves outward and an open one inward, but past no root.
            count(&mut |side, axis, end| {
                let parts = coordinates(ctx, self.numer(), axis)?;
                let _held = ctx.hold_copies(WHAT, parts.bytes())?;
                rational_beside(ctx, &parts, end, side.upper == side.closed)
            })
        })
    }
}

/// A polynomial whose roots include the real parts (z + z̄)/2 of the roots, or for axis 1 their imaginary parts
/// (z − z̄)/2i.
fn coordinates(ctx: &Context, poly: &IntPoly, axis: usize) -> Result<Poly> {
    let simple = poly.squarefree_part(ctx)?;
    let doubled = if axis == 0 {
        Composition::Sum.of(ctx, &simple, &simple)?
    } else {
        // The differences come in opposite pairs, so one of the two parts is zero.
        let [even, odd] =
            on_imaginary_axis(ctx, &Composition::Sum.of(ctx, &simple, &simple.reflected(ctx)?)?)?;
        even.plus(odd)
    };
    Ok(doubled.stretched(ctx, &2.into(), &BigInt::one())?.into())
}

#[derive(Clone, Copy)]
struct RectangleSide {
    upper: bool,
    closed: bool,
}

/// Chooses the fraction that stands for an irrational end on an axis.
type EndRounding<'a> = dyn FnMut(RectangleSide, usize, &Real) -> Result<BigRational> + 'a;

/// An interval with rational ends, which is empty if they are reversed.
struct RationalInterval {
    ends: [Real; 2],
    values: [BigRational; 2],
    closed: [bool; 2],
}

impl RationalInterval {
    fn new(
        ctx: &Context,
        poly: &Poly,
        range: Interval<'_>,
        axis: usize,
        place: &mut EndRounding<'_>,
    ) -> Result<Self> {
        let far = Dyadic::pow2(poly.numer().root_bound()).to_rational();
        let closed = [range.lo, range.hi].map(|end| matches!(end, Bound::Included(_)));
        let mut value = |end: Option<&Real>, upper: bool| -> Result<BigRational> {
            let Some(end) = end else { return Ok(if upper { far.clone() } else { -&far }) };
            if end.compare(ctx, &Real::fraction(far.clone()))?.is_ge() {
                return Ok(far.clone());
            }
            if end.compare(ctx, &Real::fraction(-&far))?.is_le() {
                return Ok(-&far);
            }
            let side = RectangleSide { upper, closed: closed[usize::from(upper)] };
            end.to_rational(ctx)?.map_or_else(|| place(side, axis, end), Ok)
        };
        let values = [value(range.lo_end(), false)?, value(range.hi_end(), true)?];
        Ok(Self { ends: values.clone().map(Real::fraction), values, closed })
    }

    fn with_ends(&self, closed: [bool; 2]) -> Interval<'_> {
        let [lo, hi] = [0, 1]
            .map(|i| if closed[i] { Bound::Included(&self.ends[i]) } else { Bound::Excluded(&self.ends[i]) });
        Interval { lo, hi }
    }

    fn contains(&self, ctx: &Context, x: &BigRational) -> Result<bool> {
        self.with_ends(self.closed).contains(ctx, &Real::fraction(x.clone()))
    }

    fn interior(&self) -> (Bound<&Real>, Bound<&Real>) {
        (Bound::Excluded(&self.ends[0]), Bound::Excluded(&self.ends[1]))
    }

    fn is_point(&self) -> bool {
        bigint::same_ratio(&self.values[0], &self.values[1])
    }

    fn is_empty(&self, ctx: &Context) -> Result<bool> {
        Ok(self.ends[0].compare(ctx, &self.ends[1])?.is_gt() || self.is_point() && self.closed != [true; 2])
    }
}

fn count_in(
    ctx: &Context,
    poly: &Poly,
    real: &RationalInterval,
    imaginary: &RationalInterval,
) -> Result<usize> {
    let _sides = ctx.hold_copies(WHAT, real.ends.iter().chain(&imaginary.ends).map(Real::own_bytes).sum())?;
    if real.is_empty(ctx)? || imaginary.is_empty(ctx)? {
        return Ok(0);
    }
    let (poly, at_corners) = without_corners(ctx, poly, real, imaginary)?;
    if real.is_point() {
        return Ok(at_corners + Edge::vertical(ctx, &poly, &real.values[0], imaginary)?.roots(ctx)?);
    }
    if imaginary.is_point() {
        return Ok(at_corners + Edge::horizontal(ctx, &poly, &imaginary.values[0], real)?.roots(ctx)?);
    }
    // Each edge, whether it belongs to the rectangle, and its direction on the way round.
    let edges = [
        (Edge::horizontal(ctx, &poly, &imaginary.values[0], real)?, imaginary.closed[0], 1),
        (Edge::vertical(ctx, &poly, &real.values[1], imaginary)?, real.closed[1], 1),
        (Edge::horizontal(ctx, &poly, &imaginary.values[1], real)?, imaginary.closed[1], -1),
        (Edge::vertical(ctx, &poly, &real.values[0], imaginary)?, real.closed[0], -1),
    ];
    // The terms from the ends cancel if no corner is a pole. Each corner rules out one multiplier 1 + ki.
    let mut k = 0;
    while edges.iter().try_fold(false, |any, (edge, ..)| Ok::<_, Error>(any || edge.ends_at_pole(ctx, k)?))? {
        k += 1;
    }
    let (mut half_turns, mut on_closed_edges) = (0, 0);
    for (edge, closed, direction) in &edges {
        let on_edge = edge.roots(ctx)?;
        let _held = ctx.hold(WHAT, 2.0 * edge.bytes())?;
        let [real, imaginary] = edge.rotated(ctx, k)?;
        half_turns -= direction * imaginary.cauchy_index(ctx, &real, edge.along.interior())? + on_edge as i64;
        on_closed_edges += if *closed { on_edge } else { 0 };
    }
    Ok(half_turns as usize / 2 + on_closed_edges + at_corners)
}

/// The polynomial without its roots at corners and their conjugates, and how many of those are in the rectangle.
fn without_corners(
    ctx: &Context,
    poly: &Poly,
    real: &RationalInterval,
    imaginary: &RationalInterval,
) -> Result<(Poly, usize)> {
    let (mut rest, mut count) = (poly.numer().copy(ctx)?, 0);
    for (x, y) in real.values.iter().flat_map(|x| imaginary.values.iter().map(move |y| (x, y))) {
        let mut factor = Poly::from_rationals(ctx, &[-x, BigRational::one()])?;
        let mut members = usize::from(imaginary.contains(ctx, y)?);
        if !y.is_zero() {
            let height = Poly::from_rationals(ctx, std::slice::from_ref(y))?;
            factor = factor.pow(ctx, 2)?.add(ctx, &height.pow(ctx, 2)?)?;
            members += usize::from(imaginary.contains(ctx, &-y)?);
        }
        let members = if real.contains(ctx, x)? { members } else { 0 };
        // A monic polynomial's numerator is primitive, so it divides over Z if it does over Q.
        while let Some(quotient) = rest.div_exact(ctx, factor.numer())? {
            (rest, count) = (quotient, count + members);
        }
    }
    Ok((rest.into(), count))
}

/// The real and imaginary parts of P along one side.
struct Edge<'a> {
    parts: [Poly; 2],
    along: &'a RationalInterval,
    _held: Held<'a>,
}

impl<'a> Edge<'a> {
    fn new(ctx: &'a Context, parts: [Poly; 2], along: &'a RationalInterval) -> Result<Self> {
        Ok(Self { _held: ctx.hold(WHAT, parts.iter().map(Poly::bytes).sum())?, parts, along })
    }

    fn bytes(&self) -> f64 {
        self.parts.iter().map(Poly::bytes).sum()
    }

    /// P(`x` + it).
    fn vertical(ctx: &'a Context, poly: &Poly, x: &BigRational, along: &'a RationalInterval) -> Result<Self> {
        let moved = poly.shift(ctx, x)?;
        let held = ctx.hold(WHAT, 2.0 * moved.bytes())?;
        let [real, imaginary] =
            on_imaginary_axis(ctx, moved.numer())?.map(|part| Poly::over(ctx, part, moved.denom()));
        drop((moved, held));
        Self::new(ctx, [real?, imaginary?], along)
    }

    /// P(t + i`y`), which is E(y − it) + i·O(y − it) where P(iw) = E(w) + i·O(w). For a real polynomial, y − it
    /// gives the conjugate of what y + it gives.
    fn horizontal(
        ctx: &'a Context,
        poly: &Poly,
        y: &BigRational,
        along: &'a RationalInterval,
    ) -> Result<Self> {
        let [even, odd] =
            on_imaginary_axis(ctx, poly.numer())?.map(|part| Self::vertical(ctx, &part.into(), y, along));
        let (even, odd) = (&even?, &odd?);
        Self::new(
            ctx,
            [even.parts[0].add(ctx, &odd.parts[1])?, odd.parts[0].sub(ctx, &even.parts[1])?],
            along,
        )
    }

    /// The roots of P strictly between the corners.
    fn roots(&self, ctx: &Context) -> Result<usize> {
        let _held = ctx.hold(WHAT, self.bytes())?;
        self.parts[0].gcd(ctx, &self.parts[1])?.count_roots_with_multiplicity(ctx, self.along.interior())
    }

    /// The parts of (1 + ki)·P.
    fn rotated(&self, ctx: &Context, k: i64) -> Result<[Poly; 2]> {
        let (k, [real, imaginary]) = (BigInt::from(k).into(), &self.parts);
        Ok([real.sub(ctx, &imaginary.scale(ctx, &k)?)?, imaginary.add(ctx, &real.scale(ctx, &k)?)?])
    }

    fn ends_at_pole(&self, ctx: &Context, k: i64) -> Result<bool> {
        let _held = ctx.hold(WHAT, self.bytes())?;
        let [real, _] = self.rotated(ctx, k)?;
        Ok(real.sign_at(ctx, &self.along.ends[0])? == 0 || real.sign_at(ctx, &self.along.ends[1])? == 0)
    }
}
