//! Exports: roots of polynomials in doubles, with no handles.

use std::ptr;

use libc::size_t;
use smallvec::SmallVec;

use super::boundary::{STURM_OK, array, check_array, guard, guard_inline, output, status_of, sturm_status};
use super::handles::sturm_ctx;
use super::interval::{STURM_OPEN_HI, STURM_OPEN_LO, STURM_WITH_MULTIPLICITY, range};
use crate::doubles::{self, Answers, FloatRange, Question};
use crate::{Error, Result};

/// The interval that two ends and the flags STURM_OPEN_LO and STURM_OPEN_HI describe.
#[inline]
unsafe fn span(lo: f64, hi: f64, flags: u32) -> Result<FloatRange> {
    // Refuses the flags that an interval with exact ends refuses.
    range(ptr::null(), ptr::null(), flags)?;
    FloatRange::new(lo, hi, flags & STURM_OPEN_LO != 0, flags & STURM_OPEN_HI != 0)
}

/// The distinct real roots in [lo, hi] of the polynomial that the doubles denote exactly (0.1 is not 1/10),
/// ascending, each rounded to the nearest double. Two roots that round to one double are two entries, and a
/// root out of range is an infinity or a zero of its sign.
///
/// Both arrays have room for len - 1 entries; multiplicities may be NULL. roots may overlap coeffs, and no other
/// two may overlap. Leading zeros and infinite ends are fine. A coefficient that is not finite, a NaN end and
/// lo > hi are STURM_ERR_ARGUMENT, and the zero polynomial is STURM_ERR_DOMAIN. Ordinary input up to degree 16
/// allocates nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_solve_f64(
    ctx: *mut sturm_ctx,
    coeffs: *const f64,
    len: size_t,
    lo: f64,
    hi: f64,
    roots: *mut f64,
    multiplicities: *mut u32,
    count: *mut size_t,
) -> sturm_status {
    guard_inline(ctx, |ctx| {
        let (count, mut coeffs) = (output(count, "count")?, array(ctx, coeffs, len, "coeffs")?);
        check_array(roots, len.saturating_sub(1), "roots")?;
        // A slice must not change while it is in use.
        let copy: SmallVec<[f64; 32]>;
        if roots.addr().abs_diff(coeffs.as_ptr().addr()) < size_of_val(coeffs) {
            copy = SmallVec::from_slice(coeffs);
            coeffs = &copy;
        }
        count.set(doubles::each_root(
            ctx,
            coeffs,
            &span(lo, hi, 0)?,
            Question::All,
            |i, root, multiplicity| {
                roots.add(i).write(root);
                if !multiplicities.is_null() {
                    multiplicities.add(i).write(multiplicity);
                }
            },
        )?)
    })
}

/// The number of roots that sturm_solve_f64 would give, without finding them. flags: 0, or any of
/// STURM_OPEN_LO, STURM_OPEN_HI and STURM_WITH_MULTIPLICITY.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_count_roots_f64(
    ctx: *mut sturm_ctx,
    coeffs: *const f64,
    len: size_t,
    lo: f64,
    hi: f64,
    flags: u32,
    count: *mut size_t,
) -> sturm_status {
    guard_inline(ctx, |ctx| {
        let (count, coeffs) = (output(count, "count")?, array(ctx, coeffs, len, "coeffs")?);
        let span = span(lo, hi, flags & !STURM_WITH_MULTIPLICITY)?;
        count.set(doubles::count_roots(ctx, coeffs, &span, flags & STURM_WITH_MULTIPLICITY != 0)?)
    })
}

/// The first root that sturm_solve_f64 would give and its multiplicity, without finding the others. Where
/// there is none, the multiplicity is 0 and root is left alone. flags: 0, or any of STURM_OPEN_LO and
/// STURM_OPEN_HI.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_first_root_f64(
    ctx: *mut sturm_ctx,
    coeffs: *const f64,
    len: size_t,
    lo: f64,
    hi: f64,
    flags: u32,
    root: *mut f64,
    multiplicity: *mut u32,
) -> sturm_status {
    guard_inline(ctx, |ctx| {
        let (root, multiplicity) = (output(root, "root")?, output(multiplicity, "multiplicity")?);
        match doubles::first_root(ctx, array(ctx, coeffs, len, "coeffs")?, &span(lo, hi, flags)?)? {
            Some(first) => root.set(first.0).and(multiplicity.set(first.1)),
            None => multiplicity.set(0),
        }
    })
}

/// sturm_solve_f64 for each of `rows` polynomials, with the same results bit for bit, on as many threads as the
/// context allows.
///
/// Row r is the len doubles from coeffs[r * len]. Its status goes to statuses[r], its number of roots (0 if it
/// failed) to counts[r], and its roots and multiplicities to the entries from r * (len - 1) on. multiplicities
/// may be NULL. No two of the arrays may overlap.
///
/// Bad rows do not fail the call. A bad interval or a NULL does, before anything is written. After
/// STURM_ERR_TIMEOUT or STURM_ERR_CANCELLED, each row is either complete or untouched.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_solve_batch_f64(
    ctx: *mut sturm_ctx,
    coeffs: *const f64,
    len: size_t,
    rows: size_t,
    lo: f64,
    hi: f64,
    roots: *mut f64,
    multiplicities: *mut u32,
    counts: *mut size_t,
    statuses: *mut sturm_status,
) -> sturm_status {
    guard(ctx, |ctx| {
        let arrays = Arrays::new(len, rows, roots, multiplicities, counts, statuses)?;
        doubles::solve_rows(ctx, table(coeffs, len, rows, "coeffs")?, len, &span(lo, hi, 0)?, arrays)
    })
}

