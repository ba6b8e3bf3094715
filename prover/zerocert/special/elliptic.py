"""Incomplete elliptic integrals that are complete, or of a lower kind."""

from collections.abc import Sequence

from zerocert_check.table import TABLE
from zerocert_check.table.elementary import PI, cos, sin, sqrt
from zerocert_check.table.elliptic import first, second, third
from zerocert_check.terms import Application

from ..core.proof import Proof
from .lemmas import A, B, T, cite, look_equal, of, rational

MOST_TURNS = 16
COMPLETE = {first: TABLE["elliptic_k", 1], second: TABLE["elliptic_e", 1]}


def relate(proof: Proof, atoms: Sequence[Application]) -> None:
    if proof.memo.get("equations only"):
        return
    for atom in (*of(first, atoms), *of(second, atoms), *of(third, atoms)):
        *characteristic, phi, m = atom.children
        quarters = rational(proof, 2 * phi / PI)
        if characteristic and look_equal(proof, characteristic[0], m):
            algebraic = A * sin(T) * cos(T) / sqrt(1 - A * sin(T) ** 2)
            statement = (1 - A) * third(A, T, A) - second(T, A) + algebraic
            cite(proof, statement, {A: m, T: phi}, [third(A, T, A)])
        elif quarters is None or quarters.denominator > 1 or abs(quarters) > MOST_TURNS:
            continue
        elif not characteristic:
            integral = atom.function(quarters * PI / 2, T)
            cite(proof, integral - quarters * COMPLETE[atom.function](T), {T: m}, [integral])
        elif quarters != 1:
            # The integrand is even about each multiple of π/2, here the one beside φ on the side of π/2.
            step = PI / 2 if quarters > 1 else -PI / 2
            centre = (quarters - (1 if quarters > 1 else -1)) * PI / 2
            statement = third(A, centre + T, B) + third(A, centre - T, B) - 2 * third(A, centre, B)
            images = {A: characteristic[0], B: m, T: step}
            cite(proof, statement, images, [third(A, centre + T, B)])
