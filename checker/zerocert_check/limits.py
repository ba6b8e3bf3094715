"""Every limit on a check, and the meter for its work."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from .errors import OverLimit


class Limits(NamedTuple):
    """Limits well above what real claims need. `zerocert-check --limit NAME=N` raises one."""

    size: int = 32_000_000  # bytes in a certificate, characters in a formula
    nesting: int = 200  # brackets within brackets, lemmas within lemmas
    bits: int = 1_000_000  # length of an exact number
    degree: int = 50_000  # total degree of a polynomial, and any exponent
    order: int = 2_000  # order of a series coefficient, a derivative or a separation bound
    precision: int = 20_000  # bits in an enclosure
    atoms: int = 10_000  # variables and atoms in one proof
    terms: int = 1_000_000  # terms in a polynomial, each counted once more for every 1,000 bits it takes
    product: int = 6_000_000  # operations on coefficients in one product of polynomials
    work: int = 400_000_000  # operations on coefficients in the whole check


class Meter:
    """The limits in force, and the work done under them."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.work = 0


_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)
DEFAULT_LIMITS = Limits()


@contextmanager
def metered(limits: Limits) -> Iterator[Meter]:
    """Put the limits in force, with no work done yet."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), min(20 * limits.nesting, 1 << 30)))
    meter = Meter(limits)
    token = _meter.set(meter)
    try:
        yield meter
    except (RecursionError, MemoryError) as error:
        raise OverLimit("the formulas are nested too deeply, or too large for memory") from error
    finally:
        _meter.reset(token)


def within(name: str, amount: int) -> int:
    """Return the amount, if it is within the named limit."""
    meter = _meter.get()
    limit = getattr(meter.limits if meter else DEFAULT_LIMITS, name)
    if abs(amount) > limit:
        raise OverLimit(f"over the {name} limit of {limit}")
    return amount


def spend(work: int) -> None:
    """Account for work before it is done."""
    if meter := _meter.get():
        meter.work += work
        if meter.work > meter.limits.work:
            raise OverLimit(f"over the work limit of {meter.limits.work}")


def spend_on_number(bits: int) -> None:
    """Account for an exact number of this length: for its memory, and for a gcd, which is quadratic."""
    spend(1 + within("bits", bits) // 8 + (bits // 500) ** 2)
