"""What can go wrong with an archive."""

from typing import NamedTuple

from zerocert_check.errors import CheckError


class ArchiveError(CheckError):
    """The request cannot be met: there is no such archive or entry, say."""

    status = 2


class Problem(NamedTuple):
    """A file of an archive that is damaged, missing or not valid."""

    file: str
    reason: str
    name: str = ""
    """The entry's name, if it has one."""

    def __str__(self) -> str:
        return f"{self.file} ({self.name}): {self.reason}" if self.name else f"{self.file}: {self.reason}"
