//! Operations on long integers that answer to the context. Use them wherever the input decides the size.
//!
//! Short operands go straight to num-bigint. Long ones take subquadratic methods, all built on one product that
//! checks the context as it goes.

mod crt;
mod decimal;
mod divide;
mod gcd;
mod prime_tree;
mod product_sum;
pub(crate) mod radix52;
mod reconstruct;
mod root;
#[cfg(test)]
mod tests;
pub(crate) mod words;
mod wrapping;

pub(crate) use crt::{Crt, Reductions};
pub(crate) use decimal::{fraction_digits, from_decimal, to_decimal};
pub(crate) use divide::{Divisor, div_floor, reciprocal};
pub(crate) use gcd::gcd;
use num_bigint::{BigInt, Sign};
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive};
pub(crate) use prime_tree::residues;
pub(crate) use product_sum::ProductSum;
pub(crate) use reconstruct::{MARGIN, balanced, recover};
pub(crate) use root::exact_root;
pub(crate) use words::{from_wide, wide, word};
pub(crate) use wrapping::{WrappingInt, word_inverse};

use crate::context::Context;
use crate::error::{Error, Result};
use crate::float;

/// A product of factors shorter than this takes no time worth checking.
const SHORT_FACTOR_BITS: u64 = 2000;

/// The product of the operands' bit lengths up to which a schoolbook method takes about a millisecond.
const SCHOOLBOOK_AREA: u64 = 1 << 32;

#[inline]
pub(crate) fn mul(ctx: &Context, a: &BigInt, b: &BigInt) -> Result<BigInt> {
    ctx.reserve_number("a product", (a.bits() + b.bits()) as f64)?;
    product(ctx, a, b)
}

/// A product on the way to a result, which may be longer than a coefficient may be.
#[inline]
fn product(ctx: &Context, a: &BigInt, b: &BigInt) -> Result<BigInt> {
    let (short, long) = (a.bits().min(b.bits()), a.bits().max(b.bits()));
    if long < SHORT_FACTOR_BITS {
        ctx.tick()?;
        return Ok(a * b);
    }
    ctx.check()?;
    let is_schoolbook = short <= 128 || short < radix52::break_even_bits() && short * long <= SCHOOLBOOK_AREA;
    let mut product = if is_schoolbook { a * b } else { radix52::product(ctx, a, b)? };
    // When a product by one word carries, num-bigint doubles its room. A copy takes only what it needs.
    if short <= 64 && product.bits().div_ceil(64) > long.div_ceil(64) {
        ctx.check()?;
        product = product.clone();
    }
    ctx.check()?;
    Ok(product)
}

pub(crate) fn pow(ctx: &Context, base: &BigInt, exponent: u64) -> Result<BigInt> {
    if base.bits() <= 1 || exponent == 0 {
        return Ok(if exponent == 0 || base.is_negative() && exponent.is_multiple_of(2) {
            BigInt::one()
        } else {
            base.clone()
        });
    }
    ctx.reserve_number("a power", float::log2_of(base) * exponent as f64)?;
    let twos = base.trailing_zeros().unwrap_or(0);
    Ok(plain_power(ctx, &(base >> twos), exponent)? << (twos * exponent))
}

/// `value`·`base`^`exponent`.
pub(crate) fn times_power(ctx: &Context, value: &BigInt, base: &BigInt, exponent: usize) -> Result<BigInt> {
    match exponent {
        1 => mul(ctx, value, base),
        _ => mul(ctx, value, &pow(ctx, base, exponent as u64)?),
    }
}

/// A power with no limit on its size. Factors of two in the base cost as much as any other.
fn plain_power(ctx: &Context, base: &BigInt, exponent: u64) -> Result<BigInt> {
    // The leading bits of the exponent often give a power that fits a word.
    let mut bits = u64::BITS - exponent.leading_zeros();
    let mut word = 1_i64;
    while let Some(longer) =
        bits.checked_sub(1).and_then(|next| base.to_i64()?.checked_pow((exponent >> next).try_into().ok()?))
    {
        (word, bits) = (longer, bits - 1);
    }
    let mut power = BigInt::from(word);
    for bit in (0..bits).rev() {
        power = product(ctx, &power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = product(ctx, &power, base)?;
        }
    }
    Ok(power)
}

/// The least common multiple of a positive number and a nonzero one.
pub(crate) fn lcm(ctx: &Context, a: &BigInt, b: &BigInt) -> Result<BigInt> {
    mul(ctx, a, &div_floor(ctx, &b.abs(), &gcd(ctx, a, b)?)?.0)
}

