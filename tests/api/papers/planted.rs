//! What the tests of the papers' methods share: polynomials with planted roots, and ranges around those.

use std::ops::Bound;

use fastrand::Rng;
use sturm::{BigRational, Context, Poly, Real};

use crate::common::{poly, real};

pub type Range = (Bound<Real>, Bound<Real>);

pub fn polys(texts: &[&str]) -> Vec<Poly> {
    texts.iter().map(|text| poly(text)).collect()
}

pub fn range(text: &str) -> Range {
    sturm::parse_interval(&Context::new(), text).unwrap()
}

pub fn ratio(numer: i64, denom: i64) -> BigRational {
    BigRational::new(numer.into(), denom.into())
}

/// Small coefficients, half of them zero, so that chains have gaps and signs vanish.
pub fn gappy(rng: &mut Rng, degree: usize) -> Poly {
    let mut coeffs: Vec<i64> = (0..degree).map(|_| if rng.bool() { rng.i64(-4..=4) } else { 0 }).collect();
    coeffs.push([-3, -1, 1, 1, 2][rng.usize(0..5)]);
    Poly::from_i64(&Context::new(), &coeffs).unwrap()
}

/// Numbers in ascending order, with the factor that plants each. ±√2 share theirs.
const SITES: [(&str, &str); 11] = [
    ("-3", "x + 3"),
    ("-3/2", "x + 3/2"),
    ("root(x^2 - 2, 1)", "x^2 - 2"),
    ("-1", "x + 1"),
    ("0", "x"),
    ("1/3", "3x - 1"),
    ("1", "1 - x"),
    ("root(x^2 - 2, 2)", "1"),
    ("10/7", "7x - 10"),
    ("2", "x - 2"),
    ("40", "x - 40"),
];

/// A polynomial whose real roots are all known.
pub struct Planted {
    pub poly: Poly,
    /// Every site, with its multiplicity, which may be 0.
    pub sites: Vec<(Real, usize)>,
    pub complex_pairs: usize,
}

impl Planted {
    pub fn new(rng: &mut Rng) -> Self {
        let mut times = SITES.map(|_| [0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 2, 3][rng.usize(0..12)]);
        times[7] = times[2];
        let mut text = ["1", "-2", "3/5"][rng.usize(0..3)].to_owned();
        SITES.iter().zip(times).for_each(|((_, factor), times)| text += &format!("*({factor})^{times}"));
        let complex_pairs = rng.usize(0..3);
        for _ in 0..complex_pairs {
            text += &format!("*((x + {})^2 + 1/{})", rng.i32(-2..=2), rng.u32(1..4).pow(3));
        }
        let sites = SITES.iter().zip(times).map(|((site, _), times)| (real(site), times)).collect();
        Self { poly: poly(&text), sites, complex_pairs }
    }

    /// A range that ends at sites or at infinity, and the multiplicity of each root in it.
    pub fn range(&self, rng: &mut Rng) -> (Range, Vec<usize>) {
        let (a, b) = (rng.usize(0..SITES.len()), rng.usize(0..SITES.len()));
        let (a, b) = (a.min(b), a.max(b));
        let (lo, first) = match rng.u8(0..5) {
            0 => (Bound::Unbounded, 0),
            1 | 2 => (Bound::Included(self.sites[a].0.clone()), a),
            _ => (Bound::Excluded(self.sites[a].0.clone()), a + 1),
        };
        let (hi, past) = match rng.u8(0..5) {
            0 => (Bound::Unbounded, SITES.len()),
            1 | 2 => (Bound::Included(self.sites[b].0.clone()), b + 1),
            _ => (Bound::Excluded(self.sites[b].0.clone()), b),
        };
        ((lo, hi), (first..past).map(|i| self.sites[i].1).filter(|&times| times > 0).collect())
    }
}
