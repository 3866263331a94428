//! Values and signs of integer polynomials.

mod approximate;
pub(crate) mod horner;

pub(crate) use horner::Horner;
