"""An audit on the screen: a line for each claim, and a progress bar."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..audit.results import Outcome
from .common import coloured, printable

_LONGEST_CLAIM = 200


def describe(outcome: Outcome) -> str:
    record, result = outcome.record, outcome.result
    claim = result.claim or record.text
    if len(claim) > _LONGEST_CLAIM:
        claim = f"{claim[: _LONGEST_CLAIM - 3]}..."
    headline = f"{record.name}: {claim}".removesuffix(": ") + (f"  ({result.scope})" if result.scope else "")
    details = [outcome.reason if record.id is not None else result.reason, *result.notes]
    if record.expect and not outcome.as_expected:
        details.append(f"expected: {record.expect}")
    lines = [
        " ".join(headline.splitlines()),
        *(line for text in details if text for line in text.split("\n")),
    ]
    verdict = coloured(result.verdict) if sys.stdout.isatty() else result.verdict
    padding = " " * max(1, 8 - len(result.verdict))
    return verdict + padding + f"\n{'':8}".join(map(printable, lines))


@contextmanager
def progress_bar(label: str, total: int | None) -> Iterator[Callable[[], None]]:
    """Gives the function that counts one step. The bar is drawn only if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield lambda: None
        return
    from rich import progress
    from rich.console import Console

    with progress.Progress(
        progress.TextColumn(label),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
        progress.TimeRemainingColumn(),
        console=Console(stderr=True, soft_wrap=True),
        transient=True,
        redirect_stdout=sys.stdout.isatty(),  # lines for the same screen must go above the bar
    ) as bar:
        task = bar.add_task(label, total=total)
        yield lambda: bar.advance(task)
