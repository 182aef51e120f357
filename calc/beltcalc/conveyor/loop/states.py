"""What the drives and brakes do in each state, and the table of every load case walked in all of them."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from beltcalc.conveyor.loop.cases import LoadCases
from beltcalc.conveyor.loop.loadings import LoadCase
from beltcalc.conveyor.loop.marks import either, matters, wording
from beltcalc.conveyor.loop.model import Loading, Situation, State
from beltcalc.sheet import Text, _

STATES: dict[State, str] = {
    "running": _("running"), "starting": _("starting"), "coasting": _("coasting"), "braking": _("braking"),
    "held": _("held"),
}  # fmt: skip


@dataclass(frozen=True)
class Start:
    """The starter pushes with `force` at most. With a `ramp`, it holds every load to that acceleration."""

    force: float
    ramp: float | None = None
    rotors_free: bool = False

    def situations(self, loading: Loading) -> Iterator[Situation]:
        """A ramp is walked at its torque limit too, which is what a wrong setting or a tuning run would give."""
        yield self._pushed(loading, self.force, self.rotors_free)
        if self.ramp and matters(self.force - (force := min(loading.pull + loading.mass * self.ramp, self.force))):
            yield self._pushed(loading, force, False)

    def usual(self, loading: Loading, speed: float, build_up: float) -> Situation:
        """As the starter is set. A light load is at `speed` before the force has built up."""
        mass = loading.mass - self.rotors_free * sum(drive.rotor for drive in loading.drives)
        force = self.force
        if self.ramp:
            force = min(force, loading.pull + mass * self.ramp)
        elif build_up:
            force = min(
                force, loading.pull + math.sqrt(min(loading.pull, 0) ** 2 + 2 * force * mass * speed / build_up)
            )
        return self._pushed(loading, force, self.rotors_free)

    def _pushed(self, loading: Loading, force: float, rotors_free: bool) -> Situation:
        return either(
            self.force,
            loading.pull,
            lambda: loading.standing("starting", self.force),
            lambda: loading.moving("starting", force, rotors_free=rotors_free),
        )


@dataclass(frozen=True)
class Stop:
    """The brake's force, which is zero where there is none; and the most that the motor gives before it stalls."""

    brake: float
    backstop: bool
    stall: float

    def situations(self, loading: Loading) -> Iterator[Situation]:
        """Every state but the start. Only an upset load can overcome the motor."""
        force = min(loading.pull, self.stall) if loading.upset else loading.pull
        yield loading.moving("running", force)
        if loading.upset and matters(loading.pull - force):
            yield loading.standing("running", force)
        yield loading.moving("coasting", 0)
        if self.brake:
            yield loading.moving("braking", -self.brake)
        holds = self.brake or (self.backstop and loading.weight > 1e-6)
        yield loading.standing("held", 0)  # with as much friction as it takes, or as there is
        if holds and matters(loading.standing_load):
            yield loading.standing("held", loading.standing_load)


class States:
    """Every load case in every state. The stops are known first, since they bear on the choice of the start."""

    start: Start
    table: list[Situation]  # the first is the full load, running

    def __init__(self, cases: LoadCases, stop: Stop) -> None:
        self.cases, self.stop = cases, stop
        self.stops = [each for case in cases.running for each in stop.situations(case)]

    def starts_with(self, start: Start) -> list[Situation]:
        return [each for case in self.cases.starting for each in start.situations(case)]

    def add_starts(self, start: Start) -> None:
        self.start, self.table = start, self.stops + self.starts_with(start)

    def of(self, cases: Iterable[LoadCase]) -> Iterator[Situation]:
        """Every state of some load cases that the table does not have."""
        for case in cases:
            yield from self.stop.situations(case)
            yield from self.start.situations(case)


def case_of(situation: Situation) -> LoadCase:
    assert isinstance(situation.loading, LoadCase)
    return situation.loading


@wording
def title_of(situation: Situation) -> Text:
    return Text(_("{case}; {state}"), case=case_of(situation).title, state=Text(STATES[situation.state]))
