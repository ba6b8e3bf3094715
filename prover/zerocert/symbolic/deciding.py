"""Verdicts on SymPy objects that hold for what their assumptions allow."""

import math
from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import product
from typing import Any

import sympy

from zerocert import api
from zerocert.formulas import FormulaError
from zerocert.model import SCOPE_OF_CONSTANTS, Result

from . import assumptions
from .reading import Writer

_EVERYWHERE = (SCOPE_OF_CONSTANTS, "wherever both sides are defined")
_MOST_CASES = 9
_MOST_SAMPLES = 4


def prove(
    claim: object,
    *,
    at: Mapping[Any, object] | None = None,
    where: Iterable[object] = (),
    assume: Iterable[object] = (),
    **options: Any,
) -> Result:
    """As `zerocert.prove`, and for symbols with any assumptions, such as `integer=True`.

    A proof for all values within a symbol's bound covers it. A refutation may not, and becomes `unknown`.
    """
    writer = Writer()
    try:
        parts = writer.parts(claim, at or {}, where, assume)
    except FormulaError as error:
        return Result(verdict="error", reason=str(error))
    result = api.prove(parts.claim, at=parts.at, where=parts.where, assume=parts.assume, **options)
    notes = parts.notes + result.notes
    if result.verdict in ("nonzero", "depends") and (thin := ", ".join(writer.thin(parts.at))):
        reason = f"the claim fails without the assumptions on {thin}, and a proof cannot use them"
        return Result(
            verdict="unknown", claim=result.claim, reason=reason, notes=notes, seconds=result.seconds
        )
    return result.model_copy(update={"notes": notes})


def is_zero(expression: object, *, timeout: float | None = 10.0) -> bool | None:
    """Whether the expression is identically zero, for use as SymPy's `iszerofunc` too.

    True: it is zero wherever it is defined, for all values that its symbols' assumptions allow.
    False: it is not. Like a good pivot, it may still be zero at some values, as `x` is at 0.
    None: neither is proved, or it is zero on one region and not on another.

    `timeout` is for each proof that is tried.
    """
    if isinstance(expression, sympy.Rational | int) and not isinstance(expression, bool):
        return bool(expression == 0)
    if isinstance(expression, sympy.Basic):
        return _is_zero(expression, timeout)
    result = api.prove(expression, timeout=timeout)
    return False if result.verdict == "nonzero" else _covers(result, {}) or None


@lru_cache(maxsize=1024)  # elimination asks about one entry many times
def _is_zero(expression: Any, timeout: float | None) -> bool | None:
    def attempt(values: Mapping[Any, Any], signs: Mapping[Any, str]) -> tuple[bool | None, Result]:
        """The answer with these values put in, and with these symbols `>` or `<` than 0."""
        writer = Writer(values)
        bounds = [sympy.Rel(symbol, 0, sign, evaluate=False) for symbol, sign in signs.items()]
        parts = writer.parts(expression, {}, (), bounds)
        if not writer.exact:
            raise FormulaError("the text would not mean just what the expression does")
        result = api.prove(parts.claim, assume=parts.assume, timeout=timeout)
        if result.verdict == "nonzero" and not writer.thin({}):
            return False, result
        ranges = {name: signs.get(symbol) or _range(symbol) for symbol, name in writer.symbols().items()}
        return _covers(result, ranges) or None, result

    try:
        answer, result = attempt({}, {})
        symbols = sorted(expression.free_symbols, key=sympy.default_sort_key)
        if answer is not None or (result.verdict == "unknown" and "limit" in (result.reason or "")):
            return answer
        if result.verdict in ("nonzero", "depends"):
            thin = [symbol for symbol in symbols if assumptions.is_thin(symbol)]
            return False if any(attempt(values, {})[0] is False for values in _instances(thin)) else None
        cases = _cases_by_sign(symbols)
        return True if cases and all(attempt(*case)[0] for case in cases) else None
    except FormulaError:
        return None


def _range(symbol: Any) -> str:
    if symbol.is_extended_positive or symbol.is_extended_negative:
        return ">" if symbol.is_extended_positive else "<"
    return "real" if symbol.is_extended_real else "complex"


def _covers(result: Result, ranges: Mapping[str, str]) -> bool:
    """Whether zero is proved on the whole range of each variable: `complex`, `real`, or `>` or `<` than 0.

    A theorem's region is open, and may be narrower than the bounds that were asked for. So its words are
    compared with those that each range needs, and a scope in any other words covers nothing.
    """
    if result.verdict != "zero" or result.scope is None:
        return False
    if result.scope in _EVERYWHERE:
        return True
    clauses = result.scope.removeprefix("for ").split(", ")
    return len(clauses) == len(ranges) and all(
        kind != "complex" and (f"all real {name}" in clauses or f"{name} {kind} 0" in clauses)
        for name, kind in ranges.items()
    )


def _instances(symbols: list[Any]) -> list[dict[Any, Any]]:
    """A few ways to give these symbols values that their assumptions allow."""
    samples = [assumptions.samples(symbol) for symbol in symbols]
    if not symbols or not all(samples):
        return []
    choices = (
        tuple(values[(turn + place) % len(values)] for place, values in enumerate(samples))
        for turn in range(_MOST_SAMPLES)
    )
    return [dict(zip(symbols, choice, strict=True)) for choice in dict.fromkeys(choices)]


def _cases_by_sign(symbols: list[Any]) -> list[tuple[dict[Any, Any], dict[Any, str]]]:
    """Values and signs that together cover all that the real symbols can be.

    No proof passes the branch point of `Abs(x)` or `sqrt(x)`, but one can be made on each side and at it.
    """
    real = [symbol for symbol in symbols if _range(symbol) == "real"]
    signs = [
        ("=", ">")
        if symbol.is_extended_nonnegative
        else ("=", "<")
        if symbol.is_extended_nonpositive
        else "=><"
        for symbol in real
    ]
    if not real or math.prod(map(len, signs)) > _MOST_CASES:
        return []
    cases = []
    for choice in product(*signs):
        chosen = dict(zip(real, choice, strict=True))
        zeros = {symbol: sympy.S.Zero for symbol, sign in chosen.items() if sign == "="}
        cases.append((zeros, {symbol: sign for symbol, sign in chosen.items() if sign != "="}))
    return cases
