//! Time and peak memory of reading long text, at one size and at ten times that: `cargo bench --bench text`.
//!
//! With `-- --quick` the sizes are a hundredth.

#[path = "../tests/support/counting.rs"]
mod counting;

use std::time::Instant;

use fastrand::Rng;
use sturm::{CoefficientOrder, Context, Expression, ParseOptions};

const SIZES: [usize; 2] = [100_000, 1_000_000];

/// Each form's name, its text, and the degree that it must have.
fn forms(n: usize) -> Vec<(&'static str, String, usize)> {
    let mut rng = Rng::with_seed(1);
    let mut powers: Vec<usize> = (0..=n).collect();
    let mut digits = |len: usize| (0..len).map(|_| rng.char('1'..='9')).collect::<String>();
    let descending = powers.iter().rev().map(|k| format!(" + {}*x^{k}", digits(9))).collect();
    Rng::with_seed(2).shuffle(&mut powers);
    vec![
        ("n terms, descending", descending, n),
        (
            "n terms, shuffled decimals",
            powers.iter().map(|k| format!(" - 0.{}x^{k}", digits(12))).collect(),
            n,
        ),
        ("n like terms", "+x+1".repeat(n / 2), 1),
        ("Horner form, n brackets", format!("{}1{}", "(".repeat(n), "*x+1)".repeat(n)), n),
        ("list of n numbers", (0..=n).map(|_| digits(9) + ",").collect(), n),
        ("integer of 10n digits", format!("x - {}", digits(10 * n)), 1),
        ("decimal of 10n digits", format!("x - 0.{}5", digits(10 * n)), 1),
        ("fraction of n digits", format!("x - {}/{}", digits(n / 2), digits(n / 2)), 1),
    ]
}

fn measure(name: &str, text: &str, degree: usize) -> String {
    let (ctx, mut options) = (Context::new(), ParseOptions::default());
    options.coefficients = name.starts_with("list").then_some(CoefficientOrder::Ascending);
    let seconds = || {
        let start = Instant::now();
        let poly = Expression::parse(&ctx, text, options).unwrap().to_poly(&ctx).unwrap();
        assert_eq!(poly.degree(), Some(degree));
        start.elapsed().as_secs_f64()
    };
    let milliseconds = 1e3 * (0..3).map(|_| seconds()).fold(f64::INFINITY, f64::min);
    format!("{milliseconds:.0} ms, {:.0} MB", counting::with_peak_bytes(seconds).1 as f64 / 1e6)
}

fn main() {
    let is_quick = std::env::args().any(|word| word == "--quick");
    let [short, long] = SIZES.map(|size| if is_quick { size / 100 } else { size });
    println!("| text | n = {short} | n = {long} |\n|---|--:|--:|");
    for (usual, long) in forms(short).into_iter().zip(forms(long)) {
        let [first, second] = [&usual, &long].map(|(name, text, degree)| measure(name, text, *degree));
        println!("| {} | {first} | {second} |", usual.0);
    }
}
