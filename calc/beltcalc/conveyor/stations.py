"""Where the take-up and the further pulleys stand, and the places at which the route is cut for them."""

import math
import re
from collections.abc import Iterable
from itertools import product

from beltcalc.conveyor.drives import arrangement
from beltcalc.conveyor.load.feeds import SAME_PLACE
from beltcalc.conveyor.modes.names import FURTHER, further_pulley, side, x_tu
from beltcalc.conveyor.modes.reading import must_be_within
from beltcalc.conveyor.names import L, count_in, m_cw, take_up, take_up_position
from beltcalc.conveyor.path import drives_at
from beltcalc.conveyor.pulleys.names import RETURN
from beltcalc.conveyor.resistance.parts import F_further
from beltcalc.conveyor.state import ConveyorSheet
from beltcalc.errors import InputError, Said
from beltcalc.sheet import Amount, Text, Variable, _, phrase
from beltcalc.sheet.solver import Request, reports

LONGEST_ON_SCREWS = 60  # m
HEAVIEST = 50e3  # kg of counterweight: our own limit
TOO_HEAVY = Request("counterweight too heavy", 0.0)  # its mass


def take_up_kind(sheet: ConveyorSheet) -> None:
    """Choose screws, a counterweight or a winch, and put either of the last two on the return run."""
    is_placed = any(map(sheet.is_given, (take_up_position, x_tu)))
    both_driven = bool(drives_at(sheet, "head") and drives_at(sheet, "tail"))
    if mass := sheet.asked(TOO_HEAVY):
        why = _("A counterweight would be too heavy to hang, so a winch with a tension control takes its place.")
        lost = {"candidate": [Text(_("gravity"))], "criterion": phrase(m_cw.meaning)}
        sheet.decide(
            take_up, "winch", why, [L], [lost | {"offered": Amount(HEAVIEST, "t"), "required": Amount(mass, "t")}]
        )
    if sheet[L] <= LONGEST_ON_SCREWS and not (is_placed or both_driven or sheet.is_given(m_cw)):
        sheet.assume(take_up, "screw", _("Screws suit a short conveyor."))
    if sheet.conveyor.luffs and not sheet.is_given(m_cw):
        sheet.assume(take_up, "winch", _("A counterweight would load the boom, and hang into the pile."))
    why = _("A long belt stretches more than screws can follow.")
    sheet.assume(take_up, "gravity", why if sheet[L] > LONGEST_ON_SCREWS else None)
    if sheet.word(take_up) == "winch" and sheet.is_given(m_cw):
        raise InputError(Said("is for a gravity take-up: give take_up.tension for a winch"), m_cw.name)
    if sheet.word(take_up) != "screw":
        _place_take_up(sheet)
    elif both_driven:
        raise InputError(Said("screws need an end pulley that is not driven: choose gravity"), take_up.name)
    elif sheet.is_given(x_tu):
        raise InputError(Said("screws move an end pulley: choose gravity or winch, or leave it out"), x_tu.name)


def _place_take_up(sheet: ConveyorSheet) -> None:
    if sheet.conveyor.luffs and sheet.word(take_up) == "gravity":
        text = _(
            "The counterweight must hang freely at every slope of the boom, and clear the pile. That is not checked."
        )
        sheet.open_item("not-checked", m_cw.name, text)
    within = drives_at(sheet, "return")
    if sheet.is_given(x_tu):
        sheet.assume(take_up_position, "return")
        if sheet.word(take_up_position) != "return":
            raise InputError(Said("contradicts {name}: keep one", name=take_up_position.name), x_tu.name)
    elif within and not drives_at(sheet, "tail") and sheet.stated(take_up_position, "return") == "return":
        sheet.assume(take_up_position, "return")
        beside = within[0 if arrangement.usual_end(sheet) == "tail" else -1]
        sheet.estimate(x_tu, beside.at, _("The take-up stands beside the drive."))
    elif sheet.conveyor.luffs:
        sheet.assume(take_up_position, "tail", _("It stands at the boom's pivot."))
    else:
        sheet.ahead(take_up_position, arrangement.usual_end(sheet))
    if sheet.word(take_up_position) == "return":
        sheet.need(x_tu)
        must_be_within(sheet, x_tu)
        if any(abs(sheet[drive.at - x_tu]) <= SAME_PLACE for drive in within):
            sheet.ahead(side, "head" if arrangement.usual_end(sheet) == "tail" else "tail")


def further_pulleys(sheet: ConveyorSheet) -> None:
    """Read the bend pulleys that the brief places."""
    count = count_in(sheet.given, FURTHER)
    sheet.conveyor.further = [further_pulley(number) for number in range(1, count + 1)]
    with sheet.tabulated():
        for each in sheet.conveyor.further:
            sheet.need(each.at, each.wrap)
            sheet.assume(each.strand, "return")
            must_be_within(sheet, each.at)
    trips = [sheet[trip.at] for trip in sheet.conveyor.trips] or [math.inf]
    for each in (each for each in sheet.conveyor.further if sheet.word(each.strand) == "carry"):
        if trips[0] <= sheet[each.at] <= trips[-1]:
            raise InputError(Said("is in the way of the tripper: put the pulley beyond its travel"), each.at.name)
        if sheet[each.at] < trips[0]:
            text = _("A pulley in the loaded carrying run flattens the trough. Its transitions are not checked.")
            sheet.open_item("not-checked", each.at.name, text)
    if count:
        sheet.conveyor.fittings.append(F_further)
        _must_cancel(sheet)


@reports
def _must_cancel(sheet: ConveyorSheet) -> None:
    wraps = [sheet[each.wrap] for each in sheet.conveyor.further]
    turns = (
        sum(sense * wrap for sense, wrap in zip(senses, wraps, strict=True))
        for senses in product((1, -1), repeat=len(wraps))
    )
    if (left := min(map(abs, turns))) > math.radians(1):
        text = _(
            "The wraps of the further pulleys do not cancel, and leave the belt {angle} off its line. The idlers or "
            "pulleys that bring it back are to be laid out."
        )
        sheet.open_item("not-checked", FURTHER, Text(text, angle=Amount(left, "deg")))


def are_asked_for(given: Iterable[str]) -> bool:
    """Whether the brief puts anything but feeds between the ends."""
    return any(
        name.startswith(("tripper.", FURTHER + ".")) or re.fullmatch(r"(take_up|drive|drives\.\d)\.at", name)
        for name in given
    )


def cuts(sheet: ConveyorSheet) -> list[Variable]:
    """The places along the route at which the belt meets a station, other than a feed."""
    conveyor = sheet.conveyor
    places = [*(each.at for each in conveyor.trips), *(each.at for each in conveyor.further)]
    return [*places, *(drive.at for drive in drives_at(sheet, "return")), *[x_tu] * sheet.has(x_tu)]


@reports
def show_pulleys(sheet: ConveyorSheet) -> None:
    """Tabulate the pulleys, where any stands between the ends."""
    path = sheet.conveyor.path
    if all(each.at is None for each in path.pulleys):
        return
    rows = [
        [
            phrase(each.pulley.heading) if each.pulley is not RETURN else Text(_("End pulley")),
            each.at if each.at is not None else Text(_("Head") if each.end == "head" else _("Tail")),
            Amount(sheet[each.wrap if each.laid is None else each.laid], "deg"),
        ]
        for each in path.pulleys
    ]
    header = [Text(each) for each in (_("Pulley"), _("From the tail"), _("Angle of wrap"))]
    sheet.table("path", _("The pulleys, in the order in which the belt meets them"), header, rows)
