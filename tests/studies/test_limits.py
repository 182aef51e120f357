"""The ladder of limits, confirmed step by step with `check`; and why alternatives lose."""

import json

import pytest

from support.briefs import RIGID, SALT_YAML, plain
from support.kinds import KINDS, PATHS, seeded
from support.printed import words_of


def explored(cli, folder, *options):
    printed = cli("explore", folder, "--json", *options)[1]
    return json.JSONDecoder().raw_decode(printed[printed.index("{") :])[0]


def failing(cli, folder, *settings):
    printed = cli("check", folder, "--json", *(f"--set={each}" for each in settings))[1]
    return {check["name"] for check in json.JSONDecoder().raw_decode(printed)[0]["checks"] if not check["passed"]}


def confirm(cli, folder, *settings):
    """Each step passes just below its load and fails just above it, and its remedy lifts it and fails nothing else."""
    found = explored(cli, folder, "--vary", "duty.hours_per_day=16", *(f"--set={each}" for each in settings))

    def at(load, share, *more):
        return failing(
            cli, folder, *settings, *found["held"], f"duty.capacity={share * load['value']} {load['unit']}", *more
        )

    steps = [step for step in found["limits"] if step["capacity"]["value"]]
    for step in steps:
        load, check = step["capacity"], step["check"]
        assert check not in at(load, 0.998) and check in at(load, 1.003), step
        if step["remedy"]:
            assert check not in at(load, 1.003, *step["set"]), step
            assert at(step["sized_for"], 1, *step["set"]) <= at(step["sized_for"], 1) - {check}, step
    assert [step["capacity"]["value"] for step in steps] == sorted(step["capacity"]["value"] for step in steps)
    return steps


@pytest.mark.parametrize("dynamics", ["no", pytest.param("auto", marks=pytest.mark.audit)])
def test_each_step_of_an_existing_conveyor(cli, project, dynamics):
    steps = confirm(cli, project("upgrade"), f"study.dynamics={dynamics}")
    assert len(steps) > 7 and all(step["remedy"] for step in steps)
    motor = next(step for step in steps if step["check"] == "motor.power")
    assert motor["capacity"]["value"] < 520 and "motor.power=37 kW" in motor["set"]
    assert (motor["cost"], motor["all_priced"]) == (37 * 260, True)


def test_the_motors_limit_is_where_its_power_is_taken(cli, project):
    brief = "method: given-pull\nexisting: yes\nresistance: {effective_pull: 2 kN}\nbelt: {speed: 1.5 m/s}\n"
    brief += "drive_pulley: {diameter: 400 mm}\nmotor: {power: 4 kW}\ndrive: {efficiency: 0.9}\n"
    first = explored(cli, project(files={"parameters.yaml": brief}), "--vary", "duty.hours_per_day=16")["limits"][0]
    assert first["check"] == "motor.power"
    assert first["capacity"] == {"value": pytest.approx(4000 * 0.9 / 1.5, rel=0.002), "unit": "N"}


def released(cli, project, brief):
    folder = project(files={"parameters.yaml": json.dumps(brief)})
    assert cli("release", folder, "--note", "Ordered", "--allow-failing")[0] in (0, 1)
    return folder


def test_each_step_of_a_machine_on_order(cli, project, no_kernel, no_pages):
    steps = confirm(cli, released(cli, project, plain(600, 1600, 120, 18) | RIGID), "as_built=A")
    assert {"motor.power", "belt.capacity", "tension.slip"} <= {step["check"] for step in steps if step["remedy"]}


@pytest.mark.audit
@pytest.mark.parametrize("kind", [each for each in KINDS | PATHS if "duty.capacity" in seeded(each, 2)])
def test_each_step_of_every_kind(cli, project, no_kernel, no_pages, kind):
    assert confirm(cli, released(cli, project, seeded(kind, 2)), "as_built=A")


def test_l2_a_frame_that_is_made_to_todays_load_is_no_limit(cli, project):
    folder = project(files={"parameters.yaml": SALT_YAML + "idlers: {trough_angle: 35 deg}\n"})
    steps = confirm(cli, folder, "study.dynamics=no")
    assert steps[0]["capacity"]["value"] > 452 and "idlers.transom" not in {step["check"] for step in steps}
    assert explored(cli, folder, "--vary", "belt.width=1 m")["headroom"]["value"] > 452


def test_l3_where_no_design_passes_the_check_is_named(cli, project):
    folder = project(files={"parameters.yaml": SALT_YAML + "tail_pulley: {shaft_diameter: 30 mm}\n"})
    status, printed = cli("explore", folder, "--vary", "belt.speed=1.25;1.6 m/s")
    assert status == 1 and "0 of 2 designs pass" in printed and "Shaft (return pulley) (2)" in printed
    found = explored(cli, folder, "--vary", "belt.speed=1.25;1.6 m/s")
    assert {"check": "tail_pulley.shaft", "count": 2} in found["failing"]
    assert any(step["check"] == "tail_pulley.shaft" and step["remedy"] for step in found["limits"])


def test_the_dossier_of_an_existing_conveyor_has_the_chapter(cli, project):
    folder = project("upgrade")
    cli("build", folder, "--format", "html", "--set", "study.dynamics=no")
    page = words_of((folder / "build/dossier.html").read_text("utf-8"))
    assert "Limits of the machine" in page and "Rated power of the motor: from 30 kW to 37 kW 9620" in page
