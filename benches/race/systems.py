#!/usr/bin/env python3
"""Races libsturm in several variables: one thread each, on the same input.

system: every real solution as doubles, against msolve, which is not charged for starting up.
resultant: eliminating y, against FLINT. Reading the input is outside our clock and FLINT's.

The run fails if an answer differs. Resultants are compared exactly, and solutions with msolve's intervals.
"""

import argparse
import ctypes as c
import itertools
import math
import random
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import TypeVar

from peers import CACHE, install_peers
from race import build, shared_library

install_peers()
from flint import fmpz_mpoly, fmpz_mpoly_ctx, fmpz_poly  # noqa: E402

T = TypeVar("T")
System = list[fmpz_mpoly]
Box = list[tuple[Fraction, Fraction]]
X, Y = fmpz_mpoly_ctx.get(("x", "y"), "lex").gens()
REPEAT_SECONDS = 0.3


def dense(rng: random.Random, degree: int, bits: int = 10, names: str = "xy") -> fmpz_mpoly:
    powers = (each for each in itertools.product(range(degree + 1), repeat=len(names)) if sum(each) <= degree)
    terms = {each: rng.choice((-1, 1)) * rng.randrange(1, 1 << bits) for each in powers}
    return fmpz_mpoly_ctx.get(tuple(names), "lex").from_dict(terms)


def chebyshev(n: int, of: fmpz_mpoly) -> fmpz_mpoly:
    return sum(int(k) * of**i for i, k in enumerate(fmpz_poly.chebyshev_t(n).coeffs()))


def with_slope(f: fmpz_mpoly) -> System:
    """Its solutions are the curve's vertical tangents and singular points."""
    return [f, f.derivative("y")]


