"""The JSON reader is strict, and a certificate has one canonical form."""

import hashlib

import pytest

from zerocert_check import Limits, OverLimit, Rejected, Theorem, Unreadable
from zerocert_check.document import canonical, digest, entries, field, items, loads
from zerocert_check.limits import metered


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (b"", "not JSON"),
        (b'{"a": 1} {}', "not JSON"),
        (b'{"a": 1,}', "not JSON"),
        (b'{"a": "\xff"}', "not JSON"),
        (b'{"a": ' + b"9" * 5000 + b"}", "not JSON"),
        (b"[" * 100_000, "not JSON"),
        (b"[]", "not a JSON object"),
        (b'{"a": 1, "a": 1}', "'a' occurs twice"),
        (b'{"b": [{"a": 1, "\\u0061": 2}]}', "'a' occurs twice"),
        (b'{"a": 1.0}', "1.0 is not an integer"),
        (b'{"a": 1e2}', "1e2 is not an integer"),
        (b'{"a": 0.' + b"3" * 99 + b"}", f"number 0.{'3' * 18} is not"),
        (b'{"a": NaN}', "NaN is not an integer"),
        (b'{"a": -Infinity}', "Infinity is not an integer"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_unreadable(data, reason):
    with pytest.raises(Unreadable, match=reason):
        loads(data)


def test_the_size_limit():
    with metered(Limits(size=8)):
        assert loads('{"a": 1}') == {"a": 1}
        with pytest.raises(OverLimit, match="size"):
            loads('{"a": 10}')


def test_the_canonical_form_and_its_digest():
    document = {"z": ["π", True], "steps": [{"b": 1, "a": None}, {}], "at": {"y": "1", "x": "2"}}
    written = (
        b'{\n "at": {"x": "2", "y": "1"},\n "steps": [\n  {"a": null, "b": 1},\n  {}\n ],\n'
        b' "z": ["\\u03c0", true]\n}\n'
    )
    assert canonical(document) == written and loads(written) == document
    assert digest(document) == hashlib.sha256(written).hexdigest()
    assert canonical({"steps": "ab"}) == b'{\n "steps": "ab"\n}\n'


def test_fields_have_exact_types():
    document = {"n": 0, "flag": True, "none": None, "list": ["a"], "object": {"k": 1}, "keys": {1: 1}}
    assert (field(document, "n", int), field(document, "n", int, 5), field(document, "m", int, 0)) == (
        0,
        0,
        0,
    )
    assert (items(document, "list", str), items(document, "m", str)) == (["a"], [])
    assert (entries(document, "object", int), entries(document, "m", int)) == ({"k": 1}, {})
    for read, key, kind, reason in [
        (field, "m", int, "the field 'm' is missing"),
        (field, "flag", int, "'flag' must be an integer"),
        (field, "n", bool, "'n' must be true or false"),
        (items, "none", str, "'none' must be a list"),
        (items, "list", dict, "each item of 'list' must be an object"),
        (entries, "object", str, "each value of 'object' must be a string"),
        (entries, "keys", int, "a key must be a string"),
    ]:
        with pytest.raises(Rejected, match=reason):
            read(document, key, kind)


def test_a_theorem_as_text():
    assert str(Theorem("zero", "x == x", "near x = 0")) == "x == x near x = 0"
    assert str(Theorem("zero", "1 == 1", "")) == "1 == 1"
