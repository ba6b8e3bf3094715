import os
import random
import shutil
import sqlite3

import pytest
import sympy

from archive.making import BASE, MIDDLE, TOP, certificate, saved, square
from cli.running import zerocert
from zerocert import Archive
from zerocert.archive.fingerprints import fingerprint
from zerocert_check.document import digest
from zerocert_check.grammar import parse_equation


def of(text):
    return fingerprint(*parse_equation(text))


def names(entries):
    return [entry.name for entry in entries]


SINE = "sin(x + y) == sin(x)*cos(y) + cos(x)*sin(y)"
TANGENT = "tan(x + y) == (tan(x) + tan(y))/(1 - tan(x)*tan(y))"
PFAFF = "hyper((a, b), (c,), x) == (1 - x)**(-a)*hyper((a, c - b), (c,), x/(x - 1))"


@pytest.mark.parametrize(
    ("stored", "asked"),
    [
        (SINE, "cos(b)*sin(a) + sin(b)*cos(a) == sin(b + a)"),
        (SINE, "sin(u + v) - sin(u)*cos(v) == cos(u)*sin(v)"),
        (SINE, "-(sin(x)*cos(y) - sin(x + y)) - cos(x)*sin(y)"),
        (SINE, "sin(x + y)/2 == 0.5*(sin(x)*cos(y) + cos(x)*sin(y))"),
        (TANGENT, "tan(p + q)*(1 - tan(p)*tan(q)) - tan(p) == tan(q)"),
        (PFAFF, "hyper([b, x], [a], c) == hyper([a - b, x], [a], c/(c - 1))*(1 - c)**-x"),
        ("exp(x)**2 == sqrt(exp(4*x))", "E**t*E**t == (E**(t*4))**(1/2)"),
        ("f'(x) == g(x)", "q(t) == p'(t)"),
    ],
)
def test_a_fingerprint_ignores_the_way_of_writing(stored, asked):
    assert of(stored) == of(asked)


@pytest.mark.parametrize(
    ("stored", "asked"),
    [
        (SINE, "sin(x + y) == sin(x)*cos(y) - cos(x)*sin(y)"),
        (SINE, "sin(x + y) == sin(x)*cos(x) + cos(y)*sin(y)"),
        (SINE, "sin(x + y) == sin(x)*cos(y) + cos(z)*sin(y)"),
        (SINE, SINE.replace("sin", "sinh")),
        (PFAFF, PFAFF.replace("(-a)", "(-b)")),
        ("sin(pi*x) == 0", "sin(a*x) == 0"),
        ("x**-1 == y", "x**-2 == y"),
        ("x + 1 == 1 + x", "x + 2 == 2 + x"),
        ("f'(x) == f(x)", "f'(x) == g(x)"),
    ],
)
def test_different_statements_differ(stored, asked):
    assert of(stored) != of(asked)


def test_random_renamings_and_rearrangements_keep_the_fingerprint():
    chance = random.Random(1)

    def tree(depth):
        if depth == 0:
            return chance.choice([*"abcd", "2", "pi"])
        return chance.choice(["+", "*", "sin", "besselj"]), tree(depth - 1), tree(chance.randrange(depth))

    def written(node, renaming):
        if isinstance(node, str):
            return renaming.get(node, node)
        head, *parts = node[0], *(written(part, renaming) for part in node[1:])
        if head in "+*":
            return f"({head.join(chance.sample(parts, 2))})"
        return f"sin({parts[0]})" if head == "sin" else f"besselj({', '.join(parts)})"

    def equation(terms):
        renaming = dict(zip("abcd", chance.sample("abcdxyz", 4), strict=True))
        texts, cut = [written(term, renaming) for term in chance.sample(terms, 4)], chance.randrange(1, 4)
        return " == ".join(chance.sample([" + ".join(texts[:cut]), "-" + " - ".join(texts[cut:])], 2))

    for _ in range(100):
        terms = [tree(3) for _ in range(4)]
        assert of(equation(terms)) == of(equation(terms))


