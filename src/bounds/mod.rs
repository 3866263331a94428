//! Bounds from signs: on the number of roots, and on the roots themselves.

mod counts;
mod derivatives;
mod lowering;
mod roots;
mod series;
#[cfg(test)]
mod tests;

pub use lowering::Lowering;
pub use roots::BoundRule;
