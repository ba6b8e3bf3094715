"""Decide whether an expression is identically zero, with a certificate.

Each name is imported on first use, so that a command pays only for what it runs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

# A public name needs a line in both lists: the first is for type checkers, the second for Python.
if TYPE_CHECKING:
    from zerocert_check.document import Theorem as Theorem
    from zerocert_check.errors import CheckError as CheckError

    from .api import check as check
    from .api import decide_algebraic as decide_algebraic
    from .api import prove as prove
    from .archive import Archive as Archive
    from .export import NotExported as NotExported
    from .export import to_coq as to_coq
    from .model import Claim as Claim
    from .model import Result as Result
    from .series import Series as Series
    from .series import SeriesError as SeriesError
    from .symbolic.deciding import is_zero as is_zero
    from .symbolic.solutions import check_dsolve as check_dsolve
    from .symbolic.solutions import check_integral as check_integral

_EXPORTS = {
    "Archive": "zerocert.archive",
    "CheckError": "zerocert_check.errors",
    "Claim": "zerocert.model",
    "NotExported": "zerocert.export",
    "Result": "zerocert.model",
    "Series": "zerocert.series",
    "SeriesError": "zerocert.series",
    "Theorem": "zerocert_check.document",
    "check": "zerocert.api",
    "check_dsolve": "zerocert.symbolic.solutions",
    "check_integral": "zerocert.symbolic.solutions",
    "decide_algebraic": "zerocert.api",
    "is_zero": "zerocert.symbolic.deciding",
    "prove": "zerocert.api",
    "to_coq": "zerocert.export",
}

if not TYPE_CHECKING:  # a type checker that saw `__getattr__` would accept any misspelt name
    __all__ = sorted(_EXPORTS)

    def __getattr__(name: str) -> object:
        if name not in _EXPORTS:
            raise AttributeError(f"module 'zerocert' has no attribute {name!r}")
        globals()[name] = value = getattr(import_module(_EXPORTS[name]), name)
        return value

    def __dir__() -> list[str]:
        return sorted({*globals(), *_EXPORTS})
