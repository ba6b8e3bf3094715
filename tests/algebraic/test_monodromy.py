"""The rules that enclose monodromy: words, thresholds, the bound on the tail, and forgeries for finite groups."""

from collections import Counter
from fractions import Fraction
from functools import reduce
from itertools import product
from math import perm

import mpmath as mp
import pytest
import sympy

from zerocert_check import Rejected, check
from zerocert_check.algebraic import monodromy, reading
from zerocert_check.algebraic.monodromy import Disc, Monodromy

UNIT = 2**66  # for one term
ULP = Fraction(1, UNIT)
SHEARS = [[[1, 1], [0, 1]], [[1, 0], [2, 1]]]


def with_loops(*matrices, radius=0):
    """A group whose loops have these real matrices."""
    operator = reading.operator("y" + "'" * len(matrices[0]))
    group = Monodromy(operator, {"terms": 1, "base": ["0", "0"]})
    group.loops = [[[Disc(int(a * UNIT), 0, radius) for a in row] for row in matrix] for matrix in matrices]
    return group


def element(*word, power=1):
    return {"word": list(word), "power": power}


@pytest.mark.parametrize("power", [1, 2, 3, 4, 6, 11])
def test_an_element_is_a_power_of_loops_travelled_from_left_to_right(power):
    for word in ([0], [1], [0, 1], [1, 0], [0, 0, 1], [0, 1, 1, 0, 1]):
        expected = reduce(lambda done, i: sympy.Matrix(SHEARS[i]) * done, word, sympy.eye(2)) ** power
        found = with_loops(*SHEARS).element(element(*word, power=power))
        assert [[Fraction(disc.real, UNIT) for disc in row] for row in found] == expected.tolist()


@pytest.mark.parametrize("word", [[], [2], [-1], [0, 2], [-1, 1]])
def test_each_letter_of_a_word_is_a_loop(word):
    with pytest.raises(Rejected, match="a word must list indices of loops"):
        with_loops(*SHEARS).element(element(*word))


@pytest.mark.parametrize("power", [0, -1, -2])
def test_a_power_is_positive(power):
    with pytest.raises(Rejected, match="the power must be positive"):
        with_loops(*SHEARS).element(element(0, power=power))


@pytest.fixture
def verdict(monkeypatch):
    """Why a rule refuses the given matrices, or "accepted"."""

    def apply(rule, *matrices, radius=0):
        group = with_loops(*matrices, radius=radius)
        monkeypatch.setattr(monodromy, "Monodromy", lambda *_: group)
        try:
            rule([], {"element": element(0), "first": element(0), "second": element(1)})
        except Rejected as error:
            return str(error)
        return "accepted"

    return apply


def sheared(order, trace, corner):
    """A matrix of this trace, with 1 in the corner above the diagonal (0) or below it (-1)."""
    matrix = [[Fraction(i == j) for j in range(order)] for i in range(order)]
    matrix[0][0] += trace - order
    matrix[corner][~corner] = 1
    return matrix


@pytest.mark.parametrize(("order", "sign", "radius"), list(product([2, 3], [1, -1], [0, 5])))
def test_the_thresholds_are_strict_and_allow_for_the_radii(verdict, order, sign, radius):
    def of(trace, corner=0):
        return sheared(order, sign * (trace + order * radius * ULP), corner)

    assert verdict(monodromy.trace, of(order + ULP), radius=radius) == "accepted"
    assert "at most n" in verdict(monodromy.trace, of(order), radius=radius)
    first, second = order - Fraction(1, 8), order - 1
    assert verdict(monodromy.commutator, of(first + ULP), of(second + ULP, -1), radius=radius) == "accepted"
    assert "first element" in verdict(monodromy.commutator, of(first), of(second + ULP, -1), radius=radius)
    assert "second element" in verdict(monodromy.commutator, of(first + ULP), of(second, -1), radius=radius)


