//! Tasks that beget tasks, on as many threads as the context allows.

use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use super::Context;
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
}

impl Context {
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
        let shared = Shared { board, changed: Condvar::new() };
        thread::scope(|scope| {
            for _ in 1..threads {
                let (ctx, shared, work) = (self.for_worker(threads), &shared, &work);
                // The calling thread does the work of any that cannot start.
                let _ = thread::Builder::new()
                    .spawn_scoped(scope, move || ctx.call(|| Ok(shared.serve(&ctx, work))));
            }
            shared.serve(self, &work);
        });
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
        while board.failure.is_none() {
            let Some(task) = board.tasks.pop() else {
                if board.busy == 0 {
                    return;
                }
                board = self.changed.wait(board).unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            board.busy += 1;
            drop(board);
            // A panic must not leave the other threads waiting.
            let outcome =
                std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| work(ctx, task, &mut added)));
            board = self.lock();
            board.busy -= 1;
            board.tasks.append(&mut added);
            match outcome {
                Ok(Ok(result)) => board.results.extend(result),
                Ok(Err(error)) => board.failure = board.failure.take().or(Some(error)),
                Err(_) => board.failure = Some(Error::Internal("a worker thread panicked".to_owned())),
            }
            self.changed.notify_all();
        }
    }
}
