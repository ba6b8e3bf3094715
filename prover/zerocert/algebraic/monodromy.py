"""The numerical search for monodromy matrices that no finite group contains."""

import cmath
from collections.abc import Iterator, Sequence
from functools import reduce
from itertools import count, islice, pairwise, product
from math import prod
from operator import mul
from typing import Any, NamedTuple

from flint import acb, acb_mat, acb_poly, arb, ctx, fmpq

from .operators import Operator
from .rational import OutOfReach
from .series import recurrence, solve

FEWEST_TERMS = 32
"""The steps of a loop are short enough for the checker with this many series terms, or more."""
LONGEST_LOOP = 3_000
MOST_WORDS = 150
"""Products of the loops that are tried each time a loop is added."""
HIGHEST_SQUARE = 24
HIGHEST_POWER = 60_000


class Element(NamedTuple):
    """A power of a product of loops, which are travelled from left to right."""

    word: tuple[int, ...]
    power: int


def monodromy_step(operator: Operator, terms: int) -> dict[str, Any] | None:
    """A `trace` or `commutator` step, with matrices from this many series terms. The checker may need more."""
    with ctx.workprec(2 * terms + 128):
        coefficients = [acb_poly(a) for a in operator.polynomials]
        loops: list[list[acb]] = []
        matrices: list[acb_mat] = []
        fallback = None
        for loop in _lassos(operator):
            loops.append(loop)
            matrices.append(reduce(mul, [_transition(coefficients, *s, terms) for s in pairwise(loop)][::-1]))
            words = {word: reduce(mul, (matrices[i] for i in reversed(word))) for word in _words(len(loops))}
            if element := _large_trace(words, operator.order, terms):
                return _step("trace", loops, {"element": element})
            if fallback:  # one more loop was tried, as a trace is the plainer proof
                break
            if pair := _close_to_scalars(words, operator.order):
                fallback = _step("commutator", loops, {"first": pair[0], "second": pair[1]})
        return fallback


def _step(rule: str, loops: list[list[acb]], elements: dict[str, Element]) -> dict[str, Any]:
    used = sorted({index for element in elements.values() for index in element.word})
    step = {key: {"word": [used.index(i) for i in e.word], "power": e.power} for key, e in elements.items()}
    # The base point is not repeated at the end of a loop.
    vertices = [[[_exact(z.real), _exact(z.imag)] for z in loops[index][:-1]] for index in used]
    return {"rule": rule, "base": vertices[0][0], "loops": [loop[1:] for loop in vertices], **step}


def _exact(number: arb) -> str:
    mantissa, exponent = number.mid().man_exp()
    return str(mantissa * fmpq(2) ** int(exponent))


def _words(letters: int) -> Iterator[tuple[int, ...]]:
    """The shortest words that contain the last letter, and the other letters by themselves."""
    yield from ((letter,) for letter in range(letters))
    if letters > 1:
        words = (word for length in count(2) for word in product(range(letters), repeat=length))
        yield from islice((w for w in words if letters - 1 in w and len(set(w)) > 1), MOST_WORDS)


