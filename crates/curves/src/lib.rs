//! Curves over finite fields: places, divisors, Riemann-Roch spaces, covers and zeta functions.
