"""Meeting the kernel's obligations, or saying why the claim fails them."""

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from zerocert_check.errors import Rejected, Undefined
from zerocert_check.table.elementary import Root
from zerocert_check.terms import Application, Term

from .atoms import atoms_of, is_symbolic
from .balls import is_nonzero
from .outcomes import BadPoint, GiveUp, NeedsPrecision
from .printing import brief, neighbourhoods
from .refutation import prove_nonzero, value_at
from .zeros import known, looks_zero, prove_zero, simplified

if TYPE_CHECKING:
    from .proof import Proof

EXACT_BITS = 4096  # a value that vanishes to this precision is reported as a branch point


def supply_nonzero(proof: "Proof", term: Term) -> None:
    """Show that a divisor is not identically zero, or raise `Undefined` if it is."""
    if looks_zero(proof, term):
        try:
            prove_zero(proof, term)
        except GiveUp:
            pass
        else:
            raise Undefined("division by a function that is identically zero")
    try:
        prove_nonzero(proof, term)
    except GiveUp as reason:
        raise GiveUp(f"the divisor {brief(term)} could not be shown to be nonzero: {reason}") from reason


def supply_analytic(proof: "Proof", atom: Application, problem: Rejected, retry: Callable[[], None]) -> None:
    """Give the kernel better enclosures of an atom's arguments, and let it try again."""
    if isinstance(atom.function, Root) and not atom.variables and looks_zero(proof, atom.children[0]):
        proof.add("radicand", fact=prove_zero(proof, atom.children[0]), degree=atom.function.degree)
        return
    for argument in atom.children:
        for improve in _improvements(proof, argument):
            with suppress(Rejected, GiveUp):
                improve()
                retry()
                return
    raise _diagnosis(proof, atom, problem)


def _improvements(proof: "Proof", argument: Term) -> list[Callable[[], object]]:
    def by_normal_form() -> None:
        equal = simplified(proof, argument).term
        if equal is not argument:
            proof.add("enclosure", term=argument, equals=equal, known=known(proof, [argument - equal]))

    def by_series(name: str) -> Callable[[], object]:
        return lambda: proof.add("enclosure", term=argument, variable=name)

    if argument.plain:
        return []
    names = [] if argument in proof.holomorphic else sorted(name.name for name in argument.variables)
    return [*map(by_series, names), by_normal_form]


def _diagnosis(proof: "Proof", atom: Application, problem: Rejected) -> Exception:
    """Whether the atom is singular at the point, or the kernel merely cannot see that it is not."""
    if neighbourhoods(atom) or any(map(is_symbolic, atoms_of(atom))):
        return GiveUp(f"{brief(atom)} could not be shown to be analytic at the point: {problem.reason}")
    values = [value_at(proof.point, argument, EXACT_BITS) for argument in atom.children]
    if not all(value.is_finite() for value in values):
        return BadPoint(f"an argument of {brief(atom)} is singular at the point")
    here, near = value_at(proof.point, atom, EXACT_BITS), proof.sample(EXACT_BITS)
    regular = here.is_finite() and here.rel_accuracy_bits() > EXACT_BITS // 2 and is_nonzero(values[-1])
    if regular and proof.precision < EXACT_BITS:
        return NeedsPrecision()
    if not here.is_finite() or not is_nonzero(values[-1]):
        return BadPoint(f"{brief(atom)} has a branch point or a singularity at the point")
    if atom.variables and not near(atom.children[-1]).imag.contains(0):
        return BadPoint(f"the argument of {brief(atom)} crosses a branch cut at the point")
    return GiveUp(f"{brief(atom)} could not be shown to be analytic at the point: {problem.reason}")
