"""A result as mathematics, for notebooks."""

import re
from typing import TYPE_CHECKING

from zerocert.formulas import FormulaError, to_latex
from zerocert_check.errors import CheckError
from zerocert_check.grammar import parse_chain

if TYPE_CHECKING:
    from zerocert.model import Result

_HEADINGS = {"zero": "proved", "nonzero": "refuted", "depends": "depends on the point"}
_LONGEST = 5_000  # characters of a formula that a browser still typesets at once
# MathJax and LaTeX disagree on escapes within \text, so whatever is special stands outside it.
_SPECIAL = {
    **{character: "\\" + character for character in "#$%&_{}"},
    **{"\\": r"\backslash ", "^": r"{}^\wedge ", "~": r"\sim ", "<": "{<}", ">": "{>}"},
}


def as_latex(result: "Result") -> str:
    rows = [rf"\textbf{{{_HEADINGS.get(result.verdict, result.verdict)}:}}\quad {_formula(result.claim)}"]
    if result.verdict == "zero" and result.scope:
        rows.append(_words(result.scope))
    for text in (result.certificate or {}).get("where", ()):
        rows.append(rf"\text{{where }} {_formula(text)}")
    rows += [_words(text.partition("\n")[0]) for text in (result.reason, *result.notes) if text]
    return r"$\displaystyle \begin{array}{l} " + r" \\ ".join(rows) + r" \end{array}$"


def _formula(text: str) -> str:
    try:
        if len(text) <= _LONGEST:
            return to_latex(text) + ("" if parse_chain(text)[1] else " = 0")
    except (FormulaError, CheckError):
        pass
    return _words(text)


def _words(text: str) -> str:
    shown = " ".join(text[:300].split()) + "..." * (len(text) > 300)
    pieces = re.split(f"([{re.escape(''.join(_SPECIAL))}])", shown)
    return "".join(_SPECIAL.get(piece) or rf"\text{{{piece}}}" for piece in pieces if piece)
