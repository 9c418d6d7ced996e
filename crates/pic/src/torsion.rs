//! A basis of a part of J[n] on which the Weil pairing is perfect, and coordinates in it.

use ff::{Element, Field, Matrix};
use hashbrown::HashMap;
use num_traits::ToPrimitive;
use rand_chacha::ChaCha8Rng;
use zmod::{Hom, Module};

use crate::jacobian::{Class, Jacobian, Torsion};
use crate::primary::PrimePower;
use crate::roots_of_unity::RootsOfUnity;
use crate::{Automorphism, Error, Result};

/// A way to divide classes by n.
pub(crate) trait Divide {
    /// Some x with n x = `class`, which is the first puncture less the one of the given index, and is defined over
    /// the extension of the given degree.
    fn divide(
        &mut self,
        class: &Class,
        puncture: usize,
        degree: usize,
        rng: &mut ChaCha8Rng,
    ) -> Result<Class>;
}

/// A basis of a free submodule of J[n], chosen among the conjugates φ^i P of a few classes P.
pub(crate) struct TorsionBasis {
    pub(crate) n: PrimePower,
    pub(crate) elements: Vec<Torsion>,
    /// The classes P.
    seeds: Vec<Class>,
    /// The index of P and the power i, for each element.
    origins: Vec<(usize, usize)>,
    /// Logarithms of the pairings: the column of an element lists its pairings with the basis.
    gram: Hom,
    gram_inverse: Hom,
    roots: RootsOfUnity,
    /// Arithmetic Frobenius of the curve's constant field.
    pub(crate) frobenius: Hom,
}

impl TorsionBasis {
    /// Draws classes until they and their conjugates, `length` of each, span a module of the given rank.
    pub(crate) fn span(
        jacobian: &Jacobian,
        n: PrimePower,
        rank: usize,
        length: usize,
        mut draw: impl FnMut() -> Result<Class> + Send,
    ) -> Result<Self> {
        let roots = || RootsOfUnity::new(jacobian.field(), if rank == 0 { 1 } else { n.value });
        let (mut first, roots) = rayon::join(|| (rank > 0).then(&mut draw), roots);
        let mut span = Span { jacobian, n, roots: roots?, orbits: Vec::new(), pairings: Vec::new() };
        let mut independent = Vec::new();
        for _ in 0..2 * rank + 64 {
            if independent.len() >= rank {
                return span.into_basis(independent);
            }
            span.push(&jacobian.scattered(&first.take().unwrap_or_else(&mut draw)?)?, length)?;
            independent = span.independent()?;
        }
        Err(Error::Unlucky("spanning the torsion"))
    }

    /// The coordinates of a class that lies in the span.
    pub(crate) fn coordinates(&self, jacobian: &Jacobian, class: &Class) -> Result<Vec<u64>> {
        let basis: Vec<_> = self.elements.iter().collect();
        Ok(self.gram_inverse.apply(&pairings(jacobian, &self.roots, class, &basis)?))
    }

    /// The Weil pairing of two elements of the basis.
    pub(crate) fn pairing(&self, i: usize, j: usize) -> Element {
        self.roots.exp(self.gram.entry(j, i))
    }

    /// The matrix of an automorphism, which commutes with Frobenius and so is known from the seeds.
    pub(crate) fn action(&self, jacobian: &Jacobian, automorphism: &Automorphism) -> Result<Hom> {
        if automorphism.map.is_none() && automorphism.exponent == jacobian.constants().degree() as i64 {
            return Ok(self.frobenius.clone());
        }
        let mut images = HashMap::new();
        let mut columns = Vec::new();
        for &(seed, power) in &self.origins {
            if !images.contains_key(&seed) {
                images.insert(
                    seed,
                    self.coordinates(jacobian, &jacobian.apply(automorphism, &self.seeds[seed])?)?,
                );
            }
            columns.push((0..power).fold(images[&seed].clone(), |column, _| self.frobenius.apply(&column)));
        }
        Ok(Hom::from_columns(self.frobenius.source(), self.frobenius.source(), columns)?)
    }
}

/// Conjugates of torsion classes, with the pairings that determine all the others.
struct Span<'a> {
    jacobian: &'a Jacobian,
    n: PrimePower,
    roots: RootsOfUnity,
    orbits: Vec<Vec<Torsion>>,
    /// `pairings[a][b][j]` is the logarithm of e(P_a, φ^j P_b).
    pairings: Vec<Vec<Vec<u64>>>,
}

