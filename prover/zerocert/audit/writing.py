"""Write a file so that an interruption or a full disk leaves the old one."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO


@contextmanager
def replacing(path: Path) -> Iterator[IO[bytes]]:
    """A file that takes the place of `path` only once it is whole."""
    if path.is_symlink() or (path.exists() and not path.is_file()):  # such as /dev/stdout
        with open(path, "wb") as file:
            yield file
        return
    partial = path.with_name(f".{path.name}.part")
    try:
        with open(partial, "wb") as file:
            yield file
        os.replace(partial, path)
    except BaseException:
        partial.unlink(missing_ok=True)
        raise
