"""Claims in rows under a header: CSV, TSV and their kin."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any, NamedTuple

from .decoding import LONGEST_LINE, Line
from .records import FIELDS, Record, Unusable, field_names, make_record, states_claim, trimmed

ROWS_ABOVE_HEADER = 50
NO_HEADER = "no header with a `claim` column, `lhs` and `rhs` columns, or an `equation` column"
_DELIMITERS = ",;\t|"
_LINES_IN_A_ROW = 100  # beyond this, a quote was left open
# A cell that is one number. `1,000` could be a thousand, and is left for the formula reader to refuse.
_DECIMAL_COMMA = re.compile(r"^\s*(-?0|-?\d+(?!,\d{3}\s*$)),(?=\d+\s*$)")
_GUARD = re.compile(r"^'(?=[-+=@])")  # the apostrophe that keeps a spreadsheet from running a cell


class Header(NamedTuple):
    names: list[str]
    delimiter: str | None
    """None if there is one column: then a comma belongs to the formula."""


def read_header(text: str) -> Header | None:
    """The header, if this line is one. The delimiter is the one that shows the most known columns."""
    if len(text) > 100_000:
        return None
    found = []
    for delimiter in _DELIMITERS:
        names = field_names(
            next(csv.reader([text.strip("\n")], delimiter=delimiter, skipinitialspace=True), [])
        )
        if states_claim(names):
            found.append(Header(names, delimiter if len(names) > 1 else None))
    return max(found, key=lambda header: sum(name in FIELDS for name in header.names), default=None)


def read_table(lines: Iterator[Line], header: Header, name: str) -> Iterator[Record]:
    """The records in the lines below the header."""
    for number, cells in _rows(lines, header.delimiter):
        place = f"{name}, line {number}"
        if isinstance(cells, str):
            yield Record(place, problem=cells)
            continue
        if header.delimiter == ";":  # as spreadsheets save where the comma is the decimal sign
            cells = [
                _DECIMAL_COMMA.sub(r"\1.", c) if n in ("lhs", "rhs") else c
                for c, n in zip_longest(cells, header.names, fillvalue="")
            ]
        if record := row_record(place, header.names, cells):
            if any(map(trimmed, cells[len(header.names) :])):
                problem = (
                    f"the row has {len(cells)} cells but the header has {len(header.names)}: "
                    f"put a cell that contains {header.delimiter!r} in double quotes"
                )
                record = replace(record, problem=problem)
            yield record


def row_record(place: str, names: Sequence[str], cells: Sequence[Any]) -> Record | None:
    """The record in a row. A blank row, a comment, a ruled line and the header over again have none."""
    texts = ["" if cell is None else trimmed(str(cell)) for cell in cells]
    filled = [text for text in texts if text]
    if all(re.fullmatch(r":?-{3,}:?", text) for text in filled):
        return None
    if len(filled) == 1 and texts[0].startswith("#") and not isinstance(cells[0], Unusable):
        return None
    if all(text.isalpha() for text, n in zip(texts, names, strict=False) if n in FIELDS) and (
        field_names(texts) == list(names)
    ):
        return None
    values = (_GUARD.sub("", cell) if isinstance(cell, str) else cell for cell in cells)
    return make_record(place, ((name, value) for name, value in zip(names, values, strict=False) if name))


def _rows(lines: Iterator[Line], delimiter: str | None) -> Iterator[tuple[int, list[str] | str]]:
    """Each row's first line, and its cells or what is wrong with it.

    A quoted cell may span lines, so a quote left open would swallow the rows below. Those are read again.
    """
    csv.field_size_limit(max(csv.field_size_limit(), LONGEST_LINE))
    again: deque[Line] = deque()
    taken: list[Line] = []

    def row_lines() -> Iterable[str]:
        yield taken[0].text
        while len(taken) < _LINES_IN_A_ROW and (line := again.popleft() if again else next(lines, None)):
            taken.append(line)
            yield line.text

    def cells(texts: Iterable[str], strict: bool) -> list[str]:
        return next(csv.reader(texts, delimiter=delimiter or "\0", skipinitialspace=True, strict=strict), [])

    while first := again.popleft() if again else next(lines, None):
        taken[:] = [first]
        try:
            yield first.number, first.problem or cells(row_lines(), strict=True)
        except csv.Error:
            again.extendleft(reversed(taken[1:]))
            if first.text.count('"') % 2:
                yield first.number, "a double quote is opened and not closed"
            else:  # a space after a closing quote, for example
                yield first.number, cells([first.text], strict=False)
