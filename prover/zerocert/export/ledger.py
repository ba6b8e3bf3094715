"""A replica of the checker in Algebra.v and Steps.v, which keeps the steps that pass.

Every step goes through here before it is written, so Coq is never handed one that it would reject, nor more
arithmetic than it can do in reasonable time.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq, fmpq_mpoly_ctx

from . import terms
from .errors import NoProof
from .facts import Fact, Known, nonzero, zero
from .laws import Inference, Law, inference_of
from .terms import Term

Poly: TypeAlias = Any  # flint.fmpq_mpoly

MOST_GENERATORS = 96
MOST_ROUNDS = 2000  # `rounds` in Algebra.v
MOST_WORK = 6_000_000  # operations on small coefficients; Coq does some 300,000 a second
RING = fmpq_mpoly_ctx.get(("g", MOST_GENERATORS), "degrevlex")


class Step(NamedTuple):
    """A constructor of `step` or `interval_step` with its arguments."""

    name: str
    arguments: tuple[object, ...]


class Script(NamedTuple):
    generators: list[Term]
    steps: list[Step]


class Relation(NamedTuple):
    """`lead * generator**degree == tail`, with `lead` nonzero."""

    generator: int
    degree: int
    lead: Poly
    tail: Poly
    lead_term: Term


def fraction(value: Any) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def constant(value: Fraction | int) -> Poly:
    return RING.constant(fmpq(value.numerator, value.denominator))


def generators_in(poly: Poly) -> list[int]:
    return [index for index, degree in enumerate(poly.degrees()) if degree > 0]


def coefficients(poly: Poly, generator: int) -> list[Poly]:
    """The coefficients of the generator's powers, from the constant one up."""
    found = []
    while poly != 0:
        poly, low = divmod(poly, RING.gen(generator))
        found.append(low)
    return found


