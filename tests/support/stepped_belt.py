"""A second model of the belt loop: masses joined by damped springs, stepped through time, with sticking friction.

It is built from a design's chosen parts and settings. It reads none of the product's tensions, accelerations or load
cases, and has no formula for them: each mass obeys Newton's law, and a tension is the force in a spring.

- The masses are each drive, each stretch of each strand, each feed, the way up a tripper and the way down, and the
  other pulleys at their places. Those at an end are on the return strand's side of a counterweight. The springs
  between them are the product's numbered points.
- A mode is a ring of its own: the belt reversed, the boom lowered, or the tripper at the start of its travel.
- The drives are joined as by a differential gear: they divide one force as their motors' ratings do, each turns at its
  own speed, and what is governed or held is the mean of those speeds, weighted alike.
- A counterweight takes the place of one spring, and pulls with a constant force. Screws stretch the closed ring once.
  A winch is such a counterweight until the power goes, and then that spring is put back at the length that it has.
- The product claims a rigid body's result, so the belt is made far stiffer than a real one. Its slowest wave takes
  some hundredths of a second and is damped several times beyond the critical. Steps are by backward Euler, which is
  stable at any stiffness and exact for a steady acceleration.
- Springs may push and a drive never lets go, so slack and slip show as a share of a limit above one.

Arrays have a row for each load case, and a column for each mass or spring. Spring j runs from mass j to the next.
The first drive is the first mass, and its column of speeds holds the drives' mean.
"""

import copy
import csv
import math
from functools import cache
from itertools import count as onwards
from itertools import pairwise, product, takewhile
from pathlib import Path
from typing import NamedTuple

import numpy as np

G = 9.81
WAVE_RATE = 300  # 1/s: the root of the whole ring's stiffness over its mass
RETARDATION = 0.05  # s: a spring's damping over its stiffness
FIRST_STEP, LONGEST_STEP = 0.02, 30  # s
SPEED_STEP = 0.125  # the most that a step changes the speed, as a share of the belt's
NEAR = 1e-6  # m: a feed so near to a bend is at it
DRIVE = 0
ENDS = ("head", "tail")
STANDING = ("held", "crept", "ready")
WRAP_FACTORS = Path(__file__).parents[2] / "catalogs" / "rulmeca_wrap_factors.csv"
TO_SI = {"mm": 1e-3, "%": 0.01, "deg": math.pi / 180, "t/h": 1 / 3.6, "kJ": 1e3}


class Case(NamedTuple):
    loaded: tuple  # for each stretch from the tail, whether it carries what is fed before it; see Belt.lifts
    flooded: bool
    low_friction: bool
    off: tuple = ()  # the feeds that are off; that at the tail is 0


class Stretch(NamedTuple):
    start: float  # from the tail
    length: float
    lift: float
    slope: float


class Feed(NamedTuple):
    at: float
    flow: float


class Drive(NamedTuple):
    """A driven pulley. Its power, masses and forces are those of all its motors, and the last two at the belt."""

    position: str
    at: float  # from the tail, if it is on the return strand
    grip: float  # the greatest ratio of the tensions on its two sides
    power: float
    mass: float
    rotors: float
    peak: float
    limit: float
    backstop: float


