//! Reading and writing text.
//!
//! `lex` and `parse` turn text into a postfix [`Expression`], `estimate` refuses it if it is too large, and
//! `evaluate` runs it over any [`Algebra`]. Nothing recurses on the input's brackets.

mod algebraic;
mod ambiguity;
mod characters;
mod columns;
mod decoration;
mod document;
mod encoding;
mod estimate;
mod evaluate;
mod expression;
mod interval;
mod letters;
mod lex;
mod lines;
mod list;
mod literal;
mod mpsolve;
mod names;
mod number;
mod parse;
mod plot;
mod polynomial;
mod print;
mod sparse;
mod table;

pub use document::{Document, Entry};
pub use expression::{CoefficientOrder, Expression, ParseOptions};
pub use interval::{parse_interval, parse_interval_with};
