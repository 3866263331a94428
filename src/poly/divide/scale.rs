//! Multiples of the denominators of a quotient.
//!
//! Let B have the lead l and then the coefficients b₁, b₂, …, and let eᵢ = |l|/gcd(l, b₁, …, bᵢ). The first k terms of a
//! quotient by B are sums of integers times (1/l)·∏ (bᵢ/l)^kᵢ, with Σ i·kᵢ < k. The denominator of bᵢ/l divides eᵢ.
//! So at any prime, that of the product has a valuation of at most (k − 1)·max v(eᵢ)/i, and divides the least common
//! multiple of the eᵢ^⌈(k − 1)/i⌉. Only the i at which eᵢ grows can matter.

use num_bigint::BigInt;
use num_traits::{One, Signed};

use crate::bigint;
use crate::context::Context;
use crate::error::Result;
use crate::poly::IntPoly;

/// A gcd of leads this long costs more than it is likely to save on a quotient of under `FEW_STEPS` terms.
const LONG_LEAD_BITS: u64 = 2000;
const FEW_STEPS: usize = 32;

pub(super) struct Scales {
    lead: BigInt,
    /// Pairs (i, eᵢ).
    rates: Vec<(usize, BigInt)>,
}

impl Scales {
    /// For quotients of up to `steps` terms.
    pub fn new(ctx: &Context, divisor: &IntPoly, steps: usize) -> Result<Self> {
        let (lead, mut rates) = (divisor.lead().abs(), Vec::new());
        let mut common = lead.clone();
        for (power, c) in divisor.terms().rev().skip(1) {
            let i = divisor.degree() - power;
            if i >= steps || common.is_one() {
                break;
            }
            let is_costly = steps < FEW_STEPS && common.bits().min(c.bits()) > LONG_LEAD_BITS;
            let next = if is_costly { BigInt::one() } else { bigint::gcd(ctx, &common, c)? };
            if next != common {
                rates.push((i, bigint::div_floor(ctx, &lead, &next)?.0));
                common = next;
            }
        }
        Ok(Self { lead, rates })
    }

    /// A scale that makes a quotient of this many terms an integer polynomial.
    pub fn clearing(&self, ctx: &Context, steps: usize) -> Result<BigInt> {
        let mut scale = BigInt::one();
        for (i, base) in self.rates.iter().take_while(|(i, _)| *i < steps) {
            let power = bigint::pow(ctx, base, (steps - 1).div_ceil(*i) as u64)?;
            scale = if scale.is_one() { power } else { bigint::lcm(ctx, &scale, &power)? };
        }
        if steps == 0 { Ok(scale) } else { bigint::mul(ctx, &scale, &self.lead) }
    }

    /// At most the bits of that scale.
    pub fn least_bits(&self, steps: usize) -> u64 {
        let bits = |(i, base): &(usize, BigInt)| (base.bits() - 1) * (steps.saturating_sub(1) / i) as u64;
        self.rates.iter().map(bits).max().unwrap_or(0)
    }
}
