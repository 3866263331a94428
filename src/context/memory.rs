//! The account of a call's memory. Nothing is measured: each step declares its size before it allocates.
//!
//! A step that calls others while it keeps something large *holds* that much, which leaves them less. A step that
//! calls none only *reserves*. The estimates are rough, and the promise of twice the limit covers that.

use super::Context;
use crate::error::{Error, Result};

/// Methods work on copies of their operands, and on derivatives and reflections as large.
const OPERAND_COPIES: f64 = 4.0;

/// The share of the limit that a call may leave in the caches of numbers.
const CACHE_SHARE: f64 = 0.125;

/// A step this large takes long enough to be worth a check of the context first.
const LONG_PASS_BYTES: f64 = 1e6;

/// Memory that counts against the limit until this is dropped.
#[must_use]
pub(crate) struct Held<'a> {
    ctx: &'a Context,
    what: &'static str,
    bytes: f64,
}

impl Held<'_> {
    /// Holds `bytes` more, or fewer if that is negative.
    #[inline(never)]
    pub fn add(&mut self, bytes: f64) -> Result<()> {
        self.ctx.reserve(self.what, bytes)?;
        self.ctx.held.set(self.ctx.held.get() + bytes);
        self.bytes += bytes;
        Ok(())
    }

    /// Holds `bytes` in all.
    #[inline]
    pub fn set(&mut self, bytes: f64) -> Result<()> {
        self.add(bytes - self.bytes)
    }
}

impl Drop for Held<'_> {
    #[inline]
    fn drop(&mut self) {
        self.ctx.held.set(self.ctx.held.get() - self.bytes);
    }
}

#[must_use]
pub(crate) struct Scope<'a> {
    ctx: &'a Context,
    held: f64,
}

impl Drop for Scope<'_> {
    fn drop(&mut self) {
        self.ctx.held.set(self.held);
    }
}

impl Context {
    /// The bytes that the call may still use.
    #[inline]
    pub(crate) fn spare_memory(&self) -> f64 {
        self.limits.memory as f64 - self.held.get()
    }

    /// Refuses a step that would use about `bytes` at once. `what` names the step in the message.
    #[inline]
    pub(crate) fn reserve(&self, what: &str, bytes: f64) -> Result<()> {
        if bytes < LONG_PASS_BYTES && bytes <= self.spare_memory() {
            Ok(())
        } else {
            self.reserve_much(what, bytes)
        }
    }

    #[inline(never)]
    fn reserve_much(&self, what: &str, bytes: f64) -> Result<()> {
        if bytes <= self.spare_memory() {
            return self.check_out_of_line();
        }
        Err(past_limit(what, bytes + self.held.get(), "bytes", "memory", self.limits.memory as f64))
    }

    /// Reserves `bytes`, and keeps them from the steps that follow.
    #[inline(never)]
    pub(crate) fn hold(&self, what: &'static str, bytes: f64) -> Result<Held<'_>> {
        self.reserve(what, bytes)?;
        self.held.set(self.held.get() + bytes);
        Ok(Held { ctx: self, what, bytes })
    }

    /// Holds room for a value of `bytes` that a step has made and hands to a whole method, and for that method's
    /// working copies.
    #[inline]
    pub(crate) fn hold_copies(&self, what: &'static str, bytes: f64) -> Result<Held<'_>> {
        self.hold(what, OPERAND_COPIES * bytes)
    }

    /// Holds room for the working copies of an operand of `bytes`, until the call ends.
    #[inline]
    pub(crate) fn admit(&self, bytes: f64) -> Result<()> {
        self.keep("working on this input", OPERAND_COPIES * bytes)
    }

    /// Holds `bytes` that outlive the step, until the call or the enclosing [`Context::scope`] ends.
    #[inline]
    pub(crate) fn keep(&self, what: &str, bytes: f64) -> Result<()> {
        self.reserve(what, bytes)?;
        self.held.set(self.held.get() + bytes);
        Ok(())
    }

    /// Gives back, when it is dropped, all that has been kept since. It is for work that leaves no new number.
    pub(crate) fn scope(&self) -> Scope<'_> {
        Scope { ctx: self, held: self.held.get() }
    }

    /// Whether a number may keep `bytes` more of what it has learnt. Nothing tells when a cache is freed, so each
    /// call has an allowance. Past it, work is repeated instead of refused.
    #[inline]
    pub(crate) fn may_cache(&self, bytes: f64) -> bool {
        // A cache no larger than the number that owns it is counted with that number.
        if bytes <= 256.0 {
            return true;
        }
        let total = self.cached.get() + bytes;
        let fits = total <= CACHE_SHARE * self.limits.memory as f64;
        if fits {
            self.cached.set(total);
        }
        fits
    }

    /// For a step that may pass over what is held: it checks if that is much, and else ticks.
    #[inline]
    pub(super) fn check_or_tick(&self) -> Result<()> {
        if self.held.get() < LONG_PASS_BYTES { self.tick() } else { self.check_out_of_line() }
    }

    /// Refuses a number of about `bits` bits.
    #[inline]
    pub(crate) fn reserve_number(&self, what: &str, bits: f64) -> Result<()> {
        if bits > self.limits.coefficient_bits as f64 {
            return Err(past_limit(
                what,
                bits,
                "bits",
                "coefficient size",
                self.limits.coefficient_bits as f64,
            ));
        }
        // Long products and quotients hold several temporaries of the result's size.
        self.reserve(what, bits / 2.0)
    }

    /// Refuses a polynomial of this degree with `terms` nonzero coefficients of up to `bits` bits.
    #[inline(never)]
    pub(crate) fn reserve_poly(&self, what: &str, degree: f64, terms: f64, bits: f64) -> Result<()> {
        if degree > self.limits.degree as f64 {
            return Err(past_limit(what, degree, "as its degree", "degree", self.limits.degree as f64));
        }
        self.reserve_number(what, bits)?;
        self.reserve(what, (degree + 1.0) * size_of::<num_bigint::BigInt>() as f64 + terms * bits / 8.0)
    }
}

#[cold]
fn past_limit(what: &str, need: f64, unit: &str, name: &str, limit: f64) -> Error {
    let need = if need < 1e15 { format!("about {need:.0}") } else { "more than 10^15".to_owned() };
    Error::Limit(format!("{what} would need {need} {unit}, past the {name} limit of {limit:.0}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_held_adds_up_and_comes_back() {
        let mut ctx = Context::new();
        ctx.limits_mut().memory = 1000;
        let whole_call = || {
            ctx.admit(100.0)?;
            let mut held = ctx.hold("a list", 200.0)?;
            held.add(300.0)?;
            assert!(ctx.reserve("a step", 100.0).is_ok() && held.add(101.0).is_err());
            drop(held);
            assert_eq!(ctx.spare_memory(), 600.0);
            ctx.reserve("a step", 601.0)
        };
        let message = "a step would need about 1001 bytes, past the memory limit of 1000";
        for _ in 0..2 {
            assert_eq!(ctx.call(whole_call), Err(Error::Limit(message.to_owned())));
        }
    }
}
