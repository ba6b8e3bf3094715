"""The analytic rule: a solution of a linear equation that vanishes to a high enough order is zero."""

from collections.abc import Sequence

from ..algebra import Form
from ..document import Document, field, items, typed
from ..errors import require
from ..indicial import INDEX, determinant, falling, possible_roots
from ..kernel import Fact, Kernel
from ..limits import within
from ..series import Expansion
from ..terms import Term, add
from .algebraic import applied, combination

Row = Sequence[Sequence[Term]]  # for each unknown, the coefficients of its derivatives


def separation(kernel: Kernel, step: Document) -> Fact:
    """Let Σ A_j·q^(j) be zero, for a vector q and square matrices A_j. If the indicial polynomial J has no
    integer root above s, and q = O((x − x0)**(s + 1)), then q is zero.

    Otherwise let c·(x − x0)**n, with n > s, be the first term of q. The first terms of the rows say that
    the indicial matrix at n sends c to 0, and so J(n) = 0. The conclusion is the first entry of q.
    """
    name, bound = field(step, "variable", str), within("order", field(step, "bound", int))
    require(bound >= -1, "the bound must be at least -1")
    unknowns = [kernel.read(text) for text in items(step, "zeros", str)]
    equations = items(step, "rows", dict)
    require(0 < len(unknowns) == len(equations), "there must be one row for each zero, and at least one")
    rows = []
    for equation in equations:
        operators = items(equation, "operators", list)
        row = [[kernel.read(typed(text, str, "a coefficient")) for text in texts] for texts in operators]
        require(len(row) == len(unknowns), "a row must have one operator for each zero")
        left = add(*(applied(kernel, operator, name, q) for operator, q in zip(row, unknowns, strict=True)))
        require(not kernel.normal(left - combination(kernel, equation)), "the differential identity is false")
        rows.append(row)

    expansion = kernel.expansion(kernel.variable(name))
    indicial = indicial_polynomial(kernel, expansion, rows)
    region = kernel.witness(step, *indicial) if "at" in step else kernel
    roots = possible_roots(region, indicial, bound + 1)
    require(not roots, f"the indicial polynomial may have the root {max(roots, default=0)}, above the bound")

    known = kernel.known_zeros(step)
    for series in map(expansion.of, unknowns):
        for order in range(series.start, bound + 1):
            require(kernel.vanishes(series.at(order), known), f"coefficient {order} is not known to be zero")
    return Fact(unknowns[0])


def indicial_polynomial(kernel: Kernel, expansion: Expansion, rows: Sequence[Row]) -> list[Term]:
    """J, made monic. Its coefficients are germs in the other variables, so its roots matter only as such."""
    algebra = kernel.algebra
    found = determinant(algebra, [indicial_row(kernel, expansion, row)[1] for row in rows])
    *lower, leading = map(kernel.normal, found)
    kernel.require_nonzero_form(leading)
    return [algebra.product(c, algebra.power(leading, -1)).term for c in (*lower, leading)]


def indicial_row(kernel: Kernel, expansion: Expansion, row: Row) -> tuple[int, list[Form]]:
    """The least v for which the row sends (x − x0)**N to a term of order N + v, and those terms."""
    algebra = kernel.algebra
    operators = [{j: expansion.of(a) for j, a in enumerate(operator) if kernel.normal(a)} for operator in row]
    require(any(operators), "a row of the operator is zero")
    every = [pair for operator in operators for pair in operator.items()]
    least = first = min(series.start - j for j, series in every)
    while not any(series.at(least + j) for j, series in every):
        least = first + within("order", least + 1 - first)
    return least, [
        algebra.sum(
            algebra.product(series.at(least + j), algebra.normal(falling(INDEX, j)))
            for j, series in operator.items()
        )
        for operator in operators
    ]
