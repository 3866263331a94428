//! Exports: solve.
