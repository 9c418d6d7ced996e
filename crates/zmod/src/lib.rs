//! Finite Z/n-modules, their complexes and cohomology.
