"""The witness of a refutation, in words."""

from zerocert_check.terms import Constant, Variable

from .core.atoms import has_defined
from .core.balls import decimal, is_nonzero, magnitude
from .core.printing import brief, text
from .core.proof import Proof
from .core.refutation import Witness, value_at

DIGITS = 10
MOST_DIGITS = 30


def in_words(proof: Proof, witness: Witness) -> str:
    instances = proof.document.get("instance", [])
    start = f"with {', '.join(instances)}: " if instances else ""
    words = _coefficient if witness.coefficient.orders or has_defined(proof.claim) else _values
    return start + words(proof, witness)


def _place(witness: Witness, names: frozenset[Variable]) -> str:
    point = sorted((name.name, text(value)) for name, value in witness.point.items() if name in names)
    return f"at {', '.join(f'{name} = {value}' for name, value in point)} " if point else ""


def _values(proof: Proof, witness: Witness) -> str:
    bits, place = max(witness.bits, 128), _place(witness, proof.claim.variables)
    left, right = (value_at(witness.point, proof.scope.term(side), bits) for side in proof.statement.claim)
    difference = value_at(witness.point, witness.coefficient.term, bits)
    if not is_nonzero(difference):
        return f"{place}the derivatives of the two sides differ"
    if not (left.is_finite() and right.is_finite()):
        return f"{place}the two sides differ by {decimal(difference)}"
    agreeing = (magnitude(left) - magnitude(difference)) * 3 // 10 if is_nonzero(left) else 0
    if agreeing + 4 > MOST_DIGITS:
        return f"{place}both sides are about {decimal(left)}, but they differ by {decimal(difference, 4)}"
    digits = max(DIGITS, agreeing + 4)
    return f"{place}the left side is {decimal(left, digits)} and the right side is {decimal(right, digits)}"


def _coefficient(proof: Proof, witness: Witness) -> str:
    orders, term = witness.coefficient
    powers = []
    for name, order in orders:
        step = text(name - proof.point[name])
        powers.append(f"{step if step.isidentifier() else f'({step})'}**{order}")
    value = brief(term)
    if not isinstance(term, Constant):
        value += f", which {_place(witness, term.variables)}is {decimal(value_at(witness.point, term, witness.bits))}"
    if not powers:
        return f"the left side minus the right is {value}"
    return f"the two sides first differ in the coefficient of {'*'.join(powers)}: left minus right is {value}"
