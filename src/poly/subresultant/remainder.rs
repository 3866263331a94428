//! Pseudo-remainders without the quotient. A sparse dividend is reduced term by term, each power of x by repeated
//! squaring, so that a long quotient with ever longer coefficients is never made.

use num_bigint::BigInt;
use num_traits::Signed;

use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// The squarings for one term cost about as much as this many products of long division, times the squared degree.
const STEPS_PER_PAIR: f64 = 24.0;

impl IntPoly {
    /// The R of [`Self::pseudo_div_rem`].
    pub(super) fn pseudo_remainder(&self, ctx: &Context, divisor: &Self) -> Result<Self> {
        let (steps, degree) = (steps(self, divisor), divisor.degree());
        let high_terms = self.terms().filter(|&(power, _)| power >= 2 * degree).count().max(1);
        let by_squares = STEPS_PER_PAIR * high_terms as f64 * degree as f64 * degree as f64;
        if degree == 0 || by_squares >= steps as f64 * divisor.terms().count() as f64 {
            return Ok(self.pseudo_div_rem(ctx, divisor)?.2);
        }
        let lead = divisor.lead().abs();
        let low = Self::gather(ctx, self.coeffs().iter().take(2 * degree).cloned())?;
        let (low, done) = reduced(ctx, low, divisor)?;
        let mut sum = low.scaled(ctx, &bigint::pow(ctx, &lead, (steps - done) as u64)?)?;
        for (power, c) in self.terms().filter(|&(power, _)| power >= 2 * degree) {
            let _held = ctx.hold("a remainder", 2.0 * sum.bytes())?;
            let (rest, done) = power_of_x(ctx, power, divisor)?;
            sum = sum.plus(rest.scaled(ctx, &bigint::times_power(ctx, c, &lead, steps - done)?)?);
        }
        Ok(sum)
    }
}

fn steps(dividend: &IntPoly, divisor: &IntPoly) -> usize {
    dividend.coeffs().len().saturating_sub(divisor.degree())
}

/// The pseudo-remainder, and the power of the divisor's lead in it.
fn reduced(ctx: &Context, dividend: IntPoly, divisor: &IntPoly) -> Result<(IntPoly, usize)> {
    let _held = ctx.hold("a remainder", dividend.bytes())?;
    Ok(match steps(&dividend, divisor) {
        0 => (dividend, 0),
        steps => (dividend.pseudo_div_rem(ctx, divisor)?.2, steps),
    })
}

/// The remainder of |lead|ᵉ·xᵏ, and e. At degree d, e is at most k − d + 1, as in long division: a square takes at most
/// d − 1 steps, and a product by x one.
fn power_of_x(ctx: &Context, power: usize, divisor: &IntPoly) -> Result<(IntPoly, usize)> {
    let (mut rest, mut exponent) = (IntPoly::constant(1), 0);
    for bit in (0..=power.ilog2()).rev() {
        let square = rest.mul(ctx, &rest)?;
        let raised = [BigInt::ZERO].into_iter().take(power >> bit & 1).chain(square.into_coeffs()).collect();
        let steps;
        (rest, steps) = reduced(ctx, raised, divisor)?;
        exponent = 2 * exponent + steps;
    }
    Ok((rest, exponent))
}
