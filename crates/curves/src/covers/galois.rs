//! A Galois cover and its group.

use std::fmt;
use std::sync::{Arc, OnceLock};

use hashbrown::HashMap;

use crate::algebra::cached;
use crate::error::{Error, MAX_GROUP_ORDER, Result, check_limit};
use crate::maps::lifting::Lifts;
use crate::places::point::{Point, PointKey};
use crate::{Curve, Function, Morphism, Place};

/// A Galois extension of function fields, which may extend the constants, with its group.
///
/// Elements of the group are the numbers below its order, with 0 the identity. They are automorphisms of
/// the **field** of the top curve: `(g h)(f) = g(h(f))`. The top has the same parameter as the base,
/// unless the cover comes from [`Self::discover`].
///
/// Clones are cheap. Two covers are equal when one is a clone of the other.
#[derive(Clone)]
pub struct GaloisCover(Arc<Data>);

struct Data {
    morphism: Morphism,
    orbit: Orbit,
    generators: Vec<usize>,
    products: Vec<Vec<u32>>,
    inverses: Vec<usize>,
    constant_exponents: Vec<usize>,
    automorphisms: Vec<OnceLock<Morphism>>,
}

/// The orbit of a point without inertia, which identifies the elements of a group of automorphisms.
struct Orbit {
    start: Point,
    maps: Vec<Morphism>,
    index: HashMap<PointKey, usize>,
    /// Element `g + 1` is `h s` for the `g`-th pair of an earlier element `h` and the index of a map `s`.
    tree: Vec<(usize, usize)>,
    /// The product of each element with each map.
    steps: Vec<Vec<usize>>,
}

impl Orbit {
    fn new(start: &Point, maps: Vec<Morphism>) -> Self {
        let (mut points, mut index) = (vec![start.clone()], HashMap::from([(start.key(), 0)]));
        let (mut tree, mut steps) = (Vec::new(), Vec::new());
        while steps.len() < points.len() {
            let g = steps.len();
            let step = |(s, map): (usize, &Morphism)| {
                let point = map.map_point(&points[g]);
                *index.entry(point.key()).or_insert_with(|| {
                    points.push(point);
                    tree.push((g, s));
                    tree.len()
                })
            };
            steps.push(maps.iter().enumerate().map(step).collect());
        }
        Self { start: start.clone(), maps, index, tree, steps }
    }

    /// The values on all elements of something known on the identity and along each step.
    fn spread<T>(&self, identity: T, step: impl Fn(&T, usize) -> T) -> Vec<T> {
        self.tree.iter().fold(vec![identity], |mut values, &(g, s)| {
            values.push(step(&values[g], s));
            values
        })
    }
}

impl GaloisCover {
    /// The cover of a curve by itself.
    pub fn trivial(curve: &Curve) -> Self {
        Self::assemble(Morphism::identity(curve), Orbit::new(&free_point(curve), Vec::new()))
    }

    /// The cover given by a map and by automorphisms of its source that generate the Galois group.
    ///
    /// If the map does not [preserve the parameter](Morphism::preserves_parameter), the top is another model
    /// of its source.
    ///
    /// # Errors
    /// If a generator is not an automorphism over the base, if they generate a group of smaller order than
    /// the degree, or if that is past [`MAX_GROUP_ORDER`].
    pub fn new(morphism: Morphism, generators: &[Morphism]) -> Result<Self> {
        let (top, degree) = (morphism.source(), morphism.degree());
        check_limit("the order of the Galois group", degree, MAX_GROUP_ORDER)?;
        if generators.iter().any(|s| s.source() != top || s.target() != top) {
            return Err(Error::NotAnAutomorphism("it does not map the top to itself"));
        }
        if generators.iter().any(|s| morphism.compose(s) != morphism) {
            return Err(Error::NotAnAutomorphism("it moves the base"));
        }
        if !morphism.preserves_parameter() {
            let (straight, to_old, to_new) = morphism.straighten()?;
            let generators: Vec<Morphism> =
                generators.iter().map(|s| to_new.compose(&s.compose(&to_old))).collect();
            return Self::new(straight, &generators);
        }
        let orbit = Orbit::new(&free_point(top), generators.to_vec());
        match orbit.steps.len() {
            order if order == degree => Ok(Self::assemble(morphism, orbit)),
            order => Err(Error::NotGalois { order, degree }),
        }
    }

