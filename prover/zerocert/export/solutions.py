"""Proofs and refutations for claims about the user's functions, as Solutions.v checks them.

A zero is proved by Shackell's chain: differentiate until the derivatives close into a linear system, whose
solution is zero because it starts at zero.
"""

from fractions import Fraction
from typing import NamedTuple

from . import terms
from .definitions import Definitions
from .elementary import require_real
from .errors import NoProof, NotExported
from .factors import Form
from .facts import Condition, Fact, nonzero, zero
from .functions import unfolded
from .ideal import Ideal
from .laws import law
from .ledger import RING, Script, Step
from .numerics import Point
from .pinned import Pinned, solve_for
from .reading import Problem, X
from .search import Search, Setting, attempt
from .strategy import Strategy
from .terms import ONE, ZERO, Term, call, variable

LONGEST_CHAIN = 12
HIGHEST_ORDER = 100  # of the derivative that refutes a claim


class Row(NamedTuple):
    unknown: Term
    coefficients: list[Term]
    remainder: Term


class Sample(NamedTuple):
    """Polynomials and values of the variables for which all the hypotheses hold at the base point."""

    jets: dict[str, tuple[Term, list[Term]]]
    known: list[Fact]
    script: Script


class Refutation(NamedTuple):
    consequences: list[Step]
    absurd: Script


class Solution(NamedTuple):
    axis: str
    point: Point
    throughout: list[Condition]
    base: list[Condition]
    """The first of these gives the axis its value."""
    script: Script
    refutation: Refutation | None
    sample: Sample

    @property
    def pointwise(self) -> bool:
        """Whether the proof uses neither the interval nor any initial value."""
        along = any(step.name in ("Differentiate", "Vanish") for step in self.script.steps)
        return not (along or self.refutation or self.base[1:])


def prove(problem: Problem, *, true: bool) -> Solution:
    definitions = Definitions(problem)
    used = terms.calls(problem.goal.residual, *problem.goal.parts)
    if not true and any(atom.label not in definitions.of for atom in used):
        raise NotExported("a refutation for an arbitrary function is not exported")
    for outer in (term for term in terms.subterms(problem.goal.as_written) if term.op == "Diff"):
        if terms.calls(*terms.differentiated(*outer.args)):
            raise NotExported(
                "a formula with the user's functions is differentiated twice: write y'' and so on"
            )
    axis = _axis(problem, used)
    point = _base_point(problem, definitions, axis, used, move=true)
    require_real(problem, point, *problem.goal.parts)
    for definition in definitions.of.values():
        tops = [call(definition.function, order, X) for order in range(len(definition.values) + 1)]
        if not all(point.value(top, 96).is_finite() for top in tops):
            raise NotExported(
                f"{definition.function} is not real, or is defined at a singular point or branch point"
            )

    def solved_with(strategy: Strategy) -> Solution:
        search = Along(problem, definitions, axis, point, strategy)
        refutation = None if true else search.refute_claim()
        if true:
            search.prove_claim()
        sample = search.sample()
        return Solution(axis, point, search.hypotheses, search.base, search.ledger.script, refutation, sample)

    return attempt(solved_with, problem.goal.residual)


def _axis(problem: Problem, used: list[Term]) -> str:
    moving = [term.label for atom in used for term in terms.subterms(*atom.args) if term.op == "Var"]
    if not moving:
        raise NotExported("the claim is about single values of a function, not about an interval")
    return X.label if X.label in moving else moving[0]


def _base_point(
    problem: Problem, definitions: Definitions, axis: str, used: list[Term], *, move: bool
) -> Point:
    """The point, or for a true claim the base of a definition, if each function is at its own base there."""
    given = problem.coordinates
    for term in terms.subterms(*problem.written):
        if term.op == "Var" and term.label not in (*given, X.label):
            raise NotExported(f"the name {term.label} is neither a variable with a value nor a real constant")
    bases = [definition.base for definition in definitions.of.values() if move]
    for value in (given[axis], *bases):
        point = Point(given | {axis: value}, definitions.jet)
        defined = (atom for atom in used if atom.label in definitions.of)
        if all(point.vanishes(atom.args[0] - definitions.of[atom.label].base) for atom in defined):
            return point
    raise NotExported("a function is used away from the point where it is defined")


