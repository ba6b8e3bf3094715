"""Deciding claims in the test's own process, and the sample claims."""

import json
from pathlib import Path

import pytest

from zerocert.engine import decide
from zerocert.model import Claim
from zerocert_check import check

CLAIMS = Path(__file__).parent / "claims"


def records(name):
    return [json.loads(line) for line in (CLAIMS / f"{name}.jsonl").read_text().splitlines()]


def each_record(name):
    return pytest.mark.parametrize("record", records(name), ids=lambda record: record["id"])


def decided(claim, *where, assume=(), **at):
    """The result. Its certificate is checked again, after a round trip through JSON."""
    result = decide(Claim(claim=claim, where=where, assume=assume, at={k: str(v) for k, v in at.items()}))
    if result.verdict not in ("unknown", "error"):
        assert check(json.loads(json.dumps(result.certificate))).verdict == result.verdict
    return result


def decided_record(record):
    return decided(
        record["claim"], *record.get("where", ()), assume=record.get("assume", ()), **record.get("at", {})
    )
