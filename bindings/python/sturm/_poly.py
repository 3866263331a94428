"""Polynomials with rational coefficients, and with algebraic ones."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Generic, Literal, Self, TypeAlias, TypeVar

from ._containers import frame_columns, in_order
from ._errors import ArgumentError, DivisionByZeroError, DomainError, ParseError
from ._ffi import Handle, c_text, count, integer, option, output, outputs, text, truth
from ._native import lib
from ._pickle import READERS, Record, Reduced, stored
from ._real import Number, Real, RealLike, c_integers, handle_of, is_number, is_sympy
from ._variable import Variable, merged

if TYPE_CHECKING:
    from numpy.polynomial._polybase import ABCPolyBase

PolyLike: TypeAlias = "Poly | AlgebraicPoly | str | Number | Iterable[RealLike] | ABCPolyBase"


def coefficients_of(value: Any) -> list[Any]:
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
    if not isinstance(value, Iterable) and frame_columns(value) is None:
        raise TypeError(f"expected a polynomial or its ascending coefficients, not {type(value).__name__}")
    return in_order(value)


def _variable_of(value: Any) -> Variable | None:
    if isinstance(value, _Univariate):
        return value._variable
    if is_sympy(value) and len(value.free_symbols) == 1:
        return Variable(str(*value.free_symbols))
    return Variable(value) if isinstance(value, str) else None


def shared_variable(*polys: Poly) -> Variable | None:
    """The variable of polynomials that one call takes to have the same. Warns if their letters differ."""
    return merged(poly._variable for poly in polys if poly.degree > 0)


class _Univariate(Handle):
    """A polynomial, with the letter in which it was written, if any."""

    __slots__ = ("_variable",)
    _variable: Variable | None

    @classmethod
    def _adopt(cls, handle: Any) -> Self:
        return super()._adopt(handle)._in(None)

    def _in(self, variable: Variable | None) -> Self:
        """Gives a polynomial that has just been made its variable."""
        self._variable = variable
        return self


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
        return Poly._made_by(function, a._handle, b._handle)._in(shared_variable(a, b))

    return method


def _is_operand(value: object) -> bool:
    return isinstance(value, Poly) or is_number(value)


_Factor = TypeVar("_Factor")


@dataclass(frozen=True)
class Factors(Record, Generic[_Factor]):
    """The content times each factor to its multiplicity. A factor is primitive, with a positive lead."""

    content: Fraction
    factors: list[tuple[_Factor, int]]


class Poly(_Univariate):
    """A polynomial with exact rational coefficients.

    It is made from text such as "x^3 - 2x - 5", from coefficients with the constant first, or from a SymPy or
    NumPy polynomial. A float stands for its exact value, and a decimal in text for the fraction written.

    It has one variable, which prints as x. Combining polynomials written in different letters warns.
    """

    __slots__ = ()
    _c_type = "sturm_poly"

    def __init__(self, value: PolyLike = 0) -> None:
        if isinstance(value, Poly):
            self._handle = value._handle
        elif isinstance(value, str):
            self._handle = output("sturm_poly", lib.sturm_poly_parse, c_text(value))
        else:
            self._handle = _from_coefficients(coefficients_of(value))
        self._variable = _variable_of(value)

    @staticmethod
    def parse(
        text: str, *, order: Order | None = None, as_doubles: bool = False, decimal_comma: bool = False
    ) -> Poly:
        """Reads an expression, or a list of coefficients in an `order`. `as_doubles` rounds each number."""
        flags = parse_flags(order, as_doubles, decimal_comma)
        poly = Poly._made_by(lib.sturm_poly_parse_with, c_text(text), flags)
        return poly._in(Variable(text) if order is None else None)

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
        return Poly._made_by(lib.sturm_poly_neg, self._handle)._in(self._variable)

    def __pos__(self) -> Poly:
        return self

    def __pow__(self, exponent: int) -> Poly:
        return Poly._made_by(lib.sturm_poly_pow, self._handle, exponent)._in(self._variable)

    def __truediv__(self, divisor: Number) -> Poly:
        return self * (1 / Real(divisor)) if is_number(divisor) else NotImplemented

    def __divmod__(self, divisor: Poly | Number) -> tuple[Poly, Poly]:
        if not _is_operand(divisor):
            return NotImplemented
        if not (divisor := Poly(divisor)):
            raise DivisionByZeroError("division by the zero polynomial")
        quotient, rest = outputs(("sturm_poly",) * 2, lib.sturm_poly_div_rem, self._handle, divisor._handle)
        variable = shared_variable(self, divisor)
        return Poly._adopt(quotient)._in(variable), Poly._adopt(rest)._in(variable)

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
        return Poly._made_by(lib.sturm_poly_derivative, self._handle)._in(self._variable)

    def compose(self, inner: PolyLike) -> Poly:
        """This polynomial at `inner`."""
        inner = Poly(inner)
        return Poly._made_by(lib.sturm_poly_compose, self._handle, inner._handle)._in(inner._variable)

    def shift(self, by: RealLike) -> Poly:
        """This polynomial at x + `by`, for a rational `by`."""
        return Poly._made_by(lib.sturm_poly_shift, self._handle, handle_of(by))._in(self._variable)

    def gcd(self, other: PolyLike) -> Poly:
        """The monic greatest common divisor."""
        other = Poly(other)
        return Poly._made_by(lib.sturm_poly_gcd, self._handle, other._handle)._in(
            shared_variable(self, other)
        )

    def resultant(self, other: PolyLike) -> Fraction:
        return Real._made_by(lib.sturm_poly_resultant, *c_polys(self, other)).to_fraction()

    def discriminant(self) -> Fraction:
        return Real._made_by(lib.sturm_poly_discriminant, self._handle).to_fraction()

    def factor(self, method: Literal["auto", "gergonne"] = "auto") -> Factors[Poly]:
        """The irreducible factors over Q, by degree and then by coefficients."""
        return _factors(lib.sturm_poly_factor_by, self, option("FACTOR", method))

    def squarefree(self) -> Factors[Poly]:
        """Coprime square-free factors, by ascending multiplicity."""
        return _factors(lib.sturm_poly_squarefree, self)

    def factors_of_degree(self, degree: int) -> list[Poly]:
        """Every factor of one degree, reducible or not, by Gergonne's method. For small polynomials."""
        found = output("sturm_polys", lib.sturm_poly_factors_of_degree, self._handle, degree)
        return polys_in(found, self._variable)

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


