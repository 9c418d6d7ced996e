//! The étale cohomology of a constructible sheaf on a curve over a finite field, as an explicit complex of
//! Z/n-modules with Frobenius.
//!
//! The method is that of C. Levrat, *Computing the cohomology of constructible étale sheaves on curves*
//! (arXiv 2306.03283): the cohomology of a finite Galois group, glued to local terms.
//!
//! ```
//! use curves::Curve;
//! use ff::Field;
//! use rgamma::{Options, Support, cohomology};
//! use sheaves::{Scheme, Sheaf};
//! use zmod::Modulus;
//!
//! // The cubic character of x (1 - x) over F_7, with values mod 13. Frobenius on H^1 is a Jacobi sum.
//! let field = Field::prime(7)?;
//! let line = Curve::line(&field);
//! let f = line.polynomial(field.polys().from_integers(&[0, 1, -1]));
//! let sheaf = Sheaf::kummer(&Scheme::smooth(&line), Modulus::new(13)?, &f, 3, &field.integer(2), 3)?;
//!
//! let result = cohomology(&sheaf.into(), &Support::Ordinary, &Options::default())?;
//! assert_eq!(result.complex().cohomology(1).module().orders(), [13]);
//! assert_eq!(result.frobenius().on_cohomology(1).entry(0, 0), 10);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod complement;
mod complex;
mod error;
mod estimate;
mod functoriality;
mod monodromy;
mod options;
mod pieces;
mod pullback;
mod punctures;
mod result;
pub mod surface;
mod trivialisation;
pub mod verify;

pub use error::{Error, ErrorKind, Result};
pub use estimate::{Estimate, estimate};
pub use functoriality::{Induced, LongExactSequence, induced_map, long_exact_sequence};
pub use options::{Model, Options, Progress, Support};
pub use pullback::pullback;
pub use result::{Method, RGamma};
use sheaves::Complex;
pub use trivialisation::{Ramification, Trivialisation};

/// RΓ of a complex of sheaves over the algebraic closure, with geometric Frobenius.
///
/// # Errors
/// When a size is past a limit of the options, or the back end that they name does not apply.
pub fn cohomology(complex: &Complex, support: &Support, options: &Options) -> Result<RGamma> {
    let pieces = pieces::pieces(complex, support, options)?;
    let compute = |piece: &pieces::Piece| match &piece.excess {
        None => Trivialisation::new(&[&piece.complex], support, options)?.rgamma(&piece.complex),
        Some(excess) => complement::cancel(
            cohomology(&piece.complex, support, options)?,
            &cohomology(excess, support, options)?,
        ),
    };
    pieces::assemble(&pieces, pieces.iter().map(compute).collect::<Result<_>>()?)
}
