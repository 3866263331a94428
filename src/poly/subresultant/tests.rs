use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Signed;

use crate::context::Context;
use crate::poly::IntPoly;
use crate::testing::{families, integer, oracle, random, trials, up_to};

fn primitive_part(poly: &IntPoly) -> IntPoly {
    let content = poly.coeffs().iter().fold(BigInt::ZERO, |gcd, c| gcd.gcd(c));
    poly.coeffs().iter().map(|c| c / &content).collect()
}

/// Pairs whose chains have gaps, strides, common factors or large contents.
fn structured_pair(ctx: &Context, rng: &mut Rng) -> (IntPoly, IntPoly) {
    let (a, b, stride) = (up_to(rng, 10, 60), up_to(rng, 10, 60), rng.usize(2..6));
    let a = match rng.u8(..7) {
        0 => return (a, b),
        1 => {
            let [low, other] = [rng.usize(..2 * stride), rng.usize(..2 * stride)];
            return (a.inflated(ctx, low, stride).unwrap(), b.inflated(ctx, other, stride).unwrap());
        }
        2 => a.inflated(ctx, rng.usize(..2), stride).unwrap(),
        3 => a.compose(ctx, &random(rng, 1, 12)).unwrap(),
        4 => families::product([up_to(rng, 3, 20).pow(ctx, 2).unwrap(), a]),
        5 => families::product((0..rng.i64(2..12)).map(|k| IntPoly::from_i64(&[-k, 3]))),
        _ => (0..rng.usize(1..20)).map(|_| BigInt::from(rng.i8(-1..=1))).chain([1.into()]).collect(),
    };
    let derivative = a.derivative(ctx).unwrap();
    (a, derivative)
}

#[test]
fn both_sequences_match_the_plain_chain() {
    trials(1, 120, |ctx, rng| {
        let (a, b) = structured_pair(ctx, rng);
        let expected = oracle::chain(&a, &b);
        assert_eq!(a.primitive_chain(ctx, &b), Ok(expected.iter().map(primitive_part).collect()));
        assert_eq!(a.sylvester_chain(ctx, &b), Ok(expected));
    });
}

#[test]
fn remainders_by_squaring_match_long_division() {
    trials(4, 10, |ctx, rng| {
        let (degree, terms) = (rng.usize(1..4), rng.usize(1..4));
        let mut coeffs = vec![BigInt::ZERO; 300];
        for power in (0..terms).map(|_| rng.usize(..300) >> rng.u32(..8)).chain([299]).collect::<Vec<_>>() {
            coeffs[power] = integer(rng, 20);
        }
        let (a, b) = (IntPoly::new(coeffs), random(rng, degree, 9));
        assert!(a.pseudo_remainder(ctx, &b) == Ok(oracle::pseudo_div_rem(&a, &b).2), "{a:?} {b:?}");
    });
}

/// Members from a recurrence with short multipliers, whose contents are 1, short, long or powers of two.
#[test]
fn short_steps_find_planted_members() {
    trials(5, 15, |ctx, rng| {
        let mut members = vec![IntPoly::constant(1), primitive_part(&random(rng, 1, 100))];
        while let [.., later, last] = &members[..]
            && last.degree() < 12
        {
            let bits = [1, 10, 60, 100][rng.usize(..4)];
            let (content, quotient) =
                (integer(rng, bits).abs(), IntPoly::from_i64(&[rng.i64(-9..9), 1 << 20]));
            let next = &last.mul(ctx, &quotient).unwrap() - &later.scaled(ctx, &content).unwrap();
            members.push(primitive_part(&next));
        }
        members.reverse();
        assert!(members[0].primitive_chain(ctx, &members[1]).as_ref() == Ok(&members), "{members:?}");
    });
}

/// Member k is Yₖ times the second polynomial, modulo the first. The Y after the last makes a multiple of the first.
#[test]
fn cofactors_give_the_members() {
    trials(2, 60, |ctx, rng| {
        let (a, b) = structured_pair(ctx, rng);
        if a.degree() > b.degree() && !b.is_zero() {
            let (members, cofactors) = (oracle::chain(&a, &b), a.cofactors(ctx, &b).unwrap());
            assert_eq!(cofactors.len(), members.len());
            for (k, y) in cofactors.iter().enumerate() {
                assert_eq!(y.degree(), a.degree() - members[k].degree());
                let excess = &y.mul(ctx, &b).unwrap() - members.get(k + 1).unwrap_or(&IntPoly::ZERO);
                assert!(oracle::pseudo_div_rem(&excess, &a).2.is_zero(), "{a:?} {b:?}");
            }
        }
    });
}

/// Several groups of lanes, with lengths that are worked from both ends.
#[test]
fn wide_members_match_the_plain_chain() {
    trials(3, 4, |ctx, rng| {
        let (bits, stride, degree) = (rng.u64(100..400), rng.usize(1..4), rng.usize(9..19));
        let coefficient = |_| if rng.u8(..5) == 0 { integer(rng, 9) << bits } else { integer(rng, bits) };
        let a: IntPoly = (0..=degree / stride.min(2)).map(coefficient).collect();
        let a = a.inflated(ctx, 0, stride).unwrap();
        let b = a.derivative(ctx).unwrap();
        let expected = oracle::chain(&a, &b);
        assert!(a.sylvester_chain(ctx, &b).unwrap() == expected, "{a:?}");
        for (part, member) in a.primitive_chain(ctx, &b).unwrap().iter().zip(&expected) {
            assert!(part.scaled(ctx, &(member.lead() / part.lead())).unwrap() == *member, "{a:?}");
        }
    });
}

/// Sylvester's members would have some 10⁵ bits here. Tₙ′ is n·Uₙ₋₁, and the members are the Uₖ.
#[test]
fn the_primitive_chain_of_chebyshev_polynomials_needs_little_memory() {
    let (mut ctx, twice_x) = (Context::new(), IntPoly::from_i64(&[0, 2]));
    let mut u = vec![IntPoly::constant(1), twice_x.clone()];
    while let [.., earlier, later] = &u[..]
        && later.degree() < 200
    {
        u.push(&later.mul(&ctx, &twice_x).unwrap() - earlier);
    }
    let t = primitive_part(&(&u[200] - &u[198]));
    ctx.limits_mut().coefficient_bits = 1000;
    let members = t.primitive_chain(&ctx, &t.derivative(&ctx).unwrap()).unwrap();
    assert_eq!(members.len(), 201);
    for (member, u) in members[1..].iter().rev().zip(&u) {
        assert_eq!(*member, u.clone().primitive(&ctx).unwrap());
    }
}
