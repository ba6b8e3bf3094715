"""The zerocert checker. It uses the standard library only, searches for nothing and has no floating point."""

from .document import FORMAT, Theorem
from .errors import CheckError, OverLimit, Rejected, Unreadable
from .limits import Limits
from .proof import check, cited

__all__ = [
    "FORMAT",
    "CheckError",
    "Limits",
    "OverLimit",
    "Rejected",
    "Theorem",
    "Unreadable",
    "check",
    "cited",
]
