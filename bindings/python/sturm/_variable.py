"""The letter in which a polynomial was written. The C polynomial has none, so it serves only to warn."""

from __future__ import annotations

import contextlib
import inspect
import re
import warnings
from collections.abc import Iterable
from functools import cached_property

from ._errors import ArgumentError, DomainError, LimitError, ParseError
from ._ffi import c_text, output, text
from ._native import ffi, lib

_LONG_EXPONENT = re.compile(r"((?:\^|\*\*)[\s{(]*)[0-9]{2,}")


class Variable:
    """The variable of a text. It is looked for only when two polynomials meet, since that reads it again."""

    def __init__(self, source: str) -> None:
        self._source = source

    @cached_property
    def name(self) -> str | None:
        """The library's own spelling, which is the same for `x` and `𝑥`. None if it cannot tell."""
        # Small exponents leave the letter as it is, and spare expanding the polynomial a second time.
        for source in (_LONG_EXPONENT.sub(r"\g<1>1", self._source), self._source):
            with contextlib.suppress(ArgumentError, DomainError, LimitError, ParseError):
                literal = output("sturm_literal", lib.sturm_literal_parse, c_text(source), ffi.NULL, 0)
                return text(lib.sturm_literal_variable, literal)
        return None


def merged(variables: Iterable[Variable | None]) -> Variable | None:
    """The variable of polynomials that are taken to have the same one. Warns if their names differ."""
    known = list(dict.fromkeys(variable for variable in variables if variable is not None))
    if len(known) > 1:
        known = [variable for variable in known if variable.name is not None]
        names = list(dict.fromkeys(repr(variable.name) for variable in known))
        if len(names) > 1:
            warnings.warn(
                f"{' and '.join(names)} are taken as the same variable, since a Poly has only one: "
                "to keep them apart, write the whole expression as a LiteralPoly or a ParametricPoly",
                stacklevel=_caller_level(),
            )
    return known[0] if known else None


def _caller_level() -> int:
    """The `stacklevel` of the nearest frame outside this package."""
    level, frame = 0, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level
