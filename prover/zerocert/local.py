"""Deciding a claim near one point."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from zerocert_check import FORMAT, Theorem, check
from zerocert_check.document import Document, digest
from zerocert_check.errors import CheckError, OverLimit, Rejected, Undefined
from zerocert_check.limits import Limits
from zerocert_check.proof import ProofChecker
from zerocert_check.statement import Statement
from zerocert_check.theorem import require_assumptions

from .core.atoms import has_defined
from .core.balls import is_nonzero, magnitude
from .core.outcomes import BadPoint, GiveUp, NeedsPrecision, OutOfClass
from .core.printing import brief
from .core.proof import Effort, Proof
from .core.refutation import MOST_BITS, first_coefficient, prove_nonzero, value_at
from .core.tidying import with_short_prefixes, without_unused
from .definitions.planning import Plan
from .instances import OTHER_BRANCHES, USUAL, Shape, instances
from .methods import METHODS, UndecidedConstant, finish
from .model import Claim
from .witnesses import in_words

# The second attempt is for relations with large coefficients, and for points very close to a cut.
EFFORTS = (Effort(), Effort(bits=2048, offset=160, depth=24))
PRECISIONS = (None, 256, 1024, 4096)
REFUTATION_DEPTHS = (128, 1500)
LIGHT_LIMITS = Limits(work=200_000)  # a proof that takes more gains from hints
GOAL = "goal"
ONLY_NEAR_DATA = "a defined function is known only near the point of its initial data"


class Decision(NamedTuple):
    certificate: dict[str, Any]
    theorem: Theorem
    method: str
    witness: str | None = None


class Attempt:
    """One claim at one point."""

    def __init__(
        self,
        claim: Claim,
        at: dict[str, str],
        plan: Plan,
        method: str,
        lemmas: Sequence[Document],
        statement: Statement | None = None,
    ) -> None:
        """`statement` is that of the claim at this very point, if it has been read already."""
        self.statement = statement
        self.claim, self.at, self.plan, self.method = claim, at, plan, method
        self.lemmas = {digest(lemma): lemma for lemma in lemmas}
        self.library = ProofChecker(self.lemmas).library
        self.precision: int | None = None

    def decide(self) -> Decision:
        """Raises `GiveUp` or a `CheckError` if there is no verdict, and `BadClaim` if there can be none."""
        for self.precision in PRECISIONS:
            with suppress(NeedsPrecision):
                return self._decide()
        raise GiveUp(
            f"enclosures of {PRECISIONS[-1]} bits do not show that its functions are analytic at the point"
        )

    def _decide(self) -> Decision:
        reason: Exception = GiveUp()
        for effort, depth in zip(EFFORTS, REFUTATION_DEPTHS, strict=True):
            proof = self._defined("nonzero", effort)
            if effort is EFFORTS[0] and (decision := self._by_normal_form(proof)):
                return decision
            self._admit(proof)
            if self._looks_false(proof):
                with suppress(GiveUp):
                    return self._refute(proof, effort.depth)
                proof = self.start("nonzero", effort)
            try:
                return self._prove(self.start("zero", effort) if self.plan.arbitrary else proof)
            except (OutOfClass, Undefined):
                raise
            except (GiveUp, Rejected, OverLimit) as problem:
                reason = problem
            for shape in OTHER_BRANCHES if self.plan.arbitrary else ():
                with suppress(GiveUp, CheckError, BadPoint):
                    return self._refute(self.start("nonzero", effort, shape), effort.depth)
            try:
                return self._refute(self.start("nonzero", effort, Shape(effort.depth)), depth)
            except (GiveUp, Rejected, OverLimit) as problem:
                if self._looks_false(self.start("nonzero", effort)):
                    reason = problem
            if isinstance(reason, OverLimit):
                break
        raise _explained(reason)

    def _by_normal_form(self, proof: Proof) -> Decision | None:
        """Most true claims reduce to 0 once their atoms are related. Only the checker need compute that."""
        if (
            self.method != "auto"
            or self.plan.blocks
            or self.plan.arbitrary
            or self.lemmas
            or self.claim.assume
        ):
            return None
        value = proof.sample()(proof.claim)
        if not value.is_finite() or is_nonzero(value):
            return None
        with suppress(GiveUp, CheckError):
            proof.relations.relate(proof.claim)
            steps = [*proof.steps, {"id": GOAL, "rule": "ritt", "zero": "_claim"}]
            certificate = {**proof.document, "verdict": "zero", "steps": without_unused(steps, GOAL)}
            theorem = check(certificate, limits=LIGHT_LIMITS)
            return Decision(certificate, theorem, next(iter(proof.methods_used), "elementary"))
        return None

    def start(self, verdict: str, effort: Effort, shape: Shape = USUAL) -> Proof:
        """A new proof, with its functions defined and its claim admitted."""
        proof = self._defined(verdict, effort, shape)
        self._admit(proof)
        return proof

    def _defined(self, verdict: str, effort: Effort, shape: Shape = USUAL) -> Proof:
        document: dict[str, Any] = {
            "format": FORMAT,
            "claim": self.claim.claim,
            "at": self.at,
            "verdict": verdict,
        }
        optional = {
            "where": list(self.claim.where),
            "assume": list(self.claim.assume),
            "precision": self.precision,
            "instance": instances(self.plan, shape),
        }
        document |= {key: value for key, value in optional.items() if value}

        def empty() -> Proof:
            return Proof(document, self.library, effort, finish, self.statement)

        if self.plan.blocks:
            from .definitions.defining import define

            proof = define(empty, self.plan.blocks)
        else:
            proof = empty()
        if self.plan.arbitrary and verdict == "zero":
            proof.add("arbitrary")
        return proof

    def _admit(self, proof: Proof) -> None:
        proof.require_meromorphic(proof.claim)
        try:
            require_assumptions(proof)
        except Rejected as problem:
            if self.plan.blocks and not self.claim.at:
                raise GiveUp(f"{ONLY_NEAR_DATA}, which the assumptions leave out") from problem
            if self.precision != PRECISIONS[-1]:
                raise NeedsPrecision from problem
            raise BadPoint(problem.reason) from problem

    def _looks_false(self, proof: Proof) -> bool:
        if has_defined(proof.claim):
            return first_coefficient(proof, proof.claim, proof.effort.depth) is not None
        return is_nonzero(proof.sample()(proof.claim))

    def _refute(self, proof: Proof, depth: int) -> Decision:
        witness = prove_nonzero(proof, proof.claim, depth=depth)
        method = "series" if witness.coefficient.orders else "evaluation"
        return Decision(*self._checked(proof, "nonzero"), method, in_words(proof, witness))

    def _prove(self, proof: Proof) -> Decision:
        if self.lemmas:
            from .citing import cite

            cite(proof, list(self.lemmas.values()))
        METHODS[self.method](proof, proof.claim)
        if self.claim.assume:
            from .extending import extend

            extend(proof)
        method = self.method if self.method != "auto" else next(iter(proof.methods_used), "elementary")
        return Decision(*self._checked(proof, "zero"), method)

    def _checked(self, proof: Proof, verdict: str) -> tuple[dict[str, Any], Theorem]:
        """The certificate, and what a fresh checker makes of it. No verdict gets past without that."""
        certificate = {**proof.finished(), "verdict": verdict}
        if any(step["rule"] == "prefix" for step in certificate["steps"]):
            with suppress(Rejected):
                short = with_short_prefixes(certificate, self.library)
                return short, check(short, lemmas=self.lemmas)
        try:
            return certificate, check(certificate, lemmas=self.lemmas)
        except Rejected as problem:
            raise GiveUp(
                f"the checker did not accept the proof that was found: {problem.reason}"
            ) from problem


def _explained(reason: Exception) -> Exception:
    """An undecided constant is shown to the user, with how small it is."""
    if not isinstance(reason, UndecidedConstant):
        return reason
    value = value_at({}, reason.number, MOST_BITS // 4)
    if not value.is_finite() or is_nonzero(value):
        return reason
    bound = f"it is below 10**{magnitude(value) * 3 // 10 + 1}"
    return GiveUp(f"the claim holds if this number is 0; {bound}: {brief(reason.number, 600)}")
