"""The generalised hypergeometric function, DLMF 16.2."""

from functools import cache

from ..errors import Imprecise, require
from ..region import Region
from ..terms import ONE, ZERO, Application, Function, Term, multiply


class Hyper(Function):
    """pFq. Its arguments are the p upper parameters, the q lower ones, and z."""

    def __init__(self, upper: int, lower: int) -> None:
        super().__init__(f"hyper{upper}F{lower}")
        self.upper, self.lower = upper, lower

    def body(self, *arguments: Term) -> Term | None:
        return ONE if arguments[-1] is ZERO else None

    def partial(self, term: Application, index: int) -> Term | None:
        *parameters, z = term.children
        if index < len(parameters):
            return None
        ratio = multiply(*parameters[: self.upper], *(1 / b for b in parameters[self.upper :]))
        return ratio * self(*(parameter + 1 for parameter in parameters), z)

    def require_analytic(self, region: Region, term: Application) -> None:
        require(self.upper <= self.lower + 1, "the hypergeometric series diverges")
        for b in map(region.enclose, term.children[self.upper : -1]):
            low, high = b.real.ends(0)
            if any(not (b - n).excludes_zero for n in range(max(low, -1000), min(high, 0) + 1)):
                raise Imprecise("a lower parameter of hyper may be 0 or a negative integer")
        if self.upper > self.lower and not (1 - region.enclose(term.children[-1])).avoids_cut:
            raise Imprecise("the argument of hyper meets the cut")


hyper = cache(Hyper)
