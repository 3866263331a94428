//! A root in a bracket, and how to narrow it.

use std::cmp::Ordering;
use std::sync::Arc;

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

    pub fn width(&self) -> Dyadic {
        &self.hi - &self.lo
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
}

impl Root {
    pub fn new(poly: Arc<IntPoly>, bracket: Bracket) -> Self {
        Self { poly, bracket }
    }

    /// Compares the root with `x`, and cuts the bracket there.
    pub fn compare(&mut self, ctx: &Context, x: &Dyadic) -> Result<Ordering> {
        Ok(if self.bracket.is_point() {
            self.bracket.lo.cmp(x)
        } else if *x <= self.bracket.lo {
            Ordering::Greater
        } else if *x >= self.bracket.hi {
            Ordering::Less
        } else {
            self.bracket.cut(x.clone(), self.poly.sign_at(ctx, x)?)
        })
    }

    /// Narrows the bracket to a width under 2^`unit`.
    pub fn narrow(&mut self, ctx: &Context, unit: i64) -> Result<()> {
        while self.bracket.width().magnitude() > unit {
            ctx.check()?;
            self.compare(ctx, &self.bracket.lo.midpoint(&self.bracket.hi))?;
        }
        Ok(())
    }

    /// Narrows the bracket to a single point, or to a width under 2^−`bits` times each of its ends.
    pub fn narrow_relative(&mut self, ctx: &Context, bits: i64) -> Result<()> {
        self.compare(ctx, &Dyadic::ZERO)?;
        while !self.bracket.is_point() {
            let least = self.bracket.lo.magnitude().min(self.bracket.hi.magnitude());
            let width = self.bracket.width().magnitude();
            if width < least - bits {
                break;
            }
            self.narrow(ctx, width - 1)?;
        }
        Ok(())
    }

    /// The nearest double, where machine arithmetic can prove it.
    pub fn quick_f64(&self) -> Option<f64> {
        None
    }
}

impl IntPoly {
    /// The sign at a dyadic point, with no more precision than it needs.
    pub fn sign_at(&self, ctx: &Context, x: &Dyadic) -> Result<i8> {
        self.exact_sign_at(ctx, &x.to_rational())
    }

    /// A number within 2^`unit` of the value at `x`.
    pub fn approximate(&self, ctx: &Context, x: &Dyadic, _unit: i64) -> Result<Dyadic> {
        let point = x.to_rational();
        let value = self.eval_homogeneous(ctx, point.numer(), point.denom())?;
        Ok(Dyadic::new(value, x.exponent().min(0) * self.degree() as i64))
    }

    /// An e with |P′| < 2^e at every point no farther from 0 than `x`.
    pub fn slope_bound(&self, x: &Dyadic) -> i64 {
        let degree_bits = crate::arith::float::ceil_log2(self.degree() + 1);
        self.bits() as i64 + 2 * degree_bits + x.magnitude().max(0) * self.degree() as i64
    }
}

impl IntPoly {
    /// The sign on all of [`lo`, `hi`], if the value at `lo` is too large for the slope to undo.
    pub fn sign_throughout(&self, ctx: &Context, lo: &Dyadic, hi: &Dyadic) -> Result<Option<i8>> {
        let drift = self.slope_bound(&lo.abs().max(hi.abs())) + (hi - lo).magnitude();
        let value = self.approximate(ctx, lo, drift)?;
        // |value| ≥ 2^(drift+1), and the error and the drift are each under half of that.
        Ok((value.magnitude() > drift + 1).then(|| value.sign()))
    }

    /// The sign at a fraction, with no more precision than it needs.
    pub fn sign_at_rational(&self, ctx: &Context, x: &num_rational::BigRational) -> Result<i8> {
        self.exact_sign_at(ctx, x)
    }
}
