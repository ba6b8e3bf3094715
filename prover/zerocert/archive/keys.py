"""The keys under which an entry is found, and those that a query asks for."""

import hashlib
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from fractions import Fraction

from zerocert_check.errors import CheckError
from zerocert_check.grammar import Name, Number, Syntax, names, parse_chain, parse_equation
from zerocert_check.statement import Statement
from zerocert_check.table import FUNCTION_NAMES

from ..formulas import FormulaError, read, read_claim
from ..formulas.trees import Chain, is_symbol, rewrite, symbol
from .entries import Entry, Label
from .errors import ArchiveError
from .fingerprints import fingerprint

_ZERO = Number(Fraction(0))
_PLAIN = str.maketrans("‘’′–—", "'''--")


def fold(text: str) -> str:
    """Text without case, accents or spacing, so that `painleve` finds Painlevé and `x+y` finds `x + y`."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_PLAIN))
    return "".join(c for c in letters if c.isprintable() and not (c.isspace() or unicodedata.combining(c)))


def key(kind: str, value: object) -> str:
    return f"{kind}:{fold(str(value))}"


def functions(texts: Iterable[str]) -> list[str]:
    """The built-in functions that are applied in some formulas."""
    found = (name for text in texts for side in parse_chain(text)[0] for name in names(side))
    return sorted({name.name for name in found if name.arguments is not None} & FUNCTION_NAMES - {"diff"})


def definitions_key(where: Iterable[str]) -> str:
    """A lemma that defines functions serves only claims with the very same definitions."""
    return key("where", hashlib.sha256(ascii(list(where)).encode()).hexdigest())


def of_label(label: Label) -> set[str]:
    return {key("name", name) for name in label.names} | {key("tag", tag) for tag in label.tags}


def of_certificate(entry: Entry) -> set[str]:
    found = {key("verdict", entry.verdict), *(key("cites", hash) for hash in entry.cites)}
    found |= {key("function", name) for name in functions([entry.statement, *entry.where])}
    defined = {"y"} if entry.is_equation else Statement(entry.certificate).functions
    for left, right in _spellings(parse_equation(entry.statement), defined):
        found.add(key("formula", fingerprint(left, right)))
        found |= {key("side", fingerprint(side, _ZERO)) for side in (left, right) if side != _ZERO}
    if entry.verdict == "zero" and not entry.certificate.get("instance"):
        found.add(key("lemma", ",".join(functions([entry.statement]))))
        found.add(definitions_key(entry.where))
    return found


def of_formula(formula: object, syntax: str = "auto") -> set[str]:
    """An equation finds the entries that state it. An expression also finds those that have it as a side."""
    found = set()
    for sides, relations in _readings(formula, syntax):
        if relations not in ([], ["=="]):
            raise ArchiveError("a formula to search for is one equation or one expression")
        value = fingerprint(sides[0], sides[1] if relations else _ZERO)
        found |= {key("formula", value)} if relations else {key("formula", value), key("side", value)}
    return found


def of_function(name: str) -> str:
    """A function's key, from any of its spellings: `atan`, `arctan` or `ArcTan`."""
    if fold(name) in {fold(known) for known in FUNCTION_NAMES}:
        return key("function", name)
    for spelling in (f"{name}(x)", f"{name}[x]", f"{name}(x, y)"):
        try:
            (known,) = functions([read(spelling).text])
        except (FormulaError, CheckError, ValueError):
            continue
        return key("function", known)
    raise ArchiveError(f"there is no function {name!r}; a name of your own is found by a search for text")


def _readings(formula: object, syntax: str) -> list[Chain]:
    """The formula as people type it, and as a certificate would have it: there `s(x)` is never a product."""
    found = []
    if isinstance(formula, str):
        with suppress(CheckError):
            found.append(parse_chain(formula if "==" in formula else formula.replace("=", "==")))
    try:
        text = read(formula, syntax=syntax).text if isinstance(formula, str) else read_claim(formula)[0].claim
        found.append(parse_chain(text))
    except FormulaError as error:
        if not found:
            raise ArchiveError(f"cannot read the formula: {error}") from error
    return found


def _spellings(sides: tuple[Syntax, Syntax], defined: set[str]) -> Iterator[tuple[Syntax, Syntax]]:
    """A defined function may be written `y` or `y(x)`."""

    def explicit(tree: Syntax) -> Syntax:
        if isinstance(tree, Name) and tree.name in defined and tree.arguments is None:
            return tree._replace(arguments=(symbol("x"),))
        return tree

    def bare(tree: Syntax) -> Syntax:
        match tree:
            case Name(name, arguments=(argument,)) if name in defined and is_symbol(argument, "x"):
                return tree._replace(arguments=None)
        return tree

    yield sides
    for rule in (explicit, bare) if defined else ():
        yield rewrite(sides[0], rule), rewrite(sides[1], rule)
