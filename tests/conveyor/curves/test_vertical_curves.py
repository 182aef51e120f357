"""The curves of the round conveyor, held to a belt that is cut into strips, and to forces on paper."""

import math
import random
from functools import cache

import pytest
from pytest import approx

from beltcalc import design
from beltcalc.conveyor.loop import patterns
from beltcalc.pipeline.as_built import Kept, as_released, on_parts_of
from beltcalc.pipeline.job import Job
from support.briefs import failing, open_items, parts
from support.round_conveyor import DIP, G, force

TROUGHS = {
    1: ({"idlers.rolls": 1}, [(0.5, 0)]),
    2: ({"idlers.rolls": 2, "idlers.trough_angle": "20 deg"}, [(0.5, 20)]),
    3: ({"idlers.trough_angle": "30 deg", "idlers.centre_roll": "400 mm"}, [(0.2, 0), (0.3, 30)]),
    5: ({"idlers.rolls": 5}, [(0.1, 0), (0.2, 30), (0.2, 60)]),
}
FACTORS = ("participation_factor", "shock_factor", "service_factor", "environment_factor", "speed_factor")
ROUND = (
    DIP
    | {f"idlers.{name}": value for name, value in zip(FACTORS, (0.8, 1.5, 1.25, 2, 0.8), strict=True)}
    | {"carry_roller.capacity": force(240), "return_roller.capacity": force(90), "idlers.transom_capacity": "400 kg"}
    | {"take_up.tension": force(2500), "belt.modulus": "5000 N/mm", "idlers.transition": "3 m"}
)
FED = {"duty.capacity": "350 t/h", "feeds.1.capacity": "10 t/h"}
SLOPE = math.asin(0.05)


def brief(sign, rolls=3, **more):
    """A dip, or with a sign of −1 a crest, between two slopes of 1 in 20 that are 50 m long."""
    sections = [{"length": "50 m", "lift": f"{-2.5 * sign} m"} | more, {"length": "50 m", "lift": f"{2.5 * sign} m"}]
    return ROUND | TROUGHS[rolls][0] | {"route.sections": sections}


@cache
def worked(sign, rolls=3):
    return design(brief(sign, rolls))


def own(results, name, number=1):
    return results[f"route.sections.{number}.{name}"]


def of_curves(results):
    return {name.removeprefix("curves.") for name in failing(results) if name.startswith("curves.")}


def strips(rolls, radius, tension):
    """N/mm across half the belt, each strip on its own circle. The centre of a negative radius lies below."""
    heights = [0.0]
    for width, angle in TROUGHS[rolls][1]:
        heights += [
            heights[-1] + step * 0.001 * math.sin(math.radians(angle)) for step in range(1, int(width * 1000) + 1)
        ]
    lengths = [abs(radius - height) for height in heights]
    mean = (sum(lengths) - (lengths[0] + lengths[-1]) / 2) / (len(lengths) - 1)
    return [tension / 1000 + 5000 * (length / mean - 1) for length in lengths]


@pytest.mark.parametrize("rolls", [2, 3, 5])
@pytest.mark.parametrize("sign", [1, -1])
def test_at_its_radius_one_strip_just_meets_each_limit(sign, rolls):
    results = worked(sign, rolls)
    tight = sign * own(results, "stress_radius")
    spare = [
        limit - max(strips(rolls, tight, own(results, name)))
        for limit, name in ((72.45, "arc_running_tension"), (94.5, "arc_tension"))
    ]
    assert min(spare) == approx(0, abs=0.5)  # the strips are exact, where the formula takes the trough as shallow
    slack = strips(rolls, sign * own(results, "buckling_radius"), own(results, "arc_least_tension"))
    assert min(slack) == approx(5, abs=0.15)
    assert slack.index(min(slack)) == (len(slack) - 1 if sign > 0 else 0)  # the edge in a dip, the centre on a crest


@pytest.mark.parametrize("rolls", [1, 3])
def test_the_empty_belt_stays_down_with_its_margin(rolls):
    results = worked(1, rolls)
    # Running, the empty belt is the worst: 2,530 kp at the tail, 5 kp less in the dip, and 0.9 kp a metre beyond it.
    assert own(results, "running_lift") / G == approx(2525 + 0.9 * own(results, "tangent"))
    for state in ("running", "starting"):
        assert 1.4 * own(results, f"{state}_lift") / own(results, f"{state}_radius") == approx(10 * G * math.cos(SLOPE))
    assert own(results, "lift_off_radius") == own(results, "starting_radius") > own(results, "running_radius")
    assert own(results, "radius") == own(results, "least_radius") == math.ceil(own(results, "lift_off_radius"))
    assert own(results, "tangent") == approx(own(results, "radius") * math.tan(SLOPE))


