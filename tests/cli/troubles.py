"""Functions that misbehave in a worker."""

import os
import time
from pathlib import Path

from zerocert import api


def long_flint_call(marker=None):
    from flint import fmpz

    if marker:
        Path(marker).write_text(str(os.getpid()))
    return fmpz((2**521 - 1) * (2**607 - 1) + 2**300 * 1234567).factor()


def hoard():
    hoarded = b"x" * 300_000_000
    time.sleep(60)
    return hoarded


def chatter():
    print("noise", flush=True)
    os.write(2, b"more noise\n" * 20_000)
    return "answer"


class Awkward(Exception):
    def __init__(self, first, second):
        super().__init__(f"{first} and {second}")


def raise_awkward():
    raise Awkward("this", "that")


def decide(parts, *rest):
    """The real prover, but for claims in the variables `hang`, `crash`, `hoard` and `bug`."""
    for name, trouble in {
        "hang": long_flint_call,
        "crash": os.abort,
        "hoard": hoard,
        "bug": raise_awkward,
    }.items():
        if name in parts[0]:
            trouble()
    return api._read_and_decide(parts, *rest)
