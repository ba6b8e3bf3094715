"""One zip with entries, the specification and the checker. The same entries give the same bytes."""

import hashlib
import zipfile
from collections.abc import Sequence
from pathlib import Path

import zerocert_check
from zerocert_check import FORMAT, Limits
from zerocert_check.document import canonical
from zerocert_check.errors import CheckError

from ..audit.writing import replacing
from .entries import Entry
from .errors import ArchiveError
from .resources import CERTIFICATES, LICENSE
from .store import certificate_file, label_file

_EPOCH = (1980, 1, 1, 0, 0, 0)
_README = f"""\
Certificates of the format {FORMAT}, with all that is needed to check them.

    python -I -S THIS.zip

checks each one and prints its theorem. It needs Python 3.11 or later and nothing else, and exits with 0 only
if all are valid. The same command works on the unpacked folder.

archive/         the certificates, each named by its SHA-256 hash, and their names, tags and sources
zerocert_check/  the checker
SPEC*.md         what a certificate means and why each rule is sound: enough to write another checker
SHA256SUMS       the hash of every other file

That command runs the checker in this bundle. If you do not trust its sender, unpack it and run your own
`zerocert-check archive` instead.

The theorems:
"""


def write_bundle(path: Path, entries: Sequence[Entry], limits: Limits) -> None:
    """`entries` includes all lemmas. Each is checked first, so that no bundle fails its own test."""
    certificates = {entry.hash: entry.certificate for entry in entries}
    files, contents = _tools(), []
    for entry in entries:
        try:
            theorem = zerocert_check.check(entry.certificate, limits=limits, lemmas=certificates)
        except CheckError as error:
            raise type(error)(f"{certificate_file(entry.hash)}: {error.reason}") from error
        contents.append(f"\n{entry.short}  {entry.name}".rstrip() + f"\n    {theorem}\n")
        files[f"archive/{certificate_file(entry.hash)}"] = canonical(entry.certificate)
        if any(entry.label):
            files[f"archive/{label_file(entry.hash, entry.label)}"] = canonical(entry.label.as_document())
    files["README.txt"] = (_README + "".join(contents)).encode(errors="backslashreplace")
    sums = (f"{hashlib.sha256(content).hexdigest()}  {name}\n" for name, content in files.items())
    files["SHA256SUMS"] = "".join(sums).encode()

    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as stream, zipfile.ZipFile(stream, "w") as bundle:
        for name in sorted(files):
            member = zipfile.ZipInfo(name, _EPOCH)
            member.create_system, member.external_attr = 3, 0o100644 << 16  # a plain file, as Unix has it
            bundle.writestr(member, files[name], zipfile.ZIP_DEFLATED)


def _tools() -> dict[str, bytes]:
    """The checker, the script that runs it, and its documents."""
    if not (CERTIFICATES / "SPEC.md").is_file():
        raise ArchiveError(f"this installation is incomplete: there is no SPEC.md in {CERTIFICATES}")
    checker = Path(zerocert_check.__file__).parent
    paths = {path.relative_to(checker.parent).as_posix(): path for path in sorted(checker.rglob("*.py"))}
    paths |= {path.name: path for path in sorted(CERTIFICATES.glob("SPEC*.md"))}
    paths |= {"__main__.py": Path(__file__).with_name("selfcheck.py"), "LICENSE": LICENSE}
    return {name: path.read_bytes() for name, path in paths.items()}
