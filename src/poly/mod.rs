//! Polynomials over Z and Q.

mod divide;
pub(crate) mod eval;
mod gcd;
mod int;
mod multiply;
mod rational;
mod resultant;
pub(crate) mod shift;
mod squarefree;
mod subresultant;
#[cfg(test)]
mod tests;

pub(crate) use int::IntPoly;
pub use rational::{Factors, Poly};
