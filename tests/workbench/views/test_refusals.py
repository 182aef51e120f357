"""What is refused can be understood and mended on the page, in either language and without an editor."""

import html
import json
import pickle
import re

import pytest

from beltcalc.errors import Said
from support.workbench import words

BRIEF = "duty.capacity: 300 t/h\nmaterial.name: Lignite\nroute.length: 40 m\n"


def buttons(page):
    found = re.findall(r':reading:\d" data-do="give" data-values="([^"]*)"[^>]*>([^<]*)<', page)
    return {html.unescape(label): json.loads(html.unescape(values)) for values, label in found}


def press(client, label):
    client.act("give", values=buttons(client.page())[label])
    state = client.bench.settled(120)
    assert state.is_current and not state.refused and not state.notice
    return {name: entry["value"] for name, entry in state.design.record["parameters"].items()}


@pytest.mark.parametrize(("label", "meant"), [("Take 3,1250 m", 3.125), ("Take 3125 m", 3125)])
def test_a_number_in_doubt_is_offered_both_ways(serve, label, meant):
    client = serve(files={"parameters.yaml": BRIEF})
    client.give("route.length", "3,125", unit="m", because="Surveyed")
    assert client.brief == BRIEF
    assert press(client, label)["route.length"] == meant and "Surveyed" in client.brief


def test_so_is_an_earlier_one_that_a_decimal_comma_puts_in_doubt(serve):
    client = serve(files={"parameters.yaml": BRIEF + "material.density: {value: 1.125 t/m3, because: Tested}\n"})
    client.give("route.lift", "2,5 m")
    given = press(client, "Save it, and keep 1.1250 t/m3")
    assert (given["route.lift"], given["material.density"]) == (2.5, 1125) and "Tested" in client.brief


def test_a_button_never_brings_back_a_value_that_has_changed_since(serve):
    client = serve(files={"parameters.yaml": BRIEF + "material.density: 1.125 t/m3\nbelt.speed: 2.125 m/s\n"})
    client.give("route.lift", "2,5 m")
    client.give("belt.speed", "3 m/s")
    assert "2.125" not in str(buttons(client.page()))


def test_nor_takes_a_saved_value_for_thousands(serve):
    route = "route.sections: [{length: 100 m, lift: 1.250 m}, {length: 100 m}]"
    client = serve(files={"parameters.yaml": BRIEF.replace("route.length: 40 m", route)})
    cells = enumerate(("1,200 m", "80,5 m"), 1)
    client.act("give", values=[{"name": f"route.sections.{row}.length", "text": each} for row, each in cells])
    given = press(client, "Take 1200 m")
    assert (given["route.sections.1.length"], given["route.sections.1.lift"]) == (1200, 1.25)


@pytest.mark.parametrize(
    ("name", "text", "label", "meant"),
    [
        ("gear_unit.ratio", "50:2,125", "Take 50:2,1250", 50 / 2.125),
        ("route.length", "130 ft 6,125 in", "Take 130 ft 6,1250 in", (130 * 12 + 6.125) * 0.0254),
        ("route.lift", "-3,125 m", "Take -3,1250 m", -3.125),
    ],
)
def test_a_button_keeps_the_rest_of_the_value(serve, name, text, label, meant):
    client = serve(files={"parameters.yaml": BRIEF})
    client.give(name, text)
    assert press(client, label)[name] == pytest.approx(meant)


def test_and_one_that_an_editor_wrote(serve):
    client = serve(files={"parameters.yaml": BRIEF.replace("300 t/h", "1,200 t/h")})
    assert press(client, "Take 1200 t/h")["duty.capacity"] == 1200


def test_and_those_of_a_pasted_column(serve):
    client = serve(files={"parameters.yaml": BRIEF})
    cells = enumerate(("12,125", "30", "45,750"), 1)
    client.act(
        "give", values=[{"name": f"route.sections.{row}.length", "text": each, "unit": "m"} for row, each in cells]
    )
    given = press(client, "Take 12,1250 m, and the others alike")
    assert [given[f"route.sections.{row}.length"] for row in (1, 2, 3)] == [12.125, 30, 45.75]


@pytest.mark.parametrize(
    ("name", "text", "french"),
    [
        ("duty.capacity", "5 kg", "'5 kg' ne convient pas : il faut un débit massique, en t/h par exemple"),
        ("belt.speed", "90 m/s", "'90 m/s' est hors limites : il faut de "),
        ("route.lift", "50 m", "50 m est excessif pour une longueur de 40 m"),
        ("material.name", "{advice}", "'{advice}' n’est pas au catalogue"),
        ("route.length", "belt.width", "'belt.width' ne commence pas par un nombre"),
    ],
)
def test_a_refusal_is_in_the_language_of_the_page(serve, name, text, french):
    client = serve(files={"parameters.yaml": BRIEF})
    client.give(name, text)
    assert french in words(re.search('<p class="problem".*?</p>', client.page(language="fr"))[0])


def test_a_refusal_names_other_values_by_their_meaning(serve):
    client = serve(files={"parameters.yaml": BRIEF})
    client.give("duty.peak_capacity", "100 t/h")
    assert 'is below <a href="#show=duty.capacity">Required capacity</a>' in client.page()


def test_a_message_keeps_its_wording_from_process_to_process():
    said = pickle.loads(pickle.dumps(Said("{a} and {b}", a="{b}", b=Said("two")) + Said("!")))
    assert said == "{b} and two!" and said.arguments["first"].wording == "{a} and {b}"


def test_a_lone_drive_is_edited_under_its_plain_names_until_there_is_a_second(serve):
    client = serve(files={"parameters.yaml": BRIEF + "drive: {position: {value: tail, because: Access}}\n"})
    first = re.search('id="row:drives.1".*?</details>', client.page(), re.DOTALL)[0]
    assert '<option value="tail" selected>' in first and 'data-name="drive.wrap"' in first
    client.give("drive.wrap", "200°")
    state = client.give("drives.2.position", "tail")
    given = state.design.record["parameters"]
    assert state.is_current and not any(name.startswith("drive.") for name in given)
    assert (given["drives.1.wrap"]["value"], given["drives.1.position"]["because"]) == (200, "Access")
    client.act("remove-row", name="drives.2")
    assert "drives" not in client.brief and "Access" in client.brief
    client.give("drives.1.motors", "2")
    given = client.give("drives.1.motors", "").design.record["parameters"]
    assert (given["drive.wrap"]["value"], given["drive.position"]["value"]) == (200, "tail")


def test_so_a_designed_reducer_may_have_a_wrap(serve):
    client = serve("gravel-drive")
    name = re.search(r'id="list:drives.1.wrap" data-name="([^"]*)"', client.page())[1]
    state = client.give(name, "210°")
    assert state.is_current and state.design.record["values"]["drive.wrap"]["value"] == 210
