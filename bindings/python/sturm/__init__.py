"""Exact answers about the real roots of polynomials.

>>> import sturm
>>> [float(root) for root in sturm.roots("x^3 - 2x - 5")]
[2.0945514815423265]
"""

from . import _native
from ._bounds import (
    budan_fourier_count_bound,
    descartes_count_bound,
    laguerre_count_bound,
    lower_bound,
    lower_descartes,
    upper_bound,
)
from ._chain import Chain, cauchy_index, tarski_query
from ._context import Context
from ._doubles import Batch, count_roots_f64, first_root_f64, solve_batch_f64, solve_f64
from ._errors import (
    ArgumentError,
    CancelledError,
    DivisionByZeroError,
    DomainError,
    Error,
    LimitError,
    ParseError,
    TimeLimitError,
)
from ._files import Entry, read_entries, read_polys
from ._interval import Interval
from ._letters import LiteralPoly, ParametricPoly, Piece, Sylvester, sylvester
from ._pickle import _restore as _restore
from ._poly import AlgebraicPoly, Factors, Poly
from ._real import Real
from ._roots import (
    AxisCounts,
    CircleCounts,
    Root,
    all_roots_real,
    count_by_axis,
    count_by_unit_circle,
    count_complex_pairs,
    count_in_rectangle,
    count_roots,
    isolate,
    plot_svg,
    rational_roots,
    roots,
)
from ._sets import RealSet, evaluate, find_negative, is_nonnegative, solve, where

__all__ = [
    "AlgebraicPoly",
    "ArgumentError",
    "AxisCounts",
    "Batch",
    "CancelledError",
    "Chain",
    "CircleCounts",
    "Context",
    "DivisionByZeroError",
    "DomainError",
    "Entry",
    "Error",
    "Factors",
    "Interval",
    "LimitError",
    "LiteralPoly",
    "ParametricPoly",
    "ParseError",
    "Piece",
    "Poly",
    "Real",
    "RealSet",
    "Root",
    "Sylvester",
    "TimeLimitError",
    "all_roots_real",
    "budan_fourier_count_bound",
    "cauchy_index",
    "count_by_axis",
    "count_by_unit_circle",
    "count_complex_pairs",
    "count_in_rectangle",
    "count_roots",
    "count_roots_f64",
    "descartes_count_bound",
    "evaluate",
    "find_negative",
    "first_root_f64",
    "is_nonnegative",
    "isolate",
    "laguerre_count_bound",
    "lower_bound",
    "lower_descartes",
    "plot_svg",
    "rational_roots",
    "read_entries",
    "read_polys",
    "roots",
    "solve",
    "solve_batch_f64",
    "solve_f64",
    "sylvester",
    "tarski_query",
    "upper_bound",
    "where",
]
__version__: str = _native.ffi.string(_native.lib.sturm_version()).decode()

# A pickle records the module of each name, so only the public one may get into it.
for _name in [*__all__, "_restore"]:
    globals()[_name].__module__ = __name__
