//! Tests of the Rust interface, a module a topic.

mod algebra;
mod papers;
mod document;
mod text;
