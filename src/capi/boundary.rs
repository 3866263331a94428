//! Statuses, pointer checks and panics: what every export shares.

use std::ffi::{CStr, CString};

use libc::c_char;

use super::handles::sturm_ctx;
use crate::context::catch_panic;
use crate::{Context, Error, Result};

/// What a call that can fail returns: STURM_OK, or one of the STURM_ERR constants.
pub type sturm_status = i32;

/// Success. Outputs are written only with this status, except by sturm_solve_batch_f64.
pub const STURM_OK: sturm_status = 0;
/// A NULL, a NaN, an unknown flag, an index out of range or a reversed interval.
pub const STURM_ERR_ARGUMENT: sturm_status = 1;
/// Malformed text.
pub const STURM_ERR_PARSE: sturm_status = 2;
/// There is no such answer: the roots of 0, a division by 0.
pub const STURM_ERR_DOMAIN: sturm_status = 3;
/// The work would pass a limit on size or memory.
pub const STURM_ERR_LIMIT: sturm_status = 4;
/// The context's time limit ran out.
pub const STURM_ERR_TIMEOUT: sturm_status = 5;
/// The context was cancelled.
pub const STURM_ERR_CANCELLED: sturm_status = 6;
/// A fault in libsturm. Please report it.
pub const STURM_ERR_INTERNAL: sturm_status = 7;

pub(super) fn status_of(error: &Error) -> sturm_status {
    match error {
        Error::Argument(_) => STURM_ERR_ARGUMENT,
        Error::Parse(_) => STURM_ERR_PARSE,
        Error::Domain(_) => STURM_ERR_DOMAIN,
        Error::Limit(_) => STURM_ERR_LIMIT,
        Error::Timeout => STURM_ERR_TIMEOUT,
        Error::Cancelled => STURM_ERR_CANCELLED,
        Error::Internal(_) => STURM_ERR_INTERNAL,
    }
}

/// The body of an export. Unlike `dyn Fn`, whose table has three methods, it is compiled once.
trait ExportBody {
    fn run(&self, ctx: &Context) -> Result<()>;
}

impl<F: Fn(&Context) -> Result<()>> ExportBody for F {
    fn run(&self, ctx: &Context) -> Result<()> {
        self(ctx)
    }
}

/// Runs an export's body as one call under `ctx`, or under the defaults for NULL. The exports share one copy
/// of the code that does it.
#[inline]
pub(super) unsafe fn guard(ctx: *mut sturm_ctx, body: impl Fn(&Context) -> Result<()>) -> sturm_status {
    #[inline(never)]
    unsafe fn shared(ctx: *mut sturm_ctx, body: &dyn ExportBody) -> sturm_status {
        guard_inline(ctx, |ctx| body.run(ctx))
    }
    shared(ctx, &body)
}

/// [`guard`] with a copy of its own, for an export whose whole work takes tens of nanoseconds.
#[inline]
pub(super) unsafe fn guard_inline(
    ctx: *mut sturm_ctx,
    body: impl FnOnce(&Context) -> Result<()>,
) -> sturm_status {
    let default;
    let context = match ctx.as_ref() {
        Some(ctx) => &*ctx.context.get(),
        None => {
            default = Context::new();
            &default
        }
    };
    let outcome = catch_panic(true, || {
        // The tests break this rule to plant a panic in every export.
        debug_assert!(!context.is_in_call(), "a progress callback used its own context");
        context.call_inline(|| body(context))
    });
    report(ctx, outcome)
}

/// The status of an outcome. A failure's message is kept in `ctx`.
#[inline]
pub(super) unsafe fn report(ctx: *const sturm_ctx, outcome: Result<()>) -> sturm_status {
    let Err(error) = outcome else { return STURM_OK };
    if let Some(ctx) = ctx.as_ref() {
        keep_message(ctx, &error);
    }
    status_of(&error)
}

#[cold]
unsafe fn keep_message(ctx: &sturm_ctx, error: &Error) {
    *ctx.message.get() = c_string(error.to_string());
}

#[cold]
fn null(name: &str) -> Error {
    Error::argument(format!("{name} is NULL"))
}

