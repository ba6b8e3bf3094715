"""The state of one proof: a base point, and the facts known about germs there.

A term is *admitted* when its atoms are analytic near the point and none of its divisors is identically
zero. It then denotes a meromorphic germ, and germs form a field. Every term is admitted before it is used.
"""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from . import polynomial, terms
from .algebra import Algebra, Factor, Form
from .boxes import Box
from .document import Document, entries, field, items
from .errors import Imprecise, Rejected, Undefined, Unsupported, require
from .grammar import names, parse
from .limits import spend, within
from .region import Region
from .scope import Scope, constant_term
from .series import Expansion
from .statement import Statement
from .symbolic import Example, Solution
from .terms import Application, Power, Product, Term, Variable, subterms

if TYPE_CHECKING:
    from .system import System

DEFAULT_PRECISION = 64


class Fact(NamedTuple):
    """The term is zero near the point, or it is not identically zero there."""

    term: Term
    zero: bool = True


class Library(NamedTuple):
    """Stored certificates by digest, and the way to check one, for the rules that cite other proofs."""

    certificates: Mapping[str, Document]
    prove: Callable[[Document], "Kernel"]


class Kernel(Region):
    """As a region, this is some neighbourhood of the point: enclosures hold on a small enough one."""

    def __init__(self, document: Document, library: Library, statement: Statement | None = None) -> None:
        """A prover that has read the document's statement already may pass it in. The checker never does."""
        super().__init__({}, checked_precision(document))
        self.document, self.library = document, library
        self.statement = statement or Statement(document)
        self.algebra = Algebra()
        self.point: dict[Variable, Term] = {}
        self.scope = Scope({}, self.statement.abbreviations)
        for name, tree in self.statement.at.items():
            self.add_variable(name, constant_term(tree))

        self.instance: dict[str, Example] = {}  # a polynomial for each arbitrary function
        self.supposed: set[Term] = set()  # the parts of the claim that are admitted by hypothesis
        self.facts: dict[str, Fact | None] = {}
        self.pending = {*self.statement.data, *self.statement.equations}  # clauses that no step has used
        self.unconfirmed: set[int] = set()  # equations for which a simple one still stands in
        self.systems: dict[str, System] = {}
        self.formal = False  # whether a defined series may diverge
        self.extent: str | None = None  # a region beyond the neighbourhood, on which the claim is shown
        self._nonzeros: list[Term] = []
        self._expansions: dict[Variable, Expansion] = {}

    def add_variable(self, name: str, value: Term) -> Variable:
        require(name not in self.scope.values, f"the name '{name}' is taken")
        variable = self.scope.values[name] = terms.variable(name)
        box = self.enclose_constant(value, self.precision)
        self.point[variable], self.boxes[variable] = value, box.surroundings(real=box.is_real)
        return variable

    @staticmethod
    def enclose_constant(value: Term, precision: int) -> Box:
        nowhere = Region({}, precision)
        nowhere.require_holomorphic(value)
        return nowhere.enclose(value)

    @cached_property
    def claim(self) -> Term:
        """lhs − rhs. It has a meaning once its functions are defined."""
        return self.scope.difference(self.statement.claim)

    # Reading a step.

    def read(self, text: str) -> Term:
        """An admitted term. `_claim` stands for the claim."""
        tree = parse(text)
        if any(name.name == "_claim" for name in names(tree)):
            self.scope.values["_claim"] = self.claim
        term = self.scope.term(tree)
        self.require_meromorphic(term)
        return term

    def term(self, step: Document, key: str, default: str | None = None) -> Term:
        return self.read(field(step, key, str, default))

    def variable(self, name: str) -> Variable:
        require(terms.variable(name) in self.point, f"{name!a} is not a variable")
        return terms.variable(name)

    def zero(self, name: str) -> Term:
        """The term that an earlier step showed to be zero."""
        fact = self.facts.get(name)
        if fact is None or not fact.zero:
            raise Rejected(f"{name!a} is not an earlier step that concludes a zero")
        return fact.term

    def known_zeros(self, step: Document) -> list[Term]:
        return [self.zero(name) for name in items(step, "known", str)]

    # Facts and obligations.

    def record(self, name: str, fact: Fact | None) -> None:
        require(name not in self.facts, "an earlier step has the same id")
        if fact is not None:
            self.require_meromorphic(fact.term)
            if not fact.zero:
                self.grant_nonzero(fact.term)
        self.facts[name] = fact

    def grant_nonzero(self, term: Term) -> None:
        self._nonzeros.append(term)

    def rewrite(self, zero: Term, atom: Term) -> None:
        """From now on, use a zero c·atom**d + (lower powers), with c nonzero, to remove atom**d."""
        require(isinstance(atom, Application) and atom.body is None, "only an atom can be rewritten")
        form = self.normal(zero)
        coefficients = self.algebra.coefficients(Form(form.scale, form.numerator()), atom)
        require(len(coefficients) > 1, "the atom to be rewritten does not occur in the zero")
        *lower, initial = coefficients
        self.require_nonzero_form(initial)
        inverse = self.algebra.power(initial, -1).scaled(-1)
        rest = [
            self.algebra.product(c, inverse).term * (atom**k if k else 1) for k, c in enumerate(lower) if c
        ]
        self.algebra.relate(atom, len(lower), terms.add(*rest))
        self._expansions = {}

    def normal(self, term: Term) -> Form:
        self.require_meromorphic(term)
        return self.algebra.normal(term)

    def vanishes(self, form: Form, known: Sequence[Term] = ()) -> bool:
        """Whether a normal form is 0, or is that of a known zero."""
        return not form or any(not self.algebra.difference(form, self.normal(zero)) for zero in known)

    def expansion(self, variable: Variable) -> Expansion:
        if variable not in self._expansions:
            self._expansions[variable] = Expansion(self, variable)
        return self._expansions[variable]

    def takes_value(self, term: Term, value: Term) -> bool:
        """Whether a holomorphic term is seen to equal a constant at the point."""
        return not self.normal(self.value_at_point(term) - value)

    def value_at_point(self, term: Term) -> Term:
        for variable in sorted(term.variables & self.point.keys(), key=lambda variable: variable.name):
            term = self.expansion(variable).of(term).at(0).term
        return term

    def remove_singularity(self, term: Term, variable: Variable) -> None:
        """A series with no pole is holomorphic, and near the point it is near its constant coefficient.

        Its poles must lie on x = x0 to begin with: x/a has no pole as a series in x, yet is unbounded.
        """
        series = self.expansion(variable).of(term)
        for part in subterms(term, self._outside_atoms):
            if isinstance(part, Power) and part.exponent < 0 and part not in self.holomorphic:
                self.require_monomial_unit(part.base, variable)
        require(not any(map(series.at, range(series.start, 0))), "the term has a pole")
        value = series.at(0).term
        self.require_holomorphic(value)
        self.boxes[term] = self.enclose(value).surroundings(real=False)
        self.holomorphic.add(term)

    def _outside_atoms(self, term: Term) -> tuple[Term, ...]:
        if term in self.holomorphic or terms.is_guard(term):
            return ()
        if isinstance(term, Application):
            return () if term.body is None else (term.body,)
        return term.children

    def require_monomial_unit(self, divisor: Term, variable: Variable) -> None:
        """The first coefficient of the divisor's series is a unit."""
        series = self.expansion(variable).of(divisor)
        self.require_unit(series.at(series.valuation()))

    def taylor_coefficient(self, solution: Solution, order: int) -> Term:
        require(order < len(solution.prefix), f"the prefix of {solution.name} has no coefficient {order}")
        return solution.prefix[order]

    def excludes_zero(self, term: Term) -> bool:
        try:
            return self.enclose(term).excludes_zero
        except (Imprecise, Unsupported):
            return False

    def require_unit(self, form: Form) -> None:
        """The germ is holomorphic, and not 0 at the point."""
        for factor in form.factors:
            self.require_holomorphic(factor.term)
            require(self.excludes_zero(factor.term), "a leading coefficient may vanish at the point")

    def require_divisor(self, term: Term) -> None:
        """The term is not identically zero."""
        spend(10 + len(self._nonzeros))
        if term in self._nonzeros:
            return
        if isinstance(term, Product | Power):
            if terms.is_guard(term):
                raise Undefined("division by zero")
            for child in term.children if isinstance(term, Product) or term.exponent > 0 else ():
                self.require_divisor(child)
        elif not (term in self.point or self.excludes_zero(term)):
            self.require_nonzero_form(self.normal(term))

    def require_nonzero_form(self, form: Form) -> None:
        if not form:
            raise Undefined("a term that must not be zero is identically zero")
        for factor in form.numerator():
            self.require_nonzero_factor(factor)

    def require_nonzero_factor(self, factor: Factor) -> None:
        atoms = (self.algebra.atoms[index] for index in polynomial.variables(factor.expanded))
        require(
            factor.never_zero
            or all(atom in self.point for atom in atoms)
            or self.excludes_zero(factor.term)
            or any(factor in self.normal(term).factors for term in self._nonzeros),
            "a term that must not be zero has not been shown to be nonzero",
        )

    def witness(self, step: Document, *germs: Term) -> Region:
        """Where to evaluate germs: at the point, or at the step's `at`, if they continue to there."""
        precision = checked_precision(step, self.precision)
        moved = {self.variable(name): parse(text) for name, text in entries(step, "at", str).items()}
        start = {v: self.enclose_constant(value, precision) for v, value in self.point.items()}
        end = start | {v: self.enclose_constant(constant_term(t), precision) for v, t in moved.items()}
        if moved:
            between = Region({v: self.boxes[v].hull(end[v]) for v in self.point}, self.precision)
            for germ in germs:
                between.require_meromorphic(germ)
        return Region(end, precision)


def checked_precision(document: Document, default: int = DEFAULT_PRECISION) -> int:
    precision = within("precision", field(document, "precision", int, default))
    require(precision >= 16, "the precision must be at least 16 bits")
    return precision
