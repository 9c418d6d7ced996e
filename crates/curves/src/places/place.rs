//! Closed points of a curve.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use ff::{Element, Embedding, Field, Poly};

use super::chart::{Chart, Expansion};
use super::point::Point;
use crate::Function;
use crate::algebra::series::{self, Series};
use crate::algebra::span::Span;
use crate::algebra::{cached, residue, rows};
use crate::order::Order;
use crate::order::fibre::{Abscissa, Character, Fibre};

/// A closed point of a [`Curve`](crate::Curve).
///
/// Clones are cheap. Only places of the same curve can be compared; they are ordered by degree, then by
/// their prime with infinity last, then in a fixed way.
#[derive(Clone)]
pub struct Place(Arc<Data>);

struct Data {
    order: Arc<Order>,
    prime: Option<Poly>,
    /// The position among the places above the prime.
    index: usize,
    point: Point,
    ramification: OnceLock<usize>,
    chart: OnceLock<Chart>,
    uniformiser: OnceLock<Function>,
    generator: OnceLock<Vec<Poly>>,
    expansion: Mutex<Option<Arc<Expansion>>>,
}

impl Place {
    /// The places above a monic prime or infinity, in order.
    pub(crate) fn above(order: &Arc<Order>, prime: Option<&Poly>) -> Vec<Self> {
        let below = Abscissa::new(&order.field, prime);
        let mut points: Vec<(Point, Option<usize>)> = if order.rank() == 1 {
            vec![(Point { values: vec![below.field().one()], below }, Some(1))]
        } else {
            let fibre = Fibre::new(order, &below);
            let characters = fibre.characters(fibre.radical());
            let lengths = fibre.lengths(&characters);
            let point = |(i, Character { field, values })| {
                (
                    Point { below: below.then(&field), values },
                    lengths.as_ref().map(|lengths: &Vec<usize>| lengths[i]),
                )
            };
            characters.into_iter().enumerate().map(point).collect()
        };
        points
            .sort_by(|(a, _), (b, _)| (a.field().degree(), &a.values).cmp(&(b.field().degree(), &b.values)));
        let place = |(index, (point, ramification)): (usize, (Point, Option<usize>))| {
            Self(Arc::new(Data {
                order: order.clone(),
                prime: prime.cloned(),
                index,
                point,
                ramification: ramification.map_or_else(OnceLock::new, OnceLock::from),
                chart: OnceLock::new(),
                uniformiser: OnceLock::new(),
                generator: OnceLock::new(),
                expansion: Mutex::default(),
            }))
        };
        points.into_iter().enumerate().map(place).collect()
    }

    /// The degree over the constants.
    pub fn degree(&self) -> usize {
        self.residue_field().degree()
    }

    /// The embedding of the constants in the residue field: the identity for a place of degree 1.
    pub fn residue_field(&self) -> &Embedding {
        &self.0.point.below.constants
    }

    /// The monic irreducible polynomial in `t` that vanishes here, or `None` at a pole of `t`.
    pub fn prime(&self) -> Option<&Poly> {
        self.0.prime.as_ref()
    }

    /// The ramification index of `t`.
    pub fn ramification_index(&self) -> usize {
        *cached(&self.0.ramification, || {
            let mut precisions = (1..).map(|k| (1 << k).min(self.order().rank() + 1));
            let index =
                precisions.find_map(|n| series::order(&series::lower(&self.expansion(n).abscissa, 1)));
            index.expect("the parameter is not constant") + 1
        })
    }

    /// A function with a simple zero here. Where `t` is unramified it is the prime, or `1/t`.
    pub fn uniformiser(&self) -> &Function {
        cached(&self.0.uniformiser, || {
            let (order, ring) = (self.order(), self.order().field.polys());
            let (free, equation, _) = self.local_coordinate();
            let one = rows::single(order.rank(), 0, ring.one());
            let (coordinate, denominator) = match (free, self.prime()) {
                (0, Some(_)) => (rows::single(order.rank(), 0, ring.x()), ring.one()),
                (0, None) => (one, ring.x()),
                (_, prime) => {
                    let weight = if prime.is_some() { 0 } else { order.degrees[free] };
                    (rows::single(order.rank(), free, ring.one()), ring.shift(&ring.one(), weight))
                }
            };
            let (mut sum, mut power) = (rows::single(order.rank(), 0, ring.one()), ring.one());
            for c in equation.coefficients().iter().rev().skip(1) {
                (sum, power) = (order.mul(&sum, &coordinate), ring.mul(&power, &denominator));
                sum[0] = ring.add(&sum[0], &ring.scale(&power, c));
            }
            Function::new(&order.field, sum, power)
        })
    }

