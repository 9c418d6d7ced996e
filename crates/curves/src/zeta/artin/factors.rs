//! The Artin L-functions of a cover, modulo one large prime.

use ff::{Element, Field, Poly};

use super::census::Census;
use super::{characters, residue};
use crate::algebra::span::dot;
use crate::error::{Error, Result};

const INCONSISTENT: Error = Error::SelfCheck("an Artin L-function breaks its functional equation");

/// An irreducible character without geometric invariants, so that its L-function is a polynomial.
struct Factor {
    /// On each element of the group.
    values: Vec<Element>,
    dimension: u64,
    degree: usize,
    /// Then the cohomology is symplectic, and the leading coefficient is `q^(degree/2)`.
    orthogonal: bool,
    /// The position of the contragredient.
    dual: usize,
}

impl Factor {
    /// How many coefficients determine the rest, unless some vanish.
    fn depth(&self) -> usize {
        self.degree.div_ceil(2)
    }
}

pub(super) struct Factors {
    field: Field,
    list: Vec<Factor>,
}

impl Factors {
    /// The characters and the degrees of their L-functions, modulo a prime below `bound`.
    pub(super) fn new(census: &Census, bound: u64) -> Result<Self> {
        let (cover, classes) = (&census.cover, &census.classes);
        let field = characters::splitting_field(cover, bound);
        let integer = |n: usize| field.from_u64(n as u64);
        let geometric: Vec<_> = (0..cover.order()).filter(|&g| cover.constant_exponent(g) == 0).collect();
        let table = characters::table(cover, classes, &field)?;
        let table =
            table.iter().map(|row| classes.of.iter().map(|&class| row[class].clone()).collect::<Vec<_>>());
        let table: Vec<_> =
            table.filter(|values| sum(&field, values, geometric.iter().copied()).is_zero()).collect();

        let euler = field.integer(2 * cover.base().genus() as i64 - 2);
        let factor = |values: &Vec<Element>| {
            // The conductor at a place is Σ_i (|G_i| χ(1) - χ(G_i)) / |G_0|.
            let mut degree = field.mul(&euler, &values[0]);
            for local in &census.ramified {
                let weight =
                    field.div(&integer(local.base_place().degree()), &integer(local.inertia().len()))?;
                for group in local.ramification_groups() {
                    let moved = field.sub(
                        &field.mul(&integer(group.len()), &values[0]),
                        &sum(&field, values, group.iter().copied()),
                    );
                    field.add_assign(&mut degree, &field.mul(&weight, &moved));
                }
            }
            let squares = sum(&field, values, (0..cover.order()).map(|g| cover.mul(g, g)));
            Some(Factor {
                dimension: field.to_u64(&values[0])?,
                degree: field.to_u64(&degree)? as usize,
                orthogonal: squares == integer(cover.order()),
                dual: table
                    .iter()
                    .position(|other| (0..cover.order()).all(|g| other[g] == values[cover.inv(g)]))?,
                values: values.clone(),
            })
        };
        let expected = 2 * cover.constant_degree() * (cover.top().genus() - cover.base().genus());
        let total =
            |list: &[Factor]| list.iter().map(|f| u128::from(f.dimension) * f.degree as u128).sum::<u128>();
        let list = table
            .iter()
            .map(factor)
            .collect::<Option<Vec<_>>>()
            .filter(|list| total(list) == expected as u128);
        Ok(Self {
            list: list.ok_or(Error::SelfCheck("the conductors disagree with the genus of the cover"))?,
            field,
        })
    }

    pub(super) fn field(&self) -> &Field {
        &self.field
    }

    /// The largest degree of the points that are surely needed.
    pub(super) fn depth(&self) -> usize {
        self.list.iter().map(Factor::depth).max().unwrap_or(0)
    }

    /// The product of the `L(χ, T)^χ(1)`, unless points of higher degree are needed.
    pub(super) fn product(&self, census: &Census) -> Result<Option<Poly>> {
        let (field, ring) = (&self.field, self.field.polys());
        let q = residue(field, &census.cover.base().field().order().into());
        let weights: Vec<_> = (1..=census.depth()).map(|m| self.weights(census, m)).collect();
        let series: Vec<_> = self.list.iter().map(|factor| self.series(factor, &weights)).collect();
        let mut product = ring.one();
        for (factor, own) in self.list.iter().zip(&series) {
            // a_(D-i)(χ) = a_D(χ) b_i, where b_i = a_i(dual of χ) / q^i.
            let (degree, dual) = (factor.degree, &series[factor.dual]);
            let mirror = |i: usize| field.div(dual.get(i)?, &field.pow(&q, i as u64));
            let leading = if factor.orthogonal {
                Some(field.pow(&q, degree as u64 / 2))
            } else {
                (0..=degree).find_map(|i| field.div(own.get(degree - i)?, &mirror(i)?))
            };
            let Some(leading) = leading else { return Ok(None) };
            let coefficient = |i: usize| {
                let reflected =
                    degree.checked_sub(i).map_or(Some(field.zero()), mirror).map(|b| field.mul(&b, &leading));
                match (own.get(i), reflected) {
                    (Some(a), Some(b)) if *a != b => Err(INCONSISTENT),
                    (a, b) => b.or_else(|| a.cloned()).ok_or(INCONSISTENT),
                }
            };
            let polynomial =
                Poly::new((0..own.len().max(degree + 1)).map(coefficient).collect::<Result<_>>()?);
            product = ring.mul(&product, &ring.pow(&polynomial, factor.dimension));
        }
        Ok(Some(product))
    }

    /// The `w(g)` for which `Σ w(g) χ(g)` is the sum of the traces of Frobenius at the points over the
    /// extension of degree `m`. At a branch point the trace is averaged over inertia.
    fn weights(&self, census: &Census, m: usize) -> Vec<Element> {
        let (field, cover) = (&self.field, &census.cover);
        let power = |g: usize, e: usize| (0..e).fold(0, |power, _| cover.mul(power, g));
        let mut weights = vec![field.zero(); cover.order()];
        for k in (1..=m).filter(|&k| m.is_multiple_of(k)) {
            for (class, &count) in census.classes.members.iter().zip(census.counts(k)) {
                field.add_assign(&mut weights[power(class[0], m / k)], &field.from_u64(count * k as u64));
            }
            for local in census.ramified.iter().filter(|local| local.base_place().degree() == k) {
                let share =
                    field.div(&field.from_u64(k as u64), &field.from_u64(local.inertia().len() as u64));
                let (share, frobenius) =
                    (share.expect("the prime is large"), power(local.frobenius(), m / k));
                local
                    .inertia()
                    .iter()
                    .for_each(|&i| field.add_assign(&mut weights[cover.mul(frobenius, i)], &share));
            }
        }
        weights
    }

    /// The first coefficients of `exp(Σ S_m T^m / m)`.
    fn series(&self, factor: &Factor, weights: &[Vec<Element>]) -> Vec<Element> {
        let field = &self.field;
        let sums: Vec<_> = weights.iter().map(|w| dot(field, w.iter().zip(&factor.values))).collect();
        let mut series = vec![field.one()];
        for m in 1..=sums.len() {
            let multiple = dot(field, sums.iter().zip(series.iter().rev()));
            series.push(field.div(&multiple, &field.from_u64(m as u64)).expect("the prime is large"));
        }
        series
    }
}

fn sum(field: &Field, values: &[Element], elements: impl Iterator<Item = usize>) -> Element {
    elements.fold(field.zero(), |sum, g| field.add(&sum, &values[g]))
}
