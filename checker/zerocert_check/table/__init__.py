"""The functions and constants of the grammar. Everything in this package is taken on trust."""

from ..terms import Term
from . import bessel, elliptic, integrals, lambert, orthogonal  # noqa: F401 (each enters its rows)
from .builtin import TABLE
from .elementary import PI, E, I
from .gamma import EULER_GAMMA

CONSTANTS: dict[str, Term] = {"I": I, "pi": PI, "E": E, "EulerGamma": EULER_GAMMA}
FUNCTION_NAMES = frozenset({name for name, _ in TABLE} | {"hyper", "diff"})

__all__ = ["CONSTANTS", "FUNCTION_NAMES", "TABLE"]
