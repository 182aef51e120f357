"""Reads the modes from the brief, and refuses a machine that cannot have them."""

import math
from collections.abc import Mapping

from beltcalc.conveyor import route
from beltcalc.conveyor.clearance import clearance
from beltcalc.conveyor.load.feeds import FEEDS, SAME_PLACE
from beltcalc.conveyor.load.material import delta_max
from beltcalc.conveyor.modes.names import (
    FURTHER,
    ONLY,
    TRIPS,
    Mode,
    delta_min,
    delta_trip,
    h_trip,
    incline,
    reversible,
    x_end,
    x_start,
    x_tu,
)  # fmt: skip
from beltcalc.conveyor.names import L, delta, take_up, take_up_position, x_drive
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.errors import InputError, Problem, Said
from beltcalc.sheet import Expression, Given, Text, Variable, _, constant, maximum

USUAL_SLOPE, FLATTEST = constant(15, "deg"), constant(3, "deg")  # of a tripper: our own figures
# What a reversing belt cannot have, by the start of its name.
_ONE_WAY = {
    FEEDS + ".": Said("a further feed"), "hopper.": Said("a hopper"), "tripper.": Said("a tripper"),
    "idlers.tilt": Said("tilted idlers"), "backstop.torque": Said("a backstop"), "backstop.model": Said("a backstop"),
}  # fmt: skip


def refuse_without_a_loop(given: Mapping[str, Given]) -> None:
    """A method that does not walk round the belt would pass these over, and design a plain conveyor."""
    names = [name for name in given if name.startswith(("tripper.", FURTHER + "."))]
    names += [each.name for each in (delta_min, x_drive, x_tu, clearance) if each.name in given]
    asked = ((reversible, True), (take_up, "winch"), (take_up_position, "return"))
    names += [each.name for each, value in asked if each.name in given and given[each.name].value == value]
    if names:
        message = Said("is for the bulk methods: leave it out, or choose iso5048, cema, rulmeca or csn263102")
        raise InputError(Problem(message, name) for name in names[:1])


def read_modes(sheet: ConveyorSheet) -> None:
    """Find the conveyor's modes. The first is that of the brief's own route, with any tripper at its far end."""
    modes = _tripper(sheet) if any(name.startswith("tripper.") for name in sheet.given) else [ONLY]
    if sheet.is_given(delta_min) and _stacker(sheet):
        lowered = Mode("lowered", "Lo", (_("minimum slope"),), is_lowered=True)
        modes = [Mode(titles=(_("maximum slope"),)), lowered]
    if sheet.take(reversible) and sheet[reversible]:
        _reversing(sheet)
        back = [
            Mode(
                f"{each.name}_reversed".lstrip("_"), each.mark + "Rv", (*each.titles, _("reverse")), -1, each.is_lowered
            )
            for each in modes
        ]
        modes = [Mode(each.name, each.mark, (*each.titles, _("forward")), 1, each.is_lowered) for each in modes] + back
    sheet.conveyor.modes = modes
    if len(modes) > 1:
        text = _(
            "The conveyor has these operating modes: {modes}. Each is taken through every load case and state, and "
            "every part is sized for the worst. The equations are written out for the first."
        )
        listed = modes[0].title
        for each in modes[1:]:
            listed = Text(_("{first}; {second}"), first=listed, second=each.title)
        sheet.note(Text(text, modes=listed))


def must_be_within(sheet: ConveyorSheet, place: Variable, *, or_at_the_head: bool = False) -> None:
    most = sheet[L] + (SAME_PLACE if or_at_the_head else -2 * SAME_PLACE)
    if not 2 * SAME_PLACE <= sheet[place] <= most:
        message = Said(
            "{amount} m is not between the tail and the head: give more than 0 and less than {other} m",
            amount=f"{sheet[place]:g}",
            other=f"{sheet[L]:.6g}",
        )
        raise InputError(message, place.name)


