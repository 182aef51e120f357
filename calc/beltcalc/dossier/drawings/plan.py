"""The plan of a conveyor: its belt, pulleys, shafts, skirts and drives."""

from collections.abc import Iterator

from beltcalc.dossier.drawings.dimensions import Linear, Notation
from beltcalc.dossier.drawings.pulley import SHAFT, SHELL
from beltcalc.dossier.drawings.reeving import Wheel
from beltcalc.dossier.drawings.shapes import CENTRES, INDICATIVE, SIDES, Box, Line, Plain
from beltcalc.dossier.drawings.side import BELT, SideView
from beltcalc.dossier.drawings.view import View
from beltcalc.dossier.language import Printer
from beltcalc.sheet.text import _


def _pulley(side: SideView, wheel: Wheel) -> Iterator[Plain]:
    """A drive unit has no known size or side, and is a dashed box on the end of its shaft."""
    pulley, x, diameter = wheel.pulley or {}, wheel.centre.real, 2 * abs(wheel.radius)
    face, span, shaft = (1000 * side.data["kinds"][pulley["kind"]][name] for name in ("face", "span", "shaft"))
    is_placed = pulley["role"] in ("end", "discharge")
    yield Box.about(x, complex(diameter, face)).outline(SHELL if is_placed else INDICATIVE)
    for way in SIDES:
        stub = Box.round([complex(x - shaft / 2, way * face / 2), complex(x + shaft / 2, way * span / 2)])
        yield stub.outline(SHAFT if is_placed else INDICATIVE)
    for way in SIDES[: pulley.get("motors", 0)]:
        unit = Box.about(complex(x, way * (span + 0.6 * diameter) / 2), diameter * (1 + 0.6j))
        yield from (unit.outline(INDICATIVE), Line(INDICATIVE, unit.corners[::2]), Line(INDICATIVE, unit.corners[1::2]))


def shapes(side: SideView) -> list[Plain]:
    """The x of each is that of the elevation."""
    reeving, width = side.reeving, side.size["width"]
    tail, head = (reeving.groups[end][0] for end in ("tail", "head"))
    belt = Box(complex(-tail.radius, -width / 2), complex(head.centre.real + head.radius, width / 2))
    found = [belt.outline(BELT), *(each for wheel in reeving.pulleys for each in _pulley(side, wheel))]
    for ends in side.skirts() if "skirt_width" in side.size else ():
        for y in (way * side.size["skirt_width"] / 2 for way in SIDES):
            found.append(Line(INDICATIVE, [complex(reeving.on_belt(along).real, y) for along in ends]))
    return found


def draw(printer: Printer, side: SideView, view: View) -> None:
    notation, scale, head, half = Notation(printer), view.scale, side.route.head.real, side.size["width"] / 2
    reach = max(abs(each.radius) for each in side.reeving.pulleys) + 2 * scale
    view.add(*shapes(side), Line(CENTRES, [-reach, head + reach]))
    kinds = [side.data["kinds"][(side.reeving.groups[end][0].pulley or {})["kind"]] for end in ("tail", "head")]
    below = (view.field.low.imag + 5.5 * scale) / scale
    view.add(Linear(0, head, below, notation.large))
    for x, way, kind in zip((0, head), (1, -1), kinds, strict=True):
        if (span := 500 * kind["span"]) > 4 * scale:
            ends = complex(x, -span), complex(x, span)
            view.place(Linear(*ends, way * (reach / scale + away), notation.small) for away in (3, 6))
    edge = complex(head / 2, half)
    if half < scale or not view.place([Linear(edge.conjugate(), edge, 0, notation.small, is_outside=True)]):
        view.point_out(edge, printer.say(_("Belt {width} wide"), width=notation.small.text(2 * half)))
    view.head(printer.say(_("Plan")))
