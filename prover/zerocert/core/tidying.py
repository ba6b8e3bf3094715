"""Making a finished certificate short: no step that nothing uses, and no longer a prefix than is read."""

from collections.abc import Iterator
from typing import Any

from zerocert_check.kernel import Kernel, Library
from zerocert_check.proof import run
from zerocert_check.rules.arbitrary import declare_instances
from zerocert_check.symbolic import Solution
from zerocert_check.terms import Term

Step = dict[str, Any]
_CONCLUDING = {"ritt", "congruence", "equation", "exponential", "separation", "lemma", "continuation"}
_REFERENCES = {"fact", "divisor", "multiple", "known"}


def without_unused(steps: list[Step], goal: str) -> list[Step]:
    """Drop each zero that is neither the goal, nor a rewrite, nor cited by a step that stays."""
    needed, kept = {goal}, []
    for step in reversed(steps):
        concludes_zero = step["rule"] in _CONCLUDING or (step["rule"] == "gcd" and "zero" in step)
        if step["id"] in needed or "rewrite" in step or not concludes_zero:
            needed.update(_references(step))
            kept.append(step)
    return kept[::-1]


def _references(value: Any) -> Iterator[str]:
    if isinstance(value, list):
        for item in value:
            yield from _references(item)
    elif isinstance(value, dict):
        for key, item in value.items():
            if key in _REFERENCES:
                yield from [item] if isinstance(item, str) else item
            elif key != "proof":
                yield from _references(item)


class _Reader(Kernel):
    """A kernel that notes how many coefficients of each system are read."""

    def __init__(self, document: Step, library: Library) -> None:
        super().__init__(document, library)
        self.read_counts: dict[str, int] = {}

    def taylor_coefficient(self, solution: Solution, order: int) -> Term:
        system = self.systems[solution.name]
        key = min(other.name for other in system.solutions)
        self.read_counts[key] = max(self.read_counts.get(key, 0), order + 1 - system.given[solution])
        return super().taylor_coefficient(solution, order)


def with_short_prefixes(document: Step, library: Library) -> Step:
    """One `prefix` step for each system, right after its definition. Raises `Rejected` if that will not do."""
    longest = {min(step["coefficients"]): step for step in document["steps"] if step["rule"] == "prefix"}
    steps = []
    for step in document["steps"]:
        if step["rule"] != "prefix":
            steps.append(step)
        if step["rule"] == "definition" and min(step["functions"]) in longest:
            steps.append(longest[min(step["functions"])])
    reader = _Reader(document, library)
    declare_instances(reader, fixed=document["verdict"] == "nonzero")
    for step in steps:
        run(reader, step)
    short = []
    for step in steps:
        if step["rule"] != "prefix":
            short.append(step)
        elif count := reader.read_counts.get(min(step["coefficients"]), 0):
            short.append(
                {**step, "coefficients": {name: c[:count] for name, c in step["coefficients"].items()}}
            )
    return {**document, "steps": short}