def test_one_entry_of_the_commutator_must_exclude_zero(verdict):
    # The only entry that is not 0 is the gap. Each of the two products is rounded, with a radius of 3 units.
    def with_gap(units):
        return verdict(monodromy.commutator, [[1 + units * ULP, 0], [0, 1]], SHEARS[0])

    assert with_gap(7) == with_gap(-7) == "accepted"
    assert with_gap(6) == with_gap(0) == "the elements may commute"


def test_rounding_and_moduli_are_as_specified():
    assert Disc(17, -9, 11).over(Disc(4)) == Disc(4, -3, 5)
    assert Disc(3, -4, 2).times(Disc(-5, -12, 7)) == Disc(-63, -16, (7 + 2) * 7 + 17 * 2)
    assert (Disc(3, 5, 2).least(), Disc(3, 5, 2).most(), Disc(0).most()) == (3, 8, 0)


@pytest.mark.parametrize("length", [4, 9])
def test_the_tail_is_as_specified_and_holds_the_worst_series(length):
    group, weights, slack = with_loops(sympy.eye(3).tolist()), Counter({1: 5, 3: 2, 12: 1}), 3
    series = [Disc((-1) ** k * 7**20 // 3**k, 0, k) for k in range(length)]
    sizes = [2**k * (abs(c.real) + c.radius + 1) for k, c in enumerate(series)]
    bound = (5 * sizes[-1] + 2 * sizes[-3] + sizes[0]) // slack + 1
    for j, disc in enumerate(group.derivatives(series, weights, slack)):
        assert disc[:2] == (sum(perm(k, j) * c.real for k, c in enumerate(series)), 0)
        tail = disc.radius - sum(perm(k, j) * c.radius for k, c in enumerate(series))
        assert 0 < tail - Fraction(bound * perm(length, j), 2 ** (length - j - 1)) <= 1
        assert tail >= sum(Fraction(bound * perm(k, j), 2**k) for k in range(length, 200))


def segment(equation, terms, start, end):
    group = Monodromy(reading.operator(equation), {"terms": terms, "base": ["0", "0"]})
    return group.unit, group.transition(*(tuple(map(Fraction, vertex)) for vertex in (start, end)))


@pytest.mark.parametrize(
    ("equation", "terms", "reach"),
    [
        ("(1 - x)*y'", 5, Fraction(1, 2)),  # 1 = 2δ
        ("(1 - x**3)*y''", 3, Fraction(1, 2)),  # 1 = (2δ)³
        ("y' - y", 3, Fraction(3, 2)),  # T = 2δ
        ("y''' - y", 3, Fraction(3, 2)),  # T³ = (2δ)³
        ("y''' - 5*y''", 3, Fraction(3, 10)),  # T³ = 5·T²·2δ
        ("y'' - 3*x*y'", 3, Fraction(1, 2)),  # T² = 3·T·(2δ)²
        ("y'' - 2*y' - 3*y", 3, Fraction(1, 2)),  # T² = 2·T·2δ + 3·(2δ)²
    ],
)
def test_a_segment_ends_where_the_slack_does(equation, terms, reach):
    assert segment(equation, terms, (0, 0), (reach - Fraction(1, 10**6), 0))
    for end in [(reach, 0), (0, -reach), (reach * 3 / 5, reach * 4 / 5)]:
        with pytest.raises(Rejected, match="too long"):
            segment(equation, terms, (0, 0), end)


def test_a_slack_of_one_is_enough_and_a_slack_of_zero_is_not():
    # For y = exp(x/a) and δ = 1, the slack is a·T less twice the upper bound 2 for |-1|.
    assert segment("5*y' - y", 1, (0, 0), (1, 0))
    with pytest.raises(Rejected, match="too long"):
        segment("4*y' - y", 1, (0, 0), (1, 0))


def test_the_weights_are_gathered_by_distance(monkeypatch):
    seen, derivatives = [], Monodromy.derivatives
    monkeypatch.setattr(Monodromy, "derivatives", lambda *args: seen.append(args[2:]) or derivatives(*args))
    segment("(1000 + x)*y'' + (2 + 3*x)*y' + (4 + 5*x)*y", 10, (0, 0), (1, 0))
    # The upper bound for each coefficient is 1 more than it.
    weights = {1: (2 * 10**2 + 3 * 10) * 2, 2: (4 * 10 + 5) * 2**2, 3: 6 * 2**3}
    assert seen == [(weights, 1000 * 10**2 - sum(weights.values()))] * 2


def test_no_segment_starts_at_a_singular_point():
    with pytest.raises(Rejected, match="singular point"):
        segment("(x**2 + 1)*y'", 20, (0, 1), (Fraction(1, 1000), 1))


def test_a_complex_segment_of_order_four_holds_the_wronskian_quotient():
    # The solutions are the powers of x with the exponents 0, 1, 2 and 1/2.
    start, end = (1, Fraction(1, 3)), (Fraction(8, 7), Fraction(1, 5))
    unit, matrix = segment("2*x*y'''' + 5*y'''", 40, start, end)
    with mp.workdps(70):

        def wronskian(vertex):
            z = mp.mpc(*(mp.mpf(part.numerator) / part.denominator for part in vertex))
            return mp.matrix([[mp.ff(e, j) * z ** (e - j) for e in (0, 1, 2, 0.5)] for j in range(4)])

        expected = wronskian(end) * wronskian(start) ** -1
        for i, j in product(range(4), repeat=2):
            real, imaginary, radius = matrix[i][j]
            assert abs(expected[i, j] * unit - mp.mpc(real, imaginary)) <= radius < unit / 10**18


def gauss(*differences):
    """The hypergeometric equation with these differences of exponents at 0, 1 and infinity."""
    at_0, at_1, at_infinity = (Fraction(1, k) for k in differences)
    a, b = (1 - at_0 - at_1 + at_infinity) / 2, (1 - at_0 - at_1 - at_infinity) / 2
    return f"x*(1 - x)*y'' + ({1 - at_0} - ({a + b + 1})*x)*y' - ({a * b})*y == 0"


def circle(centre, sides=24):
    """From 1/2, around 0 or 1."""
    points = (centre + (0.5 - centre) * mp.expjpi(2 * k / sides) for k in range(1, sides))
    return [[f"{int(mp.nint(64 * part))}/64" for part in (z.real, z.imag)] for z in points]


def paths(terms):
    return {"terms": terms, "base": ["1/2", "0"], "loops": [circle(0), circle(1)]}


def accepted_steps(equation, terms, monkeypatch):
    """The rules that accept some short words, each with the step that it accepts."""
    operator = reading.operator(equation)
    group = Monodromy(operator, paths(terms))
    monkeypatch.setattr(monodromy, "Monodromy", lambda *_: group)
    words = [[0], [1], [0, 1], [1, 0], [0, 1, 1], [0, 1, 0, 1, 1]]
    elements = [element(*word, power=power) for word in words for power in (1, 2, 3, 5, 60)]
    near = [e for e in elements if group.trace(group.element(e)) > 1.5]
    steps = [(monodromy.trace, {"element": e}) for e in elements]
    steps += [(monodromy.commutator, {"first": e, "second": element(i)}) for e in near for i in (0, 1)]
    steps += [(monodromy.commutator, {"first": e, "second": element(0, 1)}) for e in near]
    for rule, step in steps:
        try:
            rule(operator, step)
        except Rejected:
            continue
        yield rule.__name__, step


@pytest.mark.parametrize("terms", [6, 20])
@pytest.mark.parametrize("differences", [(2, 2, 9), (2, 3, 3), (4, 3, 2), (5, 3, 2)])
def test_no_word_refutes_a_finite_group_of_schwarz(differences, terms, monkeypatch):
    assert list(accepted_steps(gauss(*differences), terms, monkeypatch)) == []


def test_the_same_words_refute_an_infinite_triangle_group(monkeypatch):
    equation = gauss(2, 3, 9)
    steps = dict(accepted_steps(equation, 24, monkeypatch))
    monkeypatch.undo()
    assert set(steps) == {"trace", "commutator"}
    steps = [{"rule": rule, **paths(24), **step} for rule, step in steps.items()]
    certificate = {"format": "zerocert/1", "equation": equation, "verdict": "transcendental", "steps": steps}
    assert check(certificate).verdict == "transcendental"
