//! Exports: the context.

use std::cell::UnsafeCell;
use std::ffi::CString;
use std::time::Duration;

use libc::{c_char, c_void, size_t};

use super::boundary::{arg, free, report, sturm_status};
use super::handles::sturm_ctx;
use crate::context::float_mode;
use crate::{Context, Error, Result};

/// Runs a setter, which needs a real context.
unsafe fn configure(ctx: *mut sturm_ctx, change: impl FnOnce(&mut Context) -> Result<()>) -> sturm_status {
    let apply = |ctx: &sturm_ctx| float_mode::with_default(|| change(&mut *ctx.context.get()));
    report(ctx, arg(ctx, "ctx").and_then(apply))
}

/// A context with the default limits, no time limit and one thread.
#[unsafe(no_mangle)]
pub extern "C" fn sturm_ctx_new() -> *mut sturm_ctx {
    let context = Context::new();
    let canceller = context.canceller();
    Box::into_raw(Box::new(sturm_ctx { context: context.into(), message: UnsafeCell::default(), canceller }))
}

/// Frees a context. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_ctx_free(ctx: *mut sturm_ctx) {
    free(ctx);
}

/// Why the last failed call on this context failed, in UTF-8; "" if none has, or for NULL. The context owns
/// the text, which lasts until its next failure, reset or free.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_ctx_message(ctx: *const sturm_ctx) -> *const c_char {
    ctx.as_ref().map_or(c"".as_ptr(), |ctx| (*ctx.message.get()).as_ptr())
}

/// Sets the time that each call may take. 0 and INFINITY remove the limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_ctx_set_time_limit(ctx: *mut sturm_ctx, seconds: f64) -> sturm_status {
    configure(ctx, |context| {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(Error::argument(format!("a time limit cannot be {seconds} seconds")));
        }
        context.set_time_limit(Duration::try_from_secs_f64(seconds).ok().filter(|_| seconds > 0.0));
        Ok(())
    })
}

/// Sets the memory that each call may use. 0 restores the default, 2 GiB; SIZE_MAX removes the limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_ctx_set_memory_limit(ctx: *mut sturm_ctx, bytes: size_t) -> sturm_status {
    configure(ctx, |context| {
        context.limits_mut().memory = if bytes == 0 { crate::Limits::default().memory } else { bytes };
        Ok(())
    })
}

/// Sets the greatest degree of a polynomial. 0 restores the default, 4194304.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_ctx_set_degree_limit(ctx: *mut sturm_ctx, degree: size_t) -> sturm_status {
    configure(ctx, |context| {
        context.limits_mut().degree = if degree == 0 { crate::Limits::default().degree } else { degree };
        Ok(())
    })
}

/// Sets the most bits in one coefficient. 0 restores the default, 2^28.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_ctx_set_coefficient_limit(ctx: *mut sturm_ctx, bits: u64) -> sturm_status {
    configure(ctx, |context| {
        context.limits_mut().coefficient_bits =
            if bits == 0 { crate::Limits::default().coefficient_bits } else { bits };
        Ok(())
    })
}

/// Sets the greatest depth of brackets in text. 0 restores the default, 1000000.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_ctx_set_nesting_limit(ctx: *mut sturm_ctx, depth: size_t) -> sturm_status {
    configure(ctx, |context| {
        context.limits_mut().nesting = if depth == 0 { crate::Limits::default().nesting } else { depth };
        Ok(())
    })
}

/// Has long calls run callback(data, fraction) about twenty times a second, on the calling thread. fraction is
/// the share of the work that is done, or -1 where that is not known. The callback may call sturm_ctx_cancel, and
/// nothing else with this context; it must return normally. The context keeps callback and data until they are
/// replaced. A NULL callback removes them.
///
/// The callback starts in the default floating-point mode, and may change that without harm to the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_ctx_set_progress(
    ctx: *mut sturm_ctx,
    callback: Option<unsafe extern "C" fn(data: *mut c_void, fraction: f64)>,
    data: *mut c_void,
) -> sturm_status {
    // The pointer is only handed back, so it may travel between threads with its context.
    let data = data.expose_provenance();
    configure(ctx, |context| {
        context.set_progress(callback.map(|callback| -> Box<dyn FnMut(Option<f64>) + Send> {
            Box::new(move |fraction| {
                callback(std::ptr::with_exposed_provenance_mut(data), fraction.unwrap_or(-1.0))
            })
        }));
        Ok(())
    })
}

/// Lets a call use up to this many threads, the caller's included. Results do not depend on it. The default
/// is 1, with which libsturm starts no thread. 0 is STURM_ERR_ARGUMENT.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_ctx_set_threads(ctx: *mut sturm_ctx, threads: size_t) -> sturm_status {
    configure(ctx, |context| {
        if threads == 0 {
            return Err(Error::argument("the number of threads must be at least 1"));
        }
        context.set_threads(threads);
        Ok(())
    })
}

/// Makes the running call, and every later one until sturm_ctx_reset, return STURM_ERR_CANCELLED. Safe from
/// any thread and from a signal handler. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_ctx_cancel(ctx: *mut sturm_ctx) {
    if let Some(ctx) = ctx.as_ref() {
        ctx.canceller.cancel();
    }
}

/// Withdraws a cancellation and clears the message. The limits stay. Accepts NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn sturm_ctx_reset(ctx: *mut sturm_ctx) {
    if let Some(ctx) = ctx.as_ref() {
        (*ctx.context.get()).reset();
        *ctx.message.get() = CString::default();
    }
}
