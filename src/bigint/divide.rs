//! Long division by Newton's reciprocal. The reciprocal only guesses: the remainder decides.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use super::{SCHOOLBOOK_AREA, from_words, product, radix52, words_of};
use crate::context::Context;
use crate::error::Result;

/// Past this divisor num-bigint pads both numbers to the dividend's length, which wastes time and memory unless
/// the quotient is about as long as the divisor.
const SHORT_DIVISOR_BITS: u64 = 4096;
/// For a quotient shorter than this, num-bigint's division is the faster.
pub(super) const NEWTON_BITS: u64 = 6000;
const GUARD_BITS: u64 = 8;

/// The quotient rounded down and its remainder. The divisor is not zero.
#[inline]
pub(crate) fn div_floor(ctx: &Context, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
    ctx.check()?;
    let quotient_bits = a.bits().saturating_sub(b.bits());
    let area = quotient_bits.max(64).saturating_mul(b.bits().max(64));
    if b.bits() <= SHORT_DIVISOR_BITS && area <= SCHOOLBOOK_AREA {
        ctx.reserve("a quotient", a.bits() as f64 / 4.0)?;
        Ok(a.div_mod_floor(b))
    } else if quotient_bits < NEWTON_BITS {
        by_leading_parts(ctx, a, b, quotient_bits)
    } else {
        long_div_floor(ctx, a, b)
    }
}

/// A positive number that several others are divided by. If they are long, its reciprocal is found once.
pub(crate) struct Divisor<'a> {
    pub value: &'a BigInt,
    /// The reciprocal, and its precision.
    inverse: Option<(BigInt, u64)>,
}

impl<'a> Divisor<'a> {
    /// For about `count` dividends of up to `bits` bits. Any others are divided too, but gain nothing.
    pub fn new(ctx: &Context, value: &'a BigInt, bits: u64, count: usize) -> Result<Self> {
        let (quotient_bits, least) =
            ((bits + 1).saturating_sub(value.bits()), radix52::break_even_bits() / 2);
        let pays = count > 2 && value.bits() >= least && (least..=4 * value.bits()).contains(&quotient_bits);
        let precision = quotient_bits + GUARD_BITS;
        let inverse = pays.then(|| reciprocal(ctx, value, precision)).transpose()?;
        Ok(Self { value, inverse: inverse.map(|inverse| (inverse, precision)) })
    }

    /// As [`div_floor`].
    pub fn div_floor(&self, ctx: &Context, a: BigInt) -> Result<(BigInt, BigInt)> {
        let needed = (a.bits() + 1).saturating_sub(self.value.bits()) + GUARD_BITS;
        match &self.inverse {
            Some((inverse, precision)) if (256..=*precision).contains(&needed) => {
                divide_block(ctx, a, self.value, &(inverse >> (precision - needed)), needed)
            }
            _ => div_floor(ctx, &a, self.value),
        }
    }

    /// The number nearest to zero that is congruent to n.
    pub fn balanced(&self, ctx: &Context, n: BigInt) -> Result<BigInt> {
        if n.bits() + 1 < self.value.bits() {
            return Ok(n);
        }
        let rest = self.div_floor(ctx, n)?.1;
        if rest.bits() + 1 < self.value.bits() {
            return Ok(rest);
        }
        let below = &rest - self.value;
        Ok(if below.magnitude() < rest.magnitude() { below } else { rest })
    }
}

/// A short quotient depends only on the leading bits. With 64 to spare, the guess is off by at most 1.
fn by_leading_parts(ctx: &Context, a: &BigInt, b: &BigInt, quotient_bits: u64) -> Result<(BigInt, BigInt)> {
    ctx.reserve("a quotient", a.bits().max(b.bits()) as f64 / 4.0)?;
    let cut = b.bits().saturating_sub(quotient_bits + 64);
    let mut quotient = Integer::div_floor(&(a >> cut), &(b >> cut));
    let mut remainder = a - product(ctx, &quotient, b)?;
    while remainder.sign() == -b.sign() {
        (quotient, remainder) = (quotient - 1, remainder + b);
    }
    while remainder.magnitude() >= b.magnitude() {
        (quotient, remainder) = (quotient + 1, remainder - b);
    }
    Ok((quotient, remainder))
}

