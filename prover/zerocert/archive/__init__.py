"""Verified identities in a plain folder, to be searched, cited and verified again."""

from .entries import Entry, Label
from .errors import ArchiveError, Problem
from .folder import Addition, Archive

__all__ = ["Addition", "Archive", "ArchiveError", "Entry", "Label", "Problem"]
