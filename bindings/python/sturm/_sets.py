"""Sets of real numbers, and the signs and values of expressions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, Literal, TypeAlias

from ._errors import ArgumentError
from ._ffi import Handle, c_text, output, outputs, truth
from ._interval import Interval, Within, c_interval, interval_from
from ._native import lib
from ._pickle import READERS, Reduced, stored
from ._poly import PolyLike, c_poly, either_poly, parse_flags
from ._real import Real, RealLike, handle_of

Relation: TypeAlias = Literal["<", "<=", "==", "!=", ">=", ">"]

_RELATIONS = {
    "<": lib.STURM_RELATION_LT,
    "<=": lib.STURM_RELATION_LE,
    "==": lib.STURM_RELATION_EQ,
    "!=": lib.STURM_RELATION_NE,
    ">=": lib.STURM_RELATION_GE,
    ">": lib.STURM_RELATION_GT,
}


def intervals_in(pieces: Any) -> list[Interval]:
    return [interval_from(lib.sturm_pieces_interval, pieces, i) for i in range(lib.sturm_pieces_len(pieces))]


class RealSet(Handle):
    """A union of intervals, with `in`, `|`, `&`, `-` and `~`. It iterates over its maximal intervals."""

    __slots__ = ()
    _c_type = "sturm_pieces"

    def __init__(self, intervals: Iterable[Within] = ()) -> None:
        if isinstance(intervals, str):
            raise TypeError("a RealSet is made from a list of intervals; sturm.solve reads a condition")
        line = output(self._c_type, lib.sturm_poly_solve, c_poly(0), lib.STURM_RELATION_EQ)
        parts = [output(self._c_type, lib.sturm_pieces_complement, line)]
        parts += [output(self._c_type, lib.sturm_pieces_within, line, *c_interval(i)) for i in intervals]
        while len(parts) > 1:
            parts.append(output(self._c_type, lib.sturm_pieces_union, parts.pop(0), parts.pop(0)))
        self._handle = parts[0]

    def __iter__(self) -> Iterator[Interval]:
        return iter(intervals_in(self._handle))

    def __len__(self) -> int:
        return int(lib.sturm_pieces_len(self._handle))

    def __contains__(self, x: RealLike) -> bool:
        return truth(lib.sturm_pieces_contains, self._handle, handle_of(x))

    def __or__(self, other: RealSet) -> RealSet:
        if not isinstance(other, RealSet):
            return NotImplemented
        return RealSet._made_by(lib.sturm_pieces_union, self._handle, other._handle)

    def __and__(self, other: RealSet) -> RealSet:
        if not isinstance(other, RealSet):
            return NotImplemented
        return RealSet._made_by(lib.sturm_pieces_intersection, self._handle, other._handle)

    def __sub__(self, other: RealSet) -> RealSet:
        return self & ~other if isinstance(other, RealSet) else NotImplemented

    def __invert__(self) -> RealSet:
        return RealSet._made_by(lib.sturm_pieces_complement, self._handle)

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, RealSet) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self))

    def sample(self) -> Real:
        """A member: a simple fraction, unless the set is only points."""
        return Real._made_by(lib.sturm_pieces_sample, self._handle)

    def to_sympy(self) -> Any:
        import sympy

        return sympy.Union(*(interval.to_sympy() for interval in self))

    def __repr__(self) -> str:
        return f"RealSet({[str(interval) for interval in self]})"

    def __reduce__(self) -> Reduced:
        return stored("RealSet", list(self))


def solve(condition: str, *, as_doubles: bool = False, decimal_comma: bool = False) -> RealSet:
    """The set where a condition holds, such as "x^2 > 2 and not (1/x > 4 or |x - 1| = sqrt(3))"."""
    flags = parse_flags(None, as_doubles, decimal_comma)
    return RealSet._made_by(lib.sturm_solve_condition, c_text(condition), flags)


def where(poly: PolyLike, relation: Relation) -> RealSet:
    """The set where the value stands in this relation to 0. Text may hold quotients and absolute values."""
    if relation not in _RELATIONS:
        raise ArgumentError(f"{relation!r} is not one of {', '.join(_RELATIONS)}")
    if isinstance(poly, str):
        return RealSet._made_by(lib.sturm_expression_solve, c_text(poly), 0, _RELATIONS[relation])
    chosen = either_poly(poly, lib.sturm_poly_solve, lib.sturm_algebraic_poly_solve)
    return RealSet._made_by(*chosen, _RELATIONS[relation])


def find_negative(poly: PolyLike, within: Within = None) -> Real | None:
    """A number in the interval at which the polynomial is negative, or None if there is none."""
    if isinstance(poly, str):
        negative = RealSet._made_by(lib.sturm_pieces_within, where(poly, "<")._handle, *c_interval(within))
        return negative.sample() if negative else None
    chosen = either_poly(poly, lib.sturm_is_nonnegative, lib.sturm_algebraic_poly_is_nonnegative)
    _, witness = outputs(("int32_t", "sturm_real"), *chosen, *c_interval(within))
    return None if witness is None else Real._adopt(witness)


def is_nonnegative(poly: PolyLike, within: Within = None) -> bool:
    """Whether the polynomial is never negative in the interval."""
    return find_negative(poly, within) is None


def evaluate(expression: str, at: RealLike, *, as_doubles: bool = False, decimal_comma: bool = False) -> Real:
    """The exact value of text in one letter, such as "|x - 1|/(x + 2)". No written divisor may be 0 there."""
    flags = parse_flags(None, as_doubles, decimal_comma)
    return Real._made_by(lib.sturm_expression_eval, c_text(expression), flags, handle_of(at))


READERS["RealSet"] = RealSet
