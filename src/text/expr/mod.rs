//! One expression, equation, condition or list of coefficients.
//!
//! `lex` and `parse` turn text into a postfix program, and `estimate` refuses it if it is too large. `evaluate` runs
//! it over any `Algebra`: one each in `polynomial`, `algebraic`, `letters` and `number`. `quotient` extends
//! these by division, for the questions in `solve`. Nothing recurses on the input's brackets.

mod algebraic;
pub(super) mod ambiguity;
pub(super) mod characters;
pub(super) mod comma;
pub(super) mod complex;
mod declaration;
pub(super) mod decoration;
mod estimate;
mod evaluate;
pub(super) mod expression;
pub(super) mod fraction;
pub(super) mod interval;
mod letters;
mod lex;
pub(super) mod list;
mod names;
mod number;
pub(super) mod numeral;
mod parse;
mod pipes;
mod polynomial;
mod print;
mod quotient;
mod solve;
mod sparse;
mod variables;
