"""Random claims, true and false, each verdict compared with a high-precision evaluation by mpmath.

    python benchmarks/random_claims.py [--count 20000] [--seed 0] [--jobs 2]

A claim is a rule of school algebra, which holds only on some branches, applied to random expressions, and
sometimes perturbed. Points are real, complex, on cuts and just beside them. The exit status is 1 if a verdict
disagrees with mpmath.
"""

import argparse
import os
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import zerocert
from generated.claims import random_claim
from generated.oracle import expected


def outcome(seed: int) -> tuple[str, str, str]:
    claim, at = random_claim(seed)
    result = zerocert.prove(claim, at=at, timeout=10, syntax="zerocert")
    return result.verdict, result.scope or "", result.reason or ""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--count", type=int, default=20_000)
    parser.add_argument("--seed", type=int, default=0, help="the first claim's number")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--verbose", action="store_true", help="show each claim that got no verdict")
    options = parser.parse_args()
    seeds = range(options.seed, options.seed + options.count)
    tally: Counter[tuple[str, str]] = Counter()
    with ThreadPoolExecutor(options.jobs) as pool:
        for seed, (verdict, scope, reason) in zip(seeds, pool.map(outcome, seeds), strict=True):
            claim, at = random_claim(seed)
            truth = expected(claim, at, everywhere=verdict == "zero" and scope.startswith("wherever"))
            tally[verdict, truth] += 1
            decided = verdict in ("zero", "nonzero")
            if verdict != truth and (decided or options.verbose):
                print(f"{seed}: {verdict}, mpmath {truth}: {claim} at {at} {reason}", flush=True)
    print("| zerocert | mpmath | Claims |\n|---|---|--:|")
    for (verdict, truth), count in sorted(tally.items()):
        print(f"| {verdict} | {truth} | {count} |")
    return int(any({verdict, truth} == {"zero", "nonzero"} for verdict, truth in tally))


if __name__ == "__main__":
    sys.exit(main())
