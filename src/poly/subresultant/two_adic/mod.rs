//! A step of Sylvester's remainder sequence without division, by working modulo a power of two (Jebelean, 1993).
//!
//! In a normal step A = m·xᵇ⁺¹ + m′·xᵇ + … and B = l·xᵇ + l′·xᵇ⁻¹ + … are followed by
//!
//! ```text
//! C = (−l²·A + l·m·x·B + (l·m′ − m·l′)·B) / g².
//! ```
//!
//! The division is exact, so it can be done modulo any power of two that holds the result. With g = 2ᵛ·o for an
//! odd o, and u = 1/o, w = l·u and z = m·u there,
//!
//! ```text
//! 4ᵛ·Cᵢ = −w²·Aᵢ + w·z·Bᵢ₋₁ + u·(w·m′ − z·l′)·Bᵢ:
//! ```
//!
//! three low halves of products for each coefficient. The cost follows the true size of each member, and no
//! modulus is unlucky. Long coefficients get only their lower half this way, and the rest from [`upper`].

mod upper;

use num_bigint::{BigInt, Sign};
use num_traits::{Signed, Zero};

use self::upper::UpperHalf;

use crate::bigint::WrappingInt;
use crate::bigint::radix52::{self, Sum};
use crate::bigint::radix52::{Transformed, Transforms};
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// The widest numbers that stay in machine words.
const MOST_WORDS: u64 = 10;

/// Numbers with fewer digits than this are never worth transforming.
const SHARED_DIGITS: usize = 64;

/// The numbers in radix 2⁵² that one step leaves for the next.
pub(super) struct Scratch {
    /// The digits of the last two members, and room for the next.
    members: [DigitPoly; 3],
    sum: Sum,
    words: Vec<u32>,
    /// u, w, and a number on its way to digits.
    numbers: [Vec<u64>; 3],
    /// Each multiplier, and its negative.
    multipliers: [[Vec<u64>; 2]; 3],
}

impl Scratch {
    /// Sizes grow from step to step, so the buffers start with room to spare.
    fn new(ctx: &Context, a: &IntPoly, b: &IntPoly, len: usize) -> Result<Box<Self>> {
        let buffer = || Vec::with_capacity(len + 64);
        Ok(Box::new(Self {
            members: [DigitPoly::new(ctx, a)?, DigitPoly::new(ctx, b)?, DigitPoly::new(ctx, &IntPoly::ZERO)?],
            sum: Sum::default(),
            words: Vec::new(),
            numbers: [(); 3].map(|()| buffer()),
            multipliers: [(); 3].map(|()| [buffer(), buffer()]),
        }))
    }
}

/// The absolute values of a polynomial's coefficients, in radix 2⁵².
struct DigitPoly {
    digits: Vec<u64>,
    starts: Vec<usize>,
}

impl DigitPoly {
    fn clear(&mut self) {
        self.digits.clear();
        self.starts.clear();
        self.starts.push(0);
    }

    fn new(ctx: &Context, poly: &IntPoly) -> Result<Self> {
        // Growing would copy all the digits with no check of the context.
        let room: usize = poly.coeffs().iter().map(|c| radix52::len_for(c.bits())).sum();
        let mut packed = Self {
            digits: Vec::with_capacity(room.max(256)),
            starts: Vec::with_capacity(poly.degree() + 32),
        };
        packed.clear();
        for c in poly.coeffs() {
            let start = packed.digits.len();
            radix52::append(&mut packed.digits, c);
            packed.starts.push(packed.digits.len());
            if start >> 16 != packed.digits.len() >> 16 {
                ctx.check()?;
            }
        }
        Ok(packed)
    }

    fn get(&self, power: usize) -> &[u64] {
        &self.digits[self.starts[power]..self.starts[power + 1]]
    }
}

/// A step from A and B, whose degrees differ by one.
pub(super) struct NormalStep<'a> {
    a: &'a IntPoly,
    b: &'a IntPoly,
    /// g, or `None` for 1.
    g: Option<&'a BigInt>,
    /// v.
    twos: u64,
    /// Bounds on the bit lengths of the three multipliers as real numbers.
    growth: [i64; 3],
}

impl<'a> NormalStep<'a> {
    pub fn new(a: &'a IntPoly, b: &'a IntPoly, begun: bool) -> Self {
        let g = begun.then(|| a.lead());
        let [m, next_m, l, next_l] = Self::heads(a, b).map(|c| c.bits() as i64);
        let twos = g.and_then(BigInt::trailing_zeros).unwrap_or(0);
        // o has k bits, so o² ≥ 4ᵏ⁻¹.
        let shrink = g.map_or(0, |_| 2 * (m - twos as i64 - 1));
        Self {
            a,
            b,
            g,
            twos,
            growth: [2 * l, l + m, (l + next_m).max(m + next_l) + 1].map(|bits| bits - shrink),
        }
    }

