"""Proofs as values of the support library's types."""

import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from . import terms
from .facts import Condition, Fact
from .functions import unfolded
from .laws import Law
from .ledger import Script, Step
from .notation import digits
from .reading import Goal
from .solutions import Row
from .terms import Term

WIDTH = 110
_SHARED = 4  # a term with more nodes than this gets a name if it occurs twice


class Apply(NamedTuple):
    """A constructor applied to values: terms, lists, numbers, and text that is already Coq."""

    name: str
    arguments: tuple[object, ...]


class Pair(NamedTuple):
    first: object
    second: object


def apply(name: str, *arguments: object) -> Apply:
    return Apply(name, arguments)


def interval_steps(steps: Iterable[Step]) -> list[object]:
    return [step if step.name in ("Differentiate", "Vanish") else apply("Pointwise", step) for step in steps]


def filled(text: str, indent: str, later: str | None = None) -> str:
    following = indent + "  " if later is None else later
    return textwrap.fill(
        text,
        WIDTH,
        initial_indent=indent,
        subsequent_indent=following,
        break_long_words=False,
        break_on_hyphens=False,
    )


class Data:
    def __init__(self, variables: Sequence[str], functions: Sequence[str], goal: Goal) -> None:
        # Coq computes the claim's derivatives itself, which is quicker than reading them.
        self._residual = goal.residual if goal.residual is not goal.as_written else None
        self._variables, self._functions = list(variables), list(functions)
        self._names: dict[Term, str] = {}

    def definitions(self, values: dict[str, object]) -> str:
        """A `Definition` for each value, after one for each term that they share."""
        plain = {name: self._plain(value) for name, value in values.items()}
        roots = list(_terms_in(list(plain.values())))
        everything = list(terms.subterms(*roots))
        uses = Counter([*roots, *(arg for term in everything for arg in term.args)])
        lines = []
        for term in everything:
            if uses[term] > 1 and term.size > _SHARED:
                name = f"e{len(self._names)}"
                lines.append(filled(f"Definition {name} := {self._text(term)}.", "  "))
                self._names[term] = name
        lines += [filled(f"Definition {name} := {self._text(value)}.", "  ") for name, value in plain.items()]
        return "\n".join(lines)

    def _plain(self, value: object) -> object:
        """The value in terms of `Apply`, `Pair`, lists, terms and text."""
        match value:
            case Term() if value is self._residual:
                return "residual claimed"
            case Term():
                return unfolded(value)
            case Goal(left, right, None):
                return apply("Equation", unfolded(left), unfolded(right))
            case Goal(left, right, str(axis)):
                return apply("Antiderivative", self._variables.index(axis), unfolded(left), unfolded(right))
            case Fact("Differentiable" as kind, term) | Condition("HasDerivative" as kind, term):
                return self._plain(apply(kind, *self._call(term)))
            case Condition("DerivativeIs", term, right):
                return self._plain(apply("DerivativeIs", *self._call(term), right))
            case Law("SameCall", (str(function), *rest)):
                return self._plain(apply("SameCall", self._functions.index(function), *rest))
            case Law(name, arguments) | Step(name, arguments) | Apply(name, arguments):
                return Apply(name, tuple(map(self._plain, arguments)))
            case Fact() | Condition():
                return self._plain(Apply(value.kind, value[1:]))
            case Script() | Row():
                return self._plain(Apply(type(value).__name__, tuple(value)))
            case Pair(first, second):
                return Pair(self._plain(first), self._plain(second))
            case dict():
                return [Pair(base, f"({n})%Z") for base, n in value.items()]
            case list():
                return [self._plain(item) for item in value]
        return str(value)

    def _call(self, term: Term) -> tuple[int, int, Term]:
        return self._functions.index(term.label), term.number, term.args[0]

    def _text(self, value: object) -> str:
        match value:
            case Term():
                return self._names.get(value) or self._text(self._constructed(value))
            case Apply(name, arguments):
                return " ".join([name, *map(self._argument, arguments)])
            case Pair(first, second):
                return f"({self._text(first)}, {self._text(second)})"
            case list():
                return f"[{'; '.join(map(self._text, value))}]"
        return str(value)

    def _argument(self, value: object) -> str:
        text = self._text(value)
        return text if text[0] == "[" or text.isalnum() else f"({text})"

    def _constructed(self, term: Term) -> Apply:
        match term.op:
            case "Int":
                return apply("Int", digits(term.number))
            case "Var" | "Diff":
                return apply(term.op, self._variables.index(term.label), *term.args)
            case "Pow":
                return apply("Pow", *term.args, term.number)
            case "App":
                return apply("App", *self._call(term))
        return apply(term.op, *term.args)


def _terms_in(value: object) -> Iterator[Term]:
    if isinstance(value, Term):
        yield value
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _terms_in(item)
