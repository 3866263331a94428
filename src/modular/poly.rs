//! Polynomials over a [`Field`]: sums, products and division.
//!
//! Short products and divisions are the schoolbook ones, in O(n²) operations. Long products use `ntt`, and a
//! long division costs a few products, by Newton's iteration for the reciprocal series.

use std::ops::Range;

use super::primes::word_primes;
use super::{Field, ntt};
use crate::context::Context;
use crate::error::Result;
use crate::simd::{LANES, Lanes, kernel};

/// A polynomial as ascending reduced residues. The last is not zero.
pub(crate) type Residues = Vec<f64>;

/// Division goes through a reciprocal series once the divisor and the quotient are both this long.
const SERIES_DIVISION: usize = 600;

/// A [`Modulus`] keeps its reciprocal series from this length on.
const KEPT_SERIES: usize = 24;

/// The most products of residues between two checks of the context.
const BATCH: usize = 1 << 20;

/// The coefficients of a product that are summed at once.
const TILE: usize = 4 * LANES;

pub(crate) fn trim(mut a: Vec<f64>) -> Residues {
    a.truncate(a.iter().rposition(|&c| c != 0.0).map_or(0, |top| top + 1));
    a
}

impl Field {
    /// a + factor·b.
    pub fn add_scaled(self, mut a: Residues, factor: f64, b: &[f64]) -> Residues {
        a.resize(a.len().max(b.len()), 0.0);
        add_scaled(self, &mut a, factor, b);
        trim(a)
    }

    pub fn sub(self, a: Residues, b: &[f64]) -> Residues {
        self.add_scaled(a, -1.0, b)
    }

    pub fn scaled(self, mut a: Residues, factor: f64) -> Residues {
        scale(self, &mut a, factor);
        trim(a)
    }

    /// The polynomial whose coefficients are these integers, of size below 2⁵².
    pub fn reduced(self, mut a: Vec<f64>) -> Residues {
        reduce(self, &mut a);
        trim(a)
    }

    pub fn monic(self, a: Residues) -> Residues {
        match a.last() {
            Some(&lead) if lead != 1.0 => self.scaled(a, self.inverse(lead)),
            _ => a,
        }
    }

    pub fn derivative(self, a: &[f64]) -> Residues {
        trim(differentiate(self, a))
    }

    pub fn product(self, ctx: &Context, a: &[f64], b: &[f64]) -> Result<Residues> {
        self.product_part(ctx, a, b, 0..(a.len() + b.len()).saturating_sub(1)).map(trim)
    }

    /// Whether products of this length can go through transforms.
    pub(super) fn multiplies_fast(self, len: usize) -> bool {
        self.is_word_prime() || self.sums_exactly(16 * len)
    }

    /// The coefficients of a·b at these powers, zeros included.
    fn product_part(self, ctx: &Context, a: &[f64], b: &[f64], powers: Range<usize>) -> Result<Vec<f64>> {
        let (a, b) = (&a[..a.len().min(powers.end)], &b[..b.len().min(powers.end)]);
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        if short.is_empty() {
            return Ok(vec![0.0; powers.len()]);
        }
        let (len, exact) = (a.len() + b.len() - 1, self.sums_exactly(short.len()));
        let direct = short.len() as f64 * long.len().min(powers.len()) as f64 * if exact { 0.2 } else { 0.6 };
        if len <= ntt::LONGEST && direct > ntt::cost(len) {
            // Residues are below p, so the sums are below 2⁴⁸, and a word prime holds them with their signs.
            let carrier = match self.sums_exactly(16 * short.len()) {
                true => word_primes().next(),
                false => Some(self).filter(|field| field.is_word_prime()),
            };
            if let Some(carrier) = carrier {
                let mut product = ntt::product(ctx, carrier, a, b)?;
                product.resize(powers.end, 0.0);
                product.drain(..powers.start);
                reduce(self, &mut product);
                return Ok(product);
            }
        }
        ctx.reserve("a product of polynomials", 8.0 * (long.len() + powers.len()) as f64)?;
        let mut padded = vec![0.0; long.len() + 2 * TILE];
        padded[TILE..][..long.len()].copy_from_slice(long);
        let mut product = vec![0.0; powers.len().next_multiple_of(TILE)];
        let batch = (BATCH / short.len() + 1).next_multiple_of(TILE);
        for (i, part) in product.chunks_mut(batch).enumerate() {
            if direct > 1e3 {
                ctx.check()?;
            }
            convolve(self, short, &padded, powers.start + i * batch, part);
        }
        product.truncate(powers.len());
        Ok(product)
    }

