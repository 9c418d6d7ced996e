//! Positive genus: a basis of torsion classes, and of n-th roots of differences of punctures.

use curves::{Function, Morphism};
use num_integer::Integer;
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;

use super::leading::LeadingTerms;
use crate::error::certify;
use crate::jacobian::{Class, Germ, Jacobian, Product, Tracked};
use crate::points::Points;
use crate::primary::{Logarithms, PrimePower};
use crate::torsion::{Divide, TorsionBasis};
use crate::{Automorphism, Error, Result};

/// A divisor D, and a function whose divisor is n D, or n D + P - P_0 for a puncture P.
pub(super) struct Pair {
    pub(super) class: Class,
    pub(super) function: Product,
}

/// The pairs of the torsion, then one for each puncture but the first.
pub(super) struct Divisors {
    pub(super) jacobian: Jacobian,
    pub(super) torsion: TorsionBasis,
    pub(super) pairs: Vec<Pair>,
    germs: Vec<Germ>,
}

/// The pairs of the punctures. One division serves a whole orbit: γ(P - P_0) = (γP - P_0) - (γP_0 - P_0).
pub(super) fn boundary(
    jacobian: &Jacobian,
    n: PrimePower,
    points: &Points,
    germs: &[Germ],
    symmetries: &[Automorphism],
    division: &mut impl Divide,
    rng: &mut ChaCha8Rng,
) -> Result<Vec<Pair>> {
    let mut differences = vec![Tracked::from(&jacobian.zero())];
    for germ in &germs[1..] {
        differences.push(jacobian.difference(germ, &germs[0], rng)?);
    }
    let motion =
        |symmetry| Ok((jacobian.transport(symmetry), points.motion(jacobian.curve(), symmetry)?.images));
    let motions = symmetries.iter().map(motion).collect::<Result<Vec<_>>>()?;

    let mut roots: Vec<Option<Class>> = vec![None; points.len()];
    roots[0] = Some(jacobian.zero());
    let mut known = vec![0];
    for start in motions.iter().map(|(_, images)| images[0]).chain(1..points.len()) {
        if roots[start].is_some() {
            continue;
        }
        let degree = points.get(start).place.degree().lcm(&points.get(0).place.degree());
        roots[start] = Some(division.divide(&jacobian.neg(&differences[start].class), start, degree, rng)?);
        known.push(start);
        // Every known root is tried again, as a new one may have made another symmetry usable.
        let mut next = 0;
        while let Some(&point) = known.get(next) {
            next += 1;
            for (transport, images) in &motions {
                if let (Some(root), Some(shift), None) =
                    (&roots[point], &roots[images[0]], &roots[images[point]])
                    && let Some(image) = jacobian.exact_image(transport, root)
                {
                    roots[images[point]] = Some(jacobian.add(&image, shift)?);
                    known.push(images[point]);
                }
            }
        }
    }

    let pair = |(class, difference): (Class, &Tracked)| {
        let class = jacobian.scattered(&class)?;
        let sum =
            jacobian.tracked_combination([(n.value as i64, &Tracked::from(&class)), (1, difference)])?;
        certify(jacobian.is_zero(&sum.class), "division by n gave a wrong class")?;
        Ok(Pair { class, function: sum.function })
    };
    let roots: Vec<_> = roots.into_iter().flatten().zip(&differences).skip(1).collect();
    roots.into_par_iter().map(pair).collect()
}

impl Divisors {
    pub(super) fn new(
        jacobian: Jacobian,
        torsion: TorsionBasis,
        boundary: Vec<Pair>,
        germs: Vec<Germ>,
    ) -> Self {
        let pairs =
            torsion.elements.iter().map(|t| Pair { class: t.class.clone(), function: t.function.clone() });
        Self { pairs: pairs.chain(boundary).collect(), jacobian, torsion, germs }
    }

    pub(super) fn leading_terms(&self, logarithms: &Logarithms) -> Result<Vec<LeadingTerms>> {
        self.pairs.par_iter().map(|pair| self.leading_terms_of(&pair.function, logarithms)).collect()
    }

    pub(super) fn leading_terms_of(
        &self,
        function: &Product,
        logarithms: &Logarithms,
    ) -> Result<LeadingTerms> {
        let mut terms =
            LeadingTerms { valuations: Vec::new(), logarithms: Vec::with_capacity(self.germs.len()) };
        for (puncture, germ) in self.germs.iter().enumerate() {
            let (valuation, coefficient) = germ.leading_term(self.jacobian.field(), function)?;
            terms.valuations.extend((valuation != 0).then_some((puncture, valuation)));
            terms.logarithms.push(logarithms.of(&coefficient));
        }
        Ok(terms)
    }

    /// CoordinatesInBasis for the images of the basis: γf_i = c h^n Π f_j^(a_ij).
    ///
    /// Each row comes with its exponents for the punctures, and gains those for the torsion. The result lists the h.
    pub(super) fn complete(
        &self,
        automorphism: &Automorphism,
        rows: &mut [Vec<(usize, i64)>],
    ) -> Result<Vec<Product>> {
        let (jacobian, transport) = (&self.jacobian, self.jacobian.transport(automorphism));
        let complete = |(row, pair): (&mut Vec<(usize, i64)>, &Pair)| {
            let image = jacobian
                .exact_image(&transport, &pair.class)
                .ok_or(Error::Unlucky("applying an automorphism"))?;
            self.complete_row(&image, row)
        };
        rows.par_iter_mut().zip(&self.pairs).map(complete).collect()
    }

    /// Adds exponents for the torsion to a row until D - Σ a_j D_j is principal, and gives its function.
    pub(super) fn complete_row(&self, divisor: &Class, row: &mut Vec<(usize, i64)>) -> Result<Product> {
        let torsion = self.less(&Tracked::from(divisor), row)?;
        let terms = self.centred(self.torsion.coordinates(&self.jacobian, &torsion.class)?);
        let principal = self.less(&torsion, &terms)?;
        certify(self.jacobian.is_zero(&principal.class), "the Weil pairing gave wrong coordinates")?;
        row.extend(terms);
        Ok(principal.function)
    }

    /// Coordinates in the torsion, as small exponents with their indices.
    pub(super) fn centred(&self, coordinates: Vec<u64>) -> Vec<(usize, i64)> {
        let exponents = coordinates.into_iter().map(|c| self.torsion.n.centred(c));
        exponents.enumerate().filter(|(_, a)| *a != 0).collect()
    }

    /// D - Σ a_j D_j.
    pub(super) fn less(&self, start: &Tracked, terms: &[(usize, i64)]) -> Result<Tracked> {
        let terms: Vec<_> = terms.iter().map(|&(j, a)| (-a, Tracked::from(&self.pairs[j].class))).collect();
        self.jacobian.tracked_combination(terms.iter().map(|(a, divisor)| (*a, divisor)).chain([(1, start)]))
    }

    pub(super) fn factors(&self, index: usize, base_change: &Morphism) -> Vec<(Function, i64)> {
        self.jacobian.factors(&self.pairs[index].function, base_change)
    }
}
