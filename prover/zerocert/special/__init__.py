"""Relations among special functions, as rewrites in the kernel.

Each comes from an equation of the table, or from a lemma that is stated here and proved when it is needed.
Nothing here is trusted: a false statement would only fail to be proved.
"""

from collections.abc import Sequence

from zerocert_check.terms import Application

from ..core.proof import Proof
from . import bessel, elliptic, gammas, hypergeometric, integrals, lambert, legendre, polylogs

FAMILIES = (lambert, elliptic, integrals, bessel, hypergeometric, legendre, polylogs, gammas)


def relate(proof: Proof, atoms: Sequence[Application]) -> bool:
    """Rewrite some of the atoms in terms of others, and say whether any relation was added."""
    before = dict(proof.algebra.relations)
    for family in FAMILIES:
        family.relate(proof, [atom for atom in atoms if not proof.is_rewritten(atom)])
        if proof.algebra.relations != before:
            return True
    return False
