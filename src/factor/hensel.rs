//! Linear Hensel lifting of all the factors at once, one q-adic digit at a time.
//!
//! The base q is a power of the prime, small enough that sums of products of digits are exact in doubles. Let l
//! be the lead of f. If f ≡ l·∏ gᵢ modulo qʲ, and e is digit j of the difference, then digit j of gᵢ is e·wᵢ
//! mod gᵢ, where wᵢ = (f/gᵢ)⁻¹ modulo gᵢ and q. Each node of a product tree keeps its digits and carries, so a
//! step computes only one new digit of each node (`online_product`). Lifting to k digits at degree n costs
//! O(n²k²) operations on doubles, so long moduli are left to `newton_lifting`.

use std::collections::VecDeque;

use num_bigint::BigInt;
use num_traits::One;

use super::cantor_zassenhaus::ModularFactors;
use super::newton_lifting::NewtonLifting;
use super::online_product::{QAdicPoly, add_inner_digit_products, find_digit, find_first_carry};
use super::q_adic::Radix;
use crate::bigint;
use crate::context::{Context, Held};
use crate::error::Result;
use crate::modular::{Field, Residues};
use crate::poly::IntPoly;
use crate::simd::LANES;

/// Newton's method takes over once the digits times the degree, plus `STEP_OVERHEAD`, reach this.
const NEWTON_WORK: usize = if cfg!(test) { 3000 } else { 330_000 };
const STEP_OVERHEAD: usize = 100;

/// Monic factors modulo a power of a prime, which can be raised.
pub(super) struct HenselLifting<'a> {
    poly: &'a IntPoly,
    newton: Option<NewtonLifting<'a>>,
    radix: Radix,
    /// Modulo q.
    field: Field,
    tree: ProductTree,
    /// The state of each node of the tree, and last that of the lead l.
    nodes: Vec<QAdicPoly>,
    /// The product of the tree's root and l, which must equal f.
    whole: QAdicPoly,
    /// The digits of the coefficients of f.
    targets: Vec<Vec<i32>>,
    /// The wᵢ.
    weights: Vec<Residues>,
    digits: usize,
    pub modulus: BigInt,
    pub factors: Vec<IntPoly>,
}

/// Polynomials modulo q: the factors, and then products of two earlier entries. The last is that of all.
struct ProductTree {
    polys: Vec<Residues>,
    pairs: Vec<[usize; 2]>,
}

impl ProductTree {
    fn new(ctx: &Context, field: Field, mut polys: Vec<Residues>) -> Result<Self> {
        let (mut queue, mut pairs): (VecDeque<_>, _) = ((0..polys.len()).collect(), Vec::new());
        while let (Some(left), Some(right)) = (queue.pop_front(), queue.pop_front()) {
            queue.push_back(polys.len());
            polys.push(field.product(ctx, &polys[left], &polys[right])?);
            pairs.push([left, right]);
        }
        Ok(Self { polys, pairs })
    }

    fn leaves(&self) -> &[Residues] {
        &self.polys[..=self.pairs.len()]
    }

    /// The remainders by the factors.
    fn remainders(&self, ctx: &Context, field: Field, poly: Residues) -> Result<Vec<Residues>> {
        let mut remainders = vec![Vec::new(); self.polys.len() - 1];
        remainders.push(poly);
        for &[left, right] in self.pairs.iter().rev() {
            let above = remainders.pop().unwrap_or_default();
            remainders[left] = field.remainder(ctx, above.clone(), &self.polys[left])?;
            remainders[right] = field.remainder(ctx, above, &self.polys[right])?;
        }
        Ok(remainders)
    }
}

