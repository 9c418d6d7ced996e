//! Input as people type it gives the bytes that clean input gives.

use crate::{etale, json, result, run};

const CLEAN: &str = r#"# Étale
n = 3
[field]
p = 11
[curve]
equation = "y^2 = x^3 - 3*x^2 + 6*x"
remove = ["infinity"]
[sheaf]
kind = "kummer"
function = "x*(x - 1)^10"
order = 2
"#;

fn answer(file: impl AsRef<[u8]>) -> String {
    result(run("cohomology - --format json", file))
}

#[test]
fn spellings() {
    let (expected, equation) = (answer(CLEAN), "y^2 = x^3 - 3*x^2 + 6*x");
    for (clean, typed) in [
        (equation, "y**2 == x**3 - 3*x**2 + 6*x"),
        (equation, "Y^2 - X^3 + 3X^2 - 6X;"),
        (equation, "y² = x³ − 3x² + x/2"),
        (equation, r"y^{2} = x \left(x^{2} - 3 \cdot x + \frac{1}{2}\right)"),
        (equation, "Y^2*Z = X^3 - 3*X^2*Z + 6*X*Z^2"),
        (equation, "y^2/x = x^2 - 3x + 110000000000000000000000000000000000006"),
        (equation, "x/y + 1/y^2 = (xy + 1)/y^2 + 1 - (x^3 - 3x^2 + 6x)/y^2"),
        ("x*(x - 1)^10", "x(x-1)^{10}"),
        ("infinity", "oo"),
        ("infinity", "∞"),
        ("infinity", r"\infty"),
        ("infinity", "x = Infinity"),
        ("infinity", "(0 : 1 : 0)"),
        (r#"["infinity"]"#, "“infinity”"),
        ("kind = \"kummer\"", "Kind = 'Kummer'"),
        ("[curve]", "[CURVE]"),
        ("n = 3", "N = \"3\";"),
        ("p = 11", "q = '2^4 - 5'"),
        ("order = 2", "order\u{a0}= 2\nvalue = −1"),
        ("kummer", "ｋｕｍｍｅｒ"),
        ("# Étale", "```toml"),
        ("\n", "\r\n"),
    ] {
        assert!(CLEAN.contains(clean));
        assert_eq!(answer(CLEAN.replace(clean, typed)), expected, "{typed}");
    }
}

#[test]
fn encodings() {
    let marked = format!("\u{feff}{CLEAN}");
    let latin: Vec<u8> = CLEAN.chars().map(|c| c as u8).collect();
    let [little, big] =
        [u16::to_le_bytes, u16::to_be_bytes].map(|f| marked.encode_utf16().flat_map(f).collect());
    for file in [marked.into_bytes(), latin, little, big] {
        assert_eq!(answer(file), answer(CLEAN));
    }
}

#[test]
fn the_order_of_a_field_stands_for_its_degree() {
    let by_order = json("cohomology -", "n = 3\n[field]\nq = 121");
    assert_eq!(by_order, json("cohomology -", "n = 3\n[field]\np = 11\ndegree = 2"));
    let modulus = &by_order["field"]["modulus"];
    assert_eq!(by_order, json("cohomology -", &format!("n = 3\n[field]\np = 11\nmodulus = {modulus}")));
}

#[test]
fn flags_replace_a_file_and_override_one() {
    let flags = ["--p", "11", "--n", "3", "--curve", "y^2 = x^3 - 3*x^2 + 6*x", "--remove", "oo", "--sheaf"];
    let sheaf = "kind = 'kummer', function = 'x*(x - 1)^10', order = 2";
    for file in [&[][..], &["docs/examples/elliptic.toml"]] {
        let output =
            etale().args(["cohomology", "--format", "json"]).args(file).args(flags).arg(sheaf).output();
        assert_eq!(result(output.unwrap()), answer(CLEAN));
    }
}

#[test]
fn points_have_many_names() {
    let without = |set| {
        answer(format!("n = 3\nfield.p = 7\ncurve = {{ equation = 'y^2 = x^3 + 2', remove = '{set}' }}"))
    };
    for set in ["(0, 4)", "(0 : 1 : 2)", "[0, -3]", "x, y - 4"] {
        assert_eq!(without(set), without("x = 0, y = 4"), "{set}");
    }
    assert_ne!(without("x = 0"), without("x = 0, y = 4"));
}
