//! Sums of short products, on a stack of long floating-point numbers in one buffer.
//!
//! Up to some hundred digits, a product costs less than the allocations, the edge cases and the carries around it.
//! So the numbers lie between runs of zeros, which a vector may overlap, and a whole sum is carried once.

#[cfg(target_arch = "x86_64")]
mod ifma;
mod reciprocal;

use num_bigint::{BigInt, Sign};

use super::{BITS, MASK, Sum};
use crate::context::Context;
use crate::error::Result;

/// The zeros on each side of a number.
const PADDING: usize = 32;
/// A coefficient of up to this many digits has no padding, which would take more room than it does.
const BARE_DIGITS: usize = 32;

/// A nonnegative number on a [`Stack`]: its digits in radix R = 2⁵², without leading zeros, times R^`exponent`.
#[derive(Clone, Copy, Default)]
pub(crate) struct Number {
    start: usize,
    pub len: usize,
    pub exponent: i64,
}

impl Number {
    /// The number is under R to this power.
    pub fn top(self) -> i64 {
        self.exponent + self.len as i64
    }
}

/// A product that waits to be summed: the starts and lengths of its factors, of which the long one has its padding.
#[derive(Clone, Copy)]
struct Product {
    short: usize,
    long: usize,
    short_len: usize,
    long_len: usize,
    exponent: i64,
}

/// A height of a [`Stack`].
#[derive(Clone, Copy)]
pub(crate) struct Mark(usize);

pub(crate) struct Stack {
    digits: Vec<u64>,
    /// Whether the last number has no padding after it.
    is_bare: bool,
    /// The products to add, and those to subtract.
    products: [Vec<Product>; 2],
    /// The digits of all their `short` factors, and the greatest top of a product.
    rows: usize,
    top: i64,
    result: Vec<u64>,
    sums: [Sum; 2],
}

impl Stack {
    /// About how many words a number of `len` digits takes.
    pub fn words_for(len: usize, is_coefficient: bool) -> usize {
        if is_coefficient && len <= BARE_DIGITS { len } else { len + PADDING }
    }

    /// With room for this many words, and for the work on short numbers.
    pub fn with_capacity(words: usize) -> Self {
        Self {
            digits: Vec::with_capacity(words + 32 * PADDING),
            is_bare: true,
            products: [(); 2].map(|()| Vec::with_capacity(12)),
            rows: 0,
            top: i64::MIN,
            result: Vec::with_capacity(3 * PADDING),
            sums: Default::default(),
        }
    }

    /// Makes room for this many more words at once.
    pub fn reserve(&mut self, words: usize) {
        self.digits.reserve_exact(words);
    }

    pub fn mark(&mut self) -> Mark {
        self.pad();
        Mark(self.digits.len())
    }

    /// Drops the numbers that were pushed since `mark`.
    pub fn pop_to(&mut self, mark: Mark) {
        self.digits.truncate(mark.0);
        self.is_bare = false;
    }

    /// Pops to `mark`, but moves down some padded numbers, which ascend on the stack. Each loses its digits below R to
    /// the power that comes with it.
    pub fn keep<const N: usize>(&mut self, mark: Mark, numbers: [(Number, i64); N]) -> [Number; N] {
        let mut start = mark.0;
        let kept = numbers.map(|(number, least)| {
            let cut = (least.saturating_sub(number.exponent).max(0) as usize).min(number.len);
            let kept = Number { start, len: number.len - cut, exponent: number.exponent + cut as i64 };
            self.digits.copy_within(number.start + cut..number.start + number.len + PADDING, start);
            start += kept.len + PADDING;
            kept
        });
        self.pop_to(Mark(start));
        kept
    }

    #[inline]
    fn pad(&mut self) {
        if std::mem::take(&mut self.is_bare) {
            self.digits.extend_from_slice(&[0; PADDING]);
        }
    }

