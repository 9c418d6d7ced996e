//! Random curves and sheaves that are small enough for many to be computed.

use curves::{Curve, Function, GaloisCover, Morphism, Place, PlaneCurve, Tower};
use ff::{Field, Poly};
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rayon::prelude::*;
use rgamma::{ErrorKind, Options, RGamma, Support};
use sheaves::{Above, BranchMap, Scheme, Sheaf, Stratification};
use zmod::{Hom, Module, Modulus};

/// `Ok(None)` stands for a draw that is degenerate.
pub(crate) type Outcome<T = ()> = Result<Option<T>, rgamma::Error>;

/// Characteristics and coefficients with many characters between them, prime powers and composites included.
const RINGS: [(u64, u64); 12] =
    [(2, 3), (2, 9), (2, 5), (3, 2), (3, 4), (3, 7), (5, 2), (5, 3), (5, 4), (5, 6), (7, 3), (7, 4)];

/// Checks a property for each seed. Problems past the small limits here are skipped, but most must not be.
pub(crate) fn for_all(count: u64, property: impl Fn(&mut Draw) -> Outcome + Sync) {
    let count = count * std::env::var("ETALE_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let holds = |&seed: &u64| match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
        property(&mut Draw::new(seed))
    })) {
        Ok(Ok(outcome)) => outcome.is_some(),
        Ok(Err(error)) if error.kind() == ErrorKind::Limit => false,
        Ok(Err(error)) => panic!("seed {seed}: {error}"),
        Err(_) => panic!("the property fails for seed {seed}"),
    };
    let checked = (0..count).into_par_iter().filter(holds).count() as u64;
    assert!(2 * checked >= count, "only {checked} of {count} problems were checked");
}

pub(crate) fn options() -> Options {
    let mut options = Options::default();
    (options.max_field_degree, options.max_points) = (130, 100_000);
    options
}

pub(crate) fn rgamma(sheaf: &Sheaf, support: &Support) -> rgamma::Result<RGamma> {
    rgamma::cohomology(&sheaf.clone().into(), support, &options())
}

/// A field, a ring of coefficients and a curve, from which more is drawn.
pub(crate) struct Draw {
    pub(crate) rng: ChaCha8Rng,
    pub(crate) field: Field,
    pub(crate) n: Modulus,
    pub(crate) curve: Curve,
    /// On a curve with conjugate nodes, the polynomial in x that vanishes at them.
    nodes: Option<Poly>,
}

