"""The parts of a passing design go together and carry their loads, by a model that shares no code with the product."""

import random
from collections import Counter
from functools import cache

import pytest

from beltcalc import design
from support.assembly import misfits, site_factor
from support.briefs import CONVEYORS, RIGID, between, example, failing, plain
from support.kinds import KINDS, PATHS, seeded

SHAFT, FOOT = {"gear_unit.mounting": "shaft"}, {"gear_unit.mounting": "foot"}
ON_PULLEY, IN_GEARS = {"backstop.shaft": "pulley"}, {"backstop.shaft": "gear-unit"}
TWIN = {"drives.1.position": "head", "drives.1.motors": 2}
CHAIN, INCH, WAVES = {"chain.ratio": 2}, {"sizes": "inch"}, {"study.dynamics": True}
HOT, HIGH = {"duty.temperature": "50 degC"}, {"duty.altitude": "3500 m"}
# Each is a kind of conveyor, and what is given besides.
VARIANTS = {kind: (kind, {}) for kind in (*KINDS, *PATHS)} | {
    "on the shaft": ("rising", SHAFT),
    "on feet": ("rising", FOOT),
    "backstop in the gears": ("rising", FOOT | IN_GEARS),
    "backstop opposite a hung unit": ("rising", SHAFT | ON_PULLEY),
    "two motors": ("rising", TWIN),
    "two hung motors and one backstop": ("rising", TWIN | SHAFT | ON_PULLEY),
    "two motors on feet and one backstop": ("rising", TWIN | FOOT | ON_PULLEY),
    "two braking motors": ("falling", {"drives.1.position": "tail", "drives.1.motors": 2}),
    "falling on feet": ("falling", FOOT),
    "unequal tandem": ("two drives", {"drives.1.share": 2, "drives.2.share": 1}),
    "tandem with rigid backstops": ("two drives", ON_PULLEY),
    "four drives": ("two drives", {"drives.1.motors": 2, "drives.3.position": "tail", "drives.4.position": "tail"}),
    "hill": ("hill", {}),
    "hill on feet": ("hill", FOOT),
    "hill with two motors": ("hill", TWIN),
    "chain": ("rising", CHAIN),
    "chain and a backstop in the gears": ("rising", CHAIN | IN_GEARS),
    "falling chain": ("falling", CHAIN),
    "light chain": ("light", CHAIN),
    "light on the shaft": ("light", SHAFT),
    "V-belt": ("short", {"v_belt.ratio": 2}),
    "own reducer": ("short", {"drive.reducer": "helical"}),
    "fluid coupling": ("rising", {"drive.starter": "fluid-coupling"}),
    "falling fluid coupling": ("falling", {"drive.starter": "fluid-coupling"}),
    "soft starter": ("rising", HOT | {"drive.starter": "soft-starter"}),
    "inch": ("rising", INCH),
    "falling inch": ("falling", INCH),
    "hot": ("level then incline", HOT),
    "high": ("falling", HIGH),
    "hot and high": ("two drives", HOT | HIGH),
}
QUICK = [
    *KINDS, *PATHS, "on feet", "backstop opposite a hung unit", "two motors", "two hung motors and one backstop",
    "four drives", "hill", "chain", "light on the shaft", "fluid coupling", "inch", "high",
]  # fmt: skip
# Some examples keep the slips of their sources. The audit must then find what the product's check does.
ALSO_CHECKED = {"belt.speed": "motor: departure from the design speed", "gear_unit.peak": "gear_unit: peak"}
# A coupling is sized for its motor's rating, so an overloaded motor overloads it too.
ALSO_CHECKED |= {"motor.power": "motor: running torque", "motor.actual_power": "coupling: at full load"}
LISTED_STARTERS = {"soft-starter": (15, 710), "variable-speed": (1.1, 3200)}  # kW