/// The gcd of n and a positive `power`, all of whose primes divide `base`. The cost follows the length of the answer.
pub(crate) fn gcd_with_power(ctx: &Context, n: &BigInt, power: &BigInt, base: &BigInt) -> Result<BigInt> {
    let (mut part, mut common) = (base.clone(), BigInt::one());
    // Each round doubles the exponents that are allowed. If none grows, all have reached those of the gcd.
    while 2 * part.bits() < power.bits() && power.bits() > 256 {
        let next = gcd(ctx, n, &part)?;
        let next = if next.is_one() { next } else { gcd(ctx, power, &next)? };
        if next == common {
            return Ok(common);
        }
        (part, common) = (product(ctx, &next, &next)?, next);
    }
    gcd(ctx, n, power)
}

/// Refuses zero. A caller's `BigRational` may have any denominator, and need not be in lowest terms.
pub(crate) fn check_denominator(denom: &BigInt) -> Result<()> {
    if denom.sign() == Sign::NoSign { Err(Error::domain("division by zero")) } else { Ok(()) }
}

/// The fraction in lowest terms. The denominator is not zero.
pub(crate) fn ratio(ctx: &Context, numer: &BigInt, denom: &BigInt) -> Result<BigRational> {
    let _held = ctx.hold("a fraction", (numer.bits() + denom.bits()) as f64 / 8.0)?;
    let common = gcd(ctx, numer, denom)?;
    let (numer, denom) = match common.is_one() {
        true => (numer.clone(), denom.clone()),
        false => (div_floor(ctx, numer, &common)?.0, div_floor(ctx, denom, &common)?.0),
    };
    Ok(if denom.is_negative() {
        BigRational::new_raw(-numer, -denom)
    } else {
        BigRational::new_raw(numer, denom)
    })
}

/// Whether two fractions in lowest terms are equal. num-rational's `==`, `cmp` and `hash` recurse once for each
/// partial quotient, so a long fraction overflows the stack: never use or derive them.
pub(crate) fn same_ratio(a: &BigRational, b: &BigRational) -> bool {
    a.numer() == b.numer() && a.denom() == b.denom()
}

/// About how many bytes a fraction's digits take.
#[inline]
pub(crate) fn ratio_bytes(x: &BigRational) -> f64 {
    (x.numer().bits() + x.denom().bits()) as f64 / 8.0
}

/// The sum of two fractions in lowest terms, by Henrici's short gcds.
pub(crate) fn add_ratios(ctx: &Context, a: &BigRational, b: &BigRational) -> Result<BigRational> {
    if a.is_integer() && b.is_integer() {
        return Ok((a.numer() + b.numer()).into());
    }
    let common = gcd(ctx, a.denom(), b.denom())?;
    let (a_own, b_own) = (div_floor(ctx, a.denom(), &common)?.0, div_floor(ctx, b.denom(), &common)?.0);
    let sum = mul(ctx, a.numer(), &b_own)? + mul(ctx, b.numer(), &a_own)?;
    let (numer, left) = ratio(ctx, &sum, &common)?.into_raw();
    Ok(BigRational::new_raw(numer, mul(ctx, &mul(ctx, &a_own, &b_own)?, &left)?))
}

/// The product of two fractions in lowest terms.
pub(crate) fn mul_ratios(ctx: &Context, a: &BigRational, b: &BigRational) -> Result<BigRational> {
    if a.is_integer() && b.is_integer() {
        return Ok(mul(ctx, a.numer(), b.numer())?.into());
    }
    let (a, b) = (ratio(ctx, a.numer(), b.denom())?, ratio(ctx, b.numer(), a.denom())?);
    Ok(BigRational::new_raw(mul(ctx, a.numer(), b.numer())?, mul(ctx, a.denom(), b.denom())?))
}

/// A power of a fraction in lowest terms.
pub(crate) fn pow_ratio(ctx: &Context, base: &BigRational, exponent: u64) -> Result<BigRational> {
    Ok(BigRational::new_raw(pow(ctx, base.numer(), exponent)?, pow(ctx, base.denom(), exponent)?))
}

/// The non-negative integer with these ascending words.
pub(crate) fn from_words(words: impl ExactSizeIterator<Item = u64>) -> BigInt {
    let (mut short, mut long);
    let halves: &mut [u32] = if words.len() <= 16 {
        short = [0; 32];
        &mut short[..2 * words.len()]
    } else {
        long = vec![0; 2 * words.len()];
        &mut long
    };
    for (pair, word) in halves.as_chunks_mut().0.iter_mut().zip(words) {
        *pair = [word as u32, (word >> 32) as u32];
    }
    BigInt::from_slice(Sign::Plus, halves)
}

/// Words `start` to `start + len` of |n|.
fn words_of(n: &BigInt, start: usize, len: usize) -> BigInt {
    from_words(n.iter_u64_digits().skip(start).take(len))
}