def touching(rng: random.Random, degree: int) -> System:
    f = dense(rng, degree)
    return [f, f + dense(rng, degree // 2) ** 2]


PAIRS: dict[str, Callable[[random.Random], System]] = {
    "dense-5": lambda r: [dense(r, 5), dense(r, 5)],
    "dense-10": lambda r: [dense(r, 10), dense(r, 10)],
    "dense-20": lambda r: [dense(r, 20), dense(r, 20)],
    "dense-6-wide": lambda r: [dense(r, 6, 256), dense(r, 6, 256)],
    "tangents-12": lambda r: with_slope(dense(r, 12)),
    "crossings-3x4": lambda r: with_slope(dense(r, 4) * dense(r, 4) * dense(r, 4)),
    "touching-10": lambda r: touching(r, 10),
    "symmetric-12": lambda r: [dense(r, 6).compose(X**2, Y**2) for _ in range(2)],
    "all-real-13": lambda r: [
        2 * chebyshev(13, X) - chebyshev(12, Y),
        chebyshev(12, X) + 3 * chebyshev(13, Y),
    ],
}
SPACES: dict[str, Callable[[random.Random], System]] = {
    "3-quadrics": lambda r: [dense(r, 2, 7, "xyz") for _ in range(3)],
    "3-cubics": lambda r: [dense(r, 3, 7, "xyz") for _ in range(3)],
    "3-quartics": lambda r: [dense(r, 4, 7, "xyz") for _ in range(3)],
    "5-quadrics": lambda r: [dense(r, 2, 7, "vwxyz") for _ in range(5)],
}
JOBS = {"system": PAIRS | SPACES, "resultant": PAIRS}


def best_of(run: Callable[[], T]) -> tuple[float, T]:
    best, end = math.inf, time.perf_counter() + REPEAT_SECONDS
    while True:
        start = time.perf_counter()
        answer = run()
        best = min(best, time.perf_counter() - start)
        if time.perf_counter() > end:
            return best, answer


def run_msolve(system: System) -> tuple[float, list[Box]]:
    names = system[0].context().names()
    with tempfile.TemporaryDirectory() as folder:
        source, answer = Path(folder, "in"), Path(folder, "out")
        source.write_text(
            ",".join(names) + "\n0\n" + ",\n".join(str(f).replace(" ", "") for f in system) + "\n"
        )
        command = [CACHE / "sage_wheels/bin/msolve", "-p", "53", "-f", source, "-o", answer]
        seconds, _ = best_of(lambda: subprocess.run(command, check=True, capture_output=True))
        pairs = re.findall(r"\[([^][]+),([^][]+)\]", answer.read_text())

    def number(text: str) -> Fraction:
        numer, _, power = text.replace(" ", "").partition("/2^")
        return Fraction(int(numer), 2 ** int(power or 0))

    sides = [(number(lo), number(hi)) for lo, hi in pairs]
    return seconds, [sides[i : i + len(names)] for i in range(0, len(sides), len(names))]


class Sturm:
    def __init__(self, library: Path) -> None:
        self.lib = c.CDLL(str(library))
        self.lib.sturm_points_len.restype = c.c_size_t

    def call(self, name: str, *args: object, out: type = c.c_void_p) -> c.c_void_p:
        result = out()
        if status := getattr(self.lib, f"sturm_{name}")(None, *args, c.byref(result)):
            sys.exit(f"sturm_{name} fails with status {status}")
        return result

    def read(self, f: fmpz_mpoly) -> c.c_void_p:
        names = [name.encode() for name in f.context().names()]
        return self.call(
            "mpoly_parse", str(f).encode(), (c.c_char_p * len(names))(*names), c.c_size_t(len(names))
        )

    def solve(self, equations: list[c.c_void_p]) -> list[list[float]]:
        points = self.call(
            "solve_system", (c.c_void_p * len(equations))(*equations), c.c_size_t(len(equations))
        )

        def double(i: int, variable: int) -> float:
            x = self.call("points_get", points, c.c_size_t(i), c.c_size_t(variable))
            value = self.call("real_to_f64", x, out=c.c_double).value
            self.lib.sturm_real_free(x)
            return value

        found = [
            [double(i, k) for k in range(len(equations))] for i in range(self.lib.sturm_points_len(points))
        ]
        self.lib.sturm_points_free(points)
        return found


def holds(box: Box, point: list[float]) -> bool:
    return all(
        lo - Fraction(math.ulp(x)) <= x <= hi + Fraction(math.ulp(x))
        for (lo, hi), x in zip(box, point, strict=True)
    )


def race_system(sturm: Sturm, system: System) -> tuple[float, float, bool]:
    theirs, boxes = run_msolve(system)
    theirs = max(theirs - run_msolve([X - 1, Y - 1])[0], theirs / 10)
    equations = [sturm.read(f) for f in system]
    ours, points = best_of(lambda: sturm.solve(equations))
    agree = len(points) == len(boxes) and all(any(holds(box, point) for point in points) for box in boxes)
    return theirs, ours, agree


def race_resultant(sturm: Sturm, system: System) -> tuple[float, float, bool]:
    theirs, expected = best_of(lambda: system[0].resultant(system[1], "y"))
    arguments = ("mpoly_resultant", *map(sturm.read, system), c.c_size_t(1))
    ours, _ = best_of(lambda: sturm.lib.sturm_mpoly_free(sturm.call(*arguments)))
    equal = sturm.call("mpoly_equal", sturm.call(*arguments), sturm.read(expected), out=c.c_int32)
    return theirs, ours, equal.value == 1


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("jobs", nargs="*", default=list(JOBS), metavar="JOB[:NAME-PREFIX]")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--library", type=shared_library, help="a libsturm.so in place of a fresh build")
    args = parser.parse_args()
    sturm = Sturm(args.library or build())
    print("| job | family | libsturm, ms | peer, ms | lead |\n|---|---|--:|--:|--:|")
    for pattern in args.jobs:
        job, _, prefix = pattern.partition(":")
        names = [name for name in JOBS.get(job, {}) if name.startswith(prefix)]
        if not names:
            sys.exit(f"nothing matches {pattern}")
        peer, race = ("msolve", race_system) if job == "system" else ("FLINT", race_resultant)
        for name in names:
            theirs, ours, agree = race(sturm, JOBS[job][name](random.Random(f"{args.seed} {name}")))
            if not agree:
                sys.exit(f"{job} {name}: libsturm and {peer} disagree")
            print(
                f"| {job} | {name} | {1e3 * ours:.3f} | {1e3 * theirs:.3f} {peer} | {theirs / ours:.2f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
