//! Sums of many products, with no allocation for each term. Numbers that are used again and again are better served by
//! [`radix52::SignedSum`].

use num_bigint::{BigInt, Sign};
use num_traits::Zero;

use super::{from_wide, mul, radix52, words};
use crate::context::Context;
use crate::error::Result;

/// Factors go word by word up to this product of their lengths, if that is the cheaper way.
const WORD_AREA: usize = 1 << 16;

/// The sum of its four parts. It keeps its buffers from one sum to the next.
#[derive(Default)]
pub(crate) struct ProductSum {
    /// The products of single words.
    short: i128,
    /// The sizes of the positive and of the negative products of several words. Each ends with a word to carry into.
    sizes: [Vec<u64>; 2],
    long: BigInt,
}

impl ProductSum {
    #[inline]
    pub fn add(&mut self, ctx: &Context, a: &BigInt, b: &BigInt) -> Result<()> {
        self.add_signed(ctx, a, b, false)
    }

    #[inline]
    pub fn subtract(&mut self, ctx: &Context, a: &BigInt, b: &BigInt) -> Result<()> {
        self.add_signed(ctx, a, b, true)
    }

    #[inline(always)]
    fn add_signed(&mut self, ctx: &Context, a: &BigInt, b: &BigInt, negated: bool) -> Result<()> {
        let (mut ours, mut theirs) = (a.iter_u64_digits(), b.iter_u64_digits());
        if ours.len() == 0 || theirs.len() == 0 {
            return Ok(());
        }
        let is_negative = (a.sign() != b.sign()) != negated;
        if let (1, 1, Some(x), Some(y)) = (ours.len(), theirs.len(), ours.next(), theirs.next())
            && let Ok(size) = i128::try_from(u128::from(x) * u128::from(y))
            && let Some(sum) =
                self.short.checked_add((size ^ -i128::from(is_negative)) + i128::from(is_negative))
        {
            self.short = sum;
            return Ok(());
        }
        self.add_long(ctx, a, b, is_negative)
    }

    fn add_long(&mut self, ctx: &Context, a: &BigInt, b: &BigInt, is_negative: bool) -> Result<()> {
        let len = |n: &BigInt| n.iter_u64_digits().len();
        let (short, long) = if len(a) <= len(b) { (a, b) } else { (b, a) };
        let (rows, width) = (len(short), len(long));
        if rows.saturating_mul(width) > WORD_AREA
            || rows > 4
                && by_digits_cost(rows as f64, width as f64) < by_words_cost(rows as f64, width as f64)
        {
            let term = mul(ctx, a, b)?;
            let sum = std::mem::take(&mut self.long);
            self.long = if (term.sign() == Sign::Minus) == is_negative { sum + term } else { sum - term };
            return Ok(());
        }
        ctx.pass_over(64 * (rows * width) as u64)?;
        let sum = &mut self.sizes[usize::from(is_negative)];
        if sum.len() <= rows + width {
            sum.resize(rows + width + 1, 0);
        }
        for (i, factor) in short.iter_u64_digits().enumerate() {
            let ((row, above), mut carry) = (sum[i..].split_at_mut(width), 0);
            for (word, digit) in row.iter_mut().zip(long.iter_u64_digits()) {
                (*word, carry) = digit.carrying_mul_add(factor, *word, carry);
            }
            for word in above {
                let overflows;
                (*word, overflows) = word.overflowing_add(carry);
                if !overflows {
                    break;
                }
                carry = 1;
            }
        }
        Ok(())
    }

    /// The sum, which then starts again from zero.
    #[inline]
    pub fn take(&mut self) -> BigInt {
        match self.sizes.iter().all(Vec::is_empty) && self.long.is_zero() {
            true => from_wide(std::mem::take(&mut self.short)),
            false => self.take_long(),
        }
    }

    fn take_long(&mut self) -> BigInt {
        let (short, [plus, minus]) = (std::mem::take(&mut self.short), &mut self.sizes);
        // With fewer than 2⁶² terms, the last word has room for the sign.
        let len = plus.len().max(minus.len()).max(3);
        plus.resize(len, 0);
        minus.resize(len, 0);
        let mut carry = short;
        for (word, &taken) in plus.iter_mut().zip(&*minus) {
            let low = i128::from(carry as u64) + i128::from(*word) - i128::from(taken);
            (*word, carry) = (low as u64, (carry >> 64) + (low >> 64));
        }
        let sum = words::read(plus);
        self.sizes.iter_mut().for_each(Vec::clear);
        if self.long.is_zero() { sum } else { std::mem::take(&mut self.long) + sum }
    }
}

fn by_words_cost(a: f64, b: f64) -> f64 {
    30.0 + a.min(b) * (6.0 + 2.0 * a.max(b))
}

fn by_digits_cost(a: f64, b: f64) -> f64 {
    500.0 + 14.0 * (a + b) + radix52::cost((1.24 * a) as usize + 1, (1.24 * b) as usize + 1)
}
