//! Numbers: long integers, dyadics, rounding, and vector lanes.

pub(crate) mod big;
pub(crate) mod decimal;
pub(crate) mod dyadic;
pub(crate) mod float;
pub(crate) mod lanes;
pub(crate) mod planes;
mod power;
pub(crate) mod sign;
pub(crate) mod words;

pub(crate) use power::power;
