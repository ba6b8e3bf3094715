"""Claims in an Excel workbook: every visible sheet that has a header."""

import datetime
import warnings
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from typing import IO, Any

import openpyxl

from .records import FIELDS, InputError, Record, Unusable, Warn, field_names, states_claim
from .tables import NO_HEADER, ROWS_ABOVE_HEADER, row_record

_FORMULA_FIELDS = set(FIELDS) - {"id", "expect"}


def read_workbook(stream: IO[bytes], name: str, warn: Warn) -> Iterator[Record]:
    # The warnings are about styles and extensions, which do not matter here.
    warnings.filterwarnings("ignore", module="openpyxl")
    try:
        # One view has what each cell showed when it was saved; the other tells which cells are formulas.
        with (
            closing(openpyxl.load_workbook(stream, read_only=True, data_only=True)) as shown,
            closing(openpyxl.load_workbook(stream, read_only=True)) as typed,
        ):
            yield from _sheets(shown, typed, name, warn)
    except InputError:
        raise
    except Exception as error:  # a damaged file fails in zipfile, zlib, the XML parser or openpyxl itself
        raise InputError(f"{name} is not an xlsx workbook, or is damaged: {error}") from error


def _sheets(shown: Any, typed: Any, name: str, warn: Warn) -> Iterator[Record]:
    passed_over = []
    for sheet, source in zip(shown.worksheets, typed.worksheets, strict=True):
        sheet.reset_dimensions()  # some programs record a wrong size
        source.reset_dimensions()
        rows = enumerate(zip(sheet.iter_rows(), source.iter_rows(), strict=True), 1)
        headings = (
            [str(cell.value or "") for cell in row] for _, (row, _) in islice(rows, ROWS_ABOVE_HEADER)
        )
        names = next(filter(states_claim, map(field_names, headings)), None)
        if names is None or sheet.sheet_state != "visible":
            passed_over.append(f"the sheet {sheet.title!r} " + ("is hidden" if names else f"has {NO_HEADER}"))
            continue
        prefix = f"{name}, {sheet.title}" if len(shown.worksheets) > 1 else name
        for number, (row, sources) in rows:
            cells = [_value(*column) for column in zip(row, sources, names, strict=False)]
            if record := row_record(f"{prefix}, row {number}", names, cells):
                yield record
    if len(passed_over) == len(shown.worksheets):
        raise InputError(f"{name}: {'; '.join(passed_over)}")
    for reason in passed_over:
        warn(f"{name}: {reason}, and was passed over")


def _value(cell: Any, source: Any, field: str) -> object:
    value = cell.value
    if field in _FORMULA_FIELDS:
        advice = "format the column as text and type it again"
        if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
            return Unusable(f"has been turned into the date or time {value}: {advice}")
        if source.data_type == "f" and (value is None or cell.data_type == "e"):
            return Unusable(f"is the spreadsheet formula {source.value}, which has no value: {advice}")
        if cell.data_type == "e":
            return Unusable(f"is the spreadsheet error {value}: {advice}")
    if isinstance(value, float):
        return f"{value:.15g}"  # the digits that a spreadsheet keeps of what was typed
    return value if value is None or isinstance(value, int) else str(value)
