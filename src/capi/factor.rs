//! Exports: factor.
