"""What the sentences of one proof share: the kernel, the numbers of the steps, and the relations in force."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from zerocert_check.algebra import Algebra
from zerocert_check.kernel import Kernel
from zerocert_check.terms import Application, Constant, Product, Sum, Term, add, subterms, with_body

from ..core.polynomials import factored
from .notation import Notation, joined, size

Step = Mapping[str, Any]
FACT = "\0"  # stands in a sentence for the equation that its step concludes
CONCISE = 40  # operations, in a formula that is shown although the certificate does not have it
LONG = 150  # operations, in an equation of the table that is better known by its name
_LARGEST_FACTORED = 3_000


class Telling:
    def __init__(self, kernel: Kernel, notation: Notation, citation: Callable[[Step], str]) -> None:
        self.kernel, self.notation, self.citation = kernel, notation, citation
        self.written = notation.written
        self.numbers: dict[str, str] = {}
        self.has_expanded = False  # whether a step has relied on the table's bodies
        self._relations: dict[Term, list[tuple[str, Term]]] = {}  # for an atom, each step and its zero

    def steps(self, names: Iterable[str]) -> str:
        """Such as `steps 1, 4 to 7 and 9`."""
        wanted = set(names)
        runs: list[list[str]] = [[]]
        for name, number in self.numbers.items():
            runs[-1:] = [[*runs[-1], number]] if name in wanted else [runs[-1], []]
        parts = [part for run in runs for part in ([f"{run[0]} to {run[-1]}"] if len(run) > 2 else run)]
        return f"step{'s' * (len(wanted) > 1)} {joined(parts)}"

    def by(self, names: Iterable[str], *reduced: Term) -> str:
        """The steps behind a calculation: those named, and the relations that apply to the reduced terms."""
        found, seen, waiting = set(names), set(), list(reduced)
        while waiting:
            for part in subterms(waiting.pop(), with_body):
                if part not in seen and isinstance(part, Application):
                    seen.add(part)
                    self.has_expanded |= part.body is not None
                    for name, zero in self._relations.get(part, ()):
                        found.add(name)
                        waiting.append(zero)
        return f" by {self.steps(found)}" if found else ""

    def rewrite(self, step: Step, words: str) -> str:
        """Have the kernel eliminate the step's atom, and say so: by the solved equation, if that is concise."""
        kernel = self.kernel
        zero, atom = kernel.zero(step["id"]), kernel.term(step, "rewrite")
        kernel.rewrite(zero, atom)
        self._relations.setdefault(atom, []).append((step["id"], zero))
        degree, value = kernel.algebra.relations[kernel.algebra.index(atom)]
        power, value = self.written(atom**degree), concise(value)
        if size(value) > max(CONCISE, min(1.5 * size(zero), LONG)):
            return f"{words} This eliminates `{power}`."
        solved = f"`{power} == {self.written(value)}`"
        if FACT in words:
            return words.replace(FACT, solved)
        return words if solved in words else f"{words} Hence {solved}."

    def completed(self, step: Step, words: str) -> str:
        return words.replace(FACT, self.equation(self.kernel.zero(step["id"]))) if FACT in words else words

    def equation(self, zero: Term) -> str:
        """The summands with a minus go to the right."""
        summands = zero.children if isinstance(zero, Sum) else (zero,)
        left = add(*(term for term in summands if not _has_minus(term)))
        right = add(*(-term for term in summands if _has_minus(term)))
        left, right = (right, left) if isinstance(left, Constant) else (left, right)
        return f"`{self.written(left)} == {self.written(right)}`"


def concise(term: Term) -> Term:
    """The term or its factorisation, whichever is shorter."""
    if not 5 < size(term) <= _LARGEST_FACTORED:
        return term
    algebra = Algebra()  # the kernel's own is left as the checker would have it
    return min(term, factored(algebra, algebra.normal(term)).term, key=size)


def _has_minus(term: Term) -> bool:
    first = term.children[0] if isinstance(term, Product) else term
    return isinstance(first, Constant) and first.value < 0
