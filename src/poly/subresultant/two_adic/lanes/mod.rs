//! A step on eight coefficients at a time, by AVX-512's 52-bit multipliers.
//!
//! A vector holds the same digit of eight neighbouring coefficients. They share their multipliers, so every lane of
//! every product is used, and carries are settled for all eight at once.
#![allow(unsafe_code)]

mod group;

use std::arch::x86_64::__m512i;

use num_bigint::{BigInt, Sign};

use self::group::{Group, PADDING, Signs, add_product, extend_by_estimate, finish, settle, zero};
use super::multipliers::Residues;
use super::upper::UpperHalf;
use super::{ABSENT, Combination, digits};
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

/// The last two members and room for the next, with the buffers of a step. Lane i of group g has the (8g + i)-th of
/// the powers that a member may have.
pub(super) struct Members {
    /// One allocation, in slots of `room` digits: three members of `groups` slots each, and [`SPARE_SLOTS`].
    digits: Vec<__m512i>,
    room: usize,
    groups: usize,
    /// One for each slot of the members.
    signs: Vec<Signs>,
    /// The places of A, B and C among the three.
    order: [usize; 3],
    /// The low and the upper multipliers, with zeros on both sides.
    padded: Vec<u64>,
    halves: Vec<[u32; 2]>,
}

/// Two for groups of B that are moved up by some lanes, and one for an estimate or for words.
const SPARE_SLOTS: usize = 3;

/// Sizes grow from step to step, so slots get room to spare.
fn room_for(combination: &Combination<'_>, len: usize) -> usize {
    len.max(radix52::len_for(combination.term_bits)) * 3 / 2 + 24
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
        let bytes = (64 * room_for(combination, len) * (3 * groups + 8)) as f64;
        (ours < theirs && len <= MOST_DIGITS && bytes <= ctx.spare_memory() / 4.0)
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

impl Members {
    #[target_feature(enable = "avx512f")]
    fn new(ctx: &Context, combination: &Combination<'_>, len: usize) -> Result<Self> {
        let &Combination { step, a, b, count, .. } = combination;
        let groups = count.max(a.degree().max(b.degree()) / step.stride + 1).div_ceil(LANES);
        let room = room_for(combination, len);
        let mut digits = ctx.filled(zero(), (3 * groups + SPARE_SLOTS) * room)?;
        let (mut signs, mut buffer) = (vec![Signs::default(); 3 * groups], Vec::with_capacity(2 * room + 96));
        for (k, (slot, signs)) in digits.chunks_exact_mut(room).zip(&mut signs[..2 * groups]).enumerate() {
            ctx.pass_over(512 * room as u64)?;
            let poly: &IntPoly = [a, b][k / groups];
            let start = poly.degree() % step.stride + k % groups * LANES * step.stride;
            *signs =
                group::pack(std::array::from_fn(|i| poly.coeff(start + i * step.stride)), slot, &mut buffer);
        }
        Ok(Self { digits, room, groups, signs, order: [0, 1, 2], padded: buffer, halves: vec![[0; 2]; room] })
    }
}

/// The multipliers in one buffer, each with zeros on both sides.
fn pad<'a>(buffer: &'a mut Vec<u64>, multipliers: [&[u64]; 6]) -> [&'a [u64]; 6] {
    buffer.clear();
    buffer.extend_from_slice(&[0; PADDING]);
    for digits in multipliers.into_iter().filter(|digits| !digits.is_empty()) {
        buffer.extend_from_slice(digits);
        buffer.extend_from_slice(&[0; PADDING]);
    }
    let mut start = 0;
    multipliers.map(|digits| {
        let padded = if digits.is_empty() { &[] } else { &buffer[start..start + digits.len() + 2 * PADDING] };
        start += padded.len().saturating_sub(PADDING);
        padded
    })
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
    let &Combination { step, b, count, .. } = combination;
    // B's lowest power lands on this place among the powers of C.
    let offset = if step.stride == 1 { 0 } else { (b.degree() % step.stride + step.shift) / step.stride };
    members.take_if(|members| members.room < most || members.groups * LANES < count);
    let Members { digits, room, groups, signs, order, padded, halves } = match members {
        Some(members) => members,
        missing => missing.insert(Members::new(ctx, combination, most)?),
    };
    let (room, groups) = (*room, *groups);
    let [a, b, c, farther, nearer, spare] = {
        let (whole, end) = (groups * room, 3 * groups * room);
        let member = |k: usize| order[k] * whole..(order[k] + 1) * whole;
        let slot = |k: usize| end + k * room..end + (k + 1) * room;
        let ranges = [member(0), member(1), member(2), slot(0), slot(1), slot(2)];
        digits.get_disjoint_mut(ranges).expect("the slots are apart")
    };
    let [a_start, b_start, c_start] = order.map(|place| place * groups);
    let low = |k: usize| &residues.multipliers[k].1[..];
    let high = |k: usize| upper.map_or(&[][..], |upper| &upper.multipliers[k].1.digits);
    let padded = pad(padded, [low(0), low(1), low(2), high(0), high(1), high(2)]);
    let known = upper.map_or(most, |upper| upper.known);

    let mut coeffs = Vec::with_capacity(count);
    signs[c_start..c_start + groups].fill(Signs::default());
    for g in 0..count.div_ceil(LANES) {
        ctx.pass_over(512 * most as u64)?;
        let of_b = |g: usize| Group::new(&b[g * room..], signs[b_start + g]);
        let (below, own) = (g.checked_sub(1).map_or(Group::ZERO, of_b), of_b(g));
        let terms = [
            Group::new(&a[g * room..], signs[a_start + g]),
            if step.growth[1] == ABSENT { Group::ZERO } else { own.moved_up(below, offset + 1, farther) },
            if offset == 0 { own } else { own.moved_up(below, offset, nearer) },
        ];
        let len = radix52::len_for(step.bits([terms[0].bits(), terms[1].bits(), terms[2].bits()])).min(most);
        let result = &mut c[g * room..][..len];
        let columns = &mut result[..len.min(known)];
        columns.fill(zero());
        for k in 0..3 {
            add_product(columns, 0, terms[k], padded[k], residues.multipliers[k].0);
        }
        settle(columns);
        if let Some(upper) = upper.filter(|_| len > known) {
            let lowest = known - 2;
            let estimate = &mut spare[..len - lowest];
            estimate.fill(zero());
            for (k, (sign, size)) in upper.multipliers.iter().enumerate() {
                add_product(
                    estimate,
                    size.exponent - lowest as i64,
                    terms[k],
                    padded[3 + k],
                    *sign == Sign::Minus,
                );
            }
            extend_by_estimate(result, known, estimate);
        }
        let lanes = (count - LANES * g).min(LANES);
        signs[c_start + g] = finish(result, step.twos, lanes);
        Group::new(result, signs[c_start + g]).append_integers(&mut coeffs, lanes, spare, halves);
    }
    order.rotate_left(1);
    Ok(coeffs)
}
