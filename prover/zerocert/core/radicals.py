"""Hidden relations among radicals: a factor of t**d − u that vanishes, found by Euclid's algorithm."""

from typing import TYPE_CHECKING

from zerocert_check.algebra import ONE, ZERO, Algebra, Form
from zerocert_check.table.elementary import I
from zerocert_check.terms import Term

from .atoms import form_atoms, size
from .balls import is_nonzero
from .outcomes import GiveUp
from .polynomials import (
    cancelled,
    cleared,
    divide,
    factored,
    from_coefficients,
    numerator,
    quotient,
    single,
    split,
)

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
    return bool(present) and _lower_degree(proof, _outermost(proof, present), single(factor))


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


class _Lowered(Exception):
    """The degree of a relation was lowered on the way, so the search starts again."""


def _relation(proof: "Proof", radical: Term) -> list[Form]:
    """The coefficients of t**d − u."""
    lower = [c.scaled(-1) for c in proof.algebra.coefficients(_value(proof, radical), radical)]
    return [*lower, *[ZERO] * (proof.degree(radical) - len(lower)), ONE]


def _lower_degree(proof: "Proof", radical: Term, zero: Form) -> bool:
    try:
        divisor, _ = _euclid(proof, radical, zero, with_cofactor=False)
    except _Lowered:
        return True
    return _replace_relation(proof, radical, divisor)


def _replace_relation(proof: "Proof", radical: Term, divisor: list[Form]) -> bool:
    algebra, relation = proof.algebra, _relation(proof, radical)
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


def _euclid(proof: "Proof", radical: Term, form: Form, *, with_cofactor: bool) -> tuple[list[Form], Form]:
    """The monic gcd g of the form and the radical's relation; and c with c·form = g, if that is asked for."""
    algebra = proof.algebra
    divisor, rest = _relation(proof, radical), algebra.coefficients(form, radical)
    before, cofactor = ZERO, ONE
    while rest:
        if _vanishes(proof, rest[-1]):
            raise (
                _Lowered
                if find_relation(proof, rest[-1])
                else GiveUp("a relation among radicals was not found")
            )
        inverse = _inverse(proof, rest[-1])
        monic = [_tidy(algebra, algebra.product(coefficient, inverse)) for coefficient in rest]
        times, rest = divide(algebra, divisor, monic)
        divisor = monic
        if with_cofactor:
            cofactor = _tidy(algebra, algebra.product(cofactor, inverse))
            multiple = algebra.product(algebra.normal(from_coefficients(times, radical)), cofactor)
            before, cofactor = cofactor, algebra.difference(before, multiple)
    return divisor, before


def _is_number(algebra: Algebra, form: Form) -> bool:
    """Whether the form is a polynomial in algebraic numbers."""
    atoms = form_atoms(algebra, form)
    return all(not atom.variables and algebra.index(atom) in algebra.relations for atom in atoms)


def _tidy(algebra: Algebra, form: Form) -> Form:
    """An algebraic number is multiplied out, which bounds its size. Anything else is cancelled."""
    if form and _is_number(algebra, form) and all(n > 0 for n in form.factors.values()):
        return algebra.reduce(algebra.expand(form.factors)).scaled(form.scale)
    return cancelled(algebra, form)


def _inverse(proof: "Proof", form: Form) -> Form:
    """1/form. That of an algebraic number has no denominator, or Euclid's algorithm would swell."""
    algebra = proof.algebra
    if not form.factors or not _is_number(algebra, form):
        return algebra.power(form, -1)
    top = _tidy(algebra, numerator(form))
    present = form_atoms(algebra, top)
    if not present:
        return algebra.power(form, -1)
    radical = _outermost(proof, present)
    divisor, cofactor = _euclid(proof, radical, top, with_cofactor=True)
    if len(divisor) > 1:  # the number is not 0, so the radical is a root of the other factor
        _replace_relation(proof, radical, divide(algebra, _relation(proof, radical), divisor)[0])
        raise _Lowered
    return _tidy(algebra, algebra.product(cofactor, quotient(algebra, numerator(form), form)))


def _outermost(proof: "Proof", radicals: list[Term]) -> Term:
    """A radical over which none of the others lies."""
    below = {atom for radical in radicals for atom in _tower(proof, [radical]) - {radical}}
    return next((atom for atom in reversed(radicals) if atom not in below), radicals[-1])
