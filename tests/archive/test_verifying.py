import hashlib
import json

import pytest

from archive.making import BASE, FALSE, MIDDLE, TOP, instance, saved, square
from cli.running import zerocert
from zerocert import Archive
from zerocert_check.document import digest


def problems(archive):
    return {problem.file: problem.reason for problem in archive.verify().problems}


def file(document):
    return f"{digest(document)}.json"


def test_a_sound_archive_passes(archive):
    run = zerocert("archive", "verify", "--dir", archive.path)
    assert (run.status, run.out) == (0, f"{archive.path}: 4 valid entries, no problems.\n")
    assert list(archive.verify().theorems).index(digest(BASE)) < list(archive.verify().theorems).index(
        digest(TOP)
    )


def test_every_changed_byte_is_noticed(tmp_path):
    archive = Archive(tmp_path)
    archive.add(square(1), name="S")
    for path in tmp_path.glob("[!.]*"):
        content = path.read_bytes()
        for place in range(len(content)):
            path.write_bytes(content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :])
            assert list(problems(archive)) == [path.name]
        path.write_bytes(content)
    assert archive.verify()


@pytest.mark.parametrize(
    ("damage", "reason"),
    [
        (lambda path: path.write_bytes(path.read_bytes().replace(b"== 1", b"== 2")), "has been changed"),
        (lambda path: path.write_bytes(path.read_bytes()[:40]), "cut short"),
        (lambda path: path.write_bytes(b""), "cut short"),
        (lambda path: path.unlink(), f"the lemma is missing; it is cited by {digest(MIDDLE)[:12]}"),
    ],
    ids=["changed", "truncated", "emptied", "deleted"],
)
def test_a_damaged_lemma_is_named_with_all_that_rests_on_it(archive, damage, reason):
    damage(archive.path / file(BASE))
    run = zerocert("archive", "verify", "--dir", archive.path)
    first, second, third, summary = run.out.splitlines()
    assert run.status == 1
    assert first.startswith(f"NOT VALID: {file(BASE)} (Pythagoras): ") and reason in first
    assert f"{file(MIDDLE)} (Middle): it rests on the lemma {digest(BASE)}" in second
    assert f"{file(TOP)} (Top): it rests on the lemma {digest(MIDDLE)}" in third
    assert summary.endswith("1 valid entry, 3 problems.")
    assert zerocert("archive", "show", "Top", "--dir", archive.path).status == 1


def test_a_deleted_entry_is_missed_by_its_label(archive):
    (archive.path / file(TOP)).unlink()
    assert problems(archive) == {file(TOP): "the file is missing, though its label is there"}


def test_a_false_certificate_with_the_right_name_is_rejected(archive):
    saved(archive.path / file(FALSE), FALSE)
    lines = zerocert("archive", "verify", "--dir", archive.path, "--json").lines
    assert [(line["file"], line["theorem"]) for line in lines if not line["valid"]] == [
        (str(archive.path / file(FALSE)), None)
    ]
    assert len(lines) == 5


def test_a_cycle_is_refused(archive, tmp_path):
    first, second = "a" * 64, "b" * 64
    for name, cited in ((first, second), (second, first)):
        saved(archive.path / f"{name}.json", BASE | {"steps": [{"id": "1", "rule": "lemma", "hash": cited}]})
    assert ["cycle" in reason for reason in problems(archive).values()] == [True, True]
    assert zerocert("archive", "add", archive.path / f"{first}.json", "--dir", tmp_path / "b").status == 1


def test_a_newer_format_gets_a_clear_message(archive):
    newer = instance(BASE, "2*x") | {"format": "zerocert/2", "steps": {"laid out": "otherwise"}}
    saved(archive.path / file(newer), newer)
    assert "a newer zerocert may read it" in problems(archive)[file(newer)]
    run = zerocert("archive", "list", "--dir", archive.path, "--json")
    assert len(run.lines) == 4 and "a newer zerocert" in run.err


def test_files_that_were_not_added_are_reported(archive):
    saved(archive.path / "proof.json", square(5))
    content = json.dumps(square(6)).encode()
    loose = f"{hashlib.sha256(content).hexdigest()}.json"
    (archive.path / loose).write_bytes(content)
    (archive.path / "README.md").write_text("Our identities")
    found = problems(archive)
    assert found.keys() == {"proof.json", loose}
    assert "not named by its hash" in found["proof.json"] and "canonical" in found[loose]


def test_a_folder_that_is_no_archive_does_not_pass(tmp_path):
    (tmp_path / "notes.txt").touch()
    for folder, reason in ((tmp_path, "is not an archive"), (tmp_path / "absent", "there is no archive")):
        run = zerocert("archive", "verify", "--dir", folder)
        assert run.status == 2 and reason in run.err
