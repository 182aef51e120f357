"""CEMA, Belt Conveyors for Bulk Materials, 5th edition, chapter 6: its worked problems, and its factors.

Where the book rounds on the way (33.3 for 33.33 in Wm, 4.2 for 1 / (8 × 0.03), Cw to 0.35), its arithmetic is redone
without that. A feed at the belt's speed stands for the Tam that it omits, and a start factor of 1 for a wrap factor
that it applies to the running pull. It gives no surcharge angle, so the checks of capacity mean nothing here.
"""

import random
from itertools import accumulate

import pytest
from pytest import approx

from beltcalc import DesignError, design
from support.briefs import UNITS, between, open_items, plain, seeds, si

POUND = 4.44822  # N
KY = "resistance.flexure_factor"


def problem(tons, density, route, speed, width, belt, pitch, drag, pulleys=0, skirts=0):
    """In short tons an hour, pounds, feet and minutes, but for the width in inches."""
    sections = [{"length": f"{length} ft", "lift": f"{lift} ft"} for length, lift in route]
    return {
        "method": "cema",
        "sizes": "inch",
        "duty.capacity": f"{tons} short_ton/h",
        "duty.temperature": "60 °F",
        "material": {"density": f"{density} lb/ft^3", "surcharge_angle": "20 deg"},
        "route": {"sections": sections} if len(route) > 1 else sections[0],
        "belt": {"speed": f"{speed} ft/min", "width": f"{width} in", "line_mass": f"{belt} lb/ft"},
        "idlers": {"carry_pitch": f"{pitch} ft", "return_pitch": "10 ft", "trough_angle": "20 deg"}
        | {"diameter": "6 in", "drag": f"{drag} lbf", "sag": "3 %"},
        "resistance.pulleys": f"{pulleys} lbf",
        "loading": {"feed_speed": f"{speed} ft/min", "skirt_length": f"{skirts} ft"},
        "cleaners.count": 0,
        "drive.take_up": "gravity",
        "study.dynamics": False,
    }


def lagged(position="head"):
    return {"drive.position": position, "drive.wrap": "220 deg", "drive.friction": 0.35}


def tandem(*drives):
    """The book gives only the sum of the wraps, and the motors."""
    return {
        "drives": [{"position": "head", "share": hp, "wrap": f"{wrap} deg", "friction": 0.35} for hp, wrap in drives]
    }


RUNNING = {"drive.start_factor": 1}


def assert_meets(brief, tolerance, expected):
    results = design(brief)
    wanted = {name: UNITS.Quantity(text).to_base_units().magnitude for name, text in expected.items()}
    assert {name: si(results, name) for name in expected} == approx(wanted, rel=tolerance)


def test_problem_1_an_incline_with_two_drive_pulleys():
    """Pages 145 to 148."""
    brief = problem(1600, 80, [(2000, 75)], 500, 48, 15, 3.5, 2.8, 1100, 15) | {"loading.skirt_factor": 0.1086}
    expected = {
        "material.line_mass": "106.67 lb/ft",
        "resistance.idler_friction": "0.8827 lbf/ft",
        KY: "0.01802",
        "resistance.skirts": "127.5 lbf",
        "resistance.slope": "8000 lbf",
        "resistance.effective_pull": "15829 lbf",
        "power.pulley": "239.8 hp",
        "tension.sag_carry": "1774 lbf",
        "tension.return_change": "-675 lbf",
        "tension.steady_need": "2449 lbf",
    }
    assert_meets(brief | RUNNING | tandem((200, 180), (75, 200)), 0.003, expected)


def test_problem_2_a_decline():
    """Pages 148 to 152. The book reads the row for 1000 ft and rounds up to 0.018; at 1200 ft its table has 0.0167."""
    brief = problem(1000, 85, [(1200, -200)], 450, 36, 10, 4, 1.5, 600, 10) | {"loading.skirt_factor": 0.128}
    expected = {
        "material.line_mass": "74.07 lb/ft",
        "resistance.idler_friction": "0.4322 lbf/ft",
        KY: "0.01669",
        "resistance.skirts": "76.6 lbf",
        "resistance.slope": "-14815 lbf",
        "resistance.effective_pull": "-11755 lbf",
        "power.pulley": "-160.3 hp",
        "tension.return_change": "2180 lbf",
        "tension.sag_carry": "1401 lbf",
        "tension.slip_minimum": "4148 lbf",
    }
    assert_meets(brief | RUNNING | lagged("tail") | {"duty.temperature": "32 °F"}, 0.003, expected)


