//! Polynomials in several letters.

mod literal;
mod multi;
mod parametric;

pub use literal::LiteralPoly;
pub(crate) use multi::MultiPoly;
pub use parametric::ParametricPoly;
