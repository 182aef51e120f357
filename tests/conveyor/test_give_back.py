"""Giving back a value that the design chose changes neither the machine nor its verdict."""

import random
import re

import pytest
from pytest import approx

from beltcalc import design
from beltcalc.machine import all_held
from support.briefs import RIGID, failing, parts
from support.kinds import KINDS, PATHS, seeded

# Beside the selected values, the ratings by which a user names a chosen part.
RATINGS = re.compile(r"(drives\.\d\.)?(motor\.power|gear_unit\.ratio|belt\.strength|take_up\.(counterweight|tension))")
# A position is no part's size: to give one is to state the layout.
POSITIONS = re.compile(r"(drive|drives\.\d)\.position")
LIMESTONE = {"duty.capacity": "800 t/h", "material.name": "limestone", "route.length": "2 km", "route.lift": "30 m"}
LIMESTONE |= RIGID


def brief_of(kind, seed):
    if kind not in ("long", "inch"):
        return seeded(kind, seed)
    chance, brief = random.Random(f"{kind} {seed}"), seeded("rising", seed)
    length = chance.uniform(900, 3000) if kind == "long" else chance.uniform(30, 1500)
    brief |= {"route.length": f"{length:.0f} m", "route.lift": f"{length * chance.uniform(0, 0.04):.1f} m"}
    return brief | ({"duty.capacity": f"{chance.uniform(500, 2500):.0f} t/h"} if kind == "long" else {"sizes": "inch"})


def machine(results):
    names = {name for held in all_held("chosen", "ordered", "setting") for name in held.values} | {"belt.actual_speed"}
    names.remove("tension.setting")  # at which the running tensions are printed: the method's, or else the given one
    found = {name: results[name] for name in names if name in results}
    found |= {f"number of {name}": part["quantity"] for name, part in parts(results).items()}
    return found | {"failing": " ".join(sorted(failing(results)))}


def chosen(results):
    return {
        name: f"{entry['value']!r} {entry['unit']}" if entry["unit"] else entry["value"]
        for name, entry in results.values.items()
        if entry.get("givable") and entry["origin"] != "given" and not POSITIONS.fullmatch(name)
        if entry["origin"] == "selected" or RATINGS.fullmatch(name)
    }


def changing(brief, names=None):
    """The chosen values that change something when each is given back alone."""
    results = design(brief)
    values, same = chosen(results), approx(machine(results))
    return {name for name in names or values if machine(design(brief | {name: values[name]})) != same}


@pytest.mark.sweep
@pytest.mark.parametrize("kind", ["rising", "falling", "two drives", "light bulk", "pull", "tripper", "inch"])
def test_giving_back_a_chosen_value_changes_nothing(kind):
    assert not changing(brief_of(kind, 0))


@pytest.mark.audit
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", [*KINDS, *PATHS, "long", "inch"])
def test_giving_back_a_chosen_value_changes_nothing_in_any_kind(kind, seed):
    assert not changing(brief_of(kind, seed))


@pytest.mark.parametrize(
    ("kind", "seed", "name"),
    [
        pytest.param("ordinary", 1, "drive.starter", id="snub pulley"),
        pytest.param("elastic", 2, "belt.type", id="tension for the waves"),
        pytest.param("elastic", 6, "drive_pulley.diameter", id="parts of an earlier simulation"),
        pytest.param("falling", 7, "drive_pulley.diameter", id="speed margin"),
        pytest.param("light", 1, "gear_unit.ratio", id="motor for a fast ratio"),
        pytest.param("winch", 0, "gear_unit.mounting", id="pulley for a hung unit"),
        pytest.param("reversing", 5, "gear_unit.ratio", id="pulley for a hung unit of a given ratio"),
        pytest.param("combined", 2, "take_up.side", id="belt for the other side"),
    ],
)
def test_nothing_is_kept_from_an_early_pass(kind, seed, name):
    assert not changing(brief_of(kind, seed), [name])


def test_a_given_belt_is_as_wide_as_it_needs_to_trough():
    ore = {"duty.capacity": "612 t/h", "material.name": "iron ore", "route.length": "1700 m", "route.lift": "30.9 m"}
    assert not changing(ore | RIGID | {"sizes": "inch"}, ["belt.type"])


def test_a_given_ratio_keeps_the_layout_and_the_pulley():
    route = [(1030, 35.8), (432, 12.1), (948, -26), (961, -41.6), (374, -12.2), (526, 22.9)]
    sections = [{"length": f"{length} m", "lift": f"{lift} m"} for length, lift in route]
    marl = RIGID | {"material.name": "Marl", "duty.capacity": "532 t/h", "idlers.trough_angle": "20 deg"}
    assert not changing(marl | {"route.sections": sections}, ["gear_unit.ratio"])


def test_a_given_bearing_or_step_keeps_the_reducer():
    pull = {"method": "given-pull", "resistance.effective_pull": "32700 N", "belt.speed": "2.5 m/s", "duty.years": 8}
    drive = {"drive_pulley.diameter": "500 mm", "drive.reducer": "helical", "chain.ratio": 1.5, "motor.reserve": 1.25}
    assert not changing(pull | drive, ["shaft1.bearing", "shaft2.seat_diameter"])


def motors(results):
    return sum(part["quantity"] for name, part in parts(results).items() if name.endswith("motor"))


def test_a_given_motor_keeps_the_layout():
    results = design(LIMESTONE)
    assert (motors(results), results["motor.power"]) == (3, 90)
    assert not changing(LIMESTONE, ["motor.power", "drives.2.motor.power", "take_up.counterweight"])
    larger = design(LIMESTONE | {"motor.power": "110 kW"})
    assert (larger["drives.layout"], larger["motor.power"]) == (results["drives.layout"], 110) and not failing(larger)


@pytest.mark.parametrize(
    ("given", "passes"),
    [
        ({"motor.power": "400 kW"}, True),
        ({"motor.power": "400 kW", "gear_unit.torque": "200 kN*m"}, True),
        ({"motor.power": "200 kW"}, False),  # nearly enough for one drive
        ({"motor.power": "90 kW", "gear_unit.torque": "200 kN*m"}, False),
        ({"motor.power": "90 kW", "drive.position": "head"}, False),
    ],
)
def test_a_brief_that_describes_one_drive_is_checked_as_one(given, passes):
    results = design(LIMESTONE | given)
    assert motors(results) == 1 and (not failing(results)) == passes


def test_the_pulley_and_the_ratio_of_a_single_drive_still_pass():
    single = design(LIMESTONE | {"drive.position": "head"})
    given = {
        "gear_unit.ratio": single["gear_unit.ratio"],
        "drive_pulley.diameter": chosen(single)["drive_pulley.diameter"],
    }
    assert not failing(design(LIMESTONE | given))


def test_a_shaft_that_was_sized_for_a_unit_on_feet_keeps_it_there():
    brief = seeded("tripper", 0)
    on_feet = chosen(design(brief | {"gear_unit.mounting": "foot"}))
    results = design(brief | {name: on_feet[name] for name in ("drive_pulley.end_diameter", "drive_pulley.bearing")})
    assert (design(brief)["gear_unit.mounting"], results["gear_unit.mounting"]) == ("shaft", "foot")
    assert not failing(results)
