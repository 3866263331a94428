"""How libsturm, FLINT and PARI each do one operation, and how its answer is read."""

import ctypes as c
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from flint import fmpq, fmpq_poly, fmpz_poly
from peers import CACHE, LIBRARIES

Value = fmpz_poly | fmpq | int
Values = tuple[Value, ...]
CHAIN_SYLVESTER, CHAIN_PRIMITIVE = 0, 2


@dataclass(frozen=True)
class Call:
    """`run` is timed. `answer` runs again, for lists of numbers that all the libraries must agree on."""

    run: Callable[[], object]
    answer: Callable[[], list[list[Any]]] | None


def factor_lists(content: Any, factors: Iterable[tuple[list[Any], int]]) -> list[list[Any]]:
    return [[content], *sorted([times, *coeffs] for coeffs, times in factors)]


class Sturm:
    """Each operation is the C function of its name. It gives this kind of result, or these kinds."""

    RESULTS = {
        "poly_div_rem": ["poly", "poly"],
        "poly_eval": ["real"],
        "poly_resultant": ["real"],
        "poly_discriminant": ["real"],
        "poly_factor": ["factors"],
        "poly_squarefree": ["factors"],
        "rational_roots": ["roots"],
        "chain_new": ["chain"],
        "chain_variations": ["count"],
        "count_complex_pairs": ["count"],
        "all_roots_real": ["flag"],
    }
    SCALARS: dict[str, Any] = {"count": c.c_size_t, "flag": c.c_int32}
    LAST_ARGUMENTS: dict[str, tuple[int | None, ...]] = {
        "rational_roots": (None, None, 0),
        "chain_new": (CHAIN_PRIMITIVE,),
    }

    def __init__(self, library: Path) -> None:
        self.lib = c.CDLL(str(library))

    def get(self, name: str, *args: object, kind: Any = c.c_void_p) -> Any:
        result = kind()
        if getattr(self.lib, f"sturm_{name}")(None, *args, c.byref(result)):
            raise RuntimeError(f"sturm_{name} failed")
        return result

    def load(self, value: Value) -> object:
        if isinstance(value, int):
            return c.c_uint64(value)
        if isinstance(value, fmpq):
            return self.get("real_parse", str(value).encode())
        texts = [str(k).encode() for k in value.coeffs()]
        return self.get("poly_from_strings", (c.c_char_p * len(texts))(*texts), c.c_size_t(len(texts)))

    def number(self, real: c.c_void_p) -> fmpq:
        return fmpq(self.get("real_to_string", real, kind=c.c_char_p).value.decode())

    def coeffs(self, poly: c.c_void_p) -> list[fmpq]:
        powers = range(self.lib.sturm_poly_degree(poly) + 1)
        return [self.number(self.get("poly_coeff", poly, c.c_size_t(i))) for i in powers]

    def read(self, kind: str, result: Any) -> list[list[Any]]:
        if kind in self.SCALARS:
            return [[result.value]]
        if kind in ("poly", "real"):
            return [self.coeffs(result) if kind == "poly" else [self.number(result)]]
        places = [c.c_size_t(i) for i in range(getattr(self.lib, f"sturm_{kind}_len")(result))]
        items = [self.get(f"{kind}_get", result, i) for i in places]
        if kind == "chain":
            return [self.coeffs(member) for member in items]
        times = [self.get(f"{kind}_multiplicity", result, i, kind=c.c_size_t).value for i in places]
        if kind == "roots":
            return [[self.number(root), k] for root, k in zip(items, times, strict=True)]
        content = self.number(self.get("factors_content", result))
        return factor_lists(content, zip(map(self.coeffs, items), times, strict=True))

    def call(self, operation: str, values: Values) -> Call:
        args = [self.load(value) for value in values]
        if operation == "chain_variations":
            args[0] = self.get("chain_new", args[0], CHAIN_SYLVESTER)
        kinds = self.RESULTS.get(operation, ["poly"])
        results = [self.SCALARS.get(kind, c.c_void_p)() for kind in kinds]
        pairs = list(zip(kinds, results, strict=True))
        frees = [
            (getattr(self.lib, f"sturm_{k}_free"), result) for k, result in pairs if k not in self.SCALARS
        ]
        function = getattr(self.lib, f"sturm_{operation}")
        args = [None, *args, *self.LAST_ARGUMENTS.get(operation, ()), *map(c.byref, results)]

        def run(then_free: bool = True) -> None:
            if function(*args):
                raise RuntimeError(f"sturm_{operation} failed")
            for free, result in frees if then_free else ():
                free(result)

        def answer() -> list[list[Any]]:
            run(then_free=False)
            return [numbers for kind, result in pairs for numbers in self.read(kind, result)]

        return Call(run, answer)


