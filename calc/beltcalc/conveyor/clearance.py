"""The height of the belt above the ground, where a survey has the levels of both."""

import re
from functools import cache
from itertools import takewhile
from typing import NamedTuple

from beltcalc.conveyor.names import H
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.conveyor.surveyed import unread
from beltcalc.sheet import HIGH, Amount, Text, Variable, _, declare

clearance = declare(
    "route.clearance", "h_req", _("Required height of the belt above the ground"), "m", (-50, 100), HIGH
)
h_min = Variable("route.least_clearance", "h_min", _("Minimum height of the belt above the ground"), "m")
x_min = Variable("route.least_clearance_at", "x_h", _("Distance of that place from the tail"), "m")
MOST_ROWS, MOST_PLACES = 20, 999


class Place(NamedTuple):
    """A surveyed point that may be the lowest. These are kept, so that a stored design needs no file."""

    at: Variable
    height: Variable  # of the straight section


@cache
def place(number: int) -> Place:
    at, height = (
        Text(each, number=str(number))
        for each in (
            _("Distance of low place {number} from the tail"),
            _("Height above the ground, low place {number}"),
        )
    )
    return Place(
        Variable(f"route.survey_clearance_at_{number}", f"x_h,{number}", at, "m", (0, 1e6)),
        Variable(f"route.survey_clearance_{number}", f"h_g,{number}", height, "m", H.limits),
    )


def find(name: str) -> Variable | None:
    match = re.fullmatch(r"route\.survey_clearance_(at_)?([1-9][0-9]{0,2})", name)
    return place(int(match[2]))[not match[1]] if match else None


def _drop(sheet: ConveyorSheet, place: float) -> float:
    """How far a convex curve lies below the straights that it joins."""
    convex = (each for each in sheet.conveyor.curves if not each.bend.is_concave and each.radius)
    return sum(max(each.tangent - abs(place - each.bend.along), 0) ** 2 / (2 * each.radius) for each in convex)


def check_clearance(sheet: ConveyorSheet) -> None:
    """Check the surveyed places, with the convex curves cut in."""
    places = list(takewhile(lambda each: sheet.is_given(each.at), map(place, range(1, MOST_PLACES + 1))))
    with sheet.tabulated():
        sheet.need(*(variable for each in places for variable in each))
        if sheet.take(unread):
            text = _("The ground's level cannot be read in these lines of the survey, which are not checked: {lines}.")
            sheet.open_item("not-checked", unread.name, Text(text, lines=unread))
    lowest = {each: (sheet[each.height] - _drop(sheet, sheet[each.at]), sheet[each.at]) for each in places}
    if not lowest:
        if sheet.take(clearance):
            text = _("The height of the belt above the ground is not checked, since no survey gives both levels.")
            sheet.not_checked(clearance.name, text)
        return
    sheet.section("clearance", _("Clearance above the ground"))
    sheet.note(_("The belt follows the calculated sections, and lies lower in each convex curve."))
    sheet.assume(clearance, 0.5, _("Less leaves no room for the return run and its idlers."))
    worst = min(lowest, key=lowest.__getitem__)
    for variable, value in zip((h_min, x_min), lowest[worst], strict=True):
        sheet.record(variable, value, list(worst))
    advice = Text(
        _("Raise the belt or cut the ground at {place} from the tail, or lower route.clearance."), place=x_min
    )
    sheet.check(clearance.name, _("Clearance above the ground"), clearance <= h_min, advice=advice)
    shown = sorted(sorted(lowest.values())[:MOST_ROWS], key=lambda each: each[1])
    rows = [[Amount(at, "m"), Amount(height, "m")] for height, at in shown]
    header = [Text(_("From the tail")), Text(_("Height above the ground"))]
    sheet.table("clearance", _("The lowest places of the belt"), header, rows)
