import hashlib
import subprocess
import sys
import zipfile

import pytest

from archive.making import BASE, FALSE, MIDDLE, TOP, saved
from cli.running import zerocert
from zerocert import Archive, CheckError
from zerocert_check.document import canonical, digest


def bare_python(path):
    return subprocess.run([sys.executable, "-I", "-S", path], capture_output=True, text=True, cwd=path.parent)


@pytest.fixture
def bundle(archive, tmp_path):
    assert zerocert("archive", "bundle", "Top", "--dir", archive.path, "-o", tmp_path / "top.zip").status == 0
    return tmp_path / "top.zip"


def members(bundle):
    with zipfile.ZipFile(bundle) as packed:
        return {name: packed.read(name) for name in packed.namelist()}


def repacked(bundle, files):
    with zipfile.ZipFile(bundle, "w") as packed:
        for name, content in files.items():
            packed.writestr(name, content)
    return bundle


def test_it_holds_the_entry_its_lemmas_the_specification_and_the_checker(bundle):
    names = members(bundle).keys()
    assert {name for name in names if name.endswith(".json")} == {
        f"archive/{digest(document)}.json" for document in (BASE, MIDDLE, TOP)
    }
    assert {"SPEC.md", "LICENSE", "README.txt", "zerocert_check/kernel.py"} <= names


def test_it_verifies_itself_packed_and_unpacked(bundle, tmp_path):
    with zipfile.ZipFile(bundle) as packed:
        packed.extractall(tmp_path / "unpacked")
    for path in (bundle, tmp_path / "unpacked"):
        run = bare_python(path)
        assert (run.returncode, run.stderr) == (0, "")
        assert TOP["claim"] in run.stdout and run.stdout.endswith("3 of 3 certificates are valid.\n")
    assert [entry.name for entry in Archive(tmp_path / "unpacked" / "archive")] == [
        "Middle",
        "Pythagoras",
        "Top",
    ]


def test_the_same_entries_give_the_same_bytes(archive, bundle, tmp_path):
    archive.bundle(tmp_path / "again.zip", [digest(BASE), "Top"])
    assert (tmp_path / "again.zip").read_bytes() == bundle.read_bytes()


def test_a_changed_or_missing_member_is_named(bundle):
    files, name = members(bundle), f"archive/{digest(TOP)}.json"
    for damaged in (files | {name: files[name] + b" "}, {key: files[key] for key in files if key != name}):
        run = bare_python(repacked(bundle, damaged))
        assert run.returncode == 1 and run.stdout.startswith(f"{name}: NOT VALID")


def test_a_false_certificate_fails_even_with_the_right_sum(bundle):
    files, name = members(bundle), f"archive/{digest(FALSE)}.json"
    files[name] = canonical(FALSE)
    files["SHA256SUMS"] += f"{hashlib.sha256(files[name]).hexdigest()}  {name}\n".encode()
    run = bare_python(repacked(bundle, files))
    assert run.returncode == 1 and "3 of 4 certificates are valid" in run.stdout


def test_an_entry_that_is_not_valid_is_not_bundled(archive, tmp_path):
    saved(archive.path / f"{digest(FALSE)}.json", FALSE)
    with pytest.raises(CheckError, match=digest(FALSE)):
        archive.bundle(tmp_path / "all.zip")
    assert not (tmp_path / "all.zip").exists()
