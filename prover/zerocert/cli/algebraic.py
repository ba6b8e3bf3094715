"""`zerocert algebraic`."""

from typing import Annotated

import typer

from .. import api, isolation
from . import common


def command(
    equation: Annotated[
        str, typer.Argument(metavar="EQUATION", help="Linear in y, y', y'', ..., with coefficients in Q(x).")
    ],
    timeout: common.Timeout = isolation.DEFAULT_TIMEOUT,
    memory: common.Memory = isolation.DEFAULT_MEMORY,
    output: common.Output = None,
    json: common.Json = False,
) -> None:
    """Decide whether all solutions of a linear differential equation are algebraic.

    The exit status is 0 for algebraic, 1 for transcendental, 2 for an error and 3 for unknown.
    """
    isolation.fork_worker()
    common.conclude(api.decide_algebraic(equation, timeout=timeout, memory=memory), output, json)
