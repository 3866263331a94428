use fastrand::Rng;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::*;
use crate::chain::{Chain, ChainKind, Point};
use crate::sign::variations;
use crate::testing::{effort, families, integer, up_to};

/// A short fraction, a number of any size, or one that is near a root of a member or is that root.
fn point(ctx: &Context, rng: &mut Rng, members: &[Poly]) -> Real {
    let roots = members[rng.usize(..members.len())].roots(ctx, ..).unwrap();
    match rng.u8(..5) {
        0 => BigRational::new(rng.i8(-6..=6).into(), rng.i8(1..4).into()).into(),
        kind if kind == 1 || roots.is_empty() => {
            BigRational::new(integer(rng, 70) << rng.u32(..600), integer(rng, 70) << rng.u32(..600)).into()
        }
        2 => roots.get(rng.usize(..roots.len())).unwrap(),
        _ => roots.get(rng.usize(..roots.len())).unwrap().enclosure(ctx, rng.i64(30..70)).unwrap().0.into(),
    }
}

#[test]
fn filtered_signs_are_the_exact_ones() {
    let (ctx, rng) = (&Context::new(), &mut Rng::with_seed(1));
    let kinds = [ChainKind::Sylvester, ChainKind::Euclid, ChainKind::Ascending, ChainKind::Cofactor];
    for _ in 0..120 * effort() {
        let base = up_to(rng, 8, 40);
        let poly = match rng.u8(..6) {
            0 => base.inflated(ctx, 1, rng.usize(2..5)).unwrap(),
            1 => base.shifted(ctx, &integer(rng, 24)).unwrap(),
            2 => families::product((0..6).map(|_| IntPoly::from_i64(&[rng.i64(-4..4), rng.i64(1..3)]))),
            3 => up_to(rng, 5, 1500),
            _ => base,
        };
        let chain = Chain::new(ctx, &poly.into(), kinds[rng.usize(..kinds.len())]).unwrap();
        let members = chain.members();
        let gcd = members[members.len() - 1].numer().copy(ctx).unwrap().primitive(ctx).unwrap();
        for _ in 0..6 {
            let x = point(ctx, rng, members);
            let exact = |poly: &IntPoly| match x.as_fraction() {
                Some(x) => poly.exact_sign_at(ctx, x).unwrap(),
                None => poly.sign_at_real(ctx, &x).unwrap(),
            };
            let signs: Vec<_> = members.iter().map(|member| exact(member.numer())).collect();
            assert_eq!(chain.signs(ctx, Point::At(&x)), Ok(signs), "{:?} {x:?}", members[0]);
            let reduced = members.iter().map(|member| exact(&member.numer().quotient(ctx, &gcd).unwrap()));
            assert_eq!(
                chain.variations(ctx, Point::At(&x)),
                Ok(variations(reduced)),
                "{:?} {x:?}",
                members[0]
            );
        }
    }
}

/// Horner's rule fails on these members, and some of them vanish at the point.
#[test]
fn quotients_decide_where_values_cancel() {
    let ctx = &Context::new();
    let poly = families::product((1..=60).map(|k| IntPoly::from_i64(&[-k, 1])));
    let members = Chain::new(ctx, &poly.into(), ChainKind::Primitive).unwrap().members().to_vec();
    let x = BigRational::new(BigInt::from(61), BigInt::from(2));
    let rounded = Rounded::ratio(x.numer(), x.denom());
    assert_eq!(sign_by_horner(members[0].numer(), rounded), None);
    let mut signs = vec![0; 61];
    signs[60] = 1;
    Quotients::new(ctx, &members).unwrap().signs(rounded, &mut signs);
    let exact: Vec<_> = members.iter().map(|m| m.numer().exact_sign_at(ctx, &x).unwrap()).collect();
    assert_eq!(exact.iter().filter(|&&sign| sign == 0).count(), 30);
    assert_eq!(signs, exact);
}
