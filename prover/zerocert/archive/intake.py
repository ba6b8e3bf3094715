"""The files that are offered to an archive, with the labels and lemmas that come with them."""

import json
import os
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from zerocert_check.document import Document, digest
from zerocert_check.errors import CheckError

from .entries import Label
from .errors import ArchiveError
from .store import Store, certificate_file, is_label, owner, read_certificate

_JOURNAL = "audit.journal"


class Intake:
    def __init__(self, paths: Iterable[Path]) -> None:
        self.files: list[Path] = []
        self._labels: dict[str, list[Label]] = defaultdict(list)
        self._searched: set[Path] = set()
        for path in paths:
            found = sorted(path.rglob("[!.]*.json")) if path.is_dir() else [path]
            if not found:
                raise ArchiveError(f"there is no certificate in {path}")
            self.files += found

    def label(self, path: Path, hash: str) -> Label:
        """What the archive or the audit that holds a file calls its certificate."""
        if path.parent not in self._searched:
            self._searched.add(path.parent)
            self._read_journal(path.parent / _JOURNAL)
        if path.name == certificate_file(hash):
            self._read_labels(path.parent)
        return Label.union(self._labels[hash])

    def lemma(self, hash: str, beside: Path) -> Path | None:
        """The file of a lemma: named by its hash beside the certificate, or under any name among those given."""
        path = beside.with_name(certificate_file(hash))
        return path if path.is_file() else self._by_hash.get(hash)

    @cached_property
    def _by_hash(self) -> dict[str, Path]:
        found = {}
        for path in self.files:
            with suppress(CheckError):  # it is reported in its turn
                found[digest(read_certificate(path))] = path
        return found

    def _read_labels(self, folder: Path) -> None:
        if (store := Store(folder)).cache not in self._searched:
            self._searched.add(store.cache)
            for file in filter(is_label, store.files()):
                with suppress(CheckError):  # a damaged label is left behind
                    self._labels[owner(file)].append(store.label(file))

    def _read_journal(self, journal: Path) -> None:
        if os.path.isfile(journal):
            with journal.open("rb") as lines:
                for line in lines:
                    with suppress(ValueError, KeyError, TypeError, AttributeError):  # undecided, or cut short
                        record = json.loads(line)
                        self._labels[record["digest"]].append(label_of_record(record["about"]))


def label_of_record(record: Document) -> Label:
    """The label in a claim's `name` or `id`, `tags` and `source`."""

    def texts(value: object) -> list[str]:
        return [str(item) for item in (value if isinstance(value, list) else [value]) if item is not None]

    record = {key.lower(): value for key, value in record.items()}
    tags = [tag for text in texts(record.get("tags")) for tag in text.replace(";", ",").split(",")]
    return Label.of(texts(record.get("name") or record.get("id")), tags, texts(record.get("source")))
