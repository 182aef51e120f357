"""The loads on the structure, read from `loads.csv` and held to statics."""

import cmath
import csv
import io
import math
import re
from functools import cache

import pytest

from beltcalc import design
from beltcalc.dossier.writers.spreadsheets import loads_csv
from support.briefs import LIGHT, RIGID, SALT
from support.kinds import KINDS, PATHS, seeded
from support.printed import html_of, words_of

G = 9.81
FAMILIES = {
    "snub": "snub_pulley", "bend": "bend_pulley", "take-up": "take_up_pulley", "turning": "turn_pulley",
    "further bend": "further_pulley", "tripper's top": "tripper_pulley", "tripper's lower": "tripper_pulley",
}  # fmt: skip
BULK = [kind for kind in KINDS | PATHS if kind not in ("light", "light bulk", "pull", "reducer", "elastic")]
FEEDS = {"duty.capacity": "300 t/h", "feeds.1.at": "70 m", "feeds.1.capacity": "200 t/h", "route.length": "150 m"}
LONG = SALT | RIGID | {"route.length": "200 m", "route.lift": "12 m"}
ARRANGEMENTS = {
    "snub": LONG | {"drive.wrap": "220 deg"},
    "short wrap": SALT | {"drive.wrap": "165 deg"},
    "tail drive on screws": SALT | {"drive.position": "tail", "drive.wrap": "200 deg", "route.lift": "3 m"},
    "both ends": LONG | {"drives.1.position": "head", "drives.2.position": "tail", "drives.2.wrap": "210 deg"},
    "weight at the tail": LONG | {"take_up.position": "tail"},
    "weight at the head": LONG | {"drive.position": "tail", "take_up.position": "head"},
    "two motors on feet": LONG | {"drives.1.motors": 2, "gear_unit.mounting": "foot"},
    "return drive on screws": SALT | {"drive.at": "20 m"},
    "carrying pulley": LONG | {"pulleys.1.strand": "carry", "pulleys.1.at": "90 m", "pulleys.1.wrap": "10 deg"},
    "flat tripper": LONG | {"tripper.start": "120 m", "tripper.lift": "0 m"},
    "feeds": SALT | RIGID | FEEDS | {"route.lift": "9 m"},
}


def read(results):
    """By case and state, each support's place and force, as x + iz in metres and newtons."""
    found = {}
    for row in csv.DictReader(io.StringIO(loads_csv(results.to_dict()).decode())):
        own = found.setdefault((row["case"], row["state"]), {})
        assert row["support"] not in own
        place, force = (complex(float(row[x]), float(row[z])) for x, z in (("x [m]", "z [m]"), ("Fx [kN]", "Fz [kN]")))
        own[row["support"]] = place, 1000 * force
    return found


def sections_of(results, mode):
    """The length, the direction and the share of the flow of each."""
    for stem in ("route.parts.{}.", "route.sections.{}.", "route."):
        if stems := [each for each in dict.fromkeys(map(stem.format, range(1, 200))) if each + "length" in results]:
            break
    for stem in stems:
        length, share = results[stem + "length"], results.values.get(stem + "load_share", {"value": 1})["value"]
        slope = (
            math.radians(results["route.min_slope"])
            if "lowered" in mode
            else math.asin(results[stem + "lift"] / length)
        )
        yield length, cmath.exp(1j * slope), share


def weighed(results, *names):
    """The mass of all of these parts, by the list of components."""
    parts = (part for part in results.components if part["name"] in names and "mass" in part)
    return sum(part["quantity"] * results[part["mass"]["var"]] for part in parts)


