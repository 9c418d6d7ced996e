//! What a sheaf contributes at each point, read from its stalks and its inertia groups.

use curves::Place;
use rayon::prelude::*;
use sheaves::{Complex, Scheme, Stratification};
use zmod::Hom;

use super::series::{Piece, sign};
use crate::Result;

/// The order of the base field modulo n.
pub(super) fn field_order(sheaf: &Complex) -> u64 {
    let (field, n) = (sheaf.scheme().field(), sheaf.modulus());
    n.pow(field.characteristic() % n.get(), field.degree() as u64)
}

/// The highest degree `k` such that `q^k` is at most `points`.
pub(super) fn reach(scheme: &Scheme, points: u64) -> usize {
    u64::try_from(scheme.field().order()).map_or(0, |q| points.max(1).ilog(q) as usize)
}

/// The stalks of the terms at the point under a place.
pub(super) fn stalks(sheaf: &Complex, place: &Place) -> Result<Vec<Piece>> {
    let degree = sheaf.scheme().point(place).map_or(1, |point| point.degree());
    let piece = |(i, term): (i64, &sheaves::Sheaf)| {
        Ok(Piece { frobenius: term.stalk(place)?, degree, sign: sign(i) })
    };
    sheaf.degrees().zip(sheaf.terms()).map(piece).collect()
}

/// The stalks at every point of degree up to `terms`, each with a place above its point.
pub(super) fn all_stalks(sheaf: &Complex, terms: usize) -> Result<Vec<(Place, Vec<Piece>)>> {
    let points: Vec<_> = (1..=terms).flat_map(|degree| sheaf.scheme().points_of_degree(degree)).collect();
    let at = |place: Place| stalks(sheaf, &place).map(|pieces| (place, pieces));
    points.par_iter().map(|point| at(point.places().swap_remove(0))).collect()
}

/// A point at which a sheaf may fail to be lisse, or which the curve lacks.
pub(super) struct Special {
    pub(super) places: Vec<Place>,
    pub(super) is_removed: bool,
    pub(super) stalks: Vec<Piece>,
    /// The cohomology of the inertia groups of its branches: `M^I`, and `M_I(-1)` in degree 1.
    pub(super) inertia: Vec<Piece>,
}

/// The special points of a sheaf, among them those under `extra`.
pub(super) fn special_points(sheaf: &Complex, extra: &[Place]) -> Result<Vec<Special>> {
    let strata = Stratification::new(&sheaf.terms().iter().collect::<Vec<_>>(), extra)?;
    let gluings =
        sheaf.terms().iter().map(|term| strata.gluing(term)).collect::<sheaves::Result<Vec<_>>>()?;
    let q = field_order(sheaf);
    let special = |point: &sheaves::Point| {
        let mut inertia = Vec::new();
        for branch in point.branches() {
            let decomposition = branch.decomposition();
            let group: Vec<usize> = decomposition.inertia().iter().filter_map(|&g| strata.index(g)).collect();
            let degree = decomposition.base_place().degree();
            for (i, gluing) in sheaf.degrees().zip(&gluings) {
                let fibre = gluing.fibre();
                let arithmetic = fibre.action(decomposition.frobenius(), degree as i64);
                let (into, onto) =
                    (fibre.geometric().invariants(&group), fibre.geometric().coinvariants(&group));
                // A module and its dual have inverse Frobenius, so the dual turns arithmetic into geometric.
                let piece = |map: Option<Hom>, sign| Piece {
                    frobenius: map.expect("Frobenius normalises the inertia group"),
                    degree,
                    sign,
                };
                inertia.push(piece(arithmetic.compose(&into).lift(&into), sign(i)).dual(1));
                inertia.push(piece(onto.compose(&arithmetic).descend(&onto), -sign(i)).dual(q));
            }
        }
        let places: Vec<Place> =
            point.branches().iter().map(|b| b.decomposition().base_place().clone()).collect();
        Ok(Special { stalks: stalks(sheaf, &places[0])?, places, is_removed: point.is_removed(), inertia })
    };
    strata.points().par_iter().map(special).collect()
}
