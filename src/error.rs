//! The one error type.

/// Why a call gave no answer. Each variant is one status of the C interface.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument is unusable: a NaN, an index out of range, a reversed interval.
    #[error("{0}")]
    Argument(String),
    /// Text could not be read.
    #[error("{0}")]
    Parse(String),
    /// The question has no such answer: the roots of zero, a division by zero.
    #[error("{0}")]
    Domain(String),
    /// The work would pass a limit on size or memory.
    #[error("{0}")]
    Limit(String),
    /// The context's time limit ran out.
    #[error("the time limit ran out")]
    Timeout,
    /// The context was cancelled.
    #[error("the call was cancelled")]
    Cancelled,
    /// A fault in this library.
    #[error("internal error: {0}")]
    Internal(String),
}

/// The result of a call into this library.
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    #[cold]
    pub(crate) fn argument(message: impl Into<String>) -> Self {
        Self::Argument(message.into())
    }

    #[cold]
    pub(crate) fn domain(message: impl Into<String>) -> Self {
        Self::Domain(message.into())
    }

    #[cold]
    pub(crate) fn zero_polynomial() -> Self {
        Self::domain("the polynomial is zero, so every number is a root of it")
    }

    #[cold]
    pub(crate) fn zero_chain() -> Self {
        Self::domain("a chain cannot start with the zero polynomial")
    }

    #[cold]
    pub(crate) fn reversed_interval() -> Self {
        Self::argument("the interval is reversed: its lower end is above its upper end")
    }

    #[cold]
    pub(crate) fn index(what: &str, index: usize, len: usize) -> Self {
        Self::Argument(format!("{what} index {index} is out of range: there are {len}"))
    }
}
