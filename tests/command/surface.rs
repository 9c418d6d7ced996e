//! `etale surface`, and the kind `elliptic`.

use serde_json::json;

use crate::{invariants, json as ask, run};

const SURFACE: &str = "docs/examples/surface.toml";

#[test]
fn several_n_are_combined() {
    // A direct count gives 106 points over F_7: 57 on the Weierstrass model, and 7 more lines in the fibre III*.
    let report = ask(&format!("surface {SURFACE} --n 2,3 --extensions 1"), "");
    let types: Vec<_> = report["fibres"].as_array().unwrap().iter().map(|fibre| &fibre["kodaira"]).collect();
    assert_eq!(json!(types), json!(["II", "I1", "III*"]));
    assert_eq!([&report["leray"][0]["points"], &report["leray"][1]["points"]], [&json!([0]), &json!([1])]);
    assert_eq!(report["counts"][0]["exact"], "106");
    let listed = "n = [2, 3]\nfield.p = 7\nsurface.coefficients = [0, 0, 0, 'x', '2*x']";
    assert_eq!(ask("surface - --extensions 1", listed), report);

    let count = &ask(&format!("surface {SURFACE}"), "")["counts"][0];
    assert_eq!(
        [&count["least"], &count["greatest"], &count["exact"]],
        [&json!("106"), &json!("120"), &json!(null)]
    );
}

#[test]
fn the_legendre_family_over_a_large_prime() {
    // H^1_c is dual to H^1 of a free group of rank 2, so its order is n^2 times that of the invariants, E[2].
    for n in [2, 4] {
        let groups =
            invariants(&format!("docs/examples/legendre.toml --p 2^61-1 --n {n} --compact --verify"), "");
        assert_eq!((groups[0].0, groups[0].1.iter().product()), (1, 4 * n * n));
    }
}

#[test]
fn bad_surfaces_are_refused() {
    let good = "surface.coefficients = [0, 0, 0, 'x', 1]";
    for (arguments, tables, status, cause) in [
        ("surface -", "", 2, "[surface]"),
        ("surface -", "surface.coefficients = [0, 0, 0, 0, 0]", 2, "discriminant"),
        ("surface -", "surface.coefficients = ['x', 1]", 2, "5 coefficients"),
        ("surface - --remove x", good, 2, "smooth projective"),
        ("surface - --arithmetic", good, 2, "arithmetic"),
        ("surface - --n 2,14", good, 2, "n = 14 is not invertible"),
        ("cohomology - --n 2,3", good, 2, "several n"),
        ("surface - --extensions 5000", good, 3, "limit"),
        ("surface - --n 11", good, 3, "genus of the cover"),
        ("surface - --n 1000003", good, 3, "1000003"),
        ("cohomology -", "[sheaf]\nkind = 'elliptic'\ncoefficients = [0, 'x', 0, 0, 0]", 2, "discriminant"),
    ] {
        let output = run(arguments, format!("n = 2\nfield.p = 7\n{tables}"));
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(status) && message.contains(cause), "{arguments}: {message}");
    }
}
