"""The results as one web page, which loads nothing from anywhere."""

import base64
import hashlib
import os
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

import jinja2

from .. import isolation
from ..api import read_certificate
from ..formulas import read_claim, to_mathml
from ..model import EXIT_STATUS, Claim
from . import plot
from .results import Outcome, Summary
from .runner import threads
from .settings import Settings
from .writing import replacing

# A browser takes too long over more. The other claims are still listed, as text.
MOST_TYPESET = 2_000  # of each verdict
MOST_PLOTTED = 500
_LONGEST_TYPESET = 5_000  # characters
_PLOT_TIMEOUT = 10.0  # seconds, if the audit's own limit is longer


class Entry(NamedTuple):
    """An outcome as the page shows it. The formulas are MathML."""

    outcome: Outcome
    formula: str | None = None
    conditions: Sequence[tuple[str, list[str]]] = ()
    plot: "plot.Plot | None" = None
    no_plot: str | None = None


def write_report(
    path: Path,
    outcomes: Iterable[Outcome],
    summary: Summary,
    sources: Sequence[str],
    settings: Settings,
    jobs: int = 1,
    advance: Callable[[], None] = lambda: None,
) -> None:
    assets = files(__package__) / "page"
    script = (assets / "filter.js").read_text("utf-8")
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    page = environment.from_string((assets / "report.html").read_text("utf-8")).generate(
        title=", ".join("standard input" if source == "-" else Path(source).name for source in sources),
        summary=summary,
        entries=_entries(outcomes, settings, jobs, advance),
        abridged=MOST_TYPESET if max(summary.verdicts.values(), default=0) > MOST_TYPESET else None,
        status=EXIT_STATUS,
        frame=plot,
        link=lambda certificate: _link(certificate, path.parent),
        style=(assets / "report.css").read_text("utf-8"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    with replacing(path) as file:
        file.writelines(piece.encode(errors="replace") for piece in page)


def _entries(
    outcomes: Iterable[Outcome], settings: Settings, jobs: int, advance: Callable[[], None]
) -> Iterator[Entry]:
    seen: Counter[str] = Counter()
    pending: deque[Future[Entry]] = deque()
    with threads(jobs) as pool:
        for outcome in outcomes:
            verdict = outcome.result.verdict
            seen[verdict] += 1
            plotted = seen["nonzero"] + seen["depends"] <= MOST_PLOTTED
            pending.append(pool.submit(_entry, outcome, settings, seen[verdict] <= MOST_TYPESET, plotted))
            advance()
            if len(pending) > 16 * jobs:
                yield pending.popleft().result()
        yield from (future.result() for future in pending)


def _entry(outcome: Outcome, settings: Settings, typeset: bool, plotted: bool) -> Entry:
    record, result = outcome.record, outcome.result
    length = sum(map(len, (result.claim, *result.at.values(), *record.where, *record.assume)))
    if not typeset or result.verdict == "error" or not result.claim or length > _LONGEST_TYPESET:
        return Entry(outcome)
    try:
        entry, claim = isolation.run(_typeset, outcome, settings.syntax, timeout=_PLOT_TIMEOUT)
    except Exception:  # the verdict stands, with its claim as text
        return Entry(outcome)
    if result.verdict not in ("nonzero", "depends"):
        return entry
    if not plotted:
        return entry._replace(no_plot=f"only the first {MOST_PLOTTED} refuted claims have one")
    try:
        with isolation.worker() as worker:
            worker.load("zerocert.audit.curves")
            timeout = min(settings.timeout, _PLOT_TIMEOUT)
            holds, fails = _points(outcome)
            claim = claim.model_copy(update={"at": claim.at | fails})
            drawn = worker.call(plot.plot_claim, claim, holds, timeout=timeout, memory=settings.memory)
    except Exception as error:  # nor may a failed picture cost the report
        return entry._replace(no_plot=str(error) or type(error).__name__)
    return entry._replace(plot=drawn, no_plot=None if drawn else "the sides have no numerical values here")


def _typeset(outcome: Outcome, syntax: str) -> tuple[Entry, Claim]:
    """The entry with its formulas, and the claim as it was understood."""
    record, result = outcome.record, outcome.result
    claim = Claim(claim=result.claim)
    if not record.is_equation:
        claim, _ = read_claim(record.text, record.at, record.where, record.assume, syntax=syntax)
    given = (("where", claim.where), ("assuming", claim.assume))
    conditions = [(label, [to_mathml(text) for text in texts]) for label, texts in given if texts]
    return Entry(outcome, to_mathml(result.claim), conditions), claim


def _points(outcome: Outcome) -> tuple[dict[str, str], dict[str, str]]:
    """Where a refuted claim holds, if that is known, and where it fails."""
    if outcome.result.verdict != "depends" or not outcome.certificate:
        return {}, outcome.result.at
    cases = [step["proof"] for step in read_certificate(outcome.certificate)["steps"]]
    points = {case["verdict"]: case["at"] for case in cases}
    return points["zero"], points["nonzero"]


def _link(certificate: Path, base: Path) -> str:
    try:
        return quote(os.fsencode(Path(os.path.relpath(certificate.resolve(), base.resolve())).as_posix()))
    except ValueError:  # on another drive
        return certificate.resolve().as_uri()