class Parts:
    """A design's values in SI units, with any that a test has tampered with."""

    def __init__(self, results, changes=None):
        self.values = {
            name: entry["value"] * TO_SI[entry["unit"]] if entry["unit"] in TO_SI else entry["value"]
            for name, entry in results.values.items()
        } | (changes or {})
        self.counts = {part["name"]: part["quantity"] for part in results.components}

    def __getitem__(self, name):
        return self.values[name]

    def get(self, name, absent=0.0):
        return self.values.get(name, absent)

    def pulleys(self, *names):
        return sum(self.counts.get(name, 0) * self.get(f"{name}.mass") for name in names)

    def modes(self):
        """What the names of each mode's values begin with. That of the plain names is empty."""
        further = {
            "reversed": self.get("drive.reversible"),
            "lowered": "route.min_slope" in self.values,
            "tripper_start": len(self.tripper_places()) > 1,
        }
        return ["", *(mode for mode, present in further.items() if present)]

    def tripper_places(self):
        return sorted({self[name] for name in ("tripper.start", "tripper.end") if name in self.values})

    def further_pulleys(self):
        names = takewhile(self.values.__contains__, (f"pulleys.{number}.at" for number in onwards(1)))
        return [self[name] for name in names]

    def sections(self, mode=""):
        """The length and lift of each, from the tail."""
        if mode == "lowered":
            return [(self["route.length"], self["route.length"] * math.sin(self["route.min_slope"]))]
        found = []
        while (stem := f"route.sections.{len(found) + 1}") + ".length" in self.values:
            found.append((self[f"{stem}.length"], self[f"{stem}.lift"]))
        return found or [(self["route.length"], self["route.lift"])]

    def feeds(self):
        found = [Feed(0.0, self["duty.capacity"])]
        while (stem := f"feeds.{len(found)}") + ".at" in self.values:
            found.append(Feed(self[f"{stem}.at"], self[f"{stem}.capacity"]))
        return found

    def stretches(self, mode=""):
        """The sections, cut at the feeds and at whatever else stands along the route."""
        places = {each.at for each in self.feeds() + self.drives()} | {self.get("take_up.at")}
        places |= {*self.tripper_places(), *self.further_pulleys()}
        found, start = [], 0.0
        for length, lift in self.sections(mode):
            inside = {at for at in places if start + NEAR < at < start + length - NEAR}
            for begin, end in pairwise([start, *sorted(inside), start + length]):
                found.append(Stretch(begin, end - begin, lift * (end - begin) / length, lift / length))
            start += length
        return found

    def drives(self):
        found = [self._drive(1)]
        while f"drives.{len(found) + 1}.position" in self.values:
            found.append(self._drive(len(found) + 1))
        return found

    def _drive(self, number):
        stem = f"drives.{number}."
        own, parts = ("drive.", "") if number == 1 else (stem, stem)
        motors = self.get(f"{stem}motors", 1)
        radius = self["drive_pulley.diameter"] / 2
        to_belt = motors * self[f"{own}ratio"] * self["drive.efficiency"] / radius
        if self["method"] == "rulmeca":
            surface = "bare" if self.get(f"{own}lagging", self["drive.lagging"]) == "bare" else "lagged"
            grip = 1 + 1 / np.interp(math.degrees(self[f"{own}wrap"]), *_wrap_factors(surface))
        else:
            grip = math.exp(self[f"{own}friction"] * self[f"{own}wrap"])
        # A motor that is started direct has no setting of its own.
        by_rating = self["starting.torque_limit"] * self[f"{parts}motor.power"] / self["motor.power"]
        return Drive(
            position=self[f"{own}position"],
            at=self.get(f"{own}at"),
            grip=grip,
            power=motors * self[f"{parts}motor.power"],
            mass=self.get(f"{stem}turning_mass", self["starting.drive_mass"]),
            rotors=motors * self[f"{parts}starting.rotor_mass"],
            peak=to_belt * self[f"{parts}motor.torque"] * self["motor.peak_torque_ratio"],
            limit=to_belt * self.get(f"{stem}torque_limit", by_rating),
            backstop=self.get(f"{parts}backstop.torque") / radius,
        )


def by_slope(slopes):
    """Full, only the rises (with the level sections and without), and only the falls."""
    tests = (lambda _slope: True, lambda slope: slope >= 0, lambda slope: slope > 0, lambda slope: slope < 0)
    return {tuple(map(test, slopes)) for test in tests}


def by_bend(slopes):
    """The belt filling or emptying up to each bend, from empty to full. Two stretches in line make no bend."""
    places = range(len(slopes))
    bends = [0, *(each for each in places[1:] if slopes[each] != slopes[each - 1]), len(slopes)]
    filling = {tuple(each < bend for each in places) for bend in bends}
    return filling | {tuple(not loaded for loaded in pattern) for pattern in filling}


def cases_of(patterns, flooded):
    return [Case(each, flooded, low) for each in sorted(patterns) if any(each) or not flooded for low in (False, True)]


def switched(patterns, feeds):
    """Each way to have some feeds on and some off."""
    choices = [tuple(np.flatnonzero(off).tolist()) for off in product((False, True), repeat=feeds)][1:-1]
    return [case._replace(off=off) for off in choices for case in cases_of(patterns, False) if any(case.loaded)]


def claimed(slopes, feeds):
    """The load cases that the product claims to cover, and the other combinations of its feeds."""
    patterns = by_slope(slopes) | by_bend(slopes)
    return cases_of(patterns, False) + cases_of(patterns, True) + switched({(True,) * len(slopes)}, feeds)


@cache
def _wrap_factors(surface):
    with WRAP_FACTORS.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return [float(row["angle of wrap [deg]"]) for row in rows], [float(row[f"gravity, {surface} [-]"]) for row in rows]


class Body(NamedTuple):
    """One mass of the ring. All but its length may differ from case to case."""

    length: float
    mass: object
    friction: object = 0.0
    back_friction: object = 0.0  # against running backwards, when nothing is fed
    weight: object = 0.0  # along the belt, positive with the travel
    sag_tension: object = 0.0  # the tension at which it sags by `idlers.sag`


class Station(NamedTuple):
    """What the belt passes. One with no body is absent in this mode, or is the take-up."""

    body: Body | None
    numbered: bool = True  # whether the product numbers a point after it
    role: object = None


def _pulleys(mass):
    return Station(Body(0.0, mass), numbered=False, role="pulleys")


TAKE_UP = Station(None, numbered=False, role="take-up")