def level_then_rising(**more):
    """With a radius whose tangent is 20.5 m."""
    radius = 20.5 / math.tan(math.asin(0.2) / 2)
    sections = [{"length": "50 m", "radius": f"{radius} m"}, {"length": "50 m", "lift": "10 m"}]
    return design(brief(1) | {"route.sections": sections, "brake.torque": "0 N*m"} | more)


def test_the_belt_is_loaded_up_to_the_curve_and_bare_within_it():
    # 2,500 + 30 − 100 kp at the tail. The level adds 20 kp and 29.5 m of load at 1 kp, and the bare rise 2.4 kp/m.
    results = level_then_rising()
    assert own(results, "running_lift") / G == approx(2430 + 20 + 29.5 + 2.4 * 20.5)
    assert own(results, "arc_running_tension") / G == approx(2430 + 70 + (1.4 + 12) * 20.5)  # of the loaded belt


@pytest.mark.parametrize("build_up", [0, 20])
def test_a_light_load_is_at_speed_before_the_starter_has_its_whole_force(build_up):
    results = level_then_rising(**{"starting.build_up": f"{build_up} s"})
    limit, worst = results["starting.force"] / G, 0
    for load in (0, 29.5 * 50):
        for friction in (0.02, 0.01):
            pull, mass = friction * (3500 + load), 5000 + load
            # A force that rises evenly from the pull gives v = (F − pull)² t / (2 F_A m), with v = 2 m/s.
            force = min(limit, pull + math.sqrt(2 * limit * mass * 2 / G / build_up)) if build_up else limit
            behind = 2000 + 20 * 70.5 + load  # from the take-up to the top of the curve, with 500 kg of pulleys
            worst = max(worst, 2500 - 100 + 41 + friction * (behind - 500) + behind * (force - pull) / mass)
    assert own(results, "starting_lift") / G == approx(worst, rel=0.002)


def test_a_tight_return_strand_sets_the_radius_against_lift_off():
    results = design(brief(1) | {"drive.position": "tail", "take_up.position": "tail", "brake.torque": "0 N*m"})
    assert own(results, "arc_return_tension") > own(results, "arc_tension")
    assert own(results, "lift_off_radius") == approx(1.4 * own(results, "arc_return_tension") / (10 * G), rel=2e-3)


@pytest.mark.parametrize("rolls", [1, 3])
@pytest.mark.parametrize(("transom", "rated"), [(400, 300), (200, 200)])
def test_on_a_crest_the_idlers_bear_the_tension_too(rolls, transom, rated):
    results = design(brief(-1, rolls) | {"idlers.transom_capacity": f"{transom} kg"})
    # At half pitch a set has 30 kp, times 1.5 × 1.25 × 2 = 112.5 kp, and 0.5 m of the pressure, times 2.5. Its
    # rollers allow 240 / 0.8 = 300 kp. A return roller has 15 kp and 1.5 m, both times 1.25 × 2 × 0.8.
    pressure = own(results, "arc_tension") / G / own(results, "carry_idler_radius")
    assert 112.5 + 1.25 * pressure == approx(rated)
    assert 30 + 3 * own(results, "arc_return_tension") / G / own(results, "return_idler_radius") == approx(90)


def test_the_idlers_that_a_crest_adds_are_counted():
    results = design(brief(-1, radius="200 m"))  # an arc of 20.008 m, at pitches of 1 m and 3 m
    assert [results["curves.carry_sets"], results["curves.return_sets"]] == [21, 7]
    listed = {name: part["quantity"] for name, part in parts(results).items()}
    carrying, returning = results["idlers.carry_sets"] + 21, results["idlers.return_sets"] + 7
    assert [listed["carry_roller"], listed["transom"]] == [results["idlers.rolls"] * carrying, carrying]
    assert [listed["return_roller"], listed["bracket"]] == [returning, 2 * returning]
    notes = (step["text"].get("args", {}) for step in results.to_dict()["steps"] if step["kind"] == "note")
    (said,) = (each for each in notes if "on_set" in each)
    assert said["on_set"]["value"] == approx(112.5 * G + 1.25 * own(results, "arc_tension") / 200)
    assert said["on_roller"]["value"] == approx(30 * G + 3 * own(results, "arc_return_tension") / 200)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_tensions_are_the_worst_between_the_tangent_points(sign):
    results = design(brief(sign, radius=f"{20 / math.tan(SLOPE)} m"))  # two fifths of the way to each end

    def along(name, *points):
        before, bend, after = (results[f"tension.point{number}.{name}"] for number in points)
        return [0.4 * before + 0.6 * bend, bend, 0.6 * bend + 0.4 * after]

    found = [own(results, f"arc_{name}") for name in ("least_tension", "running_tension", "tension", "return_tension")]
    carry = [min(along("least", 3, 4, 5)), max(along("running", 3, 4, 5)), max(along("greatest", 3, 4, 5))]
    assert found == approx([*carry, max(along("greatest", 1, 2, 3))])


