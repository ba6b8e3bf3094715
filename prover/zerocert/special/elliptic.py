"""Incomplete elliptic integrals that are complete, or of a lower kind."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import product

from zerocert_check.algebra import ONE, Form
from zerocert_check.table import TABLE
from zerocert_check.table.elementary import PI, asin, atanh, cos, sin, sqrt
from zerocert_check.table.elliptic import first, second, third
from zerocert_check.terms import Application, Function, Term

from ..core.atoms import atoms_of
from ..core.polynomials import cancelled, factored, numerator, quotient, split
from ..core.proof import Proof
from ..core.zeros import simplified
from .lemmas import FAILURES, A, B, T, cite, gap, is_new, look_equal, of, rational

MOST_TURNS = 16
COMPLETE: dict[Function, Function] = {first: TABLE["elliptic_k", 1], second: TABLE["elliptic_e", 1]}


def relate(proof: Proof, atoms: Sequence[Application]) -> None:
    if proof.memo.get("equations only"):
        return
    for atom in (*of(first, atoms), *of(second, atoms), *of(third, atoms)):
        *characteristic, phi, m = atom.children
        if isinstance(phi, Application) and phi.function is asin:
            sine = phi.children[0]
            _denest(proof, sqrt(1 - sine**2))
            _denest(proof, sqrt(1 - m * sine**2))
        quarters = rational(proof, 2 * phi / PI)
        is_complete = quarters is not None and quarters.denominator == 1
        if not phi.variables and _degenerate(proof, atom):
            continue
        if not phi.variables and not is_complete and _move(proof, atom, of(atom.function, atoms)):
            continue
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


def _degenerate(proof: Proof, atom: Application) -> bool:
    """At m = 0 and m = 1 the integrals are elementary."""
    *characteristic, phi, m = atom.children
    value = rational(proof, m)
    if characteristic and value == 0 and look_equal(proof, phi, PI / 2):
        integral = third(T, PI / 2, 0)
        return cite(proof, 2 * sqrt(1 - T) * integral - PI, {T: characteristic[0]}, [integral])
    if not characteristic and value == 1:
        elementary = atanh(sin(T)) if atom.function is first else sin(T)
        return cite(proof, atom.function(T, 1) - elementary, {T: phi}, [atom.function(T, 1)])
    return False


def _move(proof: Proof, atom: Application, others: Sequence[Application]) -> bool:
    """The integrals are odd, and each π in the amplitude adds twice the complete integral."""
    *characteristic, phi, m = atom.children

    def integral(amplitude: Term) -> Term:
        return atom.function(*[A] * len(characteristic), amplitude, B)

    for other, sign in product(others[: others.index(atom)], (1, -1)):
        *rest, psi, n = other.children
        turns = gap(proof, phi / PI, sign * psi / PI)
        is_alike = all(look_equal(proof, u, v) for u, v in zip([*characteristic, m], [*rest, n], strict=True))
        if is_alike and turns is not None and abs(turns) <= MOST_TURNS:
            moved = integral(sign * T + turns * PI)
            statement = moved - sign * integral(T) - (integral(turns * PI) if turns else 0)
            return cite(proof, statement, {A: [*characteristic, m][0], B: m, T: psi}, [moved])
    return False


def _denest(proof: Proof, root: Application) -> None:
    """sqrt(a + b) is ±(r + b/(2r)), with r² = (a + n)/2, if a² − b² is a square n². Addition theorems have these."""
    if not is_new(proof, root) or not any(proof.degree(atom) == 2 for atom in atoms_of(root.children[0])):
        return
    algebra = proof.algebra
    with suppress(*FAILURES):
        radicand = simplified(proof, root.children[0])
        parts = split(
            algebra, numerator(radicand), lambda atom: proof.degree(atom) == 2 and bool(atom.variables)
        )
        if len(parts) != 2 or 0 not in parts:
            return
        a = algebra.product(parts[0], quotient(algebra, radicand, numerator(radicand)))
        b = algebra.difference(radicand, a)
        norm = factored(algebra, proof.normal(a.term**2 - b.term**2))
        if not norm or any(exponent % 2 for exponent in norm.factors.values()):
            return
        n = (
            sqrt(norm.scale)
            * Form(ONE.scale, {f: exponent // 2 for f, exponent in norm.factors.items()}).term
        )
        square = max(((a.term + n) / 2, (a.term - n) / 2), key=lambda r: proof.sample()(r).abs_lower())
        r = sqrt(factored(algebra, simplified(proof, square)).term)
        value = cancelled(algebra, simplified(proof, r + b.term / (2 * r))).term
        value = value if look_equal(proof, root, value) else -value
        proof.add("ritt", zero=root - value, multiplier=root + value, rewrite=root)
