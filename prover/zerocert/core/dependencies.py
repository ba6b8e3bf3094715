"""Linear dependencies among vectors of normal forms, by fraction-free elimination on FLINT."""

import random
from collections.abc import Mapping, Sequence
from functools import reduce
from math import prod

from flint import acb, ctx, fmpz_mpoly, nmod_mat

from zerocert_check import polynomial
from zerocert_check.algebra import ZERO, Algebra, Form

from . import atoms
from .balls import Evaluation, is_nonzero
from .polynomials import Ring, cleared, quotient

PRIME = 2**61 - 1


def first_dependency(algebra: Algebra, vectors: Sequence[Mapping[int, Form]]) -> list[Form] | None:
    """Polynomials c_0, …, c_k with Σ c_j·vectors[j] = 0 and c_k nonzero, for the least k; or None."""
    keys = sorted({key for vector in vectors for key in vector})
    given = [[vector.get(key, ZERO) for key in keys] for vector in vectors]
    columns = [cleared(algebra, column) for column in given]
    ring = Ring.of(algebra, (factor for column in columns for form in column for factor in form.factors))
    matrix = [[ring.product(c[i].factors) * int(c[i].scale) for c in columns] for i in range(len(keys))]
    chosen = _dependent_part(matrix, len(vectors), len(ring.atoms))
    if chosen is None:
        return None
    kernel = _kernel(chosen, ring)
    scales = [
        next((quotient(algebra, new, old) for new, old in zip(column, original, strict=True) if old), None)
        for column, original in zip(columns, given, strict=True)
    ]
    forms = [algebra.product(ring.form(c), *filter(None, [s])) for c, s in zip(kernel, scales, strict=False)]
    return cleared(algebra, forms)


def last_dependency(
    algebra: Algebra, vectors: Sequence[Mapping[int, Form]], sample: Evaluation
) -> list[Form] | None:
    """Polynomials c_j with Σ c_j·vectors[j] = 0, if the last vector depends on the others, which are independent.

    Ranks are those of the values at the sample point, so they respect all relations among the entries.
    """
    keys = sorted({key for vector in vectors for key in vector})
    rows = sorted(([vector.get(key, ZERO) for vector in vectors] for key in keys), key=atoms.size)
    with ctx.workprec(sample.precision):
        pivots = _numerical_pivots([[_value(algebra, form, sample) for form in row] for row in rows])
    if len(pivots) != len(vectors) - 1 or any(column == len(pivots) for column in pivots.values()):
        return None
    chosen = [cleared(algebra, rows[i]) for i in pivots]
    ring = Ring.of(algebra, (factor for row in chosen for form in row for factor in form.factors))
    matrix = [_primitive([ring.product(form.factors) * int(form.scale) for form in row]) for row in chosen]
    return cleared(algebra, [ring.form(c) for c in _kernel(matrix, ring)])


def _value(algebra: Algebra, form: Form, sample: Evaluation) -> acb:
    total = acb(form.scale.numerator) / form.scale.denominator
    for factor, exponent in form.factors.items():
        values = {index: sample(algebra.atoms[index]) for index in polynomial.variables(factor.expanded)}
        terms = (
            prod((values[index] ** n for index, n in polynomial.exponents(packed)), start=acb(coefficient))
            for packed, coefficient in factor.expanded.items()
        )
        total *= sum(terms, acb(0)) ** exponent
    return total


def _numerical_pivots(rows: list[list[acb]]) -> dict[int, int]:
    """The earliest independent rows, each with the column of its pivot."""
    pivots: dict[int, int] = {}
    for index, row in enumerate(rows):
        for earlier, column in pivots.items():
            scale = row[column] / rows[earlier][column]
            row[:] = [entry - scale * other for entry, other in zip(row, rows[earlier], strict=True)]
        if columns := [k for k, entry in enumerate(row) if is_nonzero(entry)]:
            pivots[index] = columns[0]
    return pivots


def _dependent_part(matrix: list[list[fmpz_mpoly]], width: int, count: int) -> list[list[fmpz_mpoly]] | None:
    """The first k + 1 columns that are dependent, in k independent rows, as seen at a random point."""
    if not matrix:
        return []
    generator = random.Random(0)
    point = [generator.getrandbits(31) for _ in range(count)]
    values = [
        [int(entry(*point) if count else entry.leading_coefficient()) % PRIME for entry in row]
        for row in matrix
    ]
    pivots = _pivots(values)
    size = next((k for k in range(width) if k not in pivots), None)
    if size is None:
        return None
    rows = _pivots([[row[k] for row in values] for k in range(size)]) if size else []
    return [matrix[i][: size + 1] for i in rows]


def _pivots(rows: list[list[int]]) -> list[int]:
    echelon, rank = nmod_mat(rows, PRIME).rref()
    return [next(k for k, entry in enumerate(row) if int(entry)) for row in echelon.tolist()[:rank]]


def _kernel(matrix: list[list[fmpz_mpoly]], ring: Ring) -> list[fmpz_mpoly]:
    """The kernel of a k by k + 1 matrix whose first k columns are independent (Bareiss, 1968)."""
    size, previous = len(matrix), ring.context.constant(1)
    for k in range(size):
        best = min((i for i in range(k, size) if not matrix[i][k].is_zero()), key=lambda i: len(matrix[i][k]))
        matrix[k], matrix[best] = matrix[best], matrix[k]
        pivot = matrix[k]
        for row in (row for row in matrix if row is not pivot):
            for j in range(k + 1, size + 1):
                row[j] = (pivot[k] * row[j] - row[k] * pivot[j]) / previous
        previous = pivot[k]
    return _primitive([*(-row[size] for row in matrix), previous])


def _primitive(entries: list[fmpz_mpoly]) -> list[fmpz_mpoly]:
    common = reduce(fmpz_mpoly.gcd, sorted(entries, key=len))
    return [entry / common for entry in entries]
