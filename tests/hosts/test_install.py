"""The installed files, the CMake package, sturm.pc and the crate."""

import re
import tomllib
from pathlib import Path

from conftest import CHECKOUT, Shell

ROOTS = "-3.04891733952230531352221440702\n1.35689586789220944389439951002\n1.69202147163009586962781489700\n"


def test_files(prefix: Path, version: str, shell: Shell) -> None:
    major = version.split(".")[0]
    for name in ["include/sturm.h", "include/sturm.hpp", "lib/libsturm.a", f"lib/libsturm.so.{version}"]:
        assert (prefix / name).is_file()
    assert f"soname: [libsturm.so.{major}]" in shell(f"readelf -d {prefix}/lib/libsturm.so")
    assert shell(f"{prefix}/bin/sturm --version").split() == ["sturm", version]
    assert shell("pkg-config --modversion sturm") == f"{version}\n"


def test_no_file_names_the_place_it_came_from(prefix: Path, work: Path) -> None:
    files = [prefix / "lib/pkgconfig/sturm.pc", *(prefix / "lib/cmake/sturm").iterdir()]
    for file in files:
        assert str(work) not in file.read_text() and str(CHECKOUT) not in file.read_text()


def test_exports_are_the_recorded_functions(prefix: Path, shell: Shell) -> None:
    exported = shell(f"nm -D --defined-only --format=just-symbols {prefix}/lib/libsturm.so").split()
    recorded = re.findall(r"(sturm_\w+)\(", (CHECKOUT / "tests/abi.txt").read_text())
    assert "sturm_isolate_roots" in exported and sorted(exported) == sorted(recorded)


def test_both_targets_link_from_c_and_cpp(shell: Shell, tmp_path: Path, version: str) -> None:
    (tmp_path / "CMakeLists.txt").write_text(f"""
        cmake_minimum_required(VERSION 3.21)
        project(consumer C CXX)
        find_package(sturm 999 QUIET)
        if(sturm_FOUND)
          message(FATAL_ERROR "a later version was accepted")
        endif()
        find_package(sturm {version} EXACT REQUIRED)
        find_package(sturm REQUIRED)
        add_executable(shared examples/roots.c)
        target_link_libraries(shared sturm::sturm)
        add_executable(static examples/roots.c)
        target_link_libraries(static sturm::static)
        add_library(plugin MODULE examples/roots.c)
        target_link_libraries(plugin sturm::static)
        add_executable(wrapper {CHECKOUT}/tests/c/wrapper.cpp)
        target_compile_features(wrapper PRIVATE cxx_std_20)
        target_link_libraries(wrapper sturm::static)
    """)
    shell("cmake -B build && cmake --build build --parallel 2 && build/wrapper")
    for name in ("shared", "static"):
        assert shell(f"env -u LD_LIBRARY_PATH build/{name}") == ROOTS
        assert ("libsturm" in shell(f"readelf -d build/{name}")) == (name == "shared")


def test_pkg_config_links_a_wholly_static_program(shell: Shell) -> None:
    shell("cc -static examples/roots.c $(pkg-config --static --cflags --libs sturm) -o roots")
    assert shell("./roots") == ROOTS


def test_the_packaged_crate_installs(shell: Shell, work: Path, tmp_path: Path, version: str) -> None:
    shell(f"cd {work}/repository && cargo package --locked --no-verify")
    # Fresh times, or Cargo would take an earlier build of the same files for this one.
    shell(f"tar --touch -xf $CARGO_TARGET_DIR/package/sturm-{version}.crate")
    crate = tmp_path / f"sturm-{version}"
    shell(f"cargo install --locked --path {crate}")
    assert shell("bin/sturm count --json 'x^3 - 7x + 7'").replace(" ", "") == '{"count":3}\n'

    manifest = tomllib.loads((crate / "Cargo.toml").read_text())
    assert "capi" in manifest["features"]
    (headers,) = manifest["package"]["metadata"]["capi"]["install"]["include"]["asset"]
    assert {file.name for file in crate.glob(headers["from"])} == {"sturm.h", "sturm.hpp"}
