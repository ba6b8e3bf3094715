"""The short form of `benchmarks/random_claims.py`."""

import pytest

from generated.claims import random_claim
from generated.oracle import expected
from proving import decided


@pytest.mark.parametrize("first", range(0, 200, 50))
def test_verdicts_agree_with_mpmath(first):
    verdicts = []
    for claim, at in map(random_claim, range(first, first + 50)):
        result = decided(claim, **at)
        verdicts.append(result.verdict)
        if result.certificate:
            everywhere = result.scope.startswith("wherever")
            assert result.verdict == expected(claim, at, everywhere=everywhere), (claim, at)
    assert min(verdicts.count("zero"), verdicts.count("nonzero")) >= 10
