//! Reading files.

use sturm::CoefficientOrder::{self, Ascending, Descending};
use sturm::{Context, Document, ParseOptions};

/// Each entry as `line: polynomial`, or as `line! message`; or the one message that refuses the file.
fn read(bytes: impl AsRef<[u8]>, order: Option<CoefficientOrder>) -> Vec<String> {
    let (ctx, mut options) = (Context::new(), ParseOptions::default());
    options.coefficients = order;
    let describe =
        |entry: &sturm::Entry| match entry.parse(&ctx).and_then(|read| read.to_poly(&ctx)?.to_text(&ctx)) {
            Ok(text) => format!("{}: {text}", entry.line()),
            Err(error) => format!("{}! {error}", entry.line()),
        };
    match Document::read(&ctx, bytes.as_ref(), options) {
        Ok(document) => document.entries().iter().map(describe).collect(),
        Err(error) => vec![error.to_string()],
    }
}

#[track_caller]
fn assert_starts(found: Vec<String>, expected: &[&str]) {
    let agree = found.len() == expected.len()
        && found.iter().zip(expected).all(|(found, start)| found.starts_with(start));
    assert!(agree, "{found:?} is not {expected:?}");
}

#[test]
fn every_encoding_and_line_ending_reads_alike() {
    let expected = ["2: x^3 - 2*x", "4: x^2 - 2"];
    for (mark, ending) in [("", "\n"), ("\u{feff}", "\r\n"), ("", "\r")] {
        let text = format!("{mark}# café\nx³ – 2·x\n\nx²\u{a0}- 2\n").replace('\n', ending);
        assert_eq!(read(&text, None), expected);
        assert_eq!(read(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>(), None), expected);
        assert_eq!(read(text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>(), None), expected);
        assert_eq!(
            read(text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect::<Vec<_>>(), None),
            expected
        );
        assert_eq!(
            read(text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect::<Vec<_>>(), None),
            expected
        );
    }
    assert_eq!(read(b"# caf\xe9\r\nx\xb3 \x96 2\xb7x\r\n\r\nx\xb2\xa0- 2\r\n\x1a", None), expected);
    assert_starts(read(b"PK\x03\x04", None), &["the file is a workbook"]);
    assert_starts(read("# nothing\n", None), &["the file is empty"]);
}

#[test]
fn comments_and_continued_lines() {
    let file = "% a\n// b\n\\\\ c\n(* d *)\nx - 1 # e\n%3 = x - 2; # f\nx - 12\\\n34\nx &#8722; 3 // third\n";
    assert_eq!(read(file, None), ["5: x - 1", "6: x - 2", "7: x - 1234", "9: x - 3"]);
    assert_starts(
        read("   2\n1 x - 2\n 2\nx - 1\n", None),
        &["1! column 4: exponents", "3! column 2: exponents"],
    );
    assert_starts(read("Cubics\nx\n", None), &["1! 'Cubics' is not a polynomial", "2: x"]);
    assert_eq!(read("My data\npolynomial,,\n\"x - 1\",,\n", None), ["3: x - 1"]);
    assert_eq!(read("array([ 1.,  0.,\n       -2.])\n[1, 3]", Some(Descending)), ["1: x^2 - 2", "3: x + 3"]);
}

#[test]
fn blocks_of_comments_hide_what_is_in_them() {
    for (open, close) in [("(*", "*)"), ("/* old", "end */"), ("%{", "%}")] {
        assert_eq!(read(format!("x - 1\n{open}\nx - 2\n{close}\nx - 3\n"), None), ["1: x - 1", "5: x - 3"]);
    }
    assert_eq!(
        read("x - 1 /* a */\nx - 2 # see /*\nx - 3 /* b\nx */\n", None),
        ["1: x - 1", "2: x - 2", "3: x - 3"]
    );
    assert_starts(read("(* never closed\nx - 1\n", None), &["1!", "2: x - 1"]);
    assert_starts(read("-5 - 2 #1 + #1^3 &\nx - 1 #1\n", None), &["1! column 8", "2: x - 1"]);
}

