"""No passing design with a tripper, a winch, a return drive or two directions goes slack in the elastic model."""

from functools import cache

import numpy as np
import pytest

from beltcalc import design
from support.briefs import failing_beside_curves
from support.elastic_belt import ElasticBelt, history
from support.kinds import PATHS, seeded
from support.round_conveyor import without
from support.stepped_belt import Case, Parts

SLACK = 5 / 2  # as in test_no_slack_belt.py
SEEDS = 20  # of each kind
AT_THE_HEAD = ("winch", 2)


@cache
def results_of(kind, seed):
    results = design(without(seeded(kind, seed), "study.dynamics"))
    assert not failing_beside_curves(results)
    return results


@pytest.mark.parametrize(
    "seed", [pytest.param(seed, marks=pytest.mark.audit if seed else pytest.mark.sweep) for seed in range(SEEDS)]
)
@pytest.mark.parametrize("kind", PATHS)
def test_a_passing_design_stays_taut_in_each_mode(kind, seed):
    results = results_of(kind, seed)
    for mode in Parts(results).modes():
        figures = ElasticBelt(results, mode=mode).figures()
        assert figures.sag.value < SLACK, f"{mode} {seeded(kind, seed)}\n{figures}"


def full(slopes, _feeds):
    return [Case((True,) * len(slopes), flooded=False, low_friction=False)]


def tension_at_the_winch(speed):
    """In a start, as a share of its setting."""
    belt = ElasticBelt(results_of(*AT_THE_HEAD), full, {"take_up.winch_speed": speed})
    return history(belt.start())[1][:, belt.ring.take_up, 0] / belt.pretension


def test_a_winch_holds_its_tension_in_a_start_while_it_is_fast_enough():
    assert tension_at_the_winch(10.0) == pytest.approx(1)
    assert tension_at_the_winch(1e-4).min() < 0.9


def test_a_winch_keeps_the_length_of_the_running_belt_in_a_stop():
    belt = ElasticBelt(results_of(*AT_THE_HEAD), full, {"dynamics.damping": 1e-9})
    ring, tensions = belt.ring, history(belt.stop(0.0))[1]
    assert (tensions / ring.stiffness).sum(axis=1) == pytest.approx((ring.running()[0] / ring.stiffness).sum())
    assert np.ptp(tensions[:, ring.take_up]) > 0.1 * belt.pretension


def test_the_model_finds_slack_under_a_winch_with_a_fifth_of_its_tension():
    results = results_of(*AT_THE_HEAD)
    assert ElasticBelt(results, changes={"take_up.tension": results["take_up.tension"] / 5}).figures().sag.value > SLACK
