"""Values out of other libraries' containers: in order, and with no rounding.

Frames are known by their methods, so that none of their libraries is imported.
"""

import math
import sys
from collections.abc import Mapping, Sequence, Set
from typing import Any

from ._errors import ArgumentError
from ._real import is_sympy


def frame_columns(value: Any) -> list[Any] | None:
    """The columns of a frame, or None if the value is not one.

    A frame is read by columns because each keeps its own type. Across a row, integers may become floats.
    """
    kind = type(value)
    if not hasattr(kind, "columns"):
        return None
    if hasattr(kind, "iter_columns"):  # polars
        return list(value.iter_columns())
    if hasattr(kind, "itercolumns"):  # pyarrow
        return list(value.itercolumns())
    if hasattr(kind, "items"):  # pandas
        return [column for _label, column in value.items()]
    raise TypeError(f"a {kind.__name__} cannot be read: pass a frame of pandas, polars or pyarrow")


def is_numpy_poly(value: object) -> bool:
    """These iterate over coefficients too, but in their own order or basis."""
    numpy = sys.modules.get("numpy")
    return numpy is not None and (isinstance(value, numpy.poly1d) or hasattr(type(value), "basis_name"))


def as_list(values: Any) -> list[Any]:
    """The items, with pyarrow's scalars as Python's."""
    return list(values.to_pylist() if hasattr(type(values), "to_pylist") else values)


def in_order(value: Any, expected: str = "ascending coefficients") -> list[Any]:
    """The items of a sequence or an iterator, or the cells of a frame that is one row or one column."""
    if isinstance(value, list | tuple):
        return list(value)
    if (columns := frame_columns(value)) is not None:
        _check_vector(value, expected)
        return [cell for column in columns for cell in as_list(column)]
    if getattr(type(value), "is_Matrix", False):
        _check_vector(value, expected)
    if isinstance(value, str | bytes | bytearray) or _has_no_order(value):
        raise TypeError(f"expected {expected}, not {type(value).__name__}")
    return as_list(value)


def _check_vector(table: Any, expected: str) -> None:
    rows, columns = table.shape
    if not isinstance(rows, int):
        raise TypeError(f"expected {expected}, not a lazy {type(table).__name__}: compute it first")
    if 1 not in (rows, columns):
        raise TypeError(
            f"expected {expected}, not a {type(table).__name__} of {rows} rows and {columns} columns: "
            "pass one row or one column, or solve every row with sturm.solve_batch_f64"
        )


def _has_no_order(value: Any) -> bool:
    """Whether it is a mapping or a set, even one that is not registered as such."""
    if isinstance(value, Mapping | Set) or (is_sympy(value) and hasattr(value, "is_FiniteSet")):
        return True
    # A pandas Series and a database row have keys too, but iterate over their values.
    return hasattr(value, "keys") and not hasattr(value, "shape") and not isinstance(value, Sequence)


def exact_float(value: Any) -> float:
    if isinstance(value, float):
        return value
    # NumPy would compare its integers with a float after rounding them.
    value = value.__index__() if hasattr(value, "__index__") else value
    if isinstance(value, str | bytes):
        raise TypeError("expected floats, not text")
    if not hasattr(value, "__float__"):
        raise TypeError(f"expected a float, not {type(value).__name__}")
    try:
        if (nearest := float(value)) == value or math.isnan(nearest):
            return nearest
    except OverflowError:
        pass
    raise ArgumentError("a number is not exactly a float: round it yourself, or use the exact calls")
