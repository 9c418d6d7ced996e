//! `R^1` mod 2 as a summand of a direct image.
//!
//! The points of order 2 form a cover of degree 3 of the base, and the functions on three points are the constants
//! plus `R^1`. That cover has about a third of the genus of its Galois closure.

use curves::Place;
use zmod::{Hom, Module};

use super::division::Division;
use super::recipe::{Recipe, Stalks, Term};
use super::{Kodaira, SingularFibre};
use crate::kinds::geometrically_constant;
use crate::{Result, SchemeMap, Sheaf};

impl Recipe {
    fn complement(&self, term: &Term) -> Result<Option<[Sheaf; 2]>> {
        let edited = |term: &Term, edit: &dyn Fn(&Sheaf) -> Result<Sheaf>| {
            self.complement(term)?.map(|[whole, rest]| Ok([edit(&whole)?, edit(&rest)?])).transpose()
        };
        match term {
            Term::R1(stalks) => self.trigonal(*stalks),
            Term::Twist(term, m) => edited(term, &|sheaf| sheaf.twist(*m)),
            Term::ZeroAt(term, places) => edited(term, &|sheaf| sheaf.zero_at(places)),
            Term::SymmetricPower(term, 1) => self.complement(term),
            _ => Ok(None),
        }
    }

    /// The direct image from the points of order 2, and its constant summand, unless one of them is rational.
    fn trigonal(&self, stalks: Stalks) -> Result<Option<[Sheaf; 2]>> {
        let (scheme, family) = (&self.scheme, &self.parts[0].family);
        let cubic = Division::new(family.equation()).abscissas(2);
        if !family.equation().ring().roots(&cubic)?.is_empty() {
            return Ok(None);
        }
        let (cover, x) = family.base().extend(&cubic)?;
        let mut source = SchemeMap::normalisation(scheme, &cover)?.source().clone();

        // The H^1 of a polygon is the functions that agree on the two points that reduce to the node.
        let mut additive: Vec<Place> = Vec::new();
        let is_listed =
            |fibre: &&SingularFibre| stalks == Stalks::Fibres && !scheme.is_removed(fibre.place());
        for fibre in family.singular_fibres().iter().filter(is_listed) {
            match fibre.kodaira() {
                Kodaira::I(m) if m % 2 == 0 => {
                    let above = cover.fibre(fibre.place()).into_iter().map(|(place, _)| place);
                    let node: Vec<Place> =
                        above.filter(|place| fibre.is_singular_at(&cover, &x, place)).collect();
                    source = source.pinch(&cover, &node)?;
                }
                Kodaira::I(_) | Kodaira::II | Kodaira::IV | Kodaira::IVStar | Kodaira::IIStar => {}
                _ => additive.push(fibre.place().clone()),
            }
        }
        let line = Module::new(self.parts[0].module.modulus(), vec![2])?;
        let whole =
            SchemeMap::new(&source, scheme, &cover)?.direct_image(&Sheaf::constant(&source, &line)?)?;
        let rest = Sheaf::new(scheme, geometrically_constant(scheme, &Hom::identity(&line))?);
        Ok(Some([whole.zero_at(&additive)?, rest.zero_at(&additive)?]))
    }
}

impl Sheaf {
    /// Two sheaves that 2 kills, of which the first is the direct sum of this one and the second, and which need
    /// smaller covers.
    ///
    /// They are known for the `R^1` mod 2 of an elliptic family without a point of order 2, and stay known through
    /// [`Self::twist`] and [`Self::zero_at`]. The first is then [a direct image](Self::as_direct_image) from a
    /// cover of degree 3.
    pub fn as_complement(&self) -> Result<Option<[Self; 2]>> {
        let recipe =
            self.recipe().filter(|recipe| matches!(&recipe.parts[..], [part] if part.order.value == 2));
        recipe.map_or(Ok(None), |recipe| recipe.complement(&recipe.term))
    }
}
