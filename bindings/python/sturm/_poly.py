"""Polynomials with rational coefficients, and with algebraic ones."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Generic, Literal, TypeAlias, TypeVar

from ._errors import ArgumentError, DivisionByZeroError, DomainError, ParseError
from ._ffi import Handle, c_text, count, integer, option, output, outputs, text, truth
from ._native import lib
from ._pickle import READERS, Record, Reduced, stored
from ._real import Number, Real, RealLike, c_integers, handle_of, is_number, is_sympy

if TYPE_CHECKING:
    from numpy.polynomial._polybase import ABCPolyBase

PolyLike: TypeAlias = "Poly | AlgebraicPoly | str | Number | Iterable[RealLike] | ABCPolyBase"


def _coefficients(value: Any) -> list[Any]:
    """The ascending coefficients of anything but text."""
    if isinstance(value, Poly | AlgebraicPoly):
        return list(value.coefficients)
    if is_sympy(value):
        from ._sympy import coefficients_from_sympy

        return coefficients_from_sympy(value)
    if is_number(value):
        return [value]
    if "numpy" in sys.modules:
        from ._numpy import coefficients_from_numpy

        if (coefficients := coefficients_from_numpy(value)) is not None:
            return coefficients
    if not isinstance(value, Iterable) or isinstance(value, bytes | bytearray | Mapping | Set):
        raise TypeError(f"expected a polynomial or its ascending coefficients, not {type(value).__name__}")
    return list(value)


def _from_coefficients(values: list[Any]) -> Any:
    if all(type(value) is int for value in values):
        integers, _buffers = c_integers(values)
        return output("sturm_poly", lib.sturm_poly_from_limbs, integers, len(values))
    if all(isinstance(value, float) for value in values):
        return output("sturm_poly", lib.sturm_poly_from_f64, values, len(values))
    return output(
        "sturm_poly", lib.sturm_poly_from_reals, [handle_of(value) for value in values], len(values)
    )


def _arithmetic(function: Any, reflected: bool = False) -> Callable[[Poly, Poly | Number], Poly]:
    def method(self: Poly, other: Poly | Number) -> Poly:
        if not _is_operand(other):
            return NotImplemented  # type: ignore[no-any-return]
        a, b = (Poly(other), self) if reflected else (self, Poly(other))
        return Poly._made_by(function, a._handle, b._handle)

    return method


def _is_operand(value: object) -> bool:
    return isinstance(value, Poly) or is_number(value)


_Factor = TypeVar("_Factor")


@dataclass(frozen=True)
class Factors(Record, Generic[_Factor]):
    """The content times each factor to its multiplicity. A factor is primitive, with a positive lead."""

    content: Fraction
    factors: list[tuple[_Factor, int]]


class Poly(Handle):
    """A polynomial with exact rational coefficients.

    It is made from text such as "x^3 - 2x - 5", from coefficients with the constant first, or from a SymPy or
    NumPy polynomial. A float stands for its exact value, and a decimal in text for the fraction written.
    """

    __slots__ = ()
    _c_type = "sturm_poly"

    def __init__(self, value: PolyLike = 0) -> None:
        if isinstance(value, Poly):
            self._handle = value._handle
        elif isinstance(value, str):
            self._handle = output("sturm_poly", lib.sturm_poly_parse, c_text(value))
        else:
            self._handle = _from_coefficients(_coefficients(value))

    @staticmethod
    def parse(text: str, *, order: Order | None = None, as_doubles: bool = False) -> Poly:
        """Reads an expression, or a list of coefficients in an `order`. `as_doubles` rounds each number."""
        return Poly._made_by(lib.sturm_poly_parse_with, c_text(text), parse_flags(order, as_doubles))

    @property
    def degree(self) -> int:
        """-1 for the zero polynomial."""
        return int(lib.sturm_poly_degree(self._handle))

    @property
    def coefficients(self) -> list[Fraction]:
        """The constant first."""
        powers = range(self.degree + 1)
        return [Real._made_by(lib.sturm_poly_coeff, self._handle, i).to_fraction() for i in powers]

    __add__ = _arithmetic(lib.sturm_poly_add)
    __sub__ = _arithmetic(lib.sturm_poly_sub)
    __mul__ = _arithmetic(lib.sturm_poly_mul)
    __radd__ = _arithmetic(lib.sturm_poly_add, reflected=True)
    __rsub__ = _arithmetic(lib.sturm_poly_sub, reflected=True)
    __rmul__ = _arithmetic(lib.sturm_poly_mul, reflected=True)

    def __neg__(self) -> Poly:
        return Poly._made_by(lib.sturm_poly_neg, self._handle)

    def __pos__(self) -> Poly:
        return self

    def __pow__(self, exponent: int) -> Poly:
        return Poly._made_by(lib.sturm_poly_pow, self._handle, exponent)

    def __truediv__(self, divisor: Number) -> Poly:
        return self * (1 / Real(divisor)) if is_number(divisor) else NotImplemented

    def __divmod__(self, divisor: Poly | Number) -> tuple[Poly, Poly]:
        if not _is_operand(divisor):
            return NotImplemented
        if not (divisor := Poly(divisor)):
            raise DivisionByZeroError("division by the zero polynomial")
        quotient, rest = outputs(("sturm_poly",) * 2, lib.sturm_poly_div_rem, self._handle, divisor._handle)
        return Poly._adopt(quotient), Poly._adopt(rest)

    def __floordiv__(self, divisor: Poly | Number) -> Poly:
        return divmod(self, divisor)[0]

    def __mod__(self, divisor: Poly | Number) -> Poly:
        return divmod(self, divisor)[1]

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Poly):
            return truth(lib.sturm_poly_equal, self._handle, other._handle)
        return self.degree < 1 and self(0) == other if is_number(other) else NotImplemented

    def __hash__(self) -> int:
        return hash(self(0) if self.degree < 1 else str(self))

    def __bool__(self) -> bool:
        return self.degree >= 0

    def __call__(self, x: RealLike) -> Real:
        return Real._made_by(lib.sturm_poly_eval, self._handle, handle_of(x))

    def sign_at(self, x: RealLike) -> int:
        """The sign of the value, which costs less than the value."""
        return integer("int32_t", lib.sturm_poly_sign_at, self._handle, handle_of(x))

    def derivative(self) -> Poly:
        return Poly._made_by(lib.sturm_poly_derivative, self._handle)

    def compose(self, inner: PolyLike) -> Poly:
        """This polynomial at `inner`."""
        return Poly._made_by(lib.sturm_poly_compose, self._handle, c_poly(inner))

    def shift(self, by: RealLike) -> Poly:
        """This polynomial at x + `by`, for a rational `by`."""
        return Poly._made_by(lib.sturm_poly_shift, self._handle, handle_of(by))

    def gcd(self, other: PolyLike) -> Poly:
        """The monic greatest common divisor."""
        return Poly._made_by(lib.sturm_poly_gcd, self._handle, c_poly(other))

    def resultant(self, other: PolyLike) -> Fraction:
        return Real._made_by(lib.sturm_poly_resultant, self._handle, c_poly(other)).to_fraction()

    def discriminant(self) -> Fraction:
        return Real._made_by(lib.sturm_poly_discriminant, self._handle).to_fraction()

    def factor(self, method: Literal["auto", "gergonne"] = "auto") -> Factors[Poly]:
        """The irreducible factors over Q, by degree and then by coefficients."""
        return _factors(lib.sturm_poly_factor_by, self._handle, option("FACTOR", method))

    def squarefree(self) -> Factors[Poly]:
        """Coprime square-free factors, by ascending multiplicity."""
        return _factors(lib.sturm_poly_squarefree, self._handle)

    def factors_of_degree(self, degree: int) -> list[Poly]:
        """Every factor of one degree, reducible or not, by Gergonne's method. For small polynomials."""
        return polys_in(output("sturm_polys", lib.sturm_poly_factors_of_degree, self._handle, degree))

    def to_text(self, variable: str = "x") -> str:
        return text(lib.sturm_poly_to_string_in, self._handle, c_text(variable))

    def to_sympy(self, variable: Any = "x") -> Any:
        """The same polynomial as a sympy.Poly in a symbol, or in one of this name."""
        from ._sympy import poly_to_sympy

        return poly_to_sympy(self, variable)

    def __str__(self) -> str:
        return self.to_text()

    def __repr__(self) -> str:
        return f"Poly({str(self)!r})"

    def __reduce__(self) -> Reduced:
        return stored("Poly", str(self))


