//! Prepares polynomials for the floating-point tiers, and runs those.

use arrayvec::ArrayVec;

use super::compensated::{self, Cell, Cells};
use super::derivative::MAX_DEGREE;
use super::rolle::Cascade;
use super::{FloatRange, Question};
use crate::float::{exponent, pow2};
use crate::simd::{self, Block, Kernel, LANES, Lanes};

/// A leading coefficient beyond 2 to ± this is scaled to 1 first, so that squares of values stay in range.
const TAME_EXPONENT: i64 = 200;

/// Roots with their multiplicities, with room for one at 0.
pub(super) type Found = ArrayVec<(f64, u32), { MAX_DEGREE + 1 }>;

/// Answers the question into `found`, unless it takes the exact engine. The last coefficient is not 0.
#[inline]
pub(super) fn one(coeffs: &[f64], span: &FloatRange, question: Question, found: &mut Found) -> Option<()> {
    let zeros = coeffs.iter().position(|&c| c != 0.0)?;
    let p = &coeffs[zeros..];
    if p.len() > MAX_DEGREE + 1 || !all_finite(p) {
        return None;
    }
    if p.len() > 1 {
        let scaled;
        let p = if is_tame(p) {
            p
        } else {
            scaled = with_unit_lead(p)?;
            &scaled
        };
        let ends = ends(p, span);
        if p.len() <= LANES + 1 {
            simd::run(One::<1> { p, ends, span, question, found })?;
        } else {
            simd::run(One::<{ MAX_DEGREE / LANES }> { p, ends, span, question, found })?;
        }
    }
    if zeros > 0 && span.contains(0.0) {
        found.insert(found.partition_point(|root| root.0 < 0.0), (0.0, u32::try_from(zeros).ok()?));
        if question == Question::First {
            found.truncate(1);
        }
    }
    Some(())
}

#[inline(always)]
fn all_finite(p: &[f64]) -> bool {
    p.iter().all(|c| c.is_finite())
}

#[inline(always)]
fn is_tame(p: &[f64]) -> bool {
    exponent(p[p.len() - 1]).abs() <= TAME_EXPONENT
}

/// p times a power of two that makes its leading coefficient normal and tame, if that is exact.
#[cold]
fn with_unit_lead(p: &[f64]) -> Option<ArrayVec<f64, { MAX_DEGREE + 1 }>> {
    let shift = exponent(p[p.len() - 1]).clamp(-1022, 1022);
    let scale = |&c: &f64| Some(c * pow2(-shift)).filter(|scaled| scaled * pow2(shift) == c);
    p.iter().map(scale).collect()
}

/// The ends of the span, drawn in to a bound on the roots. The leading coefficient is normal.
///
/// If |x| ≥ 2·|aᵢ/aₙ|^(1/(n−i)) for every i < n, the lower terms sum to less than the leading one; and with
/// exponents e, |aᵢ/aₙ| < 2^(eᵢ − eₙ + 1), which holds for zero and subnormal aᵢ too.
#[inline(always)]
pub(super) fn ends(p: &[f64], span: &FloatRange) -> [f64; 2] {
    // Keeps the dividend positive, so that the quotient is a floor.
    const OFFSET: i64 = 2048;
    let (degree, mut greatest) = (p.len() - 1, 0);
    for (i, &c) in p[..degree].iter().enumerate() {
        let (ratio, distance) = (exponent(c) - exponent(p[degree]) + 1, (degree - i) as i64);
        greatest = greatest.max((ratio + distance - 1 + OFFSET * distance) as u32 / distance as u32);
    }
    let power = 1 + i64::from(greatest) - OFFSET;
    let bound = if power > 1023 { f64::INFINITY } else { pow2(power.max(-1022)) };
    [span.lo.clamp(-bound, bound), span.hi.clamp(-bound, bound)]
}

/// Both tiers for one polynomial, whose gaps fit in `N` vectors.
struct One<'a, const N: usize> {
    p: &'a [f64],
    ends: [f64; 2],
    span: &'a FloatRange,
    question: Question,
    found: &'a mut Found,
}

