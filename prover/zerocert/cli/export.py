"""`zerocert export`."""

import math
from pathlib import Path
from typing import Annotated

import typer

from zerocert_check.errors import CheckError

from .. import export
from ..export.project import require_module_name
from . import common


def _target(value: str) -> str:
    if value.lower() != "coq":
        raise typer.BadParameter(f"there is no export to {value!r}; use coq")
    return value


def command(
    certificate: Annotated[Path, typer.Argument(metavar="CERTIFICATE", help="A certificate file.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE.v", dir_okay=False, help="The file to write.")
    ],
    to: Annotated[str, typer.Option(metavar="coq", callback=_target, help="The proof assistant.")] = "coq",
    check: Annotated[bool, typer.Option("--check", help="Run Coq on the file at once.")] = False,
    archive: Annotated[
        Path | None,
        typer.Option(metavar="DIR", exists=True, file_okay=False, help="The archive that holds its lemmas."),
    ] = None,
    timeout: common.Timeout = export.DEFAULT_TIMEOUT,
) -> None:
    """Write a certificate's claim as a theorem about Coq's real numbers, with its proof."""
    try:
        require_module_name(output)
    except ValueError as error:
        common.fail(str(error))
    try:
        file = export.to_coq(certificate, archive=archive, timeout=None if math.isinf(timeout) else timeout)
    except CheckError as error:
        common.fail(f"{certificate}: {error}", error.status)
    except export.NotExported as error:
        common.fail(f"{certificate} was not exported: {error}", 3)
    file.write(output)
    for theorem in file.theorems:
        print(theorem.statement)
    for note in file.omitted:
        print(f"note: {note}")
    print(common.printable(f"wrote {output}, with ZeroCert/ and _CoqProject beside it"), flush=True)
    if check:
        try:
            export.run_coq(output)
        except export.CoqError as error:
            common.fail(str(error), 1)
        print("Coq accepted it")
