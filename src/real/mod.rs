//! Exact real numbers, and roots as such numbers.

mod algebraic_poly;
mod arithmetic;
mod between;
mod compare;
mod continued_fraction;
mod enclosed_poly;
mod enclosure;
mod identity;
mod interval;
mod lazy;
mod minimal;
mod number;
mod number_field;
mod pellet;
mod polynomial;
mod radical_interval;
mod rational_roots;
mod roots;
mod round;

pub use algebraic_poly::AlgebraicPoly;
pub(crate) use between::{rational_beside, simplest_fraction};
pub use continued_fraction::ContinuedFraction;
pub(crate) use enclosure::{DyadicInterval, with_rising_precision};
pub(crate) use interval::Interval;
pub use number::Real;
pub(crate) use number_field::composed::Composition;
pub(crate) use number_field::multimodular::log_measure;
pub(crate) use pellet::roots_among;
pub use roots::Roots;
