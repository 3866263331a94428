//! Files of many polynomials.

use serde_json::json;

use crate::sturm;

#[test]
fn a_bad_line_is_reported_and_the_others_are_answered() {
    let file = "x^2 - 2\n\n# comment\nx^2 +\nx^3 - x\n";
    let run = sturm(&["count", "--file", "-", "--json"], file);
    let [first, bad, last] = &run.objects()[..] else { panic!("{run:?}") };
    assert_eq!((first, last), (&json!({"line": 1, "count": 2}), &json!({"line": 5, "count": 3})));
    assert_eq!((&bad["error"]["code"], &bad["line"], run.status), (&json!("parse"), &json!(4), 2));
    assert!(bad["error"]["message"].as_str().unwrap().starts_with("line 4, column 6: "));

    let run = sturm(&["count", "--file", "-"], file);
    assert_eq!((run.stdout.as_str(), run.status), ("line 1: x^2 - 2\n  2\nline 5: x^3 - x\n  3\n", 2));
    assert!(run.stderr.starts_with("sturm: line 4, column 6: "));
}

#[test]
fn a_limit_outranks_bad_input_in_the_exit_status() {
    assert_eq!(sturm(&["count", "--file", "-"], "x^99999999\nx +\nx\n").status, 3);
}

#[test]
fn each_polynomial_has_its_own_time() {
    let run =
        sturm(&["count", "--file", "-", "--json", "--timeout", "0.3"], "x - 3^160000000/7^90000000\nx\n");
    let answers = run.objects();
    assert_eq!(
        (&answers[0]["error"]["code"], &answers[1]["count"], run.status),
        (&json!("timeout"), &json!(1), 3)
    );
}

#[test]
fn labels_stay_text() {
    let file = "name,a,b\n\"<b>\"\"q\"\", \\u0041\u{1b}\",1,-2\n007,1,0\n";
    let answers = sturm(&["count", "--file", "-", "--coeffs", "descending", "--json"], file).objects();
    assert_eq!(
        (&answers[0]["label"], &answers[1]["label"]),
        (&json!("<b>\"q\", \\u0041\u{1b}"), &json!("007"))
    );
    assert!(!sturm(&["count", "--file", "-", "--coeffs", "descending"], file).stdout.contains('\u{1b}'));
}

#[test]
fn a_missing_file_is_named() {
    let run = sturm(&["count", "--file", "no such file", "--json"], "");
    assert_eq!((&run.objects()[0]["error"]["code"], run.status), (&json!("io"), 2));
    assert!(run.stdout.contains("no such file"));
}

#[test]
#[cfg(unix)]
fn the_name_of_a_file_is_not_a_variable() {
    let shown = crate::shell("exec 2>&1; touch polys x; sturm roots polys; sturm roots x", "named").stdout;
    assert_eq!(shown, "sturm: to read a file, write --file polys\nx = 0\n");
}