def test_problem_3_the_start_of_a_level_belt():
    """Pages 155 to 161. Its 11.46 s also takes the drive pulley's 200 lbf from the surplus. It has no flood."""
    brief = problem(3400, 150, [(2400, 0)], 500, 48, 17, 3, 2.8, 700, 10) | lagged()
    brief |= {"loading.skirt_factor": 0.276, "duty.peak_capacity": "3400 short_ton/h"}
    brief |= {"idlers.carry_set_mass": "81.9 lb", "idlers.return_set_mass": "48.4 lb", "tail_pulley.mass": "1275 lb"}
    brief |= {f"{each}_pulley.mass": "780 lb" for each in ("snub", "bend", "take_up")}
    brief |= {"motor": {"power": "300 hp", "speed": "1750 rpm"}, "drive.efficiency": 0.95}
    brief |= {"drive_pulley.diameter": "42 in", "gear_unit.ratio": 38.485}  # for 500 ft/min
    brief |= {"drive.starter": "soft-starter", "starting.drive_mass": "62870 lb"}
    brief |= {"starting.torque_limit": "1620.7 lbf*ft"}  # 180 % of the rated torque
    expected = {
        "starting.empty_mass": "162696 lb",
        "starting.mass": "769566 lb",
        "starting.force": "33858 lbf",
        "starting.time": "11.39 s",
    }
    assert_meets(brief, 0.01, expected)


def test_problem_4_three_sections_each_at_its_own_tension():
    """Pages 161 to 166. The book has 0.0255 for the first section, where its equation gives 0.025."""
    brief = problem(800, 85, [(3000, 0), (800, 70), (200, 0)], 400, 36, 10, 4, 1.5)
    expected = {
        "material.line_mass": "66.67 lb/ft",
        "resistance.idler_friction": "0.4271 lbf/ft",
        "route.sections.1.flexure_tension": "4858 lbf",
        "route.sections.1.flexure_factor": "0.0255",
        "route.sections.1.carry_change": "7141 lbf",
        "route.sections.2.carry_change": "6684 lbf",
        "route.sections.3.carry_change": "330 lbf",
        "resistance.effective_pull": "14067 lbf",
        "power.pulley": "170.5 hp",
        "power.required": "181.4 hp",
        "tension.sag_carry": "1278 lbf",
    }
    assert_meets(brief | RUNNING | tandem((125, 190), (75, 190)) | {"drive.efficiency": 0.94}, 0.02, expected)


def test_problem_5_level_and_then_inclined():
    """Pages 172 to 175. The book reads table 6-2 for each section, and never checks slip, which governs."""
    expected = {
        "material.line_mass": "66.67 lb/ft",
        "resistance.idler_friction": "0.6744 lbf/ft",
        "route.sections.1.carry_change": "1004 lbf",
        "route.sections.2.carry_change": "3645 lbf",
        "resistance.effective_pull": "5083 lbf",
        "power.pulley": "77.0 hp",
        "tension.sag_carry": "1438 lbf",
        "tension.steady_need": "1793 lbf",
    }
    brief = problem(1000, 100, [(300, 0), (300, 36)], 500, 36, 10, 4.5, 2.8, 700)
    assert_meets(brief | RUNNING | lagged(), 0.015, expected)


def test_the_fourth_example_of_the_tension_at_a_point():
    """Pages 132 to 134, for Wm = 120 lb/ft and Kx = 0.35. Its drive is halfway along the return run."""
    expected = {
        KY: "0.0243",
        "resistance.effective_pull": "8793 lbf",
        "tension.carry_change": "9468 lbf",
        "tension.slip_minimum": "3103 lbf",
    }
    brief = (
        problem(1800, 150, [(600, 54)], 500, 36, 15, 3.5, 0.9037) | RUNNING | lagged("return") | {"drive.at": "300 ft"}
    )
    assert_meets(brief, 0.003, expected | {"tension.steady_need": "3103 lbf"})
    # The book sets its take-up for steady running alone, with its rounded wrap factor.
    printed = {"tension.tail": "2741 lbf", "tension.max": "12209 lbf", "tension.tight": "11872 lbf"}
    assert_meets(brief | {"take_up.tension": "3078 lbf"}, 0.001, printed)


def moving(pounds, route, pitch):
    """At 500 ft/min, 15 short tons an hour are 1 lb/ft. The belt has 15 lb/ft."""
    return problem(15 * (pounds - 15), 150, route, 500, 48, 15, pitch, 1.5) | lagged()


@pytest.mark.parametrize(
    ("pounds", "route", "pitch", "standard", "corrected"),
    [
        (150, (2000, 60), 4, 0.017, 0.020),  # the book's two examples of table 6-3
        (125, (1000, 120), 4.5, 0.0165, 0.0194),
        (75, (300, 0), 4.5, 0.0347, 0.035),  # past the last column; problem 5 has 0.0349
        (75, (300, 0), 4, 0.0347, 0.0347),
        (75, (1000, 0), 3, 0.030, 0.026),
    ],
)
def test_the_flexure_factor_is_corrected_for_the_idler_spacing(pounds, route, pitch, standard, corrected):
    results = design(moving(pounds, [route], pitch))
    assert [results["resistance.standard_flexure_factor"], results[KY]] == approx([standard, corrected], abs=6e-5)


def test_a_decline_has_the_flexure_factor_of_the_same_incline():
    up, down = (design(moving(100, [(800, lift)], 3.5))[KY] for lift in (48, -48))
    assert down == approx(up) == approx(0.025, abs=2e-5)  # table 6-2 at 6 %; level, it has 0.031


