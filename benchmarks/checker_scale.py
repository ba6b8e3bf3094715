"""How the checker's time grows when a certificate is ten times as large, beside what its arithmetic needs.

    python benchmarks/checker_scale.py

The need is the growth of the count of operations on coefficients with schoolbook methods: 10 for a sum, 100
for a product or a series. The exit status is 1 if a time grows by more than that, and a fifth for noise.
"""

import sys
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from zerocert.engine import decide
from zerocert.model import Claim
from zerocert_check import check
from zerocert_check.document import canonical

REPEATS = 7
NOISE = 1.2


class Family(NamedTuple):
    name: str
    claim: Callable[[int], Claim]
    usual: int
    need: int


def _sum(pattern: str, count: int) -> str:
    return " + ".join(pattern.format(k=k, next=k + 1) for k in range(1, count + 1))


def antiderivative(size: int) -> Claim:
    left, right = _sum("x**{next}*log(x)/{next}", size), _sum("x**{k}*(log(x) + 1/{next})", size)
    return Claim(claim=f"diff({left}, x) == {right}", at={"x": "1/3"})


def relations(size: int) -> Claim:
    return Claim(claim=f"{_sum('exp({k}*x)', size)} == {_sum('exp(x)**{k}', size)}", at={"x": "1/3"})


def product(size: int) -> Claim:
    return Claim(
        claim=f"(1 + {_sum('x**{k}', size)})**2*(1 - x)**2 + x == (1 - x**{size + 1})**2 + x", at={"x": "2"}
    )


def prefix(size: int) -> Claim:
    return Claim(claim=f"y == exp(x) + x**{size}", where=("y' == y", "y(0) == 1"), at={"x": "0"})


def enclosure(size: int) -> Claim:
    return Claim(claim=f"atan(x) + atan(1/x) == pi/2 + 1/10**{size}", at={"x": "2"})


FAMILIES = (
    Family("Terms of an antiderivative", antiderivative, 10, 10),
    Family("Steps that relate exponentials", relations, 10, 10),
    Family("Degree of a product", product, 50, 100),
    Family("Length of a prefix", prefix, 12, 100),
    Family("Digits of an enclosure", enclosure, 60, 100),
)


def seconds_to_check(certificate: dict[str, Any]) -> float:
    times = []
    for _ in range(REPEATS):
        started = time.process_time()
        check(certificate)
        times.append(time.process_time() - started)
    return min(times)


def measure(claim: Claim) -> tuple[int, float]:
    result = decide(claim)
    if result.certificate is None:
        sys.exit(f"no certificate for {claim.claim[:80]}: {result.reason}")
    return len(canonical(result.certificate)), seconds_to_check(result.certificate)


def main() -> int:
    print("| What grows | From, to | Bytes | Check, ms | Growth | Need |\n|---|---|---|---|--:|--:|")
    missed = False
    for name, claim, usual, need in FAMILIES:
        (small, before), (large, after) = measure(claim(usual)), measure(claim(10 * usual))
        times = f"{1000 * before:.1f}, {1000 * after:.1f}"
        print(
            f"| {name} | {usual}, {10 * usual} | {small}, {large} | {times} | {after / before:.1f} | {need} |"
        )
        missed |= after / before > NOISE * need
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
