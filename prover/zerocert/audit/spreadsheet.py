"""The results as CSV, in which no cell can run as a spreadsheet formula."""

import csv
import io
import re
from collections.abc import Iterable
from pathlib import Path

from .results import Outcome
from .writing import replacing

COLUMNS = (
    *("id", "verdict", "expect", "as expected", "claim", "understood as", "at", "where", "assume"),
    *("scope", "reason", "notes", "method", "seconds", "certificate", "place"),
)
_MOST_CARRIED = 200
# A spreadsheet that expects another delimiter starts a cell after a semicolon, a tab or a line break too.
_FORMULA_START = re.compile(r"""(?:^|(?<=[;\t\r\n]))(?=[\s"]{0,1000}+[-+=@＝＋－＠\s"])|^(?=[\t\r])""")


def write_csv(path: Path, outcomes: Iterable[Outcome]) -> None:
    """Write a row for each outcome, with the input's other fields last. The outcomes are read twice."""
    carried: dict[str, None] = {}
    for outcome in outcomes:
        if len(carried) < _MOST_CARRIED:
            carried |= dict.fromkeys(outcome.record.carried)
    # The byte-order mark is how Excel knows UTF-8.
    with replacing(path) as file, io.TextIOWrapper(file, "utf-8-sig", "replace", newline="") as text:
        writer = csv.writer(text, quoting=csv.QUOTE_ALL)
        headings = (*COLUMNS, *(f"input {name}" if name in COLUMNS else name for name in carried))
        writer.writerow(map(inert, headings))
        for outcome in outcomes:
            others = (outcome.record.carried.get(name) for name in carried)
            writer.writerow(map(inert, (*_cells(outcome), *others)))


def inert(value: object) -> str:
    """The value as text, with an apostrophe wherever a spreadsheet might see a formula begin."""
    return _FORMULA_START.sub("'", "" if value is None else str(value).replace("\0", ""))


def _cells(outcome: Outcome) -> tuple[object, ...]:
    record, result = outcome.record, outcome.result
    return (
        record.name,
        result.verdict,
        outcome.expected,
        "yes" if outcome.as_expected else "no",
        record.text,
        result.claim,
        ", ".join(f"{name} = {value}" for name, value in (result.at or record.at).items()),
        ", ".join(record.where),
        ", ".join(record.assume),
        result.scope,
        outcome.reason,
        "; ".join(result.notes),
        result.method,
        f"{result.seconds:.3f}",
        outcome.certificate,
        record.place,
    )
