//! The C interface. Its doc comments are written for the C reader, and become `include/sturm.h` in the order
//! of the modules below.
//!
//! Every export has one safety contract, stated at the top of the header: a pointer is NULL, or valid for
//! what its type and its length argument say. The bodies rely on nothing else.
#![allow(unsafe_code, unsafe_op_in_unsafe_fn, non_camel_case_types, clippy::missing_safety_doc)]

mod version;

mod handles;

mod boundary;

mod operand;

mod interval;

mod context;

mod poly;

mod real;

mod field;

mod text;

mod document;

mod roots;

mod chain;

mod solve;

mod letters;

mod pieces;

mod sylvester;

mod continued_fraction;

mod bounds;

mod factor;

mod algebraic_poly;

mod algebra;

mod expression;

mod parameter;

mod complex;

mod complex_roots;

mod mpoly;

mod eliminate;

mod system;
