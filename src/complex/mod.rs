//! Every complex root, certified and correctly rounded.
//!
//! `solve` is the driver. Each stage takes the roots that the one before could not prove:
//! - `double` iterates in doubles, and proves a root from one compensated value.
//! - `secular` iterates on a better conditioned equation with the same roots, made from long values.
//!
//! A proved root lies in a `disc`, which Newton's method narrows. `part` rounds and compares its real and imaginary
//! parts, and asks `line` where one may be exactly on a boundary.

mod count;
mod disc;
mod double;
mod eval;
mod exact;
mod line;
mod number;
mod part;
mod poly;
mod roots;
mod secular;
mod solve;
mod squarefree;
mod start;
#[cfg(test)]
mod tests;

pub(crate) use count::{count_by_unit_circle, count_in_rectangle};
pub(crate) use double::{SMALL_DEGREE, SmallRoots, solve_small_f64};
pub use roots::ComplexRoots;
