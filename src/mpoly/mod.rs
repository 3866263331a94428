//! Polynomials in several letters, and elimination.

pub(crate) mod eliminate;
#[allow(dead_code)]
mod gcd;
mod kronecker;
mod literal;
#[allow(dead_code)]
mod multi;
mod multiply;
mod parametric;
#[cfg(test)]
pub(crate) mod tests;

pub use literal::LiteralPoly;
pub(crate) use multi::MultiPoly;
pub use parametric::ParametricPoly;
