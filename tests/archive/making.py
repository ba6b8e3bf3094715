"""Small certificates that need no prover."""

import os

from zerocert_check import FORMAT
from zerocert_check.document import canonical, digest


def certificate(claim, variables="x", **fields):
    """A claim that the normal form alone settles."""
    steps = [{"id": "1", "rule": "ritt", "zero": "_claim"}]
    at = dict.fromkeys(variables, "0")
    return {"format": FORMAT, "claim": claim, "at": at, "verdict": "zero", "steps": steps} | fields


def instance(lemma, image):
    """The lemma with another term for x, proved by citing it."""
    step = {"id": "1", "rule": "lemma", "hash": digest(lemma), "substitution": {"x": image}}
    return lemma | {"claim": lemma["claim"].replace("(x)", f"({image})"), "steps": [step]}


def square(k):
    return certificate(f"(x + {k})**2 == x**2 + {2 * k}*x + {k * k}")


def saved(path, document):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(canonical(document))
    return path


def contents(folder):
    return {name: (folder / name).read_bytes() for name in os.listdir(folder) if name != ".cache"}


BASE = certificate("sin(x)**2 + cos(x)**2 == 1")
MIDDLE = instance(BASE, "sinh(x)")
TOP = instance(MIDDLE, "x**3")
FALSE = certificate("sin(x)**2 + cos(x)**2 == 2")
