"""`zerocert serve`."""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Any

import typer

from zerocert_check.document import canonical, digest

from .. import isolation
from ..audit.decoding import LONGEST_LINE, Line
from ..audit.jsonfiles import read_json_lines
from ..audit.records import Record
from ..audit.results import Outcome
from ..audit.settings import Settings
from ..audit.writing import replacing
from ..model import Result
from . import common


def command(
    stdio: Annotated[bool, typer.Option("--stdio", help="Talk on standard input and output.")] = False,
    out: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", file_okay=False, help="Write certificates here, and answer with their paths."
        ),
    ] = None,
    method: common.Method = "auto",
    timeout: common.Timeout = isolation.DEFAULT_TIMEOUT,
    memory: common.Memory = isolation.DEFAULT_MEMORY,
    syntax: common.Syntax = "auto",
    archive: common.ArchiveFolder = None,
) -> None:
    """Answer each line of JSON that holds a claim with one line of JSON, until the input ends."""
    if not stdio:
        common.fail("say how to talk: `zerocert serve --stdio`")
    if out:
        out.mkdir(parents=True, exist_ok=True)
    settings = Settings(method, syntax, timeout, memory, str(archive) if archive else None)
    isolation.fork_worker()
    for number, line in enumerate(_lines(), 1):
        if line is None or line.strip():
            print(json.dumps(_answer(_request(number, line), settings, out)), flush=True)


def _lines() -> Iterator[bytes | None]:
    """Each line as soon as it is whole, or None for one that is too long to keep."""
    stream = sys.stdin.buffer
    while line := stream.readline(LONGEST_LINE):
        if len(line) < LONGEST_LINE or line.endswith(b"\n"):
            yield line
            continue
        while line and not line.endswith(b"\n"):
            line = stream.readline(LONGEST_LINE)
        yield None


def _request(number: int, line: bytes | None) -> Record:
    """Exactly one record for a line, so that a client that counts answers never loses step."""
    place = f"request, line {number}"
    if line is None:
        return Record(place, problem=f"the line is over the limit of {LONGEST_LINE:,} bytes")
    try:
        records = list(read_json_lines([Line(number, line.decode("utf-8-sig"))], "request"))
    except UnicodeDecodeError as error:
        return Record(place, problem=f"byte {error.start + 1} is not UTF-8")
    return records[0] if len(records) == 1 else Record(place, problem="expected one claim on the line")


def _answer(record: Record, settings: Settings, out: Path | None) -> dict[str, Any]:
    result = Result(verdict="error", reason=record.problem) if record.problem else settings.decide(record)
    certificate: object = result.certificate
    if out and result.certificate:
        path = out / f"{digest(result.certificate)}.json"
        with replacing(path) as stream:
            stream.write(canonical(result.certificate))
        certificate = str(path)
    details = result.model_dump(mode="json", include={"claim", "at", "theorem", "notes"})
    return {**Outcome(record, result).as_json(), "id": record.id, "certificate": certificate, **details}
