//! Limits, the deadline, cancellation and progress.

pub(crate) mod float_mode;
mod memory;
mod panics;
mod passes;
mod sort;
mod thread;
mod workers;

use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

pub(crate) use memory::Held;
pub(crate) use panics::catch_panic;

use crate::error::{Error, Result};

/// The least time between two calls of a progress callback.
const PROGRESS_PERIOD: Duration = Duration::from_millis(50);

/// How large a job may be. Work past a limit is refused with [`Error::Limit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of memory for one call. The default is 2 GiB.
    pub memory: usize,
    /// The degree of a polynomial. The default is 2²².
    pub degree: usize,
    /// Bits in one coefficient. The default is 2²⁸.
    pub coefficient_bits: u64,
    /// The depth of brackets in text. The default is 1,000,000.
    pub nesting: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { memory: 1 << 31, degree: 1 << 22, coefficient_bits: 1 << 28, nesting: 1_000_000 }
    }
}

/// Cancels the calls on one [`Context`], from any thread or a signal handler.
#[derive(Clone, Debug)]
pub struct Canceller(Arc<AtomicBool>);

impl Canceller {
    /// Makes the running call, and every later one until [`Context::reset`], fail with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

struct Progress {
    callback: RefCell<Box<dyn FnMut(Option<f64>) + Send>>,
    due: Cell<Instant>,
}

/// Ends the outermost call when it is dropped, even by a panic.
struct OutermostCall<'a> {
    in_call: &'a Cell<bool>,
    _mode: float_mode::DefaultMode,
}

impl Drop for OutermostCall<'_> {
    #[inline]
    fn drop(&mut self) {
        self.in_call.set(false);
    }
}

/// The limits that calls run under. One thread uses a context at a time.
///
/// ```
/// use std::time::Duration;
///
/// let mut ctx = sturm::Context::new();
/// ctx.set_time_limit(Some(Duration::from_secs(1)));
/// ctx.limits_mut().memory = 64 << 20;
/// ```
#[derive(Default)]
pub struct Context {
    limits: Limits,
    time_limit: Option<Duration>,
    extra_threads: usize,
    // Made on demand, so that a default context costs no allocation.
    canceller: OnceCell<Canceller>,
    progress: Option<Progress>,
    in_call: Cell<bool>,
    // Set while other threads share the call's work, so that a nested step starts no more.
    is_sharing: Cell<bool>,
    // Bytes that the steps under way are holding.
    held: Cell<f64>,
    // Bytes that the call has left in the caches of numbers.
    cached: Cell<f64>,
    ticks: Cell<u8>,
    deadline: Cell<Option<Instant>>,
    fraction_done: Cell<Option<f64>>,
}

impl Context {
    /// A context with the default [`Limits`], no time limit and one thread.
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    /// The limits on size and memory.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The limits on size and memory, to change them.
    pub fn limits_mut(&mut self) -> &mut Limits {
        &mut self.limits
    }

