//! The `sturm` command.

fn main() {}