    /// The next member. `scratch` keeps the digits of the last two from step to step.
    pub fn run(&self, ctx: &Context, scratch: &mut Option<Box<Scratch>>) -> Result<IntPoly> {
        let (a, b) = (self.a, self.b);
        let words = self.bits_if_short().map_or(u64::MAX, |bits| bits.div_ceil(64));
        if words <= MOST_WORDS {
            ctx.reserve_poly(
                "a member of the chain",
                b.degree() as f64,
                b.degree() as f64,
                64.0 * (words - 1) as f64,
            )?;
            *scratch = None;
            return match words {
                ..=2 => self.in_words::<2>(ctx),
                3 => self.in_words::<3>(ctx),
                4 => self.in_words::<4>(ctx),
                5 => self.in_words::<5>(ctx),
                6 => self.in_words::<6>(ctx),
                7..=8 => self.in_words::<8>(ctx),
                _ => self.in_words::<{ MOST_WORDS as usize }>(ctx),
            };
        }
        let sizes = (0..b.degree()).map(|i| self.bits(i));
        let (bits, total) = sizes.fold((1, 0), |(most, all), bits| (bits.max(most), all + bits));
        ctx.reserve_number("a member of the chain", bits as f64)?;
        // Three members in digits and one in integers, and a dozen numbers for the multipliers.
        ctx.reserve(
            "a member of the chain",
            0.6 * total as f64 + 2.0 * bits as f64 + 56.0 * b.degree() as f64,
        )?;
        let scratch = match scratch {
            Some(scratch) => scratch,
            missing => missing.insert(Scratch::new(ctx, a, b, radix52::len_for(bits))?),
        };
        self.in_digits(ctx, bits, scratch)
    }

    /// m, m′, l and l′.
    fn heads(a: &'a IntPoly, b: &'a IntPoly) -> [&'a BigInt; 4] {
        [a.lead(), a.coeff(b.degree()), b.lead(), b.coeff(b.degree() - 1)]
    }

    /// Aᵢ, Bᵢ₋₁ and Bᵢ.
    #[inline]
    fn terms(&self, i: usize) -> [&'a BigInt; 3] {
        [self.a.coeff(i), self.b.coeff(i.wrapping_sub(1)), self.b.coeff(i)]
    }

    /// Enough bits for 4ᵛ·Cᵢ and its sign. We add two for the sum of three terms, and one for the sign.
    #[inline]
    fn bits(&self, i: usize) -> u64 {
        let mut most = 0;
        for (c, growth) in self.terms(i).into_iter().zip(self.growth) {
            if !c.is_zero() {
                most = most.max((c.bits() as i64 + growth + 3).max(1) as u64);
            }
        }
        most
    }

    /// At least the greatest of [`Self::bits`], if that is small.
    fn bits_if_short(&self) -> Option<u64> {
        let [of_a, of_shifted_b, of_b] = self.growth;
        (of_a < 64 * MOST_WORDS as i64).then(|| {
            let bits = (self.a.bits() as i64 + of_a).max(self.b.bits() as i64 + of_shifted_b.max(of_b)) + 3;
            bits.max(1) as u64
        })
    }

    fn in_words<const N: usize>(&self, ctx: &Context) -> Result<IntPoly> {
        let [m, next_m, l, next_l] = Self::heads(self.a, self.b).map(WrappingInt::<N>::new);
        let [of_a, of_shifted_b, of_b] = match self.g {
            None => [l * l, l * m, l * next_m - m * next_l],
            Some(g) => {
                let u = WrappingInt::of_size_over(g, self.twos).inverse();
                let (w, z) = (l * u, m * u);
                [w * w, w * z, u * (w * next_m - z * next_l)]
            }
        };
        let (of_a, mut below, mut coeffs) = (-of_a, WrappingInt::ZERO, Vec::with_capacity(self.b.degree()));
        for (a, b) in self.a.coeffs().iter().zip(&self.b.coeffs()[..self.b.degree()]) {
            if coeffs.len() % 1024 == 1023 {
                ctx.check()?;
            }
            let b = WrappingInt::new(b);
            let sum = WrappingInt::ZERO
                .plus_product(of_a, WrappingInt::new(a))
                .plus_product(of_shifted_b, below)
                .plus_product(of_b, b);
            coeffs.push(sum.to_integer(2 * self.twos));
            below = b;
        }
        Ok(IntPoly::new(coeffs))
    }

