//! Operations on long integers that answer to the context. Use them wherever the input decides the size.

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::Signed;

use crate::context::Context;
use crate::error::Result;

pub(crate) fn mul(ctx: &Context, a: &BigInt, b: &BigInt) -> Result<BigInt> {
    ctx.reserve_number("a product", (a.bits() + b.bits()) as f64)?;
    Ok(a * b)
}

pub(crate) fn pow(ctx: &Context, base: &BigInt, exponent: u64) -> Result<BigInt> {
    ctx.reserve_number("a power", base.bits().saturating_sub(1) as f64 * exponent as f64)?;
    let mut power = BigInt::from(1);
    for bit in (0..u64::BITS - exponent.leading_zeros()).rev() {
        power = mul(ctx, &power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = mul(ctx, &power, base)?;
        }
    }
    Ok(power)
}

/// The quotient rounded down and its remainder. The divisor is not zero.
pub(crate) fn div_floor(ctx: &Context, a: &BigInt, b: &BigInt) -> Result<(BigInt, BigInt)> {
    ctx.check()?;
    Ok(a.div_mod_floor(b))
}

/// The non-negative greatest common divisor.
pub(crate) fn gcd(ctx: &Context, a: &BigInt, b: &BigInt) -> Result<BigInt> {
    ctx.check()?;
    Ok(a.gcd(b))
}

/// The fraction in lowest terms. The denominator is not zero.
pub(crate) fn ratio(ctx: &Context, numer: &BigInt, denom: &BigInt) -> Result<BigRational> {
    if denom.bits() == 1 {
        ctx.check()?;
        return Ok(if denom.is_negative() { -numer } else { numer.clone() }.into());
    }
    let common = gcd(ctx, numer, denom)? * denom.signum();
    Ok(BigRational::new_raw(div_floor(ctx, numer, &common)?.0, div_floor(ctx, denom, &common)?.0))
}

/// The decimal digits, after a minus sign if there is one.
pub(crate) fn to_decimal(ctx: &Context, n: &BigInt) -> Result<String> {
    ctx.check()?;
    Ok(n.to_string())
}

/// The value of ASCII digits; zero for none.
pub(crate) fn from_decimal(ctx: &Context, digits: &[u8]) -> Result<BigInt> {
    ctx.reserve_number("a number", digits.len() as f64 * std::f64::consts::LOG2_10)?;
    Ok(BigInt::parse_bytes(digits, 10).unwrap_or_default())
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
