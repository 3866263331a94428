//! Questions over the line or a parameter.

mod cells;
mod classify;
mod complex;
mod diagram;
mod hurwitz;
mod pieces;
mod projection;
mod rectangle;
mod sets;
mod signs;
mod variations;

pub use classify::RootCount;
pub use complex::{AxisCounts, CircleCounts};
pub use pieces::{Piece, Pieces};
pub use sets::RealSet;
pub use signs::Relation;
