import json
import shutil
import subprocess

import pytest

from archive.making import BASE, FALSE, MIDDLE, TOP, certificate, contents, instance, saved, square
from cli.running import zerocert
from zerocert import Archive, CheckError, Result
from zerocert_check.command import main as zerocert_check
from zerocert_check.document import canonical, digest


def test_an_entry_is_canonical_json_named_by_its_hash(tmp_path):
    file = tmp_path / "proof.json"
    file.write_text(json.dumps(BASE, indent=8))
    run = zerocert(
        "archive", "add", file, "--dir", tmp_path / "new" / "a", "--name", "Pythagoras", "--tag", "t"
    )
    assert (run.status, run.out) == (0, f"added {digest(BASE)}  Pythagoras\n")
    assert (tmp_path / "new" / "a" / f"{digest(BASE)}.json").read_bytes() == canonical(BASE)


def test_the_checker_alone_validates_the_folder_or_one_file(archive, capsys):
    assert zerocert_check([str(archive.path)]) == 0
    assert len(capsys.readouterr().out.splitlines()) == 4
    assert zerocert_check([str(archive.entry("Top").path)]) == 0


def test_adding_again_changes_no_file_and_joins_the_labels(archive):
    before = contents(archive.path)
    entry = archive.add(BASE, name="Unit circle", tags="school")
    assert entry.label.names == ("Pythagoras", "Unit circle")
    assert entry.label.tags == ("school", "trigonometric")
    assert before.items() < contents(archive.path).items()
    assert len(archive) == 4


@pytest.mark.parametrize(
    ("content", "status", "reason"),
    [
        (canonical(FALSE), 1, "the identity is false"),
        (canonical(BASE | {"steps": []}), 1, "no steps"),
        (canonical(BASE | {"steps": 7}), 1, "must be a list"),
        (canonical(MIDDLE), 1, f"the lemma {digest(BASE)}: it is missing"),
        (canonical(BASE | {"steps": [{"rule": "lemma", "hash": "../x"}]}), 1, "not a hash"),
        (canonical(BASE | {"format": "zerocert/2"}), 2, "a newer zerocert"),
        (canonical(BASE)[:50], 2, "not JSON"),
        (b"[]", 2, "not a JSON object"),
        (b"\xff\xfe\xfd", 2, "not JSON"),
    ],
    ids=range(9),
)
def test_a_refused_file_is_named_and_stops_no_other(tmp_path, content, status, reason):
    (tmp_path / "bad.json").write_bytes(content)
    good = saved(tmp_path / "good.json", square(1))
    run = zerocert("archive", "add", tmp_path / "bad.json", good, "--dir", tmp_path / "a")
    assert run.status == status
    assert "bad.json: not added" in run.err and reason in run.err
    assert [entry.hash for entry in Archive(tmp_path / "a")] == [digest(square(1))]


def test_results_and_objects_that_are_no_certificates_are_refused(tmp_path):
    for offered in (
        Result(verdict="unknown"),
        BASE | {"note": {1}},
        BASE | {"note": 0.5},
        tmp_path / "absent",
    ):
        with pytest.raises(CheckError):
            Archive(tmp_path / "a").add(offered)
    assert not (tmp_path / "a").exists()


def test_lemmas_are_found_under_any_name_and_in_any_order(tmp_path):
    for name, document in (("a", TOP), ("b", MIDDLE), ("c", BASE)):
        saved(tmp_path / "in" / f"{name}.json", document)
    assert zerocert("archive", "add", tmp_path / "in", "--dir", tmp_path / "a").status == 0
    assert len(Archive(tmp_path / "a").verify().theorems) == 3


def test_an_entry_of_another_archive_brings_its_lemmas_and_labels(archive, tmp_path):
    other = Archive(tmp_path / "other")
    other.add(archive.entry("Top").path)
    assert [entry.name for entry in other] == ["Middle", "Pythagoras", "Top"]


def test_a_false_lemma_is_refused_even_if_no_step_uses_it(tmp_path):
    archive = Archive(tmp_path)
    unused = {"id": "0", "rule": "factor", "proof": instance(FALSE, "x")}
    for document in (instance(FALSE, "2*x"), BASE | {"steps": [unused, *BASE["steps"]]}):
        with pytest.raises(CheckError):
            archive.add(document, lemmas=[FALSE])
    assert len(archive) == 0


def test_a_lemma_at_another_base_point_is_refused(archive):
    lemma = certificate("sqrt(x)**2 == x", at={"x": "1"})
    with pytest.raises(CheckError, match="base value"):
        archive.add(lemma | {"at": {"x": "2"}, "steps": instance(lemma, "x")["steps"]}, lemmas=[lemma])


def test_adding_restores_a_damaged_entry(archive):
    path = archive.entry("Pythagoras").path
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert "line ends" in archive.verify().problems[0].reason
    archive.add(path)
    assert archive.verify()


def test_one_name_is_not_given_to_several_files(archive, tmp_path):
    run = zerocert("archive", "add", archive.path, "--dir", tmp_path / "b", "--name", "All")
    assert run.status == 2 and "a name is for one certificate" in run.err


def test_the_order_of_additions_leaves_no_trace(tmp_path):
    for folder, order in (("a", (1, 2, 3)), ("b", (3, 1, 2))):
        for k in order:
            Archive(tmp_path / folder).add(square(k), name=f"Square {k}", tags=[str(n) for n in order])
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_two_branches_merge_without_conflict_even_with_windows_line_ends(archive):
    def git(*words):
        settings = ["user.name=A", "user.email=a@example.org", "core.autocrlf=true", "commit.gpgsign=false"]
        command = ["git", *(word for setting in settings for word in ("-c", setting)), *words]
        return subprocess.run(command, cwd=archive.path, check=True, capture_output=True, text=True).stdout

    def commit(k, tag):
        archive.add(square(k))
        archive.add(BASE, tags=tag)
        git("add", ".")
        git("commit", "-m", tag)

    git("init", "-b", "main")
    commit(1, "first")
    git("switch", "-c", "other")
    commit(2, "theirs")
    git("switch", "main")
    commit(4, "ours")
    assert archive.search(tags="theirs") == []
    git("merge", "other", "-m", "Merge")
    assert [entry.name for entry in archive.search(tags=["ours", "theirs"])] == ["Pythagoras"]
    assert len(archive.verify().theorems) == 7
    assert archive.verify() and ".cache" not in git("ls-files")
