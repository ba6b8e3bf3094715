"""Coq accepts every export, on four axioms, and none whose statement has been made false."""

import re
from importlib.resources import files

import pytest

from export.claims import OTHERS, STATEMENTS, exported
from zerocert.export import AXIOMS, CoqError, run_coq
from zerocert.export.project import MODULES

FALSIFIED = [
    ("sin(x)**2 + cos(x)**2 == 1; @x=0", "= 1", "= 2"),
    ("x/x == 1; @x=0", "x <> 0 ->", ""),
    ("sqrt(x**2) == -x; @x=-1", "0 < - x", "0 < x"),
    ("4*atan(1/5) - atan(1/239) == pi/4", "239", "238"),
    ("diff(x**x, x) == x**x*(log(x) + 1)", "ln x + 1", "ln x - 1"),
    ("diff(sin(x), x) == -cos(x); @x=1", "(- cos x)", "(cos x)"),
    ("y == sin(x); y'' == -y; y(0) == 0; y'(0) == 1", "Derive y 0 = 1", "Derive y 0 = 2"),
    ("y == exp(x) + x**10; y' == y; y(0) == 1", " + x ^ 10", ""),
]


def together(project, sources, ending=""):
    """Load the files in one run of Coq, each in a module of its own."""
    file = exported("0 == 0")
    file.write(project / "All.v")
    lines = ['Set Warnings "-require-in-module".', file.header]
    for number, (command, source) in enumerate(sources):
        (project / f"Claim{number}.v").write_text(source)
        lines.append(f'Module C{number}. {command} "./Claim{number}". End C{number}.')
    (project / "All.v").write_text("\n".join([*lines, ending]))
    return run_coq(project / "All.v", timeout=600)


def test_every_export_compiles_on_the_four_classical_axioms(project):
    sources = [exported(line).source for line in (*STATEMENTS, *OTHERS)]
    proofs = [
        f"C{number}.{name}"
        for number, source in enumerate(sources)
        for name in re.findall(r"(?m)^(?:Theorem|Example) (\w+)", source)
    ]
    assert len(proofs) > len(sources)
    assert any("locally" in source for source in sources)
    ending = f"Definition everything := ({', '.join(proofs)}). Print Assumptions everything."
    output = together(project, [("Load", source) for source in sources], ending)
    listed = re.findall(r"(?m)^(\S+)", output.split("Axioms:")[1])
    assert sorted(name.split(".")[-1] for name in listed) == sorted(AXIOMS)


def test_a_false_statement_is_rejected(project):
    sources = []
    for line, old, new in FALSIFIED:
        file = exported(line)
        statement = file.theorems[0].statement
        assert statement.count(old) == 1
        sources.append(("Fail Load", file.source.replace(statement, statement.replace(old, new))))
        sources.append(("Load", file.source))
    together(project, sources)


def test_a_false_claim_is_rejected_even_if_the_data_agree_with_it(project):
    file = exported("sin(x)**2 + cos(x)**2 == 1; @x=0")
    file.write(project / "Claim.v")
    source, count = re.subn(r"(Definition claimed := .*)\(Int 1\)\.", r"\1(Int 2).", file.source)
    assert count == 1
    (project / "Claim.v").write_text(source.replace("^ 2 = 1.", "^ 2 = 2."))
    with pytest.raises(CoqError, match="proves script conditions claimed = true"):
        run_coq(project / "Claim.v", timeout=600)


def test_the_library_takes_nothing_on_trust():
    shipped = {path.name: path.read_text() for path in (files("zerocert.export") / "ZeroCert").iterdir()}
    assert sorted(shipped) == sorted(f"{module}.v" for module in MODULES)
    for source in shipped.values():
        assert not re.search(r"\b(Admitted|admit|Axiom|Parameter|Conjecture|Unset|native_\w+)\b", source)
