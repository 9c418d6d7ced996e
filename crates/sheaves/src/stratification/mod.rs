//! Several sheaves on one cover and one list of points, as plain gluing data.

mod preimage;

use std::collections::BTreeSet;
use std::fmt;

use curves::{Decomposition, GaloisCover, Place};
use ff::Embedding;
use groupcoh::FiniteGroup;
use num_integer::Integer;
use zmod::Hom;

pub use self::preimage::{BranchImage, PointImage, Preimage};
use crate::cover::{Cover, Projection};
use crate::geometric::offset;
use crate::linear::is_one_scalar;
use crate::scheme::ClosedPoint;
use crate::weil::Weil;
use crate::{Error, Fibre, Morphism, Result, Scheme, Sheaf, Stalk};

/// The largest degree, over the constants of the cover, of a field that holds several points at once.
const MAX_FIELD_DEGREE: usize = 5000;

/// A place of the smooth model, with a geometric point of the cover above it.
#[derive(Clone, Debug)]
pub struct Branch {
    decomposition: Decomposition,
    point: Embedding,
}

impl Branch {
    /// The decomposition group of the chosen place `w` of the cover.
    pub fn decomposition(&self) -> &Decomposition {
        &self.decomposition
    }

    /// The chosen geometric point: an embedding of the residue field of `w` in [`Point::field`], over the
    /// constants of the cover. Those of one [`Point`] lie over one geometric point of the curve.
    pub fn point(&self) -> &Embedding {
        &self.point
    }
}

/// A closed point of the curve, or a removed place, with its branches.
#[derive(Clone, Debug)]
pub struct Point {
    closed: ClosedPoint,
    removed: bool,
    field: Embedding,
    branches: Vec<Branch>,
}

impl Point {
    /// A point with one branch, over the residue field of `place`.
    fn with_one_branch(weil: &Weil, closed: &ClosedPoint, place: &Place, removed: bool) -> Self {
        let field = place.residue_field().clone();
        let decomposition = weil.cover().decomposition(place);
        let branches = vec![Branch { decomposition, point: Embedding::identity(field.target()) }];
        Self { closed: closed.clone(), removed, field, branches }
    }

    /// A place that the curve leaves out.
    fn removed(weil: &Weil, place: &Place) -> Self {
        let (above, _) = &weil.cover().morphism().fibre(place)[0];
        Self::with_one_branch(weil, &ClosedPoint::smooth(place), above, true)
    }

    /// A point whose anchors take their values in the extension of the given degree of the cover's constants.
    fn in_extension(weil: &Weil, closed: &ClosedPoint, degree: usize) -> Result<Self> {
        Error::check_limit("degree of a field of definition", degree as u64, MAX_FIELD_DEGREE as u64)?;
        let field = weil.cover().top().field().extension(degree)?;
        let exponent = weil.component() - offset(&field)?;
        let branches = (0..closed.branches().len()).map(|branch| {
            let anchor = weil.anchor(closed, branch)?;
            let point = anchor.point.with_values_in(field.target(), exponent)?;
            Ok(Branch { decomposition: anchor.decomposition.clone(), point })
        });
        Ok(Self { closed: closed.clone(), removed: false, branches: branches.collect::<Result<_>>()?, field })
    }

    /// The degree over `F_q`.
    pub fn degree(&self) -> usize {
        self.closed.degree()
    }

    /// Whether this is a place that the curve leaves out.
    pub fn is_removed(&self) -> bool {
        self.removed
    }

    /// An extension of the cover's constants in which the geometric points of the branches take their values.
    ///
    /// Points with equal fields must be embedded in a larger field in the same way.
    pub fn field(&self) -> &Embedding {
        &self.field
    }

    /// The places of the smooth model over the point, sorted.
    pub fn branches(&self) -> &[Branch] {
        &self.branches
    }
}

/// A sheaf as a representation and a stalk for each point of a [`Stratification`].
#[derive(Clone, Debug)]
pub struct Gluing {
    fibre: Fibre,
    stalks: Vec<Stalk>,
    direct_image: Vec<bool>,
}

impl Gluing {
    /// The generic fibre.
    pub fn fibre(&self) -> &Fibre {
        &self.fibre
    }

