"""Lists and points as people type them on a command line or in a cell: `x = 1/3, k = 1/2`."""

import re
from collections.abc import Iterable

_ASSIGNMENT = re.compile(r"([^=]+?)\s*(?:==?|:=?|->|→)\s*([^=]+)")


def split_list(text: str) -> list[str]:
    """The items between the commas, semicolons and line breaks that stand outside all brackets."""
    items, depth, start = [], 0, 0
    for match in re.finditer(r"\\.|[][(){},;\n]", text):  # LaTeX's `\,` and `\;` are spaces
        sign = match[0]
        depth += (sign in "([{") - (sign in ")]}")
        if sign in ",;\n" and depth <= 0:
            items.append(text[start : match.start()])
            start = match.end()
    return [item.strip() for item in (*items, text[start:]) if item.strip()]


def read_point(texts: Iterable[str]) -> dict[str, str]:
    """The values in texts such as `x=1/3`. Raises `ValueError` with a message for the user."""
    point: dict[str, str] = {}
    for text in texts:
        for item in split_list(text):
            if not (match := _ASSIGNMENT.fullmatch(item)):
                hint = "; write decimals with a point" if item.isdigit() and point else ""
                raise ValueError(f"expected a name and its value, such as x=1/3, but found {text!r}{hint}")
            name, value = match.groups()
            if point.setdefault(name, value) != value:
                raise ValueError(f"{name} has two values, {point[name]} and {value}")
    return point
