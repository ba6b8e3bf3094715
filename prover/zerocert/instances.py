"""Polynomials that stand in for arbitrary functions."""

from collections.abc import Mapping

from zerocert_check.grammar import parse_equation
from zerocert_check.statement import Abbreviation, abbreviation


def instances(arbitrary: Mapping[str, int], degree: int = 3) -> list[str]:
    """The `instance` field of a certificate, for functions with these numbers of arguments."""
    return [_instance(name, arity, k, degree) for k, (name, arity) in enumerate(arbitrary.items())]


def as_abbreviations(arbitrary: Mapping[str, int]) -> dict[str, Abbreviation]:
    return dict(filter(None, (abbreviation(*parse_equation(text)) for text in instances(arbitrary))))


def _instance(name: str, arity: int, number: int, degree: int) -> str:
    """A polynomial with no special properties, positive where its variables are."""
    variables = ["x"] if arity == 1 else [f"x{k + 1}" for k in range(arity)]
    summands = [str(number + 2)]
    for power in range(1, degree + 1):
        form = " + ".join(f"{k * power + 1}*{v}" if k else v for k, v in enumerate(variables))
        base = form if arity == 1 else f"({form})"
        summands.append(
            f"{base}{f'**{power}' if power > 1 else ''}/{(number + 2) * power + number * power**2 + 1}"
        )
    return f"{name}({', '.join(variables)}) == {' + '.join(summands)}"
