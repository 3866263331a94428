//! Answers that are longer than the memory limit.

use super::sturm;

/// A polynomial of 80 KB whose 16 real roots are irrational.
fn long_polynomial() -> String {
    let factors: Vec<_> = [2, 3, 5, 6, 7, 8, 10, 11].iter().map(|n| format!("(x^2 - {n})")).collect();
    format!("{}(x^2 + 10^9000)", factors.join(""))
}

#[test]
fn a_long_answer_is_the_same_under_a_low_limit() {
    let (poly, file) = (long_polynomial(), format!("{}\nx^2 - 2\n", long_polynomial()));
    let condition = format!("{poly} > 0");
    for args in [
        &["roots", &poly, "--json"][..],
        &["roots", &poly, "--exact"],
        &["roots", "--file", "-", "--json"],
        &["roots", "--file", "-", "--exact"],
        &["solve", &condition, "--json"],
    ] {
        let (whole, in_parts) = (sturm(args, &file), sturm(&[args, &["--max-memory", "1M"]].concat(), &file));
        assert_eq!((whole.status, in_parts.status), (0, 0), "{}", in_parts.stderr);
        assert!(whole.stdout.len() > 1 << 20 && whole.stdout == in_parts.stdout);
    }
}

#[test]
fn a_late_failure_ends_the_object_with_the_error() {
    // The fraction has its digits at once, and the irrational root after it needs more than the limit.
    let run = sturm(&["roots", "x (x^5 - x - 1)", "--digits", "200000", "--max-memory", "1M", "--json"], "");
    let [object] = &run.objects()[..] else { panic!("one line is expected") };
    assert_eq!((run.status, object["error"]["code"].as_str()), (3, Some("limit")));
}
