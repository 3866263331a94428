//! Factoring over Q.

mod differences;
mod gergonne;
mod integer;
mod rational;

pub(crate) use rational::keep_rational;
