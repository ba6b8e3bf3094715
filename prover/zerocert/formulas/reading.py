"""From what people write to text in the checker's grammar."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple

from . import mathematica, trees
from .errors import FormulaError, as_formula_errors
from .lexer import Lexer
from .scope import Scope
from .screening import (
    LONGEST_TO_TRANSLATE,
    is_evident,
    is_rational,
    literal_reading,
    refuse_hostile,
    refuse_longer,
)
from .tex import TexLexer
from .text import to_text
from .tokens import Role, Source
from .translation import detect, survey_exact, translate

if TYPE_CHECKING:
    from zerocert.model import Claim

SYNTAXES = ("auto", "plain", "latex", "mathematica", "maxima", "zerocert")
"""`zerocert` is the checker's own grammar: such text is passed on unread."""

_MOST_NOTES = 12
_NAME = re.compile(r"[A-Za-z_][A-Za-z_0-9]*")


class Reading(NamedTuple):
    text: str
    """The formula in the checker's grammar."""
    notes: tuple[str, ...] = ()
    """The choices that were made in reading it."""


def read(text: str, *, syntax: str = "auto", given: Collection[str] = ()) -> Reading:
    """Read an expression, equation or chain of inequalities. `given` are the names that have values."""
    scope = Scope(given)
    [[result]] = _read([Source(text, "formula", _checked(syntax))], scope)
    return Reading(result, _notes(scope))


def read_claim(
    claim: object,
    at: Mapping[Any, object] | None = None,
    where: Iterable[object] = (),
    assume: Iterable[object] = (),
    *,
    syntax: str = "auto",
) -> "tuple[Claim, tuple[str, ...]]":
    """Read the parts of a claim together, since each can settle what a name in another means.

    Each part is text, a number or a SymPy object. Returns the claim, and notes on how it was read.
    """
    from zerocert.model import Claim

    syntax, point, where, assume = _checked(syntax), dict(at or {}), list(where), list(assume)
    notes: tuple[str, ...] = ()
    if not all(isinstance(part, LITERALS) for part in (claim, *point, *point.values(), *where, *assume)):
        from zerocert.symbolic.reading import as_texts

        claim, point, where, assume, notes = as_texts(claim, point, where, assume)
    names = [_variable(name) for name in point]
    if len(set(names)) < len(names):
        raise FormulaError(f"{max(names, key=names.count)} has two values")
    parts: list[tuple[Role, object]] = [("claim", claim), *(("at", value) for value in point.values())]
    parts += [("where", text) for text in where] + [("assume", text) for text in assume]
    sources = [_source(part, role, syntax) for role, part in parts]
    scope = Scope(names)
    texts: dict[str, list[str]] = {"claim": [], "at": [], "where": [], "assume": []}
    for source, results in zip(sources, _read(sources, scope), strict=True):
        texts[source.role] += results
    values = {scope.renamed.get(name, name): value for name, value in zip(names, texts["at"], strict=True)}
    result = Claim(
        claim=texts["claim"][0], at=values, where=tuple(texts["where"]), assume=tuple(texts["assume"])
    )
    return result, notes + _notes(scope)


class Exact(str):
    """Text that a program wrote in the checker's grammar, and that means just what it says there."""


LITERALS = (str, int, float, complex, Fraction, Decimal, type(None))


def _source(part: object, role: Role, syntax: str) -> Source:
    if isinstance(part, str):
        return Source(str(part), role, "zerocert" if isinstance(part, Exact) else syntax)
    if isinstance(part, bool) and role != "at":
        raise FormulaError(f"the {role} is the Python value {part}: `==` compares at once, so use text or Eq")
    if isinstance(part, bool) or part is None:
        raise FormulaError(f"expected a formula or a number in `{role}`, but found {part}")
    if isinstance(part, int | Fraction):
        return Source(to_text(trees.number(part)), role, "zerocert")
    return Source(f"{part.real!r} + {part.imag!r}*I" if isinstance(part, complex) else str(part), role)


def _variable(name: object) -> str:
    """The name of a variable in `at`, which may be written as in the claim: `α`, `\\alpha`, `x_{1}`."""
    text = str(name)
    if _NAME.fullmatch(text):
        return text
    source = Source(text[:200], "at")
    if detect(source.text) == "mathematica":
        tokens = mathematica.tokenize(source)
    else:
        tokens = (TexLexer(source, ()) if "\\" in text else Lexer(source)).run()
    if [token.kind for token in tokens] != ["name", "end"]:
        raise FormulaError(f"{text[:40]!r} in `at` is not the name of a variable")
    return tokens[0].text


def _checked(syntax: str) -> str:
    if syntax.lower() not in SYNTAXES:
        raise FormulaError(f"there is no syntax {syntax!r}; use {', '.join(SYNTAXES)}")
    return syntax.lower()


def _notes(scope: Scope) -> tuple[str, ...]:
    notes = tuple(scope.notes)
    return (
        notes
        if len(notes) <= _MOST_NOTES
        else (*notes[:_MOST_NOTES], f"and {len(notes) - _MOST_NOTES} more notes")
    )


def _read(sources: list[Source], scope: Scope) -> list[list[str]]:
    """For each source, the formulas that it holds. Those that mean what the grammar says are not touched."""
    unread = [source for source in sources if source.syntax != "zerocert" and not is_rational(source)]
    refuse_hostile(unread)
    literal = {id(source): literal_reading(source) for source in unread}
    results = {id(source): [source.text] for source in sources}
    if not all((chain := literal[id(s)]) and is_evident(s, chain, scope.given) for s in unread):
        refuse_longer(unread, LONGEST_TO_TRANSLATE)
        for source in unread:
            source.grammatical = literal[id(source)] is not None
        with as_formula_errors(), _naming_the_part(sources):
            survey_exact([source for source in sources if source.syntax == "zerocert"], scope)
            for source, chains in translate(unread, scope):
                texts, chain = [*map(to_text, chains)], literal[id(source)]
                if not chain or texts != [to_text(chain)]:
                    results[id(source)] = texts
    return [results[id(source)] for source in sources]


@contextmanager
def _naming_the_part(sources: list[Source]) -> Iterator[None]:
    """Say which text an error is in, unless it is the claim itself."""
    try:
        yield
    except FormulaError as error:
        role = next((source.role for source in sources if source.text is error.text), "claim")
        if role in ("claim", "formula"):
            raise
        raise FormulaError(f"in `{role}`, {error.reason}", error.text, error.position) from None
