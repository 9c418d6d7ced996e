//! Minimal polynomials over the function field of the target of a map.

use ff::{Element, Embedding, Poly};

use crate::algebra::popov::Dependence;
use crate::algebra::{residue, rows};
use crate::error::Result;
use crate::factor::polynomials;
use crate::{Function, Morphism};

impl Morphism {
    /// The monic minimal polynomial, over the function field of the target, of a function on the source.
    ///
    /// # Errors
    /// If the map is inseparable, or its source has degree past [`MAX_DEGREE`](crate::MAX_DEGREE) over the
    /// line of the target's parameter.
    pub fn minimal_polynomial(&self, f: &Function) -> Result<Vec<Function>> {
        if !self.preserves_parameter() {
            let (straight, to_old, _) = self.straighten()?;
            return straight.minimal_polynomial(&to_old.pullback(f));
        }
        let (source, target, constants) = (self.source(), self.target(), self.constants());
        let mut dependence = Dependence::new(target.field(), source.degree() * constants.degree());
        let (mut power, mut denominators) = (source.one(), Vec::new());
        // The span of the earlier powers is a vector space over the target, so only w_0 = 1 can be the first
        // to give a relation.
        loop {
            let denominator = multiple_over_source(constants, power.denominator());
            let integral = source.mul(&power, &source.polynomial(constants.map_poly(&denominator)));
            denominators.push(denominator);
            let products = source.mul_all(&integral, self.basis_images());
            if let Some(mut relation) =
                products.iter().find_map(|g| dependence.push(restrict_scalars(constants, g)))
            {
                relation.resize(denominators.len() * target.degree(), Poly::zero());
                let coefficient =
                    |(c, denominator)| target.integral(rows::scale(target.field(), c, denominator));
                let polynomial: Vec<Function> =
                    relation.chunks(target.degree()).zip(&denominators).map(coefficient).collect();
                return Ok(polynomials::monic(target, &polynomial));
            }
            power = source.mul(&power, f);
        }
    }
}

/// The least multiple of a monic polynomial over the target of an embedding that comes from the source.
fn multiple_over_source(embedding: &Embedding, f: &Poly) -> Poly {
    let (field, step) = (embedding.target(), embedding.source().degree());
    let conjugate = |j: usize| Poly::new(field.frobenius_all(f.coefficients(), (j * step) as i64));
    let lcm = (1..embedding.degree()).fold(f.clone(), |lcm, j| field.polys().lcm(&lcm, &conjugate(j)));
    Poly::new(
        lcm.coefficients().iter().map(|c| embedding.preimage(c).expect("it is Galois invariant")).collect(),
    )
}

/// The coordinates of an integral function over the polynomials with coefficients in the source.
fn restrict_scalars(embedding: &Embedding, f: &Function) -> Vec<Poly> {
    if embedding.degree() == 1 && *embedding == Embedding::identity(embedding.source()) {
        return f.numerators().to_vec();
    }
    let split = |c: &Poly| {
        let terms: Vec<Vec<Element>> =
            c.coefficients().iter().map(|a| residue::coordinates(embedding, a)).collect();
        (0..embedding.degree()).map(move |k| Poly::new(terms.iter().map(|term| term[k].clone()).collect()))
    };
    f.numerators().iter().flat_map(split).collect()
}