def primitive_chain(p: fmpz_poly) -> list[fmpz_poly]:
    """P, P′, and the negated remainders, each over its content."""
    chain = [member // member.content() for member in (p, p.derivative())]
    while remainder := (-(fmpq_poly(chain[-2]) % fmpq_poly(chain[-1]))).numer():
        chain.append(remainder // remainder.content())
    return chain


def variations(members: list[fmpz_poly], x: fmpq) -> int:
    signs = [value > 0 for member in members if (value := member(x))]
    return sum(a != b for a, b in zip(signs, signs[1:], strict=False))


def flint_call(operation: str, values: Values) -> Call | None:
    p: Any = values[0]
    q: Any = values[-1]
    a, b = fmpq_poly(p), fmpq_poly([q, 1] if operation == "poly_shift" else q)
    members = primitive_chain(p) if operation == "chain_variations" else []

    def polys(*results: Any) -> list[list[Any]]:
        return [result.coeffs() for result in results]

    def number(result: Any) -> list[list[Any]]:
        return [[result]]

    def factors(result: Any) -> list[list[Any]]:
        return factor_lists(result[0], ((factor.coeffs(), times) for factor, times in result[1]))

    routes: dict[str, tuple[Callable[[], Any], Callable[[Any], list[list[Any]]]]] = {
        "poly_add": (lambda: p + q, polys),
        "poly_mul": (lambda: p * q, polys),
        "poly_pow": (lambda: p**q, polys),
        "poly_scale": (lambda: a * q, polys),
        "poly_derivative": (lambda: p.derivative(), polys),
        "poly_compose": (lambda: p(q), polys),
        "poly_shift": (lambda: a(b), polys),
        "poly_eval": (lambda: p(q), number),
        "poly_div_rem": (lambda: divmod(a, b), lambda pair: polys(*pair)),
        "poly_gcd": (lambda: p.gcd(q), lambda gcd: polys(fmpq_poly(gcd) / gcd.leading_coefficient())),
        "poly_resultant": (lambda: p.resultant(q), number),
        "poly_discriminant": (lambda: p.discriminant(), number),
        "poly_factor": (lambda: p.factor(), factors),
        "poly_squarefree": (lambda: p.factor_squarefree(), factors),
        "rational_roots": (lambda: a.roots(), lambda roots: sorted(map(list, roots))),
        "chain_new": (lambda: primitive_chain(p), lambda chain: polys(*chain)),
        "chain_variations": (lambda: variations(members, q), number),
    }
    if operation not in routes:
        return None
    run, read = routes[operation]
    return Call(run, lambda: read(run()))


# For each operation on f and g: what PARI is timed on, and for a count, that count in terms of its result r.
GP = {
    "poly_div_rem": ("divrem(f,g)", None),
    "poly_gcd": ("gcd(f,g)", None),
    "poly_resultant": ("polresultant(f,g)", None),
    "poly_discriminant": ("poldisc(f)", None),
    "poly_factor": ("factor(f)", None),
    "rational_roots": ("nfroots(,f)", None),
    "count_complex_pairs": ("polsturm(f)", "(poldegree(f)-r)/2"),
    "all_roots_real": ("polsturm(f)", "r==poldegree(f)"),
}


def pari_call(operation: str, values: Values) -> Call | None:
    if operation not in GP:
        return None
    pari = c.CDLL(str(next(CACHE.glob(LIBRARIES["pari"]))))
    # A stack of 4 GiB, primes up to 2^20, and INIT_DFTm.
    pari.pari_init_opts(c.c_size_t(4 << 30), c.c_ulong(1 << 20), c.c_ulong(4))
    pari.gp_read_str.restype, pari.gtolong.restype = c.c_void_p, c.c_long
    pari.gp_read_str(b"default(nbthreads,1)")
    for name, value in zip("fg", map(fmpz_poly, values), strict=False):
        pari.gp_read_str(f"{name}=Polrev([{','.join(hex(int(k)) for k in value.coeffs())}]);".encode())
    timed, count = GP[operation]
    command = f"r={timed};".encode()

    def answer() -> list[list[Any]]:
        return [[pari.gtolong(c.c_void_p(pari.gp_read_str(f"{count}".encode())))]]

    return Call(lambda: pari.gp_read_str(command), answer if count else None)
