//! Tests of the Rust interface, a module a topic.

mod algebra;
mod ambiguity;
mod common;
mod complex_roots;
mod document;
mod fractions;
#[path = "../fuzzed/mod.rs"]
mod fuzzed;
mod layers;
mod long_ratios;
mod papers;
mod quotients;
mod roots;
mod several;
mod sheets;
mod surface;
mod text;
