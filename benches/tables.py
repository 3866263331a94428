#!/usr/bin/env python3
"""Runs the benchmarks on this machine, and rewrites docs/performance.md, docs/leads.svg and the README.

A section's figures stand between the lines `<!-- begin NAME -->` and `<!-- end NAME -->`, and are written as
soon as it ends. If the page names another machine, all its figures are removed first, so that none are mixed.
The exit status is 1 if a benchmark fails, as each does on a wrong answer.
"""

import argparse
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent / "race"))

import operations
from peers import CACHE, install_peers, install_wheels
from race import PROJECT, cases, race
from report import Row, by_job, chart, figure, mean_lead, table, tables

RELEASE = PROJECT / "target" / "release"
PAGES = ("README.md", "docs/performance.md")
CHART = "docs/leads.svg"
CAP_SECONDS = 3
Z3_FOLDER, Z3_WHEEL = CACHE / "z3", "z3-solver==5.5.0.0"
HEADLINES = {"isolate": "isolate the real roots", "doubles": "round them to doubles", "count": "count them"}


@dataclass(frozen=True)
class Run:
    """Where the pages are, and whether to measure only enough to show that each section works."""

    root: Path
    is_quick: bool

    def read(self, name: str) -> str:
        return "".join(text for page in PAGES for _, text, _ in block(name).findall(self.text(page)))

    def write(self, name: str, figures: str) -> None:
        assert self.read(name), f"no page has a block named {name}"
        for page in PAGES:
            text = block(name).sub(
                lambda found: f"{found[1]}\n{figures.strip()}\n\n{found[3]}", self.text(page)
            )
            (self.root / page).write_text(text, encoding="utf-8")

    def text(self, page: str) -> str:
        return (self.root / page).read_text(encoding="utf-8")


def block(name: str) -> re.Pattern[str]:
    return re.compile(f"(<!-- begin {name} -->\n)(.*?)(<!-- end {name} -->)", re.S)


def output(*command: str | Path, cwd: Path = PROJECT, allowed: int = 0, **environment: str) -> str:
    done = subprocess.run(
        command,
        cwd=cwd,
        env=os.environ | environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        text=True,
    )
    if done.returncode not in (0, allowed):
        sys.exit(f"{done.stdout}{' '.join(map(str, command))}: exit status {done.returncode}")
    return done.stdout


def table_in(printed: str) -> str:
    lines = [line for line in printed.splitlines() if line.startswith("|")]
    if len(lines) < 3:
        sys.exit(f"there is no table in:\n{printed}")
    return "\n".join(lines)


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo").read_text()
    flags = cpuinfo.split()
    model = re.search(r"model name\s*: (.*)", cpuinfo)
    design = re.search(r"currently ([\w-]+)", output("rustc", "--print", "target-cpus"))
    details = [design[1].replace("znver", "Zen ")] if design else []
    details += ["AVX-512"] if "avx512f" in flags else ["AVX2"] if "avx2" in flags else []
    kind = "a virtual machine" if "hypervisor" in flags else "a machine"
    return (
        f"Every figure is from {kind} with {os.cpu_count()} cores of "
        f"{model[1] if model else platform.machine()} "
        f"({', '.join(details)}),\n{platform.freedesktop_os_release()['PRETTY_NAME']} "
        f"and Rust {output('rustc', '--version').split()[1]}."
    )


def race_rows(jobs: list[str], run: Run) -> list[Row]:
    install_peers()
    from families import CASES

    wanted = [f"{job}:{next(iter(CASES[job]))}" for job in jobs] if run.is_quick else jobs
    return [race(case, RELEASE / "libsturm.so", CAP_SECONDS) for case in cases(wanted)]


def race_table(jobs: list[str], run: Run) -> str:
    return tables(race_rows(jobs, run))


def roots(run: Run) -> str:
    rows = race_rows(list(HEADLINES), run)
    jobs = by_job(rows)
    lines = [
        [HEADLINES[job], figure(mean_lead(named.values())), figure(min(row.lead for row in named.values()))]
        for job, named in jobs.items()
    ]
    run.write(
        "headline",
        f"Against the fastest of FLINT, PARI, msolve and MPSolve on each of {len(jobs['isolate'])} families "
        "of polynomials, on one thread:\n\n"
        + table(["job", "times faster, as a geometric mean", "on the worst family"], lines),
    )
    (run.root / CHART).write_text(chart(rows), encoding="utf-8")
    return f"![The lead on each family, for isolation, doubles and counts](leads.svg)\n\n{tables(rows)}"


def operations_race(run: Run) -> str:
    prefixes = ["divide-100", "double-root"] if run.is_quick else []
    return operations.operations_table(operations.rows(prefixes, RELEASE / "libsturm.so", CAP_SECONDS))


def cargo_bench(target: str, quick_argument: str, run: Run) -> str:
    arguments = [quick_argument] if run.is_quick else []
    return table_in(output("cargo", "bench", "--quiet", *target.split(), "--", *arguments))


def algebraic(run: Run) -> str:
    options = ["--library", RELEASE / "libsturm.a", "--rounds", "1" if run.is_quick else "3"]
    # Status 3 says that z3 won a row, which the table shows.
    return table_in(
        output(sys.executable, "benches/algebraic.py", *options, allowed=3, PYTHONPATH=str(Z3_FOLDER))
    )


