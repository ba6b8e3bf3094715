"""From what people write to text in the checker's grammar."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from fractions import Fraction
from string import ascii_letters
from typing import TYPE_CHECKING, Any, NamedTuple

from zerocert_check.errors import CheckError
from zerocert_check.grammar import Name, parse_chain
from zerocert_check.table import TABLE

from . import functions, mathematica, maxima, trees
from .differentials import mark_differentials
from .errors import FormulaError, as_formula_errors
from .letters import GREEK
from .lexer import Lexer
from .meaning import interpret
from .notation import NotationParser
from .parser import Parser
from .scope import Scope
from .tex import TexLexer
from .text import to_text
from .tokens import Role, Source
from .trees import Chain
from .words import split_words

if TYPE_CHECKING:
    from zerocert.model import Claim

SYNTAXES = ("auto", "plain", "latex", "mathematica", "maxima", "zerocert")
"""`zerocert` is the checker's own grammar: such text is passed on unread."""

_LONGEST = 1_000_000  # characters in all the texts of a claim
_LONGEST_TO_TRANSLATE = 100_000
_MOST_NOTES = 12
_MARKS = {
    "mathematica": re.compile(
        r"\\\[[A-Z][a-z][A-Za-z]*\]|(?<![\\A-Za-z])(?:[A-Z][A-Za-z0-9]+|D)\[|[0-9.]\*\^"
    ),
    "latex": re.compile(r"\\|\A\s*\$|(?<![A-Za-z0-9])_\{?[0-9]\}?\s*F_"),
    "maxima": re.compile(r"%[A-Za-z]|(?<![A-Za-z0-9_)'])'(?:diff|integrate)\(|\bli\[|\$\s*\Z"),
}
_APPLIED_WITH_SQUARE_BRACKETS = re.compile(r"\b[A-Za-z]'*\[[^][+-]{1,40}\]")
_TITLES = {"latex": "LaTeX", "mathematica": "Mathematica", "maxima": "Maxima"}
_PARSERS: dict[str, type[Parser]] = {
    "mathematica": mathematica.MathematicaParser,
    "maxima": maxima.MaximaParser,
}
_LOST_BACKSLASH = re.compile(
    r"\f(?=rac)|\t(?=an|heta|imes|frac|ext)|\r(?=ight|ho)|\x08(?=eta|ig|inom)|\a(?=lpha|rc)"
)
_DECIMAL = re.compile(r"\.|[0-9][eE]")
_RATIONAL = re.compile(r"-?[0-9]{1,50}(?:/[0-9]{1,50})?")
_NAME = re.compile(r"[A-Za-z_][A-Za-z_0-9]*")
_CALL = re.compile(r"\b([A-Za-z_0-9]+)\(")
_EVIDENT_NAMES = functions.CONSTANTS | GREEK.keys() - {"Pi"} | set(ascii_letters) - {"e", "i"}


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
    if _MARKS["mathematica"].match(text):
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
    unread = [source for source in sources if source.syntax != "zerocert" and not _is_rational(source)]
    _refuse_longer(unread, _LONGEST)
    literal = {id(source): _literal_reading(source) for source in unread}
    results = {id(source): [source.text] for source in sources}
    if not all((chain := literal[id(s)]) and _is_evident(s, chain, scope.given) for s in unread):
        _refuse_longer(unread, _LONGEST_TO_TRANSLATE)
        for source in unread:
            source.grammatical = literal[id(source)] is not None
        with as_formula_errors(), _naming_the_part(sources):
            _survey_exact([source for source in sources if source.syntax == "zerocert"], scope)
            for source, chains in _translate(unread, scope):
                texts, chain = [*map(to_text, chains)], literal[id(source)]
                if not chain or texts != [to_text(chain)]:
                    results[id(source)] = texts
    return [results[id(source)] for source in sources]


def _is_rational(source: Source) -> bool:
    return source.role == "at" and bool(_RATIONAL.fullmatch(source.text))


