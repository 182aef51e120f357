"""Simulates a plan, and reads from each run its extremes and a few samples, rounded as they are stored."""

import math
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from beltcalc.conveyor.loop.model import TRANSIENT_SAG, slip_of
from beltcalc.conveyor.waves.model import MOMENT, MOMENTARY_SAG, Findings, Moment, Outcome, Plan, Trial
from beltcalc.conveyor.waves.stepping import Array, History, simulate

UNRESOLVED = 0.08  # of a fall in tension: a chain of masses rounds off the tip of a sharp wave by up to this
NOISE = 1e-5  # N
PLOTTED = 90  # samples of a curve


@lru_cache(maxsize=4)
def findings_of(plan: Plan) -> Findings:
    """Simulate every trial of a plan, and read the outcome of each."""
    history = simulate(plan.belt, [trial.run for trial in plan.trials], plan.period / plan.readings)
    return Findings(plan, tuple(_outcome(plan, trial, history, column) for column, trial in enumerate(plan.trials)))


def _gauged(trial: Trial, links: Array, accelerations: Array) -> Array:
    """Within a cell the tension changes as in the rigid walk, at that cell's own acceleration."""
    _lengths, masses, _frictions, weights, _shares = np.array(trial.run.cells, float).T
    inertia, way = masses * accelerations * trial.run.way, trial.run.way
    rest = np.roll(links, -1, 1) - links - way * weights - inertia
    cells = [gauge.cell for gauge in trial.gauges]
    _cells, weight, of_mass, of_rest, _sags, _points = np.array(trial.gauges, float).T
    tensions: Array = links[:, cells] + way * weight + of_mass * inertia[:, cells] + of_rest * rest[:, cells]
    return tensions


def _lasting(lacks: Array, interval: float) -> NDArray[np.intp]:
    """For each column, the sample with the most that is lacking throughout a moment."""
    width = max(min(round(MOMENT / interval), len(lacks)), 1)
    least, covered = lacks, 1
    while covered < width:
        shift = min(covered, width - covered)
        least, covered = np.minimum(least[:-shift], least[shift:]), covered + shift
    window = least.argmax(0) + np.arange(width)[:, None]
    samples: NDArray[np.intp] = window[0] + np.take_along_axis(lacks, window, 0).argmin(0)
    return samples


def _rounded(values: Array, digits: int = 0) -> tuple[float, ...]:
    return tuple((np.rint(values * 10**digits) / 10**digits + 0.0).tolist())


def _outcome(plan: Plan, trial: Trial, history: History, column: int) -> Outcome:
    count = math.ceil(trial.run.duration / history.times[1]) + 1
    exact = _gauged(trial, history.tensions[:count, :, column], history.accelerations[:count, :, column])
    if plan.belt.may_slacken:
        exact = np.maximum(exact, 0)
    # Tensions go up to whole newtons and demands down, so that rounding never fails a limit that is just met.
    tensions = np.ceil(exact - NOISE) + 0.0

    def moment(sample: int, gauge: int, demand: float = 0, force: float = 0) -> Moment:
        time, point = round(float(history.times[sample]), 2), trial.gauges[gauge].point
        return Moment(time, point, float(tensions[sample, gauge]), float(demand), float(force))

    least, greatest = tensions.min(0), tensions.max(0)
    limits, loads, forces, holding = {}, [], [], []
    for number, grip in enumerate(plan.grips, 1):
        meeting, leaving = tensions[:, grip.meeting], tensions[:, grip.leaving]
        passed = np.floor(np.abs(exact[:, grip.meeting] - exact[:, grip.leaving]) + NOISE)
        at = int(_lasting((grip.factor * passed - np.minimum(meeting, leaving))[:, None], history.times[1])[0])
        slack = grip.leaving if leaving[at] <= meeting[at] else grip.meeting
        limits[slip_of(number)] = moment(at, slack, grip.factor * passed[at], passed[at])
        loads.append(float((meeting + leaving).max()))
        forces.append(float(passed.max()))
        stands = history.speeds[:count, trial.gauges[grip.meeting].cell, column] <= 0
        holding.append(float(np.max((meeting - leaving)[stands], initial=0)) if plan.belt.backstop else 0.0)
    sags, taut = (
        np.floor([each.sag / times + NOISE for each in trial.gauges]) for times in (TRANSIENT_SAG, MOMENTARY_SAG)
    )
    taut = np.maximum(taut, np.floor(UNRESOLVED * (tensions[0] - least)))
    samples = _lasting(-tensions, history.times[1])
    slackest = int((sags - tensions[samples, np.arange(len(sags))]).argmax())
    limits["sag_transient"] = moment(int(samples[slackest]), slackest, sags[slackest])
    loosest, tightest = int((taut - least).argmax()), int(greatest.argmax())
    limits["slack"] = moment(int(tensions[:, loosest].argmin()), loosest, taut[loosest])
    strain = 2 * history.fall[:count, column] / math.fsum(cell.length for cell in trial.run.cells)
    moving = np.flatnonzero(history.speeds[:count, :, column].any(1))
    last = min(count - 1, max(int(moving.max(initial=0)) * 5 // 4, PLOTTED))  # the plot ends soon after the belt rests
    shown = [sample * last // (PLOTTED - 1) for sample in range(PLOTTED)]
    ends = (trial.gauges[point].cell for point in (plan.plotted[0], plan.plotted[-1]))
    return Outcome(
        trial,
        moment(int(tensions[:, tightest].argmax()), tightest),
        limits,
        float(least.min()),
        _rounded(least[: plan.points]),
        _rounded(greatest[: plan.points]),
        tuple(loads),
        tuple(forces),
        tuple(holding),
        _rounded(trial.mean + plan.belt.stiffness * np.array([strain.min(), strain.max()])),
        _rounded(history.times[shown], 3),
        tuple(_rounded(tensions[shown, point]) for point in (*plan.plotted, slackest)),
        tuple(_rounded(history.speeds[shown, cell, column], 3) for cell in ends),
    )
