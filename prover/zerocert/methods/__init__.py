"""The methods of proof. Each takes a proof and a term, and returns the step that shows the term zero."""

from collections.abc import Callable
from functools import partial
from importlib import import_module

from zerocert_check.errors import Rejected, Undefined
from zerocert_check.terms import Term

from ..core.atoms import atoms_of, has_defined, is_elementary, is_symbolic
from ..core.outcomes import GiveUp, OutOfClass
from ..core.printing import brief
from ..core.proof import Effort, Method, Proof
from ..core.zeros import prove_zero


class UndecidedConstant(GiveUp):
    """All that is left is a number that looks like 0."""

    def __init__(self, number: Term) -> None:
        super().__init__(f"the constant {brief(number)} could not be decided")
        self.number = number


def _lazy(module: str, name: str = "prove") -> Method:
    """A method that is imported when it is first used."""

    def method(proof: Proof, term: Term) -> str:
        found: Method = getattr(import_module(f"{__name__}.{module}"), name)
        return found(proof, term)

    return method


def finish(proof: Proof, term: Term) -> str:
    """For `auto`: prove an irreducible polynomial that is still there after all relations were applied."""
    if not term.variables:
        raise UndecidedConstant(term)
    moving = [atom for atom in atoms_of(term) if atom.variables]
    if not moving or (
        all(is_elementary(atom) or is_symbolic(atom) for atom in moving) and not has_defined(term)
    ):
        return _lazy("coefficients")(proof, term)
    return _lazy("triangular" if has_defined(term) else "linear")(proof, term)


def _only_relations(proof: Proof, term: Term) -> str:
    if not all(map(is_elementary, atoms_of(term))):
        raise OutOfClass("the method `elementary` applies to exponentials, logarithms and radicals only")
    return finish(proof, term)


def _linear(proof: Proof, term: Term) -> str:
    if has_defined(term):
        raise OutOfClass("the method `linear` does not apply to functions that are defined in `where`")
    return finish(proof, term)


def _after_relations(last: Method, proof: Proof, term: Term) -> str:
    proof.method = last
    return prove_zero(proof, term)


def _on_tower(module: str, name: str) -> Method:
    """A method of the papers. It takes the term as it stands, with no relations applied and not factored."""

    def method(proof: Proof, term: Term) -> str:
        found: Method = getattr(import_module(f"{__name__}.{module}"), name).prove
        proof.method = found
        return found(proof, term)

    return method


def _auto(proof: Proof, term: Term) -> str:
    """The cheap routes, and then a complete one.

    That waits for the second effort: by then a refutation, which costs far less, has been looked for.
    """
    try:
        return _after_relations(finish, proof, term)
    except (GiveUp, Rejected) as problem:
        if proof.effort == Effort() or isinstance(problem, UndecidedConstant | Undefined):
            raise
        proof.methods_used.clear()
        try:
            return METHODS["ritt"](proof, term)
        except GiveUp:  # its reason would be about some initial value, not about the claim
            raise problem from None


METHODS: dict[str, Callable[[Proof, Term], str]] = {
    "auto": _auto,
    "elementary": partial(_after_relations, _only_relations),
    "linear": partial(_after_relations, _linear),
    "triangular": partial(_after_relations, _lazy("triangular")),
    "shackell-ideal": _on_tower("shackell_ideal", "IdealChain"),
    "shackell-gcd": _on_tower("shackell", "FirstOrder"),
    "shackell-elimination": _on_tower("shackell", "Elimination"),
    "shackell-induction": _on_tower("shackell", "Induction"),
    "ritt": _on_tower("ritt", "Ritt"),
    "ritt-log": _on_tower("ritt_log", "Logarithmic"),
}