def test_a_load_that_ends_at_any_bend_counts_and_not_at_the_sharpest_alone(monkeypatch):
    chance = random.Random(6)
    sections = [{"length": "60 m", "slope": f"{chance.uniform(-5, 7):.1f} deg"} for _each in range(5)]
    given = ROUND | {"route.sections": sections, "take_up.tension": force(5000), "belt.type": "EP 1250/5"}
    every = design(given)
    monkeypatch.setattr(patterns, "MOST_FRONTS", 1)
    few, names = design(given), [name for name in every.values if ".arc_" in name]
    assert any(few[name] != approx(every[name]) for name in every.values if name.endswith(".greatest"))
    assert [few[name] for name in names] == approx([every[name] for name in names])


SOFT = {"belt.modulus": "100 N/mm"}
STIFF = {"belt.modulus": "200000 N/mm", "idlers.transition": "15 m"}


@pytest.mark.parametrize(
    ("sign", "radius", "more", "failed"),
    [
        (1, 700, {}, set()),
        (1, 300, {}, {"lift_off"}),
        (1, 600, STIFF, {"edge_buckling"}),
        (1, 4, {}, {"lift_off", "edge_buckling", "centre_stress"}),
        (1, 950, {}, {"fit"}),  # 47.6 m of tangent and 3 m of transition
        (-1, 400, {}, set()),
        (-1, 300, STIFF, {"edge_stress", "centre_buckling"}),
        (-1, 60, SOFT, {"return_load"}),
        (-1, 10, SOFT, {"return_load", "carry_load"}),
        (-1, 400, {"curves.least_tension": "40 N/mm"}, {"centre_buckling"}),
    ],
)
def test_a_given_radius_is_checked(sign, radius, more, failed):
    assert of_curves(design(brief(sign, radius=f"{radius} m") | more)) == failed


@pytest.mark.parametrize(("second", "failed"), [(590, set()), (610, {"fit"})])
def test_two_curves_share_the_stretch_between_them_however_it_is_cut(second, failed):
    half = math.degrees(2 * math.atan(0.02))  # so that a tangent is a fiftieth of its radius: 8 m, and about 12 m
    sections = [
        {"length": "40 m", "slope": f"{half} deg", "radius": "400 m"},
        {"length": "5 m"},
        {"length": "15 m", "radius": f"{second} m"},
        {"length": "40 m", "slope": f"{-half} deg"},
    ]
    results = design(brief(1) | FED | {"route.sections": sections, "feeds.1.at": "20 m"})
    assert of_curves(results) == failed and "route.sections.2.bend" not in results


@pytest.mark.parametrize(
    ("given", "failed"),
    [
        (DIP | {"take_up.tension": force(2500)}, "fit"),
        (DIP, "edge_buckling"),  # 300 kp in the dip are 2.9 N/mm
        (brief(-1) | {"curves.pitch_factor": 1, "return_roller.capacity": force(60)}, "return_load"),  # none to spare
        (brief(-1) | {"curves.pitch_factor": 1, "return_roller.capacity": force(50)}, "return_load"),
    ],
)
def test_a_curve_that_cannot_be_chosen_has_no_radius_and_fails(given, failed):
    results = design(given)
    assert of_curves(results) == {failed} and "route.sections.1.radius" not in results
    assert of_curves(as_released(Kept(results.to_dict(), {})).results) == {failed}


@pytest.mark.parametrize(("sign", "at", "failed"), [(1, 55, {"feed"}), (1, 90, set()), (-1, 52, set())])
def test_a_feed_fails_a_concave_curve_and_is_said_of_a_convex_one(sign, at, failed):
    results = design(brief(sign) | FED | {"feeds.1.at": f"{at} m"})
    assert of_curves(results) == failed and (("advice", "curves.feed") in open_items(results)) == (sign < 0)


def test_a_radius_without_a_bend_and_wheels_on_a_crest_are_said_to_be_unused():
    unused = {"route.sections.2.radius": "100 m", "route.sections.1.hold_down": True}
    assert {("unused", name) for name in unused} <= open_items(design(brief(-1) | unused))


@pytest.mark.parametrize("radius", [{}, {"radius": "480 m"}])
def test_as_built_the_radius_is_held_whether_it_was_given_or_chosen(tmp_path, radius):
    built = design(brief(1, **radius))
    lines = [f"{name}: {value}" for name, value in (brief(1) | {"take_up.tension": force(4000)}).items()]
    job = Job(tmp_path, {"parameters.yaml": "\n".join(lines).encode()})
    held = on_parts_of(Kept(built.to_dict(), {}), job, "A")
    assert not of_curves(built) and own(held, "radius") == own(built, "radius") and of_curves(held) == {"lift_off"}
