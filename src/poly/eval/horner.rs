//! Values of a polynomial and its derivative to a given absolute error: Horner's rule over blocks of terms that share
//! their powers (Paterson and Stockmeyer), with only the upper part of each product computed. With short coefficients,
//! degree n costs about 2√n long products.

use std::ops::Range;

use num_bigint::BigInt;
use num_traits::{One, Signed};
use smallvec::SmallVec;

use crate::arith::dyadic::Dyadic;
use crate::bigint::radix52;
use crate::bigint::radix52::stack::{Mark, Number, Stack};
use crate::context::Context;
use crate::error::Result;
use crate::float::ceil_log2;
use crate::poly::IntPoly;

const DIGIT: i64 = radix52::BITS as i64;
/// Only the products of longer numbers take memory of their own.
const HELD_DIGITS: usize = 400;

/// A nonzero term. Its coefficient is under 2^`bits`.
#[derive(Clone, Copy)]
struct DigitTerm {
    power: usize,
    /// The number of strides from P's lowest power.
    step: usize,
    bits: f64,
    negative: bool,
    size: Number,
}

/// A polynomial made ready for many evaluations.
pub(crate) struct Horner<'a> {
    pub poly: &'a IntPoly,
    /// The terms of P, and those of P′ once they are needed.
    terms: [Vec<DigitTerm>; 2],
    /// The powers differ by multiples of this.
    stride: usize,
    pub stack: Stack,
    pub one: Number,
    /// The height of the stack between evaluations.
    floor: Mark,
}

/// The terms of P or of P′ that matter at a point, and the precision that they need.
struct Plan {
    order: usize,
    terms: Range<usize>,
    /// log₂ of the error allowed to each step.
    least: i64,
    precision: i64,
}

impl Plan {
    /// The digits that powers need. The error of a product has a factor of len + 1, which is under 2³².
    fn len(&self) -> usize {
        ((self.precision + 32) / DIGIT) as usize + 4
    }
}

/// A nonzero point on the stack.
#[derive(Clone, Copy)]
pub(crate) struct Point {
    pub size: Number,
    pub negative: bool,
    /// log₂ of its size, with an error under 1/8 of the degree's reciprocal.
    pub log: f64,
}

/// A point, and its powers to `len` digits.
struct Powers {
    x: Point,
    len: usize,
    /// The number of terms in a block.
    width: usize,
    /// Entry k is |x| to the power k times the stride.
    table: SmallVec<[Number; 16]>,
}

impl<'a> Horner<'a> {
    pub fn new(ctx: &Context, poly: &'a IntPoly) -> Result<Self> {
        let (count, words) = poly.terms().fold((0, 0), |(count, words), (_, c)| {
            (count + 1, words + Stack::words_for(radix52::len_for(c.bits()), true))
        });
        ctx.reserve("a value of the polynomial", (count * size_of::<DigitTerm>() + 8 * words) as f64)?;
        let (mut terms, mut stack) = (Vec::with_capacity(count), Stack::with_capacity(words));
        let mut stride = 0;
        for (power, c) in poly.terms() {
            ctx.pass_over(c.bits())?;
            let size = stack.push_coefficient(c);
            let step = terms.first().map_or(0, |first: &DigitTerm| power - first.power);
            terms.push(DigitTerm { power, step, bits: c.bits() as f64, negative: c.is_negative(), size });
            if stride != 1 {
                stride = num_integer::gcd(stride, step);
            }
        }
        terms.iter_mut().filter(|_| stride > 1).for_each(|term| term.step /= stride);
        let one = stack.push_integer(&BigInt::one(), 0);
        Ok(Self { poly, terms: [terms, Vec::new()], stride: stride.max(1), floor: stack.mark(), stack, one })
    }

    /// A number within 2^`unit` of P(x), for a nonzero x.
    pub fn value(&mut self, ctx: &Context, x: &Dyadic, unit: i64) -> Result<Dyadic> {
        self.at_dyadic(ctx, x, 0, unit)
    }

    /// The same for P′(x).
    pub fn slope(&mut self, ctx: &Context, x: &Dyadic, unit: i64) -> Result<Dyadic> {
        self.differentiate(ctx)?;
        self.at_dyadic(ctx, x, 1, unit)
    }

    fn at_dyadic(&mut self, ctx: &Context, x: &Dyadic, order: usize, unit: i64) -> Result<Dyadic> {
        let log = self.poly.log_for_terms(x)?;
        let Some(plan) = self.plan(order, log, unit) else { return Ok(Dyadic::ZERO) };
        let least = plan.least;
        self.stack.pop_to(self.floor);
        let point = Point { size: self.stack.push_dyadic(x, plan.len()), negative: x.sign() < 0, log };
        let [(size, negative)] = self.evaluate(ctx, point, [Some(plan)])?;
        // One more error of 2^least.
        Ok(self.stack.to_dyadic(size, negative, least))
    }