impl Span<'_> {
    fn push(&mut self, class: &Class, length: usize) -> Result<()> {
        let first = self
            .jacobian
            .torsion(class, self.n.value)?
            .ok_or(Error::SelfCheck("n does not kill a torsion class"))?;
        let mut orbit = vec![first];
        for i in 1..length {
            orbit.push(self.jacobian.torsion_frobenius(&orbit[i - 1]));
        }
        let pair = |class: &Class, orbit: &[Torsion]| {
            pairings(self.jacobian, &self.roots, class, &orbit.iter().collect::<Vec<_>>())
        };
        for (row, other) in self.pairings.iter_mut().zip(&self.orbits) {
            row.push(pair(&other[0].class, &orbit)?);
        }
        self.orbits.push(orbit);
        self.pairings.push(self.orbits.iter().map(|orbit| pair(class, orbit)).collect::<Result<_>>()?);
        Ok(())
    }

    /// The pairing of two conjugates, from e(φx, φy) = e(x, y)^q.
    fn pairing(&self, (a, i): (usize, usize), (b, j): (usize, usize)) -> Result<u64> {
        let n = self.n.modulus()?;
        let q = (self.jacobian.constants().order() % n.get()).to_u64().unwrap_or(0);
        let value = if i <= j { self.pairings[a][b][j - i] } else { n.neg(self.pairings[b][a][i - j]) };
        Ok(n.mul(n.pow(q, i.min(j) as u64), value))
    }

    /// Conjugates whose pairings form an invertible matrix, as many as can be.
    fn independent(&self) -> Result<Vec<(usize, usize)>> {
        let residues = Field::prime(self.n.prime)?;
        let all: Vec<_> = self
            .orbits
            .iter()
            .enumerate()
            .flat_map(|(a, orbit)| (0..orbit.len()).map(move |i| (a, i)))
            .collect();
        let row =
            |&x: &(usize, usize)| all.iter().map(|&y| Ok(residues.from_u64(self.pairing(x, y)?))).collect();
        let gram = Matrix::from_rows(all.len(), all.iter().map(row).collect::<Result<_>>()?);
        // The pivot columns of an alternating matrix cut out an invertible minor.
        Ok(residues.matrices().echelon(&gram).1.into_iter().map(|pivot| all[pivot]).collect())
    }

    fn into_basis(self, origins: Vec<(usize, usize)>) -> Result<TorsionBasis> {
        let module = Module::free(self.n.modulus()?, origins.len());
        let column =
            |x: (usize, usize)| origins.iter().map(|&y| self.pairing(x, y)).collect::<Result<Vec<_>>>();
        let matrix = |columns: Result<Vec<_>>| Ok::<_, Error>(Hom::from_columns(&module, &module, columns?)?);
        let gram = matrix(origins.iter().map(|&x| column(x)).collect())?;
        let gram_inverse = gram.inverse().ok_or(Error::SelfCheck("the Weil pairing is degenerate"))?;

        let basis: Vec<_> = origins.iter().map(|&(a, i)| &self.orbits[a][i]).collect();
        let conjugate = |&(a, i): &(usize, usize)| match i + 1 < self.orbits[a].len() {
            true => column((a, i + 1)),
            false => pairings(
                self.jacobian,
                &self.roots,
                &self.jacobian.frobenius(&self.orbits[a][i].class, 1),
                &basis,
            ),
        };
        let frobenius = gram_inverse.compose(&matrix(origins.iter().map(conjugate).collect())?);

        let seeds = self.orbits.iter().map(|orbit| orbit[0].class.clone()).collect();
        let indexed = self
            .orbits
            .into_iter()
            .enumerate()
            .flat_map(|(a, orbit)| orbit.into_iter().enumerate().map(move |(i, t)| ((a, i), t)));
        let elements =
            indexed.filter(|(origin, _)| origins.contains(origin)).map(|(_, element)| element).collect();
        Ok(TorsionBasis {
            n: self.n,
            elements,
            seeds,
            origins,
            gram,
            gram_inverse,
            roots: self.roots,
            frobenius,
        })
    }
}

/// The logarithms of the pairings of a class with several others.
fn pairings(
    jacobian: &Jacobian,
    roots: &RootsOfUnity,
    class: &Class,
    others: &[&Torsion],
) -> Result<Vec<u64>> {
    if others.is_empty() {
        return Ok(Vec::new());
    }
    jacobian.pairings(class, roots.n, others)?.iter().map(|value| roots.log(value)).collect()
}
