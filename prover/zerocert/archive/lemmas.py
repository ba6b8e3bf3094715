"""The lemmas of a certificate that is kept outside an archive."""

from collections.abc import Callable, Sequence
from pathlib import Path

from zerocert_check import cited
from zerocert_check.document import Document, canonical
from zerocert_check.errors import Rejected

from .store import HASH, certificate_file, read_certificate


def gather(hashes: Sequence[str], fetch: Callable[[str], Document]) -> dict[str, Document]:
    """As `graph.gather`. networkx takes longer to import than most certificates, which cite nothing, to check."""
    if not hashes:
        return {}
    from . import graph

    return graph.gather(hashes, fetch)


def lemmas_in(folders: Sequence[Path], certificate: Document) -> dict[str, Document]:
    """All that a certificate rests on, from files that are named by their hashes. Nothing is checked."""

    def fetch(hash: str) -> Document:
        for folder in folders:
            if HASH.fullmatch(hash) and (path := folder / certificate_file(hash)).is_file():
                return read_certificate(path)
        raise Rejected("it is missing; name the archive that holds it")

    return gather(cited(certificate), fetch)


def copy_lemmas(certificate: Document, archive: Path, folder: Path) -> list[Path]:
    """Put a certificate's lemmas in its folder, where `zerocert-check` looks, so that it needs no archive."""
    from ..audit.writing import replacing

    copies = []
    for hash, lemma in lemmas_in([archive], certificate).items():
        copies.append(path := folder / certificate_file(hash))
        if not (path.is_file() and path.read_bytes() == canonical(lemma)):
            with replacing(path) as file:
                file.write(canonical(lemma))
    return copies
