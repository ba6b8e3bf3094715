"""Paragraphs as plain text, LaTeX or HTML. Whatever is not typeset as a formula is escaped."""

import re
import textwrap
import unicodedata
from collections.abc import Callable, Sequence
from html import escape

from ..formulas import FormulaError, to_latex, to_mathml
from .notation import Paragraph

WIDTH = 100
_UNBROKEN = 40  # characters, in a formula that is kept on one line
_LATEX_SIGNS = {"…": r"\dots{}", "“": "``", "”": "''", "–": "--", "’": "'", "ß": r"\ss{}", "ø": r"\o{}"}
_LATEX_ACCENTS = dict(zip("\u0300\u0301\u0302\u0303\u0308\u030b\u030c\u0327", "`'^~\"Hvc", strict=True))


def as_text(paragraphs: Sequence[Paragraph]) -> str:
    def formula(source: str) -> str:
        shown = " ".join(source.split()).replace("==", "=").replace("**", "^")
        return shown.replace(" ", "\xa0") if len(shown) <= _UNBROKEN else shown.replace(", ", ",\xa0")

    def wrapped(paragraph: Paragraph) -> str:
        indent, is_step = "    " * paragraph.depth, paragraph.heading[:1].isdigit()
        return textwrap.fill(
            f"{paragraph.heading} {_filled(paragraph.words, str, formula)}".strip(),
            WIDTH,
            initial_indent=indent,
            subsequent_indent=indent + " " * (len(paragraph.heading) + 1) * is_step,
            break_long_words=False,
            break_on_hyphens=False,
        ).replace("\xa0", " ")

    return "\n\n".join(map(wrapped, paragraphs)) + "\n"


def as_latex(paragraphs: Sequence[Paragraph]) -> str:
    """A fragment that needs amsmath."""

    def formula(source: str) -> str:
        try:
            typeset = to_latex(source)
        except FormulaError:
            return rf"\texttt{{{_escaped_for_latex(source)}}}"
        return f"${breakable(typeset) if len(source) > _UNBROKEN else typeset}$"

    def block(paragraph: Paragraph) -> str:
        heading = paragraph.heading and rf"\textbf{{{paragraph.heading}}} "
        words = _filled(paragraph.words, _escaped_for_latex, formula)
        return rf"{{\raggedright\leftskip={2 * paragraph.depth}em {heading}{words}\par\medskip}}"

    return "\n\n".join(map(block, paragraphs)) + "\n"


def breakable(latex: str) -> str:
    r"""TeX breaks no line between \left and \right, nor at a thin space."""
    return latex.replace(r"\left(", "(").replace(r"\right)", ")").replace(r"\,", r"\,\penalty900\relax")


def as_html(paragraphs: Sequence[Paragraph]) -> str:
    def formula(source: str) -> str:
        return to_mathml(source, inline=True)

    def block(paragraph: Paragraph) -> str:
        words = _filled(paragraph.words, escape, formula)
        return f'<p style="margin-left: {2 * paragraph.depth}em"><b>{paragraph.heading}</b> {words}</p>'

    return "\n".join(map(block, paragraphs))


def _filled(words: str, text: Callable[[str], str], formula: Callable[[str], str]) -> str:
    return "".join((formula if k % 2 else text)(part) for k, part in enumerate(words.split("`")))


def _escaped_for_latex(words: str) -> str:
    """ASCII that every engine takes. A letter that TeX's own fonts lack becomes a question mark."""

    def escaped(match: re.Match[str]) -> str:
        sign = match[0]
        if sign.isascii():
            return rf"\texttt{{\symbol{{{ord(sign)}}}}}" if sign.isprintable() else " "
        letter, *accents = list(unicodedata.normalize("NFD", sign))
        if letter.isascii() and letter.isalpha() and len(accents) == 1 and accents[0] in _LATEX_ACCENTS:
            return rf"\{_LATEX_ACCENTS[accents[0]]}{{{letter}}}"
        return _LATEX_SIGNS.get(sign, "?")

    return re.sub(r"[^A-Za-z0-9 .,:;!?()/*+='-]", escaped, words)
