//! Jacobians of curves over finite fields, and H^1(U, μ_n) as explicit divisors and functions.
//!
//! [`H1`] gives a basis of pairs (D, f) with the action of Frobenius. [`Plan`] splits the same group into summands
//! over much smaller fields, and [`Jacobian`] is the arithmetic under both.
//!
//! ```
//! use curves::PlaneCurve;
//! use ff::{Field, Poly};
//! use pic::{H1, Options};
//! use zmod::Modulus;
//!
//! // y^2 = x^3 + x + 6 over F_11 has 13 points, so Frobenius satisfies T^2 + T + 11.
//! let field = Field::prime(11)?;
//! let ring = field.polys();
//! let plane = PlaneCurve::new(&field, &[ring.from_integers(&[-6, -1, 0, -1]), Poly::zero(), ring.one()])?;
//! let torsion = H1::new(plane.curve(), &[], Modulus::new(5)?, &Options::default())?;
//! assert_eq!(torsion.frobenius()?.charpoly(), Some(vec![1, 1, 1]));
//!
//! let pair = torsion.pair(0);
//! assert_eq!(pair.function.divisor(), &pair.divisor * 5);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod automorphism;
mod couveignes;
mod error;
mod factored;
mod h1;
mod huang_ierardi;
mod jacobian;
mod once;
mod options;
mod points;
mod poly_matrix;
mod primary;
mod roots_of_unity;
mod torsion;

pub use automorphism::Automorphism;
pub use error::{Error, Result};
pub use factored::FactoredFunction;
pub use h1::{Coordinates, H1, Lift, Pair, Plan, RootPoint, Splitting, Summand, Transfer};
pub use jacobian::{Class, Jacobian};
pub use options::{Backend, Options};
