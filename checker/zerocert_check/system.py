"""Equations that define series: their leading terms, at a prefix plus an unknown rest."""

from collections.abc import Callable, Iterator, Sequence
from itertools import combinations_with_replacement
from math import comb, perm

from .algebra import Form
from .errors import require
from .indicial import INDEX, determinant, falling
from .kernel import Kernel
from .limits import spend
from .series import Series
from .symbolic import Solution, SolutionDerivative, differentiated
from .terms import (
    Application,
    Function,
    Power,
    Term,
    Variable,
    add,
    derivative,
    substitute,
    subterms,
    variable,
    with_body,
)


class _Bracket(Function):
    """Its first argument. It keeps a sum from merging with the sum around it, and so losing its enclosure.

    With the variable as a second argument, functions of it are expanded even if the first is a constant.
    """

    def body(self, *arguments: Term) -> Term:
        return arguments[0]


_bracket = _Bracket("#bracket")


def jet(solution: Solution, order: int) -> Variable:
    """It stands for h**order·e^(order), where h = x − x0 and e is the unknown rest of the series."""
    return variable(f"#{solution.name}#{order}")


class System:
    """As many equations as unknown series, in one variable."""

    def __init__(self, kernel: Kernel, solutions: Sequence[Solution], rows: Sequence[Term]) -> None:
        self.kernel, self.solutions, self.rows = kernel, solutions, rows
        self.variable = solutions[0].arguments[0]
        self.step = self.variable - kernel.point[self.variable]
        self.given = {solution: len(solution.prefix) for solution in solutions}
        self.valuations: list[int] = []  # of the rows, once the unknowns are prefix plus rest
        self.original: tuple[int, System] | None = None  # the user's equation, if a simpler one stands in

        self.unknowns: dict[Term, tuple[Solution, int]] = {}
        for atom in subterms(add(*(_bracket(row) for row in rows))):
            function = atom.function if isinstance(atom, Application) else None
            if isinstance(function, SolutionDerivative) and function.family in solutions:
                plain = atom.children == function.family.arguments and not any(function.orders[1:])
                require(
                    plain, f"an equation composes {function.family.name}, or is a partial differential one"
                )
                self.unknowns[atom] = function.family, function.orders[0]

    def jets(self, solution: Solution) -> list[Variable]:
        order = max((order for other, order in self.unknowns.values() if other is solution), default=0)
        return [jet(solution, k) for k in range(order + 1)]

    def polynomial(self, coefficients: Sequence[Term], order: int) -> Term:
        """The derivative of this order of Σ c_k·h**k."""
        left = enumerate(coefficients[order:])
        return add(*(perm(k + order, order) * c * self.step**k for k, c in left))

    def rest(self, solution: Solution, order: int) -> Term:
        """The derivative of this order of h**n·e, where n coefficients are given, by Leibniz's rule."""
        n = self.given[solution]
        spend(order**2)
        weights = [comb(order, k) * perm(n, order - k) for k in range(order + 1)]
        return self.step ** (n - order) * add(*(w * jet(solution, k) for k, w in enumerate(weights)))

    def expanded(self, image: Callable[[Term, Solution, int], Term]) -> list[Series]:
        """The series of the rows, with each derivative of an unknown replaced by its image."""
        kernel, images = self.kernel, {}
        for atom, (solution, order) in self.unknowns.items():
            images[atom] = _bracket(image(atom, solution, order), self.variable)
            if order < self.given[solution]:
                kernel.remove_singularity(images[atom], self.variable)
        rows = [substitute(row, images) for row in self.rows]
        for term in (term for row in rows for term in subterms(row, with_body)):
            if isinstance(term, Power) and term.exponent < 0:
                kernel.require_monomial_unit(term.base, self.variable)
                kernel.grant_nonzero(term.base)
        return [kernel.expansion(self.variable).of(row) for row in rows]

    def at_prefix_plus_rest(self) -> list[Series]:
        def image(atom: Term, solution: Solution, order: int) -> Term:
            return self.polynomial(solution.prefix[: self.given[solution]], order) + self.rest(
                solution, order
            )

        return self.expanded(image)

    def at_solution_plus_rest(self) -> list[Series]:
        return self.expanded(lambda atom, solution, order: atom + self.rest(solution, order))

    def linear_part(self, leading: Form) -> list[Form]:
        """What an affine function of the jets does to e = h**N, for each unknown in turn."""
        kernel = self.kernel
        every = {e for solution in self.solutions for e in self.jets(solution)}
        entries = []
        for solution in self.solutions:
            slopes = [kernel.normal(derivative(leading.term, e)).term for e in self.jets(solution)]
            require(not any(slope.variables & every for slope in slopes), "the leading terms are not linear")
            entries.append(kernel.normal(add(*(slope * falling(INDEX, k) for k, slope in enumerate(slopes)))))
        return entries

    def homogeneous_part(self, leading: Form, degree: int) -> list[Term]:
        """The indicial polynomial of a form of this degree in the jets of the one unknown."""
        form, jets = leading.term, self.jets(self.solutions[0])
        euler = add(*(e * derivative(form, e) for e in jets)) - degree * form
        require(not self.kernel.normal(euler), "the leading terms are not homogeneous of the given degree")
        value = substitute(form, {e: falling(INDEX, k) for k, e in enumerate(jets)})
        return determinant(self.kernel.algebra, [[self.kernel.normal(value)]])

    def partials(self, order: int) -> Iterator[Term]:
        """The partial derivatives of this order of the one row, by the unknown and its derivatives."""
        free = {atom: variable(f"#{k}") for atom, (_, k) in self.unknowns.items()}
        row, back = substitute(self.rows[0], free), {symbol: atom for atom, symbol in free.items()}
        for choice in combinations_with_replacement(back, order):
            spend(100 * order)
            yield substitute(differentiated(row, choice, (1,) * order), back)
