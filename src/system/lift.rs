//! A polynomial at a point with algebraic coordinates: its sign, its value, and its roots in one more variable.
//!
//! Doubles and intervals decide every sign but a near tie. Then the coordinates' polynomials give a least
//! size for a value that is not zero (Liouville), and intervals reach it. Intervals find simple roots too. Others are
//! among those of the norm, which is a resultant with each minimal polynomial in turn.

use std::ops::{Bound, RangeBounds};

use super::enclose::{Coordinate, FIRST_BITS, Rounded, enclose, enclose_coeffs};
use super::fibre::vanishes_by_gcd;
use super::specialise::Specialised;
use super::{isolated, number};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::float;
use crate::mpoly::{MPoly, MultiPoly};
use crate::poly::{IntPoly, Poly};
use crate::real::{AlgebraicPoly, Interval, Real, Roots, log_measure, roots_among, with_rising_precision};

/// Intervals of up to this many bits are quicker than finding minimal polynomials.
const SHORT_GAP_BITS: f64 = 4000.0;

/// With two irrational coordinates, subresultants are quicker than intervals of more bits than this.
const LONGEST_GAP_BITS: f64 = 30_000.0;

/// About what one operation of lazy arithmetic keeps.
const NODE_BYTES: f64 = 1000.0;

/// The sign at a point that has a coordinate for each letter that occurs.
pub(super) fn sign_at(ctx: &Context, poly: &MultiPoly, point: &[&Real]) -> Result<i8> {
    let coordinates =
        poly.degrees().into_iter().zip(point).map(|(degree, &x)| Coordinate::new(ctx, x, degree));
    let coordinates = coordinates.collect::<Result<Vec<_>>>()?;
    if let Some(sign) = Rounded::new(poly).sign(&coordinates.iter().collect::<Vec<_>>()) {
        return Ok(sign);
    }
    if let Some(known) = point.iter().map(|x| x.known_polynomial()).collect::<Option<Vec<_>>>()
        && let gap @ ..=SHORT_GAP_BITS = gap_bits(poly, known.iter().map(|each| &**each).enumerate())
    {
        return sign_by_gap(ctx, poly, point, gap);
    }
    if let Some(sign) = enclose(ctx, poly, point, FIRST_BITS)?.sign() {
        return Ok(sign);
    }
    let exact = Specialised::new(ctx, poly, point, None)?;
    let left: Vec<_> = exact.irrational.iter().filter(|(letter, _)| exact.poly.degree(*letter) > 0).collect();
    if let [(letter, _)] = left[..] {
        return Poly::from(exact.poly.to_dense(ctx, *letter)?).sign_at(ctx, point[*letter]);
    }
    let poly = exact.reduced(ctx, exact.poly.copy(ctx)?)?;
    let _held = ctx.hold("the polynomial at a point", poly.bytes())?;
    let mut gap =
        gap_bits(&poly, exact.irrational.iter().map(|(letter, minimal)| (*letter, &**minimal.numer())));
    if let [&(first, _), (second, minimal)] = left[..]
        && gap > LONGEST_GAP_BITS
        && enclose(ctx, &poly, point, 8 * FIRST_BITS)?.sign().is_none()
    {
        let plane = poly.swapped(ctx, first)?.merged(ctx, *second, 1)?;
        if vanishes_by_gcd(ctx, &plane, [point[first], point[*second]], minimal)? {
            return Ok(0);
        }
        gap = f64::INFINITY;
    }
    sign_by_gap(ctx, &poly, point, gap)
}

/// A number b such that the value is 0 or over 2⁻ᵇ in size, given a polynomial for the coordinate of each letter that occurs.
///
/// Let coordinate i have the degree dᵢ and Mahler's measure Mᵢ, and let `poly` have the degree nᵢ in it. Their field has
/// a degree D ≤ ∏dᵢ. By the product formula, a value that is not 0 is at least L^(1−D)·∏Mᵢ^(−D·nᵢ/dᵢ) in size, where L is
/// the sum of the sizes of the coefficients. A multiple of a minimal polynomial has no lower degree or measure, so it
/// only raises b. The margin covers the roundings.
fn gap_bits<'a>(poly: &MultiPoly, coordinates: impl Iterator<Item = (usize, &'a IntPoly)>) -> f64 {
    let (mut degree, mut height) = (1.0, poly.bits() as f64 + float::ceil_log2(poly.terms().len()) as f64);
    let degrees = poly.degrees();
    for (letter, own) in coordinates.filter(|(letter, _)| degrees.get(*letter) > Some(&0)) {
        degree *= own.degree() as f64;
        height += degrees[letter] as f64 * log_measure(own) / own.degree() as f64;
    }
    1.001 * degree * height + 1.0
}

