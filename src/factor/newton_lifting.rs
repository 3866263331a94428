//! Quadratic Hensel lifting of all the factors at once, for long moduli. It costs O(log r) rounds of polynomial
//! products for r factors, at the final precision.
//!
//! Let f ≡ l·∏ gᵢ modulo m, with monic gᵢ, and let Σ wᵢ·l·∏ gⱼ ≡ 1, where each product leaves out gᵢ. If e is the error
//! of the first congruence, adding e·wᵢ mod gᵢ to each gᵢ makes it hold modulo m². The error of the second corrects the
//! wᵢ in the same way.

use num_bigint::BigInt;

use crate::bigint::{self, Divisor, ProductSum};
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// A remainder goes through a reciprocal series once the divisor and the quotient both have this degree.
const SERIES_DEGREE: usize = if cfg!(test) { 3 } else { 12 };

pub(super) struct NewtonLifting<'a> {
    poly: &'a IntPoly,
    /// Each product of the tree joins two factors or earlier products.
    pairs: Vec<[usize; 2]>,
    q: BigInt,
    /// The gᵢ, modulo q to the power `digits`.
    pub factors: Vec<IntPoly>,
    digits: usize,
    /// The wᵢ, modulo q to the power `weight_digits`.
    weights: Vec<IntPoly>,
    weight_digits: usize,
}

impl<'a> NewtonLifting<'a> {
    /// From the factors and the weights modulo q.
    pub fn new(
        poly: &'a IntPoly,
        pairs: &[[usize; 2]],
        q: u64,
        [factors, weights]: [&[Vec<f64>]; 2],
    ) -> Self {
        let [factors, weights] = [factors, weights].map(|list| {
            list.iter().map(|poly| poly.iter().map(|&c| BigInt::from(c as i64)).collect()).collect()
        });
        Self { poly, pairs: pairs.to_vec(), q: q.into(), factors, digits: 1, weights, weight_digits: 1 }
    }

    /// Lifts the factors to this many digits, by steps that at most double them.
    pub fn raise(&mut self, ctx: &Context, digits: usize) -> Result<()> {
        for (next, modulus, poly) in stages(ctx, self.poly, &self.q, self.digits, digits)?.into_iter().rev() {
            while self.weight_digits < next - self.digits {
                self.raise_weights(
                    ctx,
                    poly.coeff(self.poly.degree()),
                    step_toward(next - self.digits, self.weight_digits),
                )?;
            }
            let ring = Ring::new(ctx, &modulus)?;
            let tree = self.tree(ctx, &ring)?;
            let found = tree[tree.len() - 1].scaled(ctx, poly.coeff(self.poly.degree()))?;
            let error = ring.reduce(ctx, poly.minus(found))?;
            let changes = self.corrections(ctx, tree, error, [self.digits, next])?;
            self.factors = add_each(std::mem::take(&mut self.factors), changes);
            self.digits = next;
        }
        Ok(())
    }

    fn raise_weights(&mut self, ctx: &Context, lead: &BigInt, next: usize) -> Result<()> {
        let modulus = self.power(ctx, next)?;
        let ring = Ring::new(ctx, &modulus)?;
        let tree = self.tree(ctx, &ring)?;
        let mut sums = self.weights.iter().map(|w| w.copy(ctx)).collect::<Result<Vec<_>>>()?;
        for &[left, right] in &self.pairs {
            let [a, b] = [left, right].map(|i| std::mem::take(&mut sums[i]));
            sums.push(ring.reduce(ctx, a.mul(ctx, &tree[right])?.plus(b.mul(ctx, &tree[left])?))?);
        }
        let found = sums[sums.len() - 1].scaled(ctx, &ring.0.balanced(ctx, lead.clone())?)?;
        let error = ring.reduce(ctx, IntPoly::constant(1).minus(found))?;
        let changes = self.corrections(ctx, tree, error, [self.weight_digits, next])?;
        self.weights = add_each(std::mem::take(&mut self.weights), changes);
        self.weight_digits = next;
        Ok(())
    }

    fn power(&self, ctx: &Context, digits: usize) -> Result<BigInt> {
        bigint::pow(ctx, &self.q, digits as u64)
    }

    /// The factors, and then the products of the pairs.
    fn tree(&self, ctx: &Context, ring: &Ring<'_>) -> Result<Vec<IntPoly>> {
        let mut tree =
            self.factors.iter().map(|g| ring.reduce(ctx, g.copy(ctx)?)).collect::<Result<Vec<_>>>()?;
        for &[left, right] in &self.pairs {
            tree.push(ring.mul(ctx, &tree[left], &tree[right])?);
        }
        Ok(tree)
    }

    /// The e·wᵢ mod gᵢ to `next` digits, for an error e whose `known` lowest digits are zero.
    fn corrections(
        &self,
        ctx: &Context,
        mut tree: Vec<IntPoly>,
        error: IntPoly,
        [known, next]: [usize; 2],
    ) -> Result<Vec<IntPoly>> {
        let (unit, modulus) = (self.power(ctx, known)?, self.power(ctx, next - known)?);
        let ring = Ring::new(ctx, &modulus)?;
        tree.pop();
        let tree = tree.into_iter().map(|node| ring.reduce(ctx, node)).collect::<Result<Vec<_>>>()?;
        let mut remainders = vec![IntPoly::ZERO; tree.len()];
        remainders.push(error.divided(ctx, &unit)?);
        for pair in self.pairs.iter().rev() {
            let above = remainders.pop().unwrap_or_default();
            for &i in pair {
                remainders[i] = ring.remainder(ctx, &above, &tree[i])?;
            }
        }
        let changes = remainders.iter().zip(&self.weights).zip(&tree).map(|((error, weight), factor)| {
            ring.remainder(ctx, &error.mul(ctx, weight)?, factor)?.scaled(ctx, &unit)
        });
        changes.collect()
    }
}

