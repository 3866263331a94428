//! A step of a remainder sequence without division, by working modulo a power of two (Jebelean, 1993).
//!
//! Where the quotient has at most two terms, the member after A and B is
//!
//! ```text
//! C = (μ₀·A + μ₁·xʲ⁺ˢ·B + μ₂·xʲ·B) / d.
//! ```
//!
//! The division is exact, so it can be done modulo any power of two that holds the result. The multipliers are divided
//! by the odd part of d once, and each coefficient then costs three low halves of products. The cost follows the true
//! size of each member, and no modulus is unlucky.
//!
//! | module | job |
//! |---|---|
//! | [`multipliers`] | the multipliers modulo a power of two |
//! | [`upper`] | the multipliers as real numbers, which give the upper half of a long coefficient |
//! | [`words`] | short coefficients, in registers |
//! | `lanes` | eight coefficients at a time, where the processor has 52-bit multipliers |
//! | [`digits`] | one coefficient at a time, by transforms if it is very long |

mod digits;
#[cfg(target_arch = "x86_64")]
mod lanes;
mod multipliers;
mod upper;
mod words;

use num_bigint::BigInt;
use num_traits::Zero;

use self::multipliers::Residues;
use crate::bigint::radix52;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// The growth of a multiplier that is zero.
const ABSENT: i64 = i64::MIN / 4;

/// Where the multipliers come from.
enum Form<'a> {
    /// A normal step of Sylvester's sequence, from m·xᵇ⁺¹ + m′·xᵇ + … and l·xᵇ + l′·xᵇ⁻¹ + …. The multipliers are
    /// −l², l·m and l·m′ − m·l′, and are never found in full. d is m² once the sequence has begun, and before that 1.
    Heads { heads: [&'a BigInt; 4], begun: bool },
    /// The multipliers themselves, and the odd part of d.
    Exact { multipliers: [BigInt; 3], odd: BigInt },
}

/// The multipliers and the divisor of one step.
pub(crate) struct Step<'a> {
    form: Form<'a>,
    /// The power of two in d.
    twos: u64,
    /// Bounds on the bit lengths of the multipliers over the odd part of d, as real numbers.
    growth: [i64; 3],
    /// j, which is less than s.
    shift: usize,
    /// s. The powers within each member differ by multiples of it.
    stride: usize,
}

/// What one step leaves for the next.
#[derive(Default)]
pub(crate) struct Scratch {
    /// After a step in words, the lengths of the longest coefficients of its B and C.
    bits: Option<[u64; 2]>,
    buffers: Option<Box<Buffers>>,
}

#[derive(Default)]
struct Buffers {
    residues: Residues,
    /// At most one of these two has the last two members.
    digits: Option<digits::Members>,
    #[cfg(target_arch = "x86_64")]
    lanes: Option<lanes::Members>,
}

impl Scratch {
    /// To be called unless the next step is on the last step's B and C.
    #[inline]
    pub fn forget(&mut self) {
        *self = Self::default();
    }
}

/// A step with the polynomials that it combines.
struct Combination<'a> {
    step: &'a Step<'a>,
    a: &'a IntPoly,
    b: &'a IntPoly,
    /// The least power that C may have.
    first: usize,
    /// The number of powers that it may have.
    count: usize,
    /// The length of the longest coefficient of A or B.
    term_bits: u64,
}

impl<'a> Step<'a> {
    /// The step of Sylvester's sequence from A and B, whose degrees differ by one.
    #[inline]
    pub fn normal(a: &'a IntPoly, b: &'a IntPoly, begun: bool) -> Self {
        let heads = [a.lead(), a.coeff(b.degree()), b.lead(), b.coeff(b.degree().wrapping_sub(1))];
        let [m, next_m, l, next_l] = heads.map(|c| c.bits() as i64);
        let twos = if begun { heads[0].trailing_zeros().unwrap_or(0) } else { 0 };
        // The odd part of m has k bits, so its square is at least 4ᵏ⁻¹.
        let shrink = if begun { 2 * (m - twos as i64 - 1) } else { 0 };
        let growth = [2 * l, l + m, (l + next_m).max(m + next_l) + 1].map(|bits| bits - shrink);
        Self { form: Form::Heads { heads, begun }, twos: 2 * twos, growth, shift: 0, stride: 1 }
    }

