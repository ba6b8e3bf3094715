"""Choosing points for a claim that names none: one to start at, and one in each region that behaves otherwise."""

import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, pairwise, product

from flint import arb, fmpq, fmpq_poly

from zerocert_check.algebra import Algebra, Form
from zerocert_check.data import base_of, head
from zerocert_check.errors import CheckError
from zerocert_check.grammar import Name
from zerocert_check.scope import Scope, constant_term
from zerocert_check.statement import Statement, is_constant
from zerocert_check.terms import (
    Power,
    Term,
    Variable,
    constant,
    substitute,
    subterms,
    variable,
    with_body,
)
from zerocert_check.theorem import infinity, is_single_valued

from .core.atoms import is_atom
from .core.balls import Evaluation, is_nonzero
from .core.printing import text
from .core.refutation import value_at
from .definitions.planning import Plan, free_variables, uses
from .instances import as_abbreviations
from .numeric import open_scope

Point = dict[Variable, Fraction]
GENERIC = [Fraction(p // 2, p) for p in (3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)]
SIZES = [
    *map(Fraction, ("1/3", "2", "2/3", "3/2", "3", "4", "5", "6", "7", "9", "11", "17", "40", "150", "1001")),
    *map(Fraction, ("1/7", "1/30", "1/500", "9/10", "11/10")),
]
JOINT_SAMPLES = 80
MOST_TRIES = 4  # points at which a proof is attempted, for each purpose


class Survey:
    def __init__(self, statement: Statement, plan: Plan, missing: list[str]) -> None:
        self.statement, self.plan = statement, plan
        self.names = [variable(name) for name in sorted(missing, key=lambda name: (name != "x", name))]
        self.given = {variable(name): constant_term(tree) for name, tree in statement.at.items()}
        self.origin: Point = {
            name: GENERIC[k % len(GENERIC)] + k // len(GENERIC) for k, name in enumerate(self.names)
        }
        scope = open_scope(statement, plan.variables)
        self.positive = list(_differences(statement, scope))
        self.claim: Term | None = None
        if not plan.blocks:
            self.claim = Scope(scope.values, {**scope.functions, **as_abbreviations(plan)}).difference(
                statement.claim
            )

    def starting_points(self) -> list[dict[str, str]]:
        if self.claim is None:
            return list(islice(self._base_points(), 4 * MOST_TRIES))
        inside = list(
            islice(
                filter(self._is_inside, self._candidates()), 30 if self.positive or self._has_cuts() else 1
            )
        )
        # A point at which everything is real, and so off the cuts, is what people expect.
        best = next((point for point in inside if self._is_real(point)), None)
        return [_written(point) for point in ([best] if best else []) + inside[:MOST_TRIES]]

    def contrary_points(self, verdict: str) -> list[dict[str, str]]:
        """Points near which the numbers say the opposite of the verdict."""
        if self.claim is None or not self._has_cuts():
            return []
        opposite = (
            p for p in self._candidates() if self._is_inside(p) and self._verdict(p) not in (None, verdict)
        )
        return [_written(point) for point in islice(opposite, MOST_TRIES)]

    def _has_cuts(self) -> bool:
        return self.claim is not None and not is_single_valued(self.claim)

    def _terms(self, point: Point) -> dict[Variable, Term]:
        return self.given | {name: constant(value) for name, value in point.items()}

    def _is_inside(self, point: Point) -> bool:
        values = (value_at(self._terms(point), difference, 256) for difference in self.positive)
        return all(value.imag.is_zero() and value.real > 0 for value in values)

    def _is_real(self, point: Point) -> bool:
        if self.claim is None or not self._has_cuts():
            return True
        constants = Evaluation({}, 64)
        values = Evaluation({name: constants(value) for name, value in self._terms(point).items()}, 64)
        return all(
            values(part).is_finite() and values(part).imag.contains(0)
            for part in subterms(self.claim)
            if part.variables
        )

    def _verdict(self, point: Point) -> str | None:
        """What the value says, at the point and just beside it, since a zero may be isolated."""
        beside = {name: value + Fraction(1, 10007 + 94 * k) for k, (name, value) in enumerate(point.items())}
        found = set()
        for where in (point, beside):
            value = value_at(self._terms(where), self.claim or constant(0), 192)
            if not value.is_finite() or not (is_nonzero(value) or value.rad() < 1e-20):
                return None
            found.add("nonzero" if is_nonzero(value) else "zero")
        return found.pop() if len(found) == 1 else None

    def _candidates(self) -> Iterator[Point]:
        """The origin; then each variable alone through its regions; then all of them at once."""
        yield self.origin
        generator = random.Random(0)
        values = {name: self._values(name, self.origin) for name in self.names}
        joint = [
            {name: generator.choice(values[name][: 12 + 2 * k]) for name in self.names}
            for k in range(JOINT_SAMPLES)
        ]
        centre = next(
            filter(self._is_inside, [self.origin, *self._within_bounds(values), *joint]), self.origin
        )
        yield centre
        for name in self.names:
            yield from (
                centre | {name: value}
                for value in (values[name] if centre is self.origin else self._values(name, centre))
            )
        if len(self.names) > 1:
            yield from joint
            for _ in range(JOINT_SAMPLES if self.positive else 0):
                yield self._moved_inside(centre, generator)

    def _within_bounds(self, values: dict[Variable, list[Fraction]]) -> Iterator[Point]:
        """A point that meets the assumptions, found by meeting more of them with one variable at a time."""
        point = dict(self.origin)
        for name in self.names * 2 if self.positive else ():
            options = [point | {name: value} for value in (point[name], *self._values(name, point))]
            point = max(
                options, key=lambda p: sum(value_at(self._terms(p), d, 256).real > 0 for d in self.positive)
            )
            yield point

    def _moved_inside(self, point: Point, generator: random.Random) -> Point:
        for name in self.names:
            moved = (point | {name: generator.choice(SIZES) * generator.choice((1, -1))} for _ in range(5))
            point = next(filter(self._is_inside, moved), point)
        return point

    def _values(self, name: Variable, others: Point) -> list[Fraction]:
        """Values of all sizes, and one between each two points at which an argument is 0, 1 or infinite."""
        fixed = {other: value for other, value in self._terms(others).items() if other is not name}
        breaks = sorted({root for term in self._critical_terms() for root in _real_roots(term, name, fixed)})
        margin = 2 + max(map(abs, breaks), default=0) // 1000
        ends = [breaks[0] - margin, *breaks, breaks[-1] + margin] if breaks else []
        between = [_simple_between(low, high) for low, high in pairwise(ends)]
        shift = (self.origin[name] - GENERIC[0]) if len(self.names) > 1 else 0
        return list(
            dict.fromkeys([*between, *(sign * (size + shift * size) for size in SIZES for sign in (1, -1))])
        )

    def _critical_terms(self) -> Iterator[Term]:
        yield from self.positive
        for part in subterms(self.claim, with_body) if self.claim is not None and self._has_cuts() else ():
            if isinstance(part, Power) and part.exponent < 0:
                yield part.base
            elif is_atom(part) and not is_single_valued(part):
                yield from (argument - shift for argument in part.children for shift in (0, 1))

    def _base_points(self) -> Iterator[dict[str, str]]:
        """Defined functions are known near their base points, so their arguments have to be there."""
        statement, bases = self.statement, list[Term]()
        for block in self.plan.blocks:
            for datum in (
                statement.where[i] for i in statement.data if head(statement.where[i]).name in block.functions
            ):
                bases.append(base_of(datum, block.variables[0]))
                bases += [constant_term(u) for u in (head(datum).arguments or ())[1:] if is_constant(u)]
        defined = {name for block in self.plan.blocks for name in block.functions}
        trees = [*statement.claim, *(statement.where[i][1] for i in statement.data)]
        arguments = [
            u
            for use in uses(statement, trees)
            if use.name in defined
            for u in use.arguments or [Name("x", 0)]
        ]
        inside = free_variables(statement, uses(statement, arguments)) | {
            block.variables[0] for block in self.plan.blocks
        }
        inside -= {name for block in self.plan.blocks for name in block.parameters}
        moving = [name for name in self.names if name.name in inside]
        values = [
            text(value)
            for value in dict.fromkeys([*bases, constant(0), constant(1), *(-base for base in bases)])
        ]
        rest = next(filter(self._is_inside, self._candidates()), self.origin)
        for shift in (0, 1):
            for choice in product(values, repeat=len(moving)):
                yield _written({n: v + shift for n, v in rest.items()}) | {
                    n.name: v for n, v in zip(moving, choice, strict=True)
                }


def _differences(statement: Statement, scope: Scope) -> Iterator[Term]:
    """The terms that the assumptions say are positive."""
    for sides, relations in statement.assume:
        for relation, (left, right) in zip(relations, pairwise(sides), strict=True):
            if not (infinity(left) or infinity(right)):
                yield scope.difference((right, left) if relation.startswith("<") else (left, right))


def _written(point: Point) -> dict[str, str]:
    return {name.name: text(constant(value)) for name, value in point.items()}


def _real_roots(term: Term, name: Variable, fixed: dict[Variable, Term]) -> Iterator[Fraction]:
    """Roughly, the real zeros and poles of the factors that are polynomials in the variable."""
    if name not in term.variables:
        return
    algebra = Algebra()
    try:
        form = algebra.normal(substitute(term, fixed))
        polynomials = [algebra.coefficients(Form(Fraction(1), {factor: 1}), name) for factor in form.factors]
    except CheckError:
        return
    for coefficients in polynomials:
        values = [value_at({}, coefficient.term, 256) for coefficient in coefficients]
        if 1 < len(values) <= 60 and all(value.is_finite() for value in values):
            for part in ([value.real for value in values], [value.imag for value in values]):
                exact = fmpq_poly([_midpoint(value) for value in part])
                for root, _ in exact.complex_roots() if exact.degree() > 0 else ():
                    if root.imag.contains(0) and abs(root) < 1e100:
                        yield Fraction(float(root.real.mid()))


def _midpoint(value: arb) -> fmpq:
    mantissa, exponent = value.mid().man_exp()
    return fmpq(0) if value.contains(0) or abs(exponent) > 2000 else mantissa * fmpq(2) ** exponent


def _simple_between(low: Fraction, high: Fraction) -> Fraction:
    """A fraction with a small denominator in the middle half of an interval."""
    middle, limit = (low + high) / 2, 1
    while abs(middle.limit_denominator(limit) - middle) > (high - low) / 4:
        limit *= 2
    return middle.limit_denominator(limit)
