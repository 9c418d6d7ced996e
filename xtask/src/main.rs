//! The project's test, benchmark and packaging commands.

fn main() {}
