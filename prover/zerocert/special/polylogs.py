"""Polylogarithms: inversion, distribution and Landen's identities, and the constants that follow from them."""

from collections.abc import Sequence
from fractions import Fraction
from math import factorial, lcm

from zerocert_check.table.builtin import integer
from zerocert_check.table.elementary import PI, I, exp, log
from zerocert_check.table.estimates import HALF
from zerocert_check.table.hypergeometric import Hyper, hyper
from zerocert_check.table.integrals import polylog
from zerocert_check.terms import ONE, Application, Term, add, constant

from ..core.proof import Proof
from .lemmas import T, by_derivative, cite, look_equal, of

HIGHEST_WEIGHT = 8
LARGEST_LEVEL = 12  # of the roots of unity at which values are related
SIXTH_ROOT = exp(I * PI / 3)
LANDEN = polylog(2, T) + polylog(2, T / (T - 1)) + log(1 - T) ** 2 / 2


def relate(proof: Proof, atoms: Sequence[Application]) -> None:
    if proof.memo.get("equations only"):
        return
    series = [atom.children[-1] for atom in atoms if isinstance(atom.function, Hyper)]
    weights: dict[int, list[Term]] = {}
    for atom in of(polylog, atoms):
        n, z = integer(atom.children[0]), atom.children[1]
        if n is None or n > HIGHEST_WEIGHT:
            continue
        if any(look_equal(proof, z, other) for other in series):
            cite(
                proof,
                polylog(n, T) - T * hyper(n + 1, n)(*[1] * (n + 1), *[2] * n, T),
                {T: z},
                [polylog(n, T)],
            )
        else:
            weights.setdefault(n, []).append(z)
    for n, arguments in weights.items():
        _Weight(proof, n, arguments).relate()


def inversion(n: int, z: Term) -> Term:
    """Li(z) from Li(1/z) and a polynomial in log(−z), whose coefficients are values at −1."""
    terms = (2 * polylog(k, -1) * log(-z) ** (n - k) / factorial(n - k) for k in range(2, n + 1, 2))
    return add(*terms) - log(-z) ** n / factorial(n) + (1 if n % 2 else -1) * polylog(n, 1 / z)


def reflection(z: Term) -> Term:
    """The dilogarithm at z from that at 1 − z."""
    return PI**2 / 6 - log(z) * log(1 - z) - polylog(2, 1 - z)


class _Weight:
    """The polylogarithms of one order."""

    def __init__(self, proof: Proof, n: int, arguments: list[Term]) -> None:
        self.proof, self.n = proof, n
        self.arguments = sorted(arguments, key=lambda z: z.rank)

    def li(self, z: Term) -> Term:
        return polylog(self.n, z)

    def has(self, z: Term) -> bool:
        return any(look_equal(self.proof, z, other) for other in self.arguments)

    def cite(self, statement: Term, z: Term, targets: Sequence[Term], base: Term | int = 0) -> bool:
        removed = [self.li(target) for target in targets]

        def strategy(lemma: Proof) -> None:
            # Other identities of this weight may serve for constants only, or proofs would go in circles.
            lemma.memo["weight"] = self.n, base is SIXTH_ROOT
            by_derivative(lemma)

        return cite(self.proof, statement, {T: z}, removed, base=ONE * base, strategy=strategy)

    def relate(self) -> None:
        weight, constants = self.proof.memo.get("weight", (0, True))
        turns = [turn for z in self.arguments if (turn := self._turn(z)) is not None]
        if turns and (constants or weight != self.n):
            self._roots_of_unity(lcm(*(turn.denominator for turn in turns)))
        for z in reversed(self.arguments) if weight != self.n else ():
            if self._turn(z) is None and self._relate(z):
                return

    def _real_dilogarithm(self, z: Term) -> bool:
        """A real number is moved into (0, 1/2]. Duplication relates those that it joins."""
        value = self.proof.sample()(z)
        if value.real > 1:
            return self.invert(z)
        if value.real < 0 or look_equal(self.proof, z, constant(HALF)):
            return self.cite(LANDEN, z, [T])
        if value.real > 0.5:
            return self.cite(self.li(T) - reflection(T), z, [T], SIXTH_ROOT)
        for w in (z, 1 - z):
            if all(self.has(u) or self.has(1 - u) for u in (w**2, w / (1 + w))):
                return self.distribute(2, w, [z])
        return False

    def _relate(self, z: Term) -> bool:
        value = self.proof.sample()(z)
        if self.n == 2 and not z.variables and value.imag.contains(0):
            return self._real_dilogarithm(z)
        if self.has(1 / z) and self.invert(z):
            return True
        if self.n == 2 and (self.has(z / (z - 1))):
            return self.cite(LANDEN, z, [T])
        if self.n == 2 and self.has(1 - z):
            return self.cite(self.li(T) - reflection(T), z, [T], SIXTH_ROOT)
        if self.n == 3 and self.has(1 - z) and (self.has(1 - 1 / z) or look_equal(self.proof, z, 1 - z)):
            elementary = log(T) ** 3 / 6 + PI**2 * log(T) / 6 - log(T) ** 2 * log(1 - T) / 2
            statement = self.li(T) + self.li(1 - T) + self.li(1 - 1 / T) + 4 * self.li(-ONE) / 3 - elementary
            return self.cite(statement, z, [T], SIXTH_ROOT)
        return self.has(-z) and self.has(z**2) and self.distribute(2, z, [T**2])

    def invert(self, z: Term) -> bool:
        return self.cite(self.li(T) - inversion(self.n, T), z, [T, -ONE], -1)

    def distribute(self, count: int, z: Term, targets: Sequence[Term]) -> bool:
        total = add(*(self.li(_unit(Fraction(k, count)) * T) for k in range(count)))
        return self.cite(count ** (self.n - 1) * total - self.li(T**count), z, targets)

    def _turn(self, z: Term) -> Fraction | None:
        """The q of z = exp(2πi·q), for a small denominator."""
        if z.variables:
            return None
        angle = self.proof.sample()(z).arg().mid()
        turn = Fraction(float(angle) / 6.283185307179586).limit_denominator(LARGEST_LEVEL) % 1
        return turn if look_equal(self.proof, z, _unit(turn)) else None

    def _roots_of_unity(self, level: int) -> None:
        """At an even weight the value at −1 comes from those at ±i."""
        level = lcm(level, 2 if self.n % 2 else 4)
        if level > LARGEST_LEVEL:
            return
        turns = sorted((Fraction(k, level) for k in range(1, level)), key=lambda q: (-q.denominator, -q))
        for turn in turns:
            if turn > HALF:
                self.invert(_unit(turn))
        targets = [_unit(turn) for turn in turns]
        for count in (2, 3):
            for turn in turns if level % count == 0 else ():
                if turn * count < 1:
                    self.distribute(count, _unit(turn), targets)


def _unit(turn: Fraction) -> Term:
    """exp(2πi·turn)."""
    quarters = 4 * turn
    return [ONE, I, -ONE, -I][quarters.numerator % 4] if quarters.denominator == 1 else exp(2 * PI * I * turn)
