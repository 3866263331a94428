//! Values and signs of integer polynomials.

mod approximate;
mod exact;
pub(crate) mod horner;

pub(crate) use horner::Horner;
