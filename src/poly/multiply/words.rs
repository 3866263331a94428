//! Products of polynomials whose coefficients are words, and those of the product two words at most.

use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::modular::primes::{WORD_PRIME_BITS, exhausted, word_primes};
use crate::modular::{Field, ntt};
use crate::poly::IntPoly;

/// The longest coefficients of such a product.
pub(super) const MOST_BITS: u64 = 127;

/// About how many cycles [`by_terms`] takes.
pub(super) fn terms_cost(pairs: f64, len: usize) -> f64 {
    2.5 * pairs + 25.0 * len as f64
}

/// The same for [`by_primes`], which is infinite if two primes are not enough.
pub(super) fn primes_cost(places: f64, len: usize, bits: u64) -> f64 {
    match primes_for(bits) {
        count @ ..=2 if len <= ntt::LONGEST => {
            count as f64 * (1000.0 + ntt::cost(len).min(0.6 * places) + 12.0 * len as f64) + 15.0 * len as f64
        }
        _ => f64::INFINITY,
    }
}

/// Their product is over four times a coefficient of this many bits.
fn primes_for(bits: u64) -> u64 {
    (bits + 2).div_ceil(WORD_PRIME_BITS)
}

pub(super) fn by_terms(ctx: &Context, a: &IntPoly, b: &IntPoly) -> Result<IntPoly> {
    let len = a.degree() + b.degree() + 1;
    let _held = ctx.hold("a product of polynomials", 32.0 * len as f64)?;
    let words =
        |p: &IntPoly| -> Vec<_> { p.terms().filter_map(|(i, c)| Some((i, bigint::word(c)?))).collect() };
    let (ours, theirs, mut sums) = (words(a), words(b), ctx.filled(0_i128, len)?);
    let (few, many) = if ours.len() <= theirs.len() { (ours, theirs) } else { (theirs, ours) };
    for batch in many.chunks(1024) {
        for &(i, x) in &few {
            ctx.tick()?;
            batch.iter().for_each(|&(j, y)| sums[i + j] += i128::from(x) * i128::from(y));
        }
    }
    IntPoly::gather(ctx, sums.into_iter().map(bigint::from_wide))
}

/// By a product modulo one prime or two, for coefficients of up to `bits` bits.
pub(super) fn by_primes(ctx: &Context, a: &IntPoly, b: &IntPoly, bits: u64) -> Result<IntPoly> {
    let len = a.degree() + b.degree() + 1;
    let _held = ctx.hold("a product of polynomials", 24.0 * len as f64)?;
    let image = |field: Field| {
        let ours = a.modulo(ctx, field)?;
        let theirs = (!std::ptr::eq(a, b)).then(|| b.modulo(ctx, field)).transpose()?;
        field.product(ctx, &ours, theirs.as_ref().unwrap_or(&ours))
    };
    let mut primes = word_primes();
    let (first, second) = primes.next().zip(primes.next()).ok_or_else(exhausted)?;
    let low = image(first)?;
    if primes_for(bits) == 1 {
        return IntPoly::gather(ctx, low.into_iter().map(|c| bigint::from_wide((c as i64).into())));
    }
    // The balanced digits in the mixed radix (1, p).
    let p = first.modulus();
    let high = second.scaled(second.sub(image(second)?, &low), second.inverse(second.reduce(p as f64)));
    let digit = |digits: &[f64], i: usize| i128::from(digits.get(i).map_or(0, |&c| c as i64));
    IntPoly::gather(
        ctx,
        (0..len).map(|i| bigint::from_wide(digit(&low, i) + digit(&high, i) * i128::from(p))),
    )
}
