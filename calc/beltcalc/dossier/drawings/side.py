"""The conveyor seen from the side: the shapes that the elevation and its details share."""

import cmath
from collections.abc import Iterator
from itertools import pairwise

from beltcalc.dossier.drawings.dimensions import arrowhead
from beltcalc.dossier.drawings.pulley import SHELL
from beltcalc.dossier.drawings.reeving import Reeving, Wheel, reeved
from beltcalc.dossier.drawings.shapes import CENTRES, INDICATIVE, POSITIONS, Box, Circle, Layer, Line, Plain

BELT, IDLERS, FEEDS = Layer("BELT", 0.25), Layer("IDLERS", 0.13, 94), Layer("FEEDS", 0.18, 30)
SKIRT = 0.25  # belt widths: the height at which the skirts are sketched
CLOSEST = 1.5  # mm on the paper, below which idlers are left out


class SideView:
    def __init__(self, reeving: Reeving) -> None:
        self.reeving, self.route, self.data = reeving, reeving.route, reeving.data
        self.size: dict[str, float] = {name: 1000 * each for name, each in self.data["sizes"].items()}
        self.take_up = next(each for each in reeving.pulleys if each.pulley and each.pulley.get("takes_up"))
        self.idlers = {1: self._carrying_idlers(), -1: self._return_idlers()}  # their distances, on each run

    @property
    def taken_up(self) -> complex:
        """The centre of the take-up pulley at the end of its travel: down a loop, or outwards at an end."""
        pulley = self.take_up.pulley or {}
        outwards = self.route.frame(self.route.length)[1] if pulley["group"] == "head" else -self.route.frame(0)[1]
        return self.take_up.centre + self.size.get("travel", 0) * (outwards if pulley["role"] == "end" else -1j)

    @property
    def lowered(self) -> complex:
        """The turn about the tail that takes a stacker to its minimum slope."""
        return cmath.rect(1, self.data["min_slope"] - cmath.phase(self.route.head)) if "min_slope" in self.data else 1

    def extent(self, wheels: list[Wheel]) -> Box:
        circles = [(each.centre, abs(each.radius)) for each in wheels]
        circles += [(self.taken_up, abs(each.radius)) for each in wheels if each is self.take_up]
        return Box.round(centre + side * radius * (1 + 1j) for centre, radius in circles for side in (1, -1))

    def skirts(self) -> list[tuple[float, float]]:
        """Where those of each feed begin and end. The second feed of a reversing belt is at the head."""
        found = []
        for feed in self.data["feeds"]:
            along, length = self.route.distances[feed["corner"]], 1000 * feed["skirts"]
            start = max(along - length, 0) if along >= self.route.length else along
            found.append((start, min(start + length, self.route.length)))
        return found

    def feed_points(self) -> list[complex]:
        width = self.size["width"]
        ends = [(end, start) if start and end >= self.route.length else (start, end) for start, end in self.skirts()]
        places = [near + max(-width, min(width, (far - near) / 2)) for near, far in ends]
        return [self.reeving.on_belt(along, above=SKIRT * width) for along in places]

    def idler(self, along: float, run: int) -> complex:
        return self.reeving.on_belt(along, run, -self.size["roll"] / 2)

    def _carrying_idlers(self) -> list[float]:
        size, reeving = self.size, self.reeving
        impact = [
            (start + reeving.height(0), start + reeving.height(0) + size.get("impact_zone", 0))
            for start, _end in self.skirts()
        ]
        if self.data["reverses"]:
            impact[-1] = self.route.length - impact[0][1], self.route.length
        convex = [each for each in self.route.bends if each.arc and each.arc.sweep < 0]
        found, along = [], reeving.height(0) + size["roll"]
        while along < self.route.length - reeving.height(self.route.length) - size["roll"]:
            found.append(along)
            if any(start <= along < end for start, end in impact):
                along += size["impact_pitch"]
            elif any(abs(along - each.along) < each.tangent for each in convex):
                along += size["carry_pitch"] * self.data["curve_pitch"]
            else:
                along += size["carry_pitch"] / (2 if along < size.get("closer_zone", 0) else 1)
            along = min([along, *(start for start, _end in impact if start > found[-1] + size["roll"])])
        return found

    def _return_idlers(self) -> list[float]:
        pitch, taken = self.size["return_pitch"], self.reeving.stretches.values()
        places = (pitch * number for number in range(1, int(self.route.length / pitch) + 1))
        return [along for along in places if not any(start < along < end for start, end in taken)]

    def shapes(self, scale: float, within: Box | None = None, *, moving: bool = True) -> Iterator[Plain]:
        """`within` spares a detail the idlers that are far from it. `moving` adds the other positions of parts."""
        reeving = self.reeving
        yield from self.route.shapes()
        yield from reeved(BELT, reeving.belt)
        for wheel in reeving.pulleys:
            radius, is_placed = abs(wheel.radius), (wheel.pulley or {})["role"] in ("end", "discharge")
            yield Circle(SHELL if is_placed else INDICATIVE, wheel.centre, radius)
            if radius > 1.5 * scale:
                shaft = 500 * self.data["kinds"][(wheel.pulley or {})["kind"]]["shaft"]
                yield Circle(SHELL if is_placed else INDICATIVE, wheel.centre, shaft)
                for arm in (radius + scale, 1j * (radius + scale)) if is_placed else ():
                    yield Line(CENTRES, [wheel.centre - arm, wheel.centre + arm])
        for run, places in self.idlers.items() if self.size["carry_pitch"] >= CLOSEST * scale else ():
            centres = (self.idler(along, run) for along in places)
            yield from (Circle(IDLERS, each, self.size["roll"] / 2) for each in centres if not within or each in within)
        yield from self._feeds(scale)
        yield from self._other_positions() if moving else ()

    def _feeds(self, scale: float) -> Iterator[Plain]:
        for (start, end), point in zip(self.skirts(), self.feed_points(), strict=True):
            top = [self.reeving.on_belt(along, above=SKIRT * self.size["width"]) for along in (start, end)]
            if end > start:
                yield Line(INDICATIVE, [self.reeving.on_belt(start), *top, self.reeving.on_belt(end)])
            yield from (Line(FEEDS, [point, point + 4j * scale]), arrowhead(FEEDS, point, -1j, scale))

    def _other_positions(self) -> Iterator[Plain]:
        reeving = self.reeving
        yield Circle(POSITIONS, self.taken_up, abs(self.take_up.radius))
        for along in reeving.trips[:-1]:
            wheels = reeving.tripper(along)
            yield from reeved(POSITIONS, wheels)
            yield from (Circle(POSITIONS, each.centre, abs(each.radius)) for each in wheels if each.pulley)
        if self.lowered != 1:
            yield Circle(POSITIONS, self.route.head * self.lowered, reeving.height(self.route.length))
            for run in (1, -1):
                yield Line(POSITIONS, [reeving.on_belt(along, run) * self.lowered for along in (0, self.route.length)])

    def pitches(self, run: int, within: Box) -> list[tuple[complex, complex]]:
        """The pairs of neighbouring idlers in a box that stand at the usual pitch of their run."""
        pitch = self.size["carry_pitch" if run > 0 else "return_pitch"]
        pairs = pairwise(point for along in self.idlers[run] if (point := self.idler(along, run)) in within)
        return [(a, a + (b - a) * pitch / abs(b - a)) for a, b in pairs if abs(abs(b - a) - pitch) < 1e-3 * pitch]
