//! High degrees, many digits and several threads: `cargo bench --bench scale`. It prints a Markdown table.
//!
//! With `-- --quick` it makes one round, and leaves out the highest degrees.

#[path = "../tests/support/counting.rs"]
mod counting;

use std::time::{Duration, Instant};

use fastrand::Rng;
use sturm::{BigInt, BigRational, Context, Poly, Real, Roots};

const ROUNDS: usize = 100;

fn is_quick() -> bool {
    std::env::args().any(|word| word == "--quick")
}

/// Prints the best time of each job and the peak of the memory that it allocates, and returns the answers. The jobs
/// take turns, so that they meet the same noise.
fn rows<T, const N: usize>(names: [String; N], job: impl Fn(usize) -> T) -> [T; N] {
    let mut best = [Duration::MAX; N];
    for i in (0..if is_quick() { 1 } else { ROUNDS }).flat_map(|_| 0..N) {
        let start = Instant::now();
        std::hint::black_box(job(i));
        best[i] = best[i].min(start.elapsed());
    }
    std::array::from_fn(|i| {
        let (answer, peak) = counting::with_peak_bytes(|| job(i));
        println!("| {} | {:.2} ms | {:.2} MB |", names[i], best[i].as_secs_f64() * 1e3, peak as f64 / 1e6);
        answer
    })
}

fn intervals(roots: &Roots) -> Vec<(BigRational, BigRational)> {
    (0..roots.len()).map(|i| roots.interval(i).unwrap()).collect()
}

fn main() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(1));
    println!("| job | time | peak memory |\n|---|--:|--:|");
    for degree in [10_000, 100_000, 1_000_000].into_iter().take(if is_quick() { 1 } else { 3 }) {
        let coeffs: Vec<i64> = (0..=degree).map(|_| rng.i64(-(1 << 32)..1 << 32)).collect();
        let poly = Poly::from_i64(&ctx, &coeffs).unwrap();
        let [roots] =
            rows([format!("isolate, random 32-bit, degree {degree}")], |_| poly.roots(&ctx, ..).unwrap());
        assert_eq!(roots.len() % 2, degree % 2);
        for (lo, hi) in intervals(&roots) {
            assert_eq!(
                [lo, hi].map(|end| poly.sign_at(&ctx, &end.into()).unwrap()).iter().product::<i8>(),
                -1
            );
        }
    }

    let cubic = Poly::from_i64(&ctx, &[-5, -2, 0, 1]).unwrap();
    let [digits] = rows(["100,000 digits of the root of x³ − 2x − 5".into()], |_| {
        Real::root_of(&ctx, &cubic, 1).unwrap().to_decimal(&ctx, 100_000).unwrap()
    });
    let (scaled, one): (BigInt, _) = (digits.replace('.', "").parse().unwrap(), BigInt::from(10).pow(99_999));
    let [below, above] = [-1, 1]
        .map(|side| 2 * &scaled + side)
        .map(|x: BigInt| x.pow(3) - 8 * &x * &one * &one - 40 * one.pow(3));
    assert!(below < BigInt::ZERO && above > BigInt::ZERO);

    let [fraction] = rows(["10,000 terms of its continued fraction".into()], |_| {
        Real::root_of(&ctx, &cubic, 1).unwrap().continued_fraction(&ctx, 10_000).unwrap()
    });
    let sign = |i| cubic.sign_at(&ctx, &fraction.convergent(&ctx, i).unwrap().into()).unwrap();
    assert_eq!([sign(9_998), sign(9_999)], [-1, 1]);

    let scattered =
        (0..600).map(|k| format!("(1000x - {})", 1000 + 150 * k + rng.u32(..140))).collect::<String>()
            + " + 1";
    let [x, mut previous, mut chebyshev] = ["2x", "1", "x"].map(|text| Poly::parse(&ctx, text).unwrap());
    for _ in 1..600 {
        let next = x.mul(&ctx, &chebyshev).unwrap().sub(&ctx, &previous).unwrap();
        previous = std::mem::replace(&mut chebyshev, next);
    }
    for (name, poly) in [
        ("600 scattered real roots", Poly::parse(&ctx, &scattered).unwrap()),
        ("Chebyshev's T₆₀₀", chebyshev),
    ] {
        let names = ["one thread", "two threads"].map(|label| format!("isolate, {name}, {label}"));
        let answers = rows(names, |extra_threads| {
            let mut ctx = Context::new();
            ctx.set_threads(1 + extra_threads);
            poly.roots(&ctx, ..).unwrap()
        });
        let [alone, together] = answers.each_ref().map(intervals);
        assert!(alone.len() == 600 && alone == together);
    }
}
