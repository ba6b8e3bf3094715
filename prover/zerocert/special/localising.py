"""A term near a singular point, as a sum of t**e·log(t)**k times terms that are analytic at t = 0.

Here x = x0 ± t**d, or x = ±1/t**d at infinity. Exponents and branches are guessed from numbers. The kernel
checks afterwards that the pieces add up to the term.
"""

from fractions import Fraction
from math import pi
from typing import NamedTuple

from flint import acb, arb

from zerocert_check import polynomial
from zerocert_check.algebra import Algebra, Form
from zerocert_check.table.builtin import integer
from zerocert_check.table.elementary import PI, I, Root, exp, log, root
from zerocert_check.table.integrals import polylog
from zerocert_check.terms import (
    ONE,
    ZERO,
    Application,
    Constant,
    Term,
    Variable,
    add,
    constant,
    multiply,
    rebuilt,
    substitute,
    variable,
)

from ..core.atoms import form_atoms
from ..core.balls import Evaluation, is_nonzero, magnitude
from ..core.outcomes import GiveUp
from ..core.polynomials import cancelled, numerator, quotient, split
from ..core.proof import Proof
from .polylogs import inversion, reflection

LOGARITHM = variable("#log")  # stands for log(t)
LARGEST_RAMIFICATION = 12
DEPTH = 48  # valuations are read off at t = 2**-DEPTH and its square


class Piece(NamedTuple):
    factor: Term  # in the variables of the proof
    analytic: Term  # in t


class _Ramified(Exception):
    """A root inside another function needs t to be replaced by a power of it."""

    def __init__(self, degree: int) -> None:
        self.degree = degree


