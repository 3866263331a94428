//! Decimal digits, in both directions, by halving.
//!
//! Output is by Bernstein's scaled remainder tree: the number is made a binary fraction once, and after that each
//! split takes one product and no division.

use std::f64::consts::{LOG2_10, LOG10_2};

use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive};

use super::divide::{NEWTON_BITS, reciprocal};
use super::{plain_power, product, words_of};
use crate::context::Context;
use crate::error::Result;

/// Up to this many digits, word-by-word methods are the faster.
const LEAF_DIGITS: usize = 2500;
/// Up to this length, num-bigint's conversion is the faster.
const SHORT_BITS: u64 = 1500;
const WORD_DIGITS: usize = 19;
/// A fraction keeps this many bits beyond its last digit.
const GUARD_BITS: u64 = 40;

/// How a run of digits is halved: entry i is a length, twice that of entry i − 1, and 5 to that power.
fn halvings(ctx: &Context, digits: usize) -> Result<Vec<(usize, BigInt)>> {
    let levels = digits.div_ceil(LEAF_DIGITS).next_power_of_two().ilog2();
    let mut powers: Vec<(usize, BigInt)> = Vec::new();
    for _ in 0..levels {
        let leaf = digits.div_ceil(1 << levels);
        powers.push(match powers.last() {
            Some((len, power)) => (2 * len, product(ctx, power, power)?),
            None => (leaf, plain_power(ctx, &BigInt::from(5), leaf as u64)?),
        });
    }
    Ok(powers)
}

/// The value of ASCII digits; zero for none.
pub(crate) fn from_decimal(ctx: &Context, digits: &[u8]) -> Result<BigInt> {
    if digits.len() <= WORD_DIGITS {
        return Ok(word_of(digits).into());
    }
    ctx.reserve_number("a number", (digits.len() - 1) as f64 * LOG2_10)?;
    read(ctx, digits, &halvings(ctx, digits.len())?)
}

fn word_of(digits: &[u8]) -> u64 {
    digits.iter().fold(0, |n, digit| n * 10 + u64::from(digit - b'0'))
}

fn read(ctx: &Context, digits: &[u8], powers: &[(usize, BigInt)]) -> Result<BigInt> {
    let Some(((len, fives), shorter)) = powers.split_last() else {
        let mut words = Vec::with_capacity(digits.len() / WORD_DIGITS + 1);
        for chunk in digits.rchunks(WORD_DIGITS).rev() {
            let carry = scale(&mut words, WORD_DIGITS, word_of(chunk));
            words.push(carry);
        }
        return Ok(crate::bigint::from_words(words.into_iter()));
    };
    let (high, low) = digits.split_at(digits.len().saturating_sub(*len));
    Ok((product(ctx, &read(ctx, high, shorter)?, fives)? << *len) + read(ctx, low, shorter)?)
}

/// Multiplies by 10^`digits` and adds `carry`. Returns the word that overflows.
#[inline]
fn scale(words: &mut [u64], digits: usize, mut carry: u64) -> u64 {
    let factor = u128::from(10_u64.pow(digits as u32));
    for word in words {
        let wide = u128::from(*word) * factor + u128::from(carry);
        (*word, carry) = (wide as u64, (wide >> 64) as u64);
    }
    carry
}

/// The decimal digits, after a minus sign if there is one.
pub(crate) fn to_decimal(ctx: &Context, n: &BigInt) -> Result<String> {
    ctx.check()?;
    if n.bits() <= SHORT_BITS {
        return Ok(n.to_i128().map_or_else(|| n.to_string(), |n| n.to_string()));
    }
    ctx.reserve("decimal digits", n.bits() as f64)?;
    let needed = (n.bits() as f64 * LOG10_2) as usize + 3;
    let powers = halvings(ctx, needed)?;
    let (len, fives) = match powers.last() {
        Some((len, power)) => (2 * len, product(ctx, power, power)?),
        None => (needed, plain_power(ctx, &BigInt::from(5), needed as u64)?),
    };
    // The fraction is (|n| + 1/2)/10^len, to within 3 of its last place. The half keeps that error, and every
    // later one, away from the digits.
    let (centred, words) = ((n.abs() << 1) + 1, words_for(len));
    ctx.check()?;
    let shift = 64 * words as u64 - len as u64 - 1;
    let fraction = if n.bits() < 2 * NEWTON_BITS {
        (centred << shift) / fives
    } else {
        // centred/2^(len + 1 + bits(fives)) < 1, so the reciprocal's error of 2 is not enlarged.
        let inverse = reciprocal(ctx, &fives, 64 * words as u64)?;
        product(ctx, &centred, &inverse)? >> (len as u64 + 1 + fives.bits())
    };
    let mut digits = vec![0; len];
    write(ctx, fraction, &mut digits, &powers)?;
    // There is a spare zero in front, for the sign.
    let start = digits.iter().take_while(|&&digit| digit == b'0').count() - usize::from(n.is_negative());
    if n.is_negative() {
        digits[start] = b'-';
    }
    digits.drain(..start);
    ctx.check()?;
    Ok(String::from_utf8(digits).expect("digits are ASCII"))
}