class Belt:
    """The ring of masses of one design in one mode, under each of some load cases.

    `cases` makes them from the stretches' slopes and the number of feeds, and `changes` replaces values of the design.
    The resistances at the feeds are those that the method prints, unless `scaled` works them again for each case's own
    load. The feeds share them by their flows, even one that is off.
    """

    def __init__(self, results, cases=claimed, changes=None, scaled=False, mode=""):
        self.scaled, self.mode = scaled, mode
        self.parts = parts = Parts(results, changes)
        self.stretches, self.feeds, self.drives = parts.stretches(mode), parts.feeds(), parts.drives()
        self.way = -1 if mode == "reversed" else 1
        assert self.way == 1 or len(self.feeds) == 1
        self.tripper = [math.inf, *parts.tripper_places()][1 if mode == "tripper_start" else -1]
        # What may carry a load: the stretches up to a tripper, and then the tripper. Lifts are with the travel.
        carriers = [each for each in self.stretches if each.start < self.tripper - NEAR]
        if self.tripper < math.inf:
            carriers.append(Stretch(self.tripper, 0.0, parts["tripper.lift"], 1.0))
        self.carriers, self.lifts = carriers, [self.way * each.lift for each in carriers]
        self.cases = cases([self.way * each.slope for each in carriers], len(self.feeds))
        self.flooded = np.array([case.flooded for case in self.cases])
        self.low = np.array([case.low_friction for case in self.cases])
        self.speed = parts["belt.actual_speed"]
        self.flows = np.array(
            [[feed.flow * (number not in case.off) for number, feed in enumerate(self.feeds)] for case in self.cases]
        )
        upstream = np.array([[feed.at < each.start + NEAR for each in carriers] for feed in self.feeds])
        self.load = np.array([case.loaded for case in self.cases]) * np.where(
            self.flooded[:, None], parts["material.flooded_line_mass"], self.flows @ upstream / self.speed
        )
        self.loaded = self.load > 0

        powers = np.array([drive.power for drive in self.drives])
        self.shares = powers / powers.sum()
        self.brake = parts.get("brake.torque") / (parts["drive_pulley.diameter"] / 2)
        self.backstop = min(drive.backstop / share for drive, share in zip(self.drives, self.shares, strict=True))
        self.grips = np.array([drive.grip for drive in self.drives])

        self.bodies = bodies = self._ring()
        # From the columns of speeds to the masses' own speeds, and to the rates at which the springs stretch.
        identity = np.eye(len(bodies))
        mean = identity.copy()
        mean[DRIVE, self.driven] = self.shares
        self.own_speeds = np.linalg.inv(mean)
        self.stretching = (np.roll(identity, 1, axis=1) - identity) @ self.own_speeds
        self.mass, self.friction, self.back_friction, self.weight, sag_tension = (
            np.column_stack([np.broadcast_to(getattr(body, field), len(self.cases)) for body in bodies]).astype(float)
            for field in ("mass", "friction", "back_friction", "weight", "sag_tension")
        )
        self.sag_tension = np.maximum(sag_tension, np.roll(sag_tension, -1, axis=1))
        lengths = np.array([body.length for body in bodies])
        # Each spring is the belt from the middle of one mass to the middle of the next.
        spans = np.maximum((lengths + np.roll(lengths, -1)) / 2, 3e-4 * lengths.sum())
        self.stiffness = WAVE_RATE**2 * self.mass.sum(axis=1, keepdims=True) * lengths.sum() / spans
        self.locked, self.winch = self.stiffness.copy(), parts["drive.take_up"] == "winch"
        if parts["drive.take_up"] != "screw":
            self.stiffness[:, self.take_up] = 0
        if parts["drive.take_up"] == "gravity":
            self.pretension = (parts["take_up.counterweight"] + parts.pulleys("take_up_pulley")) * G / 2
        else:
            self.pretension = parts["take_up.tension"]

    def with_closer_idlers(self, tensions):
        """The running tensions, with that at the feed as the idlers there make it count: at half the pitch it counts
        twice, but where they end the belt has only the tension that it has gained by then."""
        at = self.first_carrying
        share = self.parts.get("idlers.loading_zone") / self.bodies[at].length
        first, last, counted = tensions[:, at - 1], tensions[:, at], tensions.copy()
        for spring in range(at - 1 - self.has_feeds, at) if share else ():
            own = tensions[:, spring]
            counted[:, spring] = np.where(self.flooded, own, np.minimum(2 * own, first + share * (last - first)))
        return counted

    def _stations(self, take_up_first):
        """All that the belt passes going forwards from the first drive."""
        drives = [Station(Body(0.0, each.mass), role=number) for number, each in enumerate(self.drives)]
        head, tail = (
            [station for station, each in zip(drives, self.drives, strict=True) if each.position == end] for end in ENDS
        )
        returning = self._return_strand(drives, take_up_first)
        stations = [*head, *returning, *tail, *self._carrying_strand(returning)]
        first = next(place for place, each in enumerate(stations) if each.role == DRIVE)
        return stations[first:] + stations[:first]

    def _ring(self):
        """The masses in the order of travel from the first drive. It notes where drives, points and take-up are."""
        parts, stations = self.parts, self._stations(take_up_first=False)
        if any(each.position == "return" and each.at == parts.get("take_up.at") for each in self.drives):
            # On which side of that drive the take-up stands shows only in the number of the point that it holds.
            point = sum(each.numbered for each in takewhile(lambda each: each is not TAKE_UP, stations))
            if parts[f"tension.point{point}.offset"] != parts["tension.take_up_offset"]:
                stations = self._stations(take_up_first=True)

        ring, places, self.points = [], {}, []
        for station in stations:
            ring += [station.body] * (station.body is not None)
            places[station.role] = len(ring) - 1  # of its mass, and of the spring that follows it going forwards
            self.points += [len(ring) - 1] * station.numbered
        self.driven = [places[number] for number in range(len(self.drives))]
        self.take_up, self.first_carrying = places["take-up"], places["fed"]
        self.pulley_mass = sum(each.body.mass for each in stations if each.role == "pulleys")
        if self.way == 1:
            return ring
        self.driven, self.first_carrying = [-each % len(ring) for each in self.driven], len(ring) - self.first_carrying
        self.points, self.take_up = [len(ring) - 1 - each for each in self.points], len(ring) - 1 - self.take_up
        return [ring[0], *ring[:0:-1]]

    def _return_strand(self, drives, take_up_first):
        """Its stations from the head to the tail."""
        parts = self.parts
        positions = [each.position for each in self.drives]
        idle = [end for end in ENDS if end not in positions]
        weighted = parts.get("take_up.position", None) or [*idle, "tail"][0]
        pulleys = dict.fromkeys((*ENDS, "return"), 0.0)
        for ends, *names in (
            (idle[-1:], "tail_pulley"),
            (["head"], "head_pulley"),
            ([end for end in ENDS if end in positions], "snub_pulley"),
            ([weighted], "bend_pulley", "take_up_pulley"),
        ):
            for end in ends:
                pulleys[end] += parts.pulleys(*names) / len(ends)
        turn = parts.get("turn_pulley.mass")
        for end in ENDS:
            pulleys[end] += turn * (positions.count(end) == 2)

        strand = [*[TAKE_UP] * (weighted == "head"), _pulleys(pulleys["head"])]
        for number, stretch in reversed(list(enumerate(self.stretches))):
            strand.append(Station(self._stretch("return", number, 0.0), numbered=number > 0))
            here = []
            for station, drive in zip(drives, self.drives, strict=True):
                if drive.position == "return" and abs(drive.at - stretch.start) < NEAR:
                    here += [_pulleys(turn), station, _pulleys(turn)]
            if weighted == "return" and abs(parts["take_up.at"] - stretch.start) < NEAR:
                before = pulleys["return"] / 2
                loop = [_pulleys(before), TAKE_UP, _pulleys(pulleys["return"] - before)]
                here = loop + here if take_up_first else here + loop
            further = [at for at in parts.further_pulleys() if abs(at - stretch.start) < NEAR]
            strand += here + [_pulleys(parts["further_pulley.mass"]) for _each in further]
        return [*strand, _pulleys(pulleys["tail"])._replace(numbered=True), *[TAKE_UP] * (weighted == "tail")]

    def _carrying_strand(self, returning):
        """Its stations from the tail to the head. A feed is a mass of nothing but friction.

        The load of the feed at the belt's end lies on it before that friction has acted.
        """
        parts = self.parts
        loads = [*self.load.T[: sum(each.length > 0 for each in self.carriers)], *[0.0] * len(self.stretches)]
        bodies = [self._stretch("carry", number, loads[number]) for number in range(len(self.stretches))]
        fed = 0 if self.way == 1 else len(bodies) - 1
        local = unfed = parts.get("resistance.further_pulleys")
        self.has_feeds = parts["method"] != "rulmeca" or local > 0
        if parts["method"] != "rulmeca":
            main = sum(body.friction for body in bodies + [each.body for each in returning if each.body])
            bare = self._local("empty_low")
            local += np.where(self.low, bare, self._scaled_local(main)) if self.scaled else self._printed_local()
            unfed += bare
        whole = sum(feed.flow for feed in self.feeds)

        def feed(share, way, sag_tension):
            body = Body(0.0, 0.0, share * local, share * unfed, sag_tension=sag_tension)
            return [Station(body if way == self.way else None)] * self.has_feeds

        strand = []
        for number, (stretch, body) in enumerate(zip(self.stretches, bodies, strict=True)):
            if share := sum(each.flow for each in self.feeds if abs(each.at - stretch.start) < NEAR) / whole:
                strand += feed(share, 1, body.sag_tension * (number == 0))
            strand.append(Station(body, role="fed" if number == fed else None))
            for at in parts.tripper_places():
                if abs(at - stretch.start - stretch.length) < NEAR:
                    strand += map(Station, self._tripper() if at == self.tripper else (None, None))
        return strand + (feed(1, -1, bodies[-1].sag_tension) if parts.get("drive.reversible") else [])

    def _tripper(self):
        """The way up with the load, and the way down round both pulleys without it."""
        parts = self.parts
        belt, lift, drag = parts["belt.line_mass"], parts["tripper.lift"], parts["resistance.tripper"]
        lying = belt + self.load[:, -1]
        return (
            Body(0.0, 0.0, weight=-lying * G * lift, sag_tension=self._sag_tension("carry", lying)),
            Body(0.0, parts.pulleys("tripper_pulley"), drag, drag, belt * G * lift),
        )

    def _sag_tension(self, strand, lying):
        return lying * G * self.parts[f"idlers.{strand}_pitch"] / (8 * self.parts["idlers.sag"])

    def _stretch(self, strand, number, load):
        parts, (_start, length, lift, _slope) = self.parts, self.stretches[number]
        lying = parts["belt.line_mass"] + load
        mass = (lying + parts[f"idlers.{strand}_line_mass"]) * length
        friction = self._friction(strand, number, load)
        rise = lift * self.way * (1 if strand == "carry" else -1)
        return Body(length, mass, friction, friction, -lying * G * rise, self._sag_tension(strand, lying))

    def _friction(self, strand, number, load):
        parts, (_start, length, lift, _slope) = self.parts, self.stretches[number]
        if parts["method"] == "cema":
            return self._cema_friction(strand, number, load) * length
        lying = parts["belt.line_mass"] + load
        rollers = parts[f"idlers.{strand}_line_mass"]
        coefficient = np.where(self.low, parts["resistance.low_friction"], parts["resistance.friction"])
        if parts["method"] == "rulmeca":
            cold = np.where(self.low, 1.0, parts["resistance.temperature_factor"])
            return coefficient * cold * parts["resistance.length_factor"] * G * length * (lying + rollers)
        return coefficient * G * (lying * math.sqrt(length**2 - lift**2) + rollers * length)

    def _cema_friction(self, strand, number, load):
        """For each metre: the idlers' Kx, and the flexure Ky of belt and load. Low friction leaves out the seals."""
        parts = self.parts
        belt, load = parts["belt.line_mass"] * G, load * G
        cold = np.where(self.low, 1.0, parts["resistance.temperature_factor"])
        if strand == "return":
            return 0.015 * cold * belt
        stems = (f"route.parts.{number + 1}", f"route.sections.{number + 1}", "resistance")
        names = [f"{mode}{stem}.flexure_factor" for stem in stems for mode in (f"{self.mode}.", "")]
        flexure = next(parts[name] for name in names if name in parts.values)
        flexure = np.where(self.low, parts["resistance.low_friction"], flexure)
        seals = np.where(self.low, 0.0, parts["empty.resistance.idler_friction"] - 0.00068 * belt)
        return cold * (seals + 0.00068 * (belt + load) + flexure * belt) + flexure * load

    def stem(self, case, actual=False):
        """What the values of one of the method's cases begin with in this mode, at the design or the actual speed."""
        name = "_".join(filter(None, (self.mode, case)))
        return f"actual_{name or 'full'}." if actual else f"{name}." * bool(name)

    def named_cases(self):
        """The load case that each of the method's names stands for."""
        full, empty = (True,) * len(self.lifts), (False,) * len(self.lifts)
        return {
            "": Case(full, False, False),
            "rises": Case(tuple(lift >= 0 for lift in self.lifts), False, False),
            "falls": Case(tuple(lift < 0 for lift in self.lifts), False, True),
            "empty": Case(empty, False, False),
            "empty_low": Case(empty, False, True),
            "flooded": Case(full, True, False),
        }

    def _local(self, case):
        """The secondary and special resistances of one of the method's cases, at the actual speed if it has them."""
        for stem in (self.stem(case, actual=True), self.stem(case)):
            if f"{stem}resistance.special" in self.parts.values:
                return self.parts[f"{stem}resistance.secondary"] + self.parts[f"{stem}resistance.special"]
        return None

    def _printed_local(self):
        """A case that the method does not print has those of the full belt, or with low friction of the empty one."""
        named = self.named_cases()
        printed = {named[name]: self._local(name) for name in ("rises", "falls", "empty")}
        otherwise = {False: self._local(""), True: self._local("empty_low")}
        printed |= {case: self._local("flooded") for case in self.cases if case.flooded and not case.low_friction}
        return np.array([printed.get(case) or otherwise[case.low_friction] for case in self.cases])

    def _scaled_local(self, main):
        """The method's secondary and special resistances, scaled from the design's load to that of each case."""
        parts = self.parts
        lengths = np.array([each.length for each in self.carriers])
        depth = self.load / parts["material.line_mass"]
        fed = depth.max(axis=1)
        covered = depth @ lengths / sum(each.length for each in self.stretches)
        pace = (self.speed / parts["belt.speed"]) ** 2
        special = (
            parts["empty.resistance.special"]
            + parts["resistance.skirts"] * fed**2
            + (parts.get("resistance.tilt") - parts.get("empty.resistance.tilt")) * covered
        )
        if parts["method"] == "iso5048" and not parts["resistance.itemise"]:
            secondary = (parts["resistance.length_factor"] - 1) * main
        else:
            secondary = parts["resistance.pulleys"] + pace * (
                parts["resistance.acceleration"] * fed + parts.get("resistance.loading_friction") * fed**2
            )
            if parts["method"] == "iso5048":  # and no less than the length coefficient allows, where there is one
                secondary = np.maximum(secondary, (parts.get("resistance.length_factor", 1.0) - 1) * main)
        return secondary + special


