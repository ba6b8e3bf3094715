"""Claims in JSON and JSON Lines. Each item is parsed alone, so that a bad one costs no other."""

import json
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from .decoding import Line
from .records import InputError, Record, field_names, make_record, states_claim

LARGEST_DOCUMENT = 200_000_000  # characters; JSON Lines has no such limit
_STRUCTURE = re.compile(r'"(?:[^"\\\n]++|\\.)*+"?|//[^\n]*|[][{},]')
_FILLER = re.compile(r"(?:\s+|//[^\n]*)*+")
# What JSON makes of \beta, \frac, \tan, \right and the like, if the backslash is not doubled.
_SWALLOWED = re.compile(r"[\b\f][a-z]|\t(?:an|au|ext|frac|heta|imes)|\r(?:ho|ight)")


class _Object(dict[str, Any]):
    """A JSON object that remembers a key given twice, which a plain dictionary would hide."""

    def __init__(self, pairs: list[tuple[str, Any]]) -> None:
        super().__init__(pairs)
        self.pairs = pairs


# A decimal stays text, and so stays exact.
_DECODER = json.JSONDecoder(object_pairs_hook=_Object, parse_float=str, parse_constant=str, strict=False)


def read_json_lines(lines: Iterable[Line], name: str) -> Iterator[Record]:
    for number, text, problem in lines:
        if problem:
            yield Record(f"{name}, line {number}", problem=problem)
        elif (text := text.strip().removesuffix(",")) and not text.startswith(("#", "//")):
            yield from _item(text, f"{name}, line {number}")


def read_json(lines: Iterable[Line], name: str) -> Iterator[Record]:
    """A list of claims, or objects one after another, laid out in any way."""
    parts, size = [], 0
    for line in lines:
        size += len(line.text)
        if line.problem or size > LARGEST_DOCUMENT:
            raise InputError(f"{name} is too large to read as one JSON document; save it as JSON Lines")
        parts.append(line.text)
    text = "".join(parts)
    del parts
    number, counted, previous = 1, 0, 0
    for position, (start, end) in enumerate(_spans(text), 1):
        number += text.count("\n", counted, start)
        place = f"{name}, line {number}" + (f", item {position}" if number == previous else "")
        counted, previous = start, number
        if start == end:
            yield Record(place, problem="the file ends before its list is closed")
        else:
            yield from _item(text[start:end], place)


def _spans(text: str) -> Iterator[tuple[int, int]]:
    """Where each item starts and ends, going by brackets alone. An empty span marks a missing end."""

    def skip(position: int) -> int:
        return match.end() if (match := _FILLER.match(text, position)) else position

    start, depth, listing = skip(0), 0, False
    for match in _STRUCTURE.finditer(text):
        sign = match[0]
        if sign == "[" and not listing and match.start() == start:
            start, listing = skip(match.end()), True
        elif sign in ("[", "{"):
            depth += 1
        elif sign in ("]", "}") and depth:
            depth -= 1
            if not depth:
                yield start, match.end()
                start = skip(match.end())
        elif sign in (",", "]") and not depth:
            if start < match.start():
                yield start, match.start()
            start, listing = skip(match.end()), listing and sign == ","
    if start < len(text) or listing:
        yield start, len(text)


def _item(text: str, place: str) -> Iterator[Record]:
    try:
        value = _DECODER.decode(text)
    except json.JSONDecodeError as error:
        spot = f"column {error.colno}" if error.lineno == 1 else f"line {error.lineno} of the item"
        hint = "; in JSON a backslash is written \\\\" if "escape" in error.msg else ""
        yield Record(
            place, text=text[:200], problem=f"not JSON: {error.msg.removesuffix(' at')} at {spot}{hint}"
        )
    except (ValueError, RecursionError):
        yield Record(
            place, text=text[:200], problem="not JSON: it is nested too deeply, or a number is too long"
        )
    else:
        inner = _wrapped(value)
        if inner is None:
            yield _record(value, place)
        for position, item in enumerate(inner or (), 1):
            yield _record(item, f"{place}, item {position}")


def _wrapped(value: object) -> list[Any] | None:
    """The claims inside `[...]` or `{"title": ..., "claims": [...]}`."""
    if isinstance(value, _Object):
        if any(isinstance(value.get(key), str) for key in ("claim", "lhs", "equation")):
            return None
        lists = [
            item
            for key, item in value.items()
            if isinstance(item, list) and (key.lower() == "claims" or any(map(_is_claim, item)))
        ]
        return [item for found in lists for item in found] or None
    return value if isinstance(value, list) and value else None


def _is_claim(value: object) -> bool:
    return isinstance(value, _Object) and states_claim(field_names(value))


def _record(value: object, place: str) -> Record:
    if isinstance(value, str):
        value = _Object([("claim", value)])
    if not isinstance(value, _Object):
        return Record(place, problem=f'expected an object such as {{"claim": "x == x"}}, not {value!r:.40}')
    names = field_names(key for key, _ in value.pairs)
    record = make_record(place, zip(names, (item for _, item in value.pairs), strict=True))
    for name, (_, item) in zip(names, value.pairs, strict=True):
        if name == "at" and isinstance(item, _Object) and len(item) < len(item.pairs):
            return replace(record, problem="`at` gives a variable twice")
        if name in ("claim", "lhs", "rhs", "equation") and isinstance(item, str) and _SWALLOWED.search(item):
            return replace(
                record, problem="a LaTeX command has lost its backslash: in JSON, write it as \\\\"
            )
    return record
