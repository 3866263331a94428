//! What the stages after doubles take and hand on.

use super::double::Input;
use super::endpoint::DyadicEndpoint;
use super::subinterval::Subinterval;
use crate::arith::dyadic::Dyadic;
use crate::poly::IntPoly;
use crate::refine::Hint;

/// The guard bits that a model starts with: enough to round its roots to doubles.
pub(super) const FIRST_GUARD: i64 = 84;
/// After more rounds than this without progress, exact bisection takes over.
const MOST_STALLS: u32 = 6;

/// The two half-lines of a polynomial, each as the positive roots of a polynomial of its own.
#[derive(Clone, Copy)]
pub(crate) struct Sides<'a> {
    /// P(x), which is side 0, and P(−x), which is side 1.
    pub polys: [&'a IntPoly; 2],
    /// The caller wants the roots of P(x^`stride`). Only the hints for refinement use this.
    pub stride: usize,
    pub input: Input,
}

/// One simple root, in an interval over which the sign changes.
pub(crate) struct Certified {
    pub side: usize,
    pub interval: Subinterval<DyadicEndpoint>,
    pub hint: Hint,
}

/// An interval with known signs at its ends, and an unknown number of roots.
pub(crate) struct Undecided {
    pub side: usize,
    pub interval: Subinterval<DyadicEndpoint>,
    /// A guess at how many bits P's values here lie under its largest term.
    pub cancellation: Option<i64>,
    /// How many significant bits of those values a model keeps.
    pub guard: i64,
    /// How many rounds in a row have failed to halve the interval.
    pub stalls: u32,
}

impl Undecided {
    pub fn new(side: usize, interval: Subinterval<DyadicEndpoint>) -> Self {
        Self { side, interval, cancellation: None, guard: FIRST_GUARD, stalls: 0 }
    }

    pub fn width(&self) -> Dyadic {
        &self.interval.hi.at - &self.interval.lo.at
    }

    pub fn has_stalled(&self) -> bool {
        self.stalls > MOST_STALLS
    }
}
