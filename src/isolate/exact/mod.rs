//! Isolation and counting in exact integers.

pub(super) mod continued_fraction;
pub(super) mod descartes;
pub(super) mod lacunary;
pub(super) mod sturm;
