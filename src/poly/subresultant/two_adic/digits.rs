//! A step on long coefficients in radix 2⁵², one at a time.

use num_bigint::BigInt;
use num_traits::Signed;

use super::Combination;
use super::multipliers::Residues;
use super::upper::UpperHalf;
use crate::bigint::radix52::{self, Sum, Transformed, Transforms};
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// Numbers with fewer digits than this are never worth transforming.
const SHARED_DIGITS: usize = 64;

/// Beyond this many digits, the upper part of a product costs as much as the whole.
const MOST_UPPER_DIGITS: usize = 990;
/// The least count times the square of the digits that repays working from both ends.
const LEAST_UPPER_AREA: usize = 30_000;

/// The digits of the last two members, and room for the next.
pub(super) type Members = [DigitPoly; 3];

/// The absolute values of a polynomial's coefficients.
#[derive(Default)]
pub(super) struct DigitPoly {
    digits: Vec<u64>,
    /// Where the digits of each power end.
    ends: Vec<usize>,
}

impl DigitPoly {
    fn new(ctx: &Context, poly: &IntPoly) -> Result<Self> {
        // Growing would copy all the digits with no check of the context.
        let room: usize = poly.coeffs().iter().map(|c| radix52::len_for(c.bits())).sum();
        let mut packed =
            Self { digits: Vec::with_capacity(room.max(256)), ends: Vec::with_capacity(poly.degree() + 1) };
        for c in poly.coeffs() {
            let start = packed.digits.len();
            radix52::append(&mut packed.digits, c);
            packed.ends.push(packed.digits.len());
            if start >> 16 != packed.digits.len() >> 16 {
                ctx.check()?;
            }
        }
        Ok(packed)
    }

    fn get(&self, power: usize) -> &[u64] {
        let Some(&end) = self.ends.get(power) else { return &[] };
        &self.digits[power.checked_sub(1).map_or(0, |below| self.ends[below])..end]
    }

    /// Sets a coefficient above all the others.
    fn push(&mut self, power: usize, digits: &[u64]) {
        self.ends.resize(power, self.digits.len());
        self.digits.extend_from_slice(digits);
        self.ends.push(self.digits.len());
    }
}

/// About how many cycles one of a coefficient's products takes: by the schoolbook, and by shared transforms.
pub(super) fn costs(len: usize, term_len: usize) -> [f64; 2] {
    let parts = if len <= MOST_UPPER_DIGITS { 2 } else { 1 };
    let part = len / parts;
    [
        parts as f64 * radix52::schoolbook_cost(part, term_len.min(part), part),
        Transforms::cost(len + term_len),
    ]
}

/// The coefficients of C, which fit `len` digits.
pub(super) fn combine(
    ctx: &Context,
    combination: &Combination<'_>,
    len: usize,
    residues: &mut Residues,
    members: &mut Option<Members>,
) -> Result<Vec<BigInt>> {
    let &Combination { step, a, b, count, .. } = combination;
    let members = match members {
        Some(members) => members,
        missing => missing.insert([DigitPoly::new(ctx, a)?, DigitPoly::new(ctx, b)?, DigitPoly::default()]),
    };
    let term_len = radix52::len_for(combination.term_bits);
    let from_both_ends = len <= MOST_UPPER_DIGITS
        && count.saturating_mul(len * len) >= LEAST_UPPER_AREA
        && !SharedTransforms::are_faster(ctx, len, term_len);
    let mut upper = if from_both_ends { UpperHalf::of(ctx, step, len)? } else { None };
    let known = upper.as_ref().map_or(len, |upper| upper.known);
    residues.find(ctx, step, known)?;
    let Residues { multipliers, sum, .. } = residues;
    let longest = multipliers.iter().map(|(_, digits)| digits.len()).max().unwrap_or(0);
    let mut shared = (SharedTransforms::are_faster(ctx, len, term_len) && longest >= SHARED_DIGITS)
        .then(|| SharedTransforms::new(ctx, len + term_len, multipliers))
        .transpose()?;

    let [a, b, c] = &mut *members;
    c.digits.clear();
    c.ends.clear();
    let (mut coeffs, mut words) = (Vec::with_capacity(count), Vec::new());
    for i in 0..count {
        if i % 16 == 15 {
            ctx.check()?;
        }
        let (len, powers) = (radix52::len_for(combination.bits(i)), combination.powers(i));
        sum.reset(len.min(known));
        let sizes = [a.get(powers[0]), b.get(powers[1]), b.get(powers[2])];
        let negative = combination.terms(i).map(Signed::is_negative);
        match &mut shared {
            Some(shared) => shared.add_terms(ctx, sum, sizes, negative)?,
            None => add_terms(ctx, sum, multipliers, sizes, negative)?,
        }
        if let Some(upper) = upper.as_mut().filter(|_| len > known) {
            upper.complete(ctx, sum, len, sizes, negative)?;
        }
        let sum = sum.digits();
        let sign = radix52::take_sign(sum);
        let size = radix52::significant(radix52::shift_down(sum, step.twos));
        c.push(powers[0], size);
        coeffs.push(radix52::to_integer(sign, size, &mut words));
    }
    members.rotate_left(1);
    Ok(coeffs)
}

