"""A proof under construction: the checker's own kernel, with the steps that it has accepted so far.

Each step is run as soon as it is added, so a method learns at once whether it holds, and sees the same normal
forms as the checker will. Where the kernel would reject for want of a fact, this one tries to supply it.
"""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from flint import acb, arb, ctx

from zerocert_check.algebra import Factor
from zerocert_check.document import Document
from zerocert_check.errors import Imprecise, Rejected, Undefined
from zerocert_check.kernel import Kernel, Library
from zerocert_check.proof import run
from zerocert_check.rules.arbitrary import declare_instances
from zerocert_check.statement import Statement
from zerocert_check.symbolic import Solution
from zerocert_check.terms import Application, Term, Variable

from .atoms import is_defined
from .balls import NAN, Evaluation, jitter
from .printing import brief, text
from .tidying import without_unused

if TYPE_CHECKING:
    from .relations import Relations

Method = Callable[["Proof", Term], str]
"""Proves that a term is zero, and returns the id of that step; or raises `GiveUp`."""


class Effort(NamedTuple):
    """How hard one attempt tries."""

    bits: int = 256  # the precision of the numbers that guide the search
    offset: int = 16  # the sample point is about 2**-offset from the base point
    depth: int = 8  # how many coefficients of a series are looked at before it is taken for zero


class Proof(Kernel):
    def __init__(
        self,
        document: Document,
        library: Library,
        effort: Effort,
        method: Method,
        statement: Statement | None = None,
    ) -> None:
        super().__init__(document, library, statement)
        self.effort, self.method = effort, method
        self.steps: list[dict[str, Any]] = []
        self.proved: dict[Term, str] = {}  # the step that shows each known zero
        self.methods_used: list[str] = []
        self.depth = 0  # of lemmas within lemmas
        self.memo: dict[object, Any] = {}  # for what a method wants to keep between calls
        self._count = 0
        self._written: dict[str, Term] = {}
        self._samples: dict[int, Evaluation] = {}
        declare_instances(self, fixed=document.get("verdict") == "nonzero")

    # Steps.

    def add(self, rule: str, **fields: object) -> str:
        """Run a step and keep it, or raise `Rejected`. Terms in the fields become text, and None is left out."""
        self._count += 1
        step = {"id": f"s{self._count}", "rule": rule, **self._json(fields)}
        run(self, step)
        self.steps.append(step)
        if (fact := self.facts[step["id"]]) and fact.zero:
            self.proved.setdefault(fact.term, step["id"])
        return str(step["id"])

    def replay(self, steps: list[dict[str, Any]]) -> None:
        """Run the steps of another proof of the same statement, in this new one."""
        self._count = max((int(step["id"][1:]) for step in steps), default=0)
        for step in steps:
            run(self, step)
            self.steps.append(step)

    def _json(self, value: Any) -> Any:
        if isinstance(value, Term):
            written = "_claim" if value is self.__dict__.get("claim") else text(value)
            self._written[written] = value
            return written
        if isinstance(value, Mapping):
            return {self._json(key): self._json(item) for key, item in value.items() if item is not None}
        return [self._json(item) for item in value] if isinstance(value, list | tuple) else value

    def read(self, text: str) -> Term:
        if text not in self._written:
            return super().read(text)
        self.require_meromorphic(self._written[text])
        return self._written[text]

    def used(self, method: str) -> None:
        if method not in self.methods_used:
            self.methods_used.append(method)

    def finished(self) -> dict[str, Any]:
        """The certificate, or a lemma's `proof`."""
        goal = next((name for name, fact in self.facts.items() if fact and fact.term is self.claim), "")
        return {**self.document, "steps": without_unused(self.steps, goal)}

    def lemma(self, claim: Term, point: Mapping[Variable, Term]) -> "Proof":
        """An empty proof of another claim, at another point. The claim has no defined or arbitrary function."""
        at = {name.name: text(value) for name, value in point.items() if name in claim.variables}
        document = {"claim": text(claim), "at": at, "verdict": "zero"}
        if "precision" in self.document:
            document["precision"] = self.document["precision"]
        inner = Proof(document, self.library, self.effort, self.method)
        inner.depth, inner.methods_used = self.depth + 1, self.methods_used
        return inner

    @cached_property
    def relations(self) -> "Relations":
        from .relations import Relations

        return Relations(self)

    def is_rewritten(self, atom: Term) -> bool:
        """Whether the atom no longer occurs in normal forms."""
        return self.degree(atom) == 1

    def degree(self, atom: Term) -> int:
        """The d of the atom's relation atom**d = value, or 0 if it has none."""
        return self.algebra.relations.get(self.algebra.index(atom), (0, None))[0]

    # Numbers.

    def sample(self, bits: int | None = None) -> Evaluation:
        """Values at one point close to the base point, at which no relation holds by accident.

        Defined and arbitrary functions get values with no relations among them.
        """
        bits = bits or self.effort.bits
        if bits not in self._samples or not self.point.keys() <= self._samples[bits].values.keys():
            self._samples[bits] = self._sampled(bits)
        return self._samples[bits]

    def _sampled(self, bits: int) -> Evaluation:
        constants = Evaluation({}, bits)
        with ctx.workprec(bits):
            point = {
                name: constants(value) + self._offset(name.name, bits) for name, value in self.point.items()
            }
        return Evaluation(point, bits, self._generic_value)

    def _offset(self, seed: str, bits: int) -> arb:
        return jitter(seed, bits) * arb((1, -self.effort.offset))

    def _generic_value(self, evaluation: Evaluation, atom: Application) -> acb:
        if self.is_rewritten(atom):
            return evaluation(self.algebra.relations[self.algebra.index(atom)][1])
        where = ",".join(evaluation(argument).mid().str(20, radius=False) for argument in atom.children)
        seed = f"{atom.function.name}({where})"
        if not is_defined(atom):
            return acb(jitter(seed, evaluation.precision))
        try:
            base = evaluation(self.value_at_point(atom))
        except Rejected:
            return NAN
        return base + self._offset(seed, evaluation.precision)

    # What the kernel would otherwise reject.

    def require_divisor(self, term: Term) -> None:
        try:
            super().require_divisor(term)
        except Undefined as problem:
            raise Undefined(f"division by {brief(term)}, which is identically zero") from problem

    def require_nonzero_factor(self, factor: Factor) -> None:
        try:
            super().require_nonzero_factor(factor)
        except Rejected:
            from .obligations import supply_nonzero

            supply_nonzero(self, factor.term)

    def require_application(self, term: Application) -> None:
        try:
            super().require_application(term)
        except Imprecise as problem:
            from .obligations import supply_analytic

            supply_analytic(self, term, problem, lambda: super(Proof, self).require_application(term))

    def taylor_coefficient(self, solution: Solution, order: int) -> Term:
        if order >= len(solution.prefix):
            from ..definitions.solving import extend_prefix

            extend_prefix(self, solution, order)
        return super().taylor_coefficient(solution, order)
