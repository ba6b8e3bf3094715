"""What each name stands for, judged from all the texts of one claim together."""

from collections.abc import Collection, Iterable

from zerocert_check.table import FUNCTION_NAMES

from . import functions
from .letters import GREEK
from .tokens import Source

USUAL_FUNCTIONS = frozenset(
    ["f", "g", "h", "u", "v", "w", "y", "F", "G", "H", "phi", "psi", "Phi", "Psi", "O"]
)
_LONGEST_POINT = 20  # tokens in the brackets of an initial value


class Scope:
    def __init__(self, given: Collection[str]) -> None:
        self.given = frozenset(given)
        self.variables: set[str] = set()
        """The names that have a value, or that stand somewhere without arguments."""
        self.applied: set[str] = set()
        """The names that are somewhere followed by a bracket that does not look like a factor."""
        self.defined: set[str] = set()
        """The functions of `where`."""
        self.differentiated: set[str] = set()
        """The names that carry a prime somewhere."""
        self.independent: dict[str, str] = {}
        """The variable of each function that has been seen in a quotient such as `dy/dt`."""
        self.renamed: dict[str, str] = {}
        self.notes: dict[str, None] = {}

    def note(self, text: str) -> None:
        self.notes[text] = None

    def is_function(self, name: str) -> bool:
        return name in self.defined or name in self.differentiated

    def is_variable(self, name: str) -> bool:
        return name in self.variables and not self.is_function(name)

    def spelling(self, name: str) -> str:
        """`b_1` is the `b1` that has a value, since LaTeX has only the one way to write it."""
        joined = name.replace("_", "")
        return joined if joined in self.given and name not in self.given else name

    def survey(self, sources: Iterable[Source]) -> None:
        self.variables, self.applied = set(self.given), set()
        for source in sources:
            for index, token in enumerate(source.tokens):
                if token.kind == "name":
                    self._classify(source, index)
                    if source.role == "where" and _is_being_defined(source, index):
                        self.defined.add(token.text)
        self.defined -= self.given | functions.CONSTANTS | {"x"}
        if self.defined:
            self.variables.add("x")

    def _classify(self, source: Source, index: int) -> None:
        name, following = source.tokens[index].text, source.kind(index + 1)
        if following in ("primes", "orders"):
            self.differentiated.add(name)
        elif following == _opening(source):
            if _multiplies(source, index):
                self.variables.add(name)
            elif not source.holds_sum(index + 1):
                self.applied.add(name)
        elif following == "^" and is_power_of_function(source, index):
            self.applied.add(name)
        elif following != "_":
            self.variables.add(name)


def is_power_of_function(source: Source, index: int) -> bool:
    """Whether the name at the index starts `a^2(x)` or `f^2(2x)`. Only a sum needs brackets as a factor."""
    opening = source.after_script(index + 1)
    if source.tokens[index].text in USUAL_FUNCTIONS:
        return source.kind(opening) == "(" and not source.holds_sum(opening)
    return [source.kind(opening + offset) for offset in range(3)] == ["(", "name", ")"]


def _opening(source: Source) -> str:
    return "[" if source.syntax == "mathematica" else "("


def _multiplies(source: Source, index: int) -> bool:
    """Whether the layout shows that a letter is a factor of the bracket after it."""
    name, before = source.tokens[index].text, source.tokens[index - 1]
    if source.grammatical or source.syntax not in ("plain", "latex") or (len(name) > 1 and name not in GREEK):
        return False
    if before.kind == "d" or (source.syntax == "latex" and before.kind in ("^", "sqrt")):
        return True
    set_apart = (source.tokens[index + 1].gap > 0 or before.kind == "^") and source.holds_sum(index + 1)
    is_argument = before.kind == "function" or before.text in functions.PREFIXES
    return name not in USUAL_FUNCTIONS and (set_apart or is_argument)


def _is_being_defined(source: Source, index: int) -> bool:
    """Whether the name is that in `y'`, `diff(y, x)`, `y = ...`, `w(x, t) = ...` or `y(0)`."""
    tokens = source.tokens
    name, following = tokens[index].text, source.kind(index + 1)
    starts = index == 0 or source.kind(index - 1) in (";", "and")
    if name in FUNCTION_NAMES or name == "O" or (name, following) == ("D", "["):
        return False
    if name not in GREEK and functions.spelt_upright(name) and not functions.is_unsupported(name):
        # `sh' == ch` makes a new function of a name that would be a synonym, but `Ai'(0)` only uses one.
        return following == "primes" and source.kind(index + 2) not in ("(", "[")
    if following in ("primes", "orders"):
        return True
    if following != _opening(source):
        in_diff = (
            index > 1 and tokens[index - 2].text in ("diff", "D") and source.kind(index - 1) in ("(", "[")
        )
        return (starts and following == "==") or (in_diff and following == ",")
    closing = source.partners.get(index + 1, index)
    if source.holds_sum(index + 1) or closing - index > _LONGEST_POINT:
        return False
    constant = all(t.kind != "name" or t.text in functions.CONSTANTS for t in tokens[index + 2 : closing])
    return constant or (starts and source.kind(closing + 1) == "==")
