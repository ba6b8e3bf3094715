"""From a linear differential equation to a proof: the `separation` step, with its bound and coefficients."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from zerocert_check.algebra import Form
from zerocert_check.errors import Rejected
from zerocert_check.indicial import possible_roots
from zerocert_check.rules.separation import indicial_polynomial
from zerocert_check.terms import Term, Variable, derivative

from .atoms import has_defined
from .outcomes import GiveUp
from .polynomials import cancelled
from .printing import text
from .zeros import known, reduced, relate_all, simplified

if TYPE_CHECKING:
    from .proof import Proof

Row = Sequence[Sequence[Term]]


def derived(proof: "Proof", form: Form, by: Variable) -> Form:
    """The derivative of a normal form, with all known relations and definitions applied."""
    return cancelled(proof.algebra, reduced(proof, derivative(form.term, by)))


def separate(
    proof: "Proof",
    by: Variable,
    zeros: Sequence[Term],
    rows: Sequence[Row],
    using: Sequence[list[dict[str, object]] | None] = (),
) -> str:
    """Prove zeros[0] zero, given that Σ_i Σ_j row[i][j]·(the j-th derivative of zeros[i]) is 0 for each row.

    That sum must have the normal form 0, or that of the row's entry in `using`.
    """
    for coefficient in (a for row in rows for operator in row for a in operator):
        proof.require_meromorphic(coefficient)
    for row in rows:
        for operator, zero in zip(row, zeros, strict=True):
            # The kernel differentiates the zero as it is written, which can bring in atoms not met yet.
            for _ in operator[1:]:
                zero = derivative(zero, by)
                relate_all(proof, zero)
    witness, bound = _bound(proof, by, rows)
    for _ in range(3):
        # Proving one coefficient zero can add rewrites, which change the normal forms of the others.
        count = len(proof.algebra.relations), len(proof.steps)
        series = [proof.expansion(by).of(zero) for zero in zeros]
        coefficients = [s.at(order).term for s in series for order in range(s.start, bound + 1)]
        facts = known(proof, coefficients)
        if count == (len(proof.algebra.relations), len(proof.steps)):
            break
    extra = [*using, *[None] * (len(rows) - len(using))]
    return proof.add(
        "separation",
        variable=by.name,
        zeros=zeros,
        rows=[{"operators": row, "using": entry} for row, entry in zip(rows, extra, strict=True)],
        bound=bound,
        at=witness,
        known=facts,
    )


def _bound(proof: "Proof", by: Variable, rows: Sequence[Row]) -> tuple[dict[str, str] | None, int]:
    """The last integer root of the indicial polynomial, and where its coefficients are to be evaluated."""
    try:
        indicial = indicial_polynomial(proof, proof.expansion(by), rows)
        if any(coefficient.variables or not coefficient.plain for coefficient in indicial):
            count = len(proof.steps)
            for coefficient in indicial:
                simplified(proof, coefficient)
            if count != len(proof.steps):
                indicial = indicial_polynomial(proof, proof.expansion(by), rows)
        names = sorted({name for c in indicial for name in c.variables}, key=lambda name: name.name)
        options: list[dict[str, str] | None] = [None]
        if names and not any(map(has_defined, indicial)):
            options.append(
                {n.name: f"{text(proof.point[n])} + 1/{1009 + 104 * k}" for k, n in enumerate(names)}
            )
    except Rejected as problem:
        raise GiveUp(f"the differential equation is of no use: {problem.reason}") from problem
    found = []
    for witness in options:
        try:
            region = proof.witness({"at": witness}, *indicial) if witness else proof
            found.append((witness, max(possible_roots(region, indicial, 0), default=-1)))
        except Rejected:
            continue
    if not found:
        raise GiveUp("the roots of the indicial polynomial could not be bounded")
    return min(found, key=lambda pair: pair[1])
