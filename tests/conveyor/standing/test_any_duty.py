"""A released design keeps its parts, whatever is then asked of it."""

import json
import random
import re
from pathlib import Path

import pytest

from beltcalc import design
from beltcalc.pipeline.as_built import Kept, on_parts_of
from beltcalc.pipeline.job import Job
from support.briefs import failing, open_items, plain
from support.kinds import KINDS, PATHS, seeded

LOADS = ("duty.capacity", "goods.mass", "resistance.effective_pull", "material.density")
# What a fitter could measure, told by its name and not by what the parts declare.
SIZES = re.compile(
    r"(?!.*(required|least|greatest|needed|shaft\d\.[a-z]\.|section_|reference|tip_))"
    r"((belt\.(width|type|top_cover|bottom_cover|actual_speed))|idlers\.(\w+_pitch|diameter|trough_angle|transition)"
    r"|take_up\.(counterweight|travel)|drive\.(ratio|wrap|starter|take_up)|.*motor\.(power|speed)"
    r"|(drives\.\d\.|\w+_)pulley\.(diameter|face_width|hub_spacing|(shaft|journal|end|far_end)_diameter)"
    r"|stage\d\.(module|\w+_teeth|face_width)|shaft\d\.diameter|route\.sections\.\d+\.radius)$"
)


def machine(results):
    lines = {
        part["name"]: (part["quantity"], part["status"], part["designation"] and results[part["designation"]["var"]])
        for part in results.components
    }
    sizes = {name: entry["value"] for name, entry in results.values.items() if SIZES.match(name)}
    return lines | {name: float(f"{size:.6g}") if isinstance(size, float) else size for name, size in sizes.items()}


def held(built, brief):
    job = Job(Path(), {"parameters.yaml": json.dumps(brief).encode()})
    return on_parts_of(Kept(json.loads(json.dumps(built.to_dict())), {}), job, "A")


def other_duty(brief, chance):
    changed = {"duty.hours_per_day": chance.choice([8, 16, 24])}
    for name in LOADS:
        if name in brief:
            number, unit = brief[name].split(" ", 1)
            changed[name] = f"{float(number) * chance.choice([0.4, 0.8, 1.2, 1.8]):.5g} {unit}"
    return brief | changed


@pytest.mark.parametrize("kind", KINDS | PATHS)
@pytest.mark.parametrize("seed", [0, *(pytest.param(each, marks=pytest.mark.audit) for each in range(1, 8))])
def test_a_held_design_has_the_same_parts_for_any_duty(kind, seed):
    brief, chance = seeded(kind, seed), random.Random(seed)
    built = design(brief)
    assert len(machine(built)) > 10
    for _duty in range(2):
        results = held(built, other_duty(brief, chance))
        assert machine(results) == machine(built)
        assert not results.to_dict()["as_built"]["replaced"]
    same = held(built, brief)
    assert failing(same) == failing(built)
    assert not built.passed or open_items(same) <= open_items(built)


BRIEF = plain(600, 1600, 120, 18)


def test_a_suppliers_figure_for_a_held_part_does_not_have_it_chosen_again():
    built, more = design(BRIEF), {"duty.capacity": "900 t/h"}
    results = held(built, BRIEF | more | {"motor.inertia": "0.6 kg*m^2", "gear_unit.thermal_power": "90 kW"})
    assert machine(results) == machine(built) and {"motor.power", "gear_unit.torque"} <= failing(results)
    assert results["motor.inertia"] == 0.6


@pytest.mark.parametrize("freed", [{"motor": "auto"}, {"motor.power": "auto"}, {"motor": "auto", "motor.poles": 4}])
def test_auto_frees_one_part_and_no_other(freed):
    built, more = design(BRIEF), BRIEF | {"duty.capacity": "900 t/h"}
    results = held(built, more | freed)
    assert results["motor.power"] == design(more)["motor.power"] > built["motor.power"]
    assert [(each["name"], each["by"]) for each in results.to_dict()["as_built"]["replaced"]] == [("motor", "freed")]
    assert results["drive_pulley.shaft_diameter"] == built["drive_pulley.shaft_diameter"]


def test_a_held_radius_goes_with_its_bend():
    route = [{"length": "150 m", "lift": "0 m"}, {"length": "150 m", "lift": "12 m"}]
    duty = {name: value for name, value in BRIEF.items() if not name.startswith("route.")}
    built = design(duty | {"route.sections": route})
    results = held(built, duty | {"route.length": "300 m", "route.lift": "12 m"})
    assert "route.sections.1.radius" in built and "route.sections.1.radius" not in results
    assert results["belt.type"] == built["belt.type"]


def test_a_longer_route_amends_the_order_for_belt_and_idlers():
    results = held(design(BRIEF), BRIEF | {"route.length": "124 m"})
    assert {"belt", "carry_roller"} <= {each["name"] for each in results.to_dict()["as_built"]["replaced"]}
    assert ("advice", "belt.order_length") in open_items(results)


def test_a_suppliers_figure_amends_no_order():
    built = design(BRIEF)
    assert open_items(held(built, BRIEF | {"motor.inertia": "0.6 kg*m^2"})) <= open_items(built) | {
        ("advice", "take_up.tension")
    }


def test_an_accepted_replacement_lapses_when_the_part_is_replaced_again():
    built, accepted = design(BRIEF), {"item": "tail_pulley.diameter", "by": "x", "date": "2026-01-05", "because": "y"}
    brief = BRIEF | {"tail_pulley.diameter": "500 mm", "accepted": [accepted]}
    (first,) = held(built, brief).to_dict()["accepted"]
    brief |= {"accepted": [accepted | {"code": first["code"]}], "tail_pulley.shaft_diameter": "130 mm"}
    assert (first["status"], held(built, brief).to_dict()["accepted"][0]["status"]) == ("accepted", "lapsed")
