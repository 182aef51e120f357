"""The height of the belt above the ground, where a survey has the levels of both."""

import re
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from beltcalc.conveyor.names import H, L
from beltcalc.conveyor.route import MOST_SECTIONS, numbered_section
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.sheet import HIGH, Amount, Text, Variable, _, declare

clearance = declare(
    "route.clearance", "h_req", _("Required height of the belt above the ground"), "m", (-50, 100), HIGH
)
h_min = Variable("route.least_clearance", "h_min", _("Minimum height of the belt above the ground"), "m")
x_min = Variable("route.least_clearance_at", "x_h", _("Distance of that place from the tail"), "m")
MOST_ROWS = 20


class Surveyed(NamedTuple):
    """What is kept of the ground under one section, so that a stored design needs no file."""

    least: Variable
    at: Variable
    end: Variable


@cache
def surveyed(number: int) -> Surveyed:
    def fact(name: str, symbol: str, meaning: str, limits: tuple[float, float]) -> Variable:
        return Variable(
            f"route.survey_{name}_{number}", f"{symbol},s{number}", Text(meaning, number=str(number)), "m", limits
        )

    return Surveyed(
        fact("clearance", "h_min", _("Minimum height above the ground, section {number}"), H.limits),
        fact("clearance_at", "x_h", _("Place of the minimum height, section {number}"), (0, L.limits[1])),
        fact("end_clearance", "h_end", _("Height above the ground at the end of section {number}"), H.limits),
    )


def find(name: str) -> Variable | None:
    match = re.fullmatch(r"route\.survey_\w+_([1-9][0-9]{0,2})", name)
    facts = surveyed(int(match[1])) if match and int(match[1]) <= MOST_SECTIONS else ()
    return next((each for each in facts if each.name == name), None)


def _drop(sheet: ConveyorSheet, place: float) -> float:
    """How far a convex curve lies below the straights that it joins."""
    convex = (each for each in sheet.conveyor.curves if not each.bend.is_concave and each.radius)
    return sum(max(each.tangent - abs(place - each.bend.along), 0) ** 2 / (2 * each.radius) for each in convex)


def check_clearance(sheet: ConveyorSheet) -> None:
    """Check each section at its lowest surveyed point and at its end, with the convex curves cut in."""
    numbers = [number for number in range(1, MOST_SECTIONS + 1) if sheet.has(numbered_section(number).length)]
    ends = accumulate(sheet[numbered_section(number).length] for number in numbers)
    lowest: dict[int, tuple[float, float]] = {}
    with sheet.tabulated():
        for number, end in zip(numbers, ends, strict=True):
            facts = surveyed(number)
            places = [(sheet[facts.least], sheet[facts.at])] if sheet.take(facts.least) and sheet.take(facts.at) else []
            places += [(sheet[facts.end], end)] if sheet.take(facts.end) else []
            lowest |= {number: min((height - _drop(sheet, at), at) for height, at in places)} if places else {}
    if not lowest:
        if sheet.take(clearance):
            text = _("The height of the belt above the ground is not checked, since no survey gives both levels.")
            sheet.not_checked(clearance.name, text)
        return
    sheet.section("clearance", _("Clearance above the ground"))
    text = _(
        "The belt follows the calculated sections, and lies lower in each convex curve. Each section is checked at its "
        "end, and at the surveyed point that is nearest to the ground."
    )
    sheet.note(text)
    sheet.assume(clearance, 0.5, _("Less leaves no room for the return run and its idlers."))
    number = min(lowest, key=lowest.__getitem__)
    for variable, value in zip((h_min, x_min), lowest[number], strict=True):
        sheet.record(variable, value, list(filter(sheet.has, surveyed(number))))
    advice = Text(
        _("Raise the belt or cut the ground at {place} from the tail, or lower route.clearance."), place=x_min
    )
    sheet.check(clearance.name, _("Clearance above the ground"), clearance <= h_min, advice=advice)
    shown = sorted(sorted(lowest, key=lowest.__getitem__)[:MOST_ROWS])
    rows = [[str(each), Amount(lowest[each][1], "m"), Amount(lowest[each][0], "m")] for each in shown]
    header = [Text(each) for each in (_("Section"), _("From the tail"), _("Height above the ground"))]
    sheet.table("clearance", _("The lowest places of the belt"), header, rows)
