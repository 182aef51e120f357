"""The train from motor to pulley: its peak torques, its mounting, its slip and its starter."""

import math

import pytest
from pytest import approx

from beltcalc import InputError, design
from support.briefs import PULL, RIGID, SALT, designation, failing, open_items, parts, plain, si
from support.round_conveyor import FALLING, LEVEL, NO_FLOOD, RISING, G, at_pulley, kp

INCLINE = plain(500, 1600, 100, 15) | RIGID


def torques(results):
    return kp(results, *(f"drive.{each}_torque" for each in ("starting", "stall", "peak")))


def test_a_start_and_a_stall_on_paper():
    # The starter gives twice the pull of 170 kp, and the stalled motor 2.5 × 250 kp less a fifth, at 0.25 m.
    assert torques(design(LEVEL)) == approx([85, 125, 125])


def test_a_brake_on_the_motor_passes_its_whole_torque_and_one_on_the_pulley_only_stops_the_rotor():
    brief = FALLING | NO_FLOOD | {"brake.torque": at_pulley(6000), "gear_unit.torque": at_pulley(4000)}
    on_motor, on_pulley = (design(brief | {"brake.shaft": each}) for each in ("motor", "pulley"))
    assert kp(on_motor, "drive.braking_torque", "drive.peak_torque") == approx([1500, 1500])
    # Empty, 6,070 kp slow 5,000 kg, of which 500 kg turn with the rotor.
    assert kp(on_pulley, "drive.braking_torque") == approx(500 * 6070 / 5000 * 0.25)


@pytest.mark.parametrize(("part", "rating"), [("gear_unit", "torque"), ("coupling", "torque")])
def test_each_stands_twice_its_rating_or_what_is_given(part, rating):
    brief = LEVEL | {f"{part}.service_factor": 1, "motor.peak_torque_ratio": 4}  # which gives 800 kp
    assert f"{part}.peak" in failing(design(brief | {f"{part}.{rating}": at_pulley(395)}))
    assert design(brief | {f"{part}.{rating}": at_pulley(405)}).passed
    assert design(brief | {f"{part}.{rating}": at_pulley(395), f"{part}.peak_torque": at_pulley(805)}).passed


def test_a_trip_that_acts_before_the_stall_spares_the_gear_unit_and_is_an_open_item():
    brief = LEVEL | {"gear_unit.service_factor": 1.2, "gear_unit.torque": at_pulley(220)}
    tripped = design(brief | {"drive.stall_torque": at_pulley(400)})
    assert failing(design(brief)) == {"gear_unit.peak"} and tripped.passed
    assert ("less-safe", "drive.stall_torque") in open_items(tripped)


def test_f4_a_gear_unit_is_chosen_for_its_direct_start():
    brief = plain(300, 750, 20) | {"material.lump_size": "200 mm"}
    results = design(brief)
    reached = results["motor.peak_torque_ratio"] * results["motor.torque"] * results["drive.ratio"] * 0.94
    assert results["drive.starter"] == "direct" and results.passed and reached <= 2 * results["gear_unit.torque"]
    assert failing(design(brief | {"gear_unit.model": "RCV 302"})) == {"gear_unit.peak"}


def test_a_method_with_no_start_leaves_a_given_units_peak_open():
    brief = PULL | {"drive_pulley.diameter": "300 mm", "gear_unit.torque": "460 N*m"}
    assert design(brief).passed and ("not-checked", "gear_unit.peak") in open_items(design(brief))
    assert failing(design(brief | {"gear_unit.peak_torque": "900 N*m"})) == {"gear_unit.peak"}


def test_the_thermal_rating_is_checked_if_given_and_else_specified_or_left_open():
    power = 1170 * G * 2 / 0.8 / 1000
    assert failing(design(RISING | {"gear_unit.thermal_power": f"{0.99 * power} kW"})) == {"gear_unit.thermal"}
    assert design(RISING | {"gear_unit.thermal_power": f"{1.01 * power} kW"}).passed
    sourced = design(RISING)
    assert sourced["gear_unit.required_thermal_power"] == approx(power)
    assert {"var": "gear_unit.required_thermal_power"} in parts(sourced)["gear_unit"]["ratings"]
    assert ("not-checked", "gear_unit.thermal") in open_items(design(plain(100, 1600, 20)))


def test_slip_costs_speed_and_power_but_no_torque():
    rigid, fluid = design(RISING), design(RISING | {"drive.starter": "fluid-coupling", "starting.slip": "4 %"})
    assert fluid["belt.actual_speed"] == approx(0.96 * 2)
    assert fluid["power.required"] == approx(rigid["power.required"] / 0.96)
    assert fluid["starting.direct_force"] == approx(rigid["starting.direct_force"])


