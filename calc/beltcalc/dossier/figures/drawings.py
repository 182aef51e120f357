"""The drawings of the machine: cross-section and drive train."""

import math
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any

from beltcalc.dossier.figures.canvas import GREY, PALE, SAND, WIDTH, Canvas, Point
from beltcalc.dossier.language import Printer, capitalised
from beltcalc.sheet.text import _
from beltcalc.sheet.units import in_base

Data = Mapping[str, Any]


def base_value(printer: Printer, item: Any) -> float:
    entry = printer.values[item["var"]] if "var" in item else item
    return in_base(entry)


def _whole(outline: list[Point]) -> list[Point]:
    return [*((-x, y) for x, y in reversed(outline[1:])), *((x, y) for x, y in outline)]


def load_outline(printer: Printer, data: Data) -> list[Point]:
    """The load's cross-section in metres: over its top from left to right, and back along the belt."""
    reach_x, reach_y = data["reach"]
    theta = base_value(printer, data["surcharge"])
    shapes: dict[str, Callable[[float], float]] = {
        "bed": lambda x: max(data["depth"] - reach_y, 0),
        "triangle": lambda x: (reach_x - abs(x)) * math.tan(theta),
        "parabola": lambda x: reach_x * math.tan(theta) / 2 * (1 - (x / reach_x) ** 2),
        "arc": lambda x: (
            math.sqrt((reach_x / math.sin(theta)) ** 2 - x**2) - reach_x / math.tan(theta) if theta > 1e-4 else 0
        ),
    }
    heap = [(x, reach_y + shapes[data["heap"]](x)) for x in (reach_x * step / 20 for step in range(-20, 21))]
    under = [each for each in _whole(data["outline"]) if abs(each[0]) < reach_x]
    if data["heap"] == "bed":
        under = [(-reach_x, reach_y), *under, (reach_x, reach_y)]
    return [*heap, *reversed(under)]


def cross_section(printer: Printer, data: Data, accent: str) -> Canvas:
    outline, (reach_x, reach_y), load = data["outline"], data["reach"], load_outline(printer, data)
    scale = 42 / outline[-1][0]
    top = max(outline[-1][1], *(y for _x, y in load))
    canvas = Canvas(scale * top + 23, accent)

    def at(x: float, y: float) -> Point:
        return WIDTH / 2 + scale * x, 8 + scale * (top - y)

    belt, is_bed = _whole(outline), data["heap"] == "bed"
    canvas.line(*(at(*each) for each in load), colour=GREY, fill=SAND)
    rollers = belt if len(outline) == 2 and outline[1][1] else [each for each in belt if each[0]]
    for start, end in pairwise(at(*each) for each in rollers):
        length = math.dist(start, end)
        dx, dy = (end[0] - start[0]) / length, (end[1] - start[1]) / length
        corners = [(along, down) for along, down in ((0.6, 0.9), (length - 0.6, 0.9), (length - 0.6, 6), (0.6, 6))]
        canvas.line(
            *((start[0] + dx * along - dy * down, start[1] + dy * along + dx * down) for along, down in corners),
            fill=PALE,
        )
    canvas.line(*(at(*each) for each in belt), weight=1.0)
    for x in (-reach_x, reach_x) if is_bed else ():
        canvas.line(at(x, reach_y), at(x, top + 2 / scale), weight=0.7)
    text = _("Bed between the skirts: {area}") if is_bed else _("Load: {area}, surcharge {angle}")
    canvas.text(WIDTH / 2, 3, printer.say(text, area=printer.show(data["area"]), angle=printer.show(data["surcharge"])))
    label = printer.say(
        _("Belt {width} wide, troughed at {angle}"),
        width=printer.show(data["width"]),
        angle=printer.show(data["trough"]),
    )
    canvas.text(WIDTH / 2, canvas.height - 3, label)
    return canvas


def train(printer: Printer, data: Data, accent: str) -> Canvas:
    canvas, parts, y = Canvas(40, accent), data["parts"], 13.0
    pitch = min(32, (WIDTH - 6) / len(parts))
    places = [WIDTH / 2 + pitch * (index - (len(parts) - 1) / 2) for index in range(len(parts))]
    canvas.line((places[0], y), (places[-1], y), weight=0.9, colour=GREY)
    for x, part in zip(places, parts, strict=True):
        match part["kind"]:
            case "motor":
                canvas.box(x - 8, y - 6, 16, 12, PALE)
                canvas.text(x, y, "M", size=5)
            case "v_belt" | "chain":
                canvas.line(
                    (x - 4.5, y - 2.4), (x + 2.6, y - 4.8), (x + 2.6, y + 4.8), (x - 4.5, y + 2.4), fill="white"
                )
                canvas.circle(x - 4, y, 2.5, PALE)
                canvas.circle(x + 3.5, y, 5, PALE)
            case "gears":
                canvas.box(x - 8, y - 7, 16, 14)
                canvas.circle(x - 4.6, y, 2.2, PALE)
                canvas.circle(x + 2.2, y, 4.6, PALE)
            case "coupling":
                canvas.box(x - 2.6, y - 4, 2.3, 8, PALE)
                canvas.box(x + 0.3, y - 4, 2.3, 8, PALE)
            case _:
                canvas.circle(x, y, 8, accent)
                canvas.circle(x, y, 1.6)
        canvas.text(x, 27, capitalised(printer.show(part["title"])), size=min(3, pitch / 8))
        for line, value in enumerate(part["values"]):
            prefix = "1 : " if part["kind"] in ("gears", "v_belt", "chain") else ""
            canvas.text(x, 31.5 + 4 * line, prefix + printer.show(value), colour=GREY)
    return canvas
