"""Enclosures of terms, and proofs that terms are analytic, on a box of values for each variable."""

from collections.abc import Mapping
from functools import reduce

from .boxes import Box
from .errors import Imprecise, Unsupported
from .limits import spend
from .terms import Application, Constant, Power, Product, Sum, Term, Variable, is_guard, with_body


class Region:
    """A product of boxes. A variable whose box is real takes real values only."""

    def __init__(self, boxes: Mapping[Variable, Box], precision: int) -> None:
        self.precision = precision
        self.boxes: dict[Term, Box] = dict(boxes.items())
        self.holomorphic: set[Term] = set()
        self.meromorphic: set[Term] = set()

    def enclose(self, term: Term) -> Box:
        """A box that holds the principal value of the term at every point of the region."""
        box = self.boxes.get(term)
        if box is None:
            spend(30 + 30 * len(term.children))
            box = self.boxes[term] = self._enclose(term)
        return box

    def _enclose(self, term: Term) -> Box:
        if isinstance(term, Constant):
            return Box.of(term.value, self.precision)
        if is_guard(term):
            return Box.of(0, self.precision)
        if isinstance(term, Sum):
            return reduce(Box.__add__, [self.enclose(child) for child in term.children])
        if isinstance(term, Product):
            return reduce(Box.__mul__, [self.enclose(child) for child in term.children])
        if isinstance(term, Power):
            return self.enclose(term.base) ** term.exponent
        if isinstance(term, Application):
            return term.function.enclose(self, term)
        raise Unsupported("a variable has no bounded enclosure here")

    def require_holomorphic(self, term: Term) -> None:
        """The term is analytic on the whole region: no denominator in it has a zero there."""
        if term.plain or term in self.holomorphic:
            return
        self.require_meromorphic(term)
        if not (isinstance(term, Application) and term.body is None):
            for part in with_body(term):
                self.require_holomorphic(part)
        if isinstance(term, Power) and term.exponent < 0:
            self.require_no_zero(term.base)
        self.holomorphic.add(term)

    def require_no_zero(self, term: Term) -> None:
        if not self.enclose(term).excludes_zero:
            raise Imprecise("an argument of a function may have a pole")

    def require_meromorphic(self, term: Term) -> None:
        """Every atom of the term is analytic on the whole region."""
        if term.plain or term in self.meromorphic:
            return
        spend(10 + len(term.children))
        for part in with_body(term):
            self.require_meromorphic(part)
        if isinstance(term, Application):
            self.require_application(term)
        elif isinstance(term, Power) and term.exponent < 0:
            self.require_divisor(term.base)
        self.meromorphic.add(term)

    def require_application(self, term: Application) -> None:
        if term.body is None:
            for argument in term.children:
                self.require_holomorphic(argument)
        term.function.require_analytic(self, term)

    def require_divisor(self, term: Term) -> None:
        """Nothing is asked here: a divisor is shown once, near the base point, not to be identically 0."""
