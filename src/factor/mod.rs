//! Factoring over Q.
//!
//! `irreducible` is the driver. What structure does not settle goes to `zassenhaus`, which factors modulo a
//! prime (`cantor_zassenhaus`), lifts the factors (`hensel`, `newton_lifting`) and recombines them, by subsets or by a lattice
//! (`van_hoeij`). `rational` finds the linear factors alone. `gergonne` is a separate, historical method.

mod cantor_zassenhaus;
mod degree_sets;
mod gergonne;
mod hensel;
mod irreducible;
mod lll;
mod log_derivative;
mod method;
mod newton_lifting;
mod online_product;
mod q_adic;
mod rational;
#[cfg(test)]
mod tests;
mod van_hoeij;
mod zassenhaus;

pub use method::FactorMethod;
pub(crate) use rational::keep_rational;
