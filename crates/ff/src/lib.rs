//! Finite fields of large degree, with polynomials and matrices over them.