def test_slip_leaves_the_torques_of_a_designed_reducer_as_they_are():
    brief = plain(200, 1600, 20, 0) | RIGID | {"drive.reducer": "helical", "motor.model": "DRN 112M 4"}
    rigid, fluid = (design(brief | {"drive.starter": each}) for each in ("direct", "fluid-coupling"))
    assert fluid["shaft1.speed"] == approx(0.97 * 1464) and fluid["shaft1.torque"] == approx(rigid["shaft1.torque"])


def test_f5_the_capacity_is_kept_through_a_fluid_coupling():
    results = design(plain(2000, 750, 180, 18.8) | RIGID | {"method": "csn263102"})
    assert results["drive.starter"] == "fluid-coupling" and results["starting.slip"] == 3 and results.passed
    speed = math.pi * si(results, "drive_pulley.diameter") * si(results, "motor.speed") * 0.97 / results["drive.ratio"]
    assert results["belt.actual_speed"] == approx(speed)
    assert results["belt.capacity"] * speed / results["belt.speed"] >= 2000


def test_f6_a_gear_unit_on_the_shaft_has_an_arm_its_own_backstop_and_no_coupling():
    given = {"mounting": "shaft", "model": "Maker's 97", "ratio": 15, "torque": "4.5 kN*m", "bore": "90 mm"}
    results = design(INCLINE | {"gear_unit": given, "backstop.shaft": "gear-unit"})
    assert results.passed and "torque_arm" in parts(results) and "coupling" not in parts(results)
    assert results["drive_pulley.end_diameter"] == approx(90) and "drive_pulley.far_end_diameter" not in results
    assert failing(design(INCLINE | {"gear_unit": given, "drive_pulley.end_diameter": "95 mm"})) == {"gear_unit.bore"}


def test_the_mass_and_the_arm_that_are_assumed_are_those_of_a_usual_unit():
    # 0.2 × 4,000^0.83 is 195.3 kg, beside a motor of 258 kg. 35 × ∛4,000 is 556 mm.
    results = design(INCLINE | {"gear_unit": {"mounting": "shaft", "torque": "4 kN*m"}, "motor.model": "Delphi 225S-4"})
    assert [results["gear_unit.hung_mass"], results["gear_unit.torque_arm"]] == approx([460, 600])


@pytest.mark.parametrize(
    ("brief", "mounting"),
    [
        (plain(100, 1600, 20), "foot"),  # the catalogue has a unit
        (INCLINE, "shaft"),
        (INCLINE | {"coupling.model": "GF25DA"}, "foot"),
        (INCLINE | {"drive_pulley.shaft_diameter": "130 mm"}, "shaft"),  # which carries the unit
        (INCLINE | {"drive_pulley.journal_diameter": "100 mm"}, "foot"),
        (INCLINE | {"gear_unit.torque": "5 kN*m"}, "foot"),
        (INCLINE | {"chain.ratio": 2}, "foot"),
        (plain(2000, 1600, 200, 40) | RIGID, "foot"),
    ],
)
def test_the_mounting_is_the_usual_one_unless_the_brief_describes_another(brief, mounting):
    assert design(brief)["gear_unit.mounting"] == mounting


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"gear_unit.mounting": "shaft", "chain.ratio": 2}, "cannot be shaft with a chain"),
        ({"gear_unit.mounting": "shaft", "drive.reducer": "helical"}, "is for a bought gear unit"),
        ({"gear_unit.mounting": "shaft", "gear_unit.model": "RCV 602"}, "solid output shaft"),
        ({"backstop.shaft": "gear-unit", "drive.reducer": "helical"}, "needs a bought gear unit"),
    ],
)
def test_a_mounting_that_cannot_be_is_refused(given, said):
    with pytest.raises(InputError, match=said):
        design(INCLINE | given)


# The motor has 39.2 kW.
@pytest.mark.parametrize(
    ("given", "model", "factor"),
    [
        ({}, "PSTX85", 1),
        ({"duty.altitude": "2000 m", "duty.temperature": "50 °C"}, "PSTX105", 0.81),  # 48.4 kW
        ({"starting.time": "30 s"}, "PSTX105", 1),
    ],
)
def test_a_soft_starter_is_derated_and_takes_the_next_size_for_a_long_start(given, model, factor):
    results = design(RISING | given)
    assert designation(results, "starter") == f"ABB {model}-600-70" and results["starting.derating"] == approx(factor)


def test_a_starter_that_is_too_small_fails_and_a_small_motor_gets_none_that_is_out_of_proportion():
    assert failing(design(RISING | {"starting.model": "ABB PSTX72-600-70"})) == {"starting.rated_power"}
    assert parts(design(LEVEL))["starter"]["status"] == "to-be-sourced"


