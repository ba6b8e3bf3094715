"""Hidden relations among radicals: a factor of t**d − u that vanishes, found by Euclid's algorithm."""

from typing import TYPE_CHECKING

from zerocert_check.algebra import ONE, ZERO, Form
from zerocert_check.table.elementary import I
from zerocert_check.terms import Term

from .atoms import form_atoms, size
from .balls import is_nonzero
from .polynomials import cancelled, cleared, divide, factored, from_coefficients, numerator, single, split

if TYPE_CHECKING:
    from .proof import Proof


def find_relation(proof: "Proof", form: Form) -> bool:
    """If the form vanishes for a reason of algebra alone, lower the degree of one relation, and say so."""
    algebra = proof.algebra
    radicals = [atom for atom in form_atoms(algebra, form) if proof.degree(atom) > 1 and atom is not I]
    if not radicals:
        return False
    bound = _tower(proof, radicals)
    parts = split(algebra, numerator(form), lambda atom: atom not in bound).values()
    if not all(_vanishes(proof, part) for part in parts):
        return False
    smallest = factored(algebra, min(parts, key=size))
    factor = min(
        (f for f in smallest.numerator() if _vanishes(proof, single(f))),
        key=lambda f: len(f.expanded),
        default=None,
    )
    if factor is None:
        return False
    present = [
        atom for atom in form_atoms(algebra, single(factor)) if proof.degree(atom) > 1 and atom is not I
    ]
    outermost = [
        atom
        for atom in present
        if not any(atom in _tower(proof, [other]) for other in present if other is not atom)
    ]
    return bool(outermost) and _lower_degree(proof, outermost[-1], single(factor))


def _vanishes(proof: "Proof", form: Form) -> bool:
    values = (proof.sample(bits)(form.term) for bits in (proof.effort.bits, 4 * proof.effort.bits))
    return all(value.is_finite() and not is_nonzero(value) for value in values)


def _value(proof: "Proof", radical: Term) -> Form:
    return proof.algebra.normal(proof.algebra.relations[proof.algebra.index(radical)][1])


def _tower(proof: "Proof", radicals: list[Term]) -> set[Term]:
    """The radicals, with i, and all the atoms over which they are algebraic."""
    found, waiting = {I, *radicals}, list(radicals)
    while waiting:
        for atom in form_atoms(proof.algebra, _value(proof, waiting.pop())):
            if atom not in found:
                found.add(atom)
                waiting += [atom] * (proof.degree(atom) > 1)
    return found


def _lower_degree(proof: "Proof", radical: Term, zero: Form) -> bool:
    algebra = proof.algebra
    lower = [coefficient.scaled(-1) for coefficient in algebra.coefficients(_value(proof, radical), radical)]
    relation = [*lower, *[ZERO] * (proof.degree(radical) - len(lower)), ONE]
    divisor, rest = relation, algebra.coefficients(zero, radical)
    while rest:
        if _vanishes(proof, rest[-1]):
            return find_relation(proof, rest[-1])
        inverse = algebra.power(rest[-1], -1)
        monic = [cancelled(algebra, algebra.product(coefficient, inverse)) for coefficient in rest]
        divisor, rest = monic, divide(algebra, divisor, monic)[1]
    if not 1 < len(divisor) < len(relation):
        return False
    cofactor = cleared(algebra, divide(algebra, relation, divisor)[0])
    proof.add(
        "ritt",
        zero=from_coefficients(cleared(algebra, divisor), radical),
        multiplier=from_coefficients(cofactor, radical),
        rewrite=radical,
    )
    return True
