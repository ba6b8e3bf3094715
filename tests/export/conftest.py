import os
import shutil

import pytest

from zerocert.export import CoqError, CoqFile, run_coq


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    """A folder with the compiled support library. Under pytest-xdist the first worker to ask builds it."""
    if not shutil.which("coqc"):
        pytest.skip("Coq is not installed (on Debian: coq, libcoq-coquelicot and libcoq-interval)")
    fcntl = pytest.importorskip("fcntl")
    base = tmp_path_factory.getbasetemp()
    folder = (base.parent if "PYTEST_XDIST_WORKER" in os.environ else base) / "coq"
    with folder.with_suffix(".lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / "Empty.vo").exists():
            CoqFile("", ()).write(folder / "Empty.v")
            try:
                run_coq(folder / "Empty.v")
            except CoqError as error:
                if "On Debian, install" in str(error):
                    pytest.skip(
                        "Coquelicot or Interval is not installed (libcoq-coquelicot, libcoq-interval)"
                    )
                raise
    return folder / "ZeroCert"


@pytest.fixture
def project(library, tmp_path):
    """An empty folder, but for the compiled library."""
    shutil.copytree(library, tmp_path / "ZeroCert")
    return tmp_path
