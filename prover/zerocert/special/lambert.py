"""Lambert's W: its defining equation, and its values as the inverse of t·exp(t)."""

from collections.abc import Sequence

from zerocert_check.table.elementary import exp
from zerocert_check.table.lambert import lambert
from zerocert_check.terms import Application

from ..core.atoms import form_atoms, height
from ..core.proof import Proof
from ..core.zeros import simplified
from .lemmas import apply_equation, of


def relate(proof: Proof, atoms: Sequence[Application]) -> None:
    for atom in of(lambert, atoms):
        powers = [
            a for a in form_atoms(proof.algebra, simplified(proof, exp(atom))) if height(a) > height(atom)
        ]
        apply_equation(proof, atom, "definition", powers[::-1])