/// The sign of a value that is 0 or over 2^−`gap` in size.
fn sign_by_gap(ctx: &Context, poly: &MultiPoly, point: &[&Real], gap: f64) -> Result<i8> {
    // The first attempt often suffices for a small gap, since it leaves room for the size of the terms.
    let mut bits = (gap + poly.bits() as f64 + 64.0).min(8.0 * FIRST_BITS as f64) as i64;
    loop {
        ctx.reserve_number("the working precision", bits as f64)?;
        let value = enclose(ctx, poly, point, bits)?;
        let missing = value.magnitude() as f64 + gap;
        match value.sign() {
            Some(sign) => return Ok(sign),
            None if missing <= 0.0 => return Ok(0),
            None => bits += (missing + 16.0).min(7.0 * bits as f64) as i64,
        }
    }
}

/// The value at a point. A zero is found here, and any other value is left to lazy arithmetic.
fn value_at(ctx: &Context, poly: &MultiPoly, point: &[&Real]) -> Result<Real> {
    if sign_at(ctx, poly, point)? == 0 {
        return Ok(0.into());
    }
    if let Some(only) = poly.width().checked_sub(1).filter(|&last| poly.is_in(last)) {
        return Poly::from(poly.to_dense(ctx, only)?).eval(ctx, point[only]);
    }
    let (mut sum, mut held) = (Real::from(0), ctx.hold("the value", 0.0)?);
    for (powers, c) in poly.terms() {
        let mut term = Real::from(c.clone());
        for (x, &power) in point.iter().zip(powers).filter(|(_, power)| **power > 0) {
            term = term.mul(ctx, &x.pow(ctx, power.into())?)?;
            held.add(NODE_BYTES + term.own_bytes())?;
        }
        sum = sum.add(ctx, &term)?;
    }
    Ok(sum)
}

/// The roots in the letter `free`, whose coordinate is ignored; `None` if the polynomial vanishes at the point.
pub(super) fn roots_at(
    ctx: &Context,
    poly: &MultiPoly,
    point: &[&Real],
    free: usize,
    range: (Bound<&Real>, Bound<&Real>),
) -> Result<Option<Roots>> {
    let len = poly.degree(free) + 1;
    let _held = ctx.hold("the coefficients", 3.0 * poly.bytes() + 2.0 * (len * size_of::<Real>()) as f64)?;
    let (mut values, mut present) = (ctx.filled(Real::from(0), len)?, MultiPoly::ZERO);
    for (power, c) in poly.coeffs(ctx, free)? {
        values[power] = value_at(ctx, &c, point)?;
        if values[power].sign(ctx)? != 0 {
            present.add(ctx, &MultiPoly::letter_power(free, power).mul(ctx, &c)?)?;
        }
    }
    let (section, interval) = (AlgebraicPoly::new(ctx, values)?, Interval::new(ctx, &range)?);
    let Some(degree) = section.degree() else { return Ok(None) };
    if section.as_rational().is_some() || degree == 0 {
        return section.roots(ctx, range).map(Some);
    }
    if let Some(roots) =
        section.simple_roots(ctx, interval, 64..=2 * FIRST_BITS.max(degree.min(4096) as i64 * 8))?
    {
        return Ok(Some(roots));
    }
    let exact = Specialised::new(ctx, &present, point, Some(free))?;
    let (norm, coeffs) = (exact.norm(ctx)?, exact.poly.coeffs(ctx, free)?);
    let norm = Poly::from(norm.to_dense(ctx, free)?.normalized(ctx)?);
    let _held = ctx.hold_copies("the norm", norm.bytes())?;
    let mut candidates = Vec::new();
    for root in isolated(ctx, norm.numer())? {
        candidates.extend(interval.contains(ctx, &number(&root))?.then_some(root));
    }
    let enclosed = |bits| enclose_coeffs(ctx, &coeffs, point, bits);
    Ok(Some(Roots::from_isolated(roots_among(ctx, norm.numer(), candidates, &enclosed)?)))
}

