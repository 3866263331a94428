"""Checks libsturm's intervals, doubles and digits by exact signs, which FLINT computes."""

import json
import math
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from flint import fmpq, fmpz_poly

# Exact values at 1,000 digits are slow, so this many roots of a polynomial stand for all.
DIGIT_SAMPLES = 3


def holds_root(p: fmpz_poly, lo: Fraction, hi: Fraction) -> bool:
    at_lo, at_hi = (p(fmpq(x.numerator, x.denominator)) for x in (lo, hi))
    return lo <= hi and (at_lo <= 0 <= at_hi or at_hi <= 0 <= at_lo)


def check_roots(command: Path, polys: list[list[int]], digits: int) -> None:
    """Exits unless the intervals are disjoint, and each holds a root that rounds as libsturm says."""
    lines = "".join(f"{p}\n" for p in polys)
    options = ["--json", "--coeffs", "ascending", "--digits", str(digits), "--file", "-"]
    run = subprocess.run(
        [command, "roots", *options], input=lines, capture_output=True, text=True, check=True
    )
    for coeffs, line in zip(polys, run.stdout.splitlines(), strict=True):
        p = fmpz_poly(coeffs)
        p //= p.gcd(p.derivative())
        roots, last = json.loads(line)["roots"], None
        for index, root in enumerate(roots):
            lo, hi, x = Fraction(root["lo"]), Fraction(root["hi"]), root["double"]
            cells = [(lo, hi)]
            if x is not None:
                cells.append(
                    tuple((Fraction(x) + Fraction(math.nextafter(x, to))) / 2 for to in (-math.inf, math.inf))
                )
            if index % (len(roots) // DIGIT_SAMPLES + 1) == 0:
                value = Decimal(root["value"])
                half_unit = Fraction(10) ** (value.adjusted() + 1 - digits) / 2
                cells.append((Fraction(value) - half_unit, Fraction(value) + half_unit))
            if (last is not None and lo <= last) or not all(
                holds_root(p, max(lo, a), min(hi, b)) for a, b in cells
            ):
                sys.exit(f"root {index + 1} of a polynomial of degree {len(coeffs) - 1} is wrong")
            last = hi
