//! Algebraic numbers and the questions asked about roots.

mod coefficients;
mod complex;
mod field;
mod lazy;
mod parameter;
mod signs;

use std::ops::Bound;

use fastrand::Rng;
use sturm::{Context, Pieces, Poly, Real};

fn random_poly(rng: &mut Rng, degree: usize, size: i64) -> Poly {
    let mut coeffs: Vec<i64> = (0..degree).map(|_| rng.i64(-size..=size)).collect();
    coeffs.push(rng.i64(1..=size) * if rng.bool() { 1 } else { -1 });
    Poly::from_i64(&Context::new(), &coeffs).unwrap()
}

/// A root of a small polynomial, which is often reducible: some are fractions in disguise, and some are 0.
fn random_real(rng: &mut Rng, most_degree: usize) -> Real {
    loop {
        let degree = rng.usize(1..=most_degree);
        let roots = random_poly(rng, degree, 6).roots(&Context::new(), ..).unwrap();
        if !roots.is_empty() {
            return roots.get(rng.usize(..roots.len())).unwrap();
        }
    }
}

/// Pieces as text, such as `(-inf, 1.41] [2, 2]`, with what `label` says of each value.
fn shown<T>(pieces: &Pieces<T>, label: impl Fn(&T) -> String) -> String {
    let number = |x: &Real| ((x.to_f64(&Context::new()).unwrap() * 100.0).round() / 100.0).to_string();
    let each = pieces.as_slice().iter().map(|piece| {
        let lo = match &piece.lo {
            Bound::Included(x) => format!("[{}", number(x)),
            Bound::Excluded(x) => format!("({}", number(x)),
            Bound::Unbounded => "(-inf".to_owned(),
        };
        let hi = match &piece.hi {
            Bound::Included(x) => format!("{}]", number(x)),
            Bound::Excluded(x) => format!("{})", number(x)),
            Bound::Unbounded => "inf)".to_owned(),
        };
        format!("{lo}, {hi}{}", label(&piece.value))
    });
    each.collect::<Vec<_>>().join(" ")
}

/// The finite ends of all the pieces.
fn ends<T>(pieces: &Pieces<T>) -> Vec<Real> {
    let bounds = pieces.as_slice().iter().flat_map(|piece| [&piece.lo, &piece.hi]);
    bounds
        .filter_map(|end| match end {
            Bound::Included(x) | Bound::Excluded(x) => Some(x.clone()),
            Bound::Unbounded => None,
        })
        .collect()
}
