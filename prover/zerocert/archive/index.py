"""The search index: a cache in SQLite, which is made again from the files whenever it is missing or damaged.

Files never change, so the index is up to date if it has seen every name in the folder. It compares the names
only when the folder's time of modification has moved, which keeps one search or one addition from growing
with the archive.
"""

import os
import sqlite3
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from contextlib import closing, suppress
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, TypeVar

from zerocert_check.errors import CheckError
from zerocert_check.limits import Limits, metered

from . import keys
from .entries import Entry, Label
from .errors import Problem
from .resources import LIBRARY
from .store import Store, is_label, owner

T = TypeVar("T")

# Raise the number when the keys change. Fingerprints also depend on the interpreter's hash of a tuple.
_NAME = f"index-1-{sys.implementation.cache_tag}.sqlite"
_PATIENCE = 30  # seconds to wait for another process, before doing without the stored index
_TICK = 2 * 10**9  # nanoseconds in the coarsest clock of a file system
_TABLES = (
    "CREATE TABLE IF NOT EXISTS files (file TEXT PRIMARY KEY, text TEXT NOT NULL) WITHOUT ROWID",
    "CREATE TABLE IF NOT EXISTS keys (key TEXT, file TEXT, PRIMARY KEY (key, file)) WITHOUT ROWID",
    "CREATE TABLE IF NOT EXISTS seen (stamp TEXT)",
)


class View(NamedTuple):
    """Questions to an index that is up to date. The answers are hashes of entries, unless they say otherwise."""

    database: sqlite3.Connection

    def having(self, key: str) -> set[str]:
        return {
            owner(file) for (file,) in self.database.execute("SELECT file FROM keys WHERE key = ?", (key,))
        }

    def containing(self, word: str) -> set[str]:
        rows = self.database.execute("SELECT file FROM files WHERE instr(text, ?)", (keys.fold(word),))
        return {owner(file) for (file,) in rows}

    def files(self, prefix: str = "") -> list[str]:
        """The names of the files that begin so."""
        rows = self.database.execute(
            "SELECT file FROM files WHERE file BETWEEN ? AND ?", (prefix, f"{prefix}~")
        )
        return [file for (file,) in rows]

    def values(self, kind: str) -> list[str]:
        """The values of the keys of one kind."""
        query = "SELECT DISTINCT key FROM keys WHERE key BETWEEN ? AND ?"
        return [key.partition(":")[2] for (key,) in self.database.execute(query, (f"{kind}:", f"{kind};"))]


