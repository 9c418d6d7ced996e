//! The genus, the singular points and the zeta function of a curve.

use curves::{Place, Singularity, Zeta};
use ff::Embedding;
use num_bigint::BigInt;

use super::{Content, Data, Lines, notation, record, text};
use crate::lower::Builder;
use crate::{Error, ErrorKind, Result, Settings};

/// Points are counted over so many extensions.
const EXTENSIONS: usize = 4;

/// A closed singular point of the projective plane model.
struct Singular {
    degree: usize,
    is_affine: bool,
    /// Projective coordinates, if the point is rational.
    coordinates: Option<String>,
    /// The number of branches through each of its geometric points.
    branches: usize,
    places: Vec<String>,
}

pub(super) struct Geometry {
    singular: Vec<Singular>,
    /// The zeta function, or the limit that it is past.
    zeta: Result<Zeta>,
}

fn coordinates(point: &Singularity) -> Option<String> {
    let constants: &Embedding = point.residue_field();
    let coordinate = |c| constants.preimage(c).map(|c| constants.source().display(&c, "a"));
    Some(format!("({})", point.coordinates().iter().map(coordinate).collect::<Option<Vec<_>>>()?.join(" : ")))
}

impl Geometry {
    pub(super) fn new(builder: &mut Builder, settings: &Settings) -> Result<Self> {
        let space = builder.space(0)?;
        let points = space.plane.iter().flat_map(|(plane, _)| plane.singularities());
        let names = notation::of_chart(&space.chart)?;
        let describe = |point: Singularity| {
            let places: Vec<&Place> = point.branches().iter().map(|branch| branch.place()).collect();
            Singular {
                degree: point.degree(),
                is_affine: point.is_affine(),
                coordinates: coordinates(&point),
                branches: places.iter().map(|place| place.degree()).sum::<usize>() / point.degree(),
                places: places.into_iter().map(|place| names.place(place)).collect(),
            }
        };
        let singular = points.map(describe).collect();
        settings.stage("the zeta function");
        match space.chart.curve.zeta(settings.limits.max_points).map_err(Error::from) {
            Err(error) if error.kind() != ErrorKind::Limit => Err(error),
            zeta => Ok(Self { singular, zeta }),
        }
    }
}

fn numerator(zeta: &Zeta) -> Vec<BigInt> {
    zeta.characteristic_polynomial().iter().rev().cloned().collect()
}

impl Content for Geometry {
    fn data(&self) -> Data {
        let point = |point: &Singular| {
            record! { "degree" => point.degree, "affine" => point.is_affine }
                .with("coordinates", point.coordinates.clone())
                .and(record! { "branches" => point.branches, "places" => Data::list(point.places.clone()) })
        };
        let zeta = match &self.zeta {
            Ok(zeta) => record! {
                "numerator" => Data::Polynomial(numerator(zeta), 0),
                "class_number" => zeta.class_number(),
                "points" => Data::list((1..=EXTENSIONS).map(|k| zeta.points(k))),
            },
            Err(error) => record! { "refused" => error.message() },
        };
        record! { "singularities" => Data::list(self.singular.iter().map(point)), "zeta" => zeta }
    }

    fn text(&self) -> (Lines, String) {
        let point = |point: &Singular| {
            let name =
                point.coordinates.clone().unwrap_or_else(|| format!("a point of degree {}", point.degree));
            let branches = if point.branches == 1 {
                "1 branch".to_owned()
            } else {
                format!("{} branches", point.branches)
            };
            vec![name, branches, text::clipped(&format!("[{}]", point.places.join("], [")))]
        };
        let rows: Vec<_> = self.singular.iter().map(point).collect();
        let zeta = match &self.zeta {
            Ok(zeta) => format!(
                "Z(T) = L(T)/((1 - T)(1 - q*T))\nL(T) = {}\nclass number {}\npoints over F_q to F_(q^{EXTENSIONS}): {}\n",
                text::terms(numerator(zeta).iter().enumerate(), "T"),
                zeta.class_number(),
                (1..=EXTENSIONS).map(|k| zeta.points(k).to_string()).collect::<Vec<_>>().join(", "),
            ),
            Err(error) => format!("not computed: {}\n", error.message()),
        };
        let singular = if rows.is_empty() { "none".to_owned() } else { text::table(&rows) };
        let parts = [
            ("Singular points of the plane model", singular),
            ("Zeta function of the smooth projective model", zeta),
        ];
        (Lines::new(), text::sections(&parts))
    }
}
