//! The choice of a prime, by the roots of a polynomial modulo several.

use crate::context::Context;
use crate::error::Result;
use crate::modular::Field;
use crate::modular::primes::{exhausted, is_odd_prime};
use crate::poly::IntPoly;

/// Roots are found by trying every residue, which needs the prime to be under this.
const END: u32 = 1 << 25;

/// After this many primes with repeated roots and none without, the polynomial itself is suspected of one.
const SUSPICIOUS_PRIMES: usize = 3;

/// With this many simple roots, it is quicker to remove them than to find a prime that keeps all the roots apart.
const MANY_ROOTS: usize = 16;

/// From this degree on, a polynomial that splits completely modulo a prime is likely to do so modulo all.
const SPLIT_DEGREE: usize = 6;

/// The simple roots modulo a prime that does not divide the lead.
pub(super) struct ModularRoots {
    pub field: Field,
    pub simple: Vec<f64>,
    /// Whether there is no other root.
    pub is_complete: bool,
}

/// What to do about primes with repeated roots.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum OnRepeats {
    /// Give up if they persist.
    GiveUp,
    /// Pass over them. The polynomial is square-free, so they are finitely many.
    Skip,
    /// The same, but take one that has many simple roots too.
    TakeMany,
}

/// Ascending primes, none of which is used twice.
pub(super) struct Sieve {
    next: u32,
}

impl Sieve {
    pub fn new() -> Self {
        Self { next: 5 }
    }

    /// Among a few primes, the one with the fewest roots. `None` only on giving up.
    pub fn choose(
        &mut self,
        ctx: &Context,
        poly: &IntPoly,
        on_repeats: OnRepeats,
    ) -> Result<Option<ModularRoots>> {
        // A prime shows about a third of all polynomials to have no root. The more that lifting would cost, the more
        // primes are worth trying.
        let compared = 1 + (poly.degree() as u64 * poly.bits() / 16 + 1).ilog2() as usize / 2;
        let mut best: Option<ModularRoots> = None;
        let (mut tried, mut repeats) = (0, 0);
        while tried < compared || best.is_none() {
            let Some(roots) = self.next_roots(ctx, poly)? else { continue };
            let count = roots.simple.len();
            tried += usize::from(best.is_some() || roots.is_complete);
            if roots.is_complete && (count == 0 || count == poly.degree().max(SPLIT_DEGREE)) {
                return Ok(Some(roots));
            } else if roots.is_complete {
                best = best.filter(|best| best.simple.len() <= count).or(Some(roots));
            } else if best.is_none() {
                repeats += 1;
                match on_repeats {
                    OnRepeats::GiveUp if repeats >= SUSPICIOUS_PRIMES => return Ok(None),
                    OnRepeats::TakeMany if count >= MANY_ROOTS.max(roots.field.modulus() as usize / 8) => {
                        return Ok(Some(roots));
                    }
                    _ => self.leap(poly),
                }
            }
        }
        Ok(best)
    }

    /// Moves on to larger primes, which are less likely to fail, unless they are large for this degree already.
    fn leap(&mut self, poly: &IntPoly) {
        if (self.next as usize) < 1000 + 64 * poly.degree().min(1 << 16) {
            self.next += self.next / 2;
        }
    }

    /// The roots modulo the next prime, unless it divides the lead.
    fn next_roots(&mut self, ctx: &Context, poly: &IntPoly) -> Result<Option<ModularRoots>> {
        ctx.check()?;
        let p = (self.next..END).find(|&n| is_odd_prime(n)).ok_or_else(exhausted)?;
        let field = Field::new(p.into());
        self.next = p + 2;
        if field.residue(poly.lead()) == 0.0 {
            self.leap(poly);
            return Ok(None);
        }
        let image = poly.modulo(ctx, field)?;
        ctx.reserve("rational roots", 32.0 * image.len() as f64)?;
        let roots = field.roots(ctx, &image)?;
        let slopes = if roots.is_empty() {
            Vec::new()
        } else {
            field.values(ctx, &field.derivative(&image), &roots)?
        };
        let simple: Vec<_> =
            roots.iter().zip(slopes).filter(|&(_, slope)| slope != 0.0).map(|(&x, _)| x).collect();
        Ok(Some(ModularRoots { field, is_complete: simple.len() == roots.len(), simple }))
    }
}
