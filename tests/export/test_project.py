"""The command, and the project that it writes."""

import json
import shutil
import subprocess

import pytest

from cli.running import zerocert as run
from export.claims import decided, exported

CLAIM = "x/x == 1; @x=0"


@pytest.fixture
def certificate(tmp_path):
    path = tmp_path / "claim.json"
    path.write_text(json.dumps(decided(CLAIM).certificate))
    return path


def make(folder):
    if not shutil.which("make"):
        pytest.skip("make is not installed")
    command = "coq_makefile -f _CoqProject -o Makefile && make"
    done = subprocess.run(command, shell=True, cwd=folder, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stderr
    return done


def test_check_and_make_share_one_project(project, certificate):
    done = run("export", "--to", "coq", certificate, "-o", project / "Claims.v", "--check")
    assert done.status == 0
    assert done.out.startswith("Theorem identity :") and done.out.endswith("Coq accepted it\n")
    assert run("export", certificate, "-o", project / "Reals.v").status == 0
    built = make(project)
    assert built.stderr == ""
    assert (project / "Reals.vo").exists()


@pytest.mark.parametrize("binding", ["-Q . Mine", "-Q theories Mine"])
def test_an_existing_project_still_builds(project, binding):
    (project / "theories").mkdir()
    old = "Old.v" if "." in binding else "theories/Old.v"
    (project / old).write_text("Definition old := 0.\n")
    (project / "_CoqProject").write_text(f"# -R . Other\n{binding}\n{old}\nUse.v")
    (project / "Use.v").write_text("Require Mine.Old.\n")
    exported(CLAIM).write(project / "Claim.v")
    make(project)
    assert (project / "Claim.vo").exists() and (project / "Use.vo").exists()


def test_a_recursive_binding_already_covers_the_library(tmp_path):
    (tmp_path / "_CoqProject").write_text("-R . Mine\n")
    exported(CLAIM).write(tmp_path / "Claim.v")
    first, *rest = (tmp_path / "_CoqProject").read_text().splitlines()
    assert first == "-R . Mine"
    assert sorted(rest) == sorted(path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.v"))


def test_writing_again_changes_nothing(tmp_path):
    def dates():
        return {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*") if path.is_file()}

    exported(CLAIM).write(tmp_path / "Claim.v")
    before = dates()
    exported(CLAIM).write(tmp_path / "Claim.v")
    assert dates() == before


def test_check_reports_what_coq_rejects(project, certificate):
    (project / "ZeroCert" / "Solutions.vo").write_text("damaged")
    done = run("export", certificate, "-o", project / "Claim.v", "--check")
    assert done.status == 1
    assert "Coq did not accept Claim.v" in done.err


def test_check_without_coq_names_the_packages(certificate, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    done = run("export", certificate, "-o", tmp_path / "Claim.v", "--check")
    assert done.status == 1
    assert "libcoq-coquelicot" in done.err
    assert (tmp_path / "Claim.v").exists()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["claim.json", "-o", "my-claim.v"], "Coq needs a file name"),
        (["claim.json", "-o", "Claim.txt"], "Coq needs a file name"),
        (["claim.json", "-o", "Claim.v", "--to", "lean"], "no export to 'lean'"),
        (["missing.json", "-o", "Claim.v"], "cannot read missing.json"),
        (["claim.json", "-o", "claim.json/Claim.v"], "Not a directory"),
    ],
)
def test_bad_input(words, message, certificate, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    done = run("export", *words)
    assert done.status == 2
    assert message in done.err
    assert list(tmp_path.iterdir()) == [certificate]
