//! The commands that show the objects, against the paper and against each other.

use serde_json::{Value, json};

use crate::{invariants, json as ask, result, run};

const ELLIPTIC: &str = "docs/examples/elliptic.toml";

fn column(rows: &Value, key: &str) -> Value {
    rows.as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

#[test]
fn curve_finds_the_genus_the_singularities_and_the_points() {
    let report = ask("curve -", "field.p = 5\ncurve = 'y^2 = (x - 1)^2*(x^3 + x + 1)'");
    assert_eq!(report["curve"]["genus"], 1);
    let mut points: Vec<_> = (0..2).map(|i| &report["singularities"][i]).collect();
    points.sort_by_key(|point| point["branches"].as_u64());
    assert_eq!([&points[0]["coordinates"], &points[0]["branches"]], [&json!("(0 : 1 : 0)"), &json!(1)]);
    assert_eq!([&points[1]["coordinates"], &points[1]["branches"]], [&json!("(1 : 0 : 1)"), &json!(2)]);
    let affine =
        (0..25).filter(|k| ((k / 5) * (k / 5)) % 5 == ((k % 5) * (k % 5) * (k % 5) + k % 5 + 1) % 5).count();
    assert_eq!(report["zeta"]["points"][0], affine + 1);
    assert_eq!(report["zeta"]["numerator"], json!([1, affine - 5, 5]));
}

#[test]
fn torsion_has_the_frobenius_of_mu_n_and_a_perfect_pairing() {
    let file = "n = 3\nfield.p = 11\ncurve = { equation = 'y^2 = x^3 + x + 6', remove = ['x = 2', 'oo'] }";
    let report = ask("torsion -", file);
    assert_eq!(report["basis"].as_array().unwrap().len(), 4);
    assert_eq!(report["charpoly"], json!(invariants("- --twist 1", file)[1].2));
    assert!(
        [json!([[0, 1], [2, 0]]), json!([[0, 2], [1, 0]])].contains(&report["weil_pairing"]["logarithms"])
    );
}

#[test]
fn cover_reproduces_the_tables_of_the_paper() {
    let line = ask("cover tests/cases/core/paper-line-lisse.toml", "");
    assert_eq!(line["method"]["group_order"], "16");
    let row =
        |place| line["ramification"].as_array().unwrap().iter().find(|row| row["place"] == place).unwrap();
    for (place, in_v, index, points) in [("x = 0", 2, 4, "4"), ("x = 1", 1, 2, "8"), ("1/x = 0", 2, 4, "4")] {
        assert!(
            row(place)["index_in_v"] == in_v
                && row(place)["index"] == index
                && row(place)["points"] == points
        );
    }
    let elliptic = ask(&format!("cover {ELLIPTIC}"), "");
    assert_eq!(elliptic["method"]["group_order"], "64");
    assert_eq!(column(&elliptic["ramification"], "index"), json!([4, 4]));
}

#[test]
fn the_euler_product_of_the_line_is_its_zeta_function() {
    // 1/((1 - T)(1 - 3T)) has the coefficients 1, 4, 13, 40, 121.
    let product = &ask("lfunction --p 3 --n 100 --terms 4", "")["lfunction"][0];
    assert_eq!(product["series"], json!([1, 4, 13, 40, 21]));
    assert_eq!(column(&product["factors"], "points"), json!([4, 3, 8, 18]));
}

#[test]
fn the_estimate_foretells_the_whole_cover() {
    let estimate = &ask(&format!("cohomology {ELLIPTIC} --estimate --whole-cover"), "")["estimate"];
    let method = &ask(&format!("cohomology {ELLIPTIC} --whole-cover"), "")["method"];
    for key in ["cover_degree", "cover_genus", "punctures", "rank"] {
        assert!(estimate[key].is_u64() && estimate[key] == method[key], "{key}");
    }
    let huge = ask("cohomology tests/cases/refusals/huge-field.toml --estimate", "");
    assert_eq!(huge["estimate"]["within_limit"], false);
}

#[test]
fn verification_says_what_was_too_large() {
    let verdicts =
        |flags| column(&ask(&format!("cohomology --n 3 --verify {flags}"), "")["verification"], "verdict");
    assert_eq!(verdicts("--p 7"), json!(["passed", "passed", "passed", "passed"]));
    assert_eq!(verdicts("--p 2^61-1"), json!(["too large", "passed", "too large", "passed"]));
}

#[test]
fn pullback_is_injective_when_the_degree_is_invertible() {
    let text = result(run("pullback docs/examples/morphism.toml", ""));
    assert!(text.contains("H^1: (Z/3)^2 -> (Z/3)^4, kernel 0, cokernel (Z/3)^2"), "{text}");
    let text = result(run("pullback docs/examples/morphism.toml --n 2", ""));
    assert!(text.contains("H^2: Z/2 -> Z/2, kernel Z/2"), "{text}");
}

#[test]
fn the_trace_and_a_reduction_are_onto() {
    let morphism =
        "n = 3\nfield.p = 7\nmap.kind = 'trace'\nmorphism = { equation = 'y^2 = x^3 + 1', x = 'x' }";
    for (arguments, input) in [("map docs/examples/map.toml", ""), ("map -", morphism)] {
        assert_eq!(result(run(arguments, input)).matches("cokernel 0\n").count(), 3, "{arguments}");
    }
}

#[test]
fn the_sequence_of_a_closed_set_has_its_connecting_map() {
    let file = "n = 5\nfield.p = 7\nsequence.at = ['x = 0', 'x = 1', 'oo']";
    let report = ask("sequence -", file);
    assert_eq!(column(&report["subobject"]["cohomology"], "orders"), json!([[5, 5], [5]]));
    let connecting: Vec<Vec<u64>> = serde_json::from_value(report["maps"][0]["connecting"].clone()).unwrap();
    assert!(connecting.len() == 2 && connecting.iter().all(|row| row.len() == 3 && row != &[0; 3]));
    // Over F_7 the line has the cohomology of the field, since Frobenius is not 1 on H^2.
    let middle = &ask("sequence - --arithmetic", file)["middle"]["cohomology"];
    assert_eq!([column(middle, "degree"), column(middle, "orders")], [json!([0, 1]), json!([[5], [5]])]);
}

/// The complexes of the paper's examples, entry by entry.
#[test]
fn snapshots() {
    for (name, arguments) in [
        ("line_lisse", "tests/cases/core/paper-line-lisse.toml --whole-cover"),
        ("line_constructible", "tests/cases/core/paper-line-constructible.toml --model paper --whole-cover"),
        ("elliptic", ELLIPTIC),
        ("stalks", "docs/examples/stalks.toml"),
    ] {
        insta::assert_snapshot!(name, result(run(&format!("cohomology {arguments} --format json"), "")));
    }
}