/// The sign at a point where the value is not 0.
pub(super) fn nonzero_sign(ctx: &Context, poly: &MultiPoly, point: &[&Real]) -> Result<i8> {
    with_rising_precision(ctx, |bits| Ok(enclose(ctx, poly, point, bits)?.sign()))
}

impl MPoly {
    /// Refuses a point that has too many coordinates, or none for a variable that occurs.
    fn check_point(&self, given: usize, free: Option<usize>) -> Result<()> {
        let places = self.variables().len() - usize::from(free.is_some());
        if given > places {
            return Err(Error::argument(format!(
                "the point has {given} coordinates, and at most {places} are needed"
            )));
        }
        let is_missing =
            |&i: &usize| Some(i) != free && i - usize::from(free.is_some_and(|free| free < i)) >= given;
        match self.occurring().into_iter().find(is_missing) {
            Some(i) => {
                Err(Error::argument(format!("the point has no coordinate for {}", self.variables()[i])))
            }
            None => Ok(()),
        }
    }

    /// The sign of the value at a point: −1, 0 or 1. `point[i]` belongs to variable i, and last ones that do not
    /// occur may be left out.
    ///
    /// ```
    /// use sturm::{Context, MPoly, Real};
    ///
    /// let ctx = Context::new();
    /// let point = [2, 3, 6].map(|n| Real::from(n).sqrt(&ctx).unwrap());
    /// assert_eq!(MPoly::parse(&ctx, "x*y - z", &["x", "y", "z"])?.sign_at(&ctx, &point)?, 0);
    /// # Ok::<(), sturm::Error>(())
    /// ```
    pub fn sign_at(&self, ctx: &Context, point: &[Real]) -> Result<i8> {
        self.sign_at_refs(ctx, &point.iter().collect::<Vec<_>>())
    }

    /// The numbers are borrowed, so that they keep their refinement.
    pub(crate) fn sign_at_refs(&self, ctx: &Context, point: &[&Real]) -> Result<i8> {
        ctx.call(|| self.check_point(point.len(), None).and_then(|()| sign_at(ctx, self.numer(), point)))
    }

    /// The exact value at a point. [`MPoly::sign_at`] costs less.
    pub fn eval(&self, ctx: &Context, point: &[Real]) -> Result<Real> {
        self.eval_refs(ctx, &point.iter().collect::<Vec<_>>())
    }

    pub(crate) fn eval_refs(&self, ctx: &Context, point: &[&Real]) -> Result<Real> {
        ctx.call(|| {
            self.check_point(point.len(), None)?;
            value_at(ctx, self.numer(), point)?.div(ctx, &self.denom().clone().into())
        })
    }

    /// The distinct real roots in one variable and in a range, with their multiplicities, where the other variables
    /// take the values of `point` in order. It is an [`Error::Domain`] if the polynomial vanishes there.
    pub fn roots_at(
        &self,
        ctx: &Context,
        variable: usize,
        point: &[Real],
        range: impl RangeBounds<Real>,
    ) -> Result<Roots> {
        self.roots_at_refs(ctx, variable, point.iter().collect(), (range.start_bound(), range.end_bound()))
    }

    pub(crate) fn roots_at_refs(
        &self,
        ctx: &Context,
        variable: usize,
        point: Vec<&Real>,
        range: (Bound<&Real>, Bound<&Real>),
    ) -> Result<Roots> {
        ctx.call(|| {
            self.check_variable(variable)?;
            self.check_point(point.len(), Some(variable))?;
            let (unused, mut point) = (Real::from(0), point);
            if variable <= point.len() {
                point.insert(variable, &unused);
            }
            roots_at(ctx, self.numer(), &point, variable, range)?.ok_or_else(|| {
                let name = &self.variables()[variable];
                Error::domain(format!(
                    "the polynomial is zero at this point, so every {name} is a root of it"
                ))
            })
        })
    }
}
