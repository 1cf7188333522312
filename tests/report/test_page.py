"""The page as a browser shows it."""

import json
import re

import pytest

from equivcheck.formats import load
from equivcheck.report import write_report
from equivcheck.report.wording import visible
from equivcheck.systems import StateSpace

from .browser import CHROMIUM, Browser
from .sample import AWKWARD, SYSTEM, annotated, awkward, claim, counterexample, report, typical

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
WIDE = "wide-" + "x" * 120


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    running = Browser(tmp_path_factory.mktemp("profile"))
    yield running
    running.close()


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    folder, data = tmp_path_factory.mktemp("page"), typical()
    sides = counterexample([["-1/3*s^2 + 1"] * 14] * 3, [["-123456789012345678"] * 14] * 3)
    data["claims"].append(claim(WIDE, "refuted", counterexample=sides))
    write_report(data, folder)
    return folder / "index.html"


def shown(browser):
    return [name for name in browser.each(".claim", "e.checkVisibility() && e.id") if name]


def choose(browser, **values):
    for name, value in values.items():
        event = "new Event('input', {bubbles: true})"
        browser.each(f"[name={name}]", f"{{ e.value = {json.dumps(value)}; e.dispatchEvent({event}) }}")
    return shown(browser)


def test_it_loads_nothing_and_reports_no_error(browser, page):
    browser.open(page)
    assert browser.each("output", "e.value") == ["10 of 10 shown"]
    requests = {event["request"]["url"] for event in browser.heard("Network.requestWillBeSent")}
    assert requests - {"data:,"} == {page.as_uri()}
    assert browser.heard("Log.entryAdded") + browser.heard("Runtime.exceptionThrown") == []


def test_matrices_are_typeset_with_the_difference_marked(browser, page):
    browser.open(page)
    card = "[id='ab2001.lem-1']"
    assert browser.each(f"{card} mtd.differs", "e.textContent") == ["1", "−1"]
    colours = browser.each(f"{card} mtd", "getComputedStyle(e).backgroundColor")
    assert sum(colour != colours[0] for colour in colours) == 2
    stacked = "e.children[0].getBoundingClientRect().bottom <= e.children[1].getBoundingClientRect().top"
    assert set(browser.each(f"{card} mfrac", stacked)) == {True}


def test_filters_combine_and_are_kept_in_the_address(browser, page):
    browser.open(page)
    assert choose(browser, paper="cd1999") == ["cd1999.prop-1", "cd1999.rem-2", "cd1999.thm-3"]
    assert choose(browser, verdict="refuted") == ["cd1999.prop-1"]
    assert choose(browser, paper="", verdict="needs another proof") == ["ab2001.thm-2", "cd1999.thm-3"]
    assert choose(browser, text="no such words") == []
    assert choose(browser, verdict="holds", text="DIAGONAL commute") == ["ab2001.lem-1.corrected"]
    browser.open(page, browser.evaluate("location.search"))
    assert shown(browser) == ["ab2001.lem-1.corrected"]


def test_a_link_reaches_a_claim_that_a_filter_hides(browser, page):
    browser.open(page, "?paper=cd1999")
    browser.evaluate("document.querySelector(`.group a[href='#ab2001.thm-3']`).click()")
    assert browser.each(":target", "e.id") == ["ab2001.thm-3"]
    [top] = browser.each(":target", "e.getBoundingClientRect().top")
    [bar] = browser.each(".filters", "e.getBoundingClientRect().bottom")
    assert bar <= top < 200


def test_the_graph_shows_this_runs_verdicts(browser, page):
    browser.open(page)
    graph = "[data-paper=ab2001] svg"
    assert browser.each(f"{graph} .doubtful", "e.dataset.id") == ["ab2001.thm-2"]
    fills = dict(browser.each(f"{graph} .node", "[e.dataset.id, getComputedStyle(e.children[1]).fill]"))
    assert len({fills[f"ab2001.{name}"] for name in ("ex-1", "lem-1", "thm-2")}) == 3
    assert fills["ab2001.lem-1"] == fills["ab2001.thm-3"]
    inside = "e.getBBox().x + e.getBBox().width <= e.parentNode.children[1].getBBox().width"
    assert set(browser.each("svg text", inside)) == {True}
    browser.each(f"{graph} [data-id='ab2001.thm-2']", "e.dispatchEvent(new Event('mouseover', {bubbles: 1}))")
    assert browser.each(".node.lit", "e.dataset.id") == ["ab2001.lem-1", "ab2001.thm-2", "ab2001.thm-3"]


