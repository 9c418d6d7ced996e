//! Finite `Z/n`-modules, their complexes and cohomology.
//!
//! The modulus may be composite and the modules need not be free. A [`Module`] is a direct sum of
//! cyclic groups, an element is the list of its coordinates, and a [`Hom`] is a matrix that acts
//! on columns. Complexes are cohomological: differentials raise the degree.
//!
//! Every kernel, cokernel and cohomology group comes in invariant-factor form. They are found by
//! elimination modulo each prime power of `n`, on rows that stay sparse for as long as they can.
//!
//! # Example
//!
//! The complex `Z/12 → Z/12` given by 4, and the endomorphism 5 of it:
//!
//! ```
//! use zmod::{ChainMap, Complex, Hom, Module, Modulus};
//!
//! let n = Modulus::new(12)?;
//! let m = Module::free(n, 1);
//! let complex = Complex::new(n, 0, vec![m.clone(), m.clone()], vec![Hom::scalar(&m, 4)])?;
//!
//! let h0 = complex.cohomology(0);
//! assert_eq!(h0.module().orders(), [4]);
//! assert_eq!(h0.representatives()[0][0] % 3, 0);
//! assert_eq!(h0.class_of(&[1]), None);
//!
//! let five = ChainMap::new(&complex, &complex, |_| Hom::scalar(&m, 5))?;
//! assert_eq!(five.on_cohomology(1).rows(), [[1]]);
//! assert!(five.cone().is_acyclic());
//! # Ok::<(), zmod::Error>(())
//! ```

mod chain_map;
mod complex;
mod error;
mod exact_sequence;
mod generating_set;
mod hom;
mod matrix;
mod module;
mod modulus;
mod subquotient;

pub use chain_map::ChainMap;
pub use complex::Complex;
pub use error::{Error, Result};
pub use exact_sequence::LongExactSequence;
pub use generating_set::GeneratingSet;
pub use hom::Hom;
pub use module::Module;
pub use modulus::Modulus;
pub use subquotient::Subquotient;
