//! Polynomials over Z and Q.

mod divide;
mod gcd;
mod int;
mod literal;
mod multi;
mod multiply;
mod parametric;
mod rational;
mod remainders;
mod resultant;
mod short;
mod squarefree;
mod subresultant;
mod substitute;
#[cfg(test)]
pub(crate) mod tests;
mod word_shift;

pub(crate) use int::IntPoly;
pub use literal::LiteralPoly;
pub(crate) use multi::MultiPoly;
pub use parametric::ParametricPoly;
pub use rational::{Factors, Poly};
