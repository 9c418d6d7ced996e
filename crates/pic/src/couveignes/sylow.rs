//! Discrete logarithms in an l-group of classes, each of which is known as n times another.

use ff::{Element, Field, Matrix};
use num_bigint::BigInt;

use crate::jacobian::{Class, Jacobian, Planes};
use crate::torsion::TorsionBasis;
use crate::{Error, Result};

/// A class y - n x of l-power order, held as that class and x.
struct Remainder {
    class: Class,
    root: Class,
}

/// A cyclic factor of the group.
struct Generator {
    /// l^i times the generator, down to the last one that is not zero.
    multiples: Vec<Class>,
    /// The generator is n times the opposite of this.
    root: Class,
    /// The coordinates in J[l] of the last multiple.
    socle: Vec<Element>,
}

/// A subgroup of n J, as a direct sum of cyclic groups: their elements of order l are independent.
pub(super) struct Sylow<'a> {
    jacobian: &'a Jacobian,
    torsion: &'a TorsionBasis,
    residues: Field,
    /// l^depth kills the group.
    depth: usize,
    generators: Vec<Generator>,
}

impl<'a> Sylow<'a> {
    pub(super) fn new(jacobian: &'a Jacobian, torsion: &'a TorsionBasis, depth: usize) -> Result<Self> {
        Ok(Self {
            jacobian,
            torsion,
            residues: Field::prime(torsion.n.prime)?,
            depth,
            generators: Vec::new(),
        })
    }

    /// Enlarges the group by n times a class.
    pub(super) fn insert(&mut self, root: &Class) -> Result<()> {
        let class = self.jacobian.mul(root, &self.torsion.n.value.into())?;
        let mut pending = vec![Remainder { class, root: self.jacobian.neg(root) }];
        while let Some(remainder) = pending.pop() {
            if let Err(generator) = self.reduce(remainder)? {
                // Generators of smaller order may now be dependent, so they are reduced again.
                let smaller =
                    self.generators.extract_if(.., |other| other.multiples.len() < generator.multiples.len());
                pending.extend(
                    smaller.map(|mut other| Remainder {
                        class: other.multiples.swap_remove(0),
                        root: other.root,
                    }),
                );
                self.generators.push(generator);
            }
        }
        Ok(())
    }

    /// A class x with n x = `class`, if that lies in the group.
    pub(super) fn root(&self, class: &Class) -> Result<Option<Class>> {
        Ok(self.reduce(Remainder { class: class.clone(), root: self.jacobian.zero() })?.ok())
    }

    /// Lowers the order of a remainder until it is zero, which gives its root, or independent of the generators.
    fn reduce(&self, mut remainder: Remainder) -> Result<std::result::Result<Class, Generator>> {
        let (jacobian, l) = (self.jacobian, BigInt::from(self.torsion.n.prime));
        for _ in 0..=self.depth {
            let multiples = self.multiples(&remainder.class)?;
            let Some(last) = multiples.last() else { return Ok(Ok(remainder.root)) };
            let scale = self.torsion.n.value / self.torsion.n.prime;
            let socle: Vec<_> = self
                .torsion
                .coordinates(jacobian, last)?
                .iter()
                .map(|c| self.residues.from_u64(c / scale))
                .collect();

            let usable: Vec<_> =
                self.generators.iter().filter(|g| g.multiples.len() >= multiples.len()).collect();
            let columns = Matrix::from_fn(socle.len(), usable.len(), |i, j| usable[j].socle[i].clone());
            let target = Matrix::from_fn(socle.len(), 1, |i, _| socle[i].clone());
            let Some(solution) = self.residues.matrices().solve(&columns, &target) else {
                return Ok(Err(Generator { multiples, root: remainder.root, socle }));
            };

            let (mut class, mut root) = (Planes::new(), Planes::new());
            class.push(&1.into(), &remainder.class);
            root.push(&1.into(), &remainder.root);
            for (j, generator) in usable.iter().enumerate() {
                let c = -BigInt::from(self.residues.to_u64(&solution[(j, 0)]).unwrap_or(0));
                let excess = generator.multiples.len() - multiples.len();
                class.push(&c, &generator.multiples[excess]);
                root.push(&(c * l.pow(excess as u32)), &generator.root);
            }
            remainder = Remainder { class: class.total(jacobian)?, root: root.total(jacobian)? };
        }
        Err(Error::SelfCheck("a discrete logarithm does not lower the order"))
    }

    fn multiples(&self, class: &Class) -> Result<Vec<Class>> {
        let (mut multiples, mut next) = (Vec::new(), class.clone());
        while !self.jacobian.is_zero(&next) {
            if multiples.len() == self.depth {
                return Err(Error::SelfCheck("the zeta function does not give the order of a class"));
            }
            let multiple = self.jacobian.mul(&next, &self.torsion.n.prime.into())?;
            multiples.push(std::mem::replace(&mut next, multiple));
        }
        Ok(multiples)
    }
}
