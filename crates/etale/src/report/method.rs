//! How a result was reached, or would be.

use num_bigint::BigUint;
use rgamma::{Estimate, Method};

use super::{Content, Data, Lines, record, text};

/// A number in full, or its size if it is long.
pub(super) fn magnitude(number: &BigUint) -> String {
    let digits = number.to_string();
    if digits.len() <= 20 {
        digits
    } else {
        format!("about {}.{}e{}", &digits[..1], &digits[1..2], digits.len() - 1)
    }
}

fn cover(degree: usize, genus: usize, punctures: usize) -> String {
    format!("V has degree {degree}, genus {genus} and {}", text::count(punctures, "puncture"))
}

fn fields(mut degrees: Vec<String>) -> String {
    degrees.dedup();
    format!("{} of degree {}", if degrees.len() == 1 { "a field" } else { "fields" }, degrees.join(", "))
}

fn backend(method: &Method) -> String {
    let names: Vec<&str> = method.backends.iter().map(|backend| backend.name()).collect();
    if names.is_empty() { "none".to_owned() } else { names.join("+") }
}

pub(super) fn data(method: &Method) -> Data {
    record! {
        "cover_degree" => method.cover_degree,
        "constant_degree" => method.constant_degree,
        "cover_genus" => method.cover_genus,
        "punctures" => method.punctures,
        "rank" => method.rank,
        // A string, because many readers of JSON round or refuse long integers.
        "group_order" => method.group_order.to_string(),
        "backend" => backend(method),
        "field_degree" => method.field_degrees.last().copied().unwrap_or(0),
        "field_degrees" => Data::list(method.field_degrees.iter().copied()),
        "shapiro" => method.shapiro,
    }
}

pub(super) fn lines(method: &Method) -> Lines {
    let mut cover = cover(method.cover_degree, method.cover_genus, method.punctures);
    if method.shapiro {
        cover += ", over the source of the direct image";
    }
    let mut lines =
        vec![("Cover", format!("{cover}; the group has order {}", magnitude(&method.group_order)))];
    if !method.field_degrees.is_empty() {
        let fields = fields(method.field_degrees.iter().map(usize::to_string).collect());
        lines.push((
            "Torsion",
            format!("rank {}, over {fields}, by the {} back end", method.rank, backend(method)),
        ));
    }
    lines
}

/// An estimate, and the limit on the degree of the working field.
pub(super) struct Forecast(pub(super) Estimate, pub(super) usize);

impl Forecast {
    fn is_within_limit(&self) -> bool {
        self.0.field_degrees.iter().all(|degree| *degree <= self.1.into())
    }
}

impl Content for Forecast {
    fn data(&self) -> Data {
        let estimate = &self.0;
        let estimate = record! {
            "cover_degree" => estimate.cover_degree,
            "cover_genus" => estimate.cover_genus,
            "punctures" => estimate.punctures,
            "rank" => estimate.rank,
            "field_degree" => estimate.field_degrees.last().cloned().unwrap_or_default(),
            "field_degrees" => Data::list(estimate.field_degrees.iter().cloned()),
            "within_limit" => self.is_within_limit(),
        };
        record! { "estimate" => estimate }
    }

    fn text(&self) -> (Lines, String) {
        let Self(estimate, limit) = self;
        let mut torsion = format!("H^1(V, mu_n) has rank {}", estimate.rank);
        if !estimate.field_degrees.is_empty() {
            torsion += &format!(", over {}", fields(estimate.field_degrees.iter().map(magnitude).collect()));
        }
        let cover = cover(estimate.cover_degree, estimate.cover_genus, estimate.punctures);
        let warning = format!(
            "A field is past the limit of {limit}. The problem is refused if the sheaf needs that one.\n"
        );
        (
            vec![("Cover", cover), ("Torsion", torsion)],
            if self.is_within_limit() { String::new() } else { warning },
        )
    }
}
