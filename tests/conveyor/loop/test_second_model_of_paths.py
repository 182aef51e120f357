"""Trippers, reversing belts, stackers, winches and return stations, held to the stepped belt in each mode."""

from functools import cache

import numpy as np
import pytest

from beltcalc import design
from support.briefs import failing_beside_curves
from support.kinds import PATHS, seeded
from support.stepped_belt import DRIVE, STANDING, Belt, G, Motion, Parts, Trial

# These three are as in test_second_model.py, and are shares of the peak tension or of a time.
NUMERICAL, WIDER, SETTLING = 1e-3, 0.03, 0.07
EXACT = 1e-5  # for steady running
QUICK, SEEDS = 4, 40  # of each kind


def disagreement(reason):
    return pytest.mark.xfail(reason=reason, strict=True, raises=AssertionError)


def designs(having=None, known=None):
    """Those whose briefs have one of some names, or all. `known` says why the product and the model differ at some."""
    found = []
    for kind in PATHS:
        for seed in range(SEEDS):
            if having and not having & seeded(kind, seed).keys():
                continue
            marks = [pytest.mark.sweep if seed < QUICK else pytest.mark.audit]
            if reason := (known or {}).get((kind, seed)):
                marks.append(disagreement(reason))
            found.append(pytest.param(kind, seed, marks=marks))
    return pytest.mark.parametrize(("kind", "seed"), found)


@cache
def results_of(kind, seed):
    results = design(seeded(kind, seed))
    assert not failing_beside_curves(results)
    return results


class Modes:
    """A design's trials, one for each mode."""

    def __init__(self, results, **options):
        self.parts = parts = Parts(results)
        self.trials = [Trial(results, mode=mode, **options) for mode in parts.modes()]
        self.peak = parts["starting.peak_tension"]
        # The product has no leg between a return drive and a take-up beside it, for half of the take-up's pulleys.
        turning = parts.pulleys("bend_pulley", "take_up_pulley") / 2 * ("take_up.side" in parts.values)
        acceleration = max(trial.greatest_acceleration for trial in self.trials)
        self.tolerance = NUMERICAL * self.peak + turning * acceleration
        # The model's numbered points lie before the pulleys along the return run, and the product's among them.
        between = parts.pulleys("further_pulley", *("bend_pulley", "take_up_pulley") * ("take_up.at" in parts.values))
        turns = parts.get("turn_pulley.mass") * any(each.position == "return" for each in parts.drives())
        self.unplaced = (between / 2 + turns) * acceleration

    def printed(self, name, stem=""):
        """The product's value at each point."""
        count = len(self.trials[0].belt.points)
        assert f"{stem}tension.point{count + 1}.{name}" not in self.parts.values
        return np.array([self.parts[f"{stem}tension.point{number + 1}.{name}"] for number in range(count)])

    def envelope(self, standing):
        least, greatest = zip(*(trial.envelope(standing) for trial in self.trials), strict=True)
        return np.min(least, axis=0), np.max(greatest, axis=0)

    def outside(self, standing=False):
        """The most by which a tension lies outside the product's envelope."""
        least, greatest = self.envelope(standing)
        return max((self.printed("least") - least).max(), (greatest - self.printed("greatest")).max())

    def needed_tension(self):
        return max(trial.needed_tension() for trial in self.trials)

    def is_tight_enough(self):
        return self.needed_tension() <= self.parts["take_up.tension"] + self.tolerance

    def runs_away(self):
        return max(trial.worst()["runaway"][0] for trial in self.trials) > 1 + NUMERICAL

    def slowest_stop(self):
        stops = [(trial.stopping, trial.slowest_stop) for trial in self.trials]
        return max((stop.duration[case], stop.travel[case]) for stop, case in stops)


@cache
def modes_of(kind, seed):
    return Modes(results_of(kind, seed))


