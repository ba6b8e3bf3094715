"""The way from text to trees: find the syntax, take the tokens, survey the names, parse, interpret."""

import re

from . import functions, mathematica, maxima
from .differentials import mark_differentials
from .letters import GREEK
from .lexer import Lexer
from .meaning import interpret
from .notation import NotationParser
from .parser import Parser
from .scope import Scope
from .tex import TexLexer
from .tokens import Source
from .trees import Chain
from .words import split_words

_MARKS = {
    "mathematica": re.compile(
        r"\\\[[A-Z][a-z][A-Za-z]*\]|(?<![\\A-Za-z])(?:[A-Z][A-Za-z0-9]{1,40}|D)\[|[0-9.]\*\^"
    ),
    "latex": re.compile(r"\\|\A\s*\$|(?<![A-Za-z0-9])_\{?[0-9]\}?\s*F_"),
    "maxima": re.compile(
        r"%[A-Za-z]|(?<![A-Za-z0-9_)'])'(?:diff|integrate)\(|\b(?:li|psi)\[[^]]{1,40}\]\(|\$\s*\Z"
    ),
}
_APPLIED_WITH_SQUARE_BRACKETS = re.compile(r"\b[A-Za-z]'*\[[^][+-]{1,40}\]")
_CALL = re.compile(r"\b([A-Za-z_0-9]+)\(")
_TITLES = {"latex": "LaTeX", "mathematica": "Mathematica", "maxima": "Maxima"}
_PARSERS: dict[str, type[Parser]] = {
    "mathematica": mathematica.MathematicaParser,
    "maxima": maxima.MaximaParser,
}
_LOST_BACKSLASH = re.compile(
    r"\f(?=rac)|\t(?=an|heta|imes|frac|ext)|\r(?=ight|ho)|\x08(?=eta|ig|inom)|\a(?=lpha|rc)"
)


def translate(sources: list[Source], scope: Scope) -> list[tuple[Source, list[Chain]]]:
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


def survey_exact(sources: list[Source], scope: Scope) -> None:
    """The functions that SymPy objects define are defined for the texts beside them too."""
    definitions = [source for source in sources if source.role == "where"]
    for source in definitions:
        source.set_tokens(Lexer(source).run())
    scope.survey(definitions)


def _tokenize(source: Source, scope: Scope) -> None:
    if lost := _LOST_BACKSLASH.search(source.text):
        reason = "a LaTeX command has lost its backslash: in JSON and Python strings, double each one"
        raise source.error(reason, lost.start())
    if source.grammatical:
        source.syntax = "plain"
    elif source.syntax == "auto":
        source.syntax = detect(source.text)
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


def detect(text: str) -> str:
    marked = (syntax for syntax, mark in _MARKS.items() if mark.search(text))
    if syntax := next(marked, None):
        return syntax
    calls = (match[1] for match in _CALL.finditer(text))
    if _APPLIED_WITH_SQUARE_BRACKETS.search(text) and not any(map(functions.is_known, calls)):
        return "mathematica"
    return "plain"
