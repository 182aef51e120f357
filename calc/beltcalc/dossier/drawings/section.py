"""The typical cross-section of a conveyor: both runs of the belt, their idlers, and the load."""

import cmath
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from beltcalc.dossier.drawings.dimensions import Angular, Linear, Notation
from beltcalc.dossier.drawings.shapes import CENTRES, HATCHING, INDICATIVE, SIDES, Box, Hatch, Layer, Line
from beltcalc.dossier.drawings.side import BELT, IDLERS
from beltcalc.dossier.drawings.view import HEADING, View, scale_for
from beltcalc.dossier.figures.drawings import load_outline
from beltcalc.dossier.language import Printer
from beltcalc.sheet.text import _

LOAD = Layer("LOAD", 0.13, 30)
MARGINS = 12 + 25j  # mm on the paper, for the dimensions and the title


def _rolls(half: list[complex], length: float) -> list[tuple[complex, complex]]:
    """The line on which each carrying roll touches the belt, from left to right. `half` is the belt's right half."""
    if len(half) == 2 and not half[1].imag:
        return [(-length / 2, length / 2)]
    centre = [(-half[1], half[1])] * (len(half) > 2)
    wings = list(pairwise(half))[len(centre) :]
    start, end = wings[-1]
    wings[-1] = start, start + cmath.rect(length, cmath.phase(end - start))
    return [*((-end.conjugate(), -start.conjugate()) for start, end in reversed(wings)), *centre, *wings]


def section(printer: Printer, data: Mapping[str, Any], window: Box) -> View:
    """Its origin is the middle of the carrying run's upper face. How far the return run is below that is not known."""
    size, notation = {name: 1000 * each for name, each in data["sizes"].items()}, Notation(printer)
    half = [1000 * complex(*each) for each in data["section"]["outline"]]
    load = [1000 * complex(*each) for each in load_outline(printer, data["section"])]
    width, roll, thickness, back = size["width"], size["roll"], size.get("thickness", 0), size["return_roll"]
    rolls = []
    for start, end in _rolls(half, size["carry_roll"]):
        down = -1j * (end - start) / abs(end - start)
        rolls.append(
            [
                start + down * thickness,
                end + down * thickness,
                *(each + down * (thickness + roll) for each in (end, start)),
            ]
        )
    low = -thickness - roll - 0.35 * width  # the upper face of the return run
    lower = Box(complex(-back / 2, low - thickness - roll), complex(back / 2, low - thickness))
    extent = Box.round([*load, *lower.corners, *(corner for each in rolls for corner in each)])
    scale = scale_for(extent.size, window.size - MARGINS)
    view = View("section", window, scale, 1j * (extent.centre.imag - (HEADING + 3) / 2 * scale))
    top = [*(-each.conjugate() for each in reversed(half[1:])), *half]
    view.add(Line(BELT, [*top, *(each - 1j * thickness for each in reversed(top))], is_closed=True))
    view.add(Box(complex(-width / 2, low - thickness), complex(width / 2, low)).outline(BELT), lower.outline(IDLERS))
    view.add(*(Line(IDLERS, each, is_closed=True) for each in rolls), Line(LOAD, load, is_closed=True))
    view.add(Hatch(HATCHING, load))
    for bottom, upper in ((lower.low.imag, low), (-thickness - roll, extent.high.imag)):
        view.add(Line(CENTRES, [1j * (bottom - 0.7 * scale), 1j * (upper + 0.7 * scale)]))
    edges = Box.round(load)
    if data["section"]["heap"] == "bed":  # between the skirts
        view.add(*(Line(INDICATIVE, [edges.corners[a], edges.corners[b] + 2j * scale]) for a, b in ((0, 3), (1, 2))))

    small, left, right = notation.small, load[0], -load[0].conjugate()
    view.add(Linear(complex(-width / 2, low), complex(width / 2, low), -(thickness + roll) / scale - 5, small))
    view.add(Linear(lower.low, lower.corners[1], -9, small))
    view.add(Linear(left, right, (extent.high.imag - left.imag) / scale + 2.5, small))
    view.place((Linear(lower.low, lower.corners[3], 2.5, small, prefix="Ø", side=side) for side in SIDES), needed=True)
    *_top, end, start = rolls[len(rolls) // 2 if len(rolls) % 2 else 0]
    view.place((Linear(start, end, -away, small) for away in (4, 5, 3.4)), needed=len(rolls) > 1)
    if half[-1].imag:
        *_top, tip, vertex = rolls[-1]
        reach = abs(tip - vertex) / scale
        angles = (Angular(vertex, vertex + scale, tip, share * reach, notation.degrees) for share in (1, 0.8, 0.6))
        view.place(angles, needed=True)
    view.head(printer.say(_("Section A–A")))
    return view
