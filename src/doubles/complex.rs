//! Complex roots of polynomials whose coefficients are doubles, with no handles.

use super::batch::{Answers, OutputSlices, share_rows};
use super::{check_room, is_within_limit};
use crate::complex::{ComplexRoots, SMALL_DEGREE, SmallRoots, solve_small_f64};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;

/// A thread takes rows whose squared lengths sum to about this: a few hundred microseconds of work.
const CHUNK_WORK: usize = 1 << 14;

/// The distinct complex roots of the polynomial whose coefficient of xⁱ is exactly `re[i]` + `im[i]`·i. Returns their
/// number.
///
/// Each is written to `roots` as its real and its imaginary part, each rounded to the nearest double, in the order of
/// [`ComplexRoots`]. Both slices need room for `re.len() - 1` entries, and neither is touched on failure. Ordinary input
/// up to degree 32 allocates nothing.
///
/// Leading zeros are fine. A coefficient that is not finite and the zero polynomial are errors.
///
/// ```
/// let mut roots = [[0.0; 2]; 2];
/// let count = sturm::solve_complex_f64(&sturm::Context::new(), &[5.0, 2.0, 1.0], None, &mut roots, None)?;
/// assert_eq!(roots[..count], [[-1.0, -2.0], [-1.0, 2.0]]);
/// # Ok::<(), sturm::Error>(())
/// ```
pub fn solve_complex_f64(
    ctx: &Context,
    re: &[f64],
    im: Option<&[f64]>,
    roots: &mut [[f64; 2]],
    mut multiplicities: Option<&mut [u32]>,
) -> Result<usize> {
    ctx.call_inline(|| {
        check_room(re.len().saturating_sub(1), roots, multiplicities.as_deref())?;
        each_complex_root(ctx, re, imaginary_parts(re, im)?, &mut |i, root, multiplicity| {
            roots[i] = root;
            if let Some(multiplicities) = &mut multiplicities {
                multiplicities[i] = multiplicity;
            }
        })
    })
}

/// [`solve_complex_f64`] for each row of `len` coefficients, as [`solve_batch_f64`](crate::solve_batch_f64) is for real
/// roots: there is a row for each entry of `counts`, and row r's roots start at index r·(`len` − 1).
///
/// ```
/// let (mut roots, mut counts) = ([[0.0; 2]; 4], vec![Ok(0); 2]);
/// let coeffs = [4.0, 0.0, 1.0, 0.0, 0.0, 0.0];
/// sturm::solve_complex_batch_f64(&sturm::Context::new(), &coeffs, None, 3, &mut roots, None, &mut counts)?;
/// assert!(matches!(counts[..], [Ok(2), Err(_)]));
/// assert_eq!(roots[..2], [[0.0, -2.0], [0.0, 2.0]]);
/// # Ok::<(), sturm::Error>(())
/// ```
pub fn solve_complex_batch_f64(
    ctx: &Context,
    re: &[f64],
    im: Option<&[f64]>,
    len: usize,
    roots: &mut [[f64; 2]],
    multiplicities: Option<&mut [u32]>,
    counts: &mut [Result<usize>],
) -> Result<()> {
    ctx.call(|| {
        let answers = OutputSlices::new(re.len(), len, roots, multiplicities, counts)?;
        solve_complex_rows(ctx, re, imaginary_parts(re, im)?, len, answers)
    })
}

fn imaginary_parts<'a>(re: &[f64], im: Option<&'a [f64]>) -> Result<&'a [f64]> {
    match im {
        Some(im) if im.len() != re.len() => {
            Err(Error::argument(format!("there are {} real parts and {} imaginary ones", re.len(), im.len())))
        }
        _ => Ok(im.unwrap_or_default()),
    }
}

/// Gives `take` the index, value and multiplicity of each root once all are known, and returns their number. `im` is
/// empty or as long as `re`. It must run inside [`Context::call`].
#[inline]
pub(crate) fn each_complex_root(
    ctx: &Context,
    re: &[f64],
    im: &[f64],
    take: &mut impl FnMut(usize, [f64; 2], u32),
) -> Result<usize> {
    let is_nonzero = |power: usize| re[power] != 0.0 || im.get(power).is_some_and(|&c| c != 0.0);
    let len = (0..re.len()).rposition(is_nonzero).map_or(0, |degree| degree + 1);
    let (re, im) = (&re[..len], &im[..len.min(im.len())]);
    let mut found = SmallRoots::new();
    if len <= SMALL_DEGREE + 1 && is_within_limit(ctx, len) && solve_small_f64(re, im, &mut found).is_some() {
        found.iter().enumerate().for_each(|(i, &(root, multiplicity))| take(i, root, multiplicity));
        return Ok(found.len());
    }
    let roots = exact_roots(ctx, re, im)?;
    for i in 0..roots.len() {
        take(i, roots.to_f64(i)?.into(), roots.multiplicity(i)?.try_into().unwrap_or(u32::MAX));
    }
    Ok(roots.len())
}

#[inline(never)]
fn exact_roots(ctx: &Context, re: &[f64], im: &[f64]) -> Result<ComplexRoots> {
    let re = Poly::from_f64(ctx, re)?;
    let mut held = ctx.hold_copies("the polynomial", re.bytes())?;
    let im = Poly::from_f64(ctx, im).map_err(|error| match error {
        Error::Argument(cause) => Error::Argument(format!("the imaginary part of {cause}")),
        other => other,
    })?;
    held.add(im.bytes())?;
    ComplexRoots::of_parts(ctx, &re, &im)
}

/// Solves `answers.rows()` rows of `len` coefficients. It must run inside [`Context::call`].
pub(crate) fn solve_complex_rows<A: Answers<[f64; 2]>>(
    ctx: &Context,
    re: &[f64],
    im: &[f64],
    len: usize,
    answers: A,
) -> Result<()> {
    let chunk_rows = CHUNK_WORK / len.saturating_mul(len).clamp(16, CHUNK_WORK);
    share_rows(ctx, answers, chunk_rows, |ctx, chunk| {
        for row in 0..chunk.answers.rows() {
            let span = (chunk.first + row) * len..(chunk.first + row + 1) * len;
            let (re, im) = (&re[span.clone()], im.get(span).unwrap_or_default());
            let take =
                &mut |index, root, multiplicity| chunk.answers.set_root(row, index, root, multiplicity);
            let count = each_complex_root(ctx, re, im, take);
            chunk.finish_row(row, count)?;
        }
        Ok(())
    })
}
