//! Prime fields of word size, and polynomials and matrices over them.

mod euclid;
mod field;
mod matrix;
pub(crate) mod ntt;
mod poly;
pub(crate) mod primes;
mod residues;
mod roots;
#[cfg(test)]
mod tests;

pub(crate) use field::{Field, Products, Wide};
pub(crate) use matrix::FieldMatrix;
pub(crate) use poly::{Modulus, Residues, trim};
pub(crate) use residues::PrimeLanes;
