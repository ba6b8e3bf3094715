"""Random towers with identities that are true by construction, and ways to run one method."""

import json
import random
from pathlib import Path

import pytest

from zerocert.core.outcomes import LooksNonzero
from zerocert.core.proof import Effort
from zerocert.definitions.planning import plan
from zerocert.engine import decide
from zerocert.local import Attempt
from zerocert.methods import METHODS
from zerocert.methods.towers.method import tally
from zerocert.model import Claim
from zerocert_check import check
from zerocert_check.statement import Statement

_LINES = (Path(__file__).parents[1] / "claims" / "papers.jsonl").read_text().splitlines()
PAPERS = {record["id"]: record for record in map(json.loads, _LINES)}


def paper(name):
    return Claim(**{key: value for key, value in PAPERS[name].items() if key in ("claim", "at", "where")})


def at_zero(claim, *where, **parameters):
    return Claim(claim=claim, where=where, at={"x": "0", **parameters})


def tagged(*tags):
    return [name for name, record in PAPERS.items() if set(tags) & set(record["tags"])]


def started(claim):
    statement = Statement({"claim": claim.claim, "at": claim.at, "where": list(claim.where)})
    return Attempt(claim, claim.at, plan(statement), "auto", ()).start("zero", Effort())


def proved(claim, method):
    """The steps that the method alone finds, once a fresh checker has accepted them; and its tally."""
    proof = started(claim)
    METHODS[method](proof, proof.claim)
    certificate = proof.finished()
    assert check(certificate).verdict == "zero"
    return certificate["steps"], tally(proof)


def rules(steps, rule):
    return [step for step in steps if step["rule"] == rule]


def assert_differs(claim, method):
    """The algorithm itself must find that the sides differ: no refutation is tried before it."""
    proof = started(claim)
    with pytest.raises(LooksNonzero):
        METHODS[method](proof, proof.claim)


def assert_expected(name, method):
    result = decide(paper(name), method=method)
    assert result.verdict == PAPERS[name]["expect"], result.reason
    assert result.verdict != "zero" or result.method == method


def assert_outside(claim, method, words):
    result = decide(claim, method=method)
    assert result.verdict == "unknown"
    assert f"`{method}` does not apply" in result.reason
    assert words in result.reason


def assert_decides_random(kind, seed, method):
    assert rules(proved(random_claim(kind, seed), method)[0], "separation")
    assert_differs(random_claim(kind, seed, perturbed=True), method)


def random_claim(kind, seed, perturbed=False):
    """R and S are polynomials in a random tower. The equations for w and v are built so that R and S solve them.

    The perturbation is a high power of x in the equation for w, beyond what the methods first look at.
    """
    generator = random.Random(f"{kind} {seed}")

    def number():
        return generator.choice([-3, -2, -1, 1, 2, 3])

    def polynomial(*names):
        others = ["1", "x", *names]
        first, second = generator.choice(names), generator.choice(others)
        return (
            f"({number()}*{first}*{generator.choice(others)} + {number()}*{second}*x + {number()}*{names[0]})"
        )

    # All of these functions vanish at 0, and so R, S, w and v do.
    if kind == "first-order":
        where = [f"y' == {number()} + {number()}*x*y + {number()}*y**{generator.choice([1, 2])}", "y(0) == 0"]
    else:
        where = [f"y'' == {number()}*y**{generator.choice([1, 2])} + {number()}*x", "y(0) == 0", "y'(0) == 1"]
    elementary = generator.choice(["(exp(x) - 1)", "log(1 + x)", "(exp(x**2) - 1)", "(sqrt(1 + x) - 1)"])
    r, s = polynomial("y", elementary), polynomial("y")
    error = f" + x**{generator.randrange(18, 30)}" if perturbed else ""
    a, b = number(), number()
    where += {
        "first-order": [f"w' == diff({r}, x) + (w - {r})*({a} + {b}*w){error}", "w(0) == 0"],
        "second-order": [
            f"w'' == diff(x*{r}, x, 2) + {a}*(w' - diff(x*{r}, x)) + {b}*x*(w - x*{r}){error}",
            "w(0) == 0",
            "w'(0) == 0",
        ],
        "singular": [f"x*w' == x*diff({r}, x) - (w - {r})*({abs(a)} + {b}*w){error}", "w(0) == 0"],
        "divergent": [f"x**2*w' == x**2*diff({r}, x) + (w - {r})*({a} + {b}*x){error}", "w(0) == 0"],
        "system": [
            f"w' == diff({r}, x) + {a}*(v - {s})*(1 + x){error}",
            f"v' == diff({s}, x) + {b}*(w - {r}) + x*(v - {s})",
            "w(0) == 0",
            "v(0) == 0",
        ],
    }[kind]
    zero = f"w - x*{r}" if kind == "second-order" else f"w - {r}"
    return at_zero(f"({zero})*({generator.choice(['w', 'y', 'x'])} + {number()}) == 0", *where)