def _refuse_longer(sources: list[Source], limit: int) -> None:
    if sum(len(source.text) for source in sources) > limit:
        advice = "write it in the checker's grammar and name the syntax `zerocert`"
        raise FormulaError(f"the claim is longer than {limit:,} characters: {advice}")


def _literal_reading(source: Source) -> Chain | None:
    """What the checker would make of the text, if that can be what its writer meant."""
    if source.syntax in _TITLES and source.role not in ("at", "assume"):
        return None
    try:
        return parse_chain(source.text)
    except (CheckError, RecursionError):
        return None


def _is_evident(source: Source, chain: Chain, given: Collection[str]) -> bool:
    """The common case, in which there is nothing to decide and nothing to note."""
    sides, relations = chain
    if _DECIMAL.search(source.text) or (source.role in ("claim", "at") and relations not in ([], ["=="])):
        return False
    return not (source.role == "at" and relations) and all(
        _is_evident_name(node, given) for node in trees.walk(*sides) if isinstance(node, Name)
    )


def _is_evident_name(node: Name, given: Collection[str]) -> bool:
    name, arguments = node.name, node.arguments
    if arguments is None:
        return name in given or name in _EVIDENT_NAMES
    if node.primes or node.orders:
        return False
    if name == "diff":
        orders = [trees.integer(order) for order in arguments[2:]]
        return len(arguments) in (2, 3) and trees.is_symbol(arguments[1]) and None not in orders
    if name == "hyper":
        return all(trees.is_operation(parameters, "list") for parameters in arguments[:2])
    return (name, len(arguments)) in TABLE


def _survey_exact(sources: list[Source], scope: Scope) -> None:
    """The functions that SymPy objects define are defined for the texts beside them too."""
    definitions = [source for source in sources if source.role == "where"]
    for source in definitions:
        source.set_tokens(Lexer(source).run())
    scope.survey(definitions)


def _translate(sources: list[Source], scope: Scope) -> list[tuple[Source, list[Chain]]]:
    for source in sources:
        _tokenize(source, scope)
    scope.survey(sources)
    letters = scope.variables | scope.applied | scope.defined | scope.differentiated
    letters |= {token.text for source in sources for token in source.tokens if len(token.text) == 1}
    letters = {name for name in letters if len(name) == 1 or name in GREEK}
    for source in sources:
        if source.syntax == "plain" and not source.grammatical:
            split_words(source, scope, letters)
    scope.survey(sources)
    parsed = [
        (source, _PARSERS.get(source.syntax, NotationParser)(source, scope).chains()) for source in sources
    ]
    return interpret(parsed, scope)


def _tokenize(source: Source, scope: Scope) -> None:
    if lost := _LOST_BACKSLASH.search(source.text):
        reason = "a LaTeX command has lost its backslash: in JSON and Python strings, double each one"
        raise source.error(reason, lost.start())
    if source.grammatical:
        source.syntax = "plain"
    elif source.syntax == "auto":
        source.syntax = _detect(source.text)
        if source.syntax in _TITLES:
            scope.note(f"read as {_TITLES[source.syntax]}")
    if source.syntax == "mathematica":
        source.set_tokens(mathematica.tokenize(source))
    elif source.syntax == "maxima":
        source.set_tokens(maxima.tokenize(source))
    else:
        lexer = TexLexer(source, scope.given) if source.syntax == "latex" else Lexer(source)
        source.set_tokens([token._replace(text=scope.spelling(token.text)) for token in lexer.run()])
        for function, variable in mark_differentials(source, scope.given):
            if source.role == "where" and function != variable:
                scope.defined.add(function)
                scope.independent.setdefault(function, variable)


def _detect(text: str) -> str:
    marked = (syntax for syntax, mark in _MARKS.items() if mark.search(text))
    if syntax := next(marked, None):
        return syntax
    calls = (match[1] for match in _CALL.finditer(text))
    if _APPLIED_WITH_SQUARE_BRACKETS.search(text) and not any(map(functions.is_known, calls)):
        return "mathematica"
    return "plain"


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
