//! Long integers in radix 2⁵², modulo a power of the radix. The twelve spare bits of a word let carries wait.

mod ntt_product;
mod schoolbook;
mod signed;
pub(crate) mod stack;

pub(crate) use self::ntt_product::{Transformed, Transforms};
pub(crate) use self::signed::{SignedDigits, SignedSum};
use num_bigint::{BigInt, Sign};

use self::schoolbook::Multiplier;
use super::wrapping::word_inverse;
use crate::context::Context;
use crate::error::Result;
use crate::modular::ntt;

pub(crate) const BITS: u64 = 52;
pub(crate) const MASK: u64 = (1 << BITS) - 1;

/// How many numbers below 2⁵² a column may hold, with room left for a carry.
const CAPACITY: usize = 4095;

/// The longest pieces of factors for one schoolbook product.
const SHORT_PIECE: usize = 2000;
const LONG_PIECE: usize = 8000;

/// The longest piece of a factor for one transform. It keeps each pass over memory to some milliseconds.
const TRANSFORM_PIECE: usize = 1 << 20;

pub(crate) fn len_for(bits: u64) -> usize {
    bits.div_ceil(BITS) as usize
}

/// Appends the digits of |n|, without leading zeros.
#[inline]
pub(crate) fn append(digits: &mut Vec<u64>, n: &BigInt) {
    append_from(digits, n, 0);
}

/// The same without the `skipped` lowest digits.
#[inline]
pub(crate) fn append_from(digits: &mut Vec<u64>, n: &BigInt, skipped: usize) {
    let (mut limbs, mut held, mut count) = (n.iter_u64_digits(), 0u64, 0);
    if skipped > 0 {
        let start = BITS * skipped as u64;
        (held, count) = (limbs.nth((start / 64) as usize).unwrap_or(0) >> (start % 64), 64 - start % 64);
    }
    digits.extend((skipped..len_for(n.bits())).map(|_| {
        let mut digit = held;
        if count < BITS {
            let limb = limbs.next().unwrap_or(0);
            digit |= limb << count;
            (held, count) = (limb >> (BITS - count), count + 64 - BITS);
        } else {
            (held, count) = (held >> BITS, count - BITS);
        }
        digit & MASK
    }));
}

/// The integer with this sign and these digits. `words` is scratch space.
#[inline]
pub(crate) fn to_integer(sign: Sign, digits: &[u64], words: &mut Vec<u32>) -> BigInt {
    let digits = significant(digits);
    let digit = |i: usize| u128::from(digits.get(i).copied().unwrap_or(0));
    if digits.len() <= 2 {
        return BigInt::from_biguint(sign, (digit(0) | digit(1) << BITS).into());
    }
    let bits = BITS as usize * (digits.len() - 1) + digits[digits.len() - 1].ilog2() as usize + 1;
    if digits.len() <= 8 {
        let words = words_of(&std::array::from_fn(|i| digit(i) as u64));
        return BigInt::from_slice(sign, &words[..bits.div_ceil(32)]);
    }
    words.clear();
    let (whole, tail) = digits.as_chunks::<8>();
    for eight in whole {
        words.extend_from_slice(&words_of(eight));
    }
    words.extend_from_slice(&words_of(&std::array::from_fn(|i| tail.get(i).copied().unwrap_or(0))));
    BigInt::from_slice(sign, &words[..bits.div_ceil(32)])
}

/// Eight digits are thirteen words. Written out, since a loop does not get unrolled.
#[inline(always)]
fn words_of(d: &[u64; 8]) -> [u32; 13] {
    let join = |i: usize, shift: u64| d[i] >> shift | d[i + 1] << (BITS - shift);
    let pairs =
        [join(0, 0), join(1, 12), join(2, 24), join(3, 36), join(4, 48) | d[6] << 56, join(6, 8), d[7] >> 20];
    let mut words = [0; 13];
    for (i, word) in words.iter_mut().enumerate() {
        *word = (pairs[i / 2] >> (32 * (i % 2))) as u32;
    }
    words
}

#[inline]
pub(crate) fn significant(digits: &[u64]) -> &[u64] {
    &digits[..digits.iter().rposition(|&digit| digit != 0).map_or(0, |top| top + 1)]
}

