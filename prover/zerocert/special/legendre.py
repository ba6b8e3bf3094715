"""Legendre's relation E·K' + E'·K − K·K' = π/2, where a prime means the parameter 1 − m.

The left side is constant, but K' is singular where K is known. So its value is taken from the integral of
the third kind: Heuman's form of that (Abramowitz and Stegun, 17.7.14) is at once the left side, at the
amplitude π/2, and π/4 plus half of it, at the amplitude that bisects K'.
"""

from collections.abc import Sequence
from fractions import Fraction

from zerocert_check.table import TABLE
from zerocert_check.table.elementary import PI, atan, cos, sin, sqrt
from zerocert_check.table.elliptic import first, second, third
from zerocert_check.table.hypergeometric import hyper
from zerocert_check.terms import Application, Term, constant

from ..core.proof import Proof
from ..core.zeros import prove_zero
from .lemmas import A, T, by_derivative, cite, look_equal, of, rational

K, E = TABLE["elliptic_k", 1], TABLE["elliptic_e", 1]
HALF = Fraction(1, 2)


def relate(proof: Proof, atoms: Sequence[Application]) -> None:
    """Only where both solutions of each equation occur, since the rewrite puts one in a denominator."""
    if proof.memo.get("equations only") or proof.memo.get("legendre"):
        return
    arguments = [atom.children[-1] for atom in of(hyper(2, 1), atoms) if _is_complete(proof, atom)]
    for m in arguments:
        if all(sum(look_equal(proof, z, other) for other in arguments) > 1 for z in (m, 1 - m)):
            cite(proof, _wronskian(T) - PI / 2, {T: m}, base=constant(HALF), strategy=_prove)
            return


def _is_complete(proof: Proof, atom: Application) -> bool:
    values = [rational(proof, parameter) for parameter in atom.children[:-1]]
    return [value if value is None else value % 1 for value in values] == [HALF, HALF, 0]


def _wronskian(m: Term) -> Term:
    return E(m) * K(1 - m) + E(1 - m) * K(m) - K(m) * K(1 - m)


def _heuman(phi: Term, m: Term) -> Term:
    n = 1 - (1 - m) * sin(phi) ** 2
    circular = (1 - m) * sin(phi) * cos(phi) / sqrt(n) * (third(n, PI / 2, m) - K(m))
    return circular + (E(m) - K(m)) * first(phi, 1 - m) + K(m) * second(phi, 1 - m)


def _prove(lemma: Proof) -> None:
    def directly(inner: Proof) -> None:
        inner.memo["legendre"] = True
        by_derivative(inner)

    lemma.memo["legendre"] = True
    k, middle = sqrt(T), atan(1 / sqrt(sqrt(T)))
    circular = third(T, PI / 2, T**2)
    cite(lemma, 4 * (1 - T) * circular - PI - 2 * (1 - T) * K(T**2), {T: k}, [circular], strategy=directly)
    bisected = [function(atan(1 / T), 1 - T**4) for function in (first, second)]
    for integral, twice in zip(bisected, (K(1 - T**4), E(1 - T**4) + 1 - T**2), strict=True):
        cite(lemma, 2 * integral - twice, {T: sqrt(k)}, [integral], base=constant(1), strategy=directly)
    cite(lemma, _heuman(T, A) - _wronskian(A), {A: T, T: middle}, base=PI / 2, strategy=directly)
    prove_zero(lemma, lemma.claim)