/// The first `len` ASCII digits after the point of y = `numer`/2^`bits`, in [0, 1). They are those of a number that
/// is at most y and is less than 2⁻³⁰ of the last place below it. This is much cheaper than scaling y by 10^`len`
/// and calling [`to_decimal`].
pub(crate) fn fraction_digits(ctx: &Context, numer: &BigInt, bits: u64, len: usize) -> Result<Vec<u8>> {
    ctx.reserve("decimal digits", 3.0 * len as f64)?;
    let kept = 64 * words_for(len) as u64;
    let fraction = if kept >= bits { numer << (kept - bits) } else { numer >> (bits - kept) };
    let mut digits = vec![0; len];
    write(ctx, fraction, &mut digits, &halvings(ctx, len)?)?;
    Ok(digits)
}

/// The words in a fraction from which so many digits are wanted. Cutting it there loses under 2⁻⁴⁰ of the last place.
fn words_for(digits: usize) -> usize {
    ((digits as f64 * LOG2_10) as u64 + 2 + GUARD_BITS).div_ceil(64) as usize
}

/// Fills `digits` from a fraction y of `words_for(digits.len())` words.
///
/// Let y·10^h = H + f. The later digits are those of f, cut short. The first h digits are H, and they come from y
/// moved by between 1/8 and 1/4 of 10⁻ʰ towards the middle of [H, H + 1)·10⁻ʰ, where no cut can change them. So only
/// the cuts on the way to the last digit count, and there are fewer than 2⁹.
fn write(ctx: &Context, fraction: BigInt, digits: &mut [u8], powers: &[(usize, BigInt)]) -> Result<()> {
    let words = words_for(digits.len());
    let Some(((len, fives), shorter)) = powers.split_last() else {
        write_leaf(&fraction, words, digits);
        return Ok(());
    };
    if digits.len() <= *len {
        return write(ctx, fraction, digits, shorter);
    }
    ctx.check()?;
    let (high, low) = digits.split_at_mut(*len);
    let (high_words, low_words) = (words_for(high.len()), words_for(low.len()));
    // The top h bits of y add only whole numbers to y·10^h.
    let point = 64 * words - len;
    let scaled = product(ctx, &words_of(&fraction, 0, point.div_ceil(64)), fives)?;
    let nudge = BigInt::one() << (64 * high_words as u64 - fives.bits() - *len as u64 - 2);
    let leading = fraction >> (64 * (words - high_words));
    let leading = if scaled.bit(point as u64 - 1) { leading - nudge } else { leading + nudge };
    ctx.check()?;
    let start = point - 64 * low_words;
    let rest = words_of(&(words_of(&scaled, start / 64, low_words + 1) >> (start % 64)), 0, low_words);
    drop(scaled);
    write(ctx, leading, high, shorter)?;
    write(ctx, rest, low, shorter)
}

fn write_leaf(fraction: &BigInt, len: usize, digits: &mut [u8]) {
    let mut words: Vec<u64> = fraction.iter_u64_digits().collect();
    words.resize(len, 0);
    let mut left = digits.len();
    for chunk in digits.chunks_mut(WORD_DIGITS) {
        let value = scale(&mut words[len - words_for(left)..], chunk.len(), 0);
        left -= chunk.len();
        let groups = [value / 10_u64.pow(16), value / 10_u64.pow(8) % 10_u64.pow(8), value % 10_u64.pow(8)];
        chunk.copy_from_slice(&groups.map(eight_digits).as_flattened()[24 - chunk.len()..]);
    }
}

fn eight_digits(n: u64) -> [u8; 8] {
    let fours = [n as u32 / 10_000, n as u32 % 10_000];
    let pairs = [fours[0] / 100, fours[0] % 100, fours[1] / 100, fours[1] % 100];
    std::array::from_fn(|i| b'0' + if i % 2 == 0 { pairs[i / 2] / 10 } else { pairs[i / 2] % 10 } as u8)
}
