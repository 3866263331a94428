//! Powers in any kind of arithmetic.

use std::borrow::Cow;

use crate::error::Result;

/// Squares and multiplies, from the top bit of the exponent, which is at least 1.
#[inline]
pub(crate) fn power<T: ToOwned + ?Sized>(
    base: &T,
    exponent: u64,
    mut mul: impl FnMut(&T, &T) -> Result<T::Owned>,
) -> Result<T::Owned> {
    let mut power = Cow::Borrowed(base);
    for bit in (0..exponent.ilog2()).rev() {
        power = Cow::Owned(mul(&power, &power)?);
        if exponent >> bit & 1 == 1 {
            power = Cow::Owned(mul(&power, base)?);
        }
    }
    Ok(power.into_owned())
}
