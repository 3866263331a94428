//! Newton's method with a precision that doubles, where a bound on |P″| proves every step.
//!
//! The point, the values and the reciprocal of the slope stay on the evaluator's stack. So a step converts nothing,
//! allocates nothing and divides nothing.

use super::Bracket;
use crate::arith::dyadic::Dyadic;
use crate::bigint::radix52;
use crate::context::Context;
use crate::error::Result;
use crate::float::ceil_log2;
use crate::poly::eval::horner::{Horner, Point};

const DIGIT: i64 = radix52::BITS as i64;
/// A step takes an accuracy of a bits to 2a − LOSS.
const LOSS: i64 = 10;
/// A step is taken only if it reaches this accuracy.
const LEAST_ACCURACY: i64 = 3 * LOSS;
/// The ends must share this many bits more than the degree has. No term then changes by 1% near the bracket.
const LEAST_SHARED_BITS: i64 = 14;

/// Takes steps toward a width under 2^`unit` for as long as they are proved. Returns whether it took any. `slope` is
/// about log₂|P′|, if that is known.
///
/// Let |P″| < 2^`curvature` near the bracket, and let the root be x + h with |h| < 2^`width`. By Taylor's theorem
/// |P(x) + P′(x)·h| < 2^(`curvature` − 1 + 2·`width`). That bound, the error of P(x), and |h| times the error of
/// P′(x) are each at most 2^`error`. So with the computed values v and d, |h + v/d| < 2^(`error` + 2)/|d|, which is
/// at most 2^`radius`. The quotient and the cut of the new point each add less than that again.
pub(super) fn narrow(
    ctx: &Context,
    horner: &mut Horner<'_>,
    bracket: &mut Bracket,
    unit: i64,
    slope: Option<i64>,
) -> Result<bool> {
    let (poly, start, mut width) = (horner.poly, &bracket.lo, bracket.width_bits() + 1);
    let (size, negative) = (start.magnitude(), start.sign() < 0);
    if size - width < LEAST_SHARED_BITS + ceil_log2(poly.degree()) {
        return Ok(false);
    }
    let log = poly.log_for_terms(start)?;
    let (mark, [steepest, curvature]) = (horner.begin(ctx)?, horner.derivative_bounds(log));
    let first = horner.stack.push_dyadic(start, ((size - width) / DIGIT) as usize + 3);
    let mut x = Point { size: first, negative, log };
    let mut slope = match slope {
        Some(slope) => slope,
        // If |P′| is not clearly above 2^least, no step could be proved yet, or a secant will measure it.
        None => {
            let least = (curvature + width).max(steepest + width - size - 64);
            let [(slope, _)] = horner.on_stack(ctx, x, [(1, least)])?;
            match horner.stack.magnitude(slope) {
                slope if slope <= least + 2 => return Ok(false),
                slope => slope,
            }
        }
    };
    let mut inverse = None;
    // The accuracy of a bracket is log₂(|P′/P″|/its width). Each step aims at the accuracy from which doubling
    // reaches the target with nothing wasted.
    while let most @ LEAST_ACCURACY.. = 2 * (slope - curvature - width) - LOSS
        && width > unit
    {
        let mut accuracy = slope - curvature - unit;
        while accuracy > most {
            accuracy = (accuracy + LOSS + 3) / 2;
        }
        let error = (2 * slope - curvature - accuracy - 8).max(curvature - 1 + 2 * width);
        let [(value, is_below), (divisor, falls)] =
            horner.on_stack(ctx, x, [(0, error), (1, error - width)])?;
        let (stack, one) = (&mut horner.stack, horner.one);
        slope = stack.magnitude(divisor);
        let radius = error + 3 - slope;
        if radius + 4 >= width {
            break;
        }
        let bits = (stack.magnitude(value) - slope + 2 - radius).max(width - radius);
        let _held = ctx.hold("a quotient", 1.5 * bits as f64)?;
        let (better, top) = (stack.reciprocal(ctx, divisor, inverse, one, bits)?, stack.mark());
        stack.add(x.size, one, false);
        stack.add(value, better, (is_below != falls) == negative);
        let (next, _) = stack.sum(ctx, radius.div_euclid(DIGIT) - 3, top)?;
        let [better, next] = stack.keep(mark, [(better, i64::MIN), (next, radius.div_euclid(DIGIT))]);
        (x.size, inverse, width) = (next, Some(better), radius + 4);
    }
    if inverse.is_some() {
        let (x, reach) =
            (horner.stack.to_dyadic(x.size, negative, i64::MIN / 2), Dyadic::small(3, width - 4));
        bracket.meet(&x - &reach, &x + &reach);
    }
    Ok(inverse.is_some())
}
