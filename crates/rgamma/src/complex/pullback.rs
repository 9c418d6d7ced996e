//! The map of cones that a map of curves induces.
//!
//! At a branch where the map ramifies, Frobenius may go to a Frobenius times inertia that no choice removes, as in
//! K^*/n → K'^*/n. Then no chain map between these cones commutes with Frobenius exactly. The homotopy is known, and
//! an acyclic summand of the target absorbs it.

use num_bigint::BigUint;
use sheaves::Preimage;
use zmod::{ChainMap, Complex, Hom, Module};

use super::cone::{Attachment, Cone, LENGTH, Part};
use super::{Total, diagonal};
use crate::monodromy::Comparison;
use crate::{Error, Result};

impl Total<'_> {
    /// The pull-back to the complex of the inverse images, and the geometric Frobenius of its target.
    pub(crate) fn pullback(
        &self,
        target: &Self,
        preimage: &Preimage,
        comparison: &Comparison,
    ) -> Result<(ChainMap, ChainMap)> {
        let pull = |((source, frobenius), target): ((&Cone, &Vec<Hom>), &Cone)| {
            ConeMap { source, frobenius, target, preimage, comparison }.components()
        };
        let parts = self.cones.iter().zip(&self.frobenius).zip(&target.cones).map(pull);
        let (maps, homotopies): (Vec<_>, Vec<_>) = parts.collect::<Result<_>>()?;
        let (map, frobenius) = (self.assemble(target, &maps)?, target.frobenius()?);
        match homotopies.iter().all(Hom::is_zero) {
            true => Ok((map, frobenius)),
            false => self.absorb(target, &map, &frobenius, &homotopies),
        }
    }

    /// Makes F'f - fF = dh + hd vanish, where h factors through the terms L of degree 2 of the cones.
    ///
    /// The target gains the cone of the identity of L, on which Frobenius has the block -(dh, h).
    fn absorb(
        &self,
        target: &Self,
        map: &ChainMap,
        frobenius: &ChainMap,
        homotopies: &[Hom],
    ) -> Result<(ChainMap, ChainMap)> {
        let (n, zero, old) = (self.n, Module::zero(self.n), &target.complex);
        let term = |total: &Self, i| diagonal(n, &total.degrees, &total.frobenius, i);
        let cone = |i: i64| self.degrees.contains(&(i - 2)).then(|| (i - 2 - self.degrees.start) as usize);
        let on_top = |i| cone(i).map_or_else(|| Hom::identity(&zero), |s| self.frobenius[s][2].clone());
        let top = |i| on_top(i).source().clone();
        let homotopy = |i: i64| {
            let signed =
                |s: usize| (i - 2, if i % 2 == 0 { homotopies[s].clone() } else { homotopies[s].neg() });
            term(target, i - 1).stack(&top(i), cone(i).map(signed))
        };

        let summands = |i: i64| [old.term(i).clone(), top(i), top(i + 1)];
        let differential = |i: i64| {
            let blocks = [(0, 0, old.differential(i)), (1, 2, Hom::identity(&top(i + 1)))];
            Hom::from_blocks(&summands(i), &summands(i + 1), blocks)
        };
        let degrees = self.degrees.start..self.degrees.end + LENGTH as i64 - 1;
        let larger: Complex =
            super::from_differentials(n, degrees.start, degrees.map(differential).collect())?;
        let on_larger = |i: i64| {
            let blocks = [
                (0, 0, frobenius.component(i)),
                (0, 1, old.differential(i - 1).compose(&homotopy(i)).neg()),
                (0, 2, homotopy(i + 1).neg()),
                (1, 1, on_top(i)),
                (2, 2, on_top(i + 1)),
            ];
            Hom::from_blocks(&summands(i), &summands(i), blocks)
        };
        let component = |i: i64| {
            let projection = |i: i64| term(self, i).projection(&(i - 2));
            let rows =
                [map.component(i), projection(i), projection(i + 1).compose(&self.complex.differential(i))];
            Hom::stack(self.complex.term(i), rows)
        };
        Ok((ChainMap::new(&self.complex, &larger, component)?, ChainMap::new(&larger, &larger, on_larger)?))
    }
}

/// The cones of one sheaf and of its inverse image.
struct ConeMap<'a> {
    source: &'a Cone<'a>,
    /// Of the source.
    frobenius: &'a [Hom],
    target: &'a Cone<'a>,
    preimage: &'a Preimage,
    comparison: &'a Comparison,
}

