"""The order in which the certificates are sought."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

from zerocert_check.algebraic import RULES, check
from zerocert_check.document import FORMAT
from zerocert_check.errors import OverLimit, Rejected
from zerocert_check.limits import Limits, metered

from .curvature import curvatures
from .factoring import complement, right_factor
from .hypergeometric import hypergeometric
from .integrals import MOST_MONOMIALS, Search
from .local import local_obstruction
from .monodromy import FEWEST_TERMS, monodromy_step
from .operators import Operator
from .rational import OutOfReach
from .series import ordinary_point

Step = dict[str, Any]
SERIES_TERMS = (FEWEST_TERMS, 2 * FEWEST_TERMS, 4 * FEWEST_TERMS, 12 * FEWEST_TERMS)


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
    obstacle = None
    try:
        step = local_obstruction(operator)
    except OutOfReach as limit:
        step, obstacle = None, limit
    if step := step or hypergeometric(operator):
        return [Finding(operator, step)]
    if obstacle:
        raise obstacle
    parts = None
    with suppress(OutOfReach):  # the other searches need no factors, only they are slower without
        if factor := right_factor(operator):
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
            parts = (factor, other)
    return _of_summands(parts) if parts else [_without_factors(operator)]


def sum_step(findings: list[Finding]) -> Step:
    """The step that joins algebraic summands. Their solutions are independent where their sum is ordinary."""
    first, *rest = (finding.factor for finding in findings)
    return {
        "rule": "sum",
        "at": str(ordinary_point(*(o.polynomials[-1] for o in (first.lclm(*rest), first, *rest)))),
    }


def _of_summands(parts: tuple[Operator, Operator]) -> list[Finding]:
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
                if step := next(_monodromy_steps(operator), None):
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


def _monodromy_steps(operator: Operator) -> Iterator[Step]:
    """Steps that the checker accepts. Rounding errors can suggest others, which more terms correct."""
    for found_with, *enough in (SERIES_TERMS[1:2] + SERIES_TERMS[:3], SERIES_TERMS[3:] * 2):
        step = monodromy_step(operator, found_with)
        for terms in enough if step else ():
            trial = {**(step or {}), "terms": terms}
            certificate = {"format": FORMAT, "equation": operator.equation, "verdict": "transcendental"}
            try:
                with metered(Limits()):
                    check({**certificate, "steps": [trial]})
            except Rejected:
                continue
            except OverLimit as limit:
                raise OutOfReach(f"the enclosure of the monodromy is {limit}") from limit
            yield trial
        if step is None:
            return


def _listed(numbers: list[int]) -> str:
    return ", ".join(map(str, numbers))
