"""The rule that widens a theorem from a neighbourhood to a whole interval or box."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise, product

from ..cells import Cell, Side
from ..document import Document, entries, typed
from ..errors import Rejected, require
from ..grammar import parse
from ..kernel import Kernel
from ..limits import spend
from ..scope import constant_term
from ..terms import Constant


def region(kernel: Kernel, step: Document) -> None:
    """If the atoms of the claim are analytic at each point of an open real box around the point, and the
    claim is zero near the point, then it is zero on the box, by the identity theorem.

    `cuts` gives each variable's ends, and the points between at which its interval is cut into pieces.
    """
    require(not kernel.instance, "a claim with arbitrary functions has no region")
    sides, words = {}, []
    for name, texts in sorted(entries(step, "cuts", list).items()):
        require(name in kernel.statement.at, f"{name!a} is not a variable of the claim")
        low, *inner, high = cuts = _cuts([typed(text, str, "a cut") for text in texts])
        box = kernel.boxes[kernel.variable(name)]
        inside = (low is None or (box - low).real.sign > 0) and (high is None or (box - high).real.sign < 0)
        require(box.is_real and inside, f"the value of {name} is not inside its interval")
        sides[kernel.variable(name)] = [*pairwise(cuts), *((cut, cut) for cut in inner)]
        words.append(_interval(name, (low, high)))
    require(sides, "a region needs an interval")
    boxes = {name: kernel.boxes[name] for name in kernel.point}
    for choice in product(*sides.values()):
        spend(1000)
        Cell(dict(zip(sides, choice, strict=True)), boxes, kernel.precision).require_meromorphic(kernel.claim)
    rest = sorted((name, text) for name, text in kernel.statement.at_text.items() if name not in step["cuts"])
    near = [f"near {', '.join(f'{name} = {text}' for name, text in rest)}"] if rest else []
    kernel.extent = "for " + ", ".join(words + near)


def _cuts(texts: Sequence[str]) -> list[Fraction | None]:
    """Increasing rational numbers. The first may be `-oo` and the last `oo`, which become None."""
    require(len(texts) >= 2, "an interval needs two ends")
    cuts: list[Fraction | None] = []
    for index, text in enumerate(texts):
        if (index, text) in ((0, "-oo"), (len(texts) - 1, "oo")):
            cuts.append(None)
        elif isinstance(term := constant_term(parse(text)), Constant):
            cuts.append(term.value)
        else:
            raise Rejected("a cut must be a rational number")
    finite = [cut for cut in cuts if cut is not None]
    require(all(abs(cut.numerator) + cut.denominator < 10**1000 for cut in finite), "a cut is too long")
    require(all(low < high for low, high in pairwise(finite)), "the cuts must increase")
    return cuts


def _interval(name: str, side: Side) -> str:
    low, high = side
    if high is None:
        return f"all real {name}" if low is None else f"{name} > {low}"
    return f"{name} < {high}" if low is None else f"{low} < {name} < {high}"
