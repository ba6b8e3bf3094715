"""Read the claims in a file of any kind. The content decides the kind, and the name only breaks ties."""

import io
import re
import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from ..points import split_list
from .decoding import Line, read_lines
from .jsonfiles import read_json, read_json_lines
from .records import InputError, Record, Warn, trimmed
from .tables import NO_HEADER, ROWS_ABOVE_HEADER, Header, read_header, read_table

STANDARD_INPUT = "-"
_COMMENT = re.compile(r"#|//|%\s|%$|/\*.*\*/$|\(\*.*\*\)$")  # but `%pi` begins a formula
_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file; save it as xlsx or CSV",
    b"\x1f\x8b": "compressed; unpack it, or pipe it to `zerocert audit -`",
    b"%PDF-": "a PDF file; save its formulas as text, one on each line",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
}


def read_file(path: str, *, encoding: str | None = None, warn: Warn = lambda _: None) -> Iterator[Record]:
    """The records of a file, or of standard input for `-`. Raises `InputError` if it cannot be read."""
    piped = path == STANDARD_INPUT
    name = "standard input" if piped else path
    empty = True
    try:
        with open(sys.stdin.fileno() if piped else path, "rb", closefd=not piped) as stream:
            for record in _read_stream(stream, name, encoding, warn):
                empty = False
                yield record
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from error
    if empty:
        raise InputError(f"{name} has no claims")


def _read_stream(stream: io.BufferedReader, name: str, encoding: str | None, warn: Warn) -> Iterator[Record]:
    start = stream.peek(8)
    if start.startswith(b"PK\x03\x04"):
        from .workbooks import read_workbook

        return read_workbook(stream if stream.seekable() else io.BytesIO(stream.read()), name, warn)
    for signature, kind in _FOREIGN.items():
        if start.startswith(signature):
            raise InputError(f"{name} is {kind}")
    return _read_text(read_lines(stream, name, encoding, warn), name, warn)


def _read_text(lines: Iterator[Line], name: str, warn: Warn) -> Iterator[Record]:
    suffix = Path(name).suffix.lower()
    must_be_table = suffix in (".csv", ".tsv")
    seen: list[Line] = []
    content: list[Line] = []
    for line in lines:
        seen.append(line)
        text = trimmed(line.text)
        if header := read_header(line.text) if not text.startswith(("{", "[")) else None:
            for above in content:
                if "==" in above.text:
                    warn(f"{name}, line {above.number} is above the header, and was taken for a title")
            return read_table(lines, header, name)
        if line.problem or (text and not _COMMENT.match(text)):
            content.append(line)
            if not must_be_table:
                if re.match(r'\[\s*(["{]|$|\]$)|\{$', text) and (len(content) == 1 or suffix == ".json"):
                    return read_json(chain(seen, lines), name)
                if re.match(r"""\{\s*["']""", text) or suffix in (".json", ".jsonl", ".ndjson"):
                    whole = text.endswith(("}", "},")) or suffix != ".json"
                    return (read_json_lines if whole else read_json)(chain(seen, lines), name)
                if "=" in text and not text.lower().startswith(("sep=", '"sep=')):
                    break
        if len(content) > ROWS_ABOVE_HEADER or len(seen) > 100 * ROWS_ABOVE_HEADER:
            break
    if must_be_table and content:
        if all(
            "=" in line.text and len(split_list(line.text)) == 1 and "\t" not in line.text for line in content
        ):
            return read_table(chain(seen, lines), Header(["claim"], None), name)
        raise InputError(f"{name} has {NO_HEADER}; it begins {content[0].text.strip()[:60]!r}")
    return _read_plain(chain(seen, lines), name)


def _read_plain(lines: Iterable[Line], name: str) -> Iterator[Record]:
    for number, text, problem in lines:
        text = trimmed(text)
        if problem or (text and not _COMMENT.match(text)):
            yield Record(f"{name}, line {number}", text=text, problem=problem)
