"""The web page's contents, in a browser."""

import re
import shutil

import pytest
from playwright.sync_api import sync_playwright

from beltcalc.dossier.writers.web import write_html
from support.briefs import example
from support.printed import dossier_of

CHROMIUM = shutil.which("chromium")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")
ENTRY = 'nav a[href="#sec:tensions"]'


@pytest.fixture(scope="module")
def opened(tmp_path_factory):
    """Opens the page in a window of some width, and scrolls far down it."""
    file = tmp_path_factory.mktemp("web") / "dossier.html"
    file.write_bytes(write_html(dossier_of(example("starter"))))
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page()
        page.goto(file.as_uri())

        def at(width):
            page.set_viewport_size({"width": width, "height": 700})
            page.evaluate("scrollTo(0, 9000)")
            return page

        yield at


def box(page, selector):
    return page.locator(selector).first.bounding_box()


def test_on_a_wide_screen_the_contents_stand_beside_the_text_and_list_every_part(opened):
    page = opened(1100)
    column = box(page, "nav")
    assert (column["y"], column["height"]) == (0, 700) and column["x"] + column["width"] <= box(page, ".body")["x"]
    page.click(ENTRY)
    assert 0 <= box(page, '[id="sec:tensions"]')["y"] < 50 and page.is_visible(ENTRY)
    listed = page.eval_on_selector_all("nav li a", "links => links.map(link => link.getAttribute('href').slice(1))")
    assert listed == [each for each in re.findall(r'<h[123] id="([^"]+)"', page.content()) if each != "sec:contents"]


def test_on_a_phone_they_open_from_a_bar_keep_the_place_and_close_at_a_choice(opened):
    page = opened(375)
    bar = box(page, "nav")
    assert bar["y"] == 0 and 44 <= bar["height"] < 50 and not page.is_visible(ENTRY)
    place = page.evaluate("scrollY")
    page.click("nav .open")
    assert page.is_visible(ENTRY) and box(page, "nav")["height"] <= 701
    page.click("nav .close")
    assert not page.is_visible(ENTRY) and page.evaluate("scrollY") == place > 0
    page.click("nav .open")
    page.click(ENTRY)
    assert bar["height"] <= box(page, '[id="sec:tensions"]')["y"] < 100 and not page.is_visible(ENTRY)
    assert page.evaluate("document.documentElement.scrollWidth") == 375
