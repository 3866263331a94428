//! Factoring over Q.