/// The distinct complex roots of the polynomial whose coefficient of x^k is exactly re[k] + i*im[k], in the order and
/// with the doubles of sturm_complex_roots_to_f64. im may be NULL.
///
/// roots has room for len - 1 pairs (re, im), which is the layout of double _Complex and std::complex<double>.
/// multiplicities has room for len - 1 entries, or is NULL. roots may overlap re and im, and no other two may overlap.
/// Leading zeros are fine. A coefficient that is not finite is STURM_ERR_ARGUMENT, and the zero polynomial is
/// STURM_ERR_DOMAIN. Ordinary input up to degree 32 allocates nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_solve_complex_f64(
    ctx: *mut sturm_ctx,
    re: *const f64,
    im: *const f64,
    len: size_t,
    roots: *mut f64,
    multiplicities: *mut u32,
    count: *mut size_t,
) -> sturm_status {
    guard_inline(ctx, |ctx| {
        let (count, roots) = (output(count, "count")?, roots.cast::<[f64; 2]>());
        let mut parts =
            [array(ctx, re, len, "re")?, if im.is_null() { &[] } else { array(ctx, im, len, "im")? }];
        check_array(roots, len.saturating_sub(1), "roots")?;
        // A slice must not change while it is in use.
        let copies: [SmallVec<[f64; 36]>; 2];
        if parts.iter().any(|part| roots.addr().abs_diff(part.as_ptr().addr()) < 2 * size_of_val(*part)) {
            copies = parts.map(SmallVec::from_slice);
            parts = [&copies[0], &copies[1]];
        }
        count.set(doubles::each_complex_root(ctx, parts[0], parts[1], &mut |i, root, multiplicity| {
            roots.add(i).write(root);
            if !multiplicities.is_null() {
                multiplicities.add(i).write(multiplicity);
            }
        })?)
    })
}

/// sturm_solve_complex_f64 for each of `rows` polynomials, in the manner of sturm_solve_batch_f64. Row r is the len
/// doubles from re[r * len] and, unless im is NULL, from im[r * len]. Its roots are the pairs from pair r * (len - 1) on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_solve_complex_batch_f64(
    ctx: *mut sturm_ctx,
    re: *const f64,
    im: *const f64,
    len: size_t,
    rows: size_t,
    roots: *mut f64,
    multiplicities: *mut u32,
    counts: *mut size_t,
    statuses: *mut sturm_status,
) -> sturm_status {
    guard(ctx, |ctx| {
        let arrays = Arrays::new(len, rows, roots.cast::<[f64; 2]>(), multiplicities, counts, statuses)?;
        let im = if im.is_null() { &[] } else { table(im, len, rows, "im")? };
        doubles::solve_complex_rows(ctx, table(re, len, rows, "re")?, im, len, arrays)
    })
}

/// `rows` rows of `len` doubles. They are read where they lie, so the memory limit does not apply to them.
unsafe fn table<'a>(pointer: *const f64, len: usize, rows: usize, name: &str) -> Result<&'a [f64]> {
    let total = entries(len, rows)?;
    check_array(pointer, total, name)?;
    Ok(if total == 0 { &[] } else { std::slice::from_raw_parts(pointer, total) })
}

fn entries(len: usize, rows: usize) -> Result<usize> {
    rows.checked_mul(len).ok_or_else(|| Error::argument(format!("coeffs cannot have {rows} rows of {len}")))
}

/// `rows` rows of a caller's output arrays, from row `first`. They may be uninitialised, so they are no slices.
struct Arrays<R> {
    first: usize,
    rows: usize,
    stride: usize,
    roots: *mut R,
    multiplicities: *mut u32,
    counts: *mut size_t,
    statuses: *mut sturm_status,
}

impl<R> Arrays<R> {
    fn new(
        len: usize,
        rows: usize,
        roots: *mut R,
        multiplicities: *mut u32,
        counts: *mut size_t,
        statuses: *mut sturm_status,
    ) -> Result<Self> {
        let stride = len.saturating_sub(1);
        entries(len, rows)?;
        check_array(roots, rows * stride, "roots")?;
        check_array(counts, rows, "counts")?;
        check_array(statuses, rows, "statuses")?;
        Ok(Self { first: 0, rows, stride, roots, multiplicities, counts, statuses })
    }
}

// SAFETY: a value writes to its own rows only, and `split_at` gives no row to two values.
unsafe impl<R: Send> Send for Arrays<R> {}

impl<R: Send> Answers<R> for Arrays<R> {
    fn rows(&self) -> usize {
        self.rows
    }

    fn split_at(self, rows: usize) -> (Self, Self) {
        assert!(rows <= self.rows);
        (Self { rows, ..self }, Self { first: self.first + rows, rows: self.rows - rows, ..self })
    }

    #[inline]
    fn set_root(&mut self, row: usize, index: usize, root: R, multiplicity: u32) {
        assert!(row < self.rows && index < self.stride);
        let entry = (self.first + row) * self.stride + index;
        // SAFETY: the entry is in one of this value's rows, for which the caller gave room.
        unsafe {
            self.roots.add(entry).write(root);
            if !self.multiplicities.is_null() {
                self.multiplicities.add(entry).write(multiplicity);
            }
        }
    }

    #[inline]
    fn set_count(&mut self, row: usize, count: Result<usize>) {
        assert!(row < self.rows);
        let (count, status) = count.map_or_else(|error| (0, status_of(&error)), |count| (count, STURM_OK));
        // SAFETY: the row is one of this value's, for which the caller gave room.
        unsafe {
            self.counts.add(self.first + row).write(count);
            self.statuses.add(self.first + row).write(status);
        }
    }
}
