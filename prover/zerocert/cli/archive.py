"""`zerocert archive`."""

import json
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from zerocert_check.errors import CheckError

from ..archive import Archive, ArchiveError, Entry, Problem
from ..archive.resources import LIBRARY
from . import common

app = typer.Typer(no_args_is_help=True, help="Keep verified identities in a folder; search and publish them.")

Folder = Annotated[
    Path | None,
    typer.Option(
        "--dir", metavar="DIR", file_okay=False, help="The archive; by default, the built-in library."
    ),
]
Tags = Annotated[list[str] | None, typer.Option("--tag", metavar="TAG", help="A tag; may be repeated.")]
_VERDICTS = ("zero", "nonzero", "depends", "algebraic", "transcendental")
_LONGEST_STATEMENT = 300  # characters in a list


def _verdict(value: str | None) -> str | None:
    if value not in (None, *_VERDICTS):
        raise typer.BadParameter(f"{value!r} is not one of {', '.join(_VERDICTS)}")
    return value


Verdict = Annotated[
    str | None, typer.Option(metavar="V", callback=_verdict, help="Only entries with this verdict.")
]


@app.command()
def add(
    paths: Annotated[
        list[Path],
        typer.Argument(metavar="FILE_OR_DIR...", help="Certificates, an audit's folder, or another archive."),
    ],
    folder: Annotated[
        Path,
        typer.Option("--dir", metavar="DIR", file_okay=False, help="The archive; it is made if need be."),
    ],
    name: Annotated[str, typer.Option("--name", metavar="NAME", help="What the identity is called.")] = "",
    tags: Tags = None,
    sources: Annotated[
        list[str] | None, typer.Option("--source", metavar="TEXT", help="Where it comes from.")
    ] = None,
    as_json: common.Json = False,
) -> None:
    """Store the certificates that the checker accepts, with their lemmas.

    An entry is on the disk when its line is printed. The exit status is that of `zerocert-check`.
    """
    status = 0
    try:
        for file, entry, new, error in _open(folder).add_files(
            paths, name=name, tags=tags or (), sources=sources or ()
        ):
            status = status or (error.status if error else 0)
            if as_json:
                line = {
                    "file": str(file),
                    "hash": entry and entry.hash,
                    "new": new,
                    "reason": error and error.reason,
                }
                print(json.dumps(line), flush=True)
            elif entry:
                _say(f"{'added' if new else 'known'} {entry.hash}  {_brief(entry.title)}")
            else:
                common.complain(f"{file}: not added: {error}")
    except OSError as error:
        common.fail(f"cannot add to {folder}: {error.strerror or error}; the entries listed so far are safe")
    raise typer.Exit(status)


@app.command()
def verify(folder: Folder = None, as_json: common.Json = False) -> None:
    """Check every file against its hash, and every certificate with the checker. Exit with 1 if any fails."""
    from .progress import progress_bar

    archive = _open(folder)
    with progress_bar("Verifying", len(archive)) as advance:
        theorems, problems = archive.verify(advance)
    if as_json:
        valid = [(f"{hash}.json", str(theorem), None) for hash, theorem in theorems.items()]
        for file, theorem, reason in (
            *valid,
            *((problem.file, None, problem.reason) for problem in problems),
        ):
            line = {
                "file": str(archive.path / file),
                "valid": not reason,
                "theorem": theorem,
                "reason": reason,
            }
            print(json.dumps(line))
    else:
        for problem in problems:
            _say(f"NOT VALID: {problem}")
        faults = _count(len(problems), "problem", "problems") if problems else "no problems"
        _say(
            f"{folder or 'The built-in library'}: {_count(len(theorems), 'valid entry', 'valid entries')}, {faults}."
        )
    raise typer.Exit(1 if problems else 0)


@app.command()
def search(
    query: Annotated[
        list[str] | None, typer.Argument(metavar="[QUERY]", help="Words, or a formula such as `sin(a + b)`.")
    ] = None,
    folder: Folder = None,
    text: Annotated[
        str, typer.Option(metavar="WORDS", help="Words of a name, a tag, a source or the statement.")
    ] = "",
    formula: Annotated[
        str | None, typer.Option(metavar="EQ", help="An identity, or one side of it, in any variables.")
    ] = None,
    functions: Annotated[
        list[str] | None, typer.Option("--function", metavar="NAME", help="A function that it applies.")
    ] = None,
    tags: Tags = None,
    verdict: Verdict = None,
    syntax: common.Syntax = "auto",
    as_json: common.Json = False,
) -> None:
    """Find the entries that meet every condition. Exit with 1 if there is none."""
    archive, asked = _open(folder), " ".join(query or ())
    if not (asked or text or formula or functions or tags or verdict):
        common.fail("give something to search for; `zerocert archive list` shows every entry")

    def find(words: str, formula: str | None) -> list[Entry]:
        return archive.search(
            words, formula=formula, functions=functions or (), tags=tags or (), verdict=verdict, syntax=syntax
        )

    if formula is None and "=" in asked:
        found = find(text, asked)
    else:
        found = []
        if formula is None and any(sign in asked for sign in "([\\^*/+"):
            with suppress(ArchiveError):  # then it is no formula, but words
                found = find(text, asked)
        found = found or find(f"{text} {asked}", formula)
    _list(found, as_json)
    if not found:
        common.fail("no entry matches", 1)


