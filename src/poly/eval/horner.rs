//! Values of a polynomial to a given absolute error: Horner's rule over blocks of terms that share their
//! powers (Paterson and Stockmeyer), with only the upper part of each product computed. With short coefficients, degree n
//! costs about 2√n long products.

use num_bigint::Sign;
use num_traits::Signed;

use crate::arith::bigfloat::BigFloat;
use crate::arith::dyadic::Dyadic;
use crate::bigint::radix52::{self, Sum};
use crate::context::Context;
use crate::error::Result;
use crate::float::ceil_log2;
use crate::poly::IntPoly;

const DIGIT: i64 = radix52::BITS as i64;

/// A nonzero term, with the place of its absolute value among the digits.
struct DigitTerm {
    power: usize,
    bits: f64,
    negative: bool,
    digits: std::ops::Range<usize>,
}

/// A polynomial made ready for many evaluations.
pub(crate) struct Horner<'a> {
    pub poly: &'a IntPoly,
    terms: Vec<DigitTerm>,
    digits: Vec<u64>,
    /// The powers differ by multiples of this.
    stride: usize,
    powers: Vec<BigFloat>,
    /// The positive and the negative terms of a sum.
    sums: [Sum; 2],
}

impl<'a> Horner<'a> {
    pub fn new(ctx: &Context, poly: &'a IntPoly) -> Result<Self> {
        let (count, len) =
            poly.terms().fold((0, 0), |(count, len), (_, c)| (count + 1, len + radix52::len_for(c.bits())));
        ctx.reserve("a value of the polynomial", (count * size_of::<DigitTerm>() + 8 * len) as f64)?;
        let (mut terms, mut digits) = (Vec::with_capacity(count), Vec::with_capacity(len));
        for (power, c) in poly.terms() {
            let start = digits.len();
            radix52::append(&mut digits, c);
            terms.push(DigitTerm {
                power,
                bits: c.bits() as f64,
                negative: c.is_negative(),
                digits: start..digits.len(),
            });
            if start >> 16 != digits.len() >> 16 {
                ctx.check()?;
            }
        }
        let stride = poly.stride_above(poly.valuation()).max(1);
        Ok(Self { poly, terms, digits, stride, powers: Vec::new(), sums: Default::default() })
    }

    /// A number within 2^`unit` of the value at a nonzero `x`.
    ///
    /// The sum of the terms from power b on is held to two digits below 2^`least`/|x|ᵇ. Three kinds of error then
    /// each add under 2^`least` to the result: the dropped lower part of a product; a dropped term; and the error of
    /// a term's power of x, which is relatively at most 2n/2^`precision`. A term brings at most three, with
    /// its block's product, and the last steps two. So they come to under 5(n + 1)·2^`least`.
    pub fn value(&mut self, ctx: &Context, x: &Dyadic, unit: i64) -> Result<Dyadic> {
        let (log, degree_bits) = (self.poly.log_for_terms(x)?, ceil_log2(self.poly.degree() + 1));
        let least = unit - degree_bits - 3;
        let size = |term: &DigitTerm| term.bits + term.power as f64 * log + 1.0;
        let Some(first) = self.terms.iter().position(|term| size(term) > least as f64) else {
            return Ok(Dyadic::ZERO);
        };
        let last = self.terms.iter().rposition(|term| size(term) > least as f64).unwrap_or(first);
        let terms = &self.terms[first..=last];
        let (top, longest) = terms.iter().fold((f64::MIN, 0), |(top, longest), term| {
            (if size(term) > top { size(term) } else { top }, longest.max(term.digits.len()))
        });
        let precision = top as i64 - least + degree_bits + 2;
        ctx.reserve_number("a value of the polynomial", precision as f64)?;
        // The error of a `BigFloat` has a factor of len + 1, which is under 2³².
        let len = ((precision + 32) / DIGIT) as usize + 4;

        let (lowest, stride) = (terms[0].power, self.stride);
        let span = (terms[terms.len() - 1].power - lowest) / stride + 1;
        let point_bits = (x.mantissa().bits() as usize * stride).min(precision as usize);
        let width = block_width(span, terms.len(), longest, point_bits);
        let _held = ctx.hold("a value of the polynomial", 8.0 * (width + 8) as f64 * len as f64)?;
        let Self { powers, sums, .. } = self;
        let base = BigFloat::new(x, len);
        if powers.len() <= width {
            powers.resize_with(width + 1, BigFloat::default);
        }
        powers[0].set_one();
        powers[1].set_power(ctx, &base, stride, len, &mut sums[0])?;
        for k in 2..=width.min(span - 1) {
            let (known, next) = powers.split_at_mut(k);
            next[0].set_product(ctx, &known[k / 2], &known[k - k / 2], len, &mut sums[0])?;
        }

        // The sum so far is that of the terms from block `above` on, over their lowest power of |x|.
        let (mut sum, mut sign, mut above, mut far) =
            (BigFloat::default(), Sign::Plus, 0, BigFloat::default());
        let mut rest = terms;
        while let Some(highest) = rest.last() {
            ctx.check()?;
            let block = (highest.power - lowest) / (width * stride);
            let start = lowest + block * width * stride;
            let exponent = (least - (start as f64 * log).ceil() as i64 - 1).div_euclid(DIGIT) - 2;
            let giant = if sum.digits.is_empty() || above - block == 1 {
                &powers[width]
            } else {
                far.set_power(ctx, &powers[width], above - block, len, &mut sums[0])?;
                &far
            };
            sums.iter_mut().for_each(|sum| _ = sum.reset(len + 1));
            let place = sum.exponent + giant.exponent - exponent;
            sums[usize::from(sign == Sign::Minus)].add_product_at(ctx, place, &sum.digits, &giant.digits)?;
            while let Some((term, lower)) = rest.split_last().filter(|(term, _)| term.power >= start) {
                let power =
                    &powers[if stride == 1 { term.power - start } else { (term.power - start) / stride }];
                let negative = term.negative != (x.sign() < 0 && term.power % 2 == 1);
                let coefficient = &self.digits[term.digits.clone()];
                sums[usize::from(negative)].add_product_at(
                    ctx,
                    power.exponent - exponent,
                    coefficient,
                    &power.digits,
                )?;
                rest = lower;
            }
            sign = sums[0].difference(&sums[1], &mut sum.digits);
            (sum.exponent, above) = (exponent, block);
        }
        if lowest > 0 && !sum.digits.is_empty() {
            far.set_power(ctx, &base, lowest, len, &mut sums[0])?;
            let factor = std::mem::take(&mut sum);
            sum.set_product(ctx, &factor, &far, len, &mut sums[0])?;
        }
        // One more error of 2^least.
        let spare = ((least.div_euclid(DIGIT) - sum.exponent).max(0) as usize).min(sum.digits.len());
        let mantissa = radix52::to_integer(sign, &sum.digits[spare..], &mut Vec::with_capacity(2 * len + 13));
        Ok(Dyadic::new(mantissa, DIGIT * (sum.exponent + spare as i64)))
    }
}

/// The number of terms in a block: about √span where coefficients are short beside the point, and else as
/// many as keep the powers a few digits long.
fn block_width(span: usize, count: usize, coefficient_digits: usize, point_bits: usize) -> usize {
    /// Keeps the powers' memory in proportion to the answer's.
    const MOST_WIDTH: usize = 64;
    let shared = if DIGIT as usize * coefficient_digits <= point_bits.max(400) { span.isqrt() } else { 1 };
    if count * 8 < span { 1 } else { shared.max(400 / point_bits.max(50)).min(span).min(MOST_WIDTH) }
}