/// Negates a number modulo the radix to the power of its length.
#[inline]
pub(crate) fn negate(digits: &mut [u64]) {
    if let Some(lowest) = digits.iter().position(|&digit| digit != 0) {
        digits[lowest] -= 1;
        digits[lowest..].iter_mut().for_each(|digit| *digit ^= MASK);
    }
}

#[inline]
pub(crate) fn increment(digits: &mut [u64]) {
    for digit in digits {
        *digit = (*digit + 1) & MASK;
        if *digit != 0 {
            break;
        }
    }
}

#[inline]
pub(crate) fn decrement(digits: &mut [u64]) {
    for digit in digits {
        *digit = digit.wrapping_sub(1) & MASK;
        if *digit != MASK {
            break;
        }
    }
}

/// Whether a number in two's complement is negative.
#[inline]
pub(crate) fn is_negative(digits: &[u64]) -> bool {
    digits.last().is_some_and(|top| top >> (BITS - 1) == 1)
}

/// Turns a number in two's complement into its magnitude, and returns its sign, which is `Plus` for zero.
#[inline]
pub(crate) fn take_sign(digits: &mut [u64]) -> Sign {
    if is_negative(digits) {
        negate(digits);
        return Sign::Minus;
    }
    Sign::Plus
}

/// Divides by 2^`bits`, rounding down.
#[inline]
pub(crate) fn shift_down(digits: &mut [u64], bits: u64) -> &[u64] {
    let (whole, part) = (digits.len().min((bits / BITS) as usize), bits % BITS);
    let digits = &mut digits[whole..];
    if part > 0 && !digits.is_empty() {
        for i in 1..digits.len() {
            digits[i - 1] = (digits[i - 1] >> part | digits[i] << (BITS - part)) & MASK;
        }
        digits[digits.len() - 1] >>= part;
    }
    digits
}

/// About how many cycles a product of these lengths takes.
pub(crate) fn cost(a: usize, b: usize) -> f64 {
    schoolbook_cost(a, b, a + b).min(transform_cost(a, b))
}

pub(crate) fn schoolbook_cost(a: usize, b: usize, len: usize) -> f64 {
    let dropped = (a + b).saturating_sub(len) as f64;
    let each = match Multiplier::best() {
        Multiplier::Scalar => 1.5,
        Multiplier::Fused => 0.4,
        Multiplier::Ifma => 0.3,
    };
    (a as f64 * b as f64 - dropped * dropped / 2.0) * each
}

fn transform_cost(a: usize, b: usize) -> f64 {
    let (short, long) = (a.min(b), a.max(b));
    let piece = transform_piece(short, long);
    long.div_ceil(piece.max(1)) as f64 * (3.0 * ntt::cost(short + piece) + 15.0 * (short + piece) as f64)
}

/// The length of the pieces in which a long factor meets a short one, chosen to fill the transforms.
fn transform_piece(short: usize, long: usize) -> usize {
    let whole = (short + long).next_power_of_two();
    let size = if 2 * short + long < whole && 4 * short < whole { whole / 2 } else { whole };
    (size.min((8 * short).next_power_of_two()) - short).min(long)
}

/// A sum of products modulo a power of the radix.
#[derive(Default)]
pub(crate) struct Sum {
    columns: Vec<u64>,
    /// No column exceeds this many times the radix.
    load: usize,
}

impl Sum {
    /// Starts again from zero, with `len` digits.
    #[inline]
    pub fn reset(&mut self, len: usize) -> &mut Self {
        if len <= TRANSFORM_PIECE {
            self.columns.clear();
            self.columns.resize(len, 0);
        } else {
            // Fresh zeros cost nothing until they are touched, which happens between checks.
            self.columns = Vec::new();
            self.columns = vec![0; len];
        }
        self.load = 0;
        self
    }

    #[inline]
    pub fn add_product(&mut self, ctx: &Context, a: &[u64], b: &[u64]) -> Result<&mut Self> {
        let len = self.columns.len();
        let (a, b) = (&a[..a.len().min(len)], &b[..b.len().min(len)]);
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if long.len() <= 128 {
            self.make_room(2 * short.len());
            schoolbook::add_product(&mut self.columns, short, long);
        } else if !short.is_empty() {
            self.add_long_product(ctx, short, long)?;
        }
        Ok(self)
    }

