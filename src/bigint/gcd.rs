//! The greatest common divisor: Lehmer's method on words, and above it the recursive half-gcd.
//!
//! Every step applies an integer matrix of determinant ±1 to the whole pair, which keeps the gcd whatever the
//! matrix is. The leading bits only choose one that shortens the pair.
//!
//! The half-gcd (Schönhage, 1971) costs O(log n) rounds of n-bit products.

use std::mem::swap;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::{div_floor, from_words, product, words_of};
use crate::context::Context;
use crate::error::Result;

/// Up to this length, Lehmer's quadratic method is the faster inside a half-gcd.
const LEHMER_BITS: u64 = 8_000;
/// The same for a whole gcd, which has no matrix to keep.
const HALF_GCD_BITS: u64 = 40_000;

/// The rows give the new pair from the old.
type Cofactors = [[BigInt; 2]; 2];

/// The non-negative greatest common divisor.
pub(crate) fn gcd(ctx: &Context, a: &BigInt, b: &BigInt) -> Result<BigInt> {
    ctx.check()?;
    if let (Some(a), Some(b)) = (a.magnitude().to_u64(), b.magnitude().to_u64()) {
        return Ok(a.gcd(&b).into());
    }
    let (Some(a_twos), Some(b_twos)) = (a.trailing_zeros(), b.trailing_zeros()) else {
        return Ok((a + b).abs());
    };
    let twos = a_twos.min(b_twos);
    if a.bits() == a_twos + 1 || b.bits() == b_twos + 1 {
        return Ok(BigInt::one() << twos);
    }
    let _held = ctx.hold("a gcd", (a.bits() + b.bits()) as f64 * 3.0 / 8.0)?;
    let mut pair = [a.magnitude() >> a_twos, b.magnitude() >> b_twos].map(BigInt::from);
    ctx.check()?;
    if pair[0] < pair[1] {
        pair.swap(0, 1);
    }
    while !pair[1].is_zero() {
        if let (Some(a), Some(b)) = (pair[0].to_u128(), pair[1].to_u128()) {
            return Ok(BigInt::from(a.gcd(&b)) << twos);
        }
        divide(ctx, &mut pair, None)?;
        match pair[0].bits() {
            bits if bits > HALF_GCD_BITS => shorten(ctx, &mut pair, bits / 2, None)?,
            _ if pair[1].bits() > 128 => drop(lehmer(ctx, &mut pair, 128, false)?),
            _ => {}
        }
    }
    let [common, _] = pair;
    Ok(common << twos)
}

/// The size of v in the first remainder u·a + v·b of Euclid's algorithm that has at most `bits` bits, for a > b ≥ 0.
/// Only the last steps must be Euclid's own: any others keep a basis of the lattice of the pairs (remainder, v).
pub(super) fn cofactor_at(ctx: &Context, a: &BigInt, b: BigInt, bits: u64) -> Result<BigInt> {
    let _held = ctx.hold("a fraction", a.bits() as f64)?;
    let (mut pair, mut matrix) = ([a.clone(), b], identity());
    if pair[1].bits() > bits.max(128) + 64 {
        shorten(ctx, &mut pair, bits.max(128) + 64, Some(&mut matrix))?;
    }
    let [[_, upper], [_, lower]] = matrix;
    let mut cofactors = [upper, lower];
    while pair[1].bits() > bits {
        ctx.check()?;
        // The leading 62 bits give several steps at once.
        let shift = pair[0].bits().saturating_sub(62);
        let [mut x, mut y] = pair.each_ref().map(|rest| i64::try_from(rest >> shift).unwrap_or(0));
        let floor = 1 << bits.saturating_sub(shift).clamp(33, 62);
        let mut rows = [[1i64, 0], [0, 1]];
        while y > floor && x % y > floor {
            let (quotient, [upper, lower]) = (x / y, rows);
            (x, y, rows) =
                (y, x % y, [lower, [upper[0] - quotient * lower[0], upper[1] - quotient * lower[1]]]);
        }
        let apply = |pair: &[BigInt; 2]| rows.map(|[u, v]| &pair[0] * u + &pair[1] * v);
        (pair, cofactors) = (apply(&pair), apply(&cofactors));
        if pair[1].bits() > bits {
            let (quotient, rest) = div_floor(ctx, &pair[0], &pair[1])?;
            cofactors[0] -= product(ctx, &quotient, &cofactors[1])?;
            pair[0] = rest;
            pair.swap(0, 1);
            cofactors.swap(0, 1);
        }
    }
    Ok(cofactors[1].abs())
}

