"""Exact real numbers."""

from __future__ import annotations

import contextlib
import math
import numbers
import operator
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from ._context import call
from ._errors import ArgumentError, DivisionByZeroError, DomainError, LimitError
from ._ffi import Handle, c_text, count, integer, output, outputs, text, truth
from ._format import formatted
from ._native import ffi, lib
from ._pickle import READERS, Reduced, stored

if TYPE_CHECKING:
    import numpy as np

    from ._poly import Poly

Number: TypeAlias = "Real | int | float | Fraction | Decimal | np.integer[Any] | np.floating[Any]"
RealLike: TypeAlias = "Number | str"

_WORD = ffi.sizeof("uint64_t")
# An exponent with a larger denominator has probably been rounded.
_PLAIN_DENOMINATOR = 1000


def is_number(value: object) -> bool:
    """Whether operators take this value. Text is no number, and SymPy's expressions keep their rules."""
    if isinstance(value, Real | int | float | Decimal | numbers.Rational):
        return True
    return isinstance(value, numbers.Real) and hasattr(value, "as_integer_ratio")


def is_sympy(value: object) -> bool:
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def non_finite(value: Any) -> float | None:
    """An infinity or a NaN as a float, and None for any other value, however large."""
    if isinstance(value, Decimal):
        return None if value.is_finite() else math.nan if value.is_nan() else float(value)
    if isinstance(value, Real | numbers.Rational) or not isinstance(value, numbers.Real):
        return None
    return float(value) if value != value or abs(value) == math.inf else None


