//! A polynomial xᵛ·Q(xᵈ), and the way from Q's roots back to its own.

use std::borrow::Cow;
use std::sync::Arc;

use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};

use crate::arith::dyadic::Dyadic;
use crate::context::Context;
use crate::error::Result;
use crate::float::{self, ceil_log2};
use crate::isolate::{Isolated, SearchRange};
use crate::poly::IntPoly;
use crate::refine::{Bracket, Hint, Root, root_in_doubles};

/// Below this degree, taking d-th roots costs more than the shorter polynomial saves.
const LEAST_DEGREE: usize = 8;

pub(super) struct Deflated<'a> {
    whole: &'a Arc<IntPoly>,
    /// Q, whose constant is not zero.
    pub core: Cow<'a, Arc<IntPoly>>,
    pub valuation: usize,
    pub stride: usize,
}

/// A simple root of Q(y) or of Q(−y), for y > 0.
pub(super) struct CoreRoot {
    pub side: usize,
    pub bracket: Bracket,
    /// The ends keep their signs, and stay clear of other roots, within 2 to minus this of their size.
    pub margin_bits: i64,
    pub guide: Hint,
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

    /// Whether each root of Q gives two roots, and those of Q(−y) none.
    #[inline]
    pub fn is_mirrored(&self) -> bool {
        self.stride.is_multiple_of(2)
    }

    /// For Q(y) and for Q(−y), positive ends that enclose the y which the window needs.
    pub fn windows(&self, ctx: &Context, window: &SearchRange) -> Result<[Option<SearchRange>; 2]> {
        let positive = |end: &Option<Dyadic>| end.clone().filter(|end| end.sign() > 0);
        let part = |lo: &Option<Dyadic>, hi: &Option<Dyadic>| {
            hi.as_ref()
                .is_none_or(|hi| hi.sign() > 0)
                .then(|| SearchRange { lo: positive(lo), hi: hi.clone() })
        };
        let negated = |end: &Option<Dyadic>| end.clone().map(|end| -end);
        let mut sides = [part(&window.lo, &window.hi), part(&negated(&window.hi), &negated(&window.lo))];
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

    /// Adds the one or two roots that come from `root`.
    #[inline]
    pub fn inflate(&self, ctx: &Context, root: CoreRoot, found: &mut Vec<Isolated>) -> Result<()> {
        let CoreRoot { side, mut bracket, margin_bits, mut guide } = root;
        if let (Hint::Plain, Cow::Owned(core)) = (&guide, &self.core) {
            guide = Hint::Core { poly: core.clone(), stride: self.stride };
        }
        if self.stride > 1 {
            bracket.lo = nth_root(ctx, &bracket.lo, self.stride, margin_bits)?;
            bracket.hi = nth_root(ctx, &bracket.hi, self.stride, margin_bits)?;
        }
        let mut add = |Bracket { lo, hi, sign_lo }, guide, negative: bool| {
            let sign_left = if self.valuation.is_multiple_of(2) { -sign_lo } else { sign_lo };
            let bracket = if negative {
                Bracket { lo: -hi, hi: -lo, sign_lo: sign_left }
            } else {
                Bracket { lo, hi, sign_lo }
            };
            found.push(Isolated {
                root: Root::with_hint(self.whole.clone(), bracket, guide),
                multiplicity: 1,
            });
        };
        if self.is_mirrored() {
            add(bracket.clone(), guide.clone(), true);
        }
        add(bracket, guide, side == 1);
        Ok(())
    }

    /// The root 0, if it is one.
    #[inline]
    pub fn zero_root(&self) -> Option<Isolated> {
        let root = || Root::new(self.whole.clone(), Bracket::point(Dyadic::ZERO));
        (self.valuation > 0).then(|| Isolated { root: root(), multiplicity: self.valuation })
    }
}

/// An x > 0 whose `d`-th power is within 2^−`bits` of `y`, relatively.
fn nth_root(ctx: &Context, y: &Dyadic, d: usize, bits: i64) -> Result<Dyadic> {
    if let (2, ..=60, Some(mantissa)) = (d, bits, y.mantissa().to_u128().filter(|m| m.leading_zeros() > 3)) {
        // The floor of the root of 124 bits or more is within 2⁻⁶¹·⁵ of it.
        let spare = i64::from(mantissa.leading_zeros()) - 2;
        let shift = spare - ((y.exponent() - spare) & 1);
        return Ok(Dyadic::small((mantissa << shift).isqrt() as i64, (y.exponent() - shift) / 2));
    }
    if let Some(x) = root_in_doubles(y, d, bits + ceil_log2(d) + 1) {
        return Ok(x);
    }
    let (whole, rest) = y.magnitude().div_mod_floor(&(d as i64));
    let fraction = y.clone().scaled(-y.magnitude()).log2() + rest as f64;
    let mut x = Dyadic::from_f64(float::exp2(fraction / d as f64)).scaled(whole);
    let precision = bits + ceil_log2(d) + 8;
    loop {
        // The power is short of xᵈ by under 2^(−bits − 5) of it.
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
