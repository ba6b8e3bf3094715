"""The tokens of typed text, with the Unicode that people paste."""

import re
import unicodedata
from functools import lru_cache

from .letters import NAMES_OF_LETTERS
from .tokens import NUMERAL, Source, Token

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ"
_LOWERED = "₀₁₂₃₄₅₆₇₈₉ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ"
_FRACTIONS = "¼½¾⅐⅑⅒⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
_SYMBOLS = {"∞": "oo", "ⅇ": "E", "ℯ": "E", "ⅈ": "I"}
_KEPT = frozenset(f"{_RAISED}{_LOWERED}{_FRACTIONS}ℝⅆ") | _SYMBOLS.keys()
_LOOKALIKES = {
    **dict.fromkeys("−–—‐‑", "-"),
    **dict.fromkeys("×·⋅∙•∗\u2062", "*"),
    **dict.fromkeys("÷∕⁄", "/"),
    **dict.fromkeys("′’ʹ´", "'"),
    **dict.fromkeys("\ufeff\u200b\u200c\u200d\u2060\u2061", " "),
    **{"∣": "|", "ˆ": "^", "⩽": "≤", "⩾": "≥", "≡": "="},
}
_SIGNS = {"**": "^", "=": "==", "≤": "<=", "≥": ">=", "≠": "!=", "&&": "and", "∧": "and", "ⅆ": "∂"}
_TOKEN = re.compile(
    rf"""(?P<blank>\s+)
    |(?P<hyper>[0-9₀-₉](?:F[0-9](?=\()|F[₀-₉]))
    |(?P<ellipsis>[0-9]*+\.\.\.|…)
    |(?P<number>{NUMERAL}(?:[eE][-+]?[0-9]+)?)
    |(?P<name>(?P<stem>[{"".join(NAMES_OF_LETTERS)}][0-9]*|[A-Za-z][A-Za-z0-9]*)
        (?P<index>(?:_(?:\{{[A-Za-z0-9]+\}}|[A-Za-z0-9]+|[{"".join(NAMES_OF_LETTERS)}]|(?![({{]))|[{_LOWERED}]+)*))
    |(?P<orders>(?<=[A-Za-z0-9])\{{[0-9, ]+\}}(?=\s*\())
    |(?P<raised>[{_RAISED}]+)
    |(?P<fraction>[{_FRACTIONS}])
    |(?P<primes>['″‴]+)
    |(?P<sign>\*\*|[=<>!]=|&&|.)""",
    re.VERBOSE | re.DOTALL,
)


@lru_cache(maxsize=1024)
def _plain(character: str) -> str:
    """The ordinary character that this one is a variant of: a minus sign, an italic x, a full-width 2."""
    if character in _LOOKALIKES or character in _KEPT:
        return _LOOKALIKES.get(character, character)
    normal = unicodedata.normalize("NFKC", character)
    return normal if len(normal) == 1 else character


class Lexer:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.text = source.text if source.text.isascii() else "".join(map(_plain, source.text))
        self.tokens: list[Token] = []
        self.position = self.gap = 0

    def run(self) -> list[Token]:
        while self.position < len(self.text):
            self.position = self.step()
        while self.tokens and self.tokens[-1].kind in (".", ",", ";"):  # the end of a sentence
            self.tokens.pop()
        return [*self.tokens, Token("end", "", len(self.text.rstrip()))]

    def emit(self, kind: str, text: str | None = None) -> None:
        self.tokens.append(Token(kind, kind if text is None else text, self.position, self.gap))
        self.gap = 0

    def step(self) -> int:
        """Read what stands at the position, and return the position after it."""
        match = _TOKEN.match(self.text, self.position)
        assert match, "the last alternative matches any character"
        text = match[0]
        match match.lastgroup:
            case "blank":
                self.gap = 2
            case "ellipsis":
                raise self.source.error("an ellipsis has no exact meaning: write it out", self.position)
            case "name" if text == "and":
                self.emit("and")
            case "name":
                index = re.sub(f"[{_LOWERED}]+", lambda run: "_" + _normal(run[0]), match["index"])
                spelt = (NAMES_OF_LETTERS.get(c, c) for c in match["stem"] + index if c not in "{}")
                self.emit("name", "".join(spelt))
            case "hyper":
                self.emit("hyper", _normal(text).replace("F", ","))
            case "orders" if self.source.syntax == "plain":
                self.emit("orders", text[1:-1])
            case "orders":
                self.emit("{")
                return self.position + 1
            case "raised":
                self.emit("^")
                self.emit_group("{", _normal(text), "}")
            case "fraction":
                self.emit("frac")
                for part in _normal(text).split("⁄"):
                    self.emit_group("{", part, "}")
            case "primes":
                self.emit("primes", "'" * len(_normal(text)))
            case "number":
                self.emit("number", text)
            case _ if text in _SYMBOLS:
                self.emit("name", _SYMBOLS[text])
            case _:
                self.emit(_SIGNS.get(text, text), text)
        return match.end()

    def emit_group(self, opening: str, text: str, closing: str) -> None:
        for part in (opening, *re.findall(r"[0-9]+|.", text.replace("−", "-")), closing):
            self.emit("number" if part.isdigit() else "name" if part.isalpha() else part, part)


def _normal(text: str) -> str:
    return unicodedata.normalize("NFKC", text)
