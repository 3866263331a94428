//! Seeded polynomials and intervals, most of them made to defeat a floating-point solver.

use fastrand::Rng;

use crate::arith::dyadic::Dyadic;
use crate::doubles::FloatRange;
use crate::float::{decode, pow2};

/// Makes the coefficients of a polynomial of at most this degree.
type CoeffFamily = fn(&mut Rng, usize) -> Vec<f64>;

/// Those that keep to moderate exponents come first.
pub const FAMILIES: [(&str, CoeffFamily); 13] = [
    ("uniform", uniform),
    ("all real", all_real),
    ("nearly multiple", nearly_multiple),
    ("distant cluster", distant_cluster),
    ("small integers", small_integers),
    ("exactly multiple", exactly_multiple),
    ("flat derivative", flat_derivative),
    ("split multiple", split_multiple),
    ("near a tie", near_tie),
    ("tiny lead", tiny_lead),
    ("mixed exponents", mixed_exponents),
    ("rescaled", rescaled),
    ("extreme values", extreme_values),
];
const MODERATE: usize = 10;

fn signed(rng: &mut Rng) -> f64 {
    (rng.f64() - rng.f64()) * (1.0 + rng.f64()) / 2.0
}

fn times(p: &[f64], factor: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; p.len() + factor.len() - 1];
    for (i, a) in p.iter().enumerate() {
        factor.iter().enumerate().for_each(|(j, b)| product[i + j] += a * b);
    }
    product
}

fn with_roots(p: Vec<f64>, roots: impl Iterator<Item = f64>) -> Vec<f64> {
    roots.fold(p, |p, root| times(&p, &[-root, 1.0]))
}

pub fn exact_value(p: &[f64], x: &Dyadic) -> Dyadic {
    p.iter().rev().fold(Dyadic::ZERO, |sum, &c| &(&sum * x) + &Dyadic::from_f64(c))
}

fn uniform(rng: &mut Rng, degree: usize) -> Vec<f64> {
    (0..=degree).map(|_| 2.0 * rng.f64() - 1.0).collect()
}

fn all_real(rng: &mut Rng, degree: usize) -> Vec<f64> {
    with_roots(vec![1.0], (0..degree).map(|_| 3.0 * signed(rng)))
}

fn nearly_multiple(rng: &mut Rng, degree: usize) -> Vec<f64> {
    let (count, centre, spread) = (rng.usize(2..5).min(degree), 3.0 * signed(rng), pow2(-rng.i64(10..60)));
    with_roots(uniform(rng, degree - count), (0..count).map(|_| centre + spread * signed(rng)))
}

fn distant_cluster(rng: &mut Rng, degree: usize) -> Vec<f64> {
    let centre = signed(rng) * pow2(rng.i64(0..20));
    with_roots(vec![signed(rng)], (0..degree).map(|_| centre + signed(rng)))
}

fn small_integers(rng: &mut Rng, degree: usize) -> Vec<f64> {
    let (most, density) = (rng.i32(1..10), 0.2 + rng.f64());
    (0..=degree).map(|_| if rng.f64() < density { rng.i32(-most..=most).into() } else { 0.0 }).collect()
}

fn exactly_multiple(rng: &mut Rng, degree: usize) -> Vec<f64> {
    let mut p = vec![1.0];
    while p.len() <= degree {
        let factor_degree = if p.len() < degree && rng.u8(..4) == 0 { 2 } else { 1 };
        let mut factor: Vec<f64> = (0..factor_degree).map(|_| rng.i32(-5..=5).into()).collect();
        factor.push(rng.i32(1..=4).into());
        for _ in 0..rng.usize(1..5).min((degree + 1 - p.len()) / factor_degree) {
            p = times(&p, &factor);
        }
    }
    p
}

/// Multiple roots in the derivatives only.
fn flat_derivative(rng: &mut Rng, degree: usize) -> Vec<f64> {
    let mut p = exactly_multiple(rng, degree);
    p[rng.usize(..degree.min(3))] += signed(rng) * pow2(-rng.i64(0..40));
    p
}

