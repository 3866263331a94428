"""Static linking does no harm to the program that links."""

import itertools
import re
from pathlib import Path

import pytest
from conftest import CHECKOUT, Shell

HOST = CHECKOUT / "tests/linking/host.c"
OTHER = CHECKOUT / "tests/linking/other.rs"


def global_symbols(shell: Shell, archive: Path | str) -> list[str]:
    """By readelf, since nm may read the embedded bitcode in place of the symbol table."""
    rows = (line.split() for line in shell(f"readelf --symbols --wide {archive}").splitlines())
    return sorted(row[-1] for row in rows if row[4:5] in (["GLOBAL"], ["WEAK"]) and row[-2] != "UND")


def recorded_functions() -> list[str]:
    return sorted(re.findall(r"(sturm_\w+)\(", (CHECKOUT / "tests/abi.txt").read_text()))


@pytest.fixture
def archive(prefix: Path) -> Path:
    return prefix / "lib/libsturm.a"


def test_the_installed_archive_defines_only_the_header(shell: Shell, archive: Path) -> None:
    assert global_symbols(shell, archive) == recorded_functions()


def test_the_host_keeps_its_own_arithmetic(shell: Shell, archive: Path) -> None:
    shell(f"cc -c {HOST} $(pkg-config --cflags sturm) && cc -DALONE {HOST} -lm -o alone")
    for libraries in (f"{archive} -lm", f"-lm {archive} -lm", f"-static {archive} -lm"):
        shell(f"cc host.o {libraries} -lpthread -ldl -o host")
        assert shell("./host") == shell("./alone")


def test_unused_functions_can_be_pruned(shell: Shell, archive: Path, tmp_path: Path) -> None:
    (tmp_path / "version.c").write_text("#include <sturm.h>\nint main(void) { return !sturm_version(); }\n")
    link = f"cc version.c $(pkg-config --cflags sturm) {archive} -lm -lpthread -ldl"
    shell(f"{link} -o whole && {link} -Wl,--gc-sections -o pruned && ./pruned && strip whole pruned")
    assert 20 * (tmp_path / "pruned").stat().st_size < (tmp_path / "whole").stat().st_size


@pytest.mark.parametrize("lto", ["off", "fat"])
def test_another_rust_library_links_in_any_order(shell: Shell, archive: Path, lto: str) -> None:
    shell(f"rustc --edition 2024 --crate-type staticlib -O -C lto={lto} {OTHER}")
    shell(f"cc -DWITH_OTHER -c {HOST} $(pkg-config --cflags sturm)")
    for first, second in itertools.permutations([archive, "libother.a"]):
        for pruning in ("", "-Wl,--gc-sections"):
            # The first two libraries guard the host's arithmetic from the other archive.
            shell(f"cc host.o -lm -lgcc {first} {second} -lm -lpthread -ldl {pruning} -o host && ./host")


def test_a_subproject_gets_the_same_archive(shell: Shell, work: Path, tmp_path: Path) -> None:
    (tmp_path / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.21)
        project(consumer C)
        add_subdirectory({work}/repository sturm)
        add_executable(host {HOST})
        target_link_libraries(host sturm::static)
        file(GENERATE OUTPUT archive CONTENT $<TARGET_FILE:sturm::static>)
    """)
    shell("cmake -B build && cmake --build build --target host && build/host")
    assert global_symbols(shell, "$(cat build/archive)") == recorded_functions()

    shell("rm $(cat build/archive) && cmake -B build -DCMAKE_OBJCOPY=/bin/false")
    assert "-DSTURM_HIDE_SYMBOLS=OFF" in shell("cmake --build build --target host", status=2)
    shell("cmake -B build -DSTURM_HIDE_SYMBOLS=OFF && cmake --build build --target host")
    assert "rust_eh_personality" in global_symbols(shell, "$(cat build/archive)")
