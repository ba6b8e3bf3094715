"""Using a definition: a derivative of its order or higher is rewritten in lower ones."""

from typing import TYPE_CHECKING

from zerocert_check.symbolic import SolutionDerivative
from zerocert_check.terms import Application, subterms

from ..core.atoms import atoms_of, form_atoms

if TYPE_CHECKING:
    from ..core.proof import Proof


def apply_definition(proof: "Proof", atom: Application) -> None:
    function = atom.function
    if not isinstance(function, SolutionDerivative) or function.family.slopes:
        return
    solution = function.family
    order = len(proof.systems[solution.name].jets(solution)) - 1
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
