"""Assertions for test suites. They raise `AssertionError`, so they suit pytest and unittest alike."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from . import api
from .model import Result

_FAILURES = {
    "nonzero": "the identity is false",
    "depends": "the identity holds on one region and fails on another",
    "unknown": "the identity could be neither proved nor refuted",
    "error": "the identity could not be read, or has no meaning",
}


def assert_identity(
    lhs: object,
    rhs: object = None,
    *,
    at: Mapping[Any, object] | None = None,
    where: Iterable[object] = (),
    assume: Iterable[object] = (),
    **options: Any,
) -> Result:
    """Fail unless `lhs == rhs` is proved; the failure of a false one shows its witness.

    Each side is text, a number or a SymPy expression. Without `rhs`, `lhs` is an equation or is claimed to
    be 0. The options are those of `zerocert.prove`. Returns the result, whose `scope` says where it holds.
    """
    __tracebackhide__ = True
    options |= {"at": at, "where": where, "assume": assume}
    if all(isinstance(side, str | int | float | Fraction | None) for side in (lhs, rhs)):
        result = api.prove(lhs if rhs is None else f"{lhs} == {rhs}", **options)
    else:
        from .symbolic.deciding import prove
        from .symbolic.reading import Sides

        result = prove(lhs if rhs is None else Sides(lhs, rhs), **options)
    if result.verdict != "zero":
        raise AssertionError(f"{_FAILURES[result.verdict]}\n{result}")
    return result
