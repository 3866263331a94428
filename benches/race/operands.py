"""The rows of operations.py: an operation of calls.py or a job of race.py, and what it works on."""

from collections.abc import Callable
from random import Random

import families
from calls import Values
from families import X
from flint import fmpq, fmpz_poly

chebyshev = fmpz_poly.chebyshev_t


def dense(rng: Random, degree: int, bits: int = 32) -> fmpz_poly:
    return fmpz_poly(families.dense(rng, degree, bits))


def pair(rng: Random, degree: int, bits: int = 32) -> Values:
    return dense(rng, degree, bits), dense(rng, degree, bits)


def product(rng: Random, count: int, degree: int, bits: int = 32) -> fmpz_poly:
    return fmpz_poly(families.product(rng, degree, bits, [1] * count))


def multiple(rng: Random, degree: int, bits: int = 32) -> tuple[fmpz_poly, fmpz_poly]:
    """A product, and one of its two factors."""
    factor = dense(rng, degree, bits)
    return factor * dense(rng, degree, bits), factor


def near_multiple(rng: Random, degree: int) -> Values:
    whole, factor = multiple(rng, degree)
    return whole + dense(rng, degree - 1), factor


def shared_factor(rng: Random, degree: int, bits: int = 32) -> Values:
    whole, factor = multiple(rng, degree, bits)
    return whole, factor * dense(rng, degree, bits)


OPERANDS: dict[str, tuple[str, Callable[[Random], Values]]] = {
    "variations-20": ("chain_variations", lambda r: (dense(r, 20), fmpq(1, 3))),
    "variations-100": ("chain_variations", lambda r: (dense(r, 100), fmpq(r.getrandbits(53), 2**53))),
    "primitive-chebyshev-200": ("chain_new", lambda r: (chebyshev(200),)),
    "primitive-random-60": ("chain_new", lambda r: (dense(r, 60),)),
    "pairs-300": ("count_complex_pairs", lambda r: (dense(r, 300),)),
    "all-real-laguerre-200": ("all_roots_real", lambda r: (fmpz_poly(families.laguerre(200)),)),
    "rational-chebyshev-600": ("rational_roots", lambda r: (chebyshev(600),)),
    "rational-wilkinson-100": ("rational_roots", lambda r: (fmpz_poly(families.wilkinson(100)),)),
    "rational-50-of-100": ("rational_roots", lambda r: (product(r, 50, 1) * dense(r, 50),)),
    "divide-exact-2000": ("poly_div_rem", lambda r: multiple(r, 2000)),
    "divide-nearly-exact-2000": ("poly_div_rem", lambda r: near_multiple(r, 2000)),
    "divide-linear-20000": ("poly_div_rem", lambda r: (dense(r, 20000) * (3 * X - 1), 3 * X - 1)),
    "divide-100": ("poly_div_rem", lambda r: (dense(r, 200), dense(r, 100))),
    "divide-chebyshev-1000": ("poly_div_rem", lambda r: (chebyshev(1000), chebyshev(399))),
    "add-1000": ("poly_add", lambda r: pair(r, 1000)),
    "multiply-1000": ("poly_mul", lambda r: pair(r, 1000)),
    "multiply-30": ("poly_mul", lambda r: pair(r, 30, 100)),
    "multiply-5000": ("poly_mul", lambda r: pair(r, 5000, 200)),
    "power-20-to-50": ("poly_pow", lambda r: (dense(r, 20), 50)),
    "compose-50-of-20": ("poly_compose", lambda r: (dense(r, 50), dense(r, 20))),
    "shift-1000": ("poly_shift", lambda r: (dense(r, 1000), fmpq(7, 3))),
    "value-10000": ("poly_eval", lambda r: (dense(r, 10000), fmpq(7, 3))),
    "gcd-500": ("poly_gcd", lambda r: shared_factor(r, 500)),
    "gcd-3-wide": ("poly_gcd", lambda r: shared_factor(r, 3, 100000)),
    "resultant-200": ("poly_resultant", lambda r: pair(r, 200)),
    "resultant-14-wide": ("poly_resultant", lambda r: pair(r, 14, 30000)),
    "resultant-2000-by-2": ("poly_resultant", lambda r: (dense(r, 2000), dense(r, 2))),
    "discriminant-6": ("poly_discriminant", lambda r: (dense(r, 6, 1000),)),
    "factor-3-wide": ("factor", lambda r: (dense(r, 2, 100000) * dense(r, 1, 100000),)),
    "factor-6-wide": ("poly_factor", lambda r: (product(r, 2, 3, 30000),)),
    "factor-irreducible-20-wide": ("poly_factor", lambda r: (dense(r, 20, 30000),)),
    "factor-3": ("factor", lambda r: tuple(dense(r, 2) * dense(r, 1) for _ in range(200))),
    "factor-cyclotomic-840": ("factor", lambda r: ((X**840 - 1) * (X + 2),)),
    "count-shifted-2000": ("count", lambda r: ((X + 1) ** 2000 - 1,)),
    "count-trinomial-500000": ("count", lambda r: (fmpz_poly([499999, -500000] + [0] * 499998 + [1]),)),
    "double-root-3": ("isolate", lambda r: tuple(dense(r, 1) ** 2 * dense(r, 1) for _ in range(200))),
    "squared-binomial-200": ("isolate", lambda r: ((X**100 - 1) ** 2 * (X - 3),)),
    "cluster-at-2^32": ("isolate", lambda r: tuple(dense(r, 8, 8)(X - 2**32) for _ in range(50))),
}
