//! Exact bisection by Descartes' rule (Collins and Akritas): Q has at most as many roots in (0, 1) as
//! (1 + x)ⁿ·Q(1/(1 + x)) has sign variations, and as many modulo 2.

use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::isolate::{Isolated, SearchRange, root_bound, simple};
use crate::poly::IntPoly;
use crate::refine::Bracket;
use crate::sign::sign_of;

/// The interval from `lo` of width 2^`scale`, and a positive multiple of P on it with that mapped to [0, 1].
struct Node {
    lo: Dyadic,
    scale: i64,
    local: IntPoly,
}

/// The roots of a square-free polynomial: all those in the window, and perhaps others.
pub(crate) fn isolate(ctx: &Context, poly: &Arc<IntPoly>, window: &SearchRange) -> Result<Vec<Isolated>> {
    let one = BigInt::one();
    let scale = root_bound(poly);
    let right = dilated(ctx, poly, scale)?;
    let left = right.copy(ctx)?.shifted(ctx, &-&one)?;
    let mut pending = vec![
        Node { lo: Dyadic::ZERO, scale, local: right },
        Node { lo: -Dyadic::pow2(scale), scale, local: left },
    ];
    let mut brackets = Vec::new();
    // A root on a bisection point is reported by the nodes that start there, once.
    let mut last_point = None;
    while let Some(Node { lo, scale, local }) = pending.pop() {
        let hi = &lo + &Dyadic::pow2(scale);
        if !window.meets(&lo, &hi) {
            continue;
        }
        let waiting: f64 = pending.iter().map(|node| node.local.bytes()).sum();
        let mut held = ctx.hold("exact bisection", waiting + 2.0 * local.bytes())?;
        let sign_lo = sign_of(local.coeff(0));
        if sign_lo == 0 && last_point.replace(lo.clone()).as_ref() != Some(&lo) {
            brackets.push(Bracket::point(lo.clone()));
        }
        let projective = local.reversed(ctx)?.shifted(ctx, &one)?;
        match projective.variations() {
            0 => {}
            1 if sign_lo != 0 && !projective.coeff(0).is_zero() => brackets.push(Bracket { lo, hi, sign_lo }),
            _ => {
                let left = dilated(ctx, &local, -1)?;
                held.add(projective.bytes() + left.bytes())?;
                let right = left.copy(ctx)?.shifted(ctx, &one)?;
                let scale = scale - 1;
                pending.extend([
                    Node { lo: lo.midpoint(&hi), scale, local: right },
                    Node { lo, scale, local: left },
                ]);
            }
        }
    }
    Ok(simple(poly, brackets))
}

/// A positive multiple of P(2^`shift`·x) with integer coefficients, not all even.
fn dilated(ctx: &Context, poly: &IntPoly, shift: i64) -> Result<IntPoly> {
    let n = poly.degree() as f64;
    ctx.reserve_poly("exact bisection", n, n, poly.bits() as f64 + n * shift.abs() as f64)?;
    let twos = |(power, c): (usize, &BigInt)| c.trailing_zeros().unwrap_or(0) as i64 + shift * power as i64;
    let unit = poly.terms().map(twos).min().unwrap_or(0);
    let term = |(c, power): (&BigInt, i64)| {
        ctx.check().map(|()| Dyadic::new(c.clone(), shift * power).floor_units(unit))
    };
    poly.coeffs().iter().zip(0..).map(term).collect()
}
