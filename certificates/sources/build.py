"""Prove the identities in this folder, and replace `certificates/library` with their certificates.

    python certificates/sources/build.py

A line of a `.jsonl` file is a claim or an equation, as `zerocert audit` reads it, with a `name`, `tags` and
perhaps a `source`. `uses` names the identities that its proof may cite. A line that is not decided as it
expects is reported and left out, and the exit status is then 1. With `--keep`, a line is proved only if the
library has no valid certificate for it.
"""

import argparse
import json
import shutil
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import networkx as nx

import zerocert
from zerocert import CheckError, Result, decide_algebraic
from zerocert.archive import Archive, Entry
from zerocert.archive.intake import label_of_record
from zerocert.archive.store import Store

SOURCES = Path(__file__).resolve().parent
LIBRARY = SOURCES.parent / "library"
Record = dict[str, Any]


def records(only: str = "") -> Iterator[Record]:
    """The lines that hold a text, and those that they use. A lemma comes before its users."""
    lines = [
        line for path in sorted(SOURCES.glob("*.jsonl")) for line in path.read_text("utf-8").splitlines()
    ]
    graph, wanted = nx.DiGraph(), set()
    for line in lines:
        record = json.loads(line)
        name = record.get("name") or record["id"]
        if "record" in graph.nodes.get(name, {}):
            sys.exit(f"two lines have the name {name!r}")
        graph.add_node(name, record=record | {"name": name})
        graph.add_edges_from((lemma, name) for lemma in record.get("uses", ()))
        if only.casefold() in line.casefold():
            wanted.add(name)
    for name in nx.topological_sort(graph):
        if "record" not in graph.nodes[name]:
            sys.exit(f"a line uses {name!r}, but none has that name")
        if name in wanted or wanted & nx.descendants(graph, name):
            yield graph.nodes[name]["record"]


def prove(record: Record, lemmas: Sequence[Entry], timeout: float) -> Result:
    if "equation" in record:
        return decide_algebraic(record["equation"], timeout=timeout)
    given = {key: record[key] for key in ("claim", "at", "where", "assume") if key in record}
    with tempfile.TemporaryDirectory() as folder:
        for entry in lemmas:
            Archive(folder).add(entry.path)
        return zerocert.prove(**given, timeout=timeout, syntax="zerocert", archive=folder if lemmas else None)


def kept(record: Record, library: Archive, proved: Mapping[str, Entry]) -> Result | None:
    """The library's certificate, if it has the line's statement and lemmas, and the checker still accepts it."""
    try:
        entry = library.entry(record["name"])
        verdict = library.theorem(entry).verdict
    except CheckError:
        return None
    stated = [record.get("claim", record.get("equation")), record.get("where", []), record.get("assume", [])]
    lemmas = {proved[name].hash for name in record.get("uses", ()) if name in proved}
    same = [entry.statement, entry.where, entry.assume] == stated and record.get(
        "at", {}
    ).items() <= entry.at.items()
    if (
        not same
        or bool(entry.cites) != bool(lemmas)
        or not set(entry.cites) <= {e.hash for e in proved.values()}
    ):
        return None
    return Result.model_validate({"verdict": verdict, "certificate": entry.certificate})


def build(archive: Archive, only: str, timeout: float, keep: bool) -> int:
    """Return the number of lines that were left out."""
    proved: dict[str, Entry] = {}
    failures = 0
    for record in records(only):
        result = kept(record, Archive.library(), proved) if keep else None
        if result is None:
            result = prove(
                record, [proved[name] for name in record.get("uses", ()) if name in proved], timeout
            )
        expected = record.get("expect", "algebraic" if "equation" in record else "zero")
        if result.verdict == expected:
            names, tags, sources = label_of_record(record)
            entry = proved[record["name"]] = archive.add(result, name=names, tags=tags, sources=sources)
            outcome = f"{entry.path.stat().st_size:,} bytes, cites {len(entry.cites)}"
        else:
            failures += 1
            outcome = f"LEFT OUT, {result.verdict}: {result.reason}"
        print(f"{result.seconds:6.2f} s  {record['name']}: {outcome}", flush=True)
    print(f"{len(proved)} proved, {failures} left out")
    return failures


def main() -> int:
    parser = argparse.ArgumentParser(description="Prove the named identities, and rebuild the library.")
    parser.add_argument("--timeout", type=float, default=120, metavar="S", help="seconds for each line")
    parser.add_argument(
        "--only", default="", metavar="TEXT", help="try the lines with this text; write nothing"
    )
    parser.add_argument("--keep", action="store_true", help="prove only new, edited and invalid lines")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        failures = build(Archive(folder), options.only, options.timeout, options.keep)
        if not options.only:
            fresh = {*Store(Path(folder)).files(), ".gitattributes"}
            LIBRARY.mkdir(exist_ok=True)
            for file in fresh:
                shutil.copyfile(Path(folder, file), LIBRARY / file)
            for stale in set(Store(LIBRARY).files()) - fresh:
                (LIBRARY / stale).unlink()
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
