//! Values at many points near one circle, in nearly linear time (after Moroz, 2021).
//!
//! Take the M-th roots of unity ωʲ, with M > n, and write z = ωʲ·(1 + s)/σ. Let bₖ = aₖ·σⁿ⁻ᵏ and h = ⌊n/2⌋. Then P(z)/zʰ
//! is a constant times g(s) = Σ bₖ·ωʲᵏ·(1 + s)ᵏ⁻ʰ. Each Taylor coefficient of g is a Fourier transform over j. A few dozen
//! of them describe P on a ring of width about 10/n, where most roots of a typical long polynomial lie.

mod enclose;
mod pair;
mod transform;

use std::f64::consts::{LOG2_E, PI, TAU};

use self::pair::Stored;
use self::transform::{Transform, roots_of_unity, weighted};
use super::aberth::Sample;
use super::terms::Terms;
use crate::complex::number::{Complex, IM, RE, octet};
use crate::context::{Context, Held};
use crate::error::Result;
use crate::float::{exp2, log2, pow2};
use crate::simd::{Block, LANES, kernel};

/// Horner's rule is faster below the first degree. The error bounds hold from there to the second.
const DEGREES: std::ops::RangeInclusive<usize> = 1024..=1 << 22;

/// A ring holds the points with n·|s|/2 up to this.
const REACH: f64 = 2.8;

/// A table for guesses has this many vectors of orders.
const TABLE_VECTORS: usize = 3;

/// A table is made for a ring with this many points that still move.
const TABLE_POINTS: usize = 320;

/// The tables have this many entries in all for each root of unity.
const MOST_ENTRIES: usize = 4;

const WHAT: &str = "values on a ring";

/// A point's index, and the j of the root of unity that is nearest to its direction.
type Member = (usize, usize);

pub(super) struct Rings<'a> {
    terms: &'a Terms<'a>,
    roots: Vec<Stored>,
    /// The width of a ring, in log₂|z|.
    width: f64,
    tables: Vec<Table>,
    transform: Transform,
    held: Held<'a>,
}

/// The Taylor coefficients in doubles on one ring, over the sum of the |bₖ|.
struct Table {
    ring: i64,
    entries: Vec<[[Block; 2]; TABLE_VECTORS]>,
}

impl<'a> Rings<'a> {
    pub fn new(ctx: &'a Context, terms: &'a Terms<'a>) -> Result<Option<Self>> {
        let n = terms.degree();
        if !DEGREES.contains(&n) {
            return Ok(None);
        }
        let size = (n + 1).next_power_of_two();
        // The roots of unity, the coefficients and one transform.
        let held = ctx.hold(WHAT, (80 + 4 * size_of::<Block>()) as f64 * size as f64)?;
        let (reach, across) = (2.0 * REACH / n as f64, PI / size as f64);
        let width = 2.0 * LOG2_E * (reach * reach - across * across).sqrt();
        let transform = Transform { blocks: Vec::with_capacity(4 * size), ..Transform::default() };
        Ok(Some(Self {
            terms,
            roots: roots_of_unity(ctx, size)?,
            width,
            tables: Vec::new(),
            transform,
            held,
        }))
    }

    fn size(&self) -> usize {
        self.roots.len()
    }

    /// Taylor models are in y = `unit`·s, which is about 1 in size.
    fn unit(&self) -> f64 {
        (self.size() / 2) as f64
    }

    fn sigma(&self, ring: i64) -> f64 {
        exp2(-self.width * ring as f64)
    }

    fn root(&self, j: usize) -> Stored {
        let half = self.size() / 2;
        let sign = if j < half { 1.0 } else { -1.0 };
        let [[a, b], [c, d]] = self.roots[j | half];
        [[sign * a, sign * b], [sign * c, sign * d]]
    }

    /// Each ring on which σⁿ is well within range, with its points. They keep their order.
    fn sort(&self, ctx: &Context, points: &[[f64; 2]]) -> Result<Vec<(i64, Vec<Member>)>> {
        let most = (300.0 / (self.width * self.terms.degree() as f64)) as i64;
        let mut rings: Vec<_> = (-most..=most).map(|ring| (ring, Vec::new())).collect();
        for (index, &z) in points.iter().enumerate() {
            ctx.tick()?;
            let place = log2(z[RE] * z[RE] + z[IM] * z[IM]) / (2.0 * self.width) + (most as f64 + 0.5);
            if let Some((_, members)) = rings.get_mut(place as usize).filter(|_| place >= 0.0) {
                members.push((index, (turns(z) * self.size() as f64 + 0.5) as usize & (self.size() - 1)));
            }
        }
        Ok(rings)
    }

    /// The bₖ and the sum of their sizes, unless it is so small that underflow would matter.
    fn coeffs(&self, ctx: &Context, ring: i64) -> Result<Option<(Vec<Stored>, f64)>> {
        Ok(Some(weighted(ctx, self.terms, self.sigma(ring))?).filter(|(_, size)| *size > pow2(-400)))
    }

