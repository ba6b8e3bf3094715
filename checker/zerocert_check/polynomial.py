"""Sparse polynomials over the integers, in variables numbered from 0.

A monomial is one integer that holds each exponent in WIDTH bits, so that a product of monomials is a
sum. No exponent can overflow into the next, since total degrees are checked before multiplying.
"""

from collections.abc import Iterator

from .errors import OverLimit
from .limits import spend, within

WIDTH = 24
MASK = (1 << WIDTH) - 1
Polynomial = dict[int, int]  # from monomials to coefficients, none of them 0


def monomial(variable: int, exponent: int = 1) -> int:
    return checked_degree(exponent) << WIDTH * variable


def exponents(packed: int) -> Iterator[tuple[int, int]]:
    """The variables of a monomial, each with its exponent, the highest first."""
    while packed:
        variable = (packed.bit_length() - 1) // WIDTH
        exponent = packed >> WIDTH * variable
        yield variable, exponent
        packed -= exponent << WIDTH * variable


def checked_degree(degree: int) -> int:
    if not 0 <= within("degree", degree) < MASK:
        raise OverLimit(f"a degree of {degree} cannot be represented")
    return degree


def total_degree(polynomial: Polynomial) -> int:
    """Modulo 2**WIDTH − 1, a monomial is the sum of its exponents."""
    return max((packed % MASK for packed in polynomial), default=0)


def variables(polynomial: Polynomial) -> list[int]:
    present = 0
    for packed in polynomial:
        present |= packed
    return [variable for variable, _ in exponents(present)]


def degrees(polynomial: Polynomial, variable: int) -> list[int]:
    """The exponent of the variable in each term."""
    shift = WIDTH * variable
    return [packed >> shift & MASK for packed in polynomial]


def collect(polynomial: Polynomial, variable: int, step: int = 1) -> dict[int, Polynomial]:
    """The p_k of degree below `step` in the variable t, with polynomial = Σ p_k·t**(step·k)."""
    shift = WIDTH * variable
    parts: dict[int, Polynomial] = {}
    for packed, coefficient in polynomial.items():
        power = (packed >> shift & MASK) // step
        parts.setdefault(power, {})[packed - (power * step << shift)] = coefficient
    return parts


def combine(*multiples: tuple[int, Polynomial]) -> Polynomial:
    """The sum of integer multiples of polynomials."""
    total: Polynomial = {}
    for scale, polynomial in multiples:
        spend(len(polynomial) * (1 + scale.bit_length() // 64))
        for packed, coefficient in polynomial.items():
            total[packed] = total.get(packed, 0) + scale * coefficient
    return {packed: coefficient for packed, coefficient in total.items() if coefficient}


def multiply(left: Polynomial, right: Polynomial) -> Polynomial:
    if len(left) > len(right):
        left, right = right, left
    if not left:
        return {}
    checked_degree(total_degree(left) + total_degree(right))
    bits = within("bits", sum(max(map(abs, side.values())).bit_length() for side in (left, right)))
    length = (bits + max(max(left), max(right)).bit_length()) // 1000
    spend(within("product", len(left) * len(right) * (1 + (bits // 1000) ** 2)) * (1 + length // 4))
    total: Polynomial = {}
    known, terms = total.get, list(right.items())
    for first, scale in left.items():
        for second, coefficient in terms:
            packed = first + second
            total[packed] = known(packed, 0) + scale * coefficient
        within("terms", len(total) * (1 + length))
    return {packed: coefficient for packed, coefficient in total.items() if coefficient}
