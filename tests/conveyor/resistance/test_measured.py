"""The friction factor from measured powers, which are worked out here from the sources' formulas."""

import math
import random

import pytest

from beltcalc import InputError, design
from support.briefs import BULK_METHODS, RIGID, open_items, seeds

G, LB_FT, LBF = 9.81, 1.48816, 4.44822
BRIEF = RIGID | {
    "existing": True, "duty.capacity": "500 t/h", "material.density": "1500 kg/m^3", "material.max_slope": "18 deg",
    "route.length": "200 m", "belt.width": "800 mm", "belt.speed": "2 m/s", "belt.line_mass": "10 kg/m",
    "idlers.carry_line_mass": "12 kg/m", "idlers.return_line_mass": "4 kg/m", "idlers.carry_pitch": "1.2192 m",
    "drive.efficiency": 0.9, "motor.efficiency": 0.92, "loading.skirt_length": "0 m", "cleaners.count": 0,
}  # fmt: skip
ISO = {"resistance.itemise": False}


def electrical(pull, speed=2):
    return pull * speed / (0.9 * 0.92) if pull > 0 else pull * speed * 0.9 * 0.92


def iso_pull(f, flow, lift, speed=2):
    """C is 1.45 for 200 m."""
    load = flow / 3.6 / speed
    return 1.45 * f * 200 * G * (16 + (20 + load) * math.cos(math.asin(lift / 200))) + load * G * lift


def measured(pull, *flows):
    return {"measurements": [{"capacity": f"{q} t/h", "power": f"{electrical(pull(q)):.0f} W"} for q in flows]}


def test_one_measurement_worked_on_paper():
    # 360 t/h at 2 m/s is 50 kg/m. On the level, 1.45 x 0.025 x 200 x 9.81 x (16 + 20 + 50) = 6116.5 N.
    # At 2 m/s that is 12.233 kW at the pulley, and 12.233 / 0.9 / 0.92 = 14.77 kW from the mains.
    results = design(BRIEF | ISO | {"measurements": [{"capacity": "360 t/h", "power": "14.77 kW"}]})
    assert results["resistance.friction"] == pytest.approx(0.025, rel=0.001)
    assert results["power.required"] == pytest.approx(iso_pull(0.025, 500, 0) * 2 / 0.9 / 1000, rel=0.002)


@pytest.mark.parametrize(("f", "lift"), [(0.017, 0), (0.024, 30), (0.029, -8), (0.022, -40)])
def test_iso_5048_rising_falling_and_generating(f, lift):
    powers = measured(lambda flow: iso_pull(f, flow, lift), 0, 200, 450)
    results = design(BRIEF | ISO | {"route.lift": f"{lift} m"} | powers)
    assert results["resistance.friction"] == pytest.approx(f, rel=0.002)
    assert results["measurements.3.fitted_power"] == pytest.approx(results["measurements.3.power"], rel=0.002)
    assert [name for _kind, name in open_items(results) if name.startswith("measurements")] == ["measurements.1.speed"]


def test_scattered_readings_give_the_factor_within_2_percent():
    errors = {0: 1.03, 150: 0.97, 300: 1.02, 450: 0.99}
    results = design(BRIEF | ISO | measured(lambda flow: errors[flow] * iso_pull(0.023, flow, 0), *errors))
    assert results["resistance.friction"] == pytest.approx(0.023, rel=0.02)


def test_cema_finds_its_flexure_factor():
    def pull(flow):
        belt, load, feet = 10 / LB_FT, flow / 7.2 / LB_FT, 200 / 0.3048
        main = feet * (0.00068 * (belt + load) + 1.8 / 4 + 0.027 * belt + 0.015 * belt) + load * feet * 0.027
        return main * LBF + 2000 + flow / 3.6 * 2

    given = {"method": "cema", "idlers.drag": "1.8 lbf", "resistance.pulleys": "2 kN"}
    results = design(BRIEF | given | measured(pull, 0, 400))
    assert results["resistance.flexure_factor"] == pytest.approx(0.027, rel=0.005)


def test_a_cold_design_adds_its_allowance_to_what_was_measured():
    def pull(flow):
        return 200 * 1.5 * 0.021 * G * (36 + flow / 7.2)

    brief = BRIEF | {"method": "rulmeca", "resistance.length_factor": 1.5} | measured(pull, 100, 400)
    warm, cold = design(brief), design(brief | {"duty.temperature": "-20 °C"})
    assert warm["resistance.friction"] == pytest.approx(0.021, rel=0.002) == cold["resistance.friction"]
    assert cold["resistance.effective_pull"] > 1.1 * warm["resistance.effective_pull"]


def test_a_measurement_keeps_its_own_speed_when_the_belt_is_to_run_faster():
    reading = {"capacity": "360 t/h", "power": "14.77 kW", "speed": "2 m/s"}
    results = design(BRIEF | ISO | {"belt.speed": "2.5 m/s", "measurements": [reading]})
    assert results["resistance.friction"] == pytest.approx(0.025, rel=0.001)


@pytest.mark.parametrize("seed", seeds(8, 4))
def test_the_power_of_a_design_gives_its_friction_back(seed):
    chance, method = random.Random(seed), BULK_METHODS[seed % 4]
    name = {"cema": "flexure_factor", "csn263102": "basic_friction"}.get(method, "friction")
    f, route = chance.uniform(0.017, 0.03), {"route.length": f"{chance.choice([30, 90, 400])} m"}
    brief = BRIEF | route | {"method": method, "route.slope": f"{chance.uniform(0, 8):.1f} deg", "cleaners.count": 2}
    brief |= {"drive.starter": "soft-starter"}
    known = design(brief | {f"resistance.{name}": f})
    reading = {"capacity": "500 t/h", "power": f"{known['power.required'] / 0.92} kW"}
    assert design(brief | {"measurements": [reading]})[f"resistance.{name}"] == pytest.approx(f, rel=0.005)


@pytest.mark.parametrize(("f", "low"), [(0.045, 0.012), (0.009, 0.009)])
def test_an_implausible_factor_is_an_open_item_and_never_raises_the_low_friction(f, low):
    results = design(BRIEF | ISO | measured(lambda flow: iso_pull(f, flow, 0), 300))
    assert ("out-of-range", "measurements") in open_items(results)
    assert results["empty_low.resistance.friction"] == pytest.approx(low, rel=0.002)


def test_readings_that_disagree_are_said_to():
    readings = [{"capacity": "100 t/h", "power": "16 kW"}, {"capacity": "400 t/h", "power": "12 kW"}]
    assert ("advice", "measurements.1.power") in open_items(design(BRIEF | ISO | {"measurements": readings}))


def test_a_given_factor_below_the_measured_one_is_less_safe():
    results = design(BRIEF | ISO | {"resistance.friction": 0.02} | measured(lambda q: iso_pull(0.028, q, 0), 300))
    assert results["resistance.friction"] == 0.02 and ("less-safe", "resistance.friction") in open_items(results)


@pytest.mark.parametrize(
    ("reading", "said"),
    [
        ({"capacity": "400 t/h", "power": "20 kW"}, "measurements.1.power: the powers give a friction factor of -"),
        ({"capacity": "400 t/h"}, "measurements.1.power: missing"),
    ],
)
def test_less_power_than_the_lift_takes_is_refused(reading, said):
    with pytest.raises(InputError, match=said):
        design(BRIEF | {"route.lift": "30 m", "measurements": [reading]})
