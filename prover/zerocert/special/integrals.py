"""Error functions, exponential integrals and incomplete gamma functions."""

from collections.abc import Sequence

from zerocert_check.table.elementary import PI, exp, general_power, sqrt
from zerocert_check.table.estimates import HALF
from zerocert_check.table.hypergeometric import Hyper, hyper
from zerocert_check.table.integrals import ein, erf, uppergamma
from zerocert_check.terms import Application, Term

from ..core.proof import Proof
from .lemmas import A, T, apply_equation, by_definition, cite, ladders, look_equal, of, side

LONGEST_LADDER = 100
SHIFT = uppergamma(A + 1, T) - A * uppergamma(A, T) - general_power(T, A) * exp(-T)


def relate(proof: Proof, atoms: Sequence[Application]) -> None:
    if proof.memo.get("equations only"):
        return
    series = [atom.children[-1] for atom in atoms if isinstance(atom.function, Hyper)]

    def meets(z: Term, others: Sequence[Term]) -> bool:
        return any(look_equal(proof, z, other) or look_equal(proof, -z, other) for other in others)

    errors = of(erf, atoms)
    for index, atom in enumerate(errors):
        (u,) = atom.children
        if meets(u**2, series):
            cite(proof, sqrt(PI) * erf(T) - 2 * T * hyper(1, 1)(HALF, 3 * HALF, -(T**2)), {T: u}, [erf(T)])
        elif any(look_equal(proof, -u, other.children[0]) for other in errors[:index]):
            cite(proof, erf(T) + erf(-T), {T: u}, [erf(T)])
    for atom in of(ein, atoms):
        if meets(atom.children[0], series):
            cite(proof, ein(T) - T * hyper(2, 2)(1, 1, 2, 2, -T), {T: atom.children[0]}, [ein(T)])

    for ladder in ladders(proof, of(uppergamma, atoms)):
        a, z = ladder[0].children
        if len(ladder) > 1 and not proof.memo.get("definitions"):
            for k in range(min(ladder), max(ladder))[:LONGEST_LADDER]:
                cite(
                    proof,
                    SHIFT,
                    {A: a + k, T: z},
                    [uppergamma(A + 1, T)],
                    base=side(proof, z),
                    strategy=by_definition,
                )
        elif proof.memo.get("definitions") or meets(
            z, [*series, *(atom.children[0] ** 2 for atom in errors)]
        ):
            for atom in ladder.values():
                apply_equation(proof, atom, "definition", [atom])
