"""The functions and constants of the grammar. Everything in this package is taken on trust."""

from ..terms import Term
from .builtin import TABLE
from .elementary import PI, E, I

CONSTANTS: dict[str, Term] = {"I": I, "pi": PI, "E": E}
FUNCTION_NAMES = frozenset({name for name, _ in TABLE} | {"hyper", "diff"})

__all__ = ["CONSTANTS", "FUNCTION_NAMES", "TABLE"]