    /// A function, regular at all places above the prime of this one, with the given value here.
    pub fn lift(&self, value: &Element) -> Function {
        let (order, ring) = (self.order(), self.order().field.polys());
        let local = self.local_lift(value);
        if self.prime().is_some() {
            return Function::new(&order.field, local, ring.one());
        }
        let top = order.degrees[order.rank() - 1];
        let numerators = local.iter().zip(&order.degrees).map(|(c, e)| ring.shift(c, top - e)).collect();
        Function::new(&order.field, numerators, ring.shift(&ring.one(), top))
    }

    /// The same in the local basis, with coefficients that are constant above infinity.
    fn local_lift(&self, value: &Element) -> Vec<Poly> {
        let (point, field) = (self.point(), &self.order().field);
        let coordinates = |a: &Element| residue::coordinates(self.residue_field(), a);
        let (mut span, mut lengths) = (Span::new(field, self.degree()), Vec::new());
        for start in &point.values {
            let powers = std::iter::successors(Some(start.clone()), |a| {
                Some(self.field().mul(a, &point.below.coordinate()))
            });
            lengths.push(
                powers
                    .take_while(|a| {
                        span.dimension() < self.degree() && span.relation(coordinates(a)).is_none()
                    })
                    .count(),
            );
        }
        let mut solution = span.coordinates(coordinates(value)).expect("the residue map is onto").into_iter();
        lengths.into_iter().map(|length| Poly::new(solution.by_ref().take(length).collect())).collect()
    }

    /// If `point`, which lies above the same prime, lies at this place: the embedding of the residue field
    /// through which it factors.
    pub(crate) fn embedding_at(&self, point: &Point) -> Option<Embedding> {
        let (source, target) = (self.field(), point.field());
        let generator = cached(&self.0.generator, || self.local_lift(&source.generator()));
        let term = |(c, value)| target.mul(&point.below.value(c, 0), value);
        let image =
            generator.iter().zip(&point.values).map(term).fold(target.zero(), |sum, a| target.add(&sum, &a));
        let agrees = |(a, b): (&Element, &Element)| residue::substitute(source, a, target, &image) == *b;
        if !self.point().values.iter().zip(&point.values).all(agrees) {
            return None;
        }
        let embedding = Embedding::from_image(source, target, image).ok()?;
        (Point { below: self.point().below.then(&embedding), values: point.values.clone() }.key()
            == point.key())
        .then_some(embedding)
    }

    pub(crate) fn order(&self) -> &Order {
        &self.0.order
    }

    /// The residue field.
    pub(crate) fn field(&self) -> &Field {
        self.0.point.field()
    }

    /// The tautological point over the residue field.
    pub(crate) fn point(&self) -> &Point {
        &self.0.point
    }

    fn chart(&self) -> &Chart {
        cached(&self.0.chart, || Chart::new(self.order(), self.point()))
    }

    /// The free coordinate of the chart, the minimal polynomial of its value, and that value. The
    /// uniformiser is this polynomial in this coordinate.
    pub(crate) fn local_coordinate(&self) -> (usize, Poly, Element) {
        let free = if self.0.ramification.get() == Some(&1) { 0 } else { self.chart().free };
        if free == 0 {
            let prime = self.prime().cloned().unwrap_or_else(|| self.order().field.polys().x());
            return (0, prime, self.point().below.coordinate());
        }
        let value = &self.point().values[free];
        (free, residue::minimal_polynomial(self.residue_field(), value), value.clone())
    }

    /// The coordinates as series in the uniformiser, to at least the given precision.
    pub(crate) fn expansion(&self, precision: usize) -> Arc<Expansion> {
        let cache = || self.0.expansion.lock().unwrap_or_else(PoisonError::into_inner);
        let known = cache().clone();
        let precision = match known {
            Some(known) if known.precision >= precision => return known,
            Some(known) => precision.max(known.precision * 3 / 2),
            None => precision,
        };
        let (_, equation, value) = self.local_coordinate();
        let free = Series { field: self.field(), precision }
            .solve(&self.residue_field().map_poly(&equation), &value);
        let expansion = Arc::new(self.chart().expand(self.point(), &free, precision));
        *cache() = Some(expansion.clone());
        expansion
    }

    /// The local basis as series, given one for `t` that starts at `point`, a point at this place where
    /// `t` is finite and unramified.
    pub(crate) fn basis_along(&self, point: &Point, t: &Poly, precision: usize) -> Vec<Poly> {
        Chart::new(self.order(), point).expand(point, t, precision).basis
    }

    fn key(&self) -> impl Ord + Hash + '_ {
        (self.degree(), self.0.prime.is_none(), &self.0.prime, self.0.index)
    }
}

impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Place {}

impl PartialOrd for Place {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Place {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

impl Hash for Place {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl fmt::Debug for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ring = self.order().field.polys();
        let prime = self.prime().map_or("1/t".to_owned(), |prime| ring.display(prime, "t").to_string());
        write!(f, "Place({prime}, number {}, degree {})", self.0.index, self.degree())
    }
}
