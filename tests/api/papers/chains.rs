//! Chains of every kind (Sturm 1835).

use std::cmp::Ordering;
use std::ops::{Bound, RangeBounds};

use fastrand::Rng;
use sturm::{Chain, ChainKind, Context, Error, Point, Poly, Real};

use super::planted::{Planted, gappy, polys, range};
use crate::common::{poly, real};

const KINDS: [ChainKind; 5] = [
    ChainKind::Sylvester,
    ChainKind::Euclid,
    ChainKind::Primitive,
    ChainKind::Ascending,
    ChainKind::Cofactor,
];

fn members(text: &str, kind: ChainKind) -> Vec<Poly> {
    Chain::new(&Context::new(), &poly(text), kind).unwrap().members().to_vec()
}

fn schoolbook_chain(ctx: &Context, first: &Poly, second: &Poly) -> Vec<Poly> {
    let (mut members, mut next) = (vec![first.clone()], second.clone());
    while !next.is_zero() {
        let after = members.last().unwrap().div_rem(ctx, &next).unwrap().1.neg(ctx).unwrap();
        members.push(std::mem::replace(&mut next, after));
    }
    members
}

fn lost_on_the_line(ctx: &Context, chain: &Chain) -> i64 {
    chain.variations(ctx, Point::NegInfinity).unwrap() as i64
        - chain.variations(ctx, Point::Infinity).unwrap() as i64
}

#[test]
fn the_examples_of_no_17() {
    let (newton, close) = ("x^3 - 2x - 5", "x^3 + 11x^2 - 102x + 181");
    assert_eq!(members(newton, ChainKind::Sylvester), polys(&[newton, "3x^2 - 2", "12x + 45", "-643"]));
    assert_eq!(members(newton, ChainKind::Euclid), polys(&[newton, "3x^2 - 2", "4/3*x + 5", "-643/16"]));
    assert_eq!(members(close, ChainKind::Primitive), polys(&[close, "3x^2 + 22x - 102", "122x - 393", "1"]));
    let ctx = Context::new();
    let chain = Chain::new(&ctx, &poly(close), ChainKind::Sylvester).unwrap();
    for (at, signs) in
        [("0", [1, -1, -1, 1]), ("3.21", [1, -1, -1, 1]), ("3.22", [-1, -1, -1, 1]), ("4", [1; 4])]
    {
        assert_eq!(chain.signs(&ctx, Point::At(&real(at))).unwrap(), signs, "at {at}");
    }
    assert_eq!(chain.signs(&ctx, Point::NegInfinity).unwrap(), [-1, 1, -1, 1]);
    assert_eq!(chain.count_roots(&ctx, range("(3.2, 3.3)")).unwrap(), 2);
}

#[test]
fn members_are_positive_multiples_of_the_remainders_of_any_pair() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(1));
    for _ in 0..400 {
        let [p, q, common] = [9, 9, 3].map(|most| {
            let degree = rng.usize(0..most);
            gappy(&mut rng, degree)
        });
        let (p, q) = (p.mul(&ctx, &common).unwrap(), q.mul(&ctx, &common).unwrap());
        let expected = schoolbook_chain(&ctx, &p, &q);
        assert_eq!(Chain::of_pair(&ctx, &p, &q, ChainKind::Euclid).unwrap().members(), expected);
        for kind in [ChainKind::Sylvester, ChainKind::Primitive] {
            let chain = Chain::of_pair(&ctx, &p, &q, kind).unwrap();
            assert_eq!(chain.members().len(), expected.len());
            for (member, remainder) in chain.members().iter().zip(&expected) {
                let (factor, rest) = member.div_rem(&ctx, remainder).unwrap();
                assert!(rest.is_zero() && factor.degree() == Some(0), "{p:?} {q:?}");
                assert_eq!(factor.sign_at(&ctx, &real("0")).unwrap(), 1, "{p:?} {q:?}");
                assert!(member.coeffs(&ctx).unwrap().iter().all(|c| c.is_integer()));
            }
        }
        let index = q.cauchy_index(&ctx, &p, ..).unwrap();
        for kind in KINDS {
            let chain = Chain::of_pair(&ctx, &p, &q, kind).unwrap();
            assert_eq!(lost_on_the_line(&ctx, &chain), index, "{kind:?} {p:?} {q:?}");
            assert_eq!(chain.count_roots(&ctx, ..).unwrap(), p.count_roots(&ctx, ..).unwrap());
        }
    }
}

