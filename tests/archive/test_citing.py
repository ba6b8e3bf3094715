"""The prover's use of stored identities."""

import json
import os
import subprocess
import sys

import pytest

import zerocert as api
from archive.making import FALSE, certificate, saved
from cli.running import zerocert
from zerocert import Archive, CheckError, Claim
from zerocert.engine import decide
from zerocert_check import cited
from zerocert_check.command import main as zerocert_check
from zerocert_check.document import digest

LIBRARY = Archive.library()
JACOBI = tuple(LIBRARY.entry("Addition theorem for Jacobi's sn").where)
CLAUSEN = "hyper((1/3, 1/6), (1,), t)**2 == hyper((2/3, 1/3, 1/2), (1, 1), t)"


def proved_with(names, claim, at, where=()):
    """The verdict, the rules that cite, and the names of the lemmas cited."""
    entries = [LIBRARY.entry(name) for name in names]
    lemmas = [lemma for e in entries for lemma in (e.certificate, *LIBRARY.lemmas(e.certificate).values())]
    result = decide(Claim(claim=claim, at=at, where=where), lemmas=lemmas)
    assert result.certificate, result.reason
    rules = {step["rule"] for step in result.certificate["steps"] if "hash" in step}
    return result.verdict, rules, {LIBRARY.entry(hash).name for hash in cited(result.certificate)}


@pytest.mark.parametrize(
    ("names", "claim", "at", "rule"),
    [
        (["Pythagorean identity"], "1 - cos(t**2)**2 == sin(t**2)**2", {"t": "1"}, "continuation"),
        (
            ["Sophie Germain's identity"],
            "a**4 + 4*b**4 == (a**2 + 2*a*b + 2*b**2)*(a**2 - 2*a*b + 2*b**2)",
            {"a": "5", "b": "7"},
            "continuation",
        ),
        (["Gregory's series"], "hyper((1/2, 1), (3/2,), -4*t**2) == atan(2*t)/(2*t)", {"t": "0"}, "lemma"),
        (["Gregory's series"], "t*hyper((1, 1/2), (3/2,), -t**2) == atan(t)", {"t": "0"}, "lemma"),
        (["Clausen's formula"], CLAUSEN, {"t": "-3"}, "continuation"),
        (
            ["Kummer's transformation"],
            "hyper((p + 1,), (3/2,), sin(t))*exp(-sin(t)) + cos(t)**2"
            " == hyper((1/2 - p,), (3/2,), -sin(t)) + 1 - sin(t)**2",
            {"p": "2", "t": "1"},
            "continuation",
        ),
        (
            ["Gauss's quadratic transformation", "Clausen's formula"],
            "hyper((1/4, 3/4), (1,), t)**2 == hyper((1/4, 3/4, 1/2), (1, 1), 4*t*(1 - t))",
            {"t": "1/5"},
            "continuation",
        ),
    ],
    ids=["moved", "no function", "same point", "permuted", "parameters", "part of the claim", "chain"],
)  # fmt: skip
def test_instances_are_found(names, claim, at, rule):
    assert proved_with(names, claim, at) == ("zero", {rule}, set(names))


def test_a_lemma_about_defined_functions_needs_the_same_definitions():
    names = ["Addition theorem for Jacobi's sn"]
    claim = "sn(3*x)*(1 - k**2*sn**2*sn(2*x)**2) == sn*cn(2*x)*dn(2*x) + sn(2*x)*cn*dn"
    assert proved_with(names, claim, {"x": "0", "k": "1/2"}, JACOBI) == ("zero", {"lemma"}, set(names))
    other = (*JACOBI[:-1], "dn(0) == 2")
    assert proved_with(names, claim, {"x": "0", "k": "1/2"}, other) == ("nonzero", set(), set())


def test_a_lemma_is_not_carried_across_a_cut():
    names, claim = ["Addition theorem for the arctangent"], "atan(u) + atan(v) == atan((u + v)/(1 - u*v))"
    assert proved_with(names, claim, {"u": "1/4", "v": "2"}) == ("zero", {"continuation"}, set(names))
    assert proved_with(names, claim, {"u": "3", "v": "2"}) == ("nonzero", set(), set())


