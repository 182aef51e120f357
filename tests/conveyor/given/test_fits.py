"""A given value that cannot be built fails a check, whose advice works; and what follows from one follows it."""

import math
from pathlib import Path

import pytest
from pytest import approx

from beltcalc import design
from beltcalc.catalog import Catalog
from beltcalc.conveyor import names, stages
from beltcalc.conveyor.options.alternatives import explore
from beltcalc.project.parameters import brief_from_data
from beltcalc.project.survey.source import Source
from support.briefs import LIGHT, PULL, RIGID, failing, open_items, plain, si

BASE = plain(420, 1500, 90, 12) | RIGID | {"belt.width": "800 mm"}
STEEL = BASE | {"belt.type": "ST 800"}
TWO = {key: each for key, each in BASE.items() if key != "drive.position"}
TWO |= {"drives": [{"position": "head"}, {"position": "head"}]}
GEARED = PULL | {"drive_pulley.diameter": "400 mm", "drive.reducer": "helical"}
SLOW = {"gear_unit.ratio": 40, "drive_pulley.diameter": "400 mm", "belt.speed": "2 m/s"}
HUBS = {"tail_pulley.hub_spacing": "500 mm"}
IMPOSSIBLE = [
    (BASE, "drive_pulley.face_width", "600 mm", "drive_pulley.face"),
    (BASE, "take_up_pulley.face_width", "750 mm", "take_up_pulley.face"),
    (LIGHT, "tail_pulley.face_width", "500 mm", "tail_pulley.face"),
    (BASE, "drive_pulley.hub_spacing", "1200 mm", "drive_pulley.hubs"),
    (BASE | HUBS, "tail_pulley.hub_offset", "100 mm", "tail_pulley.span"),
    (BASE | {"tail_pulley.shaft_diameter": "300 mm"}, "tail_pulley.diameter", "400 mm", "tail_pulley.hub"),
    (BASE | {"tail_pulley.shaft_diameter": "100 mm"}, "tail_pulley.journal_diameter", "200 mm", "tail_pulley.step"),
    (BASE | {"tail_pulley.hub_offset": "300 mm"}, "tail_pulley.journal_length", "0.5 m", "tail_pulley.shoulder"),
    (BASE, "tail_pulley.speed", "20 rpm", "tail_pulley.speed_agrees"),
    (
        TWO | {"drives.2.pulley.shaft_diameter": "140 mm"},
        "drives.2.pulley.journal_diameter",
        "400 mm",
        "drives.2.pulley.step",
    ),
    (BASE, "loading.skirt_width", "1500 mm", "loading.skirt_width"),
    (BASE | {"material.lump_size": "150 mm"}, "loading.skirt_width", "120 mm", "loading.lump_size"),
    (BASE, "loading.skirt_length", "120 m", "loading.skirt_length"),
    (BASE | {"idlers.tilt": "2 deg"}, "idlers.tilted_length", "200 m", "idlers.tilted_length"),
    (BASE | {"material.repose_angle": "28 deg"}, "material.surcharge_angle", "35 deg", "material.surcharge"),
    (BASE | {"belt.bottom_cover": "0 mm"}, "belt.top_cover", "0 mm", "belt.top_cover"),
    (BASE, "belt.cover_thickness", "0 mm", "belt.covers"),
    (STEEL, "belt.top_cover", "1.5 mm", "belt.top_cover"),
    (STEEL, "belt.bottom_cover", "1.5 mm", "belt.bottom_cover"),
    (BASE | {"belt.top_cover": "4 mm", "belt.bottom_cover": "2 mm"}, "belt.cover_thickness", "9 mm", "belt.cover_sum"),
    (BASE, "belt.line_mass", "1 kg/m", "belt.line_mass"),
    (BASE, "belt.thickness", "1 mm", "belt.thickness"),
    (BASE, "idlers.impact_pitch", "60 mm", "idlers.impact_clearance"),
    (BASE | SLOW, "belt.actual_speed", "2 m/s", "belt.actual_speed_agrees"),
    (BASE | {"motor.poles": 4, "motor.power": "45 kW"}, "motor.speed", "2900 rpm", "motor.poles"),
    (BASE | {"motor.poles": 4}, "motor.speed", "960 rpm", "motor.poles"),
    (BASE, "motor.torque", "50 N*m", "motor.torque_agrees"),
    (BASE, "motor.peak_torque_ratio", 1.1, "motor.peak_torque"),
    (GEARED | {"reducer.ultimate_strength": "800 MPa"}, "reducer.yield_strength", "900 MPa", "reducer.yield_strength"),
    (GEARED, "shaft1.key_width", "25 mm", "shaft1.key_width"),
]


@pytest.mark.parametrize(("brief", "name", "value", "check"), IMPOSSIBLE, ids=[each[3] for each in IMPOSSIBLE])
def test_the_impossible_fails_and_its_advice_cures_it(brief, name, value, check):
    results = design(brief | {name: value})
    assert check in failing(results) and ("less-safe", name) not in open_items(results)
    advice = next(each["advice"]["args"] for each in results.checks if each["name"] == check)
    assert advice["name"] == name
    assert check not in failing(design(brief))
    if amount := advice.get("value"):
        assert check not in failing(design(brief | {name: f"{amount['value']:.6g} {amount['unit']}"}))


