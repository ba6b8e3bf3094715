"""Polynomials that stand in for arbitrary functions."""

from collections.abc import Mapping
from typing import NamedTuple

from zerocert_check.grammar import parse_equation
from zerocert_check.statement import Abbreviation, abbreviation

from .definitions.planning import Plan


class Shape(NamedTuple):
    """A choice of polynomials."""

    spare_degree: int = 2  # beyond the derivatives that the claim takes, so that none of those is constant
    scales: tuple[int, ...] = (1,)  # of the functions, in turn


USUAL = Shape()
OTHER_BRANCHES = tuple(Shape(scales=scales) for scales in ((-1,), (1, -1), (-1, 1), (2,)))


def instances(plan: Plan, shape: Shape = USUAL) -> list[str]:
    """The `instance` field of a certificate."""
    degree, scales = plan.derivatives + shape.spare_degree, shape.scales
    return [
        _instance(name, arity, k, degree, scales[k % len(scales)])
        for k, (name, arity) in enumerate(plan.arbitrary.items())
    ]


def as_abbreviations(plan: Plan) -> Mapping[str, Abbreviation]:
    return dict(filter(None, (abbreviation(*parse_equation(text)) for text in instances(plan))))


def _instance(name: str, arity: int, number: int, degree: int, scale: int) -> str:
    """A polynomial with no special properties. It has the sign of the scale where its variables are positive."""
    variables = ["x"] if arity == 1 else [f"x{k + 1}" for k in range(arity)]
    summands = [str(number + 2)]
    for power in range(1, degree + 1):
        form = " + ".join(f"{k * power + 1}*{v}" if k else v for k, v in enumerate(variables))
        base = form if arity == 1 else f"({form})"
        summands.append(
            f"{base}{f'**{power}' if power > 1 else ''}/{(number + 2) * power + number * power**2 + 1}"
        )
    polynomial = " + ".join(summands)
    return f"{name}({', '.join(variables)}) == {polynomial if scale == 1 else f'{scale}*({polynomial})'}"