def mass_on(results, support):
    """Of a pulley with its bearings, a drive or a counterweight."""
    counts = {part["name"]: part["quantity"] for part in results.components}
    if support == "counterweight":
        return results["take_up.counterweight"]
    if match := re.fullmatch(r"drive( \d)?, (on the shaft|base at the shaft)", support):
        own = f"drives.{match[1].strip()}." if match[1] else ""
        mass = weighed(results, *(own + each for each in ("starter", "coupling", "backstop")))
        hung = match[2] == "on the shaft"
        return mass + (
            counts[own + "motor"] * results[own + "gear_unit.hung_mass"] if hung else weighed(results, own + "motor")
        )
    if support.startswith("idlers") or not (match := re.fullmatch(r"(.*) pulley( \d+)?", support)):
        return 0
    name = FAMILIES.get(match[1], "head_pulley" if match[1] == "head" and "head_pulley" in counts else "tail_pulley")
    if match[1] == "drive":
        name = f"drives.{match[2].strip()}.pulley" if match[2] else "drive_pulley"
    if name == "take_up_pulley" and "take_up.counterweight" in results:
        return results["take_up_pulley.mass"]
    return (
        weighed(results, name, *(f"{name}.{each}" for each in ("bearing", "housing", "locking_assembly")))
        / counts[name]
    )


def weights(results, case, supports):
    """Each mass with its x. The carrying run lies on the route; all else is where the file has its support."""
    mode, _dot, kind = case.rpartition(".")
    load = {
        "empty": 0,
        "full": results["actual_full." * ("actual_full.belt.speed" in results) + "material.line_mass"],
        "flooded": results["material.flooded_line_mass"],
    }[kind]
    reach = math.inf
    if "tripper.start" in results:
        reach = results["tripper.end" if "tripper.end" in results and mode != "tripper_start" else "tripper.start"]
    whole, belt = results["route.length"], results["belt.line_mass"]
    upper = (weighed(results, "carry_roller") or whole * results["idlers.carry_line_mass"]) + weighed(
        results, "transom"
    )
    lower = (weighed(results, "return_roller") or whole * results["idlers.return_line_mass"]) + weighed(
        results, "bracket"
    )
    below = [place for name, (place, _force) in supports.items() if name.startswith("return idlers")][::-1]
    corner, along = 0j, 0
    for (length, heading, share), under in zip(sections_of(results, mode), below, strict=True):
        middle = corner + heading * length / 2
        carried = load * (share if kind == "full" else 1) * (along + length / 2 < reach)
        assert abs(under - middle) < 6 * results["drive_pulley.diameter"] / 1000
        yield (belt + carried + upper / whole) * length, middle.real
        yield (belt + lower / whole) * length, under.real
        corner, along = corner + heading * length, along + length
    yield from ((mass_on(results, name), place.real) for name, (place, _force) in supports.items())
    if load and "hopper.run_load" in results:
        yield results["hopper.run_load"] / G, supports["idlers under the hopper"][0].real


def assert_balanced(results):
    """Within what the file's rounding to newtons and millimetres can explain."""
    count = 0
    for (case, state), supports in read(results).items():
        if case.rpartition(".")[2] in ("empty", "full", "flooded") and state in ("running", "held", "holding"):
            masses, count = list(weights(results, case, supports)), count + 1
            force = sum(force for _place, force in supports.values())
            assert abs(force + 1j * G * sum(mass for mass, _x in masses)) <= 0.71 * len(supports), (case, state)
            pivot = supports["drive pulley"][0]
            arms = [(place - pivot, force) for place, force in supports.values()]
            moment = sum((arm.conjugate() * force).imag for arm, force in arms)
            rounding = sum(0.5 * abs(arm) + 0.0005 * abs(force) for arm, force in arms)
            assert abs(moment + G * sum(mass * (x - pivot.real) for mass, x in masses)) <= rounding, (case, state)
    assert count >= 4


@pytest.mark.sweep
@pytest.mark.parametrize("kind", BULK)
def test_the_loads_balance_the_weights(kind):
    assert_balanced(design(seeded(kind, 0)))


@pytest.mark.sweep
@pytest.mark.parametrize("name", ARRANGEMENTS)
def test_the_loads_of_each_arrangement_balance_the_weights(name):
    assert_balanced(design(ARRANGEMENTS[name]))


@pytest.mark.audit
@pytest.mark.parametrize("kind", BULK)
def test_the_loads_balance_the_weights_in_100_designs_of_every_path(kind):
    for seed in range(100):
        assert_balanced(design(seeded(kind, seed)))


