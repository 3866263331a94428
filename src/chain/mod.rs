//! Sturm chains and their variations.

mod build;
mod index;
mod variations;

pub use build::{Chain, ChainKind};
pub use variations::Point;
