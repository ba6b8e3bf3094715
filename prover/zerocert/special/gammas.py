"""Gamma and polygamma functions, by shift, reflection and multiplication."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from math import ceil, lcm

from zerocert_check.table.estimates import HALF
from zerocert_check.table.gamma import polygamma, reciprocal_gamma
from zerocert_check.terms import Application, Term, constant

from ..core.proof import Proof
from .lemmas import apply_equation, gap, of, rational

LONGEST_SHIFT = 300
LARGEST_DENOMINATOR = 60  # up to which all relations among values at rational numbers are used
MULTIPLICATIONS = {2: "duplication", 3: "triplication"}
MULTIPLES = (2, 3, 4, 6, 8, 9, 12)

Member = Callable[[Term], Application]


def relate(proof: Proof, atoms: Sequence[Application]) -> None:
    families: dict[tuple[Term, ...], list[Term]] = {}
    for atom in (*of(reciprocal_gamma, atoms), *of(polygamma, atoms)):
        families.setdefault(atom.children[:-1], []).append(atom.children[-1])
    for order, arguments in families.items():
        member = partial(polygamma, *order) if order else reciprocal_gamma
        arguments.sort(key=lambda z: z.rank)
        for step in (_shift, _reflect, _multiply, _distribute):
            if step(proof, member, arguments):
                break


def _shift(proof: Proof, member: Member, arguments: list[Term]) -> bool:
    """Each argument moves to the first that differs from it by an integer, and a number into (0, 1]."""
    kept: list[Term] = proof.memo.setdefault(("gamma arguments", member(arguments[0]).children[:-1]), [])
    changed = False
    for z in arguments:
        value = rational(proof, z)
        gaps = [ceil(value) - 1] if value is not None else [gap(proof, z, other) for other in kept]
        distance = next((k for k in gaps if k is not None), None)
        if distance is None:
            kept.append(z)
        for k in range(min(abs(distance or 0), LONGEST_SHIFT)):
            source, target = (z - k - 1, z - k) if (distance or 0) > 0 else (z + k, z + k)
            changed |= apply_equation(proof, member(source), "shift", [member(target)])
    return changed


def _reflect(proof: Proof, member: Member, arguments: list[Term]) -> bool:
    pairs = [(u, v) for i, u in enumerate(arguments) for v in arguments[:i] if gap(proof, u, -v) is not None]
    return sum(apply_equation(proof, member(u), "reflection", [member(u)]) for u, _ in pairs) > 0


def _multiply(proof: Proof, member: Member, arguments: list[Term]) -> bool:
    """Where one argument is a multiple of another up to an integer."""
    others = [z for z in arguments if rational(proof, z) is None]
    for n, u, v in product(MULTIPLES, others, others):
        signs = [sign for sign in (1, -1) if u is not v and gap(proof, sign * v, n * u) is not None]
        prime = 3 if n % 2 else 2
        if signs == [-1] and apply_equation(proof, member(v), "reflection", [member(v)]):
            return True
        if 1 in signs and apply_equation(
            proof, member(n // prime * u), MULTIPLICATIONS[prime], [member(n * u), member(v)]
        ):
            return True
    return False


def _distribute(proof: Proof, member: Member, arguments: list[Term]) -> bool:
    """The equations at all fractions of one denominator, each removing the fraction with the largest."""
    values = [value for z in arguments if (value := rational(proof, z)) is not None]
    is_gamma = member(arguments[0]).function is reciprocal_gamma
    level = lcm(1 if is_gamma else 2, *(value.denominator for value in values))
    if len(values) < 1 + is_gamma or level > LARGEST_DENOMINATOR:
        return False
    fractions = sorted((Fraction(k, level) for k in range(1, level + 1)), key=lambda q: (q.denominator, q))
    targets = [atom for q in reversed(fractions) if (atom := member(constant(q))).body is None]
    equations = [(q, "reflection") for q in fractions if q <= HALF]
    for n, name in MULTIPLICATIONS.items():
        equations += [(q, name) for q in fractions if level % n == 0 and n * q <= 1]
    return sum(apply_equation(proof, member(constant(q)), name, targets) for q, name in equations) > 0
