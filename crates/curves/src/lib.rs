//! Curves over finite fields: places, divisors, Riemann-Roch spaces, covers and zeta functions.
//!
//! A [`PlaneCurve`] turns any geometrically irreducible equation into a [`Curve`], its smooth projective
//! model. The curve is a value that does the arithmetic, and a [`Function`] is plain data. Covers are built
//! from equations with a [`Tower`], and a [`GaloisCover`] knows its group and its ramification.
//!
//! # Example
//!
//! The elliptic curve `y^2 = x^3 + 2` over `F_7`, and its wildly ramified cover `z^7 - z = x`:
//!
//! ```
//! use curves::{Divisor, GaloisCover, PlaneCurve, Tower};
//!
//! let field = ff::Field::prime(7)?;
//! // The coefficients of 1, y and y^2.
//! let equation = [&[-2, 0, 0, -1][..], &[], &[1]].map(|c| field.polys().from_integers(c));
//! let plane = PlaneCurve::new(&field, &equation)?;
//! let curve = plane.curve();
//! assert_eq!((curve.genus(), curve.places_of_degree(1).count()), (1, 9));
//!
//! let origin = curve.places_at_infinity().remove(0);
//! assert_eq!(curve.valuation(plane.y(), &origin), Some(-3));
//! assert_eq!(curve.riemann_roch_space(&(Divisor::from(origin.clone()) * 5)).len(), 5);
//!
//! let mut polynomial = vec![curve.zero(); 8];
//! (polynomial[0], polynomial[1]) = (curve.neg(plane.x()), curve.neg(&curve.one()));
//! polynomial[7] = curve.one();
//! let mut tower = Tower::new(curve);
//! tower.adjoin("z", &polynomial)?;
//! let (top, z) = (tower.top(), &tower.generators()[0]);
//! let shift = tower.automorphism(&[top.add(z, &top.one())])?;
//! let cover = GaloisCover::new(tower.morphism().clone(), &[shift])?;
//! assert_eq!(cover.branch_locus(), [origin.clone()]);
//!
//! // x has a double pole, so G_0 = G_1 = G_2, and Hurwitz's formula gives 2g - 2 = 3 (7 - 1).
//! let local = cover.decomposition(&cover.morphism().fibre(&origin)[0].0);
//! assert_eq!((local.ramification_groups().len(), top.genus()), (3, 10));
//! # Ok::<(), curves::Error>(())
//! ```
//!
//! # Methods
//!
//! | task | method |
//! |---|---|
//! | a curve | the multiplication table of a reduced basis over `F[t]`, which also describes it at infinity |
//! | smooth models | Round 2 on that table; the elements of degree 0 are the constants, and show reducibility |
//! | places | common eigenvectors of the table modulo a prime |
//! | expansions | the implicit function theorem, applied to the table |
//! | Riemann-Roch spaces | vanishing conditions, imposed one by one on a reduced basis |
//! | factoring | Hensel lifting at a place, and linear algebra on power sums |
//! | automorphisms and maps of covers | power series at one point, recognised in a Riemann-Roch space |
//!
//! No method needs a rational point, a large field or tame ramification. Random choices use a fixed seed
//! and are certified, so results are reproducible. The limits are [`MAX_DEGREE`], [`MAX_GENUS`] and
//! [`MAX_GROUP_ORDER`].

mod algebra;
mod covers;
mod curve;
mod divisor;
mod error;
mod factor;
mod function;
mod maps;
mod notation;
mod order;
mod pairing;
mod places;
mod plane;
mod riemann_roch;
mod zeta;

pub use covers::{CoverMap, Decomposition, GaloisCover};
pub use curve::Curve;
pub use divisor::Divisor;
pub use error::{Error, MAX_DEGREE, MAX_GENUS, MAX_GROUP_ORDER, Result};
pub use function::Function;
pub use maps::{Morphism, Tower};
pub use notation::Notation;
pub use places::{Laurent, Place};
pub use plane::{Branch, PlaneCurve, Singularity};
pub use zeta::{FrobeniusClasses, Zeta};
