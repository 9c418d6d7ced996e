//! Cohomology of finite groups, and of extensions that are too large to list.
//!
//! A [`FiniteGroup`] is listed, and a [`BarComplex`] gives its cohomology in any degree. An
//! [`Extension`] of such a group by a finite `Z/n`-module is never listed: its
//! [`CrossedHomomorphisms`] come from one linear system, whose size is polynomial in the rank of
//! the kernel. Groups act on the left.
//!
//! # Example
//!
//! The group `Z/4`, as an extension of `Z/2` by `Z/2`, with trivial coefficients `Z/4`:
//!
//! ```
//! use groupcoh::{BarComplex, CrossedHomomorphisms, Extension, FiniteGroup, Representation};
//! use zmod::{Module, Modulus};
//!
//! let n = Modulus::new(4)?;
//! let (half, whole) = (Module::new(n, vec![2])?, Module::free(n, 1));
//! let quotient = FiniteGroup::from_permutations(&[vec![1, 0]])?;
//! // The square of the lifted generator is the non-trivial element of the kernel.
//! let gamma = Extension::new(Representation::trivial(&quotient, &half), |g, _| vec![g as u64])?;
//! assert_eq!(gamma.element_order(&gamma.lift(1)), 4);
//!
//! let z1 = CrossedHomomorphisms::new(&gamma, &Representation::trivial(&quotient, &whole));
//! assert_eq!(z1.module().orders(), [4]);
//!
//! let (listed, _) = gamma.list()?;
//! let bar = BarComplex::new(&Representation::trivial(&listed, &whole), 2)?;
//! assert_eq!(bar.complex().cohomology(1).module().orders(), [4]);
//! assert_eq!(bar.complex().cohomology(2).module().orders(), [4]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bar;
mod crossed;
mod equivariant;
mod error;
mod extension;
mod group;
mod relations;
mod representation;

pub use bar::BarComplex;
pub use crossed::CrossedHomomorphisms;
pub use error::{Error, Result};
pub use extension::{Extension, ExtensionElement};
pub use group::{Edge, FiniteGroup};
pub use representation::Representation;
