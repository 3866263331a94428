//! Arithmetic that builds each result's polynomial: composed sums, norms, and a common field for several numbers.

mod arithmetic;
pub(super) mod composed;
pub(super) mod disjoint;
pub(super) mod expression;
pub(super) mod function;
pub(super) mod multimodular;
pub(super) mod norm;
mod power;
pub(super) mod tower;