class Along(Search):
    """The search throughout an interval. The hypotheses that it makes hold throughout."""

    def __init__(
        self, problem: Problem, definitions: Definitions, axis: str, point: Point, strategy: Strategy
    ):
        super().__init__(Setting(point, point.generic(fixed=axis)), strategy)
        self.problem, self.definitions, self.axis = problem, definitions, axis
        self.base = [Condition("Equal", variable(axis), point.coordinates[axis])]
        self.base += [
            condition for definition in definitions.of.values() for condition in definition.initial()
        ]
        self.nulls: dict[Term, Term] = {}
        """For a call, a known zero in which it is the highest derivative."""
        self._arguments: list[Term] = []
        self._implicit: list[Term] = []
        for bound in problem.bounds:
            self.assume(bound)
        for atom in terms.calls(*problem.goal.parts):
            self._state_equation(atom)
        for bound in problem.bounds:
            self.signs.note(*bound.facts())
        self.require_domain(*problem.goal.parts, *self.nulls.values())
        self.require_regular(*terms.differentiated(problem.goal.as_written))

    def _state_equation(self, atom: Term) -> None:
        definition, (argument,) = self.definitions.of.get(atom.label), atom.args
        if definition and (leader := call(atom.label, definition.order, argument)) not in self.nulls:
            null = self.nulls[leader] = definition.null(argument)
            for condition in definition.hypotheses(argument):
                self.assume(condition)
            for other in terms.calls(null):
                self._state_equation(other)
            if len(definition.values) > definition.order:
                self._implicit.append(null)

    def introduce_call(self, atom: Term) -> None:
        (argument,) = atom.args
        first = next((other for other in self._arguments if self.ledger.equal(other, argument)), argument)
        if first is not argument:
            self.rewrite(law("SameCall", atom.label, atom.number, argument, first))
            return
        self._arguments.append(argument)
        stated = len(self.nulls)
        self._state_equation(atom)
        self.require_domain(*list(self.nulls.values())[stated:])
        definition = self.definitions.of.get(atom.label)
        if definition and atom.number >= len(definition.values):
            solve_for(self, atom, self._null(atom))
        else:
            self.ledger.declare(atom)

    def _null(self, atom: Term) -> Term:
        if atom not in self.nulls:
            self.nulls[atom] = self._differentiate(self._null(call(atom.label, atom.number - 1, *atom.args)))
        return self.nulls[atom]

    def _differentiate(self, null: Term) -> Term:
        self.require_regular(null)
        self.ledger.require_evident(zero(null))
        slope = terms.derivative(null, self.axis)
        self.ledger.record(Step("Differentiate", (null,)), zero(slope))
        return slope

    def _at_base(self) -> Pinned:
        facts = [*self.known.listed, *(fact for condition in self.base for fact in condition.facts())]
        values = {condition.left: unfolded(condition.right) for condition in self.base}
        setting = self.setting._replace(pinned=True)
        return Pinned(setting, self.strategy, facts, values, self.nulls)

    # A true claim.

    def prove_claim(self) -> None:
        residual = self.problem.goal.residual
        if self.ledger.remainder(residual) == 0:
            self.prove_zero(residual)
            return
        form = self.factors.of_remainder(residual)
        failure = NoProof("no factor of the claim is zero near the base point")
        for factor in sorted(filter(self.setting.generic.vanishes, form.numerator()), key=lambda f: f.size):
            try:
                self._vanish(self._chain(factor))
            except NoProof as error:
                failure = error
            else:
                self.infer(law("ZeroBy", residual, form.bottom(), form.without(factor).top() * factor))
                return
        raise failure

    def _chain(self, first: Term) -> list[Row]:
        ideal, related, implicit = Ideal(), 0, 0
        unknowns, rows = [first], []
        for unknown in unknowns:
            if len(unknowns) > LONGEST_CHAIN or not self.setting.generic.vanishes(unknown):
                raise NoProof("the claim satisfies no linear differential system that starts at zero")
            self.require_regular(unknown)
            slope = terms.derivative(unknown, self.axis)
            for term in (slope, *self._implicit):
                self.ledger.expand(term)
            for relation in self.ledger.relations[related:]:
                ideal.add(relation.lead * RING.gen(relation.generator) ** relation.degree - relation.tail)
            for term in (*self._implicit[implicit:], unknown):
                ideal.add(self.ledger.expand(term), term)
            related, implicit = len(self.ledger.relations), len(self._implicit)
            rest, found = ideal.divide(self.ledger.expand(slope))
            cofactors = {name: self.ledger.term_of(cofactor) for name, cofactor in found.items()}
            if rest != 0:
                unknowns.append(self.ledger.term_of(rest))
                cofactors[unknowns[-1]] = ONE
            nulls = [cofactors[null] * null for null in self._implicit if null in cofactors]
            rows.append(Row(unknown, [cofactors.get(other, ZERO) for other in unknowns], terms.total(nulls)))
        return rows

    def _vanish(self, rows: list[Row]) -> None:
        unknowns = [row.unknown for row in rows]
        for unknown, coefficients, remainder in rows:
            self.require_regular(*coefficients)
            combination = terms.total([c * q for c, q in zip(coefficients, unknowns, strict=False)])
            self.ledger.require_equal(terms.derivative(unknown, self.axis), combination + remainder)
        start = self._at_base()
        for unknown in unknowns:
            start.prove_zero(unknown)
        self.base += start.hypotheses
        self.ledger.record(Step("Vanish", (rows, start.ledger.script)), *map(zero, unknowns))

    # A false claim.

    def refute_claim(self) -> Refutation:
        """Differentiate the claim until it is false at the base point."""
        null = self.problem.goal.residual
        self.ledger.expand(null)
        before = len(self.ledger.steps)
        self.known.add(zero(null))
        for _ in range(HIGHEST_ORDER):
            form = self.factors.of_remainder(null)
            units = {f: form.powers[f] for f in form.numerator() if self.signs.is_nonzero(f)}
            top = self.ledger.term_of(
                self.ledger.expand(form.times(Form(Fraction(1), units).power(-1)).top())
            )
            null = self.infer(law("ZeroBy", top, Form(Fraction(1), units).top(), form.bottom() * null))
            if self.setting.point.sign(null):
                break
            null = self._differentiate(null)
        else:
            raise NotExported(f"the sides of the claim agree at the base point to order {HIGHEST_ORDER}")
        start = self._at_base()
        value = start.factors.of_remainder(null)
        start.require(nonzero(value.top()))
        start.infer(law("ZeroBy", ONE, value.top(), value.bottom() * null))
        self.base += start.hypotheses
        consequences = self.ledger.steps[before:]
        del self.ledger.steps[before:]
        return Refutation(consequences, start.ledger.script)

    # The hypotheses hold at the base point.

    def sample(self) -> Sample:
        point = self.setting.point
        values = {variable(name): value for name, value in point.coordinates.items()}
        wanted = [fact for condition in (*self.hypotheses, *self.base) for fact in condition.facts()]
        jets: dict[str, tuple[Term, list[Term]]] = {}
        for atom in terms.calls(*(fact.term for fact in wanted)):
            definition = self.definitions.of.get(atom.label)
            base, jet = jets.setdefault(
                atom.label, (definition.base if definition else self._place(atom), [])
            )
            for order in range(len(jet), atom.number + 1):
                jet.append(terms.substitute(self.definitions.jet(call(atom.label, order, X)), values))
        for function, (base, jet) in jets.items():
            values |= {call(function, order, base): value for order, value in enumerate(jet)}
        known = [zero(atom - value) for atom, value in values.items()]
        known += [fact for fact in dict.fromkeys(wanted) if fact.kind == "Differentiable"]
        search = Pinned(
            Setting(point, point, pinned=True, may_assume=False), self.strategy, known, values, {}
        )
        for fact in wanted:
            if fact.kind == "Zero":
                search.prove_zero(fact.term)
            else:
                search.require(fact._replace(kind="Positive") if fact.kind == "Nonnegative" else fact)
        search.ledger.require_evident(*wanted)
        return Sample(jets, known, search.ledger.script)

    def _place(self, atom: Term) -> Term:
        """The argument of an arbitrary function, at the point."""
        values = {variable(name): value for name, value in self.setting.point.coordinates.items()}
        inner = {other: self.definitions.jet(other) for other in terms.calls(*atom.args)}
        return terms.substitute(terms.substitute(atom.args[0], inner), values)
