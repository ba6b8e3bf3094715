"""Proofs and counterexamples for claims that have no functions of the user's."""

from collections.abc import Container, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from . import terms
from .errors import NoProof, NotExported
from .facts import Condition, Fact, Known, domain_fact, pieces
from .laws import SPECIAL_VALUES
from .ledger import Script
from .notation import Notation
from .numerics import PRECISIONS, Point
from .reading import Problem
from .search import Search, Setting, attempt
from .strategy import Strategy
from .terms import Term

_MOST_RETRIES = 6
_STEPS = [Fraction(sign, size) for size in (16, 1024, 2**20) for sign in (1, -1)]


class Identity(NamedTuple):
    """The conditions imply the claim, and interval arithmetic at `bits` shows that they hold at the point."""

    conditions: list[Condition]
    script: Script
    point: Point
    bits: int
    local: bool


class Counterexample(NamedTuple):
    conditions: list[Condition]
    point: Point
    bits: int


def prove(problem: Problem) -> Identity:
    """A proof whose conditions hold at the point, or beside it if the point is a pole or on a boundary."""
    _require_no_branch_point(*terms.differentiated(problem.goal.as_written))
    _require_no_branch_point(*problem.goal.parts, known=SPECIAL_VALUES)
    failure = NotExported("no point near the given one is seen to be strictly inside the claim's real domain")
    points = _points(problem, _domain(problem), _STEPS[2:])
    for _, point in zip(range(2), points, strict=False):
        try:
            return _prove_at(problem, point)
        except NoProof as error:
            failure = error
    raise failure


def _prove_at(problem: Problem, point: Point) -> Identity:
    goal = problem.goal
    setting = Setting(point, point.generic())

    def searched(strategy: Strategy, first: Sequence[Fact] = ()) -> Search:
        search = Search(setting, strategy)
        for bound in problem.bounds:
            search.assume(bound)
        for bound in problem.bounds:
            search.signs.note(*bound.facts())
        for fact in first:
            search.require(fact)
        search.require_domain(*goal.parts)
        search.prove_zero(goal.residual)
        search.require_regular(*terms.differentiated(goal.as_written))
        if search.contrived:
            search.require_regular(*(condition.margin() for condition in search.hypotheses))
        return search

    def shortest(strategy: Strategy) -> Search:
        """Signs that were assumed late may imply earlier hypotheses, so try each of those last."""
        best = searched(strategy)
        for spare in best.hypotheses[len(problem.bounds) :][:_MOST_RETRIES] if strategy.split else ():
            others = [c for c in best.hypotheses[len(problem.bounds) :] if c != spare]
            if len(others) + len(problem.bounds) < len(best.hypotheses) and not best.contrived:
                with suppress(NoProof):
                    again = searched(strategy, [fact for condition in others for fact in condition.facts()])
                    best = min(best, again, key=lambda search: (search.contrived, len(search.hypotheses)))
        return best

    search = attempt(shortest, goal.residual)
    bits = point.bits_for([condition.margin() for condition in search.hypotheses])
    if bits is None:
        raise NoProof("the conditions of the proof could not be confirmed at the point")
    return Identity(search.hypotheses, search.ledger.script, point, bits, search.contrived)


def refute(problem: Problem) -> Counterexample:
    """A point of the real domain where the sides differ: the given one, if they do there."""
    conditions = _domain(problem)
    _require_no_branch_point(problem.goal.residual, *terms.differentiated(problem.goal.as_written))
    margins = [problem.goal.residual**2, *(condition.margin() for condition in conditions)]
    for point in _points(problem, conditions, _STEPS):
        if bits := point.bits_for(margins):
            return Counterexample(conditions, point, bits)
    raise NotExported(f"no difference between the sides shows at {PRECISIONS[-1]} bits, in the real domain")


def _require_no_branch_point(*roots: Term, known: Container[Term] = ()) -> None:
    for term in terms.subterms(*roots):
        fact = domain_fact(term)
        if fact and term.constant and term not in known and Point({}).vanishes(fact.term):
            raise NotExported(f"the constant {Notation((), ()).term(term)} is taken at a branch point")


def _domain(problem: Problem) -> list[Condition]:
    """The user's bounds, and each condition for the claim to be real that is not evident."""
    conditions = list(problem.bounds)
    known = Known(fact for bound in conditions for fact in bound.facts())
    for term in terms.subterms(*problem.goal.parts):
        if term not in SPECIAL_VALUES and (fact := domain_fact(term)):
            for piece in pieces(fact):
                if not known.evident(piece):
                    known.add(piece)
                    conditions.append(Condition.stating(piece))
    return conditions


def _points(problem: Problem, conditions: list[Condition], steps: Sequence[Fraction]) -> Iterator[Point]:
    """The given point and some beside it, as far as the conditions hold at them."""
    given = Point(problem.coordinates)
    for name, value in problem.coordinates.items():
        if not value.constant or not given.value(value, 64).is_finite():
            raise NotExported(f"the value of {name} is not a real number that Coq can enclose")
    require_real(problem, given, *problem.goal.parts)
    for point in (given, *(given.moved(step) for step in steps if problem.coordinates)):
        if all(point.sign(condition.margin()) > 0 for condition in conditions):
            yield point


def require_real(problem: Problem, point: Point, *roots: Term) -> None:
    for term in terms.subterms(*roots):
        if (fact := domain_fact(term)) and fact.kind == "Positive" and point.sign(fact.term) < 0:
            notation = Notation((), problem.written)
            needed = notation.term(notation.folded(fact.term))
            place = ", ".join(f"{name} = {notation.term(value)}" for name, value in point.coordinates.items())
            where = f" at {place}, where" if place else ", since"
            raise NotExported(f"the claim is not real{where} {needed} is negative")
