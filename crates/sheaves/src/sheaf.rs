//! Constructible sheaves as gluing data.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, LazyLock};

use curves::{Curve, Function, GaloisCover, Place};
use zmod::{Hom, Module, Modulus};

use crate::cover::{Cover, Projection};
use crate::elliptic::Recipe;
use crate::fibre::Fibre;
use crate::linear::power;
use crate::presentation::Presentation;
use crate::scheme::{ClosedPoint, Scheme};
use crate::stalk::Stalk;
use crate::{Error, Result};

/// A constructible sheaf of `Z/n`-modules on a [`Scheme`].
///
/// It is a representation of the Weil group of a Galois cover, and finitely many stalks with their gluing
/// maps; at every other point the stalk is the inertia invariants, summed over the branches. Clones are
/// cheap. Two sheaves are *equal* when they come from the same call of a constructor.
#[derive(Clone)]
pub struct Sheaf {
    definition: Arc<Definition>,
    /// The cover that the sheaf shares with the others of a morphism or complex.
    context: Option<Cover>,
}

struct Definition {
    scheme: Scheme,
    module: Module,
    /// A sheaf with a presentation builds its data only when they are needed.
    presentation: Option<Presentation>,
    /// So does one that is made from an elliptic family.
    recipe: Option<Recipe>,
    data: LazyLock<Result<Data>, Box<dyn FnOnce() -> Result<Data> + Send>>,
}

/// The gluing data of a sheaf, on the anchors of its own cover.
#[derive(Clone)]
pub(crate) struct Data {
    pub(crate) cover: Cover,
    pub(crate) fibre: Fibre,
    /// The listed stalks, by [`ClosedPoint::key`].
    pub(crate) stalks: BTreeMap<Place, Stalk>,
    pub(crate) origin: Origin,
}

/// What a user can refer to in order to name a place of the cover.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    /// The root that defines a Kummer or Artin–Schreier cover.
    pub(crate) radical: Option<Function>,
    /// For a direct image, the map from the cover to the curve that the sheaf comes from.
    pub(crate) source: Option<curves::Morphism>,
}

impl Data {
    /// The data of `j_* L`.
    pub(crate) fn new(cover: &Cover, fibre: Fibre) -> Self {
        Self { cover: cover.clone(), fibre, stalks: BTreeMap::new(), origin: Origin::default() }
    }

    /// Lists the stalks at `points`, and checks them.
    pub(crate) fn with_stalks(
        mut self,
        points: &[ClosedPoint],
        mut stalk: impl FnMut(&Fibre, &ClosedPoint) -> Result<Stalk>,
    ) -> Result<Self> {
        for point in points {
            let stalk = stalk(&self.fibre, point)?;
            stalk.check(&self.fibre, point).map_err(|_| Error::Defect("a computed stalk does not glue"))?;
            self.stalks.insert(point.key().clone(), stalk);
        }
        Ok(self)
    }

    /// The stalk at any point. Its coordinates are those of the stalk maps of every morphism.
    pub(crate) fn stalk(&self, point: &ClosedPoint) -> Result<Stalk> {
        match self.stalks.get(point.key()) {
            Some(stalk) => Ok(stalk.clone()),
            None => Stalk::of_direct_image(&self.fibre, point),
        }
    }
}

/// A sheaf read on a cover that dominates its own.
pub(crate) struct View<'a> {
    data: &'a Data,
    projection: Projection,
    pub(crate) fibre: Fibre,
}

impl View<'_> {
    /// The stalk at `point`, with its gluing maps at the anchors of the larger cover.
    pub(crate) fn stalk(&self, point: &ClosedPoint) -> Result<Stalk> {
        let stalk = self.data.stalk(point)?;
        let (own, larger) = (&self.data.fibre, self.fibre.weil());
        if own.weil() == larger || own.weil().is_trivial() || stalk.maps().iter().all(Hom::is_zero) {
            return Ok(stalk);
        }
        let maps = (0..point.branches().len()).map(|branch| {
            let at = self.projection.map.push(&larger.anchor(point, branch)?.point)?;
            stalk.map_at(own, point, &at, 0)?.ok_or(Error::Defect("anchors lie over different points"))
        });
        Ok(Stalk::new(stalk.frobenius().clone(), maps.collect::<Result<_>>()?))
    }

    /// The stalk at `point`, with its gluing maps at the anchors of a smaller cover that carries `fibre`.
    pub(crate) fn stalk_below(&self, point: &ClosedPoint, down: &Projection, fibre: &Fibre) -> Result<Stalk> {
        let (larger, smaller) = (self.fibre.weil(), fibre.weil());
        if smaller == self.data.fibre.weil() && smaller.is_trivial() {
            return self.data.stalk(point);
        }
        let stalk = self.stalk(point)?;
        if larger == smaller || smaller.is_trivial() || stalk.maps().iter().all(Hom::is_zero) {
            return Ok(stalk);
        }
        let maps = stalk.maps().iter().enumerate().map(|(branch, map)| {
            let from = down.map.push(&larger.anchor(point, branch)?.point)?;
            let carrier = smaller.carrier(&from, &smaller.anchor(point, branch)?.point)?;
            let turns = power(stalk.frobenius(), -carrier.1 / point.degree() as i64);
            Ok(fibre.act(carrier).compose(map).compose(&turns))
        });
        Ok(Stalk::new(stalk.frobenius().clone(), maps.collect::<Result<_>>()?))
    }
}

