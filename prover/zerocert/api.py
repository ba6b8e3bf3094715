"""The Python interface: prove a claim under limits, and check a certificate."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from zerocert_check.document import Theorem, loads
from zerocert_check.errors import CheckError, Unreadable
from zerocert_check.limits import within

from . import isolation
from .isolation import DEFAULT_MEMORY, DEFAULT_TIMEOUT
from .method_names import METHODS
from .model import Claim, Result
from .points import read_point

Location = str | os.PathLike[str]
_SHORT = 300  # characters that are safe to read again outside the worker, if that is stopped


def prove(
    claim: object,
    *,
    at: Mapping[Any, object] | str | None = None,
    where: Iterable[object] = (),
    assume: Iterable[object] = (),
    method: str = "auto",
    timeout: float | None = DEFAULT_TIMEOUT,
    memory: int | None = DEFAULT_MEMORY,
    syntax: str = "auto",
    archive: Location | None = None,
) -> Result:
    """Decide a claim, given as text or as a SymPy expression or equation.

    `at` gives the point, `where` defines functions, and `assume` bounds variables. The work is done in
    another process, within `timeout` seconds and `memory` megabytes; `None` lifts a limit. `archive` is a
    folder of identities that the proof may cite. Bad input gives the verdict `error`, not an exception.
    """
    if method not in METHODS:
        return Result(verdict="error", reason=f"there is no method {method!r}; use {', '.join(METHODS)}")
    if archive is not None and not os.path.isdir(archive):
        return Result(verdict="error", reason=f"the archive {archive} is not a folder")
    try:
        point: dict[Any, object] = dict(read_point([at]) if isinstance(at, str) else at or {})
    except (TypeError, ValueError) as error:
        return Result(verdict="error", reason=f"at: {error}")
    definitions, bounds = _several(where), _several(assume)
    if (sympy := sys.modules.get("sympy")) and isinstance(claim, sympy.Basic):
        from .symbolic import deciding

        options = {
            "method": method,
            "timeout": timeout,
            "memory": memory,
            "syntax": syntax,
            "archive": archive,
        }
        return deciding.prove(claim, at=point, where=definitions, assume=bounds, **options)
    parts = (claim, point, definitions, bounds, syntax)
    texts = (claim, *point, *point.values(), *definitions, *bounds)
    plain = all(type(part) in (str, int) for part in texts)
    short = all(type(part) is str for part in texts) and sum(map(len, map(str, texts))) <= _SHORT
    folder = None if archive is None else os.path.abspath(archive)
    understood: dict[str, Any] = {}

    def attempt(worker: isolation.Worker, started: float) -> Result:
        if short:  # one exchange with the worker costs less than two
            try:
                return worker.call(_read_and_decide, parts, method, folder, timeout=timeout, memory=memory)
            except isolation.Stopped:
                if not isinstance(again := _read(*parts), Result):
                    understood.update(claim=again[0].claim, at=again[0].at, notes=again[1])
                raise
        # Unpickling would let SymPy rewrite an unevaluated expression, so objects are read in this process.
        reading = worker.call(_read, *parts, timeout=timeout, memory=memory) if plain else _read(*parts)
        if isinstance(reading, Result):
            return reading
        read, notes = reading
        understood.update(claim=read.claim, at=read.at, notes=notes)
        spent = time.perf_counter() - started
        return worker.call(_decide, read, notes, method, folder, timeout=timeout, memory=memory, spent=spent)

    return _isolated(attempt, (__name__, "zerocert.formulas", "zerocert.engine"), timeout, understood)


def decide_algebraic(
    equation: str, *, timeout: float | None = DEFAULT_TIMEOUT, memory: int | None = DEFAULT_MEMORY
) -> Result:
    """Decide whether all solutions of a linear differential equation in `y` are algebraic."""

    def attempt(worker: isolation.Worker, started: float) -> Result:
        # The verdict comes first, so that a long search for explicit solutions cannot cost it.
        bare = worker.call(_decide_algebraic, equation, False, timeout=timeout, memory=memory)
        if bare.verdict != "algebraic":
            return bare
        try:
            spent = time.perf_counter() - started
            return worker.call(_decide_algebraic, equation, True, timeout=timeout, memory=memory, spent=spent)
        except isolation.Stopped as stop:
            return bare.model_copy(update={"notes": (*bare.notes, f"no solutions are given, since {stop}")})

    return _isolated(attempt, (__name__, "zerocert.algebraic"), timeout, {"claim": equation})


def check(certificate: Mapping[str, Any] | Location | Result, *, archive: Location | None = None) -> Theorem:
    """The theorem that a certificate, a certificate file or a result proves. Raises `CheckError` if none.

    `archive` is the folder that holds the lemmas it cites, unless they lie beside its file.
    """
    import zerocert_check

    if isinstance(certificate, Result):
        if certificate.certificate is None:
            raise Unreadable(f"a result with the verdict {certificate.verdict} has no certificate")
        document = certificate.certificate
    else:
        document = dict(certificate) if isinstance(certificate, Mapping) else read_certificate(certificate)
    if "equation" in document or not zerocert_check.cited(document):
        return zerocert_check.check(document)
    from .archive.lemmas import lemmas_in

    folders = [] if archive is None else [Path(archive)]
    folders += [] if isinstance(certificate, Mapping | Result) else [Path(certificate).parent]
    return zerocert_check.check(document, lemmas=lemmas_in(folders, document))


def read_certificate(path: Location) -> dict[str, Any]:
    """Read a certificate file as strictly as the checker does, without checking it."""
    try:
        within("size", os.path.getsize(path))
        return dict(loads(Path(path).read_bytes()))
    except OSError as error:
        raise Unreadable(f"cannot read {path}: {error.strerror}") from error


def _several(parts: Iterable[object]) -> tuple[object, ...]:
    """One definition or bound may stand for a list of one."""
    return (parts,) if isinstance(parts, str) or not isinstance(parts, Iterable) else tuple(parts)


def _isolated(
    attempt: Callable[[isolation.Worker, float], Result],
    modules: Iterable[str],
    timeout: float | None,
    understood: dict[str, Any],
) -> Result:
    """Make an attempt with a warm worker. Whatever stops it is the reason of an `unknown`."""
    if timeout is not None and not timeout > 0:
        return Result(verdict="error", reason="the timeout must be a positive number of seconds, or None")
    started = time.perf_counter()
    try:
        with isolation.worker() as worker:
            worker.load(*modules)
            started = time.perf_counter()
            result = attempt(worker, started)
    except isolation.Stopped as stop:
        result = Result(verdict="unknown", reason=str(stop), **understood)
    except Exception as error:
        if os.environ.get("ZEROCERT_DEBUG"):
            raise
        reason = f"the prover failed, which is a bug in zerocert: {type(error).__name__}: {error}"
        result = Result(verdict="unknown", reason=reason, **understood)
    return result.model_copy(update={"seconds": time.perf_counter() - started})


def _read(
    claim: Any, at: Any, where: Any, assume: Any, syntax: str
) -> tuple[Claim, tuple[str, ...]] | Result:
    from .formulas import FormulaError, read_claim

    try:
        return read_claim(claim, at, where, assume, syntax=syntax)
    except FormulaError as error:
        return Result(verdict="error", reason=str(error))


def _read_and_decide(parts: tuple[Any, Any, Any, Any, str], method: str, archive: str | None) -> Result:
    reading = _read(*parts)
    return reading if isinstance(reading, Result) else _decide(*reading, method, archive)


def _decide(claim: Claim, notes: tuple[str, ...], method: str, archive: str | None) -> Result:
    from .engine import decide

    lemmas: list[dict[str, Any]] = []
    if archive is not None:
        from .archive import Archive

        try:
            lemmas = Archive(Path(archive)).lemmas_for(claim)
        except (CheckError, OSError) as error:
            return Result(verdict="error", claim=claim.claim, reason=f"the archive cannot be used: {error}")
    result = decide(claim, method=method, lemmas=lemmas)
    return result.model_copy(update={"claim": result.claim or claim.claim, "notes": notes + result.notes})


def _decide_algebraic(equation: str, solutions: bool) -> Result:
    from .algebraic import decide

    return decide(equation, solutions=solutions)
