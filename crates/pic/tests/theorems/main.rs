//! Theorems that every back end must satisfy, on one list of curves.

mod group_law;
mod h1;
mod large_fields;
mod samples;