@pytest.mark.audit
def test_the_seeds_have_each_mode_take_up_and_method():
    every = [Parts(results_of(kind, seed)) for kind in PATHS for seed in range(SEEDS)]
    for mode in ("reversed", "lowered", "tripper_start"):
        assert len({parts["method"] for parts in every if mode in parts.modes()}) == 4
    for mode in ("reversed", "tripper_start"):
        assert sum(mode in parts.modes() and parts["drive.take_up"] == "winch" for parts in every) >= 5
        assert sum(mode in parts.modes() and parts.drives()[-1].position == "return" for parts in every) >= 3


@designs()
def test_each_printed_case_runs_with_its_pull_and_its_tensions(kind, seed):
    results, modes = results_of(kind, seed), modes_of(kind, seed)
    parts, exact = modes.parts, EXACT * modes.peak
    # The method prints its cases at the design speed. Some are worked again at the actual one, and a flood only there.
    twins = {name: name.removeprefix("actual_").removeprefix("full.") for name in parts.values}
    nominal = {name: parts[twin] for name, twin in twins.items() if twin in parts.values}
    nominal["belt.actual_speed"] = parts["belt.speed"]
    for mode in parts.modes():
        walked = 0
        for at_design_speed in (True, False):
            belt = Belt(results, mode=mode, changes=nominal if at_design_speed else None)
            running = Motion(belt).then(1e9, 1e9, -1e9).settle(belt.speed).settle(belt.speed)
            _moved, force = running.step(0.1, belt.speed)
            for name, case in belt.named_cases().items():
                row, stem = belt.cases.index(case), belt.stem(name, actual=not at_design_speed and not case.flooded)
                if f"{stem}resistance.effective_pull" not in parts.values or (case.flooded and at_design_speed):
                    continue
                assert force[row, DRIVE] == pytest.approx(parts[f"{stem}resistance.effective_pull"], abs=exact), stem
                if f"{stem}tension.point1.offset" in parts.values and len(set(belt.shares)) == 1:
                    tensions = running.tension[row, belt.points]
                    assert tensions - tensions[0] == pytest.approx(modes.printed("offset", stem), abs=exact), stem
                walked += 1
        assert walked >= 4, mode


@designs()
def test_each_point_has_its_greatest_running_tension(kind, seed):
    modes = modes_of(kind, seed)
    running = [trial.running.greatest[~trial.belt.flooded][:, trial.belt.points] for trial in modes.trials]
    assert np.vstack(running).max(axis=0) == pytest.approx(modes.printed("running"), abs=NUMERICAL * modes.peak)


@designs()
def test_no_tension_of_the_moving_belt_lies_outside_the_envelope(kind, seed):
    modes = modes_of(kind, seed)
    assert modes.outside() <= modes.tolerance + modes.unplaced


@designs(known={("stations", 11): "The empty belt settles 11.5 % of the peak below the envelope at its tail."})
def test_a_standing_belt_settles_near_the_envelope(kind, seed):
    modes = modes_of(kind, seed)
    assert modes.outside(standing=True) <= SETTLING * modes.peak + modes.unplaced


@designs()
def test_the_peak_tension_is_reached(kind, seed):
    modes = modes_of(kind, seed)
    assert modes.envelope(standing=True)[1].max() >= (1 - WIDER) * modes.peak


@designs()
def test_the_take_up_has_the_tension_that_keeps_off_slack_and_slip(kind, seed):
    modes = modes_of(kind, seed)
    values = modes.parts.values
    assert modes.is_tight_enough()
    worst = max((name for name in values if name.startswith("worst.") and name.endswith(".need")), key=values.get)
    # A standing belt's friction is indeterminate, and the product takes it the worse way. Any other need must be met.
    if worst == "worst.sag_carry.need" or worst.replace(".need", ".acceleration") in values:
        spare = 0.0
        if worst.replace(".need", ".eased") in values:
            # Where the closer idlers end, the product does not count on the tension that the feed's resistances add.
            spare = max(trial.belt.friction[:, trial.belt.first_carrying - 1].max() for trial in modes.trials)
        assert modes.needed_tension() >= values[worst] - spare - modes.tolerance - modes.unplaced


