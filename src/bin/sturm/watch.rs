//! The time limit and the progress bar.

use std::io::IsTerminal;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use sturm::Context;

/// Work shorter than this shows no bar.
const QUIET_START: Duration = Duration::from_millis(400);
const BAR_STEPS: u64 = 1000;

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Cancels the context when one polynomial has taken too long. The context's own limit is for each call, and an
/// answer takes many.
pub struct Timer(Arc<(Mutex<Instant>, Condvar)>);

impl Timer {
    pub fn start(ctx: &Context, limit: Duration) -> Self {
        let timer = Self(Arc::new((Mutex::new(Instant::now()), Condvar::new())));
        let (shared, canceller) = (timer.0.clone(), ctx.canceller());
        std::thread::spawn(move || {
            let mut started = lock(&shared.0);
            loop {
                let left = limit.checked_sub(started.elapsed()).unwrap_or_else(|| {
                    canceller.cancel();
                    Duration::MAX
                });
                started = shared.1.wait_timeout(started, left).unwrap_or_else(PoisonError::into_inner).0;
            }
        });
        timer
    }

    pub fn restart(&self, ctx: &Context) {
        // Under the lock, so that the last polynomial's time-out cannot fall on this one.
        let mut started = lock(&self.0.0);
        *started = Instant::now();
        ctx.reset();
        self.0.1.notify_one();
    }
}

/// A bar on standard error, drawn from the context's progress callback.
pub struct ProgressDisplay(Arc<Mutex<ProgressState>>);

struct ProgressState {
    bar: Option<ProgressBar>,
    /// When the screen was last written to.
    quiet_since: Instant,
    done: usize,
    items: usize,
}

impl ProgressDisplay {
    pub fn on_terminal(ctx: &mut Context) -> Option<Self> {
        if !std::io::stderr().is_terminal() {
            return None;
        }
        let state =
            Arc::new(Mutex::new(ProgressState { bar: None, quiet_since: Instant::now(), done: 0, items: 1 }));
        let shared = state.clone();
        ctx.set_progress(Some(Box::new(move |fraction| lock(&shared).draw(fraction))));
        Some(Self(state))
    }

    pub fn start_item(&self, done: usize, items: usize) {
        let mut state = lock(&self.0);
        (state.done, state.items) = (done, items);
        state.draw(None);
    }

    /// Makes way for output.
    pub fn clear(&self) {
        let mut state = lock(&self.0);
        state.quiet_since = Instant::now();
        if let Some(bar) = state.bar.take() {
            bar.finish_and_clear();
        }
    }
}

impl ProgressState {
    fn draw(&mut self, fraction: Option<f64>) {
        let elapsed = self.quiet_since.elapsed();
        if elapsed < QUIET_START {
            return;
        }
        let bar = self.bar.get_or_insert_with(|| ProgressBar::new(BAR_STEPS).with_elapsed(elapsed));
        let is_measured = fraction.is_some() || self.items > 1;
        let template = if is_measured {
            "{spinner} [{bar:30}] {percent}% {elapsed}"
        } else {
            "{spinner} working {elapsed}"
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style.progress_chars("=> "));
        }
        let share = (self.done as f64 + fraction.unwrap_or(0.0)) / self.items as f64;
        bar.update(|state| state.set_pos((share * BAR_STEPS as f64) as u64));
    }
}
