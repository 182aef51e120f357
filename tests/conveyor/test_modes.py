"""Trippers, reversing belts, stackers, winches, and stations anywhere: closed forms and invariants."""

import math
import random
import re

import pytest
from pytest import approx

from beltcalc import InputError, design
from beltcalc.catalog import Catalog
from beltcalc.conveyor import stages
from beltcalc.project.parameters import brief_from_data
from support.briefs import BULK_METHODS, LIGHT, RIGID, failing, open_items, parts, seeds, si
from support.kinds import PATHS, seeded

G = 9.81
YARD = RIGID | {"duty.capacity": "720 t/h", "material.density": "1500 kg/m^3", "material.max_slope": "18 deg"}
YARD |= {"route.length": "200 m", "belt.speed": "2 m/s", "belt.width": "1000 mm"}  # 100 kg/m
TRIPPER = {"tripper.start": "80 m", "tripper.end": "180 m", "tripper.lift": "4 m"}
BELT = {"belt.type": "EP 630/4", "belt.top_cover": "4 mm", "belt.bottom_cover": "2 mm", "idlers.diameter": "133 mm"}
SIMPLE = {"resistance.itemise": False, "resistance.length_factor": 1, "cleaners.count": 0, "loading.skirt_length": 0}


def settled(brief):
    catalog = Catalog()
    return stages.settle(brief_from_data(brief, catalog).given, catalog)


@pytest.mark.parametrize("seed", seeds(5, quick=2))
@pytest.mark.parametrize("kind", PATHS)
def test_the_power_is_friction_plus_lift_in_every_mode(kind, seed):
    """By ISO 5048 with the main resistance alone, from the brief's own geometry."""
    brief = seeded(kind, seed) | SIMPLE | {"method": "iso5048"}
    results = design(brief)
    q, belt, speed = (si(results, name) for name in ("material.line_mass", "belt.line_mass", "belt.speed"))
    rollers = si(results, "idlers.carry_line_mass") + si(results, "idlers.return_line_mass")
    names = [f"route.sections.{number}" for number in (1, 2)] if "route.sections.1.length" in brief else ["route"]
    route = [(si(results, f"{name}.length"), si(results, f"{name}.slope")) for name in names]
    further = sum(name.startswith("pulleys.") for name in brief) // 2 + 2 * ("tripper.lift" in brief)
    drag = further and further * si(results, "resistance.per_pulley")

    def power(route, reach=None):
        friction = sum(0.02 * G * length * (rollers + 2 * belt * math.cos(slope)) for length, slope in route) + drag
        loaded = [(reach, route[0][1])] if reach else route
        friction += sum(0.02 * G * length * q * math.cos(slope) for length, slope in loaded)
        lift = sum(length * math.sin(slope) for length, slope in loaded) + (si(results, "tripper.lift") if reach else 0)
        return (friction + q * G * lift) * speed

    places = [si(results, name) for name in ("tripper.start", "tripper.end") if name in brief]
    expected = {"": power(route, *places[-1:])}
    expected |= {"tripper_start": power(route, places[0])} if len(places) > 1 else {}
    expected |= {"reversed": power([(a, -b) for a, b in route])} if "drive.reversible" in brief else {}
    expected |= {"lowered": power([(route[0][0], si(results, "route.min_slope"))])} if kind == "stacker" else {}
    found = {mode: si(results, f"{mode}.power.pulley" if mode else "power.pulley") for mode in expected}
    assert found == approx(expected, rel=1e-9, abs=1e-6)
    assert si(results, "resistance.governing_pull") >= max(map(abs, expected.values())) / speed * (1 - 1e-9)


