//! Counting, isolating and rounding, on planted roots.

use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use fastrand::Rng;
use sturm::{BigInt, BigRational, Context, Error, Method, Poly, Real};

use crate::common::{poly, real};

const METHODS: [Method; 4] = [Method::Auto, Method::Descartes, Method::Sturm, Method::ContinuedFraction];

/// Ascending numbers, each with a polynomial whose only real roots are it and perhaps its negative.
const PLANTS: [(&str, &str); 9] = [
    ("-sqrt(2)", "x^2 - 2"),
    ("-1", "x + 1"),
    ("0", "x"),
    ("1/3", "3x - 1"),
    ("1/3 + 10^-40", "3*10^40 x - 10^40 - 3"),
    ("1/2", "2x - 1"),
    ("root(x^3 - 2, 1)", "x^3 - 2"),
    ("sqrt(2)", "x^2 - 2"),
    ("10^30", "x - 10^30"),
];

#[test]
fn every_method_finds_the_planted_roots_of_every_kind_of_interval() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(1));
    let numbers = PLANTS.map(|(number, _)| real(number));
    for _ in 0..120 {
        let mut times = [(); 9].map(|()| rng.usize(..6).saturating_sub(2));
        times[0] = times[7];
        let factors = (1..9).map(|i| format!("({})^{}", PLANTS[i].1, times[i]));
        let p = poly(&format!("(x^2 + x + {}){}", rng.u8(1..9), factors.collect::<String>()));
        let mut places = [rng.usize(..9), rng.usize(..9)];
        places.sort();
        let [lo, hi] =
            places.map(|i| [Unbounded, Included(&numbers[i]), Excluded(&numbers[i])][rng.usize(..3)]);
        let range: (Bound<&Real>, Bound<&Real>) = (lo, hi);
        let inside =
            |(number, times): &(Real, usize)| *times > 0 && RangeBounds::<Real>::contains(&range, number);
        let expected: Vec<_> = numbers.iter().cloned().zip(times).filter(inside).collect();

        assert_eq!(p.count_roots(&ctx, range), Ok(expected.len()));
        assert_eq!(
            p.count_roots_with_multiplicity(&ctx, range),
            Ok(expected.iter().map(|root| root.1).sum())
        );
        for method in METHODS {
            let roots = p.roots_by(&ctx, range, method).unwrap();
            assert_eq!(roots.iter().collect::<Vec<_>>(), expected, "{method:?}");
            for (i, (root, _)) in expected.iter().enumerate() {
                let (lo, hi) = roots.interval(i).unwrap();
                assert!(i == 0 || roots.interval(i - 1).unwrap().1 < lo);
                let interval = Real::from(lo)..=Real::from(hi);
                assert!(interval.contains(root));
                assert_eq!(p.count_roots(&ctx, interval), Ok(1));
                assert_eq!(&real(&roots.get(i).unwrap().to_text(&ctx).unwrap()), root);
            }
        }
    }
}

#[test]
fn decimals_round_correctly_at_and_beside_ties() {
    let ctx = Context::new();
    for (root, digits, expected) in [
        ("1245/1000", 3, "1.24"),
        ("1235/1000", 3, "1.24"),
        ("1245/1000 + 10^-60", 3, "1.25"),
        ("1235/1000 - 10^-60", 3, "1.23"),
        ("-1245/1000 - 10^-60", 3, "-1.25"),
        ("9995/10^9", 3, "0.0000100"),
        ("1 - 10^-60", 30, "1.00000000000000000000000000000"),
        ("25*10^70", 1, "2e71"),
        ("35*10^-90", 1, "4e-89"),
    ] {
        // The other factor keeps the root from being seen as a fraction.
        let roots = poly(&format!("(x - ({root}))(x^2 + x + 3)")).roots(&ctx, ..).unwrap();
        assert_eq!(roots.get(0).unwrap().to_decimal(&ctx, digits).unwrap(), expected, "{root}");
    }
}