# The motor has 39.2 kW, and gives the belt 1,600 kp. For heavy duty the 105A has 45 kW, and 55 kW continuously.
@pytest.mark.parametrize(
    ("force", "time", "model"), [(2700, 20, "105A"), (2800, 20, "145A"), (2200, 70, "105A"), (2300, 70, "145A")]
)
def test_a_converter_gives_the_starting_torque_as_an_overload_for_a_minute_only(force, time, model):
    start = {"starting.torque_limit": f"{force * G / 64} N*m", "starting.time": f"{time} s"}
    results = design(RISING | start | {"drive.starter": "variable-speed"})
    assert designation(results, "starter") == f"ABB ACS880-01-{model}-3"
    assert results["starting.overload_power"] == approx(2000 * G * 2 * force / 1600 / 1000)


def test_a_converter_that_must_take_power_back_is_an_open_item():
    assert ("not-checked", "starting.regeneration") in open_items(design(FALLING))
    assert ("not-checked", "starting.regeneration") not in open_items(
        design(RISING | {"drive.starter": "variable-speed"})
    )


def test_the_curve_for_a_motors_shaft_meets_the_catalogue():
    for power, shaft in ((11, 42), (55, 65), (315, 95)):  # in the frames 160, 250 and 355
        results = design(
            PULL | {"drive_pulley.diameter": "1 m", "motor": {"power": f"{power} kW", "speed": "1475 rpm"}}
        )
        assert results["motor.shaft_diameter"] == approx(shaft, rel=0.08)


@pytest.mark.parametrize(("slack", "force"), [(200, 400), (400, 500)])
def test_in_a_jam_the_drive_pulls_until_the_belt_slips_or_the_motor_stalls(slack, force):
    # The counterweight at the tail holds the 30 kp of the return strand more than the slack side has.
    results = design(LEVEL | {"take_up.tension": f"{(slack + 30) * G} N"})
    assert kp(results, "drive_pulley.jam_tension", "drive_pulley.jam_force") == approx([slack, force])
    assert kp(results, "drive_pulley.peak_load") >= 2 * slack + force + 500 - 1e-6


def test_a_converter_for_more_than_the_usual_voltage_is_an_open_item():
    brief = INCLINE | {"drive.starter": "variable-speed"}
    small, large = (design(brief | {"motor.power": f"{power} kW"}) for power in (55, 400))
    assert [small["starting.voltage"], large["starting.voltage"]] == [400, 690]
    assert ["starting.voltage" in str(each.open_items) for each in (small, large)] == [False, True]


def test_backstops_share_the_load_only_if_all_are_within_gear_units():
    brief = plain(2500, 1600, 400, 60) | RIGID | {"drives": [{"position": "head", "motors": 2}, {"position": "head"}]}
    brief |= {"drives.2.gear_unit.mounting": "foot"}
    within, mixed = design(brief), design(brief | {"drives.2.backstop.shaft": "pulley"})
    assert within["drives.2.backstop.shaft"] == "gear-unit" and "backstop.sharing" not in mixed
    assert si(within, "backstop.slip_torque") == approx(1.5 * si(within, "backstop.torque") / 2)
    assert si(mixed, "backstop.torque") == approx(si(within, "backstop.torque") / si(within, "drives.1.rated_fraction"))


def test_a_belt_that_drives_its_fluid_coupling_runs_ahead_of_the_motor():
    results = design(FALLING | NO_FLOOD | {"drive.starter": "fluid-coupling", "starting.slip": "4 %"})
    assert results["belt.actual_speed"] == approx(2 / 0.96)


def test_a_method_with_no_starter_has_no_slip():
    assert "starting.slip" not in design(PULL | {"drive_pulley.diameter": "400 mm", "drive.starter": "fluid-coupling"})


def test_a_backstop_named_within_a_gear_unit_needs_its_torque():
    with pytest.raises(InputError, match=r"^backstop\.model: .*give backstop\.torque"):
        design(INCLINE | {"backstop.model": "Suma 3MA", "backstop.shaft": "gear-unit"})


def test_a_flood_counts_for_a_backstops_rating_but_not_for_the_fatigue_of_its_seat():
    results = design(RISING | {"backstop.shaft": "pulley"})
    # The weight of 1,000 or 3,000 kp, less half of the low friction.
    assert kp(results, "backstop.force", "drive_pulley.far_end_torque") == approx([3000 - 92.5, (1000 - 42.5) / 4])


def test_a_torque_limiter_lets_a_smaller_gear_unit_be_chosen():
    brief = SALT | RIGID | {"drive.starter": "variable-speed"}
    assert design(brief | {"drive.stall_torque": "500 N*m"})["gear_unit.torque"] < design(brief)["gear_unit.torque"]


def test_a_starters_rating_is_the_motors_power_over_the_sites_factor():
    site = {"duty.altitude": "2000 m", "duty.temperature": "50 °C"}
    needed = 2000 * G * 2 / 0.81
    assert si(design(RISING | site), "starting.required_power") == approx(needed)
    assert si(design(RISING | site | {"starting.time": "30 s"}), "starting.site_power") == approx(needed)
    assert si(design(RISING | site | {"drive.starter": "variable-speed"}), "starting.required_power") == approx(needed)
