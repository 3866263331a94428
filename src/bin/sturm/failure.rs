//! Errors as the command reports them: a code, an exit status and a message.

use std::io;

use serde_json::{Value, json};
use sturm::Error;

const INTERNAL_FAULT: u8 = 1;
pub const BAD_INPUT: u8 = 2;
const PAST_LIMIT: u8 = 3;

/// Why a command, or one line of its file, has no answer.
pub struct Failure {
    pub code: &'static str,
    pub status: u8,
    pub message: String,
}

impl Failure {
    pub fn usage(message: impl Into<String>) -> Self {
        Error::Argument(message.into()).into()
    }

    pub fn io(what: impl std::fmt::Display, error: &io::Error) -> Self {
        Self { code: "io", status: BAD_INPUT, message: format!("{what}: {error}") }
    }

    pub fn object(&self) -> Value {
        json!({"error": {"code": self.code, "message": self.message}})
    }

    /// Says which option or line it belongs to.
    pub fn within(self, place: &str) -> Self {
        if self.message.starts_with(&format!("{place}, ")) {
            return self;
        }
        let joint = if self.message.starts_with("column ") { ", " } else { ": " };
        Self { message: [place, joint, &self.message].concat(), ..self }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let (code, status) = match error {
            Error::Argument(_) => ("argument", BAD_INPUT),
            Error::Parse(_) => ("parse", BAD_INPUT),
            Error::Domain(_) => ("domain", BAD_INPUT),
            Error::Limit(_) => ("limit", PAST_LIMIT),
            // Only the timer cancels.
            Error::Timeout | Error::Cancelled => {
                return Self {
                    code: "timeout",
                    status: PAST_LIMIT,
                    message: format!("{} (see --timeout)", Error::Timeout),
                };
            }
            _ => ("internal", INTERNAL_FAULT),
        };
        let message = error.to_string();
        let flags = [
            ("memory limit", "--max-memory"),
            ("degree limit", "--max-degree"),
            ("size limit", "--max-bits"),
            ("nesting limit", "--max-nesting"),
            ("state their order", "--coeffs"),
            ("name the variable", "--var"),
            ("coefficients must be real", "roots --complex"),
            ("may mark decimals", "--decimal-comma"),
        ];
        let flag = flags.iter().find(|(cause, _)| message.contains(cause));
        Self {
            code,
            status,
            message: flag.map_or(message.clone(), |(_, flag)| format!("{message} (see {flag})")),
        }
    }
}

/// Where a second variable is refused, names the option that would admit it.
pub fn or_with(option: &str) -> impl Fn(Error) -> Error {
    move |error| match error {
        Error::Parse(cause) if cause.ends_with("in place of one of them") => {
            Error::Parse(format!("{cause}, or see {option}"))
        }
        _ => error,
    }
}
