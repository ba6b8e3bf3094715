import cmath
import csv
import json
import math
import re
import shutil
from pathlib import Path
from urllib.parse import urlparse
from urllib.request import url2pathname

import pytest

from cli.running import zerocert
from zerocert import Claim, check
from zerocert.audit.curves import trace
from zerocert.audit.plot import BOTTOM, TOP, draw
from zerocert.audit.spreadsheet import inert

MARKUP = "</script><img src=x onerror=\"document.title='run'\">"
ROWS = [
    {"id": "half", "claim": "sin(x/2)^2 = (1 - cos(x))/2", "source": "=1+1"},
    {"id": "slip", "claim": "-sin(2*x) == -2*sin(x)", "at": {"x": "1/3"}},
    {"id": "defined", "claim": "y == exp(x)", "where": ["y' == y", "y(0) == 1"], "at": {"x": "0"}},
    {"id": MARKUP, "claim": MARKUP, "expect": MARKUP, MARKUP: MARKUP},
    {"id": "@known", "claim": "pi == 22/7", "expect": "nonzero", "verdict": "+1\ud800"},
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    (folder / "claims.json").write_text(json.dumps(ROWS))
    outputs = ("--report", folder / "pages" / "report.html", "--csv", folder / "results.csv")
    assert zerocert("audit", folder / "claims.json", "-j1", "--out", folder / "a #1?", *outputs).status == 1
    return folder


@pytest.fixture(scope="module")
def page(folder):
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("Chromium is not installed")
    with playwright.sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=chromium).new_context(offline=True).new_page()
        page.events = []
        page.on("request", lambda request: page.events.append(request.url))
        page.on("console", lambda message: page.events.append(message.text))
        page.on("pageerror", lambda error: page.events.append(error))
        page.goto((folder / "pages" / "report.html").as_uri())
        yield page


def test_the_page_loads_nothing_else_and_markup_stays_text(page):
    assert page.events == [page.url]
    assert page.title() == "Audit of claims.json"
    assert page.locator("img").count() == 0
    assert page.locator("[data-verdict=error] .name").inner_text() == MARKUP


def test_formulas_are_typeset(page):
    numerator, denominator = (
        part.bounding_box() for part in page.locator("mfrac").first.locator("> *").all()
    )
    assert numerator["y"] + numerator["height"] <= denominator["y"]
    assert page.locator(".conditions math").count() == 2


def test_the_filter_and_the_search(page):
    def shown(label):
        page.locator(f"label:has([value={label}])").click()
        return page.locator("article:visible .name").all_inner_texts()

    assert shown("nonzero") == ["slip", "@known"]
    assert shown("unexpected") == ["slip", MARKUP]
    assert shown("zero") == ["half", "defined"]
    page.fill("[type=search]", "DEFINED exp")
    assert shown("all") == ["defined"]
    page.fill("[type=search]", "")
    assert len(shown("all")) == len(ROWS)


def test_links_lead_to_the_certificates(page):
    links = page.eval_on_selector_all("article a", "links => links.map(link => link.href)")
    verdicts = [check(Path(url2pathname(urlparse(link).path))).verdict for link in links]
    assert verdicts == ["zero", "nonzero", "zero", "nonzero"]


def test_each_refuted_claim_has_a_plot_of_both_sides(page):
    assert page.locator("figure").count() == page.locator("[data-verdict=nonzero] figure").count() == 2
    left, right = (page.locator(f".curve.{side}").first for side in ("left", "right"))
    assert left.bounding_box()["width"] > 200
    assert left.get_attribute("d") != right.get_attribute("d")


def test_the_table_has_every_result_and_no_formula(folder):
    with open(folder / "results.csv", encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["verdict"] for row in rows] == ["zero", "nonzero", "zero", "error", "nonzero"]
    assert [row["as expected"] for row in rows] == ["yes", "no", "yes", "no", "yes"]
    assert (rows[0]["source"], rows[4]["id"], rows[4]["input verdict"]) == ("'=1+1", "'@known", "'+1?")
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for row in rows for cell in row.values())


def test_the_table_can_be_audited_again(folder):
    run = zerocert("audit", folder / "results.csv", "-j1", "--json")
    assert run.verdicts == ["zero", "nonzero", "zero", "error", "nonzero"]


@pytest.mark.parametrize(
    "text", ["=A1", " =A1", "\t+A1", "\r-A1", "＝A1", "a;=A1", 'a;"@A1', "a\n=A1", "\0=A1"]
)
def test_no_delimiter_lets_a_cell_begin_a_formula(text):
    for cell in re.split(r"[;\t\r\n]", inert(text)):
        assert not cell.lstrip(' "').startswith(tuple("=+-@＝"))
    assert inert("x == 1; y") == "x == 1; y"


def test_a_complex_point_is_plotted_on_its_own_line():
    xs, samples, _ = trace(Claim(claim="diff(x*log(-x), x) == log(x)", at={"x": "1 + I"}), {})
    for x, sides in zip(xs, samples, strict=True):
        assert sides == pytest.approx((cmath.log(-x - 1j) + 1, cmath.log(x + 1j)))


def test_a_defined_function_is_plotted_only_where_its_series_is_good():
    claim = Claim(claim="y == exp(x)", where=("y' == y**2", "y(0) == 1"), at={"x": "0"})
    xs, samples, _ = trace(claim, {})
    assert 0.5 < xs[-1] < 1
    for x, sides in zip(xs, samples, strict=True):
        assert sides == pytest.approx((1 / (1 - x), math.exp(x)), rel=0.01)


def test_a_claim_that_depends_on_the_point_is_plotted_at_both(tmp_path):
    (tmp_path / "a.txt").write_text("sqrt(t**2) == t")
    zerocert("audit", tmp_path / "a.txt", "--report", tmp_path / "a.html")
    assert "Against t. The dotted line is t = -" in (tmp_path / "a.html").read_text(encoding="utf-8")
    assert trace(Claim(claim="t", at={"t": "-2"}), {"t": "3"}).abscissae[-1] > 3


def plot_of(left, right):
    xs = [n / 50 for n in range(-50, 51)]
    return draw(xs, [(left(x), right(x)) for x in xs], "")


def test_a_pole_neither_flattens_the_plot_nor_is_joined_up():
    panel = plot_of(lambda x: 1 / (x - 0.501), lambda x: 3 * x).panels[0]
    heights = [float(y) for y in re.findall(r" (-?[\d.]+)", panel.paths["right"])]
    assert max(heights) - min(heights) > (BOTTOM - TOP) / 10
    assert (panel.paths["left"].count("M") > 1, panel.paths["right"].count("M")) == (True, 1)


def test_plots_of_awkward_values():
    titles = [panel.title for panel in plot_of(lambda x: 1j * x, lambda x: 0).panels]
    assert titles == ["Real parts", "Imaginary parts", "|left − right|"]
    assert "too small" in plot_of(lambda x: 1, lambda x: 1 + 1e-16).caption
    assert plot_of(lambda x: math.inf, lambda x: None) is None
    assert plot_of(lambda x: 1e299 * x, lambda x: 5e-324).panels[0].up
