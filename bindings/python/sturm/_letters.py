"""Polynomials with letters in their coefficients, and Sylvester's functions."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from ._containers import in_order, is_numpy_poly
from ._ffi import Handle, c_text, count, integer, output, outputs, text
from ._interval import Interval, Within, c_interval
from ._native import lib
from ._pickle import READERS, Record, Reduced, stored
from ._poly import AlgebraicPoly, Factors, Poly, PolyLike, c_polys, coefficients_of
from ._real import Real, RealLike, handle_of, is_sympy
from ._sets import RealSet, intervals_in
from ._variable import Variable


@dataclass(frozen=True)
class Piece(Record):
    """A maximal interval on which a count keeps one value: an int, or math.inf."""

    interval: Interval
    value: int | float


def _pieces(function: Any, *args: Any) -> list[Piece]:
    found = output("sturm_pieces", function, *args)
    values = (
        integer("int64_t", lib.sturm_pieces_value, found, i) for i in range(lib.sturm_pieces_len(found))
    )
    return [
        Piece(interval, math.inf if value == lib.STURM_INFINITELY_MANY else value)
        for interval, value in zip(intervals_in(found), values, strict=True)
    ]


class ParametricPoly(Handle):
    """f(x, a), from text that holds the `parameter`, or from ascending coefficients, polynomials in it."""

    __slots__ = ("_recipe",)
    _c_type = "sturm_parametric"

    def __init__(self, value: str | Iterable[PolyLike], parameter: str = "a") -> None:
        if is_sympy(value):
            raise TypeError("expected text or coefficients: pass str() of a SymPy expression")
        if is_numpy_poly(value):
            value = coefficients_of(value)
        source = value if isinstance(value, str) else [Poly(coefficient) for coefficient in in_order(value)]
        if isinstance(source, str):
            self._handle = output(
                self._c_type, lib.sturm_parametric_parse, c_text(source), c_text(parameter), 0
            )
        else:
            handles = c_polys(*source)
            self._handle = output(self._c_type, lib.sturm_parametric_from_polys, handles, len(handles))
        self._recipe = source, parameter

    def at(self, value: RealLike) -> AlgebraicPoly:
        """The polynomial in x for one exact value of the parameter."""
        return AlgebraicPoly._made_by(lib.sturm_parametric_at, self._handle, handle_of(value))

    def classify(self, within: Within = None) -> list[Piece]:
        """The number of distinct real roots, or of those in an interval, for every value of the parameter."""
        return _pieces(lib.sturm_parametric_classify_in, self._handle, *c_interval(within))

    def hurwitz_set(self) -> RealSet:
        """The values of the parameter for which f is not zero and every root has a negative real part."""
        return RealSet._made_by(lib.sturm_parametric_hurwitz_set, self._handle)

    def variations(self) -> list[Piece]:
        """The sign variations of the coefficients, for every positive value of the parameter."""
        return _pieces(lib.sturm_parametric_variations, self._handle)

    def variations_at(self, value: RealLike) -> int:
        return count(lib.sturm_parametric_variations_at, self._handle, handle_of(value))

    def variations_svg(self, chosen: Iterable[RealLike] = ()) -> str:
        """André's diagram of the variations, with a horizontal at each chosen value of the parameter."""
        handles = [handle_of(value) for value in chosen]
        return text(lib.sturm_parametric_variations_svg, self._handle, handles, len(handles))

    def __repr__(self) -> str:
        return f"ParametricPoly{self._recipe!r}"

    def __reduce__(self) -> Reduced:
        return stored("ParametricPoly", *self._recipe)


