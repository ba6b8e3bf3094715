"""Null spaces over Q and modulo primes, and the way back from the primes to Q."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count, islice
from math import isqrt
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_poly, fmpz, nmod_mat, nmod_poly

from .rational import OutOfReach
from .series import Image

MOST_PRIMES = 512
"""Each has 62 bits, so that numerators and denominators of some 4,700 digits are recovered."""


def primes(above: int) -> Iterator[int]:
    return (n for n in count(above + 1) if fmpz(n).is_prime())


PRIME = next(primes(2**62))


def modulo(prime: int) -> Image:
    """Reduction of Q[x] modulo a prime."""

    def image(polynomial: fmpq_poly) -> nmod_poly:
        return nmod_poly(polynomial.numer(), prime) * pow(int(polynomial.denom()), -1, prime)

    return image


def relations(vectors: Sequence[Sequence[Any]], prime: int | None = None) -> list[list[Any]]:
    """A basis of the linear relations among vectors. Each ends in a 1, at a position of its own."""
    matrix = fmpq_mat(vectors) if prime is None else nmod_mat(vectors, prime)
    echelon, rank = matrix.transpose().rref()
    pivots: list[int] = []
    basis = []
    for column in range(len(vectors)):
        if len(pivots) < rank and echelon[len(pivots), column] != 0:
            pivots.append(column)
            continue
        relation: list[Any] = [0] * len(vectors)
        relation[column] = 1
        for row, pivot in enumerate(pivots):
            relation[pivot] = -echelon[row, column]
        basis.append(relation)
    return basis


def lift(residues: Callable[[int], Sequence[Any]], most: int = MOST_PRIMES) -> list[fmpq]:
    """The rational vector with these residues. It is a guess, which the caller must confirm."""
    modulus, combined = PRIME, [int(residue) for residue in residues(PRIME)]
    for used, prime in enumerate(islice(primes(PRIME), most), 1):
        if (used < 8 or used % 8 == 0) and (found := _fractions(combined, modulus)):
            return found
        step, new = pow(modulus, -1, prime), residues(prime)
        if len(new) == len(combined):
            combined = [
                a + modulus * ((int(b) - a) * step % prime) for a, b in zip(combined, new, strict=True)
            ]
            modulus *= prime
    raise OutOfReach(f"the coefficients are too large for {most} primes")


def _fractions(residues: list[int], modulus: int) -> list[fmpq] | None:
    """Wang's rational reconstruction, with a margin that makes a chance success unlikely."""
    bound, found = isqrt(modulus >> 30), []
    for residue in residues:
        previous, current = (modulus, 0), (residue, 1)
        while current[0] > bound:
            quotient = previous[0] // current[0]
            previous, current = current, (previous[0] % current[0], previous[1] - quotient * current[1])
        if abs(current[1]) > bound:
            return None
        found.append(fmpq(*current))
    return found
