//! Jacobians of curves over finite fields, and H^1(U, mu_n) as explicit divisors and functions.
