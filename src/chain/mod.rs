//! Sturm chains and their variations.

mod build;
mod complex;
mod divisors;
mod index;
mod multiplicity;
mod short;
mod sylvester;
mod variations;

pub use build::{Chain, ChainKind};
pub(crate) use index::jumps;
pub use sylvester::{LiteralSylvesterFunctions, SylvesterFunctions};
use variations::Ending;
pub use variations::Point;
