//! A step on eight coefficients at a time, by AVX-512's 52-bit multipliers.
//!
//! A vector holds the same digit of eight neighbouring coefficients. They share their multipliers, so every lane of
//! every product is used, and carries are settled for all eight at once.
#![allow(unsafe_code)]

mod group;

use std::arch::x86_64::__m512i;

use num_bigint::{BigInt, Sign};

use self::group::{Group, PADDING, add_product, extend_by_estimate, settle, zero};
use super::multipliers::Residues;
use super::upper::UpperHalf;
use super::{Combination, digits};
use crate::bigint::radix52;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;
use crate::simd::{Isa, LANES};

/// Longer groups would take too long between two checks of the context.
const MOST_DIGITS: usize = 4000;
/// The least count times the square of the digits that repays working from both ends.
const LEAST_UPPER_AREA: usize = 80_000;
/// The least count times the square of the words at which lanes beat words.
const LEAST_WORD_AREA: u64 = 400;

/// The last two members and room for the next, with the buffers of a step.
#[derive(Default)]
pub(super) struct Members {
    /// Lane i of group g has the (8g + i)-th of the powers that the member may have.
    groups: [Vec<Group>; 3],
    /// The groups of B, moved up by one lane or two.
    moved: [Group; 2],
    /// The low and the upper multipliers, with zeros on both sides.
    padded: [[Vec<u64>; 3]; 2],
    estimate: Vec<__m512i>,
    words: Vec<[u64; LANES]>,
    halves: Vec<[u32; 2]>,
}

/// Proof that the processor has the instructions.
#[derive(Clone, Copy)]
pub(super) struct Ifma(());

impl Ifma {
    #[inline]
    fn detect() -> Option<Self> {
        (Isa::best().has_avx512() && std::arch::is_x86_feature_detected!("avx512ifma")).then_some(Self(()))
    }

    #[inline]
    pub fn beats_words(words: u64, count: usize) -> bool {
        words > 2 && words * words * count as u64 >= LEAST_WORD_AREA && Self::detect().is_some()
    }

    /// For coefficients of up to `len` digits, and `total_bits` in all.
    pub fn if_faster(
        ctx: &Context,
        combination: &Combination<'_>,
        len: usize,
        total_bits: u64,
    ) -> Option<Self> {
        let groups = combination.count.div_ceil(LANES);
        // A group takes a cycle for each pair of digits, and as long as its longest number needs. One coefficient at a
        // time, the calls and the carries add about as much as a dozen more digits would.
        let ours = groups as f64 * (len * len / 4 + 6 * len) as f64;
        let [schoolbook, transformed] = digits::costs(len, len);
        let share =
            (total_bits as f64 / (radix52::BITS as usize * len) as f64).max(combination.count as f64 / 8.0);
        let theirs = share * (schoolbook.min(transformed) + (4 * len + 60) as f64);
        let bytes = (64 * len * (3 * groups + 8)) as f64;
        (ours < theirs && len <= MOST_DIGITS && bytes <= ctx.spare_memory() / 2.0)
            .then(Self::detect)
            .flatten()
    }

    /// The coefficients of C, which fit `len` digits.
    pub fn combine(
        self,
        ctx: &Context,
        combination: &Combination<'_>,
        len: usize,
        residues: &mut Residues,
        members: &mut Option<Members>,
    ) -> Result<Vec<BigInt>> {
        let Combination { step, count, .. } = *combination;
        let from_both_ends = count * len * len >= LEAST_UPPER_AREA;
        let upper = if from_both_ends { UpperHalf::of(ctx, step, len)? } else { None };
        residues.find(ctx, step, upper.as_ref().map_or(len, |upper| upper.known))?;
        // SAFETY: an `Ifma` exists only once the features have been detected.
        unsafe { combine(ctx, combination, len, residues, upper.as_ref(), members) }
    }
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn pack(ctx: &Context, poly: &IntPoly, stride: usize) -> Result<Vec<Group>> {
    let first = poly.degree() % stride;
    let mut digits = Vec::new();
    let mut groups = Vec::with_capacity(poly.degree() / stride / LANES + 1);
    for start in (first..poly.coeffs().len()).step_by(LANES * stride) {
        ctx.tick()?;
        groups.push(Group::new(std::array::from_fn(|i| poly.coeff(start + i * stride)), &mut digits));
    }
    Ok(groups)
}

fn pad(padded: &mut Vec<u64>, digits: &[u64]) {
    padded.clear();
    padded.reserve(digits.len() + 64);
    padded.extend_from_slice(&[0; PADDING]);
    padded.extend_from_slice(digits);
    padded.extend_from_slice(&[0; PADDING]);
}

#[target_feature(enable = "avx512f,avx512ifma")]
fn combine(
    ctx: &Context,
    combination: &Combination<'_>,
    most: usize,
    residues: &Residues,
    upper: Option<&UpperHalf>,
    members: &mut Option<Members>,
) -> Result<Vec<BigInt>> {
    let &Combination { step, a, b, count, .. } = combination;
    // B's lowest power lands on this place among the powers of C.
    let offset = (b.degree() % step.stride + step.shift) / step.stride;
    let members = match members {
        Some(members) => members,
        missing => {
            let groups = [pack(ctx, a, step.stride)?, pack(ctx, b, step.stride)?, Vec::new()];
            missing.insert(Members { groups, ..Members::default() })
        }
    };
    let Members { groups: [a, b, c], moved, padded: [low, high], estimate, words, halves } = &mut *members;
    low.iter_mut().zip(&residues.multipliers).for_each(|(padded, (_, digits))| pad(padded, digits));
    let upper_multipliers = upper.iter().flat_map(|upper| &upper.multipliers);
    high.iter_mut().zip(upper_multipliers).for_each(|(padded, (_, size))| pad(padded, &size.digits));
    let known = upper.map_or(most, |upper| upper.known);

    let (none, mut coeffs) = (Group::default(), Vec::with_capacity(count));
    c.resize_with(count.div_ceil(LANES), Group::default);
    for (g, result) in c.iter_mut().enumerate() {
        if most < 64 { ctx.tick() } else { ctx.check() }?;
        let (below, own) = (b.get(g.wrapping_sub(1)).unwrap_or(&none), b.get(g).unwrap_or(&none));
        let [farther, nearer] = &mut *moved;
        let terms = [
            a.get(g).unwrap_or(&none),
            if step.growth[1] == super::ABSENT { &none } else { farther.moved_up(below, own, offset + 1) },
            if offset == 0 { own } else { nearer.moved_up(below, own, offset) },
        ];
        let len = radix52::len_for(step.bits(terms.map(|term| term.bits))).min(most);
        let columns = &mut result.digits;
        columns.clear();
        columns.reserve(len + PADDING);
        columns.resize(len.min(known), zero());
        for ((term, padded), (negative, _)) in terms.iter().zip(&*low).zip(&residues.multipliers) {
            add_product(columns, 0, term, padded, *negative);
        }
        settle(columns);
        if let Some(upper) = upper.filter(|_| len > known) {
            let lowest = known - 2;
            estimate.clear();
            estimate.resize(len - lowest, zero());
            for ((term, padded), (sign, size)) in terms.iter().zip(&*high).zip(&upper.multipliers) {
                add_product(estimate, size.exponent - lowest as i64, term, padded, *sign == Sign::Minus);
            }
            extend_by_estimate(columns, estimate);
        }
        result.finish(step.twos, (count - LANES * g).min(LANES));
        result.append_integers(&mut coeffs, (count - LANES * g).min(LANES), words, halves);
    }
    members.groups.rotate_left(1);
    Ok(coeffs)
}
