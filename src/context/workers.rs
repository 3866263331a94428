//! Tasks that beget tasks, on as many threads as the context allows.
#![allow(unsafe_code)]

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::panics::{catch_panic, is_quiet};
use super::thread::Thread;
use super::{Context, PROGRESS_PERIOD};
use crate::error::{Error, Result};

struct Board<T, R> {
    tasks: Vec<T>,
    results: Vec<R>,
    /// Threads that hold a task, and so may add more.
    busy: usize,
    failure: Option<Error>,
}

struct Shared<T, R> {
    board: Mutex<Board<T, R>>,
    changed: Condvar,
    is_quiet: bool,
}

/// The threads that a call has started.
struct Crew<'a> {
    threads: Vec<Thread>,
    caller: &'a Context,
}

impl Drop for Crew<'_> {
    fn drop(&mut self) {
        self.threads.clear();
        self.caller.is_sharing.set(false);
    }
}

impl Context {
    /// Runs `work` on each item, on at most `most_threads` threads, and returns the results in order.
    pub(crate) fn map_in_order<T: Sync, R: Send>(
        &self,
        items: &[T],
        most_threads: usize,
        work: impl Fn(&Self, &T) -> Result<R> + Sync,
    ) -> Result<Vec<R>> {
        if self.threads().min(most_threads) <= 1 {
            return items.iter().map(|item| work(self, item)).collect();
        }
        let mut results: Vec<_> = items.iter().map(|_| None).collect();
        let tasks = items.iter().zip(&mut results).collect();
        self.drain(tasks, most_threads, |ctx, (item, result), _| {
            *result = Some(work(ctx, item)?);
            Ok(None::<()>)
        })?;
        Ok(results.into_iter().flatten().collect())
    }

    /// Runs `work` on each task, last first, and on those that it adds. The results come in no fixed order.
    /// At most `most_threads` threads share the work, and none outlives the call.
    pub(crate) fn drain<T: Send, R: Send>(
        &self,
        mut tasks: Vec<T>,
        most_threads: usize,
        work: impl Fn(&Self, T, &mut Vec<T>) -> Result<Option<R>> + Sync,
    ) -> Result<Vec<R>> {
        let threads = self.threads().min(most_threads);
        let mut results = Vec::new();
        if threads <= 1 {
            while let Some(task) = tasks.pop() {
                results.extend(work(self, task, &mut tasks)?);
            }
            return Ok(results);
        }
        let board = Mutex::new(Board { tasks, results, busy: 0, failure: None });
        let shared = Shared { board, changed: Condvar::new(), is_quiet: is_quiet() };
        let mut crew = Crew { threads: Vec::new(), caller: self };
        self.is_sharing.set(true);
        for _ in 1..threads {
            let (ctx, shared, work) = (self.for_worker(threads), &shared, &work);
            // Failures and panics arrive through the board.
            let serve = move || {
                drop(ctx.call(|| {
                    shared.serve(&ctx, work);
                    Ok(())
                }))
            };
            // SAFETY: `crew` joins the thread when it is dropped, on unwinding too, and what the thread borrows
            // outlives `crew`.
            match unsafe { Thread::start(Box::new(serve)) } {
                Some(thread) => crew.threads.push(thread),
                // The calling thread does the work of any that cannot start.
                None => break,
            }
        }
        shared.serve(self, &work);
        drop(crew);
        let board = shared.board.into_inner().unwrap_or_else(PoisonError::into_inner);
        board.failure.map_or(Ok(board.results), Err)
    }
}

impl<T, R> Shared<T, R> {
    fn lock(&self) -> MutexGuard<'_, Board<T, R>> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn serve(&self, ctx: &Context, work: &impl Fn(&Context, T, &mut Vec<T>) -> Result<Option<R>>) {
        let mut added = Vec::new();
        let mut board = self.lock();
        while board.busy > 0 || board.failure.is_none() && !board.tasks.is_empty() {
            let task = if board.failure.is_none() { board.tasks.pop() } else { None };
            let Some(task) = task else {
                // An idle caller still runs the progress callback, through which a host may cancel.
                drop(self.changed.wait_timeout(board, PROGRESS_PERIOD / 5));
                let outcome = catch_panic(self.is_quiet, || ctx.check());
                board = self.lock();
                board.failure = board.failure.take().or(outcome.err());
                continue;
            };
            board.busy += 1;
            drop(board);
            // A panic must not leave the other threads waiting.
            let outcome = catch_panic(self.is_quiet, || work(ctx, task, &mut added));
            board = self.lock();
            board.busy -= 1;
            board.tasks.append(&mut added);
            match outcome {
                Ok(result) => board.results.extend(result),
                Err(error) => board.failure = board.failure.take().or(Some(error)),
            }
            self.changed.notify_all();
        }
    }
}
