"""A certificate told step by step, for a mathematician.

`narration` replays the proof in the checker's kernel, `sentences` has the words for each rule, `notation` makes
the formulas legible, and `rendering` writes text, LaTeX or HTML.
"""

import re
from collections.abc import Mapping

from zerocert_check import check
from zerocert_check.document import Document
from zerocert_check.limits import Limits, metered

from . import rendering
from .narration import narrate
from .notation import Paragraph

__all__ = ["explain", "paragraphs", "rendering"]

_LIMITS = Limits(work=4 * Limits().work)  # telling a step repeats some of the work of checking it


def explain(
    certificate: Document,
    *,
    latex: bool = False,
    lemmas: Mapping[str, Document] | None = None,
    names: Mapping[str, str] | None = None,
) -> str:
    """Check a certificate, and tell its proof. Raises `CheckError` if it is not valid.

    `lemmas` holds the certificates that it cites, and `names` what they are called, both by hash.
    """
    if latex and "equation" in certificate:
        from ..algebraic import explain as explain_equation

        return f"{{\\raggedright {rendering.breakable(explain_equation(certificate, latex=True))}\\par}}\n"
    return (rendering.as_latex if latex else rendering.as_text)(paragraphs(certificate, lemmas, names))


def paragraphs(
    certificate: Document,
    lemmas: Mapping[str, Document] | None = None,
    names: Mapping[str, str] | None = None,
    *,
    checked: bool = False,
) -> list[Paragraph]:
    """As `explain`, before the choice of a markup. `checked` says that the checker has just accepted it."""
    if "equation" in certificate:
        return _about_equation(certificate)
    if not checked:
        check(certificate, lemmas=lemmas)
    with metered(_LIMITS):
        return narrate(certificate, lemmas or {}, names or {})


def _about_equation(certificate: Document) -> list[Paragraph]:
    """These certificates have rules of their own, and their package has the words for them."""
    from ..algebraic import explain as explain_equation

    found = []
    for words in explain_equation(certificate).replace("==", "=").replace("**", "^").split("\n\n"):
        heading = "".join(re.findall(r"^(?:Theorem|Proof|\d+)\.", words))
        found.append(Paragraph(heading, words.removeprefix(heading).strip(), int(words.startswith(" "))))
    return found