    fn find_multipliers(&self, ctx: &Context, len: usize, scratch: &mut Scratch) -> Result<()> {
        let Scratch { members: [a, b, _], sum, numbers: [u, w, z], multipliers, .. } = scratch;
        let [m, next_m, l, next_l] = Self::heads(self.a, self.b).map(BigInt::sign);
        let degree = self.b.degree();
        z.clear();
        z.extend_from_slice(if self.g.is_some() { a.get(degree + 1) } else { &[1] });
        let odd = radix52::significant(radix52::shift_down(z, self.twos));
        radix52::invert(ctx, odd, len, sum, u)?;
        let u = radix52::significant(u);
        // From here on w and z stand for |l|·u and |m|·u, which is 2ᵛ once the recurrence has begun.
        z.clear();
        if self.g.is_some() {
            z.resize((self.twos / radix52::BITS) as usize, 0);
            z.push(1 << (self.twos % radix52::BITS));
        } else {
            z.extend_from_slice(a.get(degree + 1));
        }
        w.clear();
        w.extend_from_slice(radix52::significant(
            sum.reset(len).add_product(ctx, b.get(degree), u)?.digits(),
        ));
        let [of_a, of_shifted_b, of_b] = multipliers;
        set_multiplier(of_a, Sign::Minus, sum.reset(len).add_product(ctx, w, w)?.digits());
        set_multiplier(of_shifted_b, l * m, sum.reset(len).add_product(ctx, w, z)?.digits());
        let sign = if next_m == Sign::Minus { -l } else { l };
        let second = sum.reset(len).add_product(ctx, z, b.get(degree - 1))?.digits();
        if m * next_l == sign {
            radix52::negate(second);
        }
        z.clear();
        z.extend_from_slice(sum.add_product(ctx, w, a.get(degree))?.digits());
        set_multiplier(of_b, sign, sum.reset(len).add_product(ctx, u, z)?.digits());
        Ok(())
    }

    fn in_digits(&self, ctx: &Context, bits: u64, scratch: &mut Scratch) -> Result<IntPoly> {
        let len = radix52::len_for(bits);
        let transformed = SharedTransforms::len_if_faster(ctx, len, self.a.bits().max(self.b.bits()));
        let mut upper = if transformed.is_none() { UpperHalf::if_faster(ctx, self, len)? } else { None };
        let known = upper.as_ref().map_or(len, |upper| upper.known);
        self.find_multipliers(ctx, known, scratch)?;
        let Scratch { members: [a, b, c], sum, words, multipliers, .. } = scratch;
        let mut shared =
            transformed.map(|whole| SharedTransforms::new(ctx, whole, multipliers)).transpose()?;
        c.clear();
        let mut coeffs = Vec::with_capacity(self.b.degree());
        for i in 0..self.b.degree() {
            if i % 16 == 15 {
                ctx.check()?;
            }
            let len = radix52::len_for(self.bits(i));
            sum.reset(len.min(known));
            let sizes = [a.get(i), i.checked_sub(1).map_or(&[][..], |below| b.get(below)), b.get(i)];
            let negative = self.terms(i).map(Signed::is_negative);
            if let Some(shared) = &mut shared {
                shared.add_terms(ctx, sum, sizes, negative)?;
            } else {
                for ((size, negative), multiplier) in sizes.into_iter().zip(negative).zip(&*multipliers) {
                    sum.add_product(ctx, size, &multiplier[usize::from(negative)])?;
                }
            }
            if let Some(upper) = upper.as_mut().filter(|_| len > known) {
                upper.complete(ctx, sum, len, sizes, negative)?;
            }
            let sum = sum.digits();
            let sign = radix52::take_sign(sum);
            let size = radix52::significant(radix52::shift_down(sum, 2 * self.twos));
            c.digits.extend_from_slice(size);
            c.starts.push(c.digits.len());
            coeffs.push(radix52::to_integer(sign, size, words));
        }
        scratch.members.rotate_left(1);
        Ok(IntPoly::new(coeffs))
    }
}

/// The transforms of a step on long numbers: those of the multipliers are made once, and that of Bᵢ serves twice.
struct SharedTransforms {
    transforms: Transforms,
    multipliers: [Transformed; 3],
    terms: [Transformed; 3],
}

impl SharedTransforms {
    /// The length of the transforms, if they beat schoolbook products from both ends.
    fn len_if_faster(ctx: &Context, len: usize, term_bits: u64) -> Option<usize> {
        let term_len = radix52::len_for(term_bits);
        let (whole, parts) = (len + term_len, if len <= upper::MOST_DIGITS { 2 } else { 1 });
        let part = len / parts;
        (len >= SHARED_DIGITS
            && whole <= Transforms::LONGEST
            && Transforms::cost(whole)
                < parts as f64 * radix52::schoolbook_cost(part, term_len.min(part), part)
            && 16.0 * Transforms::bytes(whole) <= ctx.spare_memory())
        .then_some(whole)
    }

    fn new(ctx: &Context, whole: usize, multipliers: &[[Vec<u64>; 2]; 3]) -> Result<Self> {
        let mut shared = Self {
            transforms: Transforms::new(whole),
            multipliers: Default::default(),
            terms: Default::default(),
        };
        for ([multiplier, _], transformed) in multipliers.iter().zip(&mut shared.multipliers) {
            shared.transforms.forward(ctx, multiplier, false, transformed)?;
        }
        Ok(shared)
    }

    /// Adds the three products for the next coefficient, going up from the constant.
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
            .map(|k| [&self.terms[k], &self.multipliers[k]])
            .collect();
        if pairs.is_empty() { Ok(()) } else { sum.add_transformed(ctx, &mut self.transforms, &pairs) }
    }
}

fn set_multiplier(pair: &mut [Vec<u64>; 2], sign: Sign, number: &[u64]) {
    for copy in pair.iter_mut() {
        copy.clear();
        copy.extend_from_slice(number);
    }
    radix52::negate(&mut pair[usize::from(sign == Sign::Plus)]);
}