impl<const N: usize> Kernel for One<'_, N> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<()> {
        let Self { p, ends, span, question, found } = self;
        let mut cascade = Cascade::<V, f64, N>::new(p, u8::MAX);
        cascade.isolate(V::splat(ends[0]), V::splat(ends[1]));
        if question == Question::First {
            let mut wanted = u8::MAX;
            for lanes in &mut cascade.crossing {
                *lanes &= lanes.wrapping_neg() & wanted;
                wanted = if *lanes == 0 { wanted } else { 0 };
            }
        }
        if question != Question::Count && cascade.alive != 0 {
            cascade.round();
        }
        if cascade.alive == 0 {
            let mut cells = Cells::new();
            for cell in cascade.cells {
                let (lo, hi, size) = (cell.lo.to_array(), cell.hi.to_array(), cell.size.to_array());
                for i in Bits(cell.hi.greater(cell.lo)) {
                    cells.push(Cell::simple(lo[i], hi[i], size[i]));
                }
            }
            return compensated::finish(p, cascade.degree, cells, ends, span, question, found);
        }
        for j in 0..cascade.vectors() {
            let roots = cascade.roots(j);
            for i in Bits(cascade.crossing[j]) {
                found.push((roots[i], 1));
            }
        }
        Some(())
    }
}

/// The roots of up to eight polynomials, all simple.
pub(super) struct Group {
    /// Bit i is set if row i is solved.
    solved: u8,
    counts: [u8; LANES],
    roots: [[f64; MAX_DEGREE + 1]; LANES],
}

impl Group {
    pub const EMPTY: Self = Self { solved: 0, counts: [0; LANES], roots: [[0.0; MAX_DEGREE + 1]; LANES] };

    /// Runs the first tier on up to eight rows of `len` coefficients, for a degree from 1 to `MAX_DEGREE`.
    pub fn solve(&mut self, rows: &[f64], len: usize, span: &FloatRange) {
        // Low degrees would spend much of their time clearing the larger arrays.
        match len - 1 {
            ..=4 => simd::run(Eight::<4> { rows, len, span, group: self }),
            _ => simd::run(Eight::<MAX_DEGREE> { rows, len, span, group: self }),
        }
    }

    #[inline]
    pub fn roots(&self, row: usize) -> Option<&[f64]> {
        (self.solved >> row & 1 == 1).then(|| &self.roots[row][..usize::from(self.counts[row])])
    }
}

/// The first tier for a group, at a degree of at most `N`.
struct Eight<'a, const N: usize> {
    rows: &'a [f64],
    len: usize,
    span: &'a FloatRange,
    group: &'a mut Group,
}

impl<const N: usize> Kernel for Eight<'_, N> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { rows, len, span, group } = self;
        let (mut columns, mut lo, mut hi, mut plain) =
            ([Block::ZERO; MAX_DEGREE + 1], Block::ZERO, Block::ZERO, 0);
        for (i, p) in (0..LANES).zip(rows.chunks_exact(len)) {
            if p[0] != 0.0 && is_tame(p) && all_finite(p) {
                plain |= 1 << i;
                [lo.0[i], hi.0[i]] = ends(p, span);
                for (column, &c) in columns.iter_mut().zip(p) {
                    column.0[i] = c;
                }
            }
        }
        let mut cascade = Cascade::<V, Block, N>::new(&columns[..len], plain);
        cascade.isolate(V::from_array(lo.0), V::from_array(hi.0));
        if cascade.alive != 0 {
            cascade.round();
        }
        (group.solved, group.counts) = (cascade.alive, [0; LANES]);
        for j in 0..cascade.vectors() {
            // Writes every lane and keeps the crossing ones, which takes no branch.
            for (i, root) in cascade.roots(j).into_iter().enumerate() {
                group.roots[i][usize::from(group.counts[i])] = root;
                group.counts[i] += cascade.crossing[j] >> i & 1;
            }
        }
    }
}

/// The positions of the set bits, ascending.
struct Bits(u8);

impl Iterator for Bits {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        if self.0 == 0 {
            return None;
        }
        let position = self.0.trailing_zeros() as usize;
        self.0 &= self.0 - 1;
        Some(position)
    }
}