def hill(seed):
    """Up and then down, so that the load runs back in one case and away in another."""
    chance = random.Random(f"hill {seed}")
    brief = plain(round(between(chance, 100, 1200)), round(chance.uniform(900, 2000)), 0)
    for number, way in enumerate((1, -1), 1):
        brief[f"route.sections.{number}.length"] = f"{between(chance, 100, 250):.0f} m"
        brief[f"route.sections.{number}.slope"] = f"{way * chance.uniform(4, 10):.1f} deg"
    return {name: value for name, value in brief.items() if name not in ("route.length", "route.lift")}


def brief_of(variant, seed):
    kind, given = VARIANTS[variant]
    return (hill(seed) if kind == "hill" else seeded(kind, seed)) | RIGID | given


@cache
def first_passing(variant):
    records = (design(brief_of(variant, seed)).to_dict() for seed in range(10))
    return next(record for record in records if record["status"] == "pass")


def value(record, name, default=None):
    return record["values"].get(name, {"value": default})["value"]


def unlisted_starters(record):
    """Those that are left to be sourced, though the catalogue reaches their motors."""
    least, most = LISTED_STARTERS.get(value(record, "drive.starter"), (0, 0))
    left = site_factor(value(record, "duty.altitude", 0), value(record, "duty.temperature", 20))
    return [
        f"{part['name']}: not from the catalogue"
        for part in record["components"]
        if part["name"].endswith("starter") and part["status"] != "selected"
        if least <= value(record, part["name"].removesuffix("starter") + "motor.power") / left <= most
    ]


def features(record):
    """What a design has, so that the audit can tell that it has seen every arrangement."""
    names = {part["name"] for part in record["components"]}
    choices = ("gear_unit.mounting", "backstop.shaft", "brake.shaft", "drive.starter", "drives.1.motors", "sizes")
    found = names | {f"{name} {value(record, name)}" for name in (*choices, "method", "study.dynamics")}
    if {"brake", "backstop"} <= names:
        found.add("brake and backstop")
    if value(record, "starting.derating", 1) < 1:
        found.add("derated")
    return found


@pytest.mark.parametrize("variant", QUICK)
def test_a_passing_design_goes_together(variant):
    record = first_passing(variant)
    assert misfits(record) + unlisted_starters(record) == []


@pytest.mark.parametrize("name", CONVEYORS)
def test_an_example_goes_together_but_for_what_its_own_checks_fail(name):
    results = example(name)
    excused = tuple(misfit for check, misfit in ALSO_CHECKED.items() if check in failing(results))
    found = misfits(results.to_dict())
    assert [misfit for misfit in found if not misfit.startswith(excused)] == []
    assert all(any(misfit.startswith(each) for misfit in found) for each in excused)


def audited_briefs():
    for variant in VARIANTS:
        for seed in range(101, 110):  # for these, a listed chain carries the power
            yield f"{variant} {seed}", brief_of(variant, seed)
    for variant in PATHS:
        yield from ((f"{variant} {seed}", brief_of(variant, seed)) for seed in range(110, 121))
    for variant in ("winch", "elastic", "rising", "falling", "two motors", "two drives", "hill"):
        for seed in (200, 201):
            yield f"{variant} {seed} with waves", brief_of(variant, seed) | WAVES


@pytest.mark.audit
def test_three_hundred_passing_designs_go_together():
    passing, seen, faults = 0, Counter(), {}
    for name, brief in audited_briefs():
        record = design(brief).to_dict()
        if record["status"] == "pass":
            passing += 1
            seen.update(features(record))
            if found := misfits(record) + unlisted_starters(record):
                faults[name] = found
    assert passing >= 300
    wanted = {
        "gear_unit.mounting shaft", "gear_unit.mounting foot", "backstop.shaft pulley", "backstop.shaft gear-unit",
        "brake.shaft pulley", "brake.shaft motor", "brake and backstop", "drives.1.motors 2", "turn_pulley",
        "drives.4.pulley", "chain", "method light-belt", "sizes inch", "derated", "study.dynamics True",
        "drive.starter direct", "drive.starter soft-starter", "drive.starter fluid-coupling",
        "drive.starter variable-speed", "tripper", "head_pulley", "further_pulley",
    }  # fmt: skip
    assert {feature for feature in wanted if seen[feature] < 5} == set()
    assert faults == {}


