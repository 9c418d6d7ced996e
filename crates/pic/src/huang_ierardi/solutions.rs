//! The solutions of a zero-dimensional system, as the roots of one polynomial.

use std::collections::BTreeMap;

use ff::{Element, Embedding, Poly};
use num_integer::Integer;
use rand::Rng;
use rand::seq::SliceRandom;

use super::fields::{adjoin, enlarge, is_square};
use super::genus_two;
use crate::jacobian::{Class, Jacobian};
use crate::{Error, Result};

/// What the coordinates of a solution mean.
pub(super) enum Shape {
    /// Four sections of N: two through a divisor D, and two through E. The class is D - E.
    Chords,
    /// The x and y of a point P in genus 1, where y lacks the square root of a radicand. The class is P - ιP.
    Point { radicand: Poly },
    /// A quadratic form in x that cuts out a divisor D on y² = f, for which n kills D - ιD.
    Pair { n: usize, f: Poly },
}

/// Galois orbits of divisor classes, whose coordinates are polynomials in the roots of irreducible polynomials.
pub(super) struct Solutions {
    /// From the field of the problem to the field over which it was solved.
    pub(super) base: Embedding,
    pub(super) shape: Shape,
    pub(super) coordinates: Vec<Poly>,
    pub(super) orbits: Vec<Poly>,
    /// The degree, over the target of `base`, of the field of all these classes.
    pub(super) degree: usize,
}

/// One solution, in some large field.
#[derive(Clone)]
pub(super) struct Site {
    /// From the field over which the system was solved.
    embedding: Embedding,
    root: Element,
    /// The square root of the radicand, if it is known already.
    radical: Option<Element>,
}

impl Solutions {
    pub(super) fn new(base: Embedding, shape: Shape, coordinates: Vec<Poly>, orbits: Vec<Poly>) -> Self {
        let mut solutions = Self { base, shape, coordinates, orbits, degree: 1 };
        let size =
            |orbit: &Poly| orbit.degree().unwrap_or(0) << usize::from(solutions.radicand(orbit).is_some());
        solutions.degree = solutions.orbits.iter().map(size).fold(1, |lcm, size| lcm.lcm(&size));
        solutions
    }

    /// The radicand, if it is not a square at the roots of an orbit.
    fn radicand(&self, orbit: &Poly) -> Option<&Poly> {
        let (field, Shape::Point { radicand }) = (self.base.target(), &self.shape) else { return None };
        (!is_square(field, &field.polys().resultant(orbit, radicand))).then_some(radicand)
    }

    /// Puts a random largest orbit first, which as a rule spans everything. Then come rounds with one orbit of
    /// each size, the small ones first because their roots are cheap to find.
    pub(super) fn shuffle(&mut self, rng: &mut impl Rng) {
        self.orbits.shuffle(rng);
        self.orbits.sort_by_key(Poly::degree);
        let (first, mut seen) = (self.orbits.pop(), BTreeMap::new());
        let mut round =
            |orbit: &Poly| *seen.entry(orbit.degree()).and_modify(|count| *count += 1).or_insert(0);
        let mut rest: Vec<_> = self.orbits.drain(..).map(|orbit| (round(&orbit), orbit)).collect();
        rest.sort_by_key(|(round, _)| *round);
        self.orbits = first.into_iter().chain(rest.into_iter().map(|(_, orbit)| orbit)).collect();
    }

    /// An extension of the problem's field, of the given degree, that is built around a member of the first orbit.
    pub(super) fn field_around(&self, degree: usize, rng: &mut impl Rng) -> Result<(Embedding, Site)> {
        let (embedding, root) = adjoin(self.base.target(), &self.orbits[0])?;
        let mut site = Site { embedding, root, radical: None };
        if let Some(radicand) = self.radicand(&self.orbits[0]) {
            let field = site.embedding.target();
            let square = Poly::new(vec![field.neg(&site.value(radicand)), field.zero(), field.one()]);
            let (larger, radical) = adjoin(field, &square)?;
            site = Site { radical: Some(radical), ..site.then(&larger) };
        }
        let rest = degree / (self.base.degree() * site.embedding.degree());
        if rest > 1 {
            site = site.then(&enlarge(site.embedding.target(), rest, rng)?);
        }
        Ok((self.base.then(&site.embedding), site))
    }

