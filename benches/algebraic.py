#!/usr/bin/env python3
"""Times algebraic numbers against z3's, each through its C interface, and checks that the answers agree.

    pip install z3-solver && benches/algebraic.py

The exit status is 1 if an answer differs, and 3 if z3 is ahead on a row.
"""

import argparse
import importlib.util
import os
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("--library", type=Path, help="a libsturm.a to use in place of a fresh release build")
    parser.add_argument("--rounds", type=int, default=5, help="each time is the best of this many")
    args = parser.parse_args()

    package = importlib.util.find_spec("z3")
    if package is None or package.origin is None:
        parser.error("z3 is missing: pip install z3-solver")
    z3 = Path(package.origin).parent
    if args.library is None:
        subprocess.run(["cargo", "build", "--release", "--lib"], cwd=ROOT, check=True)
    library = args.library or ROOT / "target/release/libsturm.a"

    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "algebraic"
        flags = ["-O2", "-Wall", "-Wextra", "-Werror", f"-I{ROOT / 'include'}", f"-isystem{z3 / 'include'}"]
        link = [f"-L{z3 / 'lib'}", f"-Wl,-rpath,{z3 / 'lib'}", "-lz3"]
        link += ["-lm", "-lgcc", str(library), "-lm", "-lpthread", "-ldl"]
        source = str(ROOT / "benches/algebraic.c")
        subprocess.run([os.environ.get("CC", "cc"), *flags, source, "-o", str(program), *link], check=True)
        return subprocess.run([program, str(args.rounds)], check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
