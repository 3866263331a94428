//! Times of arithmetic on exact numbers, at one size and at ten times that: `cargo bench --bench numbers`.
//!
//! Each task checks its answer. With `-- --quick` the sizes are a tenth.

use std::time::Instant;

use sturm::{AlgebraicPoly, BigRational, Context, Poly, Real, Result};

type Task = fn(&Context, i64) -> Result<()>;

const TASKS: [(&str, i64, Task); 8] = [
    ("n Gauss–Legendre nodes and weights, to 100 digits", 100, gauss_legendre),
    ("the sum of n square roots equals its reverse", 1000, square_roots),
    ("n digits of 1.05^(1/365) + 2^0.123456789", 10_000, radicals),
    ("n additions of one of three square roots", 100_000, accumulate),
    ("n additions of √2·√3, each with a sign", 100_000, accumulate_products),
    ("n turns by 45°, in Q(√2)", 10_000, |ctx, n| turn(ctx, n, "1/3")),
    ("n turns by 45°, in Q(√2, √3)", 1000, |ctx, n| turn(ctx, n, "sqrt(3)")),
    ("the roots of Σ ±√k·xᵏ of degree n, to 100 digits", 100, radical_coefficients),
];

fn sum<'a>(ctx: &Context, terms: impl IntoIterator<Item = &'a Real>) -> Result<Real> {
    terms.into_iter().try_fold(0.into(), |sum: Real, term| sum.add(ctx, term))
}

fn gauss_legendre(ctx: &Context, n: i64) -> Result<()> {
    let (mut earlier, mut p) = (Poly::from_i64(ctx, &[1])?, Poly::from_i64(ctx, &[0, 1])?);
    for k in 1..n {
        let next = p.mul(ctx, &Poly::from_i64(ctx, &[0, 2 * k + 1])?)?;
        let next = next.sub(ctx, &earlier.mul(ctx, &Poly::from_i64(ctx, &[k])?)?)?;
        earlier = std::mem::replace(&mut p, next.scale(ctx, &BigRational::new(1.into(), (k + 1).into()))?);
    }
    let (slope, mut weights) = (p.derivative(ctx)?, Vec::new());
    for (r, _) in p.roots(ctx, ..)?.iter() {
        let denom = Real::from(1).sub(ctx, &r.pow(ctx, 2)?)?.mul(ctx, &slope.eval(ctx, &r)?.pow(ctx, 2)?)?;
        let weight = Real::from(2).div(ctx, &denom)?;
        assert!(r.to_decimal(ctx, 100)?.len() > 100 && weight.to_decimal(ctx, 100)?.len() > 100);
        weights.push(weight);
    }
    assert_eq!(sum(ctx, &weights)?.to_decimal(ctx, 100)?, Real::from(2).to_decimal(ctx, 100)?);
    Ok(())
}

fn square_roots(ctx: &Context, n: i64) -> Result<()> {
    let roots = (1..=n).map(|k| Real::from(k).sqrt(ctx)).collect::<Result<Vec<_>>>()?;
    assert!(sum(ctx, &roots)?.compare(ctx, &sum(ctx, roots.iter().rev())?)?.is_eq());
    Ok(())
}

fn radicals(ctx: &Context, n: i64) -> Result<()> {
    let digits = Real::parse(ctx, "1.05^(1/365) + 2^0.123456789")?.to_decimal(ctx, n as usize)?;
    assert!(digits.starts_with("2.08947555096579658513252578278749003113"));
    Ok(())
}

fn accumulate(ctx: &Context, n: i64) -> Result<()> {
    let roots = [2, 3, 5].map(|k| Real::from(k).sqrt(ctx).unwrap());
    let n = n / 3 * 3;
    let expected = sum(ctx, &roots)?.mul(ctx, &(n / 3).into())?;
    assert!(sum(ctx, roots.iter().cycle().take(n as usize))?.compare(ctx, &expected)?.is_eq());
    Ok(())
}

fn accumulate_products(ctx: &Context, n: i64) -> Result<()> {
    let ([two, three], mut total) = ([2, 3].map(|k| Real::from(k).sqrt(ctx).unwrap()), Real::from(0));
    for _ in 0..n {
        total = total.add(ctx, &two.mul(ctx, &three)?)?;
        assert_eq!(total.sign(ctx)?, 1);
    }
    assert!(total.compare(ctx, &Real::from(6 * n * n).sqrt(ctx)?)?.is_eq());
    Ok(())
}

fn turn(ctx: &Context, n: i64, start: &str) -> Result<()> {
    let (start, two) = (Real::parse(ctx, start)?, Real::from(2).sqrt(ctx)?);
    let (mut x, mut y) = (start.clone(), Real::from(0));
    for _ in 0..n / 8 * 8 {
        (x, y) = (x.sub(ctx, &y)?.div(ctx, &two)?, x.add(ctx, &y)?.div(ctx, &two)?);
    }
    assert!(x.compare(ctx, &start)?.is_eq() && y.sign(ctx)? == 0);
    Ok(())
}

fn radical_coefficients(ctx: &Context, n: i64) -> Result<()> {
    let coeff = |k: i64| Real::from(k + 2).sqrt(ctx)?.mul(ctx, &if k * k % 7 < 2 { -1 } else { 1 }.into());
    let poly = AlgebraicPoly::new(ctx, (0..=n + 1).map(coeff).collect::<Result<_>>()?)?;
    let roots = poly.roots(ctx, ..)?;
    assert!(!roots.is_empty());
    for (root, _) in roots.iter() {
        let (near, step) = (Real::parse(ctx, &root.to_decimal(ctx, 100)?)?, Real::parse(ctx, "1e-98")?);
        assert_ne!(poly.sign_at(ctx, &near.sub(ctx, &step)?)?, poly.sign_at(ctx, &near.add(ctx, &step)?)?);
    }
    Ok(())
}

fn main() {
    let is_quick = std::env::args().any(|word| word == "--quick");
    println!("| task | n | ms | at 10n, ms |\n|---|--:|--:|--:|");
    for (name, size, task) in TASKS {
        let size = if is_quick { size / 10 } else { size };
        let milliseconds = |n: i64| {
            let start = Instant::now();
            task(&Context::new(), n).unwrap();
            1e3 * start.elapsed().as_secs_f64()
        };
        let usual = (0..3).map(|_| milliseconds(size)).fold(f64::INFINITY, f64::min);
        println!("| {name} | {size} | {usual:.1} | {:.1} |", milliseconds(10 * size));
    }
}
