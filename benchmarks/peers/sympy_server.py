"""Answers each claim on standard input with SymPy's `simplify` or `equals`, within some seconds of CPU."""

import signal
import sys
from typing import Any

import sympy

from zerocert.formulas import to_sympy


class OutOfTime(BaseException):
    """Not an `Exception`, which SymPy would catch."""


def _stop(*_: object) -> None:
    raise OutOfTime


def by_simplify(difference: Any) -> str:
    left = sympy.simplify(difference)
    return "zero" if left == 0 else "nonzero" if left.is_Rational else "unknown"


def by_equals(difference: Any) -> str:
    return {True: "zero", False: "nonzero", None: "unknown"}[difference.equals(0)]


def main() -> None:
    decide, limit = {"simplify": by_simplify, "equals": by_equals}[sys.argv[1]], float(sys.argv[2])
    signal.signal(signal.SIGPROF, _stop)
    for line in sys.stdin:
        try:
            signal.setitimer(signal.ITIMER_PROF, limit)
            left, _, right = line.partition("==")
            verdict = decide(to_sympy(left).doit() - to_sympy(right or "0").doit())
        except (OutOfTime, Exception):
            verdict = "unknown"
        signal.setitimer(signal.ITIMER_PROF, 0)
        print(f"ANSWER {verdict}", flush=True)


if __name__ == "__main__":
    main()