impl<'a> HenselLifting<'a> {
    /// Starts from two or more factors modulo a prime, and lifts them to the first digit.
    pub fn new(ctx: &Context, poly: &'a IntPoly, modular: ModularFactors) -> Result<Self> {
        let (p, n) = (modular.field.modulus(), poly.degree());
        let exponent = Field::widest_exact(n + 1).ilog(p);
        let field = Field::new(p.pow(exponent));
        let height = f64::from(modular.factors.len().ilog2() + 3);
        ctx.reserve("lifting factors", 80.0 * height * n as f64 + 2.0 * poly.bytes())?;
        let (tree, weights) = lift_first_digit(ctx, poly, modular, field, exponent)?;
        let mut nodes: Vec<_> = tree.polys.iter().map(|poly| QAdicPoly::new(poly.clone(), false)).collect();
        for &[_, right] in &tree.pairs {
            nodes[right].descending = true;
        }
        nodes.push(QAdicPoly::new(vec![0.0], true));
        Ok(Self {
            poly,
            newton: None,
            radix: Radix::new(field.modulus()),
            field,
            tree,
            nodes,
            whole: QAdicPoly::new(vec![0.0; n + 1], false),
            targets: Vec::new(),
            weights,
            digits: 0,
            modulus: BigInt::one(),
            factors: Vec::new(),
        })
    }

    /// Makes the modulus longer than `bits` bits, and longer than it was. `held` is set to what the lifting keeps.
    pub fn raise(&mut self, ctx: &Context, held: &mut Held<'_>, bits: u64) -> Result<()> {
        let q = self.field.modulus();
        // q⁴ is at least 2 to this power.
        let digits = ((4 * bits).div_ceil(u128::from(q).pow(4).ilog2().into()) as usize).max(self.digits + 1);
        ctx.reserve_number("lifting factors", bits as f64)?;
        self.modulus = bigint::pow(ctx, &q.into(), digits as u64)?;
        let coeffs: usize = self.tree.polys.iter().map(Vec::len).sum();
        if digits * (self.poly.degree() + STEP_OVERHEAD) >= NEWTON_WORK {
            (self.nodes, self.targets, self.digits) = (Vec::new(), Vec::new(), digits);
            held.set((coeffs + 4 * self.poly.degree()) as f64 * (64.0 + self.modulus.bits() as f64 / 5.0))?;
            let newton = self.newton.get_or_insert_with(|| {
                NewtonLifting::new(self.poly, &self.tree.pairs, q, [self.tree.leaves(), &self.weights])
            });
            newton.raise(ctx, digits)?;
            self.factors = newton.factors.iter().map(|factor| factor.copy(ctx)).collect::<Result<_>>()?;
            return Ok(());
        }
        held.set(10.0 * coeffs as f64 * (digits + 2 * LANES) as f64 + 2.0 * self.poly.bytes())?;
        for node in &mut self.nodes {
            ctx.check()?;
            node.make_room(digits);
        }
        if self.targets.is_empty() {
            self.targets =
                self.poly.coeffs().iter().map(|c| self.radix.digits(ctx, c)).collect::<Result<_>>()?;
        }
        while self.digits < digits {
            self.step(ctx)?;
        }
        let leaves = &self.nodes[..self.weights.len()];
        self.factors =
            leaves.iter().map(|node| node.value(ctx, &mut self.radix, digits)).collect::<Result<_>>()?;
        Ok(())
    }

    fn step(&mut self, ctx: &Context) -> Result<()> {
        let (field, leaves, digit) = (self.field, self.weights.len(), self.digits);
        let target: Vec<f64> = self.targets.iter().map(|c| c.get(digit).map_or(0.0, |&d| d.into())).collect();
        let lead = self.nodes.last_mut().expect("the lead is a node");
        if digit == 0 {
            lead.first[0] = target[target.len() - 1];
        } else {
            lead.newest[0] = target[target.len() - 1];
            self.nodes[..leaves].iter_mut().for_each(|leaf| leaf.newest.fill(0.0));
            self.each_product(ctx, |left, right, product| {
                let batch = 1 + (1 << 22) / (left.first.len() * (digit + LANES));
                for start in (0..product.first.len()).step_by(batch) {
                    if start > 0 {
                        ctx.check()?;
                    }
                    add_inner_digit_products(field, left, right, product, digit, start..start + batch);
                }
                find_digit(ctx, field, [left, right], product, false)
            })?;
            self.correct(ctx, field.sub(field.reduced(target.clone()), &self.whole.newest))?;
        }
        self.each_product(ctx, |left, right, product| match digit {
            0 => find_first_carry(ctx, field, [left, right], product),
            _ => find_digit(ctx, field, [left, right], product, true),
        })?;
        // The digit of `whole` is congruent to that of f modulo q, and the difference goes into the carry.
        let found = if digit == 0 { &self.whole.first } else { &self.whole.newest };
        for ((carry, found), target) in self.whole.carry.iter_mut().zip(found).zip(target) {
            *carry += (found - target) / field.modulus() as f64;
        }
        if digit > 0 {
            self.nodes.iter_mut().for_each(|node| node.record(digit));
        }
        self.digits += 1;
        Ok(())
    }

