"""The conformance files: each forgery is of a false claim, and is stopped by its own condition."""

import ast
import json
from pathlib import Path

import pytest

import zerocert_check
from zerocert.algebraic import decide, explain
from zerocert_check import algebraic, errors
from zerocert_check.algebraic import finite, local, monodromy, reading
from zerocert_check.document import loads

FOLDER = Path(__file__).parents[2] / "certificates" / "conformance" / "algebraic"
MANIFEST = json.loads((FOLDER / "manifest.json").read_text())
ACCEPTED = [entry for entry in MANIFEST if entry["expect"] == "accept"]
REJECTED = [entry for entry in MANIFEST if entry["expect"] == "reject"]
MODULES = (algebraic, finite, local, monodromy, reading)

# Without its condition, each of these has no meaning for the checker, or fails a second condition.
MALFORMED = {
    "format", "verdict", "unknown-rule", "nonlinear", "order-zero", "parameter", "composed", "list",
    "integrals-irrational-radical", "integrals-high-derivative", "no-interlacing-reducible", "point-constant",
    "logarithm-solution", "complement-missing-infinity", "trace-singular-vertex", "trace-no-terms",
    "trace-empty-loop", "trace-bad-vertex", "trace-negative-index", "trace-empty-word", "trace-negative-power",
    "commutator-klein", "solution-root-zero",
}  # fmt: skip


def name(entry):
    return Path(entry["file"]).stem


def read(entry):
    return loads((FOLDER / entry["file"]).read_bytes())


def test_the_manifest_lists_every_file():
    files = sorted(path.relative_to(FOLDER).as_posix() for path in FOLDER.glob("*/*.json"))
    assert sorted(entry["file"] for entry in MANIFEST) == files


@pytest.mark.parametrize("entry", ACCEPTED, ids=name)
def test_accepted(entry):
    certificate = read(entry)
    theorem = zerocert_check.check(certificate)
    assert theorem.verdict == certificate["verdict"]
    assert certificate["equation"] in theorem.statement


@pytest.mark.parametrize("entry", ACCEPTED, ids=name)
def test_explained_in_latex(entry):
    text = explain(read(entry), latex=True)
    assert text.startswith(r"\textbf{Theorem}") and text.count("$") % 2 == 0
    assert "`" not in text and "**" not in text


@pytest.mark.parametrize("entry", REJECTED, ids=name)
def test_rejected(entry):
    with pytest.raises((errors.Rejected, errors.Unreadable)) as caught:
        zerocert_check.check(read(entry))
    assert entry["reason"] in str(caught.value)


@pytest.mark.parametrize("entry", [e for e in REJECTED if name(e) not in MALFORMED], ids=name)
def test_only_this_condition_stops_it(entry, monkeypatch):
    def lenient(condition, reason):
        errors.require(condition or entry["reason"] in reason, reason)

    for module in MODULES:
        monkeypatch.setattr(module, "require", lenient)
    certificate = read(entry)
    assert zerocert_check.check(certificate).verdict == certificate["verdict"]


def test_the_forged_verdicts_are_false():
    forged = [read(e) for e in REJECTED if not name(e).startswith(("solution-", "riccati-", "stray-"))]
    claims = {(c["equation"], c["verdict"]) for c in forged}
    assert [
        claim for claim in claims if decide(claim[0], solutions=False).verdict in (claim[1], "unknown")
    ] == []


def test_every_condition_has_a_forgery():
    reasons = [
        "".join(part.value for part in ast.walk(call.args[1]) if isinstance(getattr(part, "value", 0), str))
        for module in MODULES
        for call in ast.walk(ast.parse(Path(module.__file__).read_text()))
        if isinstance(call, ast.Call) and getattr(call.func, "id", "") == "require"
    ]
    stopped = [entry["reason"] for entry in REJECTED] + ["a certificate with an equation has no"]
    assert len(reasons) > 40
    assert [reason for reason in reasons if not any(part in reason for part in stopped)] == []


def test_every_rule_has_an_accepted_certificate():
    assert {step["rule"] for entry in ACCEPTED for step in read(entry)["steps"]} == {*algebraic.RULES, "sum"}


def test_a_rejection_names_the_step_and_the_rule():
    with pytest.raises(errors.Rejected, match="step 2, rule 'solution': the roots do not"):
        zerocert_check.check(read({"file": "reject/solution-false.json"}))