impl ConeMap<'_> {
    /// The map in each degree, and the homotopy from degree 2 to degree 1.
    fn components(&self) -> Result<(Vec<Hom>, Hom)> {
        let (Some((_, below)), Some((_, above))) = (&self.source.global, &self.target.global) else {
            return Err(Error::SelfCheck("a pull-back has no global part"));
        };
        let Comparison { on_kernel, on_generators, .. } = self.comparison;
        let identity = Hom::identity(self.source.gluing.fibre().module());
        let on_cocycles = below.induced(above, on_kernel, on_generators, &identity)?;

        let (mut rows, mut homotopy): ([Vec<(Part, Hom)>; LENGTH], _) = (Default::default(), Vec::new());
        rows[0].push((Part::Fibre, self.projection(0, Part::Fibre)));
        rows[1].push((Part::Cocycles, on_cocycles.compose(&self.projection(1, Part::Cocycles))));
        for &y in &self.target.stalks {
            let (image, degree) = (&self.preimage.images()[y], self.preimage.above().points()[y].degree());
            let first = self.projection(0, Part::Stalk(image.point, image.conjugate));
            rows[0].extend((0..degree).map(|i| Part::Stalk(y, i)).zip(self.conjugates(0, first)));
        }
        for (z, branch) in self.target.branches.iter().enumerate() {
            let (parts, [first, second, wrap]) = (|i| Part::Local(z, i), self.local(branch, below)?);
            rows[1].extend((0..branch.term.degree).map(parts).zip(self.conjugates(1, first)));
            rows[2].extend((0..branch.term.degree).map(parts).zip(self.conjugates(2, second)));
            homotopy.push((parts(branch.term.degree - 1), wrap));
        }
        let stack = |(i, rows): (usize, Vec<_>)| self.target.terms[i].stack(self.frobenius[i].source(), rows);
        let homotopy = self.target.terms[1].stack(self.frobenius[2].source(), homotopy);
        Ok((rows.into_iter().enumerate().map(stack).collect(), homotopy))
    }

    /// The components at the first conjugate of a branch in degrees 1 and 2, and that of the homotopy at the last.
    fn local(&self, branch: &Attachment, cocycles: &groupcoh::CrossedHomomorphisms) -> Result<[Hom; 3]> {
        let image = &self.preimage.images()[branch.position.0];
        let (below, contact) =
            (&image.branches[branch.position.1], &self.comparison.contacts[&branch.position]);
        let position = (image.point, below.branch);
        let z = self.source.branches.iter().position(|branch| branch.position == position);
        let z = z.ok_or(Error::SelfCheck("the image of a branch has no local term"))?;
        let (term, fibre, (g, j)) =
            (&self.source.branches[z].term, self.source.gluing.fibre(), below.carrier);
        let carry = branch.term.projection.compose(&fibre.action(g, j as i64));
        let shifted =
            |degree: usize, row: Hom| (0..j).fold(row, |row, _| row.compose(&self.frobenius[degree]));

        // The local term sees only M^P. On P, a cocycle is the coboundary of minus its mean.
        let (subgroup, n) = (&self.comparison.coprime_inertia[&position], fibre.module().modulus());
        let zero = Hom::zero(cocycles.module(), fibre.module());
        let sum = subgroup.iter().fold(zero, |sum, p| sum.add(&cocycles.evaluation(p)));
        let weight =
            n.inv(subgroup.len() as u64 % n.get()).ok_or(Error::SelfCheck("n is not prime to |P|"))?;
        let global = self.projection(1, Part::Cocycles);
        let inner = term
            .section
            .compose(&self.projection(1, Part::Local(z, 0)))
            .sub(&sum.scale(weight).compose(&global));
        let moved = branch.term.projection.compose(&cocycles.evaluation(&contact.carrier)).compose(&global);
        let first = shifted(1, carry.compose(&inner)).sub(&moved);

        let top = shifted(2, self.projection(2, Part::Local(z, 0)));
        let on_power =
            |count: &BigUint| carry.compose(&term.section).compose(&term.geometric_sum(count)).compose(&top);
        Ok([
            first,
            on_power(&contact.inertia),
            branch.term.frobenius[0].compose(&on_power(&contact.frobenius)),
        ])
    }

    fn projection(&self, degree: usize, part: Part) -> Hom {
        self.source.terms[degree].projection(&part)
    }

    /// The components at all conjugates of a point, from that at the first.
    fn conjugates(&self, degree: usize, first: Hom) -> impl Iterator<Item = Hom> {
        std::iter::successors(Some(first), move |row| Some(row.compose(&self.frobenius[degree])))
    }
}