    /// A member of an orbit in the target of `field`, which is an embedding of the problem's field.
    pub(super) fn site(&self, orbit: usize, field: &Embedding) -> Result<Site> {
        let embedding = self.base.extend(field)?;
        let (own, root) = adjoin(self.base.target(), &self.orbits[orbit])?;
        Ok(Site { root: own.extend(&embedding)?.map(&root), embedding, radical: None })
    }

    /// The class of a member of an orbit, unless its divisors are not in general position.
    pub(super) fn class(
        &self,
        orbit: usize,
        site: &Site,
        jacobian: &Jacobian,
        rng: &mut impl Rng,
    ) -> Result<Option<Class>> {
        let (field, ring) = (jacobian.field(), jacobian.field().polys());
        let root = |square: &Element| {
            field.nth_root(square, 2).ok_or(Error::SelfCheck("the working field lacks a torsion point"))
        };
        let values = self.values(orbit, site);
        match &self.shape {
            Shape::Chords => {
                let sections: Vec<_> = values.chunks(values.len() / 4).collect();
                jacobian.class_of_chords([[sections[0], sections[1]], [sections[2], sections[3]]])
            }
            Shape::Point { radicand } => {
                let radical = match &site.radical {
                    Some(radical) => radical.clone(),
                    None if *radicand == ring.one() => field.one(),
                    None => root(&site.value(radicand))?,
                };
                let u = Poly::new(vec![field.neg(&values[0]), field.one()]);
                jacobian.class_of_mumford(&u, &ring.constant(field.mul(&values[1], &radical)), rng)
            }
            Shape::Pair { n, f } => {
                let u = ring.monic(&Poly::new(values));
                if u.degree() != Some(2) {
                    return Ok(None);
                }
                let (ordinate, twist) = genus_two::ordinate(field, &site.embedding.map_poly(f), &u, *n)?;
                let scale = field.inv(&root(&twist)?).unwrap_or_default();
                jacobian.class_of_mumford(&u, &ring.scale(&ordinate, &scale), rng)
            }
        }
    }

    /// The coordinates of a member of an orbit.
    pub(super) fn values(&self, orbit: usize, site: &Site) -> Vec<Element> {
        let ring = self.base.target().polys();
        self.coordinates.iter().map(|f| site.value(&ring.rem(f, &self.orbits[orbit]))).collect()
    }
}

impl Site {
    /// A member of an orbit, in the least field that holds its coordinates.
    pub(super) fn least(solutions: &Solutions, orbit: usize) -> Result<Self> {
        let (embedding, root) = adjoin(solutions.base.target(), &solutions.orbits[orbit])?;
        Ok(Self { embedding, root, radical: None })
    }

    pub(super) fn embedding(&self) -> &Embedding {
        &self.embedding
    }

    fn value(&self, f: &Poly) -> Element {
        self.embedding.target().polys().eval(&self.embedding.map_poly(f), &self.root)
    }

    fn then(&self, next: &Embedding) -> Self {
        let radical = self.radical.as_ref().map(|radical| next.map(radical));
        Self { embedding: self.embedding.then(next), root: next.map(&self.root), radical }
    }
}

/// The irreducible factors of a squarefree polynomial over the target of `base`.
pub(super) fn all_orbits(base: &Embedding, f: &Poly) -> Vec<Poly> {
    base.target().polys().factor(f).into_iter().map(|(factor, _)| factor).collect()
}

/// One irreducible factor of least degree. It is linear more often than not.
pub(super) fn least_orbit(base: &Embedding, f: &Poly) -> Vec<Poly> {
    let field = base.target();
    let linear = field.polys().any_root(f).map(|root| Poly::new(vec![field.neg(&root), field.one()]));
    linear.or_else(|| all_orbits(base, f).into_iter().min_by_key(Poly::degree)).into_iter().collect()
}
