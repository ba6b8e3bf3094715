"""The theorem that a finished proof establishes, with no more scope than was shown."""

from itertools import pairwise

from .document import Theorem, items
from .errors import require
from .grammar import Name, Operation, Syntax
from .kernel import Kernel
from .symbolic import Derivative
from .table.elementary import OfReals
from .terms import Application, Term, subterms, with_body


def infinity(tree: Syntax) -> int:
    """1 for `oo`, -1 for `-oo`, and otherwise 0."""
    if isinstance(tree, Operation) and tree.operator == "neg":
        return -infinity(tree.operands[0])
    return int(isinstance(tree, Name) and tree == Name("oo", tree.position))


def require_assumptions(kernel: Kernel) -> None:
    """The point lies strictly inside every bound of `assume`."""
    for sides, relations in kernel.statement.assume:
        require(relations and "==" not in relations, "an assumption must be an inequality")
        for relation, pair in zip(relations, pairwise(sides), strict=True):
            smaller, larger = pair if relation.startswith("<") else pair[::-1]
            finite = [kernel.scope.term(side) for side in (smaller, larger) if not infinity(side)]
            for term in finite:
                kernel.require_holomorphic(term)
                require(kernel.enclose(term).is_real, "a side of an assumption is not real at the point")
            inside = infinity(smaller) < infinity(larger)
            inside = inside or (len(finite) == 2 and kernel.enclose(finite[1] - finite[0]).real.sign > 0)
            require(inside, "the point is not strictly inside the assumptions")


def is_single_valued(term: Term) -> bool:
    """Whether the term is built from entire functions, so that its domain is connected and has no cuts."""
    parts = subterms(term, with_body)
    return all(
        part.function.is_entire(part) for part in parts if isinstance(part, Application) and part.variables
    )


def _hypothesis(kernel: Kernel) -> str:
    """What the rule `arbitrary` supposed of the arbitrary functions."""
    supposed = [term for term in kernel.supposed if isinstance(term, Application)]
    words = f"for all analytic {', '.join(kernel.instance)} for which it is defined"
    if not all(type(term.function) is Derivative or term.function.is_entire(term) for term in supposed):
        words += " and meets no singularity or cut"
    if any(isinstance(term.function, OfReals) for term in supposed):
        words += ", with real arguments of Abs and sign"
    return words


def stated(kernel: Kernel, verdict: str) -> str:
    """The claim, with what defines its functions."""
    given = kernel.statement.where_text + (
        items(kernel.document, "instance", str) if verdict != "zero" else []
    )
    claim = kernel.statement.claim_text
    claim = claim if "==" in claim else f"{claim} == 0"
    return one_line(f"with {', '.join(given)}: {claim}" if given else claim)


def scope(kernel: Kernel, verdict: str) -> str:
    point = ", ".join(f"{name} = {value}" for name, value in sorted(kernel.statement.at_text.items()))
    if (
        verdict == "zero"
        and kernel.claim.variables
        and not kernel.instance
        and is_single_valued(kernel.claim)
    ):
        return "wherever both sides are defined"
    parts = [kernel.extent if verdict == "zero" and kernel.extent else f"near {point}"] if point else []
    if kernel.formal:
        parts = [f"as formal power series at {point}" if point else "as formal power series"]
    if verdict == "zero" and kernel.instance:
        parts.append(_hypothesis(kernel))
    return one_line(", ".join(parts))


def theorem(kernel: Kernel, verdict: str) -> Theorem:
    outcome = "" if verdict == "zero" else " is not an identity" if kernel.statement.at else " is false"
    return Theorem(verdict, stated(kernel, verdict) + outcome, scope(kernel, verdict))


def one_line(text: str) -> str:
    return " ".join(text.split())
