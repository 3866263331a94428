//! Factoring modulo a small prime p: distinct-degree factorisation, then equal-degree splitting (Cantor and
//! Zassenhaus, 1981).
//!
//! At degree n it takes up to n/2 gcds and as many p-th powers modulo the polynomial. A power costs O(log p)
//! modular products, or n² operations with the matrix of the Frobenius map.

use crate::context::Context;
use crate::error::Result;
use crate::modular::primes::{exhausted, primes_below};
use crate::modular::{Field, FieldMatrix, Modulus, Residues, trim};
use crate::poly::IntPoly;

/// With at most this many factors, another prime would cost more than it could save.
const FEW_FACTORS: usize = 14;

/// The most primes whose counts of factors are compared.
const COMPARED_PRIMES: usize = 3;

/// Lifting long coefficients costs far more than another prime, which may prove the polynomial irreducible. One more
/// is tried for each `BITS_PER_PRIME` bits, plus the degree, up to `MOST_PRIMES`.
const BITS_PER_PRIME: u64 = 400;
const MOST_PRIMES: u64 = 20;

/// The highest degree at which a matrix raises to the p-th power faster than repeated squaring does.
const MATRIX_DEGREE: usize = 1200;

/// From this degree on a gcd costs several products, so one gcd tests `BLOCK` degrees at once.
const BLOCK_DEGREE: usize = if cfg!(test) { 60 } else { 500 };
const BLOCK: usize = 8;

/// Below this prime, roots are found by trying every residue.
const SEARCHED_PRIME: u64 = 10_000;

/// The monic irreducible factors of a polynomial modulo a prime that keeps it square-free and of its degree.
pub(super) struct ModularFactors {
    pub field: Field,
    pub factors: Vec<Residues>,
}

/// Chooses a prime, and factors a square-free polynomial of positive degree modulo it. `None` if the degrees of its
/// factors modulo the primes that were tried show it to be irreducible.
///
/// Small primes are the cheapest, but the image is seldom square-free if there are many factors. So each
/// failure moves on to larger primes. They are taken just under a k-th root of the largest base q that `hensel`
/// can use, so that pᵏ nearly reaches it.
pub(super) fn factor(ctx: &Context, poly: &IntPoly) -> Result<Option<ModularFactors>> {
    let widest = Field::widest_exact(poly.coeffs().len()) as f64;
    let mut supplies =
        [8, 6, 5, 4, 3, 2, 1].map(|k| primes_below(widest.powf(1.0 / f64::from(k)) as u32 + 1));
    let (mut supply, mut compared) = (0, 0);
    let mut best: Option<(usize, Field, Vec<_>)> = None;
    let least = (poly.bits() / (BITS_PER_PRIME + poly.degree() as u64)).min(MOST_PRIMES) as usize;
    // Whether a factor over Z may have each degree.
    let mut possible = vec![true; poly.degree()];
    while compared < least
        || compared < COMPARED_PRIMES && best.as_ref().is_none_or(|&(count, ..)| count > FEW_FACTORS)
    {
        ctx.check()?;
        let field = supplies[supply].next();
        let image = field.map(|field| squarefree_image(ctx, poly, field)).transpose()?.flatten();
        if let (Some(field), Some(image)) = (field, image) {
            let parts = distinct_degrees(ctx, field, image)?;
            let count = parts.iter().map(|(part, degree)| (part.len() - 1) / degree).sum();
            keep_sums(ctx, &mut possible, &parts)?;
            if !possible[1..].contains(&true) {
                return Ok(None);
            }
            if best.as_ref().is_none_or(|&(fewest, ..)| count < fewest) {
                best = Some((count, field, parts));
            }
            compared += 1;
        } else if supply + 1 < supplies.len() {
            supply += 1;
        } else if field.is_none() {
            break;
        }
    }
    let (_, field, parts) = best.ok_or_else(exhausted)?;
    let mut factors = Vec::new();
    for (part, degree) in parts {
        split_equal_degrees(ctx, field, part, degree, &mut factors)?;
    }
    Ok(Some(ModularFactors { field, factors }))
}

/// Rules out the degrees that are no sum of those of some modular factors.
fn keep_sums(ctx: &Context, possible: &mut [bool], parts: &[(Residues, usize)]) -> Result<()> {
    let mut is_sum = vec![false; possible.len()];
    is_sum[0] = true;
    for (part, degree) in parts {
        ctx.check()?;
        // The fewest factors of this part that complete a sum.
        let mut needed = vec![usize::MAX; is_sum.len()];
        for i in 0..is_sum.len() {
            needed[i] = match i.checked_sub(*degree) {
                _ if is_sum[i] => 0,
                Some(below) => needed[below].saturating_add(1),
                None => usize::MAX,
            };
            is_sum[i] = needed[i] <= (part.len() - 1) / degree;
        }
    }
    possible.iter_mut().zip(is_sum).for_each(|(possible, is_sum)| *possible &= is_sum);
    Ok(())
}

fn squarefree_image(ctx: &Context, poly: &IntPoly, field: Field) -> Result<Option<Residues>> {
    let Some(image) = poly.monic_modulo(ctx, field)? else { return Ok(None) };
    Ok((field.gcd(ctx, image.clone(), field.derivative(&image))?.len() == 1).then_some(image))
}

/// The map a ↦ aᵖ modulo a polynomial. It is linear, and its matrix is built once squarings have cost as much.
struct Frobenius {
    modulus: Modulus,
    matrix: Option<FieldMatrix>,
    products_spent: u64,
}

