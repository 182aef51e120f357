"""A second model of the belt's waves: the real, elastic belt of a design, stepped through its starts and stops.

It takes the ring of stepped_belt.py, which is built from a design's chosen parts, cuts it into short pieces and joins
them by springs of the belt's own modulus. It reads none of the product's tensions. Its load cases are that
ring's too: empty, full, on the rises, on the falls, filling and emptying, each flooded or not, at both frictions.

- Each spring has a damper beside it, which gives the full belt's slowest wave `dynamics.damping`, or else 2 %.
- Friction, brakes and backstops stick. The drives share one force as their motors' ratings do.
- A counterweight moves with its mass and meets no end stop. Screws stretch the closed ring once.
- A winch holds its tension in a start as far as its speed allows. In a stop it keeps the length of the running belt.
- Springs may push and a drive never lets go, so a negative tension tells how far the belt is from staying taut.
- A start begins with the belt at rest, and friction bearing as much of the weight as it can.

Arrays have a row for each mass or spring, and a column for each load case. Spring j runs from mass j to the next.

To print the figures of seeds, or of a brief in YAML:

    PYTHONPATH=tests python -m support.elastic_belt 3 17 "{duty.capacity: 900 t/h, route.length: 600 m, ...}"
"""

import math
import sys
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from random import Random
from typing import NamedTuple

import numpy as np
import yaml

from beltcalc import DesignError, design
from support.briefs import BULK_METHODS, between
from support.stepped_belt import Belt, Case, G, claimed

PIECES = 16  # of each strand
DAMPING = 0.02
TRANSIENT_SAG = 2  # times `idlers.sag`
AFTERWARDS = 2  # periods of the slowest wave that are watched after the belt has stopped or reached its speed
DECAYS = 4  # a wave is gone when it has fallen by e to this power
STEPS_A_LOOK = 6


@dataclass(frozen=True)
class Ring:
    """Masses and springs. A counterweight lengthens one spring by twice its fall, and screws have no such spring."""

    mass: np.ndarray
    friction: np.ndarray
    back_friction: np.ndarray  # with the backstops
    weight: np.ndarray  # along the belt, positive with the travel
    stiffness: np.ndarray  # one column
    shares: np.ndarray  # one column: each mass's share of the drives' force and of the brakes'
    pretension: float
    take_up: int | None = None
    counterweight: float = 0.0
    winch: float = 0.0  # in place of a counterweight: the most belt that it takes up or pays out in a second
    retardation: float = 0.0  # a spring's damping over its stiffness

    def rates(self, held=()):
        """Each case's natural angular frequencies, from the lowest, with some masses held."""
        identity = np.eye(len(self.mass))
        stretching, mass = np.roll(identity, 1, axis=1) - identity, self.mass
        if self.winch:
            stretching[self.take_up] = 0
        elif self.take_up is not None:
            stretching = np.column_stack([stretching, identity[self.take_up]])
            mass = np.vstack([mass, np.full(mass.shape[1], self.counterweight / 4)])
        scaled = np.delete(stretching / np.sqrt(mass.T)[:, None, :], held, axis=2)
        return np.sqrt(abs(np.linalg.eigvalsh(scaled.transpose(0, 2, 1) @ (self.stiffness * scaled))))

    @cached_property
    def slowest(self):
        """Each case's lowest angular frequency with the first drive held."""
        return self.rates(held=[0])[:, 0]

    def balanced(self, forces):
        """The tensions that balance these forces on the masses, and the force that the drives must add."""
        pull = -forces.sum(axis=0)
        tension = -np.cumsum(forces + self.shares * pull, axis=0)
        if self.take_up is None:
            level = (tension / self.stiffness).sum(axis=0) / (1 / self.stiffness).sum()
        else:
            level = tension[self.take_up]
        return tension - level + self.pretension, pull

    def locked(self):
        return replace(self, take_up=None, winch=0.0) if self.winch else self

    def running(self):
        return self.balanced(self.weight - self.friction)

    def standing(self):
        borne = np.clip(self.weight.sum(axis=0) / self.friction.sum(axis=0), -1, 1)
        return self.balanced(self.weight - borne * self.friction)

    def clock(self, seconds):
        """The time at the end of each step. Each case has steps of its own length, and all have as many."""
        fastest = self.rates()[:, -1]
        ratio = self.retardation * fastest / 2
        stable = 2 / fastest * (np.hypot(1, ratio) - ratio)
        steps = math.ceil((seconds / (stable / 2)).max())  # Nearer to the limit, a light drive rings after a jolt.
        return np.arange(1, steps + 1)[:, None] * (seconds / steps * np.ones_like(stable))

    def move(self, clock, tension, speed, brake=None, motor=None):
        """Yields the time, the tensions and the speeds, every few steps. The steps are explicit, by leapfrog.

        `brake` is its force at each step. `motor` is its minimum force, its maximum force and its set speed at each:
        within those forces it gives whatever keeps the drives' mean at that speed.
        """
        dt = clock[0]
        kick, shares, take_up = dt / self.mass, self.shares, self.take_up
        elastic, tension = tension.copy(), tension.copy()
        velocity, rate, force = np.zeros((3, *self.mass.shape))
        velocity += speed
        falling = np.zeros_like(dt)  # twice the counterweight's speed
        forwards, backwards = self.friction * kick, -self.back_friction * kick
        driving, means = shares * kick, shares[:, 0]
        spring, damper = self.stiffness * dt, self.stiffness * self.retardation * np.ones_like(dt)
        inertia = 1 / (means @ driving)
        for step, now in enumerate(clock):
            np.subtract(tension[1:], tension[:-1], out=force[1:])
            np.subtract(tension[0], tension[-1], out=force[0])
            force += self.weight
            velocity += force * kick
            if motor:
                minimum, maximum, set_speed = motor
                wanted = (set_speed[step] - means @ velocity) * inertia
                velocity += driving * np.minimum(np.maximum(wanted, minimum[step]), maximum[step])
            if brake is None:
                velocity -= np.minimum(np.maximum(velocity, backwards), forwards)
            else:
                braking = driving * brake[step]
                velocity -= np.minimum(np.maximum(velocity, backwards - braking), forwards + braking)
            np.subtract(velocity[1:], velocity[:-1], out=rate[:-1])
            np.subtract(velocity[0], velocity[-1], out=rate[-1])
            if self.winch:
                holding = (self.pretension - elastic[take_up]) / (spring[take_up] + damper[take_up])
                rate[take_up] += np.clip(holding - rate[take_up], -self.winch, self.winch)
            elif take_up is not None:
                falling += (self.pretension - tension[take_up]) * (dt * (4 / self.counterweight))
                rate[take_up] += falling
            elastic += spring * rate
            tension = elastic + damper * rate
            if step % STEPS_A_LOOK == 0:
                yield now, tension, velocity.copy()


