#!/usr/bin/env python3
"""Races libsturm against FLINT, PARI, msolve and MPSolve: one thread each, on the same input.

Jobs: isolate, doubles, count, digits, chain, factor, isolate-more and doubles-more; all by default.
The lead is the time of the fastest route through any peer over libsturm's time. Every doubt goes to the
peer: one that runs past the cap counts at the cap, and a command is not charged for starting up.
The run fails if an answer is wrong. MPSolve is Debian's package mpsolve; the rest install themselves.
"""

import argparse
import random
import subprocess
import sys
import tempfile
from pathlib import Path

from peers import install_peers, time_library, time_peers
from report import Row, chart, summary, tables

PROJECT = Path(__file__).resolve().parents[2]
RELEASE = PROJECT / "target" / "release"


def race(job: str, name: str, polys: list[list[int]], cap: float) -> Row:
    from verify import check_roots

    task = job.removesuffix("-more")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "polys"
        file.write_text("".join(" ".join(map(str, p)) + "\n" for p in polys))
        peer, theirs, answers = time_peers(task, polys, file, cap)
        ours, answer = time_library("sturm", RELEASE / "libsturm.so", task, file, cap)
    if answer is None or answers - {answer, None}:
        sys.exit(f"{job} {name}: libsturm answers {answer}, and the peers {answers - {None}}")
    if task in ("doubles", "digits"):
        check_roots(RELEASE / "sturm", polys, digits=1000 if task == "digits" else 17)
    return Row(job, name, peer, theirs / len(polys), ours / len(polys))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("jobs", nargs="*", metavar="JOB[:NAME-PREFIX]")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cap", type=float, default=10, help="the seconds allowed to one run")
    parser.add_argument("--chart", type=Path, help="where to draw the leads, as SVG")
    args = parser.parse_args()
    subprocess.run(["cargo", "build", "--release", "--target-dir", RELEASE.parent], cwd=PROJECT, check=True)
    install_peers()
    from families import CASES

    rows = []
    for wanted in args.jobs or CASES:
        job, _, prefix = wanted.partition(":")
        names = [name for name in CASES.get(job, {}) if name.startswith(prefix)]
        if not names:
            parser.error(f"nothing matches {wanted}")
        for name in names:
            rows.append(race(job, name, CASES[job][name](random.Random(f"{args.seed} {name}")), args.cap))
            print(rows[-1], file=sys.stderr, flush=True)
    print(summary(rows), tables(rows), sep="\n\n")
    if args.chart:
        args.chart.write_text(chart([row for row in rows if row.job in ("isolate", "doubles", "count")]))


if __name__ == "__main__":
    main()
