"""Of an existing conveyor, what is not given is unknown, and is not passed (L5)."""

import pytest

from beltcalc import design
from beltcalc.conveyor.as_built import order_of
from beltcalc.dossier.language import Printer
from beltcalc.project.parameters import find
from support.briefs import RIGID, failing, parts, plain
from support.kinds import KINDS, PATHS, seeded
from support.printed import words_of

EXISTING = {"existing": True}
OLD = plain(400, 1400, 140, 14) | RIGID | EXISTING | {"belt.width": "800 mm", "belt.speed": "2 m/s"}


def checks(results):
    return {check["name"] for check in results.checks}


def checklist(results):
    printer = Printer(results.to_dict())
    return {part["name"]: printer.show(part["needs"]) for part in results.to_dict()["about"]["unknown"]}


@pytest.mark.parametrize("kind", KINDS | PATHS)
def test_with_no_part_given_no_part_is_passed(kind):
    brief = seeded(kind, 0)
    results = design(brief | EXISTING)
    of_the_brief = {"route.slope", "stopping.time"} | ({"belt.lump_size"} if "belt.width" in brief else set())
    assert checks(results) - failing(results) <= of_the_brief
    assert {part["status"] for part in results.components} <= {"unknown", "partly-known", "existing"}
    assert "motor" in checklist(results) and not any(part["designation"] for part in results.components)
    assert not results.to_dict()["about"]["enquiries"] or kind == "pull"
    assert all(find(name) for part in results.to_dict()["about"]["unknown"] for name in part["names"])


@pytest.mark.parametrize("kind", KINDS | PATHS)
def test_with_every_part_given_every_check_is_made(kind):
    brief = seeded(kind, 1)
    new = design(brief)
    given = {
        name: f"{entry['value']} {entry['unit']}"
        for name, entry in order_of(new.to_dict()).values.items()
        if find(name)
        and (entry["value"] or name == "idlers.trough_angle")
        and name not in ("take_up.tension" * ("take_up.counterweight" in new),)
        if not name.startswith("tension.")
    }
    results = design(given | brief | EXISTING)
    assert checks(new) - checks(results) == set() and checklist(results) == {}


def test_an_unknown_motor_is_listed_with_the_power_that_it_needs():
    results = design(OLD)
    assert "motor.power" not in checks(results) and parts(results)["motor"]["status"] == "unknown"
    assert f"at least {results['power.required']:.4g}" in checklist(results)["motor"]
    assert Printer(results.to_dict()).verdict().startswith("No check of the known parts fails")
    assert results["belt.actual_speed"] == pytest.approx(2)


def test_a_known_part_is_checked_and_one_that_is_wanted_anew_is_chosen():
    known, new = design(OLD | {"motor.power": "18.5 kW"}), design(OLD | {"motor": "auto"})
    assert "motor.power" in failing(known) and "motor" not in checklist(known)
    assert "motor.power" in checks(new) - failing(new) and parts(new)["motor"]["status"] == "selected"


def test_a_gear_units_ratio_says_nothing_of_its_torque():
    results = design(OLD | {"gear_unit.ratio": 20, "drive_pulley.diameter": "500 mm"})
    assert "belt.speed" in checks(results) and "gear_unit.torque" not in checks(results)
    assert parts(results)["gear_unit"]["status"] == "partly-known"


def test_the_dossier_speaks_of_a_machine_that_stands(cli, project, no_kernel):
    folder = project("upgrade")
    status, _printed = cli("build", folder, "--format", "html", "--set", "study.limits=no")
    page = words_of((folder / "build/dossier.html").read_text("utf-8"))
    assert status == 1 and "must not be built" not in page and "The design passes" not in page
    for said in ("should not be run at this duty", "Checklist for the site visit", "Electrical power against flow"):
        assert said in page


@pytest.mark.parametrize(
    ("name", "check"),
    [
        ("idlers.trough_angle", "belt.capacity"),
        *((f"drive.{each}", "tension.slip") for each in ("lagging", "starter", "wrap")),
    ],
)
def test_a_check_waits_for_each_part_that_decides_it(name, check):
    known = OLD | {"idlers.rolls": 3, "idlers.trough_angle": "30 deg", "take_up.counterweight": "4 t"}
    known |= {"drive.lagging": "rubber", "drive.starter": "soft-starter", "drive.wrap": "180 deg"}
    results = design({key: value for key, value in known.items() if key != name})
    assert check in checks(design(known)) - checks(results)
    assert any(name in part["names"] for part in results.to_dict()["about"]["unknown"])


def test_one_known_motor_is_never_taken_for_several():
    long = {
        "duty.capacity": "800 t/h",
        "material.name": "Limestone, crushed",
        "route.length": "2 km",
        "route.lift": "30 m",
    }
    assert "motor.power" in failing(design(long | RIGID | EXISTING | {"motor.power": "90 kW"}))
