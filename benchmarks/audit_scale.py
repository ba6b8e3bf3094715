"""How an audit's time and memory grow with the number of claims, and how it gains from a second job.

    python benchmarks/audit_scale.py [--small 10000] [--large 100000]

Every claim is different, and every certificate is written. The exit status is 1 if a target is missed.
"""

import argparse
import json
import platform
import random
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

TURNS = 3  # of the short audits, which alternate; the median counts
FAMILIES = (
    ("sin({a}*x + {b})**2 + cos({a}*x + {b})**2 == 1", "zero"),
    ("diff(exp({a}*x + {b}), x) == {a}*exp({a}*x + {b})", "zero"),
    ("log({a}*x) + log({b}*x) == log({a}*{b}*x**2)", "zero"),
    ("diff(atan({a}*x/{b}), x) == {a}*{b}/({b}**2 + {a}**2*x**2)", "zero"),
    ("sqrt({a}*x + {b}) == sqrt({a}*x) + sqrt({b})", "nonzero"),
)


class Measurement(NamedTuple):
    seconds: float
    total: float
    """Peak megabytes of the command and its workers together."""
    largest: float
    """Peak megabytes of any one process."""


def write_claims(path: Path, count: int) -> None:
    generator = random.Random(0)
    with path.open("w") as file:
        for number, pair in enumerate(generator.sample(range(50 * 100_000), count)):
            claim, expect = FAMILIES[number % len(FAMILIES)]
            claim = claim.format(a=pair % 50 + 2, b=pair // 50 + 1)
            print(json.dumps({"id": number, "claim": claim, "at": {"x": "1/3"}, "expect": expect}), file=file)


def measure(count: int, jobs: int) -> Measurement:
    with tempfile.TemporaryDirectory() as scratch:
        claims = Path(scratch, "claims.jsonl")
        write_claims(claims, count)
        command = [sys.executable, "-m", "zerocert", "audit", str(claims), "--json", "--jobs", str(jobs)]
        total = largest = 0.0
        started = time.perf_counter()
        audit = psutil.Popen([*command, "--out", str(Path(scratch, "out"))], stdout=subprocess.DEVNULL)
        while True:
            with suppress(psutil.TimeoutExpired):
                status = audit.wait(0.25)
                break
            with suppress(psutil.Error):
                sizes = [process.memory_info().rss / 1e6 for process in (audit, *audit.children())]
                total, largest = max(total, sum(sizes)), max(largest, *sizes)
        seconds = time.perf_counter() - started
    if status != 0:
        sys.exit("not every claim came out as expected, so the figures would mean nothing")
    print(f"{count:>9,} claims, --jobs {jobs}: {seconds:7.1f} s, {total:4.0f} MB, largest {largest:.0f} MB")
    return Measurement(seconds, total, largest)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--small", type=int, default=10_000, help="claims in the two short audits")
    parser.add_argument("--large", type=int, default=100_000, help="claims in the long audit")
    sizes = parser.parse_args()
    print(f"{psutil.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    turns = [(measure(sizes.small, 1), measure(sizes.small, 2)) for _ in range(TURNS)]
    alone, small = (sorted(runs)[TURNS // 2] for runs in zip(*turns, strict=True))
    large = measure(sizes.large, 2)
    rows = (
        ("time, large over small", large.seconds / small.seconds, "at most", 1.1 * sizes.large / sizes.small),
        ("memory, large over small", large.total / small.total, "at most", 1.5),
        ("the same, largest process", large.largest / small.largest, "at most", 1.5),
        ("speed, two jobs over one", alone.seconds / small.seconds, "at least", 1.7),
    )
    missed = False
    for label, ratio, sense, target in rows:
        met = ratio <= target if sense == "at most" else ratio >= target
        missed |= not met
        print(f"{label:<26}{ratio:6.2f}  ({sense} {target:g}: {'met' if met else 'MISSED'})")
    sys.exit(missed)


if __name__ == "__main__":
    main()
