//! Exact comparison: by doubles and intervals first, and by algebra only on a near tie.
//!
//! Numbers that first differ at bit b cost refinement to O(b) bits. Equal or very close ones also cost one gcd of
//! their polynomials. `lazy::decide` compares lazy numbers.

use std::cmp::Ordering;
use std::sync::Arc;

use num_rational::BigRational;
use num_traits::Zero;

use super::lazy::Node;
use super::number::{Real, Repr};
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::refine::Root;

/// Numbers that agree to this many bits are tested for equality before more refinement.
pub(super) const TIE_BITS: i64 = 100;

impl Real {
    /// The exact order of two numbers.
    pub fn compare(&self, ctx: &Context, other: &Self) -> Result<Ordering> {
        ctx.call(|| match (&self.0, &other.0) {
            (Repr::Rational(a), Repr::Rational(b)) => compare_rationals(ctx, a, b),
            (Repr::Algebraic(a), Repr::Rational(b)) => a.refine(ctx, |a| compare_with_rational(ctx, a, b)),
            (Repr::Lazy(a), _) if let Some(a) = a.known_explicit() => a.compare(ctx, other),
            (_, Repr::Lazy(b)) if let Some(b) = b.known_explicit() => self.compare(ctx, &b),
            (Repr::Lazy(a), Repr::Rational(b)) if b.is_zero() => Ok(a.sign(ctx)?.cmp(&0)),
            (Repr::Lazy(_), _) if self.is_copy_of(other) => Ok(Ordering::Equal),
            (Repr::Lazy(_), _) => Ok(Node::sign_of_difference(ctx, self, other)?.cmp(&0)),
            (Repr::Rational(_), Repr::Algebraic(_)) | (_, Repr::Lazy(_)) => {
                other.compare(ctx, self).map(Ordering::reverse)
            }
            (Repr::Algebraic(a), Repr::Algebraic(b)) => {
                // Rounding keeps order, so doubles that differ decide.
                let by_doubles = a.nearest(ctx)?.partial_cmp(&b.nearest(ctx)?).filter(|order| order.is_ne());
                match by_doubles.or_else(|| order_if_apart(&a.root, &b.root)) {
                    Some(order) => Ok(order),
                    None => a.refine(ctx, |a| b.refine(ctx, |b| compare_roots(ctx, a, b))),
                }
            }
        })
    }

    /// −1, 0 or 1.
    pub fn sign(&self, ctx: &Context) -> Result<i8> {
        Ok(self.compare(ctx, &Self::from(0))? as i8)
    }
}

fn compare_rationals(ctx: &Context, a: &BigRational, b: &BigRational) -> Result<Ordering> {
    Ok(bigint::mul(ctx, a.numer(), b.denom())?.cmp(&bigint::mul(ctx, b.numer(), a.denom())?))
}

pub(super) fn compare_with_rational(ctx: &Context, root: &mut Root, x: &BigRational) -> Result<Ordering> {
    if let Some(x) = Dyadic::from_rational(x) {
        return root.compare(ctx, &x);
    }
    if compare_rationals(ctx, &root.bracket.lo.to_rational(), x)?.is_gt() {
        return Ok(Ordering::Greater);
    }
    if compare_rationals(ctx, &root.bracket.hi.to_rational(), x)?.is_lt() {
        return Ok(Ordering::Less);
    }
    Ok((root.poly.sign_at_rational(ctx, x)? * root.bracket.sign_lo).cmp(&0))
}

fn order_if_apart(a: &Root, b: &Root) -> Option<Ordering> {
    (a.bracket.hi < b.bracket.lo)
        .then_some(Ordering::Less)
        .or((b.bracket.hi < a.bracket.lo).then_some(Ordering::Greater))
}

fn compare_roots(ctx: &Context, a: &mut Root, b: &mut Root) -> Result<Ordering> {
    let (mut bits, mut may_be_equal) = (TIE_BITS / 2, true);
    loop {
        if let Some(order) = order_if_apart(a, b) {
            return Ok(order);
        }
        if b.bracket.is_point() {
            return a.compare(ctx, &b.bracket.lo);
        }
        if a.bracket.is_point() {
            return b.compare(ctx, &a.bracket.lo).map(Ordering::reverse);
        }
        if may_be_equal && (bits > TIE_BITS || a.poly == b.poly) {
            if are_equal(ctx, a, b)? {
                return Ok(Ordering::Equal);
            }
            may_be_equal = false;
        }
        a.narrow_relative(ctx, bits)?;
        b.narrow_relative(ctx, bits)?;
        bits *= 2;
    }
}

/// A root of the gcd in both brackets is each number, and is simple. The ends of the overlap are ends of the
/// brackets, so the gcd is not zero there. Hence the numbers are equal exactly if it changes sign.
fn are_equal(ctx: &Context, a: &Root, b: &Root) -> Result<bool> {
    let common = if a.poly == b.poly { a.poly.clone() } else { Arc::new(a.poly.gcd(ctx, &b.poly)?) };
    let (lo, hi) = ((&a.bracket.lo).max(&b.bracket.lo), (&a.bracket.hi).min(&b.bracket.hi));
    Ok(common.sign_at(ctx, lo)? != common.sign_at(ctx, hi)?)
}