#[test]
fn every_kind_counts_planted_roots_and_gives_their_multiplicities() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(2));
    let divisors = polys(&["x^2 + 1", "x^2", "(x - 1)^2", "7", "2x^2 - x + 1/3", "(x + 2)^2 + 1"]);
    for _ in 0..60 {
        let planted = Planted::new(&mut rng);
        let mut chains = KINDS.map(|kind| Chain::new(&ctx, &planted.poly, kind).unwrap()).to_vec();
        let chosen: Vec<_> = (0..rng.usize(1..5)).map(|_| divisors[rng.usize(0..6)].clone()).collect();
        chains.push(Chain::with_divisors(&ctx, &planted.poly, &chosen).unwrap());
        for chain in &chains {
            // V(a) − V(b) counts (a, b], even between multiple roots.
            let mut before = chain.variations(&ctx, Point::NegInfinity).unwrap();
            for (site, times) in &planted.sites {
                let now = chain.variations(&ctx, Point::At(site)).unwrap();
                assert_eq!(before - now, usize::from(*times > 0), "{:?}", planted.poly);
                before = now;
            }
            assert_eq!(before, chain.variations(&ctx, Point::Infinity).unwrap());
        }
        for _ in 0..3 {
            let (range, inside) = planted.range(&mut rng);
            chains.push(Chain::cut_short(&ctx, &planted.poly, range.clone()).unwrap());
            for chain in &chains {
                assert_eq!(chain.count_roots(&ctx, range.clone()).unwrap(), inside.len());
                assert_eq!(
                    chain.count_roots_with_multiplicity(&ctx, range.clone()).unwrap(),
                    inside.iter().sum()
                );
            }
        }
        let decomposition = planted.poly.squarefree(&ctx).unwrap();
        let chain = &chains[rng.usize(0..chains.len())];
        for (site, times) in &planted.sites {
            let holder =
                decomposition.factors().iter().find(|(part, _)| part.sign_at(&ctx, site).unwrap() == 0);
            assert_eq!(chain.multiplicity(&ctx, site).unwrap(), *times);
            assert_eq!(holder.map_or(0, |part| part.1), *times);
        }
        assert_eq!(planted.poly.count_complex_pairs(&ctx).unwrap(), planted.complex_pairs);
        assert_eq!(planted.poly.all_roots_real(&ctx).unwrap(), planted.complex_pairs == 0);
    }
}

#[test]
fn every_kind_counts_alike_across_degree_gaps() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(3));
    let divisors = polys(&["x^2 + x + 1", "x^2", "(x + 1)^2"]);
    for degree in (0..12).cycle().take(360) {
        let p = gappy(&mut rng, degree);
        let mut chains = KINDS.map(|kind| Chain::new(&ctx, &p, kind).unwrap()).to_vec();
        chains.push(Chain::with_divisors(&ctx, &p, &divisors[rng.usize(0..3)..]).unwrap());
        for range in ["(-inf, inf)", "(-1, 0]", "[0, 1)", "(1/2, inf)"].map(range) {
            let expected = p.count_roots(&ctx, range.clone()).unwrap();
            let short = Chain::cut_short(&ctx, &p, range.clone()).unwrap();
            let closed =
                |end: Bound<Real>| if let Bound::Excluded(x) = end { Bound::Included(x) } else { end };
            let closure = (closed(range.0.clone()), closed(range.1.clone()));
            let primitive = chains[2].members();
            let rootless = primitive[1..].iter().position(|v| v.count_roots(&ctx, closure.clone()) == Ok(0));
            assert_eq!(short.members(), &primitive[..rootless.map_or(primitive.len(), |k| k + 2)], "{p:?}");
            for chain in chains.iter().chain([&short]) {
                assert_eq!(chain.count_roots(&ctx, range.clone()).unwrap(), expected, "{p:?}");
            }
        }
    }
}

#[test]
fn a_chain_stops_at_the_first_member_of_constant_sign() {
    let ctx = Context::new();
    let short = |text, scope| Chain::cut_short(&ctx, &poly(text), range(scope)).unwrap();
    assert_eq!(short("x^3 + x + 1", "(-inf, inf)").members(), polys(&["x^3 + x + 1", "3x^2 + 1"]));
    assert_eq!(short("x^3 - 2x - 5", "[2, 3]").members().len(), 2);
    assert_eq!(short("x^3 - 2x - 5", "[0, 3]").members().len(), 3);
    assert_eq!(short("x^3 - 2x - 5", "[-4, 3]").members().len(), 4);
    // Outside its interval the last member vanishes and divides nothing.
    let chain = short("x^3 - 3x + 1", "[3/2, 2]");
    assert_eq!(chain.signs(&ctx, Point::At(&real("1"))).unwrap(), [-1, 0]);
    assert_eq!(chain.variations(&ctx, Point::At(&real("1"))).unwrap(), 0);
    assert_eq!(chain.count_roots(&ctx, ..).unwrap(), 3);
}

