"""The search for a real proof: bring each function value to a polynomial in independent generators."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeVar

from flint import fmpq_mat

from . import terms
from .angles import Angles
from .errors import NoProof
from .factors import Factors
from .facts import Condition, Fact, domain_fact, nonzero, pieces, zero
from .laws import SPECIAL_VALUES, Law, inference_of, law
from .ledger import Ledger, Poly, coefficients, constant, fraction, generators_in
from .logarithms import Logarithms
from .numerics import Point
from .signs import Signs
from .strategy import Refine, Strategy
from .terms import ONE, ZERO, Term

T = TypeVar("T")
MOST_RESTARTS = 40
HIGHEST_DEGREE = 36  # of an algebraic number that is shown to be zero


class Setting(NamedTuple):
    """Where a search takes place."""

    point: Point
    """Every hypothesis must hold here."""
    generic: Point
    pinned: bool = False
    """Whether variables have been given values, so that arguments are worth simplifying."""
    may_assume: bool = True


def attempt(prove: Callable[[Strategy], T], claim: Term) -> T:
    """Try the strategies in turn, from that which assumes least."""
    failure = NoProof("the arguments of the functions have no common denominator of moderate size")
    angles = any(term.op in ("Atan", "Asin", "Acos") for term in terms.subterms(claim))
    for split in (False, True):
        for relate_angles in (False, True)[: 1 + angles]:
            strategy = Strategy(split, relate_angles, {})
            for _ in range(MOST_RESTARTS):
                try:
                    return prove(strategy)
                except Refine as request:
                    strategy.refine(request)
                except NoProof as error:
                    failure = error
                    break
    raise failure


class Search:
    def __init__(self, setting: Setting, strategy: Strategy, facts: Iterable[Fact] = ()) -> None:
        self.setting, self.strategy = setting, strategy
        self.ledger = Ledger(facts, self._introduce)
        self.known = self.ledger.known
        self.hypotheses: list[Condition] = []
        self.contrived = False
        """Whether some hypothesis says little more than that the point is near the base point."""
        self.factors = Factors(self)
        self.signs = Signs(self)
        self.logarithms = Logarithms(self)
        self.angles = Angles(self)
        self._pending: set[Term] = set()
        self._parts: dict[tuple[Term, int], Term] = {}

    # Hypotheses.

    def assume(self, condition: Condition) -> None:
        if condition not in self.hypotheses:
            self.hypotheses.append(condition)
            for fact in condition.facts():
                self.known.add(fact)

    def require(self, fact: Fact) -> None:
        """Make a fact evident: by a proof if there is one, or else as a hypothesis."""
        for piece in pieces(fact):
            if piece.kind in ("Positive", "Nonzero"):
                self.signs.require(piece)
            elif piece.kind == "Differentiable" and not self.known.evident(piece):
                self.assume(Condition.stating(piece))

    def require_domain(self, *roots: Term) -> None:
        """Keep each argument in its domain. Small positive terms go first, as others may follow from them."""
        found = (domain_fact(term) for term in terms.subterms(*roots) if term not in SPECIAL_VALUES)
        wanted = [piece for fact in found if fact and fact.kind != "Differentiable" for piece in pieces(fact)]
        for fact in sorted(dict.fromkeys(wanted), key=lambda fact: (fact.kind != "Positive", fact.term.size)):
            self.require(fact)

    def require_regular(self, *roots: Term) -> None:
        for term in terms.subterms(*roots):
            if fact := domain_fact(term):
                self.require(fact)

    def _prepare(self, rule: Law) -> Law:
        for premise in inference_of(rule).premises:
            self.require(premise)
        return rule

    def infer(self, rule: Law) -> Term:
        return self.ledger.infer(self._prepare(rule))

    def rewrite(self, rule: Law) -> None:
        self.ledger.rewrite(self._prepare(rule))

    def solve(self, atom: Term, value: Term, lead: Term, null: Term) -> None:
        """Give an atom its value, from a known zero that equals `(atom - value) * lead`."""
        self.ledger.expand(value)
        if atom not in self.ledger.table:
            self.ledger.declare(atom)
        self.rewrite(law("ZeroBy", atom - value, lead, null))

    # Atoms.

    def _introduce(self, atom: Term) -> None:
        if atom in self._pending:
            raise NoProof("the functions of the claim depend on one another in a circle")
        self._pending.add(atom)
        if atom in SPECIAL_VALUES:
            self.rewrite(law("SpecialValue", list(SPECIAL_VALUES).index(atom)))
        elif atom.op == "App":
            self.introduce_call(atom)
        elif not atom.args:
            self.ledger.declare(atom)
        elif not self._simplified_argument(atom):
            self._introduce_value(atom)
        self._pending.remove(atom)

    def introduce_call(self, atom: Term) -> None:
        raise NoProof(f"the function {atom.label} has no definition here")

    def _simplified_argument(self, atom: Term) -> bool:
        """Write a constant argument without variables, and an argument at a branch point as that point."""
        (argument,) = atom.args
        if atom.op == "Inv" or not (self.setting.pinned or argument.constant):
            return False
        poly = self.ledger.expand(argument)
        if poly.is_constant():
            simple = terms.rational(fraction(poly.leading_coefficient()))
        else:
            simple = self.ledger.term_of(poly)
        if simple is argument or (argument.constant and atom.with_args([simple]) not in SPECIAL_VALUES):
            return False
        if (fact := domain_fact(atom)) and self.known.evident(fact):
            self.require(fact)  # it says the same of the simple argument
        self.rewrite(law("SameArgument", atom.op, argument, simple))
        return True

    def _introduce_value(self, atom: Term) -> None:
        (argument,) = atom.args
        self.ledger.expand(argument)
        if fact := domain_fact(atom):
            self.require(fact)
        if atom in self.ledger.table:
            return
        match atom.op:
            case "Inv":
                self.factors.introduce_inverse(argument)
            case "Ln":
                self.logarithms.introduce_logarithm(argument)
            case "Exp" | "Sqrt":
                self.logarithms.introduce_exponential(atom)
            case "Abs":
                self.rewrite(law("Absolute", argument, terms.sqrt(argument**2)))
            case "Sin" | "Cos":
                self.angles.introduce_circular(atom)
            case "Atan":
                self.angles.introduce_arctangent(argument)
            case "Asin":
                self.rewrite(law("AsinAtan", argument))
            case "Acos":
                self.rewrite(law("AcosAsin", argument))

    def combination(self, term: Term, basis: Sequence[Term]) -> list[Fraction] | None:
        """Rational coefficients that give the term from the basis, if there are any."""
        quotients = [self.factors.quotient(member) for member in (*basis, term)]
        common = constant(1)
        for _, denominator in quotients:
            common *= denominator / common.gcd(denominator)
        columns = [top * (common / bottom) for top, bottom in quotients]
        entries = [dict(self.ledger.reduce(column)[0].terms()) for column in columns]
        monomials = list({monomial: None for column in entries for monomial in column})
        flat = [column.get(monomial, 0) for monomial in monomials for column in entries]
        echelon, rank = fmpq_mat(len(monomials), len(entries), flat).rref()
        found = [Fraction(0)] * len(basis)
        for row in echelon.tolist()[:rank]:
            pivot = next(index for index, entry in enumerate(row) if entry)
            if pivot == len(basis):
                return None
            found[pivot] = fraction(row[-1])
        return found

    def part_of(self, unit: Term, parts: int) -> Term:
        """A fraction of a term, simplified since a hypothesis may show it."""
        if parts > 1 and (unit, parts) not in self._parts:
            self._parts[unit, parts] = self.ledger.term_of(self.ledger.expand(unit) / parts)
        return self._parts.get((unit, parts), unit)

    def square_root_in(self, poly: Poly) -> int | None:
        """The polynomial's newest generator, if its square is a polynomial in older ones."""
        newest = max(generators_in(poly), default=None)
        squares = {r.generator for r in self.ledger.relations if r.degree == 2 and r.lead_term is ONE}
        return newest if newest in squares else None

    # Zeros.

    def prove_zero(self, term: Term) -> None:
        if self.known.evident(zero(term)):
            return
        if self.ledger.remainder(term) == 0:
            self.infer(law("ZeroBy", term, ONE, ZERO))
            return
        if self.strategy.split:
            for factor in self.factors.of_remainder(term).numerator():
                if self.setting.generic.vanishes(factor):
                    self._prove_hidden_zero(factor)
                    self.conclude_from_factor(term, factor)
                    return
        raise NoProof("the identity rests on a relation among its functions that the export cannot prove")

    def conclude_from_factor(self, term: Term, factor: Term) -> None:
        form = self.factors.of_remainder(term)
        self.infer(law("ZeroBy", term, form.bottom(), form.without(factor).top() * factor))

    def _prove_hidden_zero(self, factor: Term) -> None:
        """An irreducible polynomial vanishes, so its generators are not independent after all."""
        poly = self.ledger.expand(factor)
        newest = max(generators_in(poly))
        atom = self.ledger.generators[newest]
        parts = [self.ledger.term_of(part) for part in coefficients(poly, newest)]
        if all(map(self.setting.generic.vanishes, parts)):
            for part in parts:
                self.prove_zero(part)
            self.infer(
                law("ZeroBy", factor, ONE, terms.total([atom**n * part for n, part in enumerate(parts)]))
            )
        elif self.square_root_in(poly) is not None:
            # a + b is zero if a² = b², and a - b is not zero since a and -b have the same sign.
            a, b = parts[0], parts[1] * atom
            norm = self.ledger.term_of(self.ledger.remainder(a**2 - b**2))
            self.prove_zero(norm)
            conjugate = a + -b if self.setting.point.sign(a) > 0 else -a + b
            for side in conjugate.args:
                self.signs.require_by_factors(side)
            self.require(nonzero(conjugate))
            self.infer(
                law("ZeroBy", factor, conjugate, norm if conjugate.args[0] is a else terms.MINUS_ONE * norm)
            )
        elif not (factor.constant and self._prove_algebraic_zero(factor)):
            raise NoProof("the identity rests on a relation among its functions that the export cannot prove")

    def _prove_algebraic_zero(self, number: Term) -> bool:
        """If t·p(t) reduces to zero, where p(0) = 1, then t is zero as soon as p(t) is seen to be positive."""
        powers = [ONE, number]
        for _ in range(HIGHEST_DEGREE):
            powers.append(self.ledger.term_of(self.ledger.remainder(powers[-1] * number)))
            if found := self.combination(number, powers[2:]):
                parts = [terms.rational(c) * power for c, power in zip(found, powers[1:], strict=False)]
                cofactor = self.ledger.term_of(self.ledger.remainder(ONE - terms.total(parts)))
                if self.signs.enclosed(cofactor) and self.ledger.equal(number * cofactor, ZERO):
                    self.infer(law("ZeroBy", number, cofactor, ZERO))
                    return True
                break
        return False
