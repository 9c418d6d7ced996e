//! The etale cohomology complex of a constructible sheaf on a curve, with Frobenius.