def _large_trace(words: dict[tuple[int, ...], acb_mat], order: int, terms: int) -> Element | None:
    for squarings in range(HIGHEST_SQUARE * terms // 64):
        for word, matrix in words.items():
            if abs(matrix.trace()) > order + 0.05:
                return Element(word, 2**squarings)
        words = {word: (matrix * matrix).mid() for word, matrix in words.items()}
    return None


def _close_to_scalars(words: dict[tuple[int, ...], acb_mat], order: int) -> tuple[Element, Element] | None:
    """Two elements that do not commute, although their eigenvalues lie close together."""
    found: list[tuple[Element, acb_mat]] = []
    for word, matrix in islice(words.items(), 40):
        values = eigenvalues = [complex(value) for value in matrix.eig(algorithm="approx")]
        for power in range(1, HIGHEST_POWER):
            if (defect := order - abs(sum(values))) < 0.11:
                if defect < 1e-9 and power > 1:  # scalar: the word has finite order
                    break
                if defect > 1e-9:
                    element, close = Element(word, power), matrix**power
                    for other, known in found:
                        if any(
                            abs(entry.mid()) > 1e-5 for entry in (close * known - known * close).entries()
                        ):
                            return other, element
                    found.append((element, close))
                    break
            values = [value * eigenvalue for value, eigenvalue in zip(values, eigenvalues, strict=True)]
    return None


def _lassos(operator: Operator) -> Iterator[list[acb]]:
    """From one base point, a loop round each singular point that is not apparent, the nearest first."""
    roots = [
        (root.mid(), place) for place in operator.places[:-1] for root, _ in place.modulus.complex_roots()
    ]
    points = [root for root, _ in roots]
    radii = [min((abs(p - q).mid() for q in points if q is not p), default=arb(2)) * 0.45 for p in points]
    targets = [(p, radius) for (p, place), radius in zip(roots, radii, strict=True) if not place.is_apparent]
    if not targets:
        return
    around = ((p + r * acb(cmath.rect(1.1, 0.3 + k)), r) for p, r in targets for k in range(6))
    base, radius = min(around, key=lambda candidate: _detours(candidate[0], [p for p, _ in targets], points))
    base = _rounded(base, radius)
    coefficients = [acb_poly(a) for a in operator.polynomials]
    for centre, radius in sorted(targets, key=lambda target: abs(target[0] - base).mid()):
        offset = (base - centre) / abs(base - centre) * radius
        corners = [(centre + offset * acb(cmath.rect(1, k * cmath.pi / 3))).mid() for k in range(7)]
        yield _walk(coefficients, base, corners)


def _detours(base: acb, targets: Sequence[acb], points: Sequence[acb]) -> float:
    """How close the rays from the base to the targets come to other singular points: less is better."""
    total = 0.0
    for target in targets:
        for point in (point for point in points if point is not target):
            ratio = complex((point - base) / (target - base))
            total += 1 / (1e-30 + abs(ratio - min(max(ratio.real, 0), 1))) ** 0.5
    return total


def _walk(coefficients: list[acb_poly], base: acb, corners: list[acb]) -> list[acb]:
    """Vertices with short binary expansions that follow a closed polygon in steps the checker accepts."""
    path = [base]
    for corner in (*corners, base):
        while True:
            here, reach = path[-1], _reach(coefficients, path[-1])
            distance = abs(corner - here).mid()
            if distance <= reach:
                break
            path.append(_rounded(here + (corner - here) / distance * reach * 0.95, reach))
            if len(path) > LONGEST_LOOP:
                raise OutOfReach(f"a loop round a singular point takes more than {LONGEST_LOOP} steps")
    return [*path, base]


def _rounded(point: acb, scale: arb) -> acb:
    """A nearby point on a binary grid that is 32 times finer than the scale, or more."""
    mantissa, exponent = scale.mid().man_exp()
    unit = arb(2) ** (int(exponent) + mantissa.bit_length() - 6)
    return acb(*(((part / unit).mid() + 0.5).mid().floor() * unit for part in (point.real, point.imag)))


def _reach(coefficients: list[acb_poly], centre: acb) -> arb:
    """A length of step from this centre at which the checker's majorant converges, with a margin."""
    order = len(coefficients) - 1
    sizes = [acb_poly([abs(c) for c in a(acb_poly([centre, 1])).coeffs()]) for a in coefficients]
    slow = acb_poly([0, arb(1) / FEWEST_TERMS])
    majorant = sum(size * slow ** (order - j) for j, size in enumerate(sizes))
    reach = min(
        (abs(majorant[0] / c) ** (arb(1) / k)).mid() for k, c in enumerate(majorant.coeffs()) if k and c != 0
    )
    while not (majorant(reach) / majorant[0]).real < 1.9:
        reach = (reach * 0.9).mid()
    return reach / 2


def _transition(coefficients: list[acb_poly], start: acb, end: acb, terms: int) -> acb_mat:
    """The matrix that carries y, y', … from one point to the next, approximately."""
    order, step = len(coefficients) - 1, end - start
    scaled = [a(acb_poly([start, step])) * step ** (order - j) for j, a in enumerate(coefficients)]
    rows = recurrence(scaled, acb_poly([0, 1]))
    columns = []
    for i in range(order):
        series, column = acb_poly(solve(rows, i, terms + order)) * (step**i / prod(range(1, i + 1))), []
        for j in range(order):
            column.append((series(1) / step**j).mid())
            series = series.derivative()
        columns.append(column)
    return acb_mat(columns).transpose()
