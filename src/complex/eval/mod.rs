//! Values of a polynomial at complex points, to a given absolute error.
//!
//! `limbs` takes eight short points at once. A long point, or a sparse polynomial, goes through long products here.

mod limbs;

use std::cell::OnceCell;

use self::limbs::LimbPoly;
use super::number::Point;
use super::poly::GaussianPoly;
use crate::context::Context;
use crate::error::Result;
use crate::float::ceil_log2;
use crate::power::power;
use crate::simd::LANES;

/// A long product of moderate length takes about as long as the vector kernel does for operands whose lengths in bits
/// multiply to this.
const PRODUCT_AREA: f64 = 250_000.0;

/// A step of the vector kernel costs at least this much of that.
const LEAST_AREA: f64 = 15_000.0;

/// Values of this many steps or more in all are worth a thread.
const SHARED_WORK: usize = 1 << 16;

const WHAT: &str = "a value of the polynomial";

/// A point, and the exponent of the error that its value may have.
pub(super) type Request<'a> = (&'a Point, i64);

/// A polynomial made ready for many evaluations.
pub(super) struct Evaluator {
    pub poly: GaussianPoly,
    /// The power of each nonzero term, ascending, and a bound on the logarithm of its coefficient's size.
    terms: Vec<(usize, f64)>,
    limbs: OnceCell<LimbPoly>,
}

impl Evaluator {
    pub fn new(poly: GaussianPoly) -> Self {
        let bits = (0..=poly.degree()).map(|power| (power, poly.bits_at(power)));
        let terms = bits.filter(|term| term.1 > 0).map(|(power, bits)| (power, bits as f64 + 0.5)).collect();
        Self { poly, terms, limbs: OnceCell::new() }
    }

    /// An e for which every term is under 2^e in size, where |z| ≤ 2^`log`.
    pub fn largest_term(&self, log: f64) -> i64 {
        self.terms.iter().map(|&(power, bits)| (bits + power as f64 * log) as i64 + 2).max().unwrap_or(0)
    }

    /// A number within 2^`unit` of the value at `z`.
    pub fn value(&self, ctx: &Context, z: &Point, unit: i64) -> Result<Point> {
        Ok(self.values(ctx, &[(z, unit)])?.swap_remove(0))
    }

    pub fn values(&self, ctx: &Context, requests: &[Request<'_>]) -> Result<Vec<Point>> {
        let n = self.poly.degree();
        let mut values = vec![Point::ZERO; requests.len()];
        let products = self.terms.len() * (2 + ceil_log2(n / self.terms.len().max(1)) as usize);
        let budget = PRODUCT_AREA * (products * requests.len().min(LANES)) as f64 / (2 * n.max(1)) as f64;
        let suits_limbs = |z: &Point, unit: i64| {
            let bits = z.magnitude() - z.last_place();
            let area = || (bits * (self.largest_term(log_above(z)) - unit).min(8 * bits)) as f64;
            bits <= limbs::MOST_POINT_BITS
                && LEAST_AREA <= budget
                && (8.0 * (bits * bits) as f64 <= budget || area() <= budget)
        };
        let mut short = Vec::new();
        for (index, &(z, unit)) in requests.iter().enumerate() {
            if z.is_zero() {
                values[index] = self.poly.coeff_point(0);
            } else if !suits_limbs(z, unit) {
                values[index] = self.by_long_products(ctx, z, unit)?;
            } else {
                short.push((log_above(z), index));
            }
        }
        if short.is_empty() {
            return Ok(values);
        }
        // Points in one vector share their precision, so they should be of one size.
        ctx.merge_runs(&mut short, 1, |a, b| Ok(a.0 < b.0))?;
        let (mut groups, mut rest, mut most_bits) = (Vec::new(), &short[..], 0);
        while let Some(&(least, _)) = rest.first() {
            let is_alike = |other: &&(f64, usize)| other.0 - least <= (512.0 / n as f64).min(16.0);
            let group;
            (group, rest) = rest.split_at(rest.iter().take(LANES).take_while(is_alike).count());
            let (log, unit) = (group[group.len() - 1].0, group.iter().map(|each| requests[each.1].1).min());
            let unit = unit.unwrap_or_default();
            most_bits = most_bits.max(self.largest_term(log) - unit);
            groups.push((group, log, unit));
            ctx.check()?;
        }
        ctx.reserve_number(WHAT, most_bits as f64)?;
        let threads = ctx.threads().min(groups.len() * n / SHARED_WORK).max(1);
        let _held =
            ctx.hold(WHAT, most_bits as f64 * (32.0 * threads as f64 + requests.len() as f64 / 4.0))?;
        let limbs = match self.limbs.get() {
            Some(limbs) => limbs,
            None => LimbPoly::new(ctx, &self.poly).map(|made| self.limbs.get_or_init(|| made))?,
        };
        let found =
            ctx.map_in_order(&groups, groups.len() * n / SHARED_WORK, |ctx, &(group, log, unit)| {
                limbs.values(ctx, &group.iter().map(|each| requests[each.1].0).collect::<Vec<_>>(), log, unit)
            })?;
        for (each, value) in short.iter().zip(found.into_iter().flatten()) {
            values[each.1] = value;
        }
        Ok(values)
    }

    /// Horner's rule over the t nonzero terms, in floating point.
    ///
    /// Each truncation has a relative error δ < 2^(3/2 − `bits`). A term meets at most 2n of them in the powers of z,
    /// one in each of t products, and two in each of t sums. So the error is under 6(n + 1)·δ times the sum of the
    /// terms' sizes.
    fn by_long_products(&self, ctx: &Context, z: &Point, unit: i64) -> Result<Point> {
        let bits =
            (self.largest_term(log_above(z)) - unit).max(8) + 2 * ceil_log2(self.poly.degree() + 1) + 5;
        ctx.reserve_number(WHAT, 2.0 * bits as f64)?;
        let _held = ctx.hold(WHAT, 2.0 * bits as f64)?;
        let z = z.truncated(bits);
        let times = |a: &Point, b: &Point| Ok(a.product(ctx, b)?.truncated(bits));
        let raised = |value: Point, gap: usize| match gap {
            0 => Ok(value),
            1 => times(&value, &z),
            _ => times(&value, &power(&z, gap as u64, times)?),
        };
        let (mut value, mut above) = (Point::ZERO, self.poly.degree());
        for &(power, _) in self.terms.iter().rev() {
            let (product, coeff) = (raised(value, above - power)?, self.poly.coeff_point(power));
            let last = product.magnitude().max(coeff.magnitude()) - bits;
            (value, above) = (&product.floor_to(last) + &coeff.floor_to(last), power);
        }
        raised(value, above)
    }
}

/// An upper bound on log₂|z|, for a nonzero z.
pub(super) fn log_above(z: &Point) -> f64 {
    let log = z.rough().log2();
    log + 1e-11 + log.abs() * 1e-15
}
