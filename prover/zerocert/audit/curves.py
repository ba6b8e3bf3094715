"""The values to plot for a refuted claim. They may be slow to find, so this runs in a worker."""

from typing import NamedTuple

from zerocert_check.grammar import Name, Syntax, parse, parse_equation
from zerocert_check.statement import Statement

from ..core.proof import Effort
from ..core.refutation import value_at
from ..definitions.planning import plan
from ..formulas import to_text, trees
from ..local import Attempt
from ..model import Claim
from ..numeric import Sides, sample

_STEPS = 50  # on each side of the point
_TERMS = 24  # of a Taylor polynomial


class Curves(NamedTuple):
    abscissae: list[float]
    samples: list[Sides]
    caption: str


def trace(claim: Claim, also: dict[str, str]) -> Curves:
    """Vary one variable around the claim's point, far enough to reach its value in `also`."""
    if not claim.at:
        return Curves(xs := _around(0, 1), sample(claim, "x", xs), "Both sides are constants.")
    variable = max(claim.at, key=lambda name: (name == "x", name in ("z", "t"), name))
    centre = _number(claim.at[variable])
    reach = max(
        1.0, abs(centre.real) / 2, 1.25 * abs(_number(also.get(variable, claim.at[variable])) - centre)
    )
    others = ", ".join(f"{name} = {value}" for name, value in claim.at.items() if name != variable)
    caption = (
        f"Against {'the real part of ' * bool(centre.imag)}{variable}{f', with {others}' * bool(others)}. "
        f"The dotted line is {variable} = {claim.at[variable]}."
    )
    xs = _around(centre.real, reach)
    samples = sample(_lifted(claim, variable, centre.imag) if centre.imag else claim, variable, xs)
    if claim.where and all(None in pair for pair in samples):
        offsets, samples = _taylor(claim, variable)
        xs = [centre.real + offset for offset in offsets]
        caption += f" These are the first {_TERMS} terms of the series there."
    return Curves(xs, samples, caption)


def _number(text: str) -> complex:
    return sample(Claim(claim=text), "x", [0.0])[0][0] or 0j


def _around(centre: float, reach: float) -> list[float]:
    return [centre + reach * step / _STEPS for step in range(-_STEPS, _STEPS + 1)]


def _lifted(claim: Claim, variable: str, height: float) -> Claim:
    """The claim whose real axis is the horizontal line at this height."""
    shifted = parse(f"{variable} + ({height!r})*I")

    def lift(tree: Syntax) -> Syntax:
        if isinstance(tree, Name) and tree.name == "diff" and tree.arguments:
            function, *rest = tree.arguments  # a shift commutes with the derivative
            return trees.call(
                "diff", function, *(trees.symbol(variable) if by == shifted else by for by in rest)
            )
        return shifted if trees.is_symbol(tree, variable) else tree

    sides = (to_text(trees.rewrite(side, lift)) for side in parse_equation(claim.claim))
    return claim.model_copy(update={"claim": " == ".join(sides)})


def _taylor(claim: Claim, variable: str) -> tuple[list[float], list[Sides]]:
    """Defined functions have only their series. The offsets stop where its last terms begin to show."""
    statement = Statement({"claim": claim.claim, "at": claim.at, "where": list(claim.where)})
    proof = Attempt(claim, claim.at, plan(statement), "auto", ()).start("nonzero", Effort())
    expansion = proof.expansion(next(name for name in proof.point if name.name == variable))
    sides, reach = [], 1.0
    for side in proof.statement.claim:
        series = expansion.of(proof.scope.term(side))
        orders = range(series.start, series.start + _TERMS)
        terms = {
            n: complex(value_at(proof.point, series.at(n).term, 128).mid()) for n in orders if series.at(n)
        }
        if terms and min(terms) < orders[-4]:
            first = min(terms)
            tail = (n for n in orders[-4:] if terms.get(n))
            reach = min([reach, *(abs(terms[first] / terms[n] / 1000) ** (1 / (n - first)) for n in tail)])
        sides.append(terms)

    def value(terms: dict[int, complex], offset: float) -> complex | None:
        return sum(c * offset**n for n, c in terms.items()) if offset or min(terms, default=0) >= 0 else None

    offsets = _around(0, reach or 1.0)
    return offsets, [(value(sides[0], offset), value(sides[1], offset)) for offset in offsets]