def test_huge_numbers_are_not_worked_out():
    assert of("x == 10**10**10**10") != of(f"x == 1/0 + {'7' * 5000}")


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        (["pythag"], ["Pythagoras"]),
        (["ELEMENTS", "book"], ["Pythagoras"]),
        (["trigonometric", "middle"], ["Middle"]),
        (["--text", "sinh(x**3)"], ["Top"]),
        (["--function", "sinh"], ["Middle", "Top"]),
        (["--function", "Sinh", "--tag", "trigonometric"], ["Middle"]),
        (["1 - cos(t)^2 = sin(t)^2"], ["Pythagoras"]),
        (["-cos(t)**2 == sin(t)**2 - 1"], ["Pythagoras"]),
        ([r"\cos^2\theta + \sin^2\theta"], ["Pythagoras"]),
        (["--formula", "Cos[u]^2 + Sin[u]^2 == 1"], ["Pythagoras"]),
        (["--formula", "cos(t)**2 + sin(t)**2 == 0"], []),
        (["--formula", "cos(t)**2 + sin(u)**2 == 1"], []),
        (["--function", "arctan"], []),
        (["%"], []),
    ],
)
def test_the_search_command(archive, query, expected):
    run = zerocert("archive", "search", *query, "--dir", archive.path, "--json")
    assert [line["names"][0] for line in run.lines] == expected
    assert run.status == (0 if expected else 1)


@pytest.mark.parametrize(
    ("words", "reason"),
    [
        (["search"], "give something to search for"),
        (["search", "--formula", "sin(x"], "cannot read the formula"),
        (["search", "--formula", "x < 1"], "one equation"),
        (["search", "--function", "frobnicate"], "there is no function"),
        (["show", "Fermat"], "no entry has the name or hash"),
        (["show", "0" * 64], "the file is missing"),
    ],
)
def test_a_bad_request_is_explained(archive, words, reason):
    run = zerocert("archive", *words, "--dir", archive.path)
    assert run.status == 2 and reason in run.err


def test_a_sympy_equation_and_a_function_of_another_name_are_found(archive):
    t = sympy.Symbol("t")
    assert names(archive.search(formula=sympy.Eq(sympy.sin(t) ** 2, 1 - sympy.cos(t) ** 2))) == ["Pythagoras"]
    archive.add(certificate("s**2 + c**2 == 1", where=["s(x) == sin(x)", "c(x) == cos(x)"]), name="Defined")
    assert names(archive.search(formula="sn(u)**2 + cn(u)**2 == 1")) == ["Defined"]


def test_show_gives_the_theorem_its_lemmas_and_what_rests_on_it(archive):
    out = zerocert("archive", "show", digest(MIDDLE)[:6], "--dir", archive.path).out
    assert out.startswith(f"zero: {MIDDLE['claim']} wherever both sides are defined\n")
    assert f"cites: {digest(BASE)[:12]}  Pythagoras" in out and f"supports: {digest(TOP)[:12]}  Top" in out
    assert names(archive.dependents("pythagoras")) == ["Middle", "Top"]


def test_a_name_of_two_entries_asks_for_the_hash(archive):
    archive.add(square(1), name="Top")
    assert "names 2 entries" in zerocert("archive", "show", "Top", "--dir", archive.path).err


def test_a_label_cannot_command_the_terminal(archive):
    archive.add(square(1), name="\x1b[2J\udcff")
    assert "\x1b" not in zerocert("archive", "list", "--dir", archive.path).out


def test_the_index_follows_files_that_come_and_go(archive):
    for k in range(4, 24):
        path = saved(archive.path / f"{digest(square(k))}.json", square(k))
        assert len(archive.search(formula=square(k)["claim"])) == 1
        path.unlink()
        assert len(archive.search("x**2")) == 1


@pytest.mark.parametrize(
    "damage",
    [
        lambda path: shutil.rmtree(path.parent),
        lambda path: path.write_bytes(b"not a database" * 100),
        lambda path: path.write_bytes(path.read_bytes()[:5000]),
        lambda path: (shutil.rmtree(path.parent), path.parent.touch()),
        lambda path: sqlite3.connect(path).executescript("DROP TABLE seen; CREATE TABLE seen (other)"),
    ],
    ids=["deleted", "garbled", "truncated", "cannot be written", "other tables"],
)
def test_the_index_is_rebuilt_from_the_folder(archive, damage):
    damage(next(archive.path.glob(".cache/*.sqlite")))
    assert names(Archive(archive.path).search(formula=BASE["claim"], tags="school")) == ["Pythagoras"]


def test_a_search_or_an_addition_does_not_list_the_folder(archive, monkeypatch):
    monkeypatch.delattr(os, "listdir")
    archive.add(square(9), name="Nine")
    assert names(archive.search(formula="(t + 9)**2 - 81 == t**2 + 18*t")) == ["Nine"]
