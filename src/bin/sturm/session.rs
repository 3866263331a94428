//! What every command shares: the context, the two forms of output and the exit status.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::time::Duration;

use clap::Args;
use serde_json::{Value, json};
use sturm::{Context, Document, Entry, Expression, Result};

use crate::failure::Failure;
use crate::response::{Response, merged};
use crate::show;
use crate::watch::{ProgressDisplay, Timer};

/// An answer is held back until it is complete, or passes the memory limit over this.
const HELD_BACK: usize = 16;

#[derive(Args, Default)]
#[command(next_help_heading = "Options for every command")]
pub struct Settings {
    /// Print one JSON object for each polynomial, a line each
    #[arg(long, global = true)]
    pub json: bool,
    /// Give up on a polynomial after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Option<Duration>,
    /// Use up to N threads; the answers are the same [default: 1]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<std::num::NonZeroUsize>,
    /// The memory limit, such as 512M or 8G [default: 2G]
    #[arg(long, global = true, value_name = "BYTES", value_parser = bytes)]
    pub max_memory: Option<usize>,
    /// The degree limit [default: 4194304]
    #[arg(long, global = true, value_name = "N")]
    pub max_degree: Option<usize>,
    /// The limit on the bits in one coefficient [default: 268435456]
    #[arg(long, global = true, value_name = "N")]
    pub max_bits: Option<u64>,
    /// The limit on the depth of brackets [default: 1000000]
    #[arg(long, global = true, value_name = "N")]
    pub max_nesting: Option<usize>,
}

fn seconds(text: &str) -> std::result::Result<Duration, &'static str> {
    match text.strip_suffix('s').unwrap_or(text).parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::ZERO)),
        _ => Err("give a number of seconds, such as 10 or 0.5, or 0 for no limit"),
    }
}

fn bytes(text: &str) -> std::result::Result<usize, &'static str> {
    let text = text.to_ascii_uppercase();
    let number = text.trim_end_matches(char::is_alphabetic);
    let unit = text[number.len()..].trim_end_matches('B').trim_end_matches('I');
    match (number.trim().parse::<f64>(), ["", "K", "M", "G", "T"].iter().position(|known| *known == unit)) {
        (Ok(size), Some(power)) if size > 0.0 => Ok((size * 1024_f64.powi(power as i32)) as usize),
        _ => Err("give a size such as 1000000, 512M or 8G"),
    }
}

pub struct Session {
    pub ctx: Context,
    pub json: bool,
    timer: Option<Timer>,
    progress: Option<ProgressDisplay>,
    status: Cell<u8>,
}

impl Session {
    pub fn new(settings: &Settings) -> Self {
        let mut ctx = Context::new();
        ctx.set_threads(settings.threads.map_or(1, Into::into));
        let limits = ctx.limits_mut();
        limits.memory = settings.max_memory.unwrap_or(limits.memory);
        limits.degree = settings.max_degree.unwrap_or(limits.degree);
        limits.coefficient_bits = settings.max_bits.unwrap_or(limits.coefficient_bits);
        limits.nesting = settings.max_nesting.unwrap_or(limits.nesting);
        let timer = settings.timeout.filter(|limit| !limit.is_zero()).map(|limit| Timer::start(&ctx, limit));
        let progress = ProgressDisplay::on_terminal(&mut ctx);
        Self { ctx, json: settings.json, timer, progress, status: Cell::new(0) }
    }

    /// Builds the form of the answer that was asked for: a JSON object, or lines for a person.
    pub fn answer(
        &self,
        json: impl FnOnce() -> Result<Value>,
        text: impl FnOnce() -> Result<String>,
    ) -> Result<Response> {
        if self.json { json().map(Response::json) } else { text().map(Response::text) }
    }

