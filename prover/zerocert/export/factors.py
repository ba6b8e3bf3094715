"""Terms as products of irreducible polynomials in the generators, and their inverses."""

from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from . import terms
from .errors import NoProof
from .laws import Powers, law
from .ledger import Poly, constant, fraction
from .terms import ONE, Term

if TYPE_CHECKING:
    from .search import Search


class Form(NamedTuple):
    """A rational multiple of a product of powers. No factor is negative at the base point."""

    scale: Fraction
    powers: Powers

    def times(self, other: "Form") -> "Form":
        powers = dict(self.powers)
        for factor, n in other.powers.items():
            powers[factor] = powers.get(factor, 0) + n
        return Form(self.scale * other.scale, {factor: n for factor, n in powers.items() if n})

    def power(self, exponent: int) -> "Form":
        if exponent < 0 and not self.scale:
            raise NoProof("the claim divides by zero")
        return Form(self.scale**exponent, {f: n * exponent for f, n in self.powers.items() if exponent})

    def without(self, factor: Term) -> "Form":
        return self.times(Form(Fraction(1), {factor: -1}))

    def numerator(self) -> list[Term]:
        return [factor for factor, n in self.powers.items() if n > 0]

    def top(self) -> Term:
        factors = (terms.power(factor, n) for factor, n in self.powers.items() if n > 0)
        return terms.product([terms.rational(self.scale), *factors])

    def bottom(self) -> Term:
        return terms.product(terms.power(factor, -n) for factor, n in self.powers.items() if n < 0)


class Factors:
    def __init__(self, search: "Search") -> None:
        self.search, self.ledger = search, search.ledger
        self._forms: dict[tuple[Term, int], Form] = {}

    def of(self, term: Term) -> Form:
        """The form of a term. Products are taken as they are written, which keeps squares of sines whole."""
        self.ledger.expand(term)
        match term.op, term.args:
            case "Mul", (a, b):
                return self.of(a).times(self.of(b))
            case "Div", (a, b):
                return self.of(a).times(self.of(b).power(-1))
            case "Pow", (a,):
                return self.of(a).power(term.number)
            case "Inv", (a,):
                return self.of(a).power(-1)
            case "Neg", (a,):
                return self.of(a).times(Form(Fraction(-1), {}))
        return self.of_remainder(term)

    def of_remainder(self, term: Term) -> Form:
        self.ledger.expand(term)
        key = term, self.ledger.revision
        if key not in self._forms:
            remainder, leads, _ = self.ledger.reduce(self.ledger.expand(term))
            form = self._factored(remainder)
            for lead, n in leads.items():
                form = form.times(self._factored(self.ledger.expand(lead)).power(-n))
            self._forms[key] = form
        return self._forms[key]

    def _factored(self, poly: Poly) -> Form:
        content, factors = poly.factor()
        form = Form(fraction(content), {})
        for factor, n in factors:
            sign = self.search.setting.point.sign(self.ledger.term_of(factor)) or 1
            form = form.times(Form(Fraction(sign), {self.ledger.term_of(sign * factor): 1}).power(int(n)))
        return form

    def with_sines(self, form: Form) -> Form:
        """The form with the square of a sine wherever it has (1 - cos)(1 + cos)."""
        for sine in (atom for atom in self.ledger.generators if atom.op == "Sin"):
            pair = self.of_remainder(sine**2)
            counts = [form.powers.get(factor, 0) for factor in pair.powers]
            if counts and (n := max(min(counts), 0) + min(max(counts), 0)):
                form = form.times(pair.power(-n)).times(self.of(sine).power(2 * n))
        return form

    def quotient(self, term: Term) -> tuple[Poly, Poly]:
        """A numerator and a denominator with no inverses in them."""
        self.ledger.expand(term)
        top, leads, _ = self.ledger.reduce(self.ledger.expand(term))
        bottom = constant(1)
        for lead, n in leads.items():
            bottom *= self.ledger.expand(lead) ** n
        return top, bottom

    def introduce_inverse(self, divisor: Term) -> None:
        """Only an irreducible factor has an inverse of its own, so that denominators stay factored."""
        form = self.of(divisor)
        if form == Form(Fraction(1), {divisor: 1}):
            generator = self.ledger.declare(terms.inv(divisor))
            self.ledger.relate(generator, 1, divisor, ONE, self.search.infer(law("Inverse", divisor)))
            return
        scale, powers = form.power(-1)
        value = terms.product([terms.rational(scale), *(terms.power(f, n) for f, n in powers.items())])
        self.search.rewrite(law("Reciprocal", divisor, value))
