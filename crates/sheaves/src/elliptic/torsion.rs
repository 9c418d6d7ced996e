//! The torsion of a family for one prime power, as a representation and as stalks.

use std::collections::VecDeque;
use std::sync::OnceLock;

use curves::{Function, GaloisCover, Place};
use ff::Field;
use zmod::{Hom, Module, Modulus};

use super::frame::Frame;
use super::recipe::Stalks;
use super::tower::Tower;
use super::weierstrass::Weierstrass;
use super::{EllipticCurve, Kodaira, SingularFibre, size};
use crate::cover::Cover;
use crate::scheme::ClosedPoint;
use crate::stalk::{Stalk, restrict};
use crate::weil::{Weil, WeilElement};
use crate::{Error, Result};

/// A prime power.
#[derive(Clone, Copy)]
pub(super) struct Order {
    pub(super) prime: u64,
    pub(super) exponent: u32,
    pub(super) value: u64,
}

impl Order {
    fn modulus(self) -> Modulus {
        Modulus::new(self.value).expect("a prime power is a modulus")
    }

    /// The order of a field, modulo this one.
    pub(super) fn residue(self, field: &Field) -> u64 {
        self.modulus().pow(field.characteristic() % self.value, field.degree() as u64)
    }
}

/// What a cover makes rational.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Detail {
    /// The torsion points.
    Points,
    /// The points up to sign.
    Abscissas,
    /// The cyclic subgroups, for a prime order.
    Lines,
}

/// The part of a family's `R^1` that belongs to one prime, with its covers once they are built.
pub(super) struct Torsion {
    pub(super) family: EllipticCurve,
    pub(super) order: Order,
    pub(super) module: Module,
    /// With and without signs.
    levels: [OnceLock<Result<Level>>; 2],
}

/// A cover with the action of its Weil group on the torsion.
///
/// The determinant of `(g, j)` is `q^j`. So a matrix that is known up to a scalar is known up to a sign.
pub(super) struct Level {
    pub(super) cover: Cover,
    family: EllipticCurve,
    order: Order,
    detail: Detail,
    /// For each automorphism, up to the scalars that the cover does not see.
    matrices: Vec<Hom>,
    roots: Vec<Function>,
    frame: Frame,
    generators: OnceLock<Result<Vec<Generator>>>,
}

/// The coordinates and the abscissa of a torsion point of full order.
type Generator = ([u64; 2], Function);

/// The content of a cell. It is built outside, since a thread that waited there could steal a task that waits too.
fn cached<T>(cell: &OnceLock<Result<T>>, build: impl FnOnce() -> Result<T>) -> Result<&T> {
    if cell.get().is_none() {
        let _ = cell.set(build());
    }
    cell.wait().as_ref().map_err(Error::clone)
}

impl Torsion {
    pub(super) fn new(family: &EllipticCurve, modulus: Modulus, prime: u64, exponent: u32) -> Result<Self> {
        let order = Order { prime, exponent, value: prime.pow(exponent) };
        let module = Module::new(modulus, vec![order.value; 2])?;
        Ok(Self { family: family.clone(), order, module, levels: Default::default() })
    }

    /// The least cover that determines the action, or the action up to signs.
    pub(super) fn level(&self, is_signed: bool) -> Result<&Level> {
        let detail = match self.order {
            Order { value: 2, .. } => Detail::Abscissas,
            _ if is_signed => Detail::Points,
            Order { prime: 5.., exponent: 1, .. } => Detail::Lines,
            _ => Detail::Abscissas,
        };
        cached(&self.levels[usize::from(detail == Detail::Points)], || Level::new(self, detail))
    }
}

impl Level {
    fn new(torsion: &Torsion, detail: Detail) -> Result<Self> {
        let Torsion { family, order, module, .. } = torsion;
        size::forecast(family, *order, detail)?;
        let (tower, detail) = Tower::new(family.equation(), *order, detail)?;
        let cover =
            GaloisCover::discover(&tower.map)?.ok_or(Error::Defect("a torsion field is not Galois"))?;
        let frame = Frame::new(family.equation(), &tower, *order, detail)?;

        let q = order.residue(family.base().field());
        let generator = |&g: &usize| {
            let determinant = order.modulus().pow(q, cover.constant_exponent(g) as u64);
            let rows = frame.matrix(cover.automorphism(g), &tower.roots, determinant)?;
            Ok((g, Hom::new(module, module, &rows.map(|row| row.map(|c| c as i64).to_vec()))?))
        };
        let generators = cover.generators().iter().map(generator).collect::<Result<Vec<_>>>()?;
        let mut matrices = vec![None; cover.order()];
        let mut pending = VecDeque::from([(0, Hom::identity(module))]);
        while let Some((g, matrix)) = pending.pop_front() {
            if matrices[g].is_none() {
                pending.extend(generators.iter().map(|(s, step)| (cover.mul(g, *s), matrix.compose(step))));
                matrices[g] = Some(matrix);
            }
        }
        Ok(Self {
            cover: Cover::new(&Weil::new(&cover)?),
            family: family.clone(),
            order: *order,
            detail,
            matrices: matrices.into_iter().flatten().collect(),
            roots: tower.roots,
            frame,
            generators: OnceLock::new(),
        })
    }