#[test]
fn a_polynomial_may_take_several_lines() {
    for file in [
        "x^3 - 2*x\n  - 5\nx\n",
        "x^3 - 2*x -\n 5\nx\n",
        "-5 - 2*x\n+ x^3\nx\n",
        "x^3 - 2*x - 5\n\\end{equation}\nx\n",
    ] {
        assert_eq!(read(file, None), ["1: x^3 - 2*x - 5", "3: x"], "{file}");
    }
    assert_starts(
        read("x^2 +\nx - 1\n- x + 2\n -x + 3\n", None),
        &["1!", "2: x - 1", "3: -x + 2", "4: -x + 3"],
    );
    assert_eq!(read("ans =\n\nx^2 - 2\n\\[\nx\n\\]\n", None), ["3: x^2 - 2", "5: x"]);
    assert_starts(read("x =\nx - 1\n", None), &["1!", "2: x - 1"]);
    for file in ["[[ 1  0 -2]\n [ 1  3  0]]", "array([[1, 0, -2],\n       [1, 3, 0]], dtype=int32)"] {
        assert_eq!(read(file, Some(Descending)), ["1: x^2 - 2", "2: x^2 + 3*x"], "{file}");
    }
}

#[test]
fn a_line_that_may_go_on_from_above_gets_a_note() {
    let notes = |text: &str| {
        Document::read(&Context::new(), text.as_bytes(), ParseOptions::default()).unwrap().notes().join("; ")
    };
    assert!(notes("x^3\n− 2x - 5\n").starts_with("line 2 is taken for a new polynomial"));
    assert_eq!(notes("x^3\n-2x - 5\n\n- x + 1\n"), "");
}

#[test]
fn titles_and_numbering_are_not_polynomials() {
    for line in ["End", "Ex1", "[cubics]", "Week-3", "2024-01-05", "1/5/2024"] {
        assert_starts(read(line, None), &[&format!("1! '{line}' is not a polynomial")]);
    }
    assert_eq!(read("rate-3\nx1\nX-3\n2. x\n", None), ["1: x - 3", "2: x", "3: x - 3", "4: 2*x"]);
    assert_starts(
        read("1. x^2 - 2\n2. x^2 - 3\nx\n", None),
        &["1! '1.' may number", "2! '2.' may number", "3: x"],
    );
}

#[test]
fn other_columns_are_not_coefficients() {
    for label in ["sample", "Test ID", "poly_id", "Unnamed: 0"] {
        for names in ["x^2,x,1", "a2,a1,a0", "a,b,c"] {
            assert_eq!(
                read(format!("{label},{names}\n7,1,0,-2\n"), Some(Descending)),
                ["2: x^2 - 2"],
                "{label}"
            );
        }
    }
    for (header, order, stray) in [
        ("weight,x^2,x,1", Descending, "weight"),
        ("1,x,x^2,weight", Ascending, "weight"),
        ("n,x^2,x,1", Descending, "n"),
        ("a2,a1,a0,err", Descending, "err"),
        ("n,a,b,c", Descending, "n"),
        ("a,b,c,discriminant", Descending, "discriminant"),
        ("a,b,root1,root2", Ascending, "root1"),
        ("weight a b c", Descending, "weight"),
    ] {
        let row = if header.contains(',') { "1,2,3,4" } else { "1 2 3 4" };
        assert_starts(
            read(format!("{header}\n{row}\n"), Some(order)),
            &[&format!("line 1: the column '{stray}'")],
        );
    }
    for file in [
        "m,c,k\n1,0,-2",
        "x^2,x,offset\n1,0,-2",
        "x2,x,const\n1,0,-2",
        "a x^2,b x,c\n1,0,-2",
        "x squared,x,1\n1,0,-2",
        "a (m),b (s),c\n1,0,-2",
        "Quadratics: a, b, c\n1,0,-2",
        "quadratic,linear,constant\n1,0,-2",
        "degree 2,degree 1,degree 0\n1,0,-2",
        "a0,...\n1,0,-2",
        "name,coefficients\nfirst,1,0,-2",
        "material,a,b,c,roots\nsteel,1,0,-2,",
    ] {
        assert_eq!(read(file, Some(Descending)), ["2: x^2 - 2"], "{file}");
    }
    for file in ["\"a\",\"b\",\"c\"\n\"1\",1,0,-2", "   a  b  c\n0  1  0 -2", "a,b,c\n1,5,0,-2"] {
        assert_starts(read(file, Some(Descending)), &["2! the row has 4 cells"]);
    }
}

#[test]
fn spreadsheets_read_under_their_headings() {
    for file in [
        "Quadratics 2024\n\n1,0,-2\n1,3,0\n",
        "Table 1,,\na,b,c\n1,0,-2\n1,3,0\n,,\n",
        "sep=;\nx²;x;1\n1;0;-2;;\n1;3;0;;\n",
        "a2\ta1\ta0\n------\n1\t0\t-2\n1\t3\t0\n",
        "\n,a,b,c\n0,1,0,-2\n1,1,3,0\n",
        "\nid,x^2,x,const,notes\n7,1,0,-2,\"fine, I think\"\n8,1,3,0\n",
        "\nname a b c\nfirst 1 0 -2\nsecond 1 3 0\n",
        "name,a,b,c\n,(m),(s),(kg)\nCase #1 <b>in; bold</b>,1,0,-2\n\"two\nlines\",1,3,0\n",
        "```\n#,a2,a1,a0\n1,1,0,-2 # first\n2,1,3,0\n```\n",
        "Results by date, name and case\n\n1 0 -2\n1 3 0\n",
    ] {
        assert_eq!(read(file, Some(Descending)), ["3: x^2 - 2", "4: x^2 + 3*x"], "{file}");
    }
}

