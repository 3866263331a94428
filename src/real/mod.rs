//! Exact real numbers, and roots as such numbers.

mod compare;
mod interval;
mod number;
mod polynomial;
mod roots;
mod round;

pub(crate) use interval::Interval;
pub use number::Real;
pub use roots::Roots;
