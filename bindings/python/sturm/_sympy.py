"""To and from SymPy, exactly."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import sympy

from ._errors import DomainError
from ._interval import Interval
from ._native import lib
from ._poly import Poly, c_poly
from ._real import Real


def real_from_sympy(value: Any) -> Real:
    if value.is_Rational or value.is_Float:
        ratio = sympy.Rational(value)
        return Real(Fraction(int(ratio.p), int(ratio.q)))
    if value.is_Add:
        return sum(map(real_from_sympy, value.args), Real(0))
    if value.is_Mul:
        return math.prod(map(real_from_sympy, value.args), start=Real(1))
    if value.is_Pow and value.exp.is_Rational:
        base = real_from_sympy(value.base)
        # SymPy's roots of a negative number are complex.
        if value.exp.is_Integer or base >= 0:
            return base ** real_from_sympy(value.exp)
    if isinstance(value, sympy.CRootOf) and value.is_real:
        # SymPy numbers the real roots first, and its polynomial is irreducible.
        poly = c_poly(value.poly.all_coeffs()[::-1])
        return Real._made_by(lib.sturm_real_root_of, poly, value.index + 1)
    if isinstance(value, sympy.AlgebraicNumber):
        return real_from_sympy(value.as_expr())
    if isinstance(value, sympy.Abs):
        return abs(real_from_sympy(value.args[0]))
    if value in (sympy.GoldenRatio, sympy.TribonacciConstant):
        return real_from_sympy(value.expand(func=True))
    raise DomainError(f"{value} is not made of rational numbers, real radicals and real CRootOf")


def coefficients_from_sympy(value: Any) -> list[Any]:
    if isinstance(value, sympy.Poly):
        if value.domain.characteristic():
            raise DomainError(f"a polynomial over {value.domain} has no real roots")
        if value.is_univariate and value.gen.is_Symbol:
            return list(value.all_coeffs()[::-1])
        value = value.as_expr()
    # SymPy would round every other coefficient to the precision of a Float beside it.
    value = value.xreplace({number: sympy.Rational(number) for number in value.atoms(sympy.Float)})
    if isinstance(value, sympy.Eq):
        value = value.lhs - value.rhs
    if not isinstance(value, sympy.Expr):
        raise TypeError(f"expected a polynomial, not {type(value).__name__}")
    if not value.free_symbols:
        return [value]
    if len(value.free_symbols) > 1:
        raise DomainError(f"{value} has more than one variable")
    # A CRootOf may use the variable's own symbol, so it is hidden from sympy.Poly.
    hidden = {root: sympy.Dummy() for root in value.atoms(sympy.CRootOf)}
    try:
        poly = sympy.Poly(value.xreplace(hidden), *value.free_symbols)
    except sympy.PolynomialError:
        raise DomainError(f"{value} is not a polynomial") from None
    shown = {dummy: root for root, dummy in hidden.items()}
    return [coefficient.xreplace(shown) for coefficient in poly.all_coeffs()[::-1]]


def real_to_sympy(x: Real) -> Any:
    if x.is_rational():
        return sympy.Rational(*x.to_fraction().as_integer_ratio())
    poly, index = x.to_root_of()
    return sympy.rootof(poly_to_sympy(poly, "x"), index)


def poly_to_sympy(poly: Poly, variable: Any) -> Any:
    symbol = sympy.Symbol(variable) if isinstance(variable, str) else variable
    return sympy.Poly([sympy.Rational(*c.as_integer_ratio()) for c in poly.coefficients[::-1]], symbol)


def interval_to_sympy(interval: Interval) -> Any:
    lo = -sympy.oo if interval.lo is None else real_to_sympy(interval.lo)
    hi = sympy.oo if interval.hi is None else real_to_sympy(interval.hi)
    return sympy.Interval(lo, hi, not interval.lo_closed, not interval.hi_closed)
