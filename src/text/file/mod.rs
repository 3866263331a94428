//! Files of polynomials.
//!
//! `encoding` decodes the bytes. Unless `mpsolve` knows the format, `lines` cuts the text into entries, and `table`
//! applies a spreadsheet's header to them.

mod columns;
mod document;
mod encoding;
mod lines;
mod mpsolve;
mod table;

pub use document::{Document, Entry};