impl Sheaf {
    pub(crate) fn new(scheme: &Scheme, data: Data) -> Self {
        Self::deferred(scheme, data.fibre.module().clone(), None, None, move || Ok(data))
    }

    pub(crate) fn deferred(
        scheme: &Scheme,
        module: Module,
        presentation: Option<Presentation>,
        recipe: Option<Recipe>,
        build: impl FnOnce() -> Result<Data> + Send + 'static,
    ) -> Self {
        let definition = Definition {
            scheme: scheme.clone(),
            module,
            presentation,
            recipe,
            data: LazyLock::new(Box::new(build)),
        };
        Self { definition: Arc::new(definition), context: None }
    }

    /// The sheaf with the given generic module whose data `build` makes: at once, unless it has a presentation.
    pub(crate) fn presented(
        scheme: &Scheme,
        module: Module,
        presentation: Option<Presentation>,
        build: impl FnOnce() -> Result<Data> + Send + 'static,
    ) -> Result<Self> {
        Ok(match presentation {
            Some(_) => Self::deferred(scheme, module, presentation, None, build),
            None => Self::new(scheme, build()?),
        })
    }

    pub(crate) fn data(&self) -> Result<&Data> {
        self.definition.data.as_ref().map_err(Error::clone)
    }

    pub(crate) fn presentation(&self) -> Option<&Presentation> {
        self.definition.presentation.as_ref()
    }

    /// The recipe, unless a morphism has tied the sheaf to a cover.
    pub(crate) fn recipe(&self) -> Option<&Recipe> {
        self.definition.recipe.as_ref().filter(|_| self.context.is_none())
    }

    /// The cover through which the sheaf is compared with others.
    pub(crate) fn context(&self) -> Result<&Cover> {
        match &self.context {
            Some(cover) => Ok(cover),
            None => Ok(&self.data()?.cover),
        }
    }

    /// The same sheaf, remembering a cover that dominates its context.
    pub(crate) fn within(&self, cover: &Cover) -> Self {
        Self { definition: self.definition.clone(), context: Some(cover.clone()) }
    }

    /// A sheaf on the same scheme, with the same context, and with data on the same cover.
    pub(crate) fn modified(&self, data: Data) -> Self {
        Self { context: self.context.clone(), ..Self::new(self.scheme(), data) }
    }

