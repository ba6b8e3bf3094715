"""Polynomials in ranked generators, and Ritt's reduction by a triangular set of them.

A generator is its index in a lexicographic FLINT ring, so 0 ranks highest.
"""

from collections.abc import Mapping
from functools import reduce
from typing import NamedTuple, TypeAlias

from flint import fmpz_mpoly

Polynomial: TypeAlias = fmpz_mpoly
HIGHEST_FACTORED = 300  # the total degree above which only repeated factors are split off


def generators(polynomial: Polynomial) -> list[int]:
    """Those that occur, the highest first."""
    return [z for z, power in enumerate(polynomial.degrees()) if power > 0]


def leader(polynomial: Polynomial) -> int:
    return generators(polynomial)[0]


def degree(polynomial: Polynomial, z: int) -> int:
    """The degree in one generator; −1 for the polynomial 0."""
    return int(polynomial.degrees()[z])


def initial(polynomial: Polynomial, z: int) -> Polynomial:
    """The leading coefficient in one generator."""
    return polynomial // polynomial.context().gen(z) ** degree(polynomial, z)


def coefficients(polynomial: Polynomial, z: int) -> dict[int, Polynomial]:
    """The coefficients in one generator that are not 0, by degree."""
    found = {}
    while polynomial:
        power = degree(polynomial, z)
        found[power], polynomial = divmod(polynomial, polynomial.context().gen(z) ** power)
    return found


def primitive(polynomial: Polynomial, z: int) -> Polynomial:
    """The polynomial without the factors that are free of the generator."""
    return polynomial / reduce(Polynomial.gcd, sorted(coefficients(polynomial, z).values(), key=len))


def factors(polynomial: Polynomial) -> tuple[int, list[tuple[Polynomial, int]]]:
    """The content, and the factors with their multiplicities."""
    small = polynomial.total_degree() <= HIGHEST_FACTORED
    content, parts = polynomial.factor() if small else polynomial.factor_squarefree()
    return int(content), [(part, int(power)) for part, power in parts]


def pseudo_divide(top: Polynomial, bottom: Polynomial, z: int) -> tuple[Polynomial, Polynomial, Polynomial]:
    """H, A and R with H·top = A·bottom + R, where H divides a power of the initial of `bottom` in z."""
    ring, least, lead = top.context(), degree(bottom, z), initial(bottom, z)
    multiplier, quotient = ring.constant(1), ring.constant(0)
    if lead in (1, -1) and leader(bottom) == z:
        return multiplier, *divmod(top, bottom)
    while (power := degree(top, z)) >= least:
        first = initial(top, z)
        common = first.gcd(lead)
        scale, term = lead / common, first / common * ring.gen(z) ** (power - least)
        multiplier, quotient, top = scale * multiplier, scale * quotient + term, scale * top - term * bottom
    return multiplier, quotient, top


class Relation(NamedTuple):
    """A polynomial that is `scale` times a derivative of its source. Its initial is not zero.

    The source is the id of a step, or the leader of a polynomial that is still to be proved zero, or None
    if the kernel applies the relation by itself.
    """

    polynomial: Polynomial
    source: str | int | None
    scale: Polynomial
    order: int = 0


TriangularSet: TypeAlias = Mapping[int, Relation]  # by leader


class Identity(NamedTuple):
    """multiplier·P = Σ cofactor·relation + remainder."""

    multiplier: Polynomial
    cofactors: list[tuple[Polynomial, Relation]]
    remainder: Polynomial


def remainder(polynomial: Polynomial, relations: TriangularSet) -> Polynomial:
    """Ritt's remainder, up to a nonzero factor. Where the relations hold, it is zero if the polynomial is."""
    for z in sorted(relations):
        if degree(polynomial, z) >= degree(relations[z].polynomial, z):
            multiplier, _, polynomial = pseudo_divide(polynomial, relations[z].polynomial, z)
            polynomial /= polynomial.gcd(multiplier)
    return polynomial.primitive()[1] if polynomial else polynomial


def identity(polynomial: Polynomial, relations: TriangularSet) -> Identity:
    """Ritt's reduction again, this time with all that a certificate needs."""
    multiplier = polynomial.context().constant(1)
    cofactors: list[tuple[Polynomial, Relation]] = []
    for z in sorted(relations):
        if degree(polynomial, z) >= degree(relations[z].polynomial, z):
            scale, quotient, polynomial = pseudo_divide(polynomial, relations[z].polynomial, z)
            multiplier *= scale
            cofactors = [*((scale * a, relation) for a, relation in cofactors), (quotient, relations[z])]
    return Identity(multiplier, cofactors, polynomial)