class AlgebraicPoly(Handle):
    """A polynomial whose coefficients are exact real numbers, such as "x^2 - 2*sqrt(2)*x + 2"."""

    __slots__ = ()
    _c_type = "sturm_algebraic_poly"

    def __init__(self, value: PolyLike) -> None:
        if isinstance(value, AlgebraicPoly):
            self._handle = value._handle
        elif isinstance(value, str):
            self._handle = output(self._c_type, lib.sturm_algebraic_poly_parse, c_text(value), 0)
        else:
            handles = [handle_of(coefficient) for coefficient in _coefficients(value)]
            self._handle = output(self._c_type, lib.sturm_algebraic_poly_from_reals, handles, len(handles))

    @property
    def degree(self) -> int:
        """-1 for the zero polynomial."""
        return int(lib.sturm_algebraic_poly_degree(self._handle))

    @property
    def coefficients(self) -> list[Real]:
        """The constant first."""
        return [
            Real._made_by(lib.sturm_algebraic_poly_coeff, self._handle, i) for i in range(self.degree + 1)
        ]

    def __call__(self, x: RealLike) -> Real:
        return Real._made_by(lib.sturm_algebraic_poly_eval, self._handle, handle_of(x))

    def sign_at(self, x: RealLike) -> int:
        return integer("int32_t", lib.sturm_algebraic_poly_sign_at, self._handle, handle_of(x))

    def __eq__(self, other: object) -> bool:
        return self.coefficients == other.coefficients if isinstance(other, AlgebraicPoly) else NotImplemented

    def __hash__(self) -> int:
        return hash(tuple(self.coefficients))

    def __repr__(self) -> str:
        return f"AlgebraicPoly({[str(coefficient) for coefficient in self.coefficients]})"

    def __reduce__(self) -> Reduced:
        return stored("AlgebraicPoly", self.coefficients)


