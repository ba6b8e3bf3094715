"""The numerical search for monodromy matrices that no finite group contains."""

import cmath
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import count, islice, pairwise, product
from math import prod
from operator import mul
from typing import Any, NamedTuple

from flint import acb, acb_mat, acb_poly, arb, ctx, fmpq

from .operators import Operator
from .places import Place
from .rational import OutOfReach
from .series import recurrence, solve

FEWEST_TERMS = 24
"""The segments of a loop are short enough for the checker with this many series terms, or more."""
SEARCH_TERMS = (64, 160, 400)
"""Series terms for the search, which takes more if the determinants show that digits were lost."""
LONGEST_LOOP = 3_000
MOST_WORDS = 150
"""Products of the loops that are tried each time a loop is added."""
HIGHEST_SQUARE = 20
HIGHEST_POWER = 30_000


class Element(NamedTuple):
    """A power of a product of loops, which are travelled from left to right."""

    word: tuple[int, ...]
    power: int


def monodromy_step(operator: Operator) -> dict[str, Any] | None:
    """A `trace` or `commutator` step, if one is found. The checker may need more terms than it states."""
    with ctx.workprec(2 * SEARCH_TERMS[0] + 128):
        roots = [
            (root.mid(), place) for place in operator.places[:-1] for root, _ in place.modulus.complex_roots()
        ]
        points, loops, matrices = [root for root, _ in roots], [], []
        for lasso in _lassos([root for root, place in roots if not _is_scalar(place)], points):
            loops.append(lasso)
            matrices.append(_monodromy(operator, lasso, points))
            words = {word: reduce(mul, (matrices[i] for i in reversed(word))) for word in _words(len(loops))}
            if element := _large_trace(words, operator.order):
                return {"rule": "trace", **_fields(operator, loops, {"element": element})}
            if pair := _close_to_scalars(words, operator.order):
                return {
                    "rule": "commutator",
                    **_fields(operator, loops, {"first": pair[0], "second": pair[1]}),
                }
    return None


def _is_scalar(place: Place) -> bool:
    """Whether the local monodromy is, given that there is no logarithm."""
    return all((e - place.rational_exponents[0]).q == 1 for e in place.rational_exponents)


def _fields(operator: Operator, loops: list[list[acb]], elements: dict[str, Element]) -> dict[str, Any]:
    used = sorted({index for element in elements.values() for index in element.word})
    fields = {key: {"word": [used.index(i) for i in e.word], "power": e.power} for key, e in elements.items()}
    coefficients = [acb_poly(a) for a in operator.polynomials]
    paths = (_walk(loops[index], lambda centre: _reach(coefficients, centre)) for index in used)
    vertices = [[[_exact(z.real), _exact(z.imag)] for z in path] for path in paths]
    return {
        "base": vertices[0][0],
        "loops": [path[1:-1] for path in vertices],
        "terms": FEWEST_TERMS,
        **fields,
    }


def _monodromy(operator: Operator, lasso: list[acb], points: list[acb]) -> acb_mat:
    """The matrix of a loop that ends as it began, approximately. Its determinant is a root of unity."""

    def reach(centre: acb) -> arb:
        return min(abs(point - centre).mid() for point in points) * 0.4

    identity = acb_mat([[int(i == j) for i in range(operator.order)] for j in range(operator.order)])
    paths = _walk(lasso[:2], reach), _walk(lasso[1:-1], reach)
    for terms in SEARCH_TERMS:
        with ctx.workprec(2 * terms + 128):
            coefficients = [acb_poly(a) for a in operator.polynomials]
            steps = ([_transition(coefficients, *ends, terms) for ends in pairwise(path)] for path in paths)
            tail, circle = (reduce(mul, reversed(matrices), identity).mid() for matrices in steps)
            matrix = tail.solve(circle * tail, algorithm="approx", nonstop=True).mid()
            if abs(abs(matrix.det()) - 1) < 1e-17:
                return matrix
    raise OutOfReach(f"a monodromy matrix is still inaccurate with {SEARCH_TERMS[-1]} series terms")


def _exact(number: arb) -> str:
    mantissa, exponent = number.mid().man_exp()
    return str(mantissa * fmpq(2) ** int(exponent))


def _words(letters: int) -> Iterator[tuple[int, ...]]:
    """The shortest words that contain the last letter, and the other letters by themselves."""
    yield from ((letter,) for letter in range(letters))
    if letters > 1:
        words = (word for length in count(2) for word in product(range(letters), repeat=length))
        yield from islice((w for w in words if letters - 1 in w and len(set(w)) > 1), MOST_WORDS)


def _large_trace(words: dict[tuple[int, ...], acb_mat], order: int) -> Element | None:
    for squarings in range(HIGHEST_SQUARE):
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


def _lassos(targets: list[acb], points: list[acb]) -> Iterator[list[acb]]:
    """From one base point, a polygon round each target, the nearest first. `points` must be avoided."""
    if not targets:
        return
    circles = [
        (p, min((abs(p - q).mid() for q in points if q is not p), default=arb(2)) * 0.45) for p in targets
    ]
    around = ((p + r * acb(cmath.rect(1.3, 0.3 + k)), r) for p, r in circles for k in range(6))
    base = _rounded(*min(around, key=lambda candidate: _detours(candidate[0], targets, points)))
    for centre, radius in sorted(circles, key=lambda circle: abs(circle[0] - base).mid()):
        offset = (base - centre) / abs(base - centre) * radius
        corners = [_rounded(centre + offset * acb(cmath.rect(1, k * cmath.pi / 3)), radius) for k in range(6)]
        yield [base, *corners, corners[0], base]


def _detours(base: acb, targets: Sequence[acb], points: Sequence[acb]) -> float:
    """How close the rays from the base to the targets come to other singular points: less is better."""
    total = 0.0
    for target in targets:
        for point in (point for point in points if point is not target):
            ratio = complex((point - base) / (target - base))
            total += 1 / (1e-30 + abs(ratio - min(max(ratio.real, 0), 1))) ** 0.5
    return total


def _walk(corners: list[acb], reach: Callable[[acb], arb]) -> list[acb]:
    """Vertices with short binary expansions along a polygon, each within reach of the one before."""
    path = corners[:1]
    for corner in corners[1:]:
        while (length := reach(here := path[-1])) < (distance := abs(corner - here).mid()):
            path.append(_rounded(here + (corner - here) / distance * length * 0.95, length))
            if len(path) > LONGEST_LOOP:
                raise OutOfReach(f"a loop round a singular point takes more than {LONGEST_LOOP} steps")
        if corner != here:
            path.append(corner)
    return path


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
    majorant: acb_poly = sum(size * slow ** (order - j) for j, size in enumerate(sizes))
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
