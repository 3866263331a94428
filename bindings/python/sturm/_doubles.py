"""Floats in, correctly rounded floats out."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from ._containers import exact_float, in_order, is_numpy_poly
from ._context import call
from ._errors import BY_STATUS, Error
from ._ffi import count, end_flags, outputs
from ._native import ffi, lib
from ._pickle import Record

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


@dataclass(frozen=True, eq=False)
class Batch(Record):
    """Row r has `counts[r]` distinct roots, ascending and followed by NaN. `failed` marks the bad rows."""

    roots: NDArray[np.float64]
    multiplicities: NDArray[np.uint32]
    counts: NDArray[np.intp]
    failed: NDArray[np.bool_]


def _ends(lo: float, hi: float) -> tuple[float, float]:
    try:
        return exact_float(lo), exact_float(hi)
    except TypeError as error:
        raise TypeError(f"{error}: an interval is two floats, lo and hi") from None


def _problem(coefficients: Iterable[float], lo: float, hi: float) -> tuple[list[float], int, float, float]:
    if is_numpy_poly(coefficients):
        raise TypeError("expected ascending coefficients: sturm.roots takes NumPy's polynomials")
    values = [exact_float(value) for value in in_order(coefficients)]
    return values, len(values), *_ends(lo, hi)


def solve_f64(coefficients: Iterable[float], lo: float = -math.inf, hi: float = math.inf) -> list[float]:
    """The distinct roots in [lo, hi], ascending, each the nearest float. The constant comes first."""
    problem = _problem(coefficients, lo, hi)
    roots = ffi.new("double[]", problem[1])
    return list(roots[0 : count(lib.sturm_solve_f64, *problem, roots, ffi.NULL)])


def count_roots_f64(
    coefficients: Iterable[float],
    lo: float = -math.inf,
    hi: float = math.inf,
    *,
    lo_closed: bool = True,
    hi_closed: bool = True,
    with_multiplicity: bool = False,
) -> int:
    """The number of roots, without finding them."""
    flags = end_flags(lo_closed, hi_closed) | (lib.STURM_WITH_MULTIPLICITY if with_multiplicity else 0)
    return count(lib.sturm_count_roots_f64, *_problem(coefficients, lo, hi), flags)


def first_root_f64(
    coefficients: Iterable[float],
    lo: float = -math.inf,
    hi: float = math.inf,
    *,
    lo_closed: bool = True,
    hi_closed: bool = True,
) -> float | None:
    """The least root, without finding the others, or None."""
    problem = *_problem(coefficients, lo, hi), end_flags(lo_closed, hi_closed)
    root, multiplicity = outputs(("double", "uint32_t"), lib.sturm_first_root_f64, *problem)
    return float(root) if multiplicity else None


def solve_batch_f64(
    coefficients: ArrayLike, lo: float = -math.inf, hi: float = math.inf, *, strict: bool = True
) -> Batch:
    """`solve_f64` for each row of a 2-D array or a frame. A C-contiguous float64 array is read in place.

    A row that is zero or not finite raises, or with `strict=False` is marked in `failed`.
    """
    import numpy as np

    from ._numpy import float_rows

    array = float_rows(coefficients)
    rows, length = array.shape
    roots = np.empty((rows, max(length - 1, 0)))
    multiplicities = np.empty(roots.shape, np.uint32)
    counts, statuses = np.empty(rows, np.intp), np.empty(rows, np.int32)
    results = {"double[]": roots, "uint32_t[]": multiplicities, "size_t[]": counts, "int32_t[]": statuses}
    call(
        lib.sturm_solve_batch_f64,
        ffi.from_buffer("double[]", array),
        length,
        rows,
        *_ends(lo, hi),
        *(ffi.from_buffer(c_type, result) for c_type, result in results.items()),
    )
    failed = statuses != lib.STURM_OK
    if strict and failed.any():
        row = int(failed.argmax())
        try:
            solve_f64(array[row], lo, hi)
        except Error as error:
            raise type(error)(f"row {row}: {error}") from None
        raise BY_STATUS.get(int(statuses[row]), Error)(
            f"row {row} failed within its thread's share of the limits"
        )
    unused = np.arange(roots.shape[1]) >= counts[:, None]
    np.copyto(roots, np.nan, where=unused)
    np.copyto(multiplicities, 0, where=unused)
    return Batch(roots, multiplicities, counts, failed)
