"""The linear-equation method for special functions.

A polynomial in functions that satisfy linear equations satisfies one too: the first dependency among its
derivatives. It is proved zero where the functions' series are known, and continued to the point.
"""

from collections.abc import Iterator
from fractions import Fraction

from zerocert_check.algebra import Form
from zerocert_check.errors import Rejected
from zerocert_check.region import Region
from zerocert_check.terms import Term, Variable, constant

from ..core.atoms import atoms_of, form_atoms, is_elementary
from ..core.balls import is_nonzero
from ..core.continuation import continue_lemma
from ..core.dependencies import first_dependency
from ..core.differential import derived, separate
from ..core.outcomes import GiveUp
from ..core.polynomials import numerator, split
from ..core.proof import Proof
from ..core.refutation import value_at
from ..core.zeros import looks_zero, prove_zero, reduced

HIGHEST_ORDER = 24
DEEPEST_LEMMA = 4
BASE_VALUES = (0, 1, -1, Fraction(1, 2))


def prove(proof: Proof, term: Term) -> str:
    proof.used("linear")
    reason = GiveUp("no point was found at which the series of its functions are known")
    for by, base in _base_points(proof, term):
        try:
            if base is proof.point[by]:
                return prove_at_point(proof, term, by)
            if proof.depth < DEEPEST_LEMMA:
                return _by_continuation(proof, term, by, base)
        except GiveUp as problem:
            reason = problem
        except Rejected as problem:
            reason = GiveUp(problem.reason)
    raise reason


def prove_at_point(proof: Proof, term: Term, by: Variable) -> str:
    """Prove the term zero by its equation in one variable, and its series at the proof's own point."""
    proof.used("linear")
    return separate(proof, by, [term], [[annihilator(proof, term, by)]])


def _base_points(proof: Proof, term: Term) -> Iterator[tuple[Variable, Term]]:
    """A variable and a value of it at which arguments of the special functions vanish; most of them first."""
    special = [atom for atom in atoms_of(term) if not is_elementary(atom) and atom.variables]
    options = []
    for by in sorted({name for atom in special for name in atom.variables}, key=lambda name: name.name):
        for base in dict.fromkeys([proof.point[by], *map(constant, BASE_VALUES)]):
            point = proof.point | {by: base}
            moving = [
                [u for u in atom.children if by in u.variables] for atom in special if by in atom.variables
            ]
            values = [[value_at(point, u, 64) for u in arguments] for arguments in moving]
            hits = [any(value.is_finite() and not is_nonzero(value) for value in group) for group in values]
            if any(hits):
                options.append((hits.count(False), len(special) - len(hits), by, base))
    for *_, by, base in sorted(options, key=lambda option: option[:2]):
        yield by, base


def annihilator(proof: Proof, term: Term, by: Variable) -> list[Term]:
    """The coefficients of 1, D, D**2, … in a linear operator that sends the term to 0."""
    algebra = proof.algebra

    def is_unknown(atom: Term) -> bool:
        return (
            by in atom.variables and (not is_elementary(atom) or proof.degree(atom) > 1) and atom not in below
        )

    forms = [reduced(proof, term)]
    while len(forms) <= HIGHEST_ORDER:
        forms.append(derived(proof, forms[-1], by))
        forms = [proof.normal(form.term) for form in forms]
        denominators = [Form(form.scale, {f: -n for f, n in form.factors.items() if n < 0}) for form in forms]
        below = {atom for form in denominators for atom in form_atoms(algebra, form)}
        if operator := first_dependency(algebra, [split(algebra, form, is_unknown) for form in forms]):
            return [coefficient.term for coefficient in operator]
    raise GiveUp(f"it satisfies no linear equation of order up to {HIGHEST_ORDER}")


def _by_continuation(proof: Proof, term: Term, by: Variable, base: Term) -> str:
    """Factors such as log(x) and x**a are singular at the base point, so their coefficients are taken apart."""
    algebra, point = proof.algebra, proof.point | {by: base}
    form = proof.normal(term)
    singular = {atom for atom in form_atoms(algebra, form) if not _is_analytic(proof, atom, point)}
    if not all(map(is_elementary, singular)):
        raise GiveUp("a special function is singular at the point where the others are known")
    parts = split(algebra, numerator(form), singular.__contains__)
    if not all(looks_zero(proof, part.term) for part in parts.values()):
        raise GiveUp("the coefficients of its singular factors do not vanish one by one")
    using = []
    whole = algebra.product(form, algebra.power(numerator(form), -1)).term
    for packed, part in parts.items():
        lemma = proof.lemma(numerator(part).term, point)
        prove_zero(lemma, lemma.claim)
        rest = Form(part.scale, {f: n for f, n in part.factors.items() if n < 0})
        using.append(
            {
                "fact": continue_lemma(proof, lemma),
                "cofactor": whole * algebra.product(algebra.reduce({packed: 1}), rest).term,
            }
        )
    return proof.add("ritt", zero=term, using=using)


def _is_analytic(proof: Proof, atom: Term, point: dict[Variable, Term]) -> bool:
    boxes = {name: proof.enclose_constant(value, proof.precision) for name, value in point.items()}
    try:
        Region(
            {name: box.surroundings(real=box.is_real) for name, box in boxes.items()}, proof.precision
        ).require_holomorphic(atom)
    except Rejected:
        return False
    return True
