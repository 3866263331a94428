//! Exact real numbers, and roots as such numbers.

mod algebraic_poly;
mod between;
mod compare;
mod composed;
mod continued_fraction;
mod disjoint;
mod field;
mod identity;
mod images;
mod interval;
mod minimal;
mod norm;
mod number;
mod polynomial;
mod power;
mod rational_roots;
mod recipe;
mod roots;
mod round;
mod sift;
mod span;
mod tower;

pub use algebraic_poly::AlgebraicPoly;
pub(crate) use between::{rational_beside, simplest_fraction};
pub(crate) use composed::Composition;
pub use continued_fraction::ContinuedFraction;
pub(crate) use interval::Interval;
pub use number::Real;
pub use roots::Roots;
