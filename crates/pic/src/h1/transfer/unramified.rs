//! The coordinates π^*f = c h^n Π f'_j^(a_j) when V has positive genus, without pulling back any divisor.
//!
//! The n-torsion is rational over k, so its classes are told apart by their values at rational points, modulo n-th
//! powers: that gives the a_j. Then h is an n-th root of a known series, and is recognised in a Riemann-Roch space.

use std::sync::Arc;

use curves::{Divisor, Function, Morphism};
use ff::{Element, Embedding, Field, Matrix, Poly};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use zmod::{Hom, Module};

use super::expansions::{Expansions, Precision, Series};
use crate::h1::divisors::Divisors;
use crate::h1::leading::LeadingTerms;
use crate::h1::summand::Punctures;
use crate::jacobian::{Jacobian, Product, Tracked};
use crate::{Error, Result};

/// How many more points than unknowns are tried before the values are given up as special.
const SPARE_POINTS: usize = 80;

type Row = Vec<(usize, i64)>;

/// The bases of both curves, over the working field of V'.
pub(super) struct Unramified<'a> {
    field: &'a Field,
    punctures: &'a Punctures,
    upper: &'a Divisors,
    /// Each f on V, and a polynomial in x that vanishes on the negative half of its divisor D.
    lower: Vec<(Product, Poly)>,
    /// The monomials of V and of V', as functions on V'.
    monomials: [Vec<Function>; 2],
    /// The powers of x and of x' up to the genus of V and of V', as functions on V'.
    powers: [Vec<Function>; 2],
    /// The poles of the last of each.
    poles: Divisor,
}

/// The expansions of the functions that [`Unramified`] lists, and of a basis of the space with its poles.
struct Local {
    monomials: [Expansions; 2],
    powers: [Expansions; 2],
    space: Expansions,
}

impl<'a> Unramified<'a> {
    pub(super) fn new(
        map: &Morphism,
        fields: &Embedding,
        punctures: &'a Punctures,
        upper: &'a Divisors,
        lower: &Divisors,
    ) -> Self {
        let curve = map.source();
        let embed = |function: &Product| {
            let section = |section: &[Element]| Arc::new(section.iter().map(|c| fields.map(c)).collect());
            Product {
                factors: function.factors.iter().map(|(s, exponent)| (section(s), *exponent)).collect(),
            }
        };
        let pairs = lower
            .pairs
            .iter()
            .map(|pair| (embed(&pair.function), fields.map_poly(pair.class.abscissae()[1])));
        let powers = |jacobian: &Jacobian, x: &Function| {
            let powers = std::iter::successors(Some(curve.one()), |f| Some(curve.mul(f, x)));
            let genus = jacobian.curve().genus();
            (powers.take(genus + 1).collect(), &curve.poles(x) * genus as i64)
        };
        let (below, above) = (
            powers(&lower.jacobian, &map.pullback(lower.jacobian.parameter())),
            powers(&upper.jacobian, upper.jacobian.parameter()),
        );
        Self {
            field: upper.jacobian.field(),
            punctures,
            upper,
            lower: pairs.collect(),
            monomials: [
                lower.jacobian.monomials().iter().map(|f| map.pullback(f)).collect(),
                upper.jacobian.monomials(),
            ],
            poles: &below.1 + &above.1,
            powers: [below.0, above.0],
        }
    }

    /// Each row comes with its exponents for the punctures, and gains those for the torsion. The result lists the h.
    pub(super) fn complete(&self, rows: &mut [Row]) -> Result<Vec<LeadingTerms>> {
        let torsion = self.torsion_exponents(rows)?;
        for (i, row) in rows.iter_mut().enumerate() {
            let mut coordinates = torsion.column(i);
            coordinates.pop();
            row.extend(self.upper.centred(coordinates));
        }

        let curve = self.upper.jacobian.curve();
        let space = curve.riemann_roch_space(&self.poles);
        let local = |place, terms| {
            let expand = |functions: &Vec<Function>| Expansions::new(curve, functions, place, terms);
            Local {
                monomials: self.monomials.each_ref().map(expand),
                powers: self.powers.each_ref().map(expand),
                space: expand(&space),
            }
        };
        // Two functions of the space that agree to so many terms are equal.
        let (first, terms) = (self.punctures.points.get(0), self.poles.degree() as usize + 1);
        let (long, mut short) = (local(&first.place, terms).at(&first.embedding), Vec::new());
        for conjugates in self.punctures.points.by_place() {
            let local = local(&conjugates[0].place, 1);
            short.extend(conjugates.iter().map(|point| local.at(&point.embedding)));
        }
        let precision = Precision { field: self.field, terms };
        let basis =
            self.upper.pairs.par_iter().map(|pair| long.monomials[1].product(precision, &pair.function));
        let basis = basis.collect::<Result<Vec<_>>>()?;
        rows.par_iter()
            .zip(&self.lower)
            .map(|(row, f)| self.root(f, row, (&long, precision, &basis), &short))
            .collect()
    }

