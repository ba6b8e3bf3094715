"""From what people write to text in the checker's grammar."""

from collections.abc import Collection, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from zerocert_check.grammar import parse_chain

from .errors import as_formula_errors

if TYPE_CHECKING:
    from zerocert.model import Claim

SYNTAXES = ("auto", "text", "latex", "mathematica", "maxima", "zerocert")


class Reading(NamedTuple):
    text: str
    notes: tuple[str, ...] = ()


def read(text: str, *, syntax: str = "auto", given: Collection[str] = ()) -> Reading:
    with as_formula_errors():
        parse_chain(text)
    return Reading(text)


def read_claim(
    claim: object,
    at: Mapping[Any, object] | None = None,
    where: Iterable[object] = (),
    assume: Iterable[object] = (),
    *,
    syntax: str = "auto",
) -> "tuple[Claim, tuple[str, ...]]":
    from zerocert.model import Claim

    return Claim(
        claim=read(str(claim)).text,
        at={str(name): read(str(value)).text for name, value in (at or {}).items()},
        where=tuple(read(str(text)).text for text in where),
        assume=tuple(read(str(text)).text for text in assume),
    ), ()