    /// The step with these multipliers, a positive divisor, j and s.
    pub fn exact(multipliers: [BigInt; 3], divisor: &BigInt, shift: usize, stride: usize) -> Self {
        let twos = divisor.trailing_zeros().unwrap_or(0);
        let shared = multipliers.iter().filter_map(BigInt::trailing_zeros).fold(twos, u64::min);
        let (multipliers, odd) = (multipliers.map(|multiplier| multiplier >> shared), divisor >> twos);
        let growth = |n: &BigInt| if n.is_zero() { ABSENT } else { n.bits() as i64 - odd.bits() as i64 + 1 };
        let growth = multipliers.each_ref().map(growth);
        Self { form: Form::Exact { multipliers, odd }, twos: twos - shared, growth, shift, stride }
    }

    /// C, given that it has no power from `end` on.
    #[inline(always)]
    pub fn apply(
        &self,
        ctx: &Context,
        [a, b]: [&IntPoly; 2],
        end: usize,
        scratch: &mut Scratch,
    ) -> Result<IntPoly> {
        let (first, count) = match self.stride {
            1 => (0, end),
            stride => {
                let first = (b.degree() + self.shift) % stride;
                (first, end.saturating_sub(first).div_ceil(stride))
            }
        };
        let [a_bits, b_bits] = scratch.bits.take().unwrap_or_else(|| [a.bits(), b.bits()]);
        let combination = Combination { step: self, a, b, first, count, term_bits: a_bits.max(b_bits) };
        let bits = self.bits([a_bits, b_bits, b_bits]);
        let coeffs = if words::suit(bits, count) {
            ctx.reserve_number("a member of the chain", (bits - 1) as f64)?;
            ctx.reserve(
                "a member of the chain",
                (end * size_of::<BigInt>() + count * bits as usize / 8) as f64,
            )?;
            let coeffs = words::combine(ctx, &combination, bits)?;
            scratch.bits = Some([b_bits, coeffs.iter().fold(0, |most, c| c.bits().max(most))]);
            scratch.buffers = None;
            coeffs
        } else {
            combination.of_long_numbers(ctx, scratch.buffers.get_or_insert_default())?
        };
        let member = IntPoly::new(coeffs);
        if self.stride == 1 || member.is_zero() {
            Ok(member)
        } else {
            member.inflated(ctx, first, self.stride)
        }
    }

    /// Enough bits for a coefficient of C, with its sign and the twos of d, given the lengths of its three terms. We
    /// add two for their sum, and one for the sign.
    #[inline]
    fn bits(&self, terms: [u64; 3]) -> u64 {
        let bits = |k: usize| if terms[k] == 0 { 1 } else { terms[k] as i64 + self.growth[k] + 3 };
        bits(0).max(bits(1)).max(bits(2)).max(1) as u64
    }
}

impl<'a> Combination<'a> {
    /// The power of A, and the two of B, that make coefficient `i` of C. Those below 0 wrap around.
    #[inline]
    fn powers(&self, i: usize) -> [usize; 3] {
        let power = self.first + self.step.stride * i;
        let of_b = power.wrapping_sub(self.step.shift);
        [power, of_b.wrapping_sub(self.step.stride), of_b]
    }

    #[inline]
    fn terms(&self, i: usize) -> [&'a BigInt; 3] {
        let powers = self.powers(i);
        [self.a.coeff(powers[0]), self.b.coeff(powers[1]), self.b.coeff(powers[2])]
    }

    #[inline]
    fn bits(&self, i: usize) -> u64 {
        self.step.bits(self.terms(i).map(BigInt::bits))
    }

    fn of_long_numbers(&self, ctx: &Context, buffers: &mut Buffers) -> Result<Vec<BigInt>> {
        let sizes = (0..self.count).map(|i| self.bits(i));
        let (bits, total) = sizes.fold((1, 0), |(most, all), bits| (bits.max(most), all + bits));
        ctx.reserve_number("a member of the chain", bits as f64)?;
        // Three members in digits and one in integers, and a dozen numbers for the multipliers.
        let _held = ctx.hold(
            "a member of the chain",
            0.6 * total as f64 + 2.0 * bits as f64 + 56.0 * (self.count * self.step.stride) as f64,
        )?;
        let len = radix52::len_for(bits);
        #[cfg(target_arch = "x86_64")]
        if let Some(ifma) = lanes::Ifma::if_faster(ctx, self, len, total) {
            buffers.digits = None;
            return ifma.combine(ctx, self, len, &mut buffers.residues, &mut buffers.lanes);
        } else {
            buffers.lanes = None;
        }
        digits::combine(ctx, self, len, &mut buffers.residues, &mut buffers.digits)
    }
}