    /// For each f, a column with the a_j of the torsion, and last the logarithm of c.
    fn torsion_exponents(&self, rows: &[Row]) -> Result<Hom> {
        let (n, rank) = (self.upper.torsion.n.modulus()?, self.upper.torsion.elements.len());
        let unknowns = Module::free(n, rank + 1);
        let mut draw =
            self.upper.jacobian.random_values(self.monomials.concat(), ChaCha8Rng::seed_from_u64(0));
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for _ in 0..rank + SPARE_POINTS {
            let values = draw()?;
            let (below, above) = values.split_at(self.monomials[0].len());
            let pulled: Option<Vec<_>> = self.lower.par_iter().map(|(f, _)| self.residue(f, below)).collect();
            let basis: Option<Vec<_>> =
                self.upper.pairs.par_iter().map(|p| self.residue(&p.function, above)).collect();
            let (Some(pulled), Some(basis)) = (pulled, basis) else { continue };
            let rest = |(row, &value): (&Row, &u64)| {
                row.iter().fold(value, |value, &(j, a)| n.sub(value, n.mul(n.reduce(a), basis[j]))) as i64
            };
            left.push(basis[..rank].iter().map(|&value| value as i64).chain([1]).collect());
            right.push(rows.iter().zip(&pulled).map(rest).collect());

            let points = Module::free(n, left.len());
            let system = Hom::new(&unknowns, &points, &left)?;
            if system.is_injective() {
                let solution = Hom::new(&Module::free(n, rows.len()), &points, &right)?.lift(&system);
                return solution.ok_or(Error::SelfCheck("the basis does not span the pull-back of a class"));
            }
        }
        Err(Error::Unlucky("telling classes apart by their values"))
    }

    /// The value of a function modulo n-th powers, from those of the monomials, unless a factor vanishes.
    fn residue(&self, function: &Product, monomials: &[Element]) -> Option<u64> {
        let (field, ring) = (self.field, &self.punctures.logarithms);
        let value = |section: &[Element]| {
            section.iter().zip(monomials).fold(field.zero(), |sum, (c, m)| field.add(&sum, &field.mul(c, m)))
        };
        let values: Vec<_> = function.factors.iter().map(|(section, _)| value(section)).collect();
        let [above, below] =
            function.fraction(&values, |a, b| field.mul(a, b)).map(|c| c.unwrap_or_else(|| field.one()));
        let value = field.div(&above, &below).filter(|value| !value.is_zero())?;
        Some((ring.of(&value) / ring.n % ring.n) as u64)
    }

    /// The leading terms of h, whose divisor is π^*D - Σ a_j D'_j.
    ///
    /// If -Σ a_j D'_j = E + div g, then h/g has the divisor π^*D + E. Two polynomials, in x and in x', move its poles
    /// to those of x and x'.
    fn root(
        &self,
        (f, abscissae): &(Product, Poly),
        row: &Row,
        (long, precision, basis): (&Local, Precision, &[Series]),
        short: &[Local],
    ) -> Result<LeadingTerms> {
        let Tracked { class, function } =
            self.upper.less(&Tracked::from(&self.upper.jacobian.zero()), row)?;
        let multiplier = |at: &Local, precision: Precision| {
            let below = at.powers[0].combination(precision, abscissae.coefficients())?;
            let above = at.powers[1].combination(precision, class.abscissae()[1].coefficients())?;
            precision.div(&precision.mul(&below, &above), &at.monomials[1].product(precision, &function)?)
        };

        let mut power = long.monomials[0].product(precision, f)?;
        for &(j, a) in row {
            power = precision.mul(&power, &precision.pow(&basis[j], -a)?);
        }
        let cleared = precision
            .mul(&precision.root(&power, self.upper.torsion.n.value)?, &multiplier(long, precision)?);
        let coordinates = long.recognise(precision, &cleared);
        let coordinates =
            coordinates.ok_or(Error::SelfCheck("an n-th root is not a function on the curve"))?;

        let (mut terms, leading) = (
            LeadingTerms { valuations: Vec::new(), logarithms: Vec::new() },
            Precision { terms: 1, ..precision },
        );
        for (puncture, at) in short.iter().enumerate() {
            let h = leading.div(&at.space.combination(leading, &coordinates)?, &multiplier(at, leading)?)?;
            terms.valuations.extend((h.valuation != 0).then_some((puncture, h.valuation)));
            terms.logarithms.push(self.punctures.logarithms.of(&h.unit.coefficients()[0]));
        }
        Ok(terms)
    }
}

impl Local {
    fn at(&self, point: &Embedding) -> Self {
        Self {
            monomials: self.monomials.each_ref().map(|expansions| expansions.at(point)),
            powers: self.powers.each_ref().map(|expansions| expansions.at(point)),
            space: self.space.at(point),
        }
    }

    /// The coordinates of the function of the space that has a given series.
    fn recognise(&self, Precision { field, terms }: Precision, series: &Series) -> Option<Vec<Element>> {
        let (ring, basis) = (field.polys(), &self.space.series);
        let aligned =
            ring.shift(&series.unit, usize::try_from(series.valuation - self.space.valuation).ok()?);
        let system = Matrix::from_fn(terms, basis.len(), |i, j| ring.coefficient(&basis[j], i));
        let solution = field
            .matrices()
            .solve(&system, &Matrix::from_fn(terms, 1, |i, _| ring.coefficient(&aligned, i)))?;
        Some(solution.transpose().row(0).to_vec())
    }
}
