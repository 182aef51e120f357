"""Whether the load keeps up with a belt that starts or stops hard."""

import math
from collections.abc import Callable
from itertools import compress

from beltcalc.conveyor.loop.loadings import LoadCase
from beltcalc.conveyor.modes.loads import reached, slopes_in
from beltcalc.conveyor.modes.names import Mode, incline
from beltcalc.conveyor.names import g, v_a
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import Amount, Text, _
from beltcalc.sheet.solver import reports

GRIP = 0.5  # between load and belt: the lower end of what ISO 5048 takes at the loading point
HARMLESS = 0.5  # m of sliding


def slide(sheet: ConveyorSheet, acceleration_of: Callable[[LoadCase], float]) -> float:
    """How far the load slides on the belt in the hardest loaded case, on the section where it holds least."""
    return max(_slide_in(sheet, mode, acceleration_of) for mode in sheet.conveyor.modes)


def _slide_in(sheet: ConveyorSheet, mode: Mode, acceleration_of: Callable[[LoadCase], float]) -> float:
    cases = (case for case in sheet.conveyor.cases.running if case.mode is mode and case.line_mass and not case.upset)
    if not (hardest := max(map(acceleration_of, cases), key=abs, default=0)):
        return 0
    slopes = [
        *compress(slopes_in(sheet, mode), reached(sheet, mode)),
        *([sheet[incline]] if sheet.has(incline) else []),
    ]
    slopes = [math.copysign(1, hardest) * slope for slope in slopes]
    held = max(sheet[g] * min(GRIP * math.cos(slope) - math.sin(slope) for slope in slopes), 0.1)
    return sheet[v_a] ** 2 / 2 * max(1 / held - 1 / abs(hardest), 0)


@reports
def warn_of_sliding(sheet: ConveyorSheet, name: str, acceleration_of: Callable[[LoadCase], float]) -> None:
    """Add an open item if a start or a stop makes the load slide more than a harmless distance."""
    if (distance := slide(sheet, acceleration_of)) > HARMLESS:
        text = _("With {name}, the load may slide {distance} on the belt, at an assumed friction of 0.5: soften it.")
        sheet.open_item("advice", name, Text(text, name=name, distance=Amount(float(f"{distance:.2g}"), "m")))
