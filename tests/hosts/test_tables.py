"""The pages have a place for every figure that benches/tables.py measures."""

import runpy
import shutil
from pathlib import Path

from conftest import CHECKOUT


def test_each_section_rewrites_its_own_block_and_nothing_else(tmp_path: Path) -> None:
    tables = runpy.run_path(str(CHECKOUT / "benches/tables.py"))
    (tmp_path / "docs").mkdir()
    for page in tables["PAGES"]:
        shutil.copy(CHECKOUT / page, tmp_path / page)
    run = tables["Run"](tmp_path, is_quick=True)
    for name in [*tables["SECTIONS"], "machine"]:
        figures = run.read(name)
        run.write(name, r"| \1 |")
        assert run.text("docs/performance.md").count(r"| \1 |") == 1
        run.write(name, figures)
    for page in tables["PAGES"]:
        assert run.text(page) == (CHECKOUT / page).read_text(encoding="utf-8")