    /// The factor `q^(m j)` by which an element of degree `j` acts on the twist by `m`.
    pub(super) fn twist(&self, m: i64, j: i64) -> u64 {
        let (n, q) = (self.order.modulus(), self.order.residue(self.family.base().field()));
        let base = if (m < 0) == (j < 0) { q } else { n.inv(q).expect("n is prime to p") };
        n.pow(n.pow(base, m.unsigned_abs()), j.unsigned_abs())
    }

    /// The action on the dual of the torsion, which the Weil pairing makes the torsion twisted by -1.
    pub(super) fn action(&self, (g, j): WeilElement) -> Hom {
        let (n, matrix) = (self.order.modulus(), &self.matrices[g]);
        let product = |i, k| n.mul(matrix.entry(0, i), matrix.entry(1, k));
        let determinant = n.sub(product(0, 1), product(1, 0));
        let scalar = (1..n.get()).find(|&s| n.mul(n.mul(s, s), determinant) == self.twist(1, j));
        matrix.scale(n.mul(scalar.expect("the constants determine the determinant"), self.twist(-1, j)))
    }

    /// The stalk at a smooth point. Without signs the order must be 2 or odd, if the fibre is singular.
    pub(super) fn stalk(&self, point: &ClosedPoint, stalks: Stalks) -> Result<Stalk> {
        let (l, module) = (self.order.prime, self.matrices[0].source());
        let anchor = self.cover.weil().anchor(point, 0)?;
        let fibre = self.family.singular_fibre(point.key());
        let inclusion = match (fibre.map(SingularFibre::kodaira), stalks) {
            (Some(Kodaira::I(m)), Stalks::Fibres) if (m as u64).is_multiple_of(l) => {
                self.toric_line(fibre.expect("it has a type"), anchor.decomposition.place())?
            }
            (None | Some(Kodaira::I(_)), _) => self.invariants(anchor.decomposition.inertia()),
            // The invariants at an additive fibre are the torsion of its group of components.
            (_, Stalks::Invariants) if l == 2 => self.invariants(anchor.decomposition.inertia()),
            (Some(Kodaira::IV | Kodaira::IVStar), Stalks::Invariants) if l == 3 => {
                self.invariants(anchor.decomposition.inertia())
            }
            _ => return Ok(Stalk::zero(module, point)),
        };
        Ok(Stalk::new(restrict(&self.action(anchor.frobenius()), &inclusion)?, vec![inclusion]))
    }

    /// The invariants of an inertia group that is unipotent modulo the prime, which settles the signs.
    fn invariants(&self, inertia: &[usize]) -> Hom {
        let (l, module) = (self.order.prime, self.matrices[0].source());
        let displacement = |&g: &usize| {
            let matrix = self.action((g, 0));
            let is_right =
                self.detail == Detail::Points || (matrix.entry(0, 0) + matrix.entry(1, 1)) % l == 2 % l;
            (if is_right { matrix } else { matrix.neg() }).sub(&Hom::identity(module))
        };
        Hom::stack(module, inertia.iter().map(displacement)).kernel()
    }

    /// The torsion of the identity component of a polygon, at a place of the cover.
    ///
    /// If the prime divides the number of sides, the inertia fixes more than this line and does not reveal it.
    fn toric_line(&self, fibre: &SingularFibre, above: &Place) -> Result<Hom> {
        let (map, module) = (self.cover.weil().cover().morphism(), self.matrices[0].source());
        let generators =
            cached(&self.generators, || self.cyclic_subgroups(&self.family.equation().pulled_back(map)))?;
        let smooth: Vec<_> =
            generators.iter().filter(|(_, x)| !fibre.is_singular_at(map, x, above)).collect();
        let [(vector, _)] = smooth[..] else {
            return Err(Error::Defect("a polygon has no single toric line"));
        };
        let line = Module::new(module.modulus(), vec![self.order.value])?;
        Ok(Hom::from_columns(&line, module, [vector.to_vec()])?)
    }

    /// A generator of each cyclic subgroup of full order.
    fn cyclic_subgroups(&self, equation: &Weierstrass) -> Result<Vec<Generator>> {
        let (l, n) = (self.order.prime, self.order.value);
        let [p, q] = self.frame.generic_basis(equation, &self.roots)?;
        let step = if n == l { None } else { equation.progression(None, &p).nth(l as usize).flatten() };
        let first = (0..n).map(|b| [1, b]).zip(equation.progression(p.clone(), &q));
        let second = (0..n / l).map(|a| [l * a, 1]).zip(equation.progression(q.clone(), &step));
        Ok(first.chain(second).filter_map(|(vector, point)| Some((vector, point?[0].clone()))).collect())
    }
}
