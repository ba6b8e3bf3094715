"""The linear parts of differential polynomials at a series f, from which root separation bounds are made.

The papers write polynomials in f, δf, δ²f, … with δ = h·d/dh and h = x − x0. A polynomial in the generators
is one of those after multiplication by a power of h, which is here called its excess.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import acb, acb_poly, ctx

from ...core.balls import is_nonzero
from ...core.outcomes import GiveUp
from .division import Polynomial, coefficients, degree, initial, leader
from .germs import MOST_DEPTH, Germs, Leading


class LinearPart(NamedTuple):
    """Its valuation v, and the last natural root Z of its indicial polynomial, or −1."""

    valuation: int
    last_root: int


class Linearisation:
    """For one unknown function. If it changes by h**N, its j-th jet changes by indicial[j](N)·h**(N − lag[j])."""

    def __init__(self, germs: Germs, z: int) -> None:
        self.germs, self.tower = germs, germs.tower
        self.jets = self.tower.jets(z)
        self.lags, self.indicial = [0], [acb_poly([1])]
        for jet, following in zip(self.jets, [*self.jets[1:], None], strict=True):
            top, bottom = self.tower.slopes[jet]
            order, scale = self._ratio(bottom if following is None else top.derivative(following), bottom)
            with ctx.workprec(germs.bits):
                self.indicial.append(self.indicial[-1] * acb_poly([-self.lags[-1] / scale, 1 / scale]))
            self.lags.append(self.lags[-1] + 1 + order)

    def _ratio(self, top: Polynomial, bottom: Polynomial) -> Leading:
        above, below = self.germs.first_term(top), self.germs.first_term(bottom)
        with ctx.workprec(self.germs.bits):
            return Leading(above.order - below.order, above.coefficient / below.coefficient)

    @property
    def least_shift(self) -> int:
        return max(self.lags[:-1])

    def shifts(self, order: int) -> dict[int, int]:
        """The orders at which the jets change if the function changes at this one."""
        return {jet: order - lag for jet, lag in zip(self.jets, self.lags, strict=False)}

    def excess(self, polynomial: Polynomial) -> int:
        """The least power of h that makes it a polynomial in f, δf, … with no pole in its coefficients."""
        terms = [(lag, self._leading(c)) for lag, c in self._monomials(polynomial, 0)]
        return max((lag - first.order for lag, first in terms if first), default=0)

    def _monomials(self, polynomial: Polynomial, position: int) -> Iterator[tuple[int, Polynomial]]:
        if position == len(self.jets):
            yield 0, polynomial
            return
        for power, coefficient in coefficients(polynomial, self.jets[position]).items():
            for lag, rest in self._monomials(coefficient, position + 1):
                yield lag + power * self.lags[position], rest

    def _leading(self, polynomial: Polynomial) -> Leading | None:
        return None if self.germs.looks_zero(polynomial) else self.germs.first_term(polynomial)

    def initial_and_separant(self, polynomial: Polynomial) -> list[int]:
        """Their valuations at f."""
        z, excess = leader(polynomial), self.excess(polynomial)
        lag = self.lags[self.jets.index(z)]
        return [
            self.germs.valuation(initial(polynomial, z)) + excess - lag * degree(polynomial, z),
            self.germs.valuation(polynomial.derivative(z)) + excess - lag,
        ]

    def of(self, polynomial: Polynomial) -> LinearPart:
        """The linear part of a polynomial whose separant is not zero."""
        self.germs.first_term(polynomial.derivative(leader(polynomial)))
        slopes = [self._leading(polynomial.derivative(jet)) for jet in self.jets]
        return self._part(slopes, self.excess(polynomial))

    def of_equation(self) -> LinearPart:
        """The linear part of Ω·(the derivative of the last jet) − Λ."""
        top, bottom = self.tower.slopes[self.jets[-1]]
        numerators = [top * bottom.derivative(jet) - bottom * top.derivative(jet) for jet in self.jets]
        slopes = [None if self.germs.looks_zero(part) else self._ratio(part, bottom) for part in numerators]
        excess = self.excess(bottom) + self.lags[-1]
        return self._part(
            [*slopes, self.germs.first_term(bottom)], max(excess, self.excess(top)) if top else excess
        )

    def _part(self, slopes: Sequence[Leading | None], excess: int) -> LinearPart:
        terms = [
            (slope.order - self.lags[j], slope.coefficient, j) for j, slope in enumerate(slopes) if slope
        ]
        least = min(order for order, _, _ in terms)
        with ctx.workprec(self.germs.bits):
            indicial = sum((self.indicial[j] * c for order, c, j in terms if order == least), acb_poly([]))
            return LinearPart(least + excess, _last_root(indicial))


def _last_root(polynomial: acb_poly) -> int:
    bound = polynomial.root_bound() if polynomial.degree() > 0 else 0
    if not bound < MOST_DEPTH**2:
        raise GiveUp(f"an exponent may be over the limit of {MOST_DEPTH**2}; `ritt-log` needs none")
    candidates = range(int(float(bound)) + 1, -1, -1)
    return next((n for n in candidates if not is_nonzero(polynomial(acb(n)))), -1)
