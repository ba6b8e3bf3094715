"""Typed names that are several things run together: `2xy`, `sinx`, `xe^x`."""

import re

from . import functions
from .letters import GREEK
from .scope import Scope
from .tokens import Source, Token

_WORDS = sorted(functions.PREFIXES - {"tg", "ctg"} | GREEK.keys() - {"mu", "nu", "xi"}, key=len, reverse=True)
_PIECE = re.compile("|".join((*_WORDS, "[0-9]+", ".")))
_LONGEST = 24


def split_words(source: Source, scope: Scope, letters: set[str]) -> None:
    """Split each name whose pieces all mean something in the claim. `letters` are those that stand alone."""
    # Someone who writes every `*` means `ab` as one name.
    pairs = list(zip(source.tokens, source.tokens[1:], strict=False))
    juxtaposes = any(a.kind in ("number", "name", ")") and b.kind == "name" for a, b in pairs)
    by_hand = juxtaposes or all(token.kind != "*" for token in source.tokens)
    if any((a.text.endswith("e") and b.kind == "^") or a.text == "exp" for a, b in pairs):
        letters = letters | {"i"}
    tokens: list[Token] = []
    for token, following in pairs:
        pieces = _pieces(source, token, following, scope, letters, by_hand) if token.kind == "name" else []
        position, gap = token.position, token.gap
        for piece in pieces:
            tokens.append(Token("number" if piece.isdigit() else "name", piece, position, gap))
            position, gap = position + len(piece), 0
        if pieces:
            scope.note(f"{token.text} is read as {' '.join(pieces)}")
        else:
            tokens.append(token)
    source.set_tokens([*tokens, source.tokens[-1]])


def _pieces(
    source: Source, token: Token, following: Token, scope: Scope, letters: set[str], by_hand: bool
) -> list[str]:
    name = token.text
    taken = name in scope.given or scope.is_function(name) or name in functions.CONSTANTS or name in GREEK
    if taken or not 1 < len(name) <= _LONGEST or "_" in name or functions.spelt_upright(name):
        return []
    pieces = _PIECE.findall(name)
    applied = following.kind == "("
    calls = [index for index, piece in enumerate(pieces) if piece in functions.PREFIXES]

    def is_meant(index: int, piece: str) -> bool:
        is_argument = bool(calls) and index > calls[0]
        if piece.isdigit():
            return is_argument
        is_base = piece == "e" and index == len(pieces) - 1 and following.kind == "^"
        usual = is_argument and piece in ("x", "y", "z", "theta", "alpha", "beta", "phi")
        return piece in letters or piece == "pi" or index in calls or is_base or usual

    meant = [is_meant(index, piece) for index, piece in enumerate(pieces)]
    if calls:
        complete = (calls[-1] == len(pieces) - 1) if applied else True
        return pieces if all(meant) and complete else []
    if all(meant) and (by_hand or (pieces[-1] == "e" and following.kind == "^")):
        return pieces
    if by_hand and any(meant) and len(name) == 2 and name.isalpha() and not applied:
        raise source.ambiguity(
            token.position, f"{name[0]}*{name[1]}", f"{name[0]}_{name[1]} for one variable"
        )
    return []
