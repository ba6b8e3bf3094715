"""`zerocert audit`."""

import json
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from itertools import islice
from pathlib import Path
from typing import Annotated

import typer

from ..audit import runner
from ..audit.cluster import ClusterError, cluster_crew
from ..audit.files import STANDARD_INPUT, read_file
from ..audit.folder import Folder
from ..audit.records import InputError, Record
from ..audit.results import Spool, Summary
from ..audit.settings import Settings
from ..audit.spreadsheet import write_csv
from ..isolation import DEFAULT_MEMORY, DEFAULT_TIMEOUT
from . import common
from .progress import describe, progress_bar


def _encoding(name: str | None) -> str | None:
    try:
        "x".encode(name or "utf-8")
    except LookupError:
        raise typer.BadParameter(f"{name!r} is not an encoding, as cp1250 or shift_jis are") from None
    return name


def command(
    files: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="FILE...", help="JSON Lines, JSON, CSV, TSV, xlsx or text; `-` is standard input."
        ),
    ] = None,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", file_okay=False, help="Keep certificates and progress here.")
    ] = None,
    report: Annotated[
        Path | None,
        typer.Option(metavar="FILE.html", dir_okay=False, help="Write the results as a web page."),
    ] = None,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE.csv", dir_okay=False, help="Write the results as a table.")
    ] = None,
    resume: Annotated[bool, typer.Option("--resume", help="Go on from the results in `--out`.")] = False,
    jobs: Annotated[
        int | None,
        typer.Option(
            "--jobs", "-j", metavar="N", min=1, help="Claims at a time; by default, one for each core."
        ),
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster.")
    ] = None,
    method: common.Method = "auto",
    timeout: common.Timeout = DEFAULT_TIMEOUT,
    memory: common.Memory = DEFAULT_MEMORY,
    syntax: common.Syntax = "auto",
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", callback=_encoding, help="The code page of the files.")
    ] = None,
    archive: common.ArchiveFolder = None,
    quiet: Annotated[bool, typer.Option("--quiet", help="List only what is not as expected.")] = False,
    as_json: common.Json = False,
) -> None:
    """Give a verdict on every claim in the files.

    The exit status is 0 if every claim came out as its `expect` says (zero if it has none), 1 if any did
    not, and 2 if the audit could not be done.
    """
    if not files and sys.stdin.isatty():
        common.fail("name a file of claims, or pipe them in; see `zerocert audit --help`")
    files = files or [STANDARD_INPUT]
    if report and not csv and report.suffix.lower() == ".csv":
        report, csv = None, report
    if report and not out:  # the page links to the certificates, so they need a home
        out = report.with_name(f"{report.stem}-certificates")
    if resume and not out:
        common.fail("--resume needs the --out folder of the audit that is to go on")
    settings = Settings(method, syntax, timeout, memory, str(archive.absolute()) if archive else None)
    summary, started = Summary(), time.perf_counter()
    advice = f"; the same command with --resume goes on from {out}" if out else ""
    try:
        total = _survey(files, encoding)
        _prepare([path for path in (report, csv) if path], files)
        with ExitStack() as stack:
            crew = stack.enter_context(
                cluster_crew(scheduler, settings, jobs, common.complain)
                if scheduler
                else runner.local_crew(settings, jobs or runner.cores())
            )
            folder = stack.enter_context(closing(Folder(out, settings, resume=resume))) if out else None
            spool = stack.enter_context(closing(Spool())) if report or csv else None
            with progress_bar("Deciding", total) as advance:
                for outcome in runner.audit(_records(files, encoding), crew, folder, advance):
                    summary.add(outcome)
                    if spool:
                        spool.add(outcome)
                    if as_json:
                        print(json.dumps(outcome.as_json()), flush=True)
                    elif not (quiet and outcome.as_expected):
                        print(describe(outcome), flush=True)
            messages = sys.stderr if as_json else sys.stdout
            print(f"{summary} {time.perf_counter() - started:.1f} s.", file=messages)
            if spool and csv:
                write_csv(csv, spool)
            if spool and report:
                from ..audit.report import write_report

                with progress_bar("Typesetting", summary.total) as advance:
                    write_report(report, spool, summary, files, settings, jobs or runner.cores(), advance)
            for label, path in (("Certificates", out), ("Table", csv), ("Report", report)):
                if path:
                    print(f"{label}: {path}", file=messages)
    except InputError as error:
        common.fail(str(error))
    except ClusterError as error:
        common.fail(f"{error}{advice if summary.total else ''}")
    except KeyboardInterrupt:
        common.fail(f"interrupted{advice}", 130)
    raise typer.Exit(1 if summary.unexpected else 0)


def _is_pipe(file: str) -> bool:
    path = Path(file)
    return file == STANDARD_INPUT or path.is_fifo() or path.is_char_device()


def _records(files: list[str], encoding: str | None) -> Iterator[Record | None]:
    for file in files:
        records = read_file(file, encoding=encoding, warn=common.complain)
        yield from runner.without_blocking(records) if _is_pipe(file) else records


def _survey(files: list[str], encoding: str | None) -> int | None:
    """Fail now, not hours in, if a file cannot be read. Count the claims if a progress bar will need it."""
    counting = sys.stderr.isatty()
    total, known = 0, counting
    for file in files:
        if _is_pipe(file):
            known = False  # a pipe can be read only once
        else:
            total += sum(1 for _ in islice(read_file(file, encoding=encoding), None if counting else 1))
    return total if known else None


def _prepare(outputs: list[Path], files: list[str]) -> None:
    """Likewise if a result cannot be written, or would replace an input."""
    if len({os.path.realpath(output) for output in outputs}) < len(outputs):
        common.fail("--report and --csv name the same file")
    for output in outputs:
        if output.is_file() and any(os.path.isfile(file) and output.samefile(file) for file in files):
            common.fail(f"{output} is an input; give the results another name")
        output.parent.mkdir(parents=True, exist_ok=True)
        if not os.access(output if output.exists() else output.parent, os.W_OK):
            common.fail(f"cannot write {output}: permission denied")