    /// Clears the stack for a caller's own numbers, and for [`Self::on_stack`]. Any other evaluation drops them.
    pub fn begin(&mut self, ctx: &Context) -> Result<Mark> {
        self.differentiate(ctx)?;
        self.stack.pop_to(self.floor);
        Ok(self.floor)
    }

    /// For each order of derivative, 0 or 1, and its unit: pushes the size of a number within 2^unit of the value, and
    /// says whether that is negative.
    #[inline]
    pub fn on_stack<const N: usize>(
        &mut self,
        ctx: &Context,
        x: Point,
        wanted: [(usize, i64); N],
    ) -> Result<[(Number, bool); N]> {
        self.evaluate(ctx, x, wanted.map(|(order, unit)| self.plan(order, x.log, unit)))
    }

    /// After [`Self::begin`], e₁ and e₂ with |P′| < 2^e₁ and |P″| < 2^e₂ at every point for which `log` is valid. Each term
    /// of P″ is under n/|x| times one of P′, and one bit covers the error of `log`.
    pub fn derivative_bounds(&self, log: f64) -> [i64; 2] {
        let sizes = self.terms[1].iter().map(|term| term.bits + term.power as i64 as f64 * log);
        let tops = sizes.zip(&self.terms[1]).fold([-1e15; 2], |tops: [f64; 2], (size, term)| {
            let next = [size, if term.power > 0 { size - log } else { -1e15 }];
            [0, 1].map(|k| if next[k] > tops[k] { next[k] } else { tops[k] })
        });
        let [first, second] = tops.map(|top| top as i64 + 2 + ceil_log2(self.terms[1].len()));
        [first, second + ceil_log2(self.poly.degree())]
    }

    fn differentiate(&mut self, ctx: &Context) -> Result<()> {
        let [terms, slopes] = &mut self.terms;
        if !slopes.is_empty() {
            return Ok(());
        }
        let words: usize = terms.iter().map(|term| Stack::words_for(term.size.len + 1, true)).sum();
        ctx.reserve("a value of the polynomial", 2.0 * (size_of_val(&terms[..]) + 8 * words) as f64)?;
        self.stack.pop_to(self.floor);
        self.stack.reserve(words + 64);
        let mut made = Vec::with_capacity(terms.len());
        for &DigitTerm { power, step, bits, negative, size } in terms.iter().filter(|term| term.power > 0) {
            ctx.pass_over(bits as u64)?;
            let (size, bits) = (self.stack.push_multiple(size, power as u64), bits + ceil_log2(power) as f64);
            made.push(DigitTerm { power: power - 1, step, bits, negative, size });
        }
        (*slopes, self.floor) = (made, self.stack.mark());
        Ok(())
    }

    fn evaluate<const N: usize>(
        &mut self,
        ctx: &Context,
        x: Point,
        plans: [Option<Plan>; N],
    ) -> Result<[(Number, bool); N]> {
        let mut values = [(Number::default(), false); N];
        let Some(dearest) = plans.iter().flatten().max_by_key(|plan| plan.precision) else {
            return Ok(values);
        };
        ctx.reserve_number("a value of the polynomial", dearest.precision as f64)?;
        let (len, span) =
            (dearest.len(), plans.iter().flatten().map(|plan| self.span(plan)).max().unwrap_or(1));
        let point_digits = x.size.len.saturating_mul(self.stride).min(len) as f64;
        let width = block_width(&self.terms[dearest.order][dearest.terms.clone()], span, point_digits, len);
        let words = (width + 6) * Stack::words_for(len + 2, false);
        ctx.reserve("a value of the polynomial", 8.0 * (words + 4 * len) as f64)?;
        let _held = (len > HELD_DIGITS)
            .then(|| ctx.hold("a value of the polynomial", 8.0 * words as f64))
            .transpose()?;

        let (stack, base) = (&mut self.stack, x.size);
        stack.reserve(words);
        let mut table =
            SmallVec::<[Number; 16]>::from_slice(&[self.one, stack.power(ctx, base, self.stride, len)?]);
        for k in 2..=width.min(span - 1) {
            let mark = stack.mark();
            table.push(stack.product(ctx, table[k / 2], table[k - k / 2], len, mark)?);
        }
        let powers = Powers { x, len, width, table };
        for (value, plan) in values.iter_mut().zip(&plans) {
            if let Some(plan) = plan {
                *value = self.sum(ctx, plan, &powers)?;
            }
        }
        Ok(values)
    }