    /// The stalk at the point with the given index; zero at a removed one.
    pub fn stalk(&self, point: usize) -> &Stalk {
        &self.stalks[point]
    }

    /// Whether the point is a smooth point of the curve whose stalk maps isomorphically to the inertia invariants.
    pub fn is_direct_image(&self, point: usize) -> bool {
        self.direct_image[point]
    }
}

/// A morphism in the coordinates of the [`Gluing`]s of its source and target.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Components {
    /// The map of generic fibres.
    pub fibre: Hom,
    /// The map of stalks at each point.
    pub stalks: Vec<Hom>,
}

/// One Galois cover and one list of points for several sheaves on a curve.
///
/// Outside the points the curve is smooth, the cover is étale and the sheaves are locally constant. The cover
/// is a least one: its geometric group acts faithfully on the sum of the fibres.
#[derive(Clone)]
pub struct Stratification {
    scheme: Scheme,
    /// The cover on which the sheaves are compared, and its map to the one that is shown.
    common: Cover,
    down: Projection,
    points: Vec<Point>,
}

impl Stratification {
    /// Stratifies the curve for at least one sheaf, and so that the points under `extra` are listed too.
    ///
    /// To read a morphism or complex afterwards, pass the sheaves that it returns as its source, target or
    /// terms: they remember how their covers were identified.
    pub fn new(sheaves: &[&Sheaf], extra: &[Place]) -> Result<Self> {
        let common = Sheaf::common_cover(sheaves)?;
        let scheme = sheaves[0].scheme();
        let views = sheaves.iter().map(|sheaf| sheaf.view(&common)).collect::<Result<Vec<_>>>()?;
        let down = common.shrink(|g| views.iter().all(|view| view.fibre.acts_trivially(g)))?;
        let weil = &down.target;

        let mut glued = BTreeSet::new();
        for sheaf in sheaves {
            glued.extend(exceptional_points(sheaf)?);
        }
        let closed = scheme.special_points(glued.iter().chain(weil.branch_locus()).chain(extra).cloned());
        let degrees = closed.iter().map(|point| field_degree(weil, point)).collect::<Result<Vec<_>>>()?;

        // Moving the geometric points of one closed point by the Frobenius of the cover's constants changes its
        // gluing maps by the unramified part of the action. Unless that is one scalar, the points where it can
        // matter get a common field, which fixes their positions relative to each other.
        let fibres = views.iter().map(|view| view.fibre.deflate(&down)).collect::<Result<Vec<_>>>()?;
        let rigid = !is_one_scalar(&fibres.iter().map(Fibre::unramified_part).collect::<Vec<_>>());
        let is_shared = |point: &ClosedPoint, degree: usize| -> Result<bool> {
            let stalks = sheaves.iter().map(|sheaf| sheaf.data()?.stalk(point));
            Ok(rigid
                && degree > 1
                && (point.is_singular() || glued.contains(point.key()))
                && stalks.collect::<Result<Vec<_>>>()?.iter().any(|stalk| !stalk.module().is_zero()))
        };
        let shared =
            closed.iter().zip(&degrees).map(|(p, &d)| is_shared(p, d)).collect::<Result<Vec<_>>>()?;
        let shared_degree = common_degree(degrees.iter().zip(&shared).filter(|(_, s)| **s).map(|(&d, _)| d));

        let mut points = Vec::with_capacity(closed.len() + scheme.removed().len());
        for ((point, degree), shared) in closed.iter().zip(degrees).zip(shared) {
            points.push(if shared || point.branches().len() > 1 {
                Point::in_extension(weil, point, if shared { shared_degree } else { degree })?
            } else {
                Point::with_one_branch(weil, point, weil.anchor(point, 0)?.point.place(), false)
            });
        }
        points.extend(scheme.removed().iter().map(|place| Point::removed(weil, place)));
        points.sort_by(|a, b| a.closed.key().cmp(b.closed.key()));
        Ok(Self { scheme: scheme.clone(), common, down, points })
    }

    /// The curve.
    pub fn scheme(&self) -> &Scheme {
        &self.scheme
    }

