//! Constructible sheaves on curves over finite fields, as gluing data.
