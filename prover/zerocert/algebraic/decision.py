"""From the text of an equation to a verdict that the checker has accepted."""

import time
from contextlib import suppress
from typing import Any

from zerocert_check.algebraic import RULES, check
from zerocert_check.algebraic.reading import operator as checker_reads
from zerocert_check.document import FORMAT
from zerocert_check.errors import CheckError, OverLimit
from zerocert_check.limits import Limits, metered

from ..model import Result
from .explanation import reason, solution_notes
from .operators import Operator
from .rational import OutOfReach
from .reading import READING_LIMITS, EquationError, read_equation
from .search import Finding, Step, find, sum_step
from .solutions import group_name, solution_steps

SOLUTION_LIMITS = Limits(work=30_000_000)
"""An explicit solution is left out if its check would take longer than this."""


def decide(equation: str) -> Result:
    """Decide whether all solutions of a linear equation in y over Q(x) are algebraic.

    This runs in the caller's process without a time limit; `zerocert.decide_algebraic` has one. Bad input
    gives the verdict `error`.
    """
    started = time.perf_counter()
    try:
        result = _decide(equation)
    except EquationError as error:
        result = Result(verdict="error", claim=equation, reason=str(error))
    except (OutOfReach, OverLimit) as limit:
        result = Result(verdict="unknown", claim=equation, reason=str(limit))
    except CheckError as error:
        failure = f"the checker rejected the prover's certificate, which is a bug in zerocert: {error}"
        result = Result(verdict="unknown", claim=equation, reason=failure)
    return result.model_copy(update={"seconds": time.perf_counter() - started})


def _decide(text: str) -> Result:
    operator = _read(text)
    equation, notes = _as_the_checker_reads(text, operator)
    findings = find(operator)
    verdict = findings[0].verdict
    steps = [_about(finding, operator, finding.step) for finding in findings]
    if len(findings) > 1:
        steps.append(sum_step(findings))
    method = steps[-1]["rule"]
    certificate: dict[str, Any] = {"format": FORMAT, "equation": equation, "verdict": verdict, "steps": steps}
    if verdict == "algebraic":
        steps += [_about(finding, operator, step) for finding in findings for step in _solutions(finding)]
    with metered(Limits()):
        theorem = check(certificate)
    if verdict == "algebraic":
        if operator.order == 2:
            with suppress(OutOfReach):
                if name := group_name(operator, findings[0].search if len(findings) == 1 else None):
                    notes.append(f"the projective monodromy group is {name}")
        notes += solution_notes(certificate)
    return Result(
        verdict="algebraic" if theorem.verdict == "algebraic" else "transcendental",
        claim=equation,
        scope=theorem.scope,
        theorem=str(theorem),
        reason=reason(certificate),
        method=method,
        notes=tuple(notes),
        certificate=certificate,
    )


def _read(text: str) -> Operator:
    forcing, *coefficients = read_equation(text)
    operator = Operator(coefficients)
    if operator.order < 1:
        raise EquationError("this is no differential equation: no derivative of y remains in it")
    if forcing:
        homogeneous = Operator([-forcing.derivative(), forcing]) * operator
        raise EquationError(
            f"the equation is not homogeneous; its solutions span those of {homogeneous.equation}, so ask that"
        )
    return operator


def _as_the_checker_reads(text: str, operator: Operator) -> tuple[str, list[str]]:
    """The user's own text, unless it has a spelling that only the prover knows."""
    try:
        with metered(READING_LIMITS):
            checker_reads(text)
    except CheckError:
        return operator.equation, [f"the equation was read as {operator.equation}"]
    return text, []


def _about(finding: Finding, operator: Operator, step: Step) -> Step:
    return step if finding.factor is operator else {**step, "equation": finding.factor.equation}


def _solutions(finding: Finding) -> list[Step]:
    """Of each list of alternatives, the first step that the checker verifies within its budget."""
    coefficients, kept = checker_reads(finding.factor.equation), []
    for alternatives in solution_steps(finding.factor, finding.search):
        for step in alternatives:
            with suppress(CheckError), metered(SOLUTION_LIMITS):
                RULES[step["rule"]][1](coefficients, step)
                kept.append(step)
                break
    return kept
