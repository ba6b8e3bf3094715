"""Row operations that make an indicial matrix nonsingular: van der Hoeven's dominant Hermite normal form."""

from collections.abc import Sequence
from fractions import Fraction
from math import comb, factorial
from typing import TYPE_CHECKING, NamedTuple

from zerocert_check.algebra import ZERO, Algebra, Form
from zerocert_check.errors import Rejected
from zerocert_check.indicial import INDEX, determinant
from zerocert_check.rules.separation import indicial_row
from zerocert_check.terms import Term, Variable

from .differential import derived
from .outcomes import GiveUp
from .polynomials import cancelled, cleared, divide

if TYPE_CHECKING:
    from .proof import Proof

Operator = list[Form]  # the coefficients of 1, D, D**2, …
MOST_OPERATIONS = 200


class RowOperation(NamedTuple):
    """Add `operator` applied to row `source` to row `target`."""

    target: int
    source: int
    operator: list[Term]


def next_operation(
    algebra: Algebra, matrix: Sequence[Sequence[Form]], valuations: Sequence[int], step: Term
) -> RowOperation | None:
    """One step of Euclid's algorithm on two rows that start in the same column; None if no more is needed.

    Row i sends step**N to matrix[i](N)·step**(N + valuations[i]) and higher terms.
    """
    try:
        determinant(algebra, matrix)
    except Rejected:
        pass
    else:
        return None
    starts: dict[int, tuple[int, list[Form]]] = {}
    for index, row in enumerate(matrix):
        column = next((k for k, entry in enumerate(row) if entry), None)
        if column is None:
            raise GiveUp("a row has no linear part")
        here = index, algebra.coefficients(row[column], INDEX)
        if column in starts:
            (source, low), (target, high) = sorted([starts[column], here], key=lambda pair: len(pair[1]))
            values = _shifted_values(algebra, divide(algebra, high, low)[0], valuations[source])
            # In Newton's basis, M·(M − 1)·…·(M − k + 1) is what step**k·D**k does to step**M.
            operator = [
                -algebra.sum(
                    values[j].scaled(Fraction((-1) ** (k - j) * comb(k, j), factorial(k)))
                    for j in range(k + 1)
                ).term
                * step ** (k + valuations[target] - valuations[source])
                for k in range(len(values))
            ]
            return RowOperation(target, source, operator)
        starts[column] = here
    return None


def _shifted_values(algebra: Algebra, coefficients: Sequence[Form], shift: int) -> list[Form]:
    """The values of a polynomial at −shift, 1 − shift, …, as many as fix it."""
    return [
        algebra.sum(c.scaled((m - shift) ** k) for k, c in enumerate(coefficients))
        for m in range(len(coefficients))
    ]


def normalised(proof: "Proof", by: Variable, rows: list[list[Operator]]) -> list[list[list[Term]]]:
    """An equivalent system with no denominators, whose indicial polynomial is not zero."""
    algebra = proof.algebra
    for _ in range(MOST_OPERATIONS):
        rows = [_cleared_row(algebra, row) for row in rows]
        terms = [[[a.term for a in operator] for operator in row] for row in rows]
        valuations, matrix = zip(
            *(indicial_row(proof, proof.expansion(by), row) for row in terms), strict=True
        )
        operation = next_operation(algebra, matrix, valuations, by - proof.point[by])
        if operation is None:
            return terms
        source = rows[operation.source]
        for k, coefficient in enumerate(map(proof.normal, operation.operator)):
            source = [_differentiated(proof, operator, by) for operator in source] if k else source
            scaled = [[algebra.product(coefficient, a) for a in operator] for operator in source]
            rows[operation.target] = [
                _sum(algebra, *pair) for pair in zip(rows[operation.target], scaled, strict=True)
            ]
    raise GiveUp("the system of differential equations could not be normalised")


def _cleared_row(algebra: Algebra, row: list[Operator]) -> list[Operator]:
    entries = iter(cleared(algebra, [cancelled(algebra, a) for operator in row for a in operator]))
    return [[next(entries) for _ in operator] for operator in row]


def _sum(algebra: Algebra, left: Operator, right: Operator) -> Operator:
    count = max(len(left), len(right))
    return [algebra.sum([*left[k : k + 1], *right[k : k + 1]]) for k in range(count)]


def _differentiated(proof: "Proof", operator: Operator, by: Variable) -> Operator:
    """D times the operator."""
    return (
        _sum(proof.algebra, [derived(proof, a, by) for a in operator], [ZERO, *operator]) if operator else []
    )
