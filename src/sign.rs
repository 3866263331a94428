//! Signs and their variations. A sign is an `i8`: −1, 0 or 1.

use num_bigint::{BigInt, Sign};

#[inline]
pub(crate) fn sign_of(n: &BigInt) -> i8 {
    match n.sign() {
        Sign::Minus => -1,
        Sign::NoSign => 0,
        Sign::Plus => 1,
    }
}

/// The number of sign changes in a sequence, zeros skipped.
#[inline]
pub(crate) fn variations(signs: impl IntoIterator<Item = i8>) -> usize {
    let (mut last, mut changes) = (0, 0);
    for sign in signs {
        changes += usize::from(sign * last < 0);
        last = if sign == 0 { last } else { sign };
    }
    changes
}
