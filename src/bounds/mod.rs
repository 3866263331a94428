//! Bounds from signs: on the number of roots, and on the roots themselves.

mod counts;
mod lowering;
mod roots;

pub use lowering::Lowering;
pub use roots::BoundRule;
