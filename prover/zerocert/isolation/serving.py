"""The worker's side: answer calls until the parent goes. Also the framing of messages, which both sides use."""

import faulthandler
import gc
import os
import pickle
import signal
import sys
from importlib import import_module
from typing import IO, NoReturn

_GRACE = 5.0  # a worker that nobody stops ends itself this long after its time limit


def send(descriptor: int, message: bytes) -> None:
    rest = memoryview(len(message).to_bytes(8) + message)
    while rest:
        rest = rest[os.write(descriptor, rest) :]


def receive(stream: IO[bytes]) -> bytes | None:
    size = int.from_bytes(stream.read(8))
    message = stream.read(size)
    return message if 0 < size == len(message) else None


def load(modules: list[str]) -> int:
    for module in modules:
        import_module(module)
    return os.getpid()  # on Windows, the process that was started may be only a launcher


def serve(requests: int, replies: int, lifeline: int) -> NoReturn:
    replies = os.dup(replies)
    os.dup2(2, 1)  # whatever a library prints must reach neither the replies nor the user's output
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    _die_with_parent(lifeline)
    gc.set_threshold(20_000)  # a typical proof then ends before a collection looks at its terms
    with open(requests, "rb") as stream:
        while (request := receive(stream)) is not None:
            send(replies, _answer(request))
    os._exit(0)


def _die_with_parent(lifeline: int) -> None:
    """Have the kernel end this process when the parent's end of an unused pipe closes.

    This needs no interpreter lock, and unlike PR_SET_PDEATHSIG it outlasts the thread that started us.
    Other systems have no such signal: there an idle worker sees its requests end, and a busy one is
    ended by its own watchdog.
    """
    if sys.platform == "linux":
        import fcntl

        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def _answer(request: bytes) -> bytes:
    try:
        function, arguments, timeout = pickle.loads(request)
        # This watchdog is a C thread, free of the interpreter lock. Linux needs none.
        if sys.platform != "linux" and timeout is not None and timeout < 1e6:
            faulthandler.dump_traceback_later(max(timeout, 0) + _GRACE, exit=True, file=2)
        return pickle.dumps((True, function(*arguments)))
    except Exception as error:
        return _failure(error)
    finally:
        faulthandler.cancel_dump_traceback_later()


def _failure(error: Exception) -> bytes:
    import traceback

    error.add_note("In the worker:\n" + "".join(traceback.format_tb(error.__traceback__, limit=-20)))
    try:
        reply = pickle.dumps((False, error))
        pickle.loads(reply)
    except Exception:  # an exception with its own constructor may not survive the trip
        reply = pickle.dumps((False, RuntimeError(f"{type(error).__name__}: {error}")))
    return reply