def history(moves):
    """The times, the tensions and the speeds of a run, each with a first axis for the time."""
    return [np.array(each) for each in zip(*moves, strict=True)]


class ElasticBelt(Belt):
    """A design's belt, with the runs that it must stand."""

    def __init__(self, results, cases=claimed, changes=None, pieces=PIECES, mode=""):
        super().__init__(results, cases, changes, mode=mode)
        parts = self.parts
        piece = sum(each.length for each in self.stretches) / pieces
        owners, spread = self._cut(piece)
        self.drive_rows = np.array([owners.index(body) for body in self.driven])
        lengths = spread @ [body.length for body in self.bodies]
        # Each spring is the belt from the middle of one mass to the middle of the next.
        spans = np.maximum((lengths + np.roll(lengths, -1)) / 2, piece / 4)
        self.places = np.cumsum(lengths)
        sag = np.array([np.broadcast_to(self.bodies[owner].sag_tension, len(self.cases)) for owner in owners])
        self.transient_sag_tension = np.maximum(sag, np.roll(sag, -1, axis=0)) / TRANSIENT_SAG

        shares, backstops = np.zeros((2, len(owners), 1))
        shares[self.drive_rows, 0] = self.shares
        backstops[self.drive_rows, 0] = [drive.backstop for drive in self.drives]
        ring = Ring(
            mass=spread @ self.mass.T,
            friction=spread @ self.friction.T,
            back_friction=spread @ self.back_friction.T + backstops,
            weight=spread @ self.weight.T,
            stiffness=parts["belt.modulus"] * 1e3 * parts["belt.width"] / spans[:, None],
            shares=shares,
            pretension=self.pretension,
        )
        before = int(np.flatnonzero(spread[:, self.take_up])[-1])
        if self.winch:
            ring = replace(ring, take_up=before, winch=2 * parts["take_up.winch_speed"])
        elif parts["drive.take_up"] == "gravity":
            ring = replace(ring, take_up=before, counterweight=2 * self.pretension / G)
        self.ring = replace(ring, retardation=2 * parts.get("dynamics.damping", DAMPING) / ring.slowest.min())

    def _cut(self, piece):
        """The body that each mass is a piece of, and the share of each body that is in each mass."""
        counts = [
            max(round(body.length / piece), 1) if body.length else int(number in self.driven)
            for number, body in enumerate(self.bodies)
        ]
        owners = [number for number, pieces in enumerate(counts) for _each in range(pieces)]
        spread = np.equal.outer(owners, range(len(counts))) / np.maximum(counts, 1)
        # Idle pulleys, feeds and a tripper join the belt beside them, on their own side of the take-up.
        for number in np.flatnonzero(np.equal(counts, 0)):
            following = sum(counts[:number]) % len(owners)
            first, last = owners[following - 1], owners[following]
            at_take_up = first <= self.take_up < (last or len(counts))
            behind = number <= self.take_up if at_take_up else last in self.driven
            spread[following - behind, number] = 1
        return owners, spread

    def _timed(self, ring, seconds, delay):
        """A share of the belt's speed, and the clock for a change of speed that takes a rigid belt so long.

        No force depends on the speed, so the part of a run in which all waves have died is left out: the run is made
        over that share of the speed.
        """
        calm = DECAYS * 2 / (ring.retardation * ring.slowest**2)
        share = np.minimum((delay + calm) / np.maximum(seconds, 1e-9), 1)
        return share, ring.clock(share * seconds + delay + AFTERWARDS * 2 * np.pi / ring.slowest)

    def _rigid(self, ring, net, built_up, build_up):
        """How long a net force takes to change the speed, and what a build-up of a part of it adds, within reason.

        A load that runs away or stalls the drives takes no time, and so is watched only for its first waves.
        """
        slowness = np.where(net > 0, 1 / np.maximum(net, 1e-9), 0)
        return ring.mass.sum(axis=0) * self.speed * slowness, build_up * np.clip(built_up * slowness / 2, 1, 20)

    def _carried(self):
        """The ring with no more load than the motors can keep moving, since they trip before a flood gets heavier."""
        ring, peak = self.ring, sum(drive.peak for drive in self.drives)
        pull = ring.running()[1]
        bare = {case.low_friction: number for number, case in enumerate(self.cases) if not any(case.loaded)}
        empty = [bare.get(case.low_friction, number) for number, case in enumerate(self.cases)]
        taken_off = np.clip((pull - peak) / np.maximum(pull - pull[empty], 1e-9), 0, 1)
        arrays = {name: getattr(ring, name) for name in ("mass", "friction", "back_friction", "weight")}
        return replace(ring, **{name: each + taken_off * (each[:, empty] - each) for name, each in arrays.items()})

    def stop(self, brake):
        """The power is cut at once, and from that moment a brake builds up to this force."""
        ring, build_up = self._carried(), self.parts.get("brake.build_up") if brake else 0.0
        tension, pull = ring.running()
        ring = ring.locked()
        share, clock = self._timed(ring, *self._rigid(ring, pull + brake, brake, build_up))
        return ring.move(clock, tension, share * self.speed, brake * _risen(clock, build_up) if brake else None)

    def start(self):
        """A variable-speed drive follows its ramp. Any other builds up its force from that which held the belt."""
        parts, ring = self.parts, self.ring
        if parts["drive.starter"] == "fluid-coupling":
            mass = ring.mass.copy()
            mass[self.drive_rows] -= [[drive.rotors] for drive in self.drives]
            ring = replace(ring, mass=mass)
        tension, holding = ring.standing()
        peak, limit = sum(drive.peak for drive in self.drives), sum(drive.limit for drive in self.drives)
        build_up = parts.get("starting.build_up")
        seconds, delay = self._rigid(ring, limit - ring.running()[1], limit - holding, build_up)
        if parts["drive.starter"] == "variable-speed":
            share, clock = self._timed(ring, np.maximum(seconds, parts["starting.time"]), 0.0)
            ramp = _risen(clock, share * parts["starting.time"])
            if parts.get("starting.ramp", "linear") == "s-curve":
                ramp = (1 - np.cos(np.pi * ramp)) / 2
            maximum = np.full(clock.shape, limit)
        else:
            share, clock = self._timed(ring, seconds, delay)
            ramp = np.ones(clock.shape)
            maximum = holding + (limit - holding) * _risen(clock, build_up)
        return ring.move(clock, tension, 0.0, motor=(np.full(len(clock), -peak), maximum, ramp * share * self.speed))

    def runs(self):
        return {"start": self.start(), "power cut": self.stop(0.0)} | (
            {"emergency stop": self.stop(self.brake)} if self.brake else {}
        )

    def figures(self):
        """The minimum tension, and the maximum shares of the transient sag limit and of the drives' grip."""
        found = []
        for run, moves in self.runs().items():
            times, tension, _speeds = history(moves)
            taut = np.maximum(tension, 1e-9)
            leaving, meeting = taut[:, self.drive_rows], taut[:, self.drive_rows - 1]
            slip = np.maximum(leaving / meeting, meeting / leaving) / self.grips[:, None]
            springs = np.arange(len(self.places))
            found.append(
                Figures(
                    self._moment(run, times, springs, tension, np.argmin),
                    self._moment(run, times, springs, self.transient_sag_tension / taut, np.argmax),
                    self._moment(run, times, self.drive_rows, slip, np.argmax),
                )
            )
        tensions, sags, slips = zip(*found, strict=True)
        return Figures(min(tensions), max(sags), max(slips))

    def _moment(self, run, times, springs, values, pick):
        step, row, case = where = np.unravel_index(pick(values), values.shape)
        place = float(self.places[springs[row]])
        return Moment(float(values[where]), run, float(times[step, case]), place, self.cases[case])


