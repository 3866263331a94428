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
mod chain;
/// cbindgen:ignore
mod context;
/// cbindgen:ignore
mod decide;
/// cbindgen:ignore
mod error;
/// cbindgen:ignore
mod factor;
/// cbindgen:ignore
mod isolate;
/// cbindgen:ignore
mod modular;
/// cbindgen:ignore
mod poly;
/// cbindgen:ignore
mod real;
/// cbindgen:ignore
mod refine;
/// cbindgen:ignore
mod rules;
/// cbindgen:ignore
mod solve;
/// cbindgen:ignore
mod text;

// Each layer marks `pub` only what is a promise, and `pub(crate)` the rest.
pub use chain::*;
pub use context::{Canceller, Context, Limits};
pub use decide::*;
pub use error::{Error, Result};
pub use factor::*;
pub use isolate::Method;
pub use num_bigint::BigInt;
pub use num_rational::BigRational;
pub use poly::*;
pub use real::*;
pub use rules::*;
pub use solve::*;
pub use text::*;

/// cbindgen:ignore
#[cfg(doctest)]
mod manual {
    #![doc = include_str!("../docs/rust.md")]
}
