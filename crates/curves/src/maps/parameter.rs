//! Changing the parameter of a curve, and finding one of small degree.

use ff::Poly;
use rayon::prelude::*;

use crate::algebra::{cached, residue, rows, series};
use crate::error::{Error, Result, check_degree};
use crate::order::Order;
use crate::places::recognise::{Monomials, Window};
use crate::{Curve, Divisor, Function, Morphism, Place};

/// The rational points from which linear systems are projected.
const PROJECTION_CENTRES: usize = 6;

/// The projections that are tried at once.
const PROJECTION_BATCH: usize = 6;

/// The places of degree 2 among which a fibre of a hyperelliptic map is sought on a curve without points.
const QUADRATIC_TRIALS: usize = 2000;

impl Curve {
    /// The same curve with `f` as its parameter. Returns the isomorphism from the new model to this one,
    /// and its inverse.
    ///
    /// # Errors
    /// If `f` is constant or not separating, or its degree is past [`MAX_DEGREE`](crate::MAX_DEGREE).
    pub fn with_parameter(&self, f: &Function) -> Result<(Morphism, Morphism)> {
        if *f == self.parameter() {
            return Ok((Morphism::identity(self), Morphism::identity(self)));
        }
        let (field, poles) = (self.field(), self.poles(f));
        let n = Some(poles.degree() as usize).filter(|&n| n > 0).ok_or(Error::ConstantMap)?;
        check_degree(n)?;
        let place = self.unramified_fibres().flatten().find(|place| poles.coefficient(place) == 0);
        let place = &place.expect("there are infinitely many places");
        let (basis, degrees) = self.reduced_basis(f, &poles, place);
        let expand = |window: &Window<'_>, bound| {
            let series: Vec<Poly> = basis.iter().map(|w| window.expand(self, w)).collect();
            (Monomials::new(window.series, &window.expand(self, f), &series, &degrees, bound), series)
        };
        let defect = || Error::SelfCheck("a function lies outside its Riemann-Roch space");

        let window = Window::new(place, 2 * degrees[n - 1] * n);
        let (monomials, series) = expand(&window, 2 * degrees[n - 1]);
        let pairs = (0..n).flat_map(|i| (0..=i).map(move |j| (i, j)));
        let products: Vec<Poly> = pairs.map(|(i, j)| window.series.mul(&series[i], &series[j])).collect();
        let table = monomials.recognise(&window, &products).ok_or_else(defect)?;
        let products =
            |i: usize| table[i * (i + 1) / 2..][..=i].iter().map(|row| rows::sparse(row)).collect();
        let curve = Curve::new(Order::new(field, degrees.clone(), products));
        if curve.discriminant().is_zero() {
            return Err(Error::Inseparable);
        }

