//! Many polynomials of one length: eight to a vector, and shared among threads.

use std::iter;
use std::ops::RangeBounds;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::derivative::MAX_DEGREE;
use super::filter::GroupRoots;
use super::{FloatRange, Question, check_room, each_root, is_within_limit};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::simd::LANES;

/// A thread takes about this many coefficients at a time: a few hundred microseconds of work at low degree,
/// which repays starting it.
const CHUNK_COEFFS: usize = 8192;

/// Keeps the list of chunks short where a chunk would be a row or two.
const MOST_CHUNKS: usize = 4096;

/// [`solve_f64`](crate::doubles::solve_f64) for each row of `len` coefficients, with the same results bit for bit, on
/// as many threads as the context allows.
///
/// There is a row for each entry of `counts`, which receives the row's number of roots or its own error. Row
/// r's roots and multiplicities start at index r·(`len` − 1), and entries past its count are left alone.
///
/// The call as a whole fails for a bad range or slices of the wrong length, before anything is written, and when
/// it is cancelled or runs out of time: then each row is either complete or untouched.
///
/// ```
/// let coeffs = [-4.0, 0.0, 1.0, f64::NAN, 0.0, 1.0, 1.0, -2.0, 1.0];
/// let (mut roots, mut counts) = ([0.0; 6], vec![Ok(0); 3]);
/// sturm::solve_batch_f64(&sturm::Context::new(), &coeffs, 3, .., &mut roots, None, &mut counts)?;
/// assert!(matches!(counts[..], [Ok(2), Err(_), Ok(1)]));
/// assert_eq!(roots, [-2.0, 2.0, 0.0, 0.0, 1.0, 0.0]);
/// # Ok::<(), sturm::Error>(())
/// ```
pub fn solve_batch_f64(
    ctx: &Context,
    coeffs: &[f64],
    len: usize,
    range: impl RangeBounds<f64>,
    roots: &mut [f64],
    multiplicities: Option<&mut [u32]>,
    counts: &mut [Result<usize>],
) -> Result<()> {
    ctx.call(|| {
        let answers = OutputSlices::new(coeffs.len(), len, roots, multiplicities, counts)?;
        solve_rows(ctx, coeffs, len, &FloatRange::of(&range)?, answers)
    })
}

/// Where the answers for some consecutive rows go. `R` is a root.
pub(crate) trait Answers<R>: Send + Sized {
    fn rows(&self) -> usize;
    /// The first `rows` rows, and the rest.
    fn split_at(self, rows: usize) -> (Self, Self);
    fn set_root(&mut self, row: usize, index: usize, root: R, multiplicity: u32);
    fn set_count(&mut self, row: usize, count: Result<usize>);
}

pub(super) struct OutputSlices<'a, R> {
    stride: usize,
    roots: &'a mut [R],
    multiplicities: Option<&'a mut [u32]>,
    counts: &'a mut [Result<usize>],
}

impl<'a, R> OutputSlices<'a, R> {
    /// For `total` coefficients in rows of `len`.
    pub fn new(
        total: usize,
        len: usize,
        roots: &'a mut [R],
        multiplicities: Option<&'a mut [u32]>,
        counts: &'a mut [Result<usize>],
    ) -> Result<Self> {
        let (rows, stride) = (counts.len(), len.saturating_sub(1));
        if rows.checked_mul(len) != Some(total) {
            return Err(Error::argument(format!("{total} coefficients are not {rows} rows of {len}")));
        }
        check_room(rows * stride, roots, multiplicities.as_deref())?;
        Ok(Self { stride, roots, multiplicities, counts })
    }
}

impl<R: Send> Answers<R> for OutputSlices<'_, R> {
    fn rows(&self) -> usize {
        self.counts.len()
    }

    fn split_at(self, rows: usize) -> (Self, Self) {
        let stride = self.stride;
        let (roots, counts) = (self.roots.split_at_mut(rows * stride), self.counts.split_at_mut(rows));
        let multiplicities = self.multiplicities.map(|all| all.split_at_mut(rows * stride)).unzip();
        (
            Self { stride, roots: roots.0, multiplicities: multiplicities.0, counts: counts.0 },
            Self { stride, roots: roots.1, multiplicities: multiplicities.1, counts: counts.1 },
        )
    }

    #[inline]
    fn set_root(&mut self, row: usize, index: usize, root: R, multiplicity: u32) {
        self.roots[row * self.stride + index] = root;
        if let Some(multiplicities) = &mut self.multiplicities {
            multiplicities[row * self.stride + index] = multiplicity;
        }
    }

    #[inline]
    fn set_count(&mut self, row: usize, count: Result<usize>) {
        self.counts[row] = count;
    }
}

