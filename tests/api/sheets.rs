//! Lists and files as spreadsheets, notebooks, source code and MPSolve have them.

use sturm::CoefficientOrder::Descending;
use sturm::{Context, Document, Expression, ParseOptions, Result, parse_interval_with};

fn options(decimal_comma: bool) -> ParseOptions {
    let mut options = ParseOptions::default();
    (options.coefficients, options.decimal_comma) = (Some(Descending), decimal_comma);
    options
}

/// The polynomial, or the message after a `!`.
fn shown(read: Result<Expression>) -> String {
    let ctx = Context::new();
    read.and_then(|read| read.to_poly(&ctx)?.to_text(&ctx)).unwrap_or_else(|error| format!("! {error}"))
}

fn list(text: &str, decimal_comma: bool) -> String {
    shown(Expression::parse(&Context::new(), text, options(decimal_comma)))
}

fn file(text: &str, decimal_comma: bool) -> String {
    let ctx = Context::new();
    match Document::read(&ctx, text.as_bytes(), options(decimal_comma)) {
        Ok(file) => {
            file.entries().iter().map(|entry| shown(entry.parse(&ctx))).collect::<Vec<_>>().join("; ")
        }
        Err(error) => format!("! {error}"),
    }
}

#[track_caller]
fn assert_refused(found: String, cause: &str) {
    assert!(found.starts_with('!') && found.contains(cause), "{found:?} does not say {cause:?}");
}

#[test]
fn a_list_that_is_only_arithmetic_is_refused() {
    for text in
        ["[-500]+[120.5]*6", "1-3-2", "[1-3-2]", "[1]*5", "1/2/3", "-500, [120.5]*6", "[-5] +[1]*6", "[1][2]"]
    {
        assert_refused(list(text, false), "not a list");
        assert_refused(file(text, false), "not a list");
    }
    for (text, value) in [("-7/2", "-7/2"), ("[Fraction(1, 2)]", "1/2"), ("1-3, 2*2", "-2*x + 4")] {
        assert_eq!(list(text, false), value);
    }
}

#[test]
fn arrays_read_as_source_code_declares_them() {
    for text in [
        "double c[3] = { 1, 0, -2 };",
        "static const float c[] = {1.0f, 0.f, -2e0F,};",
        "long c[N] = {\n    1L, // x^2\n    0L,\n    -2L\n};",
        "std::array<double, 3> c{1.0, 0.0, -2.0};",
        "double[] c = {1, 0, -4.0/2};",
        "{1.0f, 0.0f, -2.0f}",
        "&[1.0, 0.0, -2.0]",
        "vec![1_i64, 0, -2]",
        "let mut c: Vec<f64> = vec![1f64, 0.0, -2.0];",
        "const C: [f64; 3] = [\n    1.0,\n    0.0,\n    -2.0,\n];",
        "pub static C: &[i32] = &[1, 0, -2];",
        "Out[3]: \narray([ 1.,  0.,\n       -2.])",
        "Out[3]: array([ 1.,  0.,\n       -2.])",
    ] {
        assert_eq!(file(text, false), "x^2 - 2", "{text}");
        assert_eq!(list(&text.replace("// x^2", ""), false), "x^2 - 2", "{text}");
    }
    assert_refused(list("double c[5] = {1, 0, -2};", false), "declared with 5");
    assert_refused(list("vec![1.0; 3]", false), "repeats");
    assert_refused(list("double c[] = {1/2, 1};", false), "round");
    assert_refused(list("int c[] = {010, 1};", false), "octal");
}

#[test]
fn one_column_is_one_polynomial() {
    for text in [
        "1\n0\n-2\n",
        "Cash flow\r\n1\r\n0\r\n−2\r\n\r\n",
        "My data\n\ncoefficient\n\"1\"\n\"0\"\n\"-2\"\n",
        "a;;\n1;;\n0;;\n-4/2;;\n",
        "1,\n# none\n0,\n-2\n",
        "1\n\n0\n\n-2\n",
        "[[ 1]\n [ 0]\n [-2]]",
        "p =\n\n     1\n     0\n    -2\n",
    ] {
        assert_eq!(file(text, false), "x^2 - 2", "{text}");
    }
    assert_eq!(file("c\n1,5\n-2\n0,25\n", true), "3/2*x^2 - 2*x + 1/4");
    assert_refused(file("c\n1\nO\n-2\n", false), "line 3, column 1: 'O' is not a number");
    assert_refused(file("1\n0\n\n-2\n", false), "line 3: an empty line");
    for text in
        ["c\nn/a\n0\n-2\n", "c\nabout 1\n0\n-2\n", "c\n\"\"\n0\n-2\n", "c\n1\n0\n\"\"\n", "1\n0\n1,700.25\n"]
    {
        assert_refused(file(text, false), "line");
    }
    assert_eq!(file("c,note\n1,lead\n0,\n-2,end\n", false), "x^2 - 2");
    assert_refused(file("1\n(5)\n-2\n", false), "negative");
    assert_refused(file("-1,200\n400\n700\n", false), "line 1: a comma");
    assert_refused(file("degree,c\n5,1\n0,-2\n", false), "every line has one number");
}

