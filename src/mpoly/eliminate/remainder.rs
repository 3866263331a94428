//! The remainder of a sparse polynomial by one of far lower degree, by repeated squaring. Long division would
//! take a step for each power in between.

use crate::context::Context;
use crate::error::Result;
use crate::mpoly::MultiPoly;
use crate::power::power;

/// Squaring pays once the mean gap between the dividend's powers is this many times the divisor's degree.
const SQUARING_GAP: usize = 8;

/// A polynomial in letter 0, over a denominator in the other letters.
type Fraction = (MultiPoly, MultiPoly);

/// The remainder in letter 0, or `None` where long division is as quick. The divisor is not constant in it.
pub(super) fn sparse_remainder(
    ctx: &Context,
    dividend: &MultiPoly,
    divisor: &MultiPoly,
) -> Result<Option<Fraction>> {
    let degree = divisor.degree(0);
    if dividend.degree(0) < SQUARING_GAP * degree * dividend.powers_of(0) {
        return Ok(None);
    }
    // A factor that is common to the divisor's coefficients would be raised to a high power for nothing.
    let coeffs = divisor.coeffs(ctx, 0)?;
    let common = MultiPoly::common_term(ctx, &coeffs.values().collect::<Vec<_>>())?;
    let divisor = divisor.copy(ctx)?.divided(ctx, &common)?;
    let lead = divisor.coeff(ctx, 0, degree)?;
    let times = |a: &Fraction, b: &Fraction| {
        let operands = [&a.0, &a.1, &b.0, &b.1].map(MultiPoly::bytes);
        let _held = ctx.hold("a remainder", 4.0 * operands.iter().sum::<f64>())?;
        let (mut rest, mut denom) = (a.0.mul(ctx, &b.0)?, a.1.mul(ctx, &b.1)?);
        while let Some(excess) = rest.degree(0).checked_sub(degree) {
            let top = rest.coeff(ctx, 0, degree + excess)?.mul(ctx, &MultiPoly::letter_power(0, excess))?;
            rest = lead.mul(ctx, &rest)?.minus(ctx, &divisor.mul(ctx, &top)?)?;
            denom = lead.mul(ctx, &denom)?;
        }
        Ok((rest, denom))
    };
    let letter = (MultiPoly::letter(0), MultiPoly::constant(1));
    let raised = |value: Fraction, gap: usize| match gap {
        0 => Ok(value),
        _ => times(&value, &power(&letter, gap as u64, times)?),
    };
    let (mut value, mut above) = ((MultiPoly::ZERO, MultiPoly::constant(1)), dividend.degree(0));
    for (place, c) in dividend.coeffs(ctx, 0)?.into_iter().rev() {
        value = raised(value, above - place)?;
        value.0.add(ctx, &c.mul(ctx, &value.1)?)?;
        above = place;
    }
    raised(value, above).map(Some)
}
