"""`zerocert prove`."""

from typing import Annotated

import typer

from .. import api, isolation
from ..model import Result
from ..points import read_point
from . import common


def command(
    claim: Annotated[
        str, typer.Argument(metavar="CLAIM", help="`lhs == rhs`, or an expression that is claimed to be 0.")
    ],
    at: Annotated[
        list[str] | None, typer.Option(metavar="x=1/3", help="The claim is about values near this one.")
    ] = None,
    where: Annotated[
        list[str] | None, typer.Option(metavar="EQ", help="An equation or initial value of a function.")
    ] = None,
    assume: Annotated[
        list[str] | None, typer.Option(metavar="INEQ", help="A bound, such as `x > 0`.")
    ] = None,
    method: common.Method = "auto",
    timeout: common.Timeout = isolation.DEFAULT_TIMEOUT,
    memory: common.Memory = isolation.DEFAULT_MEMORY,
    syntax: common.Syntax = "auto",
    archive: common.ArchiveFolder = None,
    output: common.Output = None,
    json: common.Json = False,
) -> None:
    """Prove or refute one claim.

    The exit status is 0 for zero, 1 for nonzero or depends, 2 for an error and 3 for unknown.
    """
    try:
        point = read_point(at or [])
    except ValueError as error:
        common.conclude(Result(verdict="error", reason=f"--at: {error}"), None, json)
    isolation.fork_worker()
    result = api.prove(
        claim,
        at=point,
        where=where or (),
        assume=assume or (),
        method=method,
        timeout=timeout,
        memory=memory,
        syntax=syntax,
        archive=archive,
    )
    common.conclude(result, output, json, archive)
