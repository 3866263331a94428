//! The upper digits of a step's coefficients, from its multipliers as real numbers. Two products of half the length
//! cost half as much as one (Krandick and Jebelean's exact division from both ends).
//!
//! In radix R, let the coefficients have n digits, of which the lowest k are known. Keep p = n − k + 4 digits, so that
//! an operation loses under ε = (p + 1)·R^(3 − p) of its result. Then u errs by 2ε of itself, w by 4ε, w² by 9ε and
//! w·z by 5ε; the third multiplier errs by under 12ε of the sum of its two parts' sizes. A multiplier that is known
//! exactly errs by under 5ε. Each term, with that sum for the third, is under Rⁿ/8, so these errors come to under
//! 5(p + 1)·R^(k − 1). Each product also drops under (p + 1)·R^(k − 1). That is far under Rᵏ/4 in all.

use num_bigint::{BigInt, Sign};
use num_traits::{One, Signed};

use super::{Form, Step};
use crate::arith::bigfloat::BigFloat;
use crate::arith::dyadic::Dyadic;
use crate::bigint;
use crate::bigint::radix52::{BITS, Sum};
use crate::context::Context;
use crate::error::Result;

/// Shorter coefficients never repay these multipliers.
const LEAST_DIGITS: usize = 48;

pub(super) struct UpperHalf {
    /// k, the number of low digits that are known.
    pub known: usize,
    pub multipliers: [(Sign, BigFloat); 3],
    /// The positive and the negative terms.
    sums: [Sum; 2],
}

impl UpperHalf {
    /// For coefficients of up to `len` digits, unless they are short or the divisor is a power of two.
    pub fn of(ctx: &Context, step: &Step<'_>, len: usize) -> Result<Option<Self>> {
        let known = len / 2 + 1;
        let precision = len - known + 4;
        let multipliers = match &step.form {
            _ if len < LEAST_DIGITS => return Ok(None),
            Form::Heads { heads, begun: true } => of_heads(ctx, *heads, step.twos / 2, precision)?,
            Form::Exact { multipliers, odd } if !odd.is_one() => {
                let u = reciprocal(ctx, odd, 0, precision)?;
                let over = |n: &BigInt| times(ctx, &size(n, precision), &u, precision).map(|x| (n.sign(), x));
                [over(&multipliers[0])?, over(&multipliers[1])?, over(&multipliers[2])?]
            }
            _ => return Ok(None),
        };
        Ok(Some(Self { known, multipliers, sums: Default::default() }))
    }

    /// Lengthens the known digits of a coefficient to `len`, given the sizes and signs of its three terms.
    #[inline]
    pub fn complete(
        &mut self,
        ctx: &Context,
        low: &mut Sum,
        len: usize,
        sizes: [&[u64]; 3],
        negative: [bool; 3],
    ) -> Result<()> {
        let lowest = self.known - 2;
        self.sums.iter_mut().for_each(|sum| _ = sum.reset(len - lowest));
        for ((size, negative), (sign, multiplier)) in sizes.into_iter().zip(negative).zip(&self.multipliers) {
            let sum = &mut self.sums[usize::from(negative != (*sign == Sign::Minus))];
            sum.add_product_at(ctx, multiplier.exponent - lowest as i64, size, &multiplier.digits)?;
        }
        low.extend_by_estimate(&mut self.sums);
        Ok(())
    }
}

fn size(n: &BigInt, precision: usize) -> BigFloat {
    let mut size = BigFloat::default();
    size.set_integer(n, precision);
    size
}

fn times(ctx: &Context, a: &BigFloat, b: &BigFloat, precision: usize) -> Result<BigFloat> {
    let mut product = BigFloat::default();
    product.set_product(ctx, a, b, precision, &mut Sum::default()).map(|()| product)
}

/// 2^`twos`/|n|.
fn reciprocal(ctx: &Context, n: &BigInt, twos: u64, precision: usize) -> Result<BigFloat> {
    let bits = BITS * precision as u64;
    let inverse = bigint::reciprocal(ctx, &n.abs(), bits)?;
    Ok(BigFloat::new(&Dyadic::new(inverse, -((bits + n.bits() - twos) as i64)), precision))
}

fn of_heads(
    ctx: &Context,
    heads: [&BigInt; 4],
    twos: u64,
    precision: usize,
) -> Result<[(Sign, BigFloat); 3]> {
    let [m, next_m, l, next_l] = heads.map(BigInt::sign);
    let (size, times) = (|n| size(n, precision), |a: &BigFloat, b: &BigFloat| times(ctx, a, b, precision));
    let u = reciprocal(ctx, heads[0], twos, precision)?;
    let (w, z) = (times(&size(heads[2]), &u)?, BigFloat::new(&Dyadic::pow2(twos as i64), precision));

    // The greater part is at least R^(top − 2), so what either drops is under ε of it.
    let parts = [(l * next_m, &w, size(heads[1])), (-m * next_l, &z, size(heads[3]))];
    let parts = || parts.iter().filter(|part| part.0 != Sign::NoSign);
    let top = parts().map(|(_, a, b)| a.top() + b.top()).max().unwrap_or(0);
    let mut both = BigFloat { digits: Vec::new(), exponent: top - precision as i64 };
    let mut sums = <[Sum; 2]>::default();
    sums.iter_mut().for_each(|sum| _ = sum.reset(precision + 2));
    for (sign, a, b) in parts() {
        let place = a.exponent + b.exponent - both.exponent;
        sums[usize::from(*sign == Sign::Minus)].add_product_at(ctx, place, &a.digits, &b.digits)?;
    }
    let sign = sums[0].difference(&sums[1], &mut both.digits);
    Ok([(Sign::Minus, times(&w, &w)?), (l * m, times(&w, &z)?), (sign, times(&u, &both)?)])
}