    /// The common cover.
    pub fn cover(&self) -> &GaloisCover {
        self.down.target.cover()
    }

    /// The geometric group of the cover: the automorphisms that fix its constants.
    pub fn group(&self) -> &FiniteGroup {
        self.down.target.geometric()
    }

    /// An element of [`Self::group`] as an element of the cover's group.
    pub fn element(&self, index: usize) -> usize {
        self.down.target.elements()[index]
    }

    /// An element of the cover's group as an element of [`Self::group`], if it is geometric.
    pub fn index(&self, element: usize) -> Option<usize> {
        self.down.target.index(element)
    }

    /// The removed, singular, ramified and extra points and those with special stalks, sorted by their places.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The gluing data of a sheaf.
    ///
    /// # Errors
    /// [`Error::NotStratified`] if the sheaf needs another cover or further points.
    pub fn gluing(&self, sheaf: &Sheaf) -> Result<Gluing> {
        self.check_context(sheaf)?;
        let view = sheaf.view(&self.common)?;
        let killed = self.common.weil().elements().iter().filter(|&&g| self.down.group[g] == 0);
        let is_listed =
            |key: &Place| self.points.binary_search_by(|point| point.closed.key().cmp(key)).is_ok();
        if !killed.into_iter().all(|&g| view.fibre.acts_trivially(g))
            || !exceptional_points(sheaf)?.iter().all(is_listed)
        {
            return Err(Error::NotStratified);
        }
        let fibre = view.fibre.deflate(&self.down)?;
        let (mut stalks, mut direct_image) = (Vec::new(), Vec::new());
        for Point { closed, removed, .. } in &self.points {
            let stalk = match removed {
                true => Stalk::zero(fibre.module(), closed),
                false => view.stalk_below(closed, &self.down, &fibre)?,
            };
            direct_image.push(!removed && stalk.is_direct_image(&fibre, closed)?);
            stalks.push(stalk);
        }
        Ok(Gluing { fibre, stalks, direct_image })
    }

    /// The maps that a morphism induces on the generic fibres and on the stalks.
    ///
    /// # Errors
    /// [`Error::NotStratified`] if the morphism lives on another cover.
    pub fn components(&self, morphism: &Morphism) -> Result<Components> {
        self.check_context(morphism.source())?;
        let zero = Hom::identity(&zmod::Module::zero(morphism.source().modulus()));
        let stalks = (self.points.iter())
            .map(|point| if point.removed { Ok(zero.clone()) } else { morphism.stalk_map(&point.closed) });
        Ok(Components { fibre: morphism.generic().clone(), stalks: stalks.collect::<Result<_>>()? })
    }

    fn check_context(&self, sheaf: &Sheaf) -> Result<()> {
        if *sheaf.scheme() != self.scheme || self.common.absorb(sheaf.context()?).is_none() {
            return Err(Error::NotStratified);
        }
        Ok(())
    }
}

impl fmt::Debug for Stratification {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stratification").field("cover", self.cover()).field("points", &self.points).finish()
    }
}

/// The keys of the points whose listed stalk is singular or is not the inertia invariants.
fn exceptional_points(sheaf: &Sheaf) -> Result<Vec<Place>> {
    let data = sheaf.data()?;
    let mut keys = Vec::new();
    for point in sheaf.scheme().points_under(data.stalks.keys().cloned()) {
        if !data.stalks[point.key()].is_direct_image(&data.fibre, &point)? {
            keys.push(point.key().clone());
        }
    }
    Ok(keys)
}

/// The degree over the cover's constants of the least field that holds the anchors of a point.
fn field_degree(weil: &Weil, point: &ClosedPoint) -> Result<usize> {
    let degrees =
        (0..point.branches().len()).map(|branch| Ok(weil.anchor(point, branch)?.point.place().degree()));
    Ok(common_degree(degrees.collect::<Result<Vec<_>>>()?))
}

/// The least common multiple, or some number past the limit.
fn common_degree(degrees: impl IntoIterator<Item = usize>) -> usize {
    degrees.into_iter().fold(1, |lcm, degree| if lcm > MAX_FIELD_DEGREE { lcm } else { lcm.lcm(&degree) })
}
