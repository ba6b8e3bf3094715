"""Normal forms: rational functions in atoms, kept factored, modulo the relations that are known.

There is no gcd and no division of polynomials. A product adds exponents. A sum takes out the factors
that its operands share, expands the rest, and reduces it by the relations. So a normal form equals its
term as a germ, provided that no divisor in the term is identically zero; and if it is 0, so is the term.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property
from math import gcd, lcm
from typing import NamedTuple

from . import polynomial, terms
from .errors import Undefined, require
from .limits import spend, spend_on_number, within
from .polynomial import Polynomial
from .terms import Application, Constant, Power, Product, Sum, Term


class Factor:
    """An atom, or a polynomial in atoms with no common factor among its terms. Equal ones are one object."""

    def __init__(self, expanded: Polynomial, atoms: list[Term], index: int | None = None) -> None:
        self.expanded, self.atoms, self.index = expanded, atoms, index
        self.powers = {1: expanded}

    @cached_property
    def term(self) -> Term:
        return terms.add(
            *(
                terms.multiply(scale, *(self.atoms[i] ** n for i, n in polynomial.exponents(packed)))
                for packed, scale in self.expanded.items()
            )
        )

    @property
    def never_zero(self) -> bool:
        atom = None if self.index is None else self.atoms[self.index]
        return isinstance(atom, Application) and atom.function.never_zero

    def power(self, exponent: int) -> Polynomial:
        if exponent not in self.powers:
            # For sparse polynomials a step at a time is cheaper than squaring, until it is very many steps.
            part = 1 if exponent <= 64 else exponent // 2
            self.powers[exponent] = polynomial.multiply(self.power(part), self.power(exponent - part))
        return self.powers[exponent]


class Form(NamedTuple):
    """scale·Π factor**exponent. The exponents are not 0, and the form 0 has no factors."""

    scale: Fraction
    factors: dict[Factor, int]

    def __bool__(self) -> bool:
        return bool(self.scale)

    @property
    def term(self) -> Term:
        return terms.multiply(self.scale, *(f.term**n for f, n in self.factors.items()))

    def scaled(self, scale: Fraction | int) -> "Form":
        return Form(self.scale * scale, self.factors if scale else {})

    def numerator(self) -> dict[Factor, int]:
        return {factor: n for factor, n in self.factors.items() if n > 0}


def number(value: Fraction | int) -> Form:
    return Form(Fraction(value), {})


ZERO, ONE = number(0), number(1)


class Algebra:
    """The atoms met so far, the relations atom**degree = value among them, and the factorisations given."""

    def __init__(self) -> None:
        self.atoms: list[Term] = []
        self.relations: dict[int, tuple[int, Term]] = {}
        self._atom_factors: dict[Term, Factor] = {}
        self._factors: dict[frozenset[tuple[int, int]], Factor] = {}
        self._hints: list[Term] = []
        self._forms: dict[Term, Form] = {}
        self._splits: dict[Factor, Form] | None = None

    def index(self, atom: Term) -> int:
        """The number of an atom, as a variable of polynomials."""
        if atom not in self._atom_factors:
            index = within("atoms", len(self.atoms))
            self.atoms.append(atom)
            self._atom_factors[atom] = Factor({polynomial.monomial(index): 1}, self.atoms, index)
            if isinstance(atom, Application) and (relation := atom.function.relation(atom)):
                self.relations[index] = relation
        return self._atom_factors[atom].index or 0

    def relate(self, atom: Term, degree: int, value: Term) -> None:
        """From now on, replace atom**degree by the value, which the caller has shown to be equal."""
        self.relations[self.index(atom)] = degree, value
        self._forms, self._splits = {}, None

    def prefer(self, product: Term) -> None:
        """From now on, write a sum that equals this product as this product. That is always sound."""
        self._hints.append(product)
        self._forms, self._splits = {}, None

    def normal(self, term: Term) -> Form:
        form = self._forms.get(term)
        if form is None:
            form = self._forms[term] = self._normal(term)
        return form

    def _normal(self, term: Term) -> Form:
        if isinstance(term, Constant):
            return Form(term.value, {})
        if terms.is_guard(term):
            return ZERO
        if isinstance(term, Sum):
            return self.sum([self.normal(child) for child in term.children])
        if isinstance(term, Product):
            return self.product(*[self.normal(child) for child in term.children])
        if isinstance(term, Power):
            return self.power(self.normal(term.base), term.exponent)
        if isinstance(term, Application) and term.body is not None:
            return self.normal(term.body)
        self.index(term)
        return self._settled(ONE.scale, {self._atom_factors[term]: 1})

    def product(self, *forms: Form) -> Form:
        scale, factors = ONE.scale, dict[Factor, int]()
        for form in forms:
            if not form:
                return ZERO
            if form.scale != 1:
                scale *= form.scale
                spend_on_number(scale.numerator.bit_length() + scale.denominator.bit_length())
            for factor, exponent in form.factors.items():
                factors[factor] = factors.get(factor, 0) + exponent
        return self._settled(scale, factors)

    def power(self, form: Form, exponent: int) -> Form:
        if not form and exponent < 0:
            raise Undefined("division by a function that is identically zero")
        factors = {factor: within("degree", n * exponent) for factor, n in form.factors.items()}
        return self._settled(terms.rational_power(form.scale, exponent), factors)

    def _settled(self, scale: Fraction, factors: dict[Factor, int]) -> Form:
        """The product, where each atom t with t**d = u, u free of t, has an exponent from 0 to d − 1."""
        spend(10 + len(factors))
        kept, moved = {}, []
        for factor, exponent in factors.items():
            if factor.index in self.relations:
                degree, value = self.relations[factor.index]
                if not 0 <= exponent < degree and not self.involves(self.normal(value), factor.index):
                    whole, exponent = divmod(exponent, degree)
                    moved.append(self.power(self.normal(value), whole))
            if exponent:
                kept[factor] = exponent
        return self.product(Form(scale, kept), *moved) if moved else Form(scale, kept)

    def involves(self, form: Form, index: int) -> bool:
        return any(any(polynomial.degrees(factor.expanded, index)) for factor in form.factors)

    def cancels(self, form: Form) -> bool:
        """Whether the form is 0 once multiplied out, as (t − u)·(t + u) is where t² = u²."""
        return not form or not self.reduce(self.expand(form.numerator()))

    def difference(self, left: Form, right: Form) -> Form:
        return self.sum([left, right.scaled(-1)])

    def sum(self, forms: Iterable[Form]) -> Form:
        """Operands with one denominator are added first, then those sums from the simplest upward."""
        groups: dict[frozenset[tuple[Factor, int]], list[Form]] = {}
        for form in filter(None, forms):
            below = frozenset((f, n) for f, n in form.factors.items() if n < 0 and f.index is None)
            groups.setdefault(below, []).append(form)
        total = ZERO
        for below in sorted(groups, key=lambda below: -sum(n * len(f.expanded) for f, n in below)):
            part = self._sum(groups[below])
            total = self._sum([total, part]) if total and part else total or part
        return total

    def _sum(self, forms: list[Form]) -> Form:
        if len(forms) == 1:
            return forms[0]
        present = {factor: None for form in forms for factor in form.factors}
        spend(len(present) * len(forms))
        shared = {factor: min(form.factors.get(factor, 0) for form in forms) for factor in present}
        denominator = 1
        for other in {form.scale.denominator for form in forms}:
            denominator = lcm(denominator, other)
            spend_on_number(denominator.bit_length())
        multiples = [
            (
                form.scale.numerator * (denominator // form.scale.denominator),
                self.expand({f: form.factors.get(f, 0) - least for f, least in shared.items()}),
            )
            for form in forms
        ]
        rest = self.reduce(polynomial.combine(*multiples))
        return self.product(Form(Fraction(1, denominator), shared), rest)

    def expand(self, factors: dict[Factor, int]) -> Polynomial:
        """Multiply out factors whose exponents are not negative."""
        atoms = [(f.index, n) for f, n in factors.items() if n and f.index is not None]
        polynomial.checked_degree(sum(n for _, n in atoms))
        expanded = {sum(polynomial.monomial(index, n) for index, n in atoms): 1}
        for part in sorted((f.power(n) for f, n in factors.items() if n and f.index is None), key=len):
            expanded = polynomial.multiply(expanded, part)
        return expanded

    def reduce(self, expanded: Polynomial) -> Form:
        """The normal form of a polynomial in the atoms."""
        if not expanded:
            return ZERO
        present = polynomial.variables(expanded)
        spend(len(expanded) * len(present) * (1 + max(present, default=0) // 40))
        for index in present:
            degree, value = self.relations.get(index, (0, terms.ZERO))
            if degree and max(polynomial.degrees(expanded, index)) >= degree:
                parts = polynomial.collect(expanded, index, degree).items()
                form = self.normal(value)
                return self.sum([self.product(self.reduce(part), self.power(form, n)) for n, part in parts])
        return self._primitive(expanded, present)

    def _primitive(self, expanded: Polynomial, present: list[int]) -> Form:
        """Take the content and the common monomial out of a reduced polynomial."""
        least = {index: n for index in present if (n := min(polynomial.degrees(expanded, index)))}
        common = sum(polynomial.monomial(index, n) for index, n in least.items())
        content = gcd(*expanded.values()) * self._sign(expanded, present)
        form = Form(Fraction(content), {self._atom_factors[self.atoms[i]]: n for i, n in least.items()})
        if len(expanded) == 1:
            return form
        rest = {packed - common: coefficient // content for packed, coefficient in expanded.items()}
        factor = self._factors.setdefault(frozenset(rest.items()), Factor(rest, self.atoms))
        return self.product(form, self._known_splits().get(factor) or Form(ONE.scale, {factor: 1}))

    def _sign(self, expanded: Polynomial, present: list[int]) -> int:
        """That of the leading coefficient, in an order that does not depend on when each atom was first met."""
        for index in sorted(present, key=lambda index: self.atoms[index].rank):
            if len(expanded) > 1:
                parts = polynomial.collect(expanded, index)
                expanded = parts[max(parts)]
        return 1 if next(iter(expanded.values())) > 0 else -1

    def _known_splits(self) -> dict[Factor, Form]:
        if self._splits is None:
            splits = self._splits = {}
            for product in map(self.normal, self._hints):
                numerator = Form(ONE.scale, product.numerator())
                whole = self.reduce(self.expand(numerator.factors))
                unknown = [factor for factor in whole.numerator() if not factor.never_zero]
                if len(unknown) == 1 and unknown[0] not in product.factors and whole.factors[unknown[0]] == 1:
                    unit = Form(whole.scale, {f: n for f, n in whole.factors.items() if f is not unknown[0]})
                    splits[unknown[0]] = self.product(numerator, self.power(unit, -1))
        return self._splits

    def coefficients(self, form: Form, atom: Term) -> list[Form]:
        """The coefficients of a form that is a polynomial in the atom, from the constant one up."""
        index = self.index(atom)
        inside = {f: n for f, n in form.factors.items() if any(polynomial.degrees(f.expanded, index))}
        require(all(n > 0 for n in inside.values()), "expected a polynomial, but found a denominator")
        outside = Form(form.scale, {f: n for f, n in form.factors.items() if f not in inside})
        parts = polynomial.collect(self.expand(inside), index)
        found = [self.product(outside, self.reduce(parts.get(n, {}))) for n in range(max(parts) + 1)]
        while found and not found[-1]:
            found.pop()
        return found
