"""From the text of an equation to a verdict that the checker has accepted."""

import time
from contextlib import suppress
from typing import Any

from zerocert_check import check
from zerocert_check.algebraic import RULES
from zerocert_check.algebraic.reading import operator as checker_reads
from zerocert_check.document import FORMAT, Theorem
from zerocert_check.errors import CheckError, Malformed, OverLimit, Rejected
from zerocert_check.limits import Limits, metered

from ..model import Result
from .explanation import reason, solution_notes
from .operators import Operator
from .rational import OutOfReach
from .reading import READING_LIMITS, EquationError, read_equation, univariate
from .search import Finding, Step, find, sum_step
from .solutions import HIGHEST_DEGREE, group_name, solution_steps

MOST_TERMS = 500
SOLUTION_LIMITS = Limits(work=8_000_000)
"""An explicit solution is left out if its check would take longer than this."""


def decide(equation: str, *, solutions: bool = True) -> Result:
    """Decide whether all solutions of a linear equation in y over Q(x) are algebraic.

    This runs in the caller's process without a time limit; `zerocert.decide_algebraic` has one. Bad input
    gives the verdict `error`. Without `solutions`, no time is spent on explicit solutions or the group's name.
    """
    started = time.perf_counter()
    try:
        result = _decide(equation, solutions)
    except EquationError as error:
        result = Result(verdict="error", claim=equation, reason=str(error))
    except (OutOfReach, OverLimit) as limit:
        result = Result(verdict="unknown", claim=equation, reason=str(limit))
    except CheckError as error:
        failure = f"the checker rejected the prover's certificate, which is a bug in zerocert: {error}"
        result = Result(verdict="unknown", claim=equation, reason=failure)
    return result.model_copy(update={"seconds": time.perf_counter() - started})


def _decide(text: str, solutions: bool) -> Result:
    equation, operator, notes = _understood(text)
    findings = find(operator)
    verdict = findings[0].verdict
    steps = [_about(finding, equation, finding.step) for finding in findings]
    if len(findings) > 1:
        steps.append(sum_step(findings))
    method = steps[-1]["rule"]
    certificate: dict[str, Any] = {"format": FORMAT, "equation": equation, "verdict": verdict, "steps": steps}
    explicit = solutions and verdict == "algebraic"
    if explicit:
        steps += [_about(finding, equation, step) for finding in findings for step in _solutions(finding)]
    theorem = _checked(certificate)
    if explicit:
        if operator.order == 2:
            with suppress(OutOfReach):
                if name := group_name(operator, findings[0].search if len(findings) == 1 else None):
                    notes.append(f"the projective monodromy group is {name}")
        notes += solution_notes(certificate)
        if sum(step["rule"] == "solution" for step in steps) < len(findings):
            notes.append(
                "no minimal polynomial of a solution was found within the limits: "
                f"degree {HIGHEST_DEGREE} in y, and {SOLUTION_LIMITS.work:,} operations to verify it"
            )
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


def _checked(certificate: dict[str, Any]) -> Theorem:
    """Enclosures get more series terms until they are narrow enough."""
    first = certificate["steps"][0]
    while True:
        try:
            return check(certificate)
        except Rejected as error:
            if "terms" not in first:
                raise
            if first["terms"] > MOST_TERMS:
                raise OutOfReach(f"with {first['terms']} series terms, {error}") from error
            first["terms"] *= 2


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


def _understood(text: str) -> tuple[str, Operator, list[str]]:
    """The equation as the certificate will hold it: the user's own text, if the checker can read that."""
    try:
        operator = _read(text)
    except EquationError as error:
        operator = _read_other_notation(text, error)
    try:
        with metered(READING_LIMITS):
            checker_reads(text)
    except CheckError:
        return operator.equation, operator, [f"the equation was read as {operator.equation}"]
    return text, operator, []


def _read_other_notation(text: str, error: EquationError) -> Operator:
    """Read `x(1 - x)y'' = x^2 y` and the like. If that fails too, the error is about the text as it was typed."""
    from ..formulas import FormulaError, read

    try:
        return _read(read(text).text)
    except FormulaError:
        raise error from None
    except EquationError as other:
        raise (other if isinstance(error.__cause__, Malformed) else error) from None


def _about(finding: Finding, equation: str, step: Step) -> Step:
    """The step with its own equation, if that is a proper factor or has a common factor removed."""
    written = [univariate(a).degree() for a in checker_reads(equation)]
    same = written == [a.degree() for a in finding.factor.polynomials]
    return {**step} if same else {**step, "equation": finding.factor.equation}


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
