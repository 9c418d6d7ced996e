//! Constructible sheaves of `Z/n`-modules on curves over finite fields, as gluing data.
//!
//! A [`Scheme`] is a curve that may be open or singular. A [`Sheaf`] on it is a generic fibre with the action
//! of a Galois cover's Weil group, and finitely many stalks with their maps to that fibre (C. Levrat, *Computing
//! the cohomology of constructible étale sheaves on curves*, section 5.1). All data are checked when they are built.
//!
//! ```
//! use curves::Curve;
//! use sheaves::{Scheme, Sheaf, Stratification};
//! use zmod::Modulus;
//!
//! // The sheaf of the Kloosterman sum of x + 1/x over F_5, with 3 as a fifth root of unity mod 11.
//! let line = Curve::line(&ff::Field::prime(5)?);
//! let (scheme, x, n) = (Scheme::smooth(&line), line.parameter(), Modulus::new(11)?);
//! let sheaf = Sheaf::artin_schreier(&scheme, n, &line.add(&x, &line.inv(&x).unwrap()), 3)?;
//!
//! // It is wild at 0 and at infinity, which leaves an H^1 of dimension 2.
//! assert_eq!(sheaf.swan_conductor(&line.places_at_infinity()[0], 11)?, 1);
//! assert_eq!(sheaf.euler_characteristic(11)?, -2);
//!
//! // At x = 1 Frobenius is 3^2, so the Euler factor is 1 - 9 T.
//! let one = &line.places_above(&line.field().polys().from_integers(&[-1, 1]))[0];
//! assert_eq!(sheaf.euler_factor(one)?, Some(vec![1, 2]));
//!
//! // Its product with a quadratic character lives on a cover of degree 10.
//! let sign = Sheaf::kummer(&scheme, n, &x, 2, &line.field().integer(-1), 10)?;
//! let product = sheaf.tensor(&sign)?;
//! let strata = Stratification::new(&[&product], &[])?;
//! assert_eq!((strata.group().order(), strata.points().len()), (10, 2));
//! assert!(strata.gluing(&product)?.stalk(0).module().is_zero());
//! # Ok::<(), sheaves::Error>(())
//! ```
//!
//! | To get | Use |
//! |---|---|
//! | a sheaf | [`Sheaf::constant`], [`unramified`](Sheaf::unramified), [`galois`](Sheaf::galois), [`kummer`](Sheaf::kummer), [`artin_schreier`](Sheaf::artin_schreier), [`pushforward`](Sheaf::pushforward), [`skyscraper`](Sheaf::skyscraper) |
//! | `R^1` of an elliptic family, and its singular fibres | [`Sheaf::elliptic`], [`elliptic_surface`](Sheaf::elliptic_surface), [`EllipticCurve`] |
//! | other stalks, or a twist | [`Sheaf::with_stalk`], [`zero_at`](Sheaf::zero_at), [`twist`](Sheaf::twist) |
//! | multilinear algebra | [`Sheaf::sum`], [`tensor`](Sheaf::tensor), [`hom`](Sheaf::hom), [`dual`](Sheaf::dual), [`symmetric_power`](Sheaf::symmetric_power) |
//! | homological algebra | [`Morphism`], [`Complex`], [`ComplexMorphism`], [`ShortExactSequence`] |
//! | `f^*`, `f_*`, `j^*`, `j_*`, `j_!`, `f_!`, unit, trace, adjoints | [`SchemeMap`] |
//! | `i^*`, `i_*` | [`Sheaf::stalk`], [`Sheaf::skyscraper`], [`ShortExactSequence::open_closed`] |
//! | local invariants | [`Sheaf::euler_factor`], [`swan_conductor`](Sheaf::swan_conductor), [`euler_characteristic`](Sheaf::euler_characteristic) |
//! | matrices on one cover | [`Stratification`] |
//! | parts that need no Galois closure or compositum | [`Sheaf::as_direct_image`], [`as_sum`](Sheaf::as_sum), [`as_complement`](Sheaf::as_complement) |
//!
//! # Conventions
//!
//! - **Frobenius.** The constructors take, and [`Sheaf::stalk`] returns, *geometric* Frobenius. The [`Fibre`] and
//!   [`Stalk`] of a stratification are Galois modules and hold the *arithmetic* one. A twist that is unramified
//!   is kept as a matrix; it never enlarges the constant field.
//! - **Points** are named by places of the smooth model, and any branch names its singular point. Removing a
//!   branch leaves the other branches glued; gluing a branch glues its whole point.
//! - **Singular points.** Constant and unramified sheaves are constant there. Galois, Kummer and Artin–Schreier
//!   sheaves and direct images from a smooth curve have a summand for each geometric branch, even when their
//!   character is trivial.
//! - **The place above a point.** A gluing map is read at every place of the cover that [`Above`] allows. The
//!   places at which it breaks the conditions on inertia and Frobenius are dropped. The rest must give the same
//!   stalk up to isomorphism over the generic fibre; if they do not, the map is refused as ambiguous.
//! - **Branches that are not rational** take one map, for one geometric branch. Frobenius gives the others.
//! - **Different covers** are combined on their compositum. Where they share a part, a morphism identifies it in
//!   the first way that makes its matrix equivariant. Give sheaves the same cover to rule out that choice.
//! - **Operations are not derived**, and act on the stalks as they do in the category of sheaves. So a tensor
//!   product of direct images `j_* L` need not be a direct image.
//!
//! # Limits
//!
//! An operation yields at most 4096 generators for a fibre or stalk. Covers, composita and Galois closures have
//! degree at most [`curves::MAX_DEGREE`]. Past a limit, [`Error::kind`] is [`ErrorKind::Limit`].

mod abelian;
mod characters;
mod complex;
mod complex_morphism;
mod cover;
mod elliptic;
mod error;
mod exact_sequence;
mod fibre;
mod geometric;
mod kinds;
mod linear;
mod local;
mod morphism;
mod operations;
mod prescribed;
mod presentation;
mod scheme;
mod scheme_map;
mod sheaf;
mod stalk;
mod stratification;
mod weil;

pub use complex::Complex;
pub use complex_morphism::ComplexMorphism;
pub use elliptic::{EllipticCurve, Kodaira, SingularFibre};
pub use error::{Error, ErrorKind, Result};
pub use exact_sequence::ShortExactSequence;
pub use fibre::Fibre;
pub use morphism::{Morphism, StalkMap};
pub use prescribed::{Above, BranchMap};
pub use scheme::{ClosedPoint, Scheme};
pub use scheme_map::SchemeMap;
pub use sheaf::Sheaf;
pub use stalk::Stalk;
pub use stratification::{
    Branch, BranchImage, Components, Gluing, Point, PointImage, Preimage, Stratification,
};