impl Frobenius {
    fn new(ctx: &Context, field: Field, poly: Residues) -> Result<Self> {
        Ok(Self { modulus: Modulus::new(ctx, field, poly)?, matrix: None, products_spent: 0 })
    }

    fn apply(&mut self, ctx: &Context, a: &[f64]) -> Result<Residues> {
        let (field, degree) = (self.modulus.field, self.modulus.poly.len() - 1);
        let p = field.modulus();
        // A product by xᵖ is only a shift while p is below the degree.
        let matrix_products = p.min(degree as u64);
        if self.matrix.is_none()
            && self.products_spent >= matrix_products / 2
            && degree <= MATRIX_DEGREE
            && FieldMatrix::fits(ctx, degree)
        {
            let step = self.modulus.pow(ctx, &[0.0, 1.0], p)?;
            let (mut matrix, mut power) = (FieldMatrix::new(degree), vec![1.0]);
            for i in 0..degree {
                matrix.row_mut(i)[..power.len()].copy_from_slice(&power);
                power = self.modulus.mul(ctx, &power, &step)?;
            }
            self.matrix = Some(matrix);
        }
        ctx.check()?;
        self.products_spent += u64::from(p.ilog2() + p.count_ones() - 1);
        match &self.matrix {
            Some(matrix) => Ok(trim(matrix.combine_rows(field, a))),
            None => self.modulus.pow(ctx, a, p),
        }
    }
}

/// The products of the irreducible factors of each degree d, which are those that divide x^(pᵈ) − x and no
/// earlier such polynomial.
fn distinct_degrees(ctx: &Context, field: Field, mut rest: Residues) -> Result<Vec<(Residues, usize)>> {
    let _held = ctx.hold("factoring modulo a prime", (8 * (BLOCK + 12) * rest.len()) as f64)?;
    let mut frobenius = Frobenius::new(ctx, field, rest.clone())?;
    let (mut parts, mut power, mut done) = (Vec::new(), vec![0.0, 1.0], 0);
    while 2 * (done + 1) < rest.len() {
        if 2 * rest.len() < frobenius.modulus.poly.len() {
            frobenius = Frobenius::new(ctx, field, rest.clone())?;
            power = field.remainder(ctx, power, &rest)?;
        }
        let block = if rest.len() > BLOCK_DEGREE && done >= BLOCK { BLOCK } else { 1 };
        let mut differences = Vec::with_capacity(block);
        for _ in 0..block {
            power = frobenius.apply(ctx, &power)?;
            differences.push(field.sub(power.clone(), &[0.0, 1.0]));
        }
        let all = differences[1..]
            .iter()
            .try_fold(differences[0].clone(), |all, d| frobenius.modulus.mul(ctx, &all, d))?;
        let mut found = field.gcd(ctx, rest.clone(), all)?;
        if found.len() > 1 {
            rest = field.quotient(ctx, rest, &found)?;
        }
        for (i, difference) in differences.into_iter().enumerate() {
            if found.len() > 1 {
                let part =
                    if i + 1 == block { found.clone() } else { field.gcd(ctx, found.clone(), difference)? };
                found = field.quotient(ctx, found, &part)?;
                parts.extend((part.len() > 1).then_some((part, done + i + 1)));
            }
        }
        done += block;
    }
    let degree = rest.len() - 1;
    parts.extend((degree > 0).then_some((rest, degree)));
    Ok(parts)
}

/// Splits a product of irreducible polynomials of one degree d. The trace T = a + aᵖ + … + a^(pᵈ⁻¹) of any a is
/// a constant modulo each of them, and for a random c, T + c is a square modulo about half of them.
fn split_equal_degrees(
    ctx: &Context,
    field: Field,
    whole: Residues,
    degree: usize,
    factors: &mut Vec<Residues>,
) -> Result<()> {
    if degree == 1 && whole.len() > 2 && field.modulus() < SEARCHED_PRIME {
        factors.extend(field.roots(ctx, &whole)?.into_iter().map(|root| vec![-root, 1.0]));
        return Ok(());
    }
    // Knuth's linear congruential generator: the choices affect only the time taken.
    let mut state = 1u64;
    let mut random = || {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        field.reduce(f64::from((state >> 32) as u32))
    };
    let mut pending = vec![(whole, Vec::new())];
    while let Some((piece, trace)) = pending.pop() {
        ctx.check()?;
        if piece.len() == degree + 1 {
            factors.push(piece);
            continue;
        }
        let mut trace = field.remainder(ctx, trace, &piece)?;
        let mut frobenius = Frobenius::new(ctx, field, piece)?;
        while trace.len() <= 1 {
            let mut conjugate = trim((1..frobenius.modulus.poly.len()).map(|_| random()).collect());
            trace = conjugate.clone();
            for _ in 1..degree {
                conjugate = frobenius.apply(ctx, &conjugate)?;
                trace = field.add_scaled(trace, 1.0, &conjugate);
            }
        }
        let modulus = frobenius.modulus;
        let part = loop {
            ctx.check()?;
            trace[0] = random();
            let character = modulus.pow(ctx, &trace, field.modulus() / 2)?;
            let part = field.gcd(ctx, modulus.poly.clone(), field.sub(character, &[1.0]))?;
            if (2..modulus.poly.len()).contains(&part.len()) {
                break part;
            }
        };
        pending.push((field.quotient(ctx, modulus.poly, &part)?, trace.clone()));
        pending.push((part, trace));
    }
    Ok(())
}
