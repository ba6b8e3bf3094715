"""Both sides of a refuted claim, and their difference, as SVG. A plot illustrates; it proves nothing."""

import cmath
import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..model import Claim

Sample = tuple[complex | None, complex | None]
Curve = list[float | None]

_NOISE = 1e-13  # what is smaller, relative to the values, is rounding
LEFT, RIGHT, TOP, BOTTOM = 58, 390, 8, 168  # the frame, in a picture of 400 by 190


class Panel(NamedTuple):
    """One chart, in the coordinates of its picture."""

    title: str
    paths: dict[str, str]
    """SVG path data, by CSS class."""
    across: list[tuple[float, str]]
    up: list[tuple[float, str]]
    mark: float


class Plot(NamedTuple):
    panels: list[Panel]
    caption: str


def plot_claim(claim: Claim, also: dict[str, str]) -> Plot | None:
    from .curves import trace  # it loads the prover, which only a worker needs

    return draw(*trace(claim, also))


def draw(abscissae: Sequence[float], samples: Sequence[Sample], caption: str) -> Plot | None:
    """The plot of samples that are evenly spaced around the claim's point, or None if there are too few."""
    left, right = ([_finite(pair[side]) for pair in samples] for side in (0, 1))
    middle = len(samples) // 2
    # Far from a real point the sides may turn complex. That is left out, as outside their real domain.
    is_complex = any(z and not _is_real(z) for side in (left, right) for z in side[middle - 1 : middle + 2])
    if not is_complex:
        left, right = ([z if z is not None and _is_real(z) else None for z in side] for side in (left, right))
    gaps = [_gap(a, b) for a, b in zip(left, right, strict=True)]
    if sum(gap is not None for gap in gaps) < 2:
        return None

    def panel(title: str, part: Callable[[complex], float], **curves: list[complex | None]) -> Panel:
        parts = {name: [None if z is None else part(z) for z in curve] for name, curve in curves.items()}
        return _panel(title, abscissae, parts)

    panels = [panel("Real parts" if is_complex else "Both sides", lambda z: z.real, left=left, right=right)]
    if is_complex:
        panels.append(panel("Imaginary parts", lambda z: z.imag, left=left, right=right))
    if not any(gaps):
        caption += " The difference is too small to show."
    elif is_complex:
        panels.append(panel("|left − right|", abs, gap=gaps))
    else:
        panels.append(panel("Left − right", lambda z: z.real, gap=gaps))
    return Plot(panels, caption)


def _finite(z: complex | None) -> complex | None:
    return z if z is not None and cmath.isfinite(z) and max(abs(z.real), abs(z.imag)) < 1e300 else None


def _is_real(z: complex) -> bool:
    return abs(z.imag) <= _NOISE * abs(z) + 1e-30


def _gap(a: complex | None, b: complex | None) -> complex | None:
    if a is None or b is None:
        return None
    return a - b if abs(a - b) > _NOISE * abs(a) + 1e-30 else 0


def _panel(title: str, abscissae: Sequence[float], curves: dict[str, Curve]) -> Panel:
    low, high = _window(sorted(y for curve in curves.values() for y in curve if y is not None))
    first, last = abscissae[0], abscissae[-1]

    def across(x: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * (x - first) / (last - first), 1)

    def up(y: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * min(20, max(-20, (y - low) / (high - low))), 1)

    def path(curve: Curve) -> Iterator[str]:
        for x, y, before in zip(abscissae, curve, [None, *curve], strict=False):
            if y is not None:
                # A leap across the whole picture is a pole or a cut, and is not joined up.
                joined = before is not None and abs(y - before) < high - low
                yield f"{'L' if joined else 'M'}{across(x):g} {up(y):g}"

    return Panel(
        title,
        {name: "".join(path(curve)) for name, curve in curves.items()},
        [(across(x), label) for x, label in _ticks(first, last)],
        [(up(y), label) for y, label in _ticks(low, high)],
        across(abscissae[len(abscissae) // 2]),
    )


def _window(ordered: Sequence[float]) -> tuple[float, float]:
    """The range to show of sorted values: all of them, unless a pole would flatten the rest."""
    low, high = ordered[len(ordered) // 10], ordered[-1 - len(ordered) // 10]
    reach = 2 * (high - low) or math.inf
    low, high = max(ordered[0], low - reach), min(ordered[-1], high + reach)
    size = max(abs(low), abs(high))
    margin = (high - low) / 16 if high - low > 1e-6 * size + 1e-290 else max(size / 2, 1e-290) if size else 1
    return low - margin, high + margin


def _ticks(low: float, high: float) -> list[tuple[float, str]]:
    """Up to five round values, with their labels."""
    unit = 10.0 ** math.floor(math.log10((high - low) / 5))
    step = next(unit * factor for factor in (1, 2, 5, 10, 20) if unit * factor * 5 > high - low)
    multiples = range(math.ceil(low / step), math.floor(high / step) + 1)
    return [(n * step, f"{n * step:.8g}".replace("-", "−")) for n in multiples]
