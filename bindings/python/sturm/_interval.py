"""Intervals with exact ends."""

from __future__ import annotations

import math
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from ._errors import ArgumentError
from ._ffi import c_text, end_flags, outputs
from ._native import ffi, lib
from ._pickle import READERS, Reduced, stored
from ._real import Real, RealLike, is_sympy, non_finite

Within: TypeAlias = "Interval | str | tuple[RealLike | None, RealLike | None] | None"


def infinity_of(value: Any) -> float | None:
    """Plus or minus infinity, from any library's number, or None."""
    special = float(value) if is_sympy(value) and value.is_infinite else non_finite(value)
    return special if special is not None and math.isinf(special) else None


def _end(value: RealLike | None, unbounded: float) -> Real | None:
    return None if value is None or infinity_of(value) == unbounded else Real(value)


@dataclass(frozen=True, init=False, repr=False)
class Interval:
    """Part of the line, closed unless it is said otherwise. An infinite end is None, and is open."""

    lo: Real | None
    hi: Real | None
    lo_closed: bool
    hi_closed: bool

    def __init__(
        self,
        lo: RealLike | None = None,
        hi: RealLike | None = None,
        lo_closed: bool = True,
        hi_closed: bool = True,
    ) -> None:
        lo, hi = _end(lo, -math.inf), _end(hi, math.inf)
        if lo is not None and hi is not None and lo > hi:
            raise ArgumentError(f"the interval is reversed: {lo} is greater than {hi}")
        lo_closed, hi_closed = lo is not None and bool(lo_closed), hi is not None and bool(hi_closed)
        vars(self).update(lo=lo, hi=hi, lo_closed=lo_closed, hi_closed=hi_closed)

    @staticmethod
    def parse(text: str) -> Interval:
        """Reads text such as "[0, 1)" or "(sqrt(2), inf)"."""
        return interval_from(lib.sturm_interval_parse, c_text(text))

    def __contains__(self, x: RealLike) -> bool:
        x = Real(x)
        is_above = self.lo is None or (x >= self.lo if self.lo_closed else x > self.lo)
        return is_above and (self.hi is None or (x <= self.hi if self.hi_closed else x < self.hi))

    def simplest_inside(self) -> Fraction:
        """The fraction strictly between the ends that has the least denominator."""
        return Real._made_by(lib.sturm_real_simplest_between, *c_interval(self)[:2]).to_fraction()

    def to_sympy(self) -> Any:
        from ._sympy import interval_to_sympy

        return interval_to_sympy(self)

    def __str__(self) -> str:
        lo, hi = "-inf" if self.lo is None else self.lo, "inf" if self.hi is None else self.hi
        return f"{'[' if self.lo_closed else '('}{lo}, {hi}{']' if self.hi_closed else ')'}"

    def __repr__(self) -> str:
        return f"Interval.parse({str(self)!r})"

    def __reduce__(self) -> Reduced:
        return stored("Interval", self.lo, self.hi, self.lo_closed, self.hi_closed)


def interval_from(function: Any, *args: Any) -> Interval:
    """The interval that a C call gives as lo, hi and flags."""
    *ends, flags = outputs(("sturm_real", "sturm_real", "uint32_t"), function, *args)
    lo, hi = (None if end is None else Real._adopt(end) for end in ends)
    return Interval(lo, hi, not flags & lib.STURM_OPEN_LO, not flags & lib.STURM_OPEN_HI)


def as_interval(within: Any) -> Interval:
    if within is None:
        return Interval()
    if isinstance(within, Interval):
        return within
    if isinstance(within, str):
        return Interval.parse(within)
    if isinstance(within, tuple | list) and len(within) == 2:
        return Interval(*within)
    if is_sympy(within) and getattr(within, "is_Interval", False):
        return Interval(within.start, within.end, not within.left_open, not within.right_open)
    raise TypeError(f"an interval is an Interval, text such as '(0, 1]' or a pair of ends, not {within!r}")


def c_interval(within: Within, with_multiplicity: bool = False) -> tuple[Any, Any, int]:
    """The lo, hi and flags that C calls take."""
    interval = as_interval(within)
    lo, hi = (ffi.NULL if end is None else end._handle for end in (interval.lo, interval.hi))
    flags = lib.STURM_WITH_MULTIPLICITY if with_multiplicity else 0
    return lo, hi, flags | end_flags(interval.lo_closed, interval.hi_closed)


READERS["Interval"] = Interval
