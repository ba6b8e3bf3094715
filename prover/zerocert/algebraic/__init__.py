"""Are all solutions of a linear differential equation algebraic? The question of Singer (1979)."""

from .decision import decide
from .explanation import explain
from .operators import Operator
from .places import Place
from .rational import OutOfReach, RationalFunction
from .reading import EquationError

__all__ = ["EquationError", "Operator", "OutOfReach", "Place", "RationalFunction", "decide", "explain"]
