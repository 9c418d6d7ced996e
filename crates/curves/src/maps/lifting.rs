//! Lifting a map through a cover, from the image of one point.
//!
//! Where the cover is étale over the line, the image of a point determines the power series of the lift.
//! The lift exists exactly when these series are those of functions with the right poles.

use ff::{Embedding, Poly};

use crate::algebra::series::lower;
use crate::places::point::Point;
use crate::places::recognise::Window;
use crate::{Function, Morphism, Place};

/// The search for maps `lift` with `cover` after `lift` equal to `map`, where `cover` is separable.
pub(crate) struct Lifts<'a> {
    map: &'a Morphism,
    cover: &'a Morphism,
    /// A place of the source of `map`, unramified over `t`, above whose image `cover` is étale.
    pub(crate) place: Place,
    /// The points that its tautological point may go to, with their places.
    pub(crate) candidates: Vec<(Place, Point)>,
}

impl<'a> Lifts<'a> {
    pub(crate) fn new(map: &'a Morphism, cover: &'a Morphism) -> Self {
        let attempt = |mut fibre: Vec<Place>| {
            let place = fibre.swap_remove(0);
            let (image, down) = map.locate(&place);
            let above = image.prime().map(|_| cover.fibre(&image))?;
            let is_special =
                |(w, e): &(Place, usize)| *e > 1 || w.ramification_index() > 1 || w.prime().is_none();
            if image.ramification_index() > 1 || above.iter().any(is_special) {
                return None;
            }
            let mut candidates = Vec::new();
            for (w, _) in
                above.iter().filter(|(w, _)| place.field().degree().is_multiple_of(w.field().degree()))
            {
                let residue_map = cover.residue_map(w);
                let first = residue_map.extend(&down).expect("the degrees divide");
                let twists =
                    (0..residue_map.degree()).map(|j| first.twist((j * image.field().degree()) as i64));
                candidates.extend(twists.map(|embedding| (w.clone(), w.point().then(&embedding))));
            }
            Some(Self { map, cover, place, candidates })
        };
        map.source().unramified_fibres().find_map(attempt).expect("almost all places will do")
    }

    /// The lift that sends the place to a candidate, if there is one.
    pub(crate) fn through(&self, candidate: &(Place, Point)) -> Option<Morphism> {
        if self.cover.preserves_parameter() {
            return self.with_parameter(candidate, self.map.parameter_image());
        }
        let lift = self.with_parameter(candidate, self.parameter(candidate)?)?;
        (self.cover.compose(&lift) == *self.map).then_some(lift)
    }

    /// The pull-back of the top's parameter by the lift, if there is a lift. It has small degree, so it is a
    /// quotient of two functions of a small space.
    fn parameter(&self, (place, point): &(Place, Point)) -> Option<Function> {
        let (source, top) = (self.map.source(), self.cover.source());
        let degree = top.degree() * self.map.geometric_degree() / self.cover.geometric_degree();
        let multiple = (degree + source.genus()).div_ceil(source.degree());
        let window = Window::new(&self.place, multiple * source.degree() + degree);

        // The parameter of the base is a local coordinate at both ends of the lift.
        let (series, embedding) = (window.series, place.embedding_at(point)?);
        let above = |f: &Function| embedding.map_poly(&top.taylor(f, place, series.precision));
        let centred = |f: Poly| series.field.polys().shift(&lower(&f, 1), 1);
        let inverse = series.solve(&centred(above(&self.cover.parameter_image())), &series.field.zero());
        let uniformiser = series.eval(&inverse, &centred(window.expand(source, &self.map.parameter_image())));
        let wanted = series.eval(&above(&top.parameter()), &uniformiser);

        let space = source.riemann_roch_space(&(source.poles(&source.parameter()) * multiple as i64));
        let mut columns: Vec<Poly> = space.iter().map(|f| window.expand(source, f)).collect();
        columns.extend(columns.clone().iter().map(|f| series.mul(f, &wanted)));
        let (form, pivots) = window.echelon(&columns);
        let dependent = (space.len()..columns.len()).find(|&j| pivots.get(j) != Some(&j))?;
        let weights: Vec<Poly> =
            (0..dependent).map(|i| Poly::new(vec![form[(i, dependent)].clone()])).collect();
        let [numerator, rest] =
            [0, space.len()].map(|start| source.combination(weights[start..].iter().zip(&space)));
        let t = source.div(&numerator, &source.sub(&space[dependent - space.len()], &rest))?;
        let is_regular = source.as_constant(&t).is_none() && source.valuation(&t, &self.place) >= Some(0);
        (is_regular && window.expand(source, &t) == wanted).then_some(t)
    }

    /// The map through a candidate that pulls the top's parameter back to `t`, if there is one.
    fn with_parameter(&self, (place, point): &(Place, Point), t: Function) -> Option<Morphism> {
        let (source, top) = (self.map.source(), self.cover.source());
        let generator =
            self.place.residue_field().preimage(&point.below.constants.map(&top.field().generator()))?;
        let constants = Embedding::from_image(top.field(), source.field(), generator).ok()?;
        // The images lie in L(e poles(t)), so the failure of a product to match the table lies in three times
        // that divisor, or twice if each image has the degree of its basis element. At this precision it is zero.
        let (e, straight) = (top.basis_degrees()[top.degree() - 1], t == source.parameter());
        let poles = source.poles(&t);
        let window = Window::new(&self.place, if straight { 2 } else { 3 } * e * poles.degree() as usize);
        let series = place.basis_along(point, &window.expand(source, &t), window.series.precision);
        let images: Vec<Function> = if straight {
            let rows = source
                .monomials(&window, e)
                .recognise(&window, &series)?
                .into_iter()
                .zip(top.basis_degrees());
            let image = |(row, &e): (Vec<Poly>, _)| {
                (source.order().degree_of(&row) <= Some(e)).then(|| source.integral(row))
            };
            rows.map(image).collect::<Option<_>>()?
        } else {
            let space = source.riemann_roch_space(&(poles * e as i64));
            let basis: Vec<Poly> = space.iter().map(|f| window.expand(source, f)).collect();
            let image = |coordinates: Vec<_>| {
                let coefficients: Vec<Poly> = coordinates.into_iter().map(|c| Poly::new(vec![c])).collect();
                source.combination(coefficients.iter().zip(&space))
            };
            window.coordinates(&basis, &series)?.into_iter().map(image).collect()
        };
        Some(Morphism::new(source, top, constants, t, images))
    }
}
