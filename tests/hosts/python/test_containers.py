"""Coefficients are read from any ordered container, exactly, and from no other."""

import math
from collections import Counter, OrderedDict, deque
from decimal import Decimal
from fractions import Fraction
from types import MappingProxyType

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import sympy

import sturm
from sturm import Poly

ODD = 2**53 + 1
FRAMES = [pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch]
FLOAT_CALLS = [sturm.solve_f64, sturm.count_roots_f64, sturm.first_root_f64]
CALLS = [
    *FLOAT_CALLS,
    Poly,
    sturm.AlgebraicPoly,
    sturm.roots,
    sturm.count_roots,
    sturm.count_by_axis,
    sturm.is_nonnegative,
    sturm.upper_bound,
    sturm.sylvester,
    Poly("x^2 - 4").gcd,
    lambda value: list(sturm.Chain(value)),
    lambda value: sturm.ParametricPoly(value).at(0),
]


class Unregistered:
    """A mapping that collections.abc does not know."""

    def keys(self):
        return [2, 1]

    def __iter__(self):
        return iter(self.keys())


@pytest.mark.parametrize(
    "value",
    [
        {2: 1, 1: -2},
        Counter([2, 1]),
        OrderedDict({2: 1, 1: -2}),
        MappingProxyType({2: 1, 1: -2}),
        Unregistered(),
        {2, 1},
        frozenset([2, 1]),
        {2: 1, 1: -2}.keys(),
        {2: 1, 1: -2}.items(),
        sympy.FiniteSet(2, 1),
        sympy.Matrix([[1, 2], [3, 4]]),
        pd.DataFrame([[1, 2], [3, 4]]),
        pl.LazyFrame({"1": [1, 2]}),
        *(frame({"1": [1, 2], "2": [3, 4]}) for frame in FRAMES),
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_has_no_one_order_is_refused(value) -> None:
    for call in [*CALLS, lambda divisors: sturm.Chain("x^3 - 2", divisors=divisors)]:
        with pytest.raises(TypeError):
            call(value)


@pytest.mark.parametrize(
    "value",
    [
        pd.DataFrame([[-4, 0, 1]]),
        pd.DataFrame([-4, 0, 1]),
        pd.DataFrame([[-4, 0, 1]], columns=["a", "a", "a"]),
        *(frame({"coef": [-4, 0, 1]}) for frame in FRAMES),
        *(frame({"7": [-4], "8": [0.0], "9": [1]}) for frame in FRAMES),
        pd.Series([-4, 0, 1], index=["coef", "columns", "to_pylist"]),
        pl.Series([-4, 0, 1]),
        pa.chunked_array([[-4.0], [0.0, 1.0]]),
        {"c": -4, "b": 0, "a": 1}.values(),
        deque([-4, 0, 1]),
    ],
    ids=lambda value: type(value).__name__,
)
def test_one_row_or_column_gives_its_values(value) -> None:
    for call in CALLS:
        assert call(value) == call([-4, 0, 1])


def rows_that_start_with(n: int) -> list:
    """The one row n, -1, in containers that NumPy would round."""
    frame = pd.DataFrame({"a": [n], "b": [-1.0]})
    kinds = ["int64", "uint64", "Int64", "object", "category", "int64[pyarrow]", "Sparse[int]", np.longdouble]
    return [
        *(frame.astype({"a": kind}) for kind in kinds),
        *(make({"a": [n], "b": [-1.0]}) for make in FRAMES),
        *(make({"a": [Decimal(n)], "b": [-1.0]}) for make in FRAMES),
    ]


def sequences_that_start_with(n: int) -> list:
    return [
        *([kind(n), -1.0] for kind in (int, np.int64, np.uint64, np.longdouble, Fraction, Decimal)),
        [np.uint64(n), np.int64(-1)],
        *(np.array([n, -1], kind) for kind in (np.int64, np.longdouble, object)),
        deque([n, -1.0]),
        pd.Series([n, -1], dtype="Int64"),
        pl.Series([n, -1]),
        pa.array([n, -1]),
    ]


def test_exact_calls_keep_every_digit() -> None:
    for value in rows_that_start_with(ODD) + sequences_that_start_with(ODD):
        assert sturm.roots(value) == [ODD], value


def test_float_calls_refuse_to_round() -> None:
    for value, call in (
        (v, c) for v in rows_that_start_with(ODD) + sequences_that_start_with(ODD) for c in FLOAT_CALLS
    ):
        with pytest.raises(sturm.ArgumentError, match="exactly"):
            call(value)


def batches_that_start_with(n: int) -> list:
    rows = sequences_that_start_with(n)
    return [
        *rows_that_start_with(n),
        *([row, [0.5, 1.0]] for row in rows),
        *(deque([row]) for row in rows),
        *(row[None] for row in rows if isinstance(row, np.ndarray)),
        *(make({"a": [n, None], "b": [-1, 1]}) for make in FRAMES[1:]),
        pd.DataFrame({"a": [n, None], "b": [-1, 1]}, dtype="Int64"),
    ]


def test_batches_refuse_to_round() -> None:
    for batch in batches_that_start_with(ODD):
        with pytest.raises(sturm.ArgumentError, match="exactly"):
            sturm.solve_batch_f64(batch, strict=False)


def test_batches_take_large_integers_that_are_floats() -> None:
    for batch in batches_that_start_with(ODD + 1):
        assert sturm.solve_batch_f64(batch, strict=False).roots[0].tolist() == [ODD + 1], batch


@pytest.mark.parametrize("frame", FRAMES)
def test_a_frame_is_a_batch_of_its_rows(frame) -> None:
    batch = sturm.solve_batch_f64(frame({"a": [-4, None, 1], "b": [2.0, 1.0, 4.0]}), strict=False)
    assert batch.failed.tolist() == [False, True, False] and math.isnan(batch.roots[1, 0])
    assert batch.roots[::2].tolist() == [[2], [-0.25]]
    with pytest.raises(TypeError, match="floats, not"):
        sturm.solve_batch_f64(frame({"name": ["1"], "a": [1.0]}))


def test_rows_that_would_be_misread() -> None:
    for row in ({0: 1, 1: 2}, {1, 2}, np.poly1d([2, -1]), np.ma.masked_equal([1, 2], 2)):
        with pytest.raises((TypeError, sturm.ArgumentError)):
            sturm.solve_batch_f64([row, row])
    with pytest.raises(TypeError, match="dict"):
        sturm.solve_batch_f64(pl.DataFrame({"record": [{"a": ODD, "b": 1.0}]}))


def test_a_parametric_poly_reads_numpy_in_its_own_order() -> None:
    assert sturm.roots(sturm.ParametricPoly(np.poly1d([2, -1])).at(0)) == [0.5]
    assert sturm.roots(sturm.ParametricPoly(np.array([[0, -1], [2, 0]])).at(3)) == [1.5]