impl Draw {
    fn new(seed: u64) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let (p, n) = RINGS[seed as usize % RINGS.len()];
        let field = Field::with_degree(p, if p == 2 && rng.random_bool(0.3) { 2 } else { 1 }).unwrap();
        let mut curve = Curve::line(&field);
        if rng.random_bool(0.4) {
            let ring = field.polys();
            let cubic = ring.add(&ring.random(2, &mut rng), &ring.monomial(field.one(), 3));
            let equation = [cubic, ring.add(&ring.random(1, &mut rng), &ring.x()), ring.one()];
            curve = PlaneCurve::new(&field, &equation).unwrap().curve().clone();
        }
        Self { rng, field, n: Modulus::new(n).unwrap(), curve, nodes: None }
    }

    /// Up to `most` distinct places of degree 1 or 2.
    pub(crate) fn places(&mut self, most: usize) -> Vec<Place> {
        let all: Vec<_> = (1..=2).flat_map(|degree| self.curve.places_of_degree(degree).take(6)).collect();
        let count = self.rng.random_range(0..=most);
        all.choose_multiple(&mut self.rng, count).cloned().collect()
    }

    /// The curve without a few points.
    pub(crate) fn open(&mut self) -> Scheme {
        Scheme::smooth(&self.curve.clone()).remove(&self.places(2))
    }

    /// Changes the curve to y^2 + g y = x g^2, which is rational and has a node over each root of g.
    fn nodal(&mut self) -> Scheme {
        let (ring, degree) = (self.field.polys(), self.rng.random_range(2..=3));
        let monic =
            || ring.add(&ring.random(degree - 1, &mut self.rng), &ring.monomial(self.field.one(), degree));
        let g = std::iter::repeat_with(monic).find(|g| ring.is_irreducible(g)).unwrap();
        let equation = [ring.neg(&ring.shift(&ring.mul(&g, &g), 1)), g.clone(), ring.one()];
        let plane = PlaneCurve::new(&self.field, &equation).unwrap();
        (self.curve, self.nodes) = (plane.curve().clone(), Some(g));
        if self.rng.random() { Scheme::affine(&plane) } else { Scheme::projective(&plane) }.unwrap()
    }

    /// An open curve, or sometimes one with points glued or with nodes that are not rational.
    pub(crate) fn scheme(&mut self) -> Scheme {
        if self.rng.random_bool(0.2) {
            return self.nodal();
        }
        let (scheme, glued) = (Scheme::smooth(&self.curve), self.places(2));
        match glued.is_empty() || self.rng.random_bool(0.5) {
            true => self.open(),
            false => scheme.glue(&glued).unwrap(),
        }
    }

    /// A polynomial in x that is not constant, of lower degree off the line. It often vanishes at nodes.
    pub(crate) fn polynomial(&mut self) -> Poly {
        if let Some(g) = self.nodes.clone().filter(|_| self.rng.random()) {
            return g;
        }
        let degree = self.rng.random_range(1..=if self.curve.degree() == 1 { 3 } else { 1 });
        let leading =
            std::iter::repeat_with(|| self.field.random(&mut self.rng)).find(|c| !c.is_zero()).unwrap();
        let ring = self.field.polys();
        ring.add(&ring.random(degree - 1, &mut self.rng), &ring.monomial(leading, degree))
    }

    pub(crate) fn function(&mut self) -> Function {
        self.curve.clone().polynomial(self.polynomial())
    }

    /// A unit u with u^order = 1, other than 1 if there is one.
    pub(crate) fn unit(&mut self, order: u64) -> u64 {
        let units: Vec<_> = (2..self.n.get()).filter(|&u| self.n.pow(u, order) == 1).collect();
        *units.choose(&mut self.rng).unwrap_or(&1)
    }

    /// The tower of z^2 = f, or of z^2 + z = f in characteristic 2, with its Galois group.
    pub(crate) fn double_cover(&mut self) -> Option<GaloisCover> {
        let (f, curve) = (self.function(), &self.curve);
        let linear = if self.field.characteristic() == 2 { curve.one() } else { curve.zero() };
        let mut tower = Tower::new(curve);
        tower.adjoin("z", &[curve.neg(&f), linear.clone(), curve.one()]).ok()?;
        let (top, z) = (tower.top(), &tower.generators()[0]);
        let involution = tower.automorphism(&[top.sub(&tower.morphism().pullback(&linear), z)]).unwrap();
        Some(GaloisCover::new(tower.morphism().clone(), &[involution]).unwrap())
    }

    /// A separable cover of degree 2, or of degree 3 and rarely Galois over the line.
    pub(crate) fn finite_cover(&mut self) -> Option<Morphism> {
        if self.curve.degree() > 1 || self.rng.random_bool(0.4) {
            return self.double_cover().map(|cover| cover.morphism().clone());
        }
        let mut linear = || self.curve.polynomial(self.field.polys().random(1, &mut self.rng));
        let polynomial = [linear(), linear(), linear(), self.curve.one()];
        self.curve.extend(&polynomial).ok().map(|(morphism, _)| morphism)
    }

    /// The reflection representation of a cover of the line with group S3. Over a field without cube roots of
    /// unity it is often the splitting field of z^3 - x, which is not geometrically connected.
    fn reflections(&mut self, scheme: &Scheme) -> sheaves::Result<Sheaf> {
        let (line, ring) = (&self.curve, self.field.polys());
        let equation =
            |rows: &[&[i64]]| rows.iter().map(|c| line.polynomial(ring.from_integers(c))).collect::<Vec<_>>();
        let mut tower = Tower::new(line);
        let lacks_roots = self.field.characteristic() != 3 && self.field.root_of_unity(3).is_none();
        let images = if lacks_roots && self.rng.random_bool(0.7) {
            tower.adjoin("z", &equation(&[&[0, -1], &[], &[], &[1]]))?;
            tower.adjoin("w", &vec![tower.top().one(); 3])?;
            let (top, z, w) = (tower.top(), &tower.generators()[0], &tower.generators()[1]);
            [z.clone(), top.mul(w, z)].map(|z| vec![z, top.mul(w, w)])
        } else {
            // (z^2 - z + 1)^3 = x z^2 (z - 1)^2
            tower.adjoin("z", &equation(&[&[1], &[-3], &[6, -1], &[-7, 2], &[6, -1], &[-3], &[1]]))?;
            let (top, z) = (tower.top(), &tower.generators()[0]);
            [vec![top.sub(&top.one(), z)], vec![top.inv(z).unwrap()]]
        };
        let maps = images.map(|images| tower.automorphism(&images).unwrap());
        let (cover, plane) = (GaloisCover::new(tower.morphism().clone(), &maps)?, Module::free(self.n, 2));
        let matrices = [[vec![-1, 1], vec![0, 1]], [vec![1, 0], vec![1, -1]]]
            .map(|rows| Hom::new(&plane, &plane, &rows).unwrap());
        let generators: Vec<_> = cover.generators().iter().copied().zip(matrices).collect();
        Sheaf::galois(scheme, &cover, &plane, &generators)
    }

    /// The sheaf with each gluing map at a point multiplied by a random scalar, which may be no unit.
    fn reglued(&mut self, sheaf: &Sheaf, place: &Place) -> sheaves::Result<Sheaf> {
        let (sheaf, places) = (sheaf.shrink()?, sheaf.scheme().point(place).unwrap().places());
        let strata = Stratification::new(&[&sheaf], &places)?;
        let index = strata
            .points()
            .iter()
            .position(|point| *point.branches()[0].decomposition().base_place() == places[0])
            .unwrap();
        let (gluing, mut maps) = (strata.gluing(&sheaf)?, Vec::new());
        for (k, branch) in strata.points()[index].branches().iter().enumerate() {
            let map = gluing.stalk(index).maps()[k].scale(self.rng.random_range(1..self.n.get()));
            let above = Above::new(strata.cover().top(), vec![branch.decomposition().place().clone()]);
            maps.push(BranchMap::new(places[k].clone(), map).above(above));
        }
        match sheaf.with_stalk(&places, &gluing.stalk(index).frobenius().inverse().unwrap(), &maps) {
            Err(sheaves::Error::AmbiguousGeometricPoint) => Ok(sheaf),
            other => other,
        }
    }

    /// The direct image of a local system on an open part, of a random kind, with a random Tate twist.
    pub(crate) fn sheaf(&mut self, scheme: &Scheme) -> Outcome<Sheaf> {
        let (n, p) = (self.n, self.field.characteristic());
        let square = Module::free(n, 2);
        let sheaf = match self.rng.random_range(0..8) {
            0 => Sheaf::unramified(scheme, &Hom::new(&square, &square, &[vec![1, 1], vec![0, -1]])?)?,
            1 => {
                let least = n.prime_powers()[0].0;
                Sheaf::constant(scheme, &Module::new(n, vec![least, n.get()])?)?
            }
            2 if p <= 3 => Sheaf::artin_schreier(scheme, n, &self.function(), self.unit(p))?,
            2 | 3 if p > 2 => {
                let order = if p == 7 && self.curve.degree() == 1 { 3 } else { 2 };
                let root = self.field.root_of_unity(order).unwrap();
                Sheaf::kummer(scheme, n, &self.function(), order, &root, self.unit(order))?
            }
            6 | 7 if self.curve.degree() == 1 => self.reflections(scheme)?,
            4 => {
                let Some(cover) = self.finite_cover() else { return Ok(None) };
                Sheaf::pushforward(scheme, n, &cover)?
            }
            _ => {
                let Some(cover) = self.double_cover() else { return Ok(None) };
                let matrix =
                    Hom::new(&square, &square, &[vec![1, self.rng.random_range(0..3)], vec![0, -1]])?;
                Sheaf::galois(scheme, &cover, &square, &[(1, matrix)])?
            }
        };
        Ok(Some(sheaf.twist(self.rng.random_range(-1..=1))?))
    }

    /// The same on a curve that may be singular, with some stalks zero, glued anew, or not glued at all.
    pub(crate) fn constructible(&mut self) -> Outcome<Sheaf> {
        let scheme = self.scheme();
        let Some(sheaf) = self.sheaf(&scheme)? else { return Ok(None) };
        let kept = |places: Vec<Place>| {
            places.into_iter().filter(|place| !scheme.is_removed(place)).collect::<Vec<_>>()
        };
        let mut sheaf = sheaf.zero_at(&kept(self.places(1)))?;
        let singular = scheme.singular_points().iter().map(|point| point.places().remove(0));
        for place in singular.chain(kept(self.places(1))) {
            if self.rng.random_bool(0.6) {
                sheaf = self.reglued(&sheaf, &place)?;
            }
        }
        if let [place] = &kept(self.places(1))[..] {
            let (stalk, branches) = (Module::free(self.n, 1), scheme.point(place).unwrap().places());
            let zero = Hom::zero(&stalk, sheaf.generic_module());
            let maps: Vec<_> =
                branches.iter().map(|branch| BranchMap::new(branch.clone(), zero.clone())).collect();
            sheaf = sheaf.with_stalk(&branches, &Hom::scalar(&stalk, self.n.get() - 1), &maps)?;
        }
        Ok(Some(sheaf))
    }
}
