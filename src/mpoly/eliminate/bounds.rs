//! Bounds on the degrees and the coefficients of subresultants.
//!
//! For f of degree m and g of degree n in y, the coefficient of yⁱ in Sⱼ is a determinant. Its rows are the n − j
//! shifts yʳ·f and the m − j shifts yʳ·g. Its columns are the powers yᶜ for c = i and j < c < m + n − j.

use std::collections::BTreeMap;

use num_integer::Integer;

use super::Place;
use crate::context::Context;
use crate::error::Result;
use crate::float;
use crate::mpoly::MultiPoly;
use crate::mpoly::kronecker::Kronecker;
use crate::mpoly::multi::power_of;

/// Slopes are multiples of the reciprocal of this.
const SLOPE_UNIT: i128 = 1 << 20;

/// A box that holds the monomials of both polynomials and of the wanted coefficients, without `letter`.
pub(super) fn packing(
    ctx: &Context,
    pair: [&MultiPoly; 2],
    letter: usize,
    wanted: &[Place],
) -> Result<Option<Kronecker>> {
    let mut letters = vec![(0, 1); pair[0].width().max(pair[1].width())];
    let degrees = pair.map(|poly| poly.degree(letter));
    for (other, axis) in letters.iter_mut().enumerate().filter(|&(other, _)| other != letter) {
        let (mut stride, mut most) = (0, 0);
        let mut outlines = [(); 2].map(|()| BTreeMap::new());
        for (poly, outline) in pair.iter().zip(&mut outlines) {
            for (powers, _) in poly.terms() {
                ctx.tick()?;
                let power = power_of(powers, other);
                let highest = outline.entry(power_of(powers, letter)).or_insert(0);
                (*highest, stride, most) = (power.max(*highest), power.gcd(&stride), power.max(most));
            }
        }
        if most > 0 {
            let degree = degree_bound(ctx, outlines.map(Vec::from_iter), degrees, wanted)?;
            if degree > ctx.limits().degree.min(u32::MAX as usize) as i128 {
                return Ok(None);
            }
            *axis = (degree.max(most.into()) as usize, stride as usize);
        }
    }
    Ok(Kronecker::new(letters.into_iter()))
}

/// The degree in another letter. An outline lists each power k of y with the degree of its coefficient.
///
/// For any slope w, let a and b be the greatest values of degree + w·k in f and in g. The entry in row r and column c
/// has a degree of at most a − w(c − r), or the same with b. So every product in the determinant has a degree of at
/// most (n − j)a + (m − j)b − w(Σc − Σr). That is convex in w, and the best slope is found by bisection.
fn degree_bound(
    ctx: &Context,
    outlines: [Vec<(u32, u32)>; 2],
    degrees: [usize; 2],
    wanted: &[Place],
) -> Result<i128> {
    let [m, n] = degrees.map(|degree| degree as i128);
    // The bound in units of the slope, and its derivative.
    let at = |slope: i128| {
        let height =
            |&(k, degree): &(u32, u32)| (i128::from(degree) * SLOPE_UNIT + slope * i128::from(k), k.into());
        let [a, b]: [(i128, i128); 2] =
            outlines.each_ref().map(|all| all.iter().map(height).max().unwrap_or_default());
        let bound = |place: &Place| {
            let (j, i) = (place.index as i128, place.power as i128);
            let pairs = |count: i128| count * (count - 1) / 2;
            let excess = pairs(m + n - j) - pairs(j + 1) + i - pairs(n - j) - pairs(m - j);
            ((n - j) * a.0 + (m - j) * b.0 - slope * excess, (n - j) * a.1 + (m - j) * b.1 - excess)
        };
        wanted.iter().map(bound).max().unwrap_or_default()
    };
    let steepest = outlines.iter().flatten().map(|&(_, degree)| degree).max().unwrap_or(0);
    let reach = i128::from(steepest.next_power_of_two()) * SLOPE_UNIT;
    let (mut lo, mut hi, mut best) = (-reach, reach, i128::MAX);
    while hi - lo > 1 {
        ctx.pass_over(64 * (wanted.len() + outlines[0].len() + outlines[1].len()) as u64)?;
        let middle = (lo + hi) / 2;
        let (bound, derivative) = at(middle);
        best = best.min(bound);
        match derivative {
            0 => break,
            1.. => hi = middle,
            _ => lo = middle,
        }
    }
    Ok(best.div_euclid(SLOPE_UNIT))
}

/// A bound on the bits of the integers in Sⱼ and in those after it.
///
/// No coefficient of a polynomial exceeds its greatest modulus where each letter has the modulus 1. There an entry
/// of the matrix is at most the sum of the sizes of its integers, and Hadamard's inequality bounds the determinant.
pub(super) fn bits(ctx: &Context, pair: [&MultiPoly; 2], letter: usize, j: usize) -> Result<f64> {
    let [f, g] = pair;
    let rows = |poly: &MultiPoly| (poly.degree(letter) - j) as f64;
    Ok(rows(g) * log_row_norm(ctx, f, letter)? + rows(f) * log_row_norm(ctx, g, letter)?)
}

/// A bound on log₂ of the Euclidean norm of a row.
fn log_row_norm(ctx: &Context, poly: &MultiPoly, letter: usize) -> Result<f64> {
    let (top, mut sums) = (poly.bits() as i64, BTreeMap::new());
    for (powers, c) in poly.terms() {
        ctx.tick()?;
        let (fraction, bits) = float::split(c);
        *sums.entry(power_of(powers, letter)).or_insert(0.0) +=
            fraction.abs() * float::pow2_or_zero(bits - top);
    }
    // The sum is at least 1/4. Under 2³⁰ terms, the margin covers its roundings and that of the logarithm.
    let squares: f64 = sums.values().map(|sum| sum * sum).sum();
    Ok(top as f64 + float::log2(squares) / 2.0 + 1e-5)
}
