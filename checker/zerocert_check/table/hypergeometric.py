"""The generalised hypergeometric function, DLMF 16.2."""

from collections.abc import Sequence
from functools import cache

from ..boxes import Box
from ..errors import Imprecise, Unsupported
from ..limits import within
from ..region import Region
from ..terms import ONE, ZERO, Application, Function, Term, add, derivative, multiply, substitute, variable
from .builtin import integer
from .estimates import below, require_no_pole
from .gamma import gamma, reciprocal_gamma
from .summation import hypergeometric


class Hyper(Function):
    """pFq. Its arguments are the p upper parameters, the q lower ones, and z."""

    def __init__(self, upper: int, lower: int) -> None:
        super().__init__(f"hyper{upper}F{lower}")
        self.upper, self.lower = upper, lower

    def split(self, arguments: Sequence[Term]) -> tuple[Sequence[Term], Sequence[Term], Term]:
        return arguments[: self.upper], arguments[self.upper : -1], arguments[-1]

    def degree(self, arguments: Sequence[Term]) -> int | None:
        """The last term of a series that ends before a literal lower parameter makes a pole.

        Of several ends the latest counts, so that no substitution makes a denominator disappear.
        """
        upper, lower, _ = self.split(arguments)
        ends, poles = ([-n for n in map(integer, row) if n is not None and n <= 0] for row in (upper, lower))
        return within("order", max(ends)) if ends and all(max(ends) <= pole for pole in poles) else None

    def body(self, *arguments: Term) -> Term | None:
        """A terminating series, the value at 0, and Gauss's sum at the branch point (DLMF 15.4.20)."""
        upper, lower, z = self.split(arguments)
        if (degree := self.degree(arguments)) is not None:
            coefficients: list[Term] = [ONE]
            for k in range(degree):
                coefficients.append(coefficients[-1] * _ratio(upper, lower, k) / (k + 1))
            return add(*(coefficient * z**k if k else ONE for k, coefficient in enumerate(coefficients)))
        if z is ONE and (self.upper, self.lower) == (2, 1):
            a, b, c, _ = arguments
            return gamma(c) * gamma(c - a - b) * reciprocal_gamma(c - a) * reciprocal_gamma(c - b)
        return ONE if z is ZERO else None

    def partial(self, term: Application, index: int) -> Term | None:
        """DLMF 16.3.1. A polynomial is differentiated as it stands."""
        upper, lower, z = self.split(term.children)
        if index < self.upper + self.lower or term.body is not None:
            return None
        return _ratio(upper, lower, 0) * self(*(parameter + 1 for parameter in (*upper, *lower)), z)

    def equations(self, *arguments: Term) -> dict[str, Term]:
        """(d/dz)·Π(θ + b − 1)·F = Π(θ + a)·F, where θ = z·d/dz (DLMF 16.8.3)."""
        upper, lower, z = self.split(arguments)
        t = variable("#t")

        def applied(shifts: Sequence[Term]) -> Term:
            term: Term = self(*upper, *lower, t)
            for shift in shifts:
                term = t * derivative(term, t) + shift * term
            return term

        return {
            "differential": substitute(
                derivative(applied([b - 1 for b in lower]), t) - applied(upper), {t: z}
            )
        }

    def require_analytic(self, region: Region, term: Application) -> None:
        if self.degree(term.children) is not None:
            return
        upper, lower, z = self.split(term.children)
        if self.upper > self.lower + 1:
            raise Unsupported("the hypergeometric series diverges")
        for b in lower:
            require_no_pole(region.enclose(b))
        if term.body is not None and z is ONE:
            if not below(region.enclose(add(*upper) - lower[0]), 0):
                raise Imprecise("the hypergeometric series may diverge at 1")
        elif self.upper > self.lower:
            region.enclose(1 - z).require_one_branch()

    def is_entire(self, term: Application) -> bool:
        """Gauss's sum and the value at 0 do not count: as parameters vary, a series may end and differ."""
        entire = self.upper <= self.lower and not any(b.variables for b in self.split(term.children)[1])
        return entire or self.degree(term.children) is not None

    def enclose(self, region: Region, term: Application) -> Box:
        self.require_analytic(region, term)
        if term.body is not None:
            return region.enclose(term.body)
        *parameters, z = map(region.enclose, term.children)
        return hypergeometric(parameters[: self.upper], parameters[self.upper :], z)


def _ratio(upper: Sequence[Term], lower: Sequence[Term], k: int) -> Term:
    return multiply(*(a + k for a in upper), *(1 / (b + k) for b in lower))


hyper = cache(Hyper)
