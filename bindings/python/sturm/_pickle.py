"""Pickles: a stored format that every later release opens.

A value is stored as the call `sturm._restore(FORMAT, kind, *state)`. The state is made of the library's exact
text, built-in values and other stored values. To change a state, raise FORMAT and go on reading the old one.
"""

from collections.abc import Callable
from pickle import UnpicklingError
from typing import Any

FORMAT = 1
READERS: dict[str, Callable[..., Any]] = {}

Reduced = tuple[Callable[..., Any], tuple[Any, ...]]


def _restore(version: int, kind: str, *state: Any) -> Any:
    if version != FORMAT or kind not in READERS:
        raise UnpicklingError(f"this {kind} in format {version} was stored by a later release of sturm")
    return READERS[kind](*state)


def stored(kind: str, *state: Any) -> Reduced:
    return _restore, (FORMAT, kind, *state)


class Record:
    """The base of an answer with named fields. Unlike a tuple, it can gain one in a later release."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        READERS[cls.__name__] = cls

    def __reduce__(self) -> Reduced:
        return stored(type(self).__name__, *vars(self).values())
