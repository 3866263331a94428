#!/usr/bin/env python3
"""Races libsturm against FLINT, PARI, msolve and MPSolve: one thread each, on the same input.

Jobs: isolate, doubles, count, digits, chain, factor, complex, isolate-more, doubles-more, complex-more and
isolate-close. All run by default.

The lead is the time of the fastest route through any peer over libsturm's time. Every doubt goes to the
peer: one that runs past the cap counts at the cap, and a command is not charged for starting up.
The run fails if an answer is wrong. MPSolve is Debian's package mpsolve; the rest install themselves.

With --against, the only rival is another build of libsturm, and the two take turns on each row.
"""

import argparse
import random
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from peers import install_peers, time_library, time_peers
from report import Row, comparison, summary, tables

PROJECT = Path(__file__).resolve().parents[2]
# Each turn is a new process, so that no build keeps a lucky layout of memory.
TURNS, TURN_SECONDS = 8, 0.06


@dataclass(frozen=True)
class Case:
    job: str
    name: str
    polys: list[list[int]]
    file: Path

    @property
    def task(self) -> str:
        return self.job.partition("-")[0]

    def row(self, peer: str, theirs: float, ours: float) -> Row:
        row = Row(self.job, self.name, peer, theirs / len(self.polys), ours / len(self.polys))
        print(row, file=sys.stderr, flush=True)
        return row


def cases(wanted: Iterable[str], seed: int = 1) -> Iterator[Case]:
    """The cases that match each JOB[:NAME-PREFIX], or all. A case's file lasts until the next is made."""
    install_peers()
    from families import CASES

    chosen = []
    for pattern in wanted or CASES:
        job, _, prefix = pattern.partition(":")
        names = [name for name in CASES.get(job, {}) if name.startswith(prefix)]
        if not names:
            sys.exit(f"nothing matches {pattern}")
        chosen += [(job, name) for name in names]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "polys"
        for job, name in chosen:
            polys = CASES[job][name](random.Random(f"{seed} {name}"))
            file.write_text("".join(" ".join(map(str, p)) + "\n" for p in polys))
            yield Case(job, name, polys, file)


def build() -> Path:
    """Makes a release build, and returns its shared library."""
    target = PROJECT / "target"
    subprocess.run(["cargo", "build", "--release", "--target-dir", target], cwd=PROJECT, check=True)
    return target / "release" / "libsturm.so"


def race(case: Case, library: Path, cap: float) -> Row:
    """The command beside the library gives the roots that are checked."""
    from verify import check_complex_roots, check_roots

    peer, theirs, answers = time_peers(case.task, case.polys, case.file, cap)
    ours, answer = time_library("sturm", library, case.task, case.file, cap)
    if answer is None or answers - {answer, None}:
        sys.exit(f"{case.job} {case.name}: libsturm answers {answer}, and the peers {answers - {None}}")
    if case.task in ("doubles", "digits"):
        check_roots(library.with_name("sturm"), case.polys, digits=1000 if case.task == "digits" else 17)
    if case.task == "complex":
        check_complex_roots(library.with_name("sturm"), case.polys)
    return case.row(peer, theirs, ours)


def take_turns(case: Case, library: Path, other: Path, cap: float) -> Row:
    best, answers = [cap, cap], set()
    for turn in range(TURNS):
        for side in (0, 1) if turn % 2 else (1, 0):
            path = (other, library)[side]
            seconds, answer = time_library("sturm", path, case.task, case.file, cap, TURN_SECONDS)
            best[side] = min(best[side], seconds)
            answers.add(answer)
    if len(answers) > 1 or None in answers:
        sys.exit(f"{case.job} {case.name}: the builds answer {answers}, where None is a run past the cap")
    return case.row("other", *best)


def shared_library(text: str) -> Path:
    if not Path(text).is_file():
        raise argparse.ArgumentTypeError(f"{text} is not a file")
    return Path(text).resolve()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("jobs", nargs="*", metavar="JOB[:NAME-PREFIX]")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cap", type=float, default=10, help="the seconds allowed to one run")
    parser.add_argument("--library", type=shared_library, help="a libsturm.so in place of a fresh build")
    parser.add_argument("--against", type=shared_library, help="a libsturm.so in place of the peers")
    args = parser.parse_args()
    library, chosen = args.library or build(), cases(args.jobs, args.seed)
    if args.against:
        print(comparison([take_turns(case, library, args.against, args.cap) for case in chosen]))
        return
    if not shutil.which("mpsolve"):
        print("mpsolve is not installed: racing without it", file=sys.stderr)
    rows = [race(case, library, args.cap) for case in chosen]
    print(summary(rows), tables(rows), sep="\n\n")


if __name__ == "__main__":
    main()
