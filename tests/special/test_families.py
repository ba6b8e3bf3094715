"""Identities of each family of special functions. A line of `claims/` is `verdict: claim @ point`."""

import random
from pathlib import Path

import pytest

from zerocert.engine import decide
from zerocert.model import Claim
from zerocert_check import check


def read(path):
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if not line.startswith("#"):
            verdict, _, rest = line.partition(": ")
            text, _, point = rest.partition(" @ ")
            at = dict(pair.split("=") for pair in point.split(", ") if pair)
            yield pytest.param(Claim(claim=text, at=at), verdict, id=f"{path.stem}-{number}")


CLAIMS = [case for path in sorted(Path(__file__).with_name("claims").glob("*.txt")) for case in read(path)]
TRUE_AT_A_POINT = [case for case in CLAIMS if case.values[1] == "zero" and case.values[0].at]


@pytest.mark.parametrize(("claim", "verdict"), CLAIMS)
def test_verdict(claim, verdict):
    result = decide(claim)
    assert result.verdict == verdict, result.reason
    assert result.reason if verdict == "unknown" else result.certificate["claim"] == claim.claim


@pytest.mark.parametrize(("claim", "verdict"), random.Random(0).sample(TRUE_AT_A_POINT, 5))
def test_a_small_error_is_refuted(claim, verdict):
    result = decide(Claim(claim=claim.claim + " + 1/10**9", at=claim.at))
    assert result.verdict == "nonzero", result.reason
    assert check(result.certificate).verdict == "nonzero"
