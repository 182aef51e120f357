"""The bill of materials, against the list of components and the brief's prices worked by hand."""

import io
import json
from functools import cache

import openpyxl
import pytest

from beltcalc import design
from beltcalc.dossier.language import Printer
from beltcalc.dossier.writers.bill import merged, totals, write_bill
from beltcalc.pipeline.check import results_for
from beltcalc.pipeline.job import Job
from beltcalc.studies.plant_bill import bills_of
from support.briefs import RIGID, SALT, SALT_YAML, example, si
from support.kinds import KINDS, PATHS, seeded
from support.office import converted, needs_office
from support.printed import html_of, words_of

PRICES = {"prices.belt": 6, "prices.idler_set": 150, "prices.pulleys": 8, "prices.drive": 300, "prices.energy": 0.12}


@cache
def priced(length=40):
    return design(SALT | RIGID | PRICES | {"route.length": f"{length} m"})


def lines_of(results):
    return {line["name"]: line for line in results.to_dict()["bill"]}


def workbook(*results, units="si"):
    bills = [(f"=C{number}", each.to_dict()["bill"]) for number, each in enumerate(results, 1)]
    return write_bill(bills, Printer({"values": {}}, units=units), "=1+1")


@pytest.mark.sweep
@pytest.mark.parametrize("kind", [kind for kind in KINDS | PATHS if kind != "elastic"])
def test_every_component_has_a_line_that_needs_no_record_and_no_price_is_made_up(kind):
    results = design(seeded(kind, 0))
    lines = lines_of(results)
    assert '"var"' not in json.dumps(lines) and all(line["price"] is None for line in lines.values())
    for part in results.components:
        line = lines[part["name"]]
        assert line["unit"] or line["quantity"] == part["quantity"]
        if "mass" in part:
            whole = si(results, part["mass"]["var"]) * part["quantity"]
            assert line["mass"] * line["quantity"] == pytest.approx(whole)
        else:
            assert line["mass"] is None


def test_each_of_the_briefs_prices_is_counted_once():
    results = priced()
    idlers = (results["idlers.carry_sets"] + results["idlers.return_sets"]) * si(results, "belt.width")
    pulleys = results["drive_pulley.supplied_mass"] + results["tail_pulley.supplied_mass"]
    whole = 6 * results["belt.order_mass"] + 150 * idlers + 8 * pulleys + 300 * results["motor.power"]
    assert totals(merged([("", results.to_dict()["bill"])])).price == pytest.approx(whole)
    lines = lines_of(results)
    assert lines["gear_unit"]["included_in"] and "included_in" not in lines["drive_pulley.bearing"]
    energy = results.to_dict()["about"]["energy"]
    assert energy["cost"] == pytest.approx(0.12 * energy["power"]["value"] * results["duty.hours_per_day"] * 365)


def test_a_suppliers_price_wins_and_is_taken_out_of_the_drives(project):
    motors = "designation;poles;power [kW];speed [1/min];Price [EUR]\nOwn 1;4;15;1460;1 250,50\nOwn 2;4;90;1480;ask\n"
    housing = priced()["tail_pulley.housing"]
    housings = f"designation,width [mm],breaking load [kN],price\n{housing},90,200,$75\n"
    brief = SALT_YAML + "motor: {model: Own 1}\nprices: {drive: 300}\n"
    files = {"parameters.yaml": brief, "catalogs/motors.csv": motors, "catalogs/housings.csv": housings}
    results = results_for(Job.open(project(files=files)))
    lines = lines_of(results)
    assert (lines["motor"]["price"], lines["motor.package"]["price"]) == (1250.5, 300 * 15 - 1250.5)
    assert lines["tail_pulley.housing"]["price"] == 75 and lines["tail_pulley.bearing"]["price"] is None
    assert "price" not in [column["name"] for column in results.to_dict()["tables"]["motors"]["columns"]]


def test_nothing_is_bought_of_an_existing_conveyor():
    assert (
        design(SALT | RIGID | PRICES | {"existing": True, "belt.width": "800 mm", "belt.speed": "2 m/s"}).to_dict()[
            "bill"
        ]
        == []
    )