def test_values_that_fit_add_no_line():
    results = design(BASE | {"drive_pulley.face_width": "950 mm", "loading.skirt_width": "480 mm"})
    assert [each["name"] for each in results.checks] == [each["name"] for each in design(BASE).checks]
    assert open_items(results) == open_items(design(BASE))


def test_a_study_offers_no_belt_that_is_wider_than_the_given_face():
    brief = brief_from_data(BASE | {"drive_pulley.face_width": "950 mm"}, Catalog(), Source(Path()))
    study = explore(stages.settle(brief.given, Catalog()), {names.B: [800, 1000]})
    assert [each.choice[names.B] for each in study.ranked] == [800]


@pytest.mark.parametrize(
    "given",
    [{"face_width": "1500 mm"}, {"hub_offset": "100 mm"}, {"hub_spacing": "200 mm"}],
    ids=["face", "offset", "spacing"],
)
def test_a_pulleys_other_lengths_follow_the_given_one(given):
    results = design(BASE | {f"drive_pulley.{name}": value for name, value in given.items()})
    face, offset, spacing = (results[f"drive_pulley.{each}"] for each in ("face_width", "hub_offset", "hub_spacing"))
    assert results.passed and spacing <= face < spacing + 2 * offset


def test_one_cover_and_their_sum_give_the_other():
    results = design(BASE | {"belt.cover_thickness": "9 mm", "belt.top_cover": "6 mm"})
    assert results.passed and results["belt.bottom_cover"] == approx(3)


@pytest.mark.parametrize("train", [{"v_belt.ratio": 2.5}, {"chain.ratio": 2}, {"v_belt.ratio": 1.6, "chain.ratio": 2}])
def test_a_gear_unit_to_be_sourced_gives_only_its_own_part_of_the_ratio(train):
    results = design(BASE | {"gear_unit.service_factor": 6} | train)
    assert ("to-be-sourced", "gear_unit") in open_items(results) and results.passed
    ratio = results["gear_unit.ratio"] * math.prod(train.values())
    speed = math.pi * si(results, "drive_pulley.diameter") * si(results, "motor.speed") / ratio
    assert speed == approx(results["belt.speed"], rel=0.06)


@pytest.mark.parametrize(
    ("given", "name", "expected"),
    [
        ({"v_belt.ratio": 2, "v_belt.large_diameter": "400 mm"}, "v_belt.small_diameter", 200),
        ({"chain.ratio": 3, "chain.large_teeth": 57}, "chain.small_teeth", 19),
    ],
)
def test_the_small_wheel_follows_the_ratio_and_the_large_one(given, name, expected):
    assert design(PULL | {"drive_pulley.diameter": "400 mm"} | given)[name] == approx(expected)


def test_a_ratio_that_the_given_wheels_do_not_have_is_said():
    wheels = {"chain.ratio": 3, "chain.small_teeth": 25, "chain.large_teeth": 50}
    assert ("less-safe", "chain.ratio") in open_items(design(PULL | {"drive_pulley.diameter": "400 mm"} | wheels))


@pytest.mark.parametrize(
    "brief", [BASE, LIGHT, PULL | {"drive_pulley.diameter": "400 mm"}], ids=["bulk", "light", "pull"]
)
@pytest.mark.parametrize(("name", "efficiency"), [("power.required", 0.9), ("power.pulley", 1)])
def test_the_gear_unit_carries_the_torque_of_a_given_power(brief, name, efficiency):
    brief = brief | {"drive.efficiency": 0.9}
    power = 3 * si(design(brief), name)
    results = design(brief | {name: f"{power:.0f} W"})
    if name == "power.required" and "starting.slip" in results:
        efficiency *= 1 - si(results, "starting.slip")
    torque = efficiency * power / (2 * math.pi * si(results, "drive_pulley.speed"))
    assert si(results, "drive_pulley.torque") == approx(torque, rel=1e-3)
    assert si(results, "gear_unit.required_torque") >= 1.499 * torque
    assert ("advice", name) in open_items(results)


def test_a_given_power_fails_the_gear_unit_that_suits_the_pull_alone():
    unit = {"gear_unit.ratio": 16, "gear_unit.torque": "4500 N*m", "belt.speed": "1.9 m/s"}
    assert "gear_unit.torque" not in failing(design(BASE | unit))
    assert "gear_unit.torque" in failing(design(BASE | unit | {"power.required": "50 kW"}))


@pytest.mark.parametrize(
    ("given", "follows", "least"),
    [
        ({"drive_pulley.torque": "20 kN*m"}, "drive_pulley.cyclic_torque", 20e3),
        ({"drive_pulley.bending_moment": "30 kN*m"}, "drive_pulley.cyclic_moment", 30e3),
        ({"tail_pulley.load": "100 kN", "tail_pulley.hub_offset": "300 mm"}, "tail_pulley.cyclic_moment", 15e3),
    ],
)
def test_a_shaft_is_checked_for_fatigue_under_the_given_load(given, follows, least):
    assert si(design(BASE | given), follows) == approx(least)