class Motion:
    """A belt's state, which its methods step onwards, and a record of what it has gone through since `then`.

    Friction, brake, backstop and motor are all one kind of force. It has one level while its mass runs backwards, one
    up to a set speed and one beyond that; at rest and at the set speed it is whatever holds the mass there.
    """

    BACKWARDS, AT_REST, FORWARDS, AT_SPEED, BEYOND = range(5)

    def __init__(self, belt):
        self.belt = belt
        self.mass, self.stiffness = belt.mass, belt.stiffness
        self.velocity = np.full(belt.mass.shape, belt.speed)
        self.elastic = np.full(belt.mass.shape, belt.pretension)
        self.regime = np.full(belt.mass.shape, self.FORWARDS)

    def then(self, backwards, forwards, beyond=None, friction=True):
        """A copy with a clean record, in which the drives together give these forces."""
        after = copy.copy(self)
        belt = self.belt
        after.levels = np.reshape(friction, (-1, 1)) * np.stack([belt.back_friction, -belt.friction, -belt.friction])
        for level, force in zip(
            after.levels, (backwards, forwards, forwards if beyond is None else beyond), strict=True
        ):
            level[:, DRIVE] = force
        after.regime = np.minimum(self.regime, self.FORWARDS)
        after.least, after.greatest = np.full(self.mass.shape, np.inf), np.full(self.mass.shape, -np.inf)
        after.least_moving, after.greatest_moving = after.least, after.greatest
        after.slip = np.zeros((len(self.mass), len(belt.drives)))
        after.lack_of_grip = np.full(after.slip.shape, -np.inf)  # the tension to add so that a drive just grips
        after.clock, after.travel, after.hardest = np.zeros((3, len(self.mass)))
        after.drive_work, after.friction_work, after.gravity_work = np.zeros((3, len(self.mass)))
        return after

    def at_rest(self):
        """A copy that stands, even in a case that did not stop by itself."""
        after = copy.copy(self)
        after.velocity, after.regime = np.zeros(self.mass.shape), np.full(self.mass.shape, self.AT_REST)
        return after

    def with_winch(self, locked):
        """A copy in which a winch keeps the belt's present length, or else holds its tension again."""
        after, belt = copy.copy(self), self.belt
        if belt.winch:
            after.stiffness, after.elastic = belt.locked if locked else belt.stiffness, self.elastic.copy()
            after.elastic[:, belt.take_up] = belt.pretension
        return after

    @property
    def speed(self):
        return self.velocity[:, DRIVE]

    @property
    def kinetic_energy(self):
        return (self.mass * (self.velocity @ self.belt.own_speeds.T) ** 2).sum(axis=1) / 2

    def step(self, seconds, set_speed=np.inf):
        """Finds the speeds at the end of a step, trying regimes until each mass is in the one that its force needs."""
        belt = self.belt
        cases, count = self.mass.shape
        dt = np.broadcast_to(seconds, cases)[:, None]
        goal = np.full((cases, count), np.inf)
        goal[:, DRIVE] = set_speed
        identity, stretching, own_speeds = np.eye(count), belt.stretching, belt.own_speeds
        impedance = self.stiffness * (dt + RETARDATION)
        inertia = self.mass / dt
        matrix = (stretching.T * impedance[:, None, :]) @ stretching + (own_speeds.T * inertia[:, None, :]) @ own_speeds
        # The unknown is the change of speed, which keeps the digits that so stiff a belt would lose.
        known = belt.weight - (self.elastic + impedance * (self.velocity @ stretching.T)) @ stretching
        noise = 1e-6 * belt.pretension + 1e-15 * belt.speed * impedance.max(axis=1, keepdims=True)  # of rounding

        regime = self.regime
        for attempt in range(40 * count):
            held = regime % 2 == 1
            above, below = np.choose(regime // 2, self.levels), np.choose((regime + 1) // 2, self.levels)
            held_at = np.where(regime == self.AT_SPEED, goal, 0.0)
            change = np.linalg.solve(
                np.where(held[:, :, None], identity, matrix),
                np.where(held, held_at - self.velocity, known + above)[:, :, None],
            )
            force = np.where(held, (matrix @ change)[:, :, 0] - known, above)
            velocity = np.where(held, held_at, self.velocity + change[:, :, 0])
            slowest = np.choose(regime // 2, (-np.inf, 0.0, goal))
            fastest = np.choose(regime // 2, (0.0, goal, np.inf))
            shift = np.where(
                held,
                (force < below - noise) * 1 - (force > above + noise),
                (velocity > fastest + 1e-13) * 1 - (velocity < slowest - 1e-13),
            )
            if not shift.any():
                break
            if attempt > count:  # Changing every mass at once can go round in circles.
                shift = shift * (np.cumsum(shift != 0, axis=1) == 1)
            regime = regime + shift
        else:
            raise AssertionError("No set of sticking and sliding masses fits this step.")

        rate = velocity @ stretching.T
        tension = self.elastic + impedance * rate
        moved = (self.velocity + velocity) / 2 * dt
        self.elastic = self.elastic + self.stiffness * dt * rate
        self.velocity, self.regime, self.tension = velocity, regime, tension
        return moved, force

    def record(self, seconds, moved, force, counted=True):
        """Adds a step to the record. Time, travel and work are added only for the counted cases."""
        self.least, self.greatest = np.minimum(self.least, self.tension), np.maximum(self.greatest, self.tension)
        moving = abs(self.speed[:, None]) > 1e-3 * self.belt.speed  # A stalled drive still winds the belt up.
        self.least_moving = np.minimum(self.least_moving, np.where(moving, self.tension, np.inf))
        self.greatest_moving = np.maximum(self.greatest_moving, np.where(moving, self.tension, -np.inf))
        leaving, meeting = self.tension[:, self.belt.driven], self.tension[:, np.subtract(self.belt.driven, 1)]
        ratio = np.maximum(leaving, meeting) / np.maximum(np.minimum(leaving, meeting), 1e-9)
        self.slip = np.maximum(self.slip, ratio / self.belt.grips)
        lack = (np.maximum(leaving, meeting) - self.belt.grips * np.minimum(leaving, meeting)) / (self.belt.grips - 1)
        self.lack_of_grip = np.maximum(self.lack_of_grip, lack)
        work = force * moved
        self.clock = self.clock + counted * seconds
        self.travel = self.travel + counted * moved[:, DRIVE]
        self.drive_work = self.drive_work + counted * work[:, DRIVE]
        self.friction_work = self.friction_work + counted * work[:, DRIVE + 1 :].sum(axis=1)
        self.gravity_work = self.gravity_work + counted * (self.belt.weight * moved).sum(axis=1)

    def settle(self, set_speed=np.inf, seconds=0.1):
        """Steps on unrecorded until the springs have found their load."""
        for _each in range(3):
            self.step(seconds, set_speed)
        return self

    def stay(self, seconds, set_speed=np.inf):
        for _each in range(3):
            self.record(seconds / 3, *self.step(seconds / 3, set_speed))
        return self

    def run_to(self, target, ramp=None):
        """Steps until the drive has the target speed. `duration` is infinite for a case that does not get there."""
        seconds = np.full(len(self.mass), FIRST_STEP)
        going = np.ones(len(self.mass), bool)
        self.duration = np.full(len(self.mass), np.inf)
        for count in range(60):
            before = self.speed
            set_speed = target * np.minimum((self.clock + seconds) / ramp, 1) if ramp else target or np.inf
            self.record(seconds, *self.step(seconds, np.where(going, set_speed, target or np.inf)), going)
            self.hardest = np.maximum(self.hardest, abs(self.speed - before) / seconds)
            gap = target - self.speed
            arrived = going & (gap <= 1e-9 if target else gap >= -1e-9)
            self.duration[arrived] = self.clock[arrived]
            closing = (self.speed - before) / seconds * np.sign(gap)
            going &= ~arrived & ((closing > 1e-6) | (count < 3))
            if not going.any():
                return self
            # The last step is aimed just beyond the target, so that the clock stops there.
            reach = np.minimum(SPEED_STEP * self.belt.speed, abs(gap) + 1e-5) / np.maximum(closing, 1e-9)
            seconds = np.where(going, np.clip(np.minimum(4 * seconds, reach), 1e-4, LONGEST_STEP), FIRST_STEP)
        return self


class Trial:
    """A design taken through running, coasting, braking, standing and starting, in every load case at once."""

    def __init__(self, results, **options):
        self.belt = belt = Belt(results, **options)
        parts, speed, backstop = belt.parts, belt.speed, belt.backstop
        peak, limit = sum(drive.peak for drive in belt.drives), sum(drive.limit for drive in belt.drives)

        self.running = Motion(belt).then(peak + backstop, peak, -peak).settle(speed).stay(0.1, speed)
        # Each stop begins at full speed, even where the motor could not have kept the flooded belt there.
        self.at_speed = at_speed = self.running.with_winch(locked=True)
        at_speed.velocity = self.running.velocity + (speed - self.running.speed)[:, None]
        self.stopping = at_speed.then(belt.brake + backstop, -belt.brake).run_to(0)
        self.states = {"running": self.running, "stopping": self.stopping}
        if belt.brake:  # A brake takes a moment to close.
            self.states["coasting"] = at_speed.then(backstop, 0).stay(0.15)

        resting = self.stopping.at_rest()
        self.held = self.states["held"] = resting.then(belt.brake + backstop, -belt.brake).settle().stay(3)
        # In time a standing belt creeps over its rollers, until all its weight is on a brake or backstop that bears it.
        weight = belt.weight.sum(axis=1)
        borne = (weight < belt.brake + 1e-6) & (-weight < belt.brake + backstop + 1e-6)
        self.states["crept"] = resting.then(belt.brake + backstop, -belt.brake, friction=~borne).settle().stay(0.3)

        resting = self.held.at_rest()
        if belt.winch:
            ready = resting.with_winch(locked=False).then(belt.brake + backstop, -belt.brake).settle().stay(0.3)
            self.states["ready"], resting = ready, ready.at_rest()
        if parts["drive.starter"] == "fluid-coupling":
            resting.mass = belt.mass.copy()
            resting.mass[:, belt.driven] -= [drive.rotors for drive in belt.drives]
        self.starting = self.states["starting"] = resting.then(limit + backstop, limit, -peak).run_to(speed)
        if parts["drive.starter"] == "variable-speed":
            self.states["starting at the torque limit"] = self.starting
            ramped = resting.then(limit + backstop, limit, -peak).run_to(speed, parts["starting.time"])
            self.starting = self.states["starting"] = ramped

    def envelope(self, standing=True):
        """The least and the greatest tension at each point, with the belt standing too or only while it moves."""
        states = self.states.values()
        least = np.min([state.least if standing else state.least_moving for state in states], axis=(0, 1))
        greatest = np.max([state.greatest if standing else state.greatest_moving for state in states], axis=(0, 1))
        return least[self.belt.points], greatest[self.belt.points]

    @property
    def greatest_acceleration(self):
        return max(state.hardest.max() for state in self.states.values())

    @property
    def starting_time(self):
        """The longest, for the loads of the duty. A flooded belt need not restart."""
        return self.starting.duration[~self.belt.flooded].max()

    @property
    def slowest_stop(self):
        """The row of the loaded case that takes longest to stop."""
        return np.where(self.belt.loaded.any(axis=1), self.stopping.duration, 0).argmax()

    def needed_tension(self):
        """The least tension of the take-up with no slack and no slip. More of it adds as much to every tension."""
        belt, lacks = self.belt, []
        for name, state in self.states.items():
            sag_tension = belt.sag_tension / np.where(belt.flooded | (name != "running"), 2, 1)[:, None]
            lacks.append((sag_tension - state.least).max())
            for _each in range(40 * (name == "running")):  # Between closer idlers, more tension may count twice.
                lacks[-1] += (sag_tension - belt.with_closer_idlers(state.least + lacks[-1])).max() / 2
            if name not in STANDING or len(belt.drives) == 1:
                lacks.append(state.lack_of_grip.max())
        return belt.pretension + max(lacks)

    def worst(self):
        """For slack, each drive's slip, and runaway: the greatest share of the limit, with its state and case."""
        belt = self.belt
        slips = ["slip", *(f"slip of drive {number}" for number in range(2, len(belt.drives) + 1))]
        shares = {fault: {} for fault in ("slack", *slips)}
        for name, state in self.states.items():
            allowed = np.where(belt.flooded | (name != "running"), 2, 1)
            least = belt.with_closer_idlers(state.least) if name == "running" else state.least
            shares["slack"][name] = (belt.sag_tension / np.maximum(least, 1e-9)).max(axis=1) / allowed
            for fault, share in zip(slips, state.slip.T, strict=True):
                shares[fault][name] = share
            if name in STANDING and len(slips) > 1:
                # At rest, a pulley that slips only hands load to the next brake. This model lets none slip, so it
                # holds them to their limits together.
                for fault in slips:
                    shares[fault][name] = state.slip.prod(axis=1) ** (1 / len(slips))
        shares["runaway"] = {
            "stopping": np.where(belt.loaded.any(axis=1), self.stopping.duration, 0) / belt.parts["stopping.max_time"],
            "held": np.where(abs(self.held.speed) > 1e-6, np.inf, 0),
        }
        return {
            fault: max((float(share.max()), name, belt.cases[share.argmax()]) for name, share in by_state.items())
            for fault, by_state in shares.items()
        }