class Ledger:
    def __init__(self, facts: Iterable[Fact], introduce: Callable[[Term], None]) -> None:
        """`introduce` is given each atom that the table lacks, and must take the steps that put it there."""
        self.known = Known(facts)
        self.generators: list[Term] = []
        self.table: dict[Term, Poly] = {}
        self.relations: list[Relation] = []
        self.steps: list[Step] = []
        self.work = 0
        self.revision = 0  # how often a generator has been given a value after all
        self._introduce = introduce
        self._expanded: dict[Term, tuple[Poly, int]] = {}

    @property
    def script(self) -> Script:
        return Script(self.generators, self.steps)

    # Polynomials.

    def declare(self, atom: Term) -> int:
        """Make the atom a generator, and return its index."""
        if len(self.generators) == MOST_GENERATORS:
            raise NoProof(f"the proof needs more than {MOST_GENERATORS} independent function values")
        self.table[atom] = RING.gen(len(self.generators))
        self.generators.append(atom)
        return len(self.generators) - 1

    def expand(self, term: Term) -> Poly:
        return self._costed(term)[0]

    def _costed(self, term: Term) -> tuple[Poly, int]:
        """The polynomial, and the work that Coq does for it. Coq shares nothing between equal subterms."""
        if term not in self._expanded:
            self._expanded[term] = self._computed(term)
        return self._expanded[term]

    def _computed(self, term: Term) -> tuple[Poly, int]:
        match term.op, term.args:
            case "Int", _:
                return constant(term.number), 0
            case "Inv", (a,) if a.op == "Int" and a.number > 0:
                return constant(Fraction(1, a.number)), 0
            case "Neg", (a,):
                p, work = self._costed(a)
                return -p, work + len(p)
            case "Add" | "Sub", (a, b):
                (p, left), (q, right) = self._costed(a), self._costed(b)
                return p + q if term.op == "Add" else p - q, left + right + len(p) + len(q)
            case "Mul" | "Div", (a, b):
                (p, left), (q, right) = self._costed(a), self._costed(b if term.op == "Mul" else terms.inv(b))
                work = self._affordable(left + right + _product_work(p, q))
                return p * q, work
            case "Pow", (a,):
                (base, work), p = self._costed(a), constant(1)
                for _ in range(term.number):
                    work = self._affordable(work + _product_work(p, base))
                    p *= base
                return p, work
        if term not in self.table:
            self._introduce(term)
        return self.table[term], 1

    def _affordable(self, work: int) -> int:
        if self.work + work > MOST_WORK:
            raise NoProof("the proof needs more polynomial arithmetic than Coq can check in reasonable time")
        return work

    def reduce(self, poly: Poly) -> tuple[Poly, dict[Term, int], int]:
        """The pseudo-remainder, the powers of leads that the polynomial was multiplied by, and the work."""
        leads: dict[Term, int] = {}
        work = 0
        for relation in reversed(self.relations):
            monomial = RING.gen(relation.generator) ** relation.degree
            work += len(poly) // 8
            for _ in range(MOST_ROUNDS):
                high, low = divmod(poly, monomial)
                if high == 0:
                    break
                work += _product_work(low, relation.lead) + _product_work(high, relation.tail)
                self._affordable(work)
                poly = low * relation.lead + high * relation.tail
                if relation.lead_term is not terms.ONE:
                    leads[relation.lead_term] = leads.get(relation.lead_term, 0) + 1
        return poly, leads, work

    def remainder(self, term: Term) -> Poly:
        self.expand(term)  # this may change the table, and so the polynomial
        return self.reduce(self.expand(term))[0]

    def equal(self, a: Term, b: Term) -> bool:
        return bool(self.remainder(a - b) == 0)

    def term_of(self, poly: Poly) -> Term:
        """The polynomial as a person would write it: by rising degree, with a plus sign first if it has one."""
        signed = [(c < 0, self.monomial_term(abs(fraction(c)), powers)) for powers, c in poly.terms()][::-1]
        if len(signed) > 16:
            return terms.total([-term if negative else term for negative, term in signed])
        if not signed:
            return terms.ZERO
        negative, result = signed.pop(next((i for i, (minus, _) in enumerate(signed) if not minus), 0))
        result = -result if negative else result
        for negative, term in signed:
            result = result - term if negative else result + term
        return result

    def monomial_term(self, coefficient: Fraction, powers: Iterable[int]) -> Term:
        factors = (terms.power(atom, int(n)) for atom, n in zip(self.generators, powers, strict=False) if n)
        return terms.product([terms.rational(coefficient), *factors])

    # Steps.

    def require_equal(self, a: Term, b: Term) -> None:
        self.expand(a - b)
        poly, work = self._costed(a - b)
        remainder, _, more = self.reduce(poly)
        if remainder != 0:
            raise NoProof("an equation between real functions could not be brought to a polynomial identity")
        self.work += self._affordable(work + more)

    def require_evident(self, *facts: Fact) -> None:
        if not all(map(self.known.evident, facts)):
            raise NoProof("a step of the real proof lacks one of its premises")

    def _checked(self, rule: Law) -> Inference:
        inference = inference_of(rule)
        self.require_equal(*inference.sides)
        self.require_evident(*inference.premises)
        return inference

    def infer(self, rule: Law) -> Term:
        """Learn the law's conclusion, and return the term that it is about."""
        conclusion = self._checked(rule).conclusion
        self.record(Step("Infer", (rule,)), conclusion)
        return conclusion.term

    def rewrite(self, rule: Law) -> None:
        """The law concludes that an atom has a value: put that in the table."""
        atom, value = inference_of(rule).conclusion.term.args
        self.expand(value)
        self._checked(rule)
        poly, work = self._costed(value)
        self.work += self._affordable(work)
        if atom in self.table:
            self._expanded.clear()
            self.revision += 1
        self.table[atom] = poly
        self.record(Step("Rewrite", (rule,)))

    def relate(self, generator: int, degree: int, lead: Term, tail: Term, null: Term) -> None:
        self.require_equal(lead * self.generators[generator] ** degree - tail, null)
        self.require_evident(nonzero(lead), zero(null))
        self.relations.append(Relation(generator, degree, self.expand(lead), self.expand(tail), lead))
        self.record(Step("Relate", (generator + 1, degree, lead, tail, null)))

    def record(self, step: Step, *learnt: Fact) -> None:
        self.steps.append(step)
        for fact in learnt:
            self.known.add(fact)


def _product_work(p: Poly, q: Poly) -> int:
    """Coq's integers are lists of bits, so a product of coefficients costs the product of their lengths."""
    return len(p) * len(q) * (1 + _words(p) * _words(q))


def _words(poly: Poly) -> int:
    if poly == 0:
        return 0
    return 1 + max(int(poly.coefficient(i).height_bits()) for i in (0, len(poly) // 2, len(poly) - 1)) // 24
