"""Where the pulleys are drawn, and the belt's line round them. All is in millimetres.

The design places the end pulleys, the tripper and the stations. It gives the others an order and a wrap, so they are
set out here close together, each with that wrap, and are marked as indicative.
"""

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

from beltcalc.dossier.drawings.route import Route
from beltcalc.dossier.drawings.shapes import Arc, Layer, Line, Plain

Data = Mapping[str, Any]
EASING = 10  # the length in which the return run regains its line, over the height by which it has left it
CLEAR = 500  # between the pulleys of a take-up loop, as the length of the belt allows for


@dataclass
class Wheel:
    """What the belt turns round: clockwise for a positive `radius`. With none it is a point on the belt."""

    centre: complex
    radius: float = 0
    pulley: Data | None = None


def reeved(layer: Layer, wheels: Sequence[Wheel]) -> Iterator[Plain]:
    """The belt from the first wheel to the last."""
    spans = []
    for first, second in pairwise(wheels):
        apart = second.centre - first.centre
        lean = math.asin(max(-1, min(1, (second.radius - first.radius) / (abs(apart) or 1))))
        left = 1j * cmath.rect(1, cmath.phase(apart) + lean)
        spans.append((first.centre + left * first.radius, second.centre + left * second.radius))
    run = [spans[0][0]]
    for wheel, ((_start, meets), (leaves, _end)) in zip(wheels[1:], pairwise(spans), strict=False):
        run.append(meets)
        if wheel.radius:
            way = -math.copysign(1, wheel.radius)
            turn = (way * cmath.phase((leaves - wheel.centre) / (meets - wheel.centre))) % math.tau
            yield Line(layer, run)
            if 1e-6 < turn < 1.9 * math.pi:  # or else the belt only touches it
                yield Arc(layer, wheel.centre, abs(wheel.radius), cmath.phase(meets - wheel.centre), way * turn)
            run = [leaves]
    yield Line(layer, [*run, spans[-1][1]])


