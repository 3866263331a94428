//! Number fields: primitive elements, norms, and a common field for several numbers.

pub(super) mod composed;
pub(super) mod disjoint;
pub(super) mod expression;
pub(super) mod multimodular;
pub(super) mod norm;
pub(super) mod tower;
