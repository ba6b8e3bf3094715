import shutil

import pytest

from archive.making import BASE, FALSE, MIDDLE, TOP, certificate, saved, square
from cli.running import zerocert
from zerocert import Archive, Claim
from zerocert.algebraic import decide as decide_equation
from zerocert.engine import decide
from zerocert_check.command import main as zerocert_check
from zerocert_check.document import digest

MARKUP = "\"'><img src=x onerror=alert(1)></script>"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    archive = Archive(folder / "archive")
    archive.add(BASE, name="Pythagoras", tags="école", sources="Élements")
    archive.add(MIDDLE, name="Middle")
    archive.add(TOP, name=MARKUP, tags=MARKUP, sources=MARKUP)
    archive.add(certificate("x/2 + x/3 == 5*x/6"), name="Fractions")
    archive.add(decide(Claim(claim="exp(x) == 1 + x", at={"x": "1"})), name="Mistake")
    archive.add(decide_equation("2*x*y' == y"), name="Square root")
    assert zerocert("archive", "site", "--dir", archive.path, "--out", folder / "my site").status == 0
    return folder / "my site"


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("Chromium is not installed")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=chromium).new_context(offline=True).new_page()


@pytest.fixture
def page(browser, site):
    """The first page. Whatever a test visits from it must load nothing from outside, and raise no error."""
    troubles = []
    browser.on("request", lambda r: r.url.startswith(site.as_uri()) or troubles.append(r.url))
    for event in ("requestfailed", "console", "pageerror", "dialog"):
        browser.on(event, lambda trouble: troubles.append(trouble))
    browser.goto((site / "index.html").as_uri())
    yield browser
    assert troubles == []


def shown(page):
    return page.locator("article:not([hidden]) h2 a").all_text_contents()


def test_statements_are_typeset_with_their_verdicts_and_scopes(page):
    def scope(name):
        return page.locator("article", has_text=name).locator(".scope").text_content().strip()

    assert scope("Pythagoras") == "Holds wherever both sides are defined"
    assert scope("Mistake") == "Does not hold near x = 1"
    assert scope("Square root").startswith("Every solution is algebraic")
    above, below = (part.bounding_box() for part in page.locator("mfrac").first.locator("> *").all())
    assert above["y"] + above["height"] <= below["y"]


def test_search_by_words_formula_function_and_tag(page):
    for words, expected in (("ELEMENTS", ["Pythagoras"]), ("cos(x)^2 = 1", ["Pythagoras"]), ("nothing", [])):
        page.fill("[name=words]", words)
        assert shown(page) == expected
    page.fill("[name=words]", "")
    page.select_option("[name=function]", "sinh")
    assert shown(page) == [MARKUP, "Middle"]
    page.select_option("[name=tag]", MARKUP)
    page.reload()
    assert (shown(page), page.text_content("output")) == ([MARKUP], "1 of 6")


def test_an_entry_has_its_proof_and_leads_to_its_lemmas(page):
    page.click("text=Middle")
    assert "1. “Pythagoras”" in page.text_content(".proof")
    assert page.locator(".proof math", has_text="sinh").count() > 1
    page.click(".supports a")
    assert page.text_content("h1") == MARKUP and page.locator("img").count() == 0
    page.click(".cites a")
    page.click(".cites a")
    page.click("dd >> text=école")
    page.wait_for_selector("form:not([hidden])")
    assert shown(page) == ["Pythagoras"]


def test_the_graph_puts_lemmas_before_what_rests_on_them(page):
    page.click("text=Lemma graph")
    boxes = [page.locator(f"a[href*='{digest(d)}'] rect").bounding_box() for d in (BASE, MIDDLE, TOP)]
    assert boxes[0]["x"] + boxes[0]["width"] < boxes[1]["x"] < boxes[2]["x"]
    assert (page.locator("rect").count(), page.locator(".arrow").count()) == (3, 2)
    page.locator("svg a").first.click()
    assert page.text_content(".cites, .supports")


def test_the_certificates_of_the_site_can_be_checked(site, capsys):
    assert zerocert_check([str(site / "certificates")]) == 0
    assert len(capsys.readouterr().out.splitlines()) == 6


def test_a_site_replaces_an_earlier_one_but_no_other_files(archive, tmp_path):
    archive.site(tmp_path / "site")
    (archive.path / f"{digest(square(3))}.json").unlink()
    archive.site(tmp_path / "site")
    assert len(list(tmp_path.glob("site/*/*"))) == 6
    run = zerocert("archive", "site", "--dir", archive.path, "--out", tmp_path)
    assert run.status == 2 and "holds other files" in run.err


def test_an_archive_that_is_not_valid_gets_no_site(archive, tmp_path):
    saved(archive.path / f"{digest(FALSE)}.json", FALSE)
    run = zerocert("archive", "site", "--dir", archive.path, "--out", tmp_path / "site")
    assert run.status == 1 and digest(FALSE) in run.err
    assert not (tmp_path / "site").exists()
