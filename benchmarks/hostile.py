"""Time and memory that the checker and the prover take to refuse hostile input.

    python benchmarks/hostile.py

Each input goes to `zerocert-check` and `zerocert explain` as a certificate, to `zerocert prove` on the command
line, and to `zerocert audit` in a file. The exit status is 1 unless every one is refused within 5 s of CPU
and 1 GB, with no traceback.
"""

import json
import os
import platform
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import psutil

SECONDS, MEGABYTES = 5, 1000
PATIENCE = 120  # seconds on the clock, after which a command is stopped
CHECKER = [sys.executable, "-m", "zerocert_check"]
PROVER = [sys.executable, "-c", "from zerocert.cli import main; main()"]
BY_ALGEBRA = {"id": "q", "rule": "ritt", "zero": "_claim"}
BY_SEPARATION = {
    "id": "q",
    "rule": "separation",
    "variable": "x",
    "bound": 10**12,
    "zeros": ["_claim"],
    "rows": [{"operators": [["1"]]}],
}


class Hostile(NamedTuple):
    """A claim, and the step that a certificate offers for it. A prover meets a bound only in `where`."""

    claim: str
    step: dict[str, Any] = BY_ALGEBRA
    where: tuple[str, ...] = ()


INPUTS = {
    "`9**9**9**9`": Hostile("9**9**9**9"),
    "`(x + y + z + 1)**100000`": Hostile("(x + y + z + 1)**100000"),
    "100,000 open brackets": Hostile("(" * 100_000),
    "a bound of 10**12": Hostile("x - x", BY_SEPARATION, ("w' == w", "w == 1 + O(x**(10**12))")),
}


class Measurement(NamedTuple):
    seconds: float
    megabytes: float
    refused: bool

    @property
    def passes(self) -> bool:
        return self.refused and self.seconds < SECONDS and self.megabytes < MEGABYTES

    def __str__(self) -> str:
        return f"{self.seconds:.1f} s, {self.megabytes:.0f} MB" + ("" if self.passes else " FAILS")


def measure(command: list[str]) -> Measurement:
    """CPU time and peak memory of a command with its workers, and whether it ends with no verdict."""
    with tempfile.TemporaryFile("w+") as output:
        process = psutil.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
        deadline, peak = time.monotonic() + PATIENCE, 0
        seconds: dict[int, float] = {}
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
                seconds |= {member.pid: sum(member.cpu_times()[:2]) for member in family}
                for member in family if time.monotonic() > deadline else ():
                    member.kill()
            time.sleep(0.01)
        output.seek(0)
        text = output.read()
    status, usage = os.waitstatus_to_exitcode(ended[1]), ended[2]
    # An audit exits with 1 when a claim is not as expected, so its verdict is read instead.
    refused = status in (2, 3) or any(f'"verdict": "{word}"' in text for word in ("error", "unknown"))
    return Measurement(
        max(usage.ru_utime + usage.ru_stime, sum(seconds.values())),
        max(usage.ru_maxrss * 1024, peak) / 1e6,
        refused and "Traceback" not in text,
    )


def on_files(certificate: Path, claims: Path) -> list[Measurement | None]:
    return [
        measure([*CHECKER, str(certificate)]),
        measure([*PROVER, "explain", str(certificate)]),
        measure([*PROVER, "audit", "--json", "--jobs", "1", str(claims)]),
    ]


def rows(folder: Path) -> Iterator[tuple[str, list[Measurement | None]]]:
    certificate, claims = folder / "certificate.json", folder / "claims.jsonl"
    for name, (claim, step, where) in INPUTS.items():
        document = {"format": "zerocert/1", "claim": claim, "verdict": "zero", "steps": [step]}
        certificate.write_text(json.dumps(document | {"at": dict.fromkeys("xyz", "0")}))
        claims.write_text(json.dumps({"claim": claim, "where": where}))
        options = [word for clause in where for word in ("--where", clause)]
        yield name, [*on_files(certificate, claims), measure([*PROVER, "prove", claim, *options])]
    for path in (certificate, claims):
        os.truncate(path, 10**9)
    yield "a 1 GB file", [*on_files(certificate, claims), None]


def main() -> int:
    print(f"{os.cpu_count()} cores, Python {platform.python_version()}; CPU time and peak memory\n")
    print("| Input | `zerocert-check` | `explain` | `audit` | `prove` |\n|---|---|---|---|---|")
    failures = 0
    with tempfile.TemporaryDirectory() as folder:
        for name, cells in rows(Path(folder)):
            print("|", " | ".join([name, *(str(cell or "reads no file") for cell in cells)]), "|", flush=True)
            failures += sum(not cell.passes for cell in cells if cell)
    return int(failures > 0)


if __name__ == "__main__":
    sys.exit(main())
