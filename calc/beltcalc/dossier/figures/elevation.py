"""The elevation: the route to scale, and on it a scheme of the pulleys, the take-up, the feeds and the points."""

import math
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from beltcalc.dossier.figures.canvas import GREY, INK, PALE, SAND, WIDTH, Canvas, Point
from beltcalc.dossier.figures.labels import Labels
from beltcalc.dossier.language import Printer
from beltcalc.sheet.text import _

Data = Mapping[str, Any]
SPAN, TALLEST, TOP = 100, 55, 18  # mm
RADIUS = 3.0  # of the end pulleys
TRIPPER, LOOP = 7, 11  # mm: the height of the one, and the width of a loop in the return run
BELT = 0.45
SMALL = 2.3
MOST_RADII, MOST_SECTIONS = 10, 20  # that are labelled


class Wheel(NamedTuple):
    """Walking in from its end of the conveyor, the belt passes over it, or else under it."""

    x: float
    y: float
    radius: float
    over: bool
    fill: str = "white"


def _completed(data: Data) -> dict[str, Any]:
    """An earlier record knows one drive and one feed, and neither the points nor the curves."""
    drive = {"end": data["drive"], "inner": False, "snub": data["snub"], "motors": 0}
    numbers = [str(number) for number in range(1, len(data["corners"]))]
    earlier = {"drives": [drive], "feeds": [0], "sections": numbers, "points": [], "curves": []}
    earlier |= {"stations": [], "trips": [], "modes": {}}
    return earlier | {"weight": data["drive"] if data["loop"] else None} | dict(data)


def _height(line: Sequence[Point], x: float) -> float:
    (x0, y0), (x1, y1) = next((pair for pair in pairwise(line) if pair[1][0] >= x), (line[-2], line[-1]))
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0) if x1 != x0 else y0


def _arc(before: Point, corner: Point, after: Point, shares: Sequence[float]) -> list[Point]:
    """A parabola between the tangent points, which cannot be told from the circle at this scale."""
    (x0, y0), (x1, y1) = (
        (corner[0] + min(share, 1) * (x - corner[0]), corner[1] + min(share, 1) * (y - corner[1]))
        for (x, y), share in zip((before, after), shares, strict=True)
    )
    return [
        (
            (1 - t) ** 2 * x0 + 2 * t * (1 - t) * corner[0] + t**2 * x1,
            (1 - t) ** 2 * y0 + 2 * t * (1 - t) * corner[1] + t**2 * y1,
        )
        for t in (step / 8 for step in range(9))
    ]


def _span(first: Wheel, second: Wheel, inward: int) -> tuple[Point, Point]:
    """The straight belt between two pulleys."""
    one, other = (inward * wheel.radius * (1 if wheel.over else -1) for wheel in (first, second))
    sine = (one - other) / math.dist(first[:2], second[:2])
    angle = math.atan2(second.y - first.y, second.x - first.x) + math.asin(max(-1, min(sine, 1)))
    across, down = math.sin(angle), -math.cos(angle)
    return (first.x + one * across, first.y + one * down), (second.x + other * across, second.y + other * down)


