"""Contiguous hypergeometric functions, as differential operators applied to one source.

With θ = z·d/dz, (θ + a)·F raises an upper parameter a and (θ + b − 1)·F lowers a lower parameter b. So all
functions whose parameters differ by integers come from one source. Its equation has a factor where an upper
parameter differs from a lower one, or from 0, by an integer; that gives the remaining relations.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import product
from math import floor
from typing import NamedTuple

from zerocert_check.table.elementary import exp, general_power, root
from zerocert_check.table.hypergeometric import Hyper, hyper
from zerocert_check.terms import (
    ZERO,
    Application,
    Term,
    Variable,
    constant,
    derivative,
    multiply,
    substitute,
    variable,
)

from ..core.proof import Proof
from .closed_forms import closed_forms
from .lemmas import A, B, C, T, apply_equation, cite, gap, look_equal, rational

LONGEST_SHIFT = 40
gauss, kummer = hyper(2, 1), hyper(1, 1)

# Each is (F, G, factor), for F = factor·G.
TRANSFORMATIONS: list[tuple[Application, Application, Term]] = [
    (kummer(A, C, T), kummer(C - A, C, -T), exp(T)),
    (gauss(A, B, C, T), gauss(C - A, C - B, C, T), general_power(1 - T, C - A - B)),
    (gauss(A, B, C, T), gauss(A, C - B, C, T / (T - 1)), general_power(1 - T, -A)),
    (gauss(A, B, C, T), gauss(C - A, B, C, T / (T - 1)), general_power(1 - T, -B)),
]


class Parameter(NamedTuple):
    """base + offset. The base is a lemma's variable, or a number from 0 up to 1."""

    base: Term
    offset: int

    @property
    def term(self) -> Term:
        return self.base + self.offset

    def plus(self, shift: int) -> "Parameter":
        return Parameter(self.base, self.offset + shift)


class Shape(NamedTuple):
    """A hypergeometric function in a lemma's variables, and the argument for which t stands."""

    upper: tuple[Parameter, ...]
    lower: tuple[Parameter, ...]
    z: Term

    @property
    def term(self) -> Application:
        return hyper(len(self.upper), len(self.lower))(*(p.term for p in (*self.upper, *self.lower)), T)

    @property
    def family(self) -> object:
        return Counter(p.base for p in self.upper), Counter(p.base for p in self.lower), self.z

    @property
    def order(self) -> int:
        return len(self.lower) + 1

    def aligned(self, model: "Shape") -> "Shape":
        """The same function, with its parameters in the order of another of its family."""
        return Shape(_aligned(self.upper, model.upper), _aligned(self.lower, model.lower), self.z)

    def shifted(self, k: int) -> "Shape":
        """The function of which the k-th derivative is a multiple."""
        return Shape(tuple(p.plus(k) for p in self.upper), tuple(p.plus(k) for p in self.lower), self.z)

    def without(self, i: int, j: int) -> "Shape":
        return Shape(self.upper[:i] + self.upper[i + 1 :], self.lower[:j] + self.lower[j + 1 :], self.z)

    def pairs(self) -> Iterator[tuple[int, int, int]]:
        """(i, j, b_j − a_i) where that is an integer."""
        for (i, a), (j, b) in product(enumerate(self.upper), enumerate(self.lower)):
            if a.base is b.base:
                yield i, j, b.offset - a.offset

    def route(self, target: "Shape") -> tuple[int, list[Term]] | None:
        """k and the c for which the target is Π (θ + c)/c applied to this function shifted by k."""
        if self.family != target.family:
            return None
        target = target.aligned(self)
        lowers, uppers = (
            zip(self.lower, target.lower, strict=True),
            zip(self.upper, target.upper, strict=True),
        )
        k = max([0, *(new.offset - old.offset for old, new in lowers)])
        steps = [(old.base, range(old.offset + k, new.offset)) for old, new in uppers]
        if any(shifts.start > shifts.stop for _, shifts in steps):
            return None
        steps += [
            (b.base, range(new.offset, b.offset + k)) for b, new in zip(self.lower, target.lower, strict=True)
        ]
        return k, [base + shift for base, shifts in steps for shift in shifts]


def _aligned(row: Sequence[Parameter], model: Sequence[Parameter]) -> tuple[Parameter, ...]:
    places = sorted(range(len(model)), key=lambda k: (model[k].base.rank, model[k].offset))
    placed = dict(zip(places, sorted(row, key=lambda p: (p.base.rank, p.offset)), strict=True))
    return tuple(placed[k] for k in range(len(model)))


