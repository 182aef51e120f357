"""The elevation of a conveyor and its enlarged details, with their dimensions, levels and labels."""

import cmath
import math
from collections.abc import Iterator
from itertools import pairwise

from beltcalc.dossier.drawings.dimensions import Angular, Linear, Notation, Radial, arrowhead, level
from beltcalc.dossier.drawings.reeving import Wheel
from beltcalc.dossier.drawings.shapes import CENTRES, SIDES, WORDS, Arc, Box, Label, Line, Plain, Side, clipped
from beltcalc.dossier.drawings.side import SideView
from beltcalc.dossier.drawings.view import HEADING, View, scale_for
from beltcalc.dossier.language import Printer, capitalised
from beltcalc.sheet.text import _

FLAGS = [complex(side, rise) for rise in (-6, -9, -12, 6, 9, -15, 12, -18, 15) for side in SIDES]  # of a level
DETAIL_MARGINS = 13 + 17j  # mm on the paper, for a detail's annotations


def mark_of(wheel: Wheel) -> str:
    """The mark of its kind in the table of pulleys."""
    return f"P{(wheel.pulley or {})['kind'] + 1}"


class Elevations:
    def __init__(self, printer: Printer, side: SideView) -> None:
        self.printer, self.side, self.notation = printer, side, Notation(printer)
        self.reeving, self.route, self.data = side.reeving, side.route, side.data
        self.is_crowded = False  # whether a length, a level or a radius has had no room

    def extent(self) -> Box:
        points = [*self.side.extent(self.reeving.pulleys).corners, self.route.head * self.side.lowered]
        return Box.round([*points, *(each.point for each in self.route.bends)])

    def whole(self, view: View) -> None:
        """What is most needed is placed first."""
        # A tripper that has no room may begin its curve far behind the tail.
        view.add(*clipped(self.side.shapes(view.scale), Box.about(view.centre, 0.99 * view.field.size)))
        self._lengths(view)
        self._end_levels(view)
        self._slopes(view)
        self._tripper_travel(view)
        self._stations(view)
        view.place(self._cuts(view), needed=True)
        self._bends(view)
        self._tripper_curve(view)
        self._travel(view)
        view.head(self.printer.say(_("Elevation")))

    def _aligned(self, start: complex, end: complex, offsets: tuple[float, ...], name: str = "") -> list[Linear]:
        """One that has a name is the size of a part."""
        units, prefix = (self.notation.small, self.printer.say(name) + " ") if name else (self.notation.large, "")
        return [Linear(start, end, offset, units, prefix=prefix, side=side) for offset in offsets for side in SIDES]

    def _lengths(self, view: View) -> None:
        """The length of each straight between the points where they meet, and the lift."""
        clear = (self.reeving.height(0) + 1000 * self.data.get("tripper", {}).get("lift", 0)) / view.scale
        for start, end in pairwise(self.route.knots):
            choices = self._aligned(start.point, end.point, (clear + 9, clear + 12, clear + 6, -clear - 9))
            self.is_crowded |= abs(end.point - start.point) < 12 * view.scale or not view.place(choices)
        tail, head = self.route.tail, self.route.head
        if abs(head.imag) >= 0.5:
            beyond = (self.extent().high.real - tail.real) / view.scale
            lifts = (
                Linear(tail, head, -beyond - away, self.notation.large, 1j, side=side)
                for away in (17, 14, 5)
                for side in SIDES
            )
            view.place(lifts, needed=True)

    def _level(self, view: View, point: complex, *aways: complex, needed: bool = False) -> bool:
        text = self.notation.level(point.imag)
        return view.place((level(point, text, view.scale, away) for away in (*aways, *FLAGS)), needed=needed)

    def _end_levels(self, view: View) -> None:
        ends = [(self.route.tail, -1), (self.route.head, 1)]
        for point, way in ends + [(self.route.head * self.side.lowered, 1)] * (self.side.lowered != 1):
            clear = self.reeving.height(abs(point) and self.route.length) / view.scale
            self._level(view, point, *(way * (clear + away) for away in (2, 4, 6)), needed=True)

    def _slopes(self, view: View) -> None:
        """A straight conveyor has an angular dimension at its tail. Otherwise a straight has its slope beside it."""
        route, scale, degrees = self.route, view.scale, self.notation.degrees
        straights = [(start.point, end.point) for start, end in pairwise(route.knots)]
        for start, end in straights + [(route.tail, route.head * self.side.lowered)] * (self.side.lowered != 1):
            slope, length = cmath.phase(end - start), abs(end - start) / scale
            if abs(slope) < 1e-4:
                continue
            legs = [start + cmath.rect(0.2 * length * scale, each) for each in sorted((0, slope))]
            angles = (Angular(start, legs[0], legs[1], share * length, degrees) for share in (0.3, 0.45, 0.6, 0.75))
            if (route.bends or not view.place(angles)) and length > 10:
                text, heading = degrees.text(math.degrees(slope)).replace("-", "−"), cmath.rect(scale, slope)
                above = self.reeving.height(0) / scale + 1.2
                places = (start + heading * complex(share * length, above) for share in (0.5, 0.35, 0.65, 0.2, 0.8))
                view.place([Label(WORDS, each, text, angle=slope)] for each in places)

    def _tripper_travel(self, view: View) -> None:
        if len(self.reeving.trips) > 1:
            start, end = (self.route.at(along) for along in self.reeving.trips)
            view.place(self._aligned(start, end, (-6, -9, -12)), needed=True)

    def _at(self, text: str, along: float) -> str:
        """Name something with its distance from the tail, unless it is at an end."""
        if not 0 < along < self.route.length:
            return text
        return self.printer.say(_("{part} at {distance}"), part=text, distance=self.notation.far.text(along))

    def _stations(self, view: View) -> None:
        say, distances = self.printer.say, self.route.distances
        for wheel in self.reeving.pulleys:
            pulley = wheel.pulley or {}
            along = distances[pulley["corner"]]
            for name in ("drive", "takes_up"):
                if name in pulley:
                    text = self._at(capitalised(self.printer.show(pulley[name])), along)
                    view.point_out(wheel.centre - 1j * abs(wheel.radius), text, -1, needed=True)
        for along in self.reeving.trips:
            top = self.reeving.on_belt(along, above=1000 * self.data["tripper"]["lift"])
            view.point_out(top, self._at(say(_("Tripper")), along), needed=True)
        for feed, point in zip(self.data["feeds"], self.side.feed_points(), strict=True):
            text = self._at(say(_("Feed")), distances[feed["corner"]])
            above = point + 5.1j * view.scale
            if not view.place([Label(WORDS, above, text, anchor)] for anchor in (0.5, 0, 1)):
                view.point_out(point, text)
        for wheel in self.reeving.loose:
            view.point_out(wheel.centre, self._at(mark_of(wheel), distances[(wheel.pulley or {})["corner"]]), -1)

    def _radius(self, view: View, arc: Arc) -> bool:
        upwards = -math.copysign(1, arc.sweep)  # outwards is below a concave curve
        return view.place(
            Radial(arc.centre, arc.at(share), upwards * rise, self.notation.far, side)
            for rise in (4, -6, -9, 12, -12, 15, -15, 18, -18, 21)
            for share in (0.5, 0.25, 0.75)
            for side in SIDES
        )

    def _tripper_curve(self, view: View) -> None:
        if (tripper := self.data.get("tripper")) and tripper["radius"]:
            _foot, curve, *_rest = self.reeving.tripper(self.reeving.trips[-1])
            start = cmath.phase(-1j * self.route.frame(self.reeving.trips[-1])[1])
            self._radius(view, Arc(CENTRES, curve.centre, -curve.radius, start, tripper["slope"]))

    def _bends(self, view: View) -> None:
        for bend in self.route.bends:
            if arc := bend.arc:
                self.is_crowded |= not self._radius(view, arc)
            else:
                self.is_crowded |= not view.point_out(bend.point, "R?")
        for bend in self.route.bends:
            self.is_crowded |= not self._level(view, bend.point)

    def _travel(self, view: View) -> None:
        """An arrow for the direction of travel, with two heads on a reversing belt."""

        def arrow(along: float, above: float) -> list[Plain]:
            middle, heading = self.reeving.on_belt(along, above=above * view.scale), self.route.frame(along)[1]
            tips = [middle + way * 4 * view.scale * heading for way in SIDES]
            heads = [arrowhead(WORDS, tip, tip - middle, view.scale) for tip in tips[: 1 + self.data["reverses"]]]
            label = Label(WORDS, middle + 0.8j * heading * view.scale, speed, angle=cmath.phase(heading))
            return [Line(WORDS, tips), *heads, label]

        speed, shares = self.printer.show(self.data["speed"]), (0.4, 0.6, 0.3, 0.7, 0.2, 0.8)
        view.place(arrow(share * self.route.length, above) for above in (2, 4, -7) for share in shares)

    def _cuts(self, view: View) -> Iterator[list[Plain]]:
        """The marks of the cross-section, at places where the belt is loaded and on its idlers."""
        start = self.side.skirts()[0][1]
        end = (
            self.reeving.trips[0] - 1000 * self.data["tripper"]["approach"] if self.reeving.trips else self.route.length
        )
        for share in (0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.55, 0.45, 0.35, 0.65, 0.25, 0.15):
            along = start + share * (end - start) if start < end else share * end
            point, heading = self.route.frame(along)
            marks: list[Plain] = []
            for run in SIDES:
                near = point + 1j * heading * run * (self.reeving.height(along) + 1.2 * view.scale)
                far, tip = (near + heading * complex(ahead, 2.2 * run) * view.scale for ahead in (0, 2.6))
                label = Label(WORDS, tip + (1.4 - 0.7j) * view.scale, "A")
                marks += [Line(WORDS, [near, far, tip]), arrowhead(WORDS, tip, heading, view.scale), label]
            yield marks

    def subjects(self) -> dict[str, tuple[str, list[Wheel]]]:
        """The title and the pulleys of each detail, by its name, from the tail. A take-up loop has one of its own."""
        found: dict[str, tuple[str, list[Wheel]]] = {}
        for name, group in self.reeving.groups.items():
            loop = [each for each in group if (each.pulley or {})["role"] in ("bend", "take-up")]
            found |= {"take-up": (self.printer.say(_("Take-up")), loop)} if loop else {}
            if rest := [each for each in group if each not in loop]:
                titles = {"tail": _("Tail end"), "head": _("Head end"), "tripper": _("Tripper")}
                number = next((pulley["number"] for each in rest if "number" in (pulley := each.pulley or {})), 0)
                title = self.printer.say(titles.get(name, _("Drive {number}")), number=number)
                found[name if name in titles else f"drive-{number}"] = title, rest
        return dict(sorted(found.items(), key=lambda each: each[1][1][0].centre.real))

    def detail(self, name: str, title: str, wheels: list[Wheel], window: Box) -> View:
        points = self.side.extent(wheels).corners
        along = self.route.distances[(wheels[0].pulley or {})["corner"]]
        if name in ("tail", "head"):  # with enough of the belt for some idlers
            inwards = min(1.3 * self.side.size["carry_pitch"], self.route.length / 2)
            points.append(self.reeving.on_belt(along + (inwards if name == "tail" else -inwards)))
        elif name == "tripper":
            points += [self.route.at(along + each, -self.reeving.height(along)) for each in (-2000, 1000)]
        else:
            points.append(wheels[0].centre + 3j * self.reeving.height(along))
        extent = Box.round(points)
        scale = scale_for(extent.size, window.size - DETAIL_MARGINS)
        view = View(name, window, scale, extent.centre - 0.5j * HEADING * scale)
        shown = Box(view.field.low + complex(3.5, HEADING + 1) * scale, view.field.high - (3.5 + 2j) * scale)
        view.add(*clipped(self.side.shapes(scale, shown, moving=self.side.take_up in wheels), shown))
        self._annotate(view, wheels, shown)
        view.head(title)
        return view

    def _annotate(self, view: View, wheels: list[Wheel], shown: Box) -> None:
        side, scale = self.side, view.scale
        if side.take_up in wheels and side.size.get("travel"):
            clear = abs(side.take_up.radius) / scale
            offsets = tuple(way * (clear + away) for away in (4, 7, 10) for way in SIDES)
            view.place(self._aligned(side.take_up.centre, side.taken_up, offsets, _("Travel")), needed=True)
        if view.name in ("tail", "head"):
            self._diameter(view, wheels[0], -1 if view.name == "tail" else 1)
        if view.name == "tripper" and (lift := 1000 * self.data["tripper"]["lift"]):
            foot, top = (self.reeving.on_belt(self.reeving.trips[-1], above=above) for above in (0, lift))
            clear = abs(wheels[0].radius) / scale
            view.place(self._aligned(foot, top, (-clear - 4, -clear - 7), _("Lift")), needed=True)
        for wheel in {mark_of(each): each for each in reversed(wheels)}.values():
            view.point_out(wheel.centre - 0.7j * abs(wheel.radius), mark_of(wheel), -1, needed=True)
        if view.name in ("tail", "head"):
            self._level(view, wheels[0].centre)
        for run in SIDES if view.name in ("tail", "head") else ():
            pairs = [pair for pair in side.pitches(run, shown) if abs(pair[1] - pair[0]) > 6 * scale]
            view.place(each for pair in pairs for each in self._aligned(*pair, (run * 6, run * 9), _("Pitch")))

    def _diameter(self, view: View, wheel: Wheel, way: Side) -> None:
        radius = abs(wheel.radius)
        low, high = wheel.centre - 1j * radius, wheel.centre + 1j * radius
        clear = radius + self.side.size.get("travel", 0) * (wheel is self.side.take_up)
        choices = (
            Linear(low, high, -way * (clear / view.scale + away), self.notation.small, prefix="Ø", side=side)
            for away in (4, 3, 6, 2)
            for side in SIDES
        )
        view.place(choices, needed=True)
