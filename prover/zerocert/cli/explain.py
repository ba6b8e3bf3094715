"""`zerocert explain`."""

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
    try:
        document = api.read_certificate(certificate)
        api.check(certificate, archive=archive)
    except CheckError as error:
        common.fail(f"{certificate}: {error}", error.status)
    from ..explain import explain

    text = explain(document, latex=latex)
    print(common.printable(text.rstrip("\n")))
