"""Using a definition: a derivative of its order or higher is rewritten in lower ones."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from zerocert_check.symbolic import Solution, SolutionDerivative
from zerocert_check.terms import Application, subterms

from ..core.atoms import atoms_of, form_atoms

if TYPE_CHECKING:
    from ..core.proof import Proof


def _orders(solution: Solution) -> Iterator[int]:
    """Those of its derivatives in the equations as the user wrote them, before any row operation."""
    for equation in solution.equations.values():
        for part in subterms(equation):
            function = part.function if isinstance(part, Application) else None
            if isinstance(function, SolutionDerivative) and function.family is solution:
                yield function.orders[0]


def apply_definition(proof: "Proof", atom: Application) -> None:
    function = atom.function
    if not isinstance(function, SolutionDerivative) or function.family.slopes:
        return
    solution = function.family
    order = max(_orders(solution), default=0)
    if function.orders[0] < order:
        return
    shifted = solution.member((function.orders[0] - order, *function.orders[1:]))(*atom.children)
    used: set[object] = proof.memo.setdefault("equations used", set())
    for name, equation in shifted.function.equations(*atom.children).items():
        key = (
            proof.systems[solution.name],
            name,
            function.orders[0] - order,
            function.orders[1:],
            atom.children,
        )
        others = [other for other in atoms_of(equation) if other is not atom]
        # An atom inside another, as in y*exp(y) == x, cannot be solved for. Its derivatives can.
        if key in used or atom not in subterms(equation) or any(atom in subterms(other) for other in others):
            continue
        used.add(key)
        proof.require_meromorphic(equation)
        proof.relations.relate(equation)
        if atom in form_atoms(proof.algebra, proof.normal(equation)):
            proof.add("equation", of=shifted, name=name, rewrite=atom)
            return
        used.discard(key)