    /// `None` if every term is negligible.
    fn plan(&self, order: usize, log: f64, unit: i64) -> Option<Plan> {
        let (terms, degree_bits) = (&self.terms[order], ceil_log2(self.poly.degree() + 1));
        let least = unit - degree_bits - 3;
        let size = |term: &DigitTerm| term.bits + term.power as i64 as f64 * log + 1.0;
        let first = terms.iter().position(|term| size(term) > least as f64)?;
        let last = terms.iter().rposition(|term| size(term) > least as f64)?;
        let top = terms[first..=last].iter().map(size).fold(f64::MIN, |a, b| if b > a { b } else { a });
        Some(Plan { order, terms: first..last + 1, least, precision: top as i64 - least + degree_bits + 2 })
    }

    /// The number of strides from a plan's first term to its last, plus one.
    fn span(&self, plan: &Plan) -> usize {
        let terms = &self.terms[plan.order];
        terms[plan.terms.end - 1].step - terms[plan.terms.start].step + 1
    }

    /// The sum of the terms from power b on is held to two digits below 2^`least`/|x|ᵇ. Three kinds of error then
    /// each add under 2^`least` to the result: the dropped lower part of a product; a dropped term; and the error of
    /// a term's power of x, which is relatively at most 2n/2^`precision`. A term brings at most three, with
    /// its block's product, and the last steps two. So they come to under 5(n + 1)·2^`least`.
    fn sum(&mut self, ctx: &Context, plan: &Plan, powers: &Powers) -> Result<(Number, bool)> {
        let (&Powers { x, len, width, ref table }, stride) = (powers, self.stride);
        let (stack, mut rest) = (&mut self.stack, &self.terms[plan.order][plan.terms.clone()]);
        let (lowest, lowest_step, mark) = (rest[0].power, rest[0].step, stack.mark());
        // The sum so far is that of the terms from block `above` on, over their lowest power of |x|.
        let (mut sum, mut negative, mut above) = (Number::default(), false, 0);
        while let Some(highest) = rest.last() {
            if len > 32 { ctx.check() } else { ctx.tick() }?;
            let steps = highest.step - lowest_step;
            let block = if above > 0 && steps >= (above - 1) * width { above - 1 } else { steps / width };
            let (first_step, start) = (lowest_step + block * width, lowest + block * width * stride);
            if sum.len > 0 {
                let giant = stack.power(ctx, table[width], above - block, len)?;
                stack.add(sum, giant, negative);
            }
            while let Some((term, lower)) = rest.split_last().filter(|(term, _)| term.power >= start) {
                let power = table[term.step - first_step];
                stack.add(term.size, power, term.negative != (x.negative && term.power % 2 == 1));
                rest = lower;
            }
            let exponent = (plan.least - (start as f64 * x.log) as i64 - 2).div_euclid(DIGIT) - 2;
            ((sum, negative), above) = (stack.sum(ctx, exponent, mark)?, block);
        }
        if lowest > 0 && sum.len > 0 {
            let factor = stack.power(ctx, x.size, lowest, len)?;
            sum = stack.product(ctx, sum, factor, len, mark)?;
        }
        Ok((sum, negative))
    }
}

/// The number of terms in a block, for numbers of `len` digits and a stride's power of the point with `point` digits.
/// It is about √span where coefficients are short, and less where their products with long powers would cost more.
fn block_width(terms: &[DigitTerm], span: usize, point: f64, len: usize) -> usize {
    /// Keeps the powers' memory in proportion to the answer's.
    const MOST_WIDTH: usize = 64;
    /// What a sum costs beside its products, in products of digits: once, and for each of its own digits.
    const SUM_COST: [f64; 2] = [600.0, 3.0];
    if terms.len() * 8 < span || span < 4 {
        return 1;
    }
    let sampled = [0, 1, 2, 3, 4].map(|k| terms[k * (terms.len() - 1) / 4].size.len as f64);
    let (len, coefficient) = (len as f64, sampled.iter().sum::<f64>() / 5.0);
    let product = |a: f64, b: f64| {
        let (a, b) = (a.min(len), b.min(len));
        a * b - (a + b - len).max(0.0).powi(2) / 2.0
    };
    let cost = |width: usize| {
        let (width, sum) = (width as f64, SUM_COST[0] + SUM_COST[1] * len);
        (width - 1.0) * (sum + product(width * point / 3.0, width * point / 3.0))
            + (span as f64 / width - 1.0) * (sum + product(len, width * point + 1.0))
            + terms.len() as f64 * product(coefficient, (width - 1.0) * point / 2.0 + 1.0)
    };
    let mut width = span.isqrt().min(MOST_WIDTH);
    if coefficient <= point {
        return width;
    }
    let mut best = (cost(width), width);
    while width > 1 {
        width /= 2;
        if cost(width) < best.0 {
            best = (cost(width), width);
        }
    }
    best.1
}
