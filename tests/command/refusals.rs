//! Bad data and large problems are refused, with the status, the line and the cause.

use crate::run;

#[track_caller]
fn refused(arguments: &str, tables: &str, status: i32, words: &[&str]) {
    let output = run(arguments, format!("n = 4\nfield.p = 7\n{tables}"));
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(status), 0), "{tables}\n{message}");
    assert!(words.iter().all(|word| message.contains(word)), "{tables}\n{message}");
}

#[test]
fn bad_data() {
    let swap = "[sheaf]\nkind = 'galois'\ncover = 'z^2 = x'\ngenerators = { map.z = '-z', matrix = [[0, 1], [1, 0]] }";
    let kernel = "[sheaf]\nkind = 'kernel'\nof = 'u'\n[maps.u]\nsource = 'A'\ntarget = 'A'\nmatrix = 1";
    for (tables, cause, line) in [
        ("[sheaf]\nkind = 'dual'\nof = 'A'\n[sheaves.A]\nkind = 'sum'\nof = 'A'", "defined by itself", 6),
        (&format!("{kernel}\n[sheaves.A]\nkind = 'image'\nof = 'u'"), "defined by itself", 6),
        ("[sheaf]\nstalks = { at = 'x = 0', frobenius = -1, map = 1 }", "commute with Frobenius", 4),
        ("[sheaf]\nstalks = { at = 'x^2 = 1', map = 1 }", "one closed point", 4),
        ("[sheaf]\nstalks = { at = 'x', module = 2, map = 1 }", "not well defined", 4),
        ("[sheaf]\nfrobenius = [[2]]", "invertible", 3),
        (&format!("{swap}\nmodule = [4]"), "1 x 1 is needed", 6),
        (&swap.replace("map.z = '-z'", "map = { z = '-z', x = '-x' }"), "must fix", 6),
        (&swap.replace("= x", "= x^2"), "reducible", 5),
        (&swap.replace("z^2", "z^7"), "inseparable", 5),
        ("[sheaf]\nkind = 'kummer'\nfunction = 'x/7'\norder = 2", "division by zero", 5),
        ("[curve]\nequation = 'x*(y^2 - x^3 - 1)'", "reducible", 4),
        ("[curve]\nequation = 'z*(y^2*z - x^3 - z^3)'", "reducible", 4),
        ("[curve]\nequation = '7*x = 1'", "no affine curve", 4),
        ("[curve]\nremove = 'x = x'", "whole curve", 4),
        ("[curve]\nremove = 'x'\n[sheaf]\nkind = 'skyscraper'\nat = 'x'", "removed", 7),
        (
            "[sheaf]\nkind = 'dual'\nof = 'A'\n[curves.U]\nremove = 'x'\n[sheaves.A]\non = 'U'",
            "another curve",
            3,
        ),
    ] {
        refused("cohomology -", tables, 2, &[cause, &format!("standard input:{line}\n")]);
    }
    refused("pullback -", "curve = 'y^2 = x^3 + 1'\n[morphism]\nx = 'x'\ny = 'x'", 2, &["not a morphism"]);
    refused("pullback -", "", 2, &["[morphism]"]);
    refused(
        "sequence -",
        "sequence.maps = ['u', 'u']\nmaps.u = { source = 'sheaf', target = 'sheaf', matrix = 1 }",
        2,
        &["exact"],
    );
    refused("cohomology no-such-file", "", 2, &["cannot read no-such-file"]);
    refused("curve - --format latex", "", 2, &["LaTeX"]);
}

#[test]
fn limits() {
    let power = |k| {
        format!("sheaf = {{ kind = 'symmetric-power', of = 'A', power = {k} }}\nsheaves.A.module = [4, 4, 4]")
    };
    let chain: String =
        (0..1000).map(|i| format!("sheaves.{i} = {{ kind = 'dual', of = {} }}\n", i + 1)).collect();
    let squares: String =
        (0..60).map(|i| format!("sheaves.{i} = {{ kind = 'tensor', of = [{0}, {0}] }}\n", i + 1)).collect();
    let first = "sheaf = { kind = 'dual', of = 0 }";
    for (tables, words) in [
        ("curve = 'y^2 = x^4000000001 + 1'", &["4000000001", "--max-degree"][..]),
        ("curve = '(x + y + 1)^5000 + x'", &["--max-genus"]),
        ("curve.remove = '(x^1000)^1000'", &["1000000", "--max-degree"]),
        ("field.degree = 5001", &["5001", "--max-field-degree"]),
        ("sheaf = { kind = 'pushforward', cover = 'z^1000 = x' }", &["1000"]),
        (&power(100), &["5151", "--max-rank"]),
        (&power(1u64 << 60), &["--max-rank"]),
        (&format!("{first}\n{chain}[sheaves.1000]"), &["nested"]),
        (
            &format!("{first}\n{squares}[sheaves.60]\nkind = 'skyscraper'\nat = 'x'\nmodule = [4, 4]"),
            &["--max-rank"],
        ),
    ] {
        refused("cohomology -", tables, 3, &[words, &["limit"]].concat());
    }
    let curve = "curve = 'y^2 = x^7 + x + 3'";
    refused("cohomology - --max-field-degree 1", curve, 3, &["limit of 1;", "--max-field-degree"]);
    refused("cohomology - --max-points 5 --n 5", curve, 3, &["limit", "--max-points"]);
    refused("lfunction - --terms 100", curve, 3, &["limit", "--max-points"]);
}
