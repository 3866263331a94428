//! Signs of a polynomial at a point, as far as doubles and intervals can prove them.

use std::collections::BTreeMap;

use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float;
use crate::mpoly::MultiPoly;
use crate::real::{DyadicInterval, Real};

/// Doubles are tried up to this degree in a variable, and this many terms.
const QUICK_SIZE: usize = 1 << 14;

/// No term may differ from the largest coefficient by more bits than this, so that none overflows or underflows.
const QUICK_RANGE: i64 = 900;

/// The precision that is tried after doubles.
pub(super) const FIRST_BITS: i64 = 128;

/// A number, with its powers in doubles.
pub(super) struct Coordinate {
    pub number: Real,
    powers: Vec<f64>,
    /// Every power is 0, or lies between 2^−`range` and 2^`range`.
    range: i64,
}

impl Coordinate {
    /// For polynomials of up to this degree in it.
    pub fn new(ctx: &Context, number: &Real, degree: usize) -> Result<Self> {
        let (mut powers, mut range) = (vec![1.0], if degree == 0 { 0 } else { QUICK_RANGE + 1 });
        if (1..=QUICK_SIZE).contains(&degree) {
            let x = number.to_f64(ctx)?;
            ctx.reserve("powers of a coordinate", 8.0 * degree as f64)?;
            powers = std::iter::successors(Some(1.0), |power| Some(power * x)).take(degree + 1).collect();
            if powers[degree].is_normal() {
                range = float::exponent(powers[degree]).abs() + 1;
            } else if x == 0.0 && number.sign(ctx)? == 0 {
                range = 0;
            }
        }
        Ok(Self { number: number.clone(), powers, range })
    }

    /// About how many bytes it holds, beside a polynomial that it may share.
    pub fn bytes(&self) -> f64 {
        2.0 * (size_of::<Self>() as f64 + self.number.own_bytes()) + 8.0 * self.powers.len() as f64
    }
}

/// A polynomial, with a positive multiple of it in doubles.
pub(super) struct Rounded<'a> {
    pub poly: &'a MultiPoly,
    terms: Vec<(f64, &'a [u32])>,
    /// Every coefficient lies between 2^−`range` and 1 in size.
    range: i64,
    /// The relative error of a value, against the sum of its terms' sizes.
    error: f64,
}

impl<'a> Rounded<'a> {
    /// With U for the unit roundoff, a coefficient has a relative error of 1.01·U, and a power xᵉ one of 2e·U from
    /// the point and the products. Each factor of a term and each addition brings U more. Twice their sum covers
    /// the terms of second order, and the rounding of the bound itself.
    pub fn new(poly: &'a MultiPoly) -> Self {
        let (top, count) = (poly.bits() as i64, poly.terms().len());
        let (mut terms, mut range) = (Vec::new(), if count > QUICK_SIZE { QUICK_RANGE + 1 } else { 0 });
        for (powers, c) in poly.terms().filter(|_| count <= QUICK_SIZE) {
            let (fraction, bits) = float::split(c);
            range = range.max(top - bits + 1);
            terms.push((fraction * float::pow2_or_zero(bits - top), &powers[..]));
        }
        let error = 2.0 * (2 + 2 * poly.total_degree() + poly.width() + count) as f64 * float::U;
        Self { poly, terms, range, error }
    }

    /// The sign, if doubles prove that it is not 0.
    pub fn sign(&self, point: &[&Coordinate]) -> Option<i8> {
        if self.range + point.iter().map(|x| x.range).sum::<i64>() > QUICK_RANGE {
            return None;
        }
        let (mut value, mut size) = (0.0_f64, 0.0);
        for &(c, powers) in &self.terms {
            let term = powers.iter().zip(point).fold(c, |term, (&power, x)| term * x.powers[power as usize]);
            (value, size) = (value + term, size + term.abs());
        }
        (value.abs() > self.error * size).then_some(if value > 0.0 { 1 } else { -1 })
    }

