//! Factoring over Q.

mod expansion;
mod gergonne;
mod irreducible;
mod lattice;
mod lift;
mod local;
mod method;
mod rational;
mod recombine;
mod reduction;
mod sieve;
#[cfg(test)]
mod tests;
mod traces;

pub use method::FactorMethod;
pub(crate) use rational::keep_rational;