@pytest.mark.parametrize("method", BULK_METHODS)
def test_a_tripper_of_no_lift_at_the_head_adds_only_the_drag_of_its_pulleys(method):
    brief = YARD | BELT | {"method": method, "route.lift": "9 m", "drive.wrap": "180 deg", "take_up.position": "head"}
    without, with_one = design(brief), design(brief | {"tripper.start": "200 m", "tripper.lift": "0 m"})
    drag = 2 * si(with_one, "resistance.per_pulley")
    for name in ("resistance.effective_pull", "empty.resistance.effective_pull"):
        assert si(with_one, name) - si(without, name) == approx(drag) and drag > 50
    for name in ("tension.carry_change", "tension.return_change", "belt.capacity"):
        assert si(with_one, name) == approx(si(without, name))


def test_the_top_of_a_tripper_is_tighter_than_its_foot_by_the_weight_between():
    results = design(YARD | TRIPPER)
    belt = si(results, "belt.line_mass")
    rises = [
        si(results, f"tension.point{n + 1}.tension") - si(results, f"tension.point{n}.tension") for n in (6, 9, 11)
    ]
    bare = 0.02 * G * 20 * (belt + si(results, "idlers.carry_line_mass"))
    assert rises == approx([0, (100 + belt) * G * 4, bare], abs=1e-6)
    assert si(results, "tripper_pulley.carry_tension") >= si(results, "tension.point10.tension") * 0.97
    assert not failing(results) and "backstop" in parts(results) and results["tripper.hold_down"]


def test_the_belt_in_a_trippers_curve_is_in_balance():
    """By statics: the lifting tension with its margin, turned through the arc, against the belt's weight in it."""
    results = design(YARD | TRIPPER)
    tension, weight = 1.4 * si(results, "tripper.lifting_tension"), si(results, "belt.line_mass") * G
    assert 2 * tension * math.sin(1e-4 / 2) == approx(weight * si(results, "tripper.lift_off_radius") * 1e-4)
    radius, turn = si(results, "tripper.radius"), si(results, "tripper.top_slope")
    upward = sum((tension - weight * radius) * math.cos(turn * (step + 0.5) / 100) * turn / 100 for step in range(100))
    assert si(results, "tripper.hold_down_force") == approx(upward, rel=1e-3)
    straight = (4 - radius * (1 - math.cos(turn))) / math.tan(turn)
    assert si(results, "tripper.approach") == approx(radius * math.sin(turn) + straight)


def test_a_tripper_with_no_room_for_its_curve_fails():
    assert failing(design(YARD | TRIPPER | {"tripper.start": "12 m"})) == {"tripper.room"}
    assert "tripper.radius" in failing(design(YARD | TRIPPER | {"tripper.hold_down": False, "tripper.radius": "60 m"}))


def test_a_tripper_keeps_clear_of_the_next_curve():
    route = {"route.sections": [{"length": "150 m"}, {"length": "100 m", "lift": "18 m"}]}
    brief = {name: each for name, each in YARD.items() if name != "route.length"} | route | TRIPPER
    assert failing(design(brief | {"tripper.end": "145 m"})) == {"tripper.clear"}
    assert not failing(design(brief | {"tripper.end": "90 m"}))


def test_a_wide_curve_reaches_the_top_pulley_at_its_own_slope():
    results = design(YARD | {"tripper.start": "150 m", "tripper.lift": "2 m"})
    assert si(results, "tripper.top_slope") == approx(math.acos(1 - 2 / si(results, "tripper.radius")))


def test_a_long_boom_has_no_counterweight():
    results = design(YARD | {"route.length": "70 m", "route.slope": "15 deg", "route.min_slope": "-10 deg"})
    assert (results["drive.take_up"], results["take_up.position"]) == ("winch", "tail")


HELD = ("motor.model", "drive.starter", "starting.torque_limit", "brake.torque", "belt.type")
HELD += ("belt.width", "belt.speed", "belt.top_cover", "belt.bottom_cover", "idlers.diameter", "gear_unit.ratio")
HELD += ("idlers.carry_pitch", "loading.skirt_length", "cleaners.count", "take_up.tension", "drive.wrap")


