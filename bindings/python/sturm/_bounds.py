"""Bounds on the roots and on their number, from signs alone."""

from typing import Literal, TypeAlias

from ._ffi import count, option, outputs
from ._interval import Within, c_interval
from ._native import lib
from ._poly import Poly, PolyLike, c_poly, polys_in
from ._real import Real

Rule: TypeAlias = Literal["laguerre", "newton"]


def upper_bound(poly: PolyLike, rule: Rule = "laguerre") -> int:
    """The least integer, from 0 up, that the rule proves greater than every real root."""
    return int(Real._made_by(lib.sturm_upper_bound, c_poly(poly), option("BOUND", rule)))


def lower_bound(poly: PolyLike, rule: Rule = "laguerre") -> int:
    """The greatest integer, from 0 down, that the rule proves less than every real root."""
    return int(Real._made_by(lib.sturm_lower_bound, c_poly(poly), option("BOUND", rule)))


def descartes_count_bound(poly: PolyLike) -> int:
    """The coefficients' sign variations: the positive roots, with multiplicity, plus an even number."""
    return count(lib.sturm_descartes_count_bound, c_poly(poly))


def budan_fourier_count_bound(poly: PolyLike, within: Within) -> int:
    """A number that exceeds the roots in the interval, with multiplicity, by an even number."""
    return count(lib.sturm_budan_fourier_count_bound, c_poly(poly), *c_interval(within))


def laguerre_count_bound(poly: PolyLike, within: Within) -> int:
    """Laguerre's bound, in the sense of `budan_fourier_count_bound`."""
    return count(lib.sturm_laguerre_count_bound, c_poly(poly), *c_interval(within))


def lower_descartes(poly: PolyLike) -> tuple[int, list[Poly]]:
    """André's lowering of Descartes' bound, and the binomials whose product with `poly` attains it."""
    poly = Poly(poly)
    bound, multipliers = outputs(("size_t", "sturm_polys"), lib.sturm_lower_descartes, c_poly(poly))
    return bound, polys_in(multipliers, poly._variable)
