"""Checks libsturm's intervals, doubles and digits by exact signs and balls, which FLINT computes."""

import json
import math
import subprocess
import sys
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from flint import acb, acb_poly, arb, ctx, fmpq, fmpz_poly

# Exact values at 1,000 digits are slow, so this many roots of a polynomial stand for all.
DIGIT_SAMPLES = 3
BOX_SAMPLES = 20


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


def ball(x: Fraction) -> arb:
    return arb(fmpq(x.numerator, x.denominator))


def holds_complex_root(p: fmpz_poly, box: list[tuple[Fraction, Fraction]]) -> bool:
    """A root lies within n|P/P'| of any point. Newton's method makes that far less than the box's width."""
    width = max(hi - lo for lo, hi in box)
    if box[1] == (0, 0):
        return holds_root(p, *box[0])
    bits = max(end.denominator.bit_length() for ends in box for end in ends)
    with ctx.workprec(p.height_bits() + 3 * p.degree() + 16 * bits + 200):
        values, slopes, z = acb_poly(p), acb_poly(p.derivative()), acb(*(ball(lo) for lo, _ in box))
        for _ in range(5):
            z = (z - values(z) / slopes(z)).mid()
        reach = (p.degree() * abs(values(z) / slopes(z))).upper()
        # No ball proves that a part is exact, so a flat side gets a sliver of room.
        sides = [(lo, hi) if lo < hi else (lo - width / 2**60, hi + width / 2**60) for lo, hi in box]
        return all(
            ball(lo) <= x - reach and x + reach <= ball(hi)
            for x, (lo, hi) in zip((z.real, z.imag), sides, strict=True)
        )


def check_complex_roots(command: Path, polys: list[list[int]]) -> None:
    """Exits unless the multiplicities sum to the degree, and sampled boxes and doubles are right."""
    lines = "".join(f"{p}\n" for p in polys)
    options = ["--complex", "--json", "--coeffs", "ascending", "--file", "-"]
    run = subprocess.run(
        [command, "roots", *options], input=lines, capture_output=True, text=True, check=True
    )
    for coeffs, line in zip(polys, run.stdout.splitlines(), strict=True):
        p, roots = fmpz_poly(coeffs), json.loads(line)["roots"]
        is_right = sum(root["multiplicity"] for root in roots) == p.degree()
        p //= p.gcd(p.derivative())
        for root in roots[:: len(roots) // BOX_SAMPLES + 1]:
            box = [(Fraction(root[f"{part}_lo"]), Fraction(root[f"{part}_hi"])) for part in ("re", "im")]
            if box[1] == (0, 0) and root["re"] is not None:
                x = root["re"]
                below, above = (
                    Fraction(x) / 2 + Fraction(math.nextafter(x, to)) / 2 for to in (-math.inf, math.inf)
                )
                box[0] = (max(box[0][0], below), min(box[0][1], above))
            else:
                is_right &= all(
                    x is None or float(lo) == x == float(hi)
                    for x, (lo, hi) in zip((root["re"], root["im"]), box, strict=True)
                )
            is_right &= holds_complex_root(p, box)
        if not is_right or len(roots) != p.degree():
            sys.exit(f"the complex roots of a polynomial of degree {len(coeffs) - 1} are wrong")