/// Multiple roots, pulled apart or off the line by far less than a rounding of the other coefficients could.
fn split_multiple(rng: &mut Rng, degree: usize) -> Vec<f64> {
    let mut p = exactly_multiple(rng, degree - 1);
    p.insert(0, signed(rng) * pow2(-rng.i64(20..160)));
    p
}

/// A root within about 2⁻¹⁰⁶ of a double or of the midpoint of two, or somewhat further.
pub fn near_tie(rng: &mut Rng, degree: usize) -> Vec<f64> {
    let (mantissa, exponent) = decode(2.0 * signed(rng));
    let target = Dyadic::small(2 * mantissa + i64::from(rng.u8(..4) > 0), exponent - 1);
    let mut p = uniform(rng, degree);
    // Each of the two lowest coefficients cancels 53 bits of the value.
    for i in (0..degree.min(2)).rev() {
        p[i] = 0.0;
        p[i] = -exact_value(&p[i..], &target).to_f64();
    }
    p[0] *= 1.0 + signed(rng) * pow2(-rng.i64(40..60));
    p
}

fn tiny_lead(rng: &mut Rng, degree: usize) -> Vec<f64> {
    let mut p = uniform(rng, degree);
    let shrink = pow2(-rng.i64(10..70));
    p.iter_mut().rev().take(rng.usize(1..3)).for_each(|c| *c *= shrink);
    p
}

fn scaled(x: f64, exponent: i64) -> f64 {
    Dyadic::from_f64(x).scaled(exponent).to_f64().clamp(f64::MIN, f64::MAX)
}

fn mixed_exponents(rng: &mut Rng, degree: usize) -> Vec<f64> {
    let range = [10, 40, 150, 1080][rng.usize(..4)];
    (0..=degree).map(|_| scaled(signed(rng), rng.i64(-range..range))).collect()
}

/// Another family, with the variable or the values scaled to the edge of overflow or underflow.
fn rescaled(rng: &mut Rng, degree: usize) -> Vec<f64> {
    let p = FAMILIES[rng.usize(..MODERATE)].1(rng, degree);
    let mut edge = || match rng.u8(..4) {
        0 => rng.i64(-1075..-850),
        1 => rng.i64(950..1024),
        _ => rng.i64(-250..250),
    };
    let (constant, lead) = (edge(), edge());
    let slope = (lead - constant) / degree as i64;
    (0..).zip(p).map(|(i, c)| scaled(c, constant + i * slope)).collect()
}

fn extreme_values(rng: &mut Rng, degree: usize) -> Vec<f64> {
    let values = [0.0, 0.0, 5e-324, 1.5e-323, f64::MIN_POSITIVE, 0.5, 1.0, 2.0, 3.0, pow2(1023), f64::MAX];
    (0..=degree).map(|_| values[rng.usize(..values.len())].copysign(signed(rng))).collect()
}

/// An interval whose ends are often at or beside the given roots.
pub fn span(rng: &mut Rng, roots: &[f64]) -> FloatRange {
    let mut end = |infinity: f64| match (rng.u8(..10), rng.choice(roots).copied()) {
        (0..=2, Some(root)) => [root, root, root.next_up(), root.next_down()][rng.usize(..4)],
        (3, Some(root)) => root * (1.0 + signed(rng) * pow2(-rng.i64(0..50))),
        (4, _) => [0.0, -0.0, 1.0, -1.0, 0.5, 2.0, 5e-324, -infinity][rng.usize(..8)],
        (5, _) => 10.0_f64.copysign(infinity),
        _ => infinity,
    };
    let (a, b) = (end(f64::NEG_INFINITY), end(f64::INFINITY));
    let (lo, hi) = if a <= b { (a, b) } else { (b, a) };
    FloatRange::new(lo, hi, rng.u8(..4) == 0, rng.u8(..4) == 0).unwrap()
}
