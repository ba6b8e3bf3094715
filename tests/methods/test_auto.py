"""`auto`, and the table of methods."""

import subprocess
import sys

import pytest

from methods.towers import at_zero, paper, proved
from zerocert import method_names
from zerocert.core.outcomes import GiveUp
from zerocert.engine import decide
from zerocert.methods import METHODS

# The first factor is x**40/40! + …, which the cheap routes take for the one that vanishes.
MISLEADING = at_zero("v*(y - exp(x)) == 0", "v' == v + x**39", "v(0) == 0", "y' == y", "y(0) == 1")


def test_every_method_that_can_be_asked_for_exists():
    assert tuple(METHODS) == method_names.METHODS


def test_auto_ends_with_a_complete_method():
    with pytest.raises(GiveUp):
        proved(MISLEADING, "triangular")
    result = decide(MISLEADING)
    assert (result.verdict, result.method) == ("zero", "ritt")


def test_auto_takes_the_cheap_route_first():
    assert decide(paper("sine-energy")).method == "triangular"


def test_the_methods_of_the_papers_are_imported_only_when_used():
    program = "import sys, zerocert.engine; print([m for m in sys.modules if 'towers' in m])"
    assert subprocess.check_output([sys.executable, "-c", program], text=True).strip() == "[]"
