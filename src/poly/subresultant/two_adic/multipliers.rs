//! A step's multipliers over the odd part of its divisor, modulo a power of the radix 2⁵².
//!
//! In a normal step d = 4ᵛ·o² for an odd o. With u = 1/o, w = l·u and z = m·u, the three are
//!
//! ```text
//! −w²,     w·z,     u·(w·m′ − z·l′).
//! ```

use num_bigint::{BigInt, Sign};

use super::{Form, Step, words};
use crate::bigint::radix52::{self, Sum};
use crate::context::Context;
use crate::error::Result;

/// Up to this length, a few products of words are faster than the many short ones of Newton's iteration.
const MOST_DIGITS_IN_WORDS: usize = 27;

#[derive(Default)]
pub(super) struct Residues {
    /// Each multiplier is congruent to its digits, negated if the flag is set.
    pub multipliers: [(bool, Vec<u64>); 3],
    pub sum: Sum,
    /// u, w, z, and a number on its way to digits.
    numbers: [Vec<u64>; 4],
}

fn digits_of<'a>(buffer: &'a mut Vec<u64>, n: &BigInt) -> &'a mut [u64] {
    buffer.clear();
    radix52::append(buffer, n);
    buffer
}

fn copy_to(buffer: &mut Vec<u64>, digits: &[u64]) {
    buffer.clear();
    buffer.extend_from_slice(radix52::significant(digits));
}

fn set(multiplier: &mut (bool, Vec<u64>), sign: Sign, digits: &[u64]) {
    multiplier.0 = sign == Sign::Minus;
    copy_to(&mut multiplier.1, digits);
}

impl Residues {
    /// Finds the multipliers to `len` digits.
    pub fn find(&mut self, ctx: &Context, step: &Step<'_>, len: usize) -> Result<()> {
        // Sizes grow from step to step, so the buffers get room to spare.
        for (_, digits) in self.multipliers.iter_mut().filter(|(_, digits)| digits.capacity() < len) {
            digits.reserve(len + 32);
        }
        match &step.form {
            Form::Heads { begun: true, .. } if len <= MOST_DIGITS_IN_WORDS => {
                match (len * radix52::BITS as usize).div_ceil(64) {
                    ..=6 => self.in_words::<6>(step, len),
                    7..=9 => self.in_words::<9>(step, len),
                    10..=13 => self.in_words::<13>(step, len),
                    14..=17 => self.in_words::<17>(step, len),
                    _ => self.in_words::<{ MOST_DIGITS_IN_WORDS * 13 / 16 + 1 }>(step, len),
                }
                Ok(())
            }
            Form::Heads { heads, begun } => self.of_heads(ctx, *heads, begun.then_some(step.twos / 2), len),
            Form::Exact { multipliers, odd } => {
                let Self { sum, numbers: [u, _, _, other], .. } = self;
                invert(ctx, digits_of(other, odd), len, sum, u)?;
                for (residue, n) in self.multipliers.iter_mut().zip(multipliers) {
                    set(residue, n.sign(), sum.reset(len).add_product(ctx, digits_of(other, n), u)?.digits());
                }
                Ok(())
            }
        }
    }

    fn in_words<const N: usize>(&mut self, step: &Step<'_>, len: usize) {
        for ((negative, digits), n) in self.multipliers.iter_mut().zip(&words::multipliers::<N>(step)) {
            *negative = false;
            digits.clear();
            digits.extend((0..len as u64).map(|i| n.bits_from(radix52::BITS * i) & radix52::MASK));
        }
    }

    /// `twos` is v, or `None` where d is 1.
    fn of_heads(&mut self, ctx: &Context, heads: [&BigInt; 4], twos: Option<u64>, len: usize) -> Result<()> {
        let Self { multipliers: [of_a, of_shifted_b, of_b], sum, numbers: [u, w, z, other] } = self;
        let [m, next_m, l, next_l] = heads.map(BigInt::sign);
        // Here w and z stand for |l|·u and |m|·u, which is 2ᵛ once the sequence has begun.
        if let Some(twos) = twos {
            let odd = radix52::significant(radix52::shift_down(digits_of(other, heads[0]), twos));
            invert(ctx, odd, len, sum, u)?;
            z.clear();
            z.resize((twos / radix52::BITS) as usize, 0);
            z.push(1 << (twos % radix52::BITS));
        } else {
            copy_to(u, &[1]);
            digits_of(z, heads[0]);
        }
        copy_to(w, sum.reset(len).add_product(ctx, digits_of(other, heads[2]), u)?.digits());
        set(of_a, Sign::Minus, sum.reset(len).add_product(ctx, w, w)?.digits());
        set(of_shifted_b, l * m, sum.reset(len).add_product(ctx, w, z)?.digits());
        let sign = if next_m == Sign::Minus { -l } else { l };
        let second = sum.reset(len).add_product(ctx, z, digits_of(other, heads[3]))?.digits();
        if m * next_l == sign {
            radix52::negate(second);
        }
        copy_to(z, sum.add_product(ctx, w, digits_of(other, heads[1]))?.digits());
        set(of_b, sign, sum.reset(len).add_product(ctx, u, z)?.digits());
        Ok(())
    }
}

/// [`radix52::invert`], except that 1 stays short.
fn invert(ctx: &Context, odd: &[u64], len: usize, sum: &mut Sum, inverse: &mut Vec<u64>) -> Result<()> {
    radix52::invert(ctx, odd, if odd == [1] { 1 } else { len }, sum, inverse)
}
