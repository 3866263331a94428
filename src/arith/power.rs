//! Powers in any kind of arithmetic.

use std::borrow::Borrow;

use crate::error::Result;

/// Squares and multiplies, from the top bit of the exponent, which is at least 1.
#[inline]
pub(crate) fn power<T: ToOwned + ?Sized>(
    base: &T,
    exponent: u64,
    mut mul: impl FnMut(&T, &T) -> Result<T::Owned>,
) -> Result<T::Owned> {
    let mut power = base.to_owned();
    for bit in (0..exponent.ilog2()).rev() {
        power = mul(power.borrow(), power.borrow())?;
        if exponent >> bit & 1 == 1 {
            power = mul(power.borrow(), base)?;
        }
    }
    Ok(power)
}