@pytest.mark.parametrize("seed", seeds(8, quick=4))
def test_a_reversing_belt_is_the_envelope_of_its_two_one_way_twins(seed):
    chance = random.Random(f"twins {seed}")
    length, slope = chance.uniform(40, 250), chance.choice([0, chance.uniform(0.01, 0.12)])
    brief = YARD | {"method": BULK_METHODS[seed % 4], "route.length": f"{length:.0f} m", "resistance.pulleys": "500 N"}
    brief |= {"drive.wrap": "180 deg", "drive.take_up": "gravity", "idlers.loading_zone": "0 m"}
    lift = round(length * slope, 1)
    forward = {"route.lift": f"{lift} m", "drive.position": "head", "take_up.position": "tail"}
    back = {"route.lift": f"{-lift} m", "drive.position": "tail", "take_up.position": "head"}
    both = design(brief | forward | {"drive.reversible": True})
    names = [*HELD, *(f"{each}_pulley.{size}" for each in ("drive", "tail") for size in ("diameter", "mass"))]
    names += ["starting.time"] * (both["drive.starter"] == "variable-speed")
    held = {name: f"{both[name]} {both.values[name].get('unit', '')}".strip() for name in names if name in both.values}
    held |= {"backstop.torque": 0} | ({} if "brake.torque" in held else {"brake.torque": 0})
    twins = [design(brief | way | held) for way in (forward, back)]
    for name in ("resistance.governing_pull", "power.governing", "starting.peak_tension", "worst.slip.need"):
        assert si(both, name) == approx(max(si(twin, name) for twin in twins), rel=2e-3), name
    assert si(both, "tension.least") == approx(min(si(twin, "tension.least") for twin in twins), rel=2e-3, abs=5)
    assert "backstop" not in parts(both) and ("brake" in parts(both) or not lift)


def test_the_brake_of_a_reversing_belt_holds_its_load_however_slight_the_slope():
    brief = YARD | {"route.lift": "0.5 m", "drive.reversible": True, "duty.peak_capacity": "720 t/h"}
    results = design(brief)
    weight = 200 / si(results, "belt.actual_speed") * G * 0.5
    assert si(results, "brake.torque") >= weight * si(results, "drive_pulley.diameter") / 2 * (1 - 1e-9)
    assert "brake.torque" in failing(design(brief | {"brake.torque": 0}))


def test_a_stacker_that_luffs_below_the_level_needs_a_brake_as_well_as_a_backstop():
    boom = YARD | {"route.length": "45 m", "route.slope": "15 deg"}
    assert {"brake", "backstop"} & set(parts(design(boom))) == {"backstop"}
    assert {"brake", "backstop"} <= set(parts(design(boom | {"route.min_slope": "-12 deg"})))
    assert "route.slope" in failing(design(boom | {"route.min_slope": "-20 deg"}))


@pytest.mark.parametrize("seed", seeds(4, quick=2))
@pytest.mark.parametrize("kind", [*PATHS, "two drives", "falling"])
def test_the_wraps_close_the_loop(kind, seed):
    """A closed belt turns once round. The further pulleys come in pairs that bend it both ways."""
    sheet = settled(seeded(kind, seed))
    pulleys = sheet.conveyor.path.pulleys
    turns = [each.sense * sheet[each.wrap if each.laid is None else each.laid] for each in pulleys]
    assert math.degrees(sum(turns)) == approx(360)
    assert not any(name == "pulleys" for _kind, name, _text in sheet.open_items)


def test_further_pulleys_whose_wraps_do_not_cancel_are_an_open_item():
    results = design(YARD | {"pulleys": [{"at": "50 m", "wrap": "30 deg"}, {"at": "55 m", "wrap": "20 deg"}]})
    assert ("not-checked", "pulleys") in open_items(results)


def test_a_take_up_holds_its_tension_at_its_own_place():
    results = design(YARD | {"route.lift": "20 m", "take_up.at": "50 m"})
    belt, rollers = si(results, "belt.line_mass"), si(results, "idlers.return_line_mass")
    change = 0.02 * G * 150 * (rollers + belt * math.cos(math.asin(0.1))) - belt * G * 15
    assert si(results, "take_up.tension") - si(results, "tension.slack") == approx(change)