#[test]
fn digits_and_enclosures_match_integer_square_roots() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(2));
    for _ in 0..60 {
        let (n, digits, bits) = (rng.u32(10..16) + 7 * rng.u32(..2), rng.u32(1..1500), rng.u32(..3000));
        let root = poly(&format!("(x^2 - {n})(x + 9)")).roots(&ctx, ..).unwrap().get(2).unwrap();
        let nearest = ((4 * n * BigInt::from(10).pow(2 * digits)).sqrt() + 1_u32) / 2_u32;
        assert_eq!(root.to_decimal(&ctx, digits as usize + 1).unwrap().replace('.', ""), nearest.to_string());
        let (floor, unit) = ((BigInt::from(n) << (2 * bits)).sqrt(), BigInt::from(1) << bits);
        let expected = (BigRational::new(floor.clone(), unit.clone()), BigRational::new(floor + 1, unit));
        assert_eq!(root.enclosure(&ctx, bits.into()), Ok(expected));
        assert_eq!(root.to_f64(&ctx), Ok(f64::from(n).sqrt()));
    }
}

#[test]
fn doubles_overflow_and_underflow_as_ieee_says() {
    let ctx = Context::new();
    let doubles = |text: &str| -> Vec<u64> {
        poly(text)
            .roots(&ctx, ..)
            .unwrap()
            .iter()
            .map(|(root, _)| root.to_f64(&ctx).unwrap().to_bits())
            .collect()
    };
    assert_eq!(doubles("x^2 - 3*10^700"), [f64::NEG_INFINITY, f64::INFINITY].map(f64::to_bits));
    assert_eq!(doubles("10^700 x^2 - 3"), [-0.0, 0.0].map(f64::to_bits));
    assert_eq!(doubles("2^2148 x^2 - 3"), [-1e-323, 1e-323].map(f64::to_bits));
}

/// Exact values at these points would have a billion bits.
#[test]
fn tiny_and_huge_roots_of_sparse_polynomials_need_no_exact_value() {
    let ctx = Context::new();
    for (text, number) in [
        ("x^100001 + 3*2^10000 x - 1", "1/(3*2^10000)"),
        ("x^100001 + 2^10000 x - 1", "2^-10000"),
        ("(2^10000 x - 1)(x^100000 + 1)", "2^-10000"),
        ("(x + 3^7000)(x^100000 + 1)", "-3^7000"),
    ] {
        let root = poly(text).roots(&ctx, ..).unwrap().get(0).unwrap();
        assert_eq!(root.to_decimal(&ctx, 50), real(number).to_decimal(&ctx, 50), "{text}");
    }
    for end in ["2^-10000", "2^10000", "3^-7000"] {
        let p = poly(&format!("(x - {end})(x^100000 + 1)"));
        assert_eq!([p.count_roots(&ctx, ..=real(end)), p.count_roots(&ctx, ..real(end))], [Ok(1), Ok(0)]);
    }
    assert_eq!(poly("x^1000000 + 1").sign_at(&ctx, &real("sqrt(2)/10^100")), Ok(1));
}

#[test]
fn bad_questions_name_their_cause() {
    let (ctx, p) = (Context::new(), poly("x^2 - 2"));
    assert!(matches!(poly("0").roots(&ctx, ..), Err(Error::Domain(cause)) if cause.contains("zero")));
    assert!(matches!(poly("0").count_roots(&ctx, ..), Err(Error::Domain(_))));
    assert!(
        matches!(p.count_roots(&ctx, real("1")..real("0")), Err(Error::Argument(cause)) if cause.contains("reversed"))
    );
    assert!(
        matches!(p.roots(&ctx, ..).unwrap().get(2), Err(Error::Argument(cause)) if cause.contains("out of range"))
    );
    assert!(
        matches!(Poly::from_f64(&ctx, &[1.0, f64::NAN]), Err(Error::Argument(cause)) if cause.contains("NaN"))
    );
    assert_eq!(poly("7").count_roots(&ctx, ..), Ok(0));
}
