"""From linear differential equations for some zeros to their `separation` steps."""

from collections.abc import Sequence
from typing import TypeAlias

from zerocert_check.algebra import Form
from zerocert_check.errors import Rejected
from zerocert_check.indicial import possible_roots
from zerocert_check.rules.separation import indicial_polynomial, indicial_row
from zerocert_check.terms import ZERO, Term, Variable, derivative

from ...core.atoms import form_atoms, has_defined, height
from ...core.normalising import MOST_OPERATIONS, RowOperation, next_operation
from ...core.outcomes import GiveUp
from ...core.polynomials import cancelled, cleared, factored, single
from ...core.printing import text
from ...core.proof import Proof
from ...core.zeros import known, looks_zero, prove_zero, simplified, vanishing_factor
from .tower import apply_equations

Source: TypeAlias = int | str  # the position of an unknown, or the id of a step that shows a zero
Row: TypeAlias = dict[tuple[Source, int], Term]  # Σ coefficient·(derivative of this order of the source) = 0


class LinearSystem:
    """As many rows as unknowns, brought to a form whose indicial polynomial is not zero."""

    def __init__(self, proof: Proof, by: Variable, unknowns: Sequence[Term], rows: Sequence[Row]) -> None:
        self.proof, self.by, self.unknowns, self.rows = proof, by, unknowns, list(rows)
        try:
            self._normalise()
            self.bound, self._witness = self._last_root()
        except Rejected as problem:
            raise GiveUp(f"the differential equation is of no use: {problem.reason}") from problem

    def separate(self, first: int = 0) -> str:
        """The step that shows one of the unknowns zero."""
        proof, order = self.proof, sorted(range(len(self.unknowns)), key=lambda k: k != first)
        for row in self.rows:
            for source, count in row:
                zero = self.unknowns[source] if isinstance(source, int) else proof.zero(source)
                apply_to_derivatives(proof, zero, self.by, count)
        facts = self._first_coefficients()
        rows = [
            {
                "operators": [self._operators(row)[k] for k in order],
                "using": [
                    {"fact": source, "derivative": [self.by.name] * count or None, "cofactor": -coefficient}
                    for (source, count), coefficient in row.items()
                    if isinstance(source, str)
                ]
                or None,
            }
            for row in self.rows
        ]
        zeros = [self.unknowns[k] for k in order]
        return proof.add(
            "separation",
            variable=self.by.name,
            zeros=zeros,
            rows=rows,
            bound=self.bound,
            at=self._witness,
            known=facts,
        )

    def _operators(self, row: Row) -> list[list[Term]]:
        orders = [max((n for source, n in row if source == k), default=-1) for k in range(len(self.unknowns))]
        return [[row.get((k, n), ZERO) for n in range(order + 1)] for k, order in enumerate(orders)]

    def _first_coefficients(self) -> list[str] | None:
        """Proving one zero can add rewrites, which change the normal forms of the others."""
        while True:
            count = len(self.proof.steps)
            series = map(self.proof.expansion(self.by).of, self.unknowns)
            facts = known(self.proof, [s.at(n).term for s in series for n in range(s.start, self.bound + 1)])
            if count == len(self.proof.steps):
                return facts

    # The dominant Hermite normal form.

    def _normalise(self) -> None:
        step = self.by - self.proof.point[self.by]
        for _ in range(MOST_OPERATIONS):
            count = len(self.proof.steps)
            valuations, matrix = zip(*map(self._dominant_part, self.rows), strict=True)
            if count == len(self.proof.steps):
                operation = next_operation(self.proof.algebra, matrix, valuations, step)
                if operation is None:
                    return
                self._apply(operation)
        raise GiveUp("the system of differential equations could not be normalised")

    def _dominant_part(self, row: Row) -> tuple[int, list[Form]]:
        """The kernel takes a coefficient for nonzero unless its normal form is 0, so the zeros must be shown."""
        proof, operators = self.proof, self._operators(row)
        expansion = proof.expansion(self.by)
        valuation, part = indicial_row(proof, expansion, operators)
        for operator in operators:
            for order, coefficient in enumerate(operator):
                _expose(proof, expansion.of(coefficient).at(valuation + order).term)
        return valuation, part

    def _apply(self, operation: RowOperation) -> None:
        source, total = self.rows[operation.source], dict(self.rows[operation.target])
        for order, scale in enumerate(operation.operator):
            source = self._differentiated(source) if order else source
            for key, coefficient in source.items():
                total[key] = total.get(key, ZERO) + scale * coefficient
        forms = cleared(self.proof.algebra, [self._normal(coefficient) for coefficient in total.values()])
        self.rows[operation.target] = {key: form.term for key, form in zip(total, forms, strict=True) if form}

    def _differentiated(self, row: Row) -> Row:
        found = {(source, order + 1): coefficient for (source, order), coefficient in row.items()}
        for key, coefficient in row.items():
            found[key] = self._normal(found.get(key, ZERO) + derivative(coefficient, self.by)).term
        return found

    def _normal(self, term: Term) -> Form:
        apply_equations(self.proof, term)
        return cancelled(self.proof.algebra, self.proof.normal(term))

    def _last_root(self) -> tuple[int, dict[str, str] | None]:
        """The bound; and where to evaluate parameters, if their base values make an exponent an integer."""
        proof = self.proof
        indicial = indicial_polynomial(proof, proof.expansion(self.by), list(map(self._operators, self.rows)))
        names = sorted({name for c in indicial for name in c.variables}, key=lambda name: name.name)
        if not names or any(map(has_defined, indicial)):
            return max(possible_roots(proof, indicial, 0), default=-1), None
        witness = {n.name: f"{text(proof.point[n])} + 1/{1009 + 104 * k}" for k, n in enumerate(names)}
        try:
            return max(
                possible_roots(proof.witness({"at": witness}, *indicial), indicial, 0), default=-1
            ), witness
        except Rejected:
            return max(possible_roots(proof, indicial, 0), default=-1), None


def apply_to_derivatives(proof: Proof, term: Term, by: Variable, count: int) -> None:
    """The kernel differentiates a zero as it is written, which brings in derivatives beyond the generators."""
    for _ in range(count):
        term = derivative(term, by)
        apply_equations(proof, term)


def _expose(proof: Proof, constant: Term) -> None:
    """If the constant is zero, give the kernel a rewrite by which it sees so."""
    form = simplified(proof, constant)
    if not form or not looks_zero(proof, constant):
        return
    zero = single(vanishing_factor(proof, factored(proof.algebra, form)))
    step = prove_zero(proof, zero.term)
    if zero := proof.normal(zero.term):
        atom = max(form_atoms(proof.algebra, zero), key=height)
        first = proof.algebra.coefficients(Form(zero.scale, zero.numerator()), atom)[-1]
        if looks_zero(proof, first.term):
            _expose(proof, first.term)
        else:
            proof.add("ritt", zero=proof.zero(step), using=[{"fact": step}], rewrite=atom)
