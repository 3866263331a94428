//! Products, quotients and gcds in several letters, against planted factors.

use fastrand::Rng;

use super::MultiPoly;
use super::multi::trimmed;
use crate::context::Context;
use crate::error::Result;
use crate::testing::{integer, trials};

/// A nonzero polynomial with up to `terms` terms, and at most this degree in each letter.
pub(crate) fn random(rng: &mut Rng, degrees: &[u32], terms: usize, bits: u64) -> MultiPoly {
    let mut poly = MultiPoly::ZERO;
    while poly.is_zero() {
        for _ in 0..terms {
            let powers = trimmed(degrees.iter().map(|&degree| rng.u32(..=degree)).collect());
            poly.add_term(&powers, integer(rng, bits));
        }
    }
    poly
}

fn of_any_shape(rng: &mut Rng, letters: usize) -> MultiPoly {
    let degrees: Vec<u32> = (0..letters).map(|_| rng.u32(..4)).collect();
    let (terms, bits) = (rng.usize(1..24), 1 << rng.u32(..7));
    random(rng, &degrees, terms, bits)
}

fn by_terms(ctx: &Context, a: &MultiPoly, b: &MultiPoly) -> Result<MultiPoly> {
    a.terms().try_fold(MultiPoly::ZERO, |sum, (powers, c)| {
        sum.plus(ctx, &MultiPoly::term(powers.clone(), c.clone()).mul(ctx, b)?)
    })
}

#[test]
fn packed_arithmetic_agrees_with_the_schoolbook() {
    trials(1, 40, |ctx, rng| {
        let letters = rng.usize(1..4);
        let (a, b) = (of_any_shape(rng, letters), of_any_shape(rng, letters));
        let product = a.mul(ctx, &b).unwrap();
        assert_eq!(product, by_terms(ctx, &a, &b).unwrap());
        assert_eq!(b.pow(ctx, 2).unwrap(), by_terms(ctx, &b, &b).unwrap());
        assert_eq!(product.div_exact(ctx, &b).unwrap(), Some(a));
        let near = product.plus(ctx, &MultiPoly::letter(0)).unwrap();
        assert!(b.terms().len() == 1 || near.div_exact(ctx, &b).unwrap().is_none());
    });
}

#[test]
fn gcds_find_planted_factors() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), Rng::with_seed(2));
    for round in 0..120 * crate::testing::effort() {
        // The last shape is too wide to pack.
        let mut part = || match round % 6 {
            5 => random(&mut rng, &[1; 26], 3, 3),
            _ => of_any_shape(&mut rng, 1 + round % 3),
        };
        let (common, a, b) = (part(), part(), part());
        // A common factor of a and ab + 1 would divide 1.
        let coprime = a.mul(ctx, &b)?.plus(ctx, &MultiPoly::constant(1))?;
        let gcd = common.mul(ctx, &a)?.gcd(ctx, &common.mul(ctx, &coprime)?)?;
        assert!(coprime.is_zero() || gcd == common.normalized(ctx)?, "round {round}");
    }
    Ok(())
}

#[test]
fn cofactors_that_meet_on_the_packed_curve_are_parted() -> Result<()> {
    let ctx = &Context::new();
    let [x, y] = [0, 1].map(MultiPoly::letter);
    let less_one = |letter: &MultiPoly| letter.clone().minus(ctx, &MultiPoly::constant(1));
    let (common, a, b) = (x.clone().plus(ctx, &y)?, less_one(&x)?, less_one(&y)?);
    assert_eq!(common.mul(ctx, &a)?.gcd(ctx, &common.mul(ctx, &b)?)?, common);
    let whole = common
        .pow(ctx, 3)?
        .mul(ctx, &a.mul(ctx, &y)?)?
        .mul(ctx, &b.pow(ctx, 3)?)?
        .scaled(ctx, &(-6).into())?;
    let factors = [(a.mul(ctx, &y)?, 1), (common.mul(ctx, &b)?, 3)];
    assert_eq!(whole.squarefree_factors(ctx)?, factors);
    assert_eq!(whole.squarefree_part(ctx)?, factors[0].0.mul(ctx, &factors[1].0)?);
    Ok(())
}
