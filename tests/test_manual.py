"""Every example in the README and the manual runs, in an empty folder and in the order of its page.

In a `console` block, the lines after a `$` command are its output, with `...` for any text. Times may differ.
"""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(python|console)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_commands(block):
    environment = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for command, shown in COMMAND.findall(block):
        if re.search(r"--check\b|coq_makefile|\bmake\b", command) and not shutil.which("coqc"):
            pytest.skip("Coq is not installed")
        run = subprocess.run(
            command, shell=True, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        )
        if shown := re.sub(r"\b\d+\.\d+ s\b", "... s", shown.strip()):
            assert doctest.OutputChecker().check_output(shown, run.stdout.strip(), FLAGS), (
                f"{command}\n{run.stdout}"
            )
        else:
            assert run.returncode == 0 or run.stdout.startswith(("nonzero", "depends")), (
                f"{command}\n{run.stdout}"
            )


def run_python(block, names, page):
    if ">>>" not in block:
        exec(compile(block, page.name, "exec"), names)
        return
    examples = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
    assert doctest.DocTestRunner(optionflags=FLAGS).run(examples, clear_globs=False).failed == 0
    names.update(examples.globs)


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text("utf-8"))], ids=lambda p: p.name
)
def test_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "manual"}
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        if language == "console":
            run_commands(block)
        else:
            run_python(block, names, page)


def test_links_lead_to_files():
    pages = [*PAGES, *(ROOT / "certificates").glob("*.md")]
    prose = {
        page: re.sub(r"```.*?```|`[^`]*`", "", page.read_text("utf-8"), flags=re.DOTALL) for page in pages
    }
    links = [
        page.parent / target for page in pages for target in re.findall(r"\]\(([\w./-]+)[#)]", prose[page])
    ]
    assert links
    assert [link for link in links if not link.exists()] == []
