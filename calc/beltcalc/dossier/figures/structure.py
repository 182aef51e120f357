"""The loads on the structure: the route, the stringers' load above it, and the forces at its stations below."""

from itertools import pairwise

from beltcalc.dossier.figures.canvas import GREY, SAND, WIDTH, Canvas, Point
from beltcalc.dossier.figures.drawings import Data
from beltcalc.dossier.figures.labels import Labels
from beltcalc.dossier.language import Printer
from beltcalc.sheet.text import _

SIDE, TOP, TALLEST, BAND, ARROW = 16, 13, 30, 5, 9  # mm
SLIGHT = 0.01  # of the largest force: a smaller one is not drawn


def structure(printer: Printer, data: Data, accent: str) -> Canvas:
    xs, zs = zip(*data["corners"], strict=True)
    across = (WIDTH - 2 * SIDE) / xs[-1]
    up = min(across, TALLEST / (max(zs) - min(zs) or 1))
    canvas = Canvas(TOP + up * (max(zs) - min(zs)) + 25, accent)
    labels = Labels(canvas)
    line = [(SIDE + across * x, TOP + up * (max(zs) - z)) for x, z in data["corners"]]
    heaviest = max(data["stringers"])
    for (start, end), load in zip(pairwise(line), data["stringers"], strict=True):
        high = BAND * load / heaviest
        canvas.line(
            start, end, (end[0], end[1] - high), (start[0], start[1] - high), colour=GREY, weight=0.1, fill=SAND
        )
    canvas.line(*line, weight=0.6)
    largest = max(abs(each[key]) for each in data["forces"] for key in ("Fx", "Fz"))
    for force in sorted(data["forces"], key=lambda each: -abs(complex(each["Fx"], each["Fz"]))):
        _arrows(printer, canvas, labels, _on(line, SIDE + across * force["x"]), force, SLIGHT * largest)
    loads = sorted(zip(pairwise(line), data["stringers"], strict=True), key=lambda each: each[0][0][0] - each[0][1][0])
    for (start, end), load in loads[:5]:  # of the longest sections
        x = (start[0] + end[0]) / 2
        y = min(_on(line, x + each)[1] for each in (-8, 0, 8))
        labels.put(printer.quantity(load, "N/m", 3), (x, y - BAND - 2.5))
    for x, name in ((0, _("Tail")), (-1, _("Head"))):
        canvas.text(
            line[x][0] + (2 if x else -2), line[x][1] - 2, printer.say(name), "start" if x else "end", GREY, 2.6
        )
    return canvas


def _on(line: list[Point], x: float) -> Point:
    x = min(max(x, line[0][0]), line[-1][0])
    start, end = next(pair for pair in pairwise(line) if x <= pair[1][0])
    return x, start[1] + (end[1] - start[1]) * (x - start[0]) / (end[0] - start[0] or 1)


def _arrows(printer: Printer, canvas: Canvas, labels: Labels, at: Point, force: Data, least: float) -> None:
    """An arrow is drawn only where its value finds room."""
    (x, y), accent = at, canvas.accent
    canvas.circle(x, y, 0.8)
    top, bottom = (x, y + 1.5), (x, y + 1.5 + ARROW)
    horizontal, vertical = (printer.quantity(abs(force[key]) / 1000, "kN", 3) for key in ("Fx", "Fz"))
    places = (x, bottom[1] + 2), (x, bottom[1] + 5)
    if abs(force["Fz"]) > least and labels.put(vertical, *places, colour=accent):
        canvas.arrow(*((top, bottom) if force["Fz"] < 0 else (bottom, top)), accent, 0.4)
    level = y + ARROW + 11
    if abs(force["Fx"]) > least and labels.put(horizontal, (x, level + 2.5), colour=accent):
        half = ARROW / 2 if force["Fx"] > 0 else -ARROW / 2
        canvas.arrow((x - half, level), (x + half, level), accent, 0.4)
