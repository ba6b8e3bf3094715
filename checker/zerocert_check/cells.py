"""Showing terms analytic on an open or unbounded cell, by signs where enclosures cannot reach.

Each open side of the cell is the image of t > 0. A polynomial in positive quantities whose terms all have
one sign has that sign, so the sign of a term can often be read from its normal form in the t.
"""

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from math import prod

from . import polynomial
from .algebra import Algebra, Factor
from .boxes import Box
from .errors import Imprecise, Unsupported
from .limits import spend
from .region import Region
from .table.elementary import OfReals, Root, asin, asinh, atan, cos, exp, log, sin
from .terms import Application, Term, Variable, constant, is_guard, substitute, variable

Side = tuple[Fraction | None, Fraction | None]  # an open interval, None being infinite; or one point twice


class Cell(Region):
    """The variables in `sides` are real and lie on their sides. The others stay in their boxes."""

    def __init__(self, sides: Mapping[Variable, Side], boxes: Mapping[Variable, Box], precision: int) -> None:
        super().__init__({name: box for name, box in boxes.items() if name not in sides}, precision)
        self._algebra = Algebra()
        self._images: dict[Term, Term] = {}
        self._positive: set[Term] = set()
        self._reals: dict[Term, bool] = dict.fromkeys(sides, True)
        self._signs: dict[Term, int] = {}
        for name, (low, high) in sides.items():
            t = variable(f"#{name.name}")
            self._positive.add(t)
            self._reals[t] = True
            if low is not None and high is not None:
                self._images[name] = constant(low) if low == high else (low + high * t) / (1 + t)
                closure = Box.of(low, precision).hull(Box.of(high, precision))
                self.boxes[name] = closure.surroundings(real=True)
            elif low is not None:
                self._images[name] = low + t
            elif high is not None:
                self._images[name] = high - t

    def require_meromorphic(self, term: Term) -> None:
        if not self._is_real_analytic_row(term):
            super().require_meromorphic(term)

    def require_holomorphic(self, term: Term) -> None:
        if not self._is_real_analytic_row(term):
            super().require_holomorphic(term)

    def _is_real_analytic_row(self, term: Term) -> bool:
        """atan and asinh are analytic on the reals, and asin between −1 and 1, whatever their bodies hide."""
        if not (isinstance(term, Application) and term.function in (atan, asinh, asin)):
            return False
        self.require_holomorphic(term.children[0])
        return self.is_real(term)

    def require_no_zero(self, term: Term) -> None:
        if not self.sign(term):
            super().require_no_zero(term)

    def require_application(self, term: Application) -> None:
        function = term.function
        if function is log or isinstance(function, Root | OfReals):
            self.require_holomorphic(term.children[0])
            if self.sign(term.children[0]):
                return
        super().require_application(term)

    def _box(self, term: Term) -> Box | None:
        with suppress(Imprecise, Unsupported):
            return self.enclose(term)
        return None

    def is_real(self, term: Term) -> bool:
        """Whether a holomorphic term is real on a real neighbourhood of the cell."""
        if term not in self._reals:
            box = self._box(term)
            self._reals[term] = (box is not None and box.is_real) or self._is_real(term)
        return self._reals[term]

    def _is_real(self, term: Term) -> bool:
        if not isinstance(term, Application):
            return is_guard(term) or (bool(term.children) and all(map(self.is_real, term.children)))
        function, arguments = term.function, term.children
        if function in (exp, sin, cos, atan, asinh) and self.is_real(arguments[0]):
            return True
        if function is asin:
            return self.is_real(arguments[0]) and self.sign(1 - arguments[0] ** 2) > 0
        if function is log or isinstance(function, Root):
            return self.sign(arguments[0]) > 0
        return term.body is not None and self.is_real(term.body)

    def sign(self, term: Term) -> int:
        """1 or −1 if a holomorphic term is real and has that sign on the whole cell, and otherwise 0."""
        if term not in self._signs:
            self._signs[term] = self._sign(term) if self.is_real(term) else 0
        return self._signs[term]

    def _sign(self, term: Term) -> int:
        if term in self._positive:
            return 1
        if (box := self._box(term)) and box.real.sign:
            return box.real.sign
        image = substitute(term, self._images)
        if image is term and isinstance(term, Application) and term.body is None:
            if term.function is log:
                return self.sign(term.children[0] - 1)
            return int(term.function is exp or isinstance(term.function, Root))
        if image is term and isinstance(term, Variable):
            return 0
        form = self._algebra.normal(image)
        signs = [self._sign_of_factor(factor) ** abs(exponent) for factor, exponent in form.factors.items()]
        return prod(signs) * ((form.scale > 0) - (form.scale < 0))

    def _sign_of_factor(self, factor: Factor) -> int:
        """The common sign of its terms. An even power of a real atom may be 0, if some term is not."""
        spend(20 * len(factor.expanded))
        weak, strict = set(), False
        for packed, coefficient in factor.expanded.items():
            powers = [(self._algebra.atoms[index], n) for index, n in polynomial.exponents(packed)]
            if not all(self.is_real(atom) for atom, _ in powers):
                return 0
            weak.add(prod(self.sign(atom) for atom, n in powers if n % 2) * (1 if coefficient > 0 else -1))
            strict = strict or all(self.sign(atom) for atom, _ in powers)
        return weak.pop() if strict and len(weak) == 1 else 0
