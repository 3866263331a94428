"""What `run` has installed, and a shell that sees only that."""

import os
import shutil
import subprocess
import tomllib
from collections.abc import Callable
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
Shell = Callable[..., str]


@pytest.fixture(scope="session")
def work() -> Path:
    if "STURM_WORK" not in os.environ:
        pytest.exit("run these tests with tests/hosts/run", returncode=1)
    return Path(os.environ["STURM_WORK"])


@pytest.fixture(scope="session")
def prefix(work: Path) -> Path:
    return work / "prefix"


@pytest.fixture(scope="session")
def version() -> str:
    return tomllib.loads((CHECKOUT / "Cargo.toml").read_text())["package"]["version"]


@pytest.fixture
def shell(work: Path, prefix: Path, tmp_path: Path) -> Shell:
    """Runs a command in a scratch directory that holds a copy of the examples, and returns its output."""
    shutil.copytree(
        CHECKOUT / "examples", tmp_path / "examples", ignore=shutil.ignore_patterns("node_modules")
    )
    environment = os.environ | {
        "PATH": f"{tmp_path}/bin:{os.environ['PATH']}",
        "PKG_CONFIG_PATH": f"{prefix}/lib/pkgconfig",
        "LD_LIBRARY_PATH": f"{prefix}/lib",
        "CMAKE_PREFIX_PATH": str(prefix),
        "CARGO_INSTALL_ROOT": str(tmp_path),
        "CFLAGS": "-Wall -Wextra -Werror",
        "CXXFLAGS": "-Wall -Wextra -Werror",
        "STURM_URL": f"file://{work}/repository",
    }

    def run(command: str, status: int = 0, stdin: str = "") -> str:
        done = subprocess.run(
            ["bash", "-eo", "pipefail", "-c", command],
            cwd=tmp_path,
            env=environment,
            input=stdin,
            capture_output=True,
            text=True,
            timeout=1200,
        )
        assert done.returncode == status, f"{command}\n{done.stdout}{done.stderr}"
        return done.stdout + (done.stderr if status else "")

    return run