/// Consecutive rows from row `first`, with the place for their answers.
pub(super) struct RowChunk<A> {
    pub first: usize,
    pub answers: A,
    /// Whether a row that meets a limit is left untouched, and fails the chunk.
    stops_at_limit: bool,
}

impl<A> RowChunk<A> {
    /// Records a row's number of roots or its own error. An error that ends the call is returned instead.
    #[inline]
    pub fn finish_row<R>(&mut self, row: usize, count: Result<usize>) -> Result<()>
    where
        A: Answers<R>,
    {
        match count {
            Err(stop @ (Error::Cancelled | Error::Timeout)) => Err(stop),
            Err(stop @ Error::Limit(_)) if self.stops_at_limit => Err(stop),
            count => {
                self.answers.set_count(row, count);
                Ok(())
            }
        }
    }
}

/// Runs `solve` on chunks of at least `least_rows` rows, on as many threads as the context allows.
pub(super) fn share_rows<R, A: Answers<R>>(
    ctx: &Context,
    answers: A,
    least_rows: usize,
    solve: impl Fn(&Context, &mut RowChunk<A>) -> Result<()> + Sync,
) -> Result<()> {
    let rows = answers.rows();
    let chunk_rows = least_rows.max(rows / MOST_CHUNKS / LANES * LANES).max(1);
    let threads = ctx.threads().min(rows.div_ceil(chunk_rows));
    let (mut rest, mut first) = (Some(answers), 0);
    let mut chunks = iter::from_fn(|| {
        let len = chunk_rows.min(rows - first);
        let (answers, later) = rest.take().filter(|_| len > 0)?.split_at(len);
        (rest, first) = (Some(later), first + len);
        Some(RowChunk { first: first - len, answers, stops_at_limit: threads > 1 })
    });
    let done = AtomicUsize::new(0);
    let start = |ctx: &Context, chunk: &RowChunk<A>| {
        ctx.advance(done.fetch_add(chunk.answers.rows(), Ordering::Relaxed), rows)
    };
    if threads <= 1 {
        return chunks.try_for_each(|mut chunk| start(ctx, &chunk).and_then(|()| solve(ctx, &mut chunk)));
    }
    // A thread has only a share of the memory limit, and no answer may depend on that. So it gives back a chunk
    // that meets a limit.
    let refused = ctx.drain(chunks.collect(), threads, |ctx, mut chunk, _| {
        start(ctx, &chunk)?;
        match solve(ctx, &mut chunk) {
            Err(Error::Limit(_)) => Ok(Some(chunk)),
            outcome => outcome.map(|()| None),
        }
    })?;
    refused.into_iter().try_for_each(|chunk| solve(ctx, &mut RowChunk { stops_at_limit: false, ..chunk }))
}

/// Solves `answers.rows()` rows of `len` coefficients. It must run inside [`Context::call`].
pub(crate) fn solve_rows<A: Answers<f64>>(
    ctx: &Context,
    coeffs: &[f64],
    len: usize,
    range: &FloatRange,
    answers: A,
) -> Result<()> {
    let chunk_rows = match CHUNK_COEFFS / len.max(1) {
        plenty if len <= MAX_DEGREE + 1 => plenty.next_multiple_of(LANES),
        // The exact engine's time grows faster than the length.
        plenty => plenty / len,
    };
    share_rows(ctx, answers, chunk_rows, |ctx, chunk| {
        let (rows, coeffs) = (chunk.answers.rows(), &coeffs[chunk.first * len..]);
        let in_vectors = (2..=MAX_DEGREE + 1).contains(&len) && is_within_limit(ctx, len);
        let mut group = GroupRoots::EMPTY;
        for row in 0..rows {
            if in_vectors && row % LANES == 0 {
                group.solve(&coeffs[row * len..rows.min(row + LANES) * len], len, range);
            }
            let mut take = |index, root, multiplicity| chunk.answers.set_root(row, index, root, multiplicity);
            if let Some(roots) = group.roots(row % LANES) {
                roots.iter().enumerate().for_each(|(i, &root)| take(i, root, 1));
                chunk.answers.set_count(row, Ok(roots.len()));
            } else {
                ctx.check()?;
                let count = each_root(ctx, &coeffs[row * len..][..len], range, Question::All, take);
                chunk.finish_row(row, count)?;
            }
        }
        Ok(())
    })
}
