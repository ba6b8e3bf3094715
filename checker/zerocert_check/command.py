"""The command `zerocert-check`."""

import argparse
import json
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from os.path import isdir, isfile
from pathlib import Path

from .document import Document, Theorem, loads
from .errors import CheckError, Unreadable, require
from .limits import Limits, metered, within
from .proof import check, cited

VERDICTS = ("zero", "nonzero", "depends", "algebraic", "transcendental")
_DIGEST = re.compile("[0-9a-f]{64}")


def main(arguments: Sequence[str] | None = None) -> int:
    """Exit with 0 only if there was a certificate and all were valid; else with the first failure's status."""
    parser = argparse.ArgumentParser(
        prog="zerocert-check", description="Check certificates; print their theorems."
    )
    parser.add_argument("paths", nargs="+", type=Path, metavar="FILE_OR_DIR")
    parser.add_argument("--require", choices=VERDICTS, help="reject a certificate with any other verdict")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each file")
    parser.add_argument(
        "--lemmas", action="append", default=[], type=Path, metavar="DIR", help="cited proofs"
    )
    parser.add_argument(
        "--limit", action="append", default=[], type=_limit, metavar="NAME=N", help=_LIMIT_HELP
    )
    options = parser.parse_args(arguments)
    limits = Limits(**dict(options.limit))

    files = list(_files(options.paths))
    by_name = {path.stem: path for path in [*_files(options.lemmas), *files]}
    status = 0
    for path in files:
        found, reason = None, None
        try:
            found = _check_file(path, by_name, limits)
            require(options.require in (None, found.verdict), f"the verdict is {found.verdict}")
        except CheckError as error:
            found, reason, status = None, error.reason, status or error.status
        if options.json:
            theorem = str(found) if found else None
            _say(json.dumps({"file": str(path), "valid": bool(found), "theorem": theorem, "reason": reason}))
        else:
            _say(f"{path}: {found.verdict}: {found}" if found else f"{path}: NOT VALID: {reason}")
    if not files:
        print("zerocert-check: no certificate was found", file=sys.stderr)
    return status if files else Unreadable.status


_LIMIT_HELP = "change a limit: " + ", ".join(f"{name}={value}" for name, value in Limits()._asdict().items())


def _limit(text: str) -> tuple[str, int]:
    name, _, value = text.partition("=")
    if name not in Limits._fields or not value.isdecimal() or len(value) > 15:
        raise argparse.ArgumentTypeError(f"expected NAME=N, with NAME among {', '.join(Limits._fields)}")
    return name, int(value)


def _say(line: str) -> None:
    """Print one line of plain ASCII. If the reader has gone, the exit status still counts every file."""
    try:
        print("".join(c if c.isascii() and c.isprintable() else ascii(c)[1:-1] for c in line), flush=True)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _files(paths: Iterable[Path]) -> Iterator[Path]:
    """A folder that cannot be searched counts as a file, and fails as one."""
    for path in paths:
        if isdir(path) and os.access(path, os.R_OK | os.X_OK):
            inside = sorted(path.iterdir())
            yield from _files(p for p in inside if (not p.is_symlink() if isdir(p) else p.suffix == ".json"))
        else:
            yield path


def _read(path: Path, limits: Limits) -> Document:
    try:
        with metered(limits), path.open("rb") as file:
            size = within("size", path.stat().st_size)
            # A pipe has size 0, and is read up to the limit.
            return loads(file.read(size or limits.size + 1))
    except OSError as error:
        raise Unreadable(f"cannot be read: {error.strerror}") from error


def _check_file(path: Path, by_name: dict[str, Path], limits: Limits) -> Theorem:
    """A lemma is the file named by its digest, beside the certificate or among those given."""
    certificate = _read(path, limits)
    lemmas: dict[str, Document] = {}
    waiting = [certificate]
    while waiting:
        for name in cited(waiting.pop()):
            beside = path.parent / f"{name}.json"
            if name not in lemmas and _DIGEST.fullmatch(name) and (name in by_name or isfile(beside)):
                lemmas[name] = _read(by_name.get(name, beside), limits)
                waiting.append(lemmas[name])
    return check(certificate, limits=limits, lemmas=lemmas)
