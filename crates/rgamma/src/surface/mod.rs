//! The cohomology and the points of elliptic surfaces (section 5.7 of the paper).
//!
//! For the minimal regular model `π: S -> C` of an elliptic curve over the function field of `C`, the groups
//! `H^j(C, R^i π_* Z/n)` make up the cohomology of `S`, and the traces of Frobenius on them count its points.
//!
//! ```
//! use curves::Curve;
//! use rgamma::surface::{Count, Leray};
//! use sheaves::EllipticCurve;
//! use zmod::Modulus;
//!
//! // The rational surface y^2 = x^3 + t x + 2 t over F_7.
//! let line = Curve::line(&ff::Field::prime(7)?);
//! let coefficients = [&[][..], &[], &[], &[0, 1], &[0, 2]];
//! let functions = coefficients.map(|c| line.polynomial(line.field().polys().from_integers(c)));
//! let family = EllipticCurve::new(&line, functions)?;
//! let mut results = Vec::new();
//! for n in [2, 3] {
//!     results.push(Leray::new(&family, Modulus::new(n)?, &rgamma::Options::default())?);
//! }
//! assert_eq!(Count::new(&family, &results, 1)?.exact(), Some(&106u8.into()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod count;

use num_integer::Integer;
use sheaves::{EllipticCurve, Scheme, Sheaf, SingularFibre};
use zmod::{Hom, Module, Modulus};

pub use self::count::Count;
use crate::{Error, Options, RGamma, Result, Support, cohomology};

/// The sheaves `R^0`, `R^1` and `R^2` of `Z/n` on the minimal regular model of an elliptic curve.
///
/// `R^2` has a summand `Z/n(-1)` for each component of a fibre. The zero section splits off the constant sheaf, and
/// the components that it misses are left as skyscrapers.
pub fn direct_images(family: &EllipticCurve, n: Modulus) -> Result<[Sheaf; 3]> {
    let scheme = Scheme::smooth(family.base());
    let constant = Sheaf::constant(&scheme, &Module::free(n, 1))?;
    let mut summands = vec![constant.clone()];
    for fibre in family.singular_fibres().iter().filter(|fibre| !fibre.orbits().is_empty()) {
        summands.push(Sheaf::skyscraper(&scheme, &[fibre.place().clone()], &permutation(fibre, n)?)?);
    }
    let top = Sheaf::sum(&summands.iter().collect::<Vec<_>>())?.twist(-1)?;
    Ok([constant, Sheaf::elliptic_surface(&scheme, n, family)?, top])
}

/// Frobenius on the components that miss the zero section.
fn permutation(fibre: &SingularFibre, n: Modulus) -> Result<Hom> {
    let cycle = |&length: &usize| {
        let module = Module::free(n, length);
        Hom::from_entries(&module, &module, (0..length).map(|i| ((i + 1) % length, i, 1)))
    };
    Ok(Hom::direct_sum(n, &fibre.orbits().iter().map(cycle).collect::<std::result::Result<Vec<_>, _>>()?))
}

/// The second page of the Leray spectral sequence of an elliptic surface, with Frobenius.
#[derive(Clone)]
pub struct Leray {
    rows: [RGamma; 3],
}

impl Leray {
    /// The cohomology of the [`direct_images`] of `Z/n`.
    ///
    /// # Errors
    /// When n is not invertible, or the cover that holds the n-torsion or its cohomology is past a limit.
    pub fn new(family: &EllipticCurve, n: Modulus, options: &Options) -> Result<Self> {
        let row = |sheaf: Sheaf| cohomology(&sheaf.into(), &Support::Ordinary, options);
        let [bottom, middle, top] = direct_images(family, n)?;
        // The middle row is the one that may be refused.
        let middle = row(middle)?;
        let rows = [row(bottom)?, middle, row(top)?];
        // The cohomology need not be free, but the stalks are, and so traces make sense on the complexes.
        let is_projective = |module: &Module| module.orders().iter().all(|m| m.gcd(&(n.get() / m)) == 1);
        if !rows.iter().all(|row| row.complex().degrees().all(|j| is_projective(row.complex().term(j)))) {
            return Err(Error::SelfCheck("a sheaf with free stalks has a complex that is not perfect"));
        }
        Ok(Self { rows })
    }

    /// The n of the coefficients.
    pub fn modulus(&self) -> Modulus {
        self.rows[0].complex().modulus()
    }

    /// `RΓ(C, R^i)` for `i = 0, 1, 2`.
    pub fn rows(&self) -> &[RGamma; 3] {
        &self.rows
    }

    /// The number of points over the extension of degree `k`, modulo n, by the trace formula.
    pub fn points(&self, k: usize) -> u64 {
        let (n, mut sum) = (self.modulus(), 0);
        for (i, row) in (0..).zip(&self.rows) {
            for j in row.complex().degrees() {
                let trace = trace(&row.frobenius().component(j).pow(k as u64));
                sum = if (i + j) % 2 == 0 { n.add(sum, trace) } else { n.sub(sum, trace) };
            }
        }
        sum
    }
}

/// The trace on a projective module. A generator of order `m` counts in the factor `Z/m` of `Z/n`.
fn trace(map: &Hom) -> u64 {
    let n = map.source().modulus();
    map.source().orders().iter().enumerate().fold(0, |sum, (i, &m)| {
        let inverse = Modulus::new(m).ok().and_then(|factor| factor.inv(n.get() / m % m));
        let idempotent = n.mul(n.get() / m, inverse.expect("the module is projective"));
        n.add(sum, n.mul(idempotent, map.entry(i, i)))
    })
}
