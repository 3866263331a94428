//! Roots of polynomials whose coefficients are doubles, with no handles.
//!
//! Three methods give the same answers, and are tried in this order:
//! - `rolle` isolates the roots by Rolle's theorem in plain doubles, and `nearest` rounds them.
//! - `compensated` continues from where that stopped, in twice the precision.
//! - `exact` converts to integers and calls the general isolator.
//!
//! The first two are floating-point filters, which `filter` runs. They allocate nothing, and give up wherever a
//! proof fails.

mod batch;
mod compensated;
mod complex;
mod derivative;
mod exact;
mod filter;
mod laguerre;
mod nearest;
mod range;
mod rolle;
#[cfg(test)]
mod tests;

use std::ops::RangeBounds;

pub use batch::solve_batch_f64;
pub(crate) use batch::{Answers, solve_rows};
pub(crate) use complex::{each_complex_root, solve_complex_rows};
pub use complex::{solve_complex_batch_f64, solve_complex_f64};
pub(crate) use range::FloatRange;

use self::filter::RootList;
use crate::context::Context;
use crate::error::{Error, Result};

/// The distinct real roots in a range of the polynomial that `coeffs` denote exactly, where `coeffs[i]`
/// belongs to xⁱ. Returns their number.
///
/// They are written to `roots` in ascending order, each rounded to the nearest double, ties to even. Two roots
/// that round to one double are two entries. Both slices need room for `coeffs.len() - 1` entries, and
/// neither is touched on failure. Ordinary input up to degree 16 allocates nothing.
///
/// Leading zeros and infinite ends are fine. A coefficient that is not finite, a NaN end, a reversed range and
/// the zero polynomial are errors.
///
/// ```
/// let ctx = sturm::Context::new();
/// let (mut roots, mut multiplicities) = ([0.0; 3], [0; 3]);
/// let count = sturm::solve_f64(&ctx, &[-6.25, 11.25, -6.0, 1.0], .., &mut roots, Some(&mut multiplicities))?;
/// assert_eq!(roots[..count], [1.0, 2.5]);
/// assert_eq!(multiplicities[..count], [1, 2]);
/// # Ok::<(), sturm::Error>(())
/// ```
pub fn solve_f64(
    ctx: &Context,
    coeffs: &[f64],
    range: impl RangeBounds<f64>,
    roots: &mut [f64],
    mut multiplicities: Option<&mut [u32]>,
) -> Result<usize> {
    ctx.call_inline(|| {
        check_room(coeffs.len().saturating_sub(1), roots, multiplicities.as_deref())?;
        each_root(ctx, coeffs, &FloatRange::of(&range)?, Question::All, |i, root, multiplicity| {
            roots[i] = root;
            if let Some(multiplicities) = &mut multiplicities {
                multiplicities[i] = multiplicity;
            }
        })
    })
}

/// The first root that [`solve_f64`] would give, with its multiplicity, without finding the others.
///
/// ```
/// let ctx = sturm::Context::new();
/// assert_eq!(sturm::first_root_f64(&ctx, &[-2.0, 0.0, 1.0], 0.0..)?, Some((2f64.sqrt(), 1)));
/// assert_eq!(sturm::first_root_f64(&ctx, &[-2.0, 0.0, 1.0], 0.0..1.0)?, None);
/// # Ok::<(), sturm::Error>(())
/// ```
pub fn first_root_f64(
    ctx: &Context,
    coeffs: &[f64],
    range: impl RangeBounds<f64>,
) -> Result<Option<(f64, u32)>> {
    ctx.call_inline(|| first_root(ctx, coeffs, &FloatRange::of(&range)?))
}

/// The number of roots that [`solve_f64`] would give, without finding them.
///
/// ```
/// let ctx = sturm::Context::new();
/// assert_eq!(sturm::count_roots_f64(&ctx, &[0.0, -1.0, 0.0, 1.0], -1.0..1.0)?, 2);
/// # Ok::<(), sturm::Error>(())
/// ```
pub fn count_roots_f64(ctx: &Context, coeffs: &[f64], range: impl RangeBounds<f64>) -> Result<usize> {
    ctx.call_inline(|| count_roots(ctx, coeffs, &FloatRange::of(&range)?, false))
}

/// [`count_roots_f64`], with each root counted as often as its multiplicity.
pub fn count_roots_with_multiplicity_f64(
    ctx: &Context,
    coeffs: &[f64],
    range: impl RangeBounds<f64>,
) -> Result<usize> {
    ctx.call_inline(|| count_roots(ctx, coeffs, &FloatRange::of(&range)?, true))
}

/// What is wanted of the roots in a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Question {
    All,
    First,
    /// Their multiplicities alone. The values that come with them mean nothing.
    Count,
}

/// Gives `take` the index, value and multiplicity of each root once all are known, and returns their number.
/// Like the two below, it must run inside [`Context::call`].
#[inline]
pub(crate) fn each_root(
    ctx: &Context,
    coeffs: &[f64],
    range: &FloatRange,
    question: Question,
    mut take: impl FnMut(usize, f64, u32),
) -> Result<usize> {
    let mut give = |found: &[(f64, u32)]| {
        found.iter().enumerate().for_each(|(i, &(root, multiplicity))| take(i, root, multiplicity));
        found.len()
    };
    let coeffs = without_leading_zeros(coeffs);
    let mut found = RootList::new();
    if is_within_limit(ctx, coeffs.len()) && filter::solve(coeffs, range, question, &mut found).is_some() {
        return Ok(give(&found));
    }
    Ok(give(&exact::roots(ctx, coeffs, range, question)?))
}

pub(crate) fn first_root(ctx: &Context, coeffs: &[f64], range: &FloatRange) -> Result<Option<(f64, u32)>> {
    let mut first = None;
    each_root(ctx, coeffs, range, Question::First, |_, root, multiplicity| {
        first = Some((root, multiplicity))
    })?;
    Ok(first)
}

pub(crate) fn count_roots(
    ctx: &Context,
    coeffs: &[f64],
    range: &FloatRange,
    with_multiplicity: bool,
) -> Result<usize> {
    let (coeffs, mut found) = (without_leading_zeros(coeffs), RootList::new());
    if is_within_limit(ctx, coeffs.len())
        && filter::solve(coeffs, range, Question::Count, &mut found).is_some()
    {
        return Ok(found.iter().map(|root| if with_multiplicity { root.1 as usize } else { 1 }).sum());
    }
    exact::count(ctx, coeffs, range, with_multiplicity)
}

#[inline]
fn without_leading_zeros(coeffs: &[f64]) -> &[f64] {
    &coeffs[..coeffs.iter().rposition(|&c| c != 0.0).map_or(0, |degree| degree + 1)]
}

#[inline]
fn is_within_limit(ctx: &Context, len: usize) -> bool {
    len.saturating_sub(1) <= ctx.limits().degree
}

#[inline]
fn check_room<R>(needed: usize, roots: &[R], multiplicities: Option<&[u32]>) -> Result<()> {
    let (name, room) = match multiplicities {
        Some(multiplicities) if multiplicities.len() < roots.len() => {
            ("multiplicities", multiplicities.len())
        }
        _ => ("roots", roots.len()),
    };
    if room < needed {
        return Err(Error::argument(format!("{name} has room for {room} entries, and {needed} are needed")));
    }
    Ok(())
}