class LiteralPoly(Handle):
    """A polynomial in one variable with any other letters in its coefficients, such as "x^3 + p*x + q"."""

    __slots__ = ()
    _c_type = "sturm_literal"

    def __init__(self, text: str, variable: str = "x") -> None:
        self._handle = output(self._c_type, lib.sturm_literal_parse, c_text(text), c_text(variable), 0)

    @property
    def variable(self) -> str:
        return text(lib.sturm_literal_variable, self._handle)

    @property
    def letters(self) -> list[str]:
        """The other letters that occur, ascending."""
        return text(lib.sturm_literal_letters, self._handle).split()

    @property
    def degree(self) -> int:
        """The degree in the variable; -1 for the zero polynomial."""
        return int(lib.sturm_literal_degree(self._handle))

    @property
    def coefficients(self) -> list[LiteralPoly]:
        """The constant first."""
        return [self._made_by(lib.sturm_literal_coeff, self._handle, i) for i in range(self.degree + 1)]

    def substitute(self, **values: RealLike) -> LiteralPoly:
        """The polynomial with rational values in place of letters."""
        poly = self
        for letter, value in values.items():
            poly = self._made_by(lib.sturm_literal_substitute, poly._handle, c_text(letter), handle_of(value))
        return poly

    def to_poly(self) -> Poly:
        """The same polynomial, if no letter but the variable is left."""
        return Poly._made_by(lib.sturm_literal_to_poly, self._handle)._in(Variable(self.variable))

    def conditions(self) -> list[LiteralPoly]:
        """Sturm's conditions: the roots are all real and distinct exactly if all of these are positive.

        They hold wherever the leading coefficient is not zero.
        """
        return self._list(lib.sturm_literal_conditions)

    def factor(self) -> Factors[LiteralPoly]:
        """The irreducible factors, by Gergonne's method. For small polynomials."""
        found = output("sturm_literal_factors", lib.sturm_literal_factor, self._handle)
        factors = [
            (
                LiteralPoly._made_by(lib.sturm_literal_factors_get, found, i),
                count(lib.sturm_literal_factors_multiplicity, found, i),
            )
            for i in range(lib.sturm_literal_factors_len(found))
        ]
        return Factors(Real._made_by(lib.sturm_literal_factors_content, found).to_fraction(), factors)

    def factors_of_degree(self, degree: int) -> list[LiteralPoly]:
        return self._list(lib.sturm_literal_factors_of_degree, degree)

    def _list(self, function: Any, *args: Any) -> list[LiteralPoly]:
        found = output("sturm_literals", function, self._handle, *args)
        return [self._made_by(lib.sturm_literals_get, found, i) for i in range(lib.sturm_literals_len(found))]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LiteralPoly):
            return NotImplemented
        return (self.variable, str(self)) == (other.variable, str(other))

    def __hash__(self) -> int:
        return hash(str(self))

    def __str__(self) -> str:
        return text(lib.sturm_literal_to_string, self._handle)

    def __repr__(self) -> str:
        return f"LiteralPoly({str(self)!r}, {self.variable!r})"

    def __reduce__(self) -> Reduced:
        return stored("LiteralPoly", str(self), self.variable)


@dataclass(frozen=True)
class Sylvester(Record):
    """Sylvester's functions, each keyed by its index from 1. A lambda is a numerator and a denominator."""

    T: dict[int, LiteralPoly]
    p: dict[int, LiteralPoly]
    lambda_: dict[int, tuple[LiteralPoly, LiteralPoly]]
    Y: dict[int, LiteralPoly]
    Z: dict[int, LiteralPoly]
    Q: dict[int, LiteralPoly]


def sylvester(poly: LiteralPoly | PolyLike) -> Sylvester:
    """Sylvester's functions of a polynomial that is not constant. For letters, pass a LiteralPoly."""
    literal = poly if isinstance(poly, LiteralPoly) else LiteralPoly(str(Poly(poly)))
    found = output("sturm_sylvester", lib.sturm_sylvester_new_literal, literal._handle)
    m = lib.sturm_sylvester_len(found)

    def ratio(which: int, k: int) -> tuple[LiteralPoly, LiteralPoly]:
        numer, denom = outputs(("sturm_literal",) * 2, lib.sturm_sylvester_get_literal, found, which, k)
        return LiteralPoly._adopt(numer), LiteralPoly._adopt(denom)

    def family(which: int, last: int = m) -> dict[int, LiteralPoly]:
        return {k: ratio(which, k)[0] for k in range(1, last + 1)}

    return Sylvester(
        T=family(lib.STURM_SYLVESTER_T),
        p=family(lib.STURM_SYLVESTER_P),
        lambda_={k: ratio(lib.STURM_SYLVESTER_LAMBDA, k) for k in range(1, m + 1)},
        Y=family(lib.STURM_SYLVESTER_Y),
        Z=family(lib.STURM_SYLVESTER_Z),
        Q=family(lib.STURM_SYLVESTER_Q, m - 1),
    )


READERS.update(ParametricPoly=ParametricPoly, LiteralPoly=LiteralPoly)