@app.command("list")
def list_entries(
    folder: Folder = None, tags: Tags = None, verdict: Verdict = None, as_json: common.Json = False
) -> None:
    """List the entries by name."""
    _list(_open(folder).search(tags=tags or (), verdict=verdict), as_json)


@app.command()
def show(
    reference: Annotated[str, typer.Argument(metavar="ENTRY", help="A name, or the start of a hash.")],
    folder: Folder = None,
    proof: Annotated[bool, typer.Option("--proof", help="Also tell the proof step by step.")] = False,
    as_json: common.Json = False,
) -> None:
    """Check one entry, and show its theorem, its lemmas and what rests on it."""
    archive = _open(folder)
    entry = archive.entry(reference)
    try:
        theorem = archive.theorem(entry)
    except CheckError as error:
        common.fail(f"{entry.path}: NOT VALID: {error}", error.status)
    dependents = archive.dependents(entry)
    if as_json:
        facts = {"theorem": str(theorem), "scope": theorem.scope, "dependents": [e.hash for e in dependents]}
        print(json.dumps(entry.as_json() | facts | ({"proof": archive.explain(entry)} if proof else {})))
        return
    rows = [
        *(("name", name) for name in entry.label.names),
        ("tags", ", ".join(entry.label.tags)),
        *(("source", source) for source in entry.label.sources),
        *(("cites", f"{lemma.short}  {_brief(lemma.title)}") for lemma in map(archive.entry, entry.cites)),
        *(("supports", f"{other.short}  {_brief(other.title)}") for other in dependents),
        ("file", str(entry.path)),
    ]
    _say(f"{theorem.verdict}: {theorem}", *(f"  {label}: {text}" for label, text in rows if text))
    if proof:
        _say("", archive.explain(entry).rstrip("\n"))


@app.command()
def bundle(
    references: Annotated[
        list[str] | None,
        typer.Argument(metavar="[ENTRY]...", help="Names or hashes; by default, every entry."),
    ] = None,
    folder: Folder = None,
    tags: Tags = None,
    output: Annotated[
        Path,
        typer.Option("--output", "--out", "-o", metavar="FILE.zip", dir_okay=False, help="The zip to write."),
    ] = Path("bundle.zip"),
) -> None:
    """Write one zip with entries, their lemmas, the specification and the checker. It verifies itself."""
    archive = _open(folder)
    chosen: list[Entry | str] = [*(references or ()), *(archive.search(tags=tags) if tags else ())]
    entries = archive.bundle(output, chosen if references or tags else None)
    _say(f"{output}: {_count(len(entries), 'entry', 'entries')}. Verify it with: python -I -S {output}")


@app.command()
def site(
    folder: Folder = None,
    out: Annotated[
        Path,
        typer.Option("--out", "--output", "-o", metavar="DIR", file_okay=False, help="The folder to write."),
    ] = Path("site"),
    title: Annotated[str, typer.Option(metavar="TEXT", help="The site's heading.")] = "Verified identities",
) -> None:
    """Verify the archive, and write it as web pages that work offline."""
    _say(f"Site: {_open(folder).site(out, title=title)}")


@app.command()
def library() -> None:
    """Print the folder of the built-in library, for `--archive` and `zerocert-check`."""
    print(LIBRARY)


def _open(folder: Path | None) -> Archive:
    told: set[Problem] = set()

    def warn(problem: Problem) -> None:
        if problem not in told:
            told.add(problem)
            common.complain(f"passed over {problem}")

    return Archive(folder or LIBRARY, warn=warn)


def _list(entries: Sequence[Entry], as_json: bool) -> None:
    for entry in entries:
        if as_json:
            print(json.dumps(entry.as_json()))
        else:
            given = "".join(
                f"  {label} {', '.join(texts)}"
                for label, texts in (("where", entry.where), ("assuming", entry.assume))
                if texts
            )
            lines = [entry.name] if entry.name else []
            _say(
                f"{entry.short}  {entry.verdict}  " + "\n    ".join([*lines, _brief(entry.statement + given)])
            )


def _say(*lines: str) -> None:
    sys.stdout.write(common.printable("\n".join(lines)) + "\n")
    sys.stdout.flush()


def _brief(text: str) -> str:
    return text if len(text) <= _LONGEST_STATEMENT else f"{text[: _LONGEST_STATEMENT - 3]}..."


def _count(number: int, one: str, many: str) -> str:
    return f"{number:,} {one if number == 1 else many}"
