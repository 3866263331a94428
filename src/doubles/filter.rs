//! Scales a polynomial, bounds its roots, and runs the floating-point filters on it, alone or in a group of
//! eight.

use arrayvec::ArrayVec;

use super::compensated::{self, EnclosureList, RootEnclosure};
use super::derivative::MAX_DEGREE;
use super::rolle::RolleSolver;
use super::{FloatRange, Question};
use crate::float::{exponent, pow2};
use crate::simd::{self, Block, Kernel, LANES, Lanes};

/// A leading coefficient whose exponent is larger in modulus is scaled to about 1, so that squares of values
/// stay in range.
const MOST_LEAD_EXPONENT: i64 = 200;

/// Roots with their multiplicities, with room for one at 0.
pub(super) type RootList = ArrayVec<(f64, u32), { MAX_DEGREE + 1 }>;

/// Answers the question into `found`, or returns `None` if that takes exact arithmetic. The last coefficient is
/// not 0.
#[inline]
pub(super) fn solve(
    coeffs: &[f64],
    range: &FloatRange,
    question: Question,
    found: &mut RootList,
) -> Option<()> {
    let zeros = coeffs.iter().position(|&c| c != 0.0)?;
    let p = &coeffs[zeros..];
    if p.len() > MAX_DEGREE + 1 || !all_finite(p) {
        return None;
    }
    if p.len() > 1 {
        let scaled;
        let p = if has_moderate_lead(p) {
            p
        } else {
            scaled = with_unit_lead(p)?;
            &scaled
        };
        let ends = ends(p, range);
        if p.len() <= LANES + 1 {
            simd::run(SolveOne::<1> { p, ends, range, question, found })?;
        } else {
            simd::run(SolveOne::<{ MAX_DEGREE / LANES }> { p, ends, range, question, found })?;
        }
    }
    if zeros > 0 && range.contains(0.0) {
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
fn has_moderate_lead(p: &[f64]) -> bool {
    exponent(p[p.len() - 1]).abs() <= MOST_LEAD_EXPONENT
}

/// p times a power of two that brings its leading coefficient near 1, if every product is exact.
#[cold]
fn with_unit_lead(p: &[f64]) -> Option<ArrayVec<f64, { MAX_DEGREE + 1 }>> {
    let shift = exponent(p[p.len() - 1]).clamp(-1022, 1022);
    let scale = |&c: &f64| Some(c * pow2(-shift)).filter(|scaled| scaled * pow2(shift) == c);
    p.iter().map(scale).collect()
}

/// The ends of the range, clamped to a bound on the roots (after Fujiwara).
/// The leading coefficient is normal.
///
/// If |x| ≥ 2·|aᵢ/aₙ|^(1/(n−i)) for every i < n, the lower terms sum to less than the leading one; and with
/// exponents e, |aᵢ/aₙ| < 2^(eᵢ − eₙ + 1), which holds for zero and subnormal aᵢ too.
#[inline(always)]
pub(super) fn ends(p: &[f64], range: &FloatRange) -> [f64; 2] {
    // Keeps the dividend positive, so that the quotient is a floor.
    const OFFSET: i64 = 2048;
    let (degree, mut greatest) = (p.len() - 1, 0);
    for (i, &c) in p[..degree].iter().enumerate() {
        let (ratio, distance) = (exponent(c) - exponent(p[degree]) + 1, (degree - i) as i64);
        greatest = greatest.max((ratio + distance - 1 + OFFSET * distance) as u32 / distance as u32);
    }
    let power = 1 + i64::from(greatest) - OFFSET;
    let bound = if power > 1023 { f64::INFINITY } else { pow2(power.max(-1022)) };
    [range.lo.clamp(-bound, bound), range.hi.clamp(-bound, bound)]
}

/// Runs `rolle`, and then `compensated` if need be, on one polynomial whose gaps fit in `N` vectors.
struct SolveOne<'a, const N: usize> {
    p: &'a [f64],
    ends: [f64; 2],
    range: &'a FloatRange,
    question: Question,
    found: &'a mut RootList,
}

impl<const N: usize> Kernel for SolveOne<'_, N> {
    type Output = Option<()>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<()> {
        let Self { p, ends, range, question, found } = self;
        let mut solver = RolleSolver::<V, f64, N>::new(p, u8::MAX);
        solver.isolate(V::splat(ends[0]), V::splat(ends[1]));
        if question == Question::First {
            let mut wanted = u8::MAX;
            for lanes in &mut solver.crossing {
                *lanes &= lanes.wrapping_neg() & wanted;
                wanted = if *lanes == 0 { wanted } else { 0 };
            }
        }
        if question != Question::Count && solver.proved != 0 {
            solver.round();
        }
        if solver.proved == 0 {
            let mut enclosures = EnclosureList::new();
            for enclosure in solver.enclosures {
                let (lo, hi, size) =
                    (enclosure.lo.to_array(), enclosure.hi.to_array(), enclosure.size.to_array());
                for i in set_bits(enclosure.hi.greater(enclosure.lo)) {
                    enclosures.push(RootEnclosure::simple(lo[i], hi[i], size[i]));
                }
            }
            return compensated::finish(p, solver.degree, enclosures, ends, range, question, found);
        }
        for j in 0..solver.vectors() {
            let roots = solver.roots(j);
            for i in set_bits(solver.crossing[j]) {
                found.push((roots[i], 1));
            }
        }
        Some(())
    }
}