class _Elevation:
    def __init__(self, printer: Printer, data: Data, accent: str) -> None:
        self.printer, self.data = printer, data
        corners = data["corners"]
        low, high = min(y for _x, y in corners), max(y for _x, y in corners)
        reach = max(corners[-1][0], data["modes"].get("lowered", (0,))[0])
        scale = min(SPAN / reach, TALLEST / (high - low) if high > low else math.inf)
        fitting = [each for each in (2, 5, 10, 20) if 0 < each * scale * (high - low) <= 28]
        steepest = max(abs((y1 - y0) / (x1 - x0)) for (x0, y0), (x1, y1) in pairwise(corners))
        self.stretch = max([1, *(each for each in fitting if each * steepest <= 1)]) if len(corners) > 2 else 1
        if data["stations"] or data["trips"]:  # which divide a straight route too
            self.stretch = self.stretch if data["curves"] else 1
        rise = self.stretch * scale * (high - low)
        top, self.scale = TOP + TRIPPER * bool(data["trips"]), scale
        lowered = data["modes"].get("lowered", corners[-1])
        self.canvas = Canvas(top + rise + 30 + 4 * bool(data["points"]) + max(scale * (low - lowered[1]), 0), accent)
        self.labels = Labels(self.canvas)
        left = (WIDTH - 18 - scale * reach) / 2
        self.corners: list[Point] = [
            (left + scale * x, top + rise - self.stretch * scale * (y - low)) for x, y in corners
        ]
        self.arcs = {each["corner"]: self._curve(each) for each in data["curves"] if "radius" in each}
        self.numbers_sections = 1 < len(data["sections"]) <= MOST_SECTIONS
        self.middle = self._rounded()
        self.spots: dict[tuple[str, int], tuple[Point, list[Point]]] = {}  # of points at the ends, and for labels

    def _curve(self, curve: Data) -> list[Point]:
        at, corners = curve["corner"], self.data["corners"]
        bends = [0, *(each["corner"] for each in self.data["curves"]), len(corners) - 1]
        before, after = bends[bends.index(at) - 1], bends[bends.index(at) + 1]
        shares = [curve["tangent"] / math.dist(corners[at], corners[other]) for other in (before, after)]
        return _arc(self.corners[before], self.corners[at], self.corners[after], shares)

    def _rounded(self) -> list[Point]:
        kept = [(x, y) for x, y in self.corners if not any(arc[0][0] < x < arc[-1][0] for arc in self.arcs.values())]
        return sorted({*kept, *(each for arc in self.arcs.values() for each in arc)})

    def upper(self, x: float, above: float = 0) -> Point:
        return x, _height(self.middle, x) - RADIUS - above

    def lower(self, x: float, below: float = 0) -> Point:
        return x, _height(self.middle, x) + RADIUS + below

    def say(self, message: str, **arguments: Any) -> str:
        return self.printer.say(message, **arguments)

    def draw(self) -> Canvas:
        self._lowered()
        self._carrying()
        start, end = self._end("tail"), self._end("head")
        edges = [start, *self._stations(start, end), end]
        for first, last in zip(edges[::2], edges[1::2], strict=True):
            self._returning(first, last)
        self._tripper()
        self._feeds()
        self._points(start, end)
        self._curves()
        self._sections()
        self._dimensions()
        return self.canvas

    def _returning(self, start: float, end: float) -> None:
        if start < end:
            strand = [self.lower(x) for x in (start, *(x for x, _y in self.middle if start < x < end), end)]
            for x in range(int(start) + 5, int(end) - 2, 10):
                self.canvas.circle(*self.lower(x, 0.75), 0.5, colour=GREY)
            self.canvas.line(*strand, weight=BELT)

    def _lowered(self) -> None:
        """A stacker's boom at its minimum slope."""
        if "lowered" in self.data["modes"]:
            (x, y), (far, high) = self.corners[0], self.data["modes"]["lowered"]
            head = (x + self.scale * far, y - self.scale * high)
            self.canvas.line((x, y), head, colour=GREY, dash="1.5 1")
            self.canvas.circle(*head, RADIUS, colour=GREY)
            self.labels.keep_clear(*head, RADIUS, RADIUS)
            text = self.say(_("lowered to {slope}"), slope=self.printer.show(self.data["modes"]["slope"]))
            self.labels.put(
                text, (head[0] - 3, head[1] + 5.5), (head[0] - 16, head[1] + 3), size=SMALL, colour=GREY, needed=True
            )

    def _stations(self, start: float, end: float) -> list[float]:
        """The drives, the take-up and the pulleys between the ends. Returns where each loop begins and ends."""
        loops = [each for each in self.data["stations"] if each["kind"] != "pulley"]
        places: list[float] = []
        for count, each in enumerate(loops):  # in their order from the tail, and pushed apart
            room = end - LOOP * (len(loops) - count - 0.5)
            places.append(
                max(min(self.corners[each["corner"]][0], room), places[-1] + LOOP if places else start + LOOP / 2)
            )
        for each, x in zip(loops, places, strict=True):
            self._loop(x, each.get("drive"))
        for each in self.data["stations"]:
            if each["kind"] == "pulley":
                x = self.corners[each["corner"]][0]
                centre = self.upper(x, -1.2) if each["strand"] == "carry" else self.lower(x, 1.2)
                self.canvas.circle(*centre, 1.2, "white")
                self.labels.keep_clear(*centre, 1.2, 1.2)
        return [x + side * LOOP / 2 for x in places for side in (-1, 1)]

    def _loop(self, x: float, drive: int | None) -> None:
        """The belt leaves the return run over one pulley, passes under another, and comes back over a third."""
        first, last = (Wheel(*self.lower(x + side * 3.2, 1.2), 1.2, True) for side in (-1, 1))
        fill = self.canvas.accent if drive else "white"
        low = Wheel(x, max(first.y, last.y) + 6, 2.4 if drive else 2, False, fill)
        before, after = (Wheel(*self.lower(x + side * LOOP / 2), 0, True) for side in (-1, 1))
        for pair in pairwise([before, first, low, last, after]):
            self.canvas.line(*_span(*pair, 1), weight=BELT)
        self._wheels([first, low, last])
        if not drive:
            self._weight(low.x, low.y, 0)
            self.spots["held", 0] = (x + 2, low.y), [(x + 4.2, low.y)]
            return
        self._name(drive, x, low.y + 4.8)
        for name, side in (("meets", 1), ("leaves", -1)):
            self.spots[name, drive] = (x + side * 2.2, low.y - 2), [(x + side * 4.4, low.y - 1.4)]

    def _wheels(self, wheels: Sequence[Wheel]) -> None:
        for each in wheels:
            self.canvas.circle(each.x, each.y, each.radius, each.fill)
            self.labels.keep_clear(each.x, each.y, each.radius * 0.9, each.radius * 0.9)

    def _rise(self, corner: int) -> list[Point]:
        """The belt from where it leaves its idlers to the top of the tripper, whose height is not to scale."""
        x = self.corners[corner][0]
        length = min(max(self.scale * self.data.get("approach", 0), 12), x - self.corners[0][0])
        return [self.upper(x - length * (1 - step / 8), TRIPPER * (step / 8) ** 2) for step in range(9)]

    def _tripper(self) -> None:
        """At the end of its travel, and in outline at the start."""
        canvas, trips = self.canvas, self.data["trips"]
        for corner in trips:
            rise, colour = self._rise(corner), INK if corner == trips[-1] else GREY
            x, y = rise[-1]
            top, low = Wheel(x, y + 1.6, 1.6, True), Wheel(*self.upper(x - 2.4, 1.6), 1.6, False)
            canvas.line(*rise, colour=colour, weight=BELT, dash="" if colour == INK else "1 0.8")
            canvas.line((x + 0.6, y + 3.1), (low.x - 0.6, low.y - 1.5), colour=colour, weight=BELT)
            for each in (top, low):
                canvas.circle(each.x, each.y, each.radius, "white", colour)
                self.labels.keep_clear(each.x, each.y, 1.6, 1.6)
            canvas.arrow((x + 2.2, y + 0.4), (x + 4.4, y + 4.4), GREY, 0.15)
            self.spots["carry", corner] = rise[0], [(rise[0][0], rise[0][1] - 3)]
            self.spots["up", corner] = (x, y), [(x - 1.6, y - 2.4)]
            self.spots["down", corner] = self.upper(x + 0.5), [self.upper(x + 6, 2), self.upper(x + 1.5, -3)]
        if trips:
            (first, _y), (last, y) = (self._rise(corner)[-1] for corner in (trips[0], trips[-1]))
            y = min(y, _y) - 5.4
            name = self.say(_("Tripper, lift {lift}"), lift=self.printer.show(self.data["tripper_lift"]))
            if last > first:
                canvas.dimension((first, y), (last, y), name)
            else:
                self.labels.put(name, (last, y), needed=True)

    def _carrying(self) -> None:
        canvas, (tail, _y), (head, _y) = self.canvas, self.corners[0], self.corners[-1]
        upper = [(x, y - RADIUS) for x, y in self.middle]
        loaded = upper
        if trips := self.data["trips"]:
            rise = self._rise(trips[-1])
            loaded = [*(each for each in upper if each[0] < rise[0][0]), *rise]
        canvas.line(*loaded, *((x, y - 1.2) for x, y in reversed(loaded)), colour=SAND, fill=SAND)
        for x in range(int(tail) + 6, int(head) - 4, 4):
            canvas.circle(*self.upper(x, -0.75), 0.5, colour=GREY)
        canvas.line(*upper, weight=BELT)
        for arc in self.arcs.values():
            canvas.line(*((x, y - RADIUS) for x, y in arc), colour=canvas.accent, weight=0.9)
        canvas.arrow((head + 3, upper[-1][1] - 8), (head + 11, upper[-1][1] - 8), canvas.accent, 0.4)
        if self.data["modes"].get("reverses"):
            canvas.arrow((head + 11, upper[-1][1] - 10), (head + 3, upper[-1][1] - 10), canvas.accent, 0.4)
        self.labels.keep_clear(head + 7, upper[-1][1] - 8, 4, 0.8)

    def _end(self, end: str) -> float:
        """All that stands at one end. Returns where the plain return strand begins."""
        corner, inward = (0, 1) if end == "tail" else (len(self.corners) - 1, -1)
        (x, y), accent = self.corners[corner], self.canvas.accent
        drives = {each["inner"]: number for number, each in enumerate(self.data["drives"], 1) if each["end"] == end}
        outer, inner = drives.get(False), drives.get(True)
        squeeze = min(1, (self.corners[-1][0] - self.corners[0][0]) / 70)  # a steep conveyor is drawn short

        def wheel(far: float, below: float, radius: float, over: bool, fill: str = "white") -> Wheel:
            return Wheel(*self.lower(x + inward * far, below), radius, over, fill)

        wheels, far = [Wheel(x, y, RADIUS, False, accent if outer else "white")], 0.0
        if outer and self.data["drives"][outer - 1]["snub"]:
            wheels.append(wheel(far := 6, 0.3, 1.2, True))
        if inner:
            driven = wheel(16 * squeeze, 2.4, 2.4, True, accent)
            drop = 5.2 + 0.6 * max(driven.y - wheel(27 * squeeze, 2.4, 0, True).y, 0)
            turning = Wheel(driven.x - inward * 5, driven.y + drop, 1.6, False)
            wheels += [driven, turning, wheel(far := 16 * squeeze + 10, 1.2, 1.2, True)]
            self._name(inner, driven.x - inward * 1.5, max(turning.y + 4.2, wheels[-1].y + 6))
            self.spots["inner", corner] = self._beside(_span(turning, wheels[-1], inward), 0.6, inward)
        if self.data["weight"] == end and outer:
            wheels += [] if inner else [wheel(far := 17 * squeeze, 1.2, 1.2, True)]
            last = wheel(far + 6.4, 1.2, 1.2, True)
            hanging = Wheel(x + inward * (far + 3.2), max(last.y, wheels[-1].y) + 6, 2, False)
            wheels += [hanging, last]
            self._weight(hanging.x, hanging.y, inward)
            far += 6.4
        elif self.data["weight"] == end or (
            not self.data["weight"] and not outer and self.data.get("screws", end) == end
        ):
            self._pulled(x, y, -inward)
        far += 2.5 * bool(far)
        spans = [_span(*pair, inward) for pair in pairwise([*wheels, wheel(far, 0, 0, True)])] if far else []
        for span in spans:
            self.canvas.line(*span, weight=BELT)
        self._wheels(wheels)
        self.spots["return", corner] = self.lower(x), [(x + inward * shift, y + 5.3) for shift in (1, -1.5, -4)]
        if outer:
            self._name(outer, x - inward * 4.5, y + 8.8)
        else:
            self.labels.put(self.say(_("Head") if end == "head" else _("Tail")), (x, y + 8.8), needed=True)
        return x + inward * far

    @staticmethod
    def _beside(span: tuple[Point, Point], share: float, inward: int) -> tuple[Point, list[Point]]:
        x, y = (start + share * (end - start) for start, end in zip(*span, strict=True))
        return (x, y), [(x + inward * 1.6, y + 2), (x, y + 2.6), (x, y - 2.2)]

    def _name(self, number: int, x: float, y: float) -> None:
        alone, motors = len(self.data["drives"]) == 1, self.data["drives"][number - 1]["motors"]
        name = self.say(_("Drive pulley")) if alone else self.say(_("Drive {number}"), number=number)
        x, y = self.labels.put(name, (x, y), (x, y + 3), (x, y + 6), needed=True) or (x, y)
        if motors:
            count = self.say(_("{count} motors"), count=motors) if motors > 1 else self.say(_("1 motor"))
            self.labels.put(count, (x, y + 2.9), size=SMALL, colour=GREY, needed=True)

    def _weight(self, x: float, y: float, inward: int) -> None:
        self.canvas.line((x, y), (x, y + 3.2))
        name = self._pulling(x, y + 3.2, 2)
        self.labels.keep_clear(x, y + 4.5, 2, 1.3)
        beside = [(x + side * (3 + 0.74 * len(name)), y + 4.5) for side in ((inward,) if inward else (-1, 1))]
        self.labels.put(name, *beside, (x, y + 8), needed=True)

    def _pulling(self, x: float, y: float, half: float) -> str:
        """A counterweight, or a winch's drum. Returns its name."""
        if self.data["take_up"] == "winch":
            self.canvas.circle(x, y + 1.3, 1.3, PALE)
            self.canvas.circle(x, y + 1.3, 0.3, INK)
            return self.say(_("Winch"))
        self.canvas.box(x - half, y, 2 * half, 2.6, INK)
        return self.say(_("Take-up"))

    def _pulled(self, x: float, y: float, outward: int) -> None:
        """The end pulley is the take-up: on screws, or on a rope over a sheave."""
        name = self.say(_("Take-up"))
        if self.data["weight"]:
            self.canvas.line((x, y), (x + 8 * outward, y))
            self.canvas.circle(x + 8 * outward, y + 1, 1)
            self.canvas.line((x + 9 * outward, y + 1), (x + 9 * outward, y + 3.6))
            name = self._pulling(x + 9 * outward, y + 3.6, 1.6)
            self.labels.keep_clear(x + 9 * outward, y + 3, 1.6, 3.2)
        else:
            self.canvas.arrow((x, y), (x + 10 * outward, y))
        self.labels.put(name, (x + 2 * outward, y + 12), needed=True)

    def _feeds(self) -> None:
        for corner in self.data["feeds"]:
            x = self.corners[corner][0] + {0: 4, len(self.corners) - 1: -4}.get(corner, 0)
            y = min(self.upper(x + side, 5.6)[1] for side in (-1, 1))
            self.canvas.line((x - 3, y - 4.4), (x + 3, y - 4.4), (x + 1.1, y), (x - 1.1, y), fill=PALE)
            self.canvas.arrow((x, y), self.upper(x, 1.2), GREY, 0.15)
            self.labels.keep_clear(x, y - 2.2, 3, 2.2)
            self.labels.keep_clear(x, y + 2, 0.3, 2)

    def _spot(self, strand: str, corner: int) -> tuple[Point, list[Point]]:
        if (strand, corner) in self.spots:
            return self.spots[strand, corner]
        x = self.corners[corner][0]
        if strand == "return":
            return self.lower(x), [(x, max(self.lower(x + side, 2.6)[1] for side in (-1.2, 0, 1.2)))]
        if strand == "feeding":  # in reverse
            return self.upper(x - 5.4), [self.upper(x - 7, 3.1)]
        if strand == "fed":
            x += 1.2 if corner else 5.4
            return self.upper(x), [self.upper(x + 1.5, 3.1)]
        shift = 2.9 * (corner in self.data["feeds"] and 0 < corner < len(self.corners) - 1)
        return self.upper(x), [(x - shift, min(self.upper(x - shift + side, 2.9)[1] for side in (-1.2, 0, 1.2)))]

    def _points(self, start: float, end: float) -> None:
        """Those at the pulleys and the feeds come first, and of the rest those that find room."""
        ends = (0, len(self.corners) - 1)
        found = []
        for number, (strand, corner) in enumerate(self.data["points"], 1):
            dot, places = self._spot(strand, corner)
            if is_covered := strand == "return" and corner not in ends and not start <= dot[0] <= end:
                x = min(max(dot[0], start), end)  # it follows the pulleys, whose scheme takes more room than they do
                dot, places = self.lower(x), [self.lower(x, 3)]
            if strand == "carry" and corner and dot[0] < self._spot("fed", 0)[0][0]:
                continue  # it would stand before the loading point, which is drawn clear of the pulley
            found.append(
                (
                    corner not in ends and strand not in ("meets", "leaves", "up"),
                    strand != "fed",
                    is_covered,
                    number,
                    dot,
                    places,
                )
            )
        for is_between, *_rank, number, dot, places in sorted(found):
            if self.labels.put(str(number), *places, colour=self.canvas.accent, needed=not is_between):
                self.canvas.circle(*dot, 0.45, INK)

    def _curves(self) -> None:
        for curve in self.data["curves"] if len(self.data["curves"]) <= MOST_RADII else ():
            x = self.corners[curve["corner"]][0]
            text = f"R {self.printer.show(curve['radius'])}" if "radius" in curve else "R ?"
            y = min(self.upper(x, 6.6)[1], *(self.upper(x + side * 0.65 * len(text), 3)[1] for side in (-1, 1)))
            self.labels.put(text, (x, y), (x, y - 3), (x, y - 6), size=SMALL)

    def _sections(self) -> None:
        for label, ((start, _y), (end, _y)) in zip(self.data["sections"], pairwise(self.corners), strict=True):
            if self.numbers_sections and end - start > 1.3 * len(label) + 1:
                self.labels.put(label, self.upper((start + end) / 2, -3.5), size=SMALL, colour=GREY)

    def _dimensions(self) -> None:
        canvas, tail, head = self.canvas, self.corners[0], self.corners[-1]
        floor = canvas.height - 2 - 4 * bool(self.data["points"])
        label = self.say(_("{length} along the belt"), length=self.printer.show(self.data["length"]))
        if self.stretch > 1:
            label += " " + self.say(_("(heights drawn {times} times enlarged)"), times=self.stretch)
        canvas.dimension((tail[0], floor), (head[0], floor), label)
        if abs(head[1] - tail[1]) > 1e-6:
            x = head[0] + 16.5
            for y in (head[1], tail[1]):
                canvas.line((x - 3, y), (x + 1, y), colour=GREY, weight=0.15)
            canvas.dimension((x, tail[1]), (x, head[1]), self.printer.show(self.data["lift"]))
        if self.data["points"]:
            key = self.say(_("Dots: the points of the table of tensions."))
            key += " " + self.say(_("Grey numbers: the sections.")) if self.numbers_sections else ""
            if len(curves := self.data["curves"]) <= MOST_RADII and len(self.arcs) < len(curves):
                key += " " + self.say(_("R ?: no radius is found."))
            canvas.text(WIDTH / 2, canvas.height - 1.8, key, colour=GREY, size=SMALL)


def elevation(printer: Printer, data: Data, accent: str) -> Canvas:
    return _Elevation(printer, _completed(data), accent).draw()
