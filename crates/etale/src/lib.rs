//! Etale cohomology of constructible sheaves on curves over finite fields.
