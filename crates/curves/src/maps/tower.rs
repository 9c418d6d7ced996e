//! Covers given by successive equations.

use std::fmt;
use std::sync::Arc;

use super::extension::Extension;
use crate::error::{Error, Result};
use crate::{Curve, Function, Morphism};

/// A cover of a curve, built by adjoining named generators one at a time.
///
/// ```
/// use curves::{Curve, Tower};
///
/// let line = Curve::line(&ff::Field::prime(7)?);
/// let mut tower = Tower::new(&line);
/// tower.adjoin("z", &[line.neg(&line.parameter()), line.zero(), line.one()])?;
/// let (top, z) = (tower.top(), &tower.generators()[0]);
/// assert!(tower.automorphism(&[top.neg(z)]).is_ok());
/// assert!(tower.automorphism(&[top.add(z, z)]).is_err());
/// # Ok::<(), curves::Error>(())
/// ```
#[derive(Clone)]
pub struct Tower {
    morphism: Morphism,
    levels: Vec<Arc<Extension>>,
    names: Vec<String>,
    generators: Vec<Function>,
}

impl Tower {
    /// The tower without generators.
    pub fn new(base: &Curve) -> Self {
        Self {
            morphism: Morphism::identity(base),
            levels: Vec::new(),
            names: Vec::new(),
            generators: Vec::new(),
        }
    }

    /// Adjoins a root of a polynomial whose coefficients, constant term first, are functions on the top.
    /// Returns the map from the new top to the old.
    ///
    /// # Errors
    /// As [`Curve::extend`]; the tower is then unchanged.
    pub fn adjoin(&mut self, name: &str, polynomial: &[Function]) -> Result<Morphism> {
        let level = Extension::new(self.top(), polynomial)?;
        let step = level.morphism.clone();
        self.generators =
            self.generators.iter().map(|f| step.pullback(f)).chain([level.root.clone()]).collect();
        self.morphism = self.morphism.compose(&step);
        self.names.push(name.to_owned());
        self.levels.push(Arc::new(level));
        Ok(step)
    }

    /// The curve at the bottom.
    pub fn base(&self) -> &Curve {
        self.morphism.target()
    }

    /// The curve at the top.
    pub fn top(&self) -> &Curve {
        self.morphism.source()
    }

    /// The map from the top to the base.
    pub fn morphism(&self) -> &Morphism {
        &self.morphism
    }

    /// The names of the generators.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The generators, as functions on the top.
    pub fn generators(&self) -> &[Function] {
        &self.generators
    }

    /// The map to the top that lies over `map`, a map to the base, and pulls the generators back to
    /// `images`.
    ///
    /// # Errors
    /// If the images do not satisfy the equations.
    ///
    /// # Panics
    /// If `map` does not go to the base, or there is not one image for each generator.
    pub fn lift(&self, map: &Morphism, images: &[Function]) -> Result<Morphism> {
        assert_eq!(map.target(), self.base(), "the map goes to the base");
        assert_eq!(images.len(), self.levels.len(), "one image for each generator");
        let mut levels = self.levels.iter().zip(images);
        levels.try_fold(map.clone(), |map, (level, image)| level.lift(&map, image)).ok_or(Error::NotAMorphism)
    }

    /// The automorphism of the top over the base whose pull-back sends the generators to `images`.
    ///
    /// # Errors
    /// If the images do not satisfy the equations.
    ///
    /// # Panics
    /// If there is not one image for each generator.
    pub fn automorphism(&self, images: &[Function]) -> Result<Morphism> {
        let refusal = Error::NotAnAutomorphism("the images do not satisfy its equations");
        self.lift(&self.morphism, images).map_err(|_| refusal)
    }
}

impl fmt::Debug for Tower {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Tower({:?}, {:?})", self.names, self.morphism)
    }
}
