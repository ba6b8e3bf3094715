"""How the archive's costs grow with its size.

    python benchmarks/archive_scale.py [--small 1000] [--large 10000]

Two archives are made, of small identities that all differ, one in ten of which cites a lemma. Each operation
opens its archive anew, as a command does, but is timed inside this process: the start of Python would hide
the growth. The two sizes take turns, and the median counts. The exit status is 1 if a target is missed.
"""

import argparse
import itertools
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

from zerocert.archive import Archive
from zerocert_check import FORMAT
from zerocert_check.document import digest


def certificate(number: int) -> dict[str, Any]:
    """A difference of squares. Every tenth is proved from the one before."""
    steps = [{"id": "1", "rule": "ritt", "zero": "_claim"}]
    document = {"format": FORMAT, "at": {"x": "0", "y": "0"}, "verdict": "zero", "steps": steps}
    if number % 10 != 9:
        return document | {"claim": squares(number, "x", "y")}
    lemma = {
        "id": "1",
        "rule": "lemma",
        "hash": digest(certificate(number - 1)),
        "substitution": {"x": "x*y"},
    }
    return document | {"claim": squares(number - 1, "(x*y)", "y"), "steps": [lemma]}


def squares(number: int, x: str, y: str) -> str:
    k = number + 2
    return f"(sin({x}) + {k}*{y})*(sin({x}) - {k}*{y}) == sin({x})**2 - {k * k}*{y}**2"


def add(folder: Path, number: int) -> None:
    Archive(folder).add(certificate(number), name=f"Identity {number}", tags="benchmark")


def verify(folder: Path) -> None:
    if not Archive(folder).verify():
        sys.exit("the archive is not valid")


def search(folder: Path) -> None:
    found = Archive(folder).search(formula="sin(u)**2 == 49*v**2 + (sin(u) - 7*v)*(7*v + sin(u))")
    if [entry.name for entry in found] != ["Identity 5"]:
        sys.exit(f"the search found {found}")


def medians(operation: Callable[[Path], None], folders: list[Path], rounds: int) -> list[float]:
    times: dict[Path, list[float]] = {folder: [] for folder in folders}
    for folder in folders * rounds:
        started = time.perf_counter()
        operation(folder)
        times[folder].append(time.perf_counter() - started)
    return [statistics.median(times[folder]) for folder in folders]


def main() -> int:
    parser = argparse.ArgumentParser(description="How the archive's costs grow with its size.")
    parser.add_argument("--small", type=int, default=1_000, metavar="N", help="entries in the small archive")
    parser.add_argument("--large", type=int, default=10_000, metavar="N", help="entries in the large archive")
    parser.add_argument("--rounds", type=int, default=3, metavar="N", help="times to verify each")
    options = parser.parse_args()
    if not 10 <= options.small < options.large or options.rounds < 1:
        parser.error("expected 10 <= small < large, and at least one round")
    fresh = itertools.count(10 * options.large, 10)
    missed = False
    with tempfile.TemporaryDirectory() as scratch:
        folders = [Path(scratch, "small"), Path(scratch, "large")]
        for folder, size in zip(folders, (options.small, options.large), strict=True):
            for number in range(size):
                add(folder, number)
        print(f"{'entries':20}{options.small:>12,}{options.large:>12,}{'ratio':>8}{'target':>8}")
        operations: list[tuple[str, Callable[[Path], None], int, float]] = [
            ("verify", verify, options.rounds, 1.1 * options.large / options.small),
            ("search by formula", search, 101, 2),
            ("add", lambda folder: add(folder, next(fresh)), 101, 2),
        ]
        for name, operation, rounds, target in operations:
            small, large = medians(operation, folders, rounds)
            missed |= large > target * small
            print(f"{name:20}{1000 * small:9,.1f} ms{1000 * large:9,.1f} ms{large / small:8.2f}{target:8.1f}")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