@designs()
def test_the_longest_start_and_the_slowest_stop_take_as_long(kind, seed):
    modes = modes_of(kind, seed)
    found = (max(trial.starting_time for trial in modes.trials), *modes.slowest_stop())
    printed = [modes.parts[name] for name in ("starting.time", "stopping.time", "stopping.distance")]
    assert found == pytest.approx(printed, rel=NUMERICAL)


@designs()
def test_the_brake_and_the_backstop_hold_every_load(kind, seed):
    modes = modes_of(kind, seed)
    parts = modes.parts
    assert not modes.runs_away()
    for trial in modes.trials:
        share, state, case = trial.worst()["slip"]
        assert state not in STANDING or share <= 1 + NUMERICAL, case
    weights = np.concatenate([trial.belt.weight.sum(axis=1) for trial in modes.trials])
    frictions = np.concatenate([trial.belt.friction.sum(axis=1) for trial in modes.trials])
    uphill = -weights[np.argmin(weights + frictions / 2)]
    for name, weight in (("backstop.uphill_weight", uphill), ("brake.held_weight", weights.max())):
        if parts.get(name) > 0:
            assert weight == pytest.approx(parts[name], abs=EXACT * modes.peak), name
    if parts.get("drive.reversible"):
        assert not any(drive.backstop for drive in parts.drives())


@designs(having={"tripper.end", "route.min_slope"})
def test_the_middle_of_a_travel_needs_no_more_than_its_ends(kind, seed):
    modes = modes_of(kind, seed)
    parts = modes.parts
    if kind == "stacker":
        middle = {"route.min_slope": (parts["route.min_slope"] + parts["route.slope"]) / 2}
    else:
        middle = {"tripper.start": np.mean(parts.tripper_places())}
    between = Modes(results_of(kind, seed), changes=middle)
    assert between.is_tight_enough() and not between.runs_away()
    assert between.envelope(standing=False)[1].max() <= modes.peak + modes.tolerance


@pytest.mark.parametrize(
    ("kind", "seed", "name", "factor"),
    [
        ("tripper", 1, "tripper.lift", 1.1),
        ("tripper", 2, "resistance.tripper", 1.2),
        ("stacker", 13, "route.min_slope", 1.2),
        ("stations", 2, "drive.at", 0.8),
        ("stations", 14, "take_up.at", 1.2),
    ],
)
def test_the_model_catches_a_wrong_figure(kind, seed, name, factor):
    built = modes_of(kind, seed)
    tampered = Modes(results_of(kind, seed), changes={name: factor * built.parts[name]})
    assert built.outside() <= built.tolerance + built.unplaced < tampered.outside()


def test_the_model_catches_a_winch_that_is_taken_for_a_counterweight():
    built = modes_of("winch", 9)
    weight = 2 * built.parts["take_up.tension"] / G - built.parts.pulleys("take_up_pulley")
    hung = Modes(results_of("winch", 9), changes={"drive.take_up": "gravity", "take_up.counterweight": weight})
    assert abs(hung.needed_tension() - built.needed_tension()) > 0.1 * built.needed_tension()


def test_the_model_catches_a_reversing_incline_without_its_brake():
    assert Modes(results_of("combined", 0), changes={"brake.torque": 0}).runs_away()


def test_a_take_up_between_its_bend_pulleys_is_tight_enough():
    assert Modes(results_of("winch", 19)).is_tight_enough()


@pytest.mark.parametrize(
    ("kind", "seed"),
    [("stations", 1), ("stations", 6), ("combined", 8)],
)
def test_a_take_up_beside_a_drive_that_always_pulls_is_on_its_slack_side(kind, seed):
    for trial in modes_of(kind, seed).trials:
        belt = trial.belt
        assert ((belt.friction - belt.weight).sum(axis=1) > 0).all()
        assert belt.take_up > belt.driven[-1]