@cache
def level():
    results = design(SALT | RIGID | {"route.length": "120 m"})
    return results, read(results)


def test_the_tail_pulley_of_a_level_belt_has_twice_the_tension_that_it_is_sized_for():
    results, loads = level()
    running = [
        each["tail pulley"][1] for (case, state), each in loads.items() if state == "running" and "flooded" not in case
    ]
    assert max(each.real for each in running) == pytest.approx(2 * results["tail_pulley.carry_tension"], abs=1)
    assert [each.imag for each in running] == pytest.approx(
        [-G * mass_on(results, "tail pulley")] * len(running), abs=1
    )


def test_the_stringers_of_a_level_belt_carry_the_load_both_runs_and_the_idlers():
    results, loads = level()
    load = 450 / 3.6 / results["belt.actual_speed"]
    idlers = weighed(results, "transom", "bracket") / 120  # the catalogue has no mass for its rollers
    idlers += results["idlers.carry_line_mass"] + results["idlers.return_line_mass"]
    found = sum(force for name, (_place, force) in loads["full", "running"].items() if "idlers," in name) / 120
    assert found.imag == pytest.approx(-G * (load + 2 * results["belt.line_mass"] + idlers), rel=1e-4)


def test_the_bend_pulleys_carry_the_counterweight_in_every_state():
    results, loads = level()
    own = G * mass_on(results, "bend pulley 1")
    for supports in loads.values():
        assert abs(supports["take-up pulley"][1] + supports["counterweight"][1]) <= 1
        tension = results["take_up.tension"]
        assert supports["bend pulley 1"][1] == pytest.approx(tension * (1 - 1j) - 1j * own, abs=1)


def test_the_drives_two_forces_are_its_torque_and_the_chute_takes_the_loads_momentum():
    results, loads = level()
    running = loads["full", "running"]
    (arm, force), shaft = running["drive, base beyond the shaft"], running["drive, base at the shaft"][0]
    torque = results["actual_full.resistance.effective_pull"] * results["drive_pulley.diameter"] / 2000
    assert (arm - shaft).real * force.imag == pytest.approx(torque, rel=1e-3)
    assert running["discharge chute"][1] == pytest.approx(450 / 3.6 * results["belt.actual_speed"], abs=1)


def test_a_concave_curve_is_pulled_up_by_both_runs():
    sections = [{"length": "100 m"}, {"length": "100 m", "slope": "10 deg"}]
    results = design({key: each for key, each in LONG.items() if "route" not in key} | {"route.sections": sections})
    # At rest and empty, the belt's tension is the counterweight's, less the belt's weight over the fall from the head.
    tension = results["take_up.tension"] - G * results["belt.line_mass"] * results["route.lift"] * (
        results["take_up.position"] == "head"
    )
    force = read(results)["empty", "held"]["curve after section 1"][1]
    assert abs(force) == pytest.approx(2 * 2 * tension * math.sin(math.radians(5)), abs=1)
    assert math.degrees(cmath.phase(force)) == pytest.approx(95, abs=0.1)


def test_in_a_stop_the_structure_takes_the_inertia_of_the_load_and_none_of_the_two_runs():
    results, loads = level()
    mass = 120 * results["actual_full.material.line_mass"]
    moving = results["starting.empty_mass"] + results["starting.drive_mass"] + mass
    slowing = results["actual_full.resistance.effective_pull"] / moving
    for case, inertia in (("full", mass * slowing), ("empty", 0)):
        assert sum(force.real for _place, force in loads[case, "coasting"].values()) == pytest.approx(inertia, abs=8)


def test_the_chapter_says_what_is_left_out_and_a_method_with_no_loop_says_that_it_has_none():
    text = words_of(html_of(level()[0]))
    assert "Belt cleaner" in text.partition("are not known, and are not included")[2].partition(".")[0]
    assert "unfactored" in text and "No dynamic analysis was made" in text
    light = design(LIGHT)
    assert "loads" not in light.to_dict() and "finds no tensions along the belt" in words_of(html_of(light))
