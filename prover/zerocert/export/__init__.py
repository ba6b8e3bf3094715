"""Export to Coq: a theorem about the real numbers that reads like the claim, with a proof that `coqc` accepts."""

from collections.abc import Mapping
from typing import Any

from .. import api, isolation
from ..model import Result
from .errors import CoqError, NotExported
from .project import AXIOMS, CoqFile, Location, Theorem, run_coq

__all__ = ["AXIOMS", "CoqError", "CoqFile", "NotExported", "Theorem", "run_coq", "to_coq"]

DEFAULT_TIMEOUT = 120.0


def to_coq(
    certificate: Mapping[str, Any] | Location | Result,
    *,
    archive: Location | None = None,
    timeout: float | None = DEFAULT_TIMEOUT,
) -> CoqFile:
    """Check a certificate, a certificate file or a result, and prove its claim for Coq's real numbers.

    Raises `CheckError` if the certificate is not valid, and `NotExported`, with the reason, if no real proof
    is found within `timeout` seconds. `archive` is the folder that holds the lemmas it cites.
    """
    api.check(certificate, archive=archive)
    if isinstance(certificate, Result):
        document = certificate.certificate or {}
    else:
        document = (
            dict(certificate) if isinstance(certificate, Mapping) else api.read_certificate(certificate)
        )
    try:
        return isolation.run(_translate, document, timeout=timeout)
    except isolation.Stopped as stop:
        raise NotExported(f"the search for a real proof was stopped: {stop}") from None


def _translate(document: Mapping[str, Any]) -> CoqFile:
    from .translate import translate

    return translate(document)
