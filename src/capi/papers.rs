//! Exports: papers.
