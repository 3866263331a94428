//! Questions over the line or a parameter.

mod cells;
mod pieces;

pub use pieces::{Piece, Pieces};
