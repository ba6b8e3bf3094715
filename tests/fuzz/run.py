"""Run a fuzz target: `python tests/fuzz/run.py parser|reader|forger SECONDS`, after `pip install atheris`."""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["zerocert_check"]):
    from targets import TARGETS, seeds


def main(name, seconds):
    corpus = Path(tempfile.mkdtemp(prefix=f"zerocert-fuzz-{name}-"))
    for number, seed in enumerate(seeds(name)):
        (corpus / f"seed-{number}").write_bytes(seed)
    options = [
        f"-max_total_time={seconds}",
        f"-artifact_prefix={corpus}/",
        "-timeout=600",
        "-print_final_stats=1",
    ]
    atheris.Setup([sys.argv[0], str(corpus), *options], TARGETS[name])
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
