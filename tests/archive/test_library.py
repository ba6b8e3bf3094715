import json
from pathlib import Path

from cli.running import zerocert
from zerocert import Archive

LIBRARY = Archive.library()
SOURCES = Path(__file__).parents[2] / "certificates" / "sources"


def test_the_library_is_valid():
    report = LIBRARY.verify()
    assert report.problems == []
    assert sum(theorem.verdict == "zero" for theorem in report.theorems.values()) >= 150


def test_each_entry_proves_the_line_of_its_name():
    lines = [
        json.loads(line) for path in SOURCES.glob("*.jsonl") for line in path.read_text("utf-8").splitlines()
    ]
    by_name = {line.get("name") or line["id"]: line for line in lines}
    for entry in LIBRARY:
        line = by_name[entry.name]
        assert entry.statement.replace(" ", "") == line.get("claim", line.get("equation")).replace(" ", "")
        assert (entry.where, entry.assume) == (line.get("where", []), line.get("assume", []))
        assert entry.verdict == line.get("expect", "algebraic" if "equation" in line else "zero")


def test_it_covers_the_classical_subjects_and_some_entries_rest_on_others():
    for words in (
        "addition theorem",
        "hypergeometric transformation",
        "Clausen",
        "Wronskian",
        "Jacobi elliptic",
        "theta",
        "Ramanujan's system",
        "Painleve transformation",
        "generating functions",
    ):
        assert len(LIBRARY.search(words)) >= 3, words
    assert len(LIBRARY.search("Schwarz", verdict="algebraic")) >= 15
    assert sum(bool(entry.cites) for entry in LIBRARY) >= 10


def test_each_entry_is_found_with_its_sides_swapped():
    for entry in LIBRARY.search(verdict="zero")[::5]:
        assert entry in LIBRARY.search(formula=" == ".join(entry.statement.split("==")[::-1]))


def test_it_is_the_default_archive_and_cannot_be_added_to():
    assert "Addition theorem for the sine" in zerocert("archive", "search", "sin(a + b)").out
    folder = zerocert("archive", "library").out.strip()
    run = zerocert("archive", "add", LIBRARY.entry("Machin's formula").path, "--dir", folder, "--tag", "mine")
    assert run.status == 2 and "not for adding to" in run.err