    /// Pushes the digits that `write` appends, of which the last is not zero.
    #[inline]
    fn push(&mut self, is_padded: bool, exponent: i64, write: impl FnOnce(&mut Vec<u64>)) -> Number {
        if is_padded {
            self.pad();
        }
        let start = self.digits.len();
        write(&mut self.digits);
        let len = self.digits.len() - start;
        self.is_bare = true;
        if is_padded {
            self.pad();
        }
        Number { start, len, exponent }
    }

    /// Pushes |n|·R^`exponent`.
    pub fn push_integer(&mut self, n: &BigInt, exponent: i64) -> Number {
        self.push(true, exponent, |digits| super::append(digits, n))
    }

    /// Pushes digits of which the last is not zero, times R^`exponent`.
    fn push_digits(&mut self, digits: &[u64], exponent: i64) -> Number {
        self.push(true, exponent, |all| all.extend_from_slice(digits))
    }

    /// Pushes |n|, which may only be the first factor of a product.
    #[inline]
    pub fn push_coefficient(&mut self, n: &BigInt) -> Number {
        self.push(super::len_for(n.bits()) > BARE_DIGITS, 0, |digits| super::append(digits, n))
    }

    /// Pushes a coefficient's multiple, as a coefficient. The factor is from 1 to R − 1.
    #[inline]
    pub fn push_multiple(&mut self, number: Number, factor: u64) -> Number {
        self.push(number.len >= BARE_DIGITS, number.exponent, |digits| {
            let mut carry = 0;
            for place in number.start..number.start + number.len {
                let wide = u128::from(digits[place]) * u128::from(factor) + u128::from(carry);
                digits.push(wide as u64 & MASK);
                carry = (wide >> BITS) as u64;
            }
            if carry > 0 {
                digits.push(carry);
            }
        })
    }

    pub fn digits(&self, number: Number) -> &[u64] {
        &self.digits[number.start..][..number.len]
    }

    /// The least e with the number under 2^e; far below every real exponent for zero.
    #[inline]
    pub fn magnitude(&self, number: Number) -> i64 {
        let size = |top: &u64| BITS as i64 * (number.top() - 1) + i64::from(u64::BITS - top.leading_zeros());
        self.digits(number).last().map_or(i64::MIN / 4, size)
    }

    /// Makes ±a·b a term of the next [`Stack::sum`].
    #[inline(always)]
    pub fn add(&mut self, a: Number, b: Number, negative: bool) {
        if a.len > 0 && b.len > 0 {
            let in_order = |x, y| if a.len > b.len.max(BARE_DIGITS) { (y, x) } else { (x, y) };
            let ((short, long), (short_len, long_len)) = (in_order(a.start, b.start), in_order(a.len, b.len));
            let exponent = a.exponent + b.exponent;
            self.products[usize::from(negative)].push(Product { short, long, short_len, long_len, exponent });
            (self.rows, self.top) = (self.rows + short_len, self.top.max(a.top() + b.top()));
        }
    }

    /// Sums the terms in units of R^`exponent`, pops to `mark`, and pushes the sum's size. Also says whether the sum is
    /// negative.
    ///
    /// The part of a product below the units is left out. As in [`Sum::add_product_at`], that errs by under (m + 1)·R
    /// units, where m is the length of its shorter factor.
    #[inline(always)]
    pub fn sum(&mut self, ctx: &Context, exponent: i64, mark: Mark) -> Result<(Number, bool)> {
        let negative = self.push_sum(ctx, exponent, mark)?;
        Ok((Number { start: mark.0, len: self.digits.len() - PADDING - mark.0, exponent }, negative))
    }

    fn push_sum(&mut self, ctx: &Context, exponent: i64, mark: Mark) -> Result<bool> {
        // One more digit holds the carries and the sign.
        let len = self.top.saturating_sub(exponent).max(0) as usize + 1;
        let sign = self.settle(ctx, exponent, len);
        self.products.iter_mut().for_each(Vec::clear);
        (self.rows, self.top) = (0, i64::MIN);
        let negative = sign? == Sign::Minus;
        self.pop_to(mark);
        let size = super::significant(&self.result);
        self.digits.extend_from_slice(size);
        self.digits.extend_from_slice(&[0; PADDING]);
        Ok(negative)
    }