    /// Adds a·b times the radix to the power `place`. The part below the units is left out, with an error under
    /// the radix R times one more than the shorter length m. For a column holds at most m·(R − 1)², and those below
    /// the units weigh 1/(R − 1) in all.
    #[inline]
    pub fn add_product_at(&mut self, ctx: &Context, place: i64, a: &[u64], b: &[u64]) -> Result<&mut Self> {
        let (from, to) = ((-place).max(0) as usize, (place.max(0) as usize).min(self.columns.len()));
        let short = a.len().min(b.len());
        if short == 0 || from >= a.len() + b.len() {
            return Ok(self);
        }
        if short <= 500 && a.len().max(b.len()) <= LONG_PIECE {
            self.make_room(2 * short);
            schoolbook::add_product_from(&mut self.columns[to..], from, a, b);
            return Ok(self);
        }
        let mut whole = Self::default();
        let digits = whole.reset(a.len() + b.len()).add_product(ctx, a, b)?.digits();
        self.make_room(1);
        self.columns[to..].iter_mut().zip(&digits[from..]).for_each(|(column, digit)| *column += digit);
        Ok(self)
    }

    /// Sets `digits` to the size of this sum less `other`, without leading zeros, and returns its sign. The two
    /// are equally long, and their last digits are zero.
    #[inline]
    pub fn difference(&self, other: &Self, digits: &mut Vec<u64>) -> Sign {
        digits.clear();
        append_difference(digits, &self.columns, &other.columns, 0);
        let sign = take_sign(digits);
        digits.truncate(significant(digits).len());
        sign
    }

    /// Lengthens this sum, a number's lowest k digits, by its higher ones. In radix R, (`plus` − `minus`)·R^(k − 2) is
    /// within Rᵏ/4 of the number, modulo their length.
    ///
    /// We subtract the known digit k − 1 and add R/2 in its place. That centres the estimate between two multiples of
    /// Rᵏ, so its error cannot change the higher digits.
    #[inline]
    pub fn extend_by_estimate(&mut self, [plus, minus]: &mut [Self; 2]) {
        let last = self.digits().last().copied().unwrap_or(0);
        for (sum, digit) in [(&mut *plus, 1 << (BITS - 1)), (&mut *minus, last)] {
            sum.make_room(1);
            sum.columns[1] += digit;
        }
        let carry = (0..2).fold(0, |carry, i| subtract(plus.columns[i], minus.columns[i], carry).1);
        append_difference(&mut self.columns, &plus.columns[2..], &minus.columns[2..], carry);
    }

    fn add_long_product(&mut self, ctx: &Context, short: &[u64], long: &[u64]) -> Result<()> {
        let len = self.columns.len();
        let direct = schoolbook_cost(short.len(), long.len(), len) < transform_cost(short.len(), long.len());
        // Shorter pieces are slower, but fit what memory is left.
        let most = 1 << ((ctx.spare_memory() / 256.0) as usize).clamp(256, TRANSFORM_PIECE).ilog2();
        let (short_piece, long_piece) = match short.len().min(most) {
            _ if direct => (SHORT_PIECE, LONG_PIECE),
            piece => (piece, transform_piece(piece, long.len().min(3 * most))),
        };
        for (i, short) in short.chunks(short_piece).enumerate() {
            // The pieces of the long factor share out the terms of a column, and each may add a remainder.
            let load = if direct { 2 * short.len() + 2 } else { 12 };
            if self.load + load > CAPACITY {
                self.long_digits(ctx)?;
            }
            self.load += load;
            for (j, long) in long.chunks(long_piece).enumerate() {
                ctx.check()?;
                match self.columns.get_mut(i * short_piece + j * long_piece..) {
                    Some(columns) if direct => schoolbook::add_product(columns, short, long),
                    Some(columns) => ntt_product::add_product(ctx, columns, short, long)?,
                    None => break,
                }
            }
        }
        Ok(())
    }

    /// Adds a few products of transformed numbers.
    pub fn add_transformed(
        &mut self,
        ctx: &Context,
        transforms: &mut Transforms,
        pairs: &[[&Transformed; 2]],
    ) -> Result<()> {
        self.make_room(1);
        transforms.add_products(ctx, &mut self.columns, pairs)
    }

    #[inline]
    fn make_room(&mut self, load: usize) {
        if self.load + load > CAPACITY {
            self.digits();
        }
        self.load += load;
    }

    /// Settles the carries.
    #[inline]
    pub fn digits(&mut self) -> &mut [u64] {
        settle(&mut self.columns, 0);
        self.load = 1;
        &mut self.columns
    }

