"""What is simulated and what is found, on plain floats in SI. Nothing here needs numpy."""

import math
from collections.abc import Collection, Mapping
from typing import NamedTuple

from beltcalc.conveyor.loop.model import Limit, State
from beltcalc.conveyor.waves.ring import Cell, Gauge

# Our own rules. The limits on sag and slip may be passed for a moment, as long as the belt stays taut.
MOMENT = 1  # s
MOMENTARY_SAG = 5  # times the sag that is allowed in steady running


class Belt(NamedTuple):
    stiffness: float  # the force that would double its length
    retardation: float  # its viscosity over its modulus, in s
    setting: float  # of the take-up
    held: int | None = None  # the link in which a counterweight hangs; screws hold none
    counterweight: float = 0  # its mass
    backstop: bool = False
    may_slacken: bool = True  # if not, a tension below zero shows how much is lacking
    winch: float = 0  # the most that it can take up in a second, if it stands in the counterweight's place


class Ramp(NamedTuple):
    time: float
    is_curved: bool
    rounding: float = 0  # the time over which its acceleration sets in, and ends

    def share(self, time: float) -> float:
        """Of the full speed. The S-curve is Harrison's."""
        if self.rounding:
            return (self._gone(time) - self._gone(time - self.rounding)) / self.rounding
        done = min(time / self.time, 1)
        return (1 - math.cos(math.pi * done)) / 2 if self.is_curved else done

    def _gone(self, time: float) -> float:
        """The integral of the share, with no rounding."""
        done = min(max(time / self.time, 0), 1)
        rising = done - math.sin(math.pi * done) / math.pi if self.is_curved else done * done
        return rising * self.time / 2 + max(time - self.time, 0)


class Run(NamedTuple):
    """One start or stop under one load. The drives seek the `target` speed with a force between their `limits`."""

    cells: tuple[Cell, ...]
    tensions: tuple[float, ...]  # of the links, at first
    duration: float
    speed: float = 0  # at first
    target: float = 0
    limits: tuple[float, float] = (0, 0)
    brake: float = 0
    ramp: Ramp | None = None
    build_up: float = 0  # the time in which the upper limit, or the brake's force, rises evenly from nothing
    way: int = 1  # the speeds and the forces count in the direction of travel
    is_locked: bool = False  # a winch


class Trial(NamedTuple):
    """A run, and how to read it."""

    state: State
    row: int  # of the rigid walk's table
    run: Run
    gauges: tuple[Gauge, ...]
    mean: float  # the belt's mean tension at first, above the setting


class Grip(NamedTuple):
    meeting: int
    leaving: int
    factor: float  # the slack tension that a unit of force needs


class Plan(NamedTuple):
    """All that a simulation depends on."""

    belt: Belt
    period: float
    readings: int  # in each period
    grips: tuple[Grip, ...]
    points: int  # how many the loop has
    ends: tuple[int, ...]  # points where the pulleys stand
    plotted: tuple[int, ...]  # points; the first is at the first drive, and the last at the other end
    trials: tuple[Trial, ...]


class Moment(NamedTuple):
    """A tension at one place and time, and what it must be at least."""

    time: float
    point: int
    tension: float
    demand: float = 0
    force: float = 0  # that the drive passes, for slip

    @property
    def lack(self) -> float:
        return self.demand - self.tension


class Outcome(NamedTuple):
    """Of one trial."""

    trial: Trial
    peak: Moment
    limits: Mapping[Limit, Moment]  # where each is nearest to failing; all but `slack` for longer than a moment
    lowest: float  # the least tension anywhere
    least: tuple[float, ...]  # by point
    greatest: tuple[float, ...]
    drive_loads: tuple[float, ...]  # the greatest sum of the tensions on the two sides of each drive
    drive_forces: tuple[float, ...]  # and their greatest difference
    holding: tuple[float, ...]  # the greatest force with which the belt would turn each stopped drive back
    means: tuple[float, ...]  # the mean tensions, above the setting, that match the counterweight's two extremes
    times: tuple[float, ...]
    tensions: tuple[tuple[float, ...], ...]  # at the plotted points, and where the belt sags most
    speeds: tuple[tuple[float, ...], ...]  # at the first and the last plotted point

    @property
    def worst(self) -> Moment:
        return max(self.limits.values(), key=lambda moment: moment.lack)


class Findings(NamedTuple):
    plan: Plan
    outcomes: tuple[Outcome, ...]

    def only(self, rows: Collection[int]) -> "Findings":
        outcomes = tuple(each for each in self.outcomes if each.trial.row in rows)
        return Findings(self.plan._replace(trials=tuple(each.trial for each in outcomes)), outcomes)

    @property
    def tightest(self) -> Outcome:
        return max(self.outcomes, key=lambda outcome: outcome.peak.tension)

    @property
    def asks_most(self) -> Outcome:
        return max(self.outcomes, key=lambda outcome: outcome.worst.lack)

    @property
    def need(self) -> float:
        """The least setting of the take-up at which nothing slips or sags too far."""
        return self.plan.belt.setting + self.asks_most.worst.lack