    /// The first `len` terms of the series 1/ã, where ã is a with its coefficients reversed, by Newton's
    /// iteration. They are returned reversed too.
    fn reciprocal(self, ctx: &Context, a: &[f64], len: usize) -> Result<Vec<f64>> {
        let reversed: Vec<_> = a.iter().rev().take(len).copied().collect();
        let mut series = vec![self.inverse(reversed[0])];
        for halvings in (0..len.next_power_of_two().ilog2()).rev() {
            let (known, wanted) = (series.len(), len.div_ceil(1 << halvings));
            let error = self.product_part(ctx, &reversed, &series, known..wanted)?;
            let correction = self.product_part(ctx, &error, &series, 0..wanted - known)?;
            series.extend(correction.iter().map(|c| -c));
        }
        series.reverse();
        Ok(series)
    }

    /// The quotient and the remainder. The lead of b is a unit.
    pub fn div_rem(self, ctx: &Context, mut a: Residues, b: &[f64]) -> Result<(Residues, Residues)> {
        let Some(steps) = (a.len() + 1).checked_sub(b.len()).filter(|&steps| steps > 0) else {
            return Ok((Vec::new(), a));
        };
        if steps.min(b.len()) >= SERIES_DIVISION {
            return self.div_rem_by_series(ctx, a, b, &self.reciprocal(ctx, b, steps)?);
        }
        let degree = b.len() - 1;
        let (inverse, batch) = (self.inverse(b[degree]), BATCH / (degree + TILE) + 1);
        for start in (0..steps).step_by(batch).rev() {
            if steps * b.len() > 1000 {
                ctx.check()?;
            }
            eliminate(self, &mut a, &b[..degree], inverse, start..steps.min(start + batch));
        }
        let quotient = a[degree..].to_vec();
        a.truncate(degree);
        Ok((quotient, self.reduced(a)))
    }

    /// Division with a [`Self::reciprocal`] of b that is at least as long as the quotient.
    fn div_rem_by_series(
        self,
        ctx: &Context,
        mut a: Residues,
        b: &[f64],
        series: &[f64],
    ) -> Result<(Residues, Residues)> {
        let (degree, steps) = (b.len() - 1, a.len() + 1 - b.len());
        let quotient =
            self.product_part(ctx, &a[degree..], &series[series.len() - steps..], steps - 1..2 * steps - 1)?;
        a.truncate(degree);
        let remainder = self.sub(a, &self.product_part(ctx, &quotient, b, 0..degree)?);
        Ok((quotient, remainder))
    }

    pub fn quotient(self, ctx: &Context, a: Residues, b: &[f64]) -> Result<Residues> {
        Ok(self.div_rem(ctx, a, b)?.0)
    }

    pub fn remainder(self, ctx: &Context, a: Residues, b: &[f64]) -> Result<Residues> {
        Ok(self.div_rem(ctx, a, b)?.1)
    }
}

/// A polynomial that is divided by many times.
pub(crate) struct Modulus {
    pub field: Field,
    pub poly: Residues,
    series: Vec<f64>,
}

impl Modulus {
    pub fn new(ctx: &Context, field: Field, poly: Residues) -> Result<Self> {
        let series =
            if poly.len() < KEPT_SERIES { Vec::new() } else { field.reciprocal(ctx, &poly, poly.len())? };
        Ok(Self { field, poly, series })
    }

    pub fn reduce(&self, ctx: &Context, a: Residues) -> Result<Residues> {
        if (LANES..=self.series.len()).contains(&(a.len() + 1).saturating_sub(self.poly.len())) {
            return Ok(self.field.div_rem_by_series(ctx, a, &self.poly, &self.series)?.1);
        }
        self.field.remainder(ctx, a, &self.poly)
    }

    pub fn mul(&self, ctx: &Context, a: &[f64], b: &[f64]) -> Result<Residues> {
        self.reduce(ctx, self.field.product(ctx, a, b)?)
    }

    /// A positive power of a reduced polynomial.
    pub fn pow(&self, ctx: &Context, base: &[f64], exponent: u64) -> Result<Residues> {
        crate::power::power(base, exponent, |a, b| self.mul(ctx, a, b))
    }
}

