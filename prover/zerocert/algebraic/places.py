"""The local theory: singular points, the Fuchs criterion, exponents and logarithms.

An operator is given by its polynomial coefficients, from order 0 up. Conjugate points are treated together,
as the roots α of one irreducible polynomial, by calculating in Q(α) = Q[x]/(that polynomial).
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import count
from math import prod
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_poly

from .rational import (
    ONE,
    ZERO,
    OutOfReach,
    X,
    coefficients_in,
    embed,
    integral,
    primitive,
    ring,
    text,
    valuation,
)

LONGEST_PREFIX = 500
"""Terms of a local solution that are computed in search of a logarithm."""

EXPONENT, ROOT = ring("r", "x").gens()


class Place:
    """A point of the projective line together with its conjugates, and the operator's behaviour there.

    `polynomial` has the points as its roots, and is None at infinity. There the local variable is 1/x, so
    that the exponent e belongs to a solution that behaves as x**(-e).
    """

    def __init__(self, coefficients: Sequence[fmpq_poly], polynomial: fmpq_poly | None) -> None:
        self.polynomial = polynomial
        self.modulus = X if polynomial is None else polynomial
        self.coefficients = _at_infinity(coefficients) if polynomial is None else tuple(coefficients)
        self.order = len(coefficients) - 1
        s = self.modulus
        weights = {j: valuation(a, s) + self.order - j for j, a in enumerate(self.coefficients) if a}
        self._weight = min(weights.values())
        self._indicial = 0 * EXPONENT
        for j in (j for j, weight in weights.items() if weight == self._weight):
            unit = self.coefficients[j] // s ** (self._weight - self.order + j) * s.derivative() ** j % s
            self._indicial += embed(unit, ROOT) * prod(EXPONENT - i for i in range(j))

    def __repr__(self) -> str:
        return f"Place({self.name})"

    @property
    def name(self) -> str:
        """The polynomial as text, or `infinity`."""
        return "infinity" if self.polynomial is None else text(self.polynomial)

    @property
    def point(self) -> fmpq:
        """The value of the local variable at a place of degree 1."""
        return -self.modulus[0] / self.modulus[1]

    @property
    def is_singular(self) -> bool:
        return not self.coefficients[-1] % self.modulus

    @property
    def is_regular(self) -> bool:
        """The criterion of Fuchs: the indicial polynomial has the order as its degree."""
        return bool(self._indicial.degrees()[0] == self.order)

    @cached_property
    def indicial_polynomial(self) -> fmpq_mpoly:
        """The monic polynomial in r whose roots are the exponents. In its coefficients x stands for α."""
        return self._monic(self._indicial)

    @cached_property
    def rational_exponents(self) -> list[fmpq]:
        """In increasing order, each as often as it occurs."""
        by_power_of_root = coefficients_in(self._indicial.compose(ROOT, EXPONENT))
        common = ZERO
        for coefficient in by_power_of_root:
            common = common.gcd(coefficient)
        return sorted(root for root, times in common.roots() for _ in range(times))

    @cached_property
    def indicial_factors(self) -> list[fmpq_mpoly]:
        """The monic irreducible factors over Q(α), each as often as it occurs (Trager, 1976)."""
        factors = [EXPONENT - exponent for exponent in self.rational_exponents]
        rest = self._reduced(self.indicial_polynomial // prod(factors))
        while not rest.is_constant():
            simple = self._reduced(rest // self._gcd(rest, rest.derivative("r")))
            for shift in count():
                _, parts = self.norm(simple.compose(EXPONENT - shift * ROOT, ROOT)).factor()
                if all(times == 1 for _, times in parts):
                    break
            factors += [self._gcd(simple, embed(part, EXPONENT + shift * ROOT)) for part, _ in parts]
            rest = self._reduced(rest // simple)
        return factors

    @property
    def exponents(self) -> list[Any]:
        """All exponents, as SymPy numbers. The symbol `alpha` stands for the point, if it is irrational."""
        import sympy

        r, alpha = sympy.symbols("r alpha")
        found = []
        for factor in self.indicial_factors:
            terms = (
                sympy.Rational(int(c.p), int(c.q)) * r ** int(i) * alpha ** int(k)
                for (i, k), c in factor.terms()
            )
            polynomial = sympy.Poly(sum(terms), r)
            if factor.degrees()[1] <= 0:
                found += polynomial.all_roots()
            elif len(roots := sympy.roots(polynomial, multiple=True)) == polynomial.degree():
                found += roots
            else:
                raise OutOfReach(f"the exponents at {self.name} have no closed form: see indicial_polynomial")
        return found

    @property
    def is_apparent(self) -> bool:
        """Whether every solution is holomorphic here."""
        exponents = set(self.rational_exponents)
        whole = len(exponents) == self.order and all(e.q == 1 and e >= 0 for e in exponents)
        return whole and self.logarithm is None

    @cached_property
    def logarithm(self) -> tuple[fmpq, fmpq_poly] | None:
        """A rational exponent e and a prefix g such that no solution continues modulus**e * g, if any."""
        s, exponents = self.modulus, self.rational_exponents
        for exponent in exponents:
            gaps = [int(e - exponent) for e in exponents if e > exponent and (e - exponent).q == 1]
            prefix, residual = ONE, self._apply(exponent, ONE)
            for k in range(1, max(gaps, default=0) + 1):
                if not residual:
                    break
                if k > LONGEST_PREFIX:
                    raise OutOfReach(f"exponents at {self.name} differ by more than {LONGEST_PREFIX}")
                residual //= s
                if lowest := residual % s:
                    if k in gaps:
                        return exponent, prefix
                    (value,) = coefficients_in(self._indicial.subs({"r": exponent + k}))
                    term = -lowest * self._inverse(value) % s
                    prefix += term * s**k
                    residual += self._apply(exponent + k, term)
        return None

    def norm(self, polynomial: fmpq_mpoly) -> fmpq_poly:
        """The product of the conjugates of a polynomial in r over Q(α), up to a constant."""
        resultant = polynomial.resultant(embed(self.modulus, ROOT), "x")
        return fmpq_poly([c[0] for c in coefficients_in(resultant)])

    def _apply(self, exponent: fmpq, factor: fmpq_poly) -> fmpq_poly:
        """The operator at modulus**exponent * factor, less the power of the modulus that always divides it."""
        s, total = self.modulus, ZERO
        for j, a in enumerate(self.coefficients):
            total = total * s + a * factor
            factor = s * factor.derivative() + (exponent - j) * s.derivative() * factor
        return total // s**self._weight

    def _inverse(self, number: fmpq_poly) -> fmpq_poly:
        return number.xgcd(self.modulus)[1]

    def _reduced(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        return polynomial % embed(self.modulus, ROOT)

    def _monic(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        return self._reduced(polynomial * embed(self._inverse(coefficients_in(polynomial)[-1]), ROOT))

    def _gcd(self, monic: fmpq_mpoly, other: fmpq_mpoly) -> fmpq_mpoly:
        while rest := self._reduced(other % monic):
            monic, other = self._monic(rest), monic
        return monic


def places(coefficients: Sequence[fmpq_poly]) -> list[Place]:
    """The finite singular places by increasing degree, and last infinity, singular or not."""
    factors = sorted(
        (integral(s) for s, _ in coefficients[-1].factor()[1]), key=lambda s: (s.degree(), s != X)
    )
    return [Place(coefficients, polynomial) for polynomial in (*factors, None)]


def _at_infinity(coefficients: Sequence[fmpq_poly]) -> tuple[fmpq_poly, ...]:
    """The operator after the change of variable x → 1/x."""
    degree = max(a.degree() for a in coefficients)
    total, power = [ZERO] * len(coefficients), [ONE]
    for a in coefficients:
        reflected = fmpq_poly([a[degree - k] for k in range(degree + 1)])
        for j, c in enumerate(power):
            total[j] += reflected * c
        power = [-(X**2) * (c.derivative() + b) for c, b in zip([*power, ZERO], [ZERO, *power], strict=True)]
    return primitive(total)
