"""Values of a claim's two sides, for plots and for surveys. They prove nothing."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from zerocert_check import terms
from zerocert_check.errors import CheckError
from zerocert_check.scope import Scope, constant_term
from zerocert_check.statement import Statement
from zerocert_check.terms import Term, Variable, constant

from .core.outcomes import BadClaim, GiveUp
from .core.refutation import value_at
from .definitions.planning import plan
from .model import Claim

Sides = tuple[complex | None, complex | None]


def open_scope(statement: Statement, names: Iterable[str]) -> Scope:
    """A scope with these variables and the abbreviations, and no point."""
    return Scope({name: terms.variable(name) for name in names}, statement.abbreviations)


def sample(claim: Claim, variable: str, values: Sequence[float]) -> list[Sides]:
    """Both sides at each value of one variable, the others being as in `at`. None where there is no value."""
    try:
        statement = Statement({"claim": claim.claim, "at": claim.at, "where": list(claim.where)})
        scope = open_scope(statement, {*plan(statement).variables, variable})
        sides = [scope.term(side) for side in statement.claim]
        point = {terms.variable(name): constant_term(tree) for name, tree in statement.at.items()}
    except (CheckError, BadClaim, GiveUp):
        return [(None, None)] * len(values)
    points = [point | {terms.variable(variable): constant(Fraction(value))} for value in values]
    return [(_value(point, sides[0]), _value(point, sides[1])) for point in points]


def _value(point: dict[Variable, Term], term: Term) -> complex | None:
    for bits in (64, 512):
        value = value_at(point, term, bits)
        if value.is_finite() and (value.rel_accuracy_bits() > 20 or value.rad() < 1e-30):
            return complex(value.mid()) if abs(value) < 1e300 else None
    return None
