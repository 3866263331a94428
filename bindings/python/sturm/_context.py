"""Limits, cancellation and Ctrl-C: how a C call is made."""

from __future__ import annotations

import threading
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, NoReturn, Self

from ._errors import BY_STATUS, ArgumentError, Error
from ._native import ffi, lib


class _Native:
    """A C context, which serves one call at a time.

    Python runs signal handlers only between bytecodes. The progress callback gives it some in a long call.
    Whatever is raised there, such as KeyboardInterrupt, cancels the call and is raised again after it.
    """

    def __init__(self, context: Context, calls_back: bool) -> None:
        handle = ffi.gc(lib.sturm_ctx_new(), lib.sturm_ctx_free)
        raised: list[BaseException] = []
        progress = context._progress
        self.handle, self.raised = handle, raised

        def report(_data: object, fraction: float) -> None:
            if progress is not None:
                progress(None if fraction < 0 else fraction)

        def keep(_type: object, error: BaseException, _traceback: object) -> None:
            raised.append(error)
            lib.sturm_ctx_cancel(handle)

        for setter, value in context._settings:
            if value is not None:
                self.run(setter, (value,))
        if calls_back:
            self.callback = ffi.callback("void(void *, double)", report, onerror=keep)
            self.run(lib.sturm_ctx_set_progress, (self.callback, ffi.NULL))

    def run(self, function: Any, args: tuple[Any, ...]) -> None:
        try:
            status = function(self.handle, *args)
        except OverflowError as error:
            raise ArgumentError(f"an argument is out of range: {error}") from None
        if self.raised:
            raise self.raised.pop()
        if status:
            raise BY_STATUS.get(status, Error)(ffi.string(lib.sturm_ctx_message(self.handle)).decode())


class Context:
    """Limits for each call inside a `with` block, operators included. Threads may share one.

    `time_limit` is in seconds, `memory_limit` in bytes and `coefficient_limit` in bits. `progress` is called
    about twenty times a second in a long call, with the share that is done, or None if that is not known.
    """

    def __init__(
        self,
        *,
        time_limit: float | None = None,
        memory_limit: int | None = None,
        degree_limit: int | None = None,
        coefficient_limit: int | None = None,
        nesting_limit: int | None = None,
        threads: int = 1,
        progress: Callable[[float | None], object] | None = None,
    ) -> None:
        self._settings = [
            (lib.sturm_ctx_set_time_limit, time_limit),
            (lib.sturm_ctx_set_memory_limit, memory_limit),
            (lib.sturm_ctx_set_degree_limit, degree_limit),
            (lib.sturm_ctx_set_coefficient_limit, coefficient_limit),
            (lib.sturm_ctx_set_nesting_limit, nesting_limit),
            (lib.sturm_ctx_set_threads, threads),
        ]
        # C reads 0 as "no limit" or "the default", which is the opposite of what a spent budget means.
        if any(value is not None and not value > 0 for _, value in self._settings):
            raise ArgumentError("each limit, and the number of threads, must be positive")
        self._progress = progress
        self._cancelled = False
        self._busy: set[_Native] = set()
        self._idle: dict[bool, list[_Native]] = {False: [_Native(self, False)], True: []}

    def cancel(self) -> None:
        """Makes the running calls, and later ones until `reset`, raise CancelledError. For any thread."""
        self._cancelled = True
        for native in self._busy.copy():
            lib.sturm_ctx_cancel(native.handle)

    def reset(self) -> None:
        """Withdraws a cancellation."""
        self._cancelled = False

    def __enter__(self) -> Self:
        _entered.set((*_entered.get(), self))
        return self

    def __exit__(self, *_exception: object) -> None:
        _entered.set(_entered.get()[:-1])

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Context cannot be pickled: make one in each process")

    def _run(self, function: Any, args: tuple[Any, ...]) -> None:
        # Only the main thread gets signals, so the others need never take the GIL back.
        calls_back = self._progress is not None or threading.get_ident() == threading.main_thread().ident
        idle = self._idle[calls_back]
        try:
            native = idle.pop()
        except IndexError:
            native = _Native(self, calls_back)
        lib.sturm_ctx_reset(native.handle)
        try:
            self._busy.add(native)
            if self._cancelled:
                lib.sturm_ctx_cancel(native.handle)
            native.run(function, args)
        finally:
            self._busy.discard(native)
            native.raised.clear()
            idle.append(native)


_entered: ContextVar[tuple[Context, ...]] = ContextVar("sturm.Context", default=(Context(),))  # noqa: B039


def call(function: Any, *args: Any) -> None:
    """Calls a C function under the innermost context, without the GIL."""
    _entered.get()[-1]._run(function, args)
