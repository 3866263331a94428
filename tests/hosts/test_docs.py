"""Runs the snippets of each page about a host, from top to bottom.

A block that opens with a file name in a comment is written to that file. Each `$` line of a console block is
run, and what the page shows below it, if anything, must be its output. A pycon block is a doctest.
"""

import doctest
import re
from pathlib import Path

import pytest
from conftest import CHECKOUT, Shell

PAGES = ["install", "c", "cpp", "python", "runtimes", "pari-gmp", "coming-from"]


@pytest.mark.parametrize("page", PAGES)
def test_page(page: str, shell: Shell, tmp_path: Path) -> None:
    text = (CHECKOUT / "docs" / f"{page}.md").read_text()
    checked = 0
    names: dict[str, object] = {}
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```$", text, re.M | re.S):
        if named := re.match(r"(?://|#) (\S+\.\w+)\n", block):
            file = tmp_path / named[1]
            file.parent.mkdir(exist_ok=True)
            file.write_text(block)
        elif language == "console":
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                output = shell(command)
                assert not shown or output == shown, command
                checked += bool(shown)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page, None, 0)
            failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(
                test, clear_globs=False
            )
            assert not failed
            names, checked = test.globs, checked + attempted
        else:
            assert language in ("sh", "text"), f"this {language} block is never run:\n{block}"
    assert checked
