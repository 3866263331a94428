use fastrand::Rng;
use num_bigint::BigInt;

use super::Node;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float;
use crate::poly::{IntPoly, Poly};
use crate::real::arithmetic::Operation;
use crate::real::enclosure::DyadicInterval;
use crate::real::number::{Real, Repr};
use crate::real::number_field::function::Function;
use crate::real::{AlgebraicPoly, Roots};
use crate::testing;

fn short_poly(rng: &mut Rng, degree: usize) -> Poly {
    let coeffs: Vec<i64> = (0..=degree).map(|i| rng.i64(if i < degree { -9 } else { 1 }..=9)).collect();
    IntPoly::from_i64(&coeffs).into()
}

fn any_root(rng: &mut Rng, roots: Roots) -> Real {
    if roots.is_empty() { 3.into() } else { roots.get(rng.usize(..roots.len())).unwrap() }
}

/// Random steps on a few roots, each made lazily and by the arithmetic that builds every polynomial.
fn pairs(ctx: &Context, rng: &mut Rng) -> Result<Vec<(Real, Real)>> {
    let mut made = Vec::new();
    for degree in [1, 2, rng.usize(1..=3)] {
        let roots = short_poly(rng, degree).roots(ctx, ..)?;
        let root = any_root(rng, roots);
        made.push((root.clone(), root));
    }
    let mut may_extend = true;
    while made.len() < 9 {
        let [(a, x), (b, y)] = [(); 2].map(|()| made[rng.usize(..made.len())].clone());
        made.push(match rng.u8(..9) {
            0 => (a.pow(ctx, 3)?, x.explicit_pow(ctx, 3)?),
            1 if x.sign(ctx)? > 0 && std::mem::take(&mut may_extend) => {
                (a.sqrt(ctx)?, x.explicit_root(ctx, 2)?)
            }
            2 => {
                let poly = short_poly(rng, 2);
                (poly.eval(ctx, &a)?, Function::from(poly).at(ctx, &x)?)
            }
            3 if std::mem::take(&mut may_extend) => {
                let [lazy, explicit] =
                    [a, x].map(|c| AlgebraicPoly::new(ctx, vec![(-2).into(), c, 3.into()]));
                (lazy?.roots(ctx, ..)?.get(1)?, explicit?.roots_of_norm(ctx, .., Default::default())?.get(1)?)
            }
            4 if y.sign(ctx)? != 0 => (a.div(ctx, &b)?, Operation::Div.explicitly(ctx, &x, &y)?),
            5 | 6 => (a.mul(ctx, &b)?, Operation::Mul.explicitly(ctx, &x, &y)?),
            7 => (a.sub(ctx, &b)?, Operation::Sub.explicitly(ctx, &x, &y)?),
            _ => (a.add(ctx, &b)?, Operation::Add.explicitly(ctx, &x, &y)?),
        });
    }
    Ok(made)
}

/// With x = U/L, the minimal polynomial has a measure of at most max(u, l) to its degree, and a lead of at most l to it.
fn check_height(ctx: &Context, node: &Node, explicit: &Real) -> Result<()> {
    let minimal = explicit.minimal(ctx)?;
    let (degree, height) = (minimal.degree() as f64, node.height);
    assert!(degree <= node.generators.degree());
    assert!(float::log2_of(minimal.lead()) <= degree * height.denom + 1e-9);
    if explicit.sign(ctx)? != 0 {
        assert!(float::log2_of(minimal.coeff(0)) <= degree * height.numer + 1e-9);
        assert!(explicit.to_f64(ctx)?.abs().log2() >= -node.separation_bits() - 1e-9);
    }
    Ok(())
}

#[test]
fn lazy_numbers_agree_with_explicit_ones() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(1));
    for _ in 0..40 * testing::effort() {
        for (lazy, explicit) in pairs(ctx, &mut rng)? {
            let Repr::Lazy(node) = &lazy.0 else { continue };
            check_height(ctx, node, &explicit)?;
            if let Some(around) = node.enclose(ctx, 96)? {
                assert!(Real::from(&around.lo) <= explicit && explicit <= Real::from(&around.hi));
            }
            assert_eq!(lazy.to_f64(ctx)?.to_bits(), explicit.to_f64(ctx)?.to_bits());
            assert_eq!(lazy.to_decimal(ctx, 70)?, explicit.to_decimal(ctx, 70)?);
            assert_eq!((lazy.floor(ctx)?, lazy.hash64(ctx)?), (explicit.floor(ctx)?, explicit.hash64(ctx)?));
            assert!(lazy == explicit);
            assert_eq!(lazy.minimal(ctx)?, explicit.minimal(ctx)?);
        }
    }
    Ok(())
}

/// (√2 − 1)ⁿ = a − b√2 is as small as its conjugate allows, so a bound that is too weak would call it 0.
#[test]
fn the_separation_bound_is_nearly_reached() -> Result<()> {
    let ctx = &Context::new();
    let (mut a, mut b) = (BigInt::from(1), BigInt::from(1));
    for n in 1..300 {
        let small = Real::from(a.clone()).sub(ctx, &Real::from(&b * &b * 2).sqrt(ctx)?)?;
        let Repr::Lazy(node) = &small.0 else { panic!("it is irrational") };
        let slack = node.separation_bits() + small.to_f64(ctx)?.abs().log2();
        assert!((0.0..4.0).contains(&slack), "{n}: {slack}");
        assert_eq!(small.sign(ctx)?, if n % 2 == 0 { 1 } else { -1 });
        (a, b) = (&a + &b * 2, a + b);
    }
    Ok(())
}

#[test]
fn the_root_of_an_interval_holds_the_roots_and_little_more() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(2));
    for _ in 0..300 * testing::effort() {
        let (index, bits) = (2 + (rng.u64(..u64::MAX - 2) >> rng.u32(..64)), rng.i64(64..600));
        let size = rng.u64(1..400);
        let lo =
            Dyadic::new(testing::integer(&mut rng, size), rng.i64(-1 << 40..1 << 40) >> rng.u32(..41)).abs();
        let known = rng.i64(3..2 * bits);
        let x = DyadicInterval { hi: &lo + &Dyadic::pow2(lo.magnitude() - known), lo };
        let root = x.nth_root(ctx, index, bits)?.expect("the interval is narrow enough");
        let raised = |end: &Dyadic| DyadicInterval::from(end.clone()).pow(ctx, index, 4 * bits + 200);
        assert!(raised(&root.lo)?.hi <= x.lo && x.hi <= raised(&root.hi)?.lo, "{x:?} {index}");
        assert!(root.width().magnitude() < root.magnitude() - known.min(bits) + 6, "{x:?} {index} {bits}");
    }
    Ok(())
}