class _Localisation:
    """`base` is None for infinity. The variable t has the name of x."""

    def __init__(self, proof: Proof, by: Variable, base: Term | None, degree: int = 1) -> None:
        self.proof, self.t, self.base, self.degree = proof, by, base, degree
        self.algebra = Algebra()
        distance = 1 / by if base is None else by - base
        sign = -1 if proof.sample()(distance).real < 0 else 1
        self.image = sign * distance if degree == 1 else root(degree)(sign * distance)
        self._done: dict[Term, Term] = {by: sign / by**degree if base is None else base + sign * by**degree}
        self._powers: dict[Term, Term] = {}  # a stand-in for each t**e, with its e
        self._here = self._evaluation(proof.sample()(self.image), proof.effort.bits)
        self._near = [self._evaluation(acb(arb((1, -k * DEPTH))), 64 * DEPTH) for k in (1, 2)]

    def _evaluation(self, t: acb, bits: int) -> Evaluation:
        sample = self.proof.sample(bits)
        return Evaluation({name: sample(name) for name in self.proof.point} | {self.t: t}, bits)

    def pieces(self, term: Term) -> list[Piece]:
        form = self.algebra.normal(self._local(term))
        logarithm = log(self.image)
        images: dict[Term, Term] = {
            name: exp(exponent * logarithm) for name, exponent in self._powers.items()
        }
        images |= {LOGARITHM: logarithm, self.t: self.image}
        common = substitute(quotient(self.algebra, form, numerator(form)).term, images)
        return [
            Piece(multiply(common, ONE if e is ZERO else exp(e * logarithm), *[logarithm] * k), add(*parts))
            for (e, k), parts in self._grouped(numerator(form)).items()
        ]

    def _grouped(self, form: Form) -> dict[tuple[Term, int], list[Term]]:
        """The summands of the coefficient of each t**e·log(t)**k, where no two e differ by an integer."""
        algebra, groups = self.algebra, dict[tuple[Term, int], list[Term]]()
        for packed, part in split(algebra, form, {LOGARITHM, *self._powers}.__contains__).items():
            powers = {algebra.atoms[index]: n for index, n in polynomial.exponents(packed)}
            count = powers.pop(LOGARITHM, 0)
            exponent = add(*(n * self._powers[name] for name, n in powers.items()))
            gaps = {e: integer(algebra.normal(exponent - e).term) for e, k in groups if k == count}
            known, gap = next(((e, gap) for e, gap in gaps.items() if gap is not None), (exponent, 0))
            groups.setdefault((known, count), []).append(part.term * self._power(constant(gap)))
        return groups

    def _local(self, term: Term) -> Term:
        if self.t not in term.variables:
            return term
        if term not in self._done:
            if not isinstance(term, Application):
                self._done[term] = rebuilt(term, tuple(map(self._local, term.children)))
            else:
                self._done[term] = self._atom(term) if term.body is None else self._local(term.body)
        return self._done[term]

    def _atom(self, atom: Application) -> Term:
        arguments = [self._local(u) for u in atom.children]
        function = atom.function
        if function is exp:
            return self._exponential(arguments[0])
        arguments = [self._analytic(u) for u in arguments]
        if function is log or isinstance(function, Root):
            return self._branch(atom, arguments[0])
        if function is polylog:
            return self._polylog(atom, *arguments)
        return function(*arguments)

    def _exponential(self, w: Term) -> Term:
        """exp(w0 + e·log t) is exp(w0)·t**e."""
        form = self.algebra.normal(w)
        if not form:
            return ONE
        rest, *singular = (c.term for c in self.algebra.coefficients(form, LOGARITHM))
        if len(singular) > 1 or any(self.t in e.variables for e in singular):
            raise GiveUp("an exponential is singular at the point where the functions are known")
        return multiply(exp(self._analytic(rest)), *map(self._power, singular))

    def _power(self, exponent: Term) -> Term:
        """t**exponent, or a name that stands for it."""
        if (n := integer(exponent)) is not None:
            return self.t**n if n else ONE
        name = variable(f"#power{len(self._powers)}")
        self._powers[name] = exponent
        return name

    def _analytic(self, argument: Term) -> Term:
        """The argument in lowest terms. It may still have a pole."""
        form = cancelled(self.algebra, self.algebra.normal(argument))
        for atom in form_atoms(self.algebra, form):
            exponent = self._powers.get(atom, atom)
            if isinstance(exponent, Constant):
                raise _Ramified(exponent.value.denominator)
            if atom is LOGARITHM or atom in self._powers:
                raise GiveUp("an argument is singular at the point where the functions are known")
        return form.term

    def _valuation(self, term: Term) -> int:
        near, nearer = (evaluation(term) for evaluation in self._near)
        if not (is_nonzero(near) and is_nonzero(nearer)):
            raise GiveUp("an argument has no series at the point where the functions are known")
        return round((magnitude(near) - magnitude(nearer)) / DEPTH)

    def _branch(self, atom: Application, u: Term) -> Term:
        """log(u) is v·log(t) + log(unit) + πi·turn, where the unit starts well away from the cut."""
        valuation = self._valuation(u)
        unit = self._analytic(u / self.t**valuation) if valuation else u
        start = self._near[0](unit)
        if 4 * start.real.mid() < -abs(start.imag.mid()):
            unit = -unit
        local = valuation * log(self.t) + log(unit)
        jump = self.proof.sample()(log(atom.children[0])) - self._here(local)
        if not jump.is_finite():
            raise GiveUp("a logarithm has no known value")
        angle = I * PI * round(float(jump.imag.mid()) / pi)
        if not isinstance(atom.function, Root):
            return valuation * LOGARITHM + log(unit) + angle
        share = Fraction(1, atom.function.degree)
        phase = ONE if angle is ZERO else exp(share * angle)
        return phase * atom.function(unit) * self._power(constant(share * valuation))

    def _polylog(self, atom: Application, order: Term, u: Term) -> Term:
        """Inversion and reflection move the argument from infinity and from 1 to 0."""
        n, z = integer(order), atom.children[1]
        if n is not None and self._valuation(u) < 0:
            return self._local(inversion(n, z))
        if n == 2 and self._valuation(1 - u) > 0:
            return self._local(reflection(z))
        return polylog(order, u)


def localised(proof: Proof, term: Term, by: Variable, base: Term | None) -> tuple[Term, list[Piece]]:
    """What t stands for, and the pieces of the term."""
    degree = 1
    while degree <= LARGEST_RAMIFICATION:
        localisation = _Localisation(proof, by, base, degree)
        try:
            return localisation.image, localisation.pieces(term)
        except _Ramified as problem:
            degree *= problem.degree
    raise GiveUp("its arguments have roots of too high a degree at the point where the functions are known")