Order: TypeAlias = Literal["ascending", "descending"]


def parse_flags(order: Order | None, as_doubles: bool) -> int:
    if order not in (None, "ascending", "descending"):
        raise ArgumentError(f"the order is 'ascending' or 'descending', not {order!r}")
    return (0 if order is None else option("PARSE", order)) | (
        lib.STURM_PARSE_AS_DOUBLES if as_doubles else 0
    )


def c_poly(value: PolyLike) -> Any:
    return Poly(value)._handle


def either_poly(value: PolyLike, rational: Any, algebraic: Any) -> tuple[Any, Any]:
    """Of two C functions, the one that suits the coefficients, and the polynomial for it."""
    if isinstance(value, Poly):
        return rational, value._handle
    if not isinstance(value, AlgebraicPoly):
        value = value if isinstance(value, str) else _coefficients(value)
        try:
            return rational, c_poly(value)
        except (DomainError, ParseError):
            pass  # The wider reader takes it, or names the fault.
    return algebraic, AlgebraicPoly(value)._handle


def polys_in(handle: Any) -> list[Poly]:
    return [Poly._made_by(lib.sturm_polys_get, handle, i) for i in range(lib.sturm_polys_len(handle))]


def _factors(function: Any, *args: Any) -> Factors[Poly]:
    found = output("sturm_factors", function, *args)
    factors = [
        (Poly._made_by(lib.sturm_factors_get, found, i), count(lib.sturm_factors_multiplicity, found, i))
        for i in range(lib.sturm_factors_len(found))
    ]
    return Factors(Real._made_by(lib.sturm_factors_content, found).to_fraction(), factors)


READERS.update(Poly=Poly, AlgebraicPoly=AlgebraicPoly)