class Index:
    def __init__(self, store: Store, warn: Callable[[Problem], None]) -> None:
        self._store, self._warn = store, warn
        self._path = store.cache / _NAME

    def ask(self, question: Callable[[View], T]) -> T:
        """The answer from the stored index or, in a folder that cannot be written, from one in memory."""

        def answer(database: sqlite3.Connection) -> T:
            if not self._is_current(database):
                database.execute("BEGIN IMMEDIATE")
                self._catch_up(database)
                database.execute("COMMIT")
            return question(View(database))

        with suppress(sqlite3.Error, OSError):
            return self._with_stored(answer)
        with closing(sqlite3.connect(":memory:", isolation_level=None)) as database:
            image, problems = _image(self._store.folder.resolve(), tuple(self._store.files()))
            for problem in problems:
                self._warn(problem)
            database.deserialize(image)
            return question(View(database))

    def write(self, files: Mapping[str, bytes]) -> None:
        """Store files, in order, and note them. They are stored even if the index is out of order or locked."""

        def noting(database: sqlite3.Connection) -> None:
            database.execute("BEGIN IMMEDIATE")
            complete = self._catch_up(database)
            write()
            problems = _insert(database, self._store, files)
            _record(database, self._stamp() if complete and not problems else None)
            database.execute("COMMIT")

        def write() -> None:
            for file in list(waiting):
                self._store.write(file, waiting[file])
                del waiting[file]

        waiting = dict(files)
        with suppress(sqlite3.Error, OSError):
            self._with_stored(noting)
        write()

    def doubt(self) -> None:
        """Have the next question compare the names again."""
        if self._path.exists():
            with suppress(sqlite3.Error, OSError):
                self._with_stored(lambda database: _record(database, None))

    def _with_stored(self, work: Callable[[sqlite3.Connection], T]) -> T:
        if (
            self._store.folder.resolve() == LIBRARY
            or self._store.cache.is_symlink()
            or self._path.is_symlink()
        ):
            raise PermissionError("no index is written into the installed package, or through a link")
        self._store.create_cache()
        try:
            return self._connected(work)
        except sqlite3.DatabaseError as error:
            if error.sqlite_errorcode & 0xFF not in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB):
                raise
        self._path.unlink()
        return self._connected(work)

    def _connected(self, work: Callable[[sqlite3.Connection], T]) -> T:
        with closing(sqlite3.connect(self._path, timeout=_PATIENCE, isolation_level=None)) as database:
            for table in _TABLES:
                database.execute(table)
            return work(database)

    def _is_current(self, database: sqlite3.Connection) -> bool:
        return database.execute("SELECT stamp FROM seen").fetchall() == [(_stamp_of(self._store.folder),)]

    def _catch_up(self, database: sqlite3.Connection) -> bool:
        """Bring the index up to date. Say whether every file could be read."""
        if self._is_current(database):
            return True
        stamp = self._stamp()
        present, known = set(self._store.files()), set(View(database).files())
        if gone := known - present:
            database.executemany("DELETE FROM files WHERE file = ?", [(file,) for file in gone])
            database.execute("DELETE FROM keys WHERE file NOT IN (SELECT file FROM files)")
        problems = _insert(database, self._store, sorted(present - known))
        for problem in problems:
            self._warn(problem)
        _record(database, None if problems else stamp)  # a damaged file may be repaired in place
        return not problems

    def _stamp(self) -> str | None:
        """A state of the folder that any later change will alter.

        A change within the same tick of the clock would leave the time as it is, so a recent time is put back.
        """
        status, earlier = self._store.folder.stat(), time.time_ns() - _TICK
        if status.st_mtime_ns > earlier:
            try:
                os.utime(self._store.folder, ns=(status.st_atime_ns, earlier))
            except OSError:
                return None
        return _stamp_of(self._store.folder)


def _stamp_of(folder: Path) -> str:
    status = folder.stat()
    return f"{status.st_ino} {status.st_mtime_ns} {status.st_ctime_ns}"


def _record(database: sqlite3.Connection, stamp: str | None) -> None:
    database.execute("REPLACE INTO seen (rowid, stamp) VALUES (1, ?)", (stamp,))


def _insert(database: sqlite3.Connection, store: Store, files: Iterable[str]) -> list[Problem]:
    problems = []
    for file in files:
        try:
            texts, found = _describe(store, file)
        except CheckError as error:
            problems.append(Problem(file, error.reason))
            continue
        database.execute("REPLACE INTO files VALUES (?, ?)", (file, "\n".join(map(keys.fold, texts))))
        database.executemany("REPLACE INTO keys VALUES (?, ?)", [(key, file) for key in found])
    return problems


def _describe(store: Store, file: str) -> tuple[list[str], set[str]]:
    """A file's searchable texts, and its keys."""
    if is_label(file):
        label = store.label(file)
        return [text for texts in label for text in texts], keys.of_label(label)
    entry = Entry(owner(file), store.folder / file, store.certificate(owner(file)), Label())
    with metered(Limits()):
        return [entry.statement, *entry.where, *entry.assume], keys.of_certificate(entry)


@lru_cache(maxsize=4)
def _image(folder: Path, files: tuple[str, ...]) -> tuple[bytes, list[Problem]]:
    """An index of these files, kept for the life of the process, since an audit asks once for each claim."""
    with closing(sqlite3.connect(":memory:", isolation_level=None)) as database:
        for table in _TABLES:
            database.execute(table)
        problems = _insert(database, Store(folder), files)
        return database.serialize(), problems