def _operated(constants: Iterable[Term], term: Term) -> Term:
    """Π (θ + c) applied to the term."""
    for c in constants:
        term = T * derivative(term, T) + c * term
    return term


class Families:
    """The hypergeometric functions that one proof has met."""

    def __init__(self, proof: Proof) -> None:
        self.proof = proof
        self.bare = bool(proof.memo.get("equations only"))
        self.images: dict[Variable, Term] = {}
        self.arguments: list[Term] = []
        self.sources: list[Shape] = []
        self.evaluated: list[object] = []  # the families for which a closed form was sought

    def parameter(self, term: Term) -> Parameter:
        if (value := rational(self.proof, term)) is not None:
            return Parameter(constant(value - floor(value)), floor(value))
        for name, image in self.images.items():
            if (offset := gap(self.proof, term, image)) is not None:
                return Parameter(name, offset)
        name = variable(f"a{len(self.images)}")
        self.images[name] = term
        return Parameter(name, 0)

    def shape(self, atom: Application) -> Shape:
        assert isinstance(atom.function, Hyper)
        upper, lower, z = atom.function.split(atom.children)
        known = next((other for other in self.arguments if look_equal(self.proof, z, other)), None)
        if known is None:
            self.arguments.append(z)
        return Shape(tuple(map(self.parameter, upper)), tuple(map(self.parameter, lower)), known or z)

    def atom(self, shape: Shape) -> Application:
        parameters = (substitute(p, self.images) for p in shape.term.children[:-1])
        return shape.term.function(*parameters, shape.z)

    def cite(self, statement: Term, z: Term, targets: Sequence[Shape]) -> bool:
        return cite(self.proof, statement, {**self.images, T: z}, [target.term for target in targets])

    def relate(self, atoms: Sequence[Application]) -> None:
        shapes = {atom: self.shape(atom) for atom in atoms}
        for atom in sorted(atoms, key=lambda atom: (-len(atom.children), _height(shapes[atom]), atom.rank)):
            shape = shapes[atom]
            if self.proof.is_rewritten(atom) or self._is_in_chain(shape):
                continue
            if self.bare:
                self.sources.append(shape)
            elif not (self._cancel(shape) or self._transform(atom, shape)):
                self._express(shape, [s for s in shapes.values() if all(d > 0 for *_, d in s.pairs())])
        for atom in atoms:
            if not self.bare and not shapes[atom].z.variables and not self.proof.is_rewritten(atom):
                self._evaluate(atom, shapes[atom])

    def _evaluate(self, atom: Application, shape: Shape) -> None:
        """Use a closed form of a function of the same family, and its derivative."""
        if shape.family in self.evaluated:
            return
        self.evaluated.append(shape.family)
        forms = [form for form in closed_forms() if form.function.function is atom.function]
        for (function, degree, value), a in product(forms, atom.children[:-1]):
            image = atom.function(*(substitute(p, {A: a}) for p in function.children[:-1]), shape.z)
            if image.body is None and self.shape(image).family == shape.family:
                images = {A: a, T: shape.z if degree == 1 else root(degree)(shape.z)}
                for statement in (function - value, derivative(function - value, T)):
                    cite(self.proof, statement, images)
                return

    def _is_in_chain(self, shape: Shape) -> bool:
        """Whether it is a multiple of a derivative of a source. A high one is reduced by the equations."""
        for source in self.sources:
            k = _height(shape) - _height(source)
            k = k // max(len(shape.upper) + len(shape.lower), 1)
            if k >= 0 and source.shifted(k) == shape:
                self._close(source, k)
                return True
        return False

    def _close(self, source: Shape, highest: int) -> None:
        for k in range(highest - source.order + 1):
            chain = [self.atom(source.shifted(k + j)) for j in range(source.order, -1, -1)]
            apply_equation(self.proof, chain[-1], "differential", chain)

    def _cancel(self, shape: Shape) -> bool:
        """A function with an upper parameter at or above a lower one comes from one of lower order."""
        if not shape.lower and len(shape.upper) < 2:
            value = general_power(1 - T, -shape.upper[0].term) if shape.upper else exp(T)
            return self.cite(shape.term - value, shape.z, [shape])
        for i, j, distance in sorted(shape.pairs(), key=lambda pair: -pair[2]):
            if -LONGEST_SHIFT <= distance <= 0:
                constants = [shape.lower[j].term + k for k in range(-distance)]
                statement = multiply(*constants) * shape.term - _operated(constants, shape.without(i, j).term)
                return self.cite(statement, shape.z, [shape])
        return False

    def _transform(self, atom: Application, shape: Shape) -> bool:
        """Use a transformation of Kummer, Euler or Pfaff if it leads to a family that has a source."""
        families = [source.family for source in self.sources]
        if shape.family in families:
            return False
        for left, right, factor in TRANSFORMATIONS:
            if left.function is atom.function:
                images = {
                    n: u for n, u in zip(left.children, atom.children, strict=True) if isinstance(n, Variable)
                }
                image = right.function(*(substitute(u, images) for u in right.children))
                if self.shape(image).family in families and image.body is None:
                    return cite(self.proof, left - factor * right, images, [left])
        return False

    def _express(self, shape: Shape, others: Sequence[Shape]) -> None:
        """Write the function in terms of a source, which is chosen to serve the others of its family too."""
        source = next((source for source in self.sources if source.route(shape)), None)
        if source is None:
            members = [other for other in (shape, *others, *self.sources) if other.family == shape.family]
            source = _common_source([member.aligned(shape) for member in members])
            self.sources = [source, *(other for other in self.sources if other.family != source.family)]
            self._factor(source)
        k, constants = source.route(shape) or (0, [])
        if source.shifted(k) == shape:
            self._close(source, k)
        elif len(constants) <= LONGEST_SHIFT:
            statement = multiply(*constants) * shape.term - _operated(constants, source.shifted(k).term)
            self.cite(statement, shape.z, [shape])

    def _factor(self, source: Shape) -> None:
        """The relations that hold because the source's equation is reducible."""
        chain = [source.shifted(k) for k in reversed(range(source.order))]
        for i, j, distance in sorted(source.pairs(), key=lambda pair: pair[2]):
            if 0 < distance <= LONGEST_SHIFT:
                constants = [source.upper[i].term + k for k in range(distance)]
                statement = (
                    _operated(constants, source.term) - multiply(*constants) * source.without(i, j).term
                )
                for _ in source.lower:
                    self.cite(statement, source.z, chain)
                    statement = derivative(statement, T)
                if source.order == 2:
                    return  # a second relation would say the same
        if Parameter(ZERO, 1) in source.upper:
            upper, lower = [a.term for a in source.upper], [b.term - 1 for b in source.lower]
            upper.remove(constant(1))
            statement = _operated(lower, source.term) - T * _operated(upper, source.term) - multiply(*lower)
            self.cite(statement, source.z, chain)


