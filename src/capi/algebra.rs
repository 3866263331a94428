//! Exports: algebra.
