"""`zerocert explain`."""

from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from zerocert_check.errors import CheckError

from .. import api
from . import common


def command(
    certificate: Annotated[Path, typer.Argument(metavar="CERTIFICATE", help="A certificate file.")],
    latex: Annotated[bool, typer.Option("--latex", help="Write LaTeX.")] = False,
    archive: Annotated[
        Path | None,
        typer.Option(metavar="DIR", exists=True, file_okay=False, help="The archive that holds its lemmas."),
    ] = None,
) -> None:
    """Check a certificate, and tell its proof step by step."""
    from ..archive.lemmas import lemmas_in
    from ..explain import explain

    folders = [*([archive] if archive else []), certificate.parent]
    try:
        document = api.read_certificate(certificate)
        lemmas = lemmas_in(folders, document)
        text = explain(document, latex=latex, lemmas=lemmas, names=_names(folders, lemmas))
    except CheckError as error:
        common.fail(f"{certificate}: {error}", error.status)
    print(common.printable(text.rstrip("\n")))


def _names(folders: list[Path], hashes: Iterable[str]) -> dict[str, str]:
    """What the labels in these folders call the lemmas. A proof can be told without them."""
    from ..archive.entries import Label
    from ..archive.store import Store

    names = {}
    for hash in hashes:
        labels = []
        for path in (path for folder in folders for path in folder.glob(f"{hash}.*.label")):
            with suppress(CheckError):
                labels.append(Store(path.parent).label(path.name))
        names[hash] = "; ".join(Label.union(labels).names)
    return names