    /// Answers each polynomial of a file. A bad line is reported, and the rest go on.
    pub fn answer_file(
        &self,
        document: &Document,
        answer: &dyn Fn(&Expression) -> Result<Response>,
    ) -> std::result::Result<(), Failure> {
        let entries = document.entries();
        for (done, entry) in entries.iter().enumerate() {
            self.restart_timer();
            if let Some(progress) = &self.progress {
                progress.start_item(done, entries.len());
            }
            let placed = |answer: Response| match (self.json, entries.len()) {
                (true, _) => answer.after(&origin(entry)),
                (false, 1) => answer,
                (false, _) => {
                    let title = show::abridged(entry.label().unwrap_or(entry.text()));
                    answer.under(&format!("line {}: {title}", entry.line()))
                }
            };
            let answer = entry.parse(&self.ctx).and_then(|expression| answer(&expression));
            match answer.map_err(Failure::from).and_then(|answer| self.write(placed(answer))) {
                Err(failure) if failure.code != "io" => {
                    self.report(failure.within(&format!("line {}", entry.line())), Some(entry))?
                }
                outcome => outcome?,
            }
        }
        Ok(())
    }

    /// Gives the next polynomial the whole time limit.
    pub fn restart_timer(&self) {
        if let Some(timer) = &self.timer {
            timer.restart(&self.ctx);
        }
    }

    /// If a part fails after others have gone out, a JSON answer ends there with the error as its last member.
    pub fn write(&self, answer: Response) -> std::result::Result<(), Failure> {
        let (mut pending, mut has_begun) = (answer.opening, false);
        for i in 0..answer.len {
            match (answer.part)(&self.ctx, i).map_err(Failure::from) {
                Ok(part) => pending.extend([if i > 0 { answer.separator } else { "" }, &part]),
                Err(failure) if !has_begun => return Err(failure),
                Err(failure) if !self.json => return self.print(&pending).and(Err(failure)),
                Err(failure) => {
                    self.status.set(self.status.get().max(failure.status));
                    return self.print(&(pending + &merged(&answer.closing, &failure.object().to_string())));
                }
            }
            if pending.len() > self.ctx.limits().memory / HELD_BACK {
                self.put(format_args!("{pending}"))?;
                pending.clear();
                has_begun = true;
            }
        }
        self.print(&(pending + &answer.closing))
    }

    pub fn print(&self, line: &str) -> std::result::Result<(), Failure> {
        self.put(format_args!("{line}\n"))
    }

    fn put(&self, text: std::fmt::Arguments<'_>) -> std::result::Result<(), Failure> {
        if self.progress.is_some() && io::stdout().is_terminal() {
            self.clear_progress();
        }
        match io::stdout().lock().write_fmt(text) {
            // The reader has all that it wants, as `head` does.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
                self.clear_progress();
                std::process::exit(self.status.get().into())
            }
            outcome => outcome.map_err(|error| Failure::io("cannot write the answer", &error)),
        }
    }

    fn clear_progress(&self) {
        if let Some(progress) = &self.progress {
            progress.clear();
        }
    }

    pub fn warn(&self, message: &str) {
        self.clear_progress();
        // There is nowhere left to report a failure of standard error.
        let _ = writeln!(io::stderr(), "sturm: {message}");
    }

    fn report(&self, failure: Failure, entry: Option<&Entry>) -> std::result::Result<(), Failure> {
        self.status.set(self.status.get().max(failure.status));
        if !self.json {
            self.warn(&failure.message);
            return Ok(());
        }
        let answer = Response::json(failure.object());
        self.write(match entry {
            Some(entry) => answer.after(&origin(entry)),
            None => answer,
        })
    }

    pub fn finish(self, outcome: std::result::Result<(), Failure>) -> ExitCode {
        if let Err(unwritten) = outcome.or_else(|failure| self.report(failure, None)) {
            self.warn(&unwritten.message);
        }
        self.clear_progress();
        self.status.get().into()
    }
}

/// The line and the label that an object answers.
fn origin(entry: &Entry) -> Value {
    let mut object = json!({"line": entry.line()});
    if let Some(label) = entry.label() {
        object["label"] = label.into();
    }
    object
}
