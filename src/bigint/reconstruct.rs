//! From residues modulo a long number back to fractions (Wang, 1981).

use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

use super::gcd::cofactor_at;
use super::{Divisor, div_floor, product};
use crate::context::Context;
use crate::error::Result;

/// A guess must be shorter than its modulus allows by this many bits, so that few wrong ones need checking.
pub(crate) const MARGIN: u64 = 6;

/// Past this length of the modulus, a search for a denominator costs more than lengthening the modulus does.
const SEARCHED_BITS: u64 = 2000;

/// The number nearest to zero that is congruent to n.
pub(crate) fn balanced(ctx: &Context, n: BigInt, modulus: &BigInt) -> Result<BigInt> {
    Divisor::new(ctx, modulus, 0, 1)?.balanced(ctx, n)
}

/// A guess at integers that are d times `values` modulo `modulus`, for some divisor d of `multiple`, which is
/// coprime to the modulus, or 0 if any d may do. The caller must check it. It is right once the modulus is long enough.
pub(crate) fn recover(
    ctx: &Context,
    values: &[BigInt],
    modulus: &BigInt,
    multiple: &BigInt,
) -> Result<Option<Vec<BigInt>>> {
    let room = modulus.bits().saturating_sub(MARGIN);
    let all_scaled = |by: &BigInt| -> Result<Option<Vec<BigInt>>> {
        let divisor = Divisor::new(ctx, modulus, modulus.bits() + by.bits(), values.len())?;
        let scaled = |value| divisor.balanced(ctx, product(ctx, value, by)?);
        values.iter().map(|value| Ok(Some(scaled(value)?).filter(|n| n.bits() <= room))).collect()
    };
    if (1..=room).contains(&multiple.bits())
        && let Some(numbers) = all_scaled(multiple)?
    {
        return Ok(Some(numbers));
    }
    if (1..=if room <= SEARCHED_BITS { room / 2 } else { 2 * room }).contains(&multiple.bits()) {
        return Ok(None);
    }
    // The multiple may be far longer than the least common denominator, which is built up instead.
    let mut denom = BigInt::one();
    for value in values.iter().rev() {
        let numer = balanced(ctx, product(ctx, value, &denom)?, modulus)?;
        if numer.bits() > room / 2 {
            denom = product(ctx, &denom, &cofactor_at(ctx, modulus, numer.abs(), room / 2)?)?;
            if denom.bits() > room / 2 || !div_floor(ctx, multiple, &denom)?.1.is_zero() {
                return Ok(None);
            }
        }
    }
    all_scaled(&denom)
}