def test_a_winch_is_a_counterweight_while_it_has_power_and_screws_after():
    sheet = settled(YARD | {"route.lift": "12 m", "drive.take_up": "winch", "take_up.position": "head"})
    loop, setting = sheet.conveyor.loop, sheet.values["take_up.tension"]

    def mean(tensions):
        return sum(length * (a + b) for length, a, b in zip(loop.lengths, tensions, tensions[1:], strict=False)) / 800

    walks = [(each, loop.take_up.tensions(each, setting)) for each in sheet.conveyor.states.table]
    running = {each.loading: mean(walk) for each, walk in walks if each.state == "running" and not each.loading.upset}
    stops = [(each, walk) for each, walk in walks if each.state in ("coasting", "held") and each.loading in running]
    assert all(walk[0] == approx(setting) for each, walk in walks if each.state in ("running", "starting"))
    assert all(mean(walk) == approx(running[each.loading], rel=5e-3) for each, walk in stops)
    assert max(walk[0] for _each, walk in stops) > 1.2 * setting


def test_a_winch_is_chosen_where_a_counterweight_would_be_too_heavy():
    brief = RIGID | {"duty.capacity": "7000 t/h", "material.density": "2200 kg/m^3", "material.max_slope": "18 deg"}
    brief |= {"route.length": "900 m", "route.lift": "110 m", "drives.1.motors": 2}
    results = design(brief)
    (step,) = (each for each in results.to_dict()["steps"] if each.get("name") == "drive.take_up")
    assert results["drive.take_up"] == "winch" and step["rejected"]
    assert design(brief | {"drive.take_up": "gravity"})["take_up.counterweight"] > 50e3


def test_a_slow_winch_needs_a_tighter_belt_to_start():
    brief = YARD | BELT | {"route.length": "600 m", "drive.take_up": "winch", "study.dynamics": True}
    slow, fast = (design(brief | {"take_up.winch_speed": f"{speed} m/s"}) for speed in (0.005, 1))
    assert slow["take_up.tension"] > 1.1 * fast["take_up.tension"] and not failing(slow)


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"tripper.start": "80 m"}, "tripper.lift"),
        ({"tripper.lift": "4 m"}, "tripper.start"),
        (TRIPPER | {"tripper.end": "210 m"}, "tripper.end.*not between the tail and the head"),
        (TRIPPER | {"tripper.end": "60 m"}, "tripper.end.*is before"),
        (TRIPPER | {"feeds": [{"at": "100 m", "capacity": "50 t/h"}]}, "feeds.1.at.*beyond the tripper"),
        (TRIPPER | {"drive.reversible": True}, "cannot have a tripper"),
        ({"drive.reversible": True, "backstop.torque": "5 kN*m"}, "cannot have a backstop"),
        ({"route.min_slope": "5 deg"}, "route.min_slope.*above the route's slope"),
        ({"drive.position": "return"}, "drive.at"),
        ({"drive.position": "head", "drive.at": "50 m"}, "drive.at.*contradicts"),
        ({"drives": [{"at": "50 m"}, {"at": "150 m"}]}, "list the drives from the head"),
        ({"take_up.at": "50 m", "drive.take_up": "screw"}, "take_up.at.*screws"),
        ({"drive.take_up": "winch", "take_up.counterweight": "2 t"}, "is for a gravity take-up"),
        ({"pulleys": [{"at": "50 m"}]}, "pulleys.1.wrap"),
        (TRIPPER | {"pulleys": [{"strand": "carry", "at": "100 m", "wrap": "9 deg"}]}, "in the way of the tripper"),
        (LIGHT | TRIPPER, "is for the bulk methods"),
    ],
)
def test_a_machine_that_cannot_be_is_refused(given, said):
    with pytest.raises(InputError) as error:
        design(YARD | given)
    assert re.search(said, str(error.value))
