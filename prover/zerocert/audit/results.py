"""What became of each claim, and of the audit as a whole."""

import pickle
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from ..model import EXIT_STATUS, Result
from .records import Record

_COUNTERPART = {"algebraic": "zero", "transcendental": "nonzero"}


class Outcome(NamedTuple):
    """A record and its result. The certificate is in its file, if anywhere, and no longer in the result."""

    record: Record
    result: Result
    certificate: Path | None = None
    resumed: bool = False

    @property
    def expected(self) -> str:
        return self.record.expect or ("algebraic" if self.record.is_equation else "zero")

    @property
    def as_expected(self) -> bool:
        return self.expected in (self.result.verdict, _COUNTERPART.get(self.result.verdict))

    @property
    def reason(self) -> str | None:
        """The result's reason; that of an error says where in the input it is."""
        if self.result.verdict == "error":
            return f"{self.record.place}: {self.result.reason}"
        return self.result.reason

    def as_json(self) -> dict[str, Any]:
        """A line of `audit --json`. Outside programs rely on exactly these fields."""
        return {
            "id": self.record.name,
            "verdict": self.result.verdict,
            "scope": self.result.scope,
            "certificate": self.certificate and str(self.certificate),
            "seconds": round(self.result.seconds, 4),
            "reason": self.reason,
        }


class Summary:
    """Counts of the outcomes so far."""

    def __init__(self) -> None:
        self._verdicts: Counter[str] = Counter()
        self.total = self.unexpected = self.resumed = 0

    def add(self, outcome: Outcome) -> None:
        self._verdicts[outcome.result.verdict] += 1
        self.total += 1
        self.unexpected += not outcome.as_expected
        self.resumed += outcome.resumed

    @property
    def verdicts(self) -> dict[str, int]:
        return {verdict: self._verdicts[verdict] for verdict in EXIT_STATUS if self._verdicts[verdict]}

    def __str__(self) -> str:
        counts = ", ".join(f"{count:,} {verdict}" for verdict, count in self.verdicts.items())
        resumed = f" ({self.resumed:,} from the earlier run)" if self.resumed else ""
        judgement = f"{self.unexpected:,} not as expected" if self.unexpected else "All as expected"
        return f"{self.total:,} claim{'s' * (self.total != 1)}{resumed}: {counts}. {judgement}."


class Spool:
    """Outcomes kept on disk until the reports are written, so that memory does not grow with the input."""

    def __init__(self) -> None:
        self._file = tempfile.TemporaryFile()  # noqa: SIM115 (`close` does it)
        self._count = 0

    def add(self, outcome: Outcome) -> None:
        pickle.dump(outcome, self._file)
        self._count += 1

    def __iter__(self) -> Iterator[Outcome]:
        self._file.seek(0)
        return (pickle.load(self._file) for _ in range(self._count))

    def close(self) -> None:
        self._file.close()
