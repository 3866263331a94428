//! Reading and writing text. `expr` reads one expression, and `file` cuts a file into expressions.

mod expr;
mod file;

pub(crate) use expr::expression::Logic;
pub use expr::expression::{CoefficientOrder, Expression, ParseOptions};
pub use expr::interval::{parse_interval, parse_interval_with};
pub use file::{Document, Entry};