    /// [`Sum::digits`] for a sum of any length.
    pub fn long_digits(&mut self, ctx: &Context) -> Result<&mut [u64]> {
        let mut carry = 0;
        for (i, piece) in self.columns.chunks_mut(TRANSFORM_PIECE).enumerate() {
            if i > 0 {
                ctx.check()?;
            }
            carry = settle(piece, carry);
        }
        self.load = 1;
        Ok(&mut self.columns)
    }
}

/// The digit and the carry from one column less another.
#[inline]
fn subtract(a: u64, b: u64, carry: i64) -> (u64, i64) {
    let low = (a & MASK) as i64 - (b & MASK) as i64 + carry;
    (low as u64 & MASK, (a >> BITS) as i64 - (b >> BITS) as i64 + (low >> BITS))
}

/// Appends the columns `a` less the columns `b`, in two's complement.
#[inline]
fn append_difference(digits: &mut Vec<u64>, a: &[u64], b: &[u64], mut carry: i64) {
    digits.extend(a.iter().zip(b).map(|(&a, &b)| {
        let digit;
        (digit, carry) = subtract(a, b, carry);
        digit
    }));
}

/// Turns columns into digits, and returns the carry out of the last.
#[inline]
fn settle(columns: &mut [u64], mut carry: u64) -> u64 {
    for column in columns {
        let sum = *column + carry;
        (*column, carry) = (sum & MASK, sum >> BITS);
    }
    carry
}

/// Sets `inverse` to 1/`odd` modulo the radix to the power `len`, by Newton's iteration: if odd·u = 1 + Rᵏ·e,
/// then u − Rᵏ·u·e is right to 2k digits.
pub(crate) fn invert(
    ctx: &Context,
    odd: &[u64],
    len: usize,
    sum: &mut Sum,
    inverse: &mut Vec<u64>,
) -> Result<()> {
    inverse.clear();
    inverse.push(word_inverse(odd[0]) & MASK);
    for halvings in (0..len.next_power_of_two().ilog2()).rev() {
        let (known, wanted) = (inverse.len(), len.div_ceil(1 << halvings));
        let error = &sum.reset(wanted).add_product(ctx, odd, inverse)?.digits()[known..];
        inverse.extend_from_slice(error);
        let (low, error) = inverse.split_at_mut(known);
        error.copy_from_slice(sum.reset(wanted - known).add_product(ctx, low, error)?.digits());
        negate(error);
    }
    Ok(())
}

/// a·b, which answers to the context throughout.
pub(crate) fn product(ctx: &Context, a: &BigInt, b: &BigInt) -> Result<BigInt> {
    let _held = ctx.hold("a product", (a.bits() + b.bits()) as f64 / 2.0)?;
    let mut digits = Vec::with_capacity(len_for(a.bits()) + len_for(b.bits()));
    for factor in [a, b] {
        append(&mut digits, factor);
        ctx.check()?;
    }
    let (ours, theirs) = digits.split_at(len_for(a.bits()));
    let mut sum = Sum::default();
    sum.reset(digits.len()).add_product(ctx, ours, if std::ptr::eq(a, b) { ours } else { theirs })?;
    drop(digits);
    ctx.check()?;
    let digits = sum.long_digits(ctx)?;
    ctx.check()?;
    if digits.len() <= TRANSFORM_PIECE {
        return Ok(to_integer(a.sign() * b.sign(), digits, &mut Vec::new()));
    }
    // Eight digits are thirteen words, so a long result is converted in pieces.
    let (mut words, mut scratch) = (Vec::with_capacity(digits.len() / 8 * 13 + 13), Vec::new());
    for (i, piece) in digits.chunks(TRANSFORM_PIECE).enumerate() {
        words.resize(i * TRANSFORM_PIECE / 8 * 13, 0);
        words.extend(to_integer(Sign::Plus, piece, &mut scratch).iter_u32_digits());
        ctx.check()?;
    }
    Ok(BigInt::from_slice(a.sign() * b.sign(), &words))
}

/// The length of the shorter factor from which [`product`] beats num-bigint.
#[inline]
pub(crate) fn break_even_bits() -> u64 {
    match Multiplier::best() {
        Multiplier::Scalar => 40_000,
        Multiplier::Fused => 4000,
        Multiplier::Ifma => 2000,
    }
}
