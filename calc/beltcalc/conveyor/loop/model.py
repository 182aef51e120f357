"""The belt as one rigid loop, on plain floats in SI: the tension at each point, for a load and a state of the drives.

Leg `n` leads from point `n` to point `n + 1`, running forward. Point 0 is where the belt then leaves the first
drive, which closes the loop. A leg is a stretch of belt, or a station of no length: a feed or a further drive.
Tensions are offsets from that at point 0, until a take-up fixes their level.
"""

import operator
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, count
from typing import Literal, NamedTuple

from beltcalc.conveyor.loop.marks import by_sign

Strand = Literal["carry", "return"]
State = Literal["running", "starting", "coasting", "braking", "held"]
Limit = str  # `sag_carry`, `sag_return`, `sag_transient`, or the slip of a drive

POWERED = ("running", "starting")
TRANSIENT_SAG = 2  # times the sag that is allowed in steady running
SURE_FRICTION = 0.5  # the share of its friction that a standing belt can count on
_new = tuple.__new__  # makes a Bound with no call into Python


def slip_of(number: int) -> Limit:
    """Return the name of a drive's slip limit: `slip` for the first drive, then `slip2` and so on."""
    return "slip" if number == 1 else f"slip{number}"


class Leg(NamedTuple):
    friction: float  # against the belt's travel
    weight: float = 0  # along the slope, positive where the leg rises
    mass: float = 0
    sag: float = 0  # the least tension against sag in steady running
    strand: Strand | None = None

    def towards(self, other: "Leg", share: float) -> "Leg":
        """This leg under a load that lies `share` of the way to that of the other."""
        friction, weight, mass, sag = (a + share * (b - a) for a, b in zip(self[:4], other[:4], strict=True))
        return Leg(friction, weight, mass, sag, self.strand)


class Drive(NamedTuple):
    leg: int  # the first drive's is one past the last
    share: float  # of the force of all drives, or of all brakes
    grip: float  # the slack tension that a unit of force needs
    mass: float  # of all that turns with it, referred to the belt
    rotor: float = 0  # the part of that which a fluid coupling lets run up on its own


class Loading:
    """The loop under one load case, with each force and mass summed from point 0. An `upset` one is no normal duty.

    A pulley's mass is part of a leg's, but stands at that leg's end. `lumped` is what this adds to the mean, along the
    belt, of the mass from point 0. `closer` is the first carrying leg, and its share with idlers at half the pitch.
    The `way` is -1 in reverse. Forces and accelerations count in the direction of travel, whichever that is.
    """

    def __init__(
        self,
        legs: Sequence[Leg],
        drives: Sequence[Drive],
        *,
        upset: bool = False,
        lumped: float = 0,
        closer: tuple[int, float] | None = None,
        way: int = 1,
    ) -> None:
        self.legs, self.drives, self.upset, self.lumped, self.way = legs, drives, upset, lumped, way
        frictions, weights, own, _sags, _strands = zip(*legs, strict=True)
        masses, shares, rotors = list(own), [0.0] * len(legs), [0.0] * len(legs)
        for drive in drives[1:]:
            shares[drive.leg], rotors[drive.leg] = drive.share, drive.rotor
            masses[drive.leg] += drive.mass
        self.frictions, self.weights, self.masses, self.shares, self.rotors = [
            list(accumulate(terms, initial=0.0)) for terms in (frictions, weights, masses, shares, rotors)
        ]
        self._points = list(zip(count(), self.frictions, self.weights, self.shares))
        self.friction, self.weight = self.frictions[-1], self.weights[-1]
        self.pull = self.friction + self.weight
        self.mass = self.masses[-1] + drives[0].mass
        # Each point takes the stricter limit of the legs on its two sides.
        sags: dict[Strand, dict[int, float]] = {"carry": {}, "return": {}}
        for index, leg in enumerate(legs):
            if leg.strand:
                limits = sags[leg.strand]
                limits[index] = max(limits[index], leg.sag) if index in limits else leg.sag
                limits[index + 1] = leg.sag
        self.transient_sags = [[(at, sag / TRANSIENT_SAG) for at, sag in each.items()] for each in sags.values()]
        if closer:  # which only steady running counts on, since the end of a load leaves them with little tension
            at, share = closer
            sags["carry"] |= dict.fromkeys(self.loading_points(at), self.eased(at, share))
        self.sags = [list(limits.items()) for limits in sags.values()]

    def loading_points(self, first: int) -> list[int]:
        """Where the `first` carrying leg begins, and the point before any feed there."""
        return [first - 1, first] if first and self.legs[first - 1].strand == "carry" else [first]

    def eased(self, first: int, share: float) -> float:
        """The tension that sag needs there, within the closer idlers and at the first ordinary one."""
        leg = self.legs[first]
        return max(leg.sag / 2, leg.sag - share * (leg.friction + leg.weight))

    def moving(self, state: State, force: float, *, rotors_free: bool = False) -> "Situation":
        """The drives push with `force`, which is negative where they or the brakes hold back."""
        masses, mass = self.masses, self.mass
        if rotors_free:
            masses = [each - rotor for each, rotor in zip(masses, self.rotors, strict=True)]
            mass -= sum(drive.rotor for drive in self.drives)
        acceleration = (force - self.pull) / mass
        passed = [
            drive.share * force - (drive.mass - drive.rotor if rotors_free else drive.mass) * acceleration
            for drive in self.drives
        ]
        return self._walked(state, force, 1, acceleration, mass, masses, passed)

    def standing(self, state: State, force: float) -> "Situation":
        """At rest, with `force` on the drive pulleys. Friction takes the rest of the weight, as far as it can."""
        counted = min(max((force - self.weight) / self.friction, -1), 1) if self.friction else 0
        force = self.weight + counted * self.friction
        return self._walked(
            state, force, counted, 0, self.mass, self.masses, [each.share * force for each in self.drives]
        )

    @property
    def standing_load(self) -> float:
        """What a backstop (if positive) or a brake (if negative) must hold."""
        sure = SURE_FRICTION * self.friction
        return max(self.weight - sure, 0.0) + min(self.weight + sure, 0.0)

    def _walked(
        self,
        state: State,
        force: float,
        counted: float,
        acceleration: float,
        mass: float,
        masses: list[float],
        passed: list[float],
    ) -> "Situation":
        offsets = [
            counted * friction + weight + acceleration * masses[at] - share * force
            for at, friction, weight, share in self._points
        ]
        if self.way < 0:
            offsets = [-each for each in offsets]
        return Situation(self, state, force, counted, acceleration, mass, masses, passed, offsets)