@pytest.mark.parametrize(
    ("variant", "name", "factor", "found"),
    [
        ("on feet", "coupling.greatest_bore", 0.3, "coupling: greatest bore"),
        ("on feet", "coupling.torque", 0.4, "coupling: at full load"),
        ("on feet", "backstop.bore", 0.5, "backstop: bore"),
        ("on feet", "backstop.torque", 0.3, "backstop: the stalled motors"),
        ("on feet", "motor.peak_torque_ratio", 2, "gear_unit: peak, stalled"),
        ("on feet", "drive_pulley.end_diameter", 0.8, "drive_pulley: fatigue at keyway A"),
        ("on feet", "drive_pulley.far_end_diameter", 0.8, "drive_pulley: yield at keyway B"),
        ("on feet", "drive_pulley.end_diameter", 1.5, "drive_pulley: end against journal"),
        ("on feet", "drive_pulley.shaft_diameter", 0.85, "drive_pulley: fatigue at a hub"),
        ("on feet", "drive_pulley.locking_torque", 0.2, "drive_pulley: locking assembly"),
        ("on feet", "drive_pulley.locking_length", 10, "drive_pulley: hub within the shell"),
        ("on feet", "tail_pulley.housing_width", 1.5, "tail_pulley: housing against fillet"),
        ("on feet", "tail_pulley.journal_diameter", 0.9, "tail_pulley: journal against the bearing's bore"),
        ("on feet", "tail_pulley.shaft_diameter", 0.85, "tail_pulley: slope at a hub"),
        ("on feet", "tail_pulley.bearing_rating", 0.2, "tail_pulley: life of the bearings"),
        ("on feet", "tail_pulley.housing_breaking_load", 0.3, "tail_pulley: housing, in service"),
        ("on feet", "tail_pulley.shaft_mass", 1.05, "tail_pulley: mass of the shaft"),
        ("on feet", "tail_pulley.deflection", 0.95, "tail_pulley: deflection"),
        ("on feet", "belt.width", 1.4, "belt against face"),
        ("on feet", "belt.order_length", 0.98, "belt: length to order"),
        ("on feet", "starting.rated_power", 0.5, "starter: the motor's power"),
        ("two hung motors and one backstop", "gear_unit.bore", 1.1, "gear_unit: bore"),
        ("two hung motors and one backstop", "gear_unit.hung_mass", 10, "drive_pulley: fatigue at seat B"),
        ("two hung motors and one backstop", "drive_pulley.end_length", 0.7, "drive_pulley: seats on the drive end"),
        ("four drives", "drives.4.gear_unit.required_peak_torque", 0.9, "drives.4.gear_unit: peak"),
        ("fluid coupling", "starting.slip", 2, "motor: the belt's speed"),
        ("fluid coupling", "starting.fluid_coupling_bore", 0.4, "starter: bore of the fluid coupling"),
        ("tripper", "tripper.start", 0.05, "path: room before the tripper"),
        ("tripper", "tripper_pulley.shaft_diameter", 0.8, "tripper_pulley: fatigue at a hub"),
        ("winch", "take_up.peak_force", 0.3, "path: the winch's brake"),
        ("high", "brake.setting", 0.9, "brake: its setting"),
        ("high", "brake.drum_diameter", 0.3, "brake: bore of the drum"),
    ],
)
def test_a_wrong_value_is_found(variant, name, factor, found):
    good = first_passing(variant)
    wrong = good["values"][name] | {"value": value(good, name) * factor}
    new = set(misfits(good | {"values": good["values"] | {name: wrong}})) - set(misfits(good))
    assert any(found in misfit for misfit in new), new


@pytest.mark.parametrize("missing", ["coupling", "backstop", "starter", "tail_pulley.sleeve"])
def test_a_missing_part_is_found(missing):
    good = first_passing("on feet")
    left = [part for part in good["components"] if part["name"] != missing]
    assert any(misfit.startswith(missing) for misfit in misfits(good | {"components": left}))
