"""From a claim to a result: choose where to look, decide there, and say why if that fails."""

import time
from collections.abc import Sequence
from typing import Any

from zerocert_check import FORMAT, check
from zerocert_check.document import digest
from zerocert_check.errors import CheckError, Malformed, OverLimit, Undefined
from zerocert_check.limits import Limits, metered
from zerocert_check.statement import Statement

from .core.outcomes import BadClaim, BadPoint, GiveUp
from .definitions.planning import Plan, plan
from .local import ONLY_NEAR_DATA, Attempt, Decision
from .methods import METHODS
from .model import SCOPE_OF_CONSTANTS, Claim, Result
from .unsupported import require_supported

SEARCH_LIMITS = Limits(work=20 * Limits().work)


def decide(claim: Claim, *, method: str = "auto", lemmas: Sequence[dict[str, Any]] = ()) -> Result:
    """Decide a claim in this process, with no limit on time. Bad input gives the verdict `error`."""
    started = time.perf_counter()
    found: dict[str, Any]
    try:
        with metered(SEARCH_LIMITS):
            found = _Search(claim, method, lemmas).result()
    except (BadClaim, Malformed, Undefined) as problem:
        found = {"verdict": "error", "reason": str(problem)}
    except (GiveUp, CheckError) as problem:
        advice = f": {ONLY_NEAR_DATA}" if "away from its base point" in str(problem) else ""
        found = {"verdict": "unknown", "reason": f"{problem}{advice}"}
    return Result(**{"claim": claim.claim, "at": claim.at, **found, "seconds": time.perf_counter() - started})


class _Search:
    def __init__(self, claim: Claim, method: str, lemmas: Sequence[dict[str, Any]]) -> None:
        if method not in METHODS:
            raise BadClaim(f"there is no method {method!r}; use one of {', '.join(METHODS)}")
        self.claim, self.method, self.lemmas = claim, method, lemmas
        document = {
            "claim": claim.claim,
            "at": claim.at,
            "where": list(claim.where),
            "assume": list(claim.assume),
        }
        self.statement = Statement(document)
        self.plan: Plan = plan(self.statement)
        require_supported(self.plan.arbitrary, set(self.plan.variables) - set(claim.at))

    def at(self, point: dict[str, str]) -> Decision:
        statement = self.statement if point == self.claim.at else None
        return Attempt(self.claim, point, self.plan, self.method, self.lemmas, statement).decide()

    def result(self) -> dict[str, Any]:
        missing = [name for name in self.plan.variables if name not in self.claim.at]
        if not missing:
            return _fields(self.at(self.claim.at))
        from .placing import Survey

        survey = Survey(self.statement, self.plan, missing)
        decision = self._first_decision(survey.starting_points())
        chosen = ", ".join(f"{name} = {decision.certificate['at'][name]}" for name in missing)
        fields = _fields(decision)
        if decision.theorem.scope.startswith("wherever"):
            return fields
        fields["notes"] = (f"no value was given, so the point {chosen} was chosen",)
        if self.claim.at:
            return fields
        return self._with_other_regions(decision, survey.contrary_points(decision.theorem.verdict), fields)

    def _first_decision(self, points: Sequence[dict[str, str]]) -> Decision:
        problems: list[Exception] = []
        for point in points:
            try:
                return self.at({**self.claim.at, **point})
            except BadPoint as problem:
                problems.append(problem)
            except CheckError as problem:
                if "base point" not in problem.reason or isinstance(problem, OverLimit):
                    raise
                problems.append(problem)
        raise problems[0] if problems else GiveUp("no point was found that satisfies the assumptions")

    def _with_other_regions(
        self, first: Decision, points: Sequence[dict[str, str]], fields: dict[str, Any]
    ) -> dict[str, Any]:
        """The verdict `depends`, if the claim is decided the other way at one of the points."""
        doubt = None
        for point in points:
            try:
                second = self.at(point)
            except (GiveUp, BadClaim, CheckError):
                doubt = doubt or ", ".join(f"{name} = {value}" for name, value in point.items())
                continue
            if second.theorem.verdict != first.theorem.verdict:
                return self._depends(
                    *sorted([first, second], key=lambda case: case.theorem.verdict != "zero")
                )
        if doubt and first.theorem.verdict == "zero":
            raise GiveUp(
                f"it holds {first.theorem.scope}, but appears to fail near {doubt}, which was not proved"
            )
        if doubt:
            fields["notes"] += (f"it appears to hold near {doubt}, but that was not proved",)
        return fields

    def _depends(self, holds: Decision, fails: Decision) -> dict[str, Any]:
        shared = {
            key: value for key, value in holds.certificate.items() if key in ("claim", "where", "assume")
        }
        steps = [
            {
                "id": name,
                "rule": "case",
                "proof": {k: v for k, v in case.certificate.items() if k not in (*shared, "format")},
            }
            for name, case in (("holds", holds), ("fails", fails))
        ]
        certificate = {"format": FORMAT, **shared, "verdict": "depends", "steps": steps}
        theorem = check(certificate, lemmas={digest(lemma): lemma for lemma in self.lemmas})
        return _fields(Decision(certificate, theorem, holds.method, fails.witness))


def _fields(decision: Decision) -> dict[str, Any]:
    return {
        "verdict": decision.theorem.verdict,
        "at": decision.certificate.get("at", {}),
        "scope": decision.theorem.scope or SCOPE_OF_CONSTANTS,
        "theorem": str(decision.theorem),
        "reason": decision.witness,
        "method": decision.method,
        "certificate": decision.certificate,
    }
