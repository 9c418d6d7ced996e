//! The Weil group of a Galois cover, and its action on geometric points.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use curves::{Curve, Decomposition, GaloisCover, Place};
use groupcoh::FiniteGroup;

use crate::geometric::{CurveMap, GeometricPoint, offset};
use crate::scheme::ClosedPoint;
use crate::{Error, Result};

/// The pair `(g, j)` of an element of the Galois group that is the `q^j`-power on the constants, and `j`.
pub(crate) type WeilElement = (usize, i64);

/// The geometric point of a cover at which the gluing maps of a branch are written.
pub(crate) struct Anchor {
    pub(crate) point: GeometricPoint,
    pub(crate) decomposition: Decomposition,
}

impl Anchor {
    /// The arithmetic Frobenius of the branch. With the inertia group it generates the stabiliser of the point.
    pub(crate) fn frobenius(&self) -> WeilElement {
        (self.decomposition.frobenius(), self.decomposition.base_place().degree() as i64)
    }
}

/// The Weil group of a cover. It acts on one geometric component of the cover, fixed once and for all.
#[derive(Clone)]
pub(crate) struct Weil(Arc<Inner>);

struct Inner {
    cover: GaloisCover,
    geometric: FiniteGroup,
    /// The elements of the geometric group as elements of the cover's group.
    elements: Vec<usize>,
    indices: Vec<Option<usize>>,
    /// The constants of the cover are embedded by the `p^component`-power of the standard embedding.
    component: i64,
    anchors: Mutex<BTreeMap<(Place, i64), Arc<Anchor>>>,
    branch_locus: OnceLock<Vec<Place>>,
}

impl Weil {
    pub(crate) fn new(cover: &GaloisCover) -> Result<Self> {
        let elements: Vec<usize> = (0..cover.order()).filter(|&g| cover.constant_exponent(g) == 0).collect();
        let mut indices = vec![None; cover.order()];
        for (i, &g) in elements.iter().enumerate() {
            indices[g] = Some(i);
        }
        let index = |g: usize| indices[g].expect("the geometric elements form a subgroup");
        let table =
            elements.iter().map(|&g| elements.iter().map(|&h| index(cover.mul(g, h))).collect()).collect();
        let generators = generating_set(cover, &elements).into_iter().map(index).collect();
        Ok(Self(Arc::new(Inner {
            geometric: FiniteGroup::from_table(table, generators)?,
            component: -offset(cover.morphism().constants())?,
            cover: cover.clone(),
            elements,
            indices,
            anchors: Mutex::default(),
            branch_locus: OnceLock::new(),
        })))
    }

    pub(crate) fn trivial(curve: &Curve) -> Result<Self> {
        Self::new(&GaloisCover::trivial(curve))
    }

    pub(crate) fn cover(&self) -> &GaloisCover {
        &self.0.cover
    }

    pub(crate) fn is_trivial(&self) -> bool {
        self.0.cover.order() == 1
    }

    pub(crate) fn geometric(&self) -> &FiniteGroup {
        &self.0.geometric
    }

    pub(crate) fn elements(&self) -> &[usize] {
        &self.0.elements
    }

    pub(crate) fn index(&self, g: usize) -> Option<usize> {
        self.0.indices[g]
    }

    pub(crate) fn component(&self) -> i64 {
        self.0.component
    }

    /// Whether a point over the embedding `component` of the constants lies on the chosen component.
    pub(crate) fn is_component(&self, component: i64) -> bool {
        (component - self.0.component) % self.cover().top().field().degree() as i64 == 0
    }

    pub(crate) fn branch_locus(&self) -> &[Place] {
        self.0.branch_locus.get_or_init(|| match self.0.elements.len() {
            1 => Vec::new(),
            _ => self.cover().branch_locus(),
        })
    }

    /// The degree of `F_q` over the prime field.
    pub(crate) fn base_degree(&self) -> i64 {
        self.cover().base().field().degree() as i64
    }

    pub(crate) fn mul(&self, (g, i): WeilElement, (h, j): WeilElement) -> WeilElement {
        (self.cover().mul(g, h), i + j)
    }

    pub(crate) fn inv(&self, (g, j): WeilElement) -> WeilElement {
        (self.cover().inv(g), -j)
    }

    /// The lift of `g` of least degree that is not negative.
    pub(crate) fn lift(&self, g: usize) -> WeilElement {
        (g, self.cover().constant_exponent(g) as i64)
    }

    /// The point `h -> (g^-1 h)(point)^(q^j)`.
    pub(crate) fn act(&self, (g, j): WeilElement, point: &GeometricPoint) -> Result<GeometricPoint> {
        let shift = j * self.base_degree();
        match g {
            0 => Ok(point.conjugate(shift)),
            _ => CurveMap::new(self.cover().automorphism(self.cover().inv(g)), shift).push(point),
        }
    }

    /// An element that takes `from` to `to`, two points of the chosen component over one place of the base.
    pub(crate) fn carrier(&self, from: &GeometricPoint, to: &GeometricPoint) -> Result<WeilElement> {
        let g = (0..self.cover().order())
            .find(|&g| self.cover().act(g, from.place()) == *to.place())
            .ok_or(Error::Defect("the Galois group is not transitive on a fibre"))?;
        Ok((g, self.act((g, 0), from)?.distance_to(to) / self.base_degree()))
    }

    /// The chosen point of the cover over a branch. It lies over the chosen geometric point of that branch.
    pub(crate) fn anchor(&self, point: &ClosedPoint, branch: usize) -> Result<Arc<Anchor>> {
        let anchors = || self.0.anchors.lock().unwrap_or_else(PoisonError::into_inner);
        let key = &point.branches()[branch];
        if let Some(anchor) = anchors().get(key) {
            return Ok(anchor.clone());
        }
        let point = CurveMap::new(self.cover().morphism(), 0)
            .lift(&point.geometric_branch(branch)?, self.component())?
            .ok_or(Error::Defect("a component of the cover misses a point"))?;
        let anchor = Arc::new(Anchor { decomposition: self.cover().decomposition(point.place()), point });
        anchors().insert(key.clone(), anchor.clone());
        Ok(anchor)
    }
}

impl PartialEq for Weil {
    fn eq(&self, other: &Self) -> bool {
        self.cover() == other.cover()
    }
}

/// Which elements of the cover's group lie in the subgroup that `generators` generate.
pub(crate) fn span(cover: &GaloisCover, generators: &[usize]) -> Vec<bool> {
    let mut reached = vec![false; cover.order()];
    cover.subgroup(generators).into_iter().for_each(|g| reached[g] = true);
    reached
}

/// A short list of generators of a subgroup: elements of large order come first, so one is enough if it is cyclic.
pub(crate) fn generating_set(cover: &GaloisCover, subgroup: &[usize]) -> Vec<usize> {
    let mut candidates = subgroup.to_vec();
    candidates.sort_by_cached_key(|&g| span(cover, &[g]).iter().filter(|&&reached| !reached).count());
    let mut generators = Vec::new();
    let mut reached = span(cover, &[]);
    for g in candidates {
        if !reached[g] {
            generators.push(g);
            reached = span(cover, &generators);
        }
    }
    generators
}
