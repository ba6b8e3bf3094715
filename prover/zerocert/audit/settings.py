"""How each claim of an audit is decided."""

from typing import NamedTuple

from .. import api
from ..isolation import DEFAULT_MEMORY, DEFAULT_TIMEOUT
from ..model import Result
from .records import Record


class Settings(NamedTuple):
    method: str = "auto"
    syntax: str = "auto"
    timeout: float = DEFAULT_TIMEOUT
    memory: int = DEFAULT_MEMORY
    archive: str | None = None

    def decide(self, record: Record) -> Result:
        """Decide one record in an isolated worker. This runs in a thread, here or on a cluster."""
        if record.is_equation:
            result = api.decide_algebraic(record.text, timeout=self.timeout, memory=self.memory)
            if result.verdict == "error" and "y'" not in record.text:
                hint = "an `equation` is a differential equation; an identity goes under `claim`"
                return result.model_copy(update={"notes": (*result.notes, hint)})
            return result
        return api.prove(
            record.text, at=record.at, where=record.where, assume=record.assume, **self._asdict()
        )