    /// Whether the value is not proved nonzero: by doubles, or with `bits` by intervals.
    pub fn may_vanish(&self, ctx: &Context, point: &[&Coordinate], bits: Option<i64>) -> Result<bool> {
        ctx.pass_over(64 * self.terms.len() as u64)?;
        let Some(bits) = bits else { return Ok(self.sign(point).is_none()) };
        let numbers: Vec<&Real> = point.iter().map(|x| &x.number).collect();
        Ok(enclose(ctx, self.poly, &numbers, bits)?.least_magnitude().is_none())
    }
}

/// An interval around a number, a few times 2^−`bits` wide. It may depend on earlier refinement.
pub(super) fn around(ctx: &Context, x: &Real, bits: i64) -> Result<DyadicInterval> {
    let (lo, hi) = x.bounds(ctx, -bits)?;
    Ok(DyadicInterval { lo: lo.floor_to(-bits), hi: hi.ceil_to(-bits) })
}

/// An interval around the value at a point. It shrinks to the value as `bits` rises.
pub(super) fn enclose(ctx: &Context, poly: &MultiPoly, point: &[&Real], bits: i64) -> Result<DyadicInterval> {
    let mut held = ctx.hold("a value", (point.len() + 8) as f64 * bits as f64 / 2.0)?;
    let mut tables = vec![BTreeMap::<u32, DyadicInterval>::new(); point.len()];
    for (powers, _) in poly.terms() {
        ctx.tick()?;
        for (table, &power) in tables.iter_mut().zip(powers).filter(|(_, power)| **power > 0) {
            if table.insert(power, DyadicInterval::default()).is_none() {
                held.add(200.0 + bits as f64 / 4.0)?;
            }
        }
    }
    for (table, x) in tables.iter_mut().zip(point).filter(|(table, _)| !table.is_empty()) {
        let (x, mut below) = (around(ctx, x, bits)?, None::<(u32, &DyadicInterval)>);
        for (&power, slot) in table {
            *slot = match below {
                Some((lower, value)) => value.mul(ctx, &x.pow(ctx, (power - lower).into(), bits)?, bits)?,
                None => x.pow(ctx, power.into(), bits)?,
            };
            below = Some((power, slot));
        }
    }
    // Neighbouring terms share their first powers. `products` keeps the partial products of the last term.
    let (mut sum, mut products, mut last) =
        (DyadicInterval::default(), Vec::<(usize, DyadicInterval)>::new(), &[][..]);
    for (powers, c) in poly.terms() {
        let shared = powers.iter().zip(last).take_while(|(a, b)| a == b).count();
        products.retain(|&(letter, _)| letter < shared);
        for (letter, power) in powers.iter().enumerate().skip(shared).filter(|(_, power)| **power > 0) {
            let factor = &tables[letter][power];
            let product =
                products.last().map_or(Ok(factor.clone()), |(_, below)| below.mul(ctx, factor, bits))?;
            products.push((letter, product));
        }
        let c = DyadicInterval::from(Dyadic::from(c.clone()));
        let term = products.last().map_or(Ok(c.clone()), |(_, monomial)| monomial.mul(ctx, &c, bits))?;
        sum = sum.rounded_sum(&term, bits);
        last = powers;
    }
    Ok(sum)
}

/// [`enclose`] for each coefficient of the powers of a letter, ascending.
pub(super) fn enclose_coeffs(
    ctx: &Context,
    coeffs: &BTreeMap<usize, MultiPoly>,
    point: &[&Real],
    bits: i64,
) -> Result<Vec<DyadicInterval>> {
    let len = coeffs.last_key_value().map_or(0, |(power, _)| power + 1);
    let bytes = (len * size_of::<DyadicInterval>()) as f64 + coeffs.len() as f64 * bits as f64 / 4.0;
    let _held = ctx.hold("the coefficients", bytes)?;
    let mut enclosed = ctx.filled(DyadicInterval::default(), len)?;
    for (&power, c) in coeffs {
        enclosed[power] = enclose(ctx, c, point, bits)?;
    }
    Ok(enclosed)
}