#[test]
fn doubtful_rows_are_not_guessed_at() {
    assert_starts(read("1,O,2\n1,2\n", Some(Descending)), &["1! column 3", "2: x + 2"]);
    assert_starts(read("1,2\na,b\n1,#N/A\n1,####\n", Some(Descending)), &["1: x + 2", "2!", "3!", "4!"]);
    assert_starts(read("#DIV/0!,2\n####,2\n## title\n1,2\n", Some(Descending)), &["1!", "2!", "4: x + 2"]);
    assert_starts(read("x^2,x,1\n1,0,-2\n", Some(Ascending)), &["line 1: the header shows descending"]);
    assert_starts(read("x^4,x^2,1\n1,0,-2\n", Some(Descending)), &["line 1: the column 'x^4'"]);
    assert_starts(read("x^2,x,1\n1,3,\n", Some(Descending)), &["2! the row has 2 cells"]);
    assert_starts(read("a,b,c\n1,,3\n1,2,\n", Some(Descending)), &["2! column 3", "3: x + 2"]);
    assert_starts(read("a,b\n1,5,2\n1,2\n", Some(Ascending)), &["2! the row has 3 cells", "3: 2*x + 1"]);
    assert_starts(read("name,a,b\nslip,1,O\nfine,1,2\n", Some(Descending)), &["2! column 8", "3: x + 2"]);
    assert_starts(read("by,me\nyear,2024\nb,a\n1,2\n", Some(Descending)), &["4: x + 2"]);
    assert_starts(read("a2,a1,a0\n1,0,\n", Some(Descending)), &["2! the row has 2 cells"]);
    assert_starts(read("a2,a1,a0\n1,0,2\n", Some(Ascending)), &["line 1: the header shows descending"]);
    assert_starts(read("a2,a0,a1\n1,0,2\n", Some(Descending)), &["line 1: the column 'a0'"]);
    assert_starts(
        read("my first one,1,2\n3,4\n", Some(Descending)),
        &["1! column 1: 'my' is not a number", "2: 3*x"],
    );
    assert_starts(read("1\n0\n-2\n", Some(Descending)), &["1: x^2 - 2"]);
    assert_starts(read("1,0,-2\n", None), &["1! column 1: this is a list"]);
}

#[test]
fn both_mpsolve_formats() {
    for file in [
        "! 2x^3 - 1/2\ndrq\n0\n3\n-1\n2\n0 1\n0 1\n4 2\n",
        "!\nsrf\n15\n3\n2\n0\n-5.0e-1 ! constant\n3\n2\n",
        "!\nSCQ 0 3 2  3 2 1 0 1  0 -1 2 0 1\n",
        "!\nDegree=3;\nReal;\nRational;\nMonomial;\n\n-1/2\n0\n0\n2\n",
        "!\nMonomial; Sparse; Real; Degree = 3; Precision=100;\n3 2\n0 -0.5\n",
        "!\r\nDegree=3;\r\n-0.5 0\r\n0 0\r\n0 0\r\n2 0.0\r\n",
        "!\ndrf 0 3 -0.5 0 0 2 7 7\n",
    ] {
        assert_eq!(read(file, None), ["2: 2*x^3 - 1/2"], "{file}");
    }
    for (file, cause) in [
        ("dci\n0\n1\n1 0\n1 1\n", "line 5: the coefficient of x^1 is complex"),
        ("dri\n0\n2\n1\n2\n", "line 5: the file ends"),
        ("dri\n0\n1\n1\n2,5\n", "line 5: a comma"),
        ("drq\n0\n0\n1 0\n", "line 4: a coefficient's denominator"),
        ("sri\n0\n2\n1\n3 1\n", "line 5: the power 3"),
        ("sri\n0\n99999999999999999999999\n1\n", "the polynomial would need"),
        ("Degree=1;\nSecular;\n", "line 2: the option 'Secular'"),
        ("Real;\n1 2\n", "line 1: the degree is missing"),
    ] {
        assert_starts(read(file, None), &[cause]);
    }
}
