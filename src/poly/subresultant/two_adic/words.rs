//! A step on coefficients of a few machine words.

use num_bigint::BigInt;
use num_traits::Signed;

use super::{Combination, Form, Step};
use crate::bigint::WrappingInt;
use crate::context::Context;
use crate::error::Result;

/// The widest numbers that stay in machine words.
const MOST_WORDS: u64 = 10;

/// Whether words are the fastest for `count` coefficients of up to `bits` bits.
#[inline]
pub(super) fn suit(bits: u64, count: usize) -> bool {
    let words = bits.div_ceil(64);
    #[cfg(target_arch = "x86_64")]
    if words <= MOST_WORDS && super::lanes::Ifma::beats_words(words, count) {
        return false;
    }
    words <= MOST_WORDS || count == 0
}

/// The coefficients of C, which fit `bits` bits.
#[inline]
pub(super) fn combine(ctx: &Context, combination: &Combination<'_>, bits: u64) -> Result<Vec<BigInt>> {
    match bits.div_ceil(64) {
        ..=2 => in_words::<2>(ctx, combination),
        3 => in_words::<3>(ctx, combination),
        4 => in_words::<4>(ctx, combination),
        5 => in_words::<5>(ctx, combination),
        6 => in_words::<6>(ctx, combination),
        7..=8 => in_words::<8>(ctx, combination),
        _ => in_words::<{ MOST_WORDS as usize }>(ctx, combination),
    }
}

/// The multipliers over the odd part of the divisor, as in [`super::multipliers`].
#[inline(always)]
pub(super) fn multipliers<const N: usize>(step: &Step<'_>) -> [WrappingInt<N>; 3] {
    let word = WrappingInt::<N>::new;
    match &step.form {
        &Form::Heads { heads: [m, next_m, l, next_l], begun: true } => {
            let odd = WrappingInt::of_size_over(m, step.twos / 2);
            let w = word(l).over(&odd);
            let times_z = |n: WrappingInt<N>| n.shifted_up(step.twos / 2).negated_if(m.is_negative());
            [-(w * w), times_z(w), (-times_z(word(next_l))).plus_product(w, word(next_m)).over(&odd)]
        }
        &Form::Heads { heads: [m, next_m, l, next_l], begun: false } => {
            let (m, l) = (word(m), word(l));
            [-(l * l), l * m, l * word(next_m) - m * word(next_l)]
        }
        Form::Exact { multipliers, odd } => multipliers.each_ref().map(|n| word(n).over(&word(odd))),
    }
}

fn in_words<const N: usize>(ctx: &Context, combination: &Combination<'_>) -> Result<Vec<BigInt>> {
    let step = combination.step;
    let [of_a, of_shifted_b, of_b] = multipliers::<N>(step);
    let (mut below, mut coeffs) = (WrappingInt::ZERO, Vec::with_capacity(combination.count));
    for i in 0..combination.count {
        if i % 1024 == 1023 {
            ctx.check()?;
        }
        let [a, _, b] = combination.terms(i);
        let b = WrappingInt::new(b);
        let sum = WrappingInt::ZERO.plus_product(of_a, WrappingInt::new(a)).plus_product(of_b, b);
        let sum = if i == 0 { sum } else { sum.plus_product(of_shifted_b, below) };
        coeffs.push(sum.to_integer(step.twos));
        below = b;
    }
    Ok(coeffs)
}