def test_the_inputs_are_a_model_file(browser, page, tmp_path):
    browser.open(page)
    [text] = browser.each("a[download]", "decodeURIComponent(e.href.slice(e.href.indexOf(',') + 1))")
    (tmp_path / "model.json").write_text(text)
    assert load(tmp_path / "model.json") == StateSpace(SYSTEM["A"], SYSTEM["B"])


def test_a_phone_never_scrolls_sideways(browser, page):
    browser.open(page, width=360, height=740)
    browser.each("details", "e.open = true")
    assert browser.each("html", "e.scrollWidth - e.clientWidth") == [0]


def test_a_wide_matrix_scrolls_and_hides_no_digit(browser, page):
    browser.open(page)
    spare = "e.parentNode.getBoundingClientRect().right - e.getBoundingClientRect().right"
    assert min(browser.each("mtd > *", spare)) > 0
    assert max(browser.each(".value", "e.scrollWidth - e.clientWidth")) > 0


def brightness(browser):
    colours = browser.each("body", "[getComputedStyle(e).color, getComputedStyle(e).backgroundColor]")[0]
    return [round(int(re.search(r"\d+", colour)[0]) / 255) for colour in colours]


def test_light_dark_and_print(browser, page):
    browser.open(page)
    assert brightness(browser) == [0, 1]
    browser.open(page, scheme="dark")
    assert brightness(browser) == [1, 0]
    browser.open(page, scheme="dark", media="print", width=700)
    assert brightness(browser) == [0, 1]
    assert set(browser.each("select, input, button", "e.checkVisibility()")) == {False}
    assert set(browser.each(".value, .scroll, pre", "e.scrollWidth - e.clientWidth")) == {0}


@pytest.mark.parametrize("font", ["serif", "monospace", "DejaVu Sans", "DejaVu Math TeX Gyre"])
def test_print_cuts_off_nothing_in_any_font(browser, tmp_path, font):
    entries = ["-1", "-s^2 - s - 1", "(s + 1)/(s^2 - 1/3)", "8" * 18, "WWW MMM", "漢字漢字"]
    claims = [
        claim(f"c{k}", "refuted", counterexample=counterexample([[x] * 24], 0)) for k, x in enumerate(entries)
    ]
    write_report(report(*annotated()["claims"], *claims), tmp_path)
    browser.open(tmp_path / "index.html", media="print", width=700)
    browser.each("html", f"['math', 'serif', 'sans'].map(name => e.style.setProperty('--' + name, '{font}'))")
    assert set(browser.each("html, .value, .scroll, pre", "e.scrollWidth - e.clientWidth")) == {0}


def test_central_results_are_on_the_first_screen(browser, tmp_path):
    write_report(annotated(), tmp_path)
    browser.open(tmp_path / "index.html", height=700)
    assert browser.each(".central tbody tr", "e.getBoundingClientRect().bottom < innerHeight") == [True, True]
    assert set(browser.each("svg .doubtful", "e.dataset.id")) == {"ab2001.thm-2"}


def test_users_text_stays_text(browser, tmp_path):
    write_report(awkward(AWKWARD), tmp_path)
    browser.open(tmp_path / "index.html")
    assert browser.each("img", "1") == []
    assert browser.each("output", "e.value") == ["2 of 2 shown"]
    assert browser.each(".claim h4", "e.textContent")[0].replace("\n", r"\n") == visible(AWKWARD)
    assert len(choose(browser, paper=browser.each("[name=paper] option", "e.value")[1])) == 2
