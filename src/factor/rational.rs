//! Rational roots by Bézout's test (Gergonne 1822).
//!
//! A rational root times the leading coefficient is an integer. So a real root, once known well enough, has one
//! candidate, and no coefficient is ever factored.

use std::sync::Arc;

use crate::context::Context;
use crate::error::Result;
use crate::isolate::{self, Isolated, Method, SearchRange};
use crate::poly::IntPoly;
use crate::refine::{Bracket, Root};

impl IntPoly {
    /// The rational roots of a nonzero polynomial, ascending, each as the root of its linear factor.
    pub fn rational_roots(self: &Arc<Self>, ctx: &Context) -> Result<Vec<Isolated>> {
        keep_rational(ctx, isolate::isolate(ctx, self, &SearchRange::LINE, Method::Auto)?)
    }
}

/// Those of the roots that are rational, each as the root of its linear factor, in the same bracket.
pub(crate) fn keep_rational(ctx: &Context, roots: Vec<Isolated>) -> Result<Vec<Isolated>> {
    let mut kept = Vec::new();
    for Isolated { root, multiplicity } in roots {
        let Some(x) = root.clone().rational_value(ctx, 0)? else { continue };
        let bracket = Bracket { sign_lo: -root.bracket.sign_lo.abs(), ..root.bracket };
        kept.push(Isolated { root: Root::new(Arc::new(IntPoly::with_root(&x)), bracket), multiplicity });
    }
    Ok(kept)
}
