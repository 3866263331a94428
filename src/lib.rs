//! Exact answers about the real roots of polynomials.
//!
//! ```
//! use sturm::{Context, Poly};
//!
//! let ctx = Context::new();
//! let roots = Poly::from_i64(&ctx, &[-5, -2, 0, 1])?.roots(&ctx, ..)?;
//! assert_eq!(roots.len(), 1);
//! assert_eq!(roots.get(0)?.to_decimal(&ctx, 9)?, "2.09455148");
//! # Ok::<(), sturm::Error>(())
//! ```
//!
//! Every call that can fail or take long has a [`Context`], which bounds its time and memory. Values are
//! immutable, and threads may share them.

mod capi;

// The Python build runs cbindgen on the whole crate, and must see `capi` alone.
/// cbindgen:ignore
mod arith;
/// cbindgen:ignore
mod bigint;
/// cbindgen:ignore
mod bounds;
/// cbindgen:ignore
mod chain;
/// cbindgen:ignore
mod complex;
/// cbindgen:ignore
mod context;
/// cbindgen:ignore
mod decide;
/// cbindgen:ignore
mod doubles;
/// cbindgen:ignore
mod error;
/// cbindgen:ignore
mod factor;
/// cbindgen:ignore
mod float;
/// cbindgen:ignore
mod isolate;
/// cbindgen:ignore
mod modular;
/// cbindgen:ignore
mod mpoly;
/// cbindgen:ignore
mod plot;
/// cbindgen:ignore
mod poly;
/// cbindgen:ignore
mod power;
/// cbindgen:ignore
mod real;
/// cbindgen:ignore
mod refine;
/// cbindgen:ignore
mod sign;
/// cbindgen:ignore
mod simd;
/// cbindgen:ignore
mod sort;
/// cbindgen:ignore
mod system;
/// cbindgen:ignore
#[cfg(test)]
mod testing;
/// cbindgen:ignore
mod text;

pub use bounds::{BoundRule, Lowering};
pub use chain::{Chain, ChainKind, LiteralSylvesterFunctions, Point, SylvesterFunctions};
pub use complex::ComplexRoots;
pub use context::{Canceller, Context, Limits};
pub use decide::{AxisCounts, CircleCounts, Piece, Pieces, RealSet, Relation, RootCount};
pub use doubles::{
    count_roots_f64, count_roots_with_multiplicity_f64, first_root_f64, solve_batch_f64,
    solve_complex_batch_f64, solve_complex_f64, solve_f64,
};
pub use error::{Error, Result};
pub use factor::FactorMethod;
pub use isolate::Method;
pub use mpoly::{LiteralPoly, MPoly, ParametricPoly};
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use poly::{Factors, Poly};
pub use real::{AlgebraicPoly, ContinuedFraction, Real, Roots};
pub use system::{Points, solve_system};
pub use text::{
    CoefficientOrder, Document, Entry, Expression, ParseOptions, parse_interval, parse_interval_with,
};

/// cbindgen:ignore
#[cfg(doctest)]
mod manual {
    #![doc = include_str!("../docs/rust.md")]
}
