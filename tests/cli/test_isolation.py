import math
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from cli import troubles
from cli.running import ends
from zerocert import isolation

posix = pytest.mark.skipif(os.name != "posix", reason="needs fork or signals")


def test_a_worker_is_another_process_and_stays_warm():
    assert isolation.run(os.getpid) == isolation.run(os.getpid) != os.getpid()


def test_an_exception_comes_back_and_the_worker_lives():
    before = isolation.run(os.getpid)
    with pytest.raises(ValueError, match=r"math domain error|nonnegative"):
        isolation.run(math.sqrt, -1)
    with pytest.raises(RuntimeError, match="Awkward: this and that"):
        isolation.run(troubles.raise_awkward)
    assert isolation.run(os.getpid) == before


def test_the_time_limit_holds_inside_flint():
    with isolation.worker() as worker:
        worker.load("flint")
        process = psutil.Process(worker.pid)
        with pytest.raises(isolation.Stopped, match=r"time limit of 0\.2 s"):
            worker.call(troubles.long_flint_call, timeout=0.2)
        with pytest.raises(isolation.Stopped):
            worker.call(abs, -1)
    assert ends(process)
    assert isolation.run(abs, -2) == 2


def test_what_a_worker_prints_goes_nowhere(capfd):
    assert isolation.run(troubles.chatter) == "answer"
    assert capfd.readouterr() == ("", "")


def test_large_messages_pass():
    assert isolation.run(bytes.upper, b"ab" * 2_000_000) == b"AB" * 2_000_000


def test_a_worker_that_died_while_idle_is_replaced():
    process = psutil.Process(isolation.run(os.getpid))
    process.kill()
    assert ends(process)
    assert isolation.run(os.getpid) != process.pid


def test_threads_get_their_own_answers_and_workers_outlive_them():
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(lambda n: isolation.run(abs, -n), range(100))) == list(range(100))
        pids = set(pool.map(lambda _: isolation.run(os.getpid), range(20)))
    assert all(psutil.Process(pid).status() != psutil.STATUS_ZOMBIE for pid in pids)


@posix
def test_a_script_needs_no_main_guard_and_may_fork(tmp_path):
    (tmp_path / "script.py").write_text(
        "import os\n"
        "from zerocert import isolation\n"
        "print('started', flush=True)\n"
        "mine = isolation.run(os.getpid)\n"
        "if os.fork() == 0:\n"
        "    print(isolation.run(os.getpid) != mine)\n"
        "else:\n"
        "    os.wait()\n"
        "    print(isolation.run(os.getpid) == mine)\n"
    )
    run = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True, text=True)
    assert run.stdout.split() == ["started", "True", "True"], run.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere a busy worker lasts until its time limit")
@pytest.mark.parametrize("first", ["pass", "isolation.fork_worker()"])
def test_a_busy_worker_dies_with_its_parent(tmp_path, first):
    marker = tmp_path / "pid"
    code = f"from cli import troubles; from zerocert import isolation; {first}\n"
    code += f"isolation.run(troubles.long_flint_call, {str(marker)!r}, timeout=None)"
    with subprocess.Popen([sys.executable, "-c", code], cwd=Path(__file__).parents[1]) as parent:
        while not (marker.exists() and marker.read_text()):
            assert parent.poll() is None
            time.sleep(0.02)
        worker = psutil.Process(int(marker.read_text()))
        parent.kill()
    assert ends(worker)