class Reeving:
    """`groups` are the pulleys that stand together, by the name of their place. `belt` is the whole loop."""

    def __init__(self, data: Data) -> None:
        self.data, self.route = data, Route(data)
        self._kinds = data["kinds"]
        places = {name: list(each) for name, each in groupby(data["pulleys"], lambda pulley: pulley["group"])}
        (tail, *_others), head = data["pulleys"], places.pop("head")
        at_tail = [tail, *reversed([each for each in data["pulleys"][1:] if each["group"] == "tail"])]
        self._radii = self._radius(tail), self._radius(head[0])
        self.groups = {"tail": self._end(at_tail, 0, -1), "head": self._end(head, self.route.length, 1)}
        self.loose = [self._beside_the_belt(each) for each in data["pulleys"] if not each["sense"]]
        self.stretches: dict[str, tuple[float, float]] = {}  # of the return run, that each group takes
        for name, pulleys in places.items():
            if name.startswith("return") and (placed := [each for each in pulleys if each["sense"]]):
                self.groups[name] = self._station(placed)
        self.trips = [self.route.distances[corner] for corner in data["trips"]]
        returning = self._return_run()
        start = Wheel(self.on_belt(0) + self.route.frame(0)[1])  # just clear of the tail pulley
        self.belt = [start, *self._carrying_run(), *returning, start]

    @property
    def pulleys(self) -> list[Wheel]:
        return [*(wheel for group in self.groups.values() for wheel in group), *self.loose]

    def height(self, along: float) -> float:
        """Of the carrying run above the route line, and of that line above the return run."""
        return self._radii[0] + (self._radii[1] - self._radii[0]) * along / self.route.length

    def on_belt(self, along: float, run: int = 1, above: float = 0) -> complex:
        """A point of the carrying run, or for a `run` of -1 of the return run."""
        return self.route.at(along, run * self.height(along) + above)

    def _radius(self, pulley: Data) -> float:
        return float(500 * self._kinds[pulley["kind"]]["diameter"])

    def _along(self, pulley: Data) -> float:
        return self.route.distances[int(pulley["corner"])]

    def _beside_the_belt(self, pulley: Data) -> Wheel:
        """A further bend pulley, of which it is not known which way it bends the belt."""
        run, radius = 1 if pulley["group"].startswith("carry") else -1, self._radius(pulley)
        return Wheel(self.on_belt(self._along(pulley), run, -radius), radius, pulley)

    def _set_out(self, pulleys: Sequence[Data], point: complex, heading: complex, down: complex) -> list[Wheel]:
        """Follow the belt round pulleys, in a frame whose x is along the route, and the head at the right."""
        wheels: list[Wheel] = []
        for index, pulley in enumerate(pulleys):
            radius, role = self._radius(pulley), pulley["role"]
            before = abs(wheels[-1].radius) if wheels else 0
            if role == "take-up":
                centre = wheels[-1].centre + down * complex(before + radius + CLEAR, -before - radius)
            elif index and pulleys[index - 1]["role"] == "take-up":
                centre = wheels[-2].centre - 2 * (radius + before) / (1j * down).real
                point, heading = centre + 1j * radius, -1
            else:
                free = {
                    "snub": 0.5 * before * math.cos(pulley["wrap"]) ** 2,
                    "bend": 1.5 * before + 2 * radius,
                    "inner": 2 * before + 4 * radius,
                }
                free["turn"] = 1.2 * (before + radius) if pulley["sense"] > 0 else 0.6 * before
                if role == "drive":
                    free[role] = 0.6 * radius
                elif role == "turn" and wheels and wheels[-1].radius < 0 and pulley["sense"] < 0:
                    free[role] = 1.5 * (before + radius)  # after the bend pulley of a loop
                elif role == "bend" and wheels and wheels[-1].radius > 0 and index > 1:
                    free[role] += 5 * before  # out from under a tandem
                point += heading * free.get(role, 0)
                centre = point - 1j * heading * pulley["sense"] * radius
                turn = cmath.rect(1, -pulley["sense"] * pulley["wrap"])
                point, heading = centre + (point - centre) * turn, heading * turn
                if role == "end" and pulley["wrap"] < math.pi:
                    point, heading = centre - 1j * radius, -1
            wheels.append(Wheel(centre, pulley["sense"] * radius, pulley))
        return wheels

    def _end(self, pulleys: Sequence[Data], along: float, way: int) -> list[Wheel]:
        """From the end pulley inwards. The tail is set out as the mirror image of a head."""
        origin, heading = self.route.frame(along)
        down = -1j / (heading if way > 0 else heading.conjugate())
        wheels = self._set_out(pulleys, 1j * self._radius(pulleys[0]), 1, down)
        for wheel in wheels:
            wheel.centre = origin + heading * complex(way * wheel.centre.real, wheel.centre.imag)
        return wheels

    def _station(self, pulleys: Sequence[Data]) -> list[Wheel]:
        """Its drive, or else its take-up pulley, is below the route line at the station's distance."""
        along = self._along(pulleys[0])
        origin, heading = self.route.frame(along)
        wheels = self._set_out(pulleys, -1j * self.height(along), -1, -1j / heading)
        roles = [each["role"] for each in pulleys]
        main = wheels[roles.index("drive" if "drive" in roles else "take-up")]
        shift = (main.centre * heading).real / heading.real
        for wheel in wheels:
            wheel.centre = origin + heading * (wheel.centre - shift)
        return wheels

    def tripper(self, along: float) -> list[Wheel]:
        """The foot of its curve, the curve, its two pulleys, and where the belt is back on its line."""
        pulleys = [each for each in self.data["pulleys"] if each["group"] == "tripper"]
        sizes, radius = self.data["tripper"], self._radius(pulleys[0])
        origin, heading = self.on_belt(along), self.route.frame(along)[1]
        top = 1j * (1000 * sizes["lift"] - radius * math.cos(sizes["slope"]))
        lower = complex(-1.5 * radius, min(radius, top.imag - 2 * radius))
        foot, curve = -1000 * sizes["approach"] - radius * math.sin(sizes["slope"]), 1000 * sizes["radius"]
        wheels = [Wheel(foot - radius), Wheel(complex(foot, curve), -curve), Wheel(top, radius, pulleys[0])]
        wheels += [Wheel(lower, -radius, pulleys[1]), Wheel(radius + 3 * (radius - lower.imag))]
        return [Wheel(origin + heading * each.centre, each.radius, each.pulley) for each in wheels]

    def _following(self, start: float, end: float, run: int) -> list[Wheel]:
        return [Wheel(self.on_belt(along, run)) for along in self.route.turns(start, end)]

    def _carrying_run(self) -> list[Wheel]:
        if not self.trips:
            return self._following(0, self.route.length, 1)
        place = self.trips[-1]
        wheels = self.tripper(place)
        self.groups["tripper"] = wheels[2:4]
        foot = place - abs(wheels[0].centre - self.on_belt(place))
        return [*self._following(0, foot, 1), *wheels, *self._following(place, self.route.length, 1)]

    def _return_run(self) -> list[Wheel]:
        """From the head pulley to the tail pulley."""
        names = [*(name for name in self.groups if name != "tail"), "tail"]
        eased = {}
        for name in names:
            group = self.groups[name]
            along = self._along(group[0].pulley or {})
            origin, heading = self.route.frame(along)
            local = [(wheel.centre - origin) / heading for wheel in group]
            reach = [
                along + each.real + side * abs(wheel.radius)
                for each, wheel in zip(local, group, strict=True)
                for side in (1, -1)
            ]
            self.stretches[name] = min(reach), max(reach)
            eased[name] = EASING * abs(local[-1].imag - group[-1].radius + self.height(along))
        wheels = list(self.groups["head"])
        for before, after in pairwise(names):
            high, low = self.stretches[before][0] - eased[before], self.stretches[after][1] + eased[after]
            if high > low:
                wheels += [Wheel(self.on_belt(high, -1))] * (eased[before] > 1)
                wheels += self._following(low, high, -1)[::-1] + [Wheel(self.on_belt(low, -1))] * (eased[after] > 1)
            else:
                wheels += self._following(self.stretches[after][1], self.stretches[before][0], -1)[::-1]
            wheels += self.groups[after][:: -1 if after == "tail" else 1]
        for name in names:
            self.stretches[name] = self.stretches[name][0] - eased[name], self.stretches[name][1] + eased[name]
        return wheels
