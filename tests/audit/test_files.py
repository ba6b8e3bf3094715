import datetime
import gzip
import json

import pytest

from audit.saving import KINDS, json_lines, table, workbook
from zerocert.audit.files import read_file
from zerocert.audit.records import InputError

ROWS = [
    {"id": "é", "claim": "diff(x², x) = 2×x", "at": "x=1/3, a=2", "where": "", "expect": "zero"},
    {"id": "b", "claim": "-y == f(x, 1)", "at": "", "where": "y' == y; y(0) == 1", "expect": "nonzero"},
]
READ = [
    ("é", "diff(x², x) = 2×x", {"x": "1/3", "a": "2"}, (), "zero", None),
    ("b", "-y == f(x, 1)", {}, ("y' == y", "y(0) == 1"), "nonzero", None),
]
CSV, LINES = table(ROWS), json_lines(ROWS)
SHOUTED = [{f" {name.upper()} ": value for name, value in row.items()} for row in ROWS]
CELLS = [list(SHOUTED[0]), [], *(list(row.values()) for row in ROWS)]
SAVED = {
    **{name: save(ROWS) for name, save in KINDS.items()},
    **{
        f"{encoding}.{suffix}": text.encode(encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
        for suffix, text in (("csv", CSV), ("jsonl", LINES))
    },
    "two encodings.csv": CSV.encode().replace("é".encode(), b"\xe9"),
    "crlf.csv": table(ROWS, newline="\r\n"),
    "cr.csv": table(ROWS, newline="\r"),
    "semicolons.csv": "sep=;\n" + table(ROWS, ";"),
    "excel unicode.txt": table(ROWS, "\t", "\r\n").encode("utf-16"),
    "header case.csv": table(SHOUTED),
    "key case.jsonl": json_lines(SHOUTED),
    "synonyms.csv": CSV.replace("claim,at", "Formula,Point").replace("expect", "Expected"),
    "title.csv": "Checked formulas, 2nd edition,,,\n\n" + CSV.replace("\n", "\n,,,,\n\n"),
    "joined.csv": "\ufeff" + table(ROWS[:1]) + "\ufeff" + table(ROWS[1:]),
    "padded.csv": CSV.replace('",', '" , '),
    "fenced.jsonl": f"```json\n{LINES}```\n",
    "lines.json": LINES,
    "array.jsonl": json.dumps(ROWS),
    "wrapped.json": json.dumps({"title": "x", "claims": ROWS}, indent=1),
    "concatenated.json": "".join(json.dumps(row, indent=1) for row in ROWS),
    "no suffix": CSV,
    "title.xlsx": workbook([["Notes only"]], [["Formulas"], [], *CELLS]),
}


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def saved(name, content, **options):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return list(read_file(name, **options))

    return saved


@pytest.mark.parametrize("name", SAVED)
def test_a_file_as_people_save_it_reads_as_a_clean_one(read, name):
    assert [(r.id, r.text, r.at, r.where, r.expect, r.problem) for r in read(name, SAVED[name])] == READ


def test_a_guessed_code_page_is_announced_and_another_can_be_named(read):
    content, warnings = "id,claim\nОдин,x = x\n".encode("cp1251"), []
    read("a.csv", content, warn=warnings.append)
    assert "line 2 is not UTF-8" in warnings[0]
    assert read("a.csv", content, encoding="cp1251")[0].id == "Один"


def test_plain_text_has_a_claim_on_each_line(read):
    records = read("a.txt", "# title\n\n%pi = pi\n% a comment\nf(x, y) == |x|\nformula\n")
    assert [(r.place, r.text) for r in records] == [
        ("a.txt, line 3", "%pi = pi"),
        ("a.txt, line 5", "f(x, y) == |x|"),
        ("a.txt, line 6", "formula"),
    ]


@pytest.mark.parametrize("header", ["Claim\n", ""])
def test_one_column_needs_no_quotes(read, header):
    records = read("a.csv", header + 'diff(x, x) == 1\n"diff(x, x, 2) == 0"\n')
    assert [r.text for r in records] == ["diff(x, x) == 1", "diff(x, x, 2) == 0"]


def test_two_sides_make_a_claim(read):
    records = read("a.csv", "LHS;RHS\n$\\sin x$;$x$\n1/8;0,125\n5/2;2,5\n10^3;1,000\nx;\n")
    assert [r.text for r in records[:4]] == ["\\sin x == x", "1/8 == 0.125", "5/2 == 2.5", "10^3 == 1,000"]
    assert records[4].problem == "`rhs` is empty"


def test_decimals_stay_exact_and_other_fields_are_carried(read):
    (record,) = read(
        "a.jsonl", '{"id": 0, "claim": 0, "at": {"x": 0.10000000000000000001}, "tags": ["a", "b"]}'
    )
    assert (record.name, record.text, record.at) == (0, "0", {"x": "0.10000000000000000001"})
    assert record.carried == {"tags": "a, b"}


def test_cells_may_hold_what_a_script_printed(read):
    row = {"claim": "y", "at": str({"x": "0"}), "where": str(["y' == y", "y(0) == 1"]), "assume": "[]"}
    first, second = read("a.csv", table([row, row | {"at": "{}", "where": "y' == y\ny(0) == 1"}]))
    assert (first.at, first.where, first.assume) == ({"x": "0"}, ("y' == y", "y(0) == 1"), ())
    assert (second.at, second.where, second.problem) == ({}, first.where, None)


@pytest.mark.parametrize(
    ("name", "line", "problem"),
    [
        ("a.jsonl", '{"claim": "x"', "not JSON"),
        ("a.jsonl", "[" * 5000, "nested too deeply"),
        ("a.jsonl", "17", "expected an object"),
        ("a.jsonl", '{"claim": ["x"]}', "`claim` must be text"),
        ("a.jsonl", '{"claim": "x", "at": {"x": null}}', "`at` must be text"),
        ("a.jsonl", '{"claim": "x", "claim": "y"}', "given twice"),
        ("a.jsonl", '{"claim": "x", "at": {"x": 1, "x": 2}}', "twice"),
        ("a.jsonl", '{"id": "x"}', "no `claim`"),
        ("a.jsonl", r'{"claim": "\tan x"}', "lost its backslash"),
        ("a.json", r'{"claim": "\sin x"},', "a backslash is written"),
        ("a.json", '{"claim" "x"},', "not JSON"),
        ("a.csv", "diff(x, x, 2),", "in double quotes"),
        ("a.csv", '"x == 1,', "not closed"),
        ("a.csv", "x,1/3", "such as x=1/3"),
    ],
    ids=lambda value: value[:30],
)
def test_one_bad_line_is_one_error_with_its_number(read, name, line, problem):
    frame = {
        "a.jsonl": '\n{"claim": "a"}\nBAD\n{"claim": "b"}\n{"claim": "c"}\n',
        "a.json": '[\n{"claim": "a"},\nBAD\n{"claim": "b"},\n"c"]\n',
        "a.csv": 'claim,at\na,\nBAD\nb,\n"c",\n',
    }
    first, bad, *rest = read(name, frame[name].replace("BAD", line))
    assert [(r.text, r.problem) for r in (first, *rest)] == [("a", None), ("b", None), ("c", None)]
    assert bad.place == f"{name}, line 3"
    assert problem in bad.problem


def test_a_json_file_that_was_cut_short_does_not_pass(read):
    whole, missing = read("a.json", '[{"claim": "a"},\n')
    assert whole.text == "a"
    assert "ends before" in missing.problem


def test_a_line_over_the_limit_costs_only_itself(read, monkeypatch):
    monkeypatch.setattr("zerocert.audit.decoding.LONGEST_LINE", 100)
    long, short = read("a.txt", "x" * 250 + "\ny = y\n")
    assert "over the limit" in long.problem
    assert (short.place, short.text) == ("a.txt, line 2", "y = y")


def test_cells_that_a_spreadsheet_has_spoilt_are_errors(read):
    rows = [["lhs", "rhs"], ["x", 0.1], ["x", datetime.date(2024, 1, 2)], ["=-x+x", 0], ["#NAME?", 0]]
    good, date, formula, error = read("a.xlsx", workbook(rows))
    assert good.text == "x == 0.1"
    assert (date.place, "turned into the date" in date.problem) == ("a.xlsx, row 3", True)
    assert "=-x+x" in formula.problem
    assert "#NAME?" in error.problem


def test_every_sheet_is_read(read):
    records = read("a.xlsx", workbook([["claim"], ["a"]], [["equation"], ["y' == y"]]))
    assert [(r.text, r.is_equation) for r in records] == [("a", False), ("y' == y", True)]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", b"", "has no claims"),
        ("a.csv", b"claim\n", "has no claims"),
        ("a.json", b"[]", "has no claims"),
        ("a.csv", b"name,text\na,x == x\n", "no header"),
        ("a.xlsx", workbook([["text"], ["x"]]), "no header"),
        ("a.xlsx", workbook([["claim"], ["x"]])[:500], "damaged"),
        ("a.xls", b"\xd0\xcf\x11\xe0\xa1\xb1", "save it as xlsx"),
        ("a.jsonl.gz", gzip.compress(b"x"), "compressed"),
        ("a.txt", bytes(100), "not a text file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_without_claims_is_refused(read, name, content, message):
    with pytest.raises(InputError, match=message):
        read(name, content)


def test_a_mark_for_a_missing_value_is_no_formula(read):
    marks = ["n/a", "N/A", "NA", "NaN", "null", "None", "TBD"]
    *missing, quotient = read("sides.csv", "lhs,rhs\n" + "".join(f"x,{rhs}\n" for rhs in (*marks, "n / a")))
    assert [record.problem for record in missing] == [
        f"`rhs` is {m}, which marks a missing value" for m in marks
    ]
    assert (quotient.text, quotient.problem) == ("x == n / a", None)


def test_a_line_without_end_is_not_read_for_ever(read, monkeypatch):
    monkeypatch.setattr("zerocert.audit.decoding.LONGEST_LINE", 100)
    first, endless = read("a.txt", "x == x\n" + "x" * 10_000 + "\ny == y\n")
    assert first.problem is None and "the rest was not read" in endless.problem
