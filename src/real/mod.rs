//! Exact real numbers, and roots as such numbers.

mod compare;
mod continued_fraction;
mod interval;
mod number;
mod polynomial;
mod rational_roots;
mod roots;
mod round;

pub use continued_fraction::ContinuedFraction;
pub(crate) use interval::Interval;
pub use number::Real;
pub use roots::Roots;