class Bound(NamedTuple):
    """At `point`, the tension must be at least `demand`. For that, it must be `floor` at point 0."""

    floor: float
    point: int
    demand: float


@dataclass(slots=True, eq=False)
class Situation:
    """One load case in one state."""

    loading: Loading
    state: State
    force: float
    counted: float  # the share of the friction that acts against the direction of travel
    acceleration: float
    mass: float
    masses: list[float]  # from point 0 to each point
    passed: list[float]  # the force that each drive pulley passes to the belt
    offsets: list[float]
    _bounds: dict[Limit, Bound] | None = None
    _floor: float | None = None

    @property
    def is_steady(self) -> bool:
        return self.state == "running" and not self.loading.upset

    def floor(self) -> float:
        """The least tension at point 0 that serves every limit."""
        if self._floor is None:
            self._floor = max(self.bounds().values()).floor
        return self._floor

    def bounds(self) -> dict[Limit, Bound]:
        if self._bounds is None:
            offsets, loading, steady = self.offsets, self.loading, self.is_steady
            found = self._bounds = {}
            for at, drive in enumerate(loading.drives):
                before, force = drive.leg, self.passed[at]
                after, demand = (before + 1) % len(offsets), drive.grip * abs(force)
                sides = (after, offsets[after]), (before, offsets[before])
                point, offset = by_sign(force, *sides[:: loading.way])
                found[slip_of(at + 1)] = _new(Bound, (demand - offset, point, demand))
            upper, lower = loading.sags if steady else loading.transient_sags
            carry = max([(sag - offsets[point], point, sag) for point, sag in upper])
            back = max([(sag - offsets[point], point, sag) for point, sag in lower])
            if steady:
                found["sag_carry"], found["sag_return"] = _new(Bound, carry), _new(Bound, back)
            else:
                found["sag_transient"] = _new(Bound, max(carry, back))
        return self._bounds


class TakeUp:
    """A counterweight holds the tension at its own point. Screws fix the belt's length, and so hold the mean.

    A winch holds its point's tension while it has power. Then it `locks`, at the length that the running belt had.
    """

    def __init__(self, lengths: Sequence[float], point: int | None, *, locks: bool = False) -> None:
        self.point, self.locks, whole = point, locks, 2 * sum(lengths)
        self._weights = [(before + after) / whole for before, after in zip([0, *lengths], [*lengths, 0], strict=True)]
        self._means: dict[Situation, float] = {}
        self._locked: dict[Loading, float] = {}

    def _mean(self, by_point: Sequence[float]) -> float:
        return float(sum(map(operator.mul, self._weights, by_point)))

    def mean(self, situation: Situation) -> float:
        """The belt's mean tension, above that at point 0."""
        if situation not in self._means:
            lumped = situation.loading.lumped * situation.loading.way
            self._means[situation] = self._mean(situation.offsets) + lumped * situation.acceleration
        return self._means[situation]

    def point_in(self, situation: Situation) -> int | None:
        """The point whose tension is held, if one is."""
        return None if self.locks and situation.state not in POWERED else self.point

    def held(self, situation: Situation) -> float:
        """The setting, above the tension at point 0."""
        if (point := self.point_in(situation)) is not None:
            return situation.offsets[point]
        if self.point is None:
            return self.mean(situation)
        if (loading := situation.loading) not in self._locked:
            running = loading.moving("running", loading.pull)
            self._locked[loading] = self.mean(running) - running.offsets[self.point]
        return self.mean(situation) - self._locked[loading]

    def moved(self, situation: Situation) -> float:
        """The mass from point 0 to the take-up."""
        masses, point = situation.masses, self.point_in(situation)
        return self._mean(masses) + situation.loading.lumped if point is None else masses[point]

    def need(self, situation: Situation) -> float:
        """The least setting at which nothing slips or sags too far."""
        return situation.floor() + self.held(situation)

    def peak(self, situation: Situation) -> float:
        """The greatest tension, above the setting."""
        return max(situation.offsets) - self.held(situation)

    def tensions(self, situation: Situation, setting: float) -> list[float]:
        level = setting - self.held(situation)
        return [level + offset for offset in situation.offsets]
