"""A text to be read, and its tokens."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from .errors import FormulaError

NUMERAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)"
CLOSING = {"(": ")", "[": "]", "{": "}", "\\left|": "\\right|"}

Role = Literal["formula", "claim", "at", "where", "assume"]


class Token(NamedTuple):
    """A sign is its own kind. Other kinds are words, such as `name` and `number`; the last token is `end`."""

    kind: str
    text: str
    position: int
    gap: int = 0
    """Before the token: 0 for nothing, 1 for blanks that TeX ignores, 2 for a space that a reader sees."""


@dataclass
class Source:
    """One text of a claim, on its way to a tree."""

    text: str
    role: Role
    syntax: str = "plain"
    grammatical: bool = False
    """The checker could parse the text as it stands, so only what surely means something else is changed."""
    tokens: list[Token] = field(default_factory=list)
    partners: dict[int, int] = field(default_factory=dict)
    """The index of the closing bracket, for that of each opening one."""

    def error(self, reason: str, position: int | None = None) -> FormulaError:
        return FormulaError(reason, self.text, position)

    def ambiguity(self, position: int, *readings: str) -> FormulaError:
        shown = (
            reading if len(reading) < 80 else f"{reading[:38]}...{reading[-38:]}" for reading in readings
        )
        return self.error(f"this is ambiguous: write {' or '.join(shown)}", position)

    def set_tokens(self, tokens: list[Token]) -> None:
        self.tokens, self.partners = tokens, {}
        opened: list[int] = []
        for index, token in enumerate(tokens):
            if token.kind in CLOSING:
                opened.append(index)
            elif opened and token.kind in CLOSING.values():
                self.partners[opened.pop()] = index

    def kind(self, index: int) -> str:
        return self.tokens[index].kind if 0 <= index < len(self.tokens) else "end"

    def level(self, start: int) -> Iterator[int]:
        """The indices from `start` to the end of the enclosing bracket, without what inner brackets hold."""
        while self.kind(start) not in ("end", *CLOSING.values()):
            yield start
            is_unclosed = self.kind(start) in CLOSING and start not in self.partners
            start = len(self.tokens) if is_unclosed else self.partners.get(start, start) + 1

    def holds_sum(self, opening: int) -> bool:
        """Whether the bracket holds one sum or difference, as a factor's would, and not several arguments."""
        kinds = {self.kind(index) for index in self.level(opening + 1) if index > opening + 1}
        return bool(kinds & {"+", "-"}) and "," not in kinds

    def after_script(self, index: int) -> int:
        """The index after the `^` or `_` at `index` and its argument."""
        index += 2 if self.kind(index + 1) == "-" else 1
        return self.partners.get(index, index) + 1


def scan(source: Source, pattern: re.Pattern[str], signs: dict[str, str]) -> list[Token]:
    """The tokens of a programming language. The pattern's groups name the kinds, and `signs` has synonyms."""
    tokens = []
    for match in pattern.finditer(source.text):
        kind, text = match.lastgroup or "", match[0]
        if kind == "sign":
            kind = signs.get(text, text)
        if kind != "blank":
            tokens.append(Token(kind, text, match.start()))
    return [*tokens, Token("end", "", len(source.text.rstrip()))]
