//! Fixed-width integers in two's complement, as slices of words with the lowest first.

use num_bigint::{BigInt, Sign};

/// n, if its size is under 2⁶³. Loops take this first, since num-bigint's operators are slow on one word.
#[inline(always)]
pub(crate) fn word(n: &BigInt) -> Option<i64> {
    let mut words = n.iter_u64_digits();
    let size = i64::try_from(words.next().unwrap_or(0)).ok().filter(|_| words.len() == 0)?;
    let mask = -i64::from(n.sign() == Sign::Minus);
    Some((size ^ mask) - mask)
}

/// n, if its size is under 2¹²⁶.
#[inline(always)]
pub(crate) fn wide(n: &BigInt) -> Option<i128> {
    let mut words = n.iter_u64_digits();
    let (low, high) = (words.next().unwrap_or(0), words.next().unwrap_or(0));
    let (size, mask) =
        (i128::from(high as i64) << 64 | i128::from(low), -i128::from(n.sign() == Sign::Minus));
    (high >> 62 == 0 && words.len() == 0).then(|| (size ^ mask) - mask)
}

/// The same as `BigInt::from`, and quicker for one word: the sign takes no branch.
#[inline(always)]
pub(crate) fn from_wide(n: i128) -> BigInt {
    let sign = std::hint::select_unpredictable(n < 0, Sign::Minus, Sign::Plus);
    match u64::try_from(n.unsigned_abs()) {
        Ok(size) => BigInt::from_biguint(sign, size.into()),
        Err(_) => BigInt::from_biguint(sign, n.unsigned_abs().into()),
    }
}

/// Writes `n`·2^`shift`, cut toward zero. It must fit.
#[inline]
pub(crate) fn write(n: &BigInt, shift: i64, words: &mut [u64]) {
    words.fill(0);
    let mut carry = 0;
    for (at, digit) in (shift.div_euclid(64)..).zip(n.iter_u64_digits().chain([0])) {
        let wide = u128::from(digit) << shift.rem_euclid(64) | carry;
        carry = wide >> 64;
        if let Some(word) = usize::try_from(at).ok().and_then(|at| words.get_mut(at)) {
            *word = wide as u64;
        }
    }
    if n.sign() == Sign::Minus {
        negate(words);
    }
}

#[inline]
pub(crate) fn negate(words: &mut [u64]) {
    let mut borrow = false;
    words.iter_mut().for_each(|word| (*word, borrow) = 0_u64.borrowing_sub(*word, borrow));
}

/// The number. It may change `words`.
pub(crate) fn read(words: &mut [u64]) -> BigInt {
    match *words {
        [word] => return (word as i64).into(),
        [low, high] => return (i128::from(high as i64) << 64 | i128::from(low)).into(),
        _ => {}
    }
    let is_negative = words.last().is_some_and(|top| top >> 63 == 1);
    if is_negative {
        negate(words);
    }
    let size = crate::bigint::from_words(words.iter().copied());
    if is_negative { -size } else { size }
}
