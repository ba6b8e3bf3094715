"""An audit's output folder: a file for each certificate, and a journal of the results so far."""

import hashlib
import json
import os
import re
import sqlite3
import unicodedata
from contextlib import suppress
from pathlib import Path
from typing import Any

from zerocert_check.document import canonical

from ..model import Result
from .records import Record
from .results import Outcome
from .settings import Settings

JOURNAL = "audit.journal"


class Folder:
    """A result is journalled after its certificate is whole, so a kill at any moment loses no finished claim.

    Results are filed by the content of their claim, so an input may be edited before the audit is resumed.
    """

    def __init__(self, path: Path, settings: Settings, *, resume: bool) -> None:
        path.mkdir(parents=True, exist_ok=True)
        self.path = path
        self._partial = path / f".{os.getpid()}.part"
        self._settings = settings
        self._limits = repr((settings.timeout, settings.memory, settings.archive))
        # A scratch database, which spills to disk, holds all that grows with the input.
        self._index = sqlite3.connect("")
        self._index.executescript(
            """
            PRAGMA journal_mode = OFF;
            CREATE TABLE seen (claim BLOB PRIMARY KEY, times INTEGER) WITHOUT ROWID;
            CREATE TABLE done (key TEXT PRIMARY KEY, entry BLOB);
            """
        )
        self._resume = resume
        self._journal = open(path / JOURNAL, "a+b")  # noqa: SIM115 (`close` does it)
        if resume:
            self._load()
        else:
            self._journal.truncate(0)

    def _load(self) -> None:
        self._journal.seek(0)
        line = b"\n"
        for line in self._journal:
            with suppress(ValueError, KeyError, TypeError):  # a line that a kill cut short
                self._index.execute("REPLACE INTO done VALUES (?, ?)", (str(json.loads(line)["key"]), line))
        if not line.endswith(b"\n"):
            self._journal.write(b"\n")

    def key(self, record: Record) -> str:
        """A name for the next record, which is the same in every run and differs for a repeated one."""
        question = (record.id, record.text, record.is_equation, record.at, record.where, record.assume)
        claim = _hash(json.dumps((*question, self._settings.method, self._settings.syntax)).encode())[:32]
        self._index.execute(
            "INSERT INTO seen VALUES (?, 1) ON CONFLICT (claim) DO UPDATE SET times = times + 1", (claim,)
        )
        (times,) = self._index.execute("SELECT times FROM seen WHERE claim = ?", (claim,)).fetchone()
        return _hash(f"{claim} {times}".encode())[:32]

    def recall(self, key: str, record: Record) -> Outcome | None:
        """The earlier outcome, unless its certificate has changed or new limits might now decide it."""
        if not self._resume:
            return None
        with suppress(OSError, ValueError, KeyError, TypeError):
            for (line,) in self._index.execute("SELECT entry FROM done WHERE key = ?", (key,)).fetchall():
                entry = json.loads(line)
                result = Result(**entry["result"])
                if result.verdict == "unknown" and entry["limits"] != self._limits:
                    return None
                if result.verdict in ("unknown", "error"):
                    return Outcome(record, result, resumed=True)
                certificate = self.path / Path(entry["certificate"]).name
                if _hash(certificate.read_bytes()) == entry["digest"]:
                    return Outcome(record, result, certificate, resumed=True)
        return None

    def store(self, key: str, record: Record, result: Result) -> Path | None:
        """Write the certificate, if there is one, and then the journal's line."""
        entry: dict[str, Any] = {"key": key, "id": record.name, "limits": self._limits}
        certificate = None
        if result.certificate is not None:
            content = canonical(result.certificate)
            label = record.place.rpartition(", ")[2] if record.id is None else str(record.id)
            certificate = self.path / f"{_slug(label)}-{key[:12]}.json"
            if self._settings.archive:
                from ..archive.lemmas import copy_lemmas

                copy_lemmas(result.certificate, Path(self._settings.archive), self.path)
            self._partial.write_bytes(content)
            os.replace(self._partial, certificate)
            entry |= {"certificate": certificate.name, "digest": _hash(content)}
            entry["about"] = {"id": record.id, **record.carried}  # an archive takes its labels from this
        entry["result"] = {name: value for name, value in vars(result).items() if name != "certificate"}
        self._journal.write(json.dumps(entry).encode() + b"\n")
        self._journal.flush()
        return certificate

    def close(self) -> None:
        self._partial.unlink(missing_ok=True)
        self._index.close()
        self._journal.close()


def _slug(label: str) -> str:
    """Letters, digits and hyphens, which mean nothing special to any file system or shell."""
    letters = unicodedata.normalize("NFKD", label[:200]).encode("ascii", "ignore").decode()
    return "-".join(re.findall(r"\w+", letters))[:60] or "claim"


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
