//! Tests of the Rust interface, a module a topic.

mod algebra;
mod ambiguity;
mod common;
mod document;
#[path = "../fuzzed/mod.rs"]
mod fuzzed;
mod papers;
mod roots;
mod text;
