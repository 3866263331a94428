"""Sturm chains, and the counts that they give."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any, Literal, TypeAlias, overload

from ._containers import in_order
from ._context import call
from ._errors import ArgumentError
from ._ffi import count, integer, option, output
from ._interval import Within, as_interval, c_interval, infinity_of
from ._native import ffi, lib
from ._pickle import READERS, Reduced, stored
from ._poly import Poly, PolyLike, c_poly, c_polys, shared_variable
from ._real import RealLike, handle_of

Kind: TypeAlias = Literal["sylvester", "euclid", "primitive", "ascending", "cofactor"]


class Chain(Sequence[Poly]):
    """The Sturm chain of a polynomial and its derivative, or of it and `second`, as a sequence of members.

    In place of `second` and `kind`, `divisors` gives the D of V[k-1] = V[k]*q - V[k+1]*D, or `cut_short` ends
    the chain at the first member after `poly` that has no root in an interval or on its ends.
    """

    def __init__(
        self,
        poly: PolyLike,
        second: PolyLike | None = None,
        *,
        kind: Kind | None = None,
        divisors: Iterable[PolyLike] | None = None,
        cut_short: Within = None,
    ) -> None:
        if (second is not None or kind is not None) + (divisors is not None) + (cut_short is not None) > 1:
            raise ArgumentError("divisors and cut_short go with no other option")
        if isinstance(divisors, str):
            raise TypeError("divisors is a list of polynomials")
        first = Poly(poly)
        others: list[Poly] = []
        options: dict[str, Any] = {"kind": kind}
        args: tuple[Any, ...] = (option("CHAIN", kind or "sylvester"),)
        function = lib.sturm_chain_new
        if second is not None:
            options["second"] = Poly(second)
            others = [options["second"]]
            function, args = lib.sturm_chain_new_pair, (c_poly(options["second"]), *args)
        elif divisors is not None:
            options["divisors"] = others = [
                Poly(divisor) for divisor in in_order(divisors, "a list of divisors")
            ]
            handles = [c_poly(divisor) for divisor in others]
            function, args = lib.sturm_chain_new_with_divisors, (handles, len(handles))
        elif cut_short is not None:
            options["cut_short"] = as_interval(cut_short)
            function, args = lib.sturm_chain_new_cut_short, c_interval(options["cut_short"])[:2]
        self._handle = output("sturm_chain", function, first._handle, *args)
        self._recipe = first, options
        self._variable = shared_variable(first, *others)

    @cached_property
    def _members(self) -> list[Poly]:
        return [
            Poly._made_by(lib.sturm_chain_get, self._handle, i)._in(self._variable) for i in range(len(self))
        ]

    def __len__(self) -> int:
        return int(lib.sturm_chain_len(self._handle))

    @overload
    def __getitem__(self, index: int) -> Poly: ...
    @overload
    def __getitem__(self, index: slice) -> list[Poly]: ...
    def __getitem__(self, index: int | slice) -> Poly | list[Poly]:
        return self._members[index]

    def signs(self, x: RealLike) -> list[int]:
        """The sign of each member at x, which may be infinite."""
        signs = ffi.new("int32_t[]", len(self))
        call(*self._at(x, lib.sturm_chain_signs, lib.sturm_chain_signs_at_infinity), signs, len(self))
        return list(signs)

    def variations(self, x: RealLike) -> int:
        """V(x), where x may be infinite. V(a) - V(b) is the number of distinct roots in (a, b].

        With `second` it is a Cauchy index instead. With `cut_short` it holds in that interval only.
        """
        return count(*self._at(x, lib.sturm_chain_variations, lib.sturm_chain_variations_at_infinity))

    def count_roots(self, within: Within = None, *, with_multiplicity: bool = False) -> int:
        return count(lib.sturm_chain_count_roots, self._handle, *c_interval(within, with_multiplicity))

    def multiplicity(self, x: RealLike) -> int:
        """The multiplicity of x as a root; 0 if it is none."""
        return count(lib.sturm_chain_multiplicity, self._handle, handle_of(x))

    def _at(self, x: RealLike, finite: Any, infinite: Any) -> tuple[Any, Any, Any]:
        if (end := infinity_of(x)) is None:
            return finite, self._handle, handle_of(x)
        return infinite, self._handle, 1 if end > 0 else -1

    def __repr__(self) -> str:
        return f"<Chain {'; '.join(map(str, self))}>"

    def __reduce__(self) -> Reduced:
        return stored("Chain", *self._recipe)


def cauchy_index(numer: PolyLike, denom: PolyLike, within: Within = None) -> int:
    """The jumps of numer/denom from minus to plus infinity, less the opposite ones."""
    return integer("int64_t", lib.sturm_cauchy_index, *c_polys(numer, denom), *c_interval(within))


def tarski_query(q: PolyLike, p: PolyLike, within: Within = None) -> int:
    """The sum of the signs of q at the distinct real roots of p."""
    return integer("int64_t", lib.sturm_tarski_query, *c_polys(q, p), *c_interval(within))


READERS["Chain"] = lambda poly, options: Chain(poly, **options)
