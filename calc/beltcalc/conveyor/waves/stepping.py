"""Steps a batch of runs through time. Every operation is element by element, so no sum depends on a thread or on BLAS.

Arrays have a row for each cell or link, and a column for each run.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from beltcalc.conveyor.waves.model import Belt, Run

Array = NDArray[np.float64]
SAFE_STEP = 0.9  # of the longest step that is stable


class History(NamedTuple):
    """Each array has one more axis in front, for the `times`."""

    times: Array
    tensions: Array
    speeds: Array
    accelerations: Array
    fall: Array  # of the counterweight, for each run


def _longest_step(belt: Belt, springs: Array, masses: Array) -> float:
    """Gershgorin's bound gives the highest frequency, and its damping shortens the step further."""
    coupling = springs / np.sqrt(masses * np.roll(masses, 1, 0))
    squares = (springs + np.roll(springs, -1, 0)) / masses + coupling + np.roll(coupling, -1, 0)
    frequency = math.sqrt(squares.max())
    damping = belt.retardation * frequency / 2
    return SAFE_STEP * 2 / frequency * (math.sqrt(1 + damping * damping) - damping)


class _Counterweight:
    """It pays out twice its fall. Its step is implicit, so that a light one does not shorten the belt's.

    A winch is one of no mass, whose speed has a limit.
    """

    def __init__(self, belt: Belt, runs: Sequence[Run], spring: Array, step: float) -> None:
        self.belt, self.step = belt, step
        self.fastest = np.array([0 if run.is_locked else belt.winch for run in runs], float)
        self.inertia = belt.counterweight / 4 / step
        self.spring, self.yielding = spring * step, spring * (step + belt.retardation)
        self.rate, self.taken = np.zeros_like(spring), np.zeros_like(spring)  # of the belt that it takes up

    def follow(self, elastic: Array, tension: Array) -> None:
        """Corrects its link's two forces in place."""
        pull = self.belt.setting + self.inertia * self.rate
        self.rate = (pull - tension) / (self.inertia + self.yielding)
        if self.belt.may_slacken and self.inertia:  # it falls no faster than freely
            np.minimum(self.rate, pull / self.inertia, out=self.rate)
        if self.belt.winch:
            np.clip(self.rate, -self.fastest, self.fastest, out=self.rate)
        tension += self.yielding * self.rate
        elastic += self.spring * self.rate
        self.taken += self.step * self.rate


class _Drives:
    """They keep their shares of one force, with which their mean speed, weighted by those shares, seeks its target."""

    def __init__(self, runs: Sequence[Run], shares: Array, mobility: Array) -> None:
        self.rows = [int(row) for row in np.flatnonzero(shares[:, 0])]
        self.shares = [shares[row] for row in self.rows]
        self.gains = [shares[row] * mobility[row] for row in self.rows]
        self.inertia = 1 / sum(share * gain for share, gain in zip(self.shares, self.gains, strict=True))
        self.least, self.most = np.array([run.limits for run in runs], float).T.copy()
        self.steady = np.array([0 if run.ramp else run.target for run in runs], float)
        self.ramps = {
            ramp: np.array([run.target * (run.ramp == ramp) for run in runs], float)
            for ramp in dict.fromkeys(run.ramp for run in runs)
            if ramp
        }

    def push(self, speeds: Array, time: float, built: Array) -> None:
        short = self.steady
        for ramp, targets in self.ramps.items():
            short = short + targets * ramp.share(time)
        for row, share in zip(self.rows, self.shares, strict=True):
            short = short - share * speeds[row]
        force = np.minimum(np.maximum(short * self.inertia, self.least), self.most * built)
        for row, gain in zip(self.rows, self.gains, strict=True):
            speeds[row] += gain * force


def simulate(belt: Belt, runs: Sequence[Run], interval: float) -> History:
    """Step the belt through time for all the runs at once, and keep a sample at least once in every `interval`."""
    lengths, masses, frictions, weights, shares = np.array([run.cells for run in runs], float).T.copy()
    springs = 2 * belt.stiffness / (lengths + np.roll(lengths, 1, 0))
    between = math.ceil(interval / _longest_step(belt, springs, masses))
    step, samples = interval / between, math.ceil(max(run.duration for run in runs) / interval) + 1
    mobility = step / masses
    weights = weights + np.minimum(frictions, 0)  # what a method leaves over at a feed may be negative
    rubbing, braking = np.maximum(frictions, 0) * mobility, shares * np.array([run.brake for run in runs]) * mobility
    # Friction takes away any speed within its reach, so it sticks. A backstop's reach has no end.
    stopped = np.where((shares > 0) & belt.backstop, np.inf, 0)
    rises = np.maximum([run.build_up / step for run in runs], 1)  # in steps
    risen = math.ceil(rises.max())
    ways = np.array([run.way for run in runs], float)
    stretching, viscous, reverses = springs * step * ways, springs * belt.retardation * ways, ways.min() < 0

    # The speeds have the last cell's again in front, and the tensions the first link's again behind.
    all_speeds, all_tensions = np.zeros((2, len(masses) + 1, len(runs)))
    speeds, behind, tensions, ahead = all_speeds[1:], all_speeds[:-1], all_tensions[:-1], all_tensions[1:]
    elastic = np.array([run.tensions for run in runs], float).T.copy()
    all_speeds[:], tensions[:] = [run.speed for run in runs], elastic
    drives, weight = _Drives(runs, shares, mobility), _Counterweight(belt, runs, springs[belt.held or 0], step)

    kept = np.zeros((3, samples, *masses.shape))
    history = History(
        np.arange(samples, dtype=np.float64) * interval, kept[0], kept[1], kept[2], np.zeros((samples, len(runs)))
    )
    history.tensions[0], history.speeds[0] = tensions, speeds
    for count in range(1, (samples - 1) * between + 1):
        sample, later = divmod(count, between)
        if not later:
            history.accelerations[sample] = speeds
        rates = speeds - behind
        elastic += stretching * rates
        np.add(elastic, viscous * rates, out=tensions)
        if belt.held is not None:
            weight.follow(elastic[belt.held], tensions[belt.held])
        if belt.may_slacken:
            np.maximum(tensions, 0, out=tensions)
        all_tensions[-1] = tensions[0]
        speeds += ((ways * (ahead - tensions) if reverses else ahead - tensions) - weights) * mobility
        if count <= risen:
            built = np.minimum(count / rises, 1)
            grip = rubbing + braking * built
            reach_back = -grip - stopped
        drives.push(speeds, count * step, built)
        speeds -= np.minimum(np.maximum(speeds, reach_back), grip)
        all_speeds[0] = speeds[-1]
        if not later:
            history.tensions[sample], history.speeds[sample], history.fall[sample] = tensions, speeds, weight.taken / 2
    history.accelerations[1:] = (history.speeds[1:] - history.accelerations[1:]) / step
    return history