/// The roots of up to eight polynomials, all simple.
pub(super) struct GroupRoots {
    /// Bit i is set if row i is solved.
    solved: u8,
    counts: [u8; LANES],
    roots: [[f64; MAX_DEGREE + 1]; LANES],
}

impl GroupRoots {
    pub const EMPTY: Self = Self { solved: 0, counts: [0; LANES], roots: [[0.0; MAX_DEGREE + 1]; LANES] };

    /// Runs `rolle` on up to eight rows of `len` coefficients, for a degree from 1 to `MAX_DEGREE`.
    pub fn solve(&mut self, rows: &[f64], len: usize, range: &FloatRange) {
        // Low degrees would spend much of their time clearing the larger arrays.
        match len - 1 {
            ..=4 => simd::run(SolveGroup::<4> { rows, len, range, group: self }),
            _ => simd::run(SolveGroup::<MAX_DEGREE> { rows, len, range, group: self }),
        }
    }

    #[inline]
    pub fn roots(&self, row: usize) -> Option<&[f64]> {
        (self.solved >> row & 1 == 1).then(|| &self.roots[row][..usize::from(self.counts[row])])
    }
}

/// [`GroupRoots::solve`] at a degree of at most `N`.
struct SolveGroup<'a, const N: usize> {
    rows: &'a [f64],
    len: usize,
    range: &'a FloatRange,
    group: &'a mut GroupRoots,
}

impl<const N: usize> Kernel for SolveGroup<'_, N> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let Self { rows, len, range, group } = self;
        let (mut columns, mut lo, mut hi, mut plain) =
            ([Block::ZERO; MAX_DEGREE + 1], Block::ZERO, Block::ZERO, 0);
        for (i, p) in (0..LANES).zip(rows.chunks_exact(len)) {
            if p[0] != 0.0 && has_moderate_lead(p) && all_finite(p) {
                plain |= 1 << i;
                [lo.0[i], hi.0[i]] = ends(p, range);
                for (column, &c) in columns.iter_mut().zip(p) {
                    column.0[i] = c;
                }
            }
        }
        let mut solver = RolleSolver::<V, Block, N>::new(&columns[..len], plain);
        solver.isolate(V::from_array(lo.0), V::from_array(hi.0));
        if solver.proved != 0 {
            solver.round();
        }
        (group.solved, group.counts) = (solver.proved, [0; LANES]);
        for j in 0..solver.vectors() {
            // Writes every lane and counts only those with a root, which takes no branch.
            for (i, root) in solver.roots(j).into_iter().enumerate() {
                group.roots[i][usize::from(group.counts[i])] = root;
                group.counts[i] += solver.crossing[j] >> i & 1;
            }
        }
    }
}

/// The positions of the set bits, ascending.
#[inline(always)]
fn set_bits(mut mask: u8) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let position = (mask != 0).then_some(mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(position)
    })
}
