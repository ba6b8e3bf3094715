"""The formulas of a proof, made legible: names for the proof's own symbols, and for what is long and recurs."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

from zerocert_check.grammar import Name, Operation, Syntax, parse_chain
from zerocert_check.terms import Term, subterms

from ..core.printing import text
from ..formulas import trees
from ..formulas.text import to_text

FORMULA = re.compile(r"`([^`]*)`")  # the grammar has no backquote
SHORTEST_ABBREVIATED = 20  # characters
LONGEST_SHOWN = 900  # characters, after abbreviation
_LARGEST_WRITTEN = 5_000  # operations, for a term that shares its parts
_NAME = re.compile(r"[A-Za-z_][A-Za-z_0-9]*")


class Paragraph(NamedTuple):
    heading: str
    """Such as `Theorem.` or the number of a step. It may be empty."""
    words: str
    """Sentences, with formulas in the checker's grammar between backquotes."""
    depth: int = 0
    is_statement: bool = False
    """Then the formulas are the certificate's own, and are shown as they are."""


def listed(formulas: Iterable[str]) -> str:
    return joined([f"`{formula}`" for formula in formulas])


def joined(items: Sequence[str]) -> str:
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def size(term: Term) -> int:
    """The operations in a term when it is written out, which can be exponentially many more than it holds."""
    sizes: dict[Term, int] = {}
    for part in subterms(term):
        sizes[part] = 1 + sum(sizes[child] for child in part.children)
    return sizes[term]


class Notation:
    """The symbols of one explanation. None of them occurs in the source, which is all the proof's text."""

    def __init__(self, source: str) -> None:
        self._taken = set(_NAME.findall(source))
        self._symbols: dict[str, str] = {}
        self._abbreviations: dict[str, str] = {}
        self._uses: Counter[str] = Counter()
        self._news: list[str] = []  # what the paragraph in hand must define
        self._omitted: set[str] = set()

    def symbol(self, wanted: str) -> str:
        """The same free name each time."""
        if wanted not in self._symbols:
            self._symbols[wanted] = self.fresh(wanted, numbered=wanted in self._taken)
        return self._symbols[wanted]

    def written(self, term: Term) -> str:
        return text(term) if size(term) <= _LARGEST_WRITTEN else self._omit()

    def _omit(self) -> str:
        name = self.fresh("P", numbered=True)
        self._omitted.add(name)
        return name

    def fresh(self, stem: str, *, numbered: bool) -> str:
        name = next(f"{stem}{k}" for k in count(1) if f"{stem}{k}" not in self._taken) if numbered else stem
        self._taken.add(name)
        return name

    def polished(self, paragraphs: Sequence[Paragraph]) -> list[Paragraph]:
        for paragraph in paragraphs:
            for formula in () if paragraph.is_statement else FORMULA.findall(paragraph.words):
                self._uses.update(to_text(n) for n in trees.walk(*self._read(formula)[0]) if _is_value(n))
        return [
            paragraph if paragraph.is_statement else self._polished(paragraph) for paragraph in paragraphs
        ]

    def _polished(self, paragraph: Paragraph) -> Paragraph:
        words = FORMULA.sub(lambda match: f"`{self._shortened(match[1])}`", paragraph.words)
        if self._news:
            words += f" Here {listed(self._news)}."
            self._news = []
        if omitted := [name for name in dict.fromkeys(_NAME.findall(words)) if name in self._omitted]:
            words += f" {listed(omitted)} {'are' if omitted[1:] else 'is'} too long to print."
        return paragraph._replace(words=words)

    def _read(self, formula: str) -> trees.Chain:
        sides, relations = parse_chain(formula)
        return [trees.rewrite(side, self._tidied) for side in sides], relations

    def _tidied(self, tree: Syntax) -> Syntax:
        """A name that starts with an underscore is the proof's own."""
        if isinstance(tree, Name) and tree.name.startswith("_"):
            stem = tree.name.strip("_")
            return tree._replace(name=self._own(tree.name, stem if stem[:1].isalpha() else "t"))
        return _tidy_sum(tree.operands) if trees.is_operation(tree, "+") else _tidy_product(tree)

    def _own(self, name: str, stem: str) -> str:
        if name not in self._symbols:
            self._symbols[name] = self.fresh(stem, numbered=stem in self._taken)
        return self._symbols[name]

    def rename(self, name: str, wanted: str) -> None:
        """Choose how one of the proof's own names is shown."""
        self._own(name, wanted)

    def _shortened(self, formula: str) -> str:
        sides, relations = self._read(formula)
        return to_text(([self._side(side) for side in sides], relations))

    def _side(self, side: Syntax) -> Syntax:
        known, news = dict(self._abbreviations), list(self._news)
        short = self._abbreviated(side)
        if len(to_text(short)) <= LONGEST_SHOWN:
            return short
        self._taken -= set(self._abbreviations.values()) - set(known.values())
        self._abbreviations, self._news = known, news
        return trees.symbol(self._omit())

    def _abbreviated(self, tree: Syntax) -> Syntax:
        whole = to_text(tree) if _is_value(tree) else ""
        if whole not in self._abbreviations:
            parts = tuple(map(self._abbreviated, trees.children(tree)))
            if isinstance(tree, Operation):
                return tree._replace(operands=parts)
            short = tree._replace(arguments=parts) if isinstance(tree, Name) and parts else tree
            if self._uses[whole] < 3 or len(to_text(short)) < SHORTEST_ABBREVIATED:
                return short
            self._abbreviations[whole] = self.fresh("u", numbered=True)
            self._news.append(f"{self._abbreviations[whole]} == {to_text(short)}")
        return trees.symbol(self._abbreviations[whole])


def _is_value(tree: Syntax) -> bool:
    """Whether this is a function at its arguments."""
    return isinstance(tree, Name) and bool(tree.arguments) and tree.name not in ("diff", "O")


def _tidy_sum(summands: Sequence[Syntax]) -> Syntax:
    """A sum starts with a minus only if it must."""
    terms = [_signed(term) for term in summands]
    terms.insert(0, terms.pop(next((k for k, (minus, _) in enumerate(terms) if not minus), 0)))
    rest = (trees.negative(term) if minus else term for minus, term in terms[1:])
    return trees.add(summands[0] if terms[0][0] else terms[0][1], *rest)


def _tidy_product(tree: Syntax) -> Syntax:
    """`-(a - b)/2/x` becomes `(b - a)/(2*x)`."""
    first, *rest = trees.operands(tree, "*")
    if trees.is_operation(first, "neg") and trees.is_operation(first.operands[0], "+"):
        terms = [_signed(term) for term in first.operands[0].operands]
        if any(minus for minus, _ in terms):
            first = _tidy_sum([term if minus else trees.negative(term) for minus, term in terms])
    below = [factor.operands[0] for factor in rest if trees.is_operation(factor, "inv")]
    above = [factor for factor in rest if not trees.is_operation(factor, "inv")]
    return trees.multiply(first, *above, *([trees.inverse(trees.multiply(*below))] if below else []))


def _signed(term: Syntax) -> tuple[bool, Syntax]:
    """Whether a summand is written with a minus, and the rest of it."""
    first, *rest = trees.operands(term, "*")
    if not trees.is_operation(first, "neg"):
        return False, term
    minus, unsigned = _signed(trees.multiply(*trees.operands(first.operands[0], "*"), *rest))
    return not minus, unsigned
