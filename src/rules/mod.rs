//! Bounds from signs: on the number of roots, and on the roots themselves.

mod counts;
mod limits;
mod lowering;

pub use limits::BoundRule;
pub use lowering::Lowering;
