//! Tate's algorithm, in every characteristic.
//!
//! The steps are those of J. H. Silverman, *Advanced topics in the arithmetic of elliptic curves*, section IV.9.
//! Each change of coordinates moves a multiple root to zero, so none divides by 2 or 3.

use std::fmt;

use curves::{Function, Morphism, Place};
use ff::{Element, Field, Poly};

use super::weierstrass::Weierstrass;

/// Kodaira's symbol of a singular fibre of a minimal regular elliptic surface with a section.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[allow(clippy::upper_case_acronyms, reason = "these are Roman numerals")]
pub enum Kodaira {
    /// A polygon with this many sides; a nodal cubic if it has one.
    I(usize),
    /// A cuspidal cubic.
    II,
    /// Two tangent lines.
    III,
    /// Three concurrent lines.
    IV,
    /// The affine diagram `D_(m+4)`.
    IStar(usize),
    /// The affine diagram `E_6`.
    IVStar,
    /// The affine diagram `E_7`.
    IIIStar,
    /// The affine diagram `E_8`.
    IIStar,
}

impl Kodaira {
    /// The number of irreducible components over the algebraic closure.
    pub fn components(self) -> usize {
        match self {
            Self::I(m) => m,
            Self::II => 1,
            Self::III => 2,
            Self::IV => 3,
            Self::IStar(m) => m + 5,
            Self::IVStar => 7,
            Self::IIIStar => 8,
            Self::IIStar => 9,
        }
    }
}

impl fmt::Display for Kodaira {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::I(m) => write!(f, "I{m}"),
            Self::IStar(m) => write!(f, "I{m}*"),
            Self::II => f.write_str("II"),
            Self::III => f.write_str("III"),
            Self::IV => f.write_str("IV"),
            Self::IVStar => f.write_str("IV*"),
            Self::IIIStar => f.write_str("III*"),
            Self::IIStar => f.write_str("II*"),
        }
    }
}

/// A singular fibre of the minimal regular model of an [`EllipticCurve`](crate::EllipticCurve).
#[derive(Clone, Debug)]
pub struct SingularFibre {
    place: Place,
    kodaira: Kodaira,
    discriminant: usize,
    is_split: bool,
    orbits: Vec<usize>,
    /// On a minimal equation whose singular point is the origin, the abscissa is `(x - shift) / scale`.
    shift: Function,
    scale: Function,
}

impl SingularFibre {
    /// The fibre at a place, unless it is smooth.
    pub(super) fn at(equation: &Weierstrass, discriminant: &Function, place: &Place) -> Option<Self> {
        let base = equation.base();
        let valuation = base.valuation(discriminant, place)?;
        let weighted = equation.coefficients().iter().zip(WEIGHTS);
        let level = weighted.filter_map(|(a, i)| Some(base.valuation(a, place)?.div_euclid(i))).min()?;
        let mut local = Local { equation: equation.clone(), place, level, shift: base.zero() };
        while valuation > 12 * local.level {
            let discriminant = (valuation - 12 * local.level) as usize;
            let Some((kodaira, tangents)) = local.classify(discriminant) else {
                local.level += 1;
                continue;
            };
            // The last polynomial splits, or else its roots tell which components are moved.
            let is_split = tangents.iter().all(|&degree| degree == 1);
            let mut orbits = match kodaira {
                _ if is_split => Vec::new(),
                Kodaira::I(m) => vec![2; (m - 1) / 2],
                Kodaira::IVStar => vec![2, 2],
                _ => tangents,
            };
            let fixed = kodaira.components() - 1 - orbits.iter().sum::<usize>();
            orbits.extend(std::iter::repeat_n(1, fixed));
            orbits.sort_unstable();
            let (place, scale) = (place.clone(), local.power(2 * local.level));
            return Some(Self { place, kodaira, discriminant, is_split, orbits, shift: local.shift, scale });
        }
        None
    }

    /// The place of the base.
    pub fn place(&self) -> &Place {
        &self.place
    }

    /// The type.
    pub fn kodaira(&self) -> Kodaira {
        self.kodaira
    }

    /// The valuation of the minimal discriminant.
    pub fn discriminant(&self) -> usize {
        self.discriminant
    }

    /// The exponent of the conductor, by Ogg's formula.
    pub fn conductor(&self) -> usize {
        self.discriminant + 1 - self.kodaira.components()
    }

    /// Whether all components, and on a polygon the branches at each node, are defined over the residue field.
    pub fn is_split(&self) -> bool {
        self.is_split
    }

    /// The lengths of the orbits of the residue field's Frobenius on the components that miss the zero section,
    /// in increasing order.
    pub fn orbits(&self) -> &[usize] {
        &self.orbits
    }

    /// Whether the point with the abscissa `x`, a function on a cover, reduces at `above` to the singular point
    /// of the minimal equation.
    pub(super) fn is_singular_at(&self, cover: &Morphism, x: &Function, above: &Place) -> bool {
        let top = cover.source();
        let order = top.valuation(&top.sub(x, &cover.pullback(&self.shift)), above);
        order.is_none() || order > top.valuation(&cover.pullback(&self.scale), above)
    }
}

const WEIGHTS: [i64; 5] = [1, 2, 3, 4, 6];

/// A type, and the degrees of the factors of the separable polynomial that settled it.
type Verdict = (Kodaira, Vec<usize>);

