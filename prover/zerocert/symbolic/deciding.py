"""Verdicts on SymPy objects that hold for what their assumptions allow."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from itertools import product
from typing import Any

import sympy

from zerocert import api
from zerocert.formulas import FormulaError
from zerocert.model import Result

from . import assumptions
from .reading import Writer

_EVERYWHERE = ("", "wherever both sides are defined")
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
    return False if result.verdict == "nonzero" else _is_proved(result, all_bounded=False) or None


@lru_cache(maxsize=1024)  # elimination asks about one entry many times
def _is_zero(expression: Any, timeout: float | None) -> bool | None:
    def attempt(values: Mapping[Any, Any], bounds: Iterable[Any] = ()) -> tuple[bool | None, Result]:
        """The answer for the expression with these values put in, and within these bounds."""
        writer = Writer(values)
        parts = writer.parts(expression, {}, (), bounds)
        if not writer.exact:
            raise FormulaError("the text would not mean just what the expression does")
        result = api.prove(parts.claim, assume=parts.assume, timeout=timeout)
        if result.verdict == "nonzero" and not writer.thin({}):
            return False, result
        all_bounded = all(symbol.is_extended_real for symbol in writer.symbols())
        return _is_proved(result, all_bounded=all_bounded) or None, result

    try:
        answer, result = attempt({})
        symbols = sorted(expression.free_symbols, key=sympy.default_sort_key)
        if answer is not None or (result.verdict == "unknown" and "limit" in (result.reason or "")):
            return answer
        if result.verdict in ("nonzero", "depends"):
            thin = [symbol for symbol in symbols if assumptions.is_thin(symbol)]
            return False if any(attempt(values)[0] is False for values in _instances(thin)) else None
        if any(symbol.is_extended_real for symbol in symbols):
            # Bounds on some symbols can narrow the scope of what holds for all complex values.
            unbounded = api.prove(Writer().text(expression, "claim"), timeout=timeout)
            if _is_proved(unbounded, all_bounded=False):
                return True
        cases = _cases_by_sign(symbols)
        return True if cases and all(attempt(*case)[0] for case in cases) else None
    except FormulaError:
        return None


def _is_proved(result: Result, *, all_bounded: bool) -> bool:
    """Whether a proof covers all values. One for a region says nothing of a symbol that need not be real."""
    scope = result.scope or ""
    whole_region = scope.startswith("for ") and "near" not in scope and "formal" not in scope
    return result.verdict == "zero" and (scope in _EVERYWHERE or (all_bounded and whole_region))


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


def _cases_by_sign(symbols: list[Any]) -> list[tuple[dict[Any, Any], list[Any]]]:
    """Values and bounds that together cover all that real symbols can be.

    A proof does not pass the branch point of `Abs(x)` or `sqrt(x)`, but it can be made on each side and at it.
    """
    real = [symbol for symbol in symbols if symbol.is_extended_real and symbol.is_zero is None]
    signs = [
        [0, *[1] * (not symbol.is_extended_nonpositive), *[-1] * (not symbol.is_extended_nonnegative)]
        for symbol in real
    ]
    if not real or sympy.prod(map(len, signs)) > _MOST_CASES:
        return []
    cases = []
    for choice in product(*signs):
        chosen = list(zip(real, choice, strict=True))
        bounds = [
            sympy.Rel(symbol, 0, ">" if sign > 0 else "<", evaluate=False) for symbol, sign in chosen if sign
        ]
        cases.append(({symbol: sympy.S.Zero for symbol, sign in chosen if not sign}, bounds))
    return cases