    /// Finds the group of a map; `None` if it is not Galois.
    ///
    /// The top is the source of the map as it stands. If it has a parameter of low degree, the group may be far
    /// larger than [`MAX_DEGREE`](crate::MAX_DEGREE).
    ///
    /// # Errors
    /// If the map is inseparable, or its degree is past [`MAX_GROUP_ORDER`].
    pub fn discover(morphism: &Morphism) -> Result<Option<Self>> {
        check_limit("the order of the Galois group", morphism.degree(), MAX_GROUP_ORDER)?;
        if !morphism.is_separable() {
            return Err(Error::Inseparable);
        }
        let lifts = Lifts::new(morphism, morphism);
        if lifts.candidates.len() < morphism.degree() {
            return Ok(None);
        }
        let mut orbit = Orbit::new(lifts.place.point(), Vec::new());
        for candidate in &lifts.candidates {
            if !orbit.index.contains_key(&candidate.1.key()) {
                let Some(automorphism) = lifts.through(candidate) else { return Ok(None) };
                orbit = Orbit::new(&orbit.start, [orbit.maps, vec![automorphism]].concat());
            }
        }
        Ok(Some(Self::assemble(morphism.clone(), orbit)))
    }

    fn assemble(morphism: Morphism, orbit: Orbit) -> Self {
        let (order, constants) = (orbit.steps.len(), morphism.constants());
        let row = |g: usize| orbit.spread(g as u32, |&gh, s| orbit.steps[gh as usize][s] as u32);
        let products: Vec<Vec<u32>> = (0..order).map(row).collect();
        let inverses = products.iter().filter_map(|row| row.iter().position(|&gh| gh == 0)).collect();
        let (field, generator) = (constants.target(), constants.target().generator());
        let exponent = |map: &Morphism| {
            let powers = std::iter::successors(Some(generator.clone()), |a| {
                Some(field.frobenius(a, constants.source().degree() as i64))
            });
            powers.take_while(|a| *a != map.constants().map(&generator)).count()
        };
        let exponents: Vec<usize> = orbit.maps.iter().map(exponent).collect();
        let constant_exponents = orbit.spread(0, |j, s| (j + exponents[s]) % constants.degree());
        let mut automorphisms = vec![OnceLock::new(); order];
        automorphisms[0] = OnceLock::from(Morphism::identity(morphism.source()));
        for (&g, map) in orbit.steps[0].iter().zip(&orbit.maps) {
            automorphisms[g] = OnceLock::from(map.clone());
        }
        let generators = orbit.steps[0].clone();
        Self(Arc::new(Data {
            morphism,
            orbit,
            generators,
            products,
            inverses,
            constant_exponents,
            automorphisms,
        }))
    }

    /// The curve that is covered.
    pub fn base(&self) -> &Curve {
        self.0.morphism.target()
    }

    /// The curve that covers it, over its own constants.
    pub fn top(&self) -> &Curve {
        self.0.morphism.source()
    }

    /// The map from the top to the base.
    pub fn morphism(&self) -> &Morphism {
        &self.0.morphism
    }

    /// The order of the group.
    pub fn order(&self) -> usize {
        self.0.products.len()
    }

    /// Generators of the group: for a cover made by [`Self::new`], the maps given there, in their order.
    pub fn generators(&self) -> &[usize] {
        &self.0.generators
    }

    /// The product `g h`.
    pub fn mul(&self, g: usize, h: usize) -> usize {
        self.0.products[g][h] as usize
    }

    /// The inverse of `g`.
    pub fn inv(&self, g: usize) -> usize {
        self.0.inverses[g]
    }

