"""The order in which the certificates are sought."""

from contextlib import suppress
from typing import Any, NamedTuple

from zerocert_check.algebraic import RULES

from .curvature import curvatures
from .factoring import complement, right_factor
from .hypergeometric import hypergeometric
from .integrals import MOST_MONOMIALS, Search
from .local import local_obstruction
from .monodromy import monodromy_step
from .operators import Operator
from .rational import OutOfReach
from .series import ordinary_point

Step = dict[str, Any]


class Finding(NamedTuple):
    """A step that decides a right factor of the equation."""

    factor: Operator
    step: Step
    search: Search | None = None

    @property
    def verdict(self) -> str:
        return RULES[self.step["rule"]][0]


def find(operator: Operator) -> list[Finding]:
    """One transcendental right factor, or algebraic ones that span the solutions. Raises `OutOfReach`."""
    step = hypergeometric(operator) if operator.order > 1 else None
    try:
        step = local_obstruction(operator) or step
    except OutOfReach:
        if step is None:
            raise
    if step:
        return [Finding(operator, step)]
    parts = None
    with suppress(OutOfReach):  # the other searches need no factors, only they are slower without
        if operator.order > 1 and len(rates := operator.exponential_solutions()) == operator.order:
            parts = [Operator([-rate, 1]) for rate in rates]
        elif factor := right_factor(operator):
            other = complement(operator, factor)
            if other is None:
                exponents = {
                    place.name: [str(e) for e in place.rational_exponents] for place in operator.places
                }
                return [
                    Finding(
                        operator, {"rule": "no-complement", "factor": factor.equation, "exponents": exponents}
                    )
                ]
            parts = [factor, other]
    return _of_summands(parts) if parts else [_without_factors(operator)]


def sum_step(findings: list[Finding]) -> Step:
    """The step that joins algebraic summands. Their solutions are independent where their sum is ordinary."""
    first, *rest = (finding.factor for finding in findings)
    return {
        "rule": "sum",
        "at": str(ordinary_point(*(o.polynomials[-1] for o in (first.lclm(*rest), first, *rest)))),
    }


def _of_summands(parts: list[Operator]) -> list[Finding]:
    findings, obstacle = [], None
    for part in parts:
        try:
            found = find(part)
        except OutOfReach as limit:  # a transcendental solution of the other part would still decide
            obstacle = limit
            continue
        if found[0].verdict == "transcendental":
            return found
        findings += found
    if obstacle:
        raise obstacle
    return findings


def _without_factors(operator: Operator) -> Finding:
    vanishes = curvatures(operator) if operator.order > 1 else {}
    against = [prime for prime, zero in vanishes.items() if not zero]
    search, limits = Search(operator), []
    # Only a few primes can be bad, so that many with a curvature leave little hope of first integrals.
    budgets = [] if against else [MOST_MONOMIALS if vanishes else 30]
    for budget in (*budgets, None, MOST_MONOMIALS if len(against) < 3 else 30):
        try:
            if budget is None:
                if step := monodromy_step(operator):
                    return Finding(operator, step)
            elif search.advance(budget):
                return Finding(operator, search.step(), search)
        except OutOfReach as limit:
            limits.append(str(limit))
    if against:
        evidence = f"the p-curvature is not zero for p = {_listed(against)}, which suggests transcendental"
    elif vanishes:
        evidence = f"the p-curvature is zero for p = {_listed(list(vanishes))}, which suggests algebraic"
    else:
        evidence = "the exponents are too far apart for the p-curvature"
    failure = (
        f"the first integrals up to degree {search.searched} do not show a finite group, "
        "and no monodromy matrix was found that shows an infinite one"
    )
    raise OutOfReach("; ".join([failure, *dict.fromkeys(limits), evidence]))


def _listed(numbers: list[int]) -> str:
    return ", ".join(map(str, numbers))
