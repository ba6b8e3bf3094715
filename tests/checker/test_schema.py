"""The models of a certificate, and the JSON schema that is generated from them."""

import json
import subprocess
import sys

import pytest
from pydantic import ValidationError

from checker.certificates import CONFORMANCE, changed, stored
from zerocert.schema import CERTIFICATE, json_schema
from zerocert_check import CheckError, algebraic, check
from zerocert_check.rules import RULES

SCHEMA = CONFORMANCE.parent / "schema.json"
FOLDERS = [CONFORMANCE / "accept", CONFORMANCE / "algebraic" / "accept", CONFORMANCE.parent / "library"]
MISSHAPEN = [
    {**stored("gcd-multiple"), "format": "zerocert/2"},
    {**stored("gcd-multiple"), "verdict": "algebraic"},
    {**stored("gcd-multiple"), "steps": []},
    {**stored("gcd-multiple"), "at": {"x": 1}},
    {**stored("exponential-sum"), "steps": [{**stored("exponential-sum")["steps"][0], "power": None}]},
    changed("gcd-multiple", 1, multiple=None),
    changed("gcd-multiple", 1, rule="assume"),
    changed("separation-first-order", 0, bound=True),
    changed("separation-first-order", 0, bound=-2),
    changed("lemma-same-variable", 0, proof={"claim": "x == x"}),
]


def certificates(folder):
    found = [json.loads(path.read_bytes()) for path in sorted(folder.glob("*.json"))]
    assert found
    return found


def test_the_file_is_current():
    assert SCHEMA.read_text() == json_schema(), "run: python -m zerocert.schema > certificates/schema.json"


def test_the_rules_are_those_of_the_checkers():
    models = json.loads(json_schema())["$defs"].values()
    rules = [model["properties"]["rule"] for model in models if "rule" in model["properties"]]
    names = {name for rule in rules for name in rule.get("enum") or [rule["const"]]}
    assert names == {*RULES, *algebraic.RULES, "case", "sum"}


@pytest.mark.parametrize("folder", FOLDERS, ids=["claims", "algebraic", "library"])
def test_the_models_name_every_field_of_every_step(folder):
    for certificate in certificates(folder):
        assert [
            step.model_extra for step in CERTIFICATE.validate_python(certificate).steps if step.model_extra
        ] == []


@pytest.mark.parametrize("certificate", MISSHAPEN)
def test_what_the_models_refuse_the_checker_refuses(certificate):
    with pytest.raises(ValidationError):
        CERTIFICATE.validate_python(certificate)
    with pytest.raises(CheckError):
        check(certificate)


def test_another_validator_agrees_with_the_models():
    validator = pytest.importorskip("jsonschema").Draft202012Validator(json.loads(SCHEMA.read_text()))
    validator.check_schema(validator.schema)
    sample = [*certificates(FOLDERS[0]), *certificates(FOLDERS[1]), *certificates(FOLDERS[2])[::8]]
    assert [certificate for certificate in sample if not validator.is_valid(certificate)] == []
    assert [certificate for certificate in MISSHAPEN if validator.is_valid(certificate)] == []


def test_the_models_are_not_loaded_at_start_up():
    program = "import sys, zerocert.api, zerocert.cli; sys.exit('zerocert.schema' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
