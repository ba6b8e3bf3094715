"""One claim of an audit, whatever kind of file it came from."""

import json
import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

from ..points import read_point, split_list

Warn = Callable[[str], None]

FIELDS = ("id", "claim", "lhs", "rhs", "equation", "at", "where", "assume", "expect")
_SYNONYMS = {
    "claims": "claim",
    "formula": "claim",
    "identity": "claim",
    "expression": "claim",
    "left": "lhs",
    "left hand side": "lhs",
    "right": "rhs",
    "right hand side": "rhs",
    "point": "at",
    "assumptions": "assume",
    "expected": "expect",
}
_EXPECTATIONS = {"true": "zero", "false": "nonzero", "non-zero": "nonzero"}
# Each is a formula too, and would be refuted. Someone who means n over a can write `n / a`.
_MISSING = re.compile(r"[nN]/[aA]|NA|<NA>|(?i:nan|null|none|nil|tbd|todo|unknown|undefined|missing)")
_INVISIBLE = str.maketrans("\xa0", " ", "\ufeff\u200b\u200e\u200f\u2060")


class InputError(Exception):
    """A whole file cannot be audited. The message names it and the cause."""


@dataclass(frozen=True)
class Unusable:
    """Stands for a value that its file has spoilt, such as a fraction that a spreadsheet made a date."""

    why: str


@dataclass(frozen=True)
class Record:
    """A claim or an equation as its file gives it, or the `problem` that keeps it from being one."""

    place: str
    """Such as `table.csv, line 7`."""
    id: str | int | None = None
    text: str = ""
    is_equation: bool = False
    at: dict[str, str] = field(default_factory=dict)
    where: tuple[str, ...] = ()
    assume: tuple[str, ...] = ()
    expect: str | None = None
    carried: dict[str, str] = field(default_factory=dict)
    """The other fields, which never influence a verdict."""
    problem: str | None = None

    @property
    def name(self) -> str | int:
        return self.place if self.id is None else self.id


def field_names(headings: Iterable[str]) -> list[str]:
    """The headings, with those that mean one of `FIELDS` respelt. A synonym yields to the name itself."""
    written = list(headings)
    if set(FIELDS).issuperset(written):
        return written
    written = [trimmed(heading) for heading in written]
    plain = [" ".join(re.findall(r"[^\s_:*\"-]+", unicodedata.normalize("NFKC", w).lower())) for w in written]
    names: list[str] = []
    for heading, name in zip(written, plain, strict=True):
        if name in _SYNONYMS and _SYNONYMS[name] not in (*plain, *names):
            name = _SYNONYMS[name]
        names.append(name if name in FIELDS else heading)
    return names


def states_claim(names: Iterable[str]) -> bool:
    present = set(names)
    return "claim" in present or "equation" in present or {"lhs", "rhs"} <= present


def trimmed(text: str) -> str:
    return (text if text.isascii() else text.translate(_INVISIBLE)).rstrip("\0").strip()


def make_record(place: str, pairs: Iterable[tuple[str, Any]]) -> Record:
    """The record with these fields, whose names come from `field_names`."""
    fields: dict[str, Any] = {}
    carried: dict[str, str] = {}
    repeated = None
    for name, value in pairs:
        value = trimmed(value) if isinstance(value, str) else value
        if value is None or value in ("", [], {}):
            continue
        if name not in FIELDS:
            carried[name] = _shown(value)
        elif fields.setdefault(name, value) != value:
            repeated = name
    labels: dict[str, Any] = {"place": place, "carried": carried}
    if "id" in fields:
        labels["id"] = fields["id"] if type(fields["id"]) is int else _shown(fields["id"])
    if "expect" in fields:
        expect = unicodedata.normalize("NFKC", _shown(fields["expect"])).lower().removesuffix(".")
        labels["expect"] = _EXPECTATIONS.get(expect, expect)
    try:
        if repeated:
            raise ValueError(f"`{repeated}` is given twice")
        labels["text"] = _statement(fields)
        return Record(
            is_equation="equation" in fields and "claim" not in fields and "lhs" not in fields,
            at=_point(fields.get("at", [])),
            where=_formulas(fields.get("where", []), "where"),
            assume=_formulas(fields.get("assume", []), "assume"),
            **labels,
        )
    except ValueError as error:
        return Record(problem=str(error), **labels)


def _statement(fields: dict[str, Any]) -> str:
    if "claim" in fields:
        return _formula(fields["claim"], "claim")
    if "lhs" in fields or "rhs" in fields:
        for side in ("lhs", "rhs"):
            if side not in fields:
                raise ValueError(f"`{side}` is empty")
        return " == ".join(_bare(_formula(fields[side], side)) for side in ("lhs", "rhs"))
    if "equation" in fields:
        return _formula(fields["equation"], "equation")
    raise ValueError("there is no `claim`, no `lhs` and `rhs`, and no `equation`")


def _bare(side: str) -> str:
    """A side without the LaTeX delimiters or the closing sign that belong around a whole formula."""
    match = re.fullmatch(r"\$+([^$]*)\$+|\\[(\[](.*)\\[)\]]|(.*[^\\])[;$]", side, re.DOTALL)
    return match[match.lastindex or 0] if match else side


def _formula(value: object, name: str) -> str:
    if isinstance(value, Unusable):
        raise ValueError(f"`{name}` {value.why}")
    if type(value) is not int and not isinstance(value, str):
        raise ValueError(f"`{name}` must be text, not {json.dumps(value)[:40]}")
    if name in ("claim", "lhs", "rhs") and _MISSING.fullmatch(str(value)):
        raise ValueError(f"`{name}` is {value}, which marks a missing value")
    return str(value)


def _formulas(value: object, name: str) -> tuple[str, ...]:
    if isinstance(value, str):
        value = _embedded_json(value) or split_list(value)
    texts = (trimmed(_formula(item, name)) for item in (value if isinstance(value, list) else [value]))
    return tuple(filter(None, texts))


def _point(value: object) -> dict[str, str]:
    if isinstance(value, str):
        value = _embedded_json(value) or re.sub(r"^\{(.*)\}$", r"\1", value)
    if isinstance(value, dict):
        return {trimmed(name): trimmed(_formula(item, "at")) for name, item in value.items()}
    try:
        return read_point(_formula(item, "at") for item in (value if isinstance(value, list) else [value]))
    except ValueError as error:
        raise ValueError(str(error) if str(error).startswith("`at`") else f"`at`: {error}") from None


def _embedded_json(text: str) -> object:
    """A list or a mapping that a script has put in a cell, as JSON or as Python prints it."""
    if not re.match(r"""[\[{]\s*["'\]}]""", text):
        return None
    as_json = re.sub(r""""[^"]*"|'([^']*)\'""", lambda m: m[0] if m[1] is None else f'"{m[1]}"', text)
    try:
        return json.loads(as_json, parse_float=str, parse_int=str) or [""]
    except (ValueError, RecursionError):
        return None


def _shown(value: object) -> str:
    if isinstance(value, list) and all(isinstance(item, str) for item in value):
        return ", ".join(value)
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
