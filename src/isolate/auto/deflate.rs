//! Deflation: a polynomial xᵛ·P(xᵈ) is solved as its *core* P, and the roots are inflated back by d-th roots.
//!
//! An even or odd polynomial so has half the degree, and only one half-line to search.

use std::borrow::Cow;
use std::sync::Arc;

use num_integer::Integer;
use num_traits::Zero;

use super::double::DoublePass;
use super::endpoint::FloatEndpoint;
use super::linear_root;
use super::repeated::FactorRoot;
use super::subinterval::Subinterval;
use super::undecided::Certified;
use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float::{self, ceil_log2};
use crate::isolate::isolated::Isolated;
use crate::isolate::range::SearchRange;
use crate::poly::IntPoly;
use crate::refine::{Bracket, Hint, Root, root_in_doubles};

/// Below this degree, taking d-th roots costs more than the shorter polynomial saves.
const LEAST_DEGREE: usize = 8;

pub(super) struct Deflated<'a> {
    whole: &'a Arc<IntPoly>,
    /// P, whose constant is not zero.
    pub core: Cow<'a, Arc<IntPoly>>,
    /// v.
    pub valuation: usize,
    /// d.
    pub stride: usize,
}

/// A simple root of P(y) or of P(−y), for y > 0.
struct CoreRoot {
    side: usize,
    bracket: Bracket,
    /// P keeps its sign, and no other bracket begins, within a relative distance of 2^−`margin_bits` from each end.
    margin_bits: i64,
    hint: Hint,
}

impl CoreRoot {
    /// The ends move inward by part of their margins, so that neighbouring brackets share no point.
    #[inline]
    fn from_doubles(side: usize, interval: &Subinterval<FloatEndpoint>, is_sampled: bool) -> Self {
        let Subinterval { lo, hi, sign_lo, .. } = *interval;
        let bracket = Bracket { lo: lo.plus_ulps(2), hi: hi.plus_ulps(-2), sign_lo };
        let hint = if is_sampled { Hint::Cancelling } else { Hint::Plain };
        Self { side, bracket, margin_bits: FloatEndpoint::MARGIN_BITS, hint }
    }

    /// The same for a root from a later stage.
    fn from_certified(Certified { side, interval, hint }: Certified) -> Self {
        let Subinterval { lo, hi, sign_lo, .. } = interval;
        let margin_bits = (lo.at.magnitude() - lo.margin).max(hi.at.magnitude() - hi.margin) + 2;
        let (lo, hi) = (&lo.at + &Dyadic::pow2(lo.margin), &hi.at - &Dyadic::pow2(hi.margin));
        Self { side, bracket: Bracket { lo, hi, sign_lo }, margin_bits, hint }
    }
}

impl<'a> Deflated<'a> {
    #[inline]
    pub fn new(ctx: &Context, whole: &'a Arc<IntPoly>) -> Result<Self> {
        if !whole.coeff(0).is_zero() && !whole.coeff(1).is_zero() {
            return Ok(Self { whole, core: Cow::Borrowed(whole), valuation: 0, stride: 1 });
        }
        let valuation = whole.valuation();
        let stride =
            if whole.degree() - valuation < LEAST_DEGREE { 1 } else { whole.stride_above(valuation) };
        let core = match (valuation, stride) {
            (0, 1) => Cow::Borrowed(whole),
            _ => Cow::Owned(Arc::new(whole.deflated(ctx, valuation, stride)?)),
        };
        Ok(Self { whole, core, valuation, stride })
    }

    /// Whether d is even. Each positive root of P then gives two roots, and a negative one none.
    #[inline]
    pub fn is_mirrored(&self) -> bool {
        self.stride.is_multiple_of(2)
    }