def systems(run: Run) -> str:
    rows = ["system:dense-5", "resultant:dense-5"] if run.is_quick else []
    return table_in(
        output(sys.executable, "benches/race/systems.py", "--library", RELEASE / "libsturm.so", *rows)
    )


def gp(_: Run) -> str:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "examples").symlink_to(PROJECT / "examples")
        link = [f"-L{RELEASE}", f"-Wl,-rpath,{RELEASE}", "-lsturm", "-o", folder / "sturmgp.so"]
        output("cc", "-O2", "-shared", "-fPIC", "-Iinclude", "examples/pari/plugin.c", *link)
        printed = output(
            "gp", "-q", "-f", "-s", "1G", "examples/pari/compare.gp", cwd=folder, LD_LIBRARY_PATH=""
        )
    return f"With PARI/GP {output('gp', '--version-short').strip()}:\n\n{table_in(printed)}"


def complex_doubles(run: Run) -> str:
    with tempfile.TemporaryDirectory() as folder:
        program, libraries = Path(folder) / "complex", [RELEASE / "libsturm.a", "-lgsl", "-lgslcblas", "-lm"]
        output("cc", "-O2", "-Iinclude", "benches/complex.c", *libraries, "-o", program)
        return table_in(output(program, *(["4"] if run.is_quick else [])))


RACES: dict[str, Callable[[Run], str]] = {
    "roots": roots,
    "more-roots": partial(race_table, ["isolate-more", "doubles-more"]),
    "digits": partial(race_table, ["digits"]),
    "chain": partial(race_table, ["chain"]),
    "factor": partial(race_table, ["factor"]),
    "complex": partial(race_table, ["complex", "complex-more"]),
    "operations": operations_race,
    "close-races": partial(race_table, ["isolate-close"]),
}
SECTIONS: dict[str, Callable[[Run], str]] = RACES | {
    "scale": partial(cargo_bench, "--bench scale", "--quick"),
    "doubles": partial(cargo_bench, "--bench solve", "all real"),
    "complex-doubles": complex_doubles,
    "algebraic": algebraic,
    "numbers": partial(cargo_bench, "--bench numbers", "--quick"),
    "systems": systems,
    "gp": gp,
    "text": partial(cargo_bench, "--bench text", "--quick"),
    "guarantees": partial(cargo_bench, "--test guarantees", "digits/real_to_decimal"),
}


def prepare(names: list[str]) -> None:
    """Checks, installs and builds all that the sections need, before any of them takes its time."""
    missing = [tool for tool in ("cargo", "cc") if not shutil.which(tool)]
    if RACES.keys() & names and not shutil.which("mpsolve"):
        missing.append("mpsolve")
    if "gp" in names and not shutil.which("gp"):
        missing.append("pari-gp")
    if "gp" in names and "cc" not in missing:
        include = ["cc", "-E", "-include", "pari/pari.h", "-x", "c", os.devnull]
        missing += ["libpari-dev"] if subprocess.run(include, capture_output=True).returncode else []
    if "complex-doubles" in names and not shutil.which("gsl-config"):
        missing.append("libgsl-dev")
    if missing:
        sys.exit(f"Install these first (the names are Debian's): {' '.join(missing)}")
    if RACES.keys() & names:
        install_peers()
    if "algebraic" in names:
        install_wheels(Z3_FOLDER, (Z3_WHEEL,))
    # With a benchmark among its targets, Cargo picks the features, and so the build, of `cargo bench`.
    os.environ["CARGO_TARGET_DIR"] = str(RELEASE.parent)
    output(
        "cargo",
        "build",
        "--release",
        "--lib",
        "--bins",
        "--bench",
        "numbers",
        "--bench",
        "scale",
        "--bench",
        "solve",
        "--bench",
        "text",
    )


def quick_copy() -> Path:
    root = PROJECT / "target" / "tables"
    (root / "docs").mkdir(parents=True, exist_ok=True)
    for name in (*PAGES, CHART):
        shutil.copy(PROJECT / name, root / name)
    return root


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "sections", nargs="*", metavar="SECTION", help=f"all by default: {', '.join(SECTIONS)}"
    )
    parser.add_argument("--skip", action="append", default=[], choices=SECTIONS, metavar="SECTION")
    parser.add_argument(
        "--quick", action="store_true", help="run a few rows, and rewrite copies in target/tables"
    )
    args = parser.parse_args()
    if unknown := set(args.sections) - SECTIONS.keys():
        parser.error(f"no section is named {', '.join(unknown)}")
    names = [name for name in args.sections or SECTIONS if name not in args.skip]
    prepare(names)

    run, hardware = Run(quick_copy() if args.quick else PROJECT, args.quick), machine()
    if run.read("machine").strip() != hardware:
        run.write("machine", hardware)
        for name, section in ({name: name for name in SECTIONS} | {"headline": "roots"}).items():
            run.write(name, f"`benches/tables.py {section}` measures this.")
    failed = []
    for name in names:
        start = time.monotonic()
        try:
            run.write(name, SECTIONS[name](run))
        except (SystemExit, subprocess.SubprocessError) as error:
            print(error, file=sys.stderr)
            failed.append(name)
        outcome = "FAILED" if name in failed else "written"
        print(f"== {name}: {outcome} after {time.monotonic() - start:.0f} s", file=sys.stderr)
    if failed:
        sys.exit(f"These failed, and were not rewritten: {', '.join(failed)}")


if __name__ == "__main__":
    main()
