"""Formulas as people write them: read into the checker's grammar, and typeset from it.

Importing this package loads neither SymPy nor pydantic. No text is ever evaluated.
"""

from typing import Any

from .errors import FormulaError
from .reading import SYNTAXES, Reading, read, read_claim
from .text import to_text
from .typeset import to_latex, to_mathml

__all__ = [
    "SYNTAXES",
    "FormulaError",
    "Reading",
    "read",
    "read_claim",
    "to_latex",
    "to_mathml",
    "to_sympy",
    "to_text",
]


def to_sympy(text: str) -> Any:
    """The SymPy expression or relation for a text in the checker's grammar, built unevaluated."""
    from zerocert.symbolic.building import build

    return build(text)
