import html
import json
import re

import pytest

from beltcalc.catalog import Catalog, material_names
from beltcalc.dossier.language import Printer
from beltcalc.project.values.number import Marks, beyond_doubt
from beltcalc.project.values.quantity import read_quantity
from beltcalc.sheet import PARAMETERS
from beltcalc.workbench.views.fields import apart, with_unit
from beltcalc.workbench.views.page import TABS, Page, Site, View
from beltcalc.workbench.views.rendering import render
from support.workbench import words


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("language", ["en", "fr"])
def test_a_number_beside_the_unit_that_its_field_shows_reads_back(language, units):
    printer = Printer({"values": {}}, language, units)
    for unit in {each.unit for each in PARAMETERS.values()}:
        for value in (1.125, -0.5, 123_400.0, 2.5e8):
            number, shown = apart(printer.quantity(value, unit))
            read = read_quantity(with_unit(beyond_doubt(number), shown), unit, Marks(commas=True))
            assert read == pytest.approx(value, rel=1e-3, abs=0.01 * (unit == "degC")), (unit, number, shown)


@pytest.mark.parametrize("text", ["1:20", "1 in 20", "30 ft 6 in", "5' 3\"", "1/2 in", "12"])
def test_what_is_no_simple_quantity_stays_whole(text):
    assert apart(text) == (text, "") and with_unit(text, "") == text


@pytest.mark.parametrize("example", ["gravel-audit", "sorting-line", "steel-plant"])
def test_every_view_shows_and_every_control_has_a_label(serve, example):
    client = serve(example)
    site, state = Site(client.bench, client.server.builder, ""), client.bench.state
    for tab in TABS.keys() - {"alternatives"}:
        text = render("body.html", Page(site, state, View(tab, "belt.speed", language="fr")))
        ids = re.findall(r'\sid="([^"]*)"', text)
        assert len(ids) == len(set(ids)), [each for each in ids if ids.count(each) > 1]
        for control in re.findall(r"<(?:input|select|textarea) [^>]*>", text):
            name = re.search(r'id="([^"]*)"', control)[1]
            assert "aria-label=" in control or f'for="{name}"' in text or "checkbox" in control, control
        assert not re.search(r"\{\w+\}", words(text))
    page = Page(site, state, View())
    kinds = {(step["kind"], *step): name for name, step in page.trace.steps.items()}
    assert page.trace.steps.keys() >= state.design.record["values"].keys()
    for name in kinds.values():
        assert 'id="inspected"' in render("inspector.html", Page(site, state, View(show=name)))
    given = set(re.findall(r'data-name="([^"]*)"', render("brief.html", page)))
    assert given >= state.design.record["parameters"].keys()


def test_a_value_shows_its_equation_with_the_numbers_and_leads_back_to_the_brief(serve):
    inspector = serve().page(show="material.line_mass").partition("<aside")[2]
    # 450 t/h is 125 kg/s, and at 2.75 m/s that is 45.45 kg/m
    assert "450 t/h 2.75 m/s = 45.45 kg/m" in words(inspector)
    assert 'id="input:duty.capacity"' in inspector and 'id="root:material.name"' in inspector


def test_a_search_finds_a_parameter_by_its_meaning_and_a_part_in_its_table(serve):
    client = serve()
    for typed, language, name in (
        ("belt width", "en", "belt.width"),
        ("largeur bande", "fr", "belt.width"),
        ("temprature", "en", "duty.temperature"),
        ("takeup travel", "en", "take_up.travel"),
        ("stage2.module", "en", "stage2.module"),
        ("wrap angle", "fr", "drive.wrap"),
    ):
        assert name in re.findall('data-show="([^"]*)"', client.get("/options/names", q=typed, language=language))[:2]
    assert "EP 400/3" in client.get("/options/parts", q="ep400", show="belt.type")


@pytest.mark.parametrize("typed", ["limest", "crushed lime", "calcaire conc", "limestnoe"])
def test_a_material_is_offered_while_it_is_typed(typed):
    assert (
        "Limestone, crushed" in [row["name"] for row in material_names.completions(Catalog()["materials"], typed)][:3]
    )


def test_an_adopted_alternative_is_the_design_that_its_row_promised(serve):
    client = serve()
    page = client.page(tab="alternatives", vary="belt.speed", among="1.125; 1.6 m/s")
    row = re.search(r'<tr data-rank="1">.*?</tr>', page)[0]
    client.act("give", values=json.loads(html.unescape(re.search('data-values="([^"]*)"', row)[1])))
    printer = Printer(client.bench.settled(60).design.record)
    assert 'id="trade-off"' in page and "Adopted from the study" in client.brief
    for name in ("belt.speed", "belt.width", "belt.type", "motor.power"):
        assert f"<td>{printer.value(name)}</td>" in row


def test_trade_words_find_their_parameters(serve):
    client = serve()
    for typed, name in (
        ("idler spacing", "idlers.carry_pitch"),
        ("gearbox", "gear_unit.model"),
        ("belt rating", "belt.strength"),
    ):
        assert f'data-show="{name}"' in client.get("/options/names", q=typed)


def test_fixing_a_value_as_it_is_leaves_a_design_at_its_limit_passing(serve):
    client = serve()
    for name in ("take_up.tension", "tension.slack"):
        field = Page(Site(client.bench, client.server.builder, ""), client.bench.state, View()).field(name)
        record = client.give(name, field.proposal, unit=field.unit).design.record
        assert record["status"] == "pass" and record["values"][name]["origin"] == "given"
        client.give(name, "")