#[test]
fn a_cell_that_rules_out_thousands_shows_decimal_commas() {
    for (text, value) in [
        ("a;b\r\n2,5;-1,250\r\n", "5/2*x - 5/4"),
        ("1\t-1,500\n0,125\t1\n", "x - 3/2; 1/8*x + 1"),
        ("name;a;b\nfirst;1,5;2,5E+01\n", "3/2*x + 25"),
        ("1.234,5;1.000.000\n", "2469/2*x + 1000000"),
        ("\"1,5\";\"2\"\n2,5;;\n1,0,-2\n", "3/2*x + 2; 5/2; x^2 - 2"),
    ] {
        assert_eq!(file(text, false), value, "{text}");
    }
    for text in ["1;0;-2,500\n", "1,25;0.5;2,500\n", "1;1,234,567\n", "name,a,b\nfirst,\"1,5\",\"2,5\"\n"] {
        assert_refused(file(text, false), "comma");
    }
    assert_eq!(file("name,list\n7,\"1,0,-2\"\n", false), "x^2 - 2");
    assert_refused(file("1,5;2.500\n", false), "thousands");
}

#[test]
fn decimal_commas_may_be_stated() {
    for text in ["1;-2,500", "1,0 -2,5", "[1, -2,5]", "\"1,0\",\"-2,5\"", "1,\"-2,5\""] {
        assert_eq!([list(text, true), file(text, true)], ["x - 5/2"; 2], "{text}");
    }
    assert_eq!(file("name,a,b\nfirst,\"1,5\",2\nsecond,1,2\n", true), "3/2*x + 2; x + 2");
    for text in ["1,0,-2", "1,2,3", "1,-2"] {
        assert_refused(list(text, true), "both");
    }
    let (ctx, mut options) = (Context::new(), options(true));
    options.coefficients = None;
    assert_eq!(shown(Expression::parse(&ctx, "0,5x - root(x - 1,5, 1),", options)), "1/2*x - 3/2");
    for text in ["[0,0; 1,0]", "[0,0, 1]", "[0,1]"] {
        assert_eq!(parse_interval_with(&ctx, text, options), sturm::parse_interval(&ctx, "[0,1]"), "{text}");
    }
}

/// Each value is that of the roots which MPSolve 3.2 prints.
#[test]
fn pol_files_read_as_in_mpsolve() {
    for (text, value) in [
        ("drf\n-1\n1\n-2@1\n1\n", "x - 20"),
        ("drf\n0\n1\n-2.5@-1\n1\n", "x - 1/4"),
        ("dri\n0\n1\n1/-2\n1\n", "x - 1/2"),
        ("Degree=1;\nReal;\nRational;\n-1/-2\n1\n", "x + 1/2"),
        ("sri\n0\n2\n5\n0 -4\n2 1\n", "x^2 - 4"),
        ("sri\n0\n2\n-1\n0 -4\n2 1\n", "x^2 - 4"),
        ("Degree=1;\nReal; Dense;\n-2\n1\n", "x - 2"),
    ] {
        assert_eq!(file(text, false), value, "{text}");
    }
    assert_eq!(file("sri\n0\n2\n2\n0 -4\n2 1\n3 1\nend 4 2\n", false), "x^2 - 4");
    for (text, cause) in [
        ("sri\n0\n2\n2\n0 -6\n1 1\n2 1\n", "line 7: the term in x^2"),
        ("scq\n0\n2\n1\n2 1 1 0 1\n3 1 1 0 1\n0 1 1 0 1\n", "line 7: the term in x^0"),
        ("sri\n0\n2\n3\n0 -6\n1 1\n", "the file ends"),
        ("Degree=1; Real;\n-2 0\n1 0\n", "line 1: MPSolve reads one option a line"),
        ("Degree=1; Real;\n-2 1\n1 3\n", "one option a line"),
        ("Degree=2;\nReal; Sparse;\n2 1\n0 -4\n", "one option a line"),
        ("Degree=1;\nReal; -2\n1\n3\n", "one option a line"),
    ] {
        assert_refused(file(text, false), cause);
    }
}
