//! RΓ of a complex of sheaves: the total complex of the cones of its terms.

mod cone;
mod graded;
mod local;
mod pullback;

use std::ops::Range;

use rayon::prelude::*;
use sheaves::{ComplexMorphism, Components, Gluing};
use zmod::{ChainMap, Hom, Modulus};

use self::cone::{Cone, LENGTH, induced};
use self::graded::Summands;
use crate::monodromy::Monodromy;
use crate::punctures::Punctures;
use crate::{Model, Result, Support};

/// A double complex, with the degree of the sheaf as its first index.
pub(crate) struct Total<'a> {
    punctures: &'a Punctures,
    n: Modulus,
    degrees: Range<i64>,
    cones: Vec<Cone<'a>>,
    /// Geometric Frobenius on each term of each cone.
    frobenius: Vec<Vec<Hom>>,
    complex: zmod::Complex,
}

impl<'a> Total<'a> {
    pub(crate) fn new(
        punctures: &'a Punctures,
        monodromy: Option<&'a Monodromy>,
        sheaves: &sheaves::Complex,
        support: &Support,
        model: Model,
    ) -> Result<Self> {
        let strata = &punctures.strata;
        let gluings =
            sheaves.terms().par_iter().map(|sheaf| Ok(strata.gluing(sheaf)?)).collect::<Result<Vec<_>>>();
        let differentials = sheaves.differentials().iter().map(|d| Ok(strata.components(d)?));
        let data = (sheaves.degrees(), gluings?, differentials.collect::<Result<_>>()?);
        Self::from_gluings(punctures, monodromy, data, support, model)
    }

    /// The same, from the degrees of the sheaves, their gluing data, and the differentials between them.
    pub(crate) fn from_gluings(
        punctures: &'a Punctures,
        monodromy: Option<&'a Monodromy>,
        (degrees, gluings, differentials): (Range<i64>, Vec<Gluing>, Vec<Components>),
        support: &Support,
        model: Model,
    ) -> Result<Self> {
        let n = gluings[0].fibre().module().modulus();
        let cone = |gluing| {
            let cone = Cone::new(punctures, monodromy, gluing, support, model)?;
            Ok((cone.structure()?, cone))
        };
        let ((vertical, frobenius), cones): ((Vec<_>, Vec<_>), Vec<_>) =
            gluings.into_par_iter().map(cone).collect::<Result<Vec<_>>>()?.into_iter().unzip();
        let map = |(pair, d): (&[Cone], _)| pair[0].map(&pair[1], d);
        let horizontal = cones.windows(2).zip(&differentials).map(map).collect::<Result<Vec<_>>>()?;

        let term = |degree| diagonal(n, &degrees, &frobenius, degree);
        let differential = |degree: i64| {
            let along = entries(&degrees, &horizontal, degree).map(|(s, f)| (s, s + 1, f.clone()));
            let up = entries(&degrees, &vertical, degree)
                .map(|(s, d)| (s, s, if s % 2 == 0 { d.clone() } else { d.neg() }));
            term(degree).map(&term(degree + 1), along.chain(up))
        };
        let differentials = (degrees.start..degrees.end + LENGTH as i64 - 1).map(differential).collect();
        let complex = from_differentials(n, degrees.start, differentials)?;
        Ok(Self { punctures, n, degrees, cones, frobenius, complex })
    }

    /// Geometric Frobenius, which is checked to commute with the differentials.
    pub(crate) fn frobenius(&self) -> Result<ChainMap> {
        self.assemble(self, &self.frobenius)
    }

    pub(crate) fn map(&self, target: &Self, morphism: &ComplexMorphism) -> Result<ChainMap> {
        let component = |(s, cone): (i64, &Cone)| match morphism.component(s) {
            Some(f) if target.degrees.contains(&s) => cone.map(
                &target.cones[(s - target.degrees.start) as usize],
                &self.punctures.strata.components(f)?,
            ),
            _ => Ok(Vec::new()),
        };
        self.assemble(
            target,
            &self.degrees.clone().zip(&self.cones).map(component).collect::<Result<Vec<_>>>()?,
        )
    }

    fn assemble(&self, target: &Self, components: &[Vec<Hom>]) -> Result<ChainMap> {
        let term = |total: &Self, degree| diagonal(total.n, &total.degrees, &total.frobenius, degree);
        let component = |degree| {
            let blocks = entries(&self.degrees, components, degree).map(|(s, f)| (s, s, f.clone()));
            term(self, degree).map(&term(target, degree), blocks)
        };
        Ok(ChainMap::new(&self.complex, &target.complex, component)?)
    }
}

/// The maps of a double array that start in one total degree, with their first index.
fn entries<'a>(
    degrees: &Range<i64>,
    maps: &'a [Vec<Hom>],
    degree: i64,
) -> impl Iterator<Item = (i64, &'a Hom)> + use<'a> {
    degrees
        .clone()
        .zip(maps)
        .filter_map(move |(s, column)| Some((s, column.get(usize::try_from(degree - s).ok()?)?)))
}

/// The sum of the sources of those maps.
fn diagonal(n: Modulus, degrees: &Range<i64>, maps: &[Vec<Hom>], degree: i64) -> Summands<i64> {
    Summands::new(n, entries(degrees, maps, degree).map(|(s, f)| (s, f.source().clone())))
}

/// The sum of complexes with Frobenius, each induced from the extension of the given degree.
pub(crate) fn induced_sum(parts: &[(&ChainMap, usize)]) -> Result<ChainMap> {
    let (n, degrees) = (parts[0].0.source().modulus(), parts[0].0.source().degrees());
    let copies = || {
        parts
            .iter()
            .enumerate()
            .flat_map(|(j, &(f, degree))| (0..degree).map(move |copy| ((j, copy), f.source())))
    };
    let term = |i: i64| Summands::new(n, copies().map(|(key, complex)| (key, complex.term(i).clone())));
    let differential =
        |i| term(i).map(&term(i + 1), copies().map(|(key, complex)| (key, key, complex.differential(i))));
    let complex = from_differentials(n, degrees.start, degrees.map(differential).collect())?;
    let frobenius = |i| {
        let blocks = parts
            .iter()
            .enumerate()
            .flat_map(|(j, (f, degree))| induced(move |copy| (j, copy), *degree, f.component(i)));
        term(i).map(&term(i), blocks)
    };
    Ok(ChainMap::new(&complex, &complex, frobenius)?)
}

/// The complex with these differentials, the last of which ends in zero.
fn from_differentials(n: Modulus, start: i64, mut differentials: Vec<Hom>) -> Result<zmod::Complex> {
    let terms = differentials.iter().map(|d| d.source().clone()).collect();
    differentials.pop();
    Ok(zmod::Complex::new(n, start, terms, differentials)?)
}
