//! Exports: text.
