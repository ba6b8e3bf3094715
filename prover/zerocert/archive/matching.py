"""Instances of a stored identity that apply a function where a claim does.

Matching is modulo rational arithmetic, so `a + b + 1/2` meets `1`, and `x/(x - 1)` meets `-t`. Functions are
not looked into: to this module each application is one more variable.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations, product
from typing import NamedTuple

from zerocert_check.algebra import Algebra, Form
from zerocert_check.document import Document
from zerocert_check.errors import Rejected
from zerocert_check.table.hypergeometric import Hyper
from zerocert_check.terms import (
    ONE,
    Application,
    Function,
    Term,
    Variable,
    is_guard,
    rebuilt,
    substitute,
    subterms,
    variable,
)

from ..core.polynomials import cancelled, factored, quotient, single

Images = Mapping[Variable, Term]
Equations = Sequence[tuple[Term, Term]]

_MOST_GUESSES = 10  # terms that are tried for a variable that no equation determines
_MOST_PERMUTED = 3  # parameters of one row of `hyper`


class Exhausted(Exception):
    """The search has used up its steps. It counts steps, not time, so that its outcome is reproducible."""


class Pattern(NamedTuple):
    """A stored identity. Its variables are renamed, to keep them apart from the claim's."""

    hash: str
    certificate: Document
    zero: Term
    variables: dict[str, Variable]


def applications(term: Term) -> list[Application]:
    """The applications in a term as it is written, each after those in its arguments."""
    parts = subterms(term, lambda part: () if is_guard(part) else part.children)
    return [part for part in parts if isinstance(part, Application) and part.children]


class Matcher:
    def __init__(self, claim: Term, steps: int) -> None:
        self.steps = steps
        self._algebra = Algebra()
        self._representatives: dict[Function, list[Application]] = {}
        self._opaque: dict[Term, Term] = {}
        self._meanings: dict[Term, Application] = {}
        self.form(claim)  # the claim's own applications represent all that equal them
        arguments = [part for term in applications(claim) for part in term.children if part.variables]
        self._guesses = list(
            dict.fromkeys(sorted([*claim.variables, *arguments], key=lambda term: term.rank))
        )

    def representative(self, term: Application) -> Application:
        """The first application that was seen with this function and equal arguments."""
        return self._meanings[self._hidden(term)]

    def form(self, term: Term) -> Form:
        return self._algebra.normal(self._hidden(term))

    def cofactor(self, term: Term, divisor: Term) -> Term | None:
        """term/divisor, if no sum in the divisor is left over."""
        if term is divisor:
            return ONE
        top, bottom = (factored(self._algebra, self.form(part)) for part in (term, divisor))
        if not (top and bottom):
            return None
        ratio = quotient(self._algebra, top, bottom)
        sums = [factor for factor in bottom.numerator() if factor.index is None]
        divides = all(ratio.factors.get(factor, 0) >= 0 for factor in sums or bottom.numerator())
        return self._shown(ratio) if divides else None

    def instances(self, pattern: Pattern, anchor: Application | None) -> Iterator[Images]:
        """Values for all variables with which the pattern has the anchor among its applications."""
        unknown = list(pattern.variables.values())
        if anchor is None:
            yield from self._solutions([], {}, unknown)
            return
        for term in applications(pattern.zero):
            for arguments in _arrangements(anchor) if term.function is anchor.function else ():
                yield from self._solutions(list(zip(term.children, arguments, strict=True)), {}, unknown)

    def spend(self) -> None:
        self.steps -= 1
        if self.steps < 0:
            raise Exhausted

    def _solutions(self, equations: Equations, images: Images, unknown: list[Variable]) -> Iterator[Images]:
        """Take the equation with the fewest unknowns. Solve it if it has one, and guess one if it has more."""
        self.spend()
        try:
            ready = [pair for pair in equations if pair[0].variables.isdisjoint(unknown)]
            if not all(self._equal(substitute(left, images), right) for left, right in ready):
                return
            equations = sorted(
                (pair for pair in equations if pair not in ready),
                key=lambda pair: len(pair[0].variables.intersection(unknown)),
            )
            if not unknown:
                yield images
                return
            name, values = self._choices(equations, images, unknown)
        except Rejected:  # these values make a denominator vanish
            return
        for value in values:
            yield from self._solutions(
                equations, {**images, name: value}, [v for v in unknown if v is not name]
            )

    def _choices(
        self, equations: Equations, images: Images, unknown: list[Variable]
    ) -> tuple[Variable, list[Term]]:
        name = unknown[0]
        if equations:
            left, right = substitute(equations[0][0], images), equations[0][1]
            name, *others = [v for v in unknown if v in left.variables] or unknown
            if not (others or any(name in term.variables for term in applications(left))):
                return name, self._roots(self.form(left - right), name)
        namesakes_first = sorted(self._guesses, key=lambda guess: guess is not variable(name.name[1:]))
        return name, namesakes_first[:_MOST_GUESSES]

    def _roots(self, form: Form, name: Variable) -> list[Term]:
        """The roots that are rational in the other atoms."""
        algebra, roots = self._algebra, []
        for factor in factored(algebra, form).numerator():
            if name in factor.term.variables and len(line := algebra.coefficients(single(factor), name)) == 2:
                roots.append(self._shown(cancelled(algebra, quotient(algebra, line[0].scaled(-1), line[1]))))
        return sorted(roots, key=lambda root: root.rank)

    def _equal(self, left: Term, right: Term) -> bool:
        return left is right or not self._algebra.difference(self.form(left), self.form(right))

    def _hidden(self, term: Term) -> Term:
        """The term with a variable for each application."""
        if term not in self._opaque:
            if isinstance(term, Application) and term.children:
                self._opaque[term] = self._variable_for(term)
            elif is_guard(term) or term.plain:
                self._opaque[term] = term
            else:
                self._opaque[term] = rebuilt(term, tuple(map(self._hidden, term.children)))
        return self._opaque[term]

    def _variable_for(self, term: Application) -> Term:
        for argument in term.children:
            self._hidden(argument)
        earlier = self._representatives.setdefault(term.function, [])
        for other in earlier:
            if any(
                all(map(self._equal, reversed(order), reversed(other.children)))
                for order in _arrangements(term)
            ):
                return self._opaque[other]
        earlier.append(term)
        name = variable(f"@{len(self._meanings)}")
        self._meanings[name] = term
        return name

    def _shown(self, form: Form) -> Term:
        return substitute(form.term, self._meanings)


def _arrangements(term: Application) -> list[tuple[Term, ...]]:
    """The orders of the arguments that give the same value: the parameters of `hyper` may be permuted."""
    if not isinstance(term.function, Hyper):
        return [term.children]
    *rows, argument = term.function.split(term.children)
    orders = (permutations(row) if len(row) <= _MOST_PERMUTED else [tuple(row)] for row in rows)
    return list(dict.fromkeys((*upper, *lower, argument) for upper, lower in product(*orders)))
