"""The ways in which checking can fail. Each carries the exit status of `zerocert-check`."""


class CheckError(Exception):
    """No theorem was established."""

    status = 1

    def __init__(self, reason: str) -> None:
        super().__init__(reason)
        self.reason = reason

    def __str__(self) -> str:
        return self.reason


class Rejected(CheckError):
    """The certificate does not prove its claim."""


class Malformed(Rejected):
    """A formula is outside the grammar, or means nothing."""


class Undefined(Rejected):
    """A formula has no value: it divides by zero."""


class Unsupported(Rejected):
    """The table has no derivative or enclosure for this case."""


class Imprecise(Rejected):
    """An enclosure meets a pole or a cut, or is too wide to use."""


class Unreadable(CheckError):
    """The input is not a certificate of a format that this checker knows."""

    status = 2


class OverLimit(CheckError):
    """Checking would pass a stated limit. The certificate may still be valid."""

    status = 3


def require(condition: object, reason: str) -> None:
    """Reject unless the condition holds. Unlike `assert`, this survives `python -O`."""
    if not condition:
        raise Rejected(reason)
