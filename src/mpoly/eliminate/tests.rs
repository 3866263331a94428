//! Both methods against the determinants that define subresultants.

use super::*;
use crate::mpoly::tests::random;
use crate::testing::trials;

/// By fraction-free elimination (Bareiss).
fn determinant(ctx: &Context, mut rows: Vec<Vec<MultiPoly>>) -> Result<MultiPoly> {
    let (mut pivot, mut is_negative) = (MultiPoly::constant(1), false);
    while !rows.is_empty() {
        let Some(at) = rows.iter().position(|row| !row[0].is_zero()) else { return Ok(MultiPoly::ZERO) };
        is_negative ^= at % 2 == 1;
        let top = rows.remove(at);
        for row in &mut rows {
            let entry = |k: usize| {
                top[0].mul(ctx, &row[k])?.minus(ctx, &row[0].mul(ctx, &top[k])?)?.divided(ctx, &pivot)
            };
            *row = (1..row.len()).map(entry).collect::<Result<_>>()?;
        }
        pivot = top[0].clone();
    }
    Ok(if is_negative { -pivot } else { pivot })
}

fn by_definition(ctx: &Context, pair: [&MultiPoly; 2], letter: usize, place: &Place) -> Result<MultiPoly> {
    let ([m, n], j) = (pair.map(|poly| poly.degree(letter)), place.index);
    let mut rows = Vec::new();
    for (poly, count) in pair.into_iter().zip([n - j, m - j]) {
        for shift in (0..count).rev() {
            let entry = |column: usize| {
                column.checked_sub(shift).map_or(Ok(MultiPoly::ZERO), |k| poly.coeff(ctx, letter, k))
            };
            rows.push((j + 1..m + n - j).rev().chain([place.power]).map(entry).collect::<Result<_>>()?);
        }
    }
    determinant(ctx, rows)
}

fn every_place(count: usize) -> Vec<Place> {
    (0..count).flat_map(|index| (0..=index).map(move |power| Place { index, power })).collect()
}

fn by_both(ctx: &Context, pair: [&MultiPoly; 2], letter: usize, wanted: &[Place]) -> Result<Vec<MultiPoly>> {
    let modular = Plan::new(ctx, pair, letter, wanted)?.unwrap().run(ctx)?;
    assert_eq!(by_sequence(ctx, pair, letter, wanted, &mut |_, _| true)?.unwrap(), modular, "{pair:?}");
    Ok(modular)
}

#[test]
fn subresultants_are_their_determinants() {
    trials(1, 25, |ctx, rng| {
        let (letters, terms) = (rng.usize(1..4), rng.usize(2..7));
        let letter = rng.usize(..letters);
        let degrees: Vec<u32> =
            (0..letters).map(|i| if i == letter { 4 } else { 4 - letters as u32 }).collect();
        let [f, g] = [3, 60].map(|bits| random(rng, &degrees, terms, bits));
        let wanted = every_place(f.degree(letter).min(g.degree(letter)));
        let expected: Vec<_> =
            wanted.iter().map(|place| by_definition(ctx, [&f, &g], letter, place).unwrap()).collect();
        assert_eq!(coefficients(ctx, [&f, &g], letter, &wanted).unwrap(), expected);
        if f.degree(letter) >= g.degree(letter) && !wanted.is_empty() {
            assert_eq!(by_both(ctx, [&f, &g], letter, &wanted).unwrap(), expected);
        }
    });
}

#[test]
fn the_methods_agree_across_gaps_and_common_factors() -> Result<()> {
    let (ctx, mut rng) = (&Context::new(), fastrand::Rng::with_seed(2));
    for round in 0..60 * crate::testing::effort() {
        let shapes = [[(70, 2, 3), (2, 1, 3)], [(9, 3, 4), (9, 3, 3)], [(3, 40, 60), (2, 9, 9)]][round % 3];
        let common = random(&mut rng, &[u32::from(round % 4 == 0); 2], 2, 2);
        let [f, g] =
            shapes.map(|(y, x, terms)| random(&mut rng, &[y, x], terms, 5).mul(ctx, &common).unwrap());
        let pair = if f.degree(0) >= g.degree(0) { [&f, &g] } else { [&g, &f] };
        let all = every_place(pair[1].degree(0));
        if !all.is_empty() {
            let (found, one) = (by_both(ctx, pair, 0, &all)?, rng.usize(..all.len()));
            assert_eq!(by_both(ctx, pair, 0, &all[one..=one])?, found[one..=one]);
        }
    }
    Ok(())
}

/// The first prime divides a lead, or a later pivot, and is given up.
#[test]
fn unlucky_primes_change_nothing() -> Result<()> {
    let ctx = &Context::new();
    let p = word_primes().next().unwrap().modulus() as i64;
    let nested = |rows: &[&[i64]]| {
        MultiPoly::from_nested(
            ctx,
            &rows.iter().map(|row| crate::poly::IntPoly::from_i64(row)).collect::<Vec<_>>(),
        )
    };
    let first = nested(&[&[1, 2], &[3, 1], &[], &[1]])?;
    for second in [nested(&[&[5, 1], &[1], &[0, p]])?, nested(&[&[3 + p, 1], &[], &[1]])?] {
        let expected = by_definition(ctx, [&first, &second], 0, &Place::RESULTANT)?;
        assert_eq!(by_both(ctx, [&first, &second], 0, &[Place::RESULTANT])?, [expected]);
    }
    Ok(())
}
