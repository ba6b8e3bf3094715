"""What goes into the prover and what comes out."""

from typing import Any, Literal, NoReturn

from pydantic import BaseModel, ConfigDict

Verdict = Literal["zero", "nonzero", "depends", "algebraic", "transcendental", "unknown", "error"]
EXIT_STATUS: dict[str, int] = {
    "zero": 0,
    "algebraic": 0,
    "nonzero": 1,
    "transcendental": 1,
    "depends": 1,
    "error": 2,
    "unknown": 3,
}
SCOPE_OF_CONSTANTS = (
    "exactly"  # the checker's theorem about numbers needs no scope, but every verdict has one
)


class Claim(BaseModel):
    """A claim, as text in the checker's grammar."""

    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    claim: str
    at: dict[str, str] = {}
    where: tuple[str, ...] = ()
    assume: tuple[str, ...] = ()


class Result(BaseModel):
    """A verdict. Unless it is `unknown` or `error`, the checker has accepted `certificate`."""

    model_config = ConfigDict(frozen=True, defer_build=True)

    verdict: Verdict
    claim: str = ""
    """The claim or equation as it was understood."""
    at: dict[str, str] = {}
    """The point, with the values that the prover chose."""
    scope: str | None = None
    theorem: str | None = None
    """What the checker printed."""
    reason: str | None = None
    """Why the verdict is `unknown` or `error`, or the witness of a refutation in words."""
    method: str | None = None
    notes: tuple[str, ...] = ()
    """How the input was read, and which choices were made for the user."""
    certificate: dict[str, Any] | None = None
    seconds: float = 0.0

    def __str__(self) -> str:
        headline = self.theorem or self.reason or ""
        rows = {
            "claim": "" if self.theorem and self.claim in headline else self.claim,
            "at": ", ".join(f"{name} = {value}" for name, value in self.at.items()),
            "witness": self.theorem and self.reason,
        }
        lines = [f"  {label}: {text}" for label, text in rows.items() if text]
        return "\n".join((f"{self.verdict}: {headline}", *lines, *(f"  note: {note}" for note in self.notes)))

    def _repr_latex_(self) -> str:
        """How a notebook shows the result."""
        from .symbolic.display import as_latex

        return as_latex(self)

    def __bool__(self) -> NoReturn:
        raise TypeError("a result has no truth value, since it may be unknown: compare its `verdict`")
