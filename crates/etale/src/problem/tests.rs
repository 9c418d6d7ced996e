use super::*;
use crate::ErrorKind;

fn read(tables: &str) -> Result<Problem> {
    Problem::parse("test.toml", format!("n = 4\nfield.p = 7\n{tables}").as_bytes())
}

#[test]
fn refusals_name_the_line_and_the_cause() {
    for (tables, line, cause) in [
        ("[curve]\nremvoe = 'x'", 4, "did you mean `remove`"),
        ("[sheaf]\nkind = 'Artin Shreier'", 4, "did you mean `artin-schreier`"),
        ("[sheaf]\nknid = 'kummer'\norder = 2", 4, "did you mean `kind`"),
        ("[sheaf]\norder = 2", 3, "`kind` is missing"),
        ("[sheaf]\nkind = 'dual'\nof = 'Lisse'\n[sheaves.liss]", 5, "did you mean `liss`"),
        ("[sheaf]\ntwist = 1\nTwist = 2", 5, "twice"),
        ("[sheaf]\nmodule = [2,\n3]", 5, "does not divide"),
        ("[sheaf]\nfrobenius = [[1, 0],\n[1]]", 5, "this row"),
        ("[sheaf]\nkind = 'pushforward'\ncover = 'z^2 = w'", 5, "one new variable"),
        ("[sheaf]\nkind = 'pushforward'\ncover = 'z^2 = a*x'", 5, "no generator"),
        ("[sheaf]\nkind = 'complex'\nterms = ['A', 'A']\n[sheaves.A]", 3, "needs 1 maps"),
        ("[curve]\nglue = ['x = 0', 'x = 1']", 4, "ambiguous"),
        ("[curve]\nequation = 'y^2 = x^3 + z'", 4, "homogeneous"),
        ("[curve]\nequation = y^2 - x", 4, "in quotes"),
        ("[curve]\nremove = '(1, 2)'", 4, "coordinates"),
        ("[curve]\nn = 3", 4, "before the first table"),
        ("field.q = 121", 3, "contradicts"),
    ] {
        let error = read(tables).unwrap_err();
        assert_eq!((error.kind(), error.line()), (ErrorKind::Invalid, Some(line)), "{error}");
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn the_rendered_error_marks_the_place() {
    let error = read("[curve]\nequation = \"y² = (x − 1\"").unwrap_err();
    let expected = "\
error: this bracket has no matching `)`
 --> test.toml:4
  |
4 | equation = \"y² = (x − 1\"
  |                  ^";
    assert_eq!(error.render(), expected);
}

#[test]
fn the_order_of_a_field_is_factored() {
    let field = |q: &str| Problem::parse("test", format!("n = 5\nfield = {q}").as_bytes()).map(|p| p.field);
    for (q, p, degree) in
        [("121", 11, 2), ("'2^64'", 2, 64), ("'(2^61 - 1)^3'", (1 << 61) - 1, 3), ("7.0", 7, 1)]
    {
        let field = field(q).unwrap();
        assert_eq!((field.p, field.degree), (p, Some(degree)));
    }
    for q in ["36", "1", "0", "-8"] {
        assert!(field(q).unwrap_err().message().contains("not a power of a prime"));
    }
}

#[test]
fn oversized_files_are_past_a_limit() {
    for tables in [
        format!("a = {}", "[".repeat(10_000)),
        format!("{}b = 1", "a.".repeat(500)),
        "#".repeat(5 << 20),
        format!("curve = '{}'", "x".repeat(600_000)),
        format!("curve.remove = [{}]", "1,".repeat(200_000)),
        "sheaf = { kind = 'complex', terms = 'A', start = -1001 }\n[sheaves.A]".into(),
    ] {
        assert_eq!(read(&tables).unwrap_err().kind(), ErrorKind::Limit);
    }
}
