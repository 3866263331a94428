"""Finding and counting roots."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple, TypeAlias

from ._errors import ParseError
from ._ffi import c_text, count, option, output, outputs, text, truth
from ._interval import Within, c_interval
from ._native import ffi, lib
from ._pickle import Record
from ._poly import PolyLike, c_poly, either_poly
from ._real import Real

Method: TypeAlias = Literal["auto", "descartes", "sturm", "continued_fraction"]


@dataclass(frozen=True)
class Root(Record):
    """A root, and a closed interval from `lo` to `hi` that holds no other."""

    value: Real
    multiplicity: int
    lo: Fraction
    hi: Fraction


class AxisCounts(NamedTuple):
    """The complex roots left of, on and right of the imaginary axis, with multiplicity."""

    left: int
    axis: int
    right: int


class CircleCounts(NamedTuple):
    """The complex roots inside, on and outside the unit circle, with multiplicity."""

    inside: int
    circle: int
    outside: int


def _isolated(poly: PolyLike, within: Within, method: Method) -> Any:
    chosen: tuple[Any, ...]
    if isinstance(poly, str):
        chosen = lib.sturm_expression_isolate_roots, c_text(poly), 0
    else:
        chosen = either_poly(poly, lib.sturm_isolate_roots_by, lib.sturm_algebraic_poly_isolate_roots_by)
    return output("sturm_roots", *chosen, *c_interval(within), option("METHOD", method))


def _values(found: Any) -> list[Real]:
    return [Real._made_by(lib.sturm_roots_get, found, i) for i in range(lib.sturm_roots_len(found))]


def roots(poly: PolyLike, within: Within = None, *, method: Method = "auto") -> list[Real]:
    """The distinct real roots, ascending and exact.

    `poly` is text, coefficients with the constant first, or a polynomial of this package, SymPy or NumPy.
    Text may divide by the variable. A point where any written divisor is 0 is no root.
    `within` is an Interval, text such as "(0, 1]", or a pair of ends, which are included.
    """
    return _values(_isolated(poly, within, method))


def isolate(poly: PolyLike, within: Within = None, *, method: Method = "auto") -> list[Root]:
    """`roots`, each with its multiplicity and its isolating interval."""
    found = _isolated(poly, within, method)

    def described(i: int, value: Real) -> Root:
        ends = outputs(("sturm_real",) * 2, lib.sturm_roots_interval, found, i)
        lo, hi = (Real._adopt(end).to_fraction() for end in ends)
        return Root(value, count(lib.sturm_roots_multiplicity, found, i), lo, hi)

    return [described(i, value) for i, value in enumerate(_values(found))]


def rational_roots(poly: PolyLike, within: Within = None) -> list[Fraction]:
    """The distinct rational roots, ascending."""
    try:
        found = output("sturm_roots", lib.sturm_rational_roots, c_poly(poly), *c_interval(within))
    except ParseError:  # It may be a quotient.
        return [root.to_fraction() for root in roots(poly, within) if root.is_rational()]
    return [root.to_fraction() for root in _values(found)]


def count_roots(poly: PolyLike, within: Within = None, *, with_multiplicity: bool = False) -> int:
    """The number of real roots."""
    try:
        chosen = either_poly(poly, lib.sturm_count_roots, lib.sturm_algebraic_poly_count_roots)
    except ParseError:  # It may be a quotient.
        return sum(root.multiplicity if with_multiplicity else 1 for root in isolate(poly, within))
    return count(*chosen, *c_interval(within, with_multiplicity))


def plot_svg(poly: PolyLike, within: Within = None, *, title: str | None = None) -> str:
    """An SVG document that shows the curve with its roots marked."""
    chosen = either_poly(poly, lib.sturm_poly_to_svg, lib.sturm_algebraic_poly_to_svg)
    return text(*chosen, *c_interval(within), ffi.NULL if title is None else c_text(title))


def all_roots_real(poly: PolyLike) -> bool:
    """Whether every root is real. The roots need not be distinct."""
    return truth(lib.sturm_all_roots_real, c_poly(poly))


def count_complex_pairs(poly: PolyLike) -> int:
    """The conjugate pairs of roots that are not real, with multiplicity."""
    return count(lib.sturm_count_complex_pairs, c_poly(poly))


def count_by_axis(poly: PolyLike) -> AxisCounts:
    """The complex roots left of, on and right of the imaginary axis, with multiplicity."""
    chosen = either_poly(poly, lib.sturm_count_by_axis, lib.sturm_algebraic_poly_count_by_axis)
    return AxisCounts(*outputs(("size_t",) * 3, *chosen))


def count_by_unit_circle(poly: PolyLike) -> CircleCounts:
    """The complex roots inside, on and outside the unit circle, with multiplicity."""
    chosen = either_poly(poly, lib.sturm_count_by_unit_circle, lib.sturm_algebraic_poly_count_by_unit_circle)
    return CircleCounts(*outputs(("size_t",) * 3, *chosen))


def count_in_rectangle(poly: PolyLike, real: Within, imag: Within) -> int:
    """The complex roots whose real and imaginary parts lie in two intervals, with multiplicity."""
    return count(lib.sturm_count_in_rectangle, c_poly(poly), *c_interval(real), *c_interval(imag))
