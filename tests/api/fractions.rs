//! Fractions printed over a bar.

use sturm::{Context, Document, Error, Expression, ParseOptions, Poly, Real, Result};

/// Values that tell small quotients apart.
fn values(read: Result<Expression>) -> Result<Vec<Real>> {
    let read = read?;
    [7, 11, -13].iter().map(|&x| read.eval(&Context::new(), &x.into())).collect()
}

fn parse(text: &str) -> Result<Expression> {
    Expression::parse(&Context::new(), text, ParseOptions::default())
}

const PRINTED: &[(&str, &str)] = &[
    ("  1\n-----\ns - 3", "1/(s - 3)"),
    ("1\n-\ns", "1/s"),
    ("10\r\n--\r\ns\r\n", "10/s"),
    ("s^2 + 2s + 1\n---\ns - 3", "(s + 1)^2/(s - 3)"),
    // MATLAB, Octave, python-control and Scilab.
    (
        "sys =\n \n    2 s + 1\n  -----------\n  s^2 + s + 4\n \nContinuous-time transfer function.\n",
        "(2s+1)/(s^2+s+4)",
    ),
    (
        "T =\n \n   2 (z+1)\n  ---------\n  z (z-0.5)\n \nSample time: 0.1 seconds\nDiscrete-time zero/pole/gain model.",
        "2(z+1)/z/(z-0.5)",
    ),
    (
        "Transfer function 'g' from input 'u1' to output ...\n\n        1  \n y1:  -----\n      s - 3\n\nContinuous-time model.",
        "1/(s-3)",
    ),
    (
        "<TransferFunction>: sys[0]\nInputs (1): ['u[0]']\nOutputs (1): ['y[0]']\n\n\n  z\n-----\nz - 3\n\ndt = 0.1\n",
        "z/(z-3)",
    ),
    (" G  = \n\n     1 + 2s   \n   ---------  \n            2 \n   4 + s + s  \n", "(1+2s)/(4+s+s^2)"),
    ("   1 +2s   \n  -------  \n  4 +s +s²", "(1+2s)/(4+s+s^2)"),
    // SymPy, Maple and Maxima.
    (" 2    \nx  - 1\n──────\nx + 2 ", "(x^2-1)/(x+2)"),
    ("  1       2  \n───── + ─────\nx + 1   x - 1", "1/(x+1) + 2/(x-1)"),
    ("   2⋅x    \n──────────\n  ⎛ 2    ⎞\n3⋅⎝x  + 1⎠", "2x/3/(x^2+1)"),
    ("    3    \n─────────\n        2\n⎛ 2    ⎞ \n⎝x  + 1⎠ ", "3/(x^2+1)^2"),
    ("    3    \n---------\n        2\n/ 2    \\ \n\\x  + 1/ ", "3/(x^2+1)^2"),
    ("  /    1\\\nx*|1 + -|\n  \\    x/", "x + 1"),
    ("      2    \n 3   x    1\nx  - -- + -\n     2    x", "x^3 - x^2/2 + 1/x"),
    ("  1  \n─────\n    1\n1 + ─\n    x", "x/(x+1)"),
    ("           s + 1\n     G := --------\n                 2\n          (s + 2)", "(s+1)/(s+2)^2"),
    (
        "                2\n               x  - 1\n(%o1)        - ------\n               x + 2",
        "(1-x^2)/(x+2)",
    ),
];

#[test]
fn a_fraction_over_a_bar_is_a_quotient() {
    for (text, value) in PRINTED {
        assert_eq!(values(parse(text)), Ok(values(parse(value)).unwrap()), "{text}");
        assert!(Poly::parse(&Context::new(), text).is_err(), "{text}");
    }
    for bar in "-_=~—–−―─━═‾¯⎯".chars() {
        let text = format!("x + 1\n{}\nx - 3", bar.to_string().repeat(5));
        assert_eq!(values(parse(&text)), values(parse("(x + 1)/(x - 3)")), "{text}");
    }
}

#[test]
fn a_file_keeps_the_lines_of_a_fraction_together() {
    let ctx = Context::new();
    for (text, value) in PRINTED {
        let file = format!("x - 1\n{text}\nx^2 - 2\n{text}");
        let document = Document::read(&ctx, file.as_bytes(), ParseOptions::default()).unwrap();
        let found: Vec<_> = document.entries().iter().map(|entry| values(entry.parse(&ctx))).collect();
        assert_eq!(found, ["x - 1", value, "x^2 - 2", value].map(|text| values(parse(text))), "{file}");
    }
    let raised = Document::read(&ctx, "      2\n- 18⋅x  - 9".as_bytes(), ParseOptions::default()).unwrap();
    assert!(matches!(raised.entries(), [only] if only.parse(&ctx).is_err()));
    let titled = Document::read(&ctx, b"Cubics\n------\nx^3 - 2\n", ParseOptions::default()).unwrap();
    assert_eq!(values(titled.entries()[2].parse(&ctx)), values(parse("x^3 - 2")));
}

#[test]
fn any_other_run_of_signs_is_refused() {
    for text in [
        "1 ----- s - 3",
        "1-----s",
        "x +++ 1",
        "x - - - - 3",
        "----- s - 3",
        "-----\ns - 3",
        "s + 1\n-----",
        "1\n---\nx\n---\n2",
        "x^2\nx + 1\n-----\nx - 3",
        "    x + 100\n2 + ---\n     x",
    ] {
        let outcome = parse(text).map(drop);
        assert!(matches!(&outcome, Err(Error::Parse(cause)) if cause.contains("bar")), "{text}: {outcome:?}");
    }
    for (text, value) in
        [("x - -2", "x + 2"), ("x^2\n-\n2", "x^2 - 2"), ("x^3 + x\n  - 5 x\n  + 1", "x^3 - 4x + 1")]
    {
        assert_eq!(values(parse(text)), values(parse(value)), "{text}");
    }
}
