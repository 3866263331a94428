#!/usr/bin/env python3
"""Races the operations and the inputs that race.py leaves out, against FLINT and PARI, on one thread.

Each library runs in a child process, on inputs that are built outside the clock. The lead is the time of the
faster peer over libsturm's. The run fails if an answer differs from a peer's, or no peer gives one.
"""

import argparse
import hashlib
import os
import random
import signal
import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from peers import NAMES, ROUTES, install_peers
from race import Case, build, race, shared_library
from report import Row, duration, figure, mean_lead, table

if TYPE_CHECKING:
    from calls import Call, Values

JOB = "operations"
# A time is the best of this many calls, or of as many as fill this many seconds.
CALLS, SECONDS = 200, 0.2
# Finding FLINT's answer, and reading any answer back, may take this many times the cap.
CHECKING = 10
Outcome = tuple[float, str | None]  # seconds, and a digest of the answer


def measure(call: "Call", cap: float) -> str:
    """The process ends if a call passes the cap."""
    times: list[float] = []
    while sum(times) < SECONDS and len(times) < CALLS:
        signal.setitimer(signal.ITIMER_PROF, cap)
        start = time.perf_counter()
        call.run()
        times.append(time.perf_counter() - start)
    signal.setitimer(signal.ITIMER_PROF, CHECKING * cap)
    if call.answer is None:
        return repr(min(times))
    text = ";".join(",".join(map(str, numbers)) for numbers in call.answer())
    return f"{min(times)!r} {hashlib.sha256(text.encode()).hexdigest()}"


def in_child(prepare: Callable[[], "Call | None"], cap: float) -> Outcome:
    """The time is infinite if the library has no such call, or it passes the cap."""
    reader, writer = os.pipe()
    if not (child := os.fork()):
        try:
            if call := prepare():
                os.write(writer, measure(call, cap).encode())
        except BaseException:
            traceback.print_exc()
            os._exit(1)
        os._exit(0)
    os.close(writer)
    with os.fdopen(reader) as pipe:
        seconds, _, digest = pipe.read().partition(" ")
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if status not in (0, -signal.SIGPROF):
        sys.exit(f"a child process ended with status {status}")
    return float(seconds or "inf"), digest or None


def race_call(name: str, operation: str, values: "Values", library: Path, cap: float) -> Row:
    from calls import Sturm, flint_call, pari_call

    flint = in_child(partial(flint_call, operation, values), CHECKING * cap)
    pari = in_child(partial(pari_call, operation, values), min(cap, 2 * flint[0] + 0.1))
    ours, answer = in_child(lambda: Sturm(library).call(operation, values), cap)
    if answer is None:
        sys.exit(f"{name}: libsturm passes the cap")
    answers = {digest for _, digest in (flint, pari) if digest}
    if answers != {answer}:
        sys.exit(
            f"{name}: {'the answer differs from that of a peer' if answers else 'no peer gives an answer'}"
        )
    theirs, peer = min((flint[0], "FLINT"), (pari[0], "PARI"))
    row = Row(JOB, name, peer if theirs < cap else NAMES["none"], min(theirs, cap), ours)
    print(row, file=sys.stderr, flush=True)
    return row


def race_job(name: str, job: str, values: "Values", library: Path, cap: float) -> Row:
    """One of race.py's jobs, on other polynomials."""
    from families import ints

    polys = [ints(p) for p in values]
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "polys"
        file.write_text("".join(" ".join(map(str, p)) + "\n" for p in polys))
        return race(Case(job, name, polys, file), library, cap)


def rows(prefixes: Iterable[str], library: Path, cap: float, seed: int = 1) -> list[Row]:
    """The rows whose names start with one of the prefixes, or all."""
    install_peers()
    from operands import OPERANDS

    wanted = tuple(prefixes)
    for prefix in wanted:
        if not any(name.startswith(prefix) for name in OPERANDS):
            sys.exit(f"nothing matches {prefix}")
    found = []
    for name, (operation, make) in OPERANDS.items():
        if name.startswith(wanted or ""):
            run = race_job if operation in ROUTES else race_call
            found.append(run(name, operation, make(random.Random(f"{seed} {name}")), library, cap))
    return found


def operations_table(found: list[Row]) -> str:
    lines = [[row.name, duration(row.ours), f"{figure(row.lead)} {row.peer}"] for row in found]
    mean = ["**geometric mean**", "", f"**{figure(mean_lead(found))}**"]
    return table(["operation", "time", "lead over"], [*lines, mean])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("prefixes", nargs="*", metavar="NAME-PREFIX")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cap", type=float, default=10, help="the seconds allowed to one call")
    parser.add_argument("--library", type=shared_library, help="a libsturm.so in place of a fresh build")
    args = parser.parse_args()
    print(operations_table(rows(args.prefixes, args.library or build(), args.cap, args.seed)))


if __name__ == "__main__":
    main()
