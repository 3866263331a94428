//! Tests of the Rust interface, a module a topic.

mod algebra;
mod document;
mod papers;
mod roots;
mod text;