def c_integers(values: list[int]) -> tuple[Any, list[Any]]:
    """An array of sturm_integer, and the buffers that must outlive its use."""
    buffers = []
    for value in values:
        words = -(-value.bit_length() // 64)
        limbs = ffi.new("uint64_t[]", words)
        data = abs(value).to_bytes(words * _WORD, "little")
        ffi.memmove(limbs, _native_words(data), len(data))
        buffers.append(limbs)
    fields = [(limbs, len(limbs), -(value < 0)) for limbs, value in zip(buffers, values, strict=True)]
    return ffi.new("sturm_integer[]", fields), buffers


def _native_words(data: bytes) -> bytes:
    """Converts between little-endian words and the machine's, either way."""
    if sys.byteorder == "little":
        return data
    return b"".join(data[i : i + _WORD][::-1] for i in range(0, len(data), _WORD))


def _from_ratio(numer: int, denom: int) -> Any:
    if denom == 1 and numer.bit_length() < 64:
        return output("sturm_real", lib.sturm_real_from_i64, numer)
    pair, _buffers = c_integers([numer, denom])
    return output("sturm_real", lib.sturm_real_from_limbs, pair, pair + 1)


def handle_of(value: Any) -> Any:
    """The C number for anything that `Real` takes."""
    if isinstance(value, Real):
        return value._handle
    if non_finite(value) is not None:
        raise ArgumentError(f"{value} is not a finite number")
    if isinstance(value, float):
        return output("sturm_real", lib.sturm_real_from_f64, value)
    if isinstance(value, str | Decimal):
        # A Decimal goes as text, so that the limits apply before 1E+999999999 is expanded.
        return output("sturm_real", lib.sturm_real_parse, c_text(str(value)))
    if isinstance(value, numbers.Rational):
        return _from_ratio(int(value.numerator), int(value.denominator))
    if is_sympy(value):
        from ._sympy import real_from_sympy

        return real_from_sympy(value)._handle
    if is_number(value):
        return _from_ratio(*value.as_integer_ratio())
    raise TypeError(f"expected a real number, not {type(value).__name__}")


def _advice_on(exponent: Fraction) -> str:
    """What to write for an exponent such as the float 1/3, which is only near the fraction that was meant."""
    near = exponent.limit_denominator(_PLAIN_DENOMINATOR)
    example = repr(near) if abs(near - exponent) < abs(exponent) / 10**6 else "Fraction(p, q)"
    return f"the exponent is taken exactly, which needs a root of very high order: write it as {example}"


def _arithmetic(function: Any, reflected: bool = False) -> Callable[[Real, Number], Real]:
    def method(self: Real, other: Number) -> Real:
        if not is_number(other):
            return NotImplemented  # type: ignore[no-any-return]
        a, b = (Real(other), self) if reflected else (self, Real(other))
        if function is lib.sturm_real_div and not b:
            raise DivisionByZeroError("division by zero")
        return Real._made_by(function, a._handle, b._handle)

    return method


def _comparison(holds: Callable[[float, float], bool]) -> Callable[[Real, Number], bool]:
    def method(self: Real, other: Number) -> bool:
        if is_sympy(other):
            # SymPy's own == compares forms, not values.
            with contextlib.suppress(DomainError):
                other = Real(other)
        if not is_number(other):
            return NotImplemented  # type: ignore[no-any-return]
        if (special := non_finite(other)) is not None:
            return holds(0, special)
        return holds(integer("int32_t", lib.sturm_real_cmp, self._handle, handle_of(other)), 0)

    return method


class Real(Handle):
    """An exact real number, rational or algebraic.

    It is made from an int, a Fraction, a Decimal, a NumPy or SymPy number, text such as "1 + sqrt(2)", or a
    float, which stands for its exact value: 0.1 is not 1/10. Equal numbers hash alike across these types.
    """

    __slots__ = ()
    _c_type = "sturm_real"

    def __init__(self, value: RealLike = 0) -> None:
        self._handle = handle_of(value)

    __add__ = _arithmetic(lib.sturm_real_add)
    __sub__ = _arithmetic(lib.sturm_real_sub)
    __mul__ = _arithmetic(lib.sturm_real_mul)
    __truediv__ = _arithmetic(lib.sturm_real_div)
    __radd__ = _arithmetic(lib.sturm_real_add, reflected=True)
    __rsub__ = _arithmetic(lib.sturm_real_sub, reflected=True)
    __rmul__ = _arithmetic(lib.sturm_real_mul, reflected=True)
    __rtruediv__ = _arithmetic(lib.sturm_real_div, reflected=True)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)
    _equals = _comparison(operator.eq)

    def __eq__(self, other: Any) -> bool:
        if isinstance(other, complex):
            return other.imag == 0 and self == other.real
        return self._equals(other)

    def __hash__(self) -> int:
        if self.is_rational():
            return hash(self.to_fraction())
        return hash(integer("uint64_t", lib.sturm_real_hash, self._handle))

    def __neg__(self) -> Real:
        return Real._made_by(lib.sturm_real_neg, self._handle)

    def __pos__(self) -> Real:
        return self

    def __abs__(self) -> Real:
        return Real._made_by(lib.sturm_real_abs, self._handle)

    def __pow__(self, exponent: Number) -> Real:
        """A rational power. An odd root of a negative number is the real one."""
        if not is_number(exponent):
            return NotImplemented
        numer, denom = Real(exponent).to_fraction().as_integer_ratio()
        if numer < 0 and not self:
            raise DivisionByZeroError("0 has no negative power")
        is_meant = denom <= _PLAIN_DENOMINATOR or isinstance(exponent, numbers.Rational)
        try:
            base = self if denom == 1 else self.nth_root(denom)
            # A float such as 1/3 is seldom meant exactly. Its polynomial is refused, with advice.
            base = base if is_meant else base.reduced()
            return Real._made_by(lib.sturm_real_pow, base._handle, numer)
        except (ArgumentError, DomainError, LimitError) as error:
            if is_meant:
                raise
            raise type(error)(_advice_on(Fraction(numer, denom))) from error

    def __rpow__(self, base: Number) -> Real:
        if isinstance(base, float):
            # Fraction.__pow__ of Python 3.11 rounds itself to a float before it comes here.
            raise TypeError("write Real(base) ** exponent for a base that is a float or a Fraction")
        return Real(base) ** self if is_number(base) else NotImplemented

    def __floordiv__(self, other: Number) -> int:
        return math.floor(self / other) if is_number(other) else NotImplemented

    def __rfloordiv__(self, other: Number) -> int:
        return Real(other) // self if is_number(other) else NotImplemented

    def __mod__(self, other: Number) -> Real:
        return divmod(self, other)[1] if is_number(other) else NotImplemented

    def __rmod__(self, other: Number) -> Real:
        return Real(other) % self if is_number(other) else NotImplemented

    def __divmod__(self, other: Number) -> tuple[int, Real]:
        if not is_number(other):
            return NotImplemented
        quotient = self // other
        return quotient, self - Real(other) * quotient

    def __rdivmod__(self, other: Number) -> tuple[int, Real]:
        return divmod(Real(other), self) if is_number(other) else NotImplemented

    def __bool__(self) -> bool:
        return self.sign() != 0

    def __float__(self) -> float:
        """The nearest float, ties to even. Out of range it raises OverflowError, as an int does."""
        nearest = float(output("double", lib.sturm_real_to_f64, self._handle))
        if math.isinf(nearest):
            raise OverflowError("the number is too large for a float")
        return nearest

    def __complex__(self) -> complex:
        return complex(float(self))

    def __floor__(self) -> int:
        return Real._made_by(lib.sturm_real_floor, self._handle)._numerator()

    def __ceil__(self) -> int:
        return Real._made_by(lib.sturm_real_ceil, self._handle)._numerator()

    def __trunc__(self) -> int:
        return math.ceil(self) if self.sign() < 0 else math.floor(self)

    __int__ = __trunc__

    @overload
    def __round__(self, ndigits: None = None) -> int: ...
    @overload
    def __round__(self, ndigits: int) -> Real: ...
    def __round__(self, ndigits: int | None = None) -> int | Real:
        if ndigits is not None:
            scale = Real(10) ** operator.index(ndigits)
            return round(self * scale) / scale
        twice = 2 * self
        below = math.floor(twice)
        is_tie_at_even = below % 4 == 1 and twice == below
        return (below + 1) // 2 - is_tie_at_even

    @property
    def real(self) -> Real:
        return self

    @property
    def imag(self) -> int:
        return 0

    def conjugate(self) -> Real:
        return self

    def sign(self) -> int:
        """-1, 0 or 1."""
        return integer("int32_t", lib.sturm_real_sign, self._handle)

    def is_rational(self) -> bool:
        return truth(lib.sturm_real_is_rational, self._handle)

    def sqrt(self) -> Real:
        return Real._made_by(lib.sturm_real_sqrt, self._handle)

    def nth_root(self, n: int) -> Real:
        """The real n-th root."""
        return Real._made_by(lib.sturm_real_nth_root, self._handle, n)

    def reduced(self) -> Real:
        """The same number, held and printed as a fraction or as a root of its minimal polynomial."""
        return Real._made_by(lib.sturm_real_reduced, self._handle)

    def minimal_polynomial(self) -> Poly:
        """The irreducible integer polynomial with this root: primitive, with a positive lead."""
        from ._poly import Poly

        return Poly._made_by(lib.sturm_real_minimal_polynomial, self._handle)

    def to_root_of(self) -> tuple[Poly, int]:
        """The minimal polynomial, and this number's index among its real roots: from 0, unlike root(P, k)."""
        from ._poly import Poly

        poly, k = outputs(("sturm_poly", "size_t"), lib.sturm_real_to_root_of, self.reduced()._handle)
        return Poly._adopt(poly), k - 1

    def to_fraction(self) -> Fraction:
        """The value of a rational number. An irrational one raises DomainError."""
        if not self.is_rational():
            raise DomainError(f"a rational number is needed, and {self:.6g}... is irrational")
        return Fraction(self._numerator(), self._magnitude(lib.sturm_real_denominator_limbs))

    def to_decimal(self, digits: int) -> Decimal:
        """The nearest decimal with this many significant digits, ties to even."""
        return Decimal(text(lib.sturm_real_to_decimal, self._handle, digits))

    def enclosure(self, bits: int) -> tuple[Fraction, Fraction]:
        """The multiples of 2**-bits next below and next above the number; both equal it if it is one."""
        lo, hi = outputs(("sturm_real",) * 2, lib.sturm_real_enclosure, self._handle, bits)
        return Real._adopt(lo).to_fraction(), Real._adopt(hi).to_fraction()

    def continued_fraction(self, terms: int) -> list[int]:
        """The first partial quotients: `terms` of them, or all if there are fewer."""
        return [x._numerator() for x in self._expansion(terms, lib.sturm_cf_quotient)]

    def convergents(self, terms: int) -> list[Fraction]:
        """The value of the continued fraction up to each of its first quotients."""
        return [x.to_fraction() for x in self._expansion(terms, lib.sturm_cf_convergent)]

    def to_sympy(self) -> Any:
        """The same number in the form that sympy.real_roots gives: a Rational, a radical or a CRootOf."""
        from ._sympy import real_to_sympy

        return real_to_sympy(self)

    _sympy_ = to_sympy

    def __str__(self) -> str:
        return text(lib.sturm_real_to_string, self._handle)

    def __repr__(self) -> str:
        try:
            return f"Real({str(self)!r})"
        except LimitError:
            return f"<Real {self:.16g}...>"

    def __format__(self, spec: str) -> str:
        """The formats of Python's numbers, correctly rounded. With no type or precision, exact text."""
        return formatted(self, spec)

    def __reduce__(self) -> Reduced:
        return stored("Real", str(self))

    def _expansion(self, terms: int, entry: Any) -> list[Real]:
        fraction = output("sturm_cf", lib.sturm_cf_new, self._handle, terms)
        return [Real._made_by(entry, fraction, i) for i in range(lib.sturm_cf_len(fraction))]

    def _numerator(self) -> int:
        return self.sign() * self._magnitude(lib.sturm_real_numerator_limbs)

    def _magnitude(self, function: Any) -> int:
        words = count(function, self._handle, ffi.NULL, 0)
        limbs = ffi.new("uint64_t[]", words)
        call(function, self._handle, limbs, words, ffi.new("size_t *"))
        return int.from_bytes(_native_words(ffi.buffer(limbs)[:]), "little")


numbers.Real.register(Real)
READERS["Real"] = Real