    /// For P(y) and for P(−y), a range of y > 0 that holds every root which `range` asks for, if there can be any.
    pub fn ranges(&self, ctx: &Context, range: &SearchRange) -> Result<[Option<SearchRange>; 2]> {
        let positive = |end: &Option<Dyadic>| end.clone().filter(|end| end.sign() > 0);
        let part = |lo: &Option<Dyadic>, hi: &Option<Dyadic>| {
            hi.as_ref()
                .is_none_or(|hi| hi.sign() > 0)
                .then(|| SearchRange { lo: positive(lo), hi: hi.clone() })
        };
        let negated = |end: &Option<Dyadic>| end.clone().map(|end| -end);
        let mut sides = [part(&range.lo, &range.hi), part(&negated(&range.hi), &negated(&range.lo))];
        if self.is_mirrored() {
            sides = match sides {
                [Some(right), Some(left)] => {
                    [Some(SearchRange { lo: None, hi: right.hi.zip(left.hi).map(|(a, b)| a.max(b)) }), None]
                }
                [right, left] => [right.or(left), None],
            };
        }
        for SearchRange { lo, hi } in sides.iter_mut().flatten().filter(|_| self.stride > 1) {
            for (end, upward) in [(lo, false), (hi, true)] {
                let Some(end) = end else { continue };
                let bits = end.mantissa().bits() as i64 + 32;
                let power = end.power(ctx, self.stride, bits + ceil_log2(self.stride) + 3)?;
                *end = if upward { &power + &power.clone().scaled(-bits) } else { power };
            }
        }
        Ok(sides)
    }

    /// The number of distinct roots, and their number with multiplicity, from that of P's useful roots.
    #[inline]
    pub fn inflate_count(&self, count: usize) -> [usize; 2] {
        let nonzero = count << u8::from(self.is_mirrored());
        [nonzero + self.valuation.min(1), nonzero + self.valuation]
    }

    /// The roots of the whole polynomial. Those from doubles come first, and ascend unless d is even.
    #[inline]
    pub fn inflate_all(
        &self,
        ctx: &Context,
        pass: &DoublePass,
        later: Vec<Certified>,
    ) -> Result<Vec<Isolated>> {
        let (positive, negative) = (&pass.intervals[0][..], &pass.intervals[1][..]);
        let mut found =
            Vec::with_capacity(self.inflate_count(positive.len() + negative.len() + later.len())[0]);
        for (place, interval) in negative.iter().enumerate().rev().filter(|(_, each)| !each.is_undecided()) {
            self.inflate(
                ctx,
                CoreRoot::from_doubles(1, interval, pass.sampled[1].contains(&place)),
                &mut found,
            )?;
        }
        if self.valuation > 0 {
            let root = Root::new(self.whole.clone(), Bracket::point(Dyadic::ZERO));
            found.push(Isolated { root, multiplicity: self.valuation });
        }
        for (place, interval) in positive.iter().enumerate().filter(|(_, each)| !each.is_undecided()) {
            self.inflate(
                ctx,
                CoreRoot::from_doubles(0, interval, pass.sampled[0].contains(&place)),
                &mut found,
            )?;
        }
        for root in later {
            self.inflate(ctx, CoreRoot::from_certified(root), &mut found)?;
        }
        Ok(found)
    }

    /// Adds the roots that come from roots of factors of P, each as a root of its factor in xᵈ.
    pub fn inflate_factors(
        &self,
        ctx: &Context,
        roots: Vec<FactorRoot>,
        found: &mut Vec<Isolated>,
    ) -> Result<()> {
        let mut held = ctx.hold("repeated factors", 0.0)?;
        for roots in roots.chunk_by(|a, b| Arc::ptr_eq(&a.factor, &b.factor)) {
            let (core, stride, before) = (&roots[0].factor, self.stride, found.len());
            held.add(core.bytes() + (size_of_val(core.coeffs()) * stride) as f64)?;
            let whole =
                &if stride == 1 { core.clone() } else { Arc::new(core.copy(ctx)?.inflated(ctx, 0, stride)?) };
            let factor = Deflated { whole, core: Cow::Owned(core.clone()), valuation: 0, stride };
            for FactorRoot { side, interval, .. } in roots {
                if let [constant, lead] = whole.coeffs() {
                    let root = Root::new(whole.clone(), linear_root(ctx, constant, lead)?);
                    found.push(Isolated { root, multiplicity: 1 });
                    continue;
                }
                // The factor keeps its sign wherever P does.
                let root = Certified { side: *side, interval: interval.clone(), hint: Hint::Plain };
                factor.inflate(ctx, CoreRoot::from_certified(root), found)?;
            }
            found[before..].iter_mut().for_each(|each| each.multiplicity = roots[0].multiplicity);
        }
        Ok(())
    }

