//! Polynomials over Z and Q.

mod compose;
mod content;
mod divide;
pub(crate) mod eval;
mod factors;
mod gcd;
mod int;
mod multiply;
pub(crate) mod newton_polygon;
mod rational;
mod resultant;
pub(crate) mod shift;
mod squarefree;
mod subresultant;
#[cfg(test)]
mod tests;

pub use factors::Factors;
pub(crate) use int::IntPoly;
pub use rational::Poly;
pub(crate) use subresultant::PrimitiveSequence;
