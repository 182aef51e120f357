"""Backstops, brakes and fluid couplings from the makers' tables, on the conveyor of round numbers."""

import pytest
from pytest import approx

from beltcalc import design
from support.briefs import designation, failing, open_items, parts, plain
from support.round_conveyor import FALLING, NO_FLOOD, RISING, G, at_pulley, motor_of

FLUID = RISING | {"drive.starter": "fluid-coupling"}


def test_p4_a_small_conveyor_starts_direct_on_line():
    results = design(plain(20, 1600, 30, 5))
    assert results["motor.power"] <= 1.1 and results["drive.starter"] == "direct" and "starter" not in parts(results)


# The stall asks 2.5 × 20 / 1.5 of the motor's torque, which is 4.0875 N·m for each kp. The load asks for 3500 N·m.
@pytest.mark.parametrize(
    ("motor", "model", "torque"),
    [(1990, "Suma 6MA", 8135), (1995, "Suma 12MA", 16_270), (5970, "Suma 18MA", 24_405), (6000, None, 24_525)],
)
def test_the_backstop_is_the_smallest_that_holds_the_stalled_motor(motor, model, torque):
    results = design(RISING | NO_FLOOD | {"motor.power": motor_of(motor)})
    assert designation(results, "backstop") == model
    assert results["backstop.torque"] == approx(torque)
    assert (("to-be-sourced", "backstop") in open_items(results)) == (model is None)


def test_a_small_conveyor_gets_no_backstop_that_is_out_of_proportion():
    results = design(plain(20, 1600, 10, 2))
    assert results["backstop.torque"] < 4067 / 5 and parts(results)["backstop"]["status"] == "to-be-sourced"


@pytest.mark.parametrize(
    ("kiloponds", "shaft", "setting", "model"),
    [
        (2200, "pulley", 550, "K-EMDB 600"),  # 5396 N·m
        (2220, "motor", 22.2, "K-EMDB 250"),  # 555 kp·m × 0.8 / 20 is 218 N·m
        (4000, "motor", 40, "K-EMDB 300"),
        (4100, "pulley", 1025, None),  # more than twice the gear unit's 500 kp·m
    ],
)
def test_a_brake_too_large_for_the_pulley_goes_on_the_motor_if_the_gear_unit_stands_it(
    kiloponds, shaft, setting, model
):
    gears = {"gear_unit.torque": at_pulley(2000)}
    results = design(FALLING | NO_FLOOD | gears | {"brake.torque": at_pulley(kiloponds)})
    assert [results["brake.shaft"], results["brake.setting"]] == [shaft, approx(setting * G)]
    assert designation(results, "brake") == model
    assert (("not-checked", "brake.heat") in open_items(results)) == (model is not None)


# 1170 kp at 2 m/s, over 0.8, is 28.7 kW. The table is read at the listed speed below the motor's.
@pytest.mark.parametrize(
    ("speed", "model", "power"), [(1450, "Elecon 370", 42), (1440, "Elecon 420", 40), (1760, "Elecon 320", 38)]
)
def test_the_fluid_coupling_is_the_smallest_that_passes_the_power_at_the_motors_speed(speed, model, power):
    results = design(FLUID | {"motor.speed": f"{speed} rpm", "gear_unit.ratio": speed / 76.394})
    assert [results["starting.fluid_coupling"], results["starting.fluid_coupling_power"]] == [model, power]


ON_MOTOR = FALLING | {"brake.shaft": "motor", "gear_unit.torque": at_pulley(2410)}  # 472 N·m there
ON_PULLEY = FALLING | NO_FLOOD | {"brake.shaft": "pulley", "brake.torque": at_pulley(2000)}  # 4905 N·m


@pytest.mark.parametrize(
    ("brief", "name", "enough", "too_small", "check"),
    [
        (RISING, "backstop.model", "Suma 12MA", "Suma 6MA", "backstop.torque"),
        (ON_MOTOR, "brake.model", "K-EMDB 300", "K-EMDB 250", "brake.rating"),
        (ON_MOTOR, "brake.rated_torque", "475 N*m", "470 N*m", "brake.rating"),
        (ON_MOTOR, "gear_unit.torque", at_pulley(2410), at_pulley(2400), "gear_unit.braking"),
        (ON_PULLEY, "brake.model", "K-EMDB 600", "K-EMDB 500", "brake.rating"),
        (FLUID, "starting.fluid_coupling", "Elecon 370", "Elecon 320", "starting.fluid_coupling"),
        (FLUID, "starting.fluid_coupling_power", "29 kW", "28 kW", "starting.fluid_coupling"),
    ],
)
def test_a_given_part_that_is_too_small_fails(brief, name, enough, too_small, check):
    assert failing(design(brief | {name: too_small})) - failing(design(brief | {name: enough})) == {check}


@pytest.mark.parametrize(("share", "is_open"), [(0.99, False), (1.01, True)])
def test_a_gear_unit_to_be_sourced_is_asked_to_stand_a_brake_above_its_rating(share, is_open):
    brief = FALLING | NO_FLOOD | {"brake.shaft": "motor", "gear_unit.ratio": 19.37, "gear_unit.service_factor": 3}
    required = design(brief)["gear_unit.required_torque"]
    results = design(brief | {"brake.torque": f"{share * required} N*m"})
    assert designation(results, "gear_unit") is None and results["gear_unit.required_torque"] == approx(required)
    assert (("advice", "gear_unit.braking") in open_items(results)) == is_open
