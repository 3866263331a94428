"""NumPy's polynomials and arrays, with no rounding."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
from numpy import polynomial
from numpy.typing import ArrayLike, NDArray

from ._containers import as_list, exact_float, frame_columns, is_numpy_poly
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
    if isinstance(value, list | tuple):
        # Each kind of row is looked at once, since a batch may have millions.
        for row in {type(row): row for row in value}.values():
            if is_numpy_poly(row):
                raise TypeError("a row holds ascending coefficients: sturm.roots takes NumPy's polynomials")
            if isinstance(row, np.ma.MaskedArray):
                _refuse_masked(*value)
    if columns := frame_columns(value):
        rows = np.column_stack([_exact_floats(column, np.asarray(column)) for column in columns])
    else:
        _refuse_masked(value)
        array = np.asarray(value)
        if array.ndim != 2:
            found = array.ndim or f"a {type(value).__name__}"
            raise ArgumentError(f"a batch has 2 dimensions, a polynomial in each row, not {found}")
        rows = _exact_floats(value, array)
    return np.require(rows, np.float64, ["C", "A"])


def _refuse_masked(*values: Any) -> None:
    if any(map(np.ma.is_masked, values)):
        raise ArgumentError("some coefficients are masked")


def _exact_floats(source: Any, array: NDArray[Any]) -> NDArray[np.float64]:
    """The floats equal to the numbers in `source`, which NumPy has read as `array`."""
    if array.dtype.kind not in "biufO":
        raise TypeError(f"a batch holds floats, not {array.dtype}")
    if array.dtype.kind == "O" or array.dtype.itemsize > 8:
        return np.fromiter(map(exact_float, array.flat), np.float64, array.size).reshape(array.shape)
    floats = array.astype(np.float64, copy=False)
    if array.dtype.kind == "f" and isinstance(source, np.ndarray):
        return floats
    # NumPy may have rounded an integer that stood beside a float or a null, but only one this large.
    is_large = np.abs(floats) >= 2.0**53
    if is_large.any():
        is_series = array.ndim == 1 or hasattr(type(source), "to_list")
        cells = np.array(as_list(source) if is_series else source, object)
        for cell in cells[is_large] if cells.shape == array.shape else cells.flat:
            exact_float(cell)
    return floats
