"""An exported file on disk, with the support library and a `_CoqProject` beside it, and running Coq on it."""

import os
import re
import shutil
import subprocess
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from .errors import CoqError

LIBRARY = "ZeroCert"
# Each module comes after those that it needs.
MODULES = (
    "Functions",
    "Syntax",
    "Calculus",
    "Enclosure",
    "Algebra",
    "Steps",
    "Claims",
    "Gronwall",
    "Solutions",
)
# The standard library's classical axioms, on which its real numbers rest.
AXIOMS = ("classic", "functional_extensionality_dep", "sig_forall_dec", "sig_not_dec")
PACKAGES = "coq, libcoq-coquelicot and libcoq-interval"
_SOURCES = [f"{LIBRARY}/{module}.v" for module in MODULES]
_BINDING = re.compile(r'(?<!\S)(-[QR])\s+("[^"]*"|\S+)\s+("[^"]*"|\S+)')
_FILE_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*\.v")

Location = str | os.PathLike[str]


class Theorem(NamedTuple):
    name: str
    statement: str
    """The text from `Theorem` to the full stop."""
    scope: str
    """Where it holds, in words."""
    source: str
    """The proof's data, the theorem, its proof, and the example that shows its hypotheses to hold."""


class CoqFile(NamedTuple):
    header: str
    theorems: tuple[Theorem, ...]
    omitted: tuple[str, ...] = ()
    """For the verdict `depends`: the half that has no theorem, and why."""

    @property
    def source(self) -> str:
        return "\n".join([self.header, *(theorem.source + "\n" for theorem in self.theorems)])

    def write(self, path: Location) -> None:
        """Write the file, and beside it the library and a `_CoqProject`. An existing project is added to."""
        path = Path(path)
        require_module_name(path)
        (path.parent / LIBRARY).mkdir(parents=True, exist_ok=True)
        for name in _SOURCES:
            _update(path.parent / name, files(__package__).joinpath(name).read_bytes())
        _update(path, self.source.encode())
        _update(path.parent / "_CoqProject", os.fsencode(_extended(_project(path.parent), path.name)))


def _project(folder: Path) -> str:
    project = folder / "_CoqProject"
    return os.fsdecode(project.read_bytes()) if project.exists() else ""


def _uncommented(project: str) -> str:
    return re.sub(r"#.*", "", project)


def _bindings(project: str) -> list[tuple[str, str, str]]:
    """Option, folder and logical name, in the order in which `coq_makefile` hands them to Coq."""
    found = _BINDING.findall(_uncommented(project))
    bindings = [(option, os.path.normpath(path.strip('"')), name.strip('"')) for option, path, name in found]
    return sorted(bindings, key=lambda binding: binding[0])


def _extended(project: str, name: str) -> str:
    """The project with a file and the library in it, bound so that `Require ZeroCert.Syntax` finds that."""
    bindings, listed = _bindings(project), _uncommented(project).split()
    roots = [(option, logical) for option, path, logical in bindings if path == "."]
    lines = project.splitlines()
    if not roots:
        lines.insert(0, '-Q . ""')  # first, so that the project's own bindings override it
    elif roots[-1][0] == "-Q" and roots[-1][1] and ("-Q", LIBRARY, LIBRARY) not in bindings:
        lines.append(f"-Q {LIBRARY} {LIBRARY}")
    lines += [source for source in (*_SOURCES, name) if source not in listed]
    return "".join(line + "\n" for line in lines)


def require_module_name(path: Path) -> None:
    if not _FILE_NAME.fullmatch(path.name):
        raise ValueError(
            f"Coq needs a file name of letters, digits and underscores, such as Claim_1.v: not {path.name}"
        )


def _update(path: Path, content: bytes) -> None:
    """An unchanged file keeps its date, so that it is not compiled again."""
    if not path.exists() or path.read_bytes() != content:
        path.write_bytes(content)


def run_coq(path: Location, *, timeout: float | None = None) -> str:
    """Compile a written file, after the library if that is out of date, and return what Coq printed.

    Raises `CoqError` if Coq is missing, rejects a file, or takes longer than `timeout` seconds over one.
    """
    path = Path(path)
    newest = 0.0
    for name in _SOURCES:
        source = path.parent / name
        compiled = source.with_suffix(".vo")
        if not compiled.exists() or compiled.stat().st_mtime < max(newest, source.stat().st_mtime):
            _compile(path.parent, name, timeout)
        newest = compiled.stat().st_mtime
    return _compile(path.parent, path.name, timeout)


def _compile(folder: Path, name: str, timeout: float | None) -> str:
    if not (coqc := shutil.which("coqc")):
        raise CoqError(f"coqc was not found; on Debian, install {PACKAGES}")
    options = [word for binding in _bindings(_project(folder)) for word in binding]
    try:
        done = subprocess.run(
            [coqc, "-q", *options, name], cwd=folder, timeout=timeout, capture_output=True, errors="replace"
        )
    except subprocess.TimeoutExpired:
        raise CoqError(f"Coq did not finish {name} in {timeout:g} s") from None
    if done.returncode:
        hint = f"\nOn Debian, install {PACKAGES}." if "Cannot find a physical path" in done.stderr else ""
        raise CoqError(f"Coq did not accept {name}:\n{done.stderr.strip()[:2000]}{hint}")
    return done.stdout
