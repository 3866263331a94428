"""An exception for each status of the C interface."""

import builtins

from ._native import lib


class Error(Exception):
    """The base of the library's exceptions. Raised itself only for a fault in the library."""


class ArgumentError(Error, ValueError):
    """A NaN, an unknown option or a reversed interval."""


class ParseError(Error, ValueError):
    """Malformed text."""


class DomainError(Error, ValueError):
    """There is no such answer, as for the roots of the zero polynomial."""


class DivisionByZeroError(DomainError, ZeroDivisionError):
    """A division by zero, however that zero was made."""


class LimitError(Error):
    """The work would pass a limit on size or memory."""


class TimeLimitError(Error, builtins.TimeoutError):
    """The context's time limit ran out."""


class CancelledError(Error):
    """The context was cancelled."""


BY_STATUS: dict[int, type[Error]] = {
    lib.STURM_ERR_ARGUMENT: ArgumentError,
    lib.STURM_ERR_PARSE: ParseError,
    lib.STURM_ERR_DOMAIN: DomainError,
    lib.STURM_ERR_LIMIT: LimitError,
    lib.STURM_ERR_TIMEOUT: TimeLimitError,
    lib.STURM_ERR_CANCELLED: CancelledError,
}