class AlgebraicPoly(_Univariate):
    """A polynomial whose coefficients are exact real numbers, such as "x^2 - 2*sqrt(2)*x + 2"."""

    __slots__ = ()
    _c_type = "sturm_algebraic_poly"

    def __init__(self, value: PolyLike) -> None:
        if isinstance(value, AlgebraicPoly):
            self._handle = value._handle
        elif isinstance(value, str):
            self._handle = output(self._c_type, lib.sturm_algebraic_poly_parse, c_text(value), 0)
        else:
            handles = [handle_of(coefficient) for coefficient in coefficients_of(value)]
            self._handle = output(self._c_type, lib.sturm_algebraic_poly_from_reals, handles, len(handles))
        self._variable = _variable_of(value)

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


def parse_flags(order: Order | None, as_doubles: bool, decimal_comma: bool) -> int:
    if order not in (None, "ascending", "descending"):
        raise ArgumentError(f"the order is 'ascending' or 'descending', not {order!r}")
    chosen = [order, as_doubles and "as_doubles", decimal_comma and "decimal_comma"]
    return sum(option("PARSE", name) for name in chosen if name)


def c_poly(value: PolyLike) -> Any:
    return Poly(value)._handle


def c_polys(*values: PolyLike) -> list[Any]:
    """The C polynomials for a call that takes them all to be in one variable."""
    polys = [Poly(value) for value in values]
    shared_variable(*polys)
    return [poly._handle for poly in polys]


def either_poly(value: PolyLike, rational: Any, algebraic: Any) -> tuple[Any, Any]:
    """Of two C functions, the one that suits the coefficients, and the polynomial for it."""
    if isinstance(value, Poly):
        return rational, value._handle
    if not isinstance(value, AlgebraicPoly):
        value = value if isinstance(value, str) else coefficients_of(value)
        try:
            return rational, c_poly(value)
        except (DomainError, ParseError):
            pass  # The wider reader takes it, or names the fault.
    return algebraic, AlgebraicPoly(value)._handle


def polys_in(handle: Any, variable: Variable | None) -> list[Poly]:
    indices = range(lib.sturm_polys_len(handle))
    return [Poly._made_by(lib.sturm_polys_get, handle, i)._in(variable) for i in indices]


def _factors(function: Any, poly: Poly, *args: Any) -> Factors[Poly]:
    found = output("sturm_factors", function, poly._handle, *args)
    factors = [
        (
            Poly._made_by(lib.sturm_factors_get, found, i)._in(poly._variable),
            count(lib.sturm_factors_multiplicity, found, i),
        )
        for i in range(lib.sturm_factors_len(found))
    ]
    return Factors(Real._made_by(lib.sturm_factors_content, found).to_fraction(), factors)


# A pickle is written in x, whatever the letter was.
READERS.update(Poly=lambda text: Poly(text)._in(None), AlgebraicPoly=AlgebraicPoly)
