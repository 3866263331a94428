//! Turns panics into errors, and keeps those inside a call from C off the host's standard error.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::error::{Error, Result};

thread_local!(static IS_QUIET: Cell<bool> = const { Cell::new(false) });

/// Whether a panic on this thread would print nothing. A worker thread takes after its caller.
pub(super) fn is_quiet() -> bool {
    IS_QUIET.get()
}

/// Runs `body`, and returns a panic in it as [`Error::Internal`].
#[inline]
pub(crate) fn catch_panic<T>(quietly: bool, body: impl FnOnce() -> Result<T>) -> Result<T> {
    static HAS_HOOK: AtomicBool = AtomicBool::new(false);
    // No thread waits for another here: after a `fork` that other one may not exist.
    if quietly && !HAS_HOOK.load(Relaxed) && !std::thread::panicking() && !HAS_HOOK.swap(true, Relaxed) {
        install_hook();
    }
    let outer = IS_QUIET.replace(quietly);
    let outcome = panic::catch_unwind(AssertUnwindSafe(body));
    IS_QUIET.set(outer);
    outcome.unwrap_or_else(|payload| {
        let text =
            payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        Err(Error::Internal(text.unwrap_or("a panic").to_owned()))
    })
}

/// Rust prints a panic before it can be caught, and only its hook can stop that. The hook belongs to the copy
/// of the Rust runtime inside this library, and passes on every panic that is not quiet.
#[cold]
fn install_hook() {
    type Hook = Box<dyn Fn(&PanicHookInfo<'_>) + Send + Sync>;
    // Not captured by the closure, whose box would then be lost at each `dlclose`.
    static EARLIER: OnceLock<Hook> = OnceLock::new();
    EARLIER.get_or_init(panic::take_hook);
    panic::set_hook(Box::new(|info| match EARLIER.get() {
        Some(earlier) if !is_quiet() => earlier(info),
        _ => {}
    }));
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;
    use crate::context::Context;

    #[test]
    fn a_panic_on_any_thread_of_a_quiet_call_is_quiet_and_leaves_the_context_usable() {
        let mut ctx = Context::new();
        ctx.set_threads(3);
        let (all_busy, was_loud) = (Barrier::new(3), AtomicBool::new(false));
        let fail = |_: &Context, (), _: &mut Vec<()>| -> Result<Option<()>> {
            all_busy.wait();
            was_loud.fetch_or(!is_quiet(), Relaxed);
            panic!("planted")
        };
        let outcome = catch_panic(true, || ctx.call(|| ctx.drain(vec![(); 3], 3, fail)));
        assert_eq!(outcome, Err(Error::Internal("planted".to_owned())));
        assert!(!was_loud.into_inner() && !is_quiet() && !ctx.is_in_call());
        assert_eq!(ctx.threads(), 3);
    }
}
