//! Sturm chains and their variations.

mod build;
mod complex;
mod divisors;
mod filter;
mod index;
mod multiplicity;
mod sylvester;
mod truncated;
mod variations;

pub use build::{Chain, ChainKind};
pub(crate) use filter::{Estimate, FilteredPoint, Rounded};
pub(crate) use index::{index_from_roots, signs_by_order};
pub use sylvester::{LiteralSylvesterFunctions, SylvesterFunctions};
use variations::LastMember;
pub use variations::Point;