    /// Sets `result` to the size of a sum that fits `len` digits in two's complement.
    #[inline]
    fn settle(&mut self, ctx: &Context, exponent: i64, len: usize) -> Result<Sign> {
        #[cfg(target_arch = "x86_64")]
        if ifma::sum(self, exponent, len) {
            return Ok(super::take_sign(&mut self.result));
        }
        for (sum, products) in self.sums.iter_mut().zip(&self.products) {
            sum.reset(len);
            for each in products {
                let (a, b) = (
                    &self.digits[each.short..][..each.short_len],
                    &self.digits[each.long..][..each.long_len],
                );
                sum.add_product_at(ctx, each.exponent - exponent, a, b)?;
            }
        }
        Ok(self.sums[0].difference(&self.sums[1], &mut self.result))
    }

    /// Pops to `mark`, and pushes a·b cut to `len` digits. It errs by under (len + 1)·R^(3 − len) of itself, since the
    /// `len` digits begin with at most one zero.
    #[inline(always)]
    pub fn product(&mut self, ctx: &Context, a: Number, b: Number, len: usize, mark: Mark) -> Result<Number> {
        self.add(a, b, false);
        let dropped = (a.len + b.len).saturating_sub(len);
        Ok(self.sum(ctx, a.exponent + b.exponent + dropped as i64, mark)?.0)
    }

    /// A power of 1 or more, by such products.
    #[inline(always)]
    pub fn power(&mut self, ctx: &Context, base: Number, exponent: usize, len: usize) -> Result<Number> {
        if exponent == 1 { Ok(base) } else { self.higher_power(ctx, base, exponent, len) }
    }

    fn higher_power(&mut self, ctx: &Context, base: Number, exponent: usize, len: usize) -> Result<Number> {
        let (mark, mut power) = (self.mark(), base);
        for bit in (0..exponent.ilog2()).rev() {
            power = self.product(ctx, power, power, len, mark)?;
            if exponent >> bit & 1 == 1 {
                power = self.product(ctx, power, base, len, mark)?;
            }
        }
        Ok(power)
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::*;
    use crate::bigint::radix52::to_integer;
    use crate::testing::{integer, trials};

    /// Runs of zeros and of ones make carries ripple, and some sums pass the vector kernel's capacity.
    #[test]
    fn sums_are_within_their_bound() {
        trials(1, 300, |ctx, rng| {
            let (mut stack, most) = (Stack::with_capacity(0), 2 + (rng.u64(..6000) >> rng.u32(..6)));
            let (mut exact, mut bound, mut terms) = (BigInt::ZERO, 0, Vec::new());
            for _ in 0..rng.usize(..30) >> rng.u32(..4) {
                let [a, b] = [rng.u64(1..most), rng.u64(1..most)].map(|bits| integer(rng, bits));
                let (shift, factor) = (rng.u64(..9), [1, MASK, rng.u64(1..MASK)][rng.usize(..3)]);
                exact += (&a * &b * factor) << (BITS * shift);
                let coefficient = stack.push_coefficient(&a);
                let factors =
                    [stack.push_multiple(coefficient, factor), stack.push_integer(&b, shift as i64)];
                bound += factors[0].len.min(factors[1].len) + 1;
                terms.push((factors, a.is_negative() != b.is_negative()));
            }
            let (mark, exponent) = (stack.mark(), rng.u64(..=most / 30) * rng.u64(..2));
            terms.into_iter().for_each(|([a, b], negative)| stack.add(a, b, negative));
            let (size, negative) = stack.sum(ctx, exponent as i64, mark).unwrap();
            let sign = if negative { Sign::Minus } else { Sign::Plus };
            let error = exact - (to_integer(sign, stack.digits(size), &mut Vec::new()) << (BITS * exponent));
            let bound = if exponent == 0 { 0 } else { bound };
            assert!(error.abs() <= BigInt::from(bound) << (BITS * (exponent + 1)));
        });
    }
}
