//! Rational roots by Bézout's test (Gergonne 1822).
//!
//! A rational root times the leading coefficient is an integer. So a real root, once known well enough, has one
//! candidate, and no coefficient is ever factored.

use std::sync::Arc;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::arith::big;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::isolate::{self, Isolated, Method, Window};
use crate::poly::IntPoly;
use crate::refine::{Bracket, Root};

impl IntPoly {
    /// The rational roots of a nonzero polynomial, ascending, each as the root of its linear factor.
    pub fn rational_roots(self: &Arc<Self>, ctx: &Context) -> Result<Vec<Isolated>> {
        keep_rational(ctx, isolate::isolate(ctx, self, &Window::LINE, Method::Auto)?)
    }
}

/// Those of the roots that are rational, each as the root of its linear factor, in the same bracket.
pub(crate) fn keep_rational(ctx: &Context, roots: Vec<Isolated>) -> Result<Vec<Isolated>> {
    let mut kept = Vec::new();
    for Isolated { root, multiplicity } in roots {
        let Some(x) = candidate(ctx, root.clone())? else { continue };
        if passes_bezout(ctx, &root.poly, &x)? {
            let linear = Arc::new(IntPoly::new(vec![-x.numer(), x.denom().clone()]));
            let bracket = Bracket { sign_lo: -root.bracket.sign_lo.abs(), ..root.bracket };
            kept.push(Isolated { root: Root::new(linear, bracket), multiplicity });
        }
    }
    Ok(kept)
}

/// The one multiple of 1/lead that may be the root.
fn candidate(ctx: &Context, mut root: Root) -> Result<Option<BigRational>> {
    let lead = root.poly.lead().abs();
    root.narrow(ctx, -(lead.bits() as i64))?;
    let times_lead = |end: &Dyadic| Ok(Dyadic::new(big::mul(ctx, end.mantissa(), &lead)?, end.exponent()));
    let (lo, hi): (Dyadic, Dyadic) = (times_lead(&root.bracket.lo)?, times_lead(&root.bracket.hi)?);
    (hi.floor_to(0) >= lo).then(|| big::ratio(ctx, &hi.floor_units(0), &lead)).transpose()
}

/// Divides by p − qx from the constant up: gᵢ = (fᵢ + q·gᵢ₋₁)/p. For a root every gᵢ is an integer and the last is
/// 0, and most other numbers fail at the first step. Where |q| > |p| it starts from the lead, so that the gᵢ
/// stay short.
fn passes_bezout(ctx: &Context, poly: &IntPoly, x: &BigRational) -> Result<bool> {
    let from_constant = x.numer().magnitude() >= x.denom().magnitude();
    let (p, q) = if from_constant { (x.numer(), x.denom()) } else { (x.denom(), x.numer()) };
    let mut carry = BigInt::ZERO;
    for i in 0..=poly.degree() {
        let c = poly.coeff(if from_constant { i } else { poly.degree() - i });
        let (quotient, rest) = big::div_floor(ctx, &(big::mul(ctx, q, &carry)? + c), p)?;
        if !rest.is_zero() {
            return Ok(false);
        }
        carry = quotient;
    }
    Ok(carry.is_zero())
}
