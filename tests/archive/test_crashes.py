"""Kills, a full disk and rival writers leave a valid archive, with every acknowledged entry in it."""

import errno
import itertools
import os
import signal
import sys

import pytest

from archive.making import BASE, MIDDLE, TOP, saved, square
from cli.running import start, zerocert
from zerocert import Archive
from zerocert.archive import graph  # noqa: F401 (it is loaded once, before the forks)
from zerocert_check.document import digest

pytestmark = pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork and signals")


def in_child(work):
    """Run in a copy of this process, and return its exit status."""
    if not (child := os.fork()):
        status = 99
        try:
            status = work() or 0
        finally:
            os._exit(status)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def assert_whole(folder, acknowledged):
    archive = Archive(folder)
    listed = {entry.hash for entry in archive}  # through whatever index the writer left
    theorems, problems = archive.verify()
    assert problems == []
    assert set(acknowledged) <= listed == set(theorems)


def test_a_kill_before_any_call_that_writes(tmp_path):
    writing = {"mkdir", "open", "write", "flush", "fsync", "replace", "unlink", "utime", "execute"}

    def add_until(moment, folder):
        calls = itertools.count()

        def watch(frame, event, function):
            if event == "c_call" and function.__name__ in writing and next(calls) == moment:
                os.kill(os.getpid(), signal.SIGKILL)

        sys.setprofile(watch)
        Archive(folder).add(MIDDLE, name="Middle", lemmas=[BASE])

    sizes = set()
    for moment in itertools.count():
        folder = tmp_path / str(moment)
        folder.mkdir()
        status = in_child(lambda: add_until(moment, folder))  # noqa: B023
        assert status in (0, -signal.SIGKILL)
        assert_whole(folder, [] if status else [digest(MIDDLE)])
        sizes.add(len(Archive(folder)))
        if status == 0:
            break
        if moment % 10 == 0:
            assert Archive(folder).add(MIDDLE, name="Middle", lemmas=[BASE]).name == "Middle"
    assert sizes == {0, 1, 2}


def test_a_disk_that_fills_up_at_any_file(tmp_path, monkeypatch):
    files = [
        saved(tmp_path / f"{k}.json", document) for k, document in enumerate((square(1), TOP, MIDDLE, BASE))
    ]
    flush = os.fsync
    for room in itertools.count():
        calls = itertools.count()

        def fsync(descriptor):
            if next(calls) >= room:  # noqa: B023
                raise OSError(errno.ENOSPC, "No space left on device")
            flush(descriptor)

        monkeypatch.setattr(os, "fsync", fsync)
        folder = tmp_path / f"archive{room}"
        run = zerocert("archive", "add", *files, "--tag", "t", "--dir", folder, "--json")
        assert_whole(folder, [line["hash"] for line in run.lines])
        assert not list(folder.rglob("*.part"))
        if run.status == 0:
            break
        assert run.status == 2 and "No space left on device" in run.err
    assert len(run.lines) == 4 < room


@pytest.mark.parametrize(("limit", "stored"), [(100, False), (1000, True)])
def test_writes_that_the_system_cuts_short(archive, limit, stored):
    """With room for the certificate but none for the index, the entry is stored all the same."""
    import resource

    def add():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))
        try:
            archive.add(square(7), name="Seven")
        except OSError:
            return 1

    assert in_child(add) == (not stored)
    assert_whole(archive.path, [digest(square(7))] * stored)
    assert len(archive) == 4 + stored


def test_two_writers_at_once(tmp_path):
    for k in range(1, 61):
        for writer in [name for name, share in (("left", k <= 40), ("right", k > 20)) if share]:
            saved(tmp_path / writer / f"{k % 40:02}.json", square(k))
    folder = tmp_path / "archive"
    writers = [start("archive", "add", tmp_path / w, "--tag", w, "--dir", folder) for w in ("left", "right")]
    outputs = [writer.communicate(timeout=120) for writer in writers]
    assert [writer.returncode for writer in writers] == [0, 0]
    assert [(len(out.splitlines()), err) for out, err in outputs] == [(40, "")] * 2
    assert len(Archive(folder).search(tags=["left", "right"])) == 20
    assert_whole(folder, [digest(square(k)) for k in range(1, 61)])
