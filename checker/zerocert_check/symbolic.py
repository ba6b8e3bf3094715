"""Functions that a claim brings with it: arbitrary ones, and those that `where` defines.

A partial derivative of one is another function, told apart by its orders of derivative.
"""

from collections.abc import Mapping
from functools import cached_property
from math import factorial
from typing import TYPE_CHECKING

from .boxes import Box
from .errors import Imprecise, Unsupported, require
from .limits import within
from .region import Region
from .terms import Application, Function, Term, Variable, derivative, substitute, subterms, with_body

if TYPE_CHECKING:
    from .kernel import Kernel


class Family:
    """A function and its partial derivatives. This one is arbitrary: any function that is analytic."""

    def __init__(self, name: str, arity: int, parameters: tuple[Variable, ...] = ()) -> None:
        self.name, self.arity, self.parameters = name, arity, parameters
        self._members: dict[tuple[int, ...], Derivative] = {}

    def member(self, orders: tuple[int, ...]) -> "Derivative":
        within("order", sum(orders))
        if orders not in self._members:
            self._members[orders] = self._member(orders)
        return self._members[orders]

    def _member(self, orders: tuple[int, ...]) -> "Derivative":
        return Derivative(self, orders)


class Derivative(Function):
    def __init__(self, family: Family, orders: tuple[int, ...]) -> None:
        super().__init__(f"{family.name}{{{','.join(map(str, orders))}}}")
        self.family, self.orders = family, orders

    def partial(self, term: Application, index: int) -> Term:
        orders = tuple(order + (i == index) for i, order in enumerate(self.orders))
        return self.family.member(orders)(*term.children)


def differentiated(term: Term, variables: tuple[Variable, ...], orders: tuple[int, ...]) -> Term:
    for by, order in zip(variables, orders, strict=True):
        for _ in range(order):
            term = derivative(term, by)
    return term


class Example(Family):
    """A polynomial in the place of an arbitrary function.

    Its applications are not multiplied out, so a term has the same obligations as with the arbitrary function:
    with f = 1, `sqrt(f(x) - 1)` does not become `sqrt(0)`, which has none.
    """

    def __init__(self, name: str, variables: tuple[Variable, ...], polynomial: Term) -> None:
        super().__init__(name, len(variables))
        self.variables, self.polynomial = variables, polynomial

    def _member(self, orders: tuple[int, ...]) -> Derivative:
        return ExampleDerivative(self, orders)


class ExampleDerivative(Derivative):
    family: Example

    def body(self, *arguments: Term) -> Term:
        variables = self.family.variables
        value = differentiated(self.family.polynomial, variables, self.orders)
        return substitute(value, dict(zip(variables, arguments, strict=True)))

    def require_analytic(self, region: Region, term: Application) -> None:
        for argument in term.children:
            region.require_holomorphic(argument)


class Solution(Family):
    """The one solution of some equations near a base point. Its parameters are further arguments.

    `variables` and `parameters` stand for the arguments in `equations` and `prefix`, and their values at
    the kernel's point are the base point.
    """

    def __init__(
        self, kernel: "Kernel", name: str, variables: tuple[Variable, ...], parameters: tuple[Variable, ...]
    ) -> None:
        super().__init__(name, len(variables), parameters)
        self.kernel = kernel
        self.arguments = (*variables, *parameters)
        self.equations: dict[str, Term] = {}
        self.prefix: list[Term] = []  # Taylor coefficients in the first variable
        self.slopes: tuple[Term, ...] = ()  # for an implicit function of several variables, its gradient
        self.stated: list[Term] = []  # the equations and data of its system, as `where` has them

    def _member(self, orders: tuple[int, ...]) -> Derivative:
        return SolutionDerivative(self, orders)

    @cached_property
    def meets_cut(self) -> bool:
        """Whether the definition may fail to hold for the solution's extension to complex arguments."""
        region = _Extension(self)
        try:
            for part in (part for term in self.stated for part in subterms(term, with_body)):
                if isinstance(part, Application) and part.variables:
                    if not isinstance(part.function, SolutionDerivative):
                        part.function.require_analytic(region, part)
                    elif part.function.family.stated is not self.stated and part.function.family.meets_cut:
                        return True
        except (Imprecise, Unsupported):
            return True
        return False

    def at(self, term: Term, arguments: tuple[Term, ...]) -> Term:
        return substitute(term, dict(zip(self.arguments, arguments, strict=True)))


class _Extension(Region):
    """A complex neighbourhood of a solution's base point."""

    def __init__(self, solution: Solution) -> None:
        self.kernel = kernel = solution.kernel
        super().__init__(
            {v: kernel.boxes[v].surroundings(real=False) for v in solution.arguments}, kernel.precision
        )

    def enclose(self, term: Term) -> Box:
        defined = isinstance(term, Application) and isinstance(term.function, SolutionDerivative)
        return self.kernel.enclose(term) if defined else super().enclose(term)


class SolutionDerivative(Derivative):
    family: Solution

    def body(self, *arguments: Term) -> Term | None:
        """On the base line, the value is read from the prefix."""
        solution = self.family
        fixed = solution.arguments[: solution.arity if solution.slopes else 1]
        if solution.slopes and any(self.orders):
            raise Unsupported(f"write the derivatives of {solution.name} with diff")
        if any(solution.kernel.point[name] is not u for name, u in zip(fixed, arguments, strict=False)):
            return None
        value = factorial(self.orders[0]) * solution.kernel.taylor_coefficient(solution, self.orders[0])
        return solution.at(differentiated(value, solution.arguments[1:], self.orders[1:]), arguments)

    def partial(self, term: Application, index: int) -> Term:
        if self.family.slopes:
            return self.family.at(self.family.slopes[index], term.children)
        return super().partial(term, index)

    def equations(self, *arguments: Term) -> Mapping[str, Term]:
        """The defining equations, differentiated as often as this function is."""
        solution = self.family
        return {
            name: solution.at(differentiated(equation, solution.arguments, self.orders), arguments)
            for name, equation in solution.equations.items()
        }

    def require_analytic(self, region: Region, term: Application) -> None:
        """The solution exists near its base point only, so each argument must take its base value."""
        kernel, name = self.family.kernel, self.family.name
        if region is not kernel:
            raise Unsupported(f"{name} is known only near its base point")
        for argument, formal in zip(term.children, self.family.arguments, strict=True):
            kernel.require_holomorphic(argument)
            require(
                kernel.takes_value(argument, kernel.point[formal]), f"{name} is used away from its base point"
            )
            if argument is not formal and kernel.boxes[formal].is_real and self.family.meets_cut:
                require(
                    kernel.enclose(argument).is_real, f"{name} is defined on a cut, for real arguments only"
                )

    def enclose(self, region: Region, term: Application) -> Box:
        self.require_analytic(region, term)
        solution = self.family
        fixed = solution.arity if solution.slopes else 1
        base = [solution.kernel.point[name] for name in solution.arguments[:fixed]]
        value = self.body(*base, *solution.arguments[fixed:])
        return region.enclose(value or term).surroundings(real=False)