def _tripper(sheet: ConveyorSheet) -> list[Mode]:
    sheet.section("tripper", _("Tripper"))
    sheet.note(
        _("The tripper lifts the belt and discharges the whole load. Its place is that of its discharge pulley.")
    )
    only = [each for each in (x_start, x_end) if sheet.is_given(each)]
    sheet.need(*(only or [x_start]), h_trip)
    for place in only:
        must_be_within(sheet, place, or_at_the_head=True)
    if sheet.is_given(delta_min):
        raise InputError(Said("is for a stacker, which has no tripper: leave out the one or the other"), delta_min.name)
    travels = len(only) == 2 and abs(sheet[x_end - x_start]) > SAME_PLACE
    if travels and sheet[x_end] < sheet[x_start]:
        raise InputError(Said("is before {name}: give the end that is nearer the head", name=x_start.name), x_end.name)
    sheet.conveyor.trips = [each for each in TRIPS if each.at in (only if travels else only[:1])]
    first, last = sheet[only[0]], sheet[only[-1]]
    along = route.distances(sheet)
    bends = (along[corner] for corner in route.bend_corners(sheet))
    if bend := next((each for each in bends if first - SAME_PLACE < each < last - SAME_PLACE), None):
        message = Said(
            "the route bends at {amount} m, within the tripper's travel: keep that on one straight",
            amount=f"{bend:.6g}",
        )
        raise InputError(message, x_start.name)
    _incline(sheet, last)
    if not travels:
        return [Mode(trip=0)]
    near = Mode("tripper_start", "Ts", (_("tripper at its start"),), trip=0)
    return [Mode(titles=(_("tripper at its end"),), trip=1), near]


def advice_on_slope(sheet: ConveyorSheet, steepest: Expression) -> str:
    """Where the steepest slope is not the route's own."""
    if steepest is incline:
        return _("Give a lower tripper.slope, or flatten the route under the tripper.")
    is_lowered = sheet.has(delta_min) and -sheet[delta_min] >= sheet[steepest] > abs(sheet[delta])
    return _("Give a route.min_slope that is nearer the level.") if is_lowered else ""


def must_reach_the_tripper(sheet: ConveyorSheet) -> None:
    first = min((sheet[trip.at] for trip in sheet.conveyor.trips), default=math.inf)
    for feed in (feed for feed in sheet.conveyor.feeds if sheet[feed.at] > first - SAME_PLACE):
        message = Said(
            "is beyond the tripper, which this feed's load would not reach: give less than {amount} m",
            amount=f"{first:g}",
        )
        raise InputError(message, feed.at.name)


def _incline(sheet: ConveyorSheet, place: float) -> None:
    sections = sheet.conveyor.sections
    ends = route.distances(sheet)[1:]
    slope = next(
        (each for each, end in zip(sections, ends, strict=True) if end > place - SAME_PLACE), sections[-1]
    ).slope
    if not sheet[h_trip]:
        sheet.tabulate(incline, slope)
        return
    steepest = delta_max if sheet.has(delta_max) and sheet[delta_max] < sheet[USUAL_SLOPE] else USUAL_SLOPE
    if sheet[slope] > 0 or steepest is delta_max:
        why = _("The belt is no steeper there than is usual, or than the material allows.")
        sheet.estimate(delta_trip, maximum(steepest - slope if sheet[slope] > 0 else steepest, FLATTEST), why)
    sheet.assume(delta_trip, 15)
    with sheet.tabulated(not sheet[slope]):
        sheet.derive(incline, slope + delta_trip)


def _stacker(sheet: ConveyorSheet) -> bool:
    """Say whether it luffs at all."""
    if sheet.conveyor.sections != [route.STRAIGHT]:
        raise InputError(Said("is for a straight boom: give route.length and route.slope"), delta_min.name)
    sheet.section("stacker", _("Luffing"))
    sheet.note(_("The boom luffs about its tail. The route above is that at its maximum slope."))
    sheet.need(delta_min)
    if sheet[delta_min] > sheet[delta] + 1e-4:
        message = Said(
            "is above the route's slope of {amount}°: give the maximum slope as route.slope",
            amount=f"{math.degrees(sheet[delta]):.4g}",
        )
        raise InputError(message, delta_min.name)
    return sheet[delta_min] < sheet[delta] - 1e-4


def _reversing(sheet: ConveyorSheet) -> None:
    for name, given in sheet.given.items():
        if given.value and (what := next((what for start, what in _ONE_WAY.items() if name.startswith(start)), None)):
            message = Said(
                "a belt that runs both ways cannot have {what}: leave it out, or {name}",
                what=what,
                name=reversible.name,
            )
            raise InputError(message, name)
    sheet.section("reversing", _("Reversing"))
    sheet.note(
        _(
            "The belt runs both ways. It is fed at the end that it runs from, and so is loaded over its whole length. "
            "The tail, the head and the numbered points keep the names that they have running forward."
        )
    )
    text = _("Order the starter, the gear unit, the cleaners and any training idlers for both directions.")
    sheet.open_item("advice", reversible.name, text)
