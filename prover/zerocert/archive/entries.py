"""A stored certificate, and what people call it."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from zerocert_check import cited
from zerocert_check.document import Document, entries, field, items

SHORT = 12  # digits of a hash that are shown, and are enough to name an entry


class Label(NamedTuple):
    """Names, tags and sources. They are outside the certificate, and never change its hash."""

    names: tuple[str, ...] = ()
    tags: tuple[str, ...] = ()
    sources: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        names: str | Iterable[str] = (),
        tags: str | Iterable[str] = (),
        sources: str | Iterable[str] = (),
    ) -> "Label":
        """A label in its one form: sorted, with no repeats, blanks or line breaks."""
        groups = ([texts] if isinstance(texts, str) else texts for texts in (names, tags, sources))
        return cls(*(tuple(sorted({" ".join(text.split()) for text in texts} - {""})) for texts in groups))

    @classmethod
    def union(cls, labels: Iterable["Label"]) -> "Label":
        return cls.of(*([text for texts in column for text in texts] for column in zip(*labels, strict=True)))

    @classmethod
    def from_document(cls, document: Document) -> "Label":
        return cls.of(*(items(document, key, str) for key in cls._fields))

    def as_document(self) -> Document:
        return {key: list(texts) for key, texts in self._asdict().items() if texts}


@dataclass(frozen=True, repr=False)
class Entry:
    """A certificate in an archive. Its bytes had the right hash when it was read."""

    hash: str
    path: Path
    certificate: Document
    label: Label

    def __repr__(self) -> str:
        return f"<Entry {self.short}: {self.title}>"

    @property
    def short(self) -> str:
        return self.hash[:SHORT]

    @property
    def name(self) -> str:
        return "; ".join(self.label.names)

    @property
    def title(self) -> str:
        return self.name or self.statement

    @property
    def verdict(self) -> str:
        return field(self.certificate, "verdict", str)

    @property
    def is_equation(self) -> bool:
        return "equation" in self.certificate

    @property
    def statement(self) -> str:
        """The claim, or the differential equation."""
        return " ".join(field(self.certificate, "equation" if self.is_equation else "claim", str).split())

    @property
    def at(self) -> dict[str, str]:
        return entries(self.certificate, "at", str)

    @property
    def where(self) -> list[str]:
        return items(self.certificate, "where", str)

    @property
    def assume(self) -> list[str]:
        return items(self.certificate, "assume", str)

    @cached_property
    def cites(self) -> list[str]:
        """The hashes of its lemmas."""
        return cited(self.certificate)

    def as_json(self) -> dict[str, object]:
        return {
            "hash": self.hash,
            "file": str(self.path),
            "verdict": self.verdict,
            "equation" if self.is_equation else "claim": self.statement,
            **{"at": self.at, "where": self.where, "assume": self.assume},
            **self.label._asdict(),
            "cites": self.cites,
        }
