"""The diagrams: tension around the belt, a shaft's loads and moments, and the trade-off between alternatives."""

import math
from collections.abc import Callable
from itertools import pairwise

from beltcalc.dossier.figures.canvas import GREY, INK, PALE, WIDTH, Axes, Canvas, ticks
from beltcalc.dossier.figures.drawings import Data, base_value
from beltcalc.dossier.language import Printer, capitalised
from beltcalc.sheet.numbers import format_number
from beltcalc.sheet.text import _
from beltcalc.sheet.units import unit

STYLES = (("", 0.55), ("0.5 0.9", 0.45), ("2.4 1", 0.45), ("3 0.9 0.5 0.9", 0.45))  # told apart without colour too
COLOURS = (None, GREY, "#b5561d", "#2f7d4f")


def scale_of(printer: Printer, declared: str) -> tuple[Callable[[float], float], str]:
    return unit(printer.unit(declared)).from_base, printer.unit_text(declared)


def number_format(printer: Printer) -> Callable[[float], str]:
    return lambda value: format_number(round(value, 9), 5, printer.mark)


def tensions(printer: Printer, data: Data, accent: str) -> Canvas:
    canvas = Canvas(84, accent)
    (length, length_unit), (force, force_unit) = scale_of(printer, "m"), scale_of(printer, "kN")
    along, every = (
        list(map(length, data["along"])),
        [force(each) for case in data["cases"] for each in case["tensions"]],
    )
    titles = (
        printer.say(_("Distance along the belt from the drive pulley")) + f" ({length_unit})",
        printer.say(_("Tension")) + f" ({force_unit})",
    )
    limits = [force(base_value(printer, data[name])) for name in ("sag_return", "sag_carry")]
    xs = [along[-1] * step / 4 for step in range(5)]
    axes = Axes(
        canvas,
        (16, 9, WIDTH - 5, 62),
        xs,
        ticks(min(0, *every), max(*every, *limits) * 1.05),
        titles,
        number_format(printer),
    )
    if band := data.get("band"):
        lower, upper = ([axes.at(x, force(each)) for x, each in zip(along, edge, strict=True)] for edge in band)
        canvas.line(*lower, *reversed(upper), colour="none", fill="#f1f1f1")
    names = [_("Return strand"), _("Carrying strand")]
    start = length(data["carrying_from"]) if "carrying_from" in data else xs[2] * (data["first"] == "return")
    for index, (begin, end) in zip((0, 1, 0), pairwise((0, start, start + xs[2], xs[4])), strict=True):
        if 0 < begin < end:
            canvas.line(axes.at(begin, axes.ys[0]), axes.at(begin, axes.ys[-1]), colour=GREY, weight=0.15)
        if end - begin > xs[4] / 7:
            canvas.text(axes.at((begin + end) / 2, 0)[0], 6, printer.say(names[index]), colour=GREY)
        if end > begin:
            canvas.line(axes.at(begin, limits[index]), axes.at(end, limits[index]), colour="#c9c9c9", weight=1.1)
    entries = []
    for case, (dash, weight), colour in zip(data["cases"], STYLES, COLOURS, strict=False):
        points = [axes.at(x, force(tension)) for x, tension in zip(along, case["tensions"], strict=True)]
        canvas.line(*points, colour=colour or accent, weight=weight, dash=dash)
        entries.append((capitalised(printer.show(case["title"])), colour or accent, weight, dash))
        if case is data["cases"][0] and len(points) <= 16:
            for number, (x, y) in enumerate(points, 1):
                canvas.circle(x, y, 0.6, accent, accent)
                doubled = number > 1 and abs(x - points[number - 2][0]) < 1e-6
                canvas.text(x + (2 if doubled or number == 1 else -1.6), y - 2.2, str(number), size=2.5, colour=accent)
    entries.append((printer.say(_("Limit of sag at full load")), "#c9c9c9", 1.1, ""))
    for index, (title, colour, weight, dash) in enumerate(entries):
        x, y = 8 + 47 * (index % 3), 76.5 + 4.5 * (index // 3)
        canvas.line((x, y), (x + 7, y), colour=colour, weight=weight, dash=dash)
        canvas.text(x + 8.5, y, title, "start", size=2.7)
    return canvas


def shaft(printer: Printer, data: Data, accent: str) -> Canvas:
    cuts, span, twisted = data["moments"], data["span"], "torque" in data
    two_planes = any(abs(across) > 1e-9 for _x, _first, across in cuts)
    places = [0, span, *(load["at"] for load in data["loads"]), *data.get("torque_between", ())]
    low, high = min(places), max(places)
    canvas = Canvas(26 + 19 * (3 if two_planes else 1) + (13 if twisted else 0), accent)

    def x_of(place: float) -> float:
        return 46 + 94 * (place - low) / (high - low)

    def moment(value: float) -> str:
        return printer.quantity(value, "N*m")

    canvas.text(0, 13, printer.say(_("Loads")), "start")
    canvas.line((x_of(low), 13), (x_of(high), 13), weight=1.1, colour=GREY)
    for load in data["loads"]:
        canvas.arrow((x_of(load["at"]), 4.5), (x_of(load["at"]), 12.3), accent, 0.4)
        canvas.text(x_of(load["at"]), 2, printer.quantity(load["force"], "N"), size=2.7)
    for place, letter, reaction in zip((0, span), "AB", data["reactions"], strict=True):
        x = x_of(place)
        canvas.line((x, 13.6), (x - 1.7, 16.6), (x + 1.7, 16.6), fill="white")
        canvas.text(x, 19.5, f"{letter}: {printer.show(reaction)}", size=2.7)
    free = data.get("added", [0] * len(cuts))  # the moment of a pull that may have any direction
    # Each plane's moment is linear between two forces, but their resultant is not.
    steps = [
        [a + (b - a) * step / 8 for a, b in zip(start, end, strict=True)]
        for start, end in pairwise([*cut, added] for cut, added in zip(cuts, free, strict=True))
        for step in range(9)
    ]
    curves = [(_("Bending moment"), [(x, math.hypot(first, second) + added) for x, first, second, added in steps])]
    if two_planes:
        curves[:0] = [
            (_("In the plane of the shafts"), [(x, first) for x, first, _z in cuts]),
            (_("Across that plane"), [(x, second) for x, _y, second in cuts]),
        ]
    largest, top = max(value for _x, value in curves[-1][1]) or 1, 25.0
    for title, curve in curves:
        highest, lowest = max(0, *(value for _x, value in curve)), min(0, *(value for _x, value in curve))
        scale = 10 / max(largest, highest - lowest)
        zero = top + 8.5 + scale * (highest + lowest) / 2
        canvas.text(0, top + 8.5, printer.say(title), "start")
        canvas.line(
            (x_of(curve[0][0]), zero),
            *((x_of(x), zero - scale * value) for x, value in curve),
            (x_of(curve[-1][0]), zero),
            colour=accent,
            fill=PALE,
        )
        canvas.line((x_of(low), zero), (x_of(high), zero), weight=0.15)
        x, peak = max(curve, key=lambda point: abs(point[1]))
        canvas.text(x_of(x), zero - scale * peak + (-2 if peak >= 0 else 2), moment(peak), size=2.7)
        top += 19
    if twisted:
        start, end = map(x_of, data["torque_between"])
        canvas.text(0, top + 7, printer.say(_("Torque")), "start")
        canvas.line((start, top + 10), (start, top + 4.5), (end, top + 4.5), (end, top + 10), colour=accent, fill=PALE)
        canvas.line((x_of(low), top + 10), (x_of(high), top + 10), weight=0.15)
        canvas.text((start + end) / 2, top + 2.4, printer.show(data["torque"]), size=2.7)
    return canvas


def trade_off(printer: Printer, data: Data, accent: str) -> Canvas:
    canvas = Canvas(80, accent)
    (to_x, x_unit), (to_y, y_unit) = (scale_of(printer, data[axis]["unit"]) for axis in "xy")
    *points, present = [(to_x(x), to_y(y)) for x, y in [*data["points"], data["present"]]]
    titles = [
        capitalised(printer.show(data[axis]["title"])) + (f" ({text})" if text else "")
        for axis, text in (("x", x_unit), ("y", y_unit))
    ]
    xs, ys = (ticks(min(values), max(values)) for values in zip(*points, present, strict=True))
    axes = Axes(canvas, (16, 9, WIDTH - 10, 68), xs, ys, (titles[0], titles[1]), number_format(printer))
    front: list[tuple[float, float]] = []
    for point in sorted(points):
        if not front or point[1] < front[-1][1]:
            front.append(point)
    canvas.line(*(axes.at(*point) for point in front), colour=accent, weight=0.35)
    for point in points:
        canvas.circle(*axes.at(*point), 0.8, accent if point in front else PALE, accent if point in front else GREY)
    for rank, point in enumerate(points[:3], 1):
        if all(math.dist(axes.at(*point), axes.at(*other)) > 3 for other in points[: rank - 1]):
            canvas.text(axes.at(*point)[0] - 2, axes.at(*point)[1] - 2.2, str(rank), colour=accent, size=2.7)
    x, y = axes.at(*present)
    canvas.circle(x, y, 1.7, "none", INK)
    canvas.text(
        x + (2.5 if x < 115 else -2.5), y - 2.8, printer.say(_("This design")), "start" if x < 115 else "end", size=2.7
    )
    return canvas


def power_fit(printer: Printer, data: Data, accent: str) -> Canvas:
    canvas = Canvas(80, accent)
    (flow, flow_unit), (power, power_unit) = scale_of(printer, "t/h"), scale_of(printer, "kW")
    points, used, usual = ([(flow(x), power(y)) for x, y in data[name]] for name in ("points", "used", "usual"))
    xs, ys = (ticks(min(0, *values), max(0, *values)) for values in zip(*points, *used, *usual, strict=True))
    titles = (printer.say(_("Flow")) + f" ({flow_unit})", printer.say(_("Electrical power")) + f" ({power_unit})")
    axes = Axes(canvas, (16, 9, WIDTH - 10, 62), xs, ys, titles, number_format(printer))
    curves = ((used, _("With the factor that is used"), accent, ""), (usual, _("With the usual factor"), GREY, "2.4 1"))
    for index, (curve, title, colour, dash) in enumerate(curves):
        canvas.line(*(axes.at(*point) for point in curve), colour=colour, weight=0.45, dash=dash)
        canvas.line((40 + 58 * index, 76.5), (47 + 58 * index, 76.5), colour=colour, weight=0.45, dash=dash)
        canvas.text(48.5 + 58 * index, 76.5, printer.say(title), "start", size=2.7)
    for x, y in (*(axes.at(*point) for point in points), (12, 76.5)):
        canvas.circle(x, y, 0.9, INK, INK)
    canvas.text(14.5, 76.5, printer.say(_("Measured")), "start", size=2.7)
    return canvas
