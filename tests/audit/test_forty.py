"""The same forty claims, in each syntax and in each kind of file."""

import json
from pathlib import Path

import pytest

from audit.saving import KINDS
from cli.running import zerocert
from zerocert.audit.files import read_file

CLAIMS = json.loads((Path(__file__).parents[1] / "formulas" / "forty.json").read_text(encoding="utf-8"))
SYNTAXES = ("plain", "typed", "latex", "mathematica", "maxima")


def saved(folder, kind, syntax):
    rows = [
        {
            "claim": claim[syntax],
            "at": ", ".join(map("=".join, claim["at"].items())),
            "expect": claim["expect"],
        }
        for claim in CLAIMS
    ]
    (folder / kind).write_bytes(KINDS[kind](rows))
    return str(folder / kind)


@pytest.mark.parametrize("syntax", SYNTAXES)
def test_every_kind_of_file_gives_back_every_syntax(tmp_path, syntax):
    for kind in KINDS:
        records = read_file(saved(tmp_path, kind, syntax))
        assert [(r.text, r.at, r.problem) for r in records] == [(c[syntax], c["at"], None) for c in CLAIMS]
    (tmp_path / "claims.txt").write_text("\n".join(claim[syntax] for claim in CLAIMS), encoding="utf-8")
    assert [record.text for record in read_file(str(tmp_path / "claims.txt"))] == [c[syntax] for c in CLAIMS]


@pytest.mark.parametrize(("kind", "syntax"), list(zip(KINDS, SYNTAXES, strict=True)))
def test_the_verdicts_are_the_same(tmp_path, kind, syntax):
    """All kinds give the same records, so one syntax for each kind covers every pair."""
    run = zerocert("audit", saved(tmp_path, kind, syntax), "--json", "-j1")
    assert (run.verdicts, run.status) == ([claim["expect"] for claim in CLAIMS], 0)