    /// Sets the samples of the points on rings that have a table, or deserve one. With real coefficients, no point is
    /// below the real axis.
    pub fn sample(
        &mut self,
        ctx: &Context,
        points: &[[f64; 2]],
        samples: &mut [Option<Sample>],
    ) -> Result<()> {
        let len = if self.terms.symmetric[IM] { self.size() / 2 + 1 } else { self.size() };
        let mut rings = self.sort(ctx, points)?;
        crate::sort::sort_by(&mut rings, |a, b| b.1.len().cmp(&a.1.len()));
        for (ring, members) in rings {
            let is_new = self.tables.iter().all(|table| table.ring != ring);
            if is_new && members.len() >= TABLE_POINTS && self.tables.len() * len < MOST_ENTRIES * self.size()
            {
                self.add_table(ctx, ring, len)?;
            }
            let Some(table) = self.tables.iter().find(|table| table.ring == ring) else { continue };
            for group in members.chunks(LANES) {
                ctx.tick()?;
                for (member, sample) in group.iter().zip(sample_octet(self, table, points, group)) {
                    samples[member.0] = Some(sample);
                }
            }
        }
        Ok(())
    }

    fn add_table(&mut self, ctx: &Context, ring: i64, len: usize) -> Result<()> {
        let Some((mut coeffs, size)) = self.coeffs(ctx, ring)? else { return Ok(()) };
        coeffs.iter_mut().for_each(|coeff| *coeff = [coeff[0].map(|part| part / size), [0.0; 2]]);
        self.held.add((len * 2 * TABLE_VECTORS * size_of::<Block>()) as f64)?;
        let mut entries = ctx.filled([[Block::ZERO; 2]; TABLE_VECTORS], len)?;
        let (unit, transform) = (self.unit(), &mut self.transform);
        for vector in 0..TABLE_VECTORS {
            transform.first_order = vector * LANES;
            transform.run(ctx, &self.roots, &coeffs, unit)?;
            for (j, entry) in entries.iter_mut().enumerate() {
                ctx.tick()?;
                entry[vector].copy_from_slice(transform.entry(j));
            }
        }
        self.tables.push(Table { ring, entries });
        Ok(())
    }
}

/// The argument of z, in turns from 0 to 1, to about 2⁻³⁰.
fn turns([re, im]: [f64; 2]) -> f64 {
    let halve = |t: f64| t / (1.0 + (1.0 + t * t).sqrt());
    let t = halve(halve(re.abs().min(im.abs()) / re.abs().max(im.abs())));
    let series = [11.0, 9.0, 7.0, 5.0, 3.0, 1.0].iter().fold(0.0, |sum, k| 1.0 / k - sum * (t * t));
    let mut turns = 4.0 / TAU * t * series;
    for (is_past, mirror) in [(im.abs() > re.abs(), 0.25), (re < 0.0, 0.5), (im < 0.0, 1.0)] {
        turns = if is_past { mirror - turns } else { turns };
    }
    turns
}

kernel! {
    fn sample_octet(rings: &'a Rings<'a>, table: &'a Table, points: &'a [[f64; 2]], group: &'a [Member]) -> [Sample; LANES] {
        let members: [Member; LANES] = std::array::from_fn(|lane| group[lane.min(group.len() - 1)]);
        let z = Complex::<V>::load(octet(&members.map(|member| points[member.0])));
        let turn = Complex::<V>::load(octet(&members.map(|member| rings.root(member.1)[0]))).conj();
        let turn = turn.scaled(V::splat(rings.sigma(table.ring)));
        let y = z.mul_add(turn, Complex::splat([-1.0, 0.0])).scaled(V::splat(rings.unit()));
        let entries = members.map(|member| &table.entries[member.1]);
        let (mut value, mut slope) = (Complex::splat([0.0; 2]), Complex::splat([0.0; 2]));
        for order in (0..TABLE_VECTORS * LANES).rev() {
            let mut coeff = [[0.0; LANES]; 2];
            for (lane, entry) in entries.iter().enumerate() {
                let [re, im] = &entry[order / LANES];
                (coeff[RE][lane], coeff[IM][lane]) = (re.0[order % LANES], im.0[order % LANES]);
            }
            slope = slope.mul_add(y, value);
            value = value.mul_add(y, Complex::load(coeff));
        }
        // From the slope of P/zʰ in y to that of P in z.
        let power = Complex::splat([(rings.terms.degree() / 2) as f64, 0.0]).over(z);
        let slope = value.mul_add(power, slope.times(turn).scaled(V::splat(rings.unit())));
        // A table is about this much less accurate than Horner's rule.
        Sample::split(value, slope, V::splat(pow2(10)))
    }
}
