"""What leaves the text for a table of like parts is a true repetition, and nothing is lost on the way."""

import re

import pytest

from beltcalc import design
from beltcalc.dossier.language import Printer
from beltcalc.dossier.outline.like_parts import condensed
from beltcalc.dossier.outline.meanings import plain
from support.briefs import CONVEYORS, PULL, SALT, VARIED, example, failing, varied
from support.printed import chapter_of, html_of, words_of


def equation_labels(html):
    return set(re.findall(r'<div class="equation" id="([^"]+)"', html))


def in_words(tree, values):
    """A formula with each value's meaning for its name, which is how a reader would carry it to another part."""
    if tree[0] == "var":
        return plain(values[tree[1]]["meaning"])
    return [in_words(each, values) if isinstance(each, list) else each for each in tree]


@pytest.mark.parametrize("name", [*CONVEYORS, *VARIED])
def test_each_value_that_leaves_the_text_is_in_its_table_under_an_equation_of_its_own_form(name):
    record = varied(name).to_dict()
    steps, values = condensed(record), record["values"]
    printed = {f"eq:{step['name']}": step for step in steps if step["kind"] == "formula" and step.get("shown", True)}
    cited = {
        (table["id"], cell["var"]): cell.get("ref") or (row[2] and row[2]["ref"])
        for table in steps
        if table["kind"] == "table" and table["id"].endswith("-compared")
        for row in table["rows"]
        for cell in row[3:]
        if cell and "var" in cell
    }
    for step in steps:
        if "listed_in" in step and step["kind"] not in ("check", "figure"):
            source = cited[step["listed_in"], step["name"]]
            if step["kind"] == "formula":
                assert in_words(printed[source]["formula"], values) == in_words(step["formula"], values), step["name"]

    def count(every):
        return sum("name" in step and (step.get("shown", True) or "listed_in" in step) for step in every)

    assert count(steps) == count(record["steps"])


def test_standard_works_the_first_shaft_and_what_differs_and_full_works_all():
    standard, full = (equation_labels(html_of(varied("gravel-drive"), detail=each)) for each in ("standard", "full"))
    repeated = {"eq:shaft3.bearing_life", "eq:stage2.contact_stress", "eq:tail_pulley.shell_mass", "check:stage2.tip"}
    assert repeated <= full - standard and len(full - standard) > 100 and standard < full
    assert {"eq:shaft1.bearing_life", "eq:stage1.contact_stress", "eq:drive_pulley.shell_mass"} <= standard
    assert {"eq:shaft2.b.reaction_y", "eq:tail_pulley.shear_diameter"} <= standard  # two gears; no torque


def test_the_table_prints_each_parts_value_and_says_what_is_assumed():
    results = design(SALT | {"tail_pulley.diameter": "500 mm"})
    table = words_of(re.search(r'id="tbl:pulleys-compared".*?</table>', html_of(results), re.S)[0])
    masses = [
        Printer(results.to_dict()).value(f"{each}_pulley.mass").replace("\u00a0", " ") for each in ("drive", "tail")
    ]
    assert f"{masses[0]} (assumed) {masses[1]} (assumed)" in table and masses[0] != masses[1]


def test_a_part_that_fails_is_worked_in_full():
    results = design(SALT | {"tail_pulley.shaft_diameter": "50 mm"})
    assert "tail_pulley.shaft" in failing(results)
    assert equation_labels(html_of(results)) == equation_labels(html_of(results, detail="full"))


def test_a_reference_to_what_is_not_printed_leads_to_its_table():
    text = "@eq:shaft3.bearing_life @check:stage2.tip @fig:shaft2-bending @tbl:key-results"
    chapter, html, warnings = chapter_of(example("gravel-drive"), text)
    targets = ["tbl:shafts-compared", "tbl:stages-compared", "tbl:shafts-compared", "sec:data-sheet"]
    assert re.findall('href="#([^"]+)"', chapter) == targets and not warnings
    assert set(re.findall('href="#([^"]+)"', html)) <= set(re.findall(r'\bid="([^"]+)"', html))


def test_a_single_part_gets_no_table():
    assert "-compared" not in html_of(design(PULL))