    /// Visits the products from the leaves up.
    fn each_product(
        &mut self,
        ctx: &Context,
        mut visit: impl FnMut(&QAdicPoly, &QAdicPoly, &mut QAdicPoly) -> Result<()>,
    ) -> Result<()> {
        for (i, &[left, right]) in self.tree.pairs.iter().enumerate() {
            if i % 16 == 0 || self.digits > 256 {
                ctx.check()?;
            }
            let (earlier, later) = self.nodes.split_at_mut(self.weights.len() + i);
            visit(&earlier[left], &earlier[right], &mut later[0])?;
        }
        let [root, lead] = self.nodes.last_chunk().expect("a root and a lead");
        visit(root, lead, &mut self.whole)
    }

    /// Sets the factors' new digits.
    fn correct(&mut self, ctx: &Context, error: Residues) -> Result<()> {
        let (field, leaves) = (self.field, &mut self.nodes[..self.weights.len()]);
        for ((leaf, weight), error) in
            leaves.iter_mut().zip(&self.weights).zip(self.tree.remainders(ctx, field, error)?)
        {
            let digit = field.remainder(ctx, field.product(ctx, &error, weight)?, &leaf.first)?;
            leaf.newest[..digit.len()].copy_from_slice(&digit);
        }
        Ok(())
    }
}

/// The factors and the wᵢ modulo q = p^`exponent`, by Newton's iteration: with v = 1/f′ modulo g, w is v·g′,
/// and g + (f·w mod g) is right to twice the precision.
fn lift_first_digit(
    ctx: &Context,
    poly: &IntPoly,
    modular: ModularFactors,
    field: Field,
    exponent: u32,
) -> Result<(ProductTree, Vec<Residues>)> {
    let image = poly.modulo(ctx, field)?;
    let derivative = field.derivative(&image);
    let mut tree = ProductTree::new(ctx, field, modular.factors)?;
    let (mut inverses, mut precision) = (vec![Vec::new(); tree.leaves().len()], 1);
    loop {
        let slopes = tree.remainders(ctx, field, derivative.clone())?;
        let mut weights = Vec::with_capacity(slopes.len());
        for ((factor, slope), inverse) in tree.leaves().iter().zip(slopes).zip(&mut inverses) {
            ctx.check()?;
            let times = |a: &[f64], b: &[f64]| field.remainder(ctx, field.product(ctx, a, b)?, factor);
            *inverse = match precision {
                1 => modular.field.inverse_modulo(ctx, &modular.field.reduced(slope), factor)?,
                _ => times(inverse, &field.sub(vec![2.0], &times(inverse, &slope)?))?,
            };
            weights.push(times(inverse, &field.derivative(factor))?);
        }
        if precision >= exponent {
            return Ok((tree, weights));
        }
        let values = tree.remainders(ctx, field, image.clone())?;
        let factors = tree.leaves().iter().zip(values).zip(weights).map(|((factor, value), weight)| {
            let step = field.remainder(ctx, field.product(ctx, &value, &weight)?, factor)?;
            Ok(field.add_scaled(factor.clone(), 1.0, &step))
        });
        (tree, precision) = (ProductTree::new(ctx, field, factors.collect::<Result<_>>()?)?, 2 * precision);
    }
}
