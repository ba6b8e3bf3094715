"""Short ways to write certificates, and the conformance suite."""

import json
from pathlib import Path

import pytest

from zerocert_check import FORMAT, CheckError, check
from zerocert_check.document import loads

CONFORMANCE = Path(__file__).parents[2] / "certificates" / "conformance"
MANIFEST = json.loads((CONFORMANCE / "manifest.json").read_text())


def step(rule, **fields):
    return {"rule": rule, **fields}


def certificate(claim, at, *steps, verdict="zero", **fields):
    """The steps are named s1, s2, and so on."""
    steps = [{"id": f"s{number}", **given} for number, given in enumerate(steps, 1)]
    return {"format": FORMAT, "claim": claim, "at": at, "verdict": verdict, "steps": steps, **fields}


def define(functions, *equations, variables="x", **fields):
    names = {"functions": list(functions), "variables": list(variables)}
    return step("definition", **names, equations=list(equations), **fields)


def follows(*facts):
    """The claim is the sum of these zeros."""
    return step("ritt", zero="_claim", **({"using": [{"fact": fact} for fact in facts]} if facts else {}))


def stored(name):
    return json.loads((CONFORMANCE / "accept" / f"{name}.json").read_text())


def changed(name, place, /, **fields):
    """An accepted certificate of the suite, with other fields in the step at this place. None removes one."""
    document = stored(name)
    merged = {**document["steps"][place], **fields}
    document["steps"][place] = {key: value for key, value in merged.items() if value is not None}
    return document


def reason(document, **options):
    """Why the certificate is rejected, without the names of the steps."""
    with pytest.raises(CheckError) as caught:
        check(document, **options)
    return caught.value.reason.rpartition("): ")[2]


def suite(*rules):
    """Run a test on each entry of the manifest for these rules."""
    entries = [entry for entry in MANIFEST if entry["rule"] in rules]
    return pytest.mark.parametrize("entry", entries, ids=lambda entry: entry["file"])


def conforms(entry):
    data = (CONFORMANCE / entry["file"]).read_bytes()
    try:
        found = "accept", str(check(loads(data)))
    except CheckError as error:
        found = "reject", error.reason
    assert found == (entry["expect"], entry.get("theorem") or entry["reason"])
