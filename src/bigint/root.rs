//! Integer roots, by Newton's method from the root of the leading half.

use num_bigint::BigInt;
use num_traits::Signed;

use super::{SHORT_FACTOR_BITS, div_floor, plain_power};
use crate::context::Context;
use crate::error::Result;
use crate::float;

/// Doubles give a root of up to this many bits to within 1/2.
const GUESSED_BITS: u64 = 32;

/// The real `index`-th root, if it is an integer. The index is at least 1.
pub(crate) fn exact_root(ctx: &Context, n: &BigInt, index: u64) -> Result<Option<BigInt>> {
    if n.is_negative() && index.is_multiple_of(2) {
        return Ok(None);
    }
    if n.bits() <= index {
        return Ok((n.bits() <= 1).then(|| n.clone()));
    }
    if index == 2 && is_surely_no_square(n) {
        return Ok(None);
    }
    let _held = ctx.hold("a root of an integer", n.bits() as f64 / 2.0)?;
    let root = floor_root(ctx, &n.abs(), index)? * n.signum();
    Ok((plain_power(ctx, &root, index)? == *n).then_some(root))
}

/// Whether |n| is no square modulo one of the small primes of 2⁶⁴ − 1, as it is for nine numbers in ten.
fn is_surely_no_square(n: &BigInt) -> bool {
    let sum: u128 = n.iter_u64_digits().map(u128::from).sum();
    let rest = (sum % (3 * 5 * 17 * 257)) as u32;
    [3, 5, 17, 257].into_iter().any(|p| (0..=p / 2).all(|x| x * x % p != rest % p))
}

/// For n > 0 with a root r: by the inequality of the means a step never falls below ⌊r⌋, and from above ⌊r⌋ it
/// falls. So from any start that is at least ⌊r⌋, the steps stop there.
fn floor_root(ctx: &Context, n: &BigInt, index: u64) -> Result<BigInt> {
    if let (2, Ok(n)) = (index, u128::try_from(n)) {
        return Ok(n.isqrt().into());
    }
    let root_bits = n.bits().div_ceil(index);
    let mut root = match u32::try_from(index) {
        Ok(index) if n.bits() < SHORT_FACTOR_BITS => return Ok(n.nth_root(index)),
        _ if root_bits <= GUESSED_BITS => {
            // The exponent is at most 32 and errs by under 2⁻³⁹, so the power errs by under 2⁻⁶.
            BigInt::from(float::exp2(float::log2_of(n) / index as f64) as u64 + 1)
        }
        _ => (floor_root(ctx, &(n >> (root_bits / 2 * index)), index)? + 1u8) << (root_bits / 2),
    };
    loop {
        let (quotient, _) = div_floor(ctx, n, &plain_power(ctx, &root, index - 1)?)?;
        let next = (&root * (index - 1) + quotient) / index;
        if next >= root {
            return Ok(root);
        }
        root = next;
    }
}
