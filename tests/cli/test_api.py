import subprocess
import sys

import pytest

import zerocert
from zerocert_check.document import canonical


def test_a_proof_checks_as_a_result_a_mapping_and_a_file(tmp_path):
    result = zerocert.prove("sin(x)**2 + cos(x)**2 == 1")
    assert result.verdict == "zero"
    path = tmp_path / "proof.json"
    path.write_bytes(canonical(result.certificate))
    for form in (result, result.certificate, path, str(path)):
        assert str(zerocert.check(form)) == result.theorem


def test_a_changed_certificate_is_rejected():
    certificate = zerocert.prove("exp(2*x) == exp(x)**2").certificate
    with pytest.raises(zerocert.CheckError):
        zerocert.check(certificate | {"claim": "exp(2*x) == exp(x)**3"})


def test_checking_nothing_is_an_error(tmp_path):
    with pytest.raises(zerocert.CheckError, match="has no certificate"):
        zerocert.check(zerocert.prove("1 +"))
    with pytest.raises(zerocert.CheckError, match="cannot read"):
        zerocert.check(tmp_path / "missing.json")


def test_numbers_and_a_single_bound_are_taken_as_they_come():
    assert zerocert.prove("sqrt(x**2) == -x", at={"x": -2}).verdict == "zero"
    assert zerocert.prove("sqrt(x**2) == -x", at={"x": 0.5}).verdict == "nonzero"
    assert zerocert.prove("sqrt(x**2) == -x", assume="x < 0").verdict == "zero"


@pytest.mark.parametrize(
    ("claim", "options", "reason"),
    [
        ("x +* 1", {}, "column 4"),
        ("x \ud800", {}, "column 3"),
        ("x", {"method": "magic"}, "no method 'magic'"),
        ("x", {"syntax": "cobol"}, "cobol"),
        ("x", {"timeout": 0}, "timeout"),
        ("x", {"timeout": float("nan")}, "timeout"),
        ("x", {"archive": "no such folder"}, "no such folder"),
        ("x", {"at": "x"}, "x=1/3"),
    ],
)
def test_bad_input_is_a_verdict(claim, options, reason):
    result = zerocert.prove(claim, **options)
    assert result.verdict == "error"
    assert reason in result.reason


def test_every_export_exists_and_is_visible_to_type_checkers():
    with open(zerocert.__file__, encoding="utf-8") as file:
        source = file.read()
    for name in zerocert.__all__:
        assert f"{name} as {name}" in source
        assert callable(getattr(zerocert, name))
    assert not hasattr(zerocert, "proof")


def test_importing_the_package_loads_nothing_heavy():
    code = "import sys, zerocert; print({'sympy', 'flint', 'pydantic'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
