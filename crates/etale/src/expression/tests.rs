use super::*;
use crate::ErrorKind;

fn parse(text: &str) -> Result<Expression> {
    Expression::equation(&Text::from_flag("test", text), &Vocabulary::new(true, 2))
}

/// The value modulo 1009 at a = 2, x = 3, y = 5.
fn value(text: &str) -> Result<u64> {
    parse(text)?.evaluate(&Residues(1009), &[2, 3, 5])
}

#[test]
fn precedence_is_the_usual_one() {
    for (text, expected) in [
        ("1 + 2*x^2", 19),
        ("-x^2", 1000),
        ("2^3^2", 512),
        ("12/2/3", 2),
        ("12/2*3", 18),
        ("10 - 3 - 2", 5),
        ("x*-y + 20", 5),
        ("x^-1*6", 2),
        ("y^2 = x + 1", 21),
        ("xy^2", 75),
        ("x^2y", 45),
        ("x^((7 - 1)/2)", 27),
        ("a^1008000000000000000000000", 1),
    ] {
        assert_eq!(value(text).unwrap(), expected, "{text}");
    }
}

#[test]
fn other_systems_spellings_have_the_same_value() {
    let clean = value("y^2 = x^10 - 3*x^2 + x*(x - 1)/2").unwrap();
    for text in [
        "y**2 == x**10 - 3*x**2 + x*(x - 1)/2",
        "Y^2 - (X^10 - 3X^2 + 1/2*X(X-1));",
        "y² = x¹⁰ − 3x² + x·(x – 1)/2",
        r"$y^{2} = x^{10} - 3 \, x^{2} + \frac{1}{2} x \left(x - 1\right)$.",
        "y^2 = Mod(1, 1009)*x^10 + Mod(1006, 1009)*x^2 + x*[x - 1]/2",
        "y^2 = x^10 - 1009000000000000000000000000000003x^2 + x(x - 1)/2",
    ] {
        assert_eq!(value(text).unwrap(), clean, "{text}");
    }
}

#[test]
fn refusals_name_the_cause() {
    for (text, cause) in [
        ("(x - 1*(x - 2)", "no matching `)`"),
        ("x - 1)", "no opening"),
        ("1/2x", "ambiguous"),
        ("1 000", "operator is missing"),
        ("x2", "unknown variable `x2`"),
        ("1.5*x", "decimal"),
        ("x^(1/2)", "integer"),
        ("x^y", "integer"),
        ("x +", "ends"),
        ("x = y = 1", "unexpected `=`"),
        ("x/1009", "division by zero"),
        ("Mod(1, 7)", "modulo 1009"),
        (r"\sqrt{x}", "LaTeX"),
    ] {
        let error = value(text).unwrap_err();
        assert!(error.kind() == ErrorKind::Invalid && error.message().contains(cause), "{text}: {error}");
    }
}

#[test]
fn sizes_are_refused_before_they_are_built() {
    for text in
        ["(".repeat(100_000), "x^".repeat(100_000), "9".repeat(200_000), "x^9^9^9".into(), "x^2^5000".into()]
    {
        assert_eq!(parse(&text).unwrap_err().kind(), ErrorKind::Limit);
    }
    let degree = |text| parse(text).unwrap().degree(|i| i != A);
    assert_eq!(degree("a^99*(x*y + 1)^3 + 1/x"), 7);
    assert_eq!(degree("(x^4000000001)^0"), 4_000_000_001);
    assert_eq!(degree("(x^4000000001)^99999999999999"), u64::MAX);
    assert_eq!(value(&"+x".repeat(100_900)).unwrap(), 0);
}

#[test]
fn new_variables_are_told_from_products_and_capitals() {
    let new = |text| Vocabulary::new(false, 1).new_names(&Text::from_flag("test", text)).unwrap();
    assert_eq!(new("z^3 + xz = X"), ["z"]);
    assert_eq!(new("X^2 = x"), ["X"]);
    assert_eq!(new("z_{1}^2 + z_1 = x"), ["z1"]);
    assert_eq!(new("root^2 = w"), ["w", "root"]);
}
