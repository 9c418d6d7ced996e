//! What the tasks share with the integration tests.

pub mod cases;