/// A required input. `name` is the parameter's name in the header.
#[inline]
pub(super) unsafe fn arg<'a, T>(pointer: *const T, name: &str) -> Result<&'a T> {
    pointer.as_ref().ok_or_else(|| null(name))
}

/// An input array, which may be NULL if it is empty. A length that no array within the memory limit could
/// have is refused before anything is read.
#[inline]
pub(super) unsafe fn array<'a, T>(
    ctx: &Context,
    pointer: *const T,
    len: usize,
    name: &str,
) -> Result<&'a [T]> {
    if len == 0 {
        return Ok(&[]);
    }
    check_array(pointer, len, name)?;
    ctx.reserve(name, len as f64 * size_of::<T>() as f64)?;
    Ok(std::slice::from_raw_parts(pointer, len))
}

#[inline]
pub(super) fn check_array<T>(pointer: *const T, len: usize, name: &str) -> Result<()> {
    if pointer.is_null() && len > 0 {
        return Err(null(name));
    }
    if len > isize::MAX as usize / size_of::<T>() {
        return Err(Error::argument(format!("{name} cannot have a length of {len}")));
    }
    Ok(())
}

/// Entry `i` of a list. `what` names an entry in the message.
pub(super) fn entry<'a, T>(list: &'a [T], i: usize, what: &str) -> Result<&'a T> {
    list.get(i).ok_or_else(|| Error::index(what, i, list.len()))
}

/// A required NUL-terminated UTF-8 string.
pub(super) unsafe fn text<'a>(pointer: *const c_char, name: &str) -> Result<&'a str> {
    arg(pointer, name)?;
    CStr::from_ptr(pointer).to_str().map_err(|error| {
        Error::Parse(format!("{name} is not valid UTF-8, at byte {}", error.valid_up_to() + 1))
    })
}

/// A required output. Take every one before the work and set them after it, so a failure touches none.
#[inline]
pub(super) unsafe fn output<T>(pointer: *mut T, name: &str) -> Result<Output<T>> {
    if pointer.is_null() { Err(null(name)) } else { Ok(Output(pointer)) }
}

/// A pointer that is valid for one write during this call.
pub(super) struct Output<T>(*mut T);

impl<T> Output<T> {
    #[inline]
    pub fn set(self, value: T) -> Result<()> {
        // SAFETY: `output` checked for NULL, and its caller vouched for the rest.
        unsafe { self.0.write(value) };
        Ok(())
    }
}

impl<H: Send + Sync> Output<*mut H> {
    /// Hands a new handle to the caller, whose threads may share it.
    #[inline]
    pub fn give(self, handle: H) -> Result<()> {
        self.set(Box::into_raw(Box::new(handle)))
    }
}

impl Output<*mut c_char> {
    /// Hands the caller a string for `sturm_string_free`.
    pub fn give_text(self, text: String) -> Result<()> {
        self.set(c_string(text).into_raw())
    }
}

/// Copies `values` into a caller's array of `capacity` entries.
pub(super) unsafe fn fill<T: Copy>(pointer: *mut T, capacity: usize, values: &[T], name: &str) -> Result<()> {
    check_array(pointer, capacity, name)?;
    if capacity < values.len() {
        return Err(Error::argument(format!(
            "{name} has room for {capacity} entries, and {} are needed",
            values.len()
        )));
    }
    if !values.is_empty() {
        pointer.copy_from_nonoverlapping(values.as_ptr(), values.len());
    }
    Ok(())
}

pub(super) fn c_string(text: String) -> CString {
    CString::new(text).unwrap_or_else(|error| {
        CString::new(error.into_vec().into_iter().filter(|&byte| byte != 0).collect::<Vec<_>>())
            .unwrap_or_default()
    })
}

/// Frees a handle made by [`Output::give`], or nothing for NULL.
#[inline]
pub(super) unsafe fn free<H>(handle: *mut H) {
    if !handle.is_null() {
        drop(Box::from_raw(handle));
    }
}

/// Frees a string that libsturm returned. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_string_free(text: *mut c_char) {
    if !text.is_null() {
        drop(CString::from_raw(text));
    }
}