    /// Adds the one or two roots that come from `root`.
    #[inline]
    fn inflate(&self, ctx: &Context, root: CoreRoot, found: &mut Vec<Isolated>) -> Result<()> {
        let CoreRoot { side, mut bracket, margin_bits, mut hint } = root;
        if let (Hint::Plain, Cow::Owned(core)) = (&hint, &self.core) {
            hint = Hint::Core { poly: core.clone(), stride: self.stride };
        }
        if self.stride > 1 {
            bracket.lo = nth_root(ctx, &bracket.lo, self.stride, margin_bits)?;
            bracket.hi = nth_root(ctx, &bracket.hi, self.stride, margin_bits)?;
        }
        let mut add = |Bracket { lo, hi, sign_lo }, hint, negative: bool| {
            let sign_left = if self.valuation.is_multiple_of(2) { -sign_lo } else { sign_lo };
            let bracket = if negative {
                Bracket { lo: -hi, hi: -lo, sign_lo: sign_left }
            } else {
                Bracket { lo, hi, sign_lo }
            };
            found
                .push(Isolated { root: Root::with_hint(self.whole.clone(), bracket, hint), multiplicity: 1 });
        };
        if self.is_mirrored() {
            add(bracket.clone(), hint.clone(), true);
        }
        add(bracket, hint, side == 1);
        Ok(())
    }
}

/// An x > 0 whose `d`-th power is within a relative distance of 2^−`bits` from `y`, by Newton's method.
fn nth_root(ctx: &Context, y: &Dyadic, d: usize, bits: i64) -> Result<Dyadic> {
    if let Some(x) = root_in_doubles(y, d, bits + ceil_log2(d) + 1) {
        return Ok(x);
    }
    let (whole, rest) = y.magnitude().div_mod_floor(&(d as i64));
    let fraction = y.clone().scaled(-y.magnitude()).log2() + rest as f64;
    let mut x = Dyadic::from_f64(float::exp2(fraction / d as f64)).scaled(whole);
    let precision = bits + ceil_log2(d) + 8;
    loop {
        // `power` is below xᵈ, with a relative error under 2^(−bits − 5).
        let power = x.power(ctx, d, precision)?;
        let excess = &power - y;
        if excess.magnitude() < y.magnitude() - bits - 2 {
            return Ok(x);
        }
        let step = excess.over(ctx, &Dyadic::new(power.mantissa() * d, power.exponent()), -precision)?;
        x = x.times(ctx, &(&Dyadic::pow2(0) - &step), precision)?;
    }
}

#[cfg(test)]
mod tests {
    use num_traits::Signed;

    use super::*;
    use crate::testing::{integer, trials};

    #[test]
    fn roots_stay_within_their_margin() {
        trials(1, 600, |ctx, rng| {
            let (d, bits, len) = (2 + (rng.usize(..40) >> rng.u32(..6)), rng.i64(4..110), rng.u64(1..130));
            let y = Dyadic::new(integer(rng, len).abs(), rng.i64(-999..999));
            let power = nth_root(ctx, &y, d, bits).unwrap().power(ctx, d, 1 << 20).unwrap();
            assert!((&power - &y).abs().scaled(bits) <= y, "root {d} of {y:?} to {bits} bits");
        });
    }
}