def test_a_long_level_belt_goes_by_its_tension_and_is_within_range():
    # 100 lb/ft at 3.5 ft sag 3 % under 1458 lbf, and Kx is 0.4966. With Ky = 0.01947 the tension rises 14662 lbf in
    # 6000 ft, to a mean of 8789 lbf. Table 6-4 has A = 0.8116 and B = 1.1356 there, which give that Ky again.
    results = design(moving(100, [(6000, 0)], 3.5))
    assert results[KY] == approx(0.01947, abs=1e-5)
    assert not [name for kind, name in open_items(results) if kind == "out-of-range"]


@pytest.mark.parametrize(("pounds", "pitch"), [(75, 4), (125, 3.5), (200, 3)])
@pytest.mark.parametrize(("length", "lift"), [(500, 0), (1000, 60), (2400, 0)])
def test_a_slight_bend_gives_about_the_pull_of_the_single_slope(pounds, pitch, length, lift):
    """Tables 6-2 and 6-4 are two sources for it. Under a heavy load, the second has the higher Ky."""
    routes = [(length, lift)], [(length / 2, lift / 2), (length / 2, lift / 2 + 0.01)]
    straight, bent = (design(moving(pounds, route, pitch))["resistance.effective_pull"] for route in routes)
    assert 0.97 < bent / straight < (1.05 if pounds < 100 else 1.16)


def test_a_rise_before_a_long_fall_is_taken_at_its_tension_with_the_fall_empty():
    # Loaded, the fall holds the rise at over 20000 lbf, where Ky is 0.016.
    alone, before = (design(moving(100, [(400, 8), (400, 10), *fall], 3.5)) for fall in ([], [(2000, -300)]))
    name = "route.sections.1.flexure_factor"
    assert before[name] == approx(alone[name], rel=1e-3) and before[name] > 0.03


@pytest.mark.parametrize("seed", seeds(12, quick=3))
def test_the_sections_add_up_to_the_main_resistance_in_every_load_case(seed):
    chance = random.Random(seed)
    lengths = [round(between(chance, 100, 1500)) for _each in range(chance.randint(2, 6))]
    route = [(length, round(length * chance.uniform(-0.1, 0.1), 1)) for length in lengths]
    results = design(moving(chance.randint(40, 200), route, chance.choice([3, 3.7, 5])))
    sections = [f"route.sections.{number}" for number in range(1, len(route) + 1)]
    for case in ("", "empty.", "rises.", "falls."):
        if f"{case}resistance.main" in results:
            along = sum(si(results, f"{case}{each}.{run}_change") for each in sections for run in ("carry", "return"))
            assert along == approx(si(results, f"{case}resistance.main") + si(results, f"{case}resistance.slope"))
    # No section is taken as tighter than the full load leaves it, with the slackest point at 3 % of sag.
    ends = list(accumulate((si(results, f"{each}.carry_change") for each in sections), initial=0))
    for at, each in enumerate(sections):
        mean = si(results, "tension.sag_carry") - min(ends) + (ends[at] + ends[at + 1]) / 2
        assert si(results, f"{each}.flexure_tension") <= mean * 1.005
        assert 0.016 <= results[f"{each}.flexure_factor"] <= 0.035


def test_a_spacing_beyond_the_tables_is_said():
    items = [open_items(design(moving(75, [(1400, 84)], pitch))) for pitch in (2.5, 5, 5.5)]
    assert [("out-of-range", KY) in each for each in items] == [False, False, True]


ORDINARY = plain(300, 1400, 60) | {"method": "cema", "belt.width": "36 in", "sizes": "inch"}


@pytest.mark.parametrize(
    ("given", "pounds"),
    [
        ({"idlers.diameter": "4 in"}, 2.3),
        ({"idlers.diameter": "5 in"}, 1.8),
        ({"idlers.diameter": "6 in"}, 1.5),  # of class C
        ({"idlers.diameter": "6 in", "carry_roller": {"model": "cema e6", "capacity": "5 kN"}}, 2.8),
        ({"idlers.diameter": "7 in", "carry_roller": {"model": "CEMA E7", "capacity": "5 kN"}}, 2.4),
        ({"idlers.diameter": "6 in", "carry_roller": {"model": "A maker's own", "capacity": "5 kN"}}, 2.8),
    ],
)
def test_the_idlers_drag_goes_by_their_class(given, pounds):
    """Page 91."""
    assert si(design(ORDINARY | given), "idlers.drag") == approx(pounds * POUND)


@pytest.mark.parametrize(("celsius", "factor"), [(45, 1), (0, 1), (-40, 3)])
def test_the_temperature_factor_covers_figure_6_1(celsius, factor):
    assert design(ORDINARY | {"duty.temperature": f"{celsius} °C"})["resistance.temperature_factor"] == approx(factor)


def test_below_the_figure_the_temperature_factor_must_be_given():
    with pytest.raises(DesignError, match=r"give resistance\.temperature_factor"):
        design(ORDINARY | {"duty.temperature": "-45 °C"})
    assert design(ORDINARY | {"duty.temperature": "-45 °C", "resistance.temperature_factor": 3.5}).passed
