"""The files of an archive.

A certificate is `HASH.json`, and a label for it is `HASH.MARK.label`, where MARK begins the label's own hash.
So a file's name fixes its bytes. No file is ever edited, two writers or two git branches cannot disagree
about one, and a changed byte shows.
"""

import hashlib
import os
import re
import secrets
import time
from contextlib import suppress
from pathlib import Path

from zerocert_check import FORMAT, Limits, check, cited
from zerocert_check.document import Document, canonical, digest, loads
from zerocert_check.errors import CheckError, OverLimit, Rejected, Unreadable
from zerocert_check.limits import metered

from .entries import Label

HASH = re.compile(r"[0-9a-f]{64}")
_FILE = re.compile(r"[0-9a-f]{64}\.(?:json|[0-9a-f]{16}\.label)")
_ABANDONED = 24 * 3600  # seconds after which a partial file belongs to no living writer

GIT_ATTRIBUTES = b"""\
# A file's name is the hash of its bytes, so git must keep its line ends.
*.json -text
*.label -text
"""


def certificate_file(hash: str) -> str:
    return f"{hash}.json"


def label_file(hash: str, label: Label) -> str:
    return f"{hash}.{digest(label.as_document())[:16]}.label"


def owner(file: str) -> str:
    """The hash of the entry that a file belongs to."""
    return file.partition(".")[0]


def is_label(file: str) -> bool:
    return file.endswith(".label")


def is_archived(file: str) -> bool:
    """Whether the name is that of a certificate or a label."""
    return bool(_FILE.fullmatch(file))


def read_bytes(path: Path) -> bytes:
    try:
        if path.is_fifo():  # opening it would wait for ever
            raise Unreadable("it is a pipe, not a file")
        with path.open("rb") as file:
            if os.fstat(file.fileno()).st_size > Limits().size:
                raise OverLimit(f"over the size limit of {Limits().size}")
            return file.read(Limits().size)
    except FileNotFoundError as error:
        raise Unreadable("the file is missing") from error
    except OSError as error:
        raise Unreadable(f"cannot be read: {error.strerror}") from error


def parse_certificate(content: bytes) -> Document:
    """A document of this format whose citations can be listed. It is not checked."""
    with metered(Limits()):
        document = loads(content)
        if document.get("format") != FORMAT:
            check(document)  # raises, and says whether the format is a newer one
        for hash in cited(document):
            if not HASH.fullmatch(hash):
                raise Rejected(f"it cites {hash[:70]!a}, which is not a hash")
        return document


def read_certificate(path: Path) -> Document:
    return parse_certificate(read_bytes(path))


class Store:
    """Reads files, and refuses those that do not match their names. Writes them whole or not at all."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.cache = folder / ".cache"

    def files(self) -> list[str]:
        return sorted(filter(is_archived, os.listdir(self.folder)))

    def read(self, file: str) -> bytes:
        content = read_bytes(self.folder / file)
        expected = file.split(".")[-2]
        if not hashlib.sha256(content).hexdigest().startswith(expected):
            raise Rejected(_damage(content, expected))
        return content

    def certificate(self, hash: str) -> Document:
        content = self.read(certificate_file(hash))
        document = parse_certificate(content)
        if canonical(document) != content:
            raise Rejected("it is not in canonical form, so no certificate could cite it by this name")
        return document

    def label(self, file: str) -> Label:
        return Label.from_document(loads(self.read(file)))

    def holds(self, file: str) -> bool:
        """Whether the file is there and whole."""
        with suppress(CheckError):
            return bool(self.read(file))
        return False

    def create(self) -> None:
        """Make the folder ready for writing, and clear what killed writers left."""
        missing = [folder for folder in (self.folder, *self.folder.parents) if not folder.exists()]
        self.create_cache()
        for folder in (self.folder, *(folder.parent for folder in missing)):
            _flush_folder(folder)
        if not (self.folder / ".gitattributes").exists():
            self.write(".gitattributes", GIT_ATTRIBUTES)
        for partial in self.cache.glob("*.part"):
            with suppress(OSError):
                if partial.stat().st_mtime < time.time() - _ABANDONED:
                    partial.unlink()

    def create_cache(self) -> None:
        self.cache.mkdir(parents=True, exist_ok=True)
        if not (self.cache / ".gitignore").exists():
            self.write(".cache/.gitignore", b"*\n")

    def write(self, file: str, content: bytes) -> None:
        """When this returns, the file is on the disk. Until then its name does not appear."""
        partial = self.cache / f"{secrets.token_hex(8)}.part"
        try:
            with partial.open("xb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())
            os.replace(partial, self.folder / file)
        finally:
            partial.unlink(missing_ok=True)
        _flush_folder(self.folder)


def _flush_folder(folder: Path) -> None:
    """Make new names survive a power cut. Windows cannot open a folder to do so."""
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def _damage(content: bytes, expected: str) -> str:
    try:
        with metered(Limits()):
            if digest(loads(content)).startswith(expected):
                return (
                    "its spacing, line ends or encoding have changed; `archive add` of the file restores it"
                )
    except CheckError:
        return "its bytes do not have the hash in its name: it is cut short or garbled"
    return "its bytes do not have the hash in its name: it has been changed"
