"""The proof of an entry, in words."""

from .entries import Entry


def explanation(entry: Entry) -> str:
    if entry.is_equation:
        from ..algebraic import explain as explain_equation

        return explain_equation(dict(entry.certificate))
    from ..explain import explain

    return explain(dict(entry.certificate))
