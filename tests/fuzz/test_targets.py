"""Short seeded runs of the fuzz targets, with a plain mutator in place of atheris."""

import random

import pytest

from fuzz.targets import forger, grouping, parser, python_grouping, reader, seeds
from zerocert_check.grammar import parse

PIECES = [*"09.ex+-*/()[]{},'<:\" \\\0é", "**", "==", "null", "true", "-1", "1e9", "9" * 12]


def mutated(draw, samples):
    data = draw.choice(samples)
    for _ in range(draw.randint(1, 3)):
        start, other = draw.randint(0, len(data)), draw.choice(samples)
        piece = draw.choice([b"", draw.choice(PIECES).encode(), other[draw.randrange(len(other)) :][:9]])
        data = data[:start] + piece + data[start + draw.randrange(3) :]
    return data


@pytest.mark.parametrize(("target", "count"), [(parser, 3000), (reader, 1000)])
def test_changed_seeds(target, count):
    draw, samples = random.Random(0), seeds(target.__name__)
    for _ in range(count):
        target(mutated(draw, samples))


def test_changed_forgeries_stay_rejected():
    for seed in range(300):
        forger(str(seed).encode())


def test_the_comparison_with_python_can_fail():
    assert python_grouping("-x**2/y") == grouping(parse("(-(x**2))/y")) != grouping(parse("(-x)**2/y"))