def _height(shape: Shape) -> int:
    return sum(p.offset for p in (*shape.upper, *shape.lower))


def _common_source(members: Sequence[Shape]) -> Shape:
    """A member that leads to all, or else the least upper and the greatest lower parameters. An integer
    upper parameter is lowered to 1, where the equation can be integrated."""
    lowest = min(members, key=_height)
    if not all(lowest.route(member) for member in members):
        upper = tuple(min(column, key=_offset) for column in zip(*(m.upper for m in members), strict=True))
        # A derivative is as good as the function that it comes from.
        heights = [
            min((a.offset - b.offset for a, b in zip(m.upper, upper, strict=True)), default=0)
            for m in members
        ]
        lowered = [member.shifted(-k).lower for member, k in zip(members, heights, strict=True)]
        lower = tuple(max(column, key=_offset) for column in zip(*lowered, strict=True))
        lowest = Shape(upper, lower, lowest.z)
    if lowest.order == 2 and any(
        lowest.upper[i].base is not ZERO and distance > 0 for i, _, distance in lowest.pairs()
    ):
        return lowest  # its equation has a factor as it is
    integers = [i for i, a in enumerate(lowest.upper) if a.base is ZERO]
    first = min(integers, key=lambda i: lowest.upper[i].offset, default=None)
    return lowest._replace(
        upper=tuple(Parameter(ZERO, 1) if i == first else a for i, a in enumerate(lowest.upper))
    )


def _offset(parameter: Parameter) -> int:
    return parameter.offset


def relate(proof: Proof, atoms: Sequence[Application]) -> None:
    if found := [atom for atom in atoms if isinstance(atom.function, Hyper)]:
        if "hypergeometric" not in proof.memo:
            proof.memo["hypergeometric"] = Families(proof)
        proof.memo["hypergeometric"].relate(found)
