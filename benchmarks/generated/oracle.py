"""Whether a claim holds near a point, by mpmath. Python's own parser reads the text, not zerocert's."""

import ast
import operator
import random
from collections.abc import Callable, Mapping
from typing import Any

from mpmath import mp

DIGITS = 150
RENAMED = {"LambertW": "lambertw", "Ci": "ci", "Si": "si", "Chi": "chi", "Shi": "shi", "Ei": "ei"}
RENAMED |= {"uppergamma": "gammainc"}
OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


def _snapped(value: Any) -> Any:
    """Rounding must not push a number off an axis, where the cuts are."""
    noise = abs(value) * mp.mpf(10) ** (20 - mp.dps)
    if abs(value.imag) <= noise:
        return value.real
    return mp.mpc(0, value.imag) if abs(value.real) <= noise else value


def _value(node: ast.expr, point: Mapping[str, Any]) -> Any:
    match node:
        case ast.Constant(int(number)):
            return mp.mpf(number)
        case ast.Name(name):
            return {"I": mp.j, "pi": +mp.pi, **point}[name]
        case ast.Tuple(items):
            return [_value(item, point) for item in items]
        case ast.UnaryOp(ast.USub(), operand):
            return -_value(operand, point)
        case ast.BinOp(left, sign, right):
            return _snapped(OPERATORS[type(sign)](_value(left, point), _value(right, point)))
        case ast.Call(ast.Name("diff"), [inner, ast.Name(name)]):
            return _snapped(mp.diff(lambda moved: _value(inner, {**point, name: moved}), point[name]))
        case ast.Call(ast.Name(name), arguments):
            values = [_value(argument, point) for argument in arguments]
            if name == "polylog":
                values[0] = int(values[0])
            return _snapped(getattr(mp, RENAMED.get(name, name))(*values))
    raise TypeError(ast.dump(node))


def _tree(text: str) -> ast.expr:
    return ast.parse(text.strip(), mode="eval").body


def expected(claim: str, at: Mapping[str, str], *, everywhere: bool = False) -> str:
    """`zero`, `nonzero` or `undefined`, from a point just beside `at`; and from a far one too, if asked."""
    generator, sides = random.Random(claim), [_tree(side) for side in claim.split("==")]
    with mp.workdps(DIGITS):
        base = {name: _value(_tree(text), {}) for name, text in at.items()}
        step = mp.mpf(10) ** -20
        points = [
            {
                name: value + step * (generator.random() + (mp.j * generator.random() if value.imag else 0))
                for name, value in base.items()
            }
        ]
        if everywhere:
            points.append({name: mp.mpc(generator.uniform(-3, 3), generator.uniform(-3, 3)) for name in base})
        try:
            pairs = [[_value(side, point) for side in sides] for point in points]
        except (ArithmeticError, ValueError, mp.NoConvergence):
            return "undefined"
        if not all(mp.isfinite(value) for pair in pairs for value in pair):
            return "undefined"
        tolerance = mp.mpf(10) ** (50 - DIGITS)
        agree = all(abs(left - right) <= tolerance * (1 + abs(left) + abs(right)) for left, right in pairs)
        return "zero" if agree else "nonzero"
