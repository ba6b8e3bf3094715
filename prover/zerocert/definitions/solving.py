"""Further coefficients of a defined series, by Newton's method: each round doubles their number."""

from collections.abc import Sequence
from math import prod
from typing import TYPE_CHECKING

from zerocert_check.algebra import ZERO, Form
from zerocert_check.limits import within
from zerocert_check.series import Series
from zerocert_check.symbolic import Solution
from zerocert_check.system import System
from zerocert_check.terms import Term, derivative, substitute, variable

from ..core.outcomes import GiveUp
from ..core.polynomials import cancelled, quotient
from ..core.zeros import simplified

if TYPE_CHECKING:
    from ..core.proof import Proof


class Resonance(GiveUp):
    """The equations do not fix one coefficient: it is `free`, or no value fits."""

    def __init__(self, solution: Solution, order: int, free: bool, generic: bool) -> None:
        super().__init__(f"the coefficient {order} of {solution.name} is not determined")
        self.solution, self.order, self.free = solution, order, free
        self.generic = generic  # False if that happens only at the base values of the parameters


def extend_prefix(proof: "Proof", solution: Solution, order: int) -> None:
    """Add a `prefix` step that reaches at least this order."""
    system = proof.systems[solution.name]
    given = system.given[solution]
    count = max(within("order", order) + 1 - given, (len(solution.prefix) - given) * 3 // 2)
    found = further_coefficients(proof, system, count)
    proof.add("prefix", coefficients={s.name: [c.term for c in found[s]] for s in system.solutions})


def further_coefficients(proof: "Proof", system: System, count: int) -> dict[Solution, list[Form]]:
    """The first `count` coefficients of each unknown after those that the user gave."""
    found = {s: [proof.normal(c) for c in s.prefix[system.given[s] :]] for s in system.solutions}
    size, unknowns = len(system.rows), list(system.unknowns.items())
    slopes = [_partial(row, atom) for row in system.rows for atom, _ in unknowns]
    linearised = System(proof, system.solutions, [*system.rows, *slopes])
    linearised.given = system.given
    while (known := len(found[system.solutions[0]])) < count:
        prefixes = {s: [*s.prefix[: system.given[s]], *(c.term for c in found[s])] for s in found}
        series = linearised.expanded(lambda _, s, k, prefixes=prefixes: system.polynomial(prefixes[s], k))  # type: ignore[misc]
        rows = [series[size + i * len(unknowns) :][: len(unknowns)] for i in range(size)]
        # Terms of second degree in the correction start at twice its order.
        for index in range(known, min(2 * known + 1, count)):
            matrix, residuals = [], []
            for residual, row, valuation in zip(series, rows, system.valuations, strict=False):
                order = valuation + index
                parts = [residual.at(order)]
                for s in system.solutions:
                    earlier = ((m, c) for m, c in enumerate(found[s]) if m >= known and c)
                    parts += [
                        proof.algebra.product(c, _effect(proof, system, row, s, m, order)) for m, c in earlier
                    ]
                matrix.append([_effect(proof, system, row, s, index, order) for s in system.solutions])
                residuals.append(proof.algebra.sum(parts).scaled(-1))
            for s, value in zip(
                system.solutions, _solve(proof, system, index, matrix, residuals), strict=True
            ):
                found[s].append(value)
    return found


def _partial(row: Term, atom: Term) -> Term:
    symbol = variable("#atom")
    return substitute(derivative(substitute(row, {atom: symbol}), symbol), {symbol: atom})


def _effect(
    proof: "Proof", system: System, row: Sequence[Series], solution: Solution, index: int, order: int
) -> Form:
    """What a unit change of one further coefficient adds to this order of a row."""
    n = system.given[solution] + index
    return proof.algebra.sum(
        slope.at(order - n + k).scaled(prod(range(n - k + 1, n + 1)))
        for slope, (other, k) in zip(row, system.unknowns.values(), strict=True)
        if other is solution and k <= n
    )


def _solve(
    proof: "Proof", system: System, index: int, matrix: list[list[Form]], right: list[Form]
) -> list[Form]:
    """Gauss's elimination, with pivots that do not vanish at the point."""
    algebra, size = proof.algebra, len(right)
    rows = [[*row, value] for row, value in zip(matrix, right, strict=True)]
    pivots: list[list[Form]] = []
    missing: list[tuple[Solution, bool]] = []
    for column, solution in enumerate(system.solutions):
        pivot = next((row for row in rows if row[column] and proof.excludes_zero(row[column].term)), None)
        if pivot is None:
            missing.append(
                (solution, not any(row[column] and simplified(proof, row[column].term) for row in rows))
            )
            continue
        rows = [row for row in rows if row is not pivot]
        pivot[:] = [cancelled(algebra, quotient(algebra, entry, pivot[column])) for entry in pivot]
        for row in (row for row in [*rows, *pivots] if row[column]):
            row[:] = [
                algebra.difference(a, algebra.product(row[column], b))
                for a, b in zip(row, pivot, strict=True)
            ]
        pivots.append(pivot)
    for solution, generic in missing:
        free = not any(row[size] and simplified(proof, row[size].term) for row in rows)
        raise Resonance(solution, system.given[solution] + index, free, generic)
    return [cancelled(algebra, row[size]) if row[size] else ZERO for row in pivots]