    pub(crate) fn view(&self, cover: &Cover) -> Result<View<'_>> {
        let data = self.data()?;
        let projection = cover.projection_to(data.fibre.weil()).ok_or(Error::NotStratified)?;
        Ok(View { data, fibre: data.fibre.inflate(cover.weil(), &projection)?, projection })
    }

    /// Checks that the sheaves, of which there must be one, have the same scheme and coefficients.
    pub(crate) fn check_comparable(sheaves: &[&Self]) -> Result<()> {
        let first = sheaves.first().ok_or(Error::NoSheaves)?;
        if sheaves.iter().any(|sheaf| sheaf.scheme() != first.scheme() || sheaf.modulus() != first.modulus())
        {
            return Err(Error::Mismatch("the sheaves have different curves or coefficients"));
        }
        Ok(())
    }

    pub(crate) fn common_cover(sheaves: &[&Self]) -> Result<Cover> {
        Self::check_comparable(sheaves)?;
        Cover::join(sheaves.iter().map(|sheaf| sheaf.context()).collect::<Result<Vec<_>>>()?)
    }

    /// The singular points, and those at which one of the sheaves lists its stalk.
    pub(crate) fn listed_points(sheaves: &[&Self]) -> Result<Vec<ClosedPoint>> {
        let data = sheaves.iter().map(|sheaf| sheaf.data()).collect::<Result<Vec<_>>>()?;
        Ok(sheaves[0].scheme().special_points(data.iter().flat_map(|data| data.stalks.keys().cloned())))
    }

    /// Points outside which the curve is smooth and the sheaves are locally constant.
    pub(crate) fn special_points(sheaves: &[&Self]) -> Result<Vec<ClosedPoint>> {
        let data = sheaves.iter().map(|sheaf| sheaf.data()).collect::<Result<Vec<_>>>()?;
        let places = data.iter().flat_map(|data| data.stalks.keys().chain(data.fibre.weil().branch_locus()));
        Ok(sheaves[0].scheme().special_points(places.cloned()))
    }

    /// The curve that the sheaf lives on.
    pub fn scheme(&self) -> &Scheme {
        &self.definition.scheme
    }

    /// The `n` of the coefficient ring `Z/n`.
    pub fn modulus(&self) -> Modulus {
        self.definition.module.modulus()
    }

    /// The generic fibre as a module.
    pub fn generic_module(&self) -> &Module {
        &self.definition.module
    }

    /// The Galois cover on which the sheaf is given. Its geometric components trivialise the generic fibre.
    pub fn cover(&self) -> Result<GaloisCover> {
        Ok(self.data()?.fibre.weil().cover().clone())
    }

    /// For a Kummer or Artin–Schreier sheaf, the cover and the function `z` on it with `z^d = f` or
    /// `z^p - z = f`, provided that this equation is the geometrically connected cover in use.
    pub fn radical(&self) -> Option<(Curve, Function)> {
        let data = self.presentation().is_none().then(|| self.data())?.ok()?;
        Some((data.fibre.weil().cover().top().clone(), data.origin.radical.clone()?))
    }

    /// An isomorphic sheaf, with the same generic module, on the least cover that it needs.
    pub fn shrink(&self) -> Result<Self> {
        let data = self.data()?;
        let down = data.cover.shrink(|g| data.fibre.acts_trivially(g))?;
        let view = self.view(&data.cover)?;
        let points = self.scheme().points_under(data.stalks.keys().cloned());
        let data = Data::new(&Cover::new(&down.target), data.fibre.deflate(&down)?)
            .with_stalks(&points, |fibre, point| view.stalk_below(point, &down, fibre))?;
        Ok(Self::new(self.scheme(), data))
    }

    /// The subsheaf whose stalks at the points under `places` are zero: `j_! j^*` for their complement.
    pub fn zero_at(&self, places: &[Place]) -> Result<Self> {
        let points = self.scheme().points_under(places.iter().cloned());
        let presentation = self.presentation().map(|parts| parts.zero_at(places)).transpose()?;
        self.edited(presentation, self.recipe().and_then(|recipe| recipe.zero_at(places)), move |_, data| {
            let zero = |point: &ClosedPoint| (point.key().clone(), Stalk::zero(data.fibre.module(), point));
            data.stalks.extend(points.iter().map(zero));
            Ok(())
        })
    }

    /// The Tate twist `F(m)`: geometric Frobenius is divided by `q^m`.
    pub fn twist(&self, m: i64) -> Result<Self> {
        let (modulus, field) = (self.modulus(), self.scheme().field());
        let q = modulus.pow(field.characteristic() % modulus.get(), field.degree() as u64);
        let base = if m < 0 { modulus.inv(q).expect("n is prime to p") } else { q };
        let factor =
            move |degree: i64| modulus.pow(modulus.pow(base, m.unsigned_abs()), degree.unsigned_abs());
        let presentation = self.presentation().map(|parts| parts.twist(m)).transpose()?;
        self.edited(presentation, self.recipe().and_then(|recipe| recipe.twist(m)), move |sheaf, data| {
            // Singular points are listed too, so that every stalk keeps its coordinates.
            for point in Self::listed_points(&[sheaf])? {
                let stalk = data.stalk(&point)?;
                let frobenius = stalk.frobenius().scale(factor(point.degree() as i64));
                data.stalks.insert(point.key().clone(), Stalk::new(frobenius, stalk.maps().to_vec()));
            }
            data.fibre = Fibre::new(data.fibre.weil(), |(g, j)| data.fibre.action(g, j).scale(factor(j)))?;
            Ok(())
        })
    }

    /// The sheaf with the same context and generic module whose data `edit` makes from a copy of these.
    fn edited(
        &self,
        presentation: Option<Presentation>,
        recipe: Option<Recipe>,
        edit: impl FnOnce(&Self, &mut Data) -> Result<()> + Send + 'static,
    ) -> Result<Self> {
        let original = self.clone();
        let build = move || {
            let mut data = original.data()?.clone();
            edit(&original, &mut data).map(|()| data)
        };
        let (scheme, module) = (self.scheme(), self.generic_module().clone());
        let sheaf = match recipe {
            Some(_) => Self::deferred(scheme, module, presentation, recipe, build),
            None => Self::presented(scheme, module, presentation, build)?,
        };
        Ok(Self { context: self.context.clone(), ..sheaf })
    }
}

impl PartialEq for Sheaf {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.definition, &other.definition)
    }
}

impl Eq for Sheaf {}

impl fmt::Debug for Sheaf {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Sheaf"))
            .field("scheme", self.scheme())
            .field("generic_module", self.generic_module())
            .finish_non_exhaustive()
    }
}
