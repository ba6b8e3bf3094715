"""Finding the letters d that are differentials, in `d/dx`, `\\frac{dy}{dx}` and `∫ f dx`.

Tables of integrals use d as a parameter too, so only its place can tell.
"""

import re
from collections.abc import Collection

from .letters import GREEK
from .tokens import Source, Token

_SHAPES = {"name": "n", "number": "0", "frac": "F", "∂": "d", "∫": "S", "==": "="}
_ORDER = r"(?:\^(?:[0n]|\{[0n]\}|\([0n]\)))?"
_SLASHED = re.compile(rf"d{_ORDER}(?P<function>n)?/(?:\((?:dn{_ORDER})+\)|dn{_ORDER})")
_NUMERATOR = re.compile(rf"F\{{d{_ORDER}(?P<function>n(?=\}}))?")
_DENOMINATOR = re.compile(rf"\}}\{{(?:dn{_ORDER})+\}}")


def mark_differentials(source: Source, given: Collection[str]) -> list[tuple[str, str]]:
    """Give each differential the kind `d`, and the start of each derivative the kind `leibniz`.

    Returns the function and the variable of each quotient such as `dy/dt`.
    """
    whole = source.tokens
    source.set_tokens([part for token in whole for part in _parts(token, given)])
    tokens = source.tokens
    shape = "".join(map(_shape, tokens))
    marks: dict[int, str] = {}
    quotients = []

    def mark_derivative(top: re.Match[str], start: int, end: int) -> None:
        below = [index for index in range(start, end) if shape[index] == "d"]
        marks.update(dict.fromkeys((shape.index("d", top.start()), *below), "d"))
        marks[top.start()] = "leibniz"
        if top["function"]:
            quotients.append((tokens[top.start("function")].text, tokens[below[0] + 1].text))

    for top in _SLASHED.finditer(shape):
        mark_derivative(top, shape.index("/", top.start()), top.end())
    for top in _NUMERATOR.finditer(shape):
        bottom = _DENOMINATOR.match(shape, source.partners.get(top.start() + 1, 0))
        if bottom and not (top["function"] and "d" in given):
            mark_derivative(top, *bottom.span())
    for sign in re.finditer("S", shape):
        if (index := _differential_of_integral(source, shape, sign.end(), marks)) is not None:
            marks[index] = "d"

    # A name such as `dx` that is a variable in one place is one everywhere.
    places = {tokens[index].position for index in marks}
    variables = {
        token.text for token in whole if token.position not in places and len(_parts(token, given)) > 1
    }
    if not marks or (source.grammatical and any(t.text in variables for t in whole if t.position in places)):
        source.set_tokens(whole)
        return []
    result: list[Token] = []
    index = 0
    for token in whole:
        span = range(index, index := index + len(_parts(token, given)))
        marked = [tokens[i]._replace(kind=marks.get(i, tokens[i].kind)) for i in span]
        result += marked if span[0] in marks else [token]
    source.set_tokens(result)
    return quotients


def _parts(token: Token, given: Collection[str]) -> list[Token]:
    rest = token.text[1:]
    if token.kind == "name" and token.text[0] == "d" and token.text not in given:  # noqa: SIM102
        if (len(rest) == 1 and rest.isalpha()) or rest in GREEK:
            return [token._replace(text="d"), Token("name", rest, token.position + 1)]
    return [token]


def _shape(token: Token) -> str:
    """One character for a token, so that patterns of tokens are regular expressions."""
    if token.kind == "name" and token.text == "d":
        return "d"
    return _SHAPES.get(token.kind) or (token.kind if token.kind in "^/(){}+-" else "?")


def _differential_of_integral(source: Source, shape: str, start: int, marks: dict[int, str]) -> int | None:
    """The last `dx` before the next integral or relation, or else one that ends the first numerator or group."""
    found = None
    for index in source.level(start):
        if shape[index] in "S=":
            break
        if shape.startswith("dn", index) and index not in marks:
            found = index
            if source.tokens[index].kind == "∂" or source.tokens[index].gap == 2:
                break  # upright, or set off by a space
    if found is None and shape.startswith(("F{", "{"), start):
        end = source.partners.get(shape.index("{", start), 0)
        return end - 2 if shape[end - 2 : end] == "dn" else None
    return found
