//! Polynomials over Z and Q.

mod divide;
mod gcd;
mod int;
mod multiply;
mod parametric;
mod rational;
mod resultant;
mod squarefree;
mod subresultant;
mod substitute;

pub(crate) use int::IntPoly;
pub use parametric::ParametricPoly;
pub use rational::{Factors, Poly};