/// An equation that is integral at a place once each `a_i` is divided by `u^(i level)`, for the uniformiser `u`.
/// The methods speak of that integral equation.
struct Local<'a> {
    equation: Weierstrass,
    place: &'a Place,
    level: i64,
    /// The sum of the translations of `x` so far.
    shift: Function,
}

/// The coordinate that a multiple root is a value of, as an index among the arguments of a translation.
#[derive(Clone, Copy)]
enum Coordinate {
    X,
    Slope,
    Y,
}

impl Local<'_> {
    fn field(&self) -> &Field {
        self.place.residue_field().target()
    }

    fn power(&self, exponent: i64) -> Function {
        self.equation.base().pow(self.place.uniformiser(), exponent).expect("a uniformiser is not zero")
    }

    /// The residue of `f / u^k`, for a form of the given weight that `u^k` divides.
    fn residue(&self, f: &Function, weight: i64, k: i64) -> Element {
        let base = self.equation.base();
        match base.valuation(f, self.place) == Some(k + weight * self.level) {
            true => base.expand(f, self.place, 1).coefficients.swap_remove(0),
            false => self.field().zero(),
        }
    }

    /// Tate's `a_(i,k)`.
    fn a(&self, i: i64, k: i64) -> Element {
        self.residue(&self.equation.coefficients()[i.min(5) as usize - 1], i, k)
    }

    /// Moves the multiple root of `f`, which is a value of a coordinate over `u^k`, to zero. If there is none,
    /// the error lists the degrees of the factors.
    fn centre(&mut self, f: &[Element], coordinate: Coordinate, k: i64) -> Result<usize, Vec<usize>> {
        let factors = self.field().polys().factor(&Poly::new(f.to_vec()));
        let Some((linear, multiplicity)) = factors.iter().find(|(_, multiplicity)| *multiplicity > 1) else {
            return Err(factors.iter().filter_map(|(factor, _)| factor.degree()).collect());
        };
        let (base, root) = (self.equation.base().clone(), self.field().neg(&linear.coefficients()[0]));
        if !root.is_zero() {
            let weight = [2, 1, 3][coordinate as usize];
            let mut moves = [base.zero(), base.zero(), base.zero()];
            moves[coordinate as usize] =
                base.mul(&self.place.lift(&root), &self.power(k + weight * self.level));
            self.shift = base.add(&self.shift, &moves[0]);
            self.equation = self.equation.translated(&moves[0], &moves[1], &moves[2]);
        }
        Ok(*multiplicity)
    }

    /// [`Self::centre`] for the quadratic polynomial in `y / u^k`.
    fn centre_y(&mut self, k: i64) -> Result<usize, Vec<usize>> {
        self.centre(
            &[self.field().neg(&self.a(6, 2 * k)), self.a(3, k), self.field().one()],
            Coordinate::Y,
            k,
        )
    }

    /// Moves the singular point of the reduction to the origin.
    fn centre_singularity(&mut self) {
        let (field, b) = (self.field().clone(), self.equation.b());
        let times = |c, a: Element| field.mul(&field.integer(c), &a);
        let [b2, b4, b6] = [0, 1, 2].map(|i| self.residue(&b[i], 2 * i as i64 + 2, 0));
        let mut f = vec![b6, times(2, b4), b2, field.integer(4)];
        if f.iter().all(Element::is_zero) {
            // In characteristic 2, where the derivative in y vanishes everywhere.
            f = vec![self.a(4, 0), field.zero(), field.one()];
        }
        let centred = self.centre(&f, Coordinate::X, 0).and_then(|_| self.centre_y(0));
        centred.expect("a reduction with discriminant zero has a singular point");
    }

    /// The type of the fibre, or `None` if the equation is not minimal.
    fn classify(&mut self, discriminant: usize) -> Option<Verdict> {
        self.reduce(discriminant).err()
    }

    /// The steps of the algorithm. Each stops with a verdict as soon as a polynomial is separable.
    fn reduce(&mut self, discriminant: usize) -> Result<(), Verdict> {
        let (field, stop) = (self.field().clone(), |kodaira| move |degrees| (kodaira, degrees));
        let vanishes = |a: Element, kodaira| if a.is_zero() { Ok(()) } else { Err((kodaira, Vec::new())) };
        self.centre_singularity();
        let tangents = [field.neg(&self.a(2, 0)), self.a(1, 0), field.one()];
        self.centre(&tangents, Coordinate::Slope, 0).map_err(stop(Kodaira::I(discriminant)))?;
        vanishes(self.a(6, 1), Kodaira::II)?;
        vanishes(self.a(4, 1), Kodaira::III)?;
        self.centre_y(1).map_err(stop(Kodaira::IV))?;
        let cubic = [self.a(6, 3), self.a(4, 2), self.a(2, 1), field.one()];
        if self.centre(&cubic, Coordinate::X, 1).map_err(stop(Kodaira::IStar(0)))? == 2 {
            for k in 2.. {
                let m = 2 * k as usize - 3;
                self.centre_y(k).map_err(stop(Kodaira::IStar(m)))?;
                let quadratic = [self.a(6, 2 * k + 1), self.a(4, k + 1), self.a(2, 1)];
                self.centre(&quadratic, Coordinate::X, k).map_err(stop(Kodaira::IStar(m + 1)))?;
            }
        }
        self.centre_y(2).map_err(stop(Kodaira::IVStar))?;
        vanishes(self.a(4, 3), Kodaira::IIIStar)?;
        vanishes(self.a(6, 5), Kodaira::IIStar)
    }
}