        let generators: Vec<Function> = self.basis().into_iter().chain([self.parameter()]).collect();
        let (denominator, bound) = self.pole_bounds(f, &poles);
        let window = Window::new(place, bound * n);
        let scale =
            window.series.eval(&place.residue_field().map_poly(&denominator), &window.expand(self, f));
        let targets: Vec<Poly> =
            generators.iter().map(|g| window.series.mul(&window.expand(self, g), &scale)).collect();
        let images = expand(&window, bound).0.recognise(&window, &targets).ok_or_else(defect)?;
        let mut images: Vec<Function> =
            images.into_iter().map(|row| curve.function(row, denominator.clone())).collect();
        let t = images.remove(self.degree());
        let identity = ff::Embedding::identity(field);
        let to_old = Morphism::new(&curve, self, identity.clone(), t, images);
        curve.set_coordinates(self.coordinates().iter().map(|g| to_old.pullback(g)));
        Ok((to_old, Morphism::new(self, &curve, identity, f.clone(), basis)))
    }

    /// A reduced basis over `F[f]` with its degrees: in each `L(r poles)`, what the earlier ones miss.
    fn reduced_basis(&self, f: &Function, poles: &Divisor, place: &Place) -> (Vec<Function>, Vec<usize>) {
        let n = poles.degree() as usize;
        let (mut basis, mut degrees) = (vec![self.one()], vec![0]);
        for r in 1.. {
            if basis.len() == n {
                break;
            }
            let space = self.riemann_roch_space(&(poles * r as i64));
            if space.len() == degrees.iter().map(|e| r + 1 - e).sum() {
                continue;
            }
            let window = Window::new(place, r * n);
            let expand =
                |functions: &[Function]| functions.iter().map(|g| window.expand(self, g)).collect::<Vec<_>>();
            let known =
                Monomials::new(window.series, &window.expand(self, f), &expand(&basis), &degrees, r).series;
            let (_, pivots) = window.echelon(known.iter().chain(&expand(&space)));
            basis.extend(pivots[known.len()..].iter().map(|&j| space[j - known.len()].clone()));
            degrees.resize(basis.len(), r);
        }
        (basis, degrees)
    }

    /// A polynomial `h` and a bound `r` such that `h(f) t` and the `h(f) w_i` lie in `L(r poles)`.
    fn pole_bounds(&self, f: &Function, poles: &Divisor) -> (Poly, usize) {
        let ring = self.field().polys();
        let (mut h, mut excess) = (ring.one(), 0);
        for place in self.places_at_infinity() {
            let order = self.basis_degrees()[self.degree() - 1].max(1) * place.ramification_index();
            let Some(value) = self.evaluate(f, &place) else {
                excess = excess.max(order.div_ceil(poles.coefficient(&place) as usize));
                continue;
            };
            // The minimal polynomial of the value vanishes at f to the order of f - value.
            let expansion = self.taylor(f, &place, order);
            let index = series::order(&series::lower(&expansion, 1)).map_or(order, |k| k + 1);
            let prime = residue::minimal_polynomial(place.residue_field(), &value);
            h = ring.lcm(&h, &ring.pow(&prime, order.div_ceil(index) as u64));
        }
        let bound = rows::degree(&h) + excess;
        (h, bound)
    }

    /// A separating function of small degree, for use with [`Self::with_parameter`]: `t` unless a better one
    /// is found.
    ///
    /// The degree is 1 in genus 0, and 2 in genus 1 and on hyperelliptic curves. It is at most the genus
    /// on other curves with a rational point, and never more than that of a separating coordinate by which
    /// the curve was given. It need not be the gonality.
    pub fn low_degree_parameter(&self) -> Function {
        cached(&self.0.low_degree_parameter, || self.search_parameter()).clone()
    }

    fn search_parameter(&self) -> Function {
        let genus = self.genus();
        let mut best = (self.degree(), self.parameter());
        let mut floor = genus.min(1) + 1;
        if best.0 <= floor {
            return best.1;
        }
        let consider = |best: &mut (usize, Function), mut f: Function| {
            if (1..best.0).contains(&(self.poles(&f).degree() as usize)) {
                while let Some(root) = self.pth_root(&f) {
                    f = root;
                }
                *best = (self.poles(&f).degree() as usize, f);
            }
        };
        self.coordinates().iter().for_each(|f| consider(&mut best, f.clone()));
        if best.0 <= floor {
            return best.1;
        }
        let mut systems = Vec::from_iter((genus > 1).then(|| self.canonical_divisor()));
        let centres = self.projection_centres(systems.first());
        systems.push(self.poles(&best.1));
        let mut trials = Vec::new();
        for centre in &centres {
            let multiple = Divisor::from(centre.clone()) * (genus + 1).div_ceil(centre.degree()) as i64;
            trials.extend(systems.iter().cloned().chain([multiple]).map(|system| (system, centre)));
        }
        let project = |(system, centre): &(Divisor, &Place)| {
            self.project(system.clone(), std::iter::once(*centre).chain(&centres))
        };
        // The first projection finds a hyperelliptic map if there is one, and so stands alone.
        let (first, rest) = trials.split_at(trials.len().min(1));
        for batch in [first].into_iter().chain(rest.chunks(PROJECTION_BATCH)) {
            for f in batch.par_iter().filter_map(project).collect::<Vec<_>>() {
                consider(&mut best, f);
            }
            if best.0 <= floor {
                break;
            }
            floor = 3;
        }
        best.1
    }

    /// Places of least degree. Without rational points, the first is a fibre of the hyperelliptic map if
    /// there is one: such a fibre imposes a single condition on differentials.
    fn projection_centres(&self, canonical: Option<&Divisor>) -> Vec<Place> {
        let sample = |k| Some(self.places_of_degree(k).take(PROJECTION_CENTRES).collect::<Vec<_>>());
        let mut centres = (1..).filter_map(sample).find(|places| !places.is_empty()).unwrap_or_default();
        if let Some(canonical) = canonical.filter(|_| centres[0].degree() == 2) {
            let is_fibre = |place: &Place| {
                self.riemann_roch_space(&(canonical - Divisor::from(place.clone()))).len() + 1 == self.genus()
            };
            centres.splice(0..0, self.places_of_degree(2).take(QUADRATIC_TRIALS).find(is_fibre));
        }
        centres
    }

    /// Subtracts places from a divisor for as long as it moves, and returns a function of the last pencil.
    fn project<'a>(&self, mut system: Divisor, centres: impl Iterator<Item = &'a Place>) -> Option<Function> {
        let mut space = self.riemann_roch_space(&system);
        for centre in centres {
            while space.len() >= 2 {
                let count = ((space.len() - 2) / centre.degree()).max(1);
                let smaller = &system - Divisor::from(centre.clone()) * count as i64;
                match self.riemann_roch_space(&smaller) {
                    sections if sections.len() >= 2 => (system, space) = (smaller, sections),
                    _ => break,
                }
            }
        }
        self.div(space.get(1)?, &space[0])
    }
}

impl Morphism {
    /// The same map from a model of the source whose parameter is the pull-back of that of the target,
    /// with the isomorphism from that model to the source, and its inverse.
    pub(crate) fn straighten(&self) -> Result<(Morphism, Morphism, Morphism)> {
        let (to_old, to_new) = self.source().with_parameter(&self.parameter_image())?;
        Ok((if self.preserves_parameter() { self.clone() } else { self.compose(&to_old) }, to_old, to_new))
    }

    /// The separable map `g` and the number `m` such that the pull-back of any function by this map is the
    /// `p^m`-th power of its pull-back by `g`.
    pub fn separable_part(&self) -> (Morphism, u32) {
        let (source, mut part, mut exponent) = (self.source(), self.clone(), 0);
        while let Some(t) = source.pth_root(&part.parameter_image()) {
            let root = |w| source.pth_root(w).expect("the whole image consists of p-th powers");
            let basis = part.basis_images().iter().map(root).collect();
            part = Morphism::new(source, self.target(), part.constants().twist(-1), t, basis);
            exponent += 1;
        }
        (part, exponent)
    }
}
