//! Files of polynomials.
//!
//! `encoding` decodes the bytes. Unless `mpsolve` knows the format, `lines` cuts the text into entries, `table`
//! applies a spreadsheet's header to them, and `sheet` finds decimal commas and single columns.

mod columns;
mod document;
mod encoding;
mod lines;
mod mpsolve;
mod sheet;
mod table;

pub use document::{Document, Entry};
