"""A pulley in section, with its stepped shaft, locking assemblies and housings."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from beltcalc.dossier.drawings.dimensions import Linear, Notation
from beltcalc.dossier.drawings.shapes import (
    CENTRES,
    HATCHING,
    INDICATIVE,
    SIDES,
    WORDS,
    Box,
    Hatch,
    Label,
    Layer,
    Line,
    Plain,
    Side,
)
from beltcalc.dossier.drawings.sheet import SMALL, STRIP, Drawing, Issue
from beltcalc.dossier.drawings.view import View, scale_for
from beltcalc.dossier.language import Printer
from beltcalc.sheet.text import _

Data = Mapping[str, Any]
SHELL, SHAFT = Layer("PULLEYS", 0.25), Layer("SHAFTS", 0.25)
LOCKING, HOUSINGS = Layer("LOCKING-ASSEMBLIES", 0.18, 94), Layer("HOUSINGS", 0.18, 94)
WIDTH, ROOM = 150.0, 118 + 52j  # mm on the paper: the sheet, and the pulley on it
ROW, ABOVE, BELOW = 4.2, 15.0, 20.0  # between two lines of dimensions; what those take


def pulley(printer: Printer, issue: Issue, title: str, data: Data) -> Drawing:
    """`data` are in metres, with x from the middle of the bearing at the drive's side."""
    steps = [[1000 * each for each in sizes] for _kind, *sizes in data["steps"]]
    size = {name: 1000 * each for name, each in data.items() if type(each) in (int, float)}
    housing = [1000 * each for each in data["housing"]]
    first, last, reach = steps[0][0], steps[-1][1], max(size["diameter"] / 2, *housing[1:])
    scale = scale_for(complex(last - first, 2 * reach), ROOM)
    sheet = complex(WIDTH, math.ceil(2 * reach / scale + ABOVE + BELOW + STRIP))
    view = View("pulley", Box(1j * STRIP, sheet), scale, complex((first + last) / 2, (ABOVE - BELOW) / 2 * scale))
    view.add(
        *_section(size, steps, housing, HOUSINGS if data.get("housing_is_known") else INDICATIVE),
        Line(CENTRES, [first - 2 * scale, last + 2 * scale]),
    )
    parts = " · ".join(map(printer.show, data["labels"]))[:110]
    dashed = printer.say(_("Dashed parts are indicative: their sizes are left to their makers."))
    for rise, text in ((1.2, dashed), (3.8, parts)):
        view.add(*[Label(WORDS, view.field.low + complex(1, rise) * scale, text, 0, SMALL)] * bool(text))
    _dimension(view, Notation(printer), size, steps, reach)
    drawing = Drawing(printer, issue, title, sheet, [view])
    drawing.title_block(drawing.foot)
    return drawing


def _rings(middle: float, length: float, inner: float, outer: float) -> list[Box]:
    """Both halves of a turned part in section."""
    return [Box.about(complex(middle, side * (inner + outer) / 2), complex(length, outer - inner)) for side in SIDES]


def _section(
    size: Mapping[str, float], steps: list[list[float]], housing: list[float], housed: Layer
) -> Iterator[Plain]:
    span, offset, radius = size["span"], size["hub_offset"], size["diameter"] / 2
    body = max(diameter for _start, _end, diameter in steps) / 2
    wall, width, face = 0.05 * radius, size.get("ring_length", body), size.get("face", span - 2 * offset)
    hub, bore = min(size.get("hub", 3.2 * body) / 2, radius - wall), size.get("ring", 2 * body) / 2
    yield Box.about(span / 2, complex(face, 2 * radius)).outline(SHELL if "face" in size else INDICATIVE)
    for side in SIDES:
        yield Line(INDICATIVE, [complex(span / 2 + end * face / 2, side * (radius - wall)) for end in SIDES])
    for x in (offset, span - offset):
        for ring in (*_rings(x, min(1.5 * wall, width), hub, radius - wall), *_rings(x, 1.2 * width, bore, hub)):
            yield ring.outline(INDICATIVE)
        for ring in _rings(x, width, body, bore) if "ring" in size else ():
            yield from (ring.outline(LOCKING), Hatch(HATCHING, ring.corners, pitch=0.4))
    across, below, above = housing
    for x in (0, span):
        yield Box(complex(x - across / 2, -below), complex(x + across / 2, above)).outline(housed)
        yield Line(CENTRES, [complex(x, -1.15 * below), complex(x, 1.15 * above)])
    for start, end, diameter in steps:
        yield Box(complex(start, -diameter / 2), complex(end, diameter / 2)).outline(SHAFT)


def _dimension(
    view: View, notation: Notation, size: Mapping[str, float], steps: list[list[float]], reach: float
) -> None:
    """The main sizes stand above it, the shaft's lengths below, and the diameters beside it."""
    span, offset, radius = size["span"], size["hub_offset"], size["diameter"] / 2
    units, scale, face = notation.fine, view.scale, size.get("face", span - 2 * offset)

    def length(start: complex, end: complex, row: int, side: Side = 1) -> Linear:
        line = math.copysign(reach / scale + abs(row) * ROW - (row > 0), row)
        return Linear(start, end, line - start.imag / scale, units, 1, side=side)

    def diameter(x: float, across: float, to: float, side: Side = 1) -> Linear:
        ends, is_on_the_axis = (complex(x, -across / 2), complex(x, across / 2)), 0 < to < span
        return Linear(*ends, (x - to) / scale, units, prefix="Ø", side=side, is_outside=is_on_the_axis)

    lengths = [(span - 2 * offset, radius), *[(face, radius)] * ("face" in size), (span, 0)]
    for row, (each, height) in enumerate(lengths, 1):
        view.add(length(complex((span - each) / 2, height), complex((span + each) / 2, height), row))
    first, last = complex(steps[0][0], -steps[0][2] / 2), complex(steps[-1][1], -steps[-1][2] / 2)
    view.add(length(first, last, -3), diameter((span + face) / 2, 2 * radius, last.real + 14 * scale))
    for start, end, across in steps:
        ends = complex(start, -across / 2), complex(end, -across / 2)
        view.place((length(*ends, row, side) for row in (-1, -2) for side in SIDES), needed=True)
    for start, end, across in {step[2]: step for step in reversed(steps)}.values():  # each size once
        if start < span / 2 < end:
            places = [(share * span, share * span) for share in (0.5, 0.36, 0.64)]
        else:
            edge, way = (first.real, -1) if end < span / 2 else (last.real, 1)
            places = [(start if way < 0 else end, edge + way * away * scale) for away in (5, 9, 12.5)]
        view.place((diameter(x, across, to, side) for x, to in places for side in SIDES), needed=True)