/// The steps from `known` digits in base q to `goal`, last first. Each has its digits, q to that power, and the
/// polynomial modulo that, which is found from the one before.
pub(super) fn stages(
    ctx: &Context,
    poly: &IntPoly,
    q: &BigInt,
    known: usize,
    goal: usize,
) -> Result<Vec<(usize, BigInt, IntPoly)>> {
    let (mut stages, mut digits): (Vec<(usize, BigInt, IntPoly)>, _) = (Vec::new(), goal);
    while digits > known {
        let (above, modulus) =
            (stages.last().map_or(poly, |stage| &stage.2), bigint::pow(ctx, q, digits as u64)?);
        let divisor = Divisor::new(ctx, &modulus, above.bits(), above.terms().count())?;
        let image = above.try_map(ctx, |c| divisor.balanced(ctx, c.clone()))?;
        stages.push((digits, modulus, image));
        digits = digits.div_ceil(2);
    }
    Ok(stages)
}

/// The furthest of `goal`, its half, its quarter and so on, rounded up, that is at most twice `known`.
fn step_toward(mut goal: usize, known: usize) -> usize {
    while goal > 2 * known {
        goal = goal.div_ceil(2);
    }
    goal
}

fn add_each(polys: Vec<IntPoly>, changes: Vec<IntPoly>) -> Vec<IntPoly> {
    polys.into_iter().zip(changes).map(|(poly, change)| poly.plus(change)).collect()
}

/// Polynomials modulo a long number.
struct Ring<'a>(Divisor<'a>);

impl<'a> Ring<'a> {
    fn new(ctx: &Context, modulus: &'a BigInt) -> Result<Self> {
        Divisor::new(ctx, modulus, 2 * modulus.bits() + 64, usize::MAX).map(Self)
    }

    fn reduce(&self, ctx: &Context, poly: IntPoly) -> Result<IntPoly> {
        poly.into_coeffs().into_iter().map(|c| ctx.tick().and_then(|()| self.0.balanced(ctx, c))).collect()
    }

    fn mul(&self, ctx: &Context, a: &IntPoly, b: &IntPoly) -> Result<IntPoly> {
        self.reduce(ctx, a.mul(ctx, b)?)
    }

    /// The terms of a·b below x^`len`.
    fn mul_low(&self, ctx: &Context, a: &[BigInt], b: &[BigInt], len: usize) -> Result<Vec<BigInt>> {
        let [a, b] = [a, b].map(|coeffs| IntPoly::gather(ctx, coeffs.iter().take(len).cloned()));
        let mut low = a?.mul(ctx, &b?)?.into_coeffs();
        low.resize(len, BigInt::ZERO);
        low.into_iter().map(|c| self.0.balanced(ctx, c)).collect()
    }

    /// The remainder by a monic polynomial.
    fn remainder(&self, ctx: &Context, a: &IntPoly, monic: &IntPoly) -> Result<IntPoly> {
        let degree = monic.degree();
        let steps = a.coeffs().len().saturating_sub(degree);
        if steps.min(degree) >= SERIES_DEGREE {
            let top = self.reduce(ctx, IntPoly::gather(ctx, a.coeffs()[degree..].iter().rev().cloned())?)?;
            let mut quotient =
                self.mul_low(ctx, top.coeffs(), &self.reciprocal(ctx, monic, steps)?, steps)?;
            quotient.reverse();
            let low = self.mul_low(ctx, &quotient, monic.coeffs(), degree)?;
            return low.into_iter().zip(a.coeffs()).map(|(low, c)| self.0.balanced(ctx, c - low)).collect();
        }
        // Each coefficient of the quotient takes the place of the term that it cancels.
        let (mut rest, mut sum) = (vec![BigInt::ZERO; a.coeffs().len()], ProductSum::default());
        for (power, c) in a.coeffs().iter().enumerate().rev() {
            ctx.check()?;
            for j in (power + 1).saturating_sub(degree)..steps.min(power + 1) {
                sum.subtract(ctx, &rest[degree + j], monic.coeff(power - j))?;
            }
            rest[power] = self.0.balanced(ctx, sum.take() + c)?;
        }
        rest.truncate(degree);
        Ok(IntPoly::new(rest))
    }

    /// The first `len` terms of 1 over the reversed polynomial.
    fn reciprocal(&self, ctx: &Context, monic: &IntPoly, len: usize) -> Result<Vec<BigInt>> {
        let (reversed, mut series) = (monic.reversed(ctx)?, vec![BigInt::from(1)]);
        while series.len() < len {
            let (known, next) = (series.len(), step_toward(len, series.len()));
            let error = self.mul_low(ctx, reversed.coeffs(), &series, next)?;
            let change = self.mul_low(ctx, &error[known..], &series, next - known)?;
            series.extend(change.into_iter().map(|c| -c));
        }
        Ok(series)
    }
}