// The compiler vectorises these four by itself.
kernel! {
    fn reduce(field: Field, a: &'a mut [f64]) {
        for c in a {
            *c = field.reduce(*c);
        }
    }
}

kernel! {
    fn scale(field: Field, a: &'a mut [f64], factor: f64) {
        for c in a {
            *c = field.mul(*c, factor);
        }
    }
}

kernel! {
    fn add_scaled(field: Field, a: &'a mut [f64], factor: f64, b: &'a [f64]) {
        let unit = factor.abs() == 1.0;
        for (a, &b) in a.iter_mut().zip(b) {
            *a = field.reduce(*a + if unit { factor * b } else { field.mul(factor, b) });
        }
    }
}

kernel! {
    fn differentiate(field: Field, a: &'a [f64]) -> Vec<f64> {
        let mut derivative = Vec::with_capacity(a.len() + 2 * LANES);
        derivative.extend_from_slice(a.get(1..).unwrap_or(&[]));
        for (i, c) in derivative.iter_mut().enumerate() {
            *c = field.mul(*c, field.reduce((i + 1) as f64));
        }
        derivative
    }
}

kernel! {
    /// Fills `out` with the coefficients of a·b from power `first` on. `b` has a tile of zeros at each end.
    fn convolve(field: Field, a: &'a [f64], b: &'a [f64], first: usize, out: &'a mut [f64]) {
        for (i, out) in out.chunks_exact_mut(TILE).enumerate() {
            convolve_tile::<V>(field, a, b, first + i * TILE, out);
        }
    }
}

#[inline(always)]
fn convolve_tile<V: Lanes>(field: Field, a: &[f64], b: &[f64], power: usize, out: &mut [f64]) {
    let (wide, exact) = (field.wide::<V>(), field.sums_exactly(a.len()));
    let terms = (power + 1).saturating_sub(b.len() - 2 * TILE)..a.len().min(power + TILE);
    let mut sums = [V::splat(0.0); TILE / LANES];
    if exact {
        for j in terms {
            let window = &b[TILE + power - j..][..TILE];
            for (k, sum) in sums.iter_mut().enumerate() {
                *sum = V::splat(a[j]).mul_add(V::load(&window[k * LANES..]), *sum);
            }
        }
    } else {
        for j in terms {
            let window = &b[TILE + power - j..][..TILE];
            for (k, sum) in sums.iter_mut().enumerate() {
                *sum = *sum + wide.mul(V::splat(a[j]), V::load(&window[k * LANES..]));
                // A residue and eight products are under 5.1p < 2⁵³.
                if j % 8 == 7 {
                    *sum = wide.reduce(*sum);
                }
            }
        }
    }
    for (k, sum) in sums.into_iter().enumerate() {
        wide.reduce(sum).store(&mut out[k * LANES..]);
    }
}

kernel! {
    /// Long division for these powers of the quotient, each of which takes the place of the term that it
    /// cancels. `lower` is the divisor without its lead.
    fn eliminate(field: Field, rest: &'a mut [f64], lower: &'a [f64], inverse: f64, powers: Range<usize>) {
        let (wide, exact) = (field.wide::<V>(), field.sums_exactly(lower.len()));
        let (whole, tail) = lower.as_chunks::<LANES>();
        for power in powers.rev() {
            let (row, top) = rest[power..].split_at_mut(lower.len());
            let digit = if inverse == 1.0 { field.reduce(top[0]) } else { field.mul(field.reduce(top[0]), inverse) };
            top[0] = digit;
            if digit == 0.0 {
                continue;
            }
            let (row, row_tail) = row.as_chunks_mut::<LANES>();
            let factor = V::splat(-digit);
            if exact {
                for (x, &c) in row_tail.iter_mut().zip(tail).take(LANES - 1) {
                    *x = c.mul_add(-digit, *x);
                }
                for (x, &c) in row.iter_mut().zip(whole) {
                    *x = factor.mul_add(V::from_array(c), V::from_array(*x)).to_array();
                }
            } else {
                for (x, &c) in row_tail.iter_mut().zip(tail).take(LANES - 1) {
                    *x = field.reduce(*x - field.mul(c, digit));
                }
                for (x, &c) in row.iter_mut().zip(whole) {
                    *x = wide.reduce(V::from_array(*x) + wide.mul(factor, V::from_array(c))).to_array();
                }
            }
        }
    }
}