fn identity() -> Cofactors {
    [[BigInt::one(), BigInt::ZERO], [BigInt::ZERO, BigInt::one()]]
}

/// One step of Euclid's algorithm.
fn divide(ctx: &Context, pair: &mut [BigInt; 2], matrix: Option<&mut Cofactors>) -> Result<()> {
    let quotient;
    (quotient, pair[0]) = div_floor(ctx, &pair[0], &pair[1])?;
    pair.swap(0, 1);
    if let Some([upper, lower]) = matrix {
        for (entry, below) in upper.iter_mut().zip(&*lower) {
            *entry -= product(ctx, &quotient, below)?;
        }
        swap(upper, lower);
    }
    Ok(())
}

fn apply(ctx: &Context, matrix: &Cofactors, [a, b]: [&BigInt; 2]) -> Result<[BigInt; 2]> {
    let row = |[u, v]: &[BigInt; 2]| Ok(product(ctx, u, a)? + product(ctx, v, b)?);
    Ok([row(&matrix[0])?, row(&matrix[1])?])
}

/// Shortens a descending non-negative pair until its second number has at most `floor` bits, about half of what
/// the first has, and records the steps in `matrix`. Each level of recursion halves the length.
fn shorten(
    ctx: &Context,
    pair: &mut [BigInt; 2],
    floor: u64,
    mut matrix: Option<&mut Cofactors>,
) -> Result<()> {
    let most = pair[0].bits() / 4 + 64;
    while pair[1].bits() > floor {
        ctx.check()?;
        let bits = pair[0].bits();
        let gain = most.min(bits - floor);
        let step = if bits <= LEHMER_BITS || gain <= 256 {
            lehmer(ctx, pair, floor, true)?
        } else {
            by_leading_part(ctx, pair, gain)?
        };
        if let Some(matrix) = matrix.as_deref_mut() {
            let [a, c] = apply(ctx, &step, [&matrix[0][0], &matrix[1][0]])?;
            let [b, d] = apply(ctx, &step, [&matrix[0][1], &matrix[1][1]])?;
            *matrix = [[a, b], [c, d]];
        }
        // This ensures progress when the next quotient is too long for the leading part to show.
        if pair[1].bits() > floor {
            divide(ctx, pair, matrix.as_deref_mut())?;
        }
    }
    Ok(())
}

/// Takes about `gain` bits off the pair with the matrix of its leading 2·`gain` + 64 bits. The entries have at most
/// `gain` bits, so the rest of the pair disturbs only the low bits of the result.
fn by_leading_part(ctx: &Context, pair: &mut [BigInt; 2], gain: u64) -> Result<Cofactors> {
    let cut = (pair[0].bits() - 2 * gain - 64) / 64;
    let mut leading = [&pair[0] >> (64 * cut), &pair[1] >> (64 * cut)];
    let mut matrix = identity();
    let floor = leading[0].bits() - gain;
    shorten(ctx, &mut leading, floor, Some(&mut matrix))?;
    ctx.check()?;
    let rest = [&words_of(&pair[0], 0, cut as usize), &words_of(&pair[1], 0, cut as usize)];
    let rest = apply(ctx, &matrix, rest)?;
    for (i, (leading, rest)) in leading.into_iter().zip(rest).enumerate() {
        ctx.check()?;
        pair[i] = (leading << (64 * cut)) + rest;
        if pair[i].is_negative() {
            pair[i] = -&pair[i];
            matrix[i] = [-&matrix[i][0], -&matrix[i][1]];
        }
    }
    if pair[0] < pair[1] {
        pair.swap(0, 1);
        matrix.swap(0, 1);
    }
    Ok(matrix)
}

