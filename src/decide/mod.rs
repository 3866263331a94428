//! Questions over the line or a parameter.

mod cells;
mod classify;
mod complex;
mod hurwitz;
mod pieces;
mod rectangle;
mod schur;
mod sets;
mod signs;
mod variations;

pub(crate) use cells::{breakpoints, rational_between};
pub use classify::RootCount;
pub use complex::{AxisCounts, CircleCounts};
pub use pieces::{Piece, Pieces};
pub use sets::RealSet;
pub use signs::Relation;
