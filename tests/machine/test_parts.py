"""One declaration of a part serves the list of components, the enquiries, the data sheet and `verify`."""

import pytest

from beltcalc import design
from beltcalc.catalog import Catalog
from beltcalc.conveyor import stages
from beltcalc.conveyor.as_built import machine_of
from beltcalc.conveyor.drives.names import ALL_DRIVES
from beltcalc.conveyor.names import B
from beltcalc.machine import PARTS, Enquiry, Entry, Fit, Group, Part, When, all_held
from beltcalc.machine.terms import names_of
from beltcalc.pipeline.as_built import Kept, as_released
from beltcalc.project.parameters import brief_from_data, find
from beltcalc.record.names import was_released
from beltcalc.sheet import PARAMETERS, Sheet, Variable, constant
from support import kinds
from support.briefs import SALT, parts, si

TWO_DRIVES = kinds.seeded("two drives", 0)


def leaves(listed):
    for each in listed:
        yield from leaves([each.subject, *each.then, *each.otherwise]) if isinstance(each, When) else [each]


def test_every_name_that_a_declaration_spells_out_is_one_that_is_printed():
    listed = [each for part in PARTS for each in (*part.ratings, *part.enquiry.asked, *part.enquiry.omitted)]
    listed += [each for part in PARTS if part.data_sheet for each in part.data_sheet.values]
    spelt = set(names_of(*(each for each in leaves(listed) if isinstance(each, str))))
    assert len(spelt) > 40 and not [name for name in spelt if not was_released(name)]


def test_whatever_is_held_can_be_given():
    held = {name for each in all_held("chosen", "ordered", "setting") for name in (*each.values, *each.steered_by)}
    assert {name for name in held if not find(name)} == {"tension.setting"}


@pytest.mark.parametrize("kind", [*kinds.KINDS, *kinds.PATHS])
def test_no_parameter_is_selected_anew_for_a_stored_design(kind):
    record = design(kinds.seeded(kind, 1)).to_dict()
    values = as_released(Kept(record, {})).results.values
    anew = {name for name, entry in values.items() if entry["origin"] == "selected" and entry.get("givable")}
    assert anew <= {"study.dynamics"}


@pytest.fixture
def scraper(monkeypatch):
    """A new part, which is its declaration and one stage. It takes the belt's width from the brackets' table."""
    model = Variable("scraper.model", "", "Scraper", kind="text")
    model.is_parameter = True
    drag = Variable("scraper.drag", "F_sc", "Drag of the scraper", "N")
    monkeypatch.setitem(PARAMETERS, model.name, model)
    declared = {"enquiry": Enquiry(["belt.speed"], ["It is sprung."]), "data_sheet": Entry(Group.IDLERS, 9, [drag])}
    part = Part("scraper", "Scraper", model=model, ratings=[B, drag], **declared)

    def stage(sheet):
        needs = [Fit(B).need("Width", "greatest belt width")]
        sheet.select(model, "brackets", sheet.named(model, "brackets") if sheet.is_given(model) else rows, needs)
        sheet.derive(drag, constant(500, "N"))
        sheet.conveyor.fittings.append(drag)
        part.enter(sheet, 2)

    rows, order = list(Catalog()["brackets"].rows), list(stages.BULK.items())
    monkeypatch.setattr(stages, "BULK", dict([*order[:3], ("scraper", stage), *order[3:]]))
    yield rows
    PARTS.remove(part)


def test_a_new_part_is_listed_and_held_and_stands_on_the_data_sheet(scraper):
    results = design(SALT)
    record = results.to_dict()
    assert parts(results)["scraper"]["quantity"] == 2
    assert {"var": "scraper.drag"} == next(g for g in record["about"]["data_sheet"] if g["title"]["id"] == "Idlers")[
        "values"
    ][-1]
    held = machine_of(record, brief_from_data(SALT, Catalog()).given).given
    assert held["scraper.model"].value == results["scraper.model"]


def test_a_new_part_with_no_row_gets_its_enquiry_and_stays_unsourced(scraper):
    scraper.clear()
    record = design(SALT).to_dict()
    (page,) = (each for each in record["about"]["enquiries"] if each["id"] == "scraper")
    assert [each["var"] for each in page["parts"][0]["values"]] == ["belt.width", "scraper.drag", "belt.speed"]
    assert page["terms"] == [{"id": "It is sprung."}]
    assert "scraper.model" in machine_of(record, {}).built.unsourced


@pytest.mark.parametrize("method", ["iso5048", "rulmeca", "csn263102", "cema"])
def test_a_fitting_adds_its_resistance_to_the_pull_and_to_the_walk(method, request):
    brief = SALT | {"method": method, "belt.type": "EP 400/3", "resistance.pulleys": "300 N"}
    before = design(brief)
    request.getfixturevalue("scraper")
    after = design(brief)
    for case in ("", "empty."):
        pulls = [si(each, f"{case}resistance.effective_pull") for each in (before, after)]
        assert pulls[1] - pulls[0] == pytest.approx(500, abs=25 if method == "cema" else 1e-6)  # whose Ky follows
    assert si(after, "tension.tight") - si(after, "tension.slack") == pytest.approx(
        si(after, "resistance.effective_pull")
    )


def test_a_misspelt_declaration_is_refused():
    with pytest.raises(TypeError, match="no rating"):
        Part("scale", rating=[])


def test_a_further_drive_has_its_own_parts_and_shares_the_pulleys_size():
    first, second = ALL_DRIVES[:2]
    assert (second.motor.P_N.name, second.pulley.seat.model.name) == ("drives.2.motor.power", "drives.2.pulley.bearing")
    assert second.pulley.diameter is first.pulley.diameter
    assert find("drives.2.motor.power") is second.motor.P_N
    assert not any(map(find, ("drives.2.pulley.diameter", "drives.2.gear_unit.ratio", "drives.2.motor.poles")))


def test_an_open_item_on_a_further_drive_quotes_that_drives_value():
    results = design(TWO_DRIVES | {"drives.2.pulley.load": "10 kN"})
    (item,) = (each for each in results.to_dict()["open_items"] if each["name"] == "drives.2.pulley.load")
    assert item["text"]["args"]["text"]["args"]["given"] == {"var": "drives.2.pulley.load"}


@pytest.mark.parametrize(("thin", "thick", "fits"), [(50, 60, True), (40, 70, True), (39, 60, False), (50, 71, False)])
def test_a_fit_passes_its_check_where_it_meets_its_needs(thin, thick, fits):
    sheet, fit = Sheet(), Fit(constant(thick, "mm"), constant(thin, "mm"))
    row = {"least bore": 0.04, "greatest bore": 0.07}
    needs = fit.need("Bore"), fit.grip("Bore")
    assert all(list(need.meeting([row], need.bound(sheet[need.limit]))) for need in needs) == fits
    assert sheet.check("a.bore", "Bore", fit.condition(sheet, constant(70, "mm"), constant(40, "mm"))) == fits