/// Adds a coefficient's three products to zero: the negative ones first, whose sum is then negated.
fn add_terms(
    ctx: &Context,
    sum: &mut Sum,
    multipliers: &[(bool, Vec<u64>); 3],
    sizes: [&[u64]; 3],
    negative: [bool; 3],
) -> Result<()> {
    for minus in [true, false] {
        let mut terms = (0..3).filter(|&k| (negative[k] != multipliers[k].0) == minus).peekable();
        let negates = minus && terms.peek().is_some();
        for k in terms {
            sum.add_product(ctx, sizes[k], &multipliers[k].1)?;
        }
        if negates {
            radix52::negate(sum.digits());
        }
    }
    Ok(())
}

/// The transforms of a step on long numbers: those of the multipliers are made once, and that of Bᵢ serves twice.
struct SharedTransforms {
    transforms: Transforms,
    multipliers: [Option<Transformed>; 3],
    terms: [Transformed; 3],
}

impl SharedTransforms {
    fn are_faster(ctx: &Context, len: usize, term_len: usize) -> bool {
        let [schoolbook, transformed] = costs(len, term_len);
        len >= SHARED_DIGITS
            && len + term_len <= Transforms::LONGEST
            && transformed < schoolbook
            && 16.0 * Transforms::bytes(len + term_len) <= ctx.spare_memory()
    }

    /// For products of `whole` digits.
    fn new(ctx: &Context, whole: usize, multipliers: &[(bool, Vec<u64>); 3]) -> Result<Self> {
        let mut shared = Self {
            transforms: Transforms::new(whole),
            multipliers: Default::default(),
            terms: Default::default(),
        };
        for ((negative, digits), transformed) in multipliers.iter().zip(&mut shared.multipliers) {
            if !digits.is_empty() {
                shared.transforms.forward(ctx, digits, *negative, transformed.insert(Default::default()))?;
            }
        }
        Ok(shared)
    }

    /// Adds the three products for the next coefficient, going up from the lowest.
    fn add_terms(
        &mut self,
        ctx: &Context,
        sum: &mut Sum,
        sizes: [&[u64]; 3],
        negative: [bool; 3],
    ) -> Result<()> {
        self.terms.swap(1, 2);
        for k in [0, 2].into_iter().filter(|&k| !sizes[k].is_empty()) {
            self.transforms.forward(ctx, sizes[k], negative[k], &mut self.terms[k])?;
        }
        let pairs: Vec<_> = (0..3)
            .filter(|&k| !sizes[k].is_empty())
            .filter_map(|k| Some([&self.terms[k], self.multipliers[k].as_ref()?]))
            .collect();
        if pairs.is_empty() { Ok(()) } else { sum.add_transformed(ctx, &mut self.transforms, &pairs) }
    }
}
