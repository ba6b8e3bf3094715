"""The pieces of typeset mathematics, in LaTeX and in MathML."""

import re
from html import escape
from typing import Protocol

from .letters import GREEK

_LATEX_SIGNS = {"==": "=", "<=": r"\le", ">=": r"\ge", "*": r"\cdot", " ": r"\,", "∞": r"\infty"}
_UNICODE_SIGNS = {"==": "=", "<=": "≤", ">=": "≥", "*": "⋅", "-": "−", "'": "′"}


class Markup(Protocol):
    """Each method returns one piece. `numeral`, `letter`, `word` and `sign` take text; the rest, pieces."""

    def numeral(self, digits: str) -> str: ...
    def letter(self, name: str) -> str: ...
    def word(self, name: str) -> str: ...
    def function(self, name: str) -> str: ...
    def sign(self, sign: str) -> str: ...
    def row(self, *pieces: str) -> str: ...
    def fenced(self, inside: str, opening: str = "(", closing: str = ")") -> str: ...
    def fraction(self, numerator: str, denominator: str) -> str: ...
    def raised(self, base: str, script: str) -> str: ...
    def lowered(self, base: str, script: str) -> str: ...
    def radical(self, radicand: str) -> str: ...


class Latex:
    _OPERATORS = re.compile("(?:arc)?(?:sin|cos|tan)|(?:sin|cos|tan|cot)h|cot|sec|csc|exp|log")

    def numeral(self, digits: str) -> str:
        return digits

    def letter(self, name: str) -> str:
        if name in GREEK:
            return "\\" + name
        return name if len(name) == 1 and name != "_" else rf"\mathit{{{self._escaped(name)}}}"

    def word(self, name: str) -> str:
        return rf"\mathrm{{{self._escaped(name)}}}"

    def function(self, name: str) -> str:
        return "\\" + name if self._OPERATORS.fullmatch(name) else rf"\operatorname{{{self._escaped(name)}}}"

    def sign(self, sign: str) -> str:
        return _LATEX_SIGNS.get(sign, sign)

    def row(self, *pieces: str) -> str:
        return " ".join(pieces).replace(" ,", ",").replace(" ;", ";").replace(" '", "'")

    def fenced(self, inside: str, opening: str = "(", closing: str = ")") -> str:
        return rf"\left{opening}{inside}\right{closing}"

    def fraction(self, numerator: str, denominator: str) -> str:
        return rf"\frac{{{numerator}}}{{{denominator}}}"

    def raised(self, base: str, script: str) -> str:
        return f"{base}^{{{script}}}"

    def lowered(self, base: str, script: str) -> str:
        return f"{base or '{}'}_{{{script}}}"

    def radical(self, radicand: str) -> str:
        return rf"\sqrt{{{radicand}}}"

    @staticmethod
    def _escaped(name: str) -> str:
        return name.replace("_", r"\_")


class MathML:
    """MathML Core, which browsers render with no script and no font from elsewhere."""

    def numeral(self, digits: str) -> str:
        return f"<mn>{digits}</mn>"

    def letter(self, name: str) -> str:
        return f"<mi>{escape(GREEK.get(name, name))}</mi>"

    def word(self, name: str) -> str:
        return f'<mi mathvariant="normal">{escape(name)}</mi>'

    function = word

    def sign(self, sign: str) -> str:
        if sign == " ":
            return '<mspace width="0.17em"></mspace>'
        if sign in ("∞", "'"):
            return self.word(_UNICODE_SIGNS.get(sign, sign))
        return f"<mo>{escape(_UNICODE_SIGNS.get(sign, sign))}</mo>"

    def row(self, *pieces: str) -> str:
        return pieces[0] if len(pieces) == 1 else f"<mrow>{''.join(pieces)}</mrow>"

    def fenced(self, inside: str, opening: str = "(", closing: str = ")") -> str:
        # Chromium leaves room around a bracket that may stretch, even if it does not.
        fixed = "" if "<mfrac>" in inside or "<msqrt>" in inside else ' stretchy="false"'
        return self.row(f"<mo{fixed}>{opening}</mo>", inside, f"<mo{fixed}>{closing}</mo>")

    def fraction(self, numerator: str, denominator: str) -> str:
        return f"<mfrac>{numerator}{denominator}</mfrac>"

    def raised(self, base: str, script: str) -> str:
        return f"<msup>{base}{script}</msup>"

    def lowered(self, base: str, script: str) -> str:
        return f"<msub>{base}{script}</msub>"

    def radical(self, radicand: str) -> str:
        return f"<msqrt>{radicand}</msqrt>"
