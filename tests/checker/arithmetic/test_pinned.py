"""Results that no oracle can judge are pinned, so that they change only on purpose.

Guard bits hide a mistake in an error bound from every comparison with FLINT. And a stored certificate may
rest on the last bit of an enclosure, or on the order of operands. After a deliberate change, redo the error
analysis, verify the library, and enter the new digest.
"""

import random
from hashlib import sha256

from checker.arithmetic.balls import random_interval
from checker.arithmetic.formulas import term
from zerocert_check import intervals
from zerocert_check.intervals import Interval
from zerocert_check.terms import subterms, variable


def digest(values):
    return sha256(repr(values).encode()).hexdigest()[:12]


def test_every_bit_of_the_enclosures_before_rounding(monkeypatch):
    made = []

    class Recorded(Interval):
        def __init__(self, low, high, exponent, precision):
            made.append((low, high, exponent) if low or high else 0)
            super().__init__(low, high, exponent, precision)

    draw = random.Random(0)
    arguments = [abs(random_interval(draw, 32, narrow=True)) for _ in range(20)]
    monkeypatch.setattr(intervals, "Interval", Recorded)
    for x in arguments:
        x.exp(), x.log(), x.atan(), x.cos_sin()
    assert digest(made) == "4ef2ba834ff8"


def test_the_order_of_operands():
    parts = [*subterms(term("exp(5/3*x)*(y + 1)**-2 + pi")), variable("a_long_name")]
    assert digest([part.rank for part in parts]) == "69fd346fabe4"
