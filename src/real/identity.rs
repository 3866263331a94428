//! Equality, order and hashing, which depend on the value alone and not on how it was made.

use std::cmp::Ordering;
use std::hash::{DefaultHasher, Hash, Hasher};

use super::enclosure::with_rising_precision;
use super::number::Real;
use crate::context::{Context, Limits};
use crate::error::Result;

/// An irrational number is hashed by this many of its leading bits.
const HASHED_BITS: i64 = 100;

impl Real {
    /// A hash on which equal numbers agree. It needs no factoring, and may change between versions.
    pub fn hash64(&self, ctx: &Context) -> Result<u64> {
        ctx.call(|| {
            let mut hasher = DefaultHasher::new();
            match self.to_rational(ctx)? {
                Some(x) => x.into_raw().hash(&mut hasher),
                None => {
                    let size =
                        with_rising_precision(ctx, |bits| Ok(self.enclose(ctx, bits)?.least_magnitude()))?;
                    self.floor_to(ctx, size - HASHED_BITS)?.0.hash(&mut hasher);
                }
            }
            Ok(hasher.finish())
        })
    }
}

/// Runs a call that can fail only by a limit, a time-out or a cancellation, under none of them. Only a number of
/// gigabytes is refused, since a failed allocation would abort.
pub(super) fn without_limits<T>(call: impl FnOnce(&Context) -> Result<T>) -> T {
    let mut ctx = Context::new();
    *ctx.limits_mut() =
        Limits { memory: usize::MAX, degree: usize::MAX, coefficient_bits: 1 << 34, ..Limits::default() };
    call(&ctx).expect("the exact answer needs more than a machine can hold")
}

impl Ord for Real {
    fn cmp(&self, other: &Self) -> Ordering {
        without_limits(|ctx| self.compare(ctx, other))
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Real {}

impl Hash for Real {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(without_limits(|ctx| self.hash64(ctx)));
    }
}
