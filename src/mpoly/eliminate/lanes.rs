//! Arithmetic modulo eight word primes at once, one in each lane.
//!
//! Every value here is under 0.6p in size, so it is 0 exactly when p divides it. Products keep that bound, since
//! [`Wide::mul`] gives at most p/2 + 0.36p/4. Sums are reduced.

use crate::modular::{Field, Wide};
use crate::simd::{Block, LANES, Lanes};

/// Word primes. One may fill several lanes.
#[derive(Clone, Copy)]
pub(super) struct Primes(pub [Field; LANES]);

impl Primes {
    /// The last of `fields` fills the lanes that are left.
    pub fn new(fields: &[Field]) -> Self {
        Self(std::array::from_fn(|lane| fields[lane.min(fields.len() - 1)]))
    }

    pub fn each(&self, value: impl Fn(Field) -> f64) -> Block {
        Block(self.0.map(value))
    }

    #[inline(always)]
    pub fn wide<V: Lanes>(&self) -> Wide<V> {
        Wide::of_each(self.each(|field| field.modulus() as f64).0)
    }

    /// The inverse in each lane, or 0 for 0.
    pub fn inverse(&self, x: Block) -> Block {
        let inverse = |lane: usize| if x.0[lane] == 0.0 { 0.0 } else { self.0[lane].inverse(x.0[lane]) };
        Block(std::array::from_fn(inverse))
    }
}

#[inline(always)]
pub(super) fn get<V: Lanes>(block: &Block) -> V {
    V::from_array(block.0)
}

#[inline(always)]
pub(super) fn put<V: Lanes>(x: V) -> Block {
    Block(x.to_array())
}

/// Bit i is set where lane i is not zero.
#[inline(always)]
pub(super) fn nonzero<V: Lanes>(x: V) -> u8 {
    x.abs().greater(V::splat(0.0))
}

#[inline(always)]
pub(super) fn pow<V: Lanes>(field: Wide<V>, base: V, exponent: usize) -> V {
    if exponent == 0 {
        return V::splat(1.0);
    }
    let mut power = base;
    for bit in (0..exponent.ilog2()).rev() {
        power = field.mul(power, power);
        if exponent >> bit & 1 == 1 {
            power = field.mul(power, base);
        }
    }
    power
}