def test_like_parts_are_one_article_across_pulleys_and_conveyors():
    bills = [(name, priced(length).to_dict()["bill"]) for name, length in (("A", 40), ("B", 41))]
    articles = merged(bills)
    rollers = next(each for each in articles if each.like == lines_of(priced())["carry_roller"]["like"])
    assert rollers.quantities.keys() == {"A", "B"}
    assert totals(articles).price == pytest.approx(sum(totals(merged([each])).price for each in bills))
    results = design(seeded("two drives", 1))
    bearings = [line for name, line in lines_of(results).items() if name.endswith("pulley.bearing")]
    assert len({line["like"] for line in bearings}) == len({results[line["name"]] for line in bearings})


def test_the_workbook_is_the_same_each_time_and_keeps_text_as_text():
    content = workbook(priced(), priced(41))
    assert content == workbook(priced(), priced(41))
    cells = [cell for row in openpyxl.load_workbook(io.BytesIO(content)).active for cell in row]
    assert [cell.data_type for cell in cells if cell.value in ("=C1", "=C2")] == ["s", "s"]
    many = openpyxl.load_workbook(io.BytesIO(workbook(*[priced()] * 13))).active
    assert many["D8"].value == "Conveyors" and "=C13 (" in many["D9"].value


@needs_office
def test_the_totals_follow_a_price_that_is_filled_in(tmp_path):
    book = openpyxl.load_workbook(io.BytesIO(workbook(priced(), units="us")))
    row = next(row for row in book.active.iter_rows(min_row=9) if row[1].value == "Belt cleaner")
    assert row[7].value is None
    row[7].value = 500
    book.save(tmp_path / "bill.xlsx")  # without the values that were stored
    (found,) = converted([tmp_path / "bill.xlsx"], "xlsx", tmp_path / "out")
    sheet, own = (
        openpyxl.load_workbook(found, data_only=True).active,
        totals(merged([("", priced().to_dict()["bill"])])),
    )
    expected = [own.price + 500, own.unpriced - 1, own.mass / 0.45359237, own.unweighed]
    assert [sheet.cell(line, 3).value for line in range(2, 6)] == pytest.approx(expected)


def test_the_dossier_has_a_budget_only_with_prices_and_names_what_has_none():
    text = words_of(html_of(priced()))
    assert "Total of the priced lines" in text and "kWh a year" in text
    assert "Belt cleaner" in text.partition("These have no price")[2].partition(".")[0]
    assert "Budget" not in words_of(html_of(example("starter")))


def geared(capacity, lift):
    unit = {"gear_unit.torque": "9000 N*m", "gear_unit.ratio": 14, "gear_unit.mounting": "shaft"}
    sizes = {"gear_unit.bore": "105 mm", "belt.speed": "2.75 m/s", "drive_pulley.diameter": "500 mm"}
    duty = {"duty.capacity": f"{capacity} t/h", "route.length": "80 m", "route.lift": f"{lift} m"}
    return design(RIGID | {"material.name": "crushed limestone"} | unit | sizes | duty)


def test_a_shared_gear_unit_is_one_specification_that_serves_each_conveyor():
    designs = {"light": geared(500, 10), "heavy": geared(800, 16), "level": geared(500, 0)}
    articles = merged(bills_of({name: each.to_dict() for name, each in designs.items()}))
    lifting = [designs["light"], designs["heavy"]]
    rated = {
        "Gear unit": "gear_unit.required_torque gear_unit.required_peak_torque gear_unit.required_thermal_power "
        "motor.speed backstop.unit_torque",
        "Backstop": "backstop.unit_torque",
        "Torque arm": "gear_unit.arm_force",
    }
    for title, names in rated.items():
        (shared,) = (each for each in articles if each.article == {"id": title} and "light" in each.quantities)
        assert shared.quantities == {"light": 1, "heavy": 1}  # the level one has no backstop, so it is another unit
        stated = [item["args"]["value"].get("value") for item in shared.description]
        for name in names.split():
            assert pytest.approx(max(each[name] for each in lifting)) in stated
    assert lifting[0]["backstop.unit_torque"] < lifting[1]["backstop.unit_torque"]
