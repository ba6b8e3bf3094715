"""Bytes to numbered lines, in whatever encoding and with whatever line ends a file was saved."""

import codecs
import io
import re
from collections.abc import Iterator
from typing import NamedTuple

from .records import InputError, Warn

LONGEST_LINE = 64_000_000  # characters; a JSON file may well be one line
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_UNDECODED = re.compile("[\udc80-\udcff]")
_BEYOND_ASCII = re.compile(r"[^\0-\x7f]+")
_COLOUR = re.compile(r"\x1b\[[0-9;]*m")


class Line(NamedTuple):
    number: int
    text: str
    """With its end, which is always a line feed."""
    problem: str | None = None


def read_lines(stream: io.BufferedReader, name: str, encoding: str | None, warn: Warn) -> Iterator[Line]:
    """The lines of a file. A byte-order mark outranks `encoding`; with neither, UTF-8 is tried first."""
    start = stream.peek(4096)[:4096]
    known = next((codec for mark, codec in _MARKS if start.startswith(mark)), encoding or _wide(start))
    if not known and b"\0" in start[:4]:
        raise InputError(f"{name} is not a text file")
    text = io.TextIOWrapper(stream, known or "utf-8", "replace" if known else "surrogateescape")
    number, warned = 0, False
    try:
        while line := text.readline(LONGEST_LINE):
            number += 1
            if len(line) == LONGEST_LINE and not line.endswith("\n"):
                problem = f"the line is over the limit of {LONGEST_LINE:,} characters"
                del line
                if not _skip_line(text):
                    yield Line(number, "", f"{problem}, and has no end in sight; the rest was not read")
                    return
                yield Line(number, "", problem)
                continue
            if not line.isascii() and _UNDECODED.search(line):
                line = _BEYOND_ASCII.sub(_as_windows, line)
                if not warned:
                    warn(
                        f"{name}, line {number} is not UTF-8: read as Windows-1252; --encoding names another"
                    )
                    warned = True
            # Files that were joined, DOS's end mark, a terminal's log, and a model's answer in a fence.
            line = _COLOUR.sub("", line.lstrip("\ufeff").rstrip("\x1a"))
            if not line.startswith("```"):
                yield Line(number, line)
    except UnicodeError as error:
        raise InputError(f"{name} is not in the encoding {known}: {error}") from error
    finally:
        if not stream.closed:
            text.detach()  # the stream is the caller's to close


def _skip_line(text: io.TextIOWrapper) -> bool:
    """Read on to the next line, unless it is more than twice the limit away."""
    for _ in range(100):
        rest = text.readline(LONGEST_LINE // 50)
        if not rest or rest.endswith("\n"):
            return True
    return False


def _as_windows(run: re.Match[str]) -> str:
    """Only the runs that are not UTF-8 are read again, since a file may have been edited in both."""
    if not _UNDECODED.search(run[0]):
        return run[0]
    return run[0].encode(errors="surrogateescape").decode("cp1252", "replace")


def _wide(start: bytes) -> str | None:
    """UTF-16 or UTF-32 without a mark. Formulas are mostly ASCII, so the zero bytes give it away."""
    zeros = tuple(start[offset::4].count(0) > len(start) / 8 for offset in range(4))
    patterns: dict[tuple[int, ...], str] = {
        (0, 1, 0, 1): "utf-16-le",
        (1, 0, 1, 0): "utf-16-be",
        (0, 1, 1, 1): "utf-32-le",
        (1, 1, 1, 0): "utf-32-be",
    }
    return patterns.get(zeros)
