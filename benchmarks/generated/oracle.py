"""Whether a claim holds near a point, by mpmath. Python's own parser reads the text, not zerocert's."""

import ast
import operator
import random
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from mpmath import mp

SPARE_DIGITS = 150  # beyond twice those of the largest value on the way
MOST_DIGITS = 20_000
TOLERANCE = 1e-100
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


class _Evaluation:
    def __init__(self) -> None:
        self.largest = mp.one

    def __call__(self, node: ast.expr, point: Mapping[str, Any]) -> Any:
        if isinstance(node, ast.Tuple):
            return [self(item, point) for item in node.elts]
        value = _snapped(self._computed(node, point))
        if not mp.isfinite(value) or mp.mag(value) > 2 * MOST_DIGITS:
            raise OverflowError
        self.largest = max(self.largest, abs(value))
        return value

    def _computed(self, node: ast.expr, point: Mapping[str, Any]) -> Any:
        match node:
            case ast.Constant(int(number)):
                return mp.mpf(number)
            case ast.Name(name):
                return {"I": mp.j, "pi": +mp.pi, **point}[name]
            case ast.UnaryOp(ast.USub(), operand):
                return -self(operand, point)
            case ast.BinOp(left, sign, right):
                return OPERATORS[type(sign)](self(left, point), self(right, point))
            case ast.Call(ast.Name("diff"), [inner, ast.Name(name)]):
                return mp.diff(lambda moved: self(inner, {**point, name: moved}), point[name])
            case ast.Call(ast.Name(name), arguments):
                values = [self(argument, point) for argument in arguments]
                if name == "polylog":
                    values[0] = int(values[0])
                if name in ("tanh", "coth"):  # these hide an exponential
                    self.largest = max(self.largest, abs(mp.cosh(values[0])))
                return getattr(mp, RENAMED.get(name, name))(*values)
        raise TypeError(ast.dump(node))


def _tree(text: str) -> ast.expr:
    return ast.parse(text.strip(), mode="eval").body


def _points(at: Mapping[str, str], generator: random.Random, everywhere: bool) -> Iterator[dict[str, Any]]:
    base, step = {name: _Evaluation()(_tree(text), {}) for name, text in at.items()}, mp.mpf(10) ** -20
    yield {
        name: value + step * (generator.random() + (mp.j * generator.random() if value.imag else 0))
        for name, value in base.items()
    }
    if everywhere:
        yield {name: mp.mpc(generator.uniform(-2, 2), generator.uniform(-2, 2)) for name in base}


def expected(claim: str, at: Mapping[str, str], *, everywhere: bool = False) -> str:
    """`zero` or `nonzero`, from a point just beside `at`, and from an unrelated one too if that is asked for.

    It is `no value` if mpmath fails, or would need too many digits.
    """
    difference, digits = _tree("({}) - ({})".format(*claim.split("=="))), SPARE_DIGITS + 20
    while digits <= MOST_DIGITS:
        with mp.workdps(digits):
            value = _Evaluation()
            gap = None
            with suppress(ArithmeticError, ValueError, mp.NoConvergence):
                gap = max(abs(value(difference, p)) for p in _points(at, random.Random(claim), everywhere))
            needed = SPARE_DIGITS + 2 * int(mp.log10(value.largest))
            if needed <= digits:
                return "no value" if gap is None else "zero" if gap < TOLERANCE else "nonzero"
        digits = needed + 20
    return "no value"
