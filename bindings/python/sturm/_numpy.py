"""NumPy's polynomials and arrays, with no rounding."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
from numpy import polynomial
from numpy.typing import ArrayLike, NDArray

from ._errors import ArgumentError
from ._poly import Poly
from ._real import Real

# The a, b and c of P[n+1] = (a*x + b)*P[n] - c*P[n-1], where P[0] = 1.
_RECURRENCES: dict[type, Callable[[int], tuple[Fraction | int, Fraction | int, Fraction | int]]] = {
    polynomial.Chebyshev: lambda n: (2 if n else 1, 0, 1),
    polynomial.Legendre: lambda n: (Fraction(2 * n + 1, n + 1), 0, Fraction(n, n + 1)),
    polynomial.Laguerre: lambda n: (Fraction(-1, n + 1), Fraction(2 * n + 1, n + 1), Fraction(n, n + 1)),
    polynomial.Hermite: lambda n: (2, 0, 2 * n),
    polynomial.HermiteE: lambda n: (1, 0, n),
}


def coefficients_from_numpy(value: Any) -> list[Any] | None:
    """Ascending coefficients in the power basis, or None if the value is not NumPy's."""
    if isinstance(value, np.poly1d):
        return list(value.coeffs[::-1].tolist())
    if isinstance(value, np.ndarray):
        if value.ndim != 1:
            raise TypeError(
                f"coefficients have 1 dimension, not {value.ndim}; for rows use sturm.solve_batch_f64"
            )
        return list(value.tolist())
    if isinstance(value, polynomial.Polynomial):
        return _over_domain(Poly(value.coef), value).coefficients
    for basis, recurrence in _RECURRENCES.items():
        if isinstance(value, basis):
            series: Any = value
            total, before, member = Poly(0), Poly(0), Poly(1)
            for n, coefficient in enumerate(series.coef.tolist()):
                total += member * Real(coefficient)
                a, b, c = recurrence(n)
                before, member = member, Poly([b, a]) * member - before * c
            return _over_domain(total, series).coefficients
    return None


def _over_domain(poly: Poly, series: Any) -> Poly:
    """A series is a function of its window, onto which NumPy maps its domain."""
    x0, x1, t0, t1 = (Real(end) for end in (*series.domain, *series.window))
    if (x0, x1) == (t0, t1):
        return poly
    slope = (t1 - t0) / (x1 - x0)
    return poly.compose([t0 - slope * x0, slope])


def float_rows(value: ArrayLike) -> NDArray[np.float64]:
    """The array itself if the solver can read it in place, else an exact copy."""
    if np.ma.is_masked(value):
        raise ArgumentError("some coefficients are masked")
    array = np.asarray(value)
    if array.ndim != 2:
        raise ArgumentError(f"a batch has 2 dimensions, a polynomial in each row, not {array.ndim}")
    if array.dtype.kind not in "iuf" or array.dtype.itemsize > 8:
        raise TypeError(f"a batch holds floats, not {array.dtype}")
    rows: NDArray[np.float64] = np.require(array, np.float64, ["C", "A"])
    if array.dtype.kind != "f" or isinstance(value, list | tuple):
        is_large = np.abs(rows) >= 2.0**53
        if is_large.any() and rows[is_large].tolist() != np.array(value, object)[is_large].tolist():
            raise ArgumentError("an integer is not exactly a float: round it yourself, or use sturm.roots")
    return rows