/// Takes the steps of Euclid's algorithm that leading words show, until the second number has at most `floor`
/// bits, at least 128, or a quotient is too long. The matrix is right only if it is `wanted`.
fn lehmer(ctx: &Context, pair: &mut [BigInt; 2], floor: u64, wanted: bool) -> Result<Cofactors> {
    let [mut a, mut b] = [0, 1].map(|i| pair[i].iter_u64_digits().collect::<Vec<_>>());
    b.resize(a.len(), 0);
    // The absolute values of the matrix's entries, by column. Their signs alternate.
    let mut columns = if wanted { vec![[vec![1], vec![0]], [vec![0], vec![1]]] } else { Vec::new() };
    let mut is_odd = false;
    while a.len() > 2 {
        if a.len() > 64 {
            ctx.check()?;
        }
        let (top, zeros) = (a.len() - 1, a[a.len() - 1].leading_zeros());
        let window = |n: &[u64]| {
            (u128::from(n[top]) << 64 | u128::from(n[top - 1])) << zeros
                | u128::from(n[top - 2]) << zeros >> 64
        };
        let below = 64 * (top as u64 - 1) - u64::from(zeros);
        let least = 1 << floor.saturating_sub(below).min(127);
        let Some((rows, odd_steps)) = word_steps(window(&a), window(&b), least) else { break };
        subtract_multiples(&mut a, &mut b, rows, odd_steps);
        columns.iter_mut().for_each(|column| add_multiples(column, rows));
        is_odd ^= odd_steps;
        while a.pop_if(|word| *word == 0).is_some() {
            b.pop();
        }
    }
    *pair = [a, b].map(|words| from_words(words.into_iter()));
    Ok([0, 1].map(|row| {
        [0, 1].map(|column| {
            let size = columns.get(column).map_or(BigInt::ZERO, |c| from_words(c[row].iter().copied()));
            if is_odd == (row == column) { -size } else { size }
        })
    }))
}

/// The absolute cofactors, below 2⁶³, of some steps of Euclid's algorithm on the leading bits x ≥ y of a pair, and
/// whether the number of steps is odd.
///
/// The bits that were cut off move a remainder by less than its cofactor v, in units of the cut. So if z ≥ v and
/// y − z ≥ v + v′ for the last two remainders y and z, the whole pair stays descending and non-negative (Jebelean).
fn word_steps(mut x: u128, mut y: u128, least: u128) -> Option<([[u64; 2]; 2], bool)> {
    let (mut rows, mut steps) = ([[1_u64, 0], [0, 1]], 0_u32);
    while y >= least {
        // Dividing the leading words is quicker than a long division, and nearly always right.
        let cut = 65_u32.saturating_sub(x.leading_zeros());
        let mut quotient = u128::from((x >> cut) as u64 / ((y >> cut) as u64 + 1));
        let mut z = x - quotient * y;
        if z >= y {
            (quotient, z) = (x / y, x % y);
        }
        // A cofactor times the remainder before it is at most the first x, so this cannot overflow.
        let v = u128::from(rows[0][1]) + quotient * u128::from(rows[1][1]);
        if v >> 63 != 0 || z < v || y - z < v + u128::from(rows[1][1]) {
            break;
        }
        rows = [rows[1], [rows[0][0] + quotient as u64 * rows[1][0], v as u64]];
        (x, y, steps) = (y, z, steps + 1);
    }
    (steps > 0).then_some((rows, steps % 2 == 1))
}

/// (a, b) becomes (u₀a − v₀b, v₁b − u₁a), or the negative of that after an odd number of steps.
fn subtract_multiples(
    a: &mut Vec<u64>,
    b: &mut Vec<u64>,
    [[u0, v0], [u1, v1]]: [[u64; 2]; 2],
    odd_steps: bool,
) {
    let [p, q, r, s] = if odd_steps { [v0, u0, v1, u1] } else { [u0, v0, u1, v1] };
    if odd_steps {
        swap(a, b);
    }
    let times = |cofactor: u64, word: u64| (u128::from(cofactor) * u128::from(word)) as i128;
    let (mut first, mut second) = (0_i128, 0_i128);
    for (x, y) in a.iter_mut().zip(b) {
        first += times(p, *x) - times(q, *y);
        second += times(s, *y) - times(r, *x);
        (*x, *y) = (first as u64, second as u64);
        (first, second) = (first >> 64, second >> 64);
    }
    debug_assert!(first == 0 && second == 0);
}

/// (a, b) becomes (u₀a + v₀b, u₁a + v₁b).
fn add_multiples([a, b]: &mut [Vec<u64>; 2], [[u0, v0], [u1, v1]]: [[u64; 2]; 2]) {
    let times = |cofactor: u64, word: u64| u128::from(cofactor) * u128::from(word);
    let (mut first, mut second) = (0, 0);
    for (x, y) in a.iter_mut().zip(b.iter_mut()) {
        first += times(u0, *x) + times(v0, *y);
        second += times(u1, *x) + times(v1, *y);
        (*x, *y) = (first as u64, second as u64);
        (first, second) = (first >> 64, second >> 64);
    }
    if first | second != 0 {
        a.push(first as u64);
        b.push(second as u64);
    }
}
