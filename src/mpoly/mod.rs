//! Polynomials in several letters, and elimination.

mod algebra;
pub(crate) mod eliminate;
mod gcd;
mod kronecker;
mod literal;
mod multi;
mod multiply;
mod parametric;
mod rational;
#[cfg(test)]
pub(crate) mod tests;

pub use literal::LiteralPoly;
pub(crate) use multi::{ExponentVector, MultiPoly, power_of, trimmed, with_power};
pub use parametric::ParametricPoly;
pub use rational::MPoly;
pub(crate) use rational::check_variables;
