"""Certificates as JSON: strict reading, typed access to fields, and the canonical bytes."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any, NamedTuple, NoReturn, TypeVar

from .errors import Rejected, Unreadable, require
from .limits import spend, within

FORMAT = "zerocert/1"
Document = Mapping[str, Any]
T = TypeVar("T")


class Theorem(NamedTuple):
    """What an accepted certificate proves."""

    verdict: str
    statement: str
    scope: str

    def __str__(self) -> str:
        return f"{self.statement} {self.scope}".strip()


def loads(data: bytes | str) -> Document:
    """Read a JSON object. A repeated key, or a number that is not an integer, makes it unreadable."""
    within("size", len(data))
    try:
        document = json.loads(data, object_pairs_hook=_object, parse_float=_inexact, parse_constant=_inexact)
    except (ValueError, RecursionError) as error:
        raise Unreadable(f"not JSON: {error}") from error
    if not isinstance(document, dict):
        raise Unreadable("not a JSON object")
    return document


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise Unreadable(f"the key {key!a} occurs twice in one object")
        found[key] = value
    return found


def _inexact(text: str) -> NoReturn:
    raise Unreadable(f"the JSON number {text[:20]} is not an integer; write it as a string")


def canonical(document: Document) -> bytes:
    """The one way to write a certificate: sorted keys, ASCII, a line for each field and each step."""

    def compact(value: object) -> str:
        return json.dumps(value, sort_keys=True)

    def written(key: str, value: object) -> str:
        if key == "steps" and isinstance(value, list):
            return "[\n" + ",\n".join(f"  {compact(step)}" for step in value) + "\n ]"
        return compact(value)

    fields = (f" {compact(key)}: {written(key, document[key])}" for key in sorted(document))
    return ("{\n" + ",\n".join(fields) + "\n}\n").encode()


def digest(document: Document) -> str:
    """The name by which other certificates cite this one."""
    written = canonical(document)
    spend(len(written))
    return hashlib.sha256(written).hexdigest()


def typed(value: object, kind: type[T], what: str) -> T:
    """The value, if it has exactly this JSON type: `true` is no integer."""
    if type(value) is not kind:
        kinds = {str: "a string", int: "an integer", bool: "true or false", list: "a list", dict: "an object"}
        raise Rejected(f"{what} must be {kinds[kind]}")
    return value


def field(document: Document, key: str, kind: type[T], default: T | None = None) -> T:
    """A field of this type, which is required unless it has a default."""
    require(key in document or default is not None, f"the field '{key}' is missing")
    return typed(document.get(key, default), kind, f"'{key}'")


def items(document: Document, key: str, kind: type[T]) -> list[T]:
    """A list of values of this type, empty if the field is absent."""
    return [typed(item, kind, f"each item of '{key}'") for item in field(document, key, list, [])]


def entries(document: Document, key: str, kind: type[T]) -> dict[str, T]:
    """An object with values of this type, empty if the field is absent."""
    found = field(document, key, dict, {})
    return {typed(k, str, "a key"): typed(v, kind, f"each value of '{key}'") for k, v in found.items()}
