"""What a SymPy symbol's assumptions say about the values that it takes."""

from typing import Any

import sympy

_SAMPLES = (
    *map(sympy.Integer, (1, 2, 3, 4, -1, -2, 0)),
    *(
        sign * value
        for value in (sympy.Rational(1, 3), sympy.I, sympy.sqrt(2), sympy.pi / 7)
        for sign in (1, -1)
    ),
)
_THIN = ("rational", "algebraic", "imaginary", "zero")


def bound(symbol: Any, name: str) -> str | None:
    """The narrowest bound that holds all the symbol's values, or None if they need not be real."""
    if not symbol.is_extended_real:
        return None
    if symbol.is_extended_nonnegative:
        return f"{name} > 0" if symbol.is_zero is False else f"{name} >= 0"
    if symbol.is_extended_nonpositive:
        return f"{name} < 0" if symbol.is_zero is False else f"{name} <= 0"
    return f"-oo < {name} < oo"


def is_thin(symbol: Any) -> bool:
    """Whether a point within the symbol's bound may have no value of the symbol near it.

    A claim that fails there may still hold for all its values, as sin(pi*n) == 0 does for integers.
    """
    return any(getattr(symbol, f"is_{kind}") for kind in _THIN) or symbol.is_extended_real is False


def violation(symbol: Any, value: Any) -> str | None:
    """An assumption on the symbol that the value is known to break."""
    facts = sorted(symbol.assumptions0.items(), key=lambda fact: (not fact[1], len(fact[0]), fact[0]))
    for fact, assumed in facts:
        if getattr(value, f"is_{fact}", None) is (not assumed):
            return f"{fact}={assumed}"
    return None


def samples(symbol: Any) -> list[Any]:
    """Some values that surely meet all the symbol's assumptions."""
    facts = symbol.assumptions0.items()
    return [v for v in _SAMPLES if all(getattr(v, f"is_{fact}", None) is assumed for fact, assumed in facts)]
