//! The signs of all the derivatives at a point.
//!
//! The k-th derivative is Σ (aᵢ·i!)·xⁱ⁻ᵏ/(i − k)!, which doubles sum in O(t) operations for t terms. Where they leave
//! many signs open at a short fraction, an exact Taylor shift finds them all. Any others are found one by one.

use num_bigint::BigInt;
use num_traits::{One, Zero};

use crate::bigint;
use crate::chain::{Estimate, FilteredPoint, Rounded};
use crate::context::Context;
use crate::error::Result;
use crate::float::{self, pow2_or_zero};
use crate::poly::IntPoly;
use crate::real::Real;
use crate::sign::sign_of;

/// For each bit of the point, a shift costs about as much as this share of the derivatives do one by one.
const SHIFT_SHARE: f64 = 1.0 / 150.0;

/// The signs of P, P′, …, P⁽ⁿ⁾ at x, for a nonzero P.
pub(super) fn derivative_signs(ctx: &Context, poly: &IntPoly, x: &Real) -> Result<Vec<i8>> {
    let len = poly.coeffs().len();
    let _held = ctx.hold("the signs of the derivatives", 48.0 * len as f64)?;
    let signs = match FilteredPoint::new(ctx, x)?.rounded() {
        Some(x) if x.mantissa == 0.0 => return Ok(poly.coeffs().iter().map(sign_of).collect()),
        Some(x) if x.fits_power(len) => in_doubles(ctx, poly, x)?,
        _ => vec![None; len],
    };
    let open = signs.iter().filter(|sign| sign.is_none()).count();
    if open > 1
        && let Some(x) = x.to_rational(ctx)?
        && open as f64 > SHIFT_SHARE * len as f64 * x.numer().bits().max(x.denom().bits()) as f64
    {
        let shifted = poly.stretched(ctx, &BigInt::one(), x.denom())?.shifted(ctx, x.numer())?;
        return Ok(shifted.coeffs().iter().map(sign_of).collect());
    }
    // The last derivative that was needed, with its order.
    let mut last: Option<(usize, IntPoly)> = None;
    let complete = |(order, sign): (usize, Option<i8>)| {
        if let Some(sign) = sign {
            return Ok(sign);
        }
        let derivative = match last.take() {
            Some((before, lower)) if before + 1 == order => {
                lower.derivative(ctx)?.divided(ctx, &order.into())?
            }
            _ => divided_derivative(ctx, poly, order)?,
        };
        let _held = ctx.hold("a derivative", 2.0 * derivative.bytes())?;
        last.insert((order, derivative)).1.sign_at_real(ctx, x)
    };
    signs.into_iter().enumerate().map(complete).collect()
}

/// P⁽ᵏ⁾/k!, for an order k up to the degree.
pub(super) fn divided_derivative(ctx: &Context, poly: &IntPoly, order: usize) -> Result<IntPoly> {
    let n = poly.degree() as f64;
    let growth = n.min(order as f64 * n.log2());
    ctx.reserve_poly("a derivative", n, poly.terms().count() as f64, poly.bits() as f64 + growth)?;
    let mut coeffs = ctx.filled(BigInt::ZERO, poly.degree() - order + 1)?;
    // `binomial` is C(`reached`, k).
    let (mut binomial, mut reached) = (BigInt::one(), order);
    for (power, c) in poly.terms().filter(|&(power, _)| power >= order) {
        // Each factor costs the same, so a distant power starts afresh.
        let afresh = order < power - reached;
        if afresh {
            binomial = BigInt::one();
        }
        for i in 0..order.min(power - reached) {
            ctx.pass_over(4 * binomial.bits())?;
            let (up, down) =
                if afresh { (power - i, i + 1) } else { (reached + i + 1, reached + i + 1 - order) };
            binomial = binomial * up / down;
        }
        (coeffs[power - order], reached) = (bigint::mul(ctx, c, &binomial)?, power);
    }
    Ok(IntPoly::new(coeffs))
}

/// The factor aᵢ·i! has a relative error under (i + 3)·U, and xʲ/j! one under 6jU. Their product and the sum add
/// (n + 1)·U. The largest product is scaled to 1/4 or more, so what underflows is negligible.
fn in_doubles(ctx: &Context, poly: &IntPoly, x: Rounded) -> Result<Vec<Option<i8>>> {
    let len = poly.coeffs().len();
    let (mut factorial, mut power) = (Rounded::scaled(1.0, 0), Rounded::scaled(1.0, 0));
    let (mut terms, mut powers) = (Vec::new(), Vec::with_capacity(len));
    for (i, c) in poly.coeffs().iter().enumerate() {
        ctx.tick()?;
        if !c.is_zero() {
            let (fraction, bits) = float::split(c);
            terms.push((i, Rounded::scaled(fraction * factorial.mantissa, bits + factorial.exponent)));
        }
        powers.push(power);
        let next = (i + 1) as f64;
        factorial = Rounded::scaled(factorial.mantissa * next, factorial.exponent);
        power = Rounded::scaled(power.mantissa * x.mantissa / next, power.exponent + x.exponent);
    }
    let (mut signs, mut terms) = (Vec::with_capacity(len), &terms[..]);
    for order in 0..len {
        ctx.pass_over(64 * terms.len() as u64)?;
        terms = &terms[usize::from(terms[0].0 < order)..];
        let pairs = terms.iter().map(|&(i, term)| (term, powers[i - order]));
        let exponent = pairs.clone().fold(i64::MIN, |top, (a, b)| top.max(a.exponent + b.exponent));
        let (value, size) = pairs.fold((0.0, 0.0), |(value, size), (a, b)| {
            let product = a.mantissa * b.mantissa * pow2_or_zero(a.exponent + b.exponent - exponent);
            (value + product, size + product.abs())
        });
        signs.push(Estimate { value, size, exponent }.sign(10 * len));
    }
    Ok(signs)
}
