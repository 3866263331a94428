//! Numbers built on long integers: dyadics, decimals and big floats.

pub(crate) mod bigfloat;
pub(crate) mod decimal;
pub(crate) mod dyadic;
