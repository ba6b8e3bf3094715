"""The first look at a text: limits on its size, and whether the checker can have it as it is."""

import re
from collections.abc import Collection
from string import ascii_letters

from zerocert_check.errors import CheckError
from zerocert_check.grammar import Name, parse_chain
from zerocert_check.table import TABLE

from . import functions, trees
from .errors import FormulaError
from .letters import GREEK
from .tokens import Source
from .trees import Chain

_LONGEST = 1_000_000  # characters in all the texts of a claim
LONGEST_TO_TRANSLATE = 100_000
_MOST_ZEROS = 50_000  # that the exponents of a claim's decimals may stand for
# A name comes first in these two, so that the digits in `s_0e84544` are passed over with it.
_NAME = r"[A-Za-z_][A-Za-z_0-9]*+(?:(?<=_)\{[A-Za-z0-9]++\})?"
_DECIMAL = re.compile(rf"{_NAME}|(\.|[0-9][eE])")
_LARGE_EXPONENT = re.compile(rf"{_NAME}|[0-9.](?:[eE]|\*\^|[bBdD])[-+]?0*+([0-9]{{3,12}})")
_OPENING_BRACKETS = re.compile(r"(?<![(\[{])[(\[{]{201}")
_RATIONAL = re.compile(r"-?[0-9]{1,50}(?:/[0-9]{1,50})?")
_EVIDENT_NAMES = functions.CONSTANTS | GREEK.keys() - {"Pi"} | set(ascii_letters) - {"e", "i"}


def is_rational(source: Source) -> bool:
    """Whether this is a value such as 1/3, as nearly all are."""
    return source.role == "at" and bool(_RATIONAL.fullmatch(source.text))


def refuse_hostile(sources: list[Source]) -> None:
    """Refuse what would take long even to parse."""
    refuse_longer(sources, _LONGEST)
    _refuse_huge_decimals(sources)
    _refuse_deep_brackets(sources)


def refuse_longer(sources: list[Source], limit: int) -> None:
    if sum(len(source.text) for source in sources) > limit:
        advice = "write it in the checker's grammar and name the syntax `zerocert`"
        raise FormulaError(f"the claim is longer than {limit:,} characters: {advice}")


def _refuse_huge_decimals(sources: list[Source]) -> None:
    zeros = 0
    for source in sources:
        for match in _LARGE_EXPONENT.finditer(source.text):
            if (zeros := zeros + int(match[1] or 0)) > _MOST_ZEROS:
                raise source.error("the exponent is too large: write a power of 10", match.start(1))


def _refuse_deep_brackets(sources: list[Source]) -> None:
    for source in sources:
        if run := _OPENING_BRACKETS.search(source.text):
            raise source.error("the formula is nested too deeply", run.start())


def literal_reading(source: Source) -> Chain | None:
    """What the checker would make of the text, if that can be what its writer meant."""
    if source.syntax not in ("auto", "plain") and source.role not in ("at", "assume"):
        return None
    try:
        return parse_chain(source.text)
    except (CheckError, RecursionError):
        return None


def is_evident(source: Source, chain: Chain, given: Collection[str]) -> bool:
    """The common case, in which there is nothing to decide and nothing to note."""
    sides, relations = chain
    if any(_DECIMAL.findall(source.text)) or (
        source.role in ("claim", "at") and relations not in ([], ["=="])
    ):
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