def _risen(clock, seconds):
    return np.minimum(clock / np.maximum(seconds, 1e-9), 1)


class Moment(NamedTuple):
    value: float
    run: str
    time: float
    place: float  # along the belt's travel from the first drive
    case: Case

    def __str__(self):
        loaded = "".join("#" if each else "-" for each in self.case.loaded) + " flooded" * self.case.flooded
        friction = "low" if self.case.low_friction else "design"
        return f"{self.run} at {self.time:.1f} s, {self.place:.0f} m from the drive, load {loaded}, {friction} friction"


class Figures(NamedTuple):
    tension: Moment
    sag: Moment
    slip: Moment

    def __str__(self):
        sag, slip = (f"{each.value:.2f}" if each.value < 1e3 else "slack" for each in (self.sag, self.slip))
        return (
            f"  minimum tension {self.tension.value / 1e3:.1f} kN: {self.tension}\n"
            f"  share of the sag limit {sag}: {self.sag}\n"
            f"  share of the grip {slip}: {self.slip}"
        )


SHAPES = ("level", "rising", "falling", "undulating", "rising")
LAYOUTS = ("HH", "HT", "HHT", "TT")


def seeded(seed, attempt=0):
    """A brief from 100 m to 5 km. Of six seeds, three have one drive, two list several and one leaves them open."""
    chance = Random(f"{seed}/{attempt}")
    shape, drives = SHAPES[seed % 5], ("one", "listed", "one", "chosen", "one", "listed")[seed % 6]
    # The golden ratio spreads any run of seeds evenly over the logarithm of the length.
    length = 100 * 50 ** (seed * (math.sqrt(5) - 1) / 2 % 1)
    shares = [chance.uniform(0.3, 1) for _each in range(chance.randint(2, 5) if shape == "undulating" else 1)]
    steepest, sign = min(0.25, 200 / length), chance.choice([-1, 1])
    sections = []
    for share in shares:
        sign = {"level": 0, "rising": 1, "falling": -1, "undulating": -sign}[shape]
        run = length * share / sum(shares)
        sections.append({"length": f"{run:.1f} m", "lift": f"{run * sign * steepest * chance.uniform(0.1, 1):.2f} m"})
    capacity = between(chance, 100, 2000) if drives == "one" else between(chance, 800, 5000)
    brief = {
        "method": chance.choice(BULK_METHODS),
        "duty.capacity": f"{capacity:.0f} t/h",
        "material.density": f"{chance.uniform(1400 if capacity > 2500 else 800, 2400):.0f} kg/m^3",
        "material.max_slope": "18 deg",
        "route.sections": sections,
    }
    if drives == "one":
        brief["drive.position"] = chance.choice(["head", "tail" if shape == "falling" else "head", "tail"])
    if drives == "listed":
        ends = [{"H": "head", "T": "tail"}[end] for end in chance.choice(LAYOUTS)]
        brief["drives"] = [{"position": end, "motors": chance.choice([1, 2])} for end in ends]
    options = {"take_up.position": ["head", "tail"]}
    if drives != "chosen":
        options["drive.starter"] = ["direct", "soft-starter", "fluid-coupling", "variable-speed"]
    brief |= {name: chance.choice(choices) for name, choices in options.items() if chance.random() < 0.25}
    if drives == "one" and length < 400 and chance.random() < 0.5:
        brief["drive.take_up"] = "screw"
    return brief


def passing(seed):
    """The first of a seed's briefs whose design passes, and that design. They share a length and a shape."""
    for attempt in range(12):
        brief = seeded(seed, attempt)
        with suppress(DesignError):
            if (results := design(brief)).passed:
                return brief, results
    raise AssertionError(f"No brief of seed {seed} passes.")


def describe(results):
    belt = ElasticBelt(results)
    parts = belt.parts
    length, layout = sum(each.length for each in belt.stretches), "".join(each.position[0] for each in belt.drives)
    return (
        f"  {'passes' if results.passed else 'fails'}: {length:.0f} m, drives {layout.upper()}, "
        f"{parts['drive.starter']}, {parts['drive.take_up']} take-up of {belt.pretension / 1e3:.1f} kN, "
        f"slowest wave {2 * np.pi / belt.ring.slowest.min():.1f} s\n{belt.figures()}"
    )


if __name__ == "__main__":
    for argument in sys.argv[1:]:
        given = yaml.safe_load(argument)
        brief, results = passing(given) if isinstance(given, int) else (given, design(given))
        print(f"seed {given}: {brief}" if isinstance(given, int) else brief, describe(results), sep="\n")
