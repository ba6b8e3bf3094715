"""The functional equation of exp, and its converse."""

from ..document import Document, entries, field
from ..errors import require
from ..kernel import Fact, Kernel
from ..limits import within
from ..table.elementary import exp
from ..terms import add, multiply


def exponential(kernel: Kernel, step: Document) -> Fact:
    """For integers n, let S = Σ n·w and P = Π exp(w)**n, so that P = exp(S).

    Without `power`: if S is zero, then P − 1 is zero.
    With `power` k: if P**k − 1 is zero and |k·S| < 6 at the point, then S and P − 1 are zero. For k·S is
    continuous with values in 2πi·Z, and 2π > 6.
    """
    multiples = [(kernel.read(text), n) for text, n in entries(step, "exponents", int).items()]
    total = add(*(n * w for w, n in multiples))
    product = multiply(*(exp(w) ** n for w, n in multiples))
    known, conclusion = kernel.known_zeros(step), field(step, "concludes", str)
    require(conclusion in ("sum", "product"), "'concludes' must be 'sum' or 'product'")
    if "power" in step:
        power = within("degree", field(step, "power", int))
        require(power > 0, "the power must be positive")
        require(kernel.vanishes(kernel.normal(product**power - 1), known), "the product is not known to be 1")
        require((abs(kernel.enclose(power * total)) - 6).sign < 0, "the sum may be a nonzero multiple of 2πi")
    else:
        require(kernel.vanishes(kernel.normal(total), known), "the sum is not known to be 0")
    return Fact(total if conclusion == "sum" else product - 1)
