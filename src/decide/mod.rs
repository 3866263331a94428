//! Questions over the line or a parameter.

mod cells;
mod diagram;
mod pieces;
mod variations;

pub use pieces::{Piece, Pieces};
