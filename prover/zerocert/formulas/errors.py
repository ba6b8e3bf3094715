"""What is raised when a formula cannot be read."""

from collections.abc import Iterator
from contextlib import contextmanager

from zerocert_check.errors import CheckError

_MARGIN = 50  # characters shown on each side of the place


class FormulaError(ValueError):
    """A formula is malformed or ambiguous. As a string, it shows the place with a caret."""

    def __init__(self, reason: str, text: str = "", position: int | None = None) -> None:
        super().__init__(reason, text, position)
        self.reason = reason
        self.text = text
        self.position = position

    def __str__(self) -> str:
        if self.position is None:
            return self.reason
        start, end = max(0, self.position - _MARGIN), self.position + _MARGIN
        before = "..." * (start > 0) + _printable(self.text[start : self.position])
        after = _printable(self.text[self.position : end]) + "..." * (end < len(self.text))
        return f"column {self.position + 1}: {self.reason}\n  {before}{after}\n  {' ' * len(before)}^"


def _printable(text: str) -> str:
    """One character for each character, and none that a terminal would obey."""
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


@contextmanager
def as_formula_errors() -> Iterator[None]:
    """Report the checker's objections to a text, and a stack that is too short for it, in one way."""
    try:
        yield
    except CheckError as error:
        raise FormulaError(error.reason) from None
    except RecursionError:
        raise FormulaError("the formula is nested too deeply") from None
