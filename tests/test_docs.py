"""The generated files are current, and the manual's examples and links work."""

import json
import re
from pathlib import Path

import pytest

import beltcalc
import parameter_reference
import unit_sizes
from beltcalc.project.catalogues import read_catalog
from beltcalc.sheet import units
from support.briefs import LIGHT, example
from support.notebooks import body_of, code, extended, folder_with, in_order, notebook, words_of
from support.printed import with_text

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text("utf-8"), re.S)


def test_the_parameter_reference_is_current():
    assert parameter_reference.PAGE.read_text("utf-8") == parameter_reference.page()


def test_the_kept_sizes_of_units_are_those_that_pint_gives():
    kept, found = json.loads(units.SIZES.read_text("utf-8")), json.loads(unit_sizes.content())
    assert kept == {text: pytest.approx(size, rel=1e-14, abs=0) for text, size in found.items()}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_each_link_of_the_manual_lands(page):
    text = re.sub(r"```.*?```|`[^`]*`", "", page.read_text("utf-8"), flags=re.S)
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", text):
        target = page.parent / name
        assert target.is_file(), name
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", each).lower().replace(" ", "-") for each in headings]


def test_each_example_of_the_python_page_runs(cli, tmp_path):
    extension, own, plot, call = blocks("docs/python.md", "python")
    assert len(list(filter(None, extension.splitlines()))) == 5
    cli("new", tmp_path / "copy", "--notebook")
    copy = extended((tmp_path / "copy/notebook.ipynb").read_bytes(), capacity=[code(extension)])
    folder_with(tmp_path, {"copy/notebook.ipynb": copy, "own/parameters.yaml": blocks("docs/python.md", "yaml")[0]})
    folder_with(tmp_path, {"own/notebook.ipynb": notebook(code(own), code(plot), code(call))})
    assert cli("check", tmp_path / "copy", "--trust")[0] == 0
    status, printed = cli("check", tmp_path / "copy", "--trust", "--set", "site.opening=0.5 m")
    assert status == 1 and re.search(r"FAILS +site\.clearance", printed)
    status, printed = cli("build", tmp_path / "own", "--trust", "--format", "html")
    assert status == 0 and "warning" not in printed
    # 15 kN × 2 m / 4 on 50 × 100² / 6 mm³
    in_order(words_of(body_of(tmp_path / "own")), "Chapter 3 The beam", "stress90", "Figure 3.1 Bending", "True ")


def test_the_python_page_names_the_whole_interface():
    page = (ROOT / "docs/python.md").read_text("utf-8")
    assert [
        name for name in beltcalc.__all__ if not re.search(rf"\b{name}\b", page) or not hasattr(beltcalc, name)
    ] == []


def test_the_manuals_catalogue_and_least_briefs_are_read():
    files = {
        "catalogs/motors.csv": blocks("docs/catalogues.md", "csv"),
        "catalogs/index.yaml": blocks("docs/catalogues.md", "yaml"),
    }
    assert read_catalog({name: texts[0].encode() for name, texts in files.items()})["motors"].rows[0]["power"] == 5500
    assert beltcalc.design(LIGHT).passed


def test_the_generated_items_that_the_manual_names_can_be_referred_to():
    row = re.search(r"one to a generated item \|(.*)\|", (ROOT / "docs/document.md").read_text("utf-8"))[1]
    html = with_text(example("starter"), f"Mine: {row.replace('`', '')} [@iso5048]")
    assert re.search("Mine: .*", html)[0].count("<a href") == 5
