//! num-rational compares and hashes a fraction with one level of recursion for each partial quotient. Nothing
//! here may rely on that.

use std::collections::HashSet;

use sturm::{BigInt, BigRational, Context, LiteralPoly, Poly, Real, Result};

/// Two neighbouring ratios of 14,000-bit Fibonacci numbers, which share 20,000 partial quotients.
fn fibonacci_ratios() -> [BigRational; 2] {
    let (mut a, mut b) = (BigInt::from(1), BigInt::from(1));
    while a.bits() < 14_000 {
        (a, b) = (&a + b, a);
    }
    [BigRational::new_raw(&a + &b, a.clone()), BigRational::new_raw(a, b)]
}

#[test]
#[allow(clippy::mutable_key_type, reason = "a number's cache never shows in its hash")]
fn long_continued_fractions_are_compared_on_a_small_stack() -> Result<()> {
    let compare = || {
        let (ctx, ratios) = (&Context::new(), fibonacci_ratios());
        let poly = |i: usize| Poly::from_i64(ctx, &[-1, 0, 1])?.scale(ctx, &ratios[i]);
        for factorize in [Poly::factor, Poly::squarefree] {
            let make = |poly: &Poly| factorize(poly, ctx);
            assert!(make(&poly(0)?)? == make(&poly(0)?)? && make(&poly(0)?)? != make(&poly(1)?)?);
            assert!(make(&poly(0)?)? != make(&poly(0)?.mul(ctx, &Poly::from_i64(ctx, &[0, 1])?)?)?);
        }
        let literal = |i| LiteralPoly::from_poly(ctx, &poly(i)?)?.factor(ctx);
        assert!(literal(0)? == literal(0)? && literal(0)? != literal(1)?);
        assert_eq!(HashSet::from([poly(0)?, poly(1)?, poly(0)?]).len(), 2);

        let [a, b] = ratios.clone().map(Real::from);
        assert_eq!(HashSet::from([a.clone(), b.clone(), a.clone()]).len(), 2);
        let (lo, hi) = ((&a).min(&b), (&a).max(&b));
        let golden = Poly::from_i64(ctx, &[-1, -1, 1])?;
        assert_eq!(golden.count_roots(ctx, lo..hi)?, 1);
        assert_eq!(golden.count_in_rectangle(ctx, lo..=lo, ..)?, 0);
        Ok(())
    };
    std::thread::Builder::new().stack_size(128 << 10).spawn(compare).unwrap().join().unwrap()
}

/// A recursive function cannot be inlined away, so any use of the comparison, `==` included, leaves its symbol.
#[test]
#[cfg(target_os = "linux")]
fn the_recursive_comparison_is_not_in_the_library() {
    let has_it = |path: std::path::PathBuf| {
        let bytes = std::fs::read(path).unwrap();
        let symbols =
            bytes.split(|&byte| byte == 0).filter(|name| name.starts_with(b"_ZN") || name.starts_with(b"_R"));
        symbols
            .map(String::from_utf8_lossy)
            .any(|name| name.contains("num_rational") && name.contains("3cmp"))
    };
    let [a, b] = std::hint::black_box([1, 2].map(|n| BigRational::from(BigInt::from(n))));
    let this_test = std::env::current_exe().unwrap();
    assert!(a != b && has_it(this_test.clone()));
    assert!(!has_it(this_test.with_file_name("libsturm.so")), "use bigint::same_ratio or Real::compare");
}