#[test]
fn members_from_divisors_obey_sturms_relation() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(4));
    let close = "x^3 + 11x^2 - 102x + 181";
    assert_eq!(
        members(close, ChainKind::Ascending)[2..],
        polys(&["1477/1734*x - 14273/5202", "2601/4157521"])
    );
    // V₁(0) = 0, so the first step is Euclid's.
    assert_eq!(members("x^3 - 3x^2 + 1", ChainKind::Ascending)[2], poly("2x - 1"));
    let divisors = polys(&["x^2 + 1", "3", "5x^2 - x + 1/2"]);
    for degree in (2..9).cycle().take(100) {
        let p = gappy(&mut rng, degree);
        let given = Chain::with_divisors(&ctx, &p, &divisors).unwrap();
        let ascending = Chain::new(&ctx, &p, ChainKind::Ascending).unwrap();
        for (chain, divisors) in [(&given, &divisors), (&ascending, &polys(&["x^2"]))] {
            for (k, [before, member, after]) in chain.members().array_windows().enumerate() {
                let divisor = &divisors[k.min(divisors.len() - 1)];
                let coprime = divisor.gcd(&ctx, member).unwrap().degree() == Some(0);
                let after = if coprime { after.mul(&ctx, divisor).unwrap() } else { after.clone() };
                assert!(
                    before.add(&ctx, &after).unwrap().div_rem(&ctx, member).unwrap().1.is_zero(),
                    "{p:?}"
                );
            }
        }
        assert!(given.members().is_sorted_by(|a, b| a.degree() > b.degree()));
    }
}

#[test]
fn the_cauchy_index_sums_the_jumps_at_planted_poles() {
    let (ctx, mut rng) = (Context::new(), Rng::with_seed(5));
    for _ in 0..150 {
        let (p, q) = (Planted::new(&mut rng), Planted::new(&mut rng));
        let (range, _) = p.range(&mut rng);
        let far = real("100");
        let mut above = i64::from(p.poly.sign_at(&ctx, &far).unwrap() * q.poly.sign_at(&ctx, &far).unwrap());
        let mut expected = 0;
        for ((site, poles), (_, zeros)) in p.sites.iter().zip(&q.sites).rev() {
            if (poles + zeros) % 2 == 1 {
                let side = |end: &Real| end.compare(&ctx, site).unwrap();
                let inside =
                    (range.0.as_ref().map(side), range.1.as_ref().map(side)).contains(&Ordering::Equal);
                expected += if inside && poles > zeros { above } else { 0 };
                above = -above;
            }
        }
        assert_eq!(q.poly.cauchy_index(&ctx, &p.poly, range.clone()).unwrap(), expected);
        // A positive factor of high degree makes the chain too long to finish.
        let long = p.poly.mul(&ctx, &poly("x^50 + 1")).unwrap();
        if rng.u8(0..5) == 0 {
            assert_eq!(q.poly.cauchy_index(&ctx, &long, range).unwrap(), expected);
        }
    }
}

#[test]
fn bad_input_is_named() {
    let (ctx, zero, p) = (Context::new(), poly("0"), poly("x^3 - 2"));
    for kind in KINDS {
        assert!(matches!(Chain::new(&ctx, &zero, kind), Err(Error::Domain(_))));
        assert_eq!(Chain::of_pair(&ctx, &p, &zero, kind).unwrap().members().len(), 1);
    }
    assert!(matches!(Chain::cut_short(&ctx, &zero, ..), Err(Error::Domain(_))));
    assert!(matches!(Chain::cut_short(&ctx, &p, real("1")..real("0")), Err(Error::Argument(_))));
    for divisors in [&[][..], &["x^2 - 1"], &["-x^2"], &["x^2", "x"], &["0"], &["-1"], &["x^4 + 1"]] {
        assert!(matches!(Chain::with_divisors(&ctx, &p, &polys(divisors)), Err(Error::Argument(_))));
    }
    assert!(matches!(p.cauchy_index(&ctx, &zero, ..), Err(Error::Domain(_))));
    assert!(matches!(zero.count_complex_pairs(&ctx), Err(Error::Domain(_))));
}