def test_a_lemma_that_does_not_help_is_not_cited():
    names = ["Pfaff's transformation", "Euler's transformation", "Pythagorean identity"]
    assert proved_with(names, "x*hyper((1, 1), (2,), -x) == log(1 + x)", {"x": "0"}) == ("zero", set(), set())


def test_an_entry_that_is_not_valid_costs_no_verdict(tmp_path):
    forged = certificate("tan(x) == sin(x)/cos(x)", steps=[{"id": "1", "rule": "ritt", "zero": "0"}])
    for document in (forged, FALSE):
        saved(tmp_path / f"{digest(document)}.json", document)
    (tmp_path / f"{'0' * 64}.json").write_text("{")
    true, false = (api.prove(document["claim"], archive=tmp_path) for document in (forged, FALSE))
    assert (true.verdict, cited(true.certificate), false.verdict) == ("zero", [], "nonzero")


def test_what_prove_writes_can_be_checked_and_added(tmp_path):
    file = tmp_path / "out" / "proof.json"
    assert zerocert("prove", CLAUSEN, "--at", "t=1/2", "--archive", LIBRARY.path, "-o", file).status == 0
    document = json.loads(file.read_text())
    assert cited(document) and zerocert_check([str(file)]) == 0
    assert api.check(file) == api.check(document, archive=LIBRARY.path)
    with pytest.raises(CheckError, match="missing"):
        api.check(document)
    assert zerocert("archive", "add", file, "--dir", tmp_path / "mine").status == 0
    assert set(Archive(tmp_path / "mine").verify().theorems) > {digest(document)}
    assert not (LIBRARY.path / ".cache").exists()


def test_an_audit_cites_and_its_folder_is_added_with_its_labels(tmp_path):
    rows = [
        {"id": "Clausen", "claim": CLAUSEN, "at": {"t": "0"}, "tags": ["a", "b"], "source": "Notes, p. 3"},
        {"id": "Open", "claim": "1/0"},
        {"id": "Root", "equation": "2*x*y' == y"},
    ]
    (tmp_path / "claims.json").write_text(json.dumps(rows))
    run = zerocert(
        "audit",
        tmp_path / "claims.json",
        "-j1",
        "--archive",
        LIBRARY.path,
        "--out",
        tmp_path / "out",
        "--json",
    )
    assert run.verdicts == ["zero", "error", "algebraic"]
    assert zerocert_check([str(tmp_path / "out")]) == 0
    assert zerocert("archive", "add", tmp_path / "out", "--dir", tmp_path / "mine").status == 0
    mine = Archive(tmp_path / "mine")
    assert mine.entry("Clausen").cites
    assert mine.entry("Clausen").label == (("Clausen",), ("a", "b"), ("Notes, p. 3",))
    assert [entry.name for entry in mine.search(formula="y(x) - 2*x*y'(x) == 0")] == ["Root"]


def test_the_same_claim_gives_the_same_bytes_whatever_the_hash_seed():
    names = [
        "Addition theorem for the arcsine",
        "Gauss's arctangent formula",
        "Pfaff's transformation",
        "Bäcklund transformation of Painlevé II",
        "Discriminant from Ramanujan's system",
    ]
    claims = [{"claim": e.statement, "at": e.at, "where": e.where} for e in map(LIBRARY.entry, names)]
    claims += [{"claim": "sqrt(x**2) == x"}, {"claim": "exp(x + y) == 1 + x*y"}, {"claim": CLAUSEN}]
    script = """
import json, sys
from zerocert import Archive, Claim
from zerocert.engine import decide
from zerocert_check.document import digest
*claims, citing = (Claim(**claim) for claim in json.load(sys.stdin))
for claim in claims:
    print(digest(decide(claim).certificate))
print(digest(decide(citing, lemmas=Archive.library().lemmas_for(citing)).certificate))
"""
    first, second = (
        subprocess.check_output(
            [sys.executable, "-c", script],
            input=json.dumps(claims),
            text=True,
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        for seed in ("1", "2")
    )
    assert first == second and len(set(first.split())) == len(claims)
