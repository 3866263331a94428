//! Bounds on roots that are read from signs.
