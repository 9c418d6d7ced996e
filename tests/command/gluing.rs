//! The keys that pin down gluing data and maps where the generic fibre does not.

use crate::{invariants, run};

fn orders(problem: &str) -> Vec<(i64, Vec<u64>)> {
    invariants("-", problem).into_iter().map(|(degree, orders, _)| (degree, orders)).collect()
}

/// The direct image from an elliptic curve, with one of the two points above x = 0 and above x = 3 left out.
fn two_sheets(above: &str) -> String {
    format!(
        r#"n = 3
        field.p = 17
        [sheaf]
        kind = "galois"
        cover = "z^2 = x^3 + x + 2"
        generators = [{{ map = {{ z = "-z" }}, matrix = [[0, 1], [1, 0]] }}]
        stalks = [{{ at = "x = 0", map = [[1], [0]], above = "z = 6" }}, {{ at = "x = 3", map = [[1], [0]]{above} }}]"#
    )
}

#[test]
fn above_chooses_the_sheet() {
    let [plus, minus] = [7, -7].map(|z| {
        let found = invariants("- --arithmetic", &two_sheets(&format!(", above = \"z = {z}\"")));
        let open = format!(
            "n = 3\nfield.p = 17\n[curve]\nequation = 'y^2 = x^3 + x + 2'\nremove = ['(0, 6)', '(3, {z})']"
        );
        assert_eq!(found, invariants("- --arithmetic --compact", &open));
        found
    });
    // Only one of the two differences of points is divisible by 3.
    assert_ne!(plus, minus);

    let unchosen = run("cohomology -", two_sheets(""));
    assert_eq!(unchosen.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&unchosen.stderr).contains("`above`"));
}

#[test]
fn stalk_maps_give_a_map_to_a_skyscraper() {
    let complex = |entry: u64| {
        format!(
            r#"n = 4
            field.p = 7
            sheaves.A.kind = "constant"
            sheaves.B = {{ kind = "skyscraper", at = "x = 0" }}
            [sheaf]
            kind = "complex"
            terms = ["A", "B"]
            maps = [[]]
            stalk_maps = [[{{ at = "x = 0", map = [[{entry}]] }}]]"#
        )
    };
    assert_eq!(orders(&complex(0)), [(0, vec![4]), (1, vec![4]), (2, vec![4])]);
    // The kernel is the extension by zero from the affine line.
    assert_eq!(orders(&complex(1)), [(2, vec![4])]);
}

#[test]
fn matrices_give_a_map_of_complexes() {
    let cone = |second: u64| {
        format!(
            r#"n = 4
            field.p = 7
            sheaf = {{ kind = "cone", of = "f" }}
            maps.f = {{ source = "C", target = "C", matrices = [[[1]], [[{second}]]] }}
            sheaves.A.kind = "constant"
            sheaves.C = {{ kind = "complex", terms = ["A", "A"], maps = [[[0]]] }}"#
        )
    };
    assert_eq!(orders(&cone(1)), []);
    assert_eq!(orders(&cone(2)), [0, 1, 2, 3].map(|degree| (degree, vec![2])));
}

/// Under a twist that is no scalar, prescribed stalks share one field, even where only one needs a puncture.
#[test]
fn stalks_of_coprime_degrees_under_a_twist() {
    let problem = r#"n = 3
        field.p = 7
        sheaves.A = { kind = "kummer", function = "x^5 + x + 3", order = 2 }
        sheaves.B = { kind = "constant", frobenius = [[1, 1], [0, 1]] }
        [sheaf]
        kind = "tensor"
        of = ["A", "B"]
        stalks = [{ at = "x^5 + x + 3 = 0", map = [[0], [0]] }, { at = "x^2 + 1 = 0", map = [[0], [0]] }]"#;
    assert_eq!(invariants("- --verify", problem), invariants("- --model paper", problem));
}
