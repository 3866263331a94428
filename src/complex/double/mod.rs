//! The stage in doubles: Aberth's iteration with one root in each lane, then a proof for each root on its own.
//!
//! `small` does all of it on the stack, and gives up unless every root is proved and rounded. `large` takes any
//! degree, and hands on the roots that it cannot prove. At high degree `rings` and `tree` replace its quadratic sums.

mod aberth;
mod certify;
mod large;
mod rings;
mod small;
mod terms;
#[cfg(test)]
mod tests;
mod tree;

pub(super) use aberth::{padded_norm, reciprocals};
pub(super) use certify::Ball;
pub(super) use large::{Outcome, solve};
pub(super) use small::solve_small;
pub(crate) use small::{SMALL_DEGREE, SmallRoots, solve_small_f64};
