"""The kernel's normal forms as FLINT polynomials: factoring, cancelling and splitting."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm

from flint import fmpz_mpoly, fmpz_mpoly_ctx

from zerocert_check import polynomial
from zerocert_check.algebra import ONE, ZERO, Algebra, Factor, Form, number
from zerocert_check.polynomial import MASK, WIDTH, Polynomial
from zerocert_check.terms import Term, add


class Ring:
    """Polynomials over Z in some of the kernel's atoms. It knows none of the relations among them."""

    def __init__(self, algebra: Algebra, atoms: Sequence[Term], ordering: str = "lex") -> None:
        self.algebra, self.atoms = algebra, list(atoms)
        self._shifts = [WIDTH * algebra.index(atom) for atom in atoms]
        self.context = fmpz_mpoly_ctx.get(("t", len(atoms)), ordering)

    @classmethod
    def of(cls, algebra: Algebra, factors: Iterable[Factor]) -> "Ring":
        indices = {index for factor in factors for index in polynomial.variables(factor.expanded)}
        return cls(algebra, sorted((algebra.atoms[i] for i in indices), key=lambda atom: atom.rank))

    def polynomial(self, expanded: Polynomial) -> fmpz_mpoly:
        shifts = self._shifts
        return self.context.from_dict({tuple(m >> s & MASK for s in shifts): c for m, c in expanded.items()})

    def product(self, factors: dict[Factor, int]) -> fmpz_mpoly:
        total = self.context.constant(1)
        for factor, exponent in factors.items():
            total *= self.polynomial(factor.expanded) ** exponent
        return total

    def form(self, value: fmpz_mpoly) -> Form:
        """The normal form, in which the kernel's relations are applied."""
        terms = value.to_dict().items()
        return self.algebra.reduce(
            {sum(int(e) << s for e, s in zip(m, self._shifts, strict=True)): int(c) for m, c in terms}
        )


def single(factor: Factor) -> Form:
    return Form(ONE.scale, {factor: 1})


def quotient(algebra: Algebra, top: Form, bottom: Form) -> Form:
    return algebra.product(top, algebra.power(bottom, -1))


def factored(algebra: Algebra, form: Form) -> Form:
    """The same form with its factors irreducible over Q, and so with common factors cancelled."""
    parts = [number(form.scale)]
    for factor, exponent in form.factors.items():
        parts.append(algebra.power(_split(algebra, factor), exponent))
    return algebra.product(*parts)


def _split(algebra: Algebra, factor: Factor) -> Form:
    if factor.index is not None or polynomial.total_degree(factor.expanded) == 1:
        return single(factor)
    ring = Ring.of(algebra, [factor])
    whole = ring.polynomial(factor.expanded)
    content, parts = whole.factor() if whole.total_degree() <= 300 else whole.factor_squarefree()
    if len(parts) == 1 and parts[0][1] == 1:
        return single(factor)
    return algebra.product(number(int(content)), *(algebra.power(ring.form(f), int(n)) for f, n in parts))


def cancelled(algebra: Algebra, form: Form) -> Form:
    """The same form with no common divisor above and below. This is cheaper than factoring."""
    above = {f: n for f, n in form.factors.items() if n > 0 and f.index is None}
    below = {f: -n for f, n in form.factors.items() if n < 0 and f.index is None}
    if not (above and below):
        return form
    ring = Ring.of(algebra, [*above, *below])
    top, changed = ring.product(above), False
    parts = [Form(form.scale, {f: n for f, n in form.factors.items() if f.index is not None})]
    for factor, exponent in below.items():
        bottom = ring.polynomial(factor.expanded)
        while exponent and not (common := top.gcd(bottom)).is_constant():
            top, exponent, changed = top / common, exponent - 1, True
            parts.append(algebra.power(ring.form(bottom / common), -1))
        parts.append(algebra.power(single(factor), -exponent))
    return algebra.product(ring.form(top), *parts) if changed else form


def cleared(algebra: Algebra, forms: Sequence[Form]) -> list[Form]:
    """The forms times one factor that leaves them polynomials over Z with no factor that they visibly share."""
    present = [form for form in forms if form]
    if not present:
        return list(forms)
    factors = {factor: None for form in present for factor in form.factors}
    least = {factor: min(form.factors.get(factor, 0) for form in present) for factor in factors}
    scale = Fraction(lcm(*(f.scale.denominator for f in present)), gcd(*(f.scale.numerator for f in present)))
    return [
        Form(form.scale * scale, {f: n for f in factors if (n := form.factors.get(f, 0) - least[f])})
        if form
        else ZERO
        for form in forms
    ]


def numerator(form: Form) -> Form:
    return Form(ONE.scale, form.numerator()) if form else ZERO


def split(algebra: Algebra, form: Form, chosen: Callable[[Term], bool]) -> dict[int, Form]:
    """The coefficients of a form that is a polynomial in the chosen atoms, by packed monomial."""
    if not form:
        return {}
    indices = {index for factor in form.factors for index in polynomial.variables(factor.expanded)}
    mask = sum(MASK << WIDTH * index for index in indices if chosen(algebra.atoms[index]))
    inside = {f: n for f, n in form.factors.items() if any(packed & mask for packed in f.expanded)}
    if any(exponent < 0 for exponent in inside.values()):
        raise ValueError("a chosen atom is in the denominator")
    outside = Form(form.scale, {f: n for f, n in form.factors.items() if f not in inside})
    parts: dict[int, Polynomial] = {}
    for packed, coefficient in algebra.expand(inside).items():
        parts.setdefault(packed & mask, {})[packed & ~mask] = coefficient
    found = {key: algebra.product(outside, algebra.reduce(part)) for key, part in parts.items()}
    return {key: coefficient for key, coefficient in found.items() if coefficient}


def from_coefficients(coefficients: Sequence[Form], atom: Term) -> Term:
    """Σ coefficients[k]·atom**k, as a term, so that no relation is applied to it."""
    return add(*(c.term * (atom**k if k else 1) for k, c in enumerate(coefficients) if c))


def divide(algebra: Algebra, top: Sequence[Form], bottom: Sequence[Form]) -> tuple[list[Form], list[Form]]:
    """Quotient and remainder of polynomials in one variable, given by their coefficients from degree 0."""
    rest, inverse = list(top), algebra.power(bottom[-1], -1)
    result = [ZERO] * max(len(top) - len(bottom) + 1, 0)
    for shift in reversed(range(len(result))):
        scale = result[shift] = cancelled(algebra, algebra.product(rest.pop(), inverse))
        for k, coefficient in enumerate(bottom[:-1]):
            if scale and coefficient:
                rest[shift + k] = algebra.difference(rest[shift + k], algebra.product(scale, coefficient))
    while rest and not rest[-1]:
        rest.pop()
    return result, [cancelled(algebra, coefficient) for coefficient in rest]