fn long_div_floor(ctx: &Context, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
    let _held = ctx.hold("a quotient", a.bits() as f64 / 2.0)?;
    let (mut quotient, mut remainder) = divide_magnitudes(ctx, a, &b.abs())?;
    if a.is_negative() != b.is_negative() {
        if !remainder.is_zero() {
            (quotient, remainder) = (quotient + 1, b.abs() - remainder);
        }
        quotient = -quotient;
    }
    Ok((quotient, if b.is_negative() { -remainder } else { remainder }))
}

/// |a| over the positive b, in blocks of the quotient from the top.
fn divide_magnitudes(ctx: &Context, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
    let quotient_words = (a.bits() + 1).saturating_sub(b.bits()).div_ceil(64).max(1) as usize;
    let divisor_words = b.bits().div_ceil(64) as usize;
    let is_short = b.bits() <= SHORT_DIVISOR_BITS;
    // Two blocks at least: a reciprocal of half the length saves more than the second block costs.
    let longest = match is_short {
        true => (SCHOOLBOOK_AREA >> 15) as usize / divisor_words,
        false => divisor_words.min(quotient_words.div_ceil(2).max(divisor_words / 2)),
    };
    let blocks = quotient_words.div_ceil(longest);
    let block = quotient_words.div_ceil(blocks);
    let precision = 64 * block as u64 + GUARD_BITS;
    let inverse = if is_short { None } else { Some(reciprocal(ctx, b, precision)?) };
    let mut quotient = vec![0; blocks * block];
    ctx.check()?;
    let mut remainder = words_of(a, quotient.len(), usize::MAX);
    for (i, words) in quotient.chunks_mut(block).enumerate().rev() {
        ctx.check()?;
        let part = (remainder << (64 * block)) | words_of(a, i * block, block);
        ctx.check()?;
        let digit;
        (digit, remainder) = match &inverse {
            Some(inverse) => divide_block(ctx, part, b, inverse, precision)?,
            None => part.div_rem(b),
        };
        words.iter_mut().zip(digit.iter_u64_digits()).for_each(|(word, value)| *word = value);
    }
    Ok((from_words(quotient.into_iter()), remainder))
}

/// Barrett's step, for a quotient below 2^(`precision` − guard). The guess is off by at most 1.
fn divide_block(
    ctx: &Context,
    a: BigInt,
    b: &BigInt,
    inverse: &BigInt,
    precision: u64,
) -> Result<(BigInt, BigInt)> {
    let mut quotient = product(ctx, &(&a >> (b.bits() - GUARD_BITS)), inverse)? >> (precision + GUARD_BITS);
    let mut remainder = a - product(ctx, &quotient, b)?;
    while remainder.is_negative() {
        (quotient, remainder) = (quotient - 1, remainder + b);
    }
    while remainder >= *b {
        (quotient, remainder) = (quotient + 1, remainder - b);
    }
    Ok((quotient, remainder))
}

/// An integer within 2 of 2^p/β, where p is the precision and β = b/2^bits(b) lies in [1/2, 1).
///
/// Cutting β to β′, with p + 8 bits, moves 2^p/β by under 4·2⁻⁸. If r/2^h is within 2^(1−h) of 1/β, and so within
/// 2^(2−h) of 1/β′, Newton's step leaves an error under 2^(4−2h), which is 2^(−p−8) for h ≥ p/2 + 6. Cutting the
/// residual costs under 3·2⁻⁸ more, and the last rounding under 1.
pub(crate) fn reciprocal(ctx: &Context, b: &BigInt, precision: u64) -> Result<BigInt> {
    let kept = b.bits().min(precision + GUARD_BITS);
    let top = b >> (b.bits() - kept);
    if precision < NEWTON_BITS / 2 {
        return Ok((BigInt::one() << (kept + precision)) / top);
    }
    ctx.check()?;
    let half = precision / 2 + 7;
    let rough = reciprocal(ctx, &top, half)?;
    let residual = (BigInt::one() << (kept + half)) - product(ctx, &top, &rough)?;
    ctx.check()?;
    // The correction is rough·residual/2^scale.
    let scale = kept + 2 * half - precision;
    let cut = scale.saturating_sub(half + GUARD_BITS);
    let correction = product(ctx, &rough, &(residual >> cut))? >> (scale - cut);
    ctx.check()?;
    Ok((rough << (precision - half)) + correction)
}
