"""zerocert beside SymPy, Maxima and FriCAS on a claims file, in one run.

    python benchmarks/compare.py CLAIMS.jsonl [--limit 5] [--sample N] [--systems ...] [--out DIR]

Each system is one warm process that gets the claims in turn. Times are processor seconds, without start-up.
The folder gets a line for each answer, and a drawing of claims decided against time.
"""

import argparse
import json
import random
import subprocess
import sys
import time
from collections.abc import Iterator, Mapping
from pathlib import Path
from statistics import median

from peers.systems import SYSTEMS, Answer, Record

Answers = Mapping[str, list[Answer]]
START_UPS = 15


def is_right(record: Record, answer: Answer) -> bool:
    return bool(answer.verdict == record.get("expect", "zero"))


def run(name: str, records: list[Record], limit: float, folder: Path) -> list[Answer]:
    system, answers = SYSTEMS[name](limit), []
    try:
        with (folder / f"{name}.jsonl").open("w") as log:
            for record in records:
                answers.append(system.decide(record))
                print(json.dumps({"id": record.get("id"), **answers[-1]._asdict()}), file=log, flush=True)
    finally:
        system.close()
    return answers


def table(records: list[Record], answers: Answers) -> Iterator[str]:
    yield "| System | Right | Contrary | Median, ms | Total, s | Peak memory, MB |"
    yield "|---|--:|--:|--:|--:|--:|"
    for name, found in answers.items():
        right = sum(map(is_right, records, found))
        contrary = sum(answer.verdict not in ("unknown", "error") for answer in found) - right
        seconds, peak = [answer.seconds for answer in found], max(answer.megabytes for answer in found)
        times = f"{1000 * median(seconds):.1f} | {sum(seconds):.1f}"
        yield f"| {name} | {right} of {len(records)} | {contrary} | {times} | {peak:.0f} |"


def certificates(answers: list[Answer]) -> Iterator[str]:
    checks = [answer.check_seconds for answer in answers if answer.check_seconds is not None]
    sizes = [answer.certificate_bytes for answer in answers if answer.certificate_bytes is not None]
    if checks:
        yield f"zerocert, checking alone: median {1000 * median(checks):.1f} ms, total {sum(checks):.1f} s"
        yield f"zerocert, certificates: median {median(sizes):.0f} bytes, largest {max(sizes)}"


def start_up() -> Iterator[str]:
    """Whole processes by the wall clock, in alternation."""
    commands = {
        "zerocert prove": ["-m", "zerocert", "prove", "sin(x)**2 + cos(x)**2 == 1"],
        "import sympy": ["-c", "import sympy"],
    }
    seconds: dict[str, list[float]] = {name: [] for name in commands}
    for name in list(commands) * START_UPS:
        started = time.perf_counter()
        subprocess.run([sys.executable, *commands[name]], check=True, stdout=subprocess.DEVNULL)
        seconds[name].append(time.perf_counter() - started)
    for name, found in seconds.items():
        yield f"{name}, whole process: median {1000 * median(found):.0f} ms"


def draw(records: list[Record], answers: Answers, limit: float, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    for name, found in sorted(answers.items(), reverse=True):
        seconds = sorted(a.seconds for r, a in zip(records, found, strict=True) if is_right(r, a))
        counts = [*range(1, len(seconds) + 1), len(seconds)]
        axes.step([*seconds, limit], counts, where="post", label=f"{name} ({len(seconds)})")
    axes.set(xscale="log", xlim=(1e-3, limit), ylim=(0, 1.02 * len(records)))
    axes.set(xlabel="Processor seconds allowed for each claim", ylabel=f"Claims decided, of {len(records)}")
    axes.grid(alpha=0.3)
    axes.legend(loc="upper left")
    figure.savefig(path, dpi=120)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("claims", type=Path)
    parser.add_argument("--limit", type=float, default=5.0, help="seconds for each claim")
    parser.add_argument("--sample", type=int, help="use a seeded sample of this many claims")
    parser.add_argument("--systems", nargs="+", choices=SYSTEMS, default=list(SYSTEMS))
    parser.add_argument("--out", type=Path, default=Path("comparison"))
    options = parser.parse_args()
    records = [json.loads(line) for line in options.claims.read_text("utf-8").splitlines() if line.strip()]
    if options.sample:
        records = random.Random(0).sample(records, min(options.sample, len(records)))
    options.out.mkdir(parents=True, exist_ok=True)
    answers = {name: run(name, records, options.limit, options.out) for name in options.systems}
    print(*table(records, answers), "", *certificates(answers.get("zerocert", [])), *start_up(), sep="\n")
    draw(records, answers, options.limit, options.out / "decided.png")


if __name__ == "__main__":
    main()
