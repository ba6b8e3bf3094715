"""The methods side by side: Shackell's comparison, CPU times on the papers' claims, and prefix lengths.

    python benchmarks/methods.py [--limit 10]

It prints the tables of docs/methods.md. The exit status is 1 if a verdict is wrong, or if `auto`, `ritt`
or `ritt-log` leaves a claim undecided.
"""

import argparse
import json
import multiprocessing
import platform
import signal
import statistics
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from pathlib import Path
from typing import NamedTuple, TypeVar

from zerocert.core.proof import Effort
from zerocert.definitions.planning import plan
from zerocert.engine import decide
from zerocert.local import Attempt
from zerocert.methods import METHODS
from zerocert.methods.towers.method import Tally, tally
from zerocert.model import Claim
from zerocert_check.statement import Statement

PAPERS = Path(__file__).parents[1] / "tests" / "claims" / "papers.jsonl"
COMPLETE = ("auto", "ritt", "ritt-log")
POWERS = (5, 20, 100, 1000, 5000)
PREFIXED = (
    "sine-energy",
    "lemniscate-double",
    "bernoulli",
    "resonant",
    "chord-diagrams",
    "ternary-trees",
    "fricke",
)

Found = TypeVar("Found")


class Run(NamedTuple):
    verdict: str
    outside: bool  # whether the method said that it does not apply
    seconds: float


def run(claim: Claim, method: str) -> Run:
    """The time includes the search, and the check of the certificate."""
    started = time.process_time()
    result = decide(claim, method=method)
    outside = result.verdict == "unknown" and f"the method `{method}`" in (result.reason or "")
    return Run(result.verdict, outside, time.process_time() - started)


def work(claim: Claim, method: str) -> Tally:
    statement = Statement({"claim": claim.claim, "at": claim.at, "where": list(claim.where)})
    proof = Attempt(claim, claim.at, plan(statement), method, ()).start("zero", Effort())
    METHODS[method](proof, proof.claim)
    return tally(proof)


def limited(limit: float, measure: Callable[[Claim, str], Found], claim: Claim, method: str) -> Found | None:
    """Measure in a process of its own, which the timer can end even inside FLINT; None if it did."""
    context = multiprocessing.get_context("fork")
    with ProcessPoolExecutor(1, context, signal.setitimer, (signal.ITIMER_VIRTUAL, limit)) as pool:
        try:
            return pool.submit(measure, claim, method).result()
        except BrokenProcessPool:
            return None


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print("|", " | ".join(map(str, row)), "|")
    print(flush=True)


def power_claim(power: int) -> Claim:
    where = ("y' == 2*x*y", "y(0) == 1")
    return Claim(claim=f"(y - exp(x**2))*(exp(x) + x**{power})", where=where, at={"x": "0"})


def comparison(limit: float) -> None:
    def cells(power: int, method: str) -> list[object]:
        counted, timed = (
            limited(limit, work, power_claim(power), method),
            limited(limit, run, power_claim(power), method),
        )
        return (
            [counted.derivatives, f"{1000 * timed.seconds:.0f}"] if counted and timed else ["out of time", ""]
        )

    rows = [[power, *cells(power, "shackell-ideal"), *cells(power, "shackell-gcd")] for power in POWERS]
    print_table(["M", "`shackell-ideal`: derivatives", "ms", "`shackell-gcd`: derivatives", "ms"], rows)


def times(limit: float, claims: dict[str, Claim], expected: dict[str, str]) -> bool:
    """Only the true claims are counted, since refutations and errors do not depend on the method."""
    rows, faults = [], []
    for method in METHODS:
        runs = {name: limited(limit, run, claim, method) for name, claim in claims.items()}
        for name, found in runs.items():
            verdict = found.verdict if found else "unknown"
            if verdict != expected[name] and (verdict != "unknown" or method in COMPLETE):
                faults.append(f"{method} gave {verdict} on {name}")
        true = {name: found for name, found in runs.items() if expected[name] == "zero"}
        seconds = [found.seconds for found in true.values() if found and found.verdict == "zero"]
        outside = sum(bool(found and found.outside) for found in true.values())
        left = [
            name
            for name, found in true.items()
            if not found or not (found.verdict == "zero" or found.outside)
        ]
        figures = (f"{1000 * summary(seconds):.0f}" for summary in (statistics.median, max))
        rows.append([f"`{method}`", len(seconds), outside, ", ".join(left) or "none", *figures])
    print_table(["Method", "Proved", "Outside its class", "Left", "Median, ms", "Longest, ms"], rows)
    for fault in faults:
        print(fault, file=sys.stderr)
    return not faults


def prefixes(limit: float, claims: dict[str, Claim]) -> None:
    """For the last zero of each proof."""
    rows = []
    for name in PREFIXED:
        plain, logarithmic = (limited(limit, work, claims[name], method) for method in ("ritt", "ritt-log"))
        if plain and logarithmic:
            rows.append(
                [
                    name,
                    plain.prefixes[-1].paper,
                    logarithmic.prefixes[-1].paper,
                    plain.prefixes[-1].certificate,
                ]
            )
    print_table(["Claim", "`ritt`: up to 2σ", "`ritt-log`: Newton degree", "Certificate"], rows)


def main() -> int:
    parser = argparse.ArgumentParser(description="Compare the methods on the claims of the papers.")
    parser.add_argument("--limit", type=float, default=10, help="CPU seconds for each claim")
    limit = parser.parse_args().limit
    records = [json.loads(line) for line in PAPERS.read_text().splitlines()]
    claims = {r["id"]: Claim(claim=r["claim"], at=r["at"], where=r.get("where", ())) for r in records}
    for method in METHODS:  # so that imports are not timed
        for claim in (power_claim(1), claims["ternary-trees"]):
            decide(claim, method=method)
    print(
        f"{multiprocessing.cpu_count()} cores, Python {platform.python_version()}, {limit:g} s a claim\n",
        flush=True,
    )
    comparison(limit)
    prefixes(limit, claims)
    return int(not times(limit, claims, {r["id"]: r["expect"] for r in records}))


if __name__ == "__main__":
    sys.exit(main())