    /// The elements of the subgroup that some elements generate, in order.
    pub fn subgroup(&self, generators: &[usize]) -> Vec<usize> {
        let (mut member, mut queue) = (vec![false; self.order()], vec![0]);
        while let Some(g) = queue.pop() {
            if !std::mem::replace(&mut member[g], true) {
                queue.extend(generators.iter().map(|&s| self.mul(g, s)));
            }
        }
        (0..self.order()).filter(|&g| member[g]).collect()
    }

    /// The degree `c` of the constants of the top over those of the base.
    pub fn constant_degree(&self) -> usize {
        self.morphism().constants().degree()
    }

    /// The `j < c` such that `g` is the `q^j`-th power on the constants of the top, where the base has `q`
    /// constants.
    pub fn constant_exponent(&self, g: usize) -> usize {
        self.0.constant_exponents[g]
    }

    /// A fixed element that is the `q`-th power on the constants: the identity if they do not grow.
    pub fn frobenius_element(&self) -> usize {
        self.0.constant_exponents.iter().position(|&j| j == 1).unwrap_or(0)
    }

    /// The generators whose product is `g`, from the last to the first.
    fn word(&self, g: usize) -> impl Iterator<Item = &Morphism> {
        let edge = |g: usize| g.checked_sub(1).map(|index| self.0.orbit.tree[index]);
        std::iter::successors(edge(g), move |&(h, _)| edge(h)).map(|(_, s)| &self.0.orbit.maps[s])
    }

    /// The automorphism of the top whose pull-back is `g`.
    pub fn automorphism(&self, g: usize) -> &Morphism {
        let (tree, cells) = (&self.0.orbit.tree, &self.0.automorphisms);
        let missing = std::iter::successors(Some(g), |&h| Some(tree.get(h.checked_sub(1)?)?.0));
        let missing: Vec<usize> = missing.take_while(|&h| cells[h].get().is_none()).collect();
        for &h in missing.iter().rev() {
            let (parent, s) = tree[h - 1];
            cached(&cells[h], || self.0.orbit.maps[s].compose(self.automorphism(parent)));
        }
        cells[g].get().expect("it has just been computed")
    }

    /// The element that is the pull-back by a map, if that is an automorphism of the cover.
    pub fn element_of(&self, map: &Morphism) -> Option<usize> {
        let orbit = Some(&self.0.orbit).filter(|_| map.source() == self.top() && map.target() == self.top());
        let g = *orbit?.index.get(&map.map_point(&orbit?.start).key())?;
        // Maps that preserve the parameter of the base are equal if they agree at a point where it is unramified.
        let t = self.morphism().parameter_image();
        (map.pullback(&t) == t).then_some(g)
    }

    /// The function `g(f)`.
    pub fn apply(&self, g: usize, f: &Function) -> Function {
        match self.0.automorphisms[g].get() {
            Some(map) => map.pullback(f),
            None => self.word(g).fold(f.clone(), |f, map| map.pullback(&f)),
        }
    }

    /// The place `g w` of the top, at which `g(f)` has the order that `f` has at `w`.
    pub fn act(&self, g: usize, place: &Place) -> Place {
        let word: Vec<&Morphism> = self.word(self.inv(g)).collect();
        self.top()
            .place_of(&word.iter().rev().fold(place.point().clone(), |point, map| map.map_point(&point)))
    }

    /// For each `g`, the homomorphism `g` followed by `point`.
    pub(super) fn translates(&self, point: &Point) -> Vec<Point> {
        self.0.orbit.spread(point.clone(), |point, s| self.0.orbit.maps[s].map_point(point))
    }

    /// The homomorphism to the group of `other` with the given values on the generators.
    pub(super) fn homomorphism(&self, other: &Self, images: &[usize]) -> Vec<usize> {
        self.0.orbit.spread(0, |&h, s| other.mul(h, images[s]))
    }
}

/// A point that no automorphism preserving `t` fixes.
fn free_point(curve: &Curve) -> Point {
    curve.unramified_fibres().next().expect("almost all fibres are unramified")[0].point().clone()
}

impl PartialEq for GaloisCover {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for GaloisCover {}

impl fmt::Debug for GaloisCover {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "GaloisCover(order {}, {:?})", self.order(), self.morphism())
    }
}
