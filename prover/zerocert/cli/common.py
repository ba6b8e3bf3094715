"""Options and output that several commands share."""

import json
import math
import os
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, NoReturn

import typer

from ..method_names import METHODS

if TYPE_CHECKING:
    from ..model import Result

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_COLOURS = {0: "green", 1: "red", 2: "magenta", 3: "yellow"}


def _seconds(value: float) -> float:
    if math.isnan(value) or value <= 0:
        raise typer.BadParameter("give a positive number of seconds, or inf")
    return value


def _method(value: str) -> str:
    return _one_of(value, METHODS)


def _syntax(value: str) -> str:
    if value == "auto":
        return value
    from ..formulas import SYNTAXES

    return _one_of(value.lower(), SYNTAXES)


def _one_of(value: str, choices: tuple[str, ...]) -> str:
    if value not in choices:
        raise typer.BadParameter(f"{value!r} is not one of {', '.join(choices)}")
    return value


Timeout = Annotated[float, typer.Option(metavar="S", callback=_seconds, help="Seconds allowed for a claim.")]
Memory = Annotated[int, typer.Option(metavar="MB", min=1, help="Megabytes allowed for a claim.")]
Method = Annotated[
    str, typer.Option(metavar="M", callback=_method, help=f"The zero test: {', '.join(METHODS)}.")
]
Syntax = Annotated[
    str, typer.Option(metavar="NAME", callback=_syntax, help="plain, latex, mathematica or maxima.")
]
ArchiveFolder = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR", exists=True, file_okay=False, help="Let proofs cite this archive's identities."
    ),
]
Output = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="FILE", dir_okay=False, help="Write the certificate to this file."
    ),
]
Json = Annotated[bool, typer.Option("--json", help="Print JSON, and nothing else, on standard output.")]


def printable(text: str) -> str:
    """The text with its control characters spelt out, so that a claim cannot command the terminal."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)


def complain(message: str) -> None:
    print(f"zerocert: {printable(message)}", file=sys.stderr)


def fail(message: str, status: int = 2) -> NoReturn:
    """Report bad input, and end the command."""
    complain(message)
    raise typer.Exit(status)


def coloured(verdict: str) -> str:
    """The verdict in its colour, which `typer.echo` drops unless it writes to a terminal."""
    from ..model import EXIT_STATUS

    if os.environ.get("NO_COLOR"):
        return verdict
    return typer.style(verdict, fg=_COLOURS[EXIT_STATUS[verdict]], bold=True)


def conclude(result: "Result", output: Path | None, as_json: bool, archive: Path | None = None) -> NoReturn:
    """Save the certificate if asked, print the result, and exit with the status of its verdict."""
    from zerocert_check.document import canonical

    from ..model import EXIT_STATUS

    saved = failure = None
    if output and (certificate := result.certificate):
        try:
            output.parent.mkdir(parents=True, exist_ok=True)
            if archive and (output.is_file() or not output.exists()):  # not beside /dev/stdout
                from ..archive.lemmas import copy_lemmas

                copies = copy_lemmas(certificate, archive, output.parent)
                notes = tuple(f"a lemma that the certificate cites is in {copy}" for copy in copies)
                result = result.model_copy(update={"notes": result.notes + notes})
            output.write_bytes(canonical(certificate))
            saved = str(output)
        except OSError as error:
            failure = f"cannot write the certificate to {output}: {error.strerror}"
    if as_json:
        fields = result.model_dump(mode="json", exclude={"certificate"})
        print(json.dumps({**fields, "certificate": saved, "seconds": round(result.seconds, 4)}))
    else:
        _describe(result, saved)
    if failure:
        fail(failure)
    raise typer.Exit(EXIT_STATUS[result.verdict])


def _describe(result: "Result", saved: str | None) -> None:
    unsettled = result.certificate is None
    headline = result.reason if unsettled else result.theorem
    rows = [
        ("claim", None if result.claim in (headline or "") and not unsettled else result.claim),
        ("at", ", ".join(f"{name} = {value}" for name, value in result.at.items())),
        ("reason", None if unsettled else result.reason),
        *(("note", note) for note in result.notes),
        ("method", result.method and f"{result.method}, {result.seconds:.2f} s"),
        ("certificate", saved),
    ]
    typer.echo(f"{coloured(result.verdict)}: {printable(headline or '')}")
    for label, text in rows:
        if text:
            typer.echo(f"  {label}: {printable(text)}")