    /// Sets the time that each call may take.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.time_limit = limit;
    }

    /// Lets a call use up to `threads` threads, the caller's included; 0 counts as 1. Results do not depend on it.
    pub fn set_threads(&mut self, threads: usize) {
        self.extra_threads = threads.saturating_sub(1);
    }

    /// Has long calls run `callback` about twenty times a second, on the calling thread, with the share of
    /// the work that is done where that is known. It starts in the default floating-point mode, and may change that
    /// without harm to the call.
    pub fn set_progress(&mut self, callback: Option<Box<dyn FnMut(Option<f64>) + Send>>) {
        self.progress =
            callback.map(|f| Progress { callback: RefCell::new(f), due: Cell::new(Instant::now()) });
    }

    /// A handle that cancels this context's calls.
    pub fn canceller(&self) -> Canceller {
        self.canceller.get_or_init(|| Canceller(Arc::default())).clone()
    }

    /// Withdraws a cancellation.
    pub fn reset(&self) {
        if let Some(canceller) = self.canceller.get() {
            canceller.0.store(false, Ordering::Relaxed);
        }
    }

    /// Runs the body of a public function. The outermost call starts the clock and sets the floating-point
    /// mode that the error bounds assume; nested calls share both.
    #[inline]
    pub(crate) fn call<T>(&self, body: impl FnOnce() -> Result<T>) -> Result<T> {
        let _call = self.enter()?;
        float_mode::fenced(body)
    }

    /// [`Context::call`] with no code shared, for work that takes tens of nanoseconds.
    #[inline]
    pub(crate) fn call_inline<T>(&self, body: impl FnOnce() -> Result<T>) -> Result<T> {
        let _call = self.enter_inline()?;
        float_mode::fenced(body)
    }

    #[inline(never)]
    fn enter(&self) -> Result<Option<OutermostCall<'_>>> {
        self.enter_inline()
    }

    #[inline(always)]
    fn enter_inline(&self) -> Result<Option<OutermostCall<'_>>> {
        if self.in_call.get() {
            self.check_or_tick()?;
            return self.check_cancelled().map(|()| None);
        }
        self.held.set(0.0);
        self.cached.set(0.0);
        self.start_clock();
        self.check_cancelled()?;
        self.in_call.set(true);
        Ok(Some(OutermostCall { in_call: &self.in_call, _mode: float_mode::DefaultMode::set() }))
    }

    pub(crate) fn is_in_call(&self) -> bool {
        self.in_call.get()
    }

    #[inline]
    fn start_clock(&self) {
        self.deadline.set(self.time_limit.and_then(|limit| Instant::now().checked_add(limit)));
        if let Some(progress) = &self.progress {
            progress.due.set(Instant::now() + PROGRESS_PERIOD);
            self.fraction_done.set(None);
        }
    }

    /// Fails once the call is cancelled or out of time. It may read the clock, so it belongs in every loop
    /// whose body takes from about a microsecond to a few milliseconds.
    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.deadline.get().is_some() || self.progress.is_some() {
            self.check_clock()?;
        }
        self.check_cancelled()
    }

    /// Checks one time in 256, for steps that take from nanoseconds to some microseconds.
    #[inline]
    pub(crate) fn tick(&self) -> Result<()> {
        self.ticks.set(self.ticks.get().wrapping_add(1));
        if self.ticks.get() == 0 { self.check_out_of_line() } else { Ok(()) }
    }

    #[cold]
    fn check_out_of_line(&self) -> Result<()> {
        self.check()
    }

    #[inline]
    fn check_cancelled(&self) -> Result<()> {
        match self.canceller.get() {
            Some(canceller) if canceller.0.load(Ordering::Relaxed) => Err(Error::Cancelled),
            _ => Ok(()),
        }
    }

    fn check_clock(&self) -> Result<()> {
        let now = Instant::now();
        if let Some(progress) = self.progress.as_ref().filter(|progress| now >= progress.due.get()) {
            progress.due.set(now + PROGRESS_PERIOD);
            if let Ok(mut callback) = progress.callback.try_borrow_mut() {
                // The callback is the host's code, and may leave another mode behind.
                float_mode::with_default(|| callback(self.fraction_done.get()));
            }
        }
        match self.deadline.get() {
            Some(deadline) if now >= deadline => Err(Error::Timeout),
            _ => Ok(()),
        }
    }

    /// Records for the progress callback that `done` of `total` steps are finished, and checks.
    pub(crate) fn advance(&self, done: usize, total: usize) -> Result<()> {
        self.fraction_done.set(Some(done as f64 / total.max(1) as f64));
        self.check()
    }

    /// The number of threads that a call may use, at least 1.
    pub(crate) fn threads(&self) -> usize {
        if self.is_sharing.get() { 1 } else { self.extra_threads.saturating_add(1) }
    }

    /// A context for one of `workers` threads of the running call, with its deadline, its cancellation and
    /// a share of its memory. The worker wraps its work in [`Context::call`]. A new thread has its creator's
    /// floating-point mode or the default, which within a call are the same.
    pub(crate) fn for_worker(&self, workers: usize) -> Self {
        Self {
            limits: Limits { memory: self.spare_memory() as usize / workers.max(1), ..self.limits },
            canceller: self.canceller.clone(),
            in_call: Cell::new(true),
            deadline: self.deadline.clone(),
            ..Self::default()
        }
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("limits", &self.limits)
            .field("time_limit", &self.time_limit)
            .field("threads", &self.threads())
            .finish_non_exhaustive()
    }
}
