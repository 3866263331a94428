//! Exact bisection by Descartes' rule (Collins and Akritas, 1976).
//!
//! Q has at most as many roots in (0, 1) as (1 + x)ⁿ·Q(1/(1 + x)) has sign variations, and as many modulo 2. Each
//! interval costs two Taylor shifts by 1, on coefficients that grow by n bits with each halving.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::isolate::isolated::{Isolated, simple};
use crate::isolate::range::SearchRange;
use crate::poly::IntPoly;
use crate::refine::Bracket;
use crate::sign::sign_of;

/// The interval from `lo` of width 2^`scale`, and a positive multiple of P on it with that mapped to [0, 1].
struct LocalPoly {
    lo: Dyadic,
    scale: i64,
    local: IntPoly,
}

/// The roots of a square-free polynomial: all those in the range, and perhaps others.
pub(crate) fn isolate(ctx: &Context, poly: &Arc<IntPoly>, range: &SearchRange) -> Result<Vec<Isolated>> {
    let one = BigInt::one();
    let scale = poly.root_bound();
    let right = poly.dilated(ctx, scale)?;
    let left = right.copy(ctx)?.shifted(ctx, &-&one)?;
    let mut pending = vec![
        LocalPoly { lo: Dyadic::ZERO, scale, local: right },
        LocalPoly { lo: -Dyadic::pow2(scale), scale, local: left },
    ];
    let mut brackets = Vec::new();
    // A root on a bisection point is reported by the intervals that start there, once.
    let mut last_point = None;
    while let Some(LocalPoly { lo, scale, local }) = pending.pop() {
        let hi = &lo + &Dyadic::pow2(scale);
        if !range.meets(&lo, &hi) {
            continue;
        }
        let waiting: f64 = pending.iter().map(|each| each.local.bytes()).sum();
        let mut held = ctx.hold("exact bisection", waiting + 2.0 * local.bytes())?;
        let sign_lo = sign_of(local.coeff(0));
        if sign_lo == 0 && last_point.replace(lo.clone()).as_ref() != Some(&lo) {
            brackets.push(Bracket::point(lo.clone()));
        }
        let mapped = local.reversed(ctx)?.shifted(ctx, &one)?;
        match mapped.variations() {
            0 => {}
            1 if sign_lo != 0 && !mapped.coeff(0).is_zero() => brackets.push(Bracket { lo, hi, sign_lo }),
            _ => {
                let left = local.dilated(ctx, -1)?;
                held.add(mapped.bytes() + left.bytes())?;
                let right = left.copy(ctx)?.shifted(ctx, &one)?;
                let scale = scale - 1;
                pending.extend([
                    LocalPoly { lo: lo.midpoint(&hi), scale, local: right },
                    LocalPoly { lo, scale, local: left },
                ]);
            }
        }
    }
    Ok(simple(poly, brackets))
}
